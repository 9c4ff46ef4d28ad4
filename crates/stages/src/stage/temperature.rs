//! The ladder's parameter: a temperature as `beta` or in `kelvin`, or a `field`.

use ladderlift_reweighting::kelvin;
use ladderlift_tables::records::Parameter;
use ladderlift_userdata::Problem;

use crate::stage::symbols::symbol;
use crate::stage::system::System;
use crate::yaml::Node;

const HIGHEST: f64 = 1e6;

/// The unit in which the parameter is given.
#[derive(Clone, Copy)]
pub enum Unit {
    Beta,
    Kelvin { boltzmann: f64 },
    Field,
}

impl Unit {
    /// The unit and the numbers of whichever of the keys `beta`, `kelvin` and `field` is there.
    pub fn choose<'v>(
        node: &Node,
        [beta, kelvin, field]: [Option<&'v [f64]>; 3],
        system: &dyn System,
    ) -> Result<(Self, &'v [f64]), Problem> {
        let parameter = system.parameter();
        let (unit, values) = match (beta, kelvin, system.boltzmann()) {
            _ if parameter == Parameter::FIELD => match field.filter(|_| beta.or(kelvin).is_none())
            {
                Some(values) => (Self::Field, values),
                None => return Err(node.problem("this model's β is fixed; give `field` alone")),
            },
            _ if field.is_some() => {
                return Err(node.fault("field", "only the model `ising-field` has one"));
            }
            (Some(values), None, _) => (Self::Beta, values),
            (None, Some(values), Some(boltzmann)) => (Self::Kelvin { boltzmann }, values),
            (None, Some(_), None) => {
                return Err(
                    node.fault("kelvin", "this model has no temperatures in kelvin; give `beta`")
                );
            }
            _ => return Err(node.problem("give either `beta` or `kelvin`")),
        };
        let checked = values.iter().try_for_each(|&value| unit.check(value, system));
        checked.map(|()| (unit, values)).map_err(|cause| node.fault(unit.key(), cause))
    }

    /// The β to reweight to. Where only one is physical, it is that, and need not be given.
    pub fn targets(
        node: &Node,
        given: [Option<&[f64]>; 3],
        system: &dyn System,
    ) -> Result<Vec<f64>, Problem> {
        let physical = system.heated();
        if let Some(&(_, beta)) = physical.as_ref().filter(|_| given == [None; 3]) {
            return Ok(vec![beta]);
        }
        let (unit, values) = Self::choose(node, given, system)?;
        let betas = Vec::from_iter(values.iter().map(|&value| unit.beta(value)));
        match physical {
            None => Ok(betas),
            Some((_, beta)) if matches!(betas[..], [only] if (only / beta - 1.0).abs() < 1e-4) => {
                Ok(vec![beta])
            }
            Some((part, beta)) => {
                let kelvin = kelvin(beta, system.boltzmann()).unwrap_or(f64::NAN);
                Err(node.fault(unit.key(), format!("the ladder heats a part of the system ({part}), so only its coldest rung is physical: {kelvin} K")))
            }
        }
    }

    /// Fails, with the cause, if the `value` is outside the limits.
    pub fn check(self, value: f64, system: &dyn System) -> Result<(), String> {
        let (beta, parameter) = (self.beta(value), system.parameter());
        if !(parameter.lowest..=HIGHEST).contains(&beta) {
            let (name, lowest) = (symbol(parameter.name), parameter.lowest);
            let lowest = if lowest == 0.0 { "0".into() } else { format!("{lowest:e}") };
            return Err(format!("{value} gives a {name} outside the limits of {lowest} and 1e6"));
        }
        if system.boltzmann().is_some_and(|boltzmann| boltzmann * beta > 1.0 / 20.0) {
            return Err(format!("{value} means less than 20 K; is it meant in `kelvin`?"));
        }
        Ok(())
    }

    pub fn beta(self, value: f64) -> f64 {
        match self {
            Self::Beta | Self::Field => value,
            Self::Kelvin { boltzmann } => 1.0 / (boltzmann * value),
        }
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::Beta => "beta",
            Self::Field => "field",
            Self::Kelvin { .. } => "kelvin",
        }
    }
}
