//! The infinite Ising lattice, solved by Onsager and Yang. All quantities are for one spin.

use std::f64::consts::PI;

/// e = −coth 2β·(1 + (2/π)(2 tanh² 2β − 1)·K(k)), with k = 2 sinh 2β/cosh² 2β.
pub fn energy_density(beta: f64) -> f64 {
    let tanh = libm::tanh(2.0 * beta);
    let complement = 2.0 * tanh * tanh - 1.0;
    -(1.0 + 2.0 / PI * complement * elliptic_k(complement.abs())) / tanh
}

/// c = −β²·de/dβ, which diverges at the critical point.
pub fn specific_heat(beta: f64) -> f64 {
    let h = 1e-5 * beta;
    -beta * beta * (energy_density(beta + h) - energy_density(beta - h)) / (2.0 * h)
}

/// |m| = (1 − sinh⁻⁴ 2β)^⅛ below the critical temperature, and 0 above it.
pub fn magnetisation(beta: f64) -> f64 {
    libm::pow((1.0 - libm::pow(libm::sinh(2.0 * beta), -4.0)).max(0.0), 0.125)
}

/// The complete elliptic integral K from √(1 − k²), by the arithmetic-geometric mean.
fn elliptic_k(complement: f64) -> f64 {
    let (mean, _) =
        (0..16).fold((1.0, complement), |(a, b): (f64, f64), _| (0.5 * (a + b), (a * b).sqrt()));
    PI / (2.0 * mean)
}
