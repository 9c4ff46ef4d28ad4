//! The predictions for one model, as the command and the stage both give them.

use ladderlift_prediction::{Density, EnergyMemory, Expectations, Predictions};
use ladderlift_reweighting::kelvin;

use crate::records::by_case::ByCase;
use crate::records::case::CaseId;

/// The shortest ladder whose τ is within this factor of the best is recommended.
const NEARLY_BEST: f64 = 1.1;
const MOST_ROWS_OF_MEMORY: usize = 16;

crate::record! {
    /// The ideal limit, beside the times to expect with the pilot's memory.
    pub struct Forecasted in "predictions" {
        tau_beta: f64,
        tau_beta_error: f64,
        tau_energy: f64,
        tau_energy_error: f64,
        reliable: bool,
        expected_tau_beta: f64,
        expected_tau_beta_error: f64,
        expected_tau_energy: f64,
        expected_tau_energy_error: f64,
        expected_reliable: bool,
        limited_by: String,
    }

    /// A rung of the recommended ladder.
    pub struct StartingWeight in "weights" {
        rung: usize,
        beta: f64,
        temperature: f64,
        weight: f64,
        error: f64,
    }

    /// The fitted τ of the energy at one of the pilot's temperatures, in iterations.
    pub struct FixedTau in "memory" {
        beta: f64,
        temperature: f64,
        tau: f64,
        tau_error: f64,
    }
}

/// What is predicted for one case.
#[derive(Clone)]
pub struct Outlook {
    pub case: CaseId,
    pub ideal: Predictions,
    /// There is none if the pilot cannot show its memory.
    pub expected: Option<Expectations>,
}

impl Outlook {
    pub fn row(&self) -> Forecasted {
        let (Predictions { beta, energy, .. }, expected) = (&self.ideal, self.expected.as_ref());
        let number = |of: fn(&Expectations) -> f64| expected.map_or(f64::NAN, of);
        Forecasted {
            tau_beta: beta.tau,
            tau_beta_error: beta.error,
            tau_energy: energy.tau,
            tau_energy_error: energy.error,
            reliable: beta.reliable,
            expected_tau_beta: number(|own| own.beta.time.tau),
            expected_tau_beta_error: number(|own| own.beta.time.error),
            expected_tau_energy: number(|own| own.energy.time.tau),
            expected_tau_energy_error: number(|own| own.energy.time.error),
            expected_reliable: expected.is_some_and(|own| own.beta.time.reliable),
            limited_by: expected.map_or("", |own| own.gains.limit()).into(),
        }
    }

    pub fn rows<'a>(all: impl IntoIterator<Item = &'a Self>) -> ByCase<Forecasted> {
        ByCase::new(all.into_iter().map(|own| (own.case.clone(), vec![own.row()])).collect())
    }

    /// The doubt about this case, unless it is among the `known` ones about its pilot.
    pub fn warning(&self, known: &[String]) -> Option<String> {
        let expected = self.expected.as_ref().and_then(|own| own.beta.time.doubt.as_ref());
        let doubt = self.ideal.beta.doubt.as_ref().or(expected.filter(|own| !known.contains(own)));
        doubt.map(|doubt| format!("{}: {doubt}", self.case))
    }

    /// The best of the usable predictions, or of all if none is. Fewer rungs mean fewer weights to learn.
    pub fn recommended(all: &[Self]) -> Option<&Self> {
        let time = |own: &Self| {
            own.expected.as_ref().map_or(&own.ideal.beta, |own| &own.beta.time).clone()
        };
        // The best kernel is the one that memory slows most, and so has the least certain time.
        let is_usable = |own: &Self| {
            time(own).reliable || (own.ideal.beta.reliable && time(own).tau >= own.ideal.beta.tau)
        };
        let any_usable = all.iter().any(is_usable);
        let tau = |own: &Self| time(own).tau;
        let rows = all.iter().filter(|own| is_usable(own) == any_usable && tau(own).is_finite());
        let best = rows.clone().map(tau).reduce(f64::min)?;
        let near = rows.filter(|own| tau(own) <= best.max(NEARLY_BEST * best));
        near.min_by(|a, b| a.case.rungs.cmp(&b.case.rungs).then(tau(a).total_cmp(&tau(b))))
    }

    /// What limits this case, in plain words.
    pub fn advice(&self) -> Option<String> {
        self.expected.as_ref().map(|own| own.gains.in_words())
    }
}

impl StartingWeight {
    pub fn on(betas: &[f64], density: &Density, boltzmann: Option<f64>) -> Vec<Self> {
        let row = |(rung, (weight, error))| {
            let beta = betas[rung];
            Self {
                rung,
                beta,
                temperature: kelvin(beta, boltzmann).unwrap_or(f64::NAN),
                weight,
                error,
            }
        };
        density.weights(betas).into_iter().enumerate().map(row).collect()
    }
}

impl FixedTau {
    /// At some of the pilot's `betas`, with both ends.
    pub fn on(betas: &[f64], memory: &EnergyMemory, boltzmann: Option<f64>) -> Vec<Self> {
        let count = betas.len().min(MOST_ROWS_OF_MEMORY);
        let row = |index: usize| {
            let beta = betas[index * (betas.len() - 1) / (count - 1)];
            let (tau, tau_error) = memory.tau(beta);
            Self { beta, temperature: kelvin(beta, boltzmann).unwrap_or(f64::NAN), tau, tau_error }
        };
        (0..count).map(row).collect()
    }
}
