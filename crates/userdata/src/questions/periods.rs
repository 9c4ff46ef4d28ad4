//! Which of a file's columns are periodic.

use std::f64::consts::TAU;

use ladderlift_autocorrelation::Period;

use crate::columns::{Column, SourceFile};
use crate::error::Problem;
use crate::layout::Layout;
use crate::rows::Rows;

/// What is known of a column's period.
#[derive(Default)]
pub struct Periodicity {
    pub period: Option<Period>,
    /// This is said of a column that looks periodic, and has no known period.
    pub doubt: Option<String>,
}

impl Periodicity {
    /// What is known of each of the `columns` that a question is about.
    pub fn of_each(
        layout: &Layout,
        rows: &Rows,
        columns: &[&Column],
    ) -> Result<Vec<Self>, Problem> {
        let source = &rows.source;
        if layout.period.is_some()
            && (columns.is_empty() || columns.iter().any(|own| !std::ptr::eq(*own, columns[0])))
        {
            return Err(source.problem("say which column is periodic, as in `--period phi=360`"));
        }
        let named = layout.periods.iter().map(|(name, length)| Ok((source.column(name)?, *length)));
        let named = named.collect::<Result<Vec<_>, Problem>>()?;
        let of = |column: &&Column| {
            let given = named.iter().rfind(|(own, _)| std::ptr::eq(*own, *column)).map(|own| own.1);
            let values = column.numbers()?;
            let period = match given.or(layout.period) {
                Some(f64::INFINITY) => return Ok(Self::default()),
                Some(length) => Some(Period::holding(length, values).ok_or_else(|| {
                    source.problem(format!("{length} is no period for `{}`", column.name()))
                })?),
                None => column.period.or_else(|| of_an_angle(source, column, values)),
            };
            let suspected = period.is_none().then(|| Period::suspected(&rows.by_chain(values)));
            Ok(Self { period, doubt: suspected.flatten().map(|turn| suspicion(column, turn)) })
        };
        columns.iter().map(of).collect()
    }
}

/// The period of a column whose unit is that of an angle, if its `values` may cross the ends of a turn.
///
/// Values within half a turn, as a bond's are, cannot. Values beyond a whole turn were unwrapped.
fn of_an_angle(source: &SourceFile, column: &Column, values: &[f64]) -> Option<Period> {
    let key = &column.heading.key;
    let ending = key.rsplit('_').next().filter(|ending| *ending != "rad");
    let length = match source.unit(column).or(ending)?.to_lowercase().as_str() {
        _ if key.starts_with("temp") => return None,
        "°" | "deg" | "deg." | "degree" | "degrees" => 360.0,
        "rad" | "radian" | "radians" => TAU,
        _ => return None,
    };
    let widen = |(low, high): (f64, f64), &value: &f64| (low.min(value), high.max(value));
    let (low, high) = values.iter().fold((f64::MAX, f64::MIN), widen);
    // The ends of a turn may be rounded.
    Period::holding(length, values).filter(|_| (0.501..1.001).contains(&((high - low) / length)))
}

fn suspicion(column: &Column, turn: Period) -> String {
    let (name, length) = (column.name(), if turn.length == 360.0 { "360" } else { "2pi" });
    format!(
        "`{name}` looks periodic, as it jumps between the ends of a turn; \
        give its `--period` as {length} if it is, and as none if it is not"
    )
}
