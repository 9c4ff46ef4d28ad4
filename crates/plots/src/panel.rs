//! One panel, from its layers.

use ladderlift_figures::{AnyPanel, Panel};
use ladderlift_stage::Inputs;
use ladderlift_store::Failure;

use crate::curves::draw_layer;
use crate::drawing::{AxisDefaults, Drawing};
use crate::layer::Layer;
use crate::pictures;
use crate::settings::{AxisSettings, PanelSettings, Plot};

/// The panel, and whether anything in it is unreliable.
pub(crate) fn draw_panel(
    settings: &PanelSettings,
    layers: &[Layer],
    inputs: &Inputs<'_>,
) -> Result<(AnyPanel, bool), Failure> {
    let first = &layers[0];
    match (first.settings.plot, first.lineage.system().atoms()) {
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
            let (map, in_doubt) = pictures::landscape(first, &first.rows(inputs)?, axes);
            Ok((map.title(&settings.title).into(), in_doubt))
        }
        _ => {
            let mut drawing = draw_layer(first, inputs)?;
            for layer in &layers[1..] {
                drawing.add(draw_layer(layer, inputs)?);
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
