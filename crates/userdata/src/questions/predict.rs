//! τ of each kernel and ladder size, from a user's pilot run.

use std::collections::BTreeSet;

use ladderlift_prediction::{Density, Dynamics, Pilot, PilotFacts};
use ladderlift_reweighting::Checked;
use ladderlift_tables::records::{CaseId, FixedTau, Predicted, Record, Sheet, StartingWeight};
use ladderlift_tempering::EvenIn;
use ladderlift_tempering::kernels::{Delta, Family};

use super::{Answer, Run};
use crate::columns::names::is_kinetic_energy;
use crate::error::Problem;
use crate::layout::Layout;
use crate::predictions::{PredictedCase, fixed_times, starting_weights};
use crate::rows::Rows;

ladderlift_tables::record! {
    /// The case that a prediction is for.
    struct Named in "predictions" {
        kernel: String,
        delta: f64,
        rungs: usize,
    }

    /// What a rung of the tuned ladder has beside its weight.
    struct Rejected in "tuned" {
        rejection: f64,
        rejection_error: f64,
    }

    /// The whole barrier Λ over the pilot's range.
    struct WholeBarrier in "barrier" {
        barrier: f64,
        barrier_error: f64,
        reliable: bool,
    }
}

/// The times of these `kernels` on ladders of so many `rungs`, with a recommendation and a tuned ladder.
pub fn predict(
    layout: &Layout,
    rows: &Rows,
    rungs: &[usize],
    kernels: &[&'static Family],
    delta: Delta,
) -> Result<Answer, Problem> {
    let run = Run::new(layout, rows)?;
    if run.samples.betas.len() < 2 {
        return Err(Problem::new(
            "a pilot needs at least two rungs, whose range the ladders then span",
        ));
    }
    if let Some(size) = rungs.iter().find(|size| !(2..=Dynamics::MOST_RUNGS).contains(size)) {
        return Err(Problem::new(format!(
            "a ladder has from 2 to {} rungs, not {size}",
            Dynamics::MOST_RUNGS
        )));
    }
    if let Some(size) = layout.size.filter(|size| !(size.is_finite() && *size > 0.0)) {
        return Err(Problem::new(format!("the size must be a positive number, not {size}")));
    }
    let chosen = |family: &&Family| {
        family.name() != "fixed"
            && (kernels.is_empty() || kernels.iter().any(|own| own.name() == family.name()))
    };
    let kernels = Vec::from_iter(Family::all().iter().filter(chosen));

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
    tables(&run, &pilot, rungs, &kernels, delta)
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

fn tables(
    run: &Run<'_>,
    pilot: &Pilot,
    rungs: &[usize],
    kernels: &[&Family],
    delta: Delta,
) -> Result<Answer, Problem> {
    let (betas, boltzmann, density) = (&run.samples.betas, run.samples.boltzmann, &pilot.density);
    let even_in = EvenIn::guess(betas, boltzmann.is_some());
    let ladder = |rungs| even_in.respaced(betas, rungs);
    let own = if density.is_smooth {
        density.rungs_to_overlap(&ladder).min(Dynamics::MOST_RUNGS)
    } else {
        betas.len()
    };
    let sizes: BTreeSet<usize> = match rungs {
        [] => [(own / 2).max(2), own, (2 * own).min(own.max(512))].into(),
        _ => rungs.iter().copied().collect(),
    };

    let case = |rungs, family: &Family| {
        CaseId::new(family.name(), if family.is_lifted() { delta.get() } else { 0.0 }, rungs)
    };
    let cases = Vec::from_iter(
        sizes.iter().flat_map(|&size| kernels.iter().map(move |own| case(size, own))),
    );
    let predicted =
        PredictedCase::all(pilot, &ladder, (&cases, None), &|| true).map_err(Problem::new)?;

    let best = PredictedCase::recommended(&predicted);
    let weights = best.map(|best| starting_weights(pilot, &ladder(best.case.rungs)));
    let mut tables = vec![
        (Predicted::TABLE, sheet_of(&predicted)),
        ("recommendation", sheet_of(best)),
        (StartingWeight::TABLE, StartingWeight::sheet(&weights.unwrap_or_default())),
        (FixedTau::TABLE, FixedTau::sheet(&fixed_times(pilot, betas))),
    ];
    let reach =
        best.and_then(|best| Family::named(best.case.kernel)).unwrap_or(Family::advised()).reach();
    let size = if let &[only] = rungs { Some(only) } else { None };
    if let Some(even) = density.even_ladder([betas[0], betas[betas.len() - 1]], size, reach) {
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
    warnings.extend(predicted.iter().filter_map(|own| own.warning(&pilot.warnings)));
    Ok(Answer {
        tables,
        warnings,
        advice: best.and_then(PredictedCase::advice),
        ..Answer::default()
    })
}

fn sheet_of<'a>(predicted: impl IntoIterator<Item = &'a PredictedCase>) -> Sheet {
    let row = |own: &PredictedCase| {
        let CaseId { kernel, delta, rungs, .. } = own.case;
        (Named { kernel: kernel.into(), delta, rungs }, own.row())
    };
    let (cases, times): (Vec<_>, Vec<_>) = predicted.into_iter().map(row).unzip();
    [Named::sheet(&cases), Predicted::sheet(&times)].concat()
}
