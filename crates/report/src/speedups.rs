//! `kind: table`: τ and the speed-up over one kernel, as Parquet, Markdown and LaTeX.

use ladderlift_stages::stage::{
    KernelName, Kind, Lineage, Output, Reader, Stage, Work, symbol, with_error,
};
use ladderlift_stages::yaml::{List, Node};
use ladderlift_tables::records::{ByCase, Tau};
use ladderlift_tables::store::{Failure, files};
use ladderlift_userdata::Problem;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::markup::{latex, markdown};
use crate::measured::Measured;

pub const KIND: Kind =
    Kind { name: "table", version: 1, random: false, build, schema: Settings::json_schema };

/// Lays out τ and the speed-up over one kernel for print, in Markdown and LaTeX.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `autocorrelation` stage.
    times: String,
    /// The observables that get a column. Default: all.
    observables: Option<List<String>>,
    /// The kernel against which speed-ups are taken.
    reference: KernelName,
    /// Plain text above the table.
    #[serde(default)]
    caption: String,
}

ladderlift_tables::record! {
    /// τ and the speed-up of each case. `table.md` and `table.tex` lay them out for print.
    pub(crate) struct Speedup in "table" {
        /// The name of the observable.
        observable: String,
        /// The autocorrelation time, in iterations.
        tau: f64,
        tau_error: f64,
        /// Whether τ has passed every check.
        reliable: bool,
        /// τ under the `reference` kernel, over this τ.
        speedup: f64,
        speedup_error: f64,
        /// Whether both of those times are reliable.
        speedup_reliable: bool,
        /// What a reader must know about the model, if anything.
        caveat: String,
    }
}

struct Speedups {
    settings: Settings,
    lineage: Lineage,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let mut settings: Settings = node.parse()?;
    let mut lineage =
        reader.stage(node, "times", &["autocorrelation"])?.narrowed(node, "observables")?;
    let reference = settings.reference.name();
    if lineage.cases.iter().all(|case| case.kernel != reference) {
        return Err(
            node.fault("reference", format!("`{}` has no case of {reference}", settings.times))
        );
    }
    lineage.cases.sort_by_key(|case| case.rungs);
    let (scale, length, caveat) =
        (reader.scale, lineage.run_length(), lineage.system().caveat().unwrap_or_default());
    let legend = format!(
        "Times are in iterations, with one standard error; † marks an unreliable one. Scale: {scale}, {length}."
    );
    let caption = format!("{} {legend} {caveat}", settings.caption);
    settings.caption = Vec::from_iter(caption.split_whitespace()).join(" ");
    Ok(Box::new(Speedups { settings, lineage }))
}

impl Stage for Speedups {
    fn settings(&self) -> serde_json::Value {
        files::json(&self.settings)
    }

    fn lineage(&self) -> Option<&Lineage> {
        Some(&self.lineage)
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let table = self.numbers(&self.lineage.read(work.input(&self.settings.times))?);
        let (header, rows) = self.cells(&table);
        output.rows(&self.lineage, &table)?;
        let caption = &self.settings.caption;
        output.draft.write("table.md", markdown(caption, &header, &rows).as_bytes())?;
        output.draft.write("table.tex", latex(caption, "", &header, &rows).as_bytes())
    }
}

impl Speedups {
    fn numbers(&self, times: &ByCase<Tau>) -> ByCase<Speedup> {
        let (cases, caveat) =
            (&self.lineage.cases, self.lineage.system().caveat().unwrap_or_default());
        let mut table = ByCase::default();
        for case in cases {
            let reference = cases.iter().find(|other| {
                (other.kernel, other.rungs, &other.swept)
                    == (self.settings.reference.name(), case.rungs, &case.swept)
            });
            for observable in &self.lineage.observables {
                let Measured { value: tau, error: tau_error, reliable } =
                    Measured::tau(times, case, observable);
                let slow =
                    reference.map_or(Measured::NONE, |own| Measured::tau(times, own, observable));
                let spread = libm::hypot(tau_error / tau, slow.error / slow.value);
                let spread = if reference == Some(case) { 0.0 } else { spread };
                let row = Speedup {
                    observable: observable.clone(),
                    tau,
                    tau_error,
                    reliable,
                    speedup: slow.value / tau,
                    speedup_error: spread * slow.value / tau,
                    speedup_reliable: reliable && slow.reliable,
                    caveat: caveat.into(),
                };
                table.push(case, row);
            }
        }
        table
    }

    /// The header and the rows: first the times, then the speed-ups.
    fn cells(&self, table: &ByCase<Speedup>) -> (Vec<String>, Vec<Vec<String>>) {
        let symbols = self.lineage.observables.iter().map(|observable| symbol(observable));
        let header = ["", "K", "kernel"].map(String::from).into_iter().chain(symbols).collect();
        let mut rows = Vec::new();
        for (half, quantity) in ["τ", "speed-up"].into_iter().enumerate() {
            let cell = |row: &Speedup| match row.numbers()[half] {
                (_, 0.0, _) => "1".into(),
                (value, error, reliable) => {
                    with_error(value, error) + if reliable { "" } else { " †" }
                }
            };
            for (index, (case, own)) in table.0.iter().enumerate() {
                let delta = (case.is_lifted() && case.delta != 1.0)
                    .then(|| format!(", δ = {}", case.delta));
                let names = [
                    if index == 0 { quantity } else { "" }.into(),
                    case.rungs.to_string(),
                    format!(
                        "{}{}{}",
                        case.kernel.to_uppercase(),
                        delta.unwrap_or_default(),
                        case.swept
                    ),
                ];
                rows.push(names.into_iter().chain(own.iter().map(cell)).collect());
            }
        }
        (header, rows)
    }
}

impl Speedup {
    /// τ and the speed-up, each with its error and whether it is reliable.
    pub(crate) fn numbers(&self) -> [(f64, f64, bool); 2] {
        [
            (self.tau, self.tau_error, self.reliable),
            (self.speedup, self.speedup_error, self.speedup_reliable),
        ]
    }
}
