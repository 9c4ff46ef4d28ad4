//! The rows of what `predict` gives, as a command or as a stage.

crate::record! {
    /// The ideal limit, beside the times to expect with the pilot's memory.
    pub struct Predicted in "predictions" {
        /// τ of β in iterations, if each iteration drew a fresh configuration.
        tau_beta: f64,
        /// Its standard error.
        tau_beta_error: f64,
        /// The same for the energy.
        tau_energy: f64,
        /// Its standard error.
        tau_energy_error: f64,
        /// Whether the pilot fixes these ideal times.
        reliable: bool,
        /// τ of β with the energy's memory. It is null if the pilot cannot show that.
        expected_tau_beta: f64,
        /// Its standard error.
        expected_tau_beta_error: f64,
        /// The same for the energy.
        expected_tau_energy: f64,
        /// Its standard error.
        expected_tau_energy_error: f64,
        /// Whether the expected times can be trusted.
        expected_reliable: bool,
        /// What holds τ of β back: `kernel`, `ladder`, `thermostat` or `steps`.
        limited_by: String,
    }

    /// The hot end of a predicted ladder.
    pub struct HotEnd in "predictions" {
        /// The hottest rung: in kelvin if the model has them, and else as β.
        hottest: f64,
    }

    /// What a case does for one slow observable. All is null unless one is named.
    pub struct PredictedGain in "predictions" {
        /// The slow observable.
        observable: String,
        /// Its τ over all rungs, in iterations. It is null if the pilot gives only a bound.
        expected_tau_observable: f64,
        /// Its standard error.
        expected_tau_observable_error: f64,
        /// τ is longer than this, with a probability of about 95%.
        tau_observable_at_least: f64,
        /// The iterations that are worth one independent sample at the coldest rung.
        iterations_per_sample: f64,
        /// Its standard error.
        iterations_per_sample_error: f64,
        /// How many times sooner than a plain run it gives the average at the coldest rung. It is null if the pilot gives only a bound.
        gain: f64,
        /// Its standard error.
        gain_error: f64,
        /// The gain is larger than this, with a probability of about 95%.
        gain_at_least: f64,
        /// Whether the pilot fixes the gain to about a third.
        gain_reliable: bool,
    }

    /// One of an observable's slow states.
    pub struct SlowState in "states" {
        /// The slow observable.
        observable: String,
        /// The state's number, from 0.
        state: usize,
        /// The lowest value of its core. The states of `phi3_tilde` are in `phi3`.
        from: f64,
        /// The highest value of its core.
        to: f64,
        /// Its fitted share at the coldest rung.
        share: f64,
        /// The pilot's crossings into it and out of it.
        crossings: usize,
    }

    /// The pilot's crossings on one rung, or on a few neighbours, beside the fitted rates.
    pub struct FittedCrossings in "crossings" {
        /// The slow observable.
        observable: String,
        /// The mean β of the rows.
        beta: f64,
        /// The same in kelvin, if the model has them.
        temperature: f64,
        /// The pilot's rows there.
        rows: usize,
        /// The passes out of a state there, less those back before another core was reached.
        crossings: f64,
        /// What the fitted rates give for that.
        fitted: f64,
    }

    /// An observable's prediction under other rates and shares that fit the pilot too. All cases have the same draws, so a ratio of two is more precise than either.
    pub struct Draw in "draws" {
        /// The slow observable.
        observable: String,
        /// The draw's number, from 0.
        draw: usize,
        /// τ over all rungs, in iterations.
        tau: f64,
        /// The gain.
        gain: f64,
    }

    /// A measured gain beside its prediction.
    pub struct ComparedGain in "gains" {
        /// The slow observable.
        observable: String,
        /// The stage that measured it.
        stage: String,
        /// The measured gain.
        gain: f64,
        /// Its standard error.
        gain_error: f64,
        /// The predicted gain.
        predicted: f64,
        /// Its standard error.
        predicted_error: f64,
        /// The measured gain over the predicted one.
        ratio: f64,
        /// Its standard error.
        ratio_error: f64,
        /// Whether both are reliable.
        reliable: bool,
    }

    /// A rung of the recommended ladder.
    pub struct StartingWeight in "weights" {
        /// The rung, from 0 at the hottest.
        rung: usize,
        /// Its β.
        beta: f64,
        /// The same in kelvin, if the model has them.
        temperature: f64,
        /// The weight that makes all rungs equally likely, less the first rung's.
        weight: f64,
        /// Its standard error.
        error: f64,
    }

    /// The fitted τ of the energy at one of the pilot's temperatures, in iterations.
    pub struct FixedTau in "memory" {
        /// One of the pilot's β.
        beta: f64,
        /// The same in kelvin, if the model has them.
        temperature: f64,
        /// τ of the energy in a plain run there.
        tau: f64,
        /// Its standard error.
        tau_error: f64,
    }
}
