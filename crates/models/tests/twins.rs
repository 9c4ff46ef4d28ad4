//! The vector engines against their scalar twins, and against each other.

use ladderlift_models::{DoubleWell, Ising, IsingField};
use ladderlift_tempering::{
    Batch, Engine, Fault, Generator, InstructionSet, Origin, Packing, Scalar, Snapshot,
};
use rand::SeedableRng;

fn well() -> DoubleWell {
    DoubleWell::new(10.0, 0.3).unwrap()
}

fn field(side: usize) -> IsingField {
    IsingField::new(Ising::new(side).unwrap(), 0.35).unwrap()
}

/// An engine whose chains come one to a group, which a lattice runs along its diagonals.
struct Singly(Box<dyn Engine>);

impl Engine for Singly {
    fn observables(&self) -> Vec<String> {
        self.0.observables()
    }

    fn packing(&self) -> Packing {
        Packing::slots(1, 1)
    }

    fn start(&self, origin: Origin, generators: Vec<Generator>) -> Result<Snapshot, Fault> {
        self.0.start(origin, generators)
    }

    fn load(&self, groups: &[&Snapshot]) -> Result<Box<dyn Batch + '_>, Fault> {
        self.0.load(groups)
    }
}

fn group(engine: &dyn Engine, first: usize, chains: usize) -> Snapshot {
    let generators = (first..first + chains).map(|chain| Generator::seed_from_u64(chain as u64));
    engine.start(Origin::Reference, generators.collect()).unwrap()
}

/// `[iteration][chain][value]` of `chains` chains in one batch, chain c at `beta(c)`.
fn run(
    engine: &dyn Engine,
    chains: usize,
    beta: impl Fn(usize) -> f64,
    steps: u64,
    iterations: usize,
) -> Vec<Vec<Vec<f64>>> {
    let size = engine.packing().chains_per_group;
    let groups: Vec<_> = (0..chains)
        .step_by(size)
        .map(|first| group(engine, first, size.min(chains - first)))
        .collect();
    let mut batch = engine.load(&groups.iter().collect::<Vec<_>>()).unwrap();
    let betas: Vec<f64> = (0..chains).map(beta).collect();
    let width = 1 + engine.observables().len();
    let mut values = vec![0.0; chains * width];
    let mut iterate = || {
        batch.advance(&betas, steps).unwrap();
        batch.measure(&mut values).unwrap();
        values.chunks(width).map(<[f64]>::to_vec).collect()
    };
    (0..iterations).map(|_| iterate()).collect()
}

fn mean_and_error(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let values: Vec<f64> = values.collect();
    let n = values.len() as f64;
    let mean = values.iter().sum::<f64>() / n;
    (mean, (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (n - 1.0) / n).sqrt())
}

/// The largest gap, in standard errors, between two engines' first two moments of each value, at
/// two β and several times from the same start. So it tests the dynamics as well as equilibrium.
fn largest_gap(first: &dyn Engine, second: &dyn Engine, betas: [f64; 2], second_scale: f64) -> f64 {
    const CHAINS: usize = 8192;
    let runs = [(first, 1.0), (second, second_scale)]
        .map(|(engine, scale)| run(engine, CHAINS, |c| scale * betas[c % 2], 3, 12));
    let mut largest: f64 = 0.0;
    for (time, parity, power) in
        [0, 2, 11].into_iter().flat_map(|t| [(t, 0, 1), (t, 0, 2), (t, 1, 1), (t, 1, 2)])
    {
        for value in 0..runs[0][0][0].len() {
            let [a, b] = runs.each_ref().map(|run| {
                mean_and_error(
                    run[time].iter().skip(parity).step_by(2).map(|chain| chain[value].powi(power)),
                )
            });
            largest = largest.max((a.0 - b.0).abs() / a.1.hypot(b.1));
        }
    }
    largest
}

#[test]
fn vector_and_scalar_twins_agree_in_distribution() {
    for instructions in InstructionSet::available() {
        let gap = largest_gap(&Scalar(well()), &*well().engine(instructions), [0.1, 1.0], 1.0);
        assert!(gap < 4.5, "well on {}: {gap}", instructions.name());
        for side in [2, 3, 8, 9] {
            let lattice = Ising::new(side).unwrap();
            let gap =
                largest_gap(&Scalar(lattice), &*lattice.engine(instructions), [0.25, 0.45], 1.0);
            assert!(gap < 4.5, "side {side} on {}: {gap}", instructions.name());
        }
        // Lazy chains share their words with the others.
        let lattice = Ising::new(8).unwrap();
        let gap = largest_gap(&Scalar(lattice), &*lattice.engine(instructions), [0.0, 0.3], 1.0);
        assert!(gap < 4.5, "from β = 0 on {}: {gap}", instructions.name());
        let gap = largest_gap(&Scalar(field(6)), &*field(6).engine(instructions), FIELDS, 1.0);
        assert!(gap < 4.5, "in a field on {}: {gap}", instructions.name());
    }
}

const FIELDS: [f64; 2] = [-0.4, 0.1];

#[test]
fn single_lattices_agree_with_their_scalar_twins_in_distribution() {
    let best = InstructionSet::best();
    for side in [2, 3, 9] {
        let lattice = Ising::new(side).unwrap();
        let gap = largest_gap(&Scalar(lattice), &Singly(lattice.engine(best)), [0.25, 0.45], 1.0);
        assert!(gap < 4.5, "side {side}: {gap}");
    }
    let gap = largest_gap(&Scalar(field(6)), &Singly(field(6).engine(best)), FIELDS, 1.0);
    assert!(gap < 4.5, "in a field: {gap}");
}

#[test]
fn a_twin_at_a_slightly_wrong_beta_is_told_apart() {
    let (lattice, best) = (Ising::new(8).unwrap(), InstructionSet::best());
    assert!(largest_gap(&Scalar(lattice), &*lattice.engine(best), [0.25, 0.45], 1.03) > 4.5);
    assert!(largest_gap(&Scalar(well()), &*well().engine(best), [0.1, 1.0], 1.3) > 4.5);
    assert!(largest_gap(&Scalar(lattice), &Singly(lattice.engine(best)), [0.25, 0.45], 1.03) > 4.5);
    assert!(largest_gap(&Scalar(field(6)), &*field(6).engine(best), FIELDS, 1.2) > 4.5);
}

fn engines(instructions: InstructionSet) -> [Box<dyn Engine>; 4] {
    let lattice = |side| Ising::new(side).unwrap().engine(instructions);
    let (well, field) = (well().engine(instructions), field(7).engine(instructions));
    // Five chains of side 12 run along the diagonals.
    [well, lattice(7), lattice(12), field]
}

#[test]
fn a_chains_numbers_depend_on_neither_its_batch_nor_the_instruction_set() {
    // On a lattice, only the second word has lazy chains.
    let beta = |chain: usize| if chain == 70 { 0.05 } else { 0.3 + 0.001 * (chain % 200) as f64 };
    for instructions in InstructionSet::available() {
        for (engine, best) in engines(instructions).iter().zip(engines(InstructionSet::best())) {
            let expected = run(&*best, 640, beta, 5, 20);
            for chains in [64, 192, 640] {
                let found = run(&**engine, chains, beta, 5, 20);
                assert!(
                    found[19] == expected[19][..chains],
                    "{chains} chains on {}",
                    instructions.name()
                );
            }
        }
    }
}

#[test]
fn a_saved_group_goes_on_as_if_it_had_not_stopped() {
    for (engine, other) in engines(InstructionSet::best())
        .iter()
        .zip(engines(*InstructionSet::available().last().unwrap()))
    {
        let mut unbroken = engine.load(&[&group(&**engine, 0, 5)]).unwrap();
        unbroken.advance(&[0.4; 5], 7).unwrap();
        let mut resumed = other.load(&[&unbroken.save().unwrap()[0]]).unwrap();
        for batch in [&mut unbroken, &mut resumed] {
            batch.advance(&[0.3; 5], 7).unwrap();
        }
        assert_eq!(unbroken.save().unwrap(), resumed.save().unwrap());
    }
}

#[test]
fn chains_in_one_batch_are_uncorrelated() {
    const CHAINS: usize = 130;
    for engine in engines(InstructionSet::best()) {
        let run = &run(&*engine, CHAINS, |_| 0.2, 30, 2010)[10..];
        let standardised = |chain: usize| -> Vec<f64> {
            let (mean, error) = mean_and_error(run.iter().map(|all| all[chain][0]));
            run.iter()
                .map(|all| (all[chain][0] - mean) / error / (run.len() as f64).sqrt())
                .collect()
        };
        let series: Vec<_> = (0..CHAINS).map(standardised).collect();
        // √n times a correlation coefficient is a standard normal deviate.
        let score = |(a, b): (usize, usize)| {
            series[a].iter().zip(&series[b]).map(|(x, y)| x * y).sum::<f64>()
                / (run.len() as f64).sqrt()
        };
        let scores: Vec<f64> =
            (0..CHAINS).flat_map(|a| (0..a).map(move |b| (a, b))).map(score).collect();
        let (mean, error) = mean_and_error(scores.iter().copied());
        assert!(mean.abs() < 4.0 * error, "all pairs: {mean} ± {error}");
        assert!(scores.iter().all(|score| score.abs() < 5.5));
    }
}
