//! Chooses an axis's range, and maps values onto it.

use super::step::round_steps;
use crate::description::{Axis, Series};

/// Beyond this, differences of values would overflow.
const LARGEST: f64 = 1e300;
const PADDING: f64 = 0.055;

#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    pub(super) log: bool,
    /// The ends; on a log scale, their decimal logarithms.
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Scale {
    /// Lines run from edge to edge, but markers and bars are kept clear of the frame.
    pub(super) fn for_x<'a>(
        x: &Axis,
        strips: impl Iterator<Item = (&'a Axis, &'a [Series])> + Clone,
    ) -> Self {
        let mut all = strips.clone().flat_map(|(_, series)| series);
        let marked = all.any(|series| series.style.marker.is_some() || series.bar_at(0).is_some());
        let values = strips.flat_map(|(y, series)| {
            let points = series.iter().flat_map(|series| &series.points);
            points.filter(|point| y.includes(point.1)).map(|point| point.0)
        });
        Self::fit(x, values, if marked { PADDING } else { 0.0 })
    }

    pub(super) fn for_y(x: &Axis, y: &Axis, series: &[Series]) -> Self {
        let values = series.iter().flat_map(|series| {
            let points = series.points.iter().enumerate();
            let visible = points.filter(|(_, point)| x.includes(point.0) && y.can_show(point.1));
            visible.flat_map(|(index, &(_, value))| {
                let errors = [series.bar_at(index), series.band_at(index)];
                let error = errors.into_iter().flatten().fold(0.0, f64::max);
                // An error that nearly reaches zero must not stretch a log axis by many decades.
                let floor = if y.log { value / 3.0 } else { f64::MIN };
                [value, (value - error).max(floor), value + error]
            })
        });
        Self::fit(y, values, PADDING)
    }

    /// An unset end lies exactly on a grid's edge.
    pub(super) fn for_edges(axis: &Axis, (first, last): (f64, f64)) -> Self {
        let edges = [first, last].into_iter().filter(|&edge| axis.can_show(edge));
        let (low, high) = axis.ends();
        let ends = [low.or(edges.clone().reduce(f64::min)), high.or(edges.reduce(f64::max))];
        let [low, high] = ends.map(|end| end.unwrap_or(f64::NAN));
        Self::fit(&axis.clone().range(low, high), std::iter::empty(), 0.0)
    }

    /// The `padding` is a share of the span, which is added at each unset end.
    pub(super) fn fit(axis: &Axis, values: impl Iterator<Item = f64>, padding: f64) -> Self {
        let log = axis.log;
        let (set_low, set_high) = axis.ends();
        let (least, most) = values
            .filter(|&value| axis.can_show(value))
            .chain(set_low)
            .chain(set_high)
            .fold((f64::MAX, f64::MIN), |(least, most), value| (least.min(value), most.max(value)));
        if least > most {
            return Self { log, low: 0.0, high: 1.0 };
        }
        let mut low = linearised(set_low.unwrap_or(least), log);
        let mut high = linearised(set_high.unwrap_or(most), log);
        let (mut free_low, mut free_high) = (set_low.is_none(), set_high.is_none());
        let magnitude = if log { 1.0 + low.abs() } else { low.abs() };
        let (below, above) = if high - low <= (magnitude * 1e-11).max(1.0 / LARGEST) {
            if !free_low && !free_high {
                (free_low, free_high) = (true, true);
            }
            let spread = if log || magnitude < 1e10 / LARGEST { 1.0 } else { 0.1 * magnitude };
            (spread, spread)
        } else if padding > 0.0 || log {
            (padding * (high - low), padding * (high - low))
        } else {
            gaps_to_round_ends(low, high)
        };
        if free_low {
            low -= below;
        }
        if free_high {
            high += above;
        }
        Self { log, low, high }
    }

    /// Raises the top end until `share` of the axis lies above the old one.
    pub(super) fn with_headroom(self, share: f64) -> Self {
        Self { high: self.high + (self.high - self.low) * share / (1.0 - share), ..self }
    }

    /// The inverse of [`Self::fraction`].
    pub(super) fn value(self, fraction: f64) -> f64 {
        let position = self.low + fraction * (self.high - self.low);
        if self.log { libm::exp10(position) } else { position }
    }

    /// The fraction runs from 0 at the low end to 1 at the high end. Non-positive values lie far below a log scale.
    pub(super) fn fraction(self, value: f64) -> f64 {
        ((linearised(value, self.log) - self.low) / (self.high - self.low)).clamp(-1e9, 1e9)
    }
}

fn linearised(value: f64, log: bool) -> f64 {
    match (log, value > 0.0) {
        (true, true) => libm::log10(value.min(f64::MAX)),
        (true, false) => -LARGEST,
        (false, _) => value.clamp(-LARGEST, LARGEST),
    }
}

/// Data from 1 to 5999 should be shown from 0 to 6000, so that the ends get their ticks.
fn gaps_to_round_ends(low: f64, high: f64) -> (f64, f64) {
    let span = high - low;
    let step = round_steps(span / 10.0).next().map_or(span, |step| step.size());
    let if_small = |gap: f64| if gap < 0.02 * span { gap } else { 0.0 };
    (if_small(low.rem_euclid(step)), if_small((-high).rem_euclid(step)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::description::{Colour, Style};

    #[test]
    fn an_unset_end_fits_only_the_data_in_the_other_range() {
        let series =
            [Series::new([(0.0, 1.0), (1.0, 2.0), (9.0, 99.0)], Style::line(Colour::BLUE))];
        let scale = Scale::for_y(&Axis::new("").to(2.0), &Axis::new("").from(0.0), &series);
        assert_eq!(scale.low, 0.0);
        assert!((2.0..2.2).contains(&scale.high));
    }
}
