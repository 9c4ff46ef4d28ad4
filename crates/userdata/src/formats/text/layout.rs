//! Where a text file's data begin, and how its rows are split.

use super::dialect::{Dialect, filled};
use super::header::{self, Header};
use super::line::{Line, is_comment};
use crate::columns::number;
use crate::error::Problem;

/// The layout is judged on so many lines from the start, the middle and the end of the first block,
pub(super) const SAMPLE: usize = 100;
/// or on fewer wide ones, of about so many bytes.
const SAMPLE_BYTES: usize = 1 << 15;
/// A last field can be seen to be short only against so many others.
const ROWS_TO_COMPARE: usize = 8;

pub(super) struct TextLayout {
    pub(super) dialect: Dialect,
    pub(super) header: Option<Header>,
    pub(super) width: usize,
    /// The columns in which most rows have numbers.
    pub(super) numeric: Vec<usize>,
    /// Among the first lines, the place of the first whose fields are numbers wherever most rows' are.
    pub(super) first: usize,
}

fn commonest(mut counts: Vec<usize>) -> usize {
    counts.sort_unstable();
    counts.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map_or(0, |same| same[0])
}

/// How many of these `lines` make a sample.
fn enough(lines: &[&str]) -> usize {
    let bytes: usize = lines.iter().map(|line| line.len()).sum();
    (SAMPLE_BYTES * lines.len() / bytes.max(1)).clamp(ROWS_TO_COMPARE, SAMPLE)
}

impl TextLayout {
    /// The layout of a file with these first lines.
    pub(super) fn of(head: &[Line<'_>]) -> Result<Self, Problem> {
        let names_none = |line: &&Line<'_>| header::plumed_fields(line.text) == Some(Vec::new());
        if let Some(line) = head.iter().find(names_none) {
            return Err(Problem::new("`#! FIELDS` names no columns").on_line(line.number));
        }
        let plain =
            Vec::from_iter(head.iter().map(|line| line.text).filter(|text| !is_comment(text)));
        let count = enough(&plain);
        let mut sample = match plain.len().saturating_sub(count) {
            last if last > 2 * count => {
                [0, last / 2, last].map(|start| &plain[start..][..count]).concat()
            }
            _ => plain,
        };
        // Messages may be as many as the rows. If enough lines have no words, those are the rows.
        let has_no_words =
            |line: &&str| !line.contains(|c: char| c.is_alphabetic() && !"eEdD".contains(c));
        let is_bare =
            |line: &&str| has_no_words(line) && line.contains(|c: char| c.is_ascii_digit());
        if 4 * sample.iter().copied().filter(is_bare).count() > sample.len() {
            sample.retain(is_bare);
        }
        let none = || Problem::new("there are no rows of numbers");
        let layout = Self::with(Dialect::detect(&sample), head, &sample).ok_or_else(none)?;
        let one_number = |line: &Line<'_>| is_comment(line.text) || number(line.text).is_some();
        if layout.dialect != Dialect::COMMAS
            || layout.header.is_some()
            || !head[layout.first..].iter().all(one_number)
        {
            return Ok(layout);
        }
        let single = Self::with(Dialect::Spaces, head, &sample).filter(|own| own.header.is_some());
        let Line { number, text, .. } = head[layout.first];
        let cause =
            format!("`{text}` may be one number with a decimal comma, or two; add a header");
        single.ok_or_else(|| Problem::new(cause).on_line(number))
    }

    /// The layout of rows of so many numbers between spaces, with nothing above them.
    pub(super) fn of_numbers(width: usize) -> Self {
        let numeric = (0..width).collect();
        Self { dialect: Dialect::Spaces, header: None, width, numeric, first: 0 }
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
        let header = match dialect {
            Dialect::Vectors => header::of_vectors(&lines[..first], lines[first].text),
            _ => header::find(&lines[..first], dialect, (used, all)),
        };
        let width = header.as_ref().map_or(used, |header| header.names.len());
        Some(Self { dialect, header, width, numeric, first })
    }

    #[inline]
    pub(super) fn fits(&self, fields: &[&str]) -> bool {
        fields.len() >= self.width && filled(fields) <= self.width
    }

    /// Whether the first of the `rows` is `0,1,…` above rows of decimals, as pandas names unnamed columns.
    pub(super) fn is_pandas_header(&self, rows: &[Line<'_>]) -> bool {
        let [first, second, ..] = rows else { return false };
        self.header.is_none()
            && first.text == Vec::from_iter((0..self.width).map(|at| at.to_string())).join(",")
            && self.dialect.fields(second.text).iter().all(|field| field.contains('.'))
    }

    /// Whether the last of the `rows` stops early: before its last field, or within it.
    pub(super) fn is_cut<'a>(&self, rows: &[Line<'a>]) -> bool {
        let [.., before, last] = rows else { return false };
        let fields = self.dialect.fields(last.text);
        if last.ended || fields.len() < self.width {
            return fields.len() < self.width;
        }
        let ending = |line: &Line<'a>| {
            self.dialect.fields(line.text).get(self.width - 1).copied().unwrap_or_default()
        };
        let (own, was_number) = (ending(last), number(ending(before)).is_some());
        let sizes = |field: &str| {
            [field.len(), field.find(['.', ',']).map_or(0, |mark| field.len() - mark)]
        };
        let earlier = rows.iter().rev().skip(1).take(10 * SAMPLE);
        let others = Vec::from_iter(earlier.map(|line| sizes(ending(line))));
        // By its decimals; or by its length, in a column of whole numbers.
        let measure = usize::from(others.iter().any(|other| other[1] > 0));
        let short = others.len() >= ROWS_TO_COMPARE
            && others.iter().all(|other| other[measure] > sizes(own)[measure]);
        was_number && (short || number(own).is_none())
    }
}
