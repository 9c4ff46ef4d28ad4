//! Columns from lines of text. The layout is found first, and the rows are then read in parallel.

mod between;
mod dialect;
mod header;
mod layout;
mod line;
mod scan;

use std::path::Path;

use rayon::prelude::*;

use self::between::Judge;
pub(super) use self::dialect::Dialect;
use self::layout::{SAMPLE, TextLayout};
use self::line::{Line, filled_lines, is_comment};
use self::scan::{Scanned, Scanner, Skipped};
use super::content::{Block, Content};
use super::{ReadRequest, room};
use crate::columns::{Barostat, Heading, RowFile, SourceFile, number};
use crate::error::Problem;
use crate::input;

/// Each thread scans so many blocks before they are joined, which bounds the memory.
const BLOCKS_A_THREAD: usize = 4;
const MOST_BLOCKS: usize = 16;
const MOST_COLUMNS: usize = 100_000;
/// The rows must begin within so many bytes.
const LONGEST_HEAD: usize = 8 << 20;

/// Reads a table. If its headings are `given`, the text has only rows and messages.
pub(super) fn parse(
    file: &Path,
    mut content: Content<'_>,
    given: Option<Vec<Heading>>,
    request: &ReadRequest<'_>,
) -> Result<SourceFile, Problem> {
    let (head_text, is_whole) = first_block(&mut content)?;
    let head = filled_lines(&head_text);
    head.iter().try_for_each(check_width)?;
    let layout = match &given {
        Some(headings) => TextLayout::of_numbers(headings.len()),
        None => TextLayout::of(&head)?,
    };
    let mut warnings = Vec::new();
    let (above, start) = above_the_rows(&layout, &head, &mut warnings);
    let headings = given.unwrap_or_else(|| {
        let name = |at: usize| layout.header.as_ref().map_or("", |header| &header.names[at]);
        (0..layout.width).map(|at| Heading::new(name(at))).collect()
    });
    let scanner = Scanner {
        judge: Judge::new(&layout, above.iter().map(|line| line.text).collect()),
        origin: RowFile::text(file),
        wanted: (request.wanted)(&headings),
    };
    let mut found = scanner.scan(&head_text, start, is_whole);
    if !is_whole {
        scan_on(&scanner, content, &mut found)?;
    }

    if let Some(line) = found.end_of_set.and_then(|line| found.places.line_below(line)) {
        return Err(Problem::new("a second data set begins here; split the file").on_line(line));
    }
    if let Some((line, cause)) = found.fault {
        return Err(Problem::new(cause).on_line(line));
    }
    warnings.extend(found.skipped.iter().map(|&(kind, line, count)| (line, skipped(kind, count))));
    if let Some((line, count)) = found.after_blanks.filter(|_| layout.width == 1) {
        // A few gaps hardly change τ, and a blank line below nearly every row is only spacing.
        if count > 1
            && (1..99).contains(&(100 * count / found.places.rows()))
            && count + 1 < found.places.rows()
        {
            let cause = format!(
                "{count} rows follow a blank line, which may be a missing value; delete those lines, or add a column of steps"
            );
            return Err(Problem::new(cause).on_line(line));
        }
        warnings.push((line, "blank lines, as above this one, are skipped".into()));
    }

    let mut source = SourceFile::new(file, headings.into_iter().zip(found.columns), found.places)?;
    mark_ambiguities(&mut source, layout.dialect, &scanner.origin);
    let periods = header::plumed_periods(above);
    for column in &mut source.columns {
        column.period = periods.get(column.heading.text.as_str()).copied();
    }
    // GROMACS logs an enthalpy only at constant pressure.
    if above.iter().filter_map(|line| header::legend(line.text)).any(|own| own.1 == "Enthalpy") {
        source.stated.barostat = Some(Barostat::Unknown);
    }
    let units = header::axis_label(above, "yaxis").unwrap_or_default().split(['(', ')']);
    source.units = units.skip(1).step_by(2).map(String::from).collect();
    let placed = |(line, warning)| format!("{}:{line}: {warning}", file.display());
    source.warnings = warnings.into_iter().map(placed).collect();
    Ok(source)
}

/// The text of the first block, which takes in the next ones until it shows the layout, and whether that is all.
fn first_block(content: &mut Content<'_>) -> Result<(String, bool), Problem> {
    let (mut text, mut rows) = (String::new(), 0);
    loop {
        let Block { bytes, is_last } = content.block()?;
        let more = input::text(bytes);
        rows +=
            more.lines().filter(|line| !is_comment(line) && !line.is_empty()).take(SAMPLE).count();
        text += &more;
        // A few wide rows show as much as many narrow ones.
        if is_last || rows >= SAMPLE || text.len() >= LONGEST_HEAD {
            return Ok((text, is_last));
        }
    }
}

fn check_width(line: &Line<'_>) -> Result<(), Problem> {
    let passes = |mark| line.text.matches(mark).count() > MOST_COLUMNS;
    let is_too_wide = || {
        [',', ';', '|', '\t'].into_iter().any(passes)
            || line.text.split_whitespace().count() > MOST_COLUMNS
    };
    if line.text.len() > MOST_COLUMNS && !is_comment(line.text) && is_too_wide() {
        return Err(Problem::new(format!("it passes the limit of {MOST_COLUMNS} columns"))
            .on_line(line.number));
    }
    Ok(())
}

/// The titles and the header, and the number of the line from which rows are sought.
fn above_the_rows<'l, 't>(
    layout: &TextLayout,
    head: &'l [Line<'t>],
    warnings: &mut Vec<(usize, String)>,
) -> (&'l [Line<'t>], usize) {
    let like_data = |line: &Line<'_>| {
        let fields = layout.dialect.fields(line.text);
        let has_number = fields.iter().any(|field| number(field).is_some());
        (has_number && !is_comment(line.text), layout.fits(&fields) && !is_comment(line.text))
    };
    let mut count = layout.first;
    if let Some(header) = &layout.header {
        // A damaged first row lies below the header, and must be seen as one.
        let may_be_row = |&place: &usize| like_data(&head[place]) != (false, false);
        count = (header.place + 1..count).find(may_be_row).unwrap_or(count);
    } else {
        for line in head[..count].iter().filter(|line| like_data(line) == (true, true)) {
            warnings.push((line.number, "this line is taken for a title".into()));
        }
        if layout.is_pandas_header(&head[count..]) {
            let warning = "this line is taken for a header of column numbers";
            warnings.push((head[count].number, warning.into()));
            count += 1;
        }
    }
    (&head[..count], head.get(count).map_or(1, |line| line.number))
}

/// Adds the rest of the `content` to what was `found` in its first block.
fn scan_on(
    scanner: &Scanner<'_>,
    mut content: Content<'_>,
    found: &mut Scanned,
) -> Result<(), Problem> {
    let (columns, mut has_ended) = (scanner.wanted.iter().filter(|&&wanted| wanted).count(), false);
    while !has_ended && found.fault.is_none() {
        // A word that is new to its column takes some hundred bytes, in a table that doubles.
        let words: usize = found.columns.iter().map(|cells| cells.different_words()).sum();
        room::for_rows(found.places.rows() + words, columns)?;
        let mut wave = Vec::new();
        while !has_ended
            && wave.len() < MOST_BLOCKS.min(BLOCKS_A_THREAD * rayon::current_num_threads())
        {
            let block = content.block()?;
            has_ended = block.is_last;
            wave.push(block);
        }
        let of_block = |block: Block| scanner.scan(&input::text(block.bytes), 1, block.is_last);
        for block in wave.into_par_iter().map(of_block).collect::<Vec<_>>() {
            if found.fault.is_none() {
                found.append(block);
            }
        }
    }
    Ok(())
}

fn skipped(kind: Skipped, count: usize) -> String {
    let others = match count - 1 {
        0 => String::new(),
        more => format!("; {more} more like it follow"),
    };
    match kind {
        Skipped::Message if count == 1 => "1 line of text among the rows is skipped".into(),
        Skipped::Message => {
            format!("{count} lines of text among the rows are skipped, this one first")
        }
        Skipped::Zeros => {
            format!(
                "zero bytes, as a crash leaves them, are dropped with any row that they cut short{others}"
            )
        }
        Skipped::CutByRestart => {
            format!("this row is cut short where a run was restarted, and is dropped{others}")
        }
        Skipped::CutAtEnd => "the last line is cut short, and is dropped".into(),
    }
}

/// Marks the columns in which a comma or a point may be decimal, or separate thousands.
fn mark_ambiguities(source: &mut SourceFile, dialect: Dialect, origin: &RowFile) {
    let commas = || source.columns.iter().map(|column| column.cells.commas);
    let decimal_commas = dialect == Dialect::Delimited(';') || commas().any(|mark| mark.sure);
    let any_commas = commas().any(|mark| mark.first_line.is_some());
    for column in &mut source.columns {
        let (points, commas) = (column.cells.points, column.cells.commas);
        let (line, cause) = match (points.first_line, commas.first_line) {
            (Some(point), Some(comma)) => {
                (point.max(comma), "it has both decimal points and commas")
            }
            (None, Some(line)) if !decimal_commas => (
                line,
                "the comma may be decimal or separate thousands; save it with decimal points",
            ),
            (Some(line), None) if any_commas && !points.sure => (
                line,
                "the point may be decimal or separate thousands, since the file has decimal commas",
            ),
            _ => continue,
        };
        column.ambiguity =
            Some(origin.problem(line, format!("column `{}`: {cause}", column.name())));
    }
}
