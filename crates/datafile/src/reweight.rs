//! The tables of `reweight`.

use ladderlift_estimation::{Bins, Checked, LARGEST_BIN_ERROR, Tempered};
use ladderlift_input::{InputError, Problem, limits};
use ladderlift_reweighting::Estimate;
use ladderlift_stage::kinetic_doubt;
use ladderlift_store::{Failure, Record, Table};

use crate::answer::Answer;
use crate::data_file::DataFile;
use crate::kinetic::is_kinetic;
use crate::rows::Rows;
use crate::run::Run;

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

ladderlift_store::record! {
    /// The thermodynamics at one β.
    struct State in "at" {
        beta: f64,
        temperature: f64,
        free_energy: f64,
        error: f64,
        mean_energy: f64,
        mean_energy_error: f64,
        heat_capacity: f64,
        heat_capacity_error: f64,
        effective_samples: f64,
        reliable: bool,
    }

    /// What a rung has beside its [`State`].
    struct Sampled in "states" {
        samples: usize,
        overlap: f64,
    }

    /// The mean of a column at one β.
    struct ColumnAverage in "averages" {
        beta: f64,
        temperature: f64,
        column: String,
        value: f64,
        error: f64,
        reliable: bool,
    }

    /// βF in one bin of a column, at one β.
    struct ColumnBin in "profile" {
        beta: f64,
        temperature: f64,
        column: String,
        centre: f64,
        free_energy: f64,
        error: f64,
        reliable: bool,
    }
}

/// The solution for a run, and the warnings that its tables have given so far.
struct Tables<'a> {
    run: &'a Tempered<'a>,
    solution: &'a Checked<'a>,
    /// The columns that cannot be reweighted.
    kinetic: Vec<String>,
    warnings: Vec<String>,
}

fn reweight(run: &Run<'_>, rows: &Rows, wanted: &Reweighting) -> Result<Answer, Problem> {
    let beta = |&value: &f64| {
        let beta =
            run.samples.boltzmann.map_or(value, |boltzmann| 1.0 / (boltzmann * value.max(0.0)));
        let finite = beta.is_finite() && value.is_finite();
        finite.then_some(beta).ok_or_else(|| Problem::new(format!("cannot reweight to {value}")))
    };
    let targets: Vec<f64> = wanted.at.iter().map(beta).collect::<Result<_, _>>()?;
    let (mut columns, mut kinetic) = (Vec::new(), Vec::new());
    for name in wanted.averages.iter().chain(&wanted.profile) {
        let column = rows.source.column(name)?;
        columns.push((column.name(), column.numbers()?));
        if is_kinetic(column) && !std::ptr::eq(column, run.columns[0]) {
            kinetic.push(column.name());
        }
    }
    let (blocks, betas) = (run.blocks(&columns), &run.samples.betas);
    let solution = Checked::new(&run.samples, &blocks).map_err(Problem::new)?;
    let mut warnings = solution.warnings.clone();
    warnings.extend(kinetic.iter().map(|name| kinetic_doubt(name)));
    let mut own = Tables { run: &run.samples, solution: &solution, kinetic, warnings };

    let states = own.states().map_err(Problem::new)?;
    let at = Vec::from_iter(targets.iter().map(|&beta| own.state(beta)));
    let (averaged, along) = columns.split_at(wanted.averages.len());
    let (mut averages, mut profile) = (Vec::new(), Vec::new());
    for &beta in if targets.is_empty() { betas } else { &targets } {
        averages.extend(averaged.iter().map(|column| own.average(beta, column)));
    }
    if let Some(column) = along.first() {
        let bins = bins(column.1, wanted)?;
        for &beta in if targets.is_empty() { &betas[betas.len() - 1..] } else { &targets } {
            profile.extend(own.profile(beta, column, bins));
        }
    }
    let mut tables = vec![
        (Sampled::TABLE, states),
        (State::TABLE, State::table(&at)),
        (ColumnAverage::TABLE, ColumnAverage::table(&averages)),
        (ColumnBin::TABLE, ColumnBin::table(&profile)),
    ];
    tables.retain(|(_, table)| table.rows().len() > 0);
    Ok(Answer { tables, warnings: own.warnings, failure: solution.failure, ..Answer::default() })
}

fn bins(values: &[f64], wanted: &Reweighting) -> Result<Bins, Problem> {
    let own = || {
        values
            .iter()
            .fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)))
    };
    let ((from, to), count) = (wanted.range.unwrap_or_else(own), wanted.bins.unwrap_or(40));
    Some(Bins { from, to, count, periodic: false })
        .filter(|bins| bins.have_width() && count as u64 <= limits::BINS)
        .ok_or_else(|| Problem::new(format!("cannot cut {from} to {to} into {count} bins")))
}

impl Tables<'_> {
    fn temperature(&self, beta: f64) -> f64 {
        self.run.temperature(beta).unwrap_or(f64::NAN)
    }

    fn state(&mut self, beta: f64) -> State {
        let (state, reliable) = self.solution.at(beta, &mut self.warnings);
        let (free, energy, variance) =
            (state.free_energy(), state.energy(), state.energy_variance());
        let if_tied = |value| if beta > self.solution.tied_to { f64::NAN } else { value };
        State {
            beta,
            temperature: self.temperature(beta),
            free_energy: if_tied(free.value),
            error: if_tied(free.error),
            mean_energy: energy.value,
            mean_energy_error: energy.error,
            heat_capacity: beta * beta * variance.value,
            heat_capacity_error: beta * beta * variance.error,
            effective_samples: state.effective_samples() / self.solution.tau.max(1.0),
            reliable,
        }
    }

    fn states(&mut self) -> Result<Table, Failure> {
        let (mut states, mut sampled) = (Vec::new(), Vec::new());
        for (rung, (&beta, (samples, _))) in
            self.run.betas.iter().zip(self.solution.direct()).enumerate()
        {
            if samples == 0 {
                let name = self.run.name(beta);
                self.warnings
                    .push(format!("{name} has no samples; its results come from the other rungs"));
            }
            let cut = self.solution.mbar.overlaps().iter().find(|cut| cut.lower == rung);
            states.push(self.state(beta));
            sampled.push(Sampled { samples, overlap: cut.map_or(f64::NAN, |cut| cut.chance) });
        }
        Table::side_by_side([State::table(&states), Sampled::table(&sampled)])
    }

    fn average(&mut self, beta: f64, (name, values): &(String, &[f64])) -> ColumnAverage {
        let (state, sound) = self.solution.at(beta, &mut self.warnings);
        let (found, reliable) = (state.average(values), sound && !self.kinetic.contains(name));
        let (temperature, column) = (self.temperature(beta), name.clone());
        ColumnAverage {
            beta,
            temperature,
            column,
            value: found.value,
            error: found.error,
            reliable,
        }
    }

    fn profile(
        &mut self,
        beta: f64,
        (name, values): &(String, &[f64]),
        bins: Bins,
    ) -> Vec<ColumnBin> {
        let (state, sound) = self.solution.at(beta, &mut self.warnings);
        let (temperature, sound) = (self.temperature(beta), sound && !self.kinetic.contains(name));
        let row = |(bin, found): (usize, Option<Estimate>)| {
            let (free_energy, error) = found.map_or((f64::NAN, f64::NAN), |found| {
                (found.value + libm::log(bins.width()), found.error)
            });
            let (centre, reliable) = (bins.centre(bin), sound && error <= LARGEST_BIN_ERROR);
            ColumnBin {
                beta,
                temperature,
                column: name.clone(),
                centre,
                free_energy,
                error,
                reliable,
            }
        };
        state
            .profile(bins.count, |row| bins.holding(values[row]))
            .into_iter()
            .enumerate()
            .map(row)
            .collect()
    }
}
