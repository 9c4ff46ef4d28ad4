//! `kind: autocorrelation`: C(t) and τ, pooled over each case's chains.

use ladderlift_autocorrelation::{OtherVariables, TimedVariable, correlation, slices};
use ladderlift_tables::records::{Correlation, Tau};
use ladderlift_tables::store::Failure;
use ladderlift_userdata::{Problem, limits};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::analyses::case_samples::Samples;
use crate::analyses::per_case::{Analysis, Findings, per_case};
use crate::analyses::times::Measured;
use crate::analyses::windows::by_windows;
use crate::stage::{Kind, Reader, Stage};
use crate::yaml::{Count, List, Node};

pub const KIND: Kind = Kind {
    name: "autocorrelation",
    version: 4,
    random: false,
    build,
    schema: Settings::json_schema,
};

/// Finds the autocorrelation time τ and the function C(t) of each observable.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `sample` or `import` stage to read.
    samples: String,
    /// The observables to analyse. Default: all.
    #[serde(default)]
    #[schemars(with = "Option<List<String>>")]
    observables: Vec<String>,
    /// Also finds what the usual estimators of τ give on runs of this many iterations.
    #[serde(skip_serializing_if = "Option::is_none")]
    windows: Option<Count<8, { limits::ITERATIONS }>>,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let source = reader.stage(node, "samples", &["sample", "import"])?;
    let observables = source.narrowed(node, "observables")?.observables;
    per_case(Settings { observables: observables.clone(), ..settings }, node, source, observables)
}

impl Analysis for Settings {
    const DEPENDS_ON_PERIODS: bool = true;
    const COMPARES_CASES: bool = true;

    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings<'_>) -> Result<(), Failure> {
        let (mut times, mut points, mut windowed) = (Vec::new(), Vec::new(), Vec::new());
        let every = samples.run.record_every;
        let variables = variables(samples, findings)?;
        let others =
            OtherVariables { variables: &variables, are_states: samples.run.imported.is_none() };
        for observable in &self.observables {
            let series = samples.for_times(observable)?;
            let variable = variables
                .iter()
                .find(|variable| variable.name == *observable)
                .expect("all have a variable");
            let Measured { value, error, doubt } = samples.tau_among(&series, variable, others);
            let (rows, doubt) = (series.rows, doubt.or(samples.contradiction.clone()));
            let doubt = samples.lineage.doubts.periodic.get(observable).cloned().or(doubt);
            // Chains that each keep one value, such as their temperature, have no τ at all.
            let stays = |chain: &Vec<f64>| chain.iter().all(|own| *own == chain[0]);
            let has_none = samples.run.imported.is_some() && rows.iter().all(stays);
            let (value, error) = if has_none { (f64::NAN, f64::NAN) } else { (value, error) };
            if let Some(doubt) = &doubt {
                findings.warn(format!("τ of {observable} is unreliable: {doubt}"));
            }
            let (reliable, doubt) = (doubt.is_none(), doubt.unwrap_or_default());
            times.push(Tau {
                observable: observable.clone(),
                tau: value,
                tau_error: error,
                reliable,
                doubt,
            });
            if let Some(iterations) = self.windows {
                windowed.extend(by_windows(observable, &rows, every as usize, iterations.size()));
            }
            // A series without a C(t) has no τ either, and that has been said.
            for point in correlation(&slices(&rows)).unwrap_or_default() {
                let (observable, lag) = (observable.clone(), point.lag as u64 * every);
                points.push(Correlation {
                    observable,
                    lag,
                    value: point.value,
                    error: point.error,
                });
            }
        }
        findings.add(&times)?;
        findings.add(&points)?;
        findings.add(&samples.crossings(&self.observables)?)?;
        self.windows.map_or(Ok(()), |_| findings.add(&windowed))
    }
}

/// The variable of every observable, asked for or not, since any may be the slowest.
fn variables(
    samples: &Samples<'_>,
    findings: &mut Findings<'_>,
) -> Result<Vec<TimedVariable>, Failure> {
    let of_observable = |name: &String| {
        let rows = samples.series(name)?;
        if let Some(witness) = &mut findings.witness {
            let values = rows.concat();
            if name == samples.system.parameter().name {
                witness.set_betas(values.len(), |row| values[row]);
            } else if name == samples.conjugate() {
                witness.set_energies(&values);
            } else {
                witness.add_column(name, &values, samples.system.period(name));
            }
        }
        let mut variable = TimedVariable::new(name, &samples.with_means(name, rows)?.timed());
        samples.exact_mean(name)?.into_iter().for_each(|exact| variable.hold_to(exact));
        Ok(variable)
    };
    samples.lineage.observables.iter().map(of_observable).collect()
}
