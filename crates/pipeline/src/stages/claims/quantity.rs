//! The numbers that a claim is about, taken from other stages' tables.

use serde::{Deserialize, Serialize};

use super::basis::{Basis, Estimates};
use super::verdict::Measured;
use crate::Failure;
use crate::case::CaseId;
use crate::input::{List, Node, Problem};
use crate::plan::Reader;
use crate::stage::{Lineage, Work};
use crate::stages::selection::{Deviation, KernelName, Selection, Sizes};
use crate::table::{Row, Table};

/// (kind of stage, table, value, error)
const SOURCES: [(&str, &str, &str, &str); 6] = [
    ("autocorrelation", "tau", "tau", "tau_error"),
    ("relaxation", "tau", "tau", "tau_error"),
    ("scaling", "exponents", "z", "z_error"),
    ("averages", "averages", "value", "error"),
    ("occupancy", "occupancy", "value", "error"),
    ("profile", "profile", "free_energy", "error"),
];

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Choice {
    from: Option<String>,
    kernel: Option<List<KernelName>>,
    delta: Option<List<Deviation>>,
    rungs: Option<Sizes>,
    observable: Option<List<String>>,
}

/// Chosen rows of one stage's table.
#[derive(Serialize)]
pub(super) struct Quantity {
    stage: String,
    #[serde(skip)]
    pub(super) lineage: Lineage,
    source: usize,
    cases: Vec<CaseId>,
    observables: Vec<String>,
    /// Times are compared in steps, since stages may differ in Γ.
    steps: u64,
    /// The columns in which a row may differ from the one that is divided by it.
    free: Vec<&'static str>,
}

impl Quantity {
    /// The rows that `node` chooses, from the stage that it names, or else that `fallback` names.
    pub(super) fn build(
        node: &Node,
        fallback: &Node,
        reader: &mut Reader<'_, '_>,
    ) -> Result<Self, Problem> {
        let choice: Choice = node.parse()?;
        let naming = if choice.from.is_some() { node } else { fallback };
        let stage = naming.split_off("from")?.0.text()?.to_owned();
        let (lineage, kind) =
            reader.stage_and_kind(naming, "from", &SOURCES.map(|source| source.0))?;
        let selection = Selection {
            kernel: choice.kernel.as_ref(),
            delta: choice.delta.as_ref(),
            rungs: choice.rungs.as_ref(),
        };
        let named = [
            ("kernel", choice.kernel.is_some()),
            ("delta", choice.kernel.is_some() || choice.delta.is_some()),
            ("rungs", choice.rungs.is_some()),
            ("observable", choice.observable.is_some()),
        ];
        Ok(Self {
            stage,
            source: SOURCES
                .iter()
                .position(|source| source.0 == kind)
                .expect("the kind was asked for"),
            cases: selection.among(&lineage.cases, node)?,
            observables: lineage.narrowed(node, "observable")?.observables,
            steps: lineage.run.steps,
            free: named.into_iter().filter(|(_, named)| *named).map(|(column, _)| column).collect(),
            lineage,
        })
    }

    pub(super) fn stage(&self) -> &str {
        &self.stage
    }

    /// The stage's `windows`, if it has that table.
    pub(super) fn windows(&self, work: &Work<'_>) -> Result<Option<Table>, Failure> {
        work.input(&self.stage).table_if_any("windows")
    }

    /// On another `basis` it has the chosen rows in the same order, or none.
    fn table(&self, work: &Work<'_>, basis: Basis<'_>) -> Result<Table, Failure> {
        let name = SOURCES[self.source].1;
        let (measured, windows) = (work.input(&self.stage).table(name)?, self.windows(work)?);
        let (table, variant) = match basis {
            Basis::Measured => return Ok(measured),
            Basis::Predicted(table, variant) => (table, variant),
            Basis::Window(variant) => (&windows.unwrap_or_default(), variant),
        };
        let estimates = Estimates { table, variant, steps: self.steps };
        Ok(match name {
            "tau" => estimates.times(&self.rows(&measured), &self.cases),
            "exponents" => estimates.exponents(&self.rows(&measured), &self.cases),
            _ => Table::default(),
        })
    }

    fn rows<'t>(&self, table: &'t Table) -> Vec<Row<'t>> {
        // A row of exponents stands for all numbers of rungs.
        let owns = |case: &CaseId, row: &Row<'_>| match row.get("rungs") {
            Some(_) => case.owns(row),
            None => (case.kernel, case.delta) == (row.text("kernel"), row.number("delta")),
        };
        let observed =
            |name: &str| name.is_empty() || self.observables.iter().any(|own| own == name);
        table
            .rows()
            .filter(|row| {
                observed(row.text("observable")) && self.cases.iter().any(|case| owns(case, row))
            })
            .collect()
    }

    /// `column`, which is the value or the exact value, as something that can be divided.
    fn read(&self, row: &Row<'_>, column: &str, error: f64) -> Measured {
        let (value, reliable) = (row.number(column), row.flag("reliable"));
        match SOURCES[self.source].1 {
            "profile" => {
                Measured { value: libm::exp(-value), error: libm::exp(-value) * error, reliable }
            }
            "tau" => Measured {
                value: value * self.steps as f64,
                error: error * self.steps as f64,
                reliable,
            },
            _ => Measured { value, error, reliable },
        }
    }

    fn measured(&self, row: &Row<'_>) -> Measured {
        let (_, _, value, error) = SOURCES[self.source];
        self.read(row, value, row.number(error))
    }

    /// Each chosen value, with what tells it from the others.
    pub(super) fn values(
        &self,
        work: &Work<'_>,
        basis: Basis<'_>,
    ) -> Result<Vec<(String, Measured)>, Failure> {
        let (table, (_, _, value, error)) = (self.table(work, basis)?, SOURCES[self.source]);
        let plain = |row: &Row<'_>| Measured {
            value: row.number(value),
            error: row.number(error),
            reliable: row.flag("reliable"),
        };
        Ok(self.rows(&table).iter().map(|row| (identity(row), plain(row))).collect())
    }

    /// Each chosen value over its counterparts in `to`, or over its exact value.
    pub(super) fn ratios(
        &self,
        to: Option<&Self>,
        work: &Work<'_>,
        basis: Basis<'_>,
    ) -> Result<Vec<(String, Measured)>, Failure> {
        let table = self.table(work, basis)?;
        let rows = self.rows(&table);
        let Some(to) = to else {
            return Ok(rows
                .iter()
                .map(|row| (identity(row), ratio(self.measured(row), self.read(row, "exact", 0.0))))
                .collect());
        };
        let divisors = to.table(work, basis)?;
        let divisors = to.rows(&divisors);
        let fixed: Vec<&str> =
            IDENTITY.into_iter().filter(|column| !to.free.contains(column)).collect();
        let mut ratios = Vec::new();
        for row in &rows {
            for divisor in divisors.iter().filter(|divisor| {
                fixed.iter().all(|column| {
                    divisor.text(column) == row.text(column)
                        && divisor.number(column).total_cmp(&row.number(column)).is_eq()
                })
            }) {
                ratios.push((identity(row), ratio(self.measured(row), to.measured(divisor))));
            }
        }
        Ok(ratios)
    }
}

const IDENTITY: [&str; 8] =
    ["kernel", "delta", "rungs", "observable", "beta", "field", "centre", "second_centre"];

fn identity(row: &Row<'_>) -> String {
    let part = |column: &'static str| match row.text(column) {
        "" => row
            .number(column)
            .is_finite()
            .then(|| format!("{column} {}", (row.number(column) * 1e4).round() / 1e4)),
        text => Some(text.to_owned()),
    };
    IDENTITY.into_iter().filter_map(part).collect::<Vec<_>>().join(", ")
}

/// Past this, a ratio is too skewed for its first-order error to mean much.
const LARGEST_RELATIVE_ERROR: f64 = 0.2;

/// For independent runs.
fn ratio(top: Measured, bottom: Measured) -> Measured {
    let (value, relative) =
        (top.value / bottom.value, libm::hypot(top.error / top.value, bottom.error / bottom.value));
    let reliable = top.reliable && bottom.reliable && relative <= LARGEST_RELATIVE_ERROR;
    Measured { value, error: value.abs() * relative, reliable }
}

/// The geometric mean of independent ratios.
pub(super) fn pooled(ratios: &[Measured]) -> Measured {
    let (count, all) = (ratios.len() as f64, || ratios.iter());
    let value = libm::exp(all().map(|ratio| libm::log(ratio.value)).sum::<f64>() / count);
    let relative =
        all().map(|ratio| (ratio.error / ratio.value).powi(2)).sum::<f64>().sqrt() / count;
    Measured { value, error: value * relative, reliable: all().all(|ratio| ratio.reliable) }
}
