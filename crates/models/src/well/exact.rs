//! The double well by quadrature.

use super::DoubleWell;

impl DoubleWell {
    /// ln Z(β) = ln ∫ exp(−βU) dx, for β > 0.
    pub fn ln_z(&self, beta: f64) -> f64 {
        // Beyond |x² − 1| = reach, the integrand is below e⁻⁵⁰.
        let reach = (50.0 / (beta * self.barrier)).sqrt();
        libm::log(
            2.0 * self.integral(beta, (1.0 - reach).max(0.0).sqrt(), (1.0 + reach).sqrt(), 4096),
        )
    }

    /// −ln of the mean probability density between `low` and `high`: what a histogram's bin measures.
    pub fn free_energy_of_bin(&self, beta: f64, low: f64, high: f64) -> f64 {
        self.ln_z(beta) - libm::log(self.integral(beta, low, high, 128) / (high - low))
    }

    /// Simpson's rule, with an even number of `intervals`.
    fn integral(&self, beta: f64, low: f64, high: f64, intervals: usize) -> f64 {
        let width = (high - low) / intervals as f64;
        let term = |i: usize| {
            let weight = if i == 0 || i == intervals { 1.0 } else { [2.0, 4.0][i % 2] };
            weight * libm::exp(-beta * self.potential(low + i as f64 * width))
        };
        (0..=intervals).map(term).sum::<f64>() * width / 3.0
    }
}
