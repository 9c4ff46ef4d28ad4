//! Series whose τ and mean are known, given to `tau`.

use std::fmt::Write;

use ladderlift::tempering::Generator;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

use super::{Kind, Outcome, command};

pub(super) const SOUND: &[Kind] = &[
    ("one series, τ = 9", |seed| Series::new(&[(1.0, 0.8)], 1, 10_000).judge(seed)),
    ("16 short chains, τ = 19", |seed| Series::new(&[(1.0, 0.9)], 16, 1000).judge(seed)),
    ("an alternating series, τ = 1/3", |seed| Series::new(&[(1.0, -0.5)], 1, 5000).judge(seed)),
    ("a tail of 14% over 100 steps", |seed| {
        Series::new(&[(0.86, 0.0), (0.14, 0.99)], 4, 20_000).judge(seed)
    }),
];

pub(super) const FAULTY: &[Kind] = &[
    ("a series of 10 τ", |seed| Series::new(&[(1.0, 0.99)], 1, 2000).judge(seed)),
    ("256 chains with no burn-in", |seed| {
        Series { start: |_| Some(2.0), ..Series::new(&[(1.0, 0.9)], 256, 200) }.judge(seed)
    }),
    ("8 chains, trapped in two close wells", |seed| {
        let wells = Series::new(&[(0.9, 0.8), (0.1, 1.0 - 1e-7)], 8, 2000);
        Series { start: |chain| Some(if chain < 6 { 1.0 } else { -1.0 }), ..wells }.judge(seed)
    }),
    ("2% of the variance over 1000 steps, in 100,000", |seed| faint_tail(100_000, seed)),
];

/// Chance can make these look just like a sound run.
pub(super) const HIDDEN: &[Kind] = &[
    ("2% of the variance over 1000 steps, in 20,000", |seed| faint_tail(20_000, seed)),
    ("8 chains, trapped at random levels that may agree", |seed| {
        Series::new(&[(0.9, 0.8), (0.1, 1.0 - 1e-7)], 8, 2000).judge(seed)
    }),
];

fn faint_tail(length: usize, seed: u64) -> Vec<Outcome> {
    Series::new(&[(0.98, 0.8), (0.02, 0.999)], 1, length).judge(seed)
}

/// A sum of modes that each have a share of the variance, and C(t) = φ^t.
struct Series {
    modes: &'static [(f64, f64)],
    chains: usize,
    length: usize,
    /// Where a chain's modes start, if not in equilibrium.
    start: fn(usize) -> Option<f64>,
}

impl Series {
    fn new(modes: &'static [(f64, f64)], chains: usize, length: usize) -> Self {
        Self { modes, chains, length, start: |_| None }
    }

    fn judge(&self, seed: u64) -> Vec<Outcome> {
        let (mut rng, mut text) = (Generator::seed_from_u64(seed), String::from("chain,x\n"));
        let mut normal = || rng.sample::<f64, _>(StandardNormal);
        for chain in 0..self.chains {
            let mut modes =
                Vec::from_iter(self.modes.iter().map(|_| (self.start)(chain).unwrap_or(normal())));
            for _ in 0..self.length {
                let mut x = 0.0;
                for (mode, &(share, phi)) in modes.iter_mut().zip(self.modes) {
                    *mode = phi * *mode + (1.0 - phi * phi).sqrt() * normal();
                    x += share.sqrt() * *mode;
                }
                let _ = writeln!(text, "{chain},{x:.4}");
            }
        }
        let found = command("tau", &[text], "--column x");
        let tau = self.modes.iter().map(|(share, phi)| share * (1.0 + phi) / (1.0 - phi)).sum();
        vec![
            Outcome::of(&found, ["tau", "tau_error"], tau),
            Outcome::of(&found, ["mean", "mean_error"], 0.0),
        ]
    }
}
