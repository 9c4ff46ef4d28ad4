//! Where a text file's data begin, how its rows are split, and which lines are no rows.

use ladderlift_input::Problem;

use super::cells::number;
use super::dialect::{Dialect, filled};
use super::header;
use super::header::Header;
use super::line::{Line, is_comment};

/// The layout is judged on so many lines from each end.
const SAMPLE: usize = 100;
/// A last field can be seen to be short only against so many others.
const ROWS_TO_COMPARE: usize = 8;

pub(crate) struct Layout {
    pub(crate) dialect: Dialect,
    pub(crate) header: Option<Header>,
    pub(crate) width: usize,
    /// The first line whose fields are numbers wherever most rows' are.
    pub(crate) first: usize,
}

fn commonest(mut counts: Vec<usize>) -> usize {
    counts.sort_unstable();
    counts.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map_or(0, |same| same[0])
}

impl Layout {
    pub(crate) fn of(lines: &[Line<'_>]) -> Result<Self, Problem> {
        let plain = || lines.iter().map(|line| line.text).filter(|text| !is_comment(text));
        let sample: Vec<&str> = plain().take(SAMPLE).chain(plain().rev().take(SAMPLE)).collect();
        let none = || Problem::new("there are no rows of numbers");
        let layout = Self::with(Dialect::detect(&sample), lines, &sample).ok_or_else(none)?;
        let one_number = |line: &Line<'_>| is_comment(line.text) || number(line.text).is_some();
        if layout.dialect != Dialect::COMMAS
            || layout.header.is_some()
            || !lines[layout.first..].iter().all(one_number)
        {
            return Ok(layout);
        }
        Self::with(Dialect::SPACES, lines, &sample)
            .filter(|single| single.header.is_some())
            .ok_or_else(|| {
                let Line { number, text, .. } = lines[layout.first];
                Problem::new(format!(
                    "`{text}` may be one number with a decimal comma, or two; add a header"
                ))
                .on_line(number)
            })
    }

    fn with(dialect: Dialect, lines: &[Line<'_>], sample: &[&str]) -> Option<Self> {
        let rows = sample.iter().map(|line| dialect.fields(line));
        let rows: Vec<_> =
            rows.filter(|row| row.iter().any(|field| number(field).is_some())).collect();
        let used = commonest(rows.iter().map(|row| filled(row)).collect());
        let all = commonest(rows.iter().map(Vec::len).collect()).max(used);
        let holds_number =
            |row: &[&str], at: usize| row.get(at).is_some_and(|field| number(field).is_some());
        let numeric =
            |&at: &usize| 2 * rows.iter().filter(|row| holds_number(row, at)).count() > rows.len();
        let numeric: Vec<usize> = (0..used).filter(numeric).collect();
        let first = lines.iter().position(|line| {
            let row = dialect.fields(line.text);
            !is_comment(line.text)
                && !numeric.is_empty()
                && numeric.iter().all(|&at| holds_number(&row, at))
        })?;
        let header = header::find(&lines[..first], dialect, (used, all));
        Some(Self {
            dialect,
            width: header.as_ref().map_or(used, |header| header.names.len()),
            header,
            first,
        })
    }

    pub(crate) fn fits(&self, fields: &[&str]) -> bool {
        fields.len() >= self.width && filled(fields) <= self.width
    }

    /// Whether a line among the data is a header that names other columns, or the same in another order.
    pub(crate) fn renames(&self, line: &str) -> bool {
        let Some(Header { names, .. }) = &self.header else { return false };
        if let Some((column, name)) = header::legend(line) {
            return names.get(column).is_none_or(|known| known != name);
        }
        let reordered = |other: &Vec<String>| {
            other.len() == names.len() && other.iter().all(|name| names.contains(name))
        };
        let other = header::names(line, self.dialect)
            .filter(|other| line.starts_with("#\"") || reordered(other));
        header::plumed_fields(line).or(other).is_some_and(|other| other != *names)
    }

    /// Whether the first of the `rows` is `0,1,…` above rows of decimals, as pandas names unnamed columns.
    pub(crate) fn is_pandas_header(&self, rows: &[Line<'_>]) -> bool {
        let [first, second, ..] = rows else { return false };
        self.header.is_none()
            && first.text == Vec::from_iter((0..self.width).map(|at| at.to_string())).join(",")
            && self.dialect.fields(second.text).iter().all(|field| field.contains('.'))
    }

    /// Whether the last of the `rows` stops early: before its last field, or within it.
    pub(crate) fn is_cut(&self, rows: &[Line<'_>]) -> bool {
        let [earlier @ .., before, last] = rows else { return false };
        let fields = self.dialect.fields(last.text);
        if last.ended || fields.len() < self.width {
            return fields.len() < self.width;
        }
        let ending = |line: &Line<'_>| {
            self.dialect
                .fields(line.text)
                .get(self.width - 1)
                .map_or(String::new(), |field| (*field).into())
        };
        let (own, was_number) = (ending(last), number(&ending(before)).is_some());
        let sizes = |field: &str| {
            [field.len(), field.find(['.', ',']).map_or(0, |mark| field.len() - mark)]
        };
        let others: Vec<_> = earlier
            .iter()
            .chain([before])
            .rev()
            .take(10 * SAMPLE)
            .map(|line| sizes(&ending(line)))
            .collect();
        // By its decimals; or by its length, in a column of whole numbers.
        let measure = usize::from(others.iter().any(|other| other[1] > 0));
        let short = others.len() >= ROWS_TO_COMPARE
            && others.iter().all(|other| other[measure] > sizes(&own)[measure]);
        was_number && (short || number(&own).is_none())
    }
}
