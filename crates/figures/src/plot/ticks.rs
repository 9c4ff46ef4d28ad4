//! Chooses round values to mark on an axis, and writes their labels.

use super::scale::Scale;
use super::step::{SLACK, Step, power, round_steps};

#[derive(Default)]
pub(super) struct Ticks {
    /// Fractions of the axis, with their labels.
    pub(super) major: Vec<(f64, String)>,
    pub(super) minor: Vec<f64>,
    /// A factor and an offset that the labels leave out, to follow the axis's label.
    pub(super) suffix: String,
}

impl Ticks {
    /// The densest ticks whose labels stay apart; `room` is the share of the axis that a label needs.
    pub(super) fn choose(scale: Scale, room: impl Fn(&str) -> f64) -> Self {
        let mut candidates =
            if scale.log { logarithmic(scale) } else { linear(scale, scale.low, scale.high) };
        candidates.retain(|ticks| ticks.major.len() >= 2);
        let are_apart = |pair: &[(f64, String)]| {
            pair[1].0 - pair[0].0 >= (room(&pair[0].1) + room(&pair[1].1)) / 2.0
        };
        let roomy = candidates.iter().position(|ticks| ticks.major.windows(2).all(are_apart));
        let index = roomy.unwrap_or(candidates.len().saturating_sub(1));
        candidates.into_iter().nth(index).unwrap_or_default()
    }
}

fn linear(scale: Scale, low: f64, high: f64) -> Vec<Ticks> {
    let with_step = |step: Step| {
        let parts = if step.digit == 2 { 4.0 } else { 5.0 };
        let fine = step.size() / parts;
        let counts: Vec<i64> =
            multiples(low, high, step.size()).map(|index| index * step.digit).collect();
        let (labels, suffix) = labels(&counts, step.exponent);
        let fractions =
            counts.iter().map(|&count| scale.fraction(count as f64 * power(step.exponent)));
        Ticks {
            major: fractions.zip(labels).collect(),
            minor: multiples(low, high, fine)
                .map(|index| scale.fraction(index as f64 * fine))
                .collect(),
            suffix,
        }
    };
    round_steps((high - low) / 7.5).map(with_step).collect()
}

fn logarithmic(scale: Scale) -> Vec<Ticks> {
    let span = scale.high - scale.low;
    let decades_of = |step: Step| f64::from(step.exponent) + libm::log10(step.digit as f64);
    let marks = |digits: &[i64]| -> Vec<(f64, Step)> {
        let decades = multiples(scale.low - 1.0, scale.high, 1.0);
        decades
            .flat_map(|exponent| {
                digits.iter().map(move |&digit| Step { digit, exponent: exponent as i32 })
            })
            .map(|step| ((decades_of(step) - scale.low) / span, step))
            .filter(|(fraction, _)| (-SLACK..=1.0 + SLACK).contains(fraction))
            .collect()
    };
    let minor_digits: &[i64] = match span {
        ..6.5 => &[1, 2, 3, 4, 5, 6, 7, 8, 9],
        ..30.0 => &[1],
        _ => &[],
    };
    let ticks = |major: Vec<(f64, Step)>, label: &dyn Fn(Step) -> String| Ticks {
        major: major.into_iter().map(|(fraction, step)| (fraction, label(step))).collect(),
        minor: marks(minor_digits).into_iter().map(|mark| mark.0).collect(),
        suffix: String::new(),
    };

    let decades = marks(&[1]);
    if decades.len() >= 2 {
        let every = |stride: Step| {
            let mut major = decades.clone();
            major.retain(|(_, step)| step.exponent % stride.size().round() as i32 == 0);
            ticks(major, &scientific)
        };
        return round_steps((span / 9.0).max(1.0)).map(every).collect();
    }
    // With a single power of ten in view, the reader could not tell the scale from it alone.
    if marks(&[1, 2, 5]).len() < 3 {
        let [low, high] = [scale.low, scale.high].map(|end| libm::exp10(end).min(f64::MAX));
        return linear(scale, low, high);
    }
    let short = scale.low > -3.0 && scale.high < 4.5;
    let label = |step: Step| {
        if short { decimal(step.digit, step.exponent) } else { scientific(step) }
    };
    vec![ticks(marks(&[1, 2, 5]), &label), ticks(marks(&[1, 3]), &label)]
}

/// Short labels for the values count × 10^exponent, and what they leave out.
fn labels(counts: &[i64], exponent: i32) -> (Vec<String>, String) {
    let largest =
        |offset: i64| counts.iter().map(|count| (count - offset).abs()).max().unwrap_or(0);
    let offset = if largest(0) >= 100_000 { counts[0] } else { 0 };
    let leading = exponent + largest(offset).max(1).ilog10() as i32;
    let factor = if leading >= 5 || exponent < -5 || leading < -3 { leading } else { 0 };

    let mut omitted = Vec::new();
    if factor != 0 {
        omitted.push(format!("×{}", scientific(Step { digit: 1, exponent: factor })));
    }
    if offset != 0 {
        let sign = if offset > 0 { "+" } else { "" };
        let digits = offset.abs().ilog10() as i32;
        omitted.push(if (-4..9).contains(&(exponent + digits)) {
            format!("{sign}{}", decimal(offset, exponent))
        } else {
            let power = scientific(Step { digit: 1, exponent: exponent + digits });
            format!("{sign}{}×{power}", decimal(offset, -digits))
        });
    }
    let suffix =
        if omitted.is_empty() { String::new() } else { format!(" ({})", omitted.join(" ")) };
    (counts.iter().map(|count| decimal(count - offset, exponent - factor)).collect(), suffix)
}

fn decimal(count: i64, exponent: i32) -> String {
    let places = (-exponent).max(0) as usize;
    format!("{:.places$}", count as f64 * power(exponent)).replace('-', "−")
}

fn scientific(Step { digit, exponent }: Step) -> String {
    let power = format!("10^{{{exponent}}}").replace('-', "−");
    if digit == 1 { power } else { format!("{digit}×{power}") }
}

/// The integers whose multiples of `step` lie between the ends.
fn multiples(low: f64, high: f64, step: f64) -> impl Iterator<Item = i64> {
    let (first, last) = ((low / step - SLACK).ceil(), (high / step + SLACK).floor());
    // A step too fine for floating point has no usable multiples.
    let usable = first.abs() < 1e16 && last - first < 1e4;
    (first as i64..=last as i64).take_while(move |_| usable)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(log: bool, low: f64, high: f64) -> String {
        let [low, high] = [low, high].map(|end| if log { end.log10() } else { end });
        let ticks = Ticks::choose(Scale { log, low, high }, |_| 0.12);
        let labels: Vec<String> = ticks.major.into_iter().map(|tick| tick.1).collect();
        labels.join(" ") + &ticks.suffix
    }

    #[test]
    fn linear_ticks_are_round_and_include_the_ends() {
        assert_eq!(written(false, -0.2, 0.6), "−0.2 0.0 0.2 0.4 0.6");
        assert_eq!(written(false, 0.0, 2000.0), "0 500 1000 1500 2000");
    }

    #[test]
    fn long_labels_move_a_factor_or_offset_to_the_axis_label() {
        assert_eq!(written(false, 0.0, 4e6), "0 1 2 3 4 (×10^{6})");
        assert_eq!(written(false, 1e6, 1e6 + 4.0), "0 1 2 3 4 (+1000000)");
    }

    #[test]
    fn log_ticks_are_powers_of_ten_unless_too_few_are_in_view() {
        assert_eq!(written(true, 0.01, 1.0), "10^{−2} 10^{−1} 10^{0}");
        assert_eq!(written(true, 32.0, 512.0), "50 100 200 500");
    }

    #[test]
    fn every_range_gets_a_few_distinct_labels() {
        for log in [false, true] {
            for low in [-250.0, -7.3, -0.01, 0.0, 0.31, 1.505, 44.0] {
                for span in (0..60).map(|step| 1e-9 * 1.55_f64.powi(step)) {
                    let ticks = Ticks::choose(Scale { log, low, high: low + span }, |_| 0.15);
                    assert!((2..=8).contains(&ticks.major.len()), "{log} {low} {span}");
                    assert!(ticks.major.windows(2).all(|pair| pair[0].1 != pair[1].1));
                }
            }
        }
    }
}
