//! AMBER's `mdout`, with a block of `name = value` for each step, and the `rem.log` of its replica exchange.

use super::runs::{A_MESSAGE, LogRun};
use crate::columns::names::CHAIN;
use crate::columns::{BAR, Barostat, Heading, Stated};
use crate::error::Problem;

const STEP: &str = "NSTEP =";
/// The block after each of these sums up the steps, and is no sample.
const SUMMARIES: [&str; 3] = ["A V E R A G E S", "R M S  F L U C T", "DV/DL, AVERAGES"];
const REM_HEADER: &str = "# Rep#, Velocity Scaling, T, Eptot, Temp0, NewTemp0,";
pub(super) const REM_MARKS: [&str; 2] = ["# Replica Exchange log file", REM_HEADER];

pub(super) fn is_mdout(head: &str) -> bool {
    head.contains(STEP) && head.lines().any(|line| line.trim_start().starts_with(STEP))
}

/// The names and values of a line such as `1-4 NB = 3.5  1-4 EEL = -7.1`.
fn pairs(line: &str) -> Vec<(&str, &str)> {
    let mut pieces = line.split('=').map(str::trim);
    let mut name = pieces.next().unwrap_or_default();
    let pair = |piece| {
        let (value, next) = str::split_once(piece, ' ').unwrap_or((piece, ""));
        (std::mem::replace(&mut name, next.trim()), value.trim_end_matches(','))
    };
    pieces.map(pair).collect()
}

fn heading(name: &str) -> Heading {
    let unit = match name {
        "NSTEP" | "REPNUM" | "EXCHANGE#" => None,
        "TIME(PS)" => Some("ps"),
        "TEMP(K)" | "TEMP0" => Some("K"),
        "PRESS" => Some("bar"),
        "VOLUME" => Some("Å³"),
        "Density" => Some("g/cm³"),
        "SURFTEN" => Some("dyn/cm"),
        _ => Some("kcal/mol"),
    };
    Heading::new(name).with_unit(unit)
}

/// The settings that AMBER prints above its results.
#[derive(Default)]
struct Control {
    stated: Stated,
    /// Whether they have begun. The input's echo above them may name what is not used.
    has_begun: bool,
    /// With `nmropt`, the input may change the thermostat as the run goes.
    may_vary: bool,
}

impl Control {
    fn follow(&mut self, line: &str) {
        if line.contains("CONTROL  DATA  FOR  THE  RUN") {
            *self = Self { has_begun: true, ..Self::default() };
        }
        self.has_begun &= !line.contains("4.  RESULTS");
        for (name, value) in pairs(line).into_iter().filter(|_| self.has_begun) {
            match (name, value.parse::<f64>()) {
                ("nmropt", Ok(option)) => self.may_vary = option > 0.0,
                ("temp0", Ok(kelvin)) if !self.may_vary => self.stated.thermostat = Some(kelvin),
                ("pres0", Ok(bar)) => self.stated.barostat = Some(Barostat::Pascal(BAR * bar)),
                ("gamma_ten", Ok(tension)) if tension != 0.0 => {
                    self.stated.obstacle = Some(
                        "the run was under a surface tension, whose work is not logged".into(),
                    );
                }
                _ => {}
            }
        }
    }
}

pub(super) fn runs(log: &str) -> Result<Vec<LogRun<'_>>, Problem> {
    let (mut runs, mut control) = (Vec::<LogRun<'_>>::new(), Control::default());
    let (mut block, mut is_summary) = (None::<(usize, Vec<(&str, &str)>)>, false);
    for (line, number) in log.lines().zip(1..) {
        let line = line.trim_start();
        let begins = line.starts_with(STEP);
        if begins || line.starts_with("-----") {
            // A block that a kill cut short has no rule right below it.
            let is_whole =
                |(first, pairs): &(usize, Vec<_>)| !begins && number <= first + pairs.len();
            match (block.take(), runs.last_mut()) {
                (Some(block), _) if is_whole(&block) => add(&mut runs, &control.stated, block),
                (Some((first, _)), Some(run)) => run.rows.push((first, A_MESSAGE.into())),
                _ => {}
            }
        }
        if begins && !std::mem::take(&mut is_summary) {
            block = Some((number, Vec::new()));
        }
        match &mut block {
            Some((_, values)) => values.extend(pairs(line)),
            None if SUMMARIES.iter().any(|title| line.starts_with(title)) => is_summary = true,
            None => control.follow(line),
        }
    }
    if let Some(((first, _), run)) = block.zip(runs.last_mut()) {
        // The reader of rows then says that the last one is cut short.
        run.rows.push((first, "0".into()));
    }
    Ok(runs)
}

/// Adds a block as a row with the names of its run's first. `EAMBER` is printed only while a restraint acts.
fn add(runs: &mut Vec<LogRun<'_>>, stated: &Stated, (line, values): (usize, Vec<(&str, &str)>)) {
    if runs.last().is_none_or(|run| run.stated != *stated) {
        let headings = values.iter().map(|(name, _)| heading(name)).collect();
        let stated = stated.clone();
        runs.push(LogRun { headings, stated, is_changed: true, ..LogRun::default() });
    }
    let value = |heading: &Heading| {
        let found = values.iter().find(|(name, value)| *name == heading.text && !value.is_empty());
        found.map_or("NaN", |(_, value)| *value)
    };
    if let Some(run) = runs.last_mut() {
        let row = Vec::from_iter(run.headings.iter().map(value)).join(" ") + "\n";
        run.rows.push((line, row.into()));
    }
}

/// The rows of a `rem.log`. `Eptot` was sampled at `Temp0`, and `NewTemp0` is where the swap leads.
pub(super) fn exchanges(log: &str) -> Result<Vec<LogRun<'_>>, Problem> {
    if !log.contains(REM_HEADER) {
        return Err(Problem::new(
            "its replicas differ in more than their temperature, so it cannot be read",
        ));
    }
    let keyed = |text, key: &str| Heading { key: key.into(), ..Heading::new(text) };
    let with_unit = |text, unit| Heading::new(text).with_unit(Some(unit));
    let headings = vec![
        keyed("exchange", "step").with_unit(Some("exchanges")),
        keyed("Rep#", CHAIN),
        Heading::new("Velocity Scaling"),
        with_unit("T", "K"),
        with_unit("Eptot", "kcal/mol"),
        with_unit("Temp0", "K"),
        with_unit("NewTemp0", "K"),
        Heading::new("Success rate"),
        Heading::new("ResStruct#"),
    ];
    let (mut run, mut exchange, mut replica) = (LogRun { headings, ..LogRun::default() }, None, 0);
    for (line, number) in log.split_inclusive('\n').zip(1..) {
        if let Some(count) = line.strip_prefix("# exchange ") {
            (exchange, replica) = (Some(count.trim()), 0);
        } else if let Some(exchange) = exchange.filter(|_| !line.starts_with('#')) {
            // The fields have fixed widths, so a long energy touches the one before, and replica 100 is `**`.
            if let Some((_, fields)) = line.replace('-', " -").trim_start().split_once(' ') {
                replica += 1;
                run.rows.push((number, format!("{exchange} {replica} {fields}").into()));
            }
        }
    }
    Ok(vec![run])
}
