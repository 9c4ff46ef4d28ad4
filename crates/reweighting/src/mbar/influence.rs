//! How each sample moves a reweighted average.

use super::reweighted::Reweighted;
use crate::ladder::log_weight;

impl Reweighted<'_> {
    /// Each sample's weight. They sum to 1.
    pub(crate) fn sample_weights(&self) -> Vec<f64> {
        let mbar = self.mbar;
        let log_denominator = mbar.cells.interpolant(&mbar.solution.log_denominators);
        let weight = |(sample, energy): (usize, &f64)| {
            let energy = energy - mbar.solution.origin;
            let log =
                log_weight(self.beta, energy, log_denominator(energy)) - self.weights.log_scale;
            mbar.count(sample) * libm::exp(log) / self.total_weight.value
        };
        mbar.energies.iter().enumerate().map(weight).collect()
    }

    /// Each sample's influence on an average, from its `terms` w·(f − ⟨f⟩) and the β that it was drawn at.
    ///
    /// A sample also moves the average through the free energies. So its influence is its term less
    /// v_k − Σ_l v_l·p_l(E), where k is its rung and H·v = Σ term·p(E).
    pub(crate) fn influences(
        &self,
        mut terms: Vec<f64>,
        beta_of: impl Fn(usize) -> f64,
    ) -> Vec<f64> {
        let mbar = self.mbar;
        let energies = || mbar.energies.iter().map(|energy| energy - mbar.solution.origin);
        let mut moments = mbar.cells.no_moments();
        energies()
            .zip(&terms)
            .for_each(|(energy, &term)| mbar.cells.deposit(&mut moments, energy, term));
        let by_node = mbar.cells.at_nodes(&moments).into_iter().map(|term| -term);

        let (betas, (v, at_nodes)) = (&mbar.solution.rungs.betas, mbar.solution.response(by_node));
        let expected = mbar.cells.interpolant(&at_nodes);
        for (sample, (term, energy)) in terms.iter_mut().zip(energies()).enumerate() {
            let rung = betas.partition_point(|&beta| beta < beta_of(sample));
            *term -= mbar.count(sample) * (v[rung.min(betas.len() - 1)] - expected(energy));
        }
        terms
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use crate::Mbar;

    #[test]
    fn the_influences_of_a_blocks_samples_add_up_to_the_jackknifes() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        let (betas, gamma) = ([1.0, 1.3, 1.7], rand_distr::Gamma::new(20.0, 1.0).unwrap());
        let rungs = Vec::from_iter((0..4000).map(|_| rng.random_range(0..3u32)));
        let beta_of = |sample: usize| betas[rungs[sample] as usize];
        let energies = Vec::from_iter((0..4000).map(|sample| rng.sample(gamma) / beta_of(sample)));
        let blocks = Vec::from_iter((0..4000).map(|sample| sample / 400));
        let mbar = Mbar::solve(&betas, &rungs, &energies, &blocks, None).unwrap();

        let (state, mean) = (mbar.at(1.6), mbar.at(1.6).energy());
        let weights = state.sample_weights();
        let terms = weights.iter().zip(&energies).map(|(weight, own)| weight * (own - mean.value));
        let error = |influences: &[f64]| {
            let squares = influences.chunks(400).map(|block| block.iter().sum::<f64>().powi(2));
            (squares.sum::<f64>() / 0.9).sqrt()
        };
        let terms = Vec::from_iter(terms);
        assert!((error(&terms) / mean.error - 1.0).abs() > 1e-2, "the free energies matter here");
        assert!((error(&state.influences(terms, beta_of)) / mean.error - 1.0).abs() < 1e-6);
    }
}
