use super::orientation::{Vector, principal};
use super::*;

fn helix(count: usize) -> Vec<Vector> {
    let steps = (0..count).map(|step| step as f64);
    steps.map(|t| [0.5 * libm::cos(1.7 * t), libm::sin(1.7 * t), 0.6 * t]).collect()
}

fn chain(positions: Vec<Vector>) -> BallAndStick {
    let bonds = (0..positions.len()).map(|n| [n, n + 1]).collect();
    let atoms = positions.into_iter().map(|at| ("C".into(), at)).collect();
    BallAndStick { atoms, bonds, ..BallAndStick::default() }
}

#[test]
fn the_longest_extent_lies_across_and_the_flattest_faces_the_viewer() {
    let points = principal(&helix(30));
    let [x, y, z] = [0, 1, 2].map(|axis| points.iter().map(|at| at[axis] * at[axis]).sum::<f64>());
    assert!(x > 10.0 * y && y > 2.0 * z);
}

#[test]
fn the_view_keeps_chirality_in_any_unit() {
    let handedness = |points: &[Vector]| {
        let [a, b, c] = [1, 2, 3].map(|n| [0, 1, 2].map(|axis| points[n][axis] - points[0][axis]));
        let term =
            |i: usize| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]);
        (0..3).map(term).sum::<f64>().signum()
    };
    for unit in [1.0, -1.0, 1e-200, -1e200_f64] {
        let model = chain(helix(9).iter().map(|at| at.map(|x| x * unit)).collect());
        let view = View::new(&model, Rect::new(0.0, 0.0, 300.0, 200.0));
        let balls = view.balls.iter().flatten();
        let seen: Vec<_> = balls.map(|ball| [ball.centre.x, -ball.centre.y, ball.height]).collect();
        assert_eq!(handedness(&seen), unit.signum() * handedness(&helix(9)));
    }
}

#[test]
fn labels_cover_neither_atoms_nor_each_other() {
    let marks = (10..20).map(|n| ([n, n + 1], "φ_{3}".into())).collect();
    let model = BallAndStick { marks, ..chain(helix(30)) };
    let room = Rect::new(0.0, 0.0, 300.0, 200.0);
    let view = View::new(&model, room);
    let placed = labels::place(&model, &view, room);
    assert_eq!(placed.len(), 10);
    for (index, label) in placed.iter().enumerate() {
        assert!(!view.balls.iter().flatten().any(|ball| labels::covers(label.rect, ball)));
        assert!(!placed[..index].iter().any(|other| other.rect.overlaps(label.rect)));
    }
}
