//! Σ x(s) x(s + t) for a range of lags t, by short FFTs that stay in the cache.

use rustfft::FftPlannerScalar;
use rustfft::num_complex::Complex64;

use crate::groups::{GroupedSum, cut};

/// The products at each lag, grouped by where their earlier factor lies.
pub(crate) struct LagProducts {
    sums: Vec<GroupedSum>,
    counts: Vec<GroupedSum>,
}

impl LagProducts {
    /// The products of `map(value)` at lags 0 to `last_lag`.
    pub(crate) fn new(
        chains: &[&[f64]],
        map: impl Fn(f64) -> f64,
        last_lag: usize,
        groups: usize,
    ) -> Self {
        let pieces = cut(chains.iter().map(|chain| chain.len()), groups);
        let longest = pieces.iter().map(|piece| piece.range.len()).max().unwrap_or(1);
        let size = (last_lag + longest.min(7 * last_lag + 1)).next_power_of_two();
        let mut planner = FftPlannerScalar::new();
        let fft = planner.plan_fft_forward(size);
        let mut scratch = vec![Complex64::ZERO; fft.get_inplace_scratch_len()];
        let mut buffer = vec![Complex64::ZERO; size];
        let mut sums = vec![GroupedSum::new(groups); last_lag + 1];
        let mut counts = sums.clone();

        for pieces in pieces.chunk_by(|a, b| a.group == b.group) {
            let group = pieces[0].group;
            let mut spectrum = vec![Complex64::ZERO; size];
            for piece in pieces {
                let chain = chains[piece.chain];
                for start in piece.range.clone().step_by(size - last_lag) {
                    // One transform serves a segment (real part) and its extension (imaginary).
                    let segment = (size - last_lag).min(piece.range.end - start);
                    buffer.fill(Complex64::ZERO);
                    for (index, (z, &value)) in buffer.iter_mut().zip(&chain[start..]).enumerate() {
                        z.im = map(value);
                        z.re = if index < segment { z.im } else { 0.0 };
                    }
                    fft.process_with_scratch(&mut buffer, &mut scratch);
                    add_cross_spectrum(&buffer, &mut spectrum);
                }
                for (lag, count) in counts.iter_mut().enumerate() {
                    let end = piece.range.end.min(chain.len().saturating_sub(lag));
                    count.add(group, end.saturating_sub(piece.range.start) as f64);
                }
            }
            fft.process_with_scratch(&mut spectrum, &mut scratch);
            for (sum, z) in sums.iter_mut().zip(&spectrum) {
                sum.add(group, z.re / size as f64);
            }
        }
        Self { sums, counts }
    }

    /// The mean product, with one group left out or none.
    pub(crate) fn covariance(&self, lag: usize, without: Option<usize>) -> f64 {
        self.sums[lag].without(without) / self.counts[lag].without(without)
    }
}

/// Adds A·conj(B), given the transform of a + ib. Its forward transform is size · Σ a(s) b(s + t).
fn add_cross_spectrum(packed: &[Complex64], spectrum: &mut [Complex64]) {
    let mirrored = packed[..1].iter().chain(packed.iter().rev());
    for ((sum, z), mirror) in spectrum.iter_mut().zip(packed).zip(mirrored) {
        let product = (z + mirror.conj()) * (z.conj() - mirror);
        *sum += Complex64::new(-product.im, product.re) * 0.25;
    }
}
