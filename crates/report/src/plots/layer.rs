//! One layer of a panel: a kind of plot, a stage to draw from, and a choice of its cases.

use ladderlift_stages::stage::{Inputs, LadderKind, Lineage, Reader, Selection, axis, label};
use ladderlift_stages::yaml::Node;
use ladderlift_tables::records::{
    ByCase, CaseId, ExpectedTau, Exponent, RUNGS, Record, STEPS, Tau, grouped, sets_across,
};
use ladderlift_tables::store::Failure;
use ladderlift_userdata::Problem;

use crate::plots::drawing::{AxisDefaults, Drawing};
use crate::plots::settings::{LayerSettings, PlotKind};

pub(crate) struct Layer {
    pub(crate) settings: LayerSettings,
    /// It has only the chosen cases and observables.
    pub(crate) lineage: Lineage,
    /// The key along which times are plotted.
    pub(crate) axis: String,
    /// Whether its curves are those of a calibrated model.
    pub(crate) modelled: bool,
}

impl Layer {
    pub(crate) fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Self, Problem> {
        let settings: LayerSettings = node.parse()?;
        let (lineage, kind) = reader.stage_and_kind(node, "from", settings.plot.sources())?;
        let modelled =
            matches!(settings.plot, PlotKind::Correlation | PlotKind::Gain) && kind == "predict";
        let lineage = match settings.plot {
            PlotKind::Gain => Lineage { observables: lineage.slow.clone(), ..lineage },
            // The slow observables have no predicted C(t).
            _ if modelled => Lineage { slow: Vec::new(), ..lineage }.expected(),
            _ => lineage,
        };
        let mut lineage = lineage.narrowed(node, "observable")?;
        if let PlotKind::Visits = settings.plot {
            lineage.observables.truncate(1);
        }
        let mismatch = match (settings.plot, lineage.observables.len()) {
            (PlotKind::Structure, _) if lineage.system().atoms().is_none() => {
                Some("only a molecule has a structure")
            }
            (PlotKind::Barrier, _) if !matches!(lineage.ladder_kind, LadderKind::Tuned { .. }) => {
                Some("only a ladder with `spacing: tuned` has a measured barrier")
            }
            (PlotKind::Gain, 0) => Some("that stage predicts no gain; give it `observables`"),
            (PlotKind::Gain, 2..) => Some("a gain is drawn for one `observable`; name it"),
            (PlotKind::Landscape, 1) => Some("a landscape needs a profile in two coordinates"),
            (PlotKind::Profile | PlotKind::ProfileError, 2) => {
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
            swept: settings.conditions.as_ref(),
        };
        let mut cases = selection.among(&lineage.cases, node)?;
        if let Some(order) = &settings.kernel {
            cases.sort_by_key(|case| order.iter().position(|kernel| kernel.name() == case.kernel));
        }
        let along = matches!(settings.plot, PlotKind::Tau | PlotKind::Prediction);
        if !along && settings.against.is_some() {
            return Err(
                node.fault("against", "only `tau` and `prediction` have a choice of x axis")
            );
        }
        let axis = if along { axis(&cases, node)? } else { RUNGS.into() };
        Ok(Self { settings, lineage: lineage.keeping(cases), axis, modelled })
    }

    pub(crate) fn cases(&self) -> &[CaseId] {
        &self.lineage.cases
    }

    /// The rows of one table of the stage that is drawn.
    pub(crate) fn rows<R: Record>(&self, inputs: &Inputs<'_>) -> Result<ByCase<R>, Failure> {
        self.lineage.read(inputs[self.settings.from.as_str()])
    }

    /// The rows of one table of another `stage`, if the layer names one.
    pub(crate) fn rows_of<R: Record>(
        &self,
        stage: &Option<String>,
        inputs: &Inputs<'_>,
    ) -> Result<Option<ByCase<R>>, Failure> {
        stage.as_ref().map(|stage| self.lineage.read(inputs[stage.as_str()])).transpose()
    }

    /// The fits that the layer names. Only their table tells what they were fitted against.
    pub(crate) fn fits(&self, inputs: &Inputs<'_>) -> Result<Option<ByCase<Exponent>>, Failure> {
        if let Some(stage) = &self.settings.fit
            && inputs[stage.as_str()].table(Exponent::TABLE)?.names().any(|name| name == self.axis)
        {
            let axis = &self.axis;
            return Err(Failure::other(format!(
                "`fit: {stage}` is not fitted against `{axis}`, the panel's axis; give both the same `against`"
            )));
        }
        self.rows_of(&self.settings.fit, inputs)
    }

    /// The time of each curve of C(t).
    pub(crate) fn times(&self, inputs: &Inputs<'_>) -> Result<ByCase<Tau>, Failure> {
        if !self.modelled {
            return self.rows(inputs);
        }
        let stage = self.settings.from.as_str();
        if self.rows::<ExpectedTau>(inputs)?.0.is_empty() {
            return Err(Failure::other(format!("`{stage}` has no C(t), which needs `memory`")));
        }
        // The two tables have the same columns.
        self.lineage.naming().read(&inputs[stage].table(ExpectedTau::TABLE)?)
    }

    /// What a figure must say of this layer.
    pub(crate) fn caveat(&self) -> Option<&'static str> {
        match self.modelled {
            true => Some("Predicted by a calibrated model, not measured in a run."),
            false => self.lineage.system().caveat(),
        }
    }

    /// Whether it is drawn as markers, which have no dash.
    pub(crate) fn has_markers(&self) -> bool {
        match self.settings.plot {
            PlotKind::Profile => self.lineage.system().boltzmann().is_none(),
            plot => matches!(
                plot,
                PlotKind::Averages
                    | PlotKind::Tau
                    | PlotKind::Prediction
                    | PlotKind::Gap
                    | PlotKind::Crossings
            ),
        }
    }

    /// The same layer for each kernel alone.
    pub(crate) fn by_kernel(&self) -> Vec<Self> {
        let kernels = grouped(self.cases().iter().cloned(), |case| case.kernel);
        let alone = |(_, cases)| Self {
            settings: self.settings.clone(),
            lineage: self.lineage.keeping(cases),
            axis: self.axis.clone(),
            modelled: self.modelled,
        };
        kernels.into_iter().map(alone).collect()
    }

    /// The column of what differs from rung to rung.
    pub(crate) fn parameter(&self) -> &'static str {
        self.lineage.system().parameter().name
    }

    /// Empty axes, with the ladder's parameter along x.
    pub(crate) fn along_ladder(&self, y: AxisDefaults) -> Drawing {
        Drawing::new(AxisDefaults::new(label(self.parameter())), y)
    }

    /// Each chosen case with each chosen observable.
    pub(crate) fn curves(&self) -> impl Iterator<Item = (&CaseId, &str)> {
        let observables = &self.lineage.observables;
        self.cases()
            .iter()
            .flat_map(move |case| observables.iter().map(move |name| (case, name.as_str())))
    }

    /// Each set of cases that differ only along the axis, in its order, with each chosen observable.
    pub(crate) fn curves_along_axis(&self) -> impl Iterator<Item = (Vec<CaseId>, &str)> {
        sets_across(&self.axis, self.cases()).into_iter().flat_map(|mut cases| {
            cases.sort_by(|a, b| a.number(&self.axis).total_cmp(&b.number(&self.axis)));
            self.lineage.observables.iter().map(move |name| (cases.clone(), name.as_str()))
        })
    }

    /// The label of an axis of `rungs`, or of a swept `key`.
    pub(crate) fn axis_label(&self, key: &str) -> String {
        match key {
            RUNGS => "number of rungs K".into(),
            STEPS => format!("{}s an iteration Γ", self.lineage.system().step_name()),
            _ => key.into(),
        }
    }

    /// The iterations of a `case`, in the panel's.
    pub(crate) fn time_unit(&self, case: &CaseId) -> f64 {
        let own = self.lineage.variant(case).run.steps;
        self.settings.steps.map_or(1.0, |steps| own as f64 / steps.0 as f64)
    }

    /// What turns a profile's βF at `beta` into the unit of the figures, and that unit.
    pub(crate) fn energy_unit(&self, beta: f64) -> (f64, &'static str) {
        const KILOJOULES_IN_KILOCALORIE: f64 = 4.184;
        match self.lineage.system().boltzmann() {
            Some(_) => (1.0 / (beta * KILOJOULES_IN_KILOCALORIE), "(kcal/mol)"),
            None => (1.0, "βF"),
        }
    }
}
