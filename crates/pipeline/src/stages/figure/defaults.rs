//! Figures that nobody described: what a stage's tables most plainly show.

use ladderlift_figures::Figure;
use serde_json::json;

use super::layer::Layer;
use super::plots::Plot;
use super::{FigureStage, Settings};
use crate::Failure;
use crate::plan::Planned;
use crate::stage::{Inputs, Lineage};

const MOST_OBSERVABLES: usize = 6;
const MOST_HISTORIES: usize = 6;

/// A plot of one stage, narrowed to what it is to show.
struct Sketch<'a> {
    plot: Plot,
    stage: &'a str,
    lineage: Lineage,
    title: String,
}

/// `None` for a kind of stage that has nothing to plot.
pub(crate) fn of_stage(planned: &Planned, inputs: &Inputs<'_>) -> Result<Option<Figure>, Failure> {
    let Some(lineage) = planned.stage.lineage() else { return Ok(None) };
    let whole = |plot| Sketch {
        plot,
        stage: &planned.name,
        lineage: lineage.clone(),
        title: String::new(),
    };
    let of = |plot, name: &String| Sketch {
        lineage: Lineage { observables: vec![name.clone()], ..lineage.clone() },
        ..whole(plot)
    };
    let each =
        |plot| lineage.observables.iter().take(MOST_OBSERVABLES).map(move |name| of(plot, name));
    let by_case = |plot| {
        lineage.cases.iter().take(MOST_HISTORIES).map(move |&case| {
            let observables = lineage.observables.iter().take(3).cloned().collect();
            let lineage = Lineage { cases: vec![case], observables, ..lineage.clone() };
            Sketch { lineage, title: case.to_string(), ..whole(plot) }
        })
    };
    let several_ladders = lineage.cases.iter().any(|case| case.rungs != lineage.cases[0].rungs);
    let sketches: Vec<Sketch<'_>> = match planned.kind.name {
        "weights" => vec![whole(Plot::Weights)],
        "autocorrelation" => {
            each(Plot::Correlation).chain(each(Plot::Tau).filter(|_| several_ladders)).collect()
        }
        "averages" => each(Plot::Averages).collect(),
        "profile" if lineage.observables.len() == 2 => by_case(Plot::Landscape).collect(),
        "profile" => vec![whole(Plot::Profile)],
        "history" => by_case(Plot::History).collect(),
        "import" => each(Plot::History).collect(),
        "occupancy" => vec![whole(Plot::Occupancy)],
        "predict" => each(Plot::Prediction).take(2).collect(),
        "comparison" => each(Plot::Gap).take(2).collect(),
        _ => Vec::new(),
    };
    draw(sketches, inputs)
}

/// How evenly each of the `runs` visited its rungs.
pub(crate) fn of_visits(
    runs: &[(&str, &Lineage)],
    inputs: &Inputs<'_>,
) -> Result<Option<Figure>, Failure> {
    let sketch = |&(stage, lineage): &(_, &Lineage)| {
        let lineage = Lineage {
            observables: vec![lineage.system.parameter().name.into()],
            ..lineage.clone()
        };
        Sketch { plot: Plot::Visits, stage, lineage, title: stage.to_string() }
    };
    draw(runs.iter().map(sketch).collect(), inputs)
}

fn draw(sketches: Vec<Sketch<'_>>, inputs: &Inputs<'_>) -> Result<Option<Figure>, Failure> {
    if sketches.is_empty() {
        return Ok(None);
    }
    let layer = |sketch: &Sketch<'_>| json!({"plot": sketch.plot, "from": sketch.stage});
    let panel = |sketch: &Sketch<'_>| {
        let log = matches!(sketch.plot, Plot::Correlation).then_some(true);
        json!({"title": sketch.title, "draw": [layer(sketch)], "x": {"log": log}})
    };
    let panels: Vec<_> = sketches.iter().map(panel).collect();
    let settings: Settings =
        serde_json::from_value(json!({"panels": panels})).map_err(Failure::other)?;
    let built = |sketch: Sketch<'_>| {
        let settings = serde_json::from_value(layer(&sketch)).map_err(Failure::other)?;
        Ok(vec![Layer {
            settings,
            cases: Layer::all_cases(&sketch.lineage),
            lineage: sketch.lineage,
        }])
    };
    let layers = sketches.into_iter().map(built).collect::<Result<_, Failure>>()?;
    FigureStage { settings, layers, footnote: String::new() }.figure(inputs).map(Some)
}
