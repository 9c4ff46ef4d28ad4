//! The tables of `reweight`.

use std::collections::BTreeSet;

use ladderlift_autocorrelation::Period;
use ladderlift_reweighting::{Bins, Checked, Judged, Quantity, Target, Tempered};
use ladderlift_tables::records::{Record, Sheet, Values};

use super::{Answer, Periodicity, Run};
use crate::columns::Column;
use crate::error::Problem;
use crate::layout::Layout;
use crate::limits;
use crate::rows::Rows;

/// What `reweight` gives beside the rungs' free energies.
#[derive(Clone, Debug, Default)]
pub struct Reweighting {
    /// Where to give averages and profiles: in kelvin if the rungs are, and else as β. With none,
    /// averages are given at every rung and a profile at the coldest.
    pub at: Vec<f64>,
    /// The columns to average.
    pub averages: Vec<String>,
    /// The column along which to give βF, or two for a landscape.
    pub profile: Vec<String>,
    /// The profile's number of bins, if not 40.
    pub bins: Option<usize>,
    /// Their range, for each column or once for both, if not the columns' own.
    pub ranges: Vec<(f64, f64)>,
    /// The columns of each row's reduced potential in the states 0, 1, …, in place of an energy and a
    /// ladder. `at` then lists states.
    pub potentials: Vec<String>,
}

ladderlift_tables::record! {
    /// The thermodynamics at one temperature.
    struct State in "at" {
        /// The inverse temperature β.
        beta: f64,
        /// The temperature in kelvin, or null if the energy has no unit.
        temperature: f64,
        /// −ln Z, less that of the first state. It is null beyond two rungs that do not overlap.
        free_energy: f64,
        /// Its standard error.
        error: f64,
        /// The mean potential energy, with pV at constant pressure.
        mean_energy: f64,
        mean_energy_error: f64,
        /// The heat capacity of that energy, in units of k_B.
        heat_capacity: f64,
        heat_capacity_error: f64,
        /// The number of independent samples that the result is worth.
        effective_samples: f64,
        /// Whether the result has passed every check.
        reliable: bool,
    }

    /// There is a row for each rung, by rising β.
    struct Sampled in "states" {
        /// The rows that were sampled on this rung.
        samples: usize,
        /// The overlap with the next rung: the probability that MBAR puts a sample of this rung
        /// down to that one.
        overlap: f64,
    }

    /// The mean of each column that `--average` names.
    struct ColumnAverage in "averages" {
        /// The inverse temperature β.
        beta: f64,
        /// The temperature in kelvin, or null if the energy has no unit.
        temperature: f64,
        /// The name of the column.
        column: String,
        /// Its mean, or for an angle its mean direction. It is null for a column that does not
        /// reweight.
        value: f64,
        /// Its standard error.
        error: f64,
        /// Whether the result has passed every check.
        reliable: bool,
    }

    /// The free energy along the column that `--profile` names.
    struct ColumnBin in "profile" {
        /// The inverse temperature β.
        beta: f64,
        /// The temperature in kelvin, or null if the energy has no unit.
        temperature: f64,
        /// The name of the column.
        column: String,
        /// The centre of the bin.
        centre: f64,
        /// βF, which is −ln of the probability density.
        free_energy: f64,
        /// Its standard error.
        error: f64,
        /// Whether the result has passed every check.
        reliable: bool,
    }

    /// With a second column after `--profile`, these follow.
    struct SecondBin in "profile" {
        /// The name of the second column.
        second_column: String,
        /// The centre of the bin along it.
        second_centre: f64,
    }
}

/// The solution for a run, and the warnings that its tables have given so far.
struct Tabulator<'a> {
    run: &'a Tempered<'a>,
    solution: &'a Checked<'a>,
    warnings: Vec<String>,
}

fn quantities<'a>(
    layout: &Layout,
    rows: &'a Rows,
    names: &[&str],
) -> Result<Vec<Quantity<'a>>, Problem> {
    let columns =
        names.iter().map(|name| rows.source.column(name)).collect::<Result<Vec<_>, _>>()?;
    let quantity = |(column, Periodicity { period, doubt }): (&&'a Column, _)| {
        Ok(Quantity { period, doubt, ..Quantity::new(column.name(), column.numbers()?) })
    };
    columns.iter().zip(Periodicity::of_each(layout, rows, &columns)?).map(quantity).collect()
}

/// The table `states`, by rising β, and as `wanted` also `at`, `averages` and `profile`.
pub fn reweight(layout: &Layout, rows: &Rows, wanted: &Reweighting) -> Result<Answer, Problem> {
    let has_states = !wanted.potentials.is_empty();
    let run = &if has_states {
        Run::of_potentials(rows, &wanted.potentials)?
    } else {
        Run::on_any_path(layout, rows)?
    };
    let names = Vec::from_iter(wanted.averages.iter().chain(&wanted.profile).map(String::as_str));
    let quantities = quantities(layout, rows, &names)?;
    let beta = |&value: &f64| {
        let beta =
            run.samples.boltzmann.map_or(value, |boltzmann| 1.0 / (boltzmann * value.max(0.0)));
        let finite = beta.is_finite() && value.is_finite();
        finite.then_some(beta).ok_or_else(|| Problem::new(format!("cannot reweight to {value}")))
    };
    let targets: Vec<f64> = wanted.at.iter().map(beta).collect::<Result<_, _>>()?;
    check_targets(run, &targets, wanted)?;
    let along = &quantities[wanted.averages.len()..];
    let bins = bins(along, wanted)?;
    let (blocks, betas) = (run.blocks(quantities.clone()), &run.samples.betas);
    let solution = Checked::new(&run.samples, &blocks).map_err(Problem::new)?;
    let warnings = solution.warnings.iter().cloned().chain(run.warning()).collect();
    let mut own = Tabulator { run: &run.samples, solution: &solution, warnings };

    let states = own.states();
    let at = Vec::from_iter(targets.iter().map(|&beta| own.state(beta)));
    let observables = solution.observables(quantities.len());
    let (mut averages, mut profile) = (Vec::new(), Vec::new());
    let coldest = &betas[betas.len() - 1..];
    for &beta in if !targets.is_empty() {
        &targets
    } else if run.is_heated() {
        coldest
    } else {
        &betas[..]
    } {
        let temperature = own.temperature(beta);
        for (quantity, observable) in quantities[..wanted.averages.len()].iter().zip(&observables) {
            let Judged { value, error, reliable } = own.at(beta, |at| at.average(observable));
            let column = quantity.name.clone();
            averages.push(ColumnAverage { beta, temperature, column, value, error, reliable });
        }
    }
    let (axes, mut seconds) = (
        Vec::from_iter(observables[wanted.averages.len()..].iter().zip(bins.iter().copied())),
        Vec::new(),
    );
    for &beta in if targets.is_empty() { coldest } else { &targets } {
        let Some(&first) = bins.first() else { break };
        for (bin, found) in own.at(beta, |at| at.profile(&axes)).into_iter().enumerate() {
            profile.push(ColumnBin {
                beta,
                temperature: own.temperature(beta),
                column: along[0].name.clone(),
                centre: first.centre(bin % first.count),
                free_energy: found.value,
                error: found.error,
                reliable: found.reliable,
            });
            seconds.extend(bins.get(1).map(|second| SecondBin {
                second_column: along[1].name.clone(),
                second_centre: second.centre(bin / first.count),
            }));
        }
    }
    let mut tables = vec![(Sampled::TABLE, states)];
    tables.extend((!at.is_empty()).then(|| (State::TABLE, State::sheet(&at))));
    tables.extend(
        (!averages.is_empty()).then(|| (ColumnAverage::TABLE, ColumnAverage::sheet(&averages))),
    );
    if !profile.is_empty() {
        let second = if seconds.is_empty() { Sheet::new() } else { SecondBin::sheet(&seconds) };
        tables.push((ColumnBin::TABLE, [ColumnBin::sheet(&profile), second].concat()));
    }
    for (_, sheet) in tables.iter_mut().filter(|_| has_states || run.is_heated()) {
        // What the rungs weighed is then not the potential energy.
        sheet.retain(|(name, _)| {
            !["mean_energy", "heat_capacity"].iter().any(|own| name.starts_with(own))
        });
        has_states.then(|| by_state(sheet));
    }
    let (mut warnings, mut seen) = (own.warnings, BTreeSet::new());
    warnings.retain(|warning| seen.insert(warning.clone()));
    Ok(Answer { tables, warnings, failure: solution.failure.clone(), ..Answer::default() })
}

/// Where the rungs are not temperatures of the whole system, only some can be asked for.
fn check_targets(run: &Run<'_>, targets: &[f64], wanted: &Reweighting) -> Result<(), Problem> {
    let (betas, last) = (&run.samples.betas, run.samples.betas[run.samples.betas.len() - 1]);
    let cause = if wanted.potentials.is_empty() {
        let is_unphysical =
            run.is_heated() && targets.iter().any(|beta| (beta / last - 1.0).abs() > 1e-4);
        is_unphysical.then(|| format!("this ladder heats only a part of the system, so only its coldest rung is physical, at β = {last:.6}; leave out `--at`"))
    } else if let Some(state) = targets.iter().find(|state| !betas.contains(state)) {
        Some(format!("there is no state {state}: they count from 0 to {last}"))
    } else {
        (targets.is_empty() && !wanted.profile.is_empty())
            .then(|| "say which state the profile is of, as with `--at 0`".into())
    };
    cause.map_or(Ok(()), |cause| Err(Problem::new(cause)))
}

/// Names the rows by their state, in place of β and the temperature.
fn by_state(sheet: &mut Sheet) {
    sheet.retain(|(name, _)| *name != "temperature");
    if let [(_, Values::Floats(states)), ..] = &sheet[..] {
        sheet[0] = ("state", Values::Integers(states.iter().map(|&state| state as i64).collect()));
    }
}

/// The bins `along` each column of a profile.
fn bins(along: &[Quantity<'_>], wanted: &Reweighting) -> Result<Vec<Bins>, Problem> {
    if along.len() > 2 || wanted.ranges.len() > along.len().max(1) {
        return Err(Problem::new("a profile has one column or two, and no more ranges than that"));
    }
    let count = wanted.bins.unwrap_or(40);
    let of_column = |(at, quantity): (usize, &Quantity<'_>)| {
        let widen = |(low, high): (f64, f64), &value: &f64| (low.min(value), high.max(value));
        let own = || match quantity.period {
            Some(Period { from, length }) => (from, from + length),
            None => quantity.values.iter().fold((f64::MAX, f64::MIN), widen),
        };
        let (from, to) =
            wanted.ranges.get(at).or(wanted.ranges.first()).copied().unwrap_or_else(own);
        Some(Bins::new(from, to, count, quantity.period))
            .filter(|bins| {
                bins.have_width()
                    && bins.fit_the_period()
                    && (count as u64).saturating_pow(along.len() as u32) <= limits::BINS
            })
            .ok_or_else(|| Problem::new(format!("cannot cut {from} to {to} into {count} bins")))
    };
    along.iter().enumerate().map(of_column).collect()
}

impl Tabulator<'_> {
    fn temperature(&self, beta: f64) -> f64 {
        self.run.temperature(beta).unwrap_or(f64::NAN)
    }

    /// What is `taken` at `beta`, whose warnings are kept.
    fn at<T>(&mut self, beta: f64, taken: impl FnOnce(&mut Target<'_>) -> T) -> T {
        let mut target = self.solution.at(beta);
        let found = taken(&mut target);
        self.warnings.append(&mut target.warnings);
        found
    }

    fn state(&mut self, beta: f64) -> State {
        let temperature = self.temperature(beta);
        self.at(beta, |at| {
            let (free, energy) = (at.free_energy(), at.energy());
            let heat = at.energy_variance().times(beta * beta);
            // A value that is null misleads nobody.
            let known = [free, energy].into_iter().filter(|own| !own.value.is_nan());
            State {
                beta,
                temperature,
                free_energy: free.value,
                error: free.error,
                mean_energy: energy.value,
                mean_energy_error: energy.error,
                heat_capacity: heat.value,
                heat_capacity_error: heat.error,
                effective_samples: at.effective_samples(),
                reliable: known.map(|own| own.reliable).min() == Some(true),
            }
        })
    }

    fn states(&mut self) -> Sheet {
        let betas = &self.run.betas;
        let mut sampled =
            Vec::from_iter(betas.iter().map(|_| Sampled { samples: 0, overlap: f64::NAN }));
        self.run.rungs.iter().for_each(|&rung| sampled[rung as usize].samples += 1);
        for cut in self.solution.overlaps() {
            sampled[cut.lower].overlap = cut.probability;
        }
        let mut states = Vec::new();
        for (&beta, own) in betas.iter().zip(&sampled) {
            if own.samples == 0 {
                let name = self.run.name(beta);
                self.warnings
                    .push(format!("{name} has no samples; its results come from the other rungs"));
            }
            states.push(self.state(beta));
        }
        [State::sheet(&states), Sampled::sheet(&sampled)].concat()
    }
}
