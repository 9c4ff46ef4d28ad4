//! The values of `plot:` that are curves or markers.

mod crossings;
mod distributions;
pub(crate) mod gain;
mod gap;
mod series;
mod thermodynamics;
mod times;

use ladderlift_stages::stage::Inputs;
use ladderlift_tables::store::Failure;

use crate::plots::drawing::Drawing;
use crate::plots::layer::Layer;
use crate::plots::settings::{LayerSettings, PlotKind};

pub(crate) fn draw_layer(layer: &Layer, inputs: &Inputs<'_>) -> Result<Drawing, Failure> {
    let LayerSettings { short_lags, predicted, .. } = &layer.settings;
    Ok(match layer.settings.plot {
        PlotKind::History => series::history(layer, &layer.rows(inputs)?),
        PlotKind::Occupancy => distributions::occupancy(layer, &layer.rows(inputs)?),
        PlotKind::Correlation => series::correlation(
            layer,
            &layer.rows(inputs)?,
            &layer.times(inputs)?,
            layer.rows_of(short_lags, inputs)?,
        ),
        PlotKind::Optimum => series::optimum(layer, &layer.rows(inputs)?),
        PlotKind::Tau => times::measured(
            layer,
            &layer.rows(inputs)?,
            layer.fits(inputs)?,
            layer.rows_of(predicted, inputs)?,
        ),
        PlotKind::Prediction => times::predicted(layer, &layer.rows(inputs)?),
        PlotKind::Crossings => crossings::crossings(layer, &layer.rows(inputs)?),
        PlotKind::Gain => gain::gain(layer, &layer.rows(inputs)?),
        PlotKind::Gap => gap::gap(layer, &layer.rows(inputs)?),
        PlotKind::Visits => distributions::visits(layer, &layer.rows(inputs)?),
        PlotKind::Profile => distributions::profile(layer, &layer.rows(inputs)?),
        PlotKind::ProfileError => distributions::profile_error(layer, &layer.rows(inputs)?),
        PlotKind::Weights => thermodynamics::weights(layer, &layer.rows(inputs)?),
        PlotKind::Barrier => thermodynamics::barrier(layer, &layer.rows(inputs)?),
        PlotKind::Averages => thermodynamics::averages(layer, &layer.rows(inputs)?),
        PlotKind::Structure | PlotKind::Landscape => {
            unreachable!("these are pictures, not layers of curves")
        }
    })
}
