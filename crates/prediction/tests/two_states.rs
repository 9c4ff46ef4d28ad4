//! The predicted τ and gain, against the exact ones of a system with two states.

use ladderlift_autocorrelation::Wording;
use ladderlift_prediction::{
    Column, Density, Gain, Observable, Pilot, Predictor, Series, Uncertain,
};
use ladderlift_reweighting::{Tempered, end_to_end};
use ladderlift_tempering::kernels::{Delta, Family};
use ladderlift_tempering::{Direction, Generator, Kernel, Ladder, Position, Row, Scratch};
use nalgebra::{DMatrix, DVector};
use rand::{RngExt, SeedableRng};
use rand_distr::{Binomial, StandardNormal};

const SPINS: u32 = 200;
const COLDEST: f64 = 1.0;
const HOTTEST: f64 = 0.4;
/// The observable is −1 or 1, and this much fresh noise.
const NOISE: f64 = 0.2;
/// A follower draws its own state afresh with the first probability, and the switch shifts it by the second number.
const FLICKER: f64 = 0.2;
const SHIFT: f64 = 0.25;

/// A switch in a bath of free spins, which are drawn afresh in each iteration.
#[derive(Clone, Copy)]
struct System {
    /// The energy and the entropy of the upper state.
    gap: f64,
    entropy: f64,
    /// ln of the rate at which the switch relaxes, against β.
    log_rate: fn(f64) -> f64,
    /// It is 2 if the pilot also records a follower of the switch.
    observables: usize,
}

const RISING: System =
    System { gap: 3.0, entropy: 1.5, observables: 1, log_rate: |beta| 1.0 - 9.0 * beta };
const FALLING: System =
    System { gap: 3.0, entropy: 1.5, observables: 1, log_rate: |beta| -10.0 + 7.0 * beta };
const PEAKED: System = System {
    gap: 6.0,
    entropy: 4.0,
    observables: 1,
    log_rate: |beta| -3.5 - 25.0 * (beta - 0.65) * (beta - 0.65),
};

fn kernel(name: &str) -> Box<dyn Kernel> {
    Family::named(name).unwrap().kernel(Delta::ONE)
}

impl System {
    fn share(self, state: usize, beta: f64) -> f64 {
        let upper = 1.0 / (1.0 + libm::exp(beta * self.gap - self.entropy));
        [1.0 - upper, upper][state]
    }

    /// The probability that an iteration draws the state afresh.
    fn renewal(self, beta: f64) -> f64 {
        -libm::expm1(-libm::exp((self.log_rate)(beta)))
    }

    fn ladder(self, betas: Vec<f64>) -> Ladder {
        let weight = |&beta: &f64| {
            libm::log(self.share(0, beta)) - f64::from(SPINS) * libm::log1p(libm::exp(-beta))
        };
        Ladder::new(betas.clone(), betas.iter().map(weight).collect()).unwrap()
    }

    /// Four chains on each of the `rungs` if the kernel is `fixed`, and else four in all.
    fn pilot(self, name: &str, rungs: usize, rows: usize, seed: u64) -> Pilot {
        let (ladder, kernel) =
            (self.ladder(Ladder::evenly_spaced(HOTTEST, COLDEST, rungs)), kernel(name));
        let (mut rng, mut scratch) = (Generator::seed_from_u64(seed), Scratch::default());
        let (mut visited, mut energies, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let chains = if name == "fixed" { 4 * rungs } else { 4 };
        for chain in 0..chains {
            let mut position = Position::new(chain % rungs, Direction::Up);
            let mut is_upper = rng.random_bool(self.share(1, ladder.betas()[position.rung]));
            for _ in 0..rows / chains {
                let beta = ladder.betas()[position.rung];
                if rng.random_bool(self.renewal(beta)) {
                    is_upper = rng.random_bool(self.share(1, beta));
                }
                let spins =
                    rng.sample(Binomial::new(SPINS.into(), 1.0 / (1.0 + libm::exp(beta))).unwrap());
                let energy = spins as f64 + self.gap * f64::from(is_upper);
                visited.push(position.rung as u32);
                energies.push(energy);
                values.push(
                    2.0 * f64::from(is_upper) - 1.0 + NOISE * rng.sample::<f64, _>(StandardNormal),
                );
                position = kernel.draw(&mut ladder.given(energy, &mut scratch), position, &mut rng);
            }
        }
        let run = Tempered {
            betas: ladder.betas().into(),
            rungs: visited,
            energies: &energies,
            potentials: None,
            bias: None,
            work: None,
            has_forbidden: false,
            chains: end_to_end((0..chains).map(|_| rows / chains)),
            replicas: 1,
            boltzmann: None,
        };
        let density =
            Density::of(&run, &run.blocks("energy", Vec::new(), Wording::numbered(""))).unwrap();
        let mut pilot = Pilot::without_memory(density, None);
        // The follower flickers between two states of its own, and the switch shifts it a little.
        let flickers = (0..values.len()).scan(1.0, |side: &mut f64, _| {
            *side *= if rng.random_bool(0.5 * FLICKER) { -1.0 } else { 1.0 };
            Some(*side)
        });
        let follower =
            Vec::from_iter(flickers.zip(&values).map(|(side, value)| side + SHIFT * value));
        let series = |(name, values): (&str, _)| {
            let column = Column { values, period: None };
            Series { name: name.into(), column, coordinate: column, doubt: None }
        };
        let all = [("switch", &values[..]), ("follower", &follower[..])].map(series);
        pilot.observables =
            Observable::fit_all(&run, &all[..self.observables], [HOTTEST, COLDEST], 1).unwrap();
        pilot
    }

    /// τ and the gain, from the whole chain on rung, direction, state and energy.
    fn exact(self, kernel: &dyn Kernel, betas: Vec<f64>) -> [f64; 2] {
        let (ladder, rungs, mut scratch) =
            (self.ladder(betas.clone()), betas.len(), Scratch::default());
        let index = |rung: usize, direction: usize, state: usize| 4 * rung + 2 * direction + state;
        let sign = |state: usize| 2.0 * state as f64 - 1.0;
        let mean = |beta: f64| 2.0 * self.share(1, beta) - 1.0;
        let centres =
            [betas.iter().map(|&beta| mean(beta)).sum::<f64>() / rungs as f64, mean(COLDEST)];
        // The first of each pair is for f − ⟨f⟩, and the second for w·(f − ⟨f⟩) at the coldest rung.
        let mut moves = DMatrix::<f64>::zeros(4 * rungs, 4 * rungs);
        let (mut own, mut ahead) =
            (DMatrix::<f64>::zeros(4 * rungs, 2), DMatrix::<f64>::zeros(4 * rungs, 2));
        let (mut stationary, mut squares) = (DVector::zeros(4 * rungs), [0.0; 2]);
        for (spins, state) in
            (0..=SPINS).flat_map(|spins| [(f64::from(spins), 0), (f64::from(spins), 1)])
        {
            let mut target = ladder.given(spins + self.gap * state as f64, &mut scratch);
            let weights = [1.0, rungs as f64 * target.probabilities().last().unwrap()];
            let ways = libm::lgamma(f64::from(SPINS + 1))
                - libm::lgamma(spins + 1.0)
                - libm::lgamma(f64::from(SPINS + 1) - spins);
            for (rung, direction) in (0..rungs).flat_map(|rung| [(rung, 0), (rung, 1)]) {
                let (beta, from) = (betas[rung], index(rung, direction, state));
                let given = libm::exp(
                    ways - beta * spins - f64::from(SPINS) * libm::log1p(libm::exp(-beta)),
                );
                stationary[from] = self.share(state, beta) / (2 * rungs) as f64;
                let row = Row::of(
                    kernel,
                    &mut target,
                    Position::new(rung, [Direction::Up, Direction::Down][direction]),
                );
                let onward = row.moves.iter().enumerate().map(|(to, &own)| (to, direction, own));
                let values = [0, 1].map(|at| weights[at] * (sign(state) - centres[at]));
                for (to, direction, probability) in onward.chain([
                    (rung, 1 - direction, row.flip),
                    (rung, direction, 1.0 - row.flip - row.moves.iter().sum::<f64>()),
                ]) {
                    for next in 0..2 {
                        let renewal = self.renewal(betas[to]);
                        let switch = renewal * self.share(next, betas[to])
                            + (1.0 - renewal) * f64::from(next == state);
                        let (to, step) = (index(to, direction, next), given * probability * switch);
                        moves[(from, to)] += step;
                        (0..2)
                            .for_each(|at| ahead[(to, at)] += stationary[from] * step * values[at]);
                    }
                }
                for at in 0..2 {
                    own[(from, at)] += given * values[at];
                    squares[at] += stationary[from]
                        * given
                        * (values[at].powi(2) + (weights[at] * NOISE).powi(2));
                }
            }
        }
        let fundamental = DMatrix::identity(4 * rungs, 4 * rungs) - moves
            + DVector::repeat(4 * rungs, 1.0) * stationary.transpose();
        let sums = fundamental.lu().solve(&own).unwrap();
        let [plain, weighted] =
            [0, 1].map(|at| squares[at] + 2.0 * ahead.column(at).dot(&sums.column(at)));
        let at_coldest =
            (1.0 - centres[1].powi(2)) * (2.0 / self.renewal(COLDEST) - 1.0) + NOISE * NOISE;
        [plain / squares[0], at_coldest / weighted]
    }
}

fn predicted(pilot: &Pilot, name: &str, hottest: f64, rungs: usize) -> Gain {
    let ladders = |rungs| Ladder::evenly_spaced(hottest, COLDEST, rungs);
    Predictor::new(pilot, &ladders)
        .unwrap()
        .on(rungs)
        .unwrap()
        .predict(&*kernel(name))
        .gains
        .remove(0)
}

fn errors(found: &Uncertain, exact: f64) -> f64 {
    libm::log(found.value / exact) / (found.error / found.value)
}

/// The same in units of the draws' spread. The model is exact here, so the allowance for its own error is left out.
fn errors_of_the_pilot(found: &Uncertain, exact: f64) -> f64 {
    let squares = found.draws.iter().map(|draw| libm::log(draw / found.value).powi(2));
    libm::log(found.value / exact) / (squares.sum::<f64>() / found.draws.len() as f64).sqrt()
}

#[test]
fn tau_and_the_gain_are_the_exact_ones_whether_the_rate_rises_falls_or_peaks() {
    let mut wrong = Vec::new();
    for (system, pays) in [(RISING, Some(true)), (FALLING, Some(false)), (PEAKED, None)] {
        for pilot in
            [system.pilot("imgs", 12, 1_000_000, 1), system.pilot("fixed", 6, 1_000_000, 2)]
        {
            for (name, hottest, rungs) in [
                ("mh", 0.4, 12),
                ("imh", 0.4, 64),
                ("imgs", 0.4, 12),
                ("imgs", 0.7, 6),
                ("mh", 0.7, 64),
            ] {
                let Gain { tau, gain, .. } = predicted(&pilot, name, hottest, rungs);
                let exact =
                    system.exact(&*kernel(name), Ladder::evenly_spaced(hottest, COLDEST, rungs));
                for (found, exact) in [(&tau, exact[0]), (&gain, exact[1])] {
                    let case = format!(
                        "{name} on {rungs} from {hottest}: {:.3} ± {:.3} for {exact:.3}",
                        found.value, found.error
                    );
                    println!("{case}");
                    let is_right = errors(found, exact).abs() < 4.0 && found.error < 0.25 * exact;
                    wrong.extend((!is_right).then_some(case));
                }
                if let Some(pays) = pays.filter(|_| name == "imgs") {
                    assert!(gain.bounds.iter().all(|&bound| (bound > 1.0) == pays));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_errors_of_short_pilots_are_their_scatter() {
    const PILOTS: u64 = 40;
    let exact = RISING.exact(&*kernel("imgs"), Ladder::evenly_spaced(HOTTEST, COLDEST, 12));
    for (name, rungs) in [("imgs", 12), ("fixed", 6)] {
        let all =
            Vec::from_iter((0..PILOTS).map(|seed| {
                predicted(&RISING.pilot(name, rungs, 60_000, seed), "imgs", HOTTEST, 12)
            }));
        // Where chance leaves the cold rungs without crossings, the gain is only bounded.
        let scatter = |of: &dyn Fn(&Gain) -> f64| {
            let known = Vec::from_iter(all.iter().map(of).filter(|own| own.is_finite()));
            assert!(known.len() >= 30, "{name}: {} numbers", known.len());
            (known.iter().map(|own| own * own).sum::<f64>() / known.len() as f64).sqrt()
        };
        let found = [
            scatter(&|own| errors_of_the_pilot(&own.tau, exact[0])),
            scatter(&|own| errors_of_the_pilot(&own.gain, exact[1])),
        ];
        println!("{name}: {found:.2?} errors in root mean square");
        // The root mean square of n normal numbers has the standard error 1/√(2n).
        assert!(
            found.iter().all(|own| (own - 1.0).abs() < 4.0 / (2.0 * PILOTS as f64).sqrt()),
            "{name}: {found:?}"
        );
    }
}

#[test]
fn too_few_crossings_give_bounds_and_no_number() {
    let slow =
        System { gap: 0.0, entropy: 0.0, observables: 1, log_rate: |beta| -4.0 - 8.0 * beta };
    let exact = slow.exact(&*kernel("imgs"), Ladder::evenly_spaced(HOTTEST, COLDEST, 12));
    let all = Vec::from_iter((0..20).map(|seed| slow.pilot("fixed", 6, 24_000, seed)));
    let few = Vec::from_iter(
        all.iter().filter(|pilot| pilot.observables[0].too_few_crossings().is_some()),
    );
    let holds = |pilot: &&&Pilot| {
        let Gain { tau, gain, doubts, .. } = predicted(pilot, "imgs", HOTTEST, 12);
        assert!(tau.value.is_nan() && gain.value.is_nan() && doubts.iter().all(Option::is_some));
        // The bound still tells that τ is long.
        assert!(tau.bounds[0] > 0.01 * exact[0]);
        tau.bounds[0] < exact[0] && gain.bounds[0] < exact[1]
    };
    // Each bound fails once in twenty times.
    assert!(few.len() >= 15 && few.iter().filter(holds).count() + 6 >= few.len());
}

#[test]
fn an_observable_that_follows_a_slower_one_has_the_gain_of_both() {
    let system = System { observables: 2, ..RISING };
    let ladders = |rungs| Ladder::evenly_spaced(HOTTEST, COLDEST, rungs);
    let pilot = system.pilot("imgs", 12, 400_000, 3);
    let gains =
        Predictor::new(&pilot, &ladders).unwrap().on(12).unwrap().predict(&*kernel("imgs")).gains;

    // The long-run variances of independent parts add up.
    let mean =
        ladders(12).iter().map(|&beta| 2.0 * system.share(1, beta) - 1.0).sum::<f64>() / 12.0;
    let shifts = SHIFT * SHIFT * (1.0 - mean * mean + NOISE * NOISE);
    let switch = system.exact(&*kernel("imgs"), ladders(12))[0];
    let exact = (shifts * switch + 2.0 / FLICKER - 1.0) / (shifts + 1.0);
    assert!(errors(&gains[1].tau, exact).abs() < 3.0, "{} for {exact}", gains[1].tau.value);
    // Its own states alone would gain nothing.
    assert!(gains[1].gain.bounds[0] > 2.0);
}
