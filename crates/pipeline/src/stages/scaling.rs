//! `kind: scaling`: fits of τ ~ K^z.

use ladderlift_autocorrelation::fit_power_law;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Failure;
use crate::input::{Node, Problem};
use crate::plan::Reader;
use crate::stage::{Kind, Lineage, Output, Stage, Work};
use crate::store::files;
use crate::table::{Row, Table, cells};

pub(super) const KIND: Kind =
    Kind { name: "scaling", version: 1, random: false, build, schema: Settings::json_schema };

/// With this many reliable times, the unreliable ones are left out of a fit.
const ENOUGH_POINTS: usize = 3;

/// The exponent z of τ ~ K^z, for each kernel, δ and observable.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `autocorrelation` stage, with at least two ladders.
    times: String,
}

struct Scaling(Settings, Lineage);

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let lineage = reader.stage(node, "times", &["autocorrelation"])?;
    if lineage.cases.iter().all(|case| case.rungs == lineage.cases[0].rungs) {
        return Err(
            node.fault("times", "a fit against K needs at least two ladders; give `rungs` a list")
        );
    }
    Ok(Box::new(Scaling(settings, lineage)))
}

impl Stage for Scaling {
    fn settings(&self) -> serde_json::Value {
        files::json(&self.0)
    }

    fn lineage(&self) -> Option<&Lineage> {
        Some(&self.1)
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let times = work.input(&self.0.times).table("tau")?;
        let mut exponents =
            (Table::default().texts(&["kernel"]).floats(&["delta"]).texts(&["observable"]))
                .floats(&["z", "z_error", "prefactor", "chi_squared"])
                .integers(&["points"])
                .flags(&["reliable"]);
        for cases in self.1.cases.chunk_by(|a, b| (a.kernel, a.delta) == (b.kernel, b.delta)) {
            let (kernel, delta, mut warnings) = (cases[0].kernel, cases[0].delta, Vec::new());
            for observable in &self.1.observables {
                let usable = |row: &Row<'_>| {
                    row.text("observable") == observable && row.number("tau_error").is_finite()
                };
                let mut rows: Vec<Row<'_>> = times
                    .rows()
                    .filter(usable)
                    .filter(|row| cases.iter().any(|case| case.owns(row)))
                    .collect();
                if rows.iter().filter(|row| row.flag("reliable")).count() >= ENOUGH_POINTS {
                    rows.retain(|row| row.flag("reliable"));
                }
                let points: Vec<_> = rows
                    .iter()
                    .map(|row| (row.number("rungs"), row.number("tau"), row.number("tau_error")))
                    .collect();
                let fit = fit_power_law(&points).ok();
                let reliable = fit.is_some() && rows.iter().all(|row| row.flag("reliable"));
                if !reliable {
                    warnings.push(format!(
                        "{kernel}, δ = {delta}: z of {observable} rests on unreliable times"
                    ));
                }
                let [z, error, prefactor, chi_squared] = fit.map_or([f64::NAN; 4], |fit| {
                    [fit.exponent, fit.exponent_error, fit.prefactor, fit.chi_squared]
                });
                exponents.push(cells![
                    kernel,
                    delta,
                    observable,
                    z,
                    error,
                    prefactor,
                    chi_squared,
                    points.len(),
                    reliable
                ]);
            }
            output.record(format!("{kernel}-d{delta:?}"), String::new(), warnings);
        }
        output.table("exponents", &exponents)
    }
}
