//! Temperatures, given as `beta` or in `kelvin`.

use crate::input::{Node, Problem};
use crate::systems::System;

const LARGEST_BETA: f64 = 1e6;

/// The unit in which temperatures are given.
#[derive(Clone, Copy)]
pub(super) enum Unit {
    Beta,
    Kelvin { boltzmann: f64 },
}

impl Unit {
    /// The unit and the numbers of whichever of the keys `beta` and `kelvin` is there.
    pub(super) fn choose<'v>(
        node: &Node,
        beta: Option<&'v [f64]>,
        kelvin: Option<&'v [f64]>,
        system: &dyn System,
    ) -> Result<(Self, &'v [f64]), Problem> {
        let (unit, values) = match (beta, kelvin, system.boltzmann()) {
            (Some(values), None, _) => (Self::Beta, values),
            (None, Some(values), Some(boltzmann)) => (Self::Kelvin { boltzmann }, values),
            (None, Some(_), None) => {
                return Err(node.fault("kelvin", "this model's energy has no unit; give `beta`"));
            }
            _ => return Err(node.problem("give either `beta` or `kelvin`")),
        };
        for &value in values {
            let beta = unit.beta(value);
            if !(1.0 / LARGEST_BETA..=LARGEST_BETA).contains(&beta) {
                return Err(node.fault(
                    unit.key(),
                    format!("{value} gives a β outside the limits of 1e-6 and 1e6"),
                ));
            }
            if system.boltzmann().is_some_and(|boltzmann| boltzmann * beta > 1.0 / 20.0) {
                return Err(node.fault(
                    unit.key(),
                    format!("{value} means less than 20 K; is it meant in `kelvin`?"),
                ));
            }
        }
        Ok((unit, values))
    }

    pub(super) fn beta(self, value: f64) -> f64 {
        match self {
            Self::Beta => value,
            Self::Kelvin { boltzmann } => 1.0 / (boltzmann * value),
        }
    }

    pub(super) fn key(self) -> &'static str {
        match self {
            Self::Beta => "beta",
            Self::Kelvin { .. } => "kelvin",
        }
    }
}
