//! One model's samples as a pilot, whose memory and slow observables can be fitted.

use ladderlift_prediction::{
    Column, Density, Observable, Pilot, PilotFacts, ROWS_FOR_MEMORY, Series, rows_per_move,
};
use ladderlift_reweighting::{Tempered, end_to_end};
use ladderlift_tables::store::Failure;

use super::straightened::Straightened;
use crate::analyses::case_samples::Samples;
use crate::stage::Kinetic;

/// The paper's φ̃ = (cos φ + sin φ)/2 has this ending.
pub(crate) const TILDE: &str = "_tilde";
/// Further cases are left out once slow observables have so many rows.
const ROWS_FOR_OBSERVABLES: usize = 10_000_000;

/// The cases on one ladder that have the first case's Γ, end to end.
struct Pooled<'a> {
    cases: Vec<&'a Samples<'a>>,
    rungs: Vec<u32>,
    energies: Vec<f64>,
    lengths: Vec<usize>,
}

impl<'a> Pooled<'a> {
    /// It takes cases on so many `rungs` until it has `enough` rows.
    fn new(all: &'a [Samples<'a>], rungs: usize, enough: usize) -> Result<Self, Failure> {
        let mut pooled = Self {
            cases: Vec::new(),
            rungs: Vec::new(),
            energies: Vec::new(),
            lengths: Vec::new(),
        };
        for own in
            all.iter().filter(|own| own.case.rungs == rungs && own.run.steps == all[0].run.steps)
        {
            if pooled.rungs.len() >= enough {
                break;
            }
            let (line, potential, rungs) =
                (Straightened::of(own)?, own.series(own.conjugate())?, own.rungs()?);
            let cross =
                line.columns.get(1).map(|name| own.series(name)).transpose()?.unwrap_or_default();
            pooled.lengths.extend(potential.iter().map(Vec::len));
            let terms = potential
                .into_iter()
                .flatten()
                .zip(cross.into_iter().flatten().chain(std::iter::repeat(0.0)));
            pooled.energies.extend(
                rungs
                    .iter()
                    .zip(terms)
                    .map(|(&rung, terms)| line.energy(rung as usize, &<[f64; 2]>::from(terms))),
            );
            pooled.rungs.extend(rungs);
            pooled.cases.push(own);
        }
        Ok(pooled)
    }

    fn column(&self, name: &str) -> Result<Vec<f64>, Failure> {
        let cases = self.cases.iter().map(|own| own.series(name));
        Ok(cases.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().flatten().collect())
    }

    fn run(&self) -> Tempered<'_> {
        let first = self.cases[0];
        let are_alike = self.cases.iter().all(|own| own.replicas() == first.replicas());
        Tempered {
            betas: first.betas().into(),
            rungs: self.rungs.clone(),
            energies: &self.energies,
            potentials: None,
            bias: None,
            work: None,
            has_forbidden: false,
            chains: end_to_end(self.lengths.iter().copied()),
            replicas: if are_alike { first.replicas() } else { 1 },
            boltzmann: first.system.boltzmann(),
        }
    }
}

/// The memory is fitted to the cases on the `density`'s ladder.
pub(crate) fn with_memory(
    all: &[Samples<'_>],
    density: Density,
    facts: PilotFacts<'_>,
) -> Result<Pilot, Failure> {
    let (first, pooled) = (&all[0], Pooled::new(all, density.rungs, ROWS_FOR_MEMORY)?);
    let kinetic: Option<Vec<f64>> = match first.system.kinetic() {
        Some(Kinetic::InTotal(column)) => Some(
            pooled
                .column(column)?
                .iter()
                .zip(&pooled.energies)
                .map(|(total, energy)| total - energy)
                .collect(),
        ),
        Some(Kinetic::Column(column, factor)) => {
            Some(pooled.column(&column)?.iter().map(|value| value * factor).collect())
        }
        None => None,
    };
    let thinned = (first.run.record_every > 1)
        .then(|| "`record_every` has left rows out; set it to 1".into());
    let facts = PilotFacts {
        kinetic: kinetic.as_deref(),
        obstacle: thinned.or(first.lineage.doubts.memory.clone()),
        ..facts
    };
    let mut pilot = Pilot::new(&pooled.run(), density, facts).map_err(Failure::other)?;
    if pilot.memory.is_some() && all.iter().any(|own| own.run.steps != first.run.steps) {
        let steps = first.run.steps;
        pilot
            .warnings
            .push(format!("the expected times are for the first of the swept `steps`, {steps}"));
    }
    Ok(pilot)
}

/// The observables of these `names`, from the cases on so many `rungs`, for ladders within a `range` of β.
pub(crate) fn observables(
    (all, rungs): (&[Samples<'_>], usize),
    names: &[String],
    range: [f64; 2],
    given_rows_per_move: Option<usize>,
) -> Result<Vec<Observable>, Failure> {
    let (first, pooled) = (&all[0], Pooled::new(all, rungs, ROWS_FOR_OBSERVABLES)?);
    let run = pooled.run();
    let rows = rows_per_move(&run, given_rows_per_move).map_err(Failure::other)?;
    // Two states of an angle may have the same φ̃, so the states are the angle's own.
    let read = |name: &String| {
        let angle =
            name.strip_suffix(TILDE).and_then(|angle| Some((angle, first.system.period(angle)?)));
        let source = angle.map_or(name.as_str(), |own| own.0);
        let values = pooled.column(source)?;
        let tilde = match angle {
            Some(_) if first.lineage.observables.contains(name) => Some(pooled.column(name)?),
            Some((_, period)) => {
                let parts = values.iter().map(|&value| period.sine_and_cosine(value));
                Some(parts.map(|(sine, cosine)| f64::midpoint(sine, cosine)).collect())
            }
            None => None,
        };
        Ok((values, first.system.period(source), tilde))
    };
    let columns = names.iter().map(read).collect::<Result<Vec<_>, Failure>>()?;
    let series = names.iter().zip(&columns).map(|(name, (values, period, tilde))| {
        let coordinate = Column { values, period: *period };
        let column = tilde.as_ref().map_or(coordinate, |values| Column { values, period: None });
        Series {
            name: name.clone(),
            column,
            coordinate,
            doubt: first.lineage.doubts.periodic.get(name).cloned(),
        }
    });
    Observable::fit_all(&run, &Vec::from_iter(series), range, rows).map_err(Failure::other)
}
