//! τ of each kernel and ladder size, from a user's pilot run.

use std::collections::BTreeSet;

use ladderlift_prediction::{
    Column, Density, Dynamics, Ladders, Observable, Pilot, PilotFacts, Series, rows_per_move,
};
use ladderlift_reweighting::Checked;
use ladderlift_tables::records::{
    CaseId, FittedCrossings, FixedTau, HOTTEST, Predicted, Record, Setting, Sheet, SlowState,
    StartingWeight, Swept,
};
use ladderlift_tempering::EvenIn;
use ladderlift_tempering::kernels::{Delta, Family};

use super::{Answer, Run};
use crate::columns::names::is_kinetic_energy;
use crate::error::Problem;
use crate::layout::Layout;
use crate::rows::Rows;
use crate::{
    Periodicity, PredictedCase, fitted_crossings, fixed_times, hot_ends, hottest_of, ladder_up_to,
    slow_states, starting_weights,
};

ladderlift_tables::record! {
    /// The case that a prediction is for.
    struct Named in "predictions" {
        /// The move on the ladder.
        kernel: String,
        /// δ, which is 0 for a reversible kernel.
        delta: f64,
        /// The number of rungs.
        rungs: usize,
    }

    /// What a rung of the tuned ladder has beside its weight.
    struct Rejected in "tuned" {
        /// The share of swaps with the next rung that would be rejected.
        rejection: f64,
        /// Its standard error.
        rejection_error: f64,
    }

    /// The whole barrier Λ over the range of the recommended ladder.
    struct WholeBarrier in "barrier" {
        /// Λ, the sum of a fine ladder's rejections.
        barrier: f64,
        /// Its standard error.
        barrier_error: f64,
        /// Whether the pilot's density of states can be trusted.
        reliable: bool,
    }
}

/// What `predict` is asked about.
#[derive(Clone)]
pub struct Predicting {
    /// With none, they are the pilot's number, its half and its double. If the pilot's rungs do not
    /// overlap, a number that does takes its place.
    pub rungs: Vec<usize>,
    /// With none, they are all that move.
    pub kernels: Vec<&'static Family>,
    pub delta: Delta,
    /// The columns of the slow observables.
    pub observables: Vec<String>,
    /// The hot ends of the ladders, in kelvin if the rungs are, and else as β. With none, it is the pilot's.
    pub hottest: Vec<f64>,
}

/// The times and gains of the `wanted` kernels and ladders, with a recommendation and a tuned ladder.
pub fn predict(layout: &Layout, rows: &Rows, wanted: &Predicting) -> Result<Answer, Problem> {
    let run = Run::new(layout, rows)?;
    if run.samples.betas.len() < 2 {
        return Err(Problem::new(
            "a pilot needs at least two rungs, whose range the ladders then span",
        ));
    }
    if let Some(size) = wanted.rungs.iter().find(|size| !(2..=Dynamics::MOST_RUNGS).contains(size))
    {
        return Err(Problem::new(format!(
            "a ladder has from 2 to {} rungs, not {size}",
            Dynamics::MOST_RUNGS
        )));
    }
    if let Some(size) = layout.size.filter(|size| !(size.is_finite() && *size > 0.0)) {
        return Err(Problem::new(format!("the size must be a positive number, not {size}")));
    }
    let ends = hot_ends(&wanted.hottest, &run.samples.betas, run.samples.boltzmann)
        .map_err(Problem::new)?;
    let series = observables(layout, rows, &run, &wanted.observables)?;

    let blocks = run.blocks(Vec::new());
    let Checked { failure, warnings, .. } =
        Checked::new(&run.samples, &blocks).map_err(Problem::new)?;
    let unanswered = Answer { warnings: warnings.clone(), failure, ..Answer::default() };
    let lies_apart = unanswered.failure.is_some();
    if lies_apart && !run.samples.is_plain() {
        return Ok(unanswered);
    }
    let mut density = Density::of(&run.samples, &blocks).map_err(Problem::new)?;
    density.has_gaps |= lies_apart;
    density.doubts.splice(..0, warnings);
    let mut warnings = Vec::from_iter(run.warning());
    let facts = facts(layout, rows, &run, &mut warnings)?;
    let mut pilot = Pilot::new(&run.samples, density, facts).map_err(Problem::new)?;
    if lies_apart && !pilot.density.is_smooth {
        return Ok(Answer { warnings: pilot.density.doubts, ..unanswered });
    }
    if pilot.memory.is_some() && run.samples.is_plain() && layout.rows_per_move.is_none() {
        warnings.push("an iteration is taken to last one row of the pilot; if yours will last longer, give `--rows-per-move`".into());
    }
    pilot.warnings.extend(warnings);
    // Someone is waiting for a command, and no verdict rests on its errors.
    pilot.rough_errors = true;
    if let Some(Series { name, .. }) = series.first() {
        let mut causes = pilot
            .warnings
            .iter()
            .filter_map(|own| own.strip_prefix("only the ideal limit is given, since "));
        if let Some(cause) = causes.next() {
            return Err(Problem::new(format!(
                "the crossings of `{name}` cannot be timed, since {cause}"
            )));
        }
        let (betas, given) = (&run.samples.betas, layout.rows_per_move.map(usize::from));
        let (range, rows) =
            ([betas[0], betas[betas.len() - 1]], rows_per_move(&run.samples, given));
        let fitted = rows.and_then(|rows| Observable::fit_all(&run.samples, &series, range, rows));
        pilot.observables = fitted.map_err(Problem::new)?;
    }
    tables(&run, &pilot, wanted, ends)
}

/// The columns of these `names`, with their periods.
fn observables<'a>(
    layout: &Layout,
    rows: &'a Rows,
    run: &Run<'_>,
    names: &[String],
) -> Result<Vec<Series<'a>>, Problem> {
    if names.is_empty() {
        return Ok(Vec::new());
    }
    let (mut columns, mut titles) = (Vec::<&crate::Column>::new(), Vec::new());
    for name in names {
        let column = rows.source.column(name)?;
        if run.columns.iter().any(|own| std::ptr::eq(*own, column)) {
            return Err(Problem::new(format!(
                "the time of `{name}` is always predicted; name a slow variable as the observable"
            )));
        }
        if !columns.iter().any(|own| std::ptr::eq(*own, column)) {
            columns.push(column);
            titles.push(if name.parse::<usize>().is_ok() { column.name() } else { name.clone() });
        }
    }
    let periods = Periodicity::of_each(layout, rows, &columns)?;
    let all = columns.iter().zip(titles).zip(periods).map(
        |((column, name), Periodicity { period, doubt })| {
            let column = Column { values: column.numbers()?, period };
            Ok(Series { name, column, coordinate: column, doubt })
        },
    );
    all.collect()
}

fn facts<'a>(
    layout: &Layout,
    rows: &'a Rows,
    run: &Run<'_>,
    warnings: &mut Vec<String>,
) -> Result<PilotFacts<'a>, Problem> {
    let left_out = |problem: Problem| warnings.push(format!("{problem}, so it is left out"));
    let kinetic = match &layout.kinetic {
        Some(name) => Some(rows.source.column(name)?.numbers()?),
        None => {
            let found =
                rows.source.columns.iter().find(|column| is_kinetic_energy(&column.heading));
            found.and_then(|column| column.numbers().map_err(left_out).ok())
        }
    };
    Ok(PilotFacts {
        kinetic,
        rows_per_move: layout.rows_per_move.map(usize::from),
        size: layout.size,
        obstacle: run.obstacle_to_memory(),
    })
}

/// The `wanted` cases for one hottest rung, from a pilot whose `ladders` had so many rungs of their `own`.
fn cases(
    pilot: &Pilot,
    wanted: &Predicting,
    (ladders, own): (Ladders<'_>, usize),
    swept: &Swept,
) -> Vec<CaseId> {
    let own = match pilot.density.is_smooth {
        true => pilot.density.rungs_to_overlap(ladders).min(Dynamics::MOST_RUNGS),
        false => own,
    };
    let sizes: BTreeSet<usize> = match wanted.rungs[..] {
        [] => [(own / 2).max(2), own, (2 * own).min(own.max(512))].into(),
        _ => wanted.rungs.iter().copied().collect(),
    };
    let is_wanted = |family: &&Family| {
        let is_named = wanted.kernels.iter().any(|own| own.name() == family.name());
        family.name() != "fixed" && (wanted.kernels.is_empty() || is_named)
    };
    let case = |rungs, family: &Family| {
        let delta = if family.is_lifted() { wanted.delta.get() } else { 0.0 };
        CaseId { swept: swept.clone(), ..CaseId::new(family.name(), delta, rungs) }
    };
    sizes
        .into_iter()
        .flat_map(|size| Family::all().iter().filter(is_wanted).map(move |own| case(size, own)))
        .collect()
}

fn tables(
    run: &Run<'_>,
    pilot: &Pilot,
    wanted: &Predicting,
    mut ends: Vec<f64>,
) -> Result<Answer, Problem> {
    let (betas, density) = (&run.samples.betas, &pilot.density);
    let (even_in, mut predicted) = (EvenIn::guess(betas, pilot.boltzmann.is_some()), Vec::new());
    ends.extend(ends.is_empty().then_some(betas[0]));
    // All hot ends have the same numbers of rungs, so that each number makes a curve.
    let whole = |rungs| even_in.respaced(betas, rungs);
    for &end in &ends {
        let setting =
            Setting { key: HOTTEST.into(), value: hottest_of(end, pilot.boltzmann), whole: false };
        let swept = Swept(Vec::from_iter((ends.len() > 1).then_some(setting)));
        let cases = cases(pilot, wanted, (&whole, betas.len()), &swept);
        let ladders = |rungs| ladder_up_to(end, betas, even_in, rungs);
        predicted.extend(
            PredictedCase::all(pilot, &ladders, (&cases, None), &|| true).map_err(Problem::new)?,
        );
    }

    let best = PredictedCase::recommended(&predicted);
    let hottest = best.map_or(ends[0], |best| best.ends[0]);
    let weights = best.map(|best| {
        starting_weights(pilot, &ladder_up_to(hottest, betas, even_in, best.case.rungs))
    });
    let mut tables = vec![
        (Predicted::TABLE, named(PredictedCase::sheet(&predicted, pilot, false))),
        ("recommendation", named(PredictedCase::sheet(best, pilot, true))),
        (StartingWeight::TABLE, StartingWeight::sheet(&weights.unwrap_or_default())),
        (FixedTau::TABLE, FixedTau::sheet(&fixed_times(pilot, betas))),
        (SlowState::TABLE, SlowState::sheet(&slow_states(pilot))),
        (FittedCrossings::TABLE, FittedCrossings::sheet(&fitted_crossings(pilot))),
    ];
    let reach =
        best.and_then(|best| Family::named(best.case.kernel)).unwrap_or(Family::advised()).reach();
    let size = if let [only] = wanted.rungs[..] { Some(only) } else { None };
    if let Some(even) = density.even_ladder([hottest, betas[betas.len() - 1]], size, reach) {
        let rejections = even.rejections.into_iter().chain([(f64::NAN, f64::NAN)]);
        let rejected = Vec::from_iter(
            rejections.map(|(rejection, rejection_error)| Rejected { rejection, rejection_error }),
        );
        let weights = StartingWeight::sheet(&starting_weights(pilot, &even.betas));
        tables.push((Rejected::TABLE, [weights, Rejected::sheet(&rejected)].concat()));
        let ((barrier, barrier_error), reliable) = (even.barrier, density.doubts.is_empty());
        tables.push((
            WholeBarrier::TABLE,
            WholeBarrier::sheet(&[WholeBarrier { barrier, barrier_error, reliable }]),
        ));
    }
    let mut warnings = pilot.warnings.clone();
    if density.is_smooth {
        warnings.push(
            "the heat capacity is taken to be smooth between the pilot's temperatures, so a transition there would be missed".into(),
        );
    }
    warnings.extend(PredictedCase::warnings(&predicted, pilot));
    Ok(Answer {
        tables,
        warnings,
        advice: best.and_then(|best| best.advice(pilot, None)),
        ..Answer::default()
    })
}

/// The `sheet`, after the columns that name its `cases`.
fn named((cases, sheet): (Vec<&CaseId>, Sheet)) -> Sheet {
    let row = |&&CaseId { kernel, delta, rungs, .. }: &&CaseId| Named {
        kernel: kernel.into(),
        delta,
        rungs,
    };
    [Named::sheet(&Vec::from_iter(cases.iter().map(row))), sheet].concat()
}
