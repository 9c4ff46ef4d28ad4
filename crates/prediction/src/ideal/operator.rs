//! One iteration as a matrix on (direction, rung, mode): a rung move T, then the steps M.
//!
//! A(s m, s′ m′) = Σ_x π(x | k)·u_km(x)·T_x(s → s′)·v_k′m′(x), for s = (k, ε) and s′ = (k′, ε′).
//! Moves between near rungs go into a band matrix. The others are kept as the kernel's rows.

use ladderlift_tempering::{Direction, Kernel, Position, Scratch};

use crate::ideal::dynamics::{Dynamics, Point};
use crate::linear::band::Band;
use crate::linear::vector::{add_scaled, dot};

/// A rung is not asked about an energy that is less likely there than this.
const NEGLIGIBLE: f64 = 1e-15;

/// Functions of a point and a rung.
pub(crate) type Observable<'a> = &'a dyn Fn(&Point, usize) -> f64;

pub(crate) struct Operator<'a> {
    dynamics: &'a Dynamics,
    /// It is 1 for a kernel that ignores the direction.
    pub(crate) directions: usize,
    /// For each energy: its points, and its moves that are not in the band.
    far: Vec<(&'a [Point], Vec<Moves>)>,
    /// For each observable f: Σ_s Σ_x π(x, s)·f·T_x(s → s′)·v_k′m′(x).
    pub(crate) ahead: Vec<Vec<f64>>,
}

/// The probabilities of moving from one state to a stretch of rungs.
struct Moves {
    rung: usize,
    direction: usize,
    first: usize,
    probabilities: Vec<f64>,
}

impl<'a> Operator<'a> {
    /// The operator, and I less its part in the band.
    #[inline(always)]
    pub(crate) fn new(
        dynamics: &'a Dynamics,
        kernel: &dyn Kernel,
        observables: &[Observable<'_>],
    ) -> (Self, Band) {
        let (rungs, rank) = (dynamics.ladder.rungs(), dynamics.rank);
        let directions = if is_lifted(dynamics, kernel) { 2 } else { 1 };
        let (size, near) = (rungs * directions * rank, if rank == 1 { rungs } else { 1 });
        let mut band = Band::identity(size, (near + 1) * directions * rank);
        let ahead = vec![vec![0.0; size]; observables.len()];
        let mut operator = Self { dynamics, directions, far: Vec::new(), ahead };
        for level in dynamics.points.chunk_by(|a, b| a.energy == b.energy) {
            operator.add_level(level, kernel, observables, near, &mut band);
        }
        (operator, band)
    }

    /// Where the modes of a state begin.
    pub(crate) fn index(&self, rung: usize, direction: usize) -> usize {
        (rung * self.directions + direction) * self.dynamics.rank
    }

    #[inline(always)]
    fn add_level(
        &mut self,
        level: &'a [Point],
        kernel: &dyn Kernel,
        observables: &[Observable<'_>],
        near: usize,
        band: &mut Band,
    ) {
        let Dynamics { ladder, occupancy, rank, .. } = self.dynamics;
        let (rungs, directions, mut scratch) =
            (ladder.rungs(), self.directions, Scratch::default());
        let mut target = ladder.given(level[0].energy, &mut scratch);
        // By point and observable, then by direction and rung: Σ_s π(x, s)·f·T_x(s → s′).
        let mut arriving = vec![vec![0.0; directions * rungs]; level.len() * observables.len()];
        let mut far = Vec::new();
        for rung in (0..rungs).filter(|rung| level[0].weighted_modes[rung * rank] > NEGLIGIBLE) {
            let facing = |&direction| kernel.moves(&mut target, Position::new(rung, direction));
            let rows: Vec<Vec<f64>> =
                [Direction::Up, Direction::Down][..directions].iter().map(facing).collect();
            let leaving: Vec<f64> = rows.iter().map(|row| row.iter().sum()).collect();
            for (direction, mut row) in rows.into_iter().enumerate() {
                let flipped = directions - 1 - direction;
                let flip = kernel.flip(leaving[direction], leaving[flipped]);
                row[rung] = 1.0 - leaving[direction] - flip;
                let pairs =
                    level.iter().flat_map(|point| observables.iter().map(move |f| (point, f)));
                for ((point, f), arriving) in pairs.zip(&mut arriving) {
                    let flow = occupancy[rung] * point.weighted_modes[rung * rank] * f(point, rung);
                    add_scaled(&mut arriving[direction * rungs..], flow, &row);
                    arriving[flipped * rungs + rung] += flow * flip;
                }

                let nearby = rung.saturating_sub(near)..rungs.min(rung + near + 1);
                for point in level {
                    let from = self.index(rung, direction);
                    self.subtract(
                        band,
                        point,
                        from,
                        (nearby.start, direction),
                        &row[nearby.clone()],
                    );
                    self.subtract(band, point, from, (rung, flipped), &[flip]);
                }
                if nearby.len() < rungs {
                    row[nearby].fill(0.0);
                    far.extend(Moves::trimmed(rung, direction, &row));
                }
            }
        }
        for (point, arriving) in level.iter().zip(arriving.chunks(observables.len())) {
            for (ahead, arriving) in self.ahead.iter_mut().zip(arriving) {
                for (state, ahead) in ahead.chunks_mut(*rank).enumerate() {
                    let (rung, direction) = (state / directions, state % directions);
                    let flow = arriving[direction * rungs + rung] / directions as f64;
                    add_scaled(ahead, flow, &point.images[rung * rank..]);
                }
            }
        }
        self.far.extend((!far.is_empty()).then_some((level, far)));
    }

    /// Takes one point's `probabilities` of moving `from` a state to the rungs from `first` on, off the `band`.
    #[inline(always)]
    fn subtract(
        &self,
        band: &mut Band,
        point: &Point,
        from: usize,
        (first, direction): (usize, usize),
        probabilities: &[f64],
    ) {
        let (rank, stride) = (self.dynamics.rank, self.index(1, 0));
        let weights = &point.weighted_modes[from / stride * rank..][..rank];
        for (row, weight) in (from..).zip(weights) {
            let entries = band.from(row, self.index(first, direction));
            if rank == 1 {
                entries
                    .iter_mut()
                    .step_by(stride)
                    .zip(probabilities)
                    .for_each(|(entry, probability)| *entry -= weight * probability);
                continue;
            }
            let images = point.images[first * rank..].chunks(rank);
            for ((entries, probability), images) in
                entries.chunks_mut(stride).zip(probabilities).zip(images)
            {
                add_scaled(entries, -weight * probability, images);
            }
        }
    }

    /// The part of A that is not in the band, times each of the `vectors`.
    #[inline(always)]
    pub(crate) fn apply_far(&self, vectors: &[&[f64]]) -> Vec<Vec<f64>> {
        let (rungs, rank) = (self.dynamics.ladder.rungs(), self.dynamics.rank);
        let modes = |rung: usize| rung * rank..(rung + 1) * rank;
        let mut results = vec![vec![0.0; vectors[0].len()]; vectors.len()];
        for (level, far) in &self.far {
            // By vector and point, then by direction and rung.
            let mut values =
                Vec::with_capacity(vectors.len() * level.len() * self.directions * rungs);
            for (vector, point) in
                vectors.iter().flat_map(|own| level.iter().map(move |point| (own, point)))
            {
                for direction in 0..self.directions {
                    for rung in 0..rungs {
                        values.push(dot(
                            &point.images[modes(rung)],
                            &vector[self.index(rung, direction)..],
                        ));
                    }
                }
            }
            for Moves { rung, direction, first, probabilities } in far {
                let mut values = values.chunks(self.directions * rungs);
                for result in &mut results {
                    for (point, values) in level.iter().zip(&mut values) {
                        let mean = dot(probabilities, &values[direction * rungs + first..]);
                        let own = &mut result[self.index(*rung, *direction)..];
                        add_scaled(own, mean, &point.weighted_modes[modes(*rung)]);
                    }
                }
            }
        }
        results
    }
}

impl Moves {
    /// Without the zeros at both ends of the `row`.
    fn trimmed(rung: usize, direction: usize, row: &[f64]) -> Option<Self> {
        let first = row.iter().position(|&probability| probability != 0.0)?;
        let last = row.iter().rposition(|&probability| probability != 0.0)?;
        Some(Self { rung, direction, first, probabilities: row[first..=last].into() })
    }
}

/// Whether the direction matters to any move from a rung at its likeliest energy.
fn is_lifted(dynamics: &Dynamics, kernel: &dyn Kernel) -> bool {
    let mut scratch = Scratch::default();
    (0..dynamics.ladder.rungs()).any(|rung| {
        let probability = |point: &&Point| point.weighted_modes[rung * dynamics.rank];
        let likeliest =
            dynamics.points.iter().max_by(|a, b| probability(a).total_cmp(&probability(b)));
        let mut target =
            dynamics.ladder.given(likeliest.map_or(0.0, |point| point.energy), &mut scratch);
        let up = Position::new(rung, Direction::Up);
        kernel.moves(&mut target, up) != kernel.moves(&mut target, up.flipped())
    })
}
