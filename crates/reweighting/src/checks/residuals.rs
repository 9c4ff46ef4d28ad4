//! τ within the rungs of a run that may have one chain or many, moving or each on its own rung.

use ladderlift_autocorrelation::{
    Doubt, Time, TimedVariable, Wording, disagreement, integrated_time, outlier, slices,
    swells_variance,
};

use crate::run::Tempered;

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
    pub(super) variable: TimedVariable,
}

/// Each value's deviation from its rung's mean, in its rung's standard deviations, and each rung's moments.
pub(super) fn residuals(values: &[f64], rungs: &[u32]) -> (Vec<f64>, Vec<Moments>) {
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

/// The same as [`WithinRungs`], from one estimate of τ.
#[derive(Clone, Copy)]
struct Mixing {
    tau: f64,
    longest: f64,
    doubt: Option<Doubt>,
}

impl Mixing {
    fn of(time: &Time) -> Self {
        // A mean needs no precise τ.
        let doubt =
            time.doubt.filter(|&doubt| !matches!(doubt, Doubt::Imprecise | Doubt::FaintTail));
        let longest = (time.tau + time.error.min(2.0 * time.tau)).max(2.0 / 3.0 * time.memory);
        Self { tau: time.tau, longest, doubt }
    }

    fn or_slower(self, other: Self) -> Self {
        let (tau, longest) = (self.tau.max(other.tau), self.longest.max(other.longest));
        Self { tau, longest, doubt: self.doubt.or(other.doubt) }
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

        let variable = TimedVariable::new(name, &series);
        let too_few = (chains.iter().all(|chain| chain.len() < 8)).then_some(Doubt::TooShort);
        let unknown = Mixing { tau: 1.0, longest: 1.0, doubt: too_few };
        let pooled = variable.own_time().map_or(unknown, Mixing::of);
        let (is_plain, visited) =
            (self.is_plain(), moments.iter().filter(|own| own.0 > 0.0).count());
        // Chains that each keep to a rung of their own have lost the means by which they might differ.
        let share_rungs = !is_plain || chains.len() > visited;
        let apart = is_plain && (2..2 * visited).contains(&chains.len());
        let mut mixing = match apart.then(|| chain_by_chain(&series)).flatten() {
            Some(own) if share_rungs => own.or_slower(pooled),
            Some(own) => {
                let unsettled = pooled.doubt.filter(|&doubt| doubt == Doubt::Unsettled);
                Mixing { doubt: own.doubt.or(unsettled), ..own }
            }
            None => pooled,
        };
        // Swaps hide a slow replica from the series of any one rung, but not from their sum.
        if self.replicas > 1
            && let Ok(joint) = integrated_time(&slices(&sums(&series, self.replicas)))
        {
            mixing = mixing.or_slower(Mixing::of(&joint));
        }
        let Mixing { tau, longest, doubt } = mixing;
        let odd = || disagreement(&series, variable.own_time()?, wording.chains);
        let odd = (doubt.is_some() && share_rungs).then(odd).flatten();
        let start = swells_variance(&series).map(|rows| wording.of_start(rows));
        let doubt = far.or(start).or(odd).or(doubt.map(|doubt| wording.of_doubt(doubt)));
        WithinRungs { tau, longest, doubt, variable }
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
    let longest = tau.max(mean(&|time| Mixing::of(time).longest));
    Some(Mixing { tau, longest, doubt: short.or(drift) })
}
