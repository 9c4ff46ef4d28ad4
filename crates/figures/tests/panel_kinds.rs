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
    let ([x, y, colour], edges) = (["x", "y", "F"].map(Axis::new), (0.0, 1.0));
    HeatMap {
        title: String::new(),
        x,
        y,
        colour,
        x_edges: edges,
        y_edges: edges,
        rows,
        contours: vec![0.5],
    }
}

fn molecule(
    atoms: &[(&str, [f64; 3])],
    bonds: &[[usize; 2]],
    marks: &[([usize; 2], &str)],
) -> BallAndStick {
    BallAndStick {
        title: String::new(),
        atoms: atoms.iter().map(|&(element, at)| (element.into(), at)).collect(),
        bonds: bonds.into(),
        marks: marks.iter().map(|&(bond, label)| (bond, label.into())).collect(),
    }
}

#[test]
fn a_noisy_heat_map_gives_a_small_svg() {
    let row = |j: i32| (0..72).map(|i| f64::from(72 * j + i).powi(2).sin()).collect();
    let length = svg(HeatMap { contours: Vec::new(), ..map((0..72).map(row).collect()) }).len();
    assert!(length < 130_000, "{length}");
}

#[test]
fn panels_with_nothing_to_show_say_no_data() {
    let lost = molecule(&[("C", [f64::NAN; 3])], &[], &[]);
    for svg in [svg(map(vec![])), svg(map(vec![vec![], vec![f64::NAN]])), svg(lost)] {
        assert!(texts(&svg).contains(&"no data".into()));
    }
}

#[test]
fn undrawable_atoms_bonds_and_marks_change_nothing() {
    let atoms = [("C", [0.0; 3]), ("O", [1.0; 3]), ("N", [f64::INFINITY; 3])];
    let bonds = [[0, 1], [1, 2], [0, usize::MAX], [1, 1]];
    let spoilt = molecule(&atoms, &bonds, &[([0, 2], "a"), ([7, 0], "b")]);
    assert_eq!(svg(spoilt), svg(molecule(&atoms[..2], &bonds[..1], &[])));
}

#[test]
fn the_key_names_each_element_once_and_labels_stay_text() {
    let atoms = [("CL", [0.0; 3]), (" cl", [1.0; 3]), ("<", [2.0; 3])];
    assert_eq!(texts(&svg(molecule(&atoms, &[], &[([0, 1], "&_{3}")]))), ["&", "3", "<", "Cl"]);
}

#[test]
fn degenerate_numbers_give_finite_drawings() {
    let values = [0.0, -1.0, 5e-324, f64::MAX, f64::NAN];
    for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
        let model = molecule(&[("", [a, b, a]), ("é", [b, a, a])], &[[0, 1]], &[([0, 1], "m")]);
        let (y, colour) = (Axis::new("").log(), Axis::new("").from(a));
        let map = HeatMap {
            y,
            colour,
            x_edges: (a, b),
            y_edges: (b, a),
            ..map(vec![vec![a, b], vec![b]])
        };
        let svg = Figure::new("").panel(model).panel(map).svg();
        // An embedded image may spell anything.
        let mut parts = svg.split('"').filter(|part| !part.starts_with("data:"));
        assert!(parts.all(|part| !part.contains("NaN") && !part.contains("inf")), "{a:e}, {b:e}");
    }
}

#[test]
fn thousands_of_marked_atoms_are_all_drawn() {
    let atom = |n: usize| ("C", [n % 20, n / 20 % 15, n / 300].map(|place| place as f64));
    let marks = Vec::from_iter((0..3000).map(|n| ([n, n + 1], "φ")));
    let model = molecule(&Vec::from_iter((0..3000).map(atom)), &[], &marks);
    assert!(svg(model).matches(r##"fill="#707070""##).count() >= 3000);
}
