//! One model's samples as a pilot whose memory can be fitted.

use ladderlift_prediction::{Density, Pilot, PilotFacts, ROWS_FOR_MEMORY};
use ladderlift_reweighting::{Tempered, end_to_end};
use ladderlift_tables::store::Failure;

use crate::analyses::case_samples::Samples;
use crate::stage::Kinetic;

/// The memory is fitted to the cases on the `density`'s ladder that have the first case's Γ.
pub(crate) fn with_memory(
    all: &[Samples<'_>],
    density: Density,
    facts: PilotFacts<'_>,
) -> Result<Pilot, Failure> {
    let (first, betas) = (&all[0], all[0].lineage.ladders()[&density.rungs].clone());
    let (mut rungs, mut energies, mut kinetic, mut lengths) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for own in
        all.iter().filter(|own| own.case.rungs == betas.len() && own.run.steps == first.run.steps)
    {
        if rungs.len() >= ROWS_FOR_MEMORY {
            break;
        }
        let (potential, before) = (own.series(own.conjugate())?, energies.len());
        lengths.extend(potential.iter().map(Vec::len));
        energies.extend(potential.into_iter().flatten());
        rungs.extend(own.rungs()?);
        match own.system.kinetic() {
            Some(Kinetic::InTotal(column)) => {
                let pairs = own.series(column)?.into_iter().flatten().zip(&energies[before..]);
                kinetic.extend(pairs.map(|(total, energy)| total - energy));
            }
            Some(Kinetic::Column(column, factor)) => {
                kinetic.extend(own.series(&column)?.iter().flatten().map(|value| value * factor));
            }
            None => {}
        }
    }
    let (chains, boltzmann) = (end_to_end(lengths.into_iter()), first.system.boltzmann());
    let replicas =
        if all.iter().all(|own| own.replicas() == first.replicas()) { first.replicas() } else { 1 };
    let run = Tempered {
        betas,
        rungs,
        energies: &energies,
        bias: None,
        work: None,
        has_forbidden: false,
        chains,
        replicas,
        boltzmann,
    };
    let thinned = (first.run.record_every > 1)
        .then(|| "`record_every` has left rows out; set it to 1".into());
    let facts = PilotFacts {
        kinetic: Some(&kinetic[..]).filter(|own| !own.is_empty()),
        obstacle: thinned.or(first.lineage.doubts.memory.clone()),
        ..facts
    };
    let mut pilot = Pilot::new(&run, density, facts).map_err(Failure::other)?;
    if pilot.memory.is_some() && all.iter().any(|own| own.run.steps != first.run.steps) {
        let steps = first.run.steps;
        pilot
            .warnings
            .push(format!("the expected times are for the first of the swept `steps`, {steps}"));
    }
    Ok(pilot)
}
