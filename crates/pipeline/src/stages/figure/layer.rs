//! One layer of a panel: a kind of plot, a stage to draw from, and a choice of its cases.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::look::{ColourName, DashName};
use super::plots::{Drawing, Plot};
use crate::Failure;
use crate::case::CaseId;
use crate::input::{Count, List, Node, Problem, limits};
use crate::plan::Reader;
use crate::stage::{Inputs, Lineage};
use crate::stages::selection::{Deviation, KernelName, Selection, Sizes};
use crate::table::{Row, Table};

#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct LayerSettings {
    pub(super) plot: Plot,
    /// The stage to draw from.
    from: String,
    /// Only these kernels.
    kernel: Option<List<KernelName>>,
    /// Only these δ.
    delta: Option<List<Deviation>>,
    /// Only these ladders.
    pub(super) rungs: Option<Sizes>,
    /// Only these observables.
    pub(super) observable: Option<List<String>>,
    /// In the legend, in place of the kernel's name.
    pub(super) label: Option<String>,
    pub(super) colour: Option<ColourName>,
    pub(super) dash: Option<DashName>,
    /// For `tau`: a `scaling` stage, whose fits are drawn too.
    pub(super) fit: Option<String>,
    /// For `tau`: a `predict` stage, whose times are drawn as lines.
    pub(super) predicted: Option<String>,
    /// For `correlation` of thinned samples: an `autocorrelation` stage that has the lags before their first.
    pub(super) short_lags: Option<String>,
    /// For `correlation` and `optimum`: count time in iterations of this many steps.
    steps: Option<Count<1, { limits::STEPS }>>,
}

pub(super) struct Layer {
    pub(super) settings: LayerSettings,
    /// With the chosen observables only.
    pub(super) lineage: Lineage,
    pub(super) cases: Vec<CaseId>,
}

impl Layer {
    pub(super) fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Self, Problem> {
        let settings: LayerSettings = node.parse()?;
        let imports = matches!(settings.plot, Plot::History).then_some("import");
        let mut lineage = reader
            .stage(
                node,
                "from",
                &Vec::from_iter([settings.plot.source().0].into_iter().chain(imports)),
            )?
            .narrowed(node, "observable")?;
        if let Plot::Visits = settings.plot {
            lineage.observables.truncate(1);
        }
        let mismatch = match (settings.plot, lineage.observables.len()) {
            (Plot::Structure, _) if lineage.system.atoms().is_none() => {
                Some("only a molecule has a structure")
            }
            (Plot::Landscape, 1) => Some("a landscape needs a profile in two coordinates"),
            (Plot::Profile | Plot::ProfileError, 2) => {
                Some("a profile in two coordinates is drawn as a `landscape`")
            }
            _ => None,
        };
        if let Some(cause) = mismatch {
            return Err(node.fault("plot", cause));
        }
        if settings.fit.is_some() {
            reader.stage(node, "fit", &["scaling"])?;
        }
        if settings.predicted.is_some() {
            reader.stage(node, "predicted", &["predict"])?.check_predicts(
                &lineage,
                node,
                "predicted",
            )?;
        }
        if settings.short_lags.is_some() {
            reader.stage(node, "short_lags", &["autocorrelation"])?;
        }
        let selection = Selection {
            kernel: settings.kernel.as_ref(),
            delta: settings.delta.as_ref(),
            rungs: settings.rungs.as_ref(),
        };
        let mut cases = selection.among(&Self::all_cases(&lineage), node)?;
        if let Some(order) = &settings.kernel {
            cases
                .sort_by_key(|case| order.iter().position(|kernel| kernel.0.name() == case.kernel));
        }
        Ok(Self { settings, lineage, cases })
    }

    /// Weights have ladders, and no kernels yet.
    pub(super) fn all_cases(lineage: &Lineage) -> Vec<CaseId> {
        let ladder = |&rungs: &usize| CaseId { kernel: "fixed", delta: 0.0, rungs };
        if lineage.cases.is_empty() {
            lineage.ladders.keys().map(ladder).collect()
        } else {
            lineage.cases.clone()
        }
    }

    pub(super) fn draw(&self, inputs: &Inputs<'_>) -> Result<Drawing, Failure> {
        let table = self.table(inputs, self.settings.plot.source().1)?;
        self.settings.plot.draw(self, &table, inputs)
    }

    pub(super) fn table(&self, inputs: &Inputs<'_>, name: &str) -> Result<Table, Failure> {
        inputs[self.settings.from.as_str()].table(name)
    }

    /// The column of what differs from rung to rung.
    pub(super) fn parameter(&self) -> &'static str {
        self.lineage.system.parameter().name
    }

    /// Each chosen case with each chosen observable.
    pub(super) fn curves(&self) -> impl Iterator<Item = (CaseId, &str)> {
        self.cases.iter().flat_map(|&case| {
            self.lineage.observables.iter().map(move |name| (case, name.as_str()))
        })
    }

    /// Each chosen kernel and δ, as its cases, with each chosen observable.
    pub(super) fn curves_over_ladders(&self) -> impl Iterator<Item = (&[CaseId], &str)> {
        let sets = self.cases.chunk_by(|a, b| (a.kernel, a.delta) == (b.kernel, b.delta));
        sets.flat_map(|cases| {
            self.lineage.observables.iter().map(move |name| (cases, name.as_str()))
        })
    }

    /// The layer's iterations, in the panel's.
    pub(super) fn time_unit(&self) -> f64 {
        self.settings.steps.map_or(1.0, |steps| self.lineage.run.steps as f64 / steps.0 as f64)
    }
}

/// The rows of one curve.
pub(super) fn rows_of<'t>(table: &'t Table, case: CaseId, observable: &str) -> Vec<Row<'t>> {
    table
        .rows()
        .filter(|row| ["", observable].contains(&row.text("observable")) && case.owns(row))
        .collect()
}
