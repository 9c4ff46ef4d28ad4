//! Parallel tempering of independent ensembles, in rounds. Between two rounds the proposals learn.

use ladderlift_tempering::{Exchange, Fault, Generator, Swaps};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::densities::CountedDensities;
use super::evidence::Evidence;
use super::ladder::{Bridge, MOST_RUNGS, rung_between};
use super::record::{Kept, ThinnedRows};
use super::rung::{Rung, Step, advance};
use super::search::Peak;
use super::walker::{Walker, evenly};

/// The rows that are kept of the bridges' sums.
const BRIDGE_ROWS: usize = 128;
/// Neighbours that accept less of their swaps get a rung between them.
const LOWEST_ACCEPTANCE: f64 = 0.2;
/// A bridge whose ratio is further off than this, in ln, is built anew.
const LARGEST_MISS: f64 = 1.5;
const MOST_REVISIONS: usize = 8;

/// What was measured since the ladder last changed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Record {
    bridges: Vec<Bridge>,
    sums: ThinnedRows,
    /// Each chain's log-likelihood and point on the last rung.
    pub(super) draws: ThinnedRows,
    /// The probabilities of each pair's swaps, summed over chains and iterations.
    acceptances: Vec<f64>,
    pub(super) round_trips: u64,
    pub(super) iterations: u64,
}

impl Record {
    fn new(rungs: &[Rung]) -> Self {
        Self {
            bridges: rungs.windows(2).map(|pair| Bridge::between(&pair[0], &pair[1])).collect(),
            sums: ThinnedRows::new(Kept::Sum),
            draws: ThinnedRows::new(Kept::Last),
            acceptances: vec![0.0; rungs.len() - 1],
            round_trips: 0,
            iterations: 0,
        }
    }
}

/// Each rung has one walker of each ensemble, in the same order.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Ensembles {
    pub(super) rungs: Vec<Rung>,
    pub(super) peaks: Vec<Peak>,
    pub(super) record: Record,
    /// The steps between two swaps.
    steps: u64,
    revisions: usize,
    /// The iterations since the last fit.
    unlearnt: u64,
}

/// How many points of each rung the proposals are fitted to.
pub(super) fn past_length(dimensions: usize) -> usize {
    (64 * dimensions).max(2048)
}

/// Lets each rung borrow from the hotter one. A normal mode narrows as 1/√β.
fn hand_down_modes(rungs: &mut [Rung]) {
    for index in 2..rungs.len() {
        let [hotter, own] = rungs.get_disjoint_mut([index - 1, index]).expect("they differ");
        own.proposals.borrow(&hotter.proposals.mixture, (hotter.beta / own.beta).sqrt().max(0.3));
    }
}

impl Ensembles {
    pub(super) fn new(mut rungs: Vec<Rung>, chains: usize, steps: u64) -> Self {
        rungs.iter_mut().for_each(|rung| rung.walkers = evenly(&rung.walkers, chains));
        hand_down_modes(&mut rungs);
        Self {
            record: Record::new(&rungs),
            rungs,
            peaks: Vec::new(),
            steps,
            revisions: 0,
            unlearnt: 0,
        }
    }

    pub(super) fn chains(&self) -> usize {
        self.rungs[0].walkers.len()
    }

    pub(super) fn coldest(&self) -> &Rung {
        &self.rungs[self.rungs.len() - 1]
    }

    /// The most calls that one iteration takes.
    pub(super) fn iteration_cost(&self) -> u64 {
        self.steps.saturating_mul((self.rungs.len() * self.chains()) as u64)
    }

    pub(super) fn evidence(&self) -> Evidence {
        Evidence::new(&self.record.bridges, &self.record.sums, self.chains())
    }

    /// So many `iterations`, or as many as the budget allows. It keeps enough for so many `draws`.
    pub(super) fn run_round(
        &mut self,
        iterations: u64,
        draws: usize,
        target: &mut CountedDensities<'_>,
        rng: &mut Generator,
    ) -> Result<(), Fault> {
        let length = past_length(target.dimensions);
        let stride = (iterations / (9 * length / 8).div_ceil(self.chains()) as u64).max(1);
        // The moves use the past, so it must not change within a round.
        let mut met = vec![Vec::new(); self.rungs.len()];
        for iteration in 1..=iterations {
            if (target.calls_left(1.0) as u64) < self.iteration_cost() {
                break;
            }
            for _ in 0..self.steps {
                advance(&mut self.rungs, Step::Tempered, target, rng)?;
            }
            self.measure(draws);
            self.swap(rng);
            self.unlearnt += 1;
            // A fit to the points where the walkers now stand would bias their next moves.
            if iteration.is_multiple_of(stride) && iteration <= iterations - iterations / 8 {
                met.iter_mut()
                    .zip(&self.rungs)
                    .for_each(|(met, rung)| met.extend_from_slice(&rung.walkers));
            }
        }
        for (Rung { proposals, .. }, met) in self.rungs.iter_mut().zip(met) {
            proposals.past.extend(met);
            proposals.past.drain(..proposals.past.len().saturating_sub(length));
        }
        Ok(())
    }

    fn measure(&mut self, draws: usize) {
        let (chains, Self { rungs, record, .. }) = (self.chains(), self);
        let terms = (0..chains).flat_map(|chain| {
            record.bridges.iter().zip(rungs.windows(2)).flat_map(move |(bridge, pair)| {
                [bridge.upward(&pair[0].walkers[chain]), bridge.downward(&pair[1].walkers[chain])]
            })
        });
        record.sums.push(terms, BRIDGE_ROWS);
        let coldest = rungs[rungs.len() - 1].walkers.iter();
        let values = coldest.flat_map(|own| [&own.log_likelihood].into_iter().chain(&own.point));
        record.draws.push(values.copied(), draws);
        record.iterations += 1;
    }

    /// The even and the odd pairs take turns, so that a replica keeps its direction.
    fn swap(&mut self, rng: &mut Generator) {
        let Self { rungs, record, .. } = self;
        for pair in 0..rungs.len() - 1 {
            let [lower, upper] = rungs.get_disjoint_mut([pair, pair + 1]).expect("they differ");
            let is_due = (record.iterations + pair as u64).is_multiple_of(2);
            for (below, above) in lower.walkers.iter_mut().zip(&mut upper.walkers) {
                let energies = [-below.log_likelihood, -above.log_likelihood];
                let acceptance = Swaps::Deo.acceptance([lower.beta, upper.beta], energies);
                record.acceptances[pair] += acceptance;
                if is_due && rng.random::<f64>() < acceptance {
                    std::mem::swap(below, above);
                }
            }
        }
        rungs[0].walkers.iter_mut().for_each(|own| own.comes_from_prior = true);
        for walker in rungs.last_mut().into_iter().flat_map(|rung| &mut rung.walkers) {
            record.round_trips += u64::from(std::mem::take(&mut walker.comes_from_prior));
        }
    }

    /// Fits the proposals to the latest points, once most of those are new.
    pub(super) fn learn(&mut self) {
        if 2 * self.unlearnt as usize * self.chains() < self.coldest().proposals.past.len() {
            return;
        }
        self.unlearnt = 0;
        for Rung { beta, proposals, .. } in &mut self.rungs {
            proposals.moves.adapt();
            proposals.refit();
            self.peaks
                .iter()
                .for_each(|peak| proposals.add_peak(&peak.mixture, peak.log_mass, *beta));
        }
        hand_down_modes(&mut self.rungs);
    }

    /// Lets jumps lead to these `peaks`.
    ///
    /// The record starts again with every other chain in a notable one. If the jumps fail, the chains then disagree.
    pub(super) fn add_peaks(&mut self, peaks: Vec<Peak>) {
        for Rung { beta, proposals, .. } in &mut self.rungs {
            peaks.iter().for_each(|peak| proposals.add_peak(&peak.mixture, peak.log_mass, *beta));
        }
        if peaks.iter().any(Peak::is_notable) {
            let walkers = self.rungs.last_mut().into_iter().flat_map(|rung| &mut rung.walkers);
            let notable = peaks.iter().filter(|peak| peak.is_notable()).cycle();
            for (index, (walker, peak)) in walkers.step_by(2).zip(notable).enumerate() {
                let inside = peak.walkers[index % peak.walkers.len()].clone();
                *walker = Walker { is_in_second_half: walker.is_in_second_half, ..inside };
            }
            self.record = Record::new(&self.rungs);
        }
        self.peaks.extend(peaks);
    }

    /// Adds rungs where swaps fail. If it does, or if a bridge was far off, the record starts again.
    pub(super) fn revise(&mut self) {
        let (Record { bridges, acceptances, iterations, .. }, chains) =
            (&self.record, self.chains());
        if self.revisions == MOST_REVISIONS || *iterations == 0 {
            return;
        }
        let lowest = LOWEST_ACCEPTANCE * (chains as u64 * iterations) as f64;
        let gaps = (0..bridges.len()).filter(|&pair| acceptances[pair] < lowest);
        let new = gaps.filter_map(|pair| rung_between(&self.rungs[pair], &self.rungs[pair + 1]));
        let new = Vec::from_iter(new.take(MOST_RUNGS - self.rungs.len()));
        let fits =
            |(bridge, found): (&Bridge, f64)| (bridge.log_ratio - found).abs() < LARGEST_MISS;
        if !new.is_empty() || !bridges.iter().zip(self.evidence().log_ratios).all(fits) {
            self.rungs.extend(new);
            self.rungs.sort_by(|a, b| a.beta.total_cmp(&b.beta));
            (self.record, self.revisions) = (Record::new(&self.rungs), self.revisions + 1);
        }
    }
}
