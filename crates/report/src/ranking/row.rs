//! The table of a ranking, and its words.

use ladderlift_stages::stage::with_error;

/// Each measure's name, and whether more is better.
pub(crate) const MEASURES: [(&str, bool); 5] = [
    ("steps for an effective sample on the coldest rung", false),
    ("τ of β", false),
    ("τ of the slow observable", false),
    ("round trips in 1000 iterations", true),
    ("effective samples a CPU second", true),
];
const AT_EQUAL_COST: [&str; 4] = [
    "gain over a plain run",
    "round trips in 10⁶ steps",
    "effective samples in 10⁶ steps",
    "10⁶ steps of tuning",
];

ladderlift_tables::record! {
    /// Each kernel on each model, by several measures. A rank is 1 for the best, and is shared
    /// within two standard errors. Under parallel tempering, an iteration is that of one replica.
    pub(crate) struct Ranked in "ranking" {
        /// The flip of a lifted kernel. It is empty for the others.
        flip: String,
        /// The `name` of the model.
        model: String,
        /// What the figure calls the row. It names any swept values.
        label: String,
        /// The slow observable.
        slow: String,
        /// τ of β, in iterations.
        tau_beta: f64,
        tau_beta_error: f64,
        /// The rank by it.
        tau_beta_rank: usize,
        /// τ of the slow observable, in iterations.
        tau_slow: f64,
        tau_slow_error: f64,
        /// The rank by it.
        tau_slow_rank: usize,
        /// The round trips in 1000 iterations.
        round_trips: f64,
        round_trips_error: f64,
        /// The rank by them.
        round_trips_rank: usize,
        /// The effective samples of the slow observable in a second of one core. This timing
        /// differs from run to run.
        samples_per_second: f64,
        samples_per_second_error: f64,
        /// The rank by them.
        samples_per_second_rank: usize,
        /// Whether both times are reliable.
        reliable: bool,
        /// `tuned` or `plain`.
        ladder: String,
        /// The round trips for each step of the model.
        round_trips_per_step: f64,
        round_trips_per_step_error: f64,
        /// The effective samples of the slow observable for each step of the model.
        samples_per_step: f64,
        samples_per_step_error: f64,
        /// The steps that it took to find the ladder and its weights, which the other columns leave
        /// out.
        tuning_steps: f64,
        /// The steps of the model that are worth one independent sample of the slow observable on the coldest rung. The rows are in its order.
        steps_per_sample: f64,
        steps_per_sample_error: f64,
        /// The rank by them.
        steps_per_sample_rank: usize,
        /// How many times as many steps a plain run needs. It is null unless the model has a `fixed` case that has mixed.
        gain: f64,
        gain_error: f64,
    }
}

impl Ranked {
    pub(crate) const LEGEND: &str = "The first measure decides, since it says how soon the slow observable is known where it is wanted. \
        The others count the samples of all rungs alike. Ranks are in brackets, and are shared within two standard errors; † marks a run that is too short. \
        Under parallel tempering, an iteration is that of one replica.";

    pub(crate) fn header() -> Vec<&'static str> {
        ["model", "kernel"]
            .into_iter()
            .chain(MEASURES.map(|measure| measure.0))
            .chain(AT_EQUAL_COST)
            .collect()
    }

    pub(crate) fn in_words(&self) -> Vec<String> {
        let measures = [
            (self.steps_per_sample, self.steps_per_sample_error, self.steps_per_sample_rank),
            (self.tau_beta, self.tau_beta_error, self.tau_beta_rank),
            (self.tau_slow, self.tau_slow_error, self.tau_slow_rank),
            (self.round_trips, self.round_trips_error, self.round_trips_rank),
            (self.samples_per_second, self.samples_per_second_error, self.samples_per_second_rank),
        ];
        let measures =
            measures.map(|(value, error, rank)| format!("{} ({rank})", with_error(value, error)));
        let costs = [
            if self.gain.is_nan() { String::new() } else { with_error(self.gain, self.gain_error) },
            with_error(1e6 * self.round_trips_per_step, 1e6 * self.round_trips_per_step_error),
            with_error(1e6 * self.samples_per_step, 1e6 * self.samples_per_step_error),
            format!("{:.1}", self.tuning_steps / 1e6),
        ];
        let mark = if self.reliable { "" } else { " †" };
        [self.model.clone(), format!("{}{mark}", self.label)]
            .into_iter()
            .chain(measures)
            .chain(costs)
            .collect()
    }
}
