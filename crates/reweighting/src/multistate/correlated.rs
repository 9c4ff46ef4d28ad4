//! Errors from stretches of time. A stretch spans all states, so replicas that swap are allowed for too.

use ladderlift_autocorrelation::{Error as NoTime, blocks, integrated_time};
use nalgebra::{DMatrix, DVector};

use super::solution::Solution;
use super::tile::Tile;
use crate::error::{Error, agree};

const MOST_STRETCHES: usize = 1024;
const FEWEST_BLOCKS: usize = 16;
const TAUS_A_BLOCK: f64 = 20.0;
/// τ is measured for about so many of the quantities.
const TIMED: usize = 8;
/// Correlation must show by so many standard deviations.
const SIGNIFICANT: f64 = 4.0;
/// The free energies of equal states differ by less.
const ROUNDING: f64 = 1e-7;

/// The stretch and the sampled state of every sample.
pub(super) struct Stretches {
    of_samples: Vec<(u16, u32)>,
    /// The part of each state's samples, in its row, that lies in each stretch.
    parts: DMatrix<f64>,
}

impl Stretches {
    pub(super) fn new(solution: &Solution, origins: Option<&[usize]>) -> Result<Self, Error> {
        let counts = Vec::from_iter(solution.counts.iter().map(|&count| count as usize));
        let (stretches, samples) =
            (MOST_STRETCHES.min(solution.counts.max() as usize), counts.iter().sum());
        agree("states of the samples", origins.map_or(samples, <[_]>::len), samples)?;
        let mut in_order =
            counts.iter().enumerate().flat_map(|(state, &count)| std::iter::repeat_n(state, count));
        let (mut seen, mut parts) =
            (vec![0; counts.len()], DMatrix::zeros(counts.len(), stretches));
        let mut of_samples = Vec::with_capacity(samples);
        for sample in 0..samples {
            let state = origins.map_or_else(
                || in_order.next(),
                |own| solution.sampled.binary_search(&own[sample]).ok(),
            );
            let state =
                state.filter(|&state| seen[state] < counts[state]).ok_or(Error::OriginsDisagree)?;
            let stretch = seen[state] * stretches / counts[state];
            seen[state] += 1;
            parts[(state, stretch)] += 1.0 / counts[state] as f64;
            of_samples.push((stretch as u16, state as u32));
        }
        Ok(Self { of_samples, parts })
    }

    /// The sums have a row for each stretch, and then one for each state.
    pub(super) fn rows(&self) -> usize {
        self.parts.ncols() + self.parts.nrows()
    }

    pub(super) fn add(&self, first: usize, tile: &Tile, sums: &mut DMatrix<f64>) {
        for (label, row) in tile.rows() {
            let mut sums = sums.column_mut(label);
            for (value, &(stretch, state)) in row.iter().zip(&self.of_samples[first..]) {
                sums[usize::from(stretch)] += value;
                sums[self.parts.ncols() + state as usize] += value;
            }
        }
    }

    /// Each stretch's `sums`, less what its samples of each state would give on average.
    pub(super) fn centred(&self, sums: &DMatrix<f64>) -> DMatrix<f64> {
        let (states, stretches) = self.parts.shape();
        sums.rows(0, stretches) - self.parts.transpose() * sums.rows(stretches, states)
    }

    /// Whether the samples seem to come from the states that they are put down to.
    ///
    /// A sample's share in its own state then averages to the overlap's diagonal. In a random order it
    /// averages to that state's part of all samples.
    pub(super) fn are_in_order(&self, solution: &Solution, sums: &DMatrix<f64>) -> bool {
        let (states, stretches) = self.parts.shape();
        let found = sums.view((stretches, 0), (states, states)).trace();
        let at_random = solution.counts.norm_squared() / solution.counts.sum();
        found - at_random >= 0.5 * (solution.ties.trace() - at_random) - 1e-9 * found
    }
}

/// How each stretch, in its row, moves each quantity.
pub(super) struct Influences {
    pub(super) matrix: DMatrix<f64>,
    /// The first columns are those of so many free energies, of which only the differences matter.
    pub(super) free_energies: usize,
}

/// Whether neighbours are more alike than chance allows, in the `series` or in sums of its values.
fn has_memory(series: &[f64]) -> bool {
    let neighbours = || series.windows(2).map(|pair| pair[0] * pair[1]);
    let noise = neighbours().map(|product| product * product).sum::<f64>().sqrt();
    let coarser = || Vec::from_iter(series.chunks(4).map(|chunk| chunk.iter().sum::<f64>()));
    series.len() >= FEWEST_BLOCKS
        && (neighbours().sum::<f64>() > SIGNIFICANT * noise || has_memory(&coarser()))
}

impl Influences {
    /// Some of the quantities, each as its coefficients. What rounding alone makes of them is left out.
    fn timed(&self) -> impl Iterator<Item = DVector<f64>> {
        let quantities = self.matrix.ncols();
        let coefficients = move |quantity: usize| {
            let mut own = DVector::zeros(quantities);
            own[quantity] = 1.0;
            own[0] -= f64::from(quantity < self.free_energies);
            own
        };
        let is_resolved = |own: &DVector<f64>| {
            let is_average = own.sum() != 0.0;
            self.series(own).norm() > if is_average { 0.0 } else { ROUNDING }
        };
        let step = quantities.div_ceil(TIMED).max(1);
        (0..quantities).rev().step_by(step).map(coefficients).filter(is_resolved)
    }

    /// A quantity without a value is NaN, and must not spoil the others.
    fn series(&self, coefficients: &DVector<f64>) -> DVector<f64> {
        let terms = self.matrix.column_iter().zip(coefficients).filter(|own| *own.1 != 0.0);
        terms.fold(DVector::zeros(self.matrix.nrows()), |sum, (column, &own)| sum + own * column)
    }

    /// Whether a stretch is like the next.
    pub(super) fn have_memory(&self) -> bool {
        self.timed().any(|own| has_memory(self.series(&own).as_slice()))
    }

    /// Whether the stretches scatter more than the covariance of `independent` samples allows.
    pub(super) fn exceed(&self, independent: &DMatrix<f64>) -> bool {
        let known = independent.map(|entry| if entry.is_finite() { entry } else { 0.0 });
        self.timed().any(|own| {
            let squares = self.series(&own).map(|value| value * value);
            let noise = (squares.variance() * squares.len() as f64).sqrt();
            let excess = squares.sum() - own.dot(&(&known * &own));
            squares.len() >= FEWEST_BLOCKS && excess > SIGNIFICANT * noise
        })
    }

    /// The covariance, the blocks of time that it rests on, and whether those are long enough.
    pub(super) fn covariance(&self) -> (DMatrix<f64>, usize, bool) {
        let (stretches, quantities) = self.matrix.shape();
        let tau = |own: DVector<f64>| match integrated_time(&[self.series(&own).as_slice()]) {
            Ok(time) => time.tau,
            Err(NoTime::TooFewValues { .. }) => f64::INFINITY,
            Err(_) => 0.0,
        };
        let tau = self.timed().map(tau).fold(0.0, f64::max);
        let is_long_enough = !blocks::are_too_short(stretches as f64, FEWEST_BLOCKS, tau);
        let blocks = blocks::count(stretches as f64, TAUS_A_BLOCK * tau, FEWEST_BLOCKS, stretches);
        let mut sums = DMatrix::zeros(blocks, quantities);
        for (stretch, own) in self.matrix.row_iter().enumerate() {
            let mut block = sums.row_mut(stretch * blocks / stretches);
            block += own;
        }
        (sums.tr_mul(&sums) * (blocks as f64 / (blocks - 1) as f64), blocks, is_long_enough)
    }
}
