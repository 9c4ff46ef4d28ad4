//! MBAR's equations, solved on the nodes that stand for the samples.

use super::cells::Cells;
use super::resolution;
use crate::error::agree;
use crate::ladder::{LadderSolution, Node, Overlap, RungMixture, SampledRungs, trapezoid_guess};
use crate::spread::spread_rows;
use crate::{Doubt, Error};

const MOST_BLOCKS: usize = 1024;
/// About this many samples give the first guess.
const SKETCH: usize = 8192;
const MOST_RECUTS: usize = 4;
/// Beyond this βE, measured from the median energy, rounding alone moves a weight by 1%.
const LARGEST_EXPONENT: f64 = 1e14;

/// Free energies and averages from the samples themselves, without bins and without a K × N matrix.
#[derive(Clone, Debug)]
pub struct Mbar<'a> {
    pub(super) energies: &'a [f64],
    pub(super) blocks: &'a [u32],
    weights: Option<&'a [f64]>,
    /// Each block's count at each node.
    pub(super) counts: Vec<Vec<f64>>,
    /// The sum of the squares of what the samples count, at each node.
    pub(super) squared_counts: Vec<f64>,
    pub(super) cells: Cells,
    pub(super) solution: LadderSolution,
    overlaps: Vec<Overlap>,
}

impl<'a> Mbar<'a> {
    /// Solves for samples that each have a rung, an energy and a block.
    ///
    /// The `betas` may come in any order, be repeated, or have no samples. Blocks are numbered below
    /// 1024. They must be nearly independent, and every rung's samples must lie in many of them.
    ///
    /// Samples may have positive `weights`, if they follow their rung's distribution only when each
    /// counts so much, as after a bias is taken out.
    pub fn solve(
        betas: &[f64],
        rungs: &[u32],
        energies: &'a [f64],
        blocks: &'a [u32],
        weights: Option<&'a [f64]>,
    ) -> Result<Self, Error> {
        for found in [rungs.len(), blocks.len(), weights.map_or(energies.len(), <[_]>::len)] {
            agree("rungs, blocks or weights of the samples", found, energies.len())?;
        }
        let count = |sample: usize| weights.map_or(1.0, |weights| weights[sample]);
        let (sampled, visits) = count_visits(betas, rungs, blocks, count)?;
        let (origin, sketch) = sketch(energies, count, sampled.counts.iter().sum());
        let range = energy_range(energies, origin, betas)?;
        let mut log_weights = trapezoid_guess(&sampled, &sketch);
        let mut recuts = 0..MOST_RECUTS;
        loop {
            let mut cells = resolution::cells(&sampled.betas, &log_weights, range, &sketch);
            let counts = count_nodes(&mut cells, origin, energies, blocks, visits.len(), count);
            let total = |node: usize| counts.iter().map(|block| block[node]).sum();
            let nodes = cells.node_energies().enumerate();
            let nodes: Vec<Node> =
                nodes.map(|(node, energy)| Node { energy, count: total(node) }).collect();
            let solved = RungMixture::new(&sampled, &nodes, log_weights).solved()?;
            let resolved = resolution::resolves(&cells, &sampled.betas, &solved.0.log_weights);
            if !resolved && recuts.next().is_some() {
                log_weights = solved.0.log_weights;
                continue;
            }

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
            let overlaps = solved.0.overlaps();
            let lowest_beta = betas.iter().copied().fold(f64::INFINITY, f64::min);
            let solution = LadderSolution::new(solved, &counts, visits, origin, lowest_beta);
            return Ok(Self {
                energies,
                blocks,
                weights,
                counts,
                squared_counts,
                cells,
                solution,
                overlaps,
            });
        }
    }

    /// The overlap of each sampled β but the highest with the next, by rising β.
    pub fn overlaps(&self) -> &[Overlap] {
        &self.overlaps
    }

    /// Reasons to distrust every result; empty if there are none.
    pub fn doubts(&self) -> &[Doubt] {
        &self.solution.doubts
    }

    /// What a `sample` counts.
    #[inline]
    pub(super) fn count(&self, sample: usize) -> f64 {
        self.weights.map_or(1.0, |weights| weights[sample])
    }
}

/// The different β that have samples, and each block's number of samples at each of them.
fn count_visits(
    betas: &[f64],
    rungs: &[u32],
    blocks: &[u32],
    count: impl Fn(usize) -> f64,
) -> Result<(SampledRungs, Vec<Vec<f64>>), Error> {
    if betas.is_empty() || betas.iter().any(|beta| !beta.is_finite()) {
        return Err(Error::BadLadder);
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

/// The lowest and the highest energy, measured from the `origin`.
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
