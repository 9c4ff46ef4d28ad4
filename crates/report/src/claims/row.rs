//! The rows of the tables of claims.

use super::evidence::Evidence;

ladderlift_tables::record! {
    /// Each claim with its verdict. `reproduce` gathers those of all its pipelines into one such
    /// table.
    pub(crate) struct ClaimRow in "claims" {
        /// The `id` of the claim.
        id: String,
        /// The `figure` of its file.
        figure: String,
        /// The stated number. It is 1 for `greater`.
        paper_value: f64,
        /// Our number.
        value: f64,
        /// Its standard error.
        error: f64,
        /// What the stage named by `predictions` gives for it.
        predicted: f64,
        /// `agrees`, `differs`, `inconclusive` or `untested`.
        verdict: String,
        /// What is stated: a `value`, a `ratio`, an `exponent`, or that a ratio is `greater` than
        /// 1.
        test: String,
        /// The claim in words.
        says: String,
        /// Where the paper makes it.
        place: String,
        /// Which row is shown, if the claim is about several.
        detail: String,
        /// Whether our number has passed every check.
        reliable: bool,
        /// The system that was run in place of the real one, if any.
        stand_in: String,
        /// Our number on that system.
        stand_in_value: f64,
        /// Its standard error.
        stand_in_error: f64,
        /// The verdict on that system, which decides nothing.
        stand_in_verdict: String,
        /// The error of `predicted`.
        predicted_error: f64,
        /// The panel of our figure that shows it.
        panel: String,
        /// What it would take to decide an inconclusive claim.
        decided_by: String,
        /// What its file says of a claim that differs.
        explanation: String,
        /// What the verdict rests on: `run`, `calibrated model` or `none`.
        evidence: String,
        /// The system that the claim is about.
        system: String,
        /// The part of that system that it is about.
        subject: String,
        /// The error that the paper states, if any.
        paper_error: f64,
        /// What it would take to test a claim that is out of the pipeline's reach.
        cost: String,
    }

    /// What each calibrated model gives for each claim. These numbers are predicted, not measured.
    pub(crate) struct Modelled in "models" {
        /// The `id` of the claim.
        id: String,
        /// The numbers of rungs that the claim is about.
        ladders: String,
        /// Its kernels.
        kernels: String,
        /// Its observables.
        observables: String,
        /// What is stated: a `value`, a `ratio`, an `exponent`, or that a ratio is `greater` than
        /// 1.
        test: String,
        /// The stated number.
        paper_value: f64,
        /// The error that the paper states, if any.
        paper_error: f64,
        /// The `label` of the model.
        model: String,
        /// Whether the claim has this model's verdict.
        decides: bool,
        /// The model's number.
        value: f64,
        /// Its standard error, which leaves out what the model itself gets wrong.
        error: f64,
        /// Whether the model's pilot has passed every check.
        reliable: bool,
        /// The verdict by this model.
        verdict: String,
    }

    /// Other ways to get the number of a claim that differs.
    pub(crate) struct Explanation in "explanations" {
        /// The `id` of the claim.
        id: String,
        /// `estimator` for another estimator of τ, or `reading` for another reading of the paper's
        /// kernels.
        kind: String,
        /// Which one it is.
        variant: String,
        /// The number that it gives.
        value: f64,
        /// Its standard error.
        error: f64,
        /// The verdict that this number would get.
        verdict: String,
    }
}

impl ClaimRow {
    pub(crate) fn rests_on(&self, evidence: Evidence) -> bool {
        self.evidence == evidence.name()
    }
}
