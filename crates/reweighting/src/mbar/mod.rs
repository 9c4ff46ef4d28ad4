//! The multistate Bennett acceptance ratio (Shirts and Chodera, 2008), for a ladder in β.

mod cells;
mod influence;
mod resolution;
mod reweighted;
mod sums;

pub use reweighted::{Reweighted, Sums};

use self::cells::Cells;
use crate::jackknife::Jackknife;
use crate::mixture::{Mixture, SampledRungs};
use crate::quadrature::Node;
use crate::target::Target;
use crate::{Doubt, Error, newton, spread_rows};

const MOST_BLOCKS: usize = 1024;
/// About this many samples give the first guess.
const SKETCH: usize = 8192;
const MOST_RECUTS: usize = 4;
/// Of βE, measured from the median energy. Beyond it, rounding alone moves a weight by 1%.
const LARGEST_EXPONENT: f64 = 1e14;

/// Free energies and averages from the samples themselves, without bins and without a K × N matrix.
///
/// ```
/// use ladderlift_reweighting::Mbar;
///
/// // Two states, at energies 0 and 1: Z = 1 + exp(−β). Their odds are 1:1, then 3:1.
/// let rungs: Vec<u32> = (0..800).map(|n| n / 400).collect();
/// let energies: Vec<f64> = (0..800).map(|n| f64::from(n % (2 + n / 400 * 2) == 0)).collect();
/// let blocks: Vec<u32> = (0..800).map(|n| n % 400 / 100).collect();
///
/// let mbar = Mbar::solve(&[0.0, 3f64.ln()], &rungs, &energies, &blocks)?;
/// assert!(mbar.doubts().is_empty());
/// assert!((mbar.at(3f64.ln()).free_energy().value - 1.5f64.ln()).abs() < 1e-9);
/// assert!((mbar.at(2f64.ln()).energy().value - 1.0 / 3.0).abs() < 1e-9);
/// # Ok::<(), ladderlift_reweighting::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mbar<'a> {
    energies: &'a [f64],
    blocks: &'a [u32],
    /// What each sample counts, if not 1.
    weights: Option<&'a [f64]>,
    /// Each block's count at each node.
    counts: Vec<Vec<f64>>,
    squared_counts: Vec<f64>,
    /// Energies are measured from here, so that a large offset costs no precision.
    origin: f64,
    cells: Cells,
    nodes: Vec<Node>,
    sampled: SampledRungs,
    /// ln Nₖ + fₖ of each sampled rung.
    log_weights: Vec<f64>,
    /// ln D at each node.
    log_denominators: Vec<f64>,
    jackknife: Jackknife,
    lowest_beta: f64,
    overlaps: Vec<Overlap>,
    sampled_range: (f64, f64),
    doubts: Vec<Doubt>,
}

/// What ties one sampled β to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overlap {
    /// The rung with the lower β.
    pub lower: usize,
    /// The rung with the next higher β that has samples.
    pub upper: usize,
    /// The element of the overlap matrix: the chance that a sample of `lower` is put down to `upper`.
    pub chance: f64,
    /// The number of samples that could have come from either side of the cut between the two.
    pub shared_samples: f64,
}

impl<'a> Mbar<'a> {
    /// Solves for samples that each have a rung, an energy and a block.
    ///
    /// The `betas` may come in any order, be repeated, or have no samples. Blocks are numbered below
    /// 1024. They must be nearly independent, and every rung's samples must lie in many of them.
    ///
    /// # Errors
    ///
    /// If there are no samples, a number is not finite, or a rung or a block does not exist.
    pub fn solve(
        betas: &[f64],
        rungs: &[u32],
        energies: &'a [f64],
        blocks: &'a [u32],
    ) -> Result<Self, Error> {
        Self::solve_weighted(betas, rungs, energies, blocks, None)
    }

    /// Like [`solve`](Self::solve), for samples that follow their rung's distribution only when
    /// each counts as much as its positive weight says, as after a bias is taken out.
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve).
    pub fn solve_weighted(
        betas: &[f64],
        rungs: &[u32],
        energies: &'a [f64],
        blocks: &'a [u32],
        weights: Option<&'a [f64]>,
    ) -> Result<Self, Error> {
        if weights.is_some_and(|weights| weights.len() != energies.len()) {
            return Err(Error::UnequalLengths);
        }
        let count = |sample: usize| weights.map_or(1.0, |weights| weights[sample]);
        let (sampled, visits) = count_visits(betas, rungs, energies, blocks, count)?;
        let (origin, sketch) = sketch(energies, count, sampled.counts.iter().sum());
        let range = energy_range(energies, origin, betas)?;
        let mut log_weights = newton::trapezoid_guess(&sampled, &sketch);
        let mut recuts = 0..MOST_RECUTS;
        loop {
            let mut cells = resolution::cells(&sampled.betas, &log_weights, range, &sketch);
            let counts = count_nodes(&mut cells, origin, energies, blocks, visits.len(), count);
            let total = |node: usize| counts.iter().map(|block| block[node]).sum();
            let nodes = cells.node_energies().enumerate();
            let nodes: Vec<Node> =
                nodes.map(|(node, energy)| Node { energy, count: total(node) }).collect();
            let start = Mixture::new(&sampled, &nodes, log_weights);
            let (mixture, unconverged) = newton::descend_from(start, newton::MAX_ITERATIONS);
            let resolved = resolution::resolves(&cells, &sampled.betas, &mixture.log_weights);
            if !resolved && recuts.next().is_some() {
                log_weights = mixture.log_weights;
                continue;
            }

            let used = visits.iter().filter(|block| block.iter().any(|&count| count > 0.0));
            let mut doubts = Vec::from_iter(unconverged);
            doubts.extend(mixture.gaps());
            doubts.extend((used.count() < 2).then_some(Doubt::TooFewBlocks));
            let squared_counts = match weights {
                None => nodes.iter().map(|node| node.count).collect(),
                Some(weights) => {
                    let mut moments = cells.no_moments();
                    for (energy, weight) in energies.iter().zip(weights) {
                        cells.deposit(&mut moments, energy - origin, weight * weight);
                    }
                    cells.at_nodes(&moments)
                }
            };
            return Ok(Self {
                energies,
                blocks,
                weights,
                squared_counts,
                origin,
                log_denominators: mixture.memberships.iter().map(|at| at.log_denominator).collect(),
                jackknife: Jackknife::of_counts(&counts, visits, &mixture),
                lowest_beta: betas.iter().copied().fold(f64::INFINITY, f64::min),
                overlaps: overlaps(&mixture),
                sampled_range: (sampled.betas[0], sampled.betas[sampled.betas.len() - 1]),
                log_weights: mixture.log_weights,
                sampled,
                doubts,
                counts,
                cells,
                nodes,
            });
        }
    }

    /// The samples, reweighted to `beta`, which need not be a rung.
    pub fn at(&self, beta: f64) -> Reweighted<'_> {
        Reweighted(Target::new(self, beta))
    }

    /// One for each sampled β but the highest, by rising β.
    pub fn overlaps(&self) -> &[Overlap] {
        &self.overlaps
    }

    /// Reasons to distrust every result; empty if there are none.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    #[inline]
    fn count(&self, sample: usize) -> f64 {
        self.weights.map_or(1.0, |weights| weights[sample])
    }
}

/// The different β that have samples, and each block's number of samples at each of them.
fn count_visits(
    betas: &[f64],
    rungs: &[u32],
    energies: &[f64],
    blocks: &[u32],
    count: impl Fn(usize) -> f64,
) -> Result<(SampledRungs, Vec<Vec<f64>>), Error> {
    if betas.is_empty() || betas.iter().any(|beta| !beta.is_finite()) {
        return Err(Error::BadLadder);
    }
    if rungs.len() != energies.len() || blocks.len() != energies.len() {
        return Err(Error::UnequalLengths);
    }
    let block = *blocks.iter().max().ok_or(Error::NoSamples)? as usize;
    if block >= MOST_BLOCKS {
        return Err(Error::NoSuchBlock { block, blocks: MOST_BLOCKS });
    }
    let mut visits = vec![vec![0.0; betas.len()]; block + 1];
    for (sample, (&rung, &block)) in rungs.iter().zip(blocks).enumerate() {
        let (rung, rungs) = (rung as usize, betas.len());
        *visits[block as usize].get_mut(rung).ok_or(Error::NoSuchRung { rung, rungs })? +=
            count(sample);
    }
    let mut order = Vec::from_iter(0..betas.len());
    order.retain(|&rung| visits.iter().any(|block| block[rung] > 0.0));
    order.sort_by(|&a, &b| betas[a].total_cmp(&betas[b]));
    let alike = || order.chunk_by(|&a, &b| betas[a] == betas[b]);
    let merged = |block: &Vec<f64>| -> Vec<f64> {
        alike().map(|same| same.iter().map(|&rung| block[rung]).sum()).collect()
    };
    let visits: Vec<Vec<f64>> = visits.iter().map(merged).collect();
    let sampled = SampledRungs {
        indices: alike().map(|same| same[0]).collect(),
        betas: alike().map(|same| betas[same[0]]).collect(),
        counts: (0..alike().count()).map(|k| visits.iter().map(|block| block[k]).sum()).collect(),
    };
    Ok((sampled, visits))
}

/// The median energy, and some of the samples, rising and measured from it, that stand for all.
fn sketch(energies: &[f64], count: impl Fn(usize) -> f64, total: f64) -> (f64, Vec<Node>) {
    let mut chosen = Vec::from_iter(spread_rows(energies.len(), SKETCH));
    chosen.sort_by(|&a, &b| energies[a].total_cmp(&energies[b]));
    let origin = energies[chosen[chosen.len() / 2]];
    let scale = total / chosen.iter().map(|&sample| count(sample)).sum::<f64>();
    let node = |&at: &usize| Node { energy: energies[at] - origin, count: scale * count(at) };
    (origin, chosen.iter().map(node).collect())
}

/// From the `origin`.
fn energy_range(energies: &[f64], origin: f64, betas: &[f64]) -> Result<(f64, f64), Error> {
    if let Some(&energy) = energies.iter().find(|energy| !energy.is_finite()) {
        return Err(Error::NonFiniteEnergy { energy });
    }
    let widen = |(low, high): (f64, f64), &energy: &f64| (low.min(energy), high.max(energy));
    let (low, high) = energies.iter().fold((origin, origin), widen);
    let beta = betas.iter().fold(f64::MIN_POSITIVE, |most, beta| beta.abs().max(most));
    match [low, high].into_iter().find(|end| (end - origin).abs() * beta > LARGEST_EXPONENT) {
        Some(energy) => Err(Error::EnergyTooLarge { energy }),
        None => Ok((low - origin, high - origin)),
    }
}

/// Each block's count at each node. Cells without samples are dropped.
fn count_nodes(
    cells: &mut Cells,
    origin: f64,
    energies: &[f64],
    blocks: &[u32],
    block_count: usize,
    count: impl Fn(usize) -> f64,
) -> Vec<Vec<f64>> {
    let mut moments = vec![cells.no_moments(); block_count];
    for (sample, (energy, &block)) in energies.iter().zip(blocks).enumerate() {
        cells.deposit(&mut moments[block as usize], energy - origin, count(sample));
    }
    let used = |cell: &usize| moments.iter().any(|block| block[*cell][0] > 0.0);
    let used: Vec<usize> = (0..cells.bounds.len()).filter(used).collect();
    cells.bounds = used.iter().map(|&cell| cells.bounds[cell]).collect();
    let kept = |block: &Vec<_>| Vec::from_iter(used.iter().map(|&cell| block[cell]));
    moments.iter().map(|block| cells.at_nodes(&kept(block))).collect()
}

fn overlaps(mixture: &Mixture<'_>) -> Vec<Overlap> {
    let SampledRungs { indices, counts, .. } = mixture.rungs;
    let mut products = vec![0.0; counts.len()];
    for (node, at) in mixture.nodes.iter().zip(&mixture.memberships) {
        for (product, pair) in products[at.first..].iter_mut().zip(at.probabilities.windows(2)) {
            *product += node.count * pair[0] * pair[1];
        }
    }
    let overlap = |(k, shared): (usize, f64)| Overlap {
        lower: indices[k],
        upper: indices[k + 1],
        chance: (products[k] / counts[k]).max(0.0),
        shared_samples: shared.max(0.0),
    };
    mixture.shared_samples().into_iter().enumerate().map(overlap).collect()
}
