//! The bins of a free-energy profile.

use std::f64::consts::TAU;

/// A bin with a larger error rests on a few samples, and its true error may be far larger still.
pub const LARGEST_BIN_ERROR: f64 = 0.5;

/// Bins of equal width along one coordinate.
#[derive(Clone, Copy)]
pub struct Bins {
    pub from: f64,
    pub to: f64,
    pub count: usize,
    /// Whether the coordinate is an angle, which is taken modulo 2π.
    pub periodic: bool,
}

impl Bins {
    #[inline]
    pub fn width(self) -> f64 {
        (self.to - self.from) / self.count as f64
    }

    pub fn have_width(self) -> bool {
        self.width() > 0.0 && self.width().is_finite()
    }

    #[inline]
    pub fn holding(self, value: f64) -> Option<usize> {
        let offset = value - self.from;
        let offset = if self.periodic { offset.rem_euclid(TAU) } else { offset };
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
