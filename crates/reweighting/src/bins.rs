//! The bins of a free-energy profile.

use ladderlift_autocorrelation::Period;

/// A bin with a larger error rests on a few samples, and its true error may be far larger still.
pub const LARGEST_BIN_ERROR: f64 = 0.5;

/// A range that is typed for a full turn may miss it by this share.
const TYPED: f64 = 0.01 / std::f64::consts::TAU;

/// Bins of equal width along one coordinate.
#[derive(Clone, Copy)]
pub struct Bins {
    pub from: f64,
    pub to: f64,
    pub count: usize,
    /// The coordinate is taken modulo this.
    period: Option<f64>,
}

impl Bins {
    pub fn new(mut from: f64, mut to: f64, count: usize, period: Option<Period>) -> Self {
        let period = period.map(|period| period.length);
        // A full turn is meant, however many digits of π were typed.
        if let Some(turn) = period.filter(|turn| (to - from - turn).abs() < TYPED * turn) {
            let middle = 0.5 * (from + to);
            (from, to) = (middle - 0.5 * turn, middle + 0.5 * turn);
        }
        Self { from, to, count, period }
    }

    /// Whether they span at most one period.
    pub fn fit_the_period(self) -> bool {
        self.period.is_none_or(|turn| self.to - self.from <= (1.0 + TYPED) * turn)
    }

    #[inline]
    pub(crate) fn width(self) -> f64 {
        (self.to - self.from) / self.count as f64
    }

    pub fn have_width(self) -> bool {
        self.width() > 0.0 && self.width().is_finite()
    }

    #[inline]
    pub(crate) fn holding(self, value: f64) -> Option<usize> {
        let offset = value - self.from;
        let offset = self.period.map_or(offset, |turn| offset.rem_euclid(turn));
        (0.0..=self.to - self.from)
            .contains(&offset)
            .then(|| ((offset / self.width()) as usize).min(self.count - 1))
    }

    pub fn edges(self, bin: usize) -> (f64, f64) {
        (self.from + bin as f64 * self.width(), self.from + (bin + 1) as f64 * self.width())
    }

    pub fn centre(self, bin: usize) -> f64 {
        let (low, high) = self.edges(bin);
        0.5 * (low + high)
    }
}
