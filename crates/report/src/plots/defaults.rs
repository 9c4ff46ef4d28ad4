//! Figures that nobody described: what a stage's tables most plainly show.

use ladderlift_figures::Figure;
use ladderlift_stages::stage::{Inputs, LadderKind, Lineage, Planned, varying_keys};
use ladderlift_tables::records::{CaseId, HOTTEST, RUNGS, sets_across};
use ladderlift_tables::store::Failure;

use crate::plots::figure::arranged;
use crate::plots::layer::Layer;
use crate::plots::panel::draw_panel;
use crate::plots::settings::{AxisSettings, LayerSettings, PanelSettings, PlotKind};

const MOST_PANELS: usize = 6;
/// Of more curves than this, only a few are drawn.
const MOST_CURVES: usize = 50;
const FEW_CURVES: usize = 8;
const OBSERVABLES_IN_HISTORY: usize = 3;

/// One panel: a plot of one stage, narrowed to what it is to show.
struct Sketch {
    title: String,
    layer: Layer,
}

impl Sketch {
    fn new(plot: PlotKind, stage: &str, lineage: Lineage) -> Self {
        let axis = varying_keys(&lineage.cases).first().map_or(RUNGS, |key| key).into();
        let settings = LayerSettings { plot, from: stage.into(), ..LayerSettings::default() };
        Self { title: String::new(), layer: Layer { settings, lineage, axis, modelled: false } }
    }

    /// One panel for each of the first observables, up to the `most`.
    fn by_observable(plot: PlotKind, stage: &str, lineage: &Lineage, most: usize) -> Vec<Self> {
        let alone = |name: &String| Lineage { observables: vec![name.clone()], ..lineage.clone() };
        let first = lineage.observables.iter().take(most);
        first.map(|name| Self::new(plot, stage, alone(name))).collect()
    }

    /// Keeps a few curves from all over the sweep, if there are too many to tell apart.
    fn thinned(mut self) -> Self {
        let Layer { settings, lineage, axis, .. } = &mut self.layer;
        let curves = match settings.plot {
            PlotKind::Tau | PlotKind::Prediction => sets_across(axis, &lineage.cases),
            PlotKind::Gain => sets_across(HOTTEST, &lineage.cases),
            _ => lineage.cases.iter().map(|case| vec![case.clone()]).collect(),
        };
        if curves.len() > MOST_CURVES {
            let places = (0..FEW_CURVES).map(|nth| nth * (curves.len() - 1) / (FEW_CURVES - 1));
            *lineage = lineage.keeping(places.flat_map(|place| curves[place].clone()).collect());
            let count = format!("{FEW_CURVES} of {} curves", curves.len());
            self.title =
                if self.title.is_empty() { count } else { format!("{}: {count}", self.title) };
        }
        self
    }
}

/// The figure of a stage; `None` for a kind that has nothing to plot.
pub(crate) fn default_figure(
    planned: &Planned,
    inputs: &Inputs<'_>,
) -> Result<Option<Figure>, Failure> {
    let Some(lineage) = planned.stage.lineage() else { return Ok(None) };
    let whole = |plot| vec![Sketch::new(plot, &planned.name, lineage.clone())];
    let by_observable = |plot, most| Sketch::by_observable(plot, &planned.name, lineage, most);
    let by_case = |plot| {
        let sketch = |case: &CaseId| {
            let mut own = lineage.keeping(vec![case.clone()]);
            own.observables.truncate(OBSERVABLES_IN_HISTORY);
            Sketch { title: case.to_string(), ..Sketch::new(plot, &planned.name, own) }
        };
        lineage.cases.iter().take(MOST_PANELS).map(sketch).collect()
    };
    let sketches = match planned.kind.name {
        "weights" if lineage.ladder_kind == LadderKind::Unweighted => Vec::new(),
        "weights" => whole(PlotKind::Weights),
        "autocorrelation" => {
            let mut sketches = by_observable(PlotKind::Correlation, MOST_PANELS);
            if !varying_keys(&lineage.cases).is_empty() {
                sketches.extend(by_observable(PlotKind::Tau, MOST_PANELS));
            }
            sketches
        }
        "averages" => by_observable(PlotKind::Averages, MOST_PANELS),
        "profile" if lineage.observables.len() == 2 => by_case(PlotKind::Landscape),
        "profile" => whole(PlotKind::Profile),
        "history" => by_case(PlotKind::History),
        "import" => by_observable(PlotKind::History, MOST_PANELS),
        "occupancy" => whole(PlotKind::Occupancy),
        "predict" if !lineage.slow.is_empty() => {
            let alone =
                |name: &String| Lineage { observables: vec![name.clone()], ..lineage.clone() };
            let sketch = |name| Sketch {
                title: "predicted".into(),
                ..Sketch::new(PlotKind::Gain, &planned.name, alone(name))
            };
            lineage.slow.iter().take(MOST_PANELS).map(sketch).collect()
        }
        // The first two observables are β and the energy, which alone are predicted.
        "predict" => by_observable(PlotKind::Prediction, 2),
        "comparison" => by_observable(PlotKind::Gap, 2),
        _ => Vec::new(),
    };
    figure_of(sketches, inputs)
}

/// The local barrier along the tuned ladders of a `weights` stage.
pub(crate) fn figure_of_barrier(
    stage: &str,
    lineage: &Lineage,
    inputs: &Inputs<'_>,
) -> Result<Option<Figure>, Failure> {
    figure_of(vec![Sketch::new(PlotKind::Barrier, stage, lineage.clone())], inputs)
}

/// A panel for each observable of an `autocorrelation` stage's `lineage`.
pub(crate) fn figure_of_crossings(
    stage: &str,
    lineage: &Lineage,
    inputs: &Inputs<'_>,
) -> Result<Option<Figure>, Failure> {
    figure_of(Sketch::by_observable(PlotKind::Crossings, stage, lineage, MOST_PANELS), inputs)
}

/// How evenly each of the `runs` visited its rungs.
pub(crate) fn figure_of_visits(
    runs: &[(&str, &Lineage)],
    inputs: &Inputs<'_>,
) -> Result<Option<Figure>, Failure> {
    let sketch = |&(stage, lineage): &(&str, &Lineage)| {
        let observables = vec![lineage.system().parameter().name.into()];
        Sketch {
            title: stage.into(),
            ..Sketch::new(PlotKind::Visits, stage, Lineage { observables, ..lineage.clone() })
        }
    };
    figure_of(runs.iter().map(sketch).collect(), inputs)
}

fn figure_of(sketches: Vec<Sketch>, inputs: &Inputs<'_>) -> Result<Option<Figure>, Failure> {
    let (any, mut panels) = (!sketches.is_empty(), Vec::new());
    for Sketch { title, layer } in sketches.into_iter().map(Sketch::thinned) {
        let log = (layer.settings.plot == PlotKind::Correlation).then_some(true);
        let x = AxisSettings { log, ..AxisSettings::default() };
        let settings = PanelSettings { title, x, ..PanelSettings::default() };
        panels.push(draw_panel(&settings, &[layer], inputs)?);
    }
    Ok(any.then(|| arranged("", None, panels, "")))
}
