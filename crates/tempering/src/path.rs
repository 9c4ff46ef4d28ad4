//! How the reduced potential depends on the rung.

/// The path that a ladder takes through the space of potentials.
///
/// A configuration has one or two *terms*, which an engine measures first: E, and then any C.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Path {
    /// The reduced potential is βE, beside any part that all rungs share.
    #[default]
    Straight,
    /// Solute tempering: β₀·(λ·U_solute + √λ·U_cross), with λ = β/β₀.
    ///
    /// Its terms are E = U_solute + U_cross/2 and C = U_cross. So it leaves β₀ as βE does.
    Solute { physical_beta: f64 },
}

impl Path {
    /// What multiplies C at `beta`: −(√β₀ − √β)²/2.
    #[inline]
    pub fn bend(self, beta: f64) -> f64 {
        match self {
            Self::Straight => 0.0,
            Self::Solute { physical_beta } => -0.5 * (physical_beta.sqrt() - beta.sqrt()).powi(2),
        }
    }

    /// The rise of the reduced potential between two `betas`, over their difference.
    ///
    /// Two rungs see a configuration with these `terms` as if this were its energy.
    #[inline]
    pub fn energy_between(self, [first, second]: [f64; 2], terms: &[f64]) -> f64 {
        match self {
            Self::Straight => terms[0],
            Self::Solute { physical_beta } => {
                terms[0] + terms[1] * (physical_beta.sqrt() / (first.sqrt() + second.sqrt()) - 0.5)
            }
        }
    }

    /// The slope of the reduced potential at `beta`.
    #[inline]
    pub fn energy_at(self, beta: f64, terms: &[f64]) -> f64 {
        self.energy_between([beta; 2], terms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_terms_give_the_potential_of_solute_tempering() {
        let (solute, cross, path) = (7.0, -3.0, Path::Solute { physical_beta: 2.0 });
        let terms = [solute + cross / 2.0, cross];
        let exact = |beta: f64| beta * solute + 2.0 * (beta / 2.0).sqrt() * cross;
        let ours = |beta: f64| beta * terms[0] + path.bend(beta) * terms[1];
        let rise = exact(1.5) - exact(0.2);
        assert!((ours(1.5) - ours(0.2) - rise).abs() < 1e-12);
        assert!((path.energy_between([0.2, 1.5], &terms) * 1.3 - rise).abs() < 1e-12);
    }
}
