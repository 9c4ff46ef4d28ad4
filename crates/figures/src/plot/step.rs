//! Round steps between ticks.

/// Lets a tick on an end of the axis survive rounding.
pub(super) const SLACK: f64 = 1e-6;

/// 1, 2 or 5 times a power of ten.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) digit: i64,
    pub(super) exponent: i32,
}

impl Step {
    pub(super) fn size(self) -> f64 {
        self.digit as f64 * power(self.exponent)
    }
}

/// The round steps from `least` up, through a few decades.
pub(super) fn round_steps(least: f64) -> impl Iterator<Item = Step> {
    let first = decade(least);
    (first..first + 4)
        .flat_map(|exponent| [1, 2, 5].map(|digit| Step { digit, exponent }))
        .filter(move |step| step.size() >= least * (1.0 - SLACK))
}

pub(super) fn power(exponent: i32) -> f64 {
    libm::exp10(f64::from(exponent))
}

fn decade(value: f64) -> i32 {
    libm::log10(value).floor().clamp(-320.0, 308.0) as i32
}
