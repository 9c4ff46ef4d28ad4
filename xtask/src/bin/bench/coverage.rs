//! How often a tuned run on the hard model is right within its errors, over 100 seeds.

use ladderlift::Experiment;
use ladderlift::models::GaussianMixture;
use ladderlift::tempering::Scalar;

const SEEDS: u64 = 100;

pub(super) fn run() {
    let mixture = GaussianMixture::default();
    let (mut within, mut doubted, mut unnoticed, mut worst) = ([0; 3], 0, 0, 0.0f64);
    for seed in 0..SEEDS {
        let run =
            Experiment::between(0.0, 1.0).seed(seed).run(&Scalar(mixture)).expect("the chains run");
        let found = [run.average("narrow", 1.0), run.free_energy(1.0)]
            .map(|own| own.expect("β = 1 is a rung"));
        let exact = [mixture.narrow_share(1.0), -mixture.ln_z(1.0)];
        let [share, ln_z] = [0, 1].map(|at| (found[at].value - exact[at]).abs() / found[at].error);
        let (is_doubted, gaps) = (!run.doubts().is_empty(), [share, ln_z, share.max(ln_z)]);
        within.iter_mut().zip(gaps).for_each(|(count, gap)| *count += u64::from(gap <= 2.0));
        doubted += u64::from(is_doubted);
        unnoticed += u64::from(gaps[2] > 5.0 && !is_doubted);
        worst = worst.max(gaps[2]);
    }
    let [share, ln_z, both] = within;
    println!(
        "of {SEEDS} seeds, within two standard errors: the modes' weights {share}, ln Z {ln_z}, both {both}"
    );
    println!(
        "  the worst is {worst:.1} off; {doubted} raise a warning; {unnoticed} are five off without one"
    );
}
