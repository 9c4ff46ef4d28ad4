//! The chain on rung, direction and state, and the long-run variances that its Poisson equation gives.
//!
//! The rung moves as the kernel moves it in the ideal limit, at a *pace* that gives β its expected τ.
//! A move k → l is made in the state s with that state's share midway, ∝ √(p_s(k)·p_s(l)). So rung and
//! state keep their exact joint law, and a state that is rare when hot holds the chain on the cold rungs.

use fearless_simd::{Level, dispatch};
use ladderlift_tempering::Kernel;
use nalgebra::{DMatrix, DVector, Matrix2};

use crate::Dynamics;
use crate::linear::band::Band;
use crate::observable::kinetics::AtRung;

/// Moves that are less likely than this are left out, which keeps the matrix narrow.
const NEGLIGIBLE: f64 = 1e-9;

/// How a kernel moves over a ladder whose rungs are equally likely. The coldest rung is the last.
pub(crate) struct Motion {
    pub(crate) betas: Vec<f64>,
    directions: usize,
    /// The probabilities of going from one rung to another, facing up. Facing down they are the transpose.
    moves: DMatrix<f64>,
    /// The probability of a flip on each rung, beyond what the balance needs.
    idle_flips: Vec<f64>,
    /// No move is longer than so many rungs.
    reach: usize,
    /// How the weight that reweighting gives to the coldest rung is shared among all rungs.
    weights: Vec<f64>,
}

/// A function of rung and state.
type Function<'a> = &'a dyn Fn(usize, usize) -> f64;

/// The variance of a mean over N iterations, times N.
pub(crate) struct Variances {
    /// That of the plain mean over all rungs, in units of the observable's variance: its τ.
    pub(crate) tau: f64,
    /// That of the mean reweighted to the coldest rung, in units of the variance there.
    pub(crate) reweighted: f64,
}

impl Motion {
    /// A plain run at `beta`.
    pub(crate) fn fixed(beta: f64) -> Self {
        Self {
            betas: vec![beta],
            directions: 1,
            moves: DMatrix::zeros(1, 1),
            idle_flips: vec![0.0],
            reach: 0,
            weights: vec![1.0],
        }
    }

    pub(crate) fn new(ideal: &Dynamics, kernel: &dyn Kernel) -> Self {
        let (all, rungs) = (ideal.transitions(kernel), ideal.rungs());
        let directions = all.nrows() / rungs;
        let (up, down) = (|rung| rung * directions, |rung| (rung + 1) * directions - 1);
        // The two are equal for a kernel in detailed balance, skewed or not.
        let both = |from, to| f64::midpoint(all[(up(from), up(to))], all[(down(to), down(from))]);
        let moves = DMatrix::from_fn(rungs, rungs, |from, to| {
            if from != to && both(from, to) > NEGLIGIBLE { both(from, to) } else { 0.0 }
        });
        let length = |(at, &own): (usize, &f64)| {
            if own > 0.0 { (at % rungs).abs_diff(at / rungs) } else { 0 }
        };
        let flips = |rung| all[(up(rung), down(rung))].min(all[(down(rung), up(rung))]);
        Self {
            betas: ideal.ladder.betas().into(),
            directions,
            reach: moves.iter().enumerate().map(length).max().unwrap_or(0),
            moves,
            idle_flips: (0..rungs).map(flips).collect(),
            weights: ideal.overlaps(rungs - 1),
        }
    }

    /// τ of β, if the observable's states hold the chain back as on these `rungs`, or else without them.
    pub(crate) fn tau_of_beta(&self, rungs: Option<&[AtRung]>, pace: f64) -> f64 {
        let count = self.betas.len() as f64;
        let mean = self.betas.iter().sum::<f64>() / count;
        let variance = self.betas.iter().map(|beta| (beta - mean).powi(2)).sum::<f64>() / count;
        let deviation = |rung: usize, _| self.betas[rung] - mean;
        let [sum] = match rungs {
            Some(rungs) => self.of_states(rungs, pace, [&deviation]),
            None => self.of_one_state(|_| 0.0, pace, [&deviation]),
        };
        1.0 + 2.0 * sum / variance
    }

    /// The observable is the sum of these independent `parts`, each of which is given on every rung.
    pub(crate) fn variances<'r>(
        &self,
        parts: impl Iterator<Item = &'r [AtRung]>,
        pace: f64,
    ) -> Variances {
        let sums =
            parts.fold(Matrix2::zeros(), |sums, rungs| sums + self.sums_and_variances(rungs, pace));
        let mean_square_weight = self.weights.len() as f64 * self.weights[self.weights.len() - 1];
        Variances {
            tau: 1.0 + 2.0 * sums.m11 / sums.m12,
            reweighted: mean_square_weight + 2.0 * sums.m21 / sums.m22,
        }
    }

    /// Each row has a sum of autocovariances, and a variance: over all rungs, and then at the coldest.
    fn sums_and_variances(&self, rungs: &[AtRung], pace: f64) -> Matrix2<f64> {
        let (count, cold) = (rungs.len() as f64, &rungs[rungs.len() - 1]);
        let mean = rungs.iter().map(AtRung::mean).sum::<f64>() / count;
        let variance = rungs.iter().map(|own| own.spread_about(mean)).sum::<f64>() / count;
        let deviation = |rung: usize, state: usize| rungs[rung].means[state] - mean;

        // The mean of w·(f − ⟨f⟩) on a rung and in a state, where w is a row's weight at the coldest rung.
        let weights = Vec::from_iter(
            rungs
                .iter()
                .zip(&self.weights)
                .map(|(own, &weight)| midway(&cold.shares, &own.shares) * weight),
        );
        let totals = weights.iter().fold(cold.shares.clone() * 0.0, |sum, own| sum + own);
        let weighted = |rung: usize, state: usize| {
            let weight = count * weights[rung][state] / totals[state];
            weight * cold.shares[state] / rungs[rung].shares[state]
                * (cold.means[state] - cold.mean())
        };
        let between = self.of_states(rungs, pace, [&deviation, &weighted]);
        let within = self.of_one_state(
            |rung| rungs[rung].decay,
            pace,
            [&|rung, _| rungs[rung].variance.sqrt(), &|rung, _| {
                count * self.weights[rung] * cold.variance.sqrt()
            }],
        );
        Matrix2::new(
            between[0] + within[0],
            variance,
            between[1] + within[1],
            cold.spread_about(cold.mean()),
        )
    }

    fn of_states<const N: usize>(
        &self,
        rungs: &[AtRung],
        pace: f64,
        functions: [Function<'_>; N],
    ) -> [f64; N] {
        let chain =
            Vec::from_iter(rungs.iter().map(|own| (own.shares.clone(), own.leaving.clone())));
        self.covariance_sums(&chain, true, pace, functions)
    }

    /// The same for a quantity that loses the share `decay` of itself in each iteration on a rung.
    fn of_one_state<const N: usize>(
        &self,
        decay: impl Fn(usize) -> f64,
        pace: f64,
        functions: [Function<'_>; N],
    ) -> [f64; N] {
        let rung = |rung| (DVector::repeat(1, 1.0), DMatrix::repeat(1, 1, decay(rung)));
        let chain = Vec::from_iter((0..self.betas.len()).map(rung));
        self.covariance_sums(&chain, decay(0) == 0.0, pace, functions)
    }

    /// Σ ⟨f(0)·f(t)⟩ over t ≥ 1 for each f, from h − Ph = f. Each rung has its states' shares, and I − M.
    fn covariance_sums<const N: usize>(
        &self,
        chain: &[(DVector<f64>, DMatrix<f64>)],
        is_conserved: bool,
        pace: f64,
        functions: [Function<'_>; N],
    ) -> [f64; N] {
        let (rungs, states, directions) = (chain.len(), chain[0].0.len(), self.directions);
        let index = |rung: usize, direction: usize| (rung * directions + direction) * states;
        let size = index(rungs, 0);
        let mut matrix = Band::zeros(size, index(self.reach + 1, 0));
        for (rung, (shares, _)) in chain.iter().enumerate() {
            let near = rung.saturating_sub(self.reach)..rungs.min(rung + self.reach + 1);
            let tilts = Vec::from_iter(
                near.clone().map(|to| midway(shares, &chain[to].0).component_div(shares)),
            );
            for (state, direction) in
                (0..states).flat_map(|state| (0..directions).map(move |own| (state, own)))
            {
                let moves = |direction: usize| {
                    near.clone().zip(&tilts).map(move |(to, tilt)| {
                        (
                            to,
                            pace * tilt[state]
                                * self.moves[if direction == 0 { (rung, to) } else { (to, rung) }],
                        )
                    })
                };
                let leaving = |direction| moves(direction).map(|own| own.1).sum::<f64>();
                let (flipped, row) = (directions - 1 - direction, index(rung, direction) + state);
                let flip = match directions {
                    1 => 0.0,
                    _ => {
                        pace * self.idle_flips[rung]
                            + (leaving(flipped) - leaving(direction)).max(0.0)
                    }
                };
                // I − P = (I − T) + T·(I − M), which keeps a tiny rate from being lost beside 1.
                let gone = leaving(direction) + flip;
                let arrivals = moves(direction).map(|(to, own)| (to, direction, own, -own));
                for (to, direction, arriving, own) in arrivals
                    .chain([(rung, flipped, flip, -flip), (rung, direction, 1.0 - gone, gone)])
                {
                    let entries = &mut matrix.from(row, index(to, direction))[..states];
                    entries[state] += own;
                    entries
                        .iter_mut()
                        .enumerate()
                        .for_each(|(next, entry)| *entry += arriving * chain[to].1[(state, next)]);
                }
            }
        }
        // h is free up to a constant, which this holds at 0 on a common state.
        let anchor = index(rungs - 1, 0) + chain[rungs - 1].0.imax();
        matrix.from(anchor, anchor)[0] += f64::from(is_conserved);
        let Some(factors) = dispatch!(Level::new(), _ => matrix.factor(0.0)) else {
            return [f64::INFINITY; N];
        };
        functions.map(|function| {
            let place = |at: usize| (at / index(1, 0), at % states);
            let values =
                Vec::from_iter((0..size).map(place).map(|(rung, state)| function(rung, state)));
            let mut solution = values.clone();
            factors.solve(&mut solution);
            let term = |at: usize| {
                chain[place(at).0].0[place(at).1] * values[at] * (solution[at] - values[at])
            };
            (0..size).map(term).sum::<f64>() / (rungs * directions) as f64
        })
    }
}

/// The states' shares midway between two rungs.
fn midway(one: &DVector<f64>, other: &DVector<f64>) -> DVector<f64> {
    let roots = one.zip_map(other, |one, other| (one * other).sqrt());
    &roots / roots.sum()
}
