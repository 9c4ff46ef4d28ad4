//! A slow observable: how it moves at each temperature, and what tempering gains for it.
//!
//! It hops between a few states, and jitters within them. The pilot's crossings give the rates as
//! functions of β. In the limit of fast rung moves, τ is that of Rosta and Hummer (J. Chem. Phys. 132, 034102).

mod chain;
mod counts;
mod curve;
mod fit;
mod gain;
mod kinetics;
mod membership;
mod series;

use ladderlift_autocorrelation::{Period, SlowStates};
use ladderlift_reweighting::Tempered;

pub(crate) use self::chain::Motion;
use self::counts::Counts;
use self::curve::probability;
use self::fit::{Fitting, time};
pub use self::gain::{Gain, Uncertain};
use self::kinetics::{Kinetics, shares};
pub use self::series::{Column, Series};
use self::series::{slow_states, standardised};

/// With fewer crossings into and out of some state, there are only bounds.
pub const ENOUGH_CROSSINGS: usize = 10;
/// Another observable's slower states count if they explain this share of the variance.
const WORTH_A_PART: f64 = 0.02;
/// A plain run's crossings may lie so many errors, or this share, from the fit.
const MISFIT: [f64; 2] = [4.0, 0.3];

/// One of an observable's slow states.
pub struct State {
    /// The lowest and the highest value of its core.
    pub core: [f64; 2],
    /// Its share at the coldest rung, as fitted.
    pub share: f64,
    /// The pilot's crossings into it and out of it.
    pub crossings: usize,
}

/// The pilot's crossings at one temperature, beside those that the fitted rates would give.
pub struct Crossed {
    pub beta: f64,
    pub rows: usize,
    pub counted: f64,
    pub fitted: f64,
}

/// What a pilot shows of one observable.
pub struct Observable {
    pub name: String,
    /// There are none if it has one hill, or changes hills freely.
    pub states: Vec<State>,
    pub crossed: Vec<Crossed>,
    /// Why its predictions should not be trusted, if there is a reason.
    doubt: Option<String>,
    /// Whether much of its τ comes from a slow motion within its states, whose rate in the cold is unknown.
    pub follows_a_slower_variable: bool,
    /// The crossings of the state that has the fewest.
    fewest_crossings: Option<usize>,
    /// The unit of its kinetics, in its own. An angle's is that of a small turn about its mean.
    unit: f64,
    /// It is a sum of independent parts. The last has its own states, and the others those of slower observables.
    parts: Vec<Kinetics>,
}

impl Observable {
    /// Fits `all` the series of a `run`, for ladders within a `range` of β.
    ///
    /// Each may follow the states of those that are slower. An iteration will last `rows_per_move` rows of the run.
    pub fn fit_all(
        run: &Tempered<'_>,
        all: &[Series<'_>],
        range: [f64; 2],
        rows_per_move: usize,
    ) -> Result<Vec<Self>, String> {
        if run.bias.is_some() && !all.is_empty() {
            return Err("the pilot is biased, so it does not show how fast an observable would cross; use one without a bias".into());
        }
        let states = Vec::from_iter(all.iter().map(|own| slow_states(run, own.coordinate)));
        let crossings = |(own, states): (&Series<'_>, &Option<SlowStates>)| {
            let counts = states
                .as_ref()
                .map(|states| Counts::new(run, Some(states), own.coordinate, own.column.values));
            counts.map_or(usize::MAX, |counts| counts.crossings.sum() as usize)
        };
        let crossings = Vec::from_iter(all.iter().zip(&states).map(crossings));
        let fit = |at: usize| {
            let mut order =
                Vec::from_iter((0..all.len()).filter(|&other| crossings[other] < crossings[at]));
            order.sort_by_key(|&other| crossings[other]);
            let slower = Vec::from_iter(
                order.into_iter().map(|other| (states[other].as_ref(), all[other].coordinate)),
            );
            Self::fit(run, (&all[at], states[at].as_ref()), &slower, range, rows_per_move as f64)
        };
        (0..all.len()).map(fit).collect()
    }

    fn fit(
        run: &Tempered<'_>,
        (Series { name, column, coordinate, doubt }, states): (&Series<'_>, Option<&SlowStates>),
        slower: &[(Option<&SlowStates>, Column<'_>)],
        range: [f64; 2],
        rows_per_move: f64,
    ) -> Result<Self, String> {
        let (mut rest, unit) = standardised(run, *column)
            .ok_or(format!("`{name}` does not vary, or is not finite"))?;
        let whole = [range[0].min(run.betas[0]), range[1].max(run.betas[run.betas.len() - 1])];
        let (mut parts, mut crossings, tau) = (Vec::new(), Vec::new(), time(run, &rest).0);
        for &(states, coordinate) in slower {
            let counts = Counts::new(run, states, coordinate, &rest);
            if counts.variance_between_states() > WORTH_A_PART {
                parts.push(Kinetics {
                    within: None,
                    ..Fitting::new(run, &counts, whole).kinetics(&rest, rows_per_move).0
                });
                crossings.extend(counts.crossings_by_state());
                counts.subtract_means(&mut rest);
            }
        }
        let counts = Counts::new(run, states, *coordinate, &rest);
        if counts.visited().count() < 2 {
            return Err(format!("the pilot must show `{name}` at two temperatures or more"));
        }
        let (kinetics, hidden) = Fitting::new(run, &counts, whole).kinetics(&rest, rows_per_move);
        let crossed = if states.is_some() { crossed(&counts, &kinetics) } else { Vec::new() };
        let coldest = shares(&kinetics.log_odds, range[1], 0);
        let cores = states
            .iter()
            .flat_map(|own| own.cores())
            .zip(&coldest)
            .zip(counts.crossings_by_state());
        let states = Vec::from_iter(cores.map(|((&core, &share), crossings)| State {
            core: coordinate.period.map_or(core, |period| within(period, core)),
            share,
            crossings,
        }));
        parts.push(kinetics);
        Ok(Self {
            name: name.clone(),
            doubt: doubt.clone().or(misfit(run, name, &crossed)),
            follows_a_slower_variable: hidden > 0.25 * tau,
            fewest_crossings: states.iter().map(|own| own.crossings).chain(crossings).min(),
            states,
            crossed,
            unit,
            parts,
        })
    }

    /// The crossings of the state that has the fewest, if they are too few for more than bounds.
    pub fn too_few_crossings(&self) -> Option<usize> {
        self.fewest_crossings.filter(|&fewest| fewest < ENOUGH_CROSSINGS)
    }

    /// Its standard deviation at `beta`, in its own unit.
    pub fn deviation(&self, beta: f64) -> f64 {
        let parts = self.parts.iter().map(|part| part.at(beta, 0));
        self.unit * parts.map(|own| own.spread_about(own.mean())).sum::<f64>().sqrt()
    }
}

fn crossed(counts: &Counts, kinetics: &Kinetics) -> Vec<Crossed> {
    let rows = counts.visited().map(|group| {
        let (shares, pairs) =
            (shares(&kinetics.log_odds, group.beta, 0), kinetics.log_rates.iter());
        Crossed {
            beta: group.beta,
            rows: group.rows.sum() as usize,
            counted: pairs.clone().map(|(pair, _)| group.crossings(*pair)).sum(),
            fitted: pairs
                .map(|(pair, curve)| {
                    group.trials(*pair, &shares) * probability(curve.at(group.beta, 0))
                })
                .sum(),
        }
    });
    rows.collect()
}

/// Only plain runs are judged. Under tempering, a failed crossing may add to one rung's count and take from another's.
fn misfit(run: &Tempered<'_>, name: &str, crossed: &[Crossed]) -> Option<String> {
    let is_off = |own: &&Crossed| {
        (own.counted - own.fitted).abs()
            > (MISFIT[0] * (own.fitted + 1.0).sqrt()).max(MISFIT[1] * own.fitted)
    };
    let Crossed { beta, counted, fitted, .. } =
        crossed.iter().find(is_off).filter(|_| run.is_plain())?;
    let place = run.name(*beta);
    Some(format!(
        "no smooth rate fits the crossings of `{name}`: at {place} there are {counted:.0}, and the fit has {fitted:.0}"
    ))
}

/// The same `core`, with its middle inside the `period`.
fn within(Period { from, length }: Period, core: [f64; 2]) -> [f64; 2] {
    let turns = ((core[0].midpoint(core[1]) - from) / length).floor();
    core.map(|end| end - turns * length)
}
