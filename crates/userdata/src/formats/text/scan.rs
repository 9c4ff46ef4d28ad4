//! The rows of one block of lines. Blocks are scanned in parallel, and then joined.

use std::sync::Arc;

use super::between::{Judge, Role};
use super::line::{Line, after_zeros, filled_lines, is_comment};
use crate::columns::{Cells, Places, RowFile};

/// The kinds of line that are passed over with a warning.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Skipped {
    Message,
    Zeros,
    CutByRestart,
    CutAtEnd,
}

/// What the lines of a block hold. They are counted from the block's start.
#[derive(Default)]
pub(super) struct Scanned {
    pub(super) lines: usize,
    pub(super) places: Places,
    pub(super) columns: Vec<Cells>,
    /// Each kind of skipped line has its first line, and its number of lines.
    pub(super) skipped: Vec<(Skipped, usize, usize)>,
    /// The line of the first row that follows a blank line, and the number of such rows.
    pub(super) after_blanks: Option<(usize, usize)>,
    pub(super) end_of_set: Option<usize>,
    /// The line at which the scan stopped, and why.
    pub(super) fault: Option<(usize, String)>,
}

impl Scanned {
    fn skip(&mut self, kind: Skipped, line: usize, count: usize) {
        match self.skipped.iter_mut().find(|known| known.0 == kind) {
            Some(known) => known.2 += count,
            None => self.skipped.push((kind, line, count)),
        }
    }

    pub(super) fn append(&mut self, next: Self) {
        let lines = self.lines;
        self.lines += next.lines;
        self.places.append(&next.places, lines);
        self.columns.resize_with(next.columns.len(), Cells::default);
        self.columns.iter_mut().zip(next.columns).for_each(|(own, more)| own.append(more, lines));
        for (kind, line, count) in next.skipped {
            self.skip(kind, lines + line, count);
        }
        if let Some((line, count)) = next.after_blanks {
            self.after_blanks.get_or_insert((lines + line, 0)).1 += count;
        }
        self.end_of_set = self.end_of_set.or(next.end_of_set.map(|line| lines + line));
        self.fault = self.fault.take().or(next.fault.map(|(line, cause)| (lines + line, cause)));
    }
}

pub(super) struct Scanner<'a> {
    pub(super) judge: Judge<'a>,
    pub(super) origin: Arc<RowFile>,
    /// Whether each column's cells are kept.
    pub(super) wanted: Vec<bool>,
}

impl Scanner<'_> {
    /// Scans a block's `text` from the line with the number `start`.
    pub(super) fn scan(&self, text: &str, start: usize, is_last: bool) -> Scanned {
        let layout = self.judge.layout;
        let mut found =
            Scanned { columns: vec![Cells::default(); layout.width], ..Scanned::default() };
        let cut_at_end = is_last.then(|| self.cut_at_end(text, start)).flatten();
        let (mut fields, mut short_row, mut is_blank) = (Vec::new(), None, false);
        for raw in text.split_inclusive('\n') {
            found.lines += 1;
            let number = found.lines;
            if number < start {
                continue;
            }
            if short_row.is_none()
                && cut_at_end != Some(number)
                && self.is_plain_row(raw, &mut fields)
            {
                self.push(&mut found, &fields, number, &mut is_blank);
                continue;
            }
            if after_zeros(raw).len() < raw.len() {
                found.skip(Skipped::Zeros, number, 1);
            }
            let Some(line) = Line::filled(after_zeros(raw), number) else {
                is_blank = !raw.contains('\0') && found.places.rows() > 0;
                continue;
            };
            layout.dialect.split(line.text, &mut fields);
            let role = self.judge.role(line.text, &fields);
            match short_row.take() {
                Some((line, _)) if role == Role::Header => {
                    found.skip(Skipped::CutByRestart, line, 1)
                }
                Some(fault) => return Scanned { fault: Some(fault), ..found },
                None => {}
            }
            match role {
                Role::Remark | Role::Header => {}
                Role::Message => found.skip(Skipped::Message, number, 1),
                Role::CutByHeader => found.skip(Skipped::CutByRestart, number, 1),
                Role::EndOfSet => found.end_of_set = found.end_of_set.or(Some(number)),
                Role::OtherHeader => {
                    let fault = Some((number, "the columns change here; split the file".into()));
                    return Scanned { fault, ..found };
                }
                Role::Row if cut_at_end == Some(number) => found.skip(Skipped::CutAtEnd, number, 1),
                Role::Row if layout.fits(&fields) => {
                    self.push(&mut found, &fields, number, &mut is_blank);
                    self.note_commas(&mut found, &fields, number);
                }
                Role::Row => {
                    let (count, width) = (fields.len(), layout.width);
                    let cause =
                        format!("this row has {count} fields, but there are {width} columns");
                    if count > width {
                        return Scanned { fault: Some((number, cause)), ..found };
                    }
                    short_row = Some((number, cause));
                }
            }
        }
        Scanned { fault: short_row, ..found }
    }

    /// Whether the line is surely a row, by a glance at each field that should be a number.
    #[inline]
    fn is_plain_row<'t>(&self, raw: &'t str, fields: &mut Vec<&'t str>) -> bool {
        let (layout, line) = (self.judge.layout, raw.strip_suffix('\n').unwrap_or(raw));
        let like_number = |field: &str| {
            matches!(field.as_bytes(), [b'0'..=b'9'] | [b'+'..=b'9', .., b'0'..=b'9'])
        };
        layout.dialect.split_plain(line, fields)
            && layout.fits(fields)
            && layout.numeric.iter().all(|&at| fields.get(at).is_some_and(|own| like_number(own)))
            && !line.starts_with("//")
    }

    #[inline]
    fn push(&self, found: &mut Scanned, fields: &[&str], line: usize, follows_blank: &mut bool) {
        found.places.push(&self.origin, line);
        if std::mem::take(follows_blank) {
            found.after_blanks.get_or_insert((line, 0)).1 += 1;
        }
        for ((cells, field), &wanted) in found.columns.iter_mut().zip(fields).zip(&self.wanted) {
            if wanted {
                cells.push_text(field, line);
            }
        }
    }

    /// A decimal comma in any column tells how to read the others.
    fn note_commas(&self, found: &mut Scanned, fields: &[&str], line: usize) {
        for ((cells, field), &wanted) in found.columns.iter_mut().zip(fields).zip(&self.wanted) {
            if !wanted && !cells.commas.sure && field.contains(',') {
                cells.note_marks(field, line);
            }
        }
    }

    /// The number of the last row's line, if that row stops early.
    fn cut_at_end(&self, text: &str, start: usize) -> Option<usize> {
        const ENOUGH: usize = 1001;
        let layout = self.judge.layout;
        let is_row = |line: &Line<'_>| {
            !is_comment(line.text)
                && self.judge.role(line.text, &layout.dialect.fields(line.text)) == Role::Row
        };
        let lines = filled_lines(text).into_iter().rev().take_while(|line| line.number >= start);
        let mut rows = Vec::from_iter(lines.filter(is_row).take(ENOUGH));
        rows.reverse();
        rows.last().filter(|_| layout.is_cut(&rows)).map(|line| line.number)
    }
}
