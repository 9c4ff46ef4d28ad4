//! `kind: scaling`: fits of τ ~ K^z, or of τ against another swept key.

use ladderlift_autocorrelation::fit_power_law;
use ladderlift_tables::records::{ByCase, CaseId, Exponent, RUNGS, Record, Tau, sets_across};
use ladderlift_tables::store::{Failure, files};
use ladderlift_userdata::Problem;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::stage::{Kind, Lineage, Output, Reader, Stage, Work, axis};
use crate::yaml::Node;

pub const KIND: Kind =
    Kind { name: "scaling", version: 1, random: false, build, schema: Settings::json_schema };

/// With this many reliable times, the unreliable ones are left out of a fit.
const ENOUGH_POINTS: usize = 3;

/// Fits τ to a power z of the number of rungs, or of another swept key.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `autocorrelation` stage, with at least two values of what is fitted against.
    times: String,
    /// The swept key to fit against, such as `side` or `steps`. Default: `rungs` if that varies,
    /// and else the one key that does.
    against: Option<String>,
}

struct Scaling {
    settings: Settings,
    against: String,
    lineage: Lineage,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let mut settings: Settings = node.parse()?;
    let lineage = reader.stage(node, "times", &["autocorrelation"])?;
    let against = axis(&lineage.cases, node)?;
    let values = || lineage.cases.iter().map(|case| case.number(&against));
    if values().all(|value| value == lineage.cases[0].number(&against)) {
        let (name, points) =
            if against == RUNGS { ("K", "ladders") } else { (&*against, "values") };
        let cause =
            format!("a fit against {name} needs at least two {points}; give `{against}` a list");
        return Err(node.fault("times", cause));
    }
    if values().any(|value| value <= 0.0) {
        return Err(
            node.fault("against", format!("a power law needs every `{against}` to be above 0"))
        );
    }
    settings.against = (against != RUNGS).then(|| against.clone());
    Ok(Box::new(Scaling { settings, against, lineage }))
}

impl Scaling {
    fn fit(&self, cases: &[CaseId], observable: &str, times: &ByCase<Tau>) -> Exponent {
        let point = |case: &CaseId| {
            Some((case.number(&self.against), *times.about(case, observable).first()?))
        };
        let mut rows: Vec<(f64, &Tau)> = cases.iter().filter_map(point).collect();
        rows.retain(|(_, row)| row.tau_error.is_finite());
        if rows.iter().filter(|(_, row)| row.reliable).count() >= ENOUGH_POINTS {
            rows.retain(|(_, row)| row.reliable);
        }
        let points = Vec::from_iter(rows.iter().map(|(x, row)| (*x, row.tau, row.tau_error)));
        let fit = fit_power_law(&points).ok();
        let reliable = fit.is_some() && rows.iter().all(|(_, row)| row.reliable);
        let [z, z_error, prefactor, chi_squared] = fit.map_or([f64::NAN; 4], |fit| {
            [fit.exponent, fit.exponent_error, fit.prefactor, fit.chi_squared]
        });
        Exponent {
            observable: observable.into(),
            z,
            z_error,
            prefactor,
            chi_squared,
            points: rows.len(),
            reliable,
        }
    }
}

impl Stage for Scaling {
    fn settings(&self) -> serde_json::Value {
        files::json(&self.settings)
    }

    fn lineage(&self) -> Option<&Lineage> {
        Some(&self.lineage)
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let times = self.lineage.read(work.input(&self.settings.times))?;
        let mut exponents = ByCase::default();
        for cases in sets_across(&self.against, &self.lineage.cases) {
            let shared = cases[0].across(&self.against);
            let mut warnings = Vec::new();
            for observable in &self.lineage.observables {
                let fit = self.fit(&cases, observable, &times);
                if !fit.reliable {
                    warnings.push(format!("{shared}: z of {observable} rests on unreliable times"));
                }
                exponents.push(&shared, fit);
            }
            output.record(shared.label(), String::new(), warnings);
        }
        let table = self.lineage.naming().by_case(&exponents)?;
        output.table(Exponent::TABLE, &table.without(&[&self.against]))
    }
}
