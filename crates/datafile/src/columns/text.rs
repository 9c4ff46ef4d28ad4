//! Columns from lines of text.

use std::path::Path;
use std::sync::Arc;

use ladderlift_input::Problem;

use super::cells::{Cells, number};
use super::column::Column;
use super::dialect::Dialect;
use super::header;
use super::heading::Heading;
use super::layout::Layout;
use super::line::{Line, is_comment};
use super::source::SourceFile;

pub(crate) fn parse(file: &Path, lines: &[Line<'_>]) -> Result<SourceFile, Problem> {
    let (layout, mut warnings) = (Layout::of(lines)?, Vec::new());
    let (above, body) = lines.split_at(layout.first);
    let mut warn = |line: &Line<'_>, what: &str| {
        warnings.push(format!("{}:{}: {what}", file.display(), line.number))
    };
    let mut rows = Vec::with_capacity(body.len());
    for (place, line) in above.iter().enumerate().filter(|(_, line)| !is_comment(line.text)) {
        let fields = layout.dialect.fields(line.text);
        let like_data = fields.iter().any(|field| number(field).is_some());
        match &layout.header {
            Some(header) if place > header.place && (like_data || layout.fits(&fields)) => {
                rows.push(*line)
            }
            None if like_data && layout.fits(&fields) => {
                warn(line, "this line is taken for a title")
            }
            _ => {}
        }
    }
    let preamble: Vec<&str> = above
        .iter()
        .filter(|line| rows.iter().all(|row| row.number != line.number))
        .map(|line| line.text)
        .filter(|text| !is_comment(text))
        .collect();
    let mut set_ended = false;
    for line in body {
        let problem = |cause: &str| Err(Problem::new(cause).on_line(line.number));
        if is_comment(line.text) || line.text.starts_with(char::is_alphabetic) {
            let repeated = preamble.iter().any(|text| text.eq_ignore_ascii_case(line.text));
            if !repeated && layout.renames(line.text) {
                return problem("the columns change here; split the file");
            }
            if repeated || is_comment(line.text) {
                continue;
            }
        }
        match line.text {
            "&" => set_ended = true,
            _ if set_ended => return problem("a second data set begins here; split the file"),
            text if preamble.contains(&text) => {}
            _ => rows.push(*line),
        }
    }
    if layout.is_pandas_header(&rows) {
        warn(&rows.remove(0), "this line is taken for a header of column numbers");
    }
    if let Some(pair) =
        body.windows(2).find(|pair| layout.width == 1 && pair[1].number > pair[0].number + 1)
    {
        warn(
            &pair[1],
            "blank lines, as above this one, are skipped; if they are missing values, τ is too low",
        );
    }
    if layout.is_cut(&rows) {
        rows.pop().inspect(|line| warn(line, "the last line is cut short, and is dropped"));
    }

    let (mut columns, mut fields) = (vec![Cells::default(); layout.width], Vec::new());
    for line in &rows {
        layout.dialect.split(line.text, &mut fields);
        if !layout.fits(&fields) {
            let cause = format!(
                "this row has {} fields, but there are {} columns",
                fields.len(),
                layout.width
            );
            return Err(Problem::new(cause).on_line(line.number));
        }
        columns.iter_mut().zip(&fields).for_each(|(cells, field)| cells.push_text(field));
    }
    let decimal_commas =
        layout.dialect.0 == Some(';') || columns.iter().any(|cells| cells.commas.sure);
    let any_commas = columns.iter().any(|cells| cells.commas.first_row.is_some());
    let (file, lines): (Arc<Path>, Arc<[usize]>) =
        (file.into(), rows.iter().map(|line| line.number).collect());
    let column = |(at, cells): (usize, Cells)| {
        let ambiguity = match (cells.points.first_row, cells.commas.first_row) {
            (Some(point), Some(comma)) => {
                Some((point.max(comma), "it has both decimal points and commas"))
            }
            (None, Some(row)) if !decimal_commas => Some((
                row,
                "the comma may be decimal or separate thousands; save it with decimal points",
            )),
            (Some(row), None) if any_commas && !cells.points.sure => Some((
                row,
                "the point may be decimal or separate thousands, since the file has decimal commas",
            )),
            _ => None,
        };
        let heading = Heading::new(layout.header.as_ref().map_or("", |header| &header.names[at]));
        let ambiguity = ambiguity.map(|(row, cause)| (lines[row], cause));
        Column {
            heading,
            position: at + 1,
            cells,
            file: file.clone(),
            lines: lines.clone(),
            is_text: true,
            ambiguity,
        }
    };
    let units =
        header::axis_label(above, "yaxis").unwrap_or_default().split(['(', ')']).skip(1).step_by(2);
    Ok(SourceFile {
        columns: columns.into_iter().enumerate().map(column).collect(),
        units: units.map(String::from).collect(),
        warnings,
    })
}

/// OpenMM's SimulatedTempering log, and a StateDataReporter's, if both went to this one stream.
pub(crate) fn untangle<'a>(lines: &[Line<'a>]) -> Result<Option<[Vec<Line<'a>>; 2]>, Problem> {
    let is_log = |line: &Line<'_>| {
        line.text.trim_start_matches('#').starts_with("\"Steps\"") && line.text.contains("Weight")
    };
    let is_state = |line: &Line<'_>| line.text.starts_with("#\"") && !is_log(line);
    let Some((log, state)) = lines
        .iter()
        .find(|line| is_log(line))
        .and_then(|log| Some((log, lines.iter().find(|line| is_state(line))?)))
    else {
        return Ok(None);
    };
    let dialect = Dialect(Some(if log.text.contains('\t') { '\t' } else { ',' }));
    let like_log =
        |line: &Line<'_>| dialect.fields(line.text).len() == dialect.fields(log.text).len();
    if like_log(state) {
        return Err(Problem::new(
            "two reporters write as many fields each; give each its own file",
        )
        .on_line(state.number));
    }
    let (log, state) = lines.iter().partition(|line| like_log(line));
    Ok(Some([log, state]))
}
