//! τ within the rungs of a run that may have one chain or many, moving or each on its own rung.

use std::ops::Range;

use ladderlift_autocorrelation::{
    Doubt, Pace, Time, Wording, disagreement, integrated_time, outlier, slices, swells_variance,
};

use crate::tempered::Tempered;

/// A chain this long has a τ of its own that is precise enough to count.
const LONG_CHAIN: usize = 1000;
/// An outlier lies this many of all the rungs' pooled deviations out.
const FAR: f64 = 5.0;

/// A rung's count, mean and sum of squared deviations.
type Moments = (f64, f64, f64);

/// How a quantity mixes within the rungs.
///
/// The errors of reweighting follow this τ: how slowly the rungs change does not matter to them.
pub struct WithinRungs {
    pub tau: f64,
    /// What blocks are fitted to: τ with its error, or more for a long memory.
    pub(super) longest: f64,
    pub doubt: Option<String>,
    pub(super) pace: Pace,
}

/// Each value's deviation from its rung's mean, in its rung's standard deviations, and each rung's moments.
pub(crate) fn residuals(values: &[f64], rungs: &[u32]) -> (Vec<f64>, Vec<Moments>) {
    let moments = moments(rungs, |row| values[row]);
    let scales = moments.iter().map(|own| if own.2 > 0.0 { (own.0 / own.2).sqrt() } else { 0.0 });
    let scales = Vec::from_iter(scales);
    let residual =
        |(value, &rung): (&f64, &u32)| (value - moments[rung as usize].1) * scales[rung as usize];
    (values.iter().zip(rungs).map(residual).collect(), moments)
}

/// Each rung's moments of the `value` of a row, by Welford's rule.
pub(super) fn moments(rungs: &[u32], value: impl Fn(usize) -> f64) -> Vec<Moments> {
    let mut moments =
        vec![(0.0, 0.0, 0.0); rungs.iter().max().map_or(0, |&last| last as usize + 1)];
    for (row, &rung) in rungs.iter().enumerate() {
        let ((count, mean, squares), value) = (&mut moments[rung as usize], value(row));
        let step = value - *mean;
        *count += 1.0;
        *mean += step / *count;
        *squares += step * (value - *mean);
    }
    moments
}

/// τ, what blocks are fitted to, and any doubt about a mean.
#[derive(Clone, Copy)]
struct Mixing(f64, f64, Option<Doubt>);

impl Mixing {
    fn of(time: &Time) -> Self {
        // A mean needs no precise τ.
        let doubt =
            time.doubt.filter(|&doubt| !matches!(doubt, Doubt::Imprecise | Doubt::FaintTail));
        Self(
            time.tau,
            (time.tau + time.error.min(2.0 * time.tau)).max(2.0 / 3.0 * time.memory),
            doubt,
        )
    }

    fn or_slower(self, other: Self) -> Self {
        Self(self.0.max(other.0), self.1.max(other.1), self.2.or(other.2))
    }
}

impl Tempered<'_> {
    pub fn within_rungs(&self, name: &str, values: &[f64], wording: Wording<'_>) -> WithinRungs {
        let Self { rungs, chains, .. } = self;
        let (residuals, moments) = residuals(values, rungs);
        let series: Vec<&[f64]> = chains.iter().map(|chain| &residuals[chain.clone()]).collect();
        let (count, squares) =
            moments.iter().fold((0.0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.2));
        // On a nearly frozen rung, an ordinary excitation lies many of that rung's deviations out.
        let is_far = |&(chain, index): &(usize, usize)| {
            let row = chains[chain].start + index;
            (values[row] - moments[rungs[row] as usize].1).abs() > FAR * (squares / count).sqrt()
        };
        let far = outlier(&series).filter(is_far).map(|_| {
            "one value lies far from the others of its rung; discard the start, or check the file"
                .into()
        });

        let pace = Pace::new(name, &series);
        let too_few = (chains.iter().all(|chain| chain.len() < 8)).then_some(Doubt::TooShort);
        let pooled = pace.own_time().map_or(Mixing(1.0, 1.0, too_few), Mixing::of);
        let (is_plain, visited) =
            (self.is_plain(), moments.iter().filter(|own| own.0 > 0.0).count());
        // Chains that each keep to a rung of their own have lost the means by which they might differ.
        let share_rungs = !is_plain || chains.len() > visited;
        let apart = is_plain && (2..2 * visited).contains(&chains.len());
        let mut mixing = match apart.then(|| chain_by_chain(&series)).flatten() {
            Some(own) if share_rungs => own.or_slower(pooled),
            Some(own) => {
                Mixing(own.0, own.1, own.2.or(pooled.2.filter(|&own| own == Doubt::Unsettled)))
            }
            None => pooled,
        };
        // Swaps hide a slow replica from the series of any one rung, but not from their sum.
        if self.replicas > 1
            && let Ok(joint) = integrated_time(&slices(&sums(&series, self.replicas)))
        {
            mixing = mixing.or_slower(Mixing::of(&joint));
        }
        let Mixing(tau, longest, doubt) = mixing;
        let odd = || disagreement(&series, pace.own_time()?, wording.chains);
        let odd = (doubt.is_some() && share_rungs).then(odd).flatten();
        let start = swells_variance(&series).map(|rows| wording.of_start(rows));
        let doubt = far.or(start).or(odd).or(doubt.map(|doubt| wording.of_doubt(doubt)));
        WithinRungs { tau, longest, doubt, pace }
    }
}

/// For each ensemble, the sum over its `replicas`, as far as all of them go.
fn sums(series: &[&[f64]], replicas: usize) -> Vec<Vec<f64>> {
    let of_ensemble = |own: &[&[f64]]| {
        let mut sums = vec![0.0; own.iter().map(|replica| replica.len()).min().unwrap_or(0)];
        for replica in own {
            sums.iter_mut().zip(*replica).for_each(|(sum, value)| *sum += value);
        }
        sums
    };
    series.chunks(replicas).map(of_ensemble).collect()
}

/// Whether each of the `chains` keeps to one rung.
pub(crate) fn all_stay(rungs: &[u32], chains: &[Range<usize>]) -> bool {
    chains.iter().all(|chain| rungs[chain.clone()].windows(2).all(|pair| pair[0] == pair[1]))
}

/// Chains that each lost their own mean agree too well for a pooled estimate, which would come out low.
fn chain_by_chain(series: &[&[f64]]) -> Option<Mixing> {
    let times: Vec<Time> =
        series.iter().filter_map(|chain| integrated_time(&[chain]).ok()).collect();
    let rows =
        Some(times.iter().map(|time| time.samples as f64).sum::<f64>()).filter(|&n| n > 0.0)?;
    let mean = |of: &dyn Fn(&Time) -> f64| {
        times.iter().map(|time| of(time) * time.samples as f64).sum::<f64>() / rows
    };
    let long = || times.iter().filter(|time| time.samples >= LONG_CHAIN);
    let tau =
        long().fold(mean(&|time| time.tau), |slowest, time| slowest.max(time.tau - time.error));
    let short = (mean(&|time| f64::from(time.doubt == Some(Doubt::TooShort))) > 0.5)
        .then_some(Doubt::TooShort);
    let drifts = |doubt: &Doubt| matches!(doubt, Doubt::Disagreement | Doubt::Unsettled);
    let drift = long().find_map(|time| time.doubt.filter(drifts));
    Some(Mixing(tau, tau.max(mean(&|time| Mixing::of(time).1)), short.or(drift)))
}

/// The rows of chains of these `lengths`, laid one after another.
pub fn end_to_end(lengths: impl Iterator<Item = usize>) -> Vec<Range<usize>> {
    let rows = |end: &mut usize, length| Some(std::mem::replace(end, *end + length)..*end);
    lengths.scan(0, rows).collect()
}
