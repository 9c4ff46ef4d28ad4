//! What a round of tuning found. Every error is a jackknife's, over the ensembles.

use ladderlift_autocorrelation::jackknife;
use ladderlift_tempering::{Barrier, MeasuredRung};
use serde::{Deserialize, Serialize};

use crate::survey::{LogSum, RungSums, Survey};

/// One rung of a ladder that is being tuned.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TunedRung {
    pub beta: f64,
    /// −ln Z, less the first rung's.
    pub weight: f64,
    pub weight_error: f64,
    pub mean_energy: f64,
    /// λ, which is half the mean distance between two of its energies.
    pub local_barrier: f64,
    pub local_barrier_error: f64,
    /// The share of swaps with the next rung that are rejected; 0 on the last rung.
    pub rejection: f64,
    pub rejection_error: f64,
}

/// The ladder of one round, as that round measured it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TuningRound {
    /// The observed iterations of each ensemble.
    pub iterations: u64,
    /// All the steps of the model that the round took.
    pub model_steps: f64,
    /// The rungs, by rising β.
    pub rungs: Vec<TunedRung>,
    /// The whole barrier Λ.
    pub barrier: f64,
    /// Λ's standard error, which allows for the rungs' spacing too.
    pub barrier_error: f64,
    /// The round trips that a replica made, on average.
    pub round_trips: f64,
}

/// The rungs and their weights, as some of the ensembles saw them.
type Replicate = (Vec<MeasuredRung>, Vec<f64>);

/// Half the mean distance between two energies of different ensembles, since one ensemble's are
/// correlated. It is given for all the ensembles, and then with each left out.
fn local_barriers(ensembles: &[&RungSums]) -> Vec<f64> {
    let mut all = Vec::from_iter(
        ensembles
            .iter()
            .enumerate()
            .flat_map(|(index, own)| own.kept.iter().map(move |&energy| (energy, index))),
    );
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    // For each ensemble, the summed distances of its energies from those of the others.
    let (count, each) = (ensembles.len(), ensembles[0].kept.len() as f64);
    let (mut below, mut distances) = (vec![0.0; count], vec![0.0; count]);
    for (passed, pair) in all.windows(2).enumerate() {
        below[pair[0].1] += 1.0;
        let (gap, all_below) = (pair[1].0 - pair[0].0, (passed + 1) as f64);
        for (distance, own) in distances.iter_mut().zip(&below) {
            let others = all_below - own;
            *distance += gap * (own * (each * (count - 1) as f64 - others) + (each - own) * others);
        }
    }
    let (total, pairs) =
        (distances.iter().sum::<f64>(), |count: usize| (count * (count - 1)) as f64 * each * each);
    let without = distances.iter().map(|own| 0.5 * (total - 2.0 * own).max(0.0) / pairs(count - 1));
    [0.5 * total / pairs(count)].into_iter().chain(without).collect()
}

impl TuningRound {
    /// `surveys` hold at least three ensembles.
    pub(crate) fn after(
        betas: &[f64],
        surveys: &[Survey],
        iterations: u64,
        model_steps: f64,
    ) -> Self {
        let ensembles = Vec::from_iter(surveys.iter().flat_map(|survey| &survey.sums));
        // Replicate 0 has every ensemble, and replicate n lacks the one before n.
        let members = |replicate: usize| {
            (1..).zip(&ensembles).filter(move |own| own.0 != replicate).map(|own| own.1)
        };
        let local = Vec::from_iter(
            (0..betas.len())
                .map(|rung| local_barriers(&Vec::from_iter(members(0).map(|own| &own[rung])))),
        );
        let replicate = |index: usize| {
            let samples = members(index).count() as f64 * iterations as f64;
            let (mut rungs, mut weights) = (Vec::new(), vec![0.0]);
            for (rung, &beta) in betas.iter().enumerate() {
                let mean = |of: fn(&RungSums) -> f64| {
                    members(index).map(|own| of(&own[rung])).sum::<f64>() / samples
                };
                let (mean_energy, rejection) = (mean(|own| own.energy), mean(|own| own.rejection));
                rungs.push(MeasuredRung {
                    beta,
                    mean_energy,
                    local_barrier: local[rung][index],
                    rejection,
                });
                // Both sums estimate Z halfway between the rungs, each over its own rung's Z.
                let [up, down] = [0, 1].map(|side| {
                    LogSum::of(members(index).map(|own| own[rung].bridge[side].value()))
                });
                weights.push(weights[rung] + down - up);
            }
            (rungs, weights)
        };
        let all = Vec::from_iter((0..=ensembles.len()).map(replicate));
        let error = |of: &dyn Fn(&Replicate) -> f64| jackknife::error(all[1..].iter().map(of));
        let rung = |(at, own): (usize, &MeasuredRung)| TunedRung {
            beta: own.beta,
            weight: all[0].1[at],
            weight_error: error(&|other| other.1[at]),
            mean_energy: own.mean_energy,
            local_barrier: own.local_barrier,
            local_barrier_error: error(&|other| other.0[at].local_barrier),
            rejection: own.rejection,
            rejection_error: error(&|other| other.0[at].rejection),
        };
        let whole = barrier_of(all[0].0.clone());
        let coarseness = whole.total() - whole.total_by_rejections();
        let trips: f64 = surveys.iter().flat_map(|survey| survey.traffic.round_trips()).sum();
        Self {
            iterations,
            model_steps,
            rungs: all[0].0.iter().enumerate().map(rung).collect(),
            barrier: whole.total(),
            barrier_error: libm::hypot(
                error(&|other| barrier_of(other.0.clone()).total()),
                coarseness,
            ),
            round_trips: trips / (ensembles.len() * betas.len()) as f64,
        }
    }

    pub(crate) fn profile(&self) -> Barrier {
        let surveyed =
            |&TunedRung { beta, mean_energy, local_barrier, rejection, .. }: &TunedRung| {
                MeasuredRung { beta, mean_energy, local_barrier, rejection }
            };
        barrier_of(self.rungs.iter().map(surveyed).collect())
    }

    /// The least and the most that any neighbours reject.
    pub fn rejections(&self) -> [f64; 2] {
        let rates = || self.rungs[..self.rungs.len() - 1].iter().map(|rung| rung.rejection);
        [rates().fold(1.0, f64::min), rates().fold(0.0, f64::max)]
    }

    /// The largest standard error of a weight.
    pub fn largest_error(&self) -> f64 {
        self.rungs.iter().map(|rung| rung.weight_error).fold(0.0, f64::max)
    }
}

fn barrier_of(rungs: Vec<MeasuredRung>) -> Barrier {
    Barrier::new(rungs).expect("the rungs are those of a ladder")
}
