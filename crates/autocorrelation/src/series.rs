//! Checked input, seen as deviations from the pooled mean in units where nothing overflows.

use crate::Error;

const SHORTEST_CHAIN: usize = 8;

pub(crate) struct Series<'a> {
    pub(crate) chains: &'a [&'a [f64]],
    pub(crate) samples: usize,
    /// At least half of all values lie in chains this long or longer.
    pub(crate) typical_length: usize,
    /// The scale is a power of two, so that scaling is exact.
    scale: f64,
    /// The scaled mean is `origin + shift`; apart, they keep tiny fluctuations on a large offset.
    origin: f64,
    shift: f64,
}

impl<'a> Series<'a> {
    pub(crate) fn new(chains: &'a [&'a [f64]]) -> Result<Self, Error> {
        let (low, high) = finite_range(chains)?;
        let samples = chains.iter().map(|chain| chain.len()).sum();
        let typical_length = typical_length(chains, samples);
        if typical_length < SHORTEST_CHAIN {
            return Err(Error::TooFewValues { found: typical_length, needed: SHORTEST_CHAIN });
        }
        if low == high {
            return Err(Error::Constant);
        }
        let exponent = libm::ilogb(low.abs().max(high.abs())).clamp(-1000, 1000);
        let scale = libm::scalbn(1.0, -exponent);
        let origin = low * scale;
        let sum = |chain: &&[f64]| chain.iter().map(|x| x * scale - origin).sum::<f64>();
        let shift = chains.iter().map(sum).sum::<f64>() / samples as f64;
        Ok(Self { chains, samples, typical_length, scale, origin, shift })
    }

    pub(crate) fn deviation(&self, value: f64) -> f64 {
        (value * self.scale - self.origin) - self.shift
    }

    pub(crate) fn mean(&self) -> f64 {
        (self.origin + self.shift) / self.scale
    }

    /// The mean square of the deviations.
    pub(crate) fn scaled_variance(&self) -> f64 {
        let square = |&value: &f64| self.deviation(value) * self.deviation(value);
        let sum = |chain: &&[f64]| chain.iter().map(square).sum::<f64>();
        self.chains.iter().map(sum).sum::<f64>() / self.samples as f64
    }

    pub(crate) fn unscale(&self, scaled: f64) -> f64 {
        scaled / self.scale
    }

    pub(crate) fn unscale_variance(&self, scaled: f64) -> f64 {
        scaled / self.scale / self.scale
    }
}

/// Borrows each of the `chains`.
pub fn slices(chains: &[Vec<f64>]) -> Vec<&[f64]> {
    chains.iter().map(Vec::as_slice).collect()
}

fn finite_range(chains: &[&[f64]]) -> Result<(f64, f64), Error> {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for (chain, values) in chains.iter().enumerate() {
        for (index, &value) in values.iter().enumerate() {
            if !(low..=high).contains(&value) {
                if !value.is_finite() {
                    return Err(Error::NonFinite { chain, index });
                }
                (low, high) = (low.min(value), high.max(value));
            }
        }
    }
    Ok((low, high))
}

fn typical_length(chains: &[&[f64]], samples: usize) -> usize {
    let mut lengths: Vec<usize> = chains.iter().map(|chain| chain.len()).collect();
    lengths.sort_unstable();
    let mut covered = 0;
    let median = lengths.into_iter().rfind(|length| {
        covered += length;
        2 * covered >= samples
    });
    median.unwrap_or(0)
}
