//! How far one sample moves the weights.

use serde::{Deserialize, Serialize};

/// Tan's exponent of the first stage, in (½, 1).
const FIRST_STAGE_DECAY: f64 = 0.8;
/// A histogram is flat when its least count is this share of the mean,
const FLAT: f64 = 0.8;
/// and the mean is at least this.
const FEWEST_VISITS: f64 = 10.0;

/// A way to learn weights during a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Scheme {
    /// Self-adjusted mixture sampling (Tan, J. Comput. Graph. Stat. 26, 54, 2017): each w_k falls by
    /// Kγ·π(k | σ), with γ = min(1/K, t^−0.8) until the histogram is flat at t₀, and then
    /// γ = min(1/K, 1/(t − t₀ + t₀^0.8)).
    Sams,
    /// Wang and Landau's: the visited rung's weight falls by f, which is halved whenever the histogram
    /// is flat. Once f is below K/t it follows K/t, as Belardinelli and Pereyra advise, or the error
    /// would stop falling.
    WangLandau,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Gain {
    pub(crate) scheme: Scheme,
    /// t, which counts the samples of all chains that share the weights.
    samples: f64,
    /// The visits to each rung since `window_start`.
    pub(crate) histogram: Vec<f64>,
    window_start: f64,
    factor: f64,
    /// When the gain began to fall as 1/t.
    settled_at: Option<f64>,
}

impl Gain {
    pub(crate) fn new(scheme: Scheme, rungs: usize) -> Self {
        let histogram = vec![0.0; rungs];
        Self { scheme, samples: 0.0, histogram, window_start: 0.0, factor: 1.0, settled_at: None }
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.settled_at.is_some()
    }

    /// What a whole visit takes off a rung's weight.
    pub(crate) fn size(&self) -> f64 {
        let (rungs, t) = (self.histogram.len() as f64, self.samples);
        let slowed = |t| libm::pow(t, FIRST_STAGE_DECAY);
        match (self.scheme, self.settled_at) {
            (Scheme::Sams, None) => (rungs / slowed(t)).min(1.0),
            (Scheme::Sams, Some(t0)) => (rungs / (t - t0 + slowed(t0))).min(1.0),
            (Scheme::WangLandau, None) => self.factor,
            (Scheme::WangLandau, Some(_)) => rungs / t,
        }
    }

    /// Counts `samples` that are already in the histogram.
    pub(crate) fn advance(&mut self, samples: usize) {
        self.samples += samples as f64;
        if self.is_settled() {
            return;
        }
        let (rungs, window) = (self.histogram.len() as f64, self.samples - self.window_start);
        let mean = window / rungs;
        let flat = mean >= FEWEST_VISITS && self.histogram.iter().all(|&n| n >= FLAT * mean);
        if flat {
            self.factor /= 2.0;
            let second_stage = self.scheme == Scheme::Sams || self.factor < rungs / self.samples;
            self.settled_at = second_stage.then_some(self.samples);
        }
        // Visits made under weights that were far off would keep a histogram uneven for long.
        if flat || (mean >= FEWEST_VISITS && window > self.window_start) {
            self.histogram.fill(0.0);
            self.window_start = self.samples;
        }
    }
}
