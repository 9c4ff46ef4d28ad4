//! τ from the Poisson equation h − Ph = f − ⟨f⟩: τ = 2⟨f, h⟩/Var f − 1.

use fearless_simd::{Level, dispatch};
use ladderlift_tempering::{Conditional, Kernel, Position};
use nalgebra::DMatrix;

use crate::ideal::dynamics::Point;
use crate::ideal::operator::{Observable, Operator};
use crate::linear::gmres;
use crate::linear::vector::{add_scaled, dot};
use crate::{Dynamics, Error};

/// A pivot is about 1/τ or more, and below this it is lost to rounding.
const SMALLEST_PIVOT: f64 = 1e-12;

/// τ = 1 + 2ΣC(t), in iterations.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Times<T = f64> {
    pub beta: T,
    /// It is NaN if there is only one energy.
    pub energy: T,
    /// Only a [`Walk`](crate::Walk) has a coordinate.
    pub coordinate: Option<T>,
}

struct Scaled<'k> {
    kernel: &'k dyn Kernel,
    scale: f64,
}

impl Kernel for Scaled<'_> {
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        self.kernel.moves(target, from).into_iter().map(|share| self.scale * share).collect()
    }
}

impl Dynamics {
    /// The times of the chain that moves on the ladder by `kernel`.
    pub fn times(&self, kernel: &dyn Kernel) -> Result<Times, Error> {
        let beta = self.centred(|_, rung| self.ladder.betas()[rung]);
        let energy = self.centred(|point, _| point.energy);
        let coordinate = self.centred(|point, _| point.coordinate.unwrap_or(0.0));
        let all: [Observable<'_>; 3] = [&beta, &energy, &coordinate];
        let observables = &all[..if self.points[0].coordinate.is_some() { 3 } else { 2 }];

        let (operator, mut band) =
            dispatch!(Level::new(), _ => Operator::new(self, kernel, observables));
        // h is free up to a constant, which this holds at 0 on the first state.
        band.from(0, 0)[0] += 1.0;
        let near = dispatch!(Level::new(), _ => band.factor(SMALLEST_PIVOT)).ok_or(Error::Stuck)?;
        let preconditioned = |vectors: &[&[f64]]| {
            let mut all = dispatch!(Level::new(), _ => operator.apply_far(vectors));
            for (far, vector) in all.iter_mut().zip(vectors) {
                dispatch!(Level::new(), _ => near.solve(far));
                far.iter_mut().zip(*vector).for_each(|(far, value)| *far = value - *far);
            }
            all
        };
        // A constant has no τ, and nothing to solve for.
        let variance = |f: Observable<'_>| {
            Some(self.mean(|point, rung| f(point, rung).powi(2)))
                .filter(|&own| own >= f64::MIN_POSITIVE)
        };
        let variances = Vec::from_iter(observables.iter().map(|&f| variance(f)));
        let right_side = |(&f, variance): (&Observable<'_>, &Option<f64>)| {
            let mut own = self
                .in_modes(if variance.is_some() { f } else { &|_, _| 0.0 }, operator.directions);
            near.solve(&mut own);
            own
        };
        let right_sides = observables.iter().zip(&variances).map(right_side).collect();
        let solutions = gmres::solve(preconditioned, right_sides).ok_or(Error::Stuck)?;
        let time = |own: usize| {
            1.0 + 2.0 * dot(&operator.ahead[own], &solutions[own])
                / variances[own].unwrap_or(f64::NAN)
        };
        let times = Vec::from_iter((0..observables.len()).map(time));
        Ok(Times { beta: times[0], energy: times[1], coordinate: times.get(2).copied() })
    }

    /// The same if each move of the `kernel` were only `scale` times as likely.
    pub fn times_if_scaled(&self, kernel: &dyn Kernel, scale: f64) -> Result<Times, Error> {
        self.times(&Scaled { kernel, scale })
    }

    /// The ideal limit's probabilities of going from each rung and direction to each.
    pub(crate) fn transitions(&self, kernel: &dyn Kernel) -> DMatrix<f64> {
        let (operator, mut band) =
            dispatch!(Level::new(), _ => Operator::new(self, kernel, &[&|_, _| 0.0]));
        let size = operator.index(self.rungs(), 0);
        DMatrix::from_fn(size, size, |from, to| f64::from(from == to) - band.from(from, to)[0])
    }

    /// The ideal limit's probability that a Gibbs move from this `rung` lands on each.
    pub(crate) fn overlaps(&self, rung: usize) -> Vec<f64> {
        let mut sums = vec![0.0; self.rungs()];
        for Point { weighted_modes: given, .. } in
            self.points.iter().filter(|own| own.weighted_modes[rung] > 0.0)
        {
            add_scaled(
                &mut sums,
                given[rung] / given.iter().sum::<f64>().max(f64::MIN_POSITIVE),
                given,
            );
        }
        sums
    }

    fn mean(&self, f: impl Fn(&Point, usize) -> f64) -> f64 {
        let at_point = |point: &Point| -> f64 {
            let chances = point.weighted_modes.iter().step_by(self.rank).zip(&self.occupancy);
            chances.enumerate().map(|(rung, (given, share))| given * share * f(point, rung)).sum()
        };
        self.points.iter().map(at_point).sum()
    }

    fn centred(&self, f: impl Fn(&Point, usize) -> f64) -> impl Fn(&Point, usize) -> f64 {
        let mean = self.mean(&f);
        move |point, rung| f(point, rung) - mean
    }

    /// ⟨u_km, f⟩ for each state and mode.
    fn in_modes(&self, f: Observable<'_>, directions: usize) -> Vec<f64> {
        let mut rungs = vec![vec![0.0; self.rank]; self.ladder.rungs()];
        for point in &self.points {
            for (rung, modes) in point.weighted_modes.chunks(self.rank).enumerate() {
                add_scaled(&mut rungs[rung], f(point, rung), modes);
            }
        }
        rungs.iter().flat_map(|modes| modes.repeat(directions)).collect()
    }
}
