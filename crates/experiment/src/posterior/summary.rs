//! What a run found, and whether to trust it.

use ladderlift_autocorrelation::{integrated_time, slices};

use super::ensembles::Ensembles;
use super::evidence::{Evidence, doubt_of};
use super::walker::quantiles;

/// All neighbours must share so many samples.
const FEWEST_SHARED: f64 = 20.0;

/// What a [`Sampler`](super::Sampler) found.
#[derive(Clone, Debug)]
pub struct Posterior {
    /// Each chain's draws, one after another.
    pub draws: Vec<Vec<f64>>,
    /// For each chain, the log-likelihood of each draw.
    pub log_likelihoods: Vec<Vec<f64>>,
    /// ln of the likelihood's mean under the prior; NaN if the rungs do not overlap.
    pub log_evidence: f64,
    pub log_evidence_error: f64,
    /// τ of each coordinate, in draws; NaN where it has none.
    pub times: Vec<f64>,
    /// The rungs: the powers of the likelihood, from 0 to 1.
    pub betas: Vec<f64>,
    /// −ln Z of each rung.
    pub weights: Vec<f64>,
    /// The points at which the likelihood was evaluated, the tuning's too.
    pub calls: u64,
    /// How often a replica came from the prior to the posterior, over all chains.
    pub round_trips: u64,
    /// Reasons to distrust the draws and the evidence; empty if there are none.
    pub doubts: Vec<String>,
}

impl Posterior {
    /// It has so many `draws` of each chain, evenly spaced, or all if there are fewer.
    pub(super) fn new(ensembles: &Ensembles, names: &[String], draws: usize, calls: u64) -> Self {
        let (all, width, chains) =
            (ensembles.record.draws.counted(), names.len() + 1, ensembles.chains());
        let count = draws.min(all.len());
        let of_chains = |columns: std::ops::Range<usize>| {
            let of_chain = |chain: usize| {
                let cells =
                    |draw: usize| &all[draw * all.len() / count][chain * width..][columns.clone()];
                Vec::from_iter((0..count).flat_map(cells).copied())
            };
            Vec::from_iter((0..chains).map(of_chain))
        };
        let time_of = |column: usize| integrated_time(&slices(&of_chains(column..column + 1)));

        let Evidence { log_ratios, fewest_shared, error, doubt } = ensembles.evidence();
        let (round_trips, log_likelihoods) = (ensembles.record.round_trips, of_chains(0..1));
        let mut doubts = Vec::from_iter(doubt.map(|doubt| format!("the evidence: {doubt}")));
        if fewest_shared < FEWEST_SHARED {
            doubts.push(format!("two rungs share only {fewest_shared:.0} samples; run longer"));
        }
        if round_trips < chains as u64 {
            doubts.push(format!("the {chains} chains made only {round_trips} round trips between the prior and the posterior; run longer"));
        }
        let highest = log_likelihoods.iter().flatten().copied().fold(f64::NEG_INFINITY, f64::max);
        for peak in ensembles.peaks.iter().filter(|own| own.is_notable()) {
            let [typical] = quantiles(peak.walkers.iter().map(|own| own.log_likelihood), [0.25]);
            if highest < typical {
                doubts.push(format!("no draw reaches the peak near {:?}, where the log-likelihood is {typical:.1}; run longer, or sample it apart under a narrower prior", peak.walkers[0].point));
            }
        }
        let likelihood_doubt = time_of(0).ok().and_then(|time| doubt_of(&time));
        doubts.extend(likelihood_doubt.map(|doubt| format!("the log-likelihood: {doubt}")));

        let (mut times, mut causes) = (Vec::new(), Vec::<(String, Vec<&str>)>::new());
        for (axis, name) in names.iter().enumerate() {
            let time = time_of(axis + 1);
            let cause = match &time {
                Ok(time) => doubt_of(time).map(|doubt| doubt.to_string()),
                Err(error) => Some(error.to_string()),
            };
            match causes.iter_mut().find(|known| Some(&known.0) == cause.as_ref()) {
                Some((_, sharers)) => sharers.push(name),
                None => causes.extend(cause.map(|cause| (cause, vec![name.as_str()]))),
            }
            times.push(time.map_or(f64::NAN, |time| time.tau));
        }
        doubts.extend(causes.iter().map(|(cause, names)| format!("{}: {cause}", names.join(", "))));

        let mut weights = vec![0.0];
        log_ratios.iter().for_each(|ratio| weights.push(weights[weights.len() - 1] - ratio));
        let log_evidence: f64 = log_ratios.iter().sum();
        Self {
            draws: of_chains(1..width),
            log_likelihoods,
            log_evidence,
            log_evidence_error: if log_evidence.is_nan() { f64::NAN } else { error },
            times,
            betas: ensembles.rungs.iter().map(|rung| rung.beta).collect(),
            weights,
            calls,
            round_trips,
            doubts,
        }
    }
}
