//! Logs, whose tables lie among other text.
//!
//! Each reader copies a table's rows into a text of their own, on the lines where they stood.

mod amber;
mod cp2k;
mod lammps;
mod namd;
mod reporters;
mod runs;

use std::path::Path;

use self::runs::LogRun;
use super::content::Content;
use super::{ReadRequest, room, text};
use crate::columns::SourceFile;
use crate::error::Problem;
use crate::input;

/// What a line of a log takes in memory, beside its text.
const BYTES_A_LINE: usize = 128;

type Tables = Result<Vec<SourceFile>, Problem>;

/// Reads a text with this `head`: as a log if it is one, and else as a table.
pub(super) fn read(
    path: &Path,
    head: &str,
    content: Content<'_>,
    request: &ReadRequest<'_>,
) -> Tables {
    match head {
        _ if reporters::share_a_log(head) => of_two_reporters(path, content),
        _ if has_line(head, &lammps::MARKS) => of_runs(path, content, request, lammps::runs),
        _ if has_line(head, &namd::MARKS) => of_runs(path, content, request, namd::runs),
        _ if amber::is_mdout(head) => of_runs(path, content, request, amber::runs),
        _ if has_line(head, &amber::REM_MARKS) => of_runs(path, content, request, amber::exchanges),
        _ if cp2k::is_ener(head) => {
            Ok(vec![text::parse(path, content, Some(cp2k::headings()), request)?])
        }
        _ => no_log(path, content, request),
    }
}

/// Whether a line of the `head` begins with one of the `marks`. The search of the whole is quicker.
fn has_line(head: &str, marks: &[&str]) -> bool {
    marks.iter().any(|mark| head.contains(mark) && head.lines().any(|line| line.starts_with(mark)))
}

fn no_log(path: &Path, content: Content<'_>, request: &ReadRequest<'_>) -> Tables {
    if request.runs.is_some() {
        return Err(Problem::new(
            "`--run` is for the logs of LAMMPS, NAMD and AMBER, and this is none",
        ));
    }
    Ok(vec![text::parse(path, content, None, request)?])
}

fn whole(content: Content<'_>) -> Result<String, Problem> {
    let log = input::text(content.whole(2)?);
    room::for_bytes(2 * log.len() + BYTES_A_LINE * log.matches('\n').count())?;
    Ok(log)
}

fn of_two_reporters(path: &Path, content: Content<'_>) -> Tables {
    // The two tables are joined later, which renumbers their columns, so all are read.
    let table = |rows: String| text::parse(path, rows.into(), None, &ReadRequest::WHOLE);
    reporters::untangle(&whole(content)?)?.into_iter().map(table).collect()
}

fn of_runs(
    path: &Path,
    content: Content<'_>,
    request: &ReadRequest<'_>,
    runs_of: fn(&str) -> Result<Vec<LogRun<'_>>, Problem>,
) -> Tables {
    let log = whole(content)?;
    let mut runs = runs_of(&log)?;
    runs.retain(|run| !run.rows.is_empty());
    // A table may have a title that only looks like a log's first line.
    if runs.is_empty() {
        drop(runs);
        return no_log(path, log.into(), request);
    }
    let (chosen, note) = runs::choose(&runs, request.runs.clone())?;
    let (headings, rows) = (chosen[0].headings.clone(), runs::rows(chosen).into());
    let mut source = match chosen[0].potential_in_parts {
        true => lammps::with_potential(path, rows, headings, request)?,
        false => text::parse(path, rows, Some(headings), request)?,
    };
    source.stated = runs::stated(chosen);
    note.into_iter().for_each(|note| source.warn(note));
    Ok(vec![source])
}
