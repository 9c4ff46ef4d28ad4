//! `kind: averages`: free energies, and averages at any β, by WHAM over all rungs.

use ladderlift_reweighting::{Doubt, Estimate, Histogram, Wham};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::analysis::{self, Analysis, Findings};
use super::figure::symbol;
use super::samples::Samples;
use super::temperature::Unit;
use crate::Failure;
use crate::case::CaseId;
use crate::input::{List, Node, Problem};
use crate::plan::Reader;
use crate::stage::{Kind, Stage};
use crate::table::{Table, cells};

pub(super) const KIND: Kind =
    Kind { name: "averages", version: 1, random: false, build, schema: Settings::json_schema };

/// Averages of every observable, at any temperature inside the ladder.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `sample` stage.
    samples: String,
    /// The inverse temperatures.
    beta: Option<List<f64>>,
    /// The temperatures, for a molecule.
    kelvin: Option<List<f64>>,
    /// The fields, for `ising-field`.
    field: Option<List<f64>>,
}

#[derive(Serialize)]
struct Averages {
    samples: String,
    beta: Vec<f64>,
    #[serde(skip)]
    parameter: &'static str,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let Settings { samples, beta, kelvin, field } = node.parse()?;
    let source = reader.samples_on_a_ladder(node)?;
    let (unit, values) =
        Unit::choose(node, [&beta, &kelvin, &field].map(Option::as_deref), &*source.system)?;
    let derived =
        source.system.particles().map(|_| "specific_heat").into_iter().chain(["free_energy"]);
    let observables =
        source.observables[1..].iter().cloned().chain(derived.map(String::from)).collect();
    analysis::stage(
        Averages {
            samples,
            beta: values.iter().map(|&value| unit.beta(value)).collect(),
            parameter: source.system.parameter().name,
        },
        node,
        source,
        observables,
    )
}

impl Analysis for Averages {
    fn tables(&self) -> Vec<(&'static str, Table)> {
        let averages = CaseId::table()
            .floats(&[self.parameter])
            .texts(&["observable"])
            .floats(&["value", "error", "exact"]);
        let free_energies = CaseId::table().integers(&["rung"]).floats(&[
            self.parameter,
            "free_energy",
            "error",
            "exact",
        ]);
        vec![
            ("averages", averages.flags(&["reliable"])),
            ("free_energies", free_energies.flags(&["reliable"])),
        ]
    }

    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings) -> Result<(), Failure> {
        let (system, names) = (&samples.lineage.system, &samples.lineage.observables[2..]);
        let histogram = if samples.lineage.run.tallied {
            from_tallies(samples, names)
        } else {
            from_rows(samples, names)
        };
        let (wham, sound) = solve(histogram?, samples, &[samples.conjugate()], findings)?;
        let mut doubted = Vec::new();
        for name in names {
            doubted.extend(
                samples.doubt(name)?.inspect(|doubt| findings.warn(doubt)).map(|_| name.as_str()),
            );
        }
        let exact_free_energy = |beta| Some(system.ln_z(samples.betas()[0])? - system.ln_z(beta)?);
        let tied = |beta: f64| {
            if samples.lineage.doubts.tied_to.is_some_and(|last| beta > last) {
                f64::NAN
            } else {
                1.0
            }
        };

        for (rung, (&beta, found)) in samples.betas().iter().zip(wham.free_energies()).enumerate() {
            let reliable = sound && wham.at(beta).doubt().is_none();
            let [value, error] = [found.value, found.error].map(|number| number * tied(beta));
            findings.push(
                "free_energies",
                cells![rung, beta, value, error, exact_free_energy(beta), reliable],
            );
        }
        for &beta in &self.beta {
            let ensemble = wham.at(beta);
            let doubt = ensemble.doubt().inspect(|doubt| {
                findings.warn(format!("at {} = {beta}: {doubt}", symbol(self.parameter)))
            });
            let mut push = |name: &str, found: Estimate, scale: f64, exact: Option<f64>| {
                let reliable = sound && doubt.is_none() && !doubted.contains(&name);
                findings.push(
                    "averages",
                    cells![beta, name, scale * found.value, scale * found.error, exact, reliable],
                );
            };
            push(samples.conjugate(), ensemble.energy(), 1.0, system.exact("energy", beta));
            for (index, name) in names.iter().enumerate() {
                push(name, ensemble.average(index), 1.0, system.exact(name, beta));
            }
            if let Some(particles) = system.particles() {
                push(
                    "specific_heat",
                    ensemble.energy_variance(),
                    beta * beta / particles,
                    system.exact("specific_heat", beta),
                );
            }
            push("free_energy", ensemble.free_energy(), tied(beta), exact_free_energy(beta));
        }
        Ok(())
    }
}

/// The solution, and whether there is no doubt about it or about `observables`.
pub(super) fn solve(
    histogram: Histogram,
    samples: &Samples<'_>,
    observables: &[&str],
    findings: &mut Findings,
) -> Result<(Wham, bool), Failure> {
    let wham =
        histogram.solve().map_err(|error| Failure::other(format!("{}: {error}", samples.case)))?;
    // The import has named its gap already, as a doubt about the energy.
    let named = |doubt: &Doubt| {
        matches!(doubt, Doubt::NoOverlap { .. }) && samples.lineage.doubts.tied_to.is_some()
    };
    let mut doubts =
        Vec::from_iter(wham.doubts().iter().filter(|doubt| !named(doubt)).map(ToString::to_string));
    for observable in observables {
        doubts.extend(samples.doubt(observable)?);
    }
    doubts.iter().for_each(|doubt| findings.warn(doubt));
    if samples.lineage.run.chains == 1 {
        findings
            .warn("a single chain's errors cannot show a state that it never reached; add chains");
    }
    Ok((wham, doubts.is_empty()))
}

fn from_rows(samples: &Samples<'_>, names: &[String]) -> Result<Histogram, Failure> {
    let mut histogram = Histogram::new(samples.betas(), samples.blocks(), names.len());
    let columns: Vec<&str> = ["chain", "iteration", "rung", samples.conjugate()]
        .into_iter()
        .chain(names.iter().map(String::as_str))
        .collect();
    let mut values = vec![0.0; names.len()];
    for part in samples.scan(&columns) {
        let part = part?;
        let observables =
            names.iter().map(|name| part.float_column(name)).collect::<Result<Vec<_>, _>>()?;
        let (rungs, energies) =
            (part.integer_column("rung")?, part.float_column(samples.conjugate())?);
        for (row, block) in samples.blocks_of(&part)?.into_iter().enumerate() {
            values.iter_mut().zip(&observables).for_each(|(value, column)| *value = column[row]);
            histogram.add(block, rungs[row] as usize, energies[row], &values);
        }
    }
    Ok(histogram)
}

fn from_tallies(samples: &Samples<'_>, names: &[String]) -> Result<Histogram, Failure> {
    let (visits, levels) = (samples.stored.table("visits")?, samples.stored.table("levels")?);
    let blocks = visits.integer_column("block")?.iter().max().map_or(0, |&last| last as usize + 1);
    let mut histogram = Histogram::new(samples.betas(), blocks, names.len());
    for row in visits.rows().filter(|row| samples.case.owns(row)) {
        histogram.add_visits(
            row.number("block") as usize,
            row.number("rung") as usize,
            row.number("count"),
        );
    }
    let sum_of_conjugate = format!("sum_{}", samples.conjugate());
    let columns: Vec<String> = names.iter().map(|name| format!("sum_{name}")).collect();
    for row in levels.rows().filter(|row| samples.case.owns(row)) {
        let (count, sums) = (
            row.number("count"),
            columns.iter().map(|column| row.number(column)).collect::<Vec<_>>(),
        );
        histogram.add_level(
            row.number("block") as usize,
            row.number(&sum_of_conjugate) / count,
            count,
            &sums,
        );
    }
    Ok(histogram)
}
