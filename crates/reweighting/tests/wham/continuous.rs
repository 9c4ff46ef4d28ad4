//! Gamma-distributed energies.

use crate::gamma::Run;
use crate::{assert_within_four_errors, ladder};

#[test]
fn free_energies_that_span_a_thousand_are_found() {
    let run =
        Run { shape: 2000.0, betas: ladder(0.24, 0.4, 48), lengths: vec![20_000; 64], seed: 1 };
    let wham = run.solve();
    assert_eq!(wham.doubts(), []);
    for &beta in &run.betas {
        assert_within_four_errors(wham.free_energy(beta), run.free_energy(beta));
    }
    assert_within_four_errors(wham.at(0.3).energy(), run.shape / 0.3);
    assert_within_four_errors(wham.at(0.3).energy_variance(), run.shape / 0.09);
}

#[test]
fn one_sampled_rung_gives_plain_means_and_block_errors() {
    let run = Run { shape: 3.0, betas: vec![0.7], lengths: vec![1000; 8], seed: 2 };
    for (betas, rung) in [(vec![0.7], 0), (vec![0.1, 0.7, 1.0], 1)] {
        let mut histogram = ladderlift_reweighting::Histogram::new(&betas, 8, 1);
        let (mut means, mut square, mut in_bin) = ([0.0; 8], 0.0, 0.0);
        run.sample(|block, _, energy| {
            histogram.add(block, rung, energy, &[f64::from(energy < 2.0)]);
            means[block] += energy / 1000.0;
            square += energy * energy / 8000.0;
            in_bin += f64::from(energy < 2.0) / 8000.0;
        });
        let mean = means.iter().sum::<f64>() / 8.0;
        let scatter: f64 = means.iter().map(|block| (block - mean).powi(2)).sum();

        let wham = histogram.solve().unwrap();
        let ensemble = wham.at(0.7);
        assert_eq!((wham.doubts(), ensemble.doubt()), (&[][..], None));
        assert!((ensemble.energy().value - mean).abs() < 1e-10);
        assert!((ensemble.energy().error - (scatter / 56.0).sqrt()).abs() < 1e-10);
        assert!((ensemble.energy_variance().value - (square - mean * mean)).abs() < 1e-10);
        assert!((ensemble.average(0).value - in_bin).abs() < 1e-10);
    }
}

#[test]
fn rungs_without_samples_get_their_free_energies() {
    let run = Run { shape: 3.0, betas: vec![0.5, 1.0], lengths: vec![2000; 64], seed: 3 };
    let betas = [0.45, 0.5, 0.75, 1.0, 1.1];
    let mut histogram = ladderlift_reweighting::Histogram::new(&betas, 64, 0);
    run.sample(|block, rung, energy| histogram.add(block, 2 * rung + 1, energy, &[]));
    let wham = histogram.solve().unwrap();
    for beta in betas {
        assert_within_four_errors(wham.free_energy(beta), run.shape * (beta / betas[0]).ln());
    }
}

#[test]
fn binning_agrees_with_the_unbinned_equations_to_second_order() {
    let run = Run { shape: 3.0, betas: ladder(0.1, 1.0, 4), lengths: vec![2000; 4], seed: 4 };
    let wham = run.solve();
    let free_energies = Vec::from_iter(run.betas.iter().map(|&beta| wham.free_energy(beta)));
    let (mut counts, mut energies) = ([0.0; 4], Vec::new());
    run.sample(|_, rung, energy| {
        counts[rung] += 1.0;
        energies.push(energy);
    });
    let second_order = 128f64.powi(-2);
    for (rung, &beta) in run.betas.iter().enumerate() {
        let density =
            |k: usize, energy: f64| (free_energies[k].value - run.betas[k] * energy).exp();
        let weight = |energy| {
            density(rung, energy) / (0..4).map(|k| counts[k] * density(k, energy)).sum::<f64>()
        };
        let total: f64 = energies.iter().map(|&energy| weight(energy)).sum();
        let mean: f64 = energies.iter().map(|&energy| energy * weight(energy)).sum();
        assert!((total - 1.0).abs() < second_order);
        assert!((wham.at(beta).energy().value / mean - 1.0).abs() < second_order);
    }
}

#[test]
fn linearised_errors_match_deleting_each_block() {
    const BLOCKS: usize = 64;
    let run = Run { shape: 3.0, betas: ladder(0.4, 1.2, 6), lengths: vec![500; BLOCKS], seed: 5 };
    let results_without = |deleted: Option<usize>| {
        let mut histogram = run.histogram(1);
        run.sample(|block, rung, energy| {
            if Some(block) != deleted {
                histogram.add(block, rung, energy, &[f64::from(energy < 2.0)]);
            }
        });
        let wham = histogram.solve().unwrap();
        let at = wham.at(0.6);
        [at.free_energy(), at.energy(), at.energy_variance(), at.average(0)]
    };
    let deletions: Vec<_> = (0..BLOCKS).map(Some).map(results_without).collect();
    let blocks = BLOCKS as f64;
    for (index, full) in results_without(None).into_iter().enumerate() {
        let squares = deletions.iter().map(|results| (results[index].value - full.value).powi(2));
        let error = (squares.sum::<f64>() * (blocks - 1.0) / blocks).sqrt();
        // The two differ at relative order 1/B.
        assert!((full.error / error - 1.0).abs() < 1.0 / blocks, "{full:?} against {error}");
    }
}
