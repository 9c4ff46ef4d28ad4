//! Properties of the PDF.

use ladderlift_figures::{Axis, Colour, Figure, Panel, Series, Style};

/// It has both weights of the font and several bands, each of which is a resource in the PDF.
fn figure(title: &str) -> Figure {
    let band = |level: usize| {
        let points = [0.0, 1.0].map(|x| (x, level as f64));
        Series::new(points, Style::line(Colour::category(level))).band([0.2; 2])
    };
    let panel = Panel::new(Axis::new("β"), Axis::new("τ_{β}"));
    Figure::new(title).panel((0..6).map(band).fold(panel, Panel::series))
}

fn count(pdf: &[u8], text: &str) -> usize {
    String::from_utf8_lossy(pdf).matches(text).count()
}

#[test]
fn both_weights_are_embedded_with_their_characters_named() {
    let pdf = figure("Title").pdf().unwrap();
    assert_eq!([count(&pdf, "/FontFile2"), count(&pdf, "/ToUnicode")], [2, 2]);
    assert!(count(&pdf, "DejaVuSans-Bold") > 0);
    assert!(pdf.len() < 50_000, "only the letters in use are embedded");
}

#[test]
fn the_same_figure_gives_the_same_bytes() {
    let first = figure("Title").pdf().unwrap();
    assert!((0..10).all(|_| figure("Title").pdf().unwrap() == first));
}

#[test]
fn text_never_becomes_part_of_the_files_syntax() {
    let pdf = figure(") endstream /Launch <b>&\0 漢 שלום \u{303}").pdf().unwrap();
    assert_eq!(count(&pdf, "/Launch"), 0);
}

#[test]
fn an_accent_and_its_letter_are_each_copied_as_themselves() {
    let pdf = figure("φ\u{303} ψ\u{303}").pdf().unwrap();
    assert!(["<03C6>", "<03C8>", "<0303>"].iter().all(|code| count(&pdf, code) > 0));
}

#[test]
fn an_empty_figure_is_one_page() {
    assert_eq!(count(&Figure::new("").pdf().unwrap(), "/Type /Page\n"), 1);
}
