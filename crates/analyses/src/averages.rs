//! `kind: averages`: free energies, and averages at any β, by WHAM over all rungs.

use ladderlift_estimation::{Period, without_direction};
use ladderlift_input::{Node, Numbers, Problem};
use ladderlift_records::{Average, BlockVisits, FreeEnergy, Level, sum_column};
use ladderlift_reweighting::{Estimate, Histogram};
use ladderlift_stage::{Kind, Reader, Stage, Unit};
use ladderlift_store::{Failure, Record, Table};
use schemars::JsonSchema;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use crate::case_samples::Samples;
use crate::per_case::{Analysis, Findings, per_case};
use crate::reweighting::{Reweighting, Source};

pub const KIND: Kind =
    Kind { name: "averages", version: 2, random: false, build, schema: Settings::json_schema };

/// Averages of every observable, at any temperature inside the ladder.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "the numbers are read from the node")]
struct Settings {
    /// The `sample` stage.
    samples: String,
    /// The inverse temperatures.
    #[schemars(with = "Option<Numbers>")]
    beta: Option<IgnoredAny>,
    /// The temperatures, for a molecule.
    #[schemars(with = "Option<Numbers>")]
    kelvin: Option<IgnoredAny>,
    /// The fields, for `ising-field`.
    #[schemars(with = "Option<Numbers>")]
    field: Option<IgnoredAny>,
}

#[derive(Serialize)]
struct Averages {
    samples: String,
    beta: Vec<f64>,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let Settings { samples, .. } = node.parse()?;
    let [beta, kelvin, field] = ["beta", "kelvin", "field"].map(|key| Numbers::read(node, key));
    let (beta, kelvin, field) = (beta?, kelvin?, field?);
    let source = reader.samples_to_reweight(node)?;
    let (unit, values) =
        Unit::choose(node, [&beta, &kelvin, &field].map(Option::as_deref), source.system())?;
    let derived =
        source.system().particles().map(|_| "specific_heat").into_iter().chain(["free_energy"]);
    let observables =
        source.observables[1..].iter().cloned().chain(derived.map(String::from)).collect();
    per_case(
        Averages { samples, beta: values.iter().map(|&value| unit.beta(value)).collect() },
        node,
        source,
        observables,
    )
}

impl Analysis for Averages {
    const DEPENDS_ON_PERIODS: bool = true;

    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings<'_>) -> Result<(), Failure> {
        let (system, names) = (samples.system, &samples.lineage.observables[2..]);
        let periods = Vec::from_iter(names.iter().map(|name| system.period(name)));
        // Tallies hold plain sums, which say nothing of an angle.
        let histogram = match samples.run.tallied && periods.iter().all(Option::is_none) {
            true => (from_tallies(samples, names)?, Source::Tallies),
            false => (from_rows(samples, names, &periods)?, Source::Rows),
        };
        let solution = Reweighting::new(histogram, samples, &[samples.conjugate()], findings)?;
        let mut doubted = Vec::new();
        for name in names {
            if let Some(doubt) = samples.doubt(name)? {
                findings.warn(doubt);
                doubted.push(name.as_str());
            }
        }

        let mut averages = Vec::new();
        for &beta in &self.beta {
            let (ensemble, sound) = solution.at(beta, findings);
            let (mut sums, mut even) = ((0..).map(|index| ensemble.average(index)), Vec::new());
            let mut next = || sums.next().expect("the indices never end");
            let means = Vec::from_iter(names.iter().zip(&periods).map(|(name, period)| {
                let Some(period) = period else { return scaled(next(), 1.0) };
                period.mean([next(), next(), next()]).unwrap_or_else(|| {
                    findings.warn(format!("at β = {beta}, {}", without_direction(name)));
                    even.push(name.as_str());
                    (f64::NAN, f64::NAN)
                })
            }));
            let mut push = |name: &str, (value, error): (f64, f64), exact: Option<f64>| {
                let (observable, reliable) =
                    (name.into(), sound && !doubted.contains(&name) && !even.contains(&name));
                let exact = exact.unwrap_or(f64::NAN);
                averages.push(Average { beta, observable, value, error, exact, reliable });
            };
            push(samples.conjugate(), scaled(ensemble.energy(), 1.0), system.exact("energy", beta));
            for (name, mean) in names.iter().zip(means) {
                push(name, mean, system.exact(name, beta));
            }
            if let Some(particles) = system.particles() {
                let heat = scaled(ensemble.energy_variance(), beta * beta / particles);
                push("specific_heat", heat, system.exact("specific_heat", beta));
            }
            push(
                "free_energy",
                if_tied(ensemble.free_energy(), beta, samples),
                exact_free_energy(beta, samples),
            );
        }
        findings.add(&averages)?;
        findings.add(&free_energies(&solution, samples))
    }
}

fn free_energies(solution: &Reweighting, samples: &Samples<'_>) -> Vec<FreeEnergy> {
    let row = |(rung, (&beta, found))| {
        let (free_energy, error) = if_tied(found, beta, samples);
        let exact = exact_free_energy(beta, samples).unwrap_or(f64::NAN);
        let reliable = solution.sound && solution.wham.at(beta).doubt().is_none();
        FreeEnergy { rung, beta, free_energy, error, exact, reliable }
    };
    samples.betas().iter().zip(solution.wham.free_energies()).enumerate().map(row).collect()
}

fn scaled(found: Estimate, scale: f64) -> (f64, f64) {
    (scale * found.value, scale * found.error)
}

/// Past a gap in an imported ladder, nothing ties a free energy to the first rung's.
fn if_tied(free_energy: Estimate, beta: f64, samples: &Samples<'_>) -> (f64, f64) {
    let past_gap = samples.lineage.doubts.tied_to.is_some_and(|last| beta > last);
    scaled(free_energy, if past_gap { f64::NAN } else { 1.0 })
}

fn exact_free_energy(beta: f64, samples: &Samples<'_>) -> Option<f64> {
    Some(samples.system.ln_z(samples.betas()[0])? - samples.system.ln_z(beta)?)
}

/// A periodic observable has three sums, of its [`Period::components`].
fn from_rows(
    samples: &Samples<'_>,
    names: &[String],
    periods: &[Option<Period>],
) -> Result<Histogram, Failure> {
    let mut summed = vec![0.0; names.len() + 2 * periods.iter().flatten().count()];
    let mut histogram =
        Histogram::new(samples.betas(), samples.run.blocking().count(), summed.len());
    let columns =
        Vec::from_iter([samples.conjugate()].into_iter().chain(names.iter().map(String::as_str)));
    samples.each(&columns, |block, rung, values| {
        summed.clear();
        for (&value, period) in values[1..].iter().zip(periods) {
            match period {
                Some(period) => summed.extend(period.components(value)),
                None => summed.push(value),
            }
        }
        histogram.add(block, rung, values[0], &summed)
    })?;
    Ok(histogram)
}

fn from_tallies(samples: &Samples<'_>, names: &[String]) -> Result<Histogram, Failure> {
    let of_case = |table| -> Result<Table, Failure> {
        let cases = samples.lineage.naming().split(&samples.stored.table(table)?, &[])?;
        Ok(cases
            .into_iter()
            .find(|(own, _)| own == samples.case)
            .map(|(_, own)| own)
            .unwrap_or_default())
    };
    let (visits, levels) =
        (BlockVisits::rows(&of_case(BlockVisits::TABLE)?)?, of_case(Level::TABLE)?);
    let blocks = visits.iter().map(|row| row.block + 1).max().unwrap_or(0);
    let mut histogram = Histogram::new(samples.betas(), blocks, names.len());
    visits.iter().for_each(|row| histogram.add_visits(row.block, row.rung, row.count));
    let energies = levels.floats(&sum_column(samples.conjugate()))?;
    let sums =
        names.iter().map(|name| levels.floats(&sum_column(name))).collect::<Result<Vec<_>, _>>()?;
    for (row, Level { block, count }) in Level::rows(&levels)?.into_iter().enumerate() {
        let own = Vec::from_iter(sums.iter().map(|column| column[row]));
        histogram.add_level(block, energies[row] / count, count, &own);
    }
    Ok(histogram)
}
