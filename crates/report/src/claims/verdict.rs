//! The one rule by which every claim is judged.

use super::measured::Measured;

pub const RELATIVE_TOLERANCE: f64 = 0.3;
const EXPONENT_TOLERANCE: f64 = 0.15;
const STANDARD_ERRORS: f64 = 3.0;

/// The verdicts are ordered from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    Agrees,
    Inconclusive,
    Differs,
    Untested,
}

impl Verdict {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Inconclusive => "inconclusive",
            Self::Differs => "differs",
            Self::Untested => "untested",
        }
    }
}

/// What the paper states.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(crate) enum Statement {
    Value(f64),
    Ratio(f64),
    Exponent(f64),
    /// A ranking: the ratio is above 1.
    Greater,
}

/// What the paper states, for a claim with this `test`.
pub fn stated(test: &str, value: f64, error: f64) -> String {
    match test {
        "greater" => format!("> {value}"),
        _ if error > 0.0 => format!("{value} ± {error}"),
        _ => value.to_string(),
    }
}

impl Statement {
    pub(crate) fn paper_value(self) -> f64 {
        match self {
            Self::Value(value) | Self::Ratio(value) | Self::Exponent(value) => value,
            Self::Greater => 1.0,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Value(_) => "value",
            Self::Ratio(_) => "ratio",
            Self::Exponent(_) => "exponent",
            Self::Greater => "greater",
        }
    }

    /// Larger for a measurement that is further from what is stated.
    pub(crate) fn strain(self, ours: Measured) -> f64 {
        match self {
            Self::Greater => (1.0 - ours.value) / ours.error,
            _ => (ours.value - self.paper_value()).abs(),
        }
    }

    /// How many times as long a run must be to reach a verdict, if the truth is `likely`.
    pub(crate) fn longer_by(self, ours: Measured, likely: f64) -> f64 {
        // Two errors to spare, since the longer run scatters too.
        let to_differ = (likely - self.paper_value()).abs() / (STANDARD_ERRORS + 2.0);
        let error_needed = match self {
            Self::Value(paper) | Self::Ratio(paper) => {
                to_differ.max(0.5 * RELATIVE_TOLERANCE * paper.abs())
            }
            Self::Exponent(_) => to_differ.max(0.5 * EXPONENT_TOLERANCE),
            Self::Greater => to_differ,
        };
        let least = if ours.reliable { 2.0 } else { 4.0 };
        let factor = (ours.error / error_needed).powi(2).max(least).min(1e9);
        let unit = libm::pow(10.0, libm::log10(factor).floor());
        (factor / unit).ceil() * unit
    }

    pub(crate) fn judge(self, ours: Measured) -> Verdict {
        let (gap, margin) = (ours.value - self.paper_value(), STANDARD_ERRORS * ours.error);
        if !(ours.reliable && gap.is_finite() && margin.is_finite()) {
            return Verdict::Inconclusive;
        }
        let tolerance = match self {
            Self::Value(paper) | Self::Ratio(paper) => RELATIVE_TOLERANCE * paper.abs(),
            Self::Exponent(_) => EXPONENT_TOLERANCE,
            Self::Greater if gap > margin => return Verdict::Agrees,
            Self::Greater if gap < -margin => return Verdict::Differs,
            Self::Greater => return Verdict::Inconclusive,
        };
        if gap.abs() > tolerance.max(margin) {
            Verdict::Differs
        } else if 2.0 * ours.error <= tolerance {
            Verdict::Agrees
        } else {
            Verdict::Inconclusive
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Statement::{Exponent, Greater, Ratio};
    use super::Verdict::{Agrees, Differs, Inconclusive};
    use super::*;

    #[test]
    fn the_deciding_run_decides() {
        for (statement, value, error) in [(Ratio(10.0), 11.0, 4.0), (Greater, 1.01, 0.02)] {
            let ours = Measured { value, error, reliable: true };
            let error = error / statement.longer_by(ours, value).sqrt();
            assert_eq!(statement.judge(ours), Inconclusive);
            assert_eq!(statement.judge(Measured { error, ..ours }), Agrees);
        }
    }

    #[test]
    fn verdicts_follow_the_stated_rule() {
        for (statement, value, error, reliable, verdict) in [
            (Ratio(10.0), 12.9, 0.1, true, Agrees),
            (Ratio(10.0), 14.0, 1.4, true, Agrees),
            (Ratio(10.0), 13.5, 0.1, true, Differs),
            (Ratio(10.0), 10.0, 2.0, true, Inconclusive),
            (Ratio(10.0), 40.0, 5.0, true, Differs),
            (Ratio(10.0), 40.0, 0.1, false, Inconclusive),
            (Ratio(10.0), f64::NAN, 0.1, true, Inconclusive),
            (Exponent(0.0), -0.14, 0.01, true, Agrees),
            (Exponent(2.0), 1.8, 0.01, true, Differs),
            (Greater, 1.04, 0.01, true, Agrees),
            (Greater, 1.02, 0.01, true, Inconclusive),
            (Greater, 0.96, 0.01, true, Differs),
        ] {
            assert_eq!(
                statement.judge(Measured { value, error, reliable }),
                verdict,
                "{statement:?}: {value} ± {error}"
            );
        }
    }
}
