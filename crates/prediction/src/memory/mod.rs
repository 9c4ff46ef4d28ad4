//! A model of the energy's memory, and its fit to a pilot's rows.
//!
//! On each rung the energy U is a rising function of a standard normal number z. Between two rung
//! moves, z and two hidden numbers relax linearly, and keep their normal law. A rung move keeps U
//! and the hidden numbers, so it changes only z. The chain therefore has the exact joint law of rung
//! and energy, whatever the relaxation is.

mod filter;
mod fit;
mod misfit;
mod model;
mod posterior;
pub(crate) mod relaxation;
mod scores;
mod steepness;
mod thinning;

use std::ops::Range;

use ladderlift_reweighting::Tempered;

pub use self::fit::Fit;
pub use self::model::Memory;
use self::scores::{Scores, Stretch};
use crate::density::Density;

/// The fit takes about so many rows, which give its times to a few percent.
pub const ROWS_FOR_MEMORY: usize = 100_000;
/// Fewer chains are taken, rather than shorter stretches than these.
const LONG_STRETCH: usize = 2000;
const FEWEST_ROWS: usize = 20;
const TOO_FEW: &str = "the pilot has too few rows that lie one rung move apart";
const THINNED: &str = "the changes of rung do not follow from the energies in the rows before them, as when rows are thinned; \
    record a row at every rung move, with the rung on which its steps ran";

/// How a pilot's energy relaxes from one rung move to the next.
pub struct EnergyMemory {
    pub(crate) fit: Fit,
    /// Half the number of degrees of freedom, if the pilot has a kinetic energy.
    pub(crate) freedom: Option<f64>,
    /// Whether the memory is a thermostat's, and not that of Monte Carlo steps.
    pub(crate) is_dynamics: bool,
    /// The number of iterations that were fitted.
    iterations: usize,
    pub(crate) warnings: Vec<String>,
}

impl EnergyMemory {
    /// The `density` is the pilot's own. Without `rows_per_move`, a plain run has one, and a
    /// tempering run as many as its changes of rung allow.
    pub(crate) fn fit(
        run: &Tempered<'_>,
        kinetic: Option<&[f64]>,
        density: &Density,
        rows_per_move: Option<usize>,
    ) -> Result<Self, String> {
        let mut warnings = Vec::new();
        let standard = kinetic.and_then(|energies| {
            standardised(run, energies).map_err(|warning| warnings.push(warning)).ok()
        });
        let (stride, is_plain) = (self::rows_per_move(run, rows_per_move)?, run.is_plain());
        if stride > run.rungs.len() / FEWEST_ROWS {
            return Err(TOO_FEW.into());
        }
        // A plain run could have moved after any row, so every offset counts.
        let offsets = if is_plain { stride } else { 1 };
        let mut stretches = Vec::new();
        for chain in chosen(&run.chains, ROWS_FOR_MEMORY * stride / offsets, stride) {
            let first =
                changes(run, &chain).next().map_or(0, |row| (row - 1 - chain.start) % stride);
            for offset in first..first + offsets {
                let rows = || chain.clone().skip(offset).step_by(stride);
                stretches.push(Stretch {
                    rungs: rows().map(|row| run.rungs[row]).collect(),
                    energies: rows().map(|row| run.energies[row]).collect(),
                    kinetic: standard.as_ref().map(|own| rows().map(|row| own.1[row]).collect()),
                });
            }
        }
        let pairs: usize = stretches.iter().map(|own| own.rungs.len().saturating_sub(1)).sum();
        if pairs < FEWEST_ROWS * offsets {
            return Err(TOO_FEW.into());
        }
        let scores = Scores::new(&density.on(&run.betas), &stretches, offsets);
        if scores.lacks_moves() {
            return Err(THINNED.into());
        }
        let fit = Fit::of(&scores);
        warnings.extend(fit.doubt.clone());
        let is_dynamics = kinetic.is_some() || run.boltzmann.is_some();
        Ok(Self {
            fit,
            freedom: standard.map(|own| own.0),
            is_dynamics,
            iterations: pairs / offsets,
            warnings,
        })
    }

    /// τ of the energy at a fixed `beta`, in iterations, and its error.
    pub fn tau(&self, beta: f64) -> (f64, f64) {
        let (tau, others) = (self.fit.memory.tau(beta), &self.fit.variations);
        if others.is_empty() {
            // This is the error of 1 + 2·C(1) for white noise.
            return (tau, 2.0 / (self.iterations as f64).sqrt());
        }
        let squares: f64 = others.iter().map(|other| (other.tau(beta) - tau).powi(2)).sum();
        (tau, (squares / others.len() as f64).sqrt())
    }
}

/// The rows of a `chain` whose rung is not that of the row before.
fn changes<'a>(run: &'a Tempered<'_>, chain: &Range<usize>) -> impl Iterator<Item = usize> + 'a {
    chain.clone().skip(1).filter(|&row| run.rungs[row] != run.rungs[row - 1])
}

/// The number of rows from one rung move to the next.
pub fn rows_per_move(run: &Tempered<'_>, given: Option<usize>) -> Result<usize, String> {
    fn common_divisor(a: usize, b: usize) -> usize {
        if b == 0 { a } else { common_divisor(b, a % b) }
    }
    let gaps = run.chains.iter().flat_map(|chain| {
        changes(run, chain).zip(changes(run, chain).skip(1)).map(|(from, to)| to - from)
    });
    let (count, divisor) =
        gaps.fold((0, 0), |(count, all), gap| (count + 1, common_divisor(all, gap)));
    match given {
        Some(rows) if divisor % rows == 0 => Ok(rows),
        Some(rows) => Err(format!("the rung changes more often than every {rows} rows")),
        None => Ok(if count >= FEWEST_ROWS { divisor } else { 1 }),
    }
}

/// The ends of evenly chosen `chains`, with about so many `rows` in all.
fn chosen(chains: &[Range<usize>], rows: usize, stride: usize) -> Vec<Range<usize>> {
    let mean_length = chains.iter().map(Range::len).sum::<usize>() / chains.len();
    let count = (rows / mean_length.min(LONG_STRETCH * stride).max(1)).clamp(1, chains.len());
    let end = |index: usize| {
        let chain = &chains[index * chains.len() / count];
        chain.end - chain.len().min(rows / count)..chain.end
    };
    (0..count).map(end).collect()
}

/// βK has the same law on every rung, and its mean and variance are both half the degrees of freedom.
/// Returns that mean, and βK with mean 0 and variance 1.
fn standardised(run: &Tempered<'_>, kinetic: &[f64]) -> Result<(f64, Vec<f64>), String> {
    let reduced = kinetic.iter().zip(&run.rungs).map(|(own, &rung)| own * run.betas[rung as usize]);
    let mean = reduced.clone().sum::<f64>() / kinetic.len() as f64;
    let variance =
        reduced.clone().map(|own| (own - mean).powi(2)).sum::<f64>() / kinetic.len() as f64;
    if !(0.6..1.7).contains(&(variance / mean)) {
        return Err(format!(
            "the kinetic energy has {:.2} times the variance that a canonical thermostat gives, so it is left out; \
             check its unit, and the thermostat",
            variance / mean
        ));
    }
    Ok((mean, reduced.map(|own| (own - mean) / variance.sqrt()).collect()))
}
