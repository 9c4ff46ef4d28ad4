//! The column that says when each row was written.

use crate::columns::{Column, STEP, SourceFile, is_missing};
use crate::error::Problem;

/// Rounded times may lie this share of their spacing off an even grid.
const ROUNDING: f64 = 0.45;
/// A time that is printed with six digits may be wrong by this share of itself.
const SIX_DIGITS: f64 = 1e-5;
/// The digits of the times are judged on about so many.
const TIMES_LOOKED_AT: usize = 1000;

#[derive(Clone, Copy)]
pub(super) struct Clock<'a> {
    pub(super) column: &'a Column,
    pub(super) times: &'a [f64],
}

impl<'a> Clock<'a> {
    /// The steps, or else the time. Steps are exact, where a time may be rounded or the wall clock's.
    pub(super) fn of(source: &'a SourceFile) -> Result<Option<Self>, Problem> {
        Ok(Self::named(source, &STEP)?.or(Self::named(source, &["time"])?))
    }

    /// Dates and missing values make no clock. A word among numbers is a damaged row.
    pub(super) fn named(source: &'a SourceFile, keys: &[&str]) -> Result<Option<Self>, Problem> {
        let Ok(Some(column)) = source.find(keys) else { return Ok(None) };
        if let Ok(times) = column.numbers() {
            return Ok(Some(Self { column, times }));
        }
        let is_damage = |word: &str| !is_missing(word) && word.parse::<f64>().is_err();
        let mut damaged =
            (0..source.rows()).filter(|&row| column.cells.word(row).is_some_and(is_damage));
        match damaged.next() {
            Some(row) if 2 * (1 + damaged.count()) < source.rows() => Err(column.no_number(row)),
            _ => Ok(None),
        }
    }

    pub(super) fn counts_steps(self) -> bool {
        self.column.heading.key != "time"
    }

    /// The spacing of these `times`, if they lie on an even grid but for their rounding.
    pub(super) fn even_spacing(
        self,
        times: impl ExactSizeIterator<Item = f64> + DoubleEndedIterator + Clone,
    ) -> Option<f64> {
        let (first, last) = (times.clone().next()?, times.clone().next_back()?);
        let spacing = (last - first) / (times.len() - 1) as f64;
        let digits = if self.counts_steps() {
            0.0
        } else {
            SIX_DIGITS * (last - first).abs().min(last.abs())
        };
        let slack = (ROUNDING * spacing.abs()).max(digits);
        let on_grid = |slack: &dyn Fn(f64) -> f64| {
            let mut times = times.clone().enumerate();
            times.all(|(row, time)| (time - first - row as f64 * spacing).abs() <= slack(time))
        };
        let is_rounded = || {
            let digits = Digits::of(times.clone());
            let ends = digits.error(first, spacing).max(digits.error(last, spacing));
            times.clone().is_sorted()
                && on_grid(&|time| slack.max(1.001 * (ends + digits.error(time, spacing))))
        };
        (spacing.is_normal() && (on_grid(&|_| slack) || is_rounded())).then_some(spacing)
    }

    /// Whether the `rows` of one chain are those of several walkers, which share their times.
    ///
    /// Rounding also gives rows one time, but seldom equally many to every time. Where it does,
    /// each row is still nearer to the next than to the one at the same place in the next time.
    pub(super) fn has_walkers(
        self,
        source: &SourceFile,
        rows: impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone,
    ) -> bool {
        let times = rows.clone().map(|row| self.times[row]);
        let repeats = times.clone().zip(times.clone().skip(1)).filter(|(a, b)| a == b).count();
        if 5 * repeats <= 2 * rows.len() {
            return false;
        }
        if self.even_spacing(times).is_none() {
            return true;
        }
        let rows = Vec::from_iter(rows);
        let sizes =
            Vec::from_iter(rows.chunk_by(|&a, &b| self.times[a] == self.times[b]).map(<[_]>::len));
        let usual = sizes[sizes.len() / 2];
        let distance = |values: &[f64], lag: usize| {
            rows.iter().zip(&rows[lag..]).map(|(&a, &b)| (values[a] - values[b]).abs()).sum::<f64>()
        };
        let measured =
            source.columns.iter().filter(|own| own.is_read() && !own.heading.is_counter());
        let mut measured = measured.filter_map(|column| column.numbers().ok());
        10 * usual * sizes.iter().filter(|&&size| size == usual).count() > 9 * rows.len()
            && !measured.any(|values| distance(values, 1) < 0.9 * distance(values, usual))
    }
}

/// How times are printed: with at most so many significant digits, and down to this power of ten.
struct Digits {
    significant: i32,
    last: i32,
}

impl Digits {
    fn of(times: impl ExactSizeIterator<Item = f64>) -> Self {
        // A stride with no factor 2, 3 or 5 does not keep meeting the round times.
        let stride = 30 * (times.len() / (30 * TIMES_LOOKED_AT)) + 1;
        let mut found = Self { significant: 0, last: i32::MAX };
        for text in times.step_by(stride).map(|time| format!("{time:e}")) {
            let (digits, power) = text.split_once('e').unwrap_or_default();
            let count = digits.bytes().filter(u8::is_ascii_digit).count() as i32;
            found.significant = found.significant.max(count);
            found.last = found.last.min(power.parse().unwrap_or(0) + 1 - count);
        }
        found
    }

    /// How far a `time` may be from its true value, on a grid of this `spacing`.
    fn error(&self, time: f64, spacing: f64) -> f64 {
        let first = libm::log10(time.abs()).floor();
        let unit = libm::exp10((first + f64::from(1 - self.significant)).max(self.last.into()));
        // A spacing of whole units is not rounded, so a row that is off the grid is truly so.
        let units = spacing / unit;
        let is_exact = units > 0.5 && (units - units.round()).abs() < 0.02;
        if is_exact { 0.0 } else { 0.5 * unit }
    }
}
