//! From a pilot's counts to the kinetics of its observable.

use ladderlift_autocorrelation::integrated_time;
use ladderlift_reweighting::Tempered;
use ladderlift_tempering::Generator;
use rand::SeedableRng;

use crate::observable::ENOUGH_CROSSINGS;
use crate::observable::counts::{Counts, Group};
use crate::observable::curve::{Curve, Prior, Seen, probability};
use crate::observable::kinetics::{Kinetics, shares};

/// The priors' spreads: of ln of a rate of crossing, of log odds, of a state's mean, and of ln of
/// the variance and the rate within the states. All are wide, and matter only where a pilot says little.
const OF_RATES: f64 = 10.0;
const OF_ODDS: f64 = 5.0;
const OF_MEANS: f64 = 1.0;
const WITHIN: f64 = 3.0;
/// An observable that only labels its states is given this variance within them.
const LEAST_VARIANCE: f64 = 1e-9;

pub(crate) struct Fitting<'a> {
    run: &'a Tempered<'a>,
    counts: &'a Counts,
    /// The lowest and the highest β that the curves must serve.
    range: [f64; 2],
    rng: Generator,
}

impl<'a> Fitting<'a> {
    pub(crate) fn new(run: &'a Tempered<'a>, counts: &'a Counts, range: [f64; 2]) -> Self {
        Self { run, counts, range, rng: Generator::seed_from_u64(0) }
    }

    /// The second number is what a hidden slow motion within the states adds to τ of the `values`.
    pub(crate) fn kinetics(mut self, values: &[f64], rows_per_move: f64) -> (Kinetics, f64) {
        // The errors of plain runs' shares follow from the rates, whose fit needs rough shares.
        let rough = self.log_odds(None);
        let log_rates = self.log_rates(&rough);
        let log_odds = if self.run.is_plain() { self.log_odds(Some(&log_rates)) } else { rough };
        let log_rates = self.log_rates(&log_odds);

        let (log_decay, [tau, from_single_steps]) = self.log_decay(values);
        let variance = |group: &Group| group.variance.max(LEAST_VARIANCE);
        let mean = |state: usize| {
            self.curve(0.0, OF_MEANS, |group| Seen::Value {
                value: group.means[state],
                precision: (group.rows[state] - 1.0).max(0.0) / (tau * variance(group)),
            })
        };
        let means = (0..log_odds.len()).map(mean).collect();
        let log_variance = self.curve(-1.0, WITHIN, |group| Seen::Value {
            value: libm::log(variance(group)),
            precision: 0.5 * (group.rows.sum() - group.rows.len() as f64).max(0.0) / tau,
        });
        let squares: f64 =
            self.counts.visited().map(|group| group.variance * group.rows.sum()).sum();
        let hidden = squares / values.len() as f64 * (tau - 2.0 * from_single_steps);
        (
            Kinetics {
                log_odds,
                means,
                log_rates,
                within: Some([log_variance, log_decay]),
                rows_per_move,
            },
            hidden,
        )
    }

    fn curve(&mut self, centre: f64, spread: f64, seen: impl Fn(&Group) -> Seen) -> Curve {
        let points = Vec::from_iter(self.counts.visited().map(|group| (group.beta, seen(group))));
        Curve::fit(&points, Prior { range: self.range, centre, spread }, &mut self.rng)
    }

    fn log_odds(&mut self, log_rates: Option<&[([usize; 2], Curve)]>) -> Vec<Option<Curve>> {
        let (counts, states) = (self.counts, 0..self.counts.crossings.nrows());
        let rows = |state: usize| counts.groups.iter().map(|group| group.rows[state]).sum::<f64>();
        let commonest = states.clone().max_by(|&a, &b| rows(a).total_cmp(&rows(b))).unwrap_or(0);
        let mut fit = |state: usize| {
            let seen = |group: &Group, tau: f64| {
                let own = group.rows[state] / tau;
                Seen::Share { own, total: own + group.rows[commonest] / tau }
            };
            if !self.run.is_plain() {
                let (tau, error) = self.errors_under_tempering(state);
                return self.curve(0.0, OF_ODDS, |group| seen(group, tau)).shifted(
                    0.0,
                    error,
                    &mut self.rng,
                );
            }
            // Two states that relax at the rate r have τ = 2/r − 1. A run that never crosses is one sample.
            self.curve(0.0, OF_ODDS, |group| {
                let rate: f64 = match log_rates {
                    Some(all) => {
                        let own = all.iter().filter(|(pair, _)| pair.contains(&state));
                        own.map(|(_, curve)| probability(curve.at(group.beta, 0)))
                            .fold(0.0, f64::max)
                    }
                    None => {
                        let crossings: f64 =
                            states.clone().map(|to| group.crossings([state, to])).sum();
                        (2.0 * crossings.max(0.0) + 0.1) / group.rows.sum()
                    }
                };
                seen(group, (2.0 / rate - 1.0).clamp(1.0, group.rows.sum()))
            })
        };
        states.clone().map(|state| (state != commonest).then(|| fit(state))).collect()
    }

    /// A chain carries its state over the rungs, so how the share changes along the ladder is better
    /// known than its level. This gives τ for the first, and the further error in the log odds of the second.
    fn errors_under_tempering(&self, state: usize) -> (f64, f64) {
        let Counts { groups, rows, .. } = self.counts;
        let shares =
            Vec::from_iter(groups.iter().map(|group| group.rows[state] / group.rows.sum()));
        let excess = |&(group, basin): &(u8, u8)| {
            f64::from(usize::from(basin) == state) - shares[usize::from(group)]
        };
        let (level, beta) = (Vec::from_iter(rows.iter().map(excess)), |row: usize| {
            groups[usize::from(rows[row].0)].beta
        });
        let squares: f64 = level.iter().map(|own| own * own).sum::<f64>().max(1.0);
        let centre =
            level.iter().enumerate().map(|(row, own)| own * own * beta(row)).sum::<f64>() / squares;
        let slope =
            Vec::from_iter(level.iter().enumerate().map(|(row, own)| own * (beta(row) - centre)));
        let (of_slope, of_level) = (time(self.run, &slope).0, time(self.run, &level).0);
        (of_slope, ((of_level - of_slope).max(0.0) / squares).sqrt())
    }

    /// Pairs that never crossed are left out, unless they are neighbours that nothing else joins.
    fn log_rates(&mut self, log_odds: &[Option<Curve>]) -> Vec<([usize; 2], Curve)> {
        let (counts, size) = (self.counts, log_odds.len());
        let crossings = |pair| counts.visited().map(|group| group.crossings(pair)).sum::<f64>();
        let mut pairs = Vec::from_iter((0..size).flat_map(|j| (0..j).map(move |i| [i, j])));
        pairs.sort_by_key(|&[i, j]| (crossings([i, j]) < 0.5, j - i));
        let mut islands = Vec::from_iter(0..size);
        pairs.retain(|&[i, j]| {
            let (kept, lost) = (islands[i], islands[j]);
            islands.iter_mut().filter(|own| **own == lost).for_each(|own| *own = kept);
            kept != lost || crossings([i, j]) >= 0.5
        });
        let fit = |pair| {
            let trials =
                |group: &Group| group.trials(pair, &shares(log_odds, group.beta, 0)).max(0.0);
            let rate = (crossings(pair).max(0.0) + 0.5)
                / (counts.visited().map(trials).sum::<f64>() + 1.0);
            // The upper limit from n events is that of a likelihood with n + 1, which also tames the slope.
            let is_few = crossings(pair) < ENOUGH_CROSSINGS as f64;
            let extra = f64::from(is_few) / counts.visited().count() as f64;
            let curve = self.curve(libm::log(rate), OF_RATES, |group| {
                let trials = trials(group);
                Seen::Events {
                    count: if trials > 0.0 { group.crossings(pair) + extra } else { 0.0 },
                    trials,
                }
            });
            (pair, curve)
        };
        pairs.into_iter().map(fit).collect()
    }

    /// How fast the deviation from a state's mean decays, and its τ over the whole pilot.
    ///
    /// One row's change tells how the rate depends on β. The curve is then shifted to give that τ.
    /// The second τ is the one before that shift.
    fn log_decay(&mut self, values: &[f64]) -> (Curve, [f64; 2]) {
        let Counts { groups, rows, .. } = self.counts;
        let deviation = |(&(group, basin), value): (&(u8, u8), &f64)| {
            let Group { means, variance, .. } = &groups[usize::from(group)];
            if *variance > LEAST_VARIANCE {
                (value - means[usize::from(basin)]) / variance.sqrt()
            } else {
                0.0
            }
        };
        let deviations = Vec::from_iter(rows.iter().zip(values).map(deviation));
        let mut sums = vec![[0.0; 2]; groups.len()];
        for row in self.run.chains.iter().flat_map(|chain| chain.clone().skip(1)) {
            let [lost, steps] = &mut sums[usize::from(rows[row].0)];
            (*lost, *steps) =
                (*lost + 0.5 * (deviations[row] - deviations[row - 1]).powi(2), *steps + 1.0);
        }
        // The square of a normal number has twice the variance of a count with the same mean.
        let seen = |(group, &[lost, steps]): (&Group, &[f64; 2])| {
            let lost =
                if group.variance > LEAST_VARIANCE { lost.min(0.99 * steps) } else { 0.99 * steps };
            (group.beta, Seen::Events { count: 0.5 * lost, trials: 0.5 * steps })
        };
        let points =
            Vec::from_iter(groups.iter().zip(&sums).filter(|own| own.1[1] > 0.0).map(seen));
        let curve = Curve::fit(
            &points,
            Prior { range: self.range, centre: 0.0, spread: WITHIN },
            &mut self.rng,
        );

        let (tau, error) = time(self.run, &deviations);
        let tau_with = |shift: f64| {
            let kept = Vec::from_iter(
                groups.iter().map(|own| 1.0 - probability(curve.at(own.beta, 0) + shift)),
            );
            let mut sum = 0.0;
            for chain in &self.run.chains {
                rows[chain.clone()].iter().fold(0.0, |remembered, row| {
                    let remembered = 1.0 + kept[usize::from(row.0)] * remembered;
                    sum += remembered;
                    remembered
                });
            }
            2.0 * sum / rows.len() as f64 - 1.0
        };
        let bisect = |[low, high]: [f64; 2], _| {
            let middle = low.midpoint(high);
            if tau_with(middle) > tau { [middle, high] } else { [low, middle] }
        };
        let shift = (0..11).fold([-10.0, 2.0], bisect)[1];
        let times = [tau, tau_with(0.0)];
        (curve.shifted(shift, error, &mut self.rng), times)
    }
}

/// τ of a `series` with a value for each row of a `run`, which is at least 1, and its relative error.
pub(crate) fn time(run: &Tempered<'_>, series: &[f64]) -> (f64, f64) {
    let chains = Vec::from_iter(run.chains.iter().map(|chain| &series[chain.clone()]));
    let time = integrated_time(&chains).ok();
    time.map_or((1.0, 0.0), |time| {
        (time.tau.max(1.0), libm::log1p(time.error / time.tau.max(1.0)).min(1.0))
    })
}
