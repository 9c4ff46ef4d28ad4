//! One panel, from its layers.

use ladderlift_figures::{AnyPanel, Panel};
use ladderlift_stages::stage::{Inputs, subscripted};
use ladderlift_tables::store::Failure;

use crate::plots::curves::draw_layer;
use crate::plots::drawing::{AxisDefaults, Drawing};
use crate::plots::layer::Layer;
use crate::plots::look::lifts_differ;
use crate::plots::pictures;
use crate::plots::settings::{AxisSettings, PanelSettings, PlotKind};

/// More curves of τ than this cannot be followed on one pair of axes.
const MOST_CURVES: usize = 6;
const MOST_STRIPS: usize = 3;

pub(crate) struct DrawnPanel {
    pub(crate) panel: AnyPanel,
    /// Whether anything in it is unreliable.
    pub(crate) doubtful: bool,
    /// Whether hollow markers show where.
    pub(crate) hollow: bool,
}

pub(crate) fn draw_panel(
    settings: &PanelSettings,
    layers: &[Layer],
    inputs: &Inputs<'_>,
) -> Result<DrawnPanel, Failure> {
    let first = &layers[0];
    match (first.settings.plot, first.lineage.system().atoms()) {
        (PlotKind::Structure, Some(atoms)) => {
            let panel = pictures::structure(&settings.title, first, atoms).into();
            Ok(DrawnPanel { panel, doubtful: false, hollow: false })
        }
        (PlotKind::Landscape, _) => {
            let usual = AxisSettings::default();
            let colour = settings.colour.as_ref().unwrap_or(&usual);
            let axes = |[x, y, z]: [AxisDefaults; 3]| {
                [settings.x.axis(&x), settings.y.axis(&y), colour.axis(&z)]
            };
            let (map, doubtful) =
                pictures::landscape(&settings.title, first, &first.rows(inputs)?, axes);
            Ok(DrawnPanel { panel: map.into(), doubtful, hollow: false })
        }
        _ if layers.len() == 1 && settings.inset.is_none() && is_crowded(first) => {
            strips_by_kernel(settings, first, inputs)
        }
        _ => {
            let mut drawing = draw_layer(first, inputs)?;
            for layer in &layers[1..] {
                drawing.add(draw_layer(layer, inputs)?);
            }
            let Drawing { doubtful, hollow, .. } = drawing;
            let panel = curves(settings, &settings.y, drawing).into();
            Ok(DrawnPanel { panel, doubtful, hollow })
        }
    }
}

/// Whether a few kernels each have several δ, with too many curves of τ in all.
fn is_crowded(layer: &Layer) -> bool {
    if !matches!(layer.settings.plot, PlotKind::Tau | PlotKind::Prediction) {
        return false;
    }
    let kernels = layer.by_kernel();
    layer.curves_along_axis().count() > MOST_CURVES
        && (2..=MOST_STRIPS).contains(&kernels.len())
        && kernels.iter().all(|own| lifts_differ(own.cases()))
        // The strips share a legend, which has no room for each one's exponents.
        && layer.settings.fit.is_none()
}

/// Each kernel's times in a strip of their own, all on one scale.
fn strips_by_kernel(
    settings: &PanelSettings,
    layer: &Layer,
    inputs: &Inputs<'_>,
) -> Result<DrawnPanel, Failure> {
    let tau = settings.y.label.clone().unwrap_or(subscripted("τ", &layer.lineage.observables));
    let (mut stack, mut doubtful, mut hollow) = (None::<Panel>, false, false);
    for own in layer.by_kernel() {
        let drawing = draw_layer(&own, inputs)?;
        (doubtful, hollow) = (doubtful | drawing.doubtful, hollow | drawing.hollow);
        let label = Some(format!("{tau}, {}", own.cases()[0].kernel.to_uppercase()));
        let y = AxisSettings { label, ..settings.y };
        stack = Some(match stack {
            Some(panel) => panel.below(y.axis(&drawing.y), drawing.series),
            None => curves(settings, &y, drawing).one_scale(),
        });
    }
    Ok(DrawnPanel { panel: stack.expect("a layer has a kernel").into(), doubtful, hollow })
}

pub(crate) fn curves(settings: &PanelSettings, y: &AxisSettings, drawing: Drawing) -> Panel {
    let mut panel =
        Panel::new(settings.x.axis(&drawing.x), y.axis(&drawing.y)).title(&settings.title);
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
