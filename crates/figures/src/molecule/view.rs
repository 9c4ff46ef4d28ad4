//! Projects a molecule into a rectangle.

use super::element::Element;
use super::orientation::{self, Vector, distance};
use super::roll;
use crate::canvas::{PagePoint, Rect};
use crate::description::BallAndStick;

/// A small molecule is not blown up beyond bonds of so many pixels.
const LONGEST_BOND: f64 = 38.0;
/// The tilts are in degrees from the horizontal, up to about the diagonal.
const TILTS: [f64; 7] = [0.0, -10.0, 10.0, -20.0, 20.0, -30.0, 30.0];
/// A tilt must enlarge the drawing by this factor to be preferred.
const WORTH_TILTING: f64 = 1.03;

pub(super) struct Ball {
    pub(super) element: Element,
    pub(super) centre: PagePoint,
    /// The height towards the viewer.
    pub(super) height: f64,
    pub(super) radius: f64,
}

pub(super) struct View {
    /// Each atom has a ball, unless it cannot be drawn.
    pub(super) balls: Vec<Option<Ball>>,
    /// The length of a typical bond on the page.
    pub(super) bond: f64,
}

impl View {
    pub(super) fn new(model: &BallAndStick, room: Rect) -> Self {
        let atoms = model.atoms.iter().map(|atom| atom.1).enumerate();
        let (numbers, positions): (Vec<usize>, Vec<Vector>) =
            atoms.filter(|(_, at)| at.iter().all(|x| x.is_finite())).unzip();
        let mut points = orientation::principal(&positions);
        let drawn = |ends: &[usize; 2]| {
            let [from, to] = ends.map(|end| numbers.binary_search(&end).ok());
            Some([from?, to?])
        };
        let bonds = model.bonds.iter().filter_map(drawn);
        let lengths = bonds.map(|[from, to]| distance(points[from], points[to]));
        let bond = median(lengths).or_else(|| typical_spacing(&points)).unwrap_or(1.0);
        let marks = Vec::from_iter(model.marks.iter().filter_map(|(ends, _)| drawn(ends)));
        let roll = roll::clearest(&points, &marks, bond);
        orientation::turn(&mut points, (1, 2), roll);

        let fit = |tilt: f64| {
            let mut points = points.clone();
            orientation::turn(&mut points, (0, 1), tilt.to_radians());
            let extent = bounds(&points).grown(0.4 * bond);
            (tilt, (room.width() / extent.width()).min(room.height() / extent.height()))
        };
        let fits = TILTS.map(fit).map(|(tilt, scale)| (tilt, scale.min(LONGEST_BOND / bond)));
        let (tilt, scale) = fits
            .into_iter()
            .fold(fits[0], |best, next| if next.1 > WORTH_TILTING * best.1 { next } else { best });
        orientation::turn(&mut points, (0, 1), tilt.to_radians());

        let (middle, centre) = (bounds(&points).centre(), room.centre());
        let mut balls: Vec<Option<Ball>> = model.atoms.iter().map(|_| None).collect();
        for (number, [x, y, z]) in numbers.into_iter().zip(points) {
            let element = Element::new(&model.atoms[number].0);
            balls[number] = Some(Ball {
                // The page's y points down.
                centre: PagePoint::new(
                    centre.x + scale * (x - middle.x),
                    centre.y - scale * (y - middle.y),
                ),
                height: scale * z,
                radius: (scale * bond * element.radius()).max(0.5),
                element,
            });
        }
        Self { balls, bond: scale * bond }
    }

    /// The balls at the ends of a bond, if it can be drawn.
    pub(super) fn ends(&self, [first, second]: [usize; 2]) -> Option<[&Ball; 2]> {
        let ball = |number: usize| self.balls.get(number)?.as_ref();
        (first != second).then_some([ball(first)?, ball(second)?])
    }
}

/// Stands in for the bond length where there are no bonds. A sample of atoms keeps it quick.
fn typical_spacing(points: &[Vector]) -> Option<f64> {
    let nearest = points.iter().step_by(points.len() / 64 + 1).filter_map(|&from| {
        points.iter().map(|&to| distance(from, to)).filter(|&gap| gap > 0.0).reduce(f64::min)
    });
    median(nearest)
}

fn median(lengths: impl Iterator<Item = f64>) -> Option<f64> {
    let mut lengths: Vec<f64> = lengths.filter(|&length| length > 0.0).collect();
    lengths.sort_by(f64::total_cmp);
    lengths.get(lengths.len() / 2).copied()
}

/// The bounds include the origin, which is the points' mean.
fn bounds(points: &[Vector]) -> Rect {
    points.iter().fold(Rect::new(0.0, 0.0, 0.0, 0.0), |rect, &[x, y, _]| Rect {
        left: rect.left.min(x),
        top: rect.top.min(y),
        right: rect.right.max(x),
        bottom: rect.bottom.max(y),
    })
}
