//! Properties of heat maps and molecules, as a caller sees them.

use ladderlift_figures::{AnyPanel, Axis, BallAndStick, Figure, HeatMap};

fn svg(panel: impl Into<AnyPanel>) -> String {
    Figure::new("").panel(panel).svg()
}

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).expect("well-formed XML");
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|node| node.text().map(String::from)).collect()
}

fn map(rows: Vec<Vec<f64>>) -> HeatMap {
    HeatMap::new(Axis::new("x"), Axis::new("y"), Axis::new("F")).cells((0.0, 1.0), (0.0, 1.0), rows)
}

#[test]
fn a_noisy_heat_map_gives_a_small_svg() {
    let row = |j: i32| (0..72).map(|i| f64::from(72 * j + i).powi(2).sin()).collect();
    let length = svg(map((0..72).map(row).collect())).len();
    assert!(length < 130_000, "{length}");
}

#[test]
fn panels_with_nothing_to_show_say_no_data() {
    let lost = BallAndStick::new().atom("C", [f64::NAN; 3]);
    for svg in [svg(map(vec![])), svg(map(vec![vec![], vec![f64::NAN]])), svg(lost)] {
        assert!(texts(&svg).contains(&"no data".into()));
    }
}

#[test]
fn undrawable_atoms_bonds_and_marks_change_nothing() {
    let model = BallAndStick::new().atom("C", [0.0; 3]).atom("O", [1.0; 3]).bond(0, 1);
    let spoilt = model.clone().atom("N", [f64::INFINITY; 3]).bond(1, 2).bond(0, usize::MAX);
    assert_eq!(svg(spoilt.bond(1, 1).mark(0, 2, "a").mark(7, 0, "b")), svg(model));
}

#[test]
fn the_key_names_each_element_once_and_labels_stay_text() {
    let model = BallAndStick::new().atom("CL", [0.0; 3]).atom(" cl", [1.0; 3]).atom("<", [2.0; 3]);
    assert_eq!(texts(&svg(model.mark(0, 1, "&_{3}"))), ["&", "3", "<", "Cl"]);
}

#[test]
fn degenerate_numbers_give_finite_drawings() {
    let values = [0.0, -1.0, 5e-324, f64::MAX, f64::NAN];
    for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
        let model = BallAndStick::new().atom("", [a, b, a]).atom("é", [b, a, a]).mark(0, 1, "m");
        let map = HeatMap::new(Axis::new(""), Axis::new("").log(), Axis::new("").from(a));
        let map = map.cells((a, b), (b, a), vec![vec![a, b], vec![b]]);
        let svg = Figure::new("").panel(model.bond(0, 1)).panel(map).svg();
        // An embedded image may spell anything.
        let mut parts = svg.split('"').filter(|part| !part.starts_with("data:"));
        assert!(parts.all(|part| !part.contains("NaN") && !part.contains("inf")), "{a:e}, {b:e}");
    }
}

#[test]
fn thousands_of_marked_atoms_are_all_drawn() {
    let model = (0..3000).fold(BallAndStick::new(), |model, n| {
        let position = [n % 20, n / 20 % 15, n / 300].map(|place| place as f64);
        model.atom("C", position).mark(n, n + 1, "φ")
    });
    assert!(svg(model).matches(r##"fill="#707070""##).count() >= 3000);
}
