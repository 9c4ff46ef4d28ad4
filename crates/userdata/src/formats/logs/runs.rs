//! The runs of a log, and which of them are read.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use crate::columns::{Heading, Stated};
use crate::error::Problem;

/// This stands in for a line that is no row, so that the line is counted among the messages.
pub(super) const A_MESSAGE: &str = "a message\n";
/// A last run this many times shorter than the longest is taken for a final look at the system.
const MUCH_SHORTER: usize = 10;
/// A message lists at most so many runs.
const LISTED: usize = 12;

/// What one command of the input script printed.
#[derive(Default)]
pub(super) struct LogRun<'a> {
    pub(super) headings: Vec<Heading>,
    /// Each row has the number of its line, and its line break. Messages may stand among them.
    pub(super) rows: Vec<(usize, Cow<'a, str>)>,
    pub(super) minimises: bool,
    /// Whether the script changed the dynamics since the run before.
    pub(super) is_changed: bool,
    pub(super) stated: Stated,
    /// Whether the potential energy is not printed, but is LAMMPS's `E_pair` + `E_mol`.
    pub(super) potential_in_parts: bool,
}

impl LogRun<'_> {
    /// The rows' first numbers, which are their steps in all usual logs.
    fn steps(&self) -> impl DoubleEndedIterator<Item = f64> {
        self.rows.iter().filter_map(|(_, row)| row.split_whitespace().next()?.parse().ok())
    }

    /// Whether this is more of the same dynamics, perhaps from a restart file.
    fn continues(&self, before: &Self) -> bool {
        let alike = self.headings == before.headings && self.minimises == before.minimises;
        let (now, then) = (&self.stated, &before.stated);
        let same_targets = (now.thermostat, &now.barostat, now.swaps)
            == (then.thermostat, &then.barostat, then.swaps);
        alike && same_targets && !self.is_changed && self.steps().next() > before.steps().next()
    }
}

/// The runs to read, and a note if the log has several.
///
/// Unless the user has `wanted` others, they are the last stretch of unchanged dynamics.
pub(super) fn choose<'r, 'a>(
    runs: &'r [LogRun<'a>],
    wanted: Option<RangeInclusive<usize>>,
) -> Result<(&'r [LogRun<'a>], Option<String>), Problem> {
    if let Some(wanted) = wanted {
        let chosen = runs.get(wanted.start().wrapping_sub(1)..*wanted.end()).unwrap_or_default();
        let Some(first) = chosen.first() else {
            return Err(Problem::new(format!("there is no such run; {}", listed(runs))));
        };
        if let Some(other) = chosen.iter().find(|run| run.headings != first.headings) {
            let cause = "the columns change here; choose fewer runs";
            return Err(Problem::new(cause).on_line(other.rows[0].0));
        }
        return Ok((chosen, None));
    }
    let all_minimise = runs.iter().all(|run| run.minimises);
    let stretches = runs.chunk_by(|before, run| run.continues(before));
    // The runs before a `temper` only equilibrate its replicas.
    let any_swap = runs.iter().any(|run| run.stated.swaps);
    let counts =
        |run: &LogRun<'_>| (all_minimise || !run.minimises) && run.stated.swaps == any_swap;
    let stretches = Vec::from_iter(stretches.filter(|own| counts(&own[0])));
    let length = |stretch: &[LogRun<'_>]| stretch.iter().map(|run| run.rows.len()).sum::<usize>();
    let longest = stretches.iter().map(|own| length(own)).max().unwrap_or(0);
    let chosen = stretches.into_iter().rfind(|own| MUCH_SHORTER * length(own) >= longest);
    let chosen = chosen.unwrap_or(runs);

    let first = 1 + runs.iter().take_while(|run| !std::ptr::eq(*run, &chosen[0])).count();
    let read = match chosen.len() {
        1 => format!("run {first} of {} is read", runs.len()),
        count => format!("runs {first} to {} of {} are read as one", first + count - 1, runs.len()),
    };
    let note = match chosen[0].minimises {
        true => Some(format!("{read}, but it is a minimisation, which samples nothing")),
        false => (runs.len() > 1)
            .then(|| format!("{read}; `--run` chooses others, and {}", listed(runs))),
    };
    Ok((chosen, note))
}

/// What holds for all these `runs`.
pub(super) fn stated(runs: &[LogRun<'_>]) -> Stated {
    let mut stated = runs[0].stated.clone();
    let all = || runs.iter().map(|run| &run.stated);
    stated.thermostat =
        stated.thermostat.filter(|&own| all().all(|run| run.thermostat == Some(own)));
    stated.swaps = all().any(|run| run.swaps);
    let at_one_pressure = all().all(|run| run.barostat == stated.barostat);
    let obstacle = match runs[0].minimises {
        true => Some("a minimisation samples no temperature"),
        false => (!at_one_pressure)
            .then_some("these runs are not at one pressure; choose fewer with `--run`"),
    };
    stated.obstacle = stated.obstacle.or(obstacle.map(String::from));
    stated
}

fn listed(runs: &[LogRun<'_>]) -> String {
    let described = |(run, number): (&LogRun<'_>, usize)| {
        let (rows, line) = (run.steps().count(), run.rows[0].0);
        let kind = if run.minimises { " of minimisation" } else { "" };
        format!("{number}: {rows} row{}{kind} from line {line}", if rows == 1 { "" } else { "s" })
    };
    let mut all = Vec::from_iter(runs.iter().zip(1..).take(LISTED).map(described));
    all.extend((runs.len() > LISTED).then(|| format!("and {} more follow", runs.len() - LISTED)));
    format!("the runs are {}", all.join("; "))
}

/// The rows of these runs, on the lines where they stood.
///
/// A run begins by printing the last row of the one before, which is left out.
pub(super) fn rows(runs: &[LogRun<'_>]) -> String {
    let (mut text, mut next_line, mut last_step) = (String::new(), 1, None);
    for run in runs {
        let counts_steps = run.headings.first().is_some_and(Heading::is_counter);
        let repeats = counts_steps && last_step.is_some() && run.steps().next() == last_step;
        for (line, row) in &run.rows[usize::from(repeats)..] {
            text.extend(std::iter::repeat_n('\n', line - next_line));
            text += row;
            next_line = line + 1;
        }
        last_step = run.steps().next_back();
    }
    text
}
