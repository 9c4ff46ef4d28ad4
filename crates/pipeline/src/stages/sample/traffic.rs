//! The tables `traffic` and `rung_visits`, which tell how the chains got about the ladder.

use ladderlift_sampling::Traffic;

use crate::Failure;
use crate::case::CaseId;
use crate::stage::{Lineage, Output};
use crate::table::cells;

/// A case is left out if a group of it went on from a checkpoint that has no counts.
pub(super) fn write(
    groups: &[(CaseId, Option<&Traffic>)],
    lineage: &Lineage,
    output: &mut Output,
) -> Result<(), Failure> {
    let numbers = ["acceptance", "acceptance_error", "round_trips", "round_trips_error"];
    let mut traffic = CaseId::table().floats(&numbers);
    let mut visits = CaseId::table().integers(&["rung", "count"]);
    for of_case in groups.chunk_by(|a, b| a.0 == b.0) {
        let counted: Option<Vec<&Traffic>> = of_case.iter().map(|(_, counts)| *counts).collect();
        let (case, Some(counted)) = (of_case[0].0, counted) else { continue };
        let attempts = lineage.run.chains as f64 * (lineage.run.iterations - 1) as f64;
        let moves = counted.iter().flat_map(|group| group.moves());
        let (acceptance, spread) = total(moves.map(|moves| moves as f64 / attempts).collect());
        let (trips, error) = total(counted.iter().flat_map(|group| group.round_trips()).collect());
        traffic.push(case.row(cells![acceptance, spread, trips, error]));
        for rung in 0..case.rungs {
            let count: u64 = counted.iter().map(|group| group.visits()[rung]).sum();
            visits.push(case.row(cells![rung, count]));
        }
    }
    output.table("traffic", &traffic)?;
    output.table("rung_visits", &visits)
}

/// The sum over chains, with the error that their scatter gives: NaN for a single chain.
fn total(chains: Vec<f64>) -> (f64, f64) {
    let (count, sum) = (chains.len() as f64, chains.iter().sum::<f64>());
    let scatter: f64 = chains.iter().map(|value| (value - sum / count).powi(2)).sum();
    (sum, (scatter * count / (count - 1.0)).sqrt())
}
