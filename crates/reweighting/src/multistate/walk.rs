//! One pass over the samples, in parts that run in parallel.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rayon::prelude::*;

use super::matrix::Matrix;
use crate::Error;

/// A tile of a hundred states then fits a core's own cache.
pub(super) const TILE: usize = 256;
const MOST_PARTS: usize = 64;
/// The sums of all parts together hold at most one number for so many of the matrix.
const THRIFT: usize = 64;

/// The flag that stops a calculation, if there is one.
pub(super) type Stop<'a> = Option<&'a AtomicBool>;

/// Each part's sums, of `size` numbers, in order. `visit` adds one tile's samples to them.
///
/// The parts follow from the matrix alone, so that threads change no sum.
pub(super) fn walk<Sums: Send, Room: Default>(
    matrix: &dyn Matrix,
    stop: Stop<'_>,
    (size, empty): (usize, impl Fn() -> Sums + Sync),
    visit: impl Fn(Range<usize>, &mut Room, &mut Sums) -> Result<(), Error> + Sync,
) -> Result<Vec<Sums>, Error> {
    let samples = matrix.samples();
    let parts = (matrix.rows() * samples / (THRIFT * size.max(1))).clamp(2, MOST_PARTS);
    let length = samples.div_ceil(parts).next_multiple_of(TILE);
    let part = |index: usize| {
        let (mut sums, mut room) = (empty(), Room::default());
        for first in (index * length..samples.min((index + 1) * length)).step_by(TILE) {
            if stop.is_some_and(|stop| stop.load(Relaxed)) {
                return Err(Error::Stopped);
            }
            visit(first..samples.min(first + TILE), &mut room, &mut sums)?;
        }
        Ok(sums)
    };
    let all: Vec<_> =
        (0..samples.div_ceil(length)).into_par_iter().with_max_len(1).map(part).collect();
    all.into_iter().collect()
}

/// Fails at a NaN or −∞ among the `potentials`, or at a sample that all the `sampled` states forbid.
pub(super) fn check(
    potentials: &dyn Matrix,
    sampled: &[usize],
    stop: Stop<'_>,
) -> Result<(), Error> {
    let visit = |samples: Range<usize>, (): &mut (), (): &mut ()| {
        let (mut row, mut lowest) = ([0.0; TILE], [f64::INFINITY; TILE]);
        let row = &mut row[..samples.len()];
        for state in 0..potentials.rows() {
            potentials.read(state, samples.start, row);
            let is_sound = |value: &f64| *value > f64::NEG_INFINITY;
            if !row.iter().fold(true, |all, value| all & is_sound(value)) {
                let at = row.iter().take_while(|value| is_sound(value)).count();
                return Err(Error::BadPotential {
                    state,
                    sample: samples.start + at,
                    value: row[at],
                });
            }
            if sampled.binary_search(&state).is_ok() {
                lowest
                    .iter_mut()
                    .zip(&*row)
                    .for_each(|(low, &own)| *low = if own < *low { own } else { *low });
            }
        }
        match samples.zip(lowest).find(|(_, low)| low.is_infinite() && !sampled.is_empty()) {
            Some((sample, _)) => Err(Error::Impossible { sample }),
            None => Ok(()),
        }
    };
    walk(potentials, stop, (0, || ()), visit).map(drop)
}
