//! `kind: figure`: panels, each of layers drawn from other stages' tables.

use std::hash::Hash;

use ladderlift_figures::Figure;
use ladderlift_stages::stage::{Cost, Kind, Output, Reader, Stage, Work};
use ladderlift_stages::yaml::{Count, Node, Scale};
use ladderlift_tables::records::{distinct, grouped};
use ladderlift_tables::store::{Failure, files};
use ladderlift_userdata::Problem;
use schemars::JsonSchema;

use crate::plots::layer::Layer;
use crate::plots::panel::{DrawnPanel, draw_panel};
use crate::plots::settings::{FigureSettings, PlotKind};

pub const KIND: Kind =
    Kind { name: "figure", version: 5, random: false, build, schema: FigureSettings::json_schema };

const MOST_PANELS: usize = 26;

struct FigureStage {
    settings: FigureSettings,
    /// The layers of each panel.
    layers: Vec<Vec<Layer>>,
    footnote: String,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: FigureSettings = node.parse()?;
    if settings.panels.len() > MOST_PANELS {
        return Err(node.fault("panels", format!("there are more than the limit of {MOST_PANELS}")));
    }
    let mut layers = Vec::new();
    for panel in node.at("panels").items() {
        let own = panel.at("draw").items().iter().map(|layer| Layer::build(layer, reader));
        let own = own.collect::<Result<Vec<_>, _>>()?;
        if own.is_empty() {
            return Err(panel.fault("draw", "at least one value is needed"));
        }
        let is_picture = |layer: &Layer| {
            matches!(layer.settings.plot, PlotKind::Structure | PlotKind::Landscape)
        };
        if own.len() > 1 && own.iter().any(is_picture) {
            return Err(panel.fault("draw", "a structure or a landscape has its panel to itself"));
        }
        layers.push(own);
    }
    let footnote = footnote(&settings.note, reader.scale, &layers);
    Ok(Box::new(FigureStage { settings, layers, footnote }))
}

/// The `note`, the models' caveats and the scale: what must not be lost if the figure is shown alone.
fn footnote(note: &str, scale: Scale, panels: &[Vec<Layer>]) -> String {
    let mut sentences = vec![note.to_owned()];
    for (caveat, letters) in by_panel(panels, Layer::caveat) {
        let everywhere = letters.len() == panels.len();
        sentences.push(if everywhere {
            caveat.into()
        } else {
            format!("{} {caveat}", ranges(&letters))
        });
    }
    format!("{} Scale: {scale}.", sentences.join(" ")).trim().into()
}

/// Each run's length, with the panels that show it. The report puts this under the caption.
fn run_lengths(panels: &[Vec<Layer>]) -> Option<String> {
    let length = |layer: &Layer| {
        (layer.lineage.run().chains > 0 && !layer.modelled).then(|| layer.lineage.run_length())
    };
    let runs: Vec<String> = by_panel(panels, length)
        .iter()
        .map(|(length, letters)| format!("{length} in {}", ranges(letters)))
        .collect();
    (!runs.is_empty()).then(|| format!("Runs: {}.", runs.join("; ")))
}

/// Each thing that is said `of` some layer, with the letters of the panels that have such a layer.
fn by_panel<T: Clone + Eq + Hash>(
    panels: &[Vec<Layer>],
    of: impl Fn(&Layer) -> Option<T>,
) -> Vec<(T, Vec<char>)> {
    let mut said = Vec::new();
    for (layers, letter) in panels.iter().zip('a'..) {
        said.extend(layers.iter().filter_map(&of).map(|text| (text, letter)));
    }
    let groups = grouped(said, |(text, _)| text.clone()).into_iter();
    groups.map(|(text, own)| (text, distinct(own.into_iter().map(|(_, letter)| letter)))).collect()
}

/// "(a–c, f)".
fn ranges(letters: &[char]) -> String {
    let range = |run: &[char]| {
        if let [first, .., last] = run { format!("{first}–{last}") } else { run.iter().collect() }
    };
    let runs = letters.chunk_by(|&a, &b| a as u32 + 1 == b as u32);
    format!("({})", Vec::from_iter(runs.map(range)).join(", "))
}

impl Stage for FigureStage {
    fn settings(&self) -> serde_json::Value {
        let mut settings = files::json(&self.settings);
        settings["runs"] = run_lengths(&self.layers).into();
        settings["note"] = self.footnote.as_str().into();
        settings
    }

    fn cost(&self, _: Option<&Work<'_>>) -> Cost {
        let curves = self.layers.iter().flatten().map(|layer| layer.curves().count());
        let (panels, curves) = (self.layers.len() as f64, curves.sum::<usize>() as f64);
        Cost {
            core_seconds: 0.12 * panels + 3e-3 * curves,
            threads: 1,
            bytes: 8e4 * panels + 2e3 * curves,
            memory: 4e7 + 6e6 * panels + 3e4 * curves,
            ..Cost::default()
        }
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let FigureSettings { title, columns, panels, .. } = &self.settings;
        let draw = |(settings, layers): (_, &Vec<_>)| draw_panel(settings, layers, &work.inputs);
        let panels = panels.iter().zip(&self.layers).map(draw).collect::<Result<_, _>>()?;
        write_figure(&arranged(title, columns.map(Count::size), panels, &self.footnote), output)
    }
}

/// Writes a `figure` in each format, and where its panels lie.
pub(crate) fn write_figure(figure: &Figure, output: &mut Output) -> Result<(), Failure> {
    output.draft.write("panels.json", files::json(&figure.panel_areas()).to_string().as_bytes())?;
    output.draft.write("figure.svg", figure.svg().as_bytes())?;
    // A check compares the SVG alone.
    if !output.draft.is_kept() {
        return Ok(());
    }
    let (png, pdf) = rayon::join(|| figure.png(), || figure.pdf());
    output.draft.write("figure.png", &png.map_err(Failure::other)?)?;
    output.draft.write("figure.pdf", &pdf.map_err(Failure::other)?)
}

/// The figure of these `panels`, whose footer names those in doubt.
pub(crate) fn arranged(
    title: &str,
    columns: Option<usize>,
    panels: Vec<DrawnPanel>,
    footnote: &str,
) -> Figure {
    let doubtful =
        panels.iter().zip('a'..).filter_map(|(own, letter)| own.doubtful.then_some(letter));
    let marked =
        if panels.iter().any(|own| own.hollow) { "; their markers are hollow" } else { "" };
    let doubt = match &Vec::from_iter(doubtful)[..] {
        [] => String::new(),
        letters => {
            format!(" Some runs in {} are too short to be reliable{marked}.", ranges(letters))
        }
    };
    let figure = Figure::new(title).columns(columns.unwrap_or(panels.len().min(3)));
    let figure = figure.note(format!("{footnote}{doubt}").trim());
    panels.into_iter().fold(figure, |figure, own| figure.panel(own.panel))
}
