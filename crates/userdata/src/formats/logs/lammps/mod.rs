//! The thermodynamic output of LAMMPS, in the styles `one`, `custom`, `multi` and `yaml`.

mod script;

use std::borrow::Cow;
use std::path::Path;

use self::script::Script;
use super::runs::{A_MESSAGE, LogRun};
use crate::columns::{Column, Heading, SourceFile};
use crate::error::Problem;
use crate::formats::content::Content;
use crate::formats::{ReadRequest, text};

const BANNER: &str = "LAMMPS (";
/// One of these stands just above each run's header.
const MEMORY: [&str; 2] = ["Per MPI rank memory", "Memory usage per processor"];
pub(super) const MARKS: [&str; 3] = [BANNER, MEMORY[0], MEMORY[1]];

/// Reads `rows` with these `headings`, and adds `PotEng` as the sum of `E_pair` and `E_mol`.
pub(super) fn with_potential(
    path: &Path,
    rows: Content<'_>,
    headings: Vec<Heading>,
    request: &ReadRequest<'_>,
) -> Result<SourceFile, Problem> {
    let parts =
        ["E_pair", "E_mol"].map(|name| headings.iter().take_while(|own| own.text != name).count());
    let heading = Heading::new("PotEng").with_unit(headings[parts[0]].unit.clone());
    let mut kept = (request.wanted)(&[&headings[..], std::slice::from_ref(&heading)].concat());
    kept.pop();
    parts.iter().for_each(|&part| kept[part] = true);
    let request = ReadRequest { wanted: &|_| kept.clone(), runs: None };
    let mut source = text::parse(path, rows, Some(headings), &request)?;
    let [pair, bonded] = parts.map(|part| &source.columns[part]);
    let mut sum = Column { heading, position: source.columns.len() + 1, ..pair.clone() };
    match pair.numbers().and(bonded.numbers()) {
        Ok(bonded) => sum.cells.values.iter_mut().zip(bonded).for_each(|(sum, own)| *sum += own),
        Err(problem) => sum.ambiguity = Some(problem),
    }
    source.columns.push(sum);
    Ok(source)
}

type Lines<'a> = [(&'a str, usize)];

pub(super) fn runs(log: &str) -> Result<Vec<LogRun<'_>>, Problem> {
    let lines = Vec::from_iter(log.split_inclusive('\n').zip(1..));
    let mut script = Script::of(log);
    let (mut runs, mut at) = (Vec::<LogRun<'_>>::new(), 0);
    let mut after_memory = false;
    while let Some(&(line, _)) = lines.get(at) {
        let words = Vec::from_iter(line.split_whitespace());
        let is_multi = multi_step(line).is_some();
        let are_names =
            words.iter().all(|word| word.starts_with(char::is_alphabetic)) && !line.contains(':');
        let is_header =
            words.first().is_some_and(|&first| are_names && (first == "Step" || after_memory));
        if !(is_multi || is_header || line.starts_with("keywords: [")) {
            script.follow(&words);
            // The screen's copy of a log has no commands, so a minimisation shows only afterwards.
            if let Some(run) = runs.last_mut().filter(|_| line.starts_with("Minimization stats")) {
                run.minimises = true;
            }
            if let Some(run) = runs.last_mut().filter(|_| line.starts_with("Loop time")) {
                run.stated.atoms = script.atoms;
            }
            after_memory = MEMORY.iter().any(|mark| line.starts_with(mark));
            at += 1;
            continue;
        }
        // A run that was killed has no last line, and the next log may begin within a row.
        let ends =
            |(line, _): &(&str, usize)| line.starts_with("Loop time") || line.contains(BANNER);
        let own = &lines[at..];
        let own = &own[..own.iter().skip(1).position(ends).map_or(own.len(), |end| end + 1)];
        runs.push(match line {
            _ if is_multi => multi(own, &mut script)?,
            _ if is_header => one(own, &mut script),
            _ => yaml(own, &mut script),
        });
        (at, after_memory) = (at + own.len(), false);
    }
    Ok(runs)
}

fn one<'a>(lines: &Lines<'a>, script: &mut Script<'a>) -> LogRun<'a> {
    let mut run = script.begin_run(&Vec::from_iter(lines[0].0.split_whitespace()));
    // `fix shake` prints a line of numbers for each type of bond. The types count from 1.
    let mut shake_step: Option<u64> = None;
    for &(line, number) in &lines[1..] {
        let mut words = line.split_whitespace();
        let first = words.next().unwrap_or_default();
        if first == "SHAKE" || first == "RATTLE" {
            shake_step = words.next_back().and_then(|step| step.parse().ok());
        } else if first.parse::<u64>().is_ok_and(|own| {
            shake_step.is_some_and(|step| own < step || words.count() + 1 != run.headings.len())
        }) {
            continue;
        } else if first.starts_with(|c: char| c.is_ascii_digit()) {
            shake_step = None;
        }
        if !first.is_empty() {
            let is_printed = script.prints && line.split_whitespace().count() != run.headings.len();
            run.rows.push((number, if is_printed { A_MESSAGE } else { line }.into()));
        }
    }
    run
}

fn yaml<'a>(lines: &Lines<'a>, script: &mut Script<'a>) -> LogRun<'a> {
    let names = Vec::from_iter(lines[0].0.split('\'').skip(1).step_by(2));
    let row = |&(line, number): &(&str, usize)| {
        Some((number, Cow::from(line.trim_start().strip_prefix("- [")?.replace([',', ']'], " "))))
    };
    LogRun { rows: lines.iter().filter_map(row).collect(), ..script.begin_run(&names) }
}

/// The step of a line such as `------ Step 60 ----- CPU = 0 (sec) ------`.
fn multi_step(line: &str) -> Option<&str> {
    let (dashes, rest) = line.split_once(" Step ")?;
    rest.split_whitespace().next().filter(|_| dashes.starts_with("----"))
}

/// Each row is a line with its step, and lines of `name = value`.
fn multi<'a>(lines: &Lines<'a>, script: &mut Script<'a>) -> Result<LogRun<'a>, Problem> {
    let mut rows: Vec<(usize, Vec<(&str, &str)>)> = Vec::new();
    for &(line, number) in lines {
        if let Some(step) = multi_step(line) {
            rows.push((number, vec![("Step", step)]));
        } else if let Some((_, row)) = rows.last_mut().filter(|_| line.ends_with('\n')) {
            let words = Vec::from_iter(line.split_whitespace());
            let pairs = words.as_chunks().0.iter().take_while(|[_, sign, _]| *sign == "=");
            row.extend(pairs.map(|&[name, _, value]| (name, value)).filter(|own| own.0 != "Step"));
        }
    }
    let names = Vec::from_iter(rows[0].1.iter().map(|pair| pair.0));
    let mut run = script.begin_run(&names);
    for (number, row) in rows {
        if row.iter().zip(&names).any(|(pair, name)| pair.0 != *name) {
            return Err(Problem::new("this step has other values than the first").on_line(number));
        }
        let values = Vec::from_iter(row.iter().map(|pair| pair.1));
        run.rows.push((number, (values.join(" ") + "\n").into()));
    }
    Ok(run)
}
