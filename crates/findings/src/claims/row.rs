//! The rows of the tables of claims.

use super::verdict::Verdict;

ladderlift_store::record! {
    /// A claim with its verdict.
    pub struct ClaimRow in "claims" {
        id: String,
        figure: String,
        paper_value: f64,
        value: f64,
        error: f64,
        predicted: f64,
        verdict: String,
        test: String,
        says: String,
        place: String,
        detail: String,
        reliable: bool,
        stand_in: String,
        stand_in_value: f64,
        stand_in_error: f64,
        stand_in_verdict: String,
        predicted_error: f64,
        panel: String,
        decided_by: String,
        explanation: String,
    }

    /// What another estimator or another reading gives for a claim that differs.
    pub struct Explanation in "explanations" {
        id: String,
        kind: String,
        variant: String,
        value: f64,
        error: f64,
        verdict: String,
    }
}

/// One row for each claim, by figure. A real test wins over a stand-in, which stays beside it.
pub fn merged_claims(mut rows: Vec<ClaimRow>) -> Vec<ClaimRow> {
    rows.sort_by(|a, b| a.figure.cmp(&b.figure));
    let mut merged = Vec::<ClaimRow>::new();
    for first in &rows {
        if merged.iter().any(|row| row.id == first.id) {
            continue;
        }
        let same = || rows.iter().filter(|row| row.id == first.id);
        let other = same().find(|row| !row.stand_in.is_empty()).unwrap_or(first);
        let tested = same().find(|row| row.verdict != Verdict::Untested.name()).unwrap_or(other);
        let ClaimRow { stand_in, stand_in_value, stand_in_error, stand_in_verdict, .. } =
            other.clone();
        merged.push(ClaimRow {
            stand_in,
            stand_in_value,
            stand_in_error,
            stand_in_verdict,
            ..tested.clone()
        });
    }
    merged
}
