//! Weighted least squares for ln τ = ln a + z ln K.

use crate::Error;

/// The fit τ = prefactor · K^exponent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PowerLaw {
    pub exponent: f64,
    /// The standard error of the exponent, scaled up by √(χ²/dof) when that exceeds 1.
    pub exponent_error: f64,
    pub prefactor: f64,
    /// χ² of the fit, with two degrees of freedom fewer than there are points.
    pub chi_squared: f64,
}

/// Fits τ ~ K^z to points (K, τ, error of τ), each with the weight (τ/error)².
pub fn fit_power_law(points: &[(f64, f64, f64)]) -> Result<PowerLaw, Error> {
    let usable = |x: f64| x > 0.0 && x.is_finite();
    let bad = |&(size, tau, error): &(f64, f64, f64)| {
        ![size, tau, error, error / tau].into_iter().all(usable)
    };
    if let Some(index) = points.iter().position(bad) {
        return Err(Error::BadPoint { index });
    }
    if points.iter().all(|point| point.0 == points[0].0) {
        return Err(Error::TooFewSizes);
    }
    // Weights are relative to the best point's, so that none overflows.
    let unit = points.iter().map(|(_, tau, error)| error / tau).fold(f64::INFINITY, f64::min);
    let weighted_sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
        let weighted = |&(size, tau, error): &(f64, f64, f64)| {
            let precision = unit / (error / tau);
            precision * precision * term(libm::log(size), libm::log(tau))
        };
        points.iter().map(weighted).sum()
    };
    let weight = weighted_sum(&|_, _| 1.0);
    let (x_mean, y_mean) = (weighted_sum(&|x, _| x) / weight, weighted_sum(&|_, y| y) / weight);
    let leverage = weighted_sum(&|x, _| (x - x_mean) * (x - x_mean));
    if leverage == 0.0 {
        return Err(Error::TooFewSizes);
    }
    let exponent = weighted_sum(&|x, y| (x - x_mean) * (y - y_mean)) / leverage;
    let misfit = weighted_sum(&|x, y| {
        let residual = y - y_mean - exponent * (x - x_mean);
        residual * residual
    });
    let scatter = match points.len() - 2 {
        0 => 0.0,
        freedom => (misfit / freedom as f64).sqrt(),
    };
    Ok(PowerLaw {
        exponent,
        exponent_error: unit.max(scatter) / leverage.sqrt(),
        prefactor: libm::exp(y_mean - exponent * x_mean),
        chi_squared: misfit / unit / unit,
    })
}
