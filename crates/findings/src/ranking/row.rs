//! The table of a ranking, and its words.

use ladderlift_stage::with_error;

/// Each measure's name, and whether more is better.
pub(crate) const MEASURES: [(&str, bool); 4] = [
    ("τ of β", false),
    ("τ of the slow observable", false),
    ("round trips in 1000 iterations", true),
    ("effective samples a CPU second", true),
];

ladderlift_store::record! {
    /// One kernel on one model. The label names any swept values.
    pub struct Ranked in "ranking" {
        flip: String,
        model: String,
        label: String,
        slow: String,
        tau_beta: f64,
        tau_beta_error: f64,
        tau_beta_rank: usize,
        tau_slow: f64,
        tau_slow_error: f64,
        tau_slow_rank: usize,
        round_trips: f64,
        round_trips_error: f64,
        round_trips_rank: usize,
        samples_per_second: f64,
        samples_per_second_error: f64,
        samples_per_second_rank: usize,
        reliable: bool,
    }
}

impl Ranked {
    pub const LEGEND: &str =
        "Ranks are in brackets, and are shared within two errors; † marks a run that is too short.";

    pub fn header() -> Vec<&'static str> {
        ["model", "kernel"].into_iter().chain(MEASURES.map(|measure| measure.0)).collect()
    }

    pub fn in_words(&self) -> Vec<String> {
        let measures = [
            (self.tau_beta, self.tau_beta_error, self.tau_beta_rank),
            (self.tau_slow, self.tau_slow_error, self.tau_slow_rank),
            (self.round_trips, self.round_trips_error, self.round_trips_rank),
            (self.samples_per_second, self.samples_per_second_error, self.samples_per_second_rank),
        ];
        let measures =
            measures.map(|(value, error, rank)| format!("{} ({rank})", with_error(value, error)));
        let mark = if self.reliable { "" } else { " †" };
        [self.model.clone(), format!("{}{mark}", self.label)].into_iter().chain(measures).collect()
    }
}
