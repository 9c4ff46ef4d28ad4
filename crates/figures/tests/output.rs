//! Properties of the documents that a caller gets.

use ladderlift_figures::{
    Axis, Colour, Dash, Error, Figure, Marker, Page, Panel, Phrase, Series, Style,
};
use roxmltree::{Document, ParsingOptions};

const AWKWARD: &str = "<b>&\"'\0\u{1b}\u{ffff}]]>";
const AWKWARD_SHOWN: &str = "<b>&\"']]>";

fn panel(points: impl IntoIterator<Item = (f64, f64)>) -> Panel {
    Panel::new(Axis::new("x"), Axis::new("y"))
        .series(Series::new(points, Style::line(Colour::BLUE)))
}

fn count(xml: &str, text: &str) -> usize {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(xml, options).expect("well-formed XML");
    document.descendants().filter(|node| node.is_text() && node.text() == Some(text)).count()
}

#[test]
fn escaping_gives_well_formed_svg() {
    let panel = Panel::new(Axis::new(AWKWARD), Axis::new(AWKWARD))
        .title(AWKWARD)
        .key(AWKWARD, Style::line(Colour::BLUE));
    let svg = Figure::new(AWKWARD).note(AWKWARD).panel(panel).svg();
    assert_eq!(count(&svg, AWKWARD_SHOWN), 7);
}

#[test]
fn a_page_shows_text_as_given_and_links_only_to_files() {
    let page = Page::new(AWKWARD)
        .section("", AWKWARD)
        .paragraph(AWKWARD)
        .table(&[AWKWARD], vec![vec![AWKWARD]]);
    let html = page.paragraph(Phrase::from(AWKWARD).to_file("figures/a:b #1.svg")).html();
    assert_eq!(count(&html, AWKWARD_SHOWN), 7);
    assert!(html.contains(r#"href="figures/a%3Ab%20%231.svg""#));
}

#[test]
fn the_note_has_no_markup() {
    assert_eq!(count(&Figure::new("").note("a_{b}").svg(), "a_{b}"), 1);
}

#[test]
fn equal_labels_appear_once() {
    let series = Series::new([(0.0, 1.0)], Style::line(Colour::BLUE)).label("MH");
    let svg = Figure::new("").panel(panel([]).series(series.clone()).series(series)).svg();
    assert_eq!(count(&svg, "MH"), 1);
}

#[test]
fn only_a_panel_with_nothing_to_show_says_no_data() {
    let says_so = |points: &[(f64, f64)]| {
        count(&Figure::new("").panel(panel(points.to_vec())).svg(), "no data") == 1
    };
    assert!(says_so(&[]));
    assert!(says_so(&[(1.0, f64::NAN)]));
    assert!(!says_so(&[(0.0, 0.0)]));
    assert!(!says_so(&[(0.0, 3.0), (1.0, 3.0)]));
}

#[test]
fn degenerate_data_and_ranges_give_finite_drawings() {
    let values = [
        0.0,
        -1.0,
        1.0,
        1.0 + f64::EPSILON,
        5e-324,
        1e-300,
        f64::MAX,
        f64::MIN,
        f64::INFINITY,
        f64::NAN,
    ];
    let style = Style::line(Colour::ramp(f64::NAN)).marker(Marker::Star);
    for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
        let series = Series::new([(a, b), (b, a)], style).bars([a, b]).band([b, a]).label("s");
        let mut figure = Figure::new("").columns(0);
        for axis in [Axis::new(""), Axis::new("").log()] {
            for axis in [axis.clone(), axis.clone().from(a), axis.range(a, b)] {
                let panel = Panel::new(axis.clone(), axis.clone()).series(series.clone());
                figure = figure.panel(panel.inset(axis.clone(), axis));
            }
        }
        let svg = figure.svg();
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{a:e}, {b:e}");
        assert!(svg.len() < 200_000, "{a:e}, {b:e}");
    }
}

#[test]
fn extreme_data_convert_to_every_format() {
    let values = [0.0, 5e-324, -1.0, f64::MAX, f64::MIN, f64::NAN];
    let style = Style::line(Colour::BLUE).dash(Dash::DashDot).marker(Marker::Star);
    let series = Series::new(values.map(|value| (value, -value)), style).bars(values).band(values);
    let axes = [Axis::new(""), Axis::new("").log(), Axis::new("").range(-2.0, 1e-300)];
    let panels = axes.map(|axis| Panel::new(axis.clone(), axis).series(series.clone()));
    let figure = panels.into_iter().fold(Figure::new(AWKWARD), Figure::panel);
    assert!(figure.png().is_ok() && figure.pdf().is_ok());
}

#[test]
fn a_long_history_gives_a_small_svg() {
    let history = (0..100_000).map(f64::from).map(|t| (t, (t * t).sin()));
    assert!(Figure::new("").panel(panel(history)).svg().len() < 40_000);
}

#[test]
fn the_same_figure_gives_the_same_bytes() {
    let figure = || {
        let cloud = (0..3000).map(f64::from).map(|t| (t.sin(), (t * t).cos()));
        Figure::new("τ")
            .panel(panel([]).series(Series::new(cloud, Style::points(Colour::SKY, Marker::Cross))))
    };
    assert_eq!(figure().svg(), figure().svg());
    assert_eq!(figure().png().unwrap(), figure().png().unwrap());
}

#[test]
fn three_columns_are_about_2000_pixels_wide() {
    let figure = (0..3).fold(Figure::new(""), |figure, _| figure.panel(panel([])));
    let width = u32::from_be_bytes(figure.png().unwrap()[16..20].try_into().unwrap());
    assert!((1900..2100).contains(&width));
}

#[test]
fn an_enormous_png_is_refused() {
    let figure = Figure::new("").note("line\n".repeat(10_000));
    assert!(matches!(figure.png(), Err(Error::TooLarge { .. })));
}
