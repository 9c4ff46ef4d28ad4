//! MBAR on a run, with all that casts doubt on every one of its results.

use super::blocks::Blocks;
use crate::estimator::Estimator;
use crate::multistate::Blocked;
use crate::run::Tempered;
use crate::{Doubt, Error, Mbar, Overlap};

/// The own mean energy of a rung, or of a part of the ladder, may lie this many errors from the
/// reweighted one,
const MISFIT: f64 = 5.0;
/// where it rests on this many independent samples.
const ENOUGH_FOR_MISFIT: f64 = 30.0;
const PARTS_OF_THE_LADDER: usize = 8;

/// A solution, and whether it can be trusted.
pub struct Checked<'a> {
    pub(super) run: &'a Tempered<'a>,
    pub(super) blocks: &'a Blocks<'a>,
    pub(super) mbar: Box<dyn Estimator + 'a>,
    /// Whether every result is known to be wrong.
    pub(super) is_wrong: bool,
    pub warnings: Vec<String>,
    /// The highest β whose free energy is tied to the first.
    pub(super) tied_to: f64,
    /// What the samples lack at the first β, from which free energies are measured.
    pub(super) of_reference: Option<Doubt>,
    pub failure: Option<String>,
}

impl<'a> Checked<'a> {
    pub fn new(run: &'a Tempered<'a>, blocks: &'a Blocks<'a>) -> Result<Self, Error> {
        let (energies, weights) = (&blocks.energies, blocks.weights.as_deref());
        let mbar: Box<dyn Estimator> = match &run.potentials {
            Some(potentials) => Box::new(Blocked::solve(run, potentials, &blocks.of_rows)?),
            None => {
                Box::new(Mbar::solve(&run.betas, &run.rungs, energies, &blocks.of_rows, weights)?)
            }
        };
        let mut warnings = Vec::from_iter(blocks.doubt.clone());
        let (mut tied_to, mut failure) = (f64::INFINITY, None);
        for doubt in mbar.doubts() {
            let &Doubt::NoOverlap { lower, upper } = doubt else {
                warnings.push(doubt.to_string());
                continue;
            };
            let [below, above] = [lower, upper].map(|rung| run.name(run.betas[rung]));
            let apart =
                mbar.overlaps().iter().any(|cut| cut.lower == lower && cut.shared_samples < 0.5);
            if apart && failure.is_none() {
                tied_to = run.betas[lower];
                failure = Some(format!(
                    "the energies at {below} and {above} do not overlap, so nothing ties the two sides together; add rungs between them"
                ));
            } else {
                warnings.push(format!("the energies at {below} and {above} barely overlap; add rungs between them, or sample longer"));
            }
        }
        let misfit = misfit(run, blocks, &*mbar);
        // Rungs that have not mixed, or are not tied together, may misfit by chance.
        let is_wrong = misfit.is_some() && warnings.is_empty() && failure.is_none();
        warnings.extend(misfit);
        let of_reference = mbar.at(run.betas[0]).doubt();
        Ok(Self { run, blocks, mbar, is_wrong, warnings, tied_to, of_reference, failure })
    }

    /// Marks every result as unreliable, for a `cause` that lies outside this run.
    pub fn doubt(&mut self, cause: String) {
        self.warnings.push(cause);
    }

    /// All that casts doubt on every result, the failure first.
    pub fn doubts(&self) -> impl Iterator<Item = &String> {
        self.failure.iter().chain(&self.warnings)
    }

    /// The overlap of each sampled rung but the last with the next.
    pub fn overlaps(&self) -> &[Overlap] {
        self.mbar.overlaps()
    }

    pub fn is_sound(&self) -> bool {
        self.doubts().next().is_none()
    }

    /// τ within the rungs, of the slowest column that has mixed.
    pub fn tau(&self) -> f64 {
        self.blocks.tau
    }
}

/// MBAR solves any samples, even those whose unit or rungs are wrong. Then its means are not theirs.
fn misfit(run: &Tempered<'_>, blocks: &Blocks<'_>, mbar: &dyn Estimator) -> Option<String> {
    let (origin, tau) = (blocks.energies[0], blocks.energy_tau.max(1.0));
    let mut own = vec![(0.0, 0.0); run.betas.len()];
    for (row, (&rung, energy)) in run.rungs.iter().zip(&*blocks.energies).enumerate() {
        let ((count, sum), weight) = (&mut own[rung as usize], blocks.weight(row));
        (*count, *sum) = (*count + weight, *sum + weight * (energy - origin));
    }
    // Each rung's β, its count, and the sum of its rows' deviations in its standard deviations.
    let of_rung = |(&beta, &(count, sum)): (&f64, &(f64, f64))| {
        let state = (count > 0.0).then(|| mbar.at(beta))?;
        let mean = state.energy().value;
        let spread = state.energy_variance().value.max(0.0).sqrt() + 1e-5 * mean.abs();
        (spread > 0.0).then(|| (beta, count, (sum - count * (mean - origin)) / spread))
    };
    let rungs = Vec::from_iter(run.betas.iter().zip(&own).filter_map(of_rung));
    let of_part = |part: &[(f64, f64, f64)]| {
        let (count, sum) = part.iter().fold((0.0, 0.0), |all, own| (all.0 + own.1, all.1 + own.2));
        let errors = sum.abs() / (count * tau).sqrt();
        (count / tau >= ENOUGH_FOR_MISFIT && errors > MISFIT)
            .then(|| (errors, part[part.len() / 2].0))
    };
    let parts =
        rungs.chunks(1).chain(rungs.chunks(rungs.len().div_ceil(PARTS_OF_THE_LADDER).max(1)));
    let (errors, beta) = parts.filter_map(of_part).max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(format!(
        "the energies are not distributed as their temperatures say: the mean at {} is {errors:.0} standard errors off; \
         check the unit, that the energy is the whole potential, and that each row's belongs to its rung",
        run.name(beta)
    ))
}
