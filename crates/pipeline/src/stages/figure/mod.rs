//! `kind: figure`: panels, each of layers drawn from other stages' tables.

pub(crate) mod defaults;
mod layer;
mod look;
mod pictures;
mod plots;
mod symbols;

use ladderlift_figures::{AnyPanel, Axis, Figure, Panel};
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Serialize};

use self::layer::{Layer, LayerSettings};
pub(super) use self::look::kernel_look;
use self::plots::{AxisDefaults, Drawing, Plot};
pub(super) use self::symbols::symbol;
use crate::input::{Count, List, Node, Problem, or_by_scale};
use crate::plan::Reader;
use crate::stage::{Inputs, Kind, Output, Stage, Work};
use crate::store::files::json;
use crate::{Failure, Scale};

pub(super) const KIND: Kind =
    Kind { name: "figure", version: 2, random: false, build, schema: Settings::json_schema };

const MOST_PANELS: usize = 26;

/// A figure, as SVG and PNG.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// In titles and labels, `_{…}` is a subscript and `^{…}` a superscript.
    #[serde(default)]
    title: String,
    /// Text under the panels, before the scale and the run lengths.
    #[serde(default)]
    note: String,
    /// Plain text under the figure, in the report.
    caption: Option<String>,
    /// Panels in a row (up to 3).
    columns: Option<Count<1, 6>>,
    panels: List<PanelSettings>,
}

#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct PanelSettings {
    #[serde(default)]
    title: String,
    /// The layers. The first gives the axes.
    draw: List<LayerSettings>,
    #[serde(default)]
    x: AxisSettings,
    #[serde(default)]
    y: AxisSettings,
    /// The colour bar of a landscape.
    colour: Option<AxisSettings>,
    /// The y axis of a small copy of the panel.
    inset: Option<AxisSettings>,
    /// The inset's x axis (the panel's).
    inset_x: Option<AxisSettings>,
}

#[derive(Default, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct AxisSettings {
    label: Option<String>,
    log: Option<bool>,
    #[serde(default)]
    #[schemars(schema_with = "limit_schema")]
    from: Option<f64>,
    #[serde(default)]
    #[schemars(schema_with = "limit_schema")]
    to: Option<f64>,
}

fn limit_schema(generator: &mut SchemaGenerator) -> Schema {
    or_by_scale(&generator.subschema_for::<Option<f64>>())
}

impl AxisSettings {
    fn axis(&self, defaults: &AxisDefaults) -> Axis {
        let log = self.log.unwrap_or(defaults.log);
        let mut axis = Axis::new(self.label.as_ref().unwrap_or(&defaults.label));
        if log {
            axis = axis.log();
        }
        if let Some(from) = self.from.or(defaults.from.filter(|&from| !log || from > 0.0)) {
            axis = axis.from(from);
        }
        if let Some(to) = self.to.or(defaults.to) {
            axis = axis.to(to);
        }
        axis
    }
}

struct FigureStage {
    settings: Settings,
    /// For each panel.
    layers: Vec<Vec<Layer>>,
    footnote: String,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    if settings.panels.len() > MOST_PANELS {
        return Err(node.fault("panels", format!("there are more than the limit of {MOST_PANELS}")));
    }
    let mut layers = Vec::new();
    for panel in node.at("panels").items() {
        let own = panel.at("draw").items().iter().map(|layer| Layer::build(layer, reader));
        let own = own.collect::<Result<Vec<_>, _>>()?;
        if own.len() > 1
            && own
                .iter()
                .any(|layer| matches!(layer.settings.plot, Plot::Structure | Plot::Landscape))
        {
            return Err(panel.fault("draw", "a structure or a landscape has its panel to itself"));
        }
        layers.push(own);
    }
    let footnote = footnote(&settings.note, reader.scale(), &layers);
    Ok(Box::new(FigureStage { settings, layers, footnote }))
}

/// The `note`, the scale, each run's length with the panels that show it, and the models' caveats.
fn footnote(note: &str, scale: Scale, panels: &[Vec<Layer>]) -> String {
    let (mut lengths, mut caveats) = (Vec::<(String, Vec<char>)>::new(), Vec::new());
    for (layer, letter) in panels
        .iter()
        .zip('a'..)
        .flat_map(|(layers, letter)| layers.iter().map(move |layer| (layer, letter)))
    {
        caveats.extend(layer.lineage.system.caveat().filter(|caveat| !caveats.contains(caveat)));
        let length = layer.lineage.run_length();
        match lengths.iter_mut().find(|(known, _)| *known == length) {
            Some((_, letters)) => letters.extend((!letters.contains(&letter)).then_some(letter)),
            None if layer.lineage.run.chains > 0 => lengths.push((length, vec![letter])),
            None => {}
        }
    }
    let runs: Vec<String> = lengths
        .iter()
        .map(|(length, letters)| format!("{length} in {}", ranges(letters)))
        .collect();
    let runs = if runs.is_empty() { String::new() } else { format!(" Runs: {}.", runs.join("; ")) };
    format!("{note} Scale: {scale}.{runs} {}", caveats.join(" ")).trim().into()
}

/// "(a–c, f)".
fn ranges(letters: &[char]) -> String {
    let range = |run: &[char]| {
        if let [first, .., last] = run { format!("{first}–{last}") } else { run.iter().collect() }
    };
    format!(
        "({})",
        letters
            .chunk_by(|&a, &b| a as u32 + 1 == b as u32)
            .map(range)
            .collect::<Vec<_>>()
            .join(", ")
    )
}

impl Stage for FigureStage {
    fn settings(&self) -> serde_json::Value {
        let mut settings = json(&self.settings);
        settings["note"] = self.footnote.as_str().into();
        settings
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        write(&self.figure(&work.inputs)?, output)
    }
}

pub(super) fn write(figure: &Figure, output: &mut Output) -> Result<(), Failure> {
    output.draft.write("panels.json", json(&figure.panel_areas()).to_string().as_bytes())?;
    output.draft.write("figure.svg", figure.svg().as_bytes())?;
    output.draft.write("figure.png", &figure.png().map_err(Failure::other)?)
}

impl FigureStage {
    fn figure(&self, inputs: &Inputs<'_>) -> Result<Figure, Failure> {
        let columns = self.settings.columns.map_or(self.layers.len().min(3), Count::size);
        let (mut figure, mut doubtful) =
            (Figure::new(&self.settings.title).columns(columns), Vec::new());
        for ((settings, layers), letter) in self.settings.panels.iter().zip(&self.layers).zip('a'..)
        {
            let (panel, in_doubt) = panel(settings, layers, inputs)?;
            doubtful.extend(in_doubt.then_some(letter));
            figure = figure.panel(panel);
        }
        let mut note = self.footnote.clone();
        if !doubtful.is_empty() {
            note += &format!(
                " Some runs in {} are too short to be reliable; where they have markers, these are hollow.",
                ranges(&doubtful)
            );
        }
        Ok(figure.note(note.trim()))
    }
}

/// The panel, and whether anything in it is unreliable.
fn panel(
    settings: &PanelSettings,
    layers: &[Layer],
    inputs: &Inputs<'_>,
) -> Result<(AnyPanel, bool), Failure> {
    let first = &layers[0];
    match (first.settings.plot, first.lineage.system.atoms()) {
        (Plot::Structure, Some(atoms)) => {
            Ok((pictures::structure(first, atoms.structure).title(&settings.title).into(), false))
        }
        (Plot::Landscape, _) => {
            let colour = AxisSettings::default();
            let axes = |[x, y, z]: [AxisDefaults; 3]| {
                [
                    settings.x.axis(&x),
                    settings.y.axis(&y),
                    settings.colour.as_ref().unwrap_or(&colour).axis(&z),
                ]
            };
            let (map, in_doubt) =
                pictures::landscape(first, &first.table(inputs, "profile")?, axes);
            Ok((map.title(&settings.title).into(), in_doubt))
        }
        _ => {
            let mut drawing = first.draw(inputs)?;
            for layer in &layers[1..] {
                drawing.add(layer.draw(inputs)?);
            }
            let in_doubt = drawing.doubtful;
            Ok((curves(settings, drawing).into(), in_doubt))
        }
    }
}

fn curves(settings: &PanelSettings, drawing: Drawing) -> Panel {
    let mut panel =
        Panel::new(settings.x.axis(&drawing.x), settings.y.axis(&drawing.y)).title(&settings.title);
    panel = drawing.series.into_iter().fold(panel, Panel::series);
    for (label, style) in drawing.keys {
        panel = panel.key(label, style);
    }
    for (y, series) in drawing.strips {
        panel = panel.below(AxisSettings::default().axis(&y), series);
    }
    if let Some(inset) = &settings.inset {
        let x = AxisSettings {
            label: Some(String::new()),
            ..*settings.inset_x.as_ref().unwrap_or(&settings.x)
        }
        .axis(&drawing.x);
        panel = panel.inset(x, inset.axis(&AxisDefaults::new("").log()));
    }
    panel
}
