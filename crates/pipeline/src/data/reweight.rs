//! The tables of `reweight`.

use super::doubts::{is_kinetic, kinetic};
use super::solution::{Solution, UNKNOWN, blocks};
use super::{Answer, DataFile, Rows, Run};
use crate::InputError;
use crate::input::{Problem, limits};
use crate::stages::profile::LARGEST_ERROR;
use crate::table::{Table, cells};

/// What [`DataFile::reweight`] gives beside the rungs' free energies.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reweighting {
    /// Where to give averages and profiles: in kelvin if the rungs are, and else as β. With none,
    /// averages are given at every rung and a profile at the coldest.
    pub at: Vec<f64>,
    /// The columns to average.
    pub averages: Vec<String>,
    /// The column along which to give βF.
    pub profile: Option<String>,
    /// The profile's number of bins, if not 40.
    pub bins: Option<usize>,
    /// Their range, if not the column's own.
    pub range: Option<(f64, f64)>,
}

impl DataFile {
    /// The table `states`, by rising β, and as `wanted` also `at`, `averages` and `profile`.
    pub fn reweight(&self, wanted: &Reweighting) -> Result<Answer, InputError> {
        self.answer(|rows| reweight(&Run::new(self, rows)?, rows, wanted))
    }
}

fn reweight(run: &Run<'_>, rows: &Rows, wanted: &Reweighting) -> Result<Answer, Problem> {
    let beta = |&value: &f64| {
        let beta = run.kelvin.map_or(value, |(_, boltzmann)| 1.0 / (boltzmann * value.max(0.0)));
        if beta.is_finite() && value.is_finite() {
            Ok(beta)
        } else {
            Err(Problem::new(format!("cannot reweight to {value}")))
        }
    };
    let targets: Vec<f64> = wanted.at.iter().map(beta).collect::<Result<_, _>>()?;
    let names = wanted.averages.iter().chain(&wanted.profile);
    let (mut others, mut unfit) = (Vec::new(), Vec::new());
    for name in names {
        let column = rows.sheet.column(name)?;
        others.push((column.name(), column.numbers()?));
        if is_kinetic(column) && !std::ptr::eq(column, run.columns[0]) {
            unfit.push(column.name());
        }
    }
    let (blocks, tau, doubts) = blocks(run, &others);
    let solution = Solution::new(run, &blocks, tau, doubts)?;

    let mut warnings = solution.warnings.clone();
    warnings.extend(unfit.iter().map(|name| kinetic(name)));
    let mut tables = vec![("states", solution.states(&mut warnings))];
    let mut at = Solution::columns();
    targets.iter().for_each(|&beta| at.push(solution.thermodynamics(beta, &mut warnings)));
    let place = || Table::default().floats(&["beta", "temperature"]).texts(&["column"]);
    let mut averages = place().floats(&["value", "error"]).flags(&["reliable"]);
    for &beta in if targets.is_empty() { &run.betas } else { &targets } {
        for (name, values) in &others[..wanted.averages.len()] {
            let (state, reliable) = solution.at(beta, &mut warnings);
            let found = state.average(values);
            averages.push(cells![
                beta,
                run.temperature(beta),
                name,
                found.value,
                found.error,
                reliable && !unfit.contains(name)
            ]);
        }
    }
    let mut profile = place().floats(&["centre", "free_energy", "error"]).flags(&["reliable"]);
    if let Some((name, values)) = others.get(wanted.averages.len()) {
        let own = || {
            values
                .iter()
                .fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)))
        };
        let ((from, to), count) = (wanted.range.unwrap_or_else(own), wanted.bins.unwrap_or(40));
        let width = (to - from) / count as f64;
        if !(width > 0.0 && width.is_finite()) || count as u64 > limits::BINS {
            return Err(Problem::new(format!("cannot cut {from} to {to} into {count} bins")));
        }
        let bin = |row: usize| {
            (from..=to)
                .contains(&values[row])
                .then(|| (((values[row] - from) / width) as usize).min(count - 1))
        };
        for &beta in if targets.is_empty() { &run.betas[run.betas.len() - 1..] } else { &targets } {
            let (state, reliable) = solution.at(beta, &mut warnings);
            for (bin, found) in state.profile(count, bin).into_iter().enumerate() {
                let (value, error) =
                    found.map_or(UNKNOWN, |found| (found.value + libm::log(width), found.error));
                let centre = from + (bin as f64 + 0.5) * width;
                profile.push(cells![
                    beta,
                    run.temperature(beta),
                    name,
                    centre,
                    value,
                    error,
                    reliable && !unfit.contains(name) && error <= LARGEST_ERROR
                ]);
            }
        }
    }
    tables.extend(
        [("at", at), ("averages", averages), ("profile", profile)]
            .into_iter()
            .filter(|(_, table)| table.rows().len() > 0),
    );
    Ok(Answer { tables, warnings, failure: solution.failure, figure: None })
}
