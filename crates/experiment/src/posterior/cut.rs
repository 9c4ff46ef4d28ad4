//! Where to cut a cloud of points in two: between modes, or else off a heavy tail.

use super::moments::{Counted, Moments};
use super::student::Student;

/// So many of the points choose the cut.
const MOST_POINTS: usize = 128;
/// A cut through a normal distribution explains 2/π of its variance. A tail's gain is added to a little less.
const NO_GAIN: f64 = 0.6;

/// Σ (x − mean)² of the first value, of the first two, and so on.
fn running_squares<'a>(values: impl Iterator<Item = &'a f64>) -> Vec<f64> {
    let (mut mean, mut squares) = (0.0, 0.0);
    let add = |(count, value): (u32, &f64)| {
        let offset = value - mean;
        mean += offset / f64::from(count);
        squares += offset * (value - mean);
        squares
    };
    (1..).zip(values).map(add).collect()
}

/// How clear the best cut of these values is, and where it lies.
///
/// That is the share of the variance that it explains (Otsu's rule). But that never cuts off a tail or a
/// narrow mode, so with `by_gain` the gain in log-likelihood of two normal distributions counts too.
fn best_threshold(sorted: &[f64], fewest: usize, by_gain: bool) -> (f64, f64) {
    let (forwards, backwards) =
        (running_squares(sorted.iter()), running_squares(sorted.iter().rev()));
    let (count, mut best) = (sorted.len(), (0.0, f64::NAN));
    for below in fewest..=count - fewest {
        let parts = [(below, forwards[below - 1]), (count - below, backwards[count - below - 1])]
            .map(|(own, squares)| (own as f64 / count as f64, squares / forwards[count - 1]));
        let gain = |(share, squares): (f64, f64)| 0.5 * share * libm::log(share.powi(3) / squares);
        let mut clarity = 1.0 - parts[0].1 - parts[1].1;
        if by_gain {
            clarity = clarity.max(NO_GAIN + gain(parts[0]) + gain(parts[1]));
        }
        if clarity > best.0 && clarity.is_finite() {
            best = (clarity, sorted[below - 1].midpoint(sorted[below]));
        }
    }
    best
}

/// The two sides of the clearest cut: across an axis, across the principal axis, or round the centre.
pub(super) fn cut<'a>(
    points: &[Counted<'a>],
    moments: &Moments,
    whole: &Student,
) -> Option<[Vec<Counted<'a>>; 2]> {
    let dimensions = points[0].walker.point.len();
    let fewest = dimensions + 3;
    if points.len() < 2 * fewest {
        return None;
    }
    let principal = moments.principal_axis();
    let value = |direction: usize, own: &Counted<'_>| match direction.checked_sub(dimensions) {
        None => own.walker.point[direction],
        Some(0) => own.walker.point.iter().zip(&principal).map(|(x, along)| x * along).sum(),
        Some(_) => libm::log(whole.squared_distance(&own.walker.point)),
    };
    let stride = points.len().div_ceil(MOST_POINTS);
    let (mut best, fewest_kept) = (((0.0, 0.0), 0), fewest.div_ceil(stride).max(3));
    for direction in 0..dimensions + 2 {
        let mut sorted =
            Vec::from_iter(points.iter().step_by(stride).map(|own| value(direction, own)));
        sorted.sort_unstable_by(f64::total_cmp);
        let own = best_threshold(&sorted, fewest_kept, direction <= dimensions);
        if own.0 > best.0.0 {
            best = (own, direction);
        }
    }
    let ((clarity, threshold), direction) = best;
    let sides: (Vec<_>, Vec<_>) = points.iter().partition(|own| value(direction, own) <= threshold);
    (clarity > 0.0 && sides.0.len().min(sides.1.len()) >= fewest).then_some(sides.into())
}
