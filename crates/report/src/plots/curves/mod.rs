//! The values of `plot:` that are curves or markers.

mod distributions;
mod gap;
mod series;
mod thermodynamics;
mod times;

use ladderlift_stages::stage::Inputs;
use ladderlift_tables::store::Failure;

use crate::plots::drawing::Drawing;
use crate::plots::layer::Layer;
use crate::plots::settings::{LayerSettings, Plot};

pub(crate) fn draw_layer(layer: &Layer, inputs: &Inputs<'_>) -> Result<Drawing, Failure> {
    let LayerSettings { short_lags, predicted, .. } = &layer.settings;
    Ok(match layer.settings.plot {
        Plot::History => series::history(layer, &layer.rows(inputs)?),
        Plot::Occupancy => distributions::occupancy(layer, &layer.rows(inputs)?),
        Plot::Correlation => series::correlation(
            layer,
            &layer.rows(inputs)?,
            &layer.times(inputs)?,
            layer.rows_of(short_lags, inputs)?,
        ),
        Plot::Optimum => series::optimum(layer, &layer.rows(inputs)?),
        Plot::Tau => times::measured(
            layer,
            &layer.rows(inputs)?,
            layer.fits(inputs)?,
            layer.rows_of(predicted, inputs)?,
        ),
        Plot::Prediction => times::predicted(layer, &layer.rows(inputs)?),
        Plot::Gap => gap::gap(layer, &layer.rows(inputs)?),
        Plot::Visits => distributions::visits(layer, &layer.rows(inputs)?),
        Plot::Profile => distributions::profile(layer, &layer.rows(inputs)?),
        Plot::ProfileError => distributions::profile_error(layer, &layer.rows(inputs)?),
        Plot::Weights => thermodynamics::weights(layer, &layer.rows(inputs)?),
        Plot::Barrier => thermodynamics::barrier(layer, &layer.rows(inputs)?),
        Plot::Averages => thermodynamics::averages(layer, &layer.rows(inputs)?),
        Plot::Structure | Plot::Landscape => {
            unreachable!("these are pictures, not layers of curves")
        }
    })
}
