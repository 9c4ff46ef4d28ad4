//! Every kernel against exact rows, exact balance and its own draws.

use ladderlift_tempering::kernels::{Delta, Family, Flip};
use ladderlift_tempering::{
    Conditional, Direction, Generator, Kernel, Ladder, Path, Position, Row, Scratch,
};
use rand::{RngExt, SeedableRng};

/// The probability that nothing changes.
fn stay(row: &Row) -> f64 {
    1.0 - row.moves.iter().sum::<f64>() - row.flip
}

fn row(kernel: &dyn Kernel, logs: &[f64], from: Position) -> Row {
    Row::of(kernel, &mut Conditional::from_logs(logs, &mut Scratch::default()), from)
}

fn positions(rungs: usize) -> impl Iterator<Item = Position> {
    (0..rungs).flat_map(|rung| {
        [Direction::Up, Direction::Down].map(|direction| Position::new(rung, direction))
    })
}

fn normalised(logs: &[f64]) -> Vec<f64> {
    let largest = logs.iter().copied().fold(f64::MIN, f64::max);
    let total: f64 = logs.iter().map(|log| (log - largest).exp()).sum();
    logs.iter().map(|log| (log - largest).exp() / total).collect()
}

/// Every family, and each lifted one with either flip.
fn every_kernel(delta: Delta) -> impl Iterator<Item = (String, Box<dyn Kernel>)> {
    let pairs = Family::all().iter().flat_map(|family| [(family, Flip::Tcv), (family, Flip::Sh1)]);
    pairs.filter(|(family, flip)| family.is_lifted() || *flip == Flip::Tcv).map(
        move |(family, flip)| {
            (format!("{} {flip:?}", family.name()), family.kernel_with_flip(delta, flip))
        },
    )
}

/// The worst breach of normalisation, invariance and, if it is `detailed`, skewed detailed balance.
fn imbalance(kernel: &dyn Kernel, logs: &[f64], detailed: bool) -> f64 {
    let p = normalised(logs);
    let mut breaches = Vec::new();
    for at in positions(p.len()) {
        let (out, flipped) = (row(kernel, logs, at), row(kernel, logs, at.flipped()));
        breaches.extend(
            out.moves.iter().chain([&out.flip, &stay(&out)]).map(|&t| t - t.clamp(0.0, 1.0)),
        );
        let mut inflow = p[at.rung] * (stay(&out) + flipped.flip);
        for l in 0..p.len() {
            inflow += p[l] * row(kernel, logs, at.moved_to(l)).moves[at.rung];
            let back = row(kernel, logs, at.moved_to(l).flipped()).moves[at.rung];
            breaches.extend(detailed.then(|| p[at.rung] * out.moves[l] - p[l] * back));
        }
        breaches.push(inflow - p[at.rung]);
    }
    breaches.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap()
}

#[test]
fn rows_equal_the_worked_examples() {
    let logs = [0.1, 0.4, 0.3, 0.2].map(f64::ln);
    let lines: Vec<&str> = include_str!("data/kernel_rows.csv").lines().skip(1).collect();
    assert_eq!(lines.len(), 72);
    for line in lines {
        let (name, numbers) = line.split_once(',').unwrap();
        let numbers: Vec<f64> = numbers.split(',').map(|field| field.parse().unwrap()).collect();
        let direction = if numbers[2] > 0.0 { Direction::Up } else { Direction::Down };
        let mut kernels =
            vec![Family::named(name).unwrap().kernel(Delta::new(numbers[0]).unwrap())];
        if numbers[0] == 0.0 {
            kernels.push(Family::named(&name[1..]).unwrap().kernel(Delta::ONE));
        }
        for kernel in kernels {
            let found = row(&*kernel, &logs, Position::new(numbers[1] as usize, direction));
            for (found, expected) in found.moves.iter().chain([&found.flip]).zip(&numbers[3..]) {
                assert!((found - expected).abs() < 1e-11, "{line}: {found}");
            }
        }
    }
}

#[test]
fn every_kernel_is_stochastic_invariant_and_in_skewed_balance() {
    let mut rng = Generator::seed_from_u64(1);
    for trial in 0..200 {
        let spread = [0.1, 3.0, 50.0, 1e4][trial % 4];
        let logs: Vec<f64> =
            (0..rng.random_range(2..20)).map(|_| spread * rng.random::<f64>()).collect();
        let delta = Delta::new([rng.random(), 0.0, 1.0][trial % 3]).unwrap();
        for (name, kernel) in every_kernel(delta) {
            let breach = imbalance(&*kernel, &logs, !name.starts_with("suwa-todo"));
            assert!(breach < 1e-12, "{name} at {delta:?} on {logs:?}: {breach}");
        }
    }
}

#[test]
fn the_further_kernels_have_their_worked_rows() {
    let logs = [0.1, 0.4, 0.3, 0.2].map(f64::ln);
    // The four moves, then the flip, facing up.
    for (name, flip, rung, expected) in [
        ("mirror", Flip::Tcv, 0, [0.0, 0.0, 0.0, 1.0, 0.0]),
        ("mirror", Flip::Tcv, 1, [0.0, 0.0, 0.75, 0.25, 0.0]),
        ("mirror", Flip::Tcv, 3, [0.5, 0.5, 0.0, 0.0, 0.0]),
        ("suwa-todo", Flip::Tcv, 1, [0.0, 0.0, 0.75, 0.25, 0.0]),
        ("suwa-todo", Flip::Tcv, 2, [1.0 / 3.0, 1.0 / 3.0, 0.0, 1.0 / 3.0, 0.0]),
        ("suwa-todo", Flip::Tcv, 3, [0.0, 1.0, 0.0, 0.0, 0.0]),
        ("barker", Flip::Tcv, 0, [0.0, 0.4, 0.0, 0.0, 0.0]),
        ("barker", Flip::Tcv, 2, [0.0, 2.0 / 7.0, 0.0, 0.2, 0.0]),
        ("igs", Flip::Sh1, 2, [0.0, 0.0, 0.0, 0.2, 0.5]),
        ("imh", Flip::Sh1, 1, [0.0, 0.0, 0.375, 0.0, 0.125]),
    ] {
        let kernel = Family::named(name).unwrap().kernel_with_flip(Delta::ONE, flip);
        let found = row(&*kernel, &logs, Position::new(rung, Direction::Up));
        let mut pairs = found.moves.iter().chain([&found.flip]).zip(expected);
        assert!(pairs.all(|(a, b)| (a - b).abs() < 1e-12), "{name} from {rung}: {found:?}");
    }
}

/// MH as the paper prints it: no Hastings factor at the ends.
struct WithoutHastings;

impl Kernel for WithoutHastings {
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        let proposal = if from.rung == 0 || from.rung == target.rungs() - 1 { 1.0 } else { 0.5 };
        let odds = |l| (target.log_probability(l) - target.log_probability(from.rung)).exp();
        (0..target.rungs())
            .map(|l| if l.abs_diff(from.rung) == 1 { proposal * odds(l).min(1.0) } else { 0.0 })
            .collect()
    }
}

#[test]
fn a_wrong_kernel_breaks_the_balance() {
    assert!(imbalance(&WithoutHastings, &[0.0, 0.3, 0.1, 0.2], false) > 0.01);
}

/// How far Pearson's χ² of `kernel`'s draws against `expected` lies above its mean, in its standard deviations.
fn misfit(
    kernel: &dyn Kernel,
    expected: &Row,
    ladder: &Ladder,
    energy: f64,
    from: Position,
) -> f64 {
    const DRAWS: usize = 40_000;
    let (mut rng, mut scratch) = (Generator::seed_from_u64(2), Scratch::default());
    let mut counts = vec![0.0; ladder.rungs() + 1];
    for _ in 0..DRAWS {
        let to = kernel.draw(&mut ladder.given(energy, &mut scratch), from, &mut rng);
        assert!(to.rung == from.rung || to.direction == from.direction);
        counts[if to == from.flipped() { ladder.rungs() } else { to.rung }] += 1.0;
    }
    let mut probabilities = [&expected.moves[..], &[expected.flip]].concat();
    probabilities[from.rung] = stay(expected);
    let (mut chi_squared, mut cells) = (0.0, 0.0);
    for (count, probability) in counts.into_iter().zip(probabilities) {
        let mean = probability * DRAWS as f64;
        // The floor of 5 keeps rare cells from a heavy tail, yet exposes draws that cannot happen.
        chi_squared += (count - mean).powi(2) / mean.max(5.0);
        cells += f64::from(mean > 1e-6);
    }
    (chi_squared - cells) / (2.0 * cells).sqrt()
}

fn plain_logs(ladder: &Ladder, energy: f64) -> Vec<f64> {
    ladder.weights().iter().zip(ladder.betas()).map(|(w, beta)| w - beta * energy).collect()
}

fn test_ladders() -> Vec<(Ladder, f64)> {
    let ladder = |betas: Vec<f64>| {
        Ladder::new(betas.clone(), betas.iter().map(|beta| beta.ln()).collect()).unwrap()
    };
    let even = |rungs| ladder(Ladder::evenly_spaced(0.1, 1.0, rungs));
    let uneven = ladder((1..40).map(|k| 0.1 * 1.06f64.powi(k)).collect());
    vec![
        (even(2), 1.0),
        (even(5), 2.0),
        (even(5), 12.0),
        (even(150), 4.0),
        (even(512), 1.0),
        (uneven, 3.0),
        (even(4), 4e4),
    ]
}

#[test]
fn draws_follow_the_rows() {
    for (ladder, energy) in test_ladders() {
        let logs = plain_logs(&ladder, energy);
        let rungs = [0, ladder.rungs() / 3, ladder.rungs() - 1];
        for (name, kernel) in
            [Delta::new(0.4).unwrap(), Delta::ONE].into_iter().flat_map(every_kernel)
        {
            for from in positions(ladder.rungs()).filter(|from| rungs.contains(&from.rung)) {
                let misfit = misfit(&*kernel, &row(&*kernel, &logs, from), &ladder, energy, from);
                // χ² with few cells has a long tail: 10 deviations are passed once in 10⁴.
                assert!(misfit < 10.0, "{name} K={} {from:?}: {misfit}", logs.len());
            }
        }
    }
}

#[test]
fn draws_follow_the_rows_where_a_product_of_two_shares_would_overflow() {
    // As in a large system, the likeliest rung is e⁴⁰⁸ times as likely as the first.
    let betas = Ladder::evenly_spaced(0.0, 1.0, 150);
    let weights = betas.iter().map(|beta| 1200.0 * beta * (1.0 - beta)).collect();
    let (ladder, energy) = (Ladder::new(betas, weights).unwrap(), -200.0);
    let logs = plain_logs(&ladder, energy);
    for (name, kernel) in every_kernel(Delta::ONE) {
        for from in positions(ladder.rungs()).filter(|from| from.rung == 89) {
            let misfit = misfit(&*kernel, &row(&*kernel, &logs, from), &ladder, energy, from);
            assert!(misfit < 10.0, "{name} {from:?}: {misfit}");
        }
    }
}

#[test]
fn chains_that_move_together_move_as_each_would_alone() {
    // Eleven chains leave lanes to spare, and now and then one has an energy that no table serves.
    const CHAINS: usize = 11;
    let (mut rng, mut scratch) = (Generator::seed_from_u64(3), Scratch::default());
    for ((ladder, _), path) in test_ladders()
        .into_iter()
        .flat_map(|own| [(own.clone(), Path::Straight), (own, Path::Solute { physical_beta: 1.0 })])
    {
        for (name, kernel) in
            [Delta::new(0.4).unwrap(), Delta::ONE].into_iter().flat_map(every_kernel)
        {
            let mut positions = [Position::new(1, Direction::Up); CHAINS];
            let mut generators: [_; CHAINS] =
                std::array::from_fn(|_| Generator::from_rng(&mut rng));
            for _ in 0..100 {
                let values: [f64; 2 * CHAINS] =
                    std::array::from_fn(|_| 1.0 / rng.random::<f64>().powi(2));
                let (mut alone, mut their_generators) = (positions, generators.clone());
                for (chain, (at, rng)) in alone.iter_mut().zip(&mut their_generators).enumerate() {
                    *at = kernel.draw(
                        &mut ladder.given_terms(path, &values[2 * chain..], &mut scratch),
                        *at,
                        rng,
                    );
                }
                kernel.draw_each(
                    &mut ladder.given_each(path, &values, 2, &mut scratch),
                    &mut positions,
                    &mut generators,
                );
                assert_eq!((positions, &generators), (alone, &their_generators), "{name}");
            }
        }
    }
}

#[test]
fn draws_of_another_kernel_do_not_follow_the_rows() {
    let (ladder, energy) = test_ladders().swap_remove(1);
    let [igs, imgs] = ["igs", "imgs"].map(|name| Family::named(name).unwrap().kernel(Delta::ONE));
    let from = Position::new(1, Direction::Up);
    let expected = Row::of(&*imgs, &mut ladder.given(energy, &mut Scratch::default()), from);
    assert!(misfit(&*igs, &expected, &ladder, energy, from) > 10.0);
}

#[test]
fn a_ladders_probabilities_equal_the_plain_formula() {
    for (ladder, _) in test_ladders() {
        for energy in [-1e5, -300.0, 0.0, 7.0, 300.0, 1e5] {
            let logs = plain_logs(&ladder, energy);
            let mut scratch = Scratch::default();
            for (found, expected) in
                ladder.given(energy, &mut scratch).probabilities().zip(normalised(&logs))
            {
                assert!((found - expected).abs() < 1e-12, "{energy}: {found} against {expected}");
            }
        }
    }
}

#[test]
fn bad_ladders_are_refused() {
    use ladderlift_tempering::LadderError::*;
    assert_eq!(Ladder::new(vec![1.0], vec![0.0]).unwrap_err(), TooShort);
    assert_eq!(Ladder::new(vec![1.0, 1.0], vec![0.0; 2]).unwrap_err(), NotRising(1));
    assert_eq!(Ladder::new(vec![1.0, 2.0], vec![0.0, f64::NAN]).unwrap_err(), NotFinite(1));
    assert_eq!(
        Ladder::new(vec![1.0, 2.0], vec![0.0]).unwrap_err(),
        WeightCount { rungs: 2, weights: 1 }
    );
}
