//! A tempering run on any potentials, with errors from a jackknife over its blocks.
//!
//! A block moves the free energies by H⁻¹ times its own surplus of samples. That moves a sample's
//! ln D by the mean shift of the rungs that may have given it.

use ladderlift_autocorrelation::jackknife::linearised_error;
use nalgebra::DMatrix;

use super::laplacian::{self, LEAST_DAMPING};
use super::mixture::Memberships;
use super::walk::TILE;
use super::{Matrix, Solution, Solver};
use crate::estimator::{Estimator, State};
use crate::ladder::{Linearised, Overlap, SampledRungs, doubt_of_weights};
use crate::vector::{add_scaled, dot};
use crate::{Doubt, Error, Estimate, Potentials, Sums, Tempered};

pub(crate) struct Blocked<'a> {
    run: &'a Tempered<'a>,
    potentials: &'a Potentials<'a>,
    blocks: &'a [u32],
    solution: Solution,
    log_denominators: Vec<f64>,
    /// Each sample's p_k of every rung. They only serve the errors, so single precision will do.
    memberships: Vec<f32>,
    /// How each block moves the ln N_k + f_k of every rung.
    shifts: Vec<Vec<f64>>,
    /// Each block's fraction of all samples.
    shares: Vec<f64>,
    overlaps: Vec<Overlap>,
    doubts: Vec<Doubt>,
}

impl<'a> Blocked<'a> {
    /// Each row of the `run` lies in one of the `blocks`.
    pub(crate) fn solve(
        run: &'a Tempered<'a>,
        potentials: &'a Potentials<'a>,
        blocks: &'a [u32],
    ) -> Result<Self, Error> {
        let (rungs, samples) = (run.betas.len(), run.rungs.len());
        let mut surpluses =
            vec![vec![0.0; rungs]; *blocks.iter().max().ok_or(Error::NoSamples)? as usize + 1];
        run.rungs
            .iter()
            .zip(blocks)
            .for_each(|(&rung, &block)| surpluses[block as usize][rung as usize] += 1.0);
        let shares =
            Vec::from_iter(surpluses.iter().map(|own| own.iter().sum::<f64>() / samples as f64));
        let counts = Vec::from_iter(
            (0..rungs).map(|rung| surpluses.iter().map(|own| own[rung] as usize).sum()),
        );
        let solution = Solver::default().solve(potentials, &counts)?;

        let (mixture, mut tile) = (solution.mixture(potentials)?, Memberships::default());
        let (mut log_denominators, mut memberships) = (Vec::new(), vec![0.0; samples * rungs]);
        for first in (0..samples).step_by(TILE) {
            mixture.assign(first..samples.min(first + TILE), &mut tile);
            log_denominators.extend_from_slice(&tile.log_denominators);
            for (place, row) in tile.tile.rows() {
                for (sample, &p) in (first..).zip(row) {
                    memberships[sample * rungs + solution.sampled[place]] = p as f32;
                    surpluses[blocks[sample] as usize][solution.sampled[place]] -= p;
                }
            }
        }
        let overlaps = overlaps(&solution);
        let sampled = SampledRungs {
            indices: solution.sampled.clone(),
            betas: Vec::new(),
            counts: solution.counts.as_slice().into(),
        };
        let mut doubts =
            Vec::from_iter(solution.unconverged.clone().into_iter().chain(sampled.gaps(&overlaps)));
        doubts.extend(
            (shares.iter().filter(|&&share| share > 0.0).count() < 2)
                .then_some(Doubt::TooFewBlocks),
        );
        let shifts = surpluses.iter().map(|surplus| response(&solution, surplus)).collect();
        Ok(Self {
            run,
            potentials,
            blocks,
            solution,
            log_denominators,
            memberships,
            shifts,
            shares,
            overlaps,
            doubts,
        })
    }

    fn of_sample(&self, sample: usize) -> &[f32] {
        let rungs = self.run.betas.len();
        &self.memberships[sample * rungs..][..rungs]
    }

    /// Σ amount·p_k over some samples, for every rung.
    fn by_rung(&self, amounts: impl Iterator<Item = (usize, f64)>) -> Vec<f64> {
        let mut sums = vec![0.0; self.run.betas.len()];
        for (sample, amount) in amounts {
            sums.iter_mut()
                .zip(self.of_sample(sample))
                .for_each(|(sum, &p)| *sum += amount * f64::from(p));
        }
        sums
    }

    /// The sum of some samples' `amounts`, which are proportional to 1/D.
    fn sum(&self, amounts: impl Iterator<Item = (usize, f64)>) -> Linearised {
        let mut influences = vec![0.0; self.shares.len()];
        let by_rung = self.by_rung(
            amounts.inspect(|&(sample, amount)| influences[self.blocks[sample] as usize] += amount),
        );
        let value = influences.iter().sum();
        influences
            .iter_mut()
            .zip(&self.shifts)
            .for_each(|(own, shift)| *own -= dot(&by_rung, shift));
        Linearised { value, influences }
    }

    fn estimate(&self, result: &Linearised) -> Estimate {
        Estimate { value: result.value, error: linearised_error(&result.influences, &self.shares) }
    }

    fn on_rung(&self, rung: usize) -> OnRung<'_> {
        let mut logs = vec![0.0; self.blocks.len()];
        self.potentials.read(rung, 0, &mut logs);
        logs.iter_mut()
            .zip(&self.log_denominators)
            .for_each(|(own, denominator)| *own = -*own - denominator);
        let largest = logs.iter().copied().fold(f64::MIN, f64::max);
        let mut weights = Vec::from_iter(logs.into_iter().map(|log| libm::exp(log - largest)));
        let total = self.sum(weights.iter().copied().enumerate());
        weights.iter_mut().for_each(|weight| *weight /= total.value);
        OnRung {
            blocked: self,
            beta: self.run.betas[rung],
            weights,
            log_total: total.log_plus(largest),
        }
    }
}

/// The x with Hx = `surplus`, for every rung. It is 0 on those without samples.
fn response(Solution { sampled, ties, counts, .. }: &Solution, surplus: &[f64]) -> Vec<f64> {
    let right = DMatrix::from_fn(sampled.len(), 1, |at, _| surplus[sampled[at]]);
    let (solved, mut all) =
        (laplacian::solve(ties, counts, LEAST_DAMPING, &right), vec![0.0; surplus.len()]);
    sampled.iter().zip(&solved).for_each(|(&rung, &own)| all[rung] = own);
    all
}

fn overlaps(Solution { sampled, ties, counts, .. }: &Solution) -> Vec<Overlap> {
    let overlap = |upper: usize| Overlap {
        lower: sampled[upper - 1],
        upper: sampled[upper],
        probability: ties[(upper - 1, upper)] / counts[upper - 1],
        shared_samples: ties.view_range(..upper, upper..).sum(),
    };
    (1..sampled.len()).map(overlap).collect()
}

impl Estimator for Blocked<'_> {
    /// Only the rungs have potentials, so it takes the nearest.
    fn at(&self, beta: f64) -> Box<dyn State + '_> {
        let gap = |rung: &usize| (self.run.betas[*rung] - beta).abs();
        Box::new(self.on_rung(
            (0..self.run.betas.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(0),
        ))
    }

    fn sums(&self, value: &dyn Fn(usize) -> f64) -> Sums {
        Sums { centre: 0.0, parts: vec![(0..self.blocks.len()).map(value).collect()] }
    }

    fn overlaps(&self) -> &[Overlap] {
        &self.overlaps
    }

    fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    fn memberships(&self, sample: usize) -> Option<&[f32]> {
        Some(self.of_sample(sample))
    }
}

struct OnRung<'a> {
    blocked: &'a Blocked<'a>,
    beta: f64,
    /// They sum to 1.
    weights: Vec<f64>,
    log_total: Linearised,
}

impl OnRung<'_> {
    fn mean(&self, value: impl Fn(usize) -> f64) -> Estimate {
        let weights = || self.weights.iter().enumerate();
        let mean = weights().map(|(sample, weight)| weight * value(sample)).sum();
        let deviations = self
            .blocked
            .sum(weights().map(|(sample, weight)| (sample, weight * (value(sample) - mean))));
        Estimate { value: mean, ..self.blocked.estimate(&deviations) }
    }
}

impl State for OnRung<'_> {
    fn free_energy(&self) -> Estimate {
        self.blocked.estimate(&self.blocked.on_rung(0).log_total.minus(&self.log_total))
    }

    fn energy(&self) -> Estimate {
        self.mean(|sample| self.blocked.run.energies[sample])
    }

    fn energy_variance(&self) -> Estimate {
        let (energies, centre) =
            (self.blocked.run.energies, dot(&self.weights, self.blocked.run.energies));
        self.mean(|sample| (energies[sample] - centre).powi(2))
    }

    fn effective_samples(&self) -> f64 {
        dot(&self.weights, &self.weights).recip()
    }

    fn combination(&self, terms: &[(f64, &Sums)]) -> Estimate {
        self.mean(|sample| terms.iter().map(|(factor, sums)| factor * sums.parts[0][sample]).sum())
    }

    fn profile(
        &self,
        bins: usize,
        bin_of: &dyn Fn(usize) -> Option<usize>,
    ) -> Vec<Option<Estimate>> {
        let mut binned = vec![Vec::new(); bins];
        for (sample, &weight) in self.weights.iter().enumerate().filter(|own| *own.1 > 0.0) {
            bin_of(sample)
                .and_then(|bin| binned.get_mut(bin))
                .into_iter()
                .for_each(|bin| bin.push((sample, weight)));
        }
        let of_bin = |samples: Vec<(usize, f64)>| {
            let mut log = Some(self.blocked.sum(samples.into_iter()))
                .filter(|own| own.value > 0.0)?
                .log_plus(0.0);
            add_scaled(&mut log.influences, -1.0, &self.log_total.influences);
            Some(Estimate { value: -log.value, ..self.blocked.estimate(&log) })
        };
        binned.into_iter().map(of_bin).collect()
    }

    fn doubt(&self) -> Option<Doubt> {
        let mut by_block = vec![0.0; self.blocked.shares.len()];
        self.weights
            .iter()
            .zip(self.blocked.blocks)
            .for_each(|(weight, &block)| by_block[block as usize] += weight);
        doubt_of_weights(self.beta, self.effective_samples(), &by_block)
    }

    fn sample_weights(&self) -> Vec<f64> {
        self.weights.clone()
    }

    fn influences(&self, mut terms: Vec<f64>, _: &dyn Fn(usize) -> f64) -> Vec<f64> {
        let Blocked { run, solution, .. } = self.blocked;
        let v = response(solution, &self.blocked.by_rung(terms.iter().copied().enumerate()));
        for (sample, (term, &rung)) in terms.iter_mut().zip(&run.rungs).enumerate() {
            let expected: f64 =
                v.iter().zip(self.blocked.of_sample(sample)).map(|(v, &p)| v * f64::from(p)).sum();
            *term -= v[rung as usize] - expected;
        }
        terms
    }
}
