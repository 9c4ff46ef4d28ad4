//! The weights W_n = exp(f − u_n)/D_n of the wanted states, and their plain sums.

use std::ops::Range;

use super::estimands::Estimands;
use super::exponential::exponentiate;
use super::mixture::{Memberships, StateMixture};
use super::tile::sum;
use super::walk::{TILE, walk};
use crate::Error;

pub(super) struct Targets<'a> {
    mixture: StateMixture<'a>,
    estimands: &'a Estimands<'a>,
    /// For each state: the place of each of its averages among the quantities, and its observable.
    averages: Vec<Vec<(usize, usize)>>,
}

/// Sums over the samples of one state, in units of exp(`scale`).
#[derive(Clone)]
struct ScaledSums {
    scale: f64,
    /// That of the weights, then that of each average.
    sums: Vec<f64>,
}

impl ScaledSums {
    fn rescale(&mut self, scale: f64) {
        if scale > self.scale {
            let factor = libm::exp(self.scale - scale);
            self.sums.iter_mut().for_each(|sum| *sum *= factor);
            self.scale = scale;
        }
    }
}

impl<'a> Targets<'a> {
    pub(super) fn new(mixture: StateMixture<'a>, estimands: &'a Estimands<'a>) -> Self {
        let mut averages = vec![Vec::new(); estimands.states.rows()];
        for (place, &(state, row)) in (averages.len()..).zip(estimands.averages) {
            averages[state].push((place, row));
        }
        Self { mixture, estimands, averages }
    }

    /// −u_n − ln D_n of one `state`, from the sample `first` on.
    fn exponents(&self, state: usize, first: usize, memberships: &Memberships, row: &mut [f64]) {
        self.estimands.states.read(state, first, row);
        row.iter_mut().zip(&memberships.log_denominators).for_each(|(own, log)| *own = -*own - log);
    }

    /// W_n·(A_n − `mean`). Where a sample has no weight, its observable may be infinite.
    fn weighed(
        &self,
        row: usize,
        first: usize,
        weights: &[f64],
        mean: f64,
        terms: &mut [f64],
    ) -> Result<(), Error> {
        self.estimands.observables.read(row, first, terms);
        for (sample, (term, &weight)) in (first..).zip(terms.iter_mut().zip(weights)) {
            if !term.is_finite() && (weight > 0.0 || term.is_nan()) {
                return Err(Error::BadObservable { row, sample, value: *term });
            }
            *term = if weight > 0.0 { weight * (*term - mean) } else { 0.0 };
        }
        Ok(())
    }

    /// The free energies, and then the averages.
    pub(super) fn values(&self) -> Result<Vec<f64>, Error> {
        let none = |own: &Vec<_>| ScaledSums { scale: f64::MIN, sums: vec![0.0; 1 + own.len()] };
        let empty = || Vec::from_iter(self.averages.iter().map(none));
        let parts = walk(
            self.mixture.potentials,
            self.estimands.stop,
            (0, empty),
            |samples, memberships: &mut Memberships, all| {
                self.mixture.assign(samples.clone(), memberships);
                let mut rows = [[0.0; TILE]; 2];
                let [weights, terms] = rows.each_mut().map(|row| &mut row[..samples.len()]);
                for (state, own) in all.iter_mut().enumerate() {
                    self.exponents(state, samples.start, memberships, weights);
                    if weights.iter().fold(false, |any, &exponent| any | (exponent > own.scale)) {
                        own.rescale(weights.iter().copied().fold(own.scale, f64::max));
                    }
                    weights.iter_mut().for_each(|exponent| *exponent -= own.scale);
                    if !exponentiate(weights) {
                        weights.fill(0.0);
                    }
                    own.sums[0] += sum(weights);
                    for (total, &(_, row)) in own.sums[1..].iter_mut().zip(&self.averages[state]) {
                        self.weighed(row, samples.start, weights, 0.0, terms)?;
                        *total += sum(terms);
                    }
                }
                Ok(())
            },
        )?;
        let mut all = empty();
        for (total, mut own) in parts.into_iter().flat_map(|part| part.into_iter().enumerate()) {
            own.rescale(all[total].scale);
            all[total].rescale(own.scale);
            all[total].sums.iter_mut().zip(own.sums).for_each(|(total, own)| *total += own);
        }
        let mut values = vec![0.0; self.estimands.quantities()];
        for (state, ScaledSums { scale, sums }) in all.iter().enumerate() {
            values[state] = -scale - libm::log(sums[0]);
            for (&(place, _), total) in self.averages[state].iter().zip(&sums[1..]) {
                values[place] = total / sums[0];
            }
        }
        Ok(values)
    }

    /// Fills the tile of `memberships`, and adds how each sample moves each of the `values` if the mixture is held fixed.
    ///
    /// Those rows are labelled after the sampled states'. It returns where they begin.
    pub(super) fn pulls(
        &self,
        samples: Range<usize>,
        values: &[f64],
        memberships: &mut Memberships,
    ) -> Result<usize, Error> {
        self.mixture.assign(samples.clone(), memberships);
        let (first, offset, mut rows) =
            (memberships.tile.len(), self.mixture.sampled.len(), [[0.0; TILE]; 2]);
        let [weights, terms] = rows.each_mut().map(|row| &mut row[..samples.len()]);
        for (state, averages) in self.averages.iter().enumerate() {
            self.exponents(state, samples.start, memberships, weights);
            weights.iter_mut().for_each(|exponent| *exponent += values[state]);
            if exponentiate(weights) {
                memberships.tile.push(offset + state, weights.iter().map(|weight| -weight));
                for &(place, row) in averages {
                    self.weighed(row, samples.start, weights, values[place], terms)?;
                    memberships.tile.push(offset + place, terms.iter().copied());
                }
            }
        }
        Ok(first)
    }
}
