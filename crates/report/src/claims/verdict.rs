//! The one rule by which every claim is judged.

use crate::measured::Measured;

pub(crate) const RELATIVE_TOLERANCE: f64 = 0.3;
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
pub(crate) fn stated(test: &str, value: f64, error: f64) -> String {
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

    fn tolerance(self) -> f64 {
        match self {
            Self::Value(paper) | Self::Ratio(paper) => RELATIVE_TOLERANCE * paper.abs(),
            Self::Exponent(_) => EXPONENT_TOLERANCE,
            Self::Greater => 0.0,
        }
    }

    /// The verdict on `ours`, where the paper states this `paper_error`, or none if it is 0.
    pub(crate) fn judge(self, ours: Measured, paper_error: f64) -> Verdict {
        let (gap, combined) =
            (ours.value - self.paper_value(), libm::hypot(ours.error, paper_error));
        let (margin, tolerance) = (STANDARD_ERRORS * combined, self.tolerance());
        // Past the tolerance, agreement rests on the errors of both sides, so both must be small.
        let error_that_counts = if gap.abs() <= tolerance { ours.error } else { combined };
        match self {
            _ if !(ours.reliable && gap.is_finite() && margin.is_finite()) => Verdict::Inconclusive,
            Self::Greater if gap > margin => Verdict::Agrees,
            _ if gap.abs() > tolerance.max(margin) => Verdict::Differs,
            Self::Greater => Verdict::Inconclusive,
            _ if 2.0 * error_that_counts <= tolerance => Verdict::Agrees,
            _ => Verdict::Inconclusive,
        }
    }

    /// How many times as long a run must be to reach a verdict, if the truth is `likely`.
    ///
    /// No run will do if the paper's own error leaves the claim open.
    pub(crate) fn longer_by(self, ours: Measured, likely: f64, paper_error: f64) -> Option<f64> {
        let (gap, tolerance) = ((likely - self.paper_value()).abs(), self.tolerance());
        let our_part_of = |combined: f64| (combined.powi(2) - paper_error.powi(2)).max(0.0).sqrt();
        // Two errors to spare, since the longer run scatters too.
        let to_differ =
            our_part_of(gap / STANDARD_ERRORS) * STANDARD_ERRORS / (STANDARD_ERRORS + 2.0);
        let to_agree = if gap > tolerance { our_part_of(0.5 * tolerance) } else { 0.5 * tolerance };
        let error_needed = to_differ.max(to_agree);
        let least = if ours.reliable { 2.0 } else { 4.0 };
        let factor = (ours.error / error_needed).powi(2).max(least).min(1e9);
        let unit = libm::pow(10.0, libm::log10(factor).floor());
        (error_needed > 0.0 || paper_error == 0.0).then(|| (factor / unit).ceil() * unit)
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
            let error = error / statement.longer_by(ours, value, 0.0).unwrap().sqrt();
            assert_eq!(statement.judge(ours, 0.0), Inconclusive);
            assert_eq!(statement.judge(Measured { error, ..ours }, 0.0), Agrees);
        }
    }

    #[test]
    fn a_claim_differs_only_beyond_three_errors_of_both_sides() {
        for (value, error, paper_error, verdict) in [
            (14.0, 0.1, 0.0, Differs),
            (14.0, 0.1, 1.3, Differs),
            (14.0, 1.0, 1.0, Agrees),
            (14.0, 0.1, 3.0, Inconclusive),
            (12.0, 0.1, 6.0, Agrees),
            (29.0, 0.1, 6.0, Differs),
        ] {
            let ours = Measured { value, error, reliable: true };
            assert_eq!(Ratio(10.0).judge(ours, paper_error), verdict, "{value} ± {error}");
        }
    }

    #[test]
    fn no_run_decides_what_the_papers_own_error_leaves_open() {
        let ours = Measured { value: 20.0, error: 3.0, reliable: true };
        assert_eq!(Ratio(10.0).longer_by(ours, 20.0, 4.0), None);
        let error = 3.0 / Ratio(10.0).longer_by(ours, 20.0, 3.0).unwrap().sqrt();
        assert_eq!(Ratio(10.0).judge(ours, 3.0), Inconclusive);
        assert_eq!(Ratio(10.0).judge(Measured { error, ..ours }, 3.0), Differs);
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
                statement.judge(Measured { value, error, reliable }, 0.0),
                verdict,
                "{statement:?}: {value} ± {error}"
            );
        }
    }
}
