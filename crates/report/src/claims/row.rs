//! The rows of the tables of claims.

use super::evidence::Evidence;

ladderlift_tables::record! {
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
        evidence: String,
        system: String,
        subject: String,
        paper_error: f64,
        /// What it would take to test a claim that is out of the pipeline's reach.
        cost: String,
    }

    /// What one calibrated model gives for a claim.
    pub struct Modelled in "models" {
        id: String,
        ladders: String,
        kernels: String,
        observables: String,
        test: String,
        paper_value: f64,
        paper_error: f64,
        model: String,
        /// Whether the claim has this model's verdict.
        decides: bool,
        value: f64,
        error: f64,
        reliable: bool,
        verdict: String,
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

impl ClaimRow {
    pub fn rests_on(&self, evidence: Evidence) -> bool {
        self.evidence == evidence.name()
    }
}
