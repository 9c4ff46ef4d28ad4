//! The tables `traffic` and `rung_visits`, which tell how the chains got about the ladder.

use ladderlift_sampling::Traffic;
use ladderlift_tables::records::{ByCase, CaseId, LadderTraffic, RungVisits};
use ladderlift_tables::store::Failure;

use crate::stage::{Lineage, Output, RunLength};

#[derive(Default)]
pub(crate) struct TrafficTables {
    traffic: ByCase<LadderTraffic>,
    visits: ByCase<RungVisits>,
}

impl TrafficTables {
    /// Adds a `case`, from the counts of all its `groups`.
    pub(crate) fn add(&mut self, case: &CaseId, groups: &[&Traffic], run: RunLength) {
        let replicas = case.replicas();
        let attempts = (run.chains * replicas) as f64 * (run.iterations - 1) as f64;
        let moves = groups.iter().flat_map(|group| group.moves());
        let (acceptance, acceptance_error) =
            total(moves.map(|moves| moves as f64 / attempts).collect(), replicas);
        let (round_trips, round_trips_error) =
            total(groups.iter().flat_map(|group| group.round_trips()).collect(), replicas);
        self.traffic.push(
            case,
            LadderTraffic { acceptance, acceptance_error, round_trips, round_trips_error },
        );
        for rung in 0..case.rungs {
            let count = groups.iter().map(|group| group.visits()[rung]).sum();
            self.visits.push(case, RungVisits { rung, count });
        }
    }

    pub(crate) fn write(self, lineage: &Lineage, output: &mut Output) -> Result<(), Failure> {
        output.rows(lineage, &self.traffic)?;
        output.rows(lineage, &self.visits)
    }
}

/// The sum over chains, with the error that their scatter gives: NaN for a single chain.
///
/// The `replicas` of one chain are not independent, so their values are added first.
fn total(values: Vec<f64>, replicas: usize) -> (f64, f64) {
    let chains = Vec::from_iter(values.chunks(replicas).map(|own| own.iter().sum::<f64>()));
    let (count, sum) = (chains.len() as f64, chains.iter().sum::<f64>());
    let scatter: f64 = chains.iter().map(|value| (value - sum / count).powi(2)).sum();
    (sum, (scatter * count / (count - 1.0)).sqrt())
}
