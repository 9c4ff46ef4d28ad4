//! The keys `observables`, `observables_from` and `hottest`, checked before anything runs.

use std::sync::Arc;

use ladderlift_tables::records::{BIAS, HOTTEST, Setting};
use ladderlift_userdata::{Problem, hot_ends, ladder_up_to};

use super::pilot::TILDE;
use crate::stage::{Lineage, Variant};
use crate::yaml::Node;

/// The observables that the `node` names, if the samples of this `pilot` can show how they cross.
pub(crate) fn observables(node: &Node, pilot: &Lineage) -> Result<Vec<String>, Problem> {
    if node.get("observables").is_none() {
        return Ok(Vec::new());
    }
    let mut known = pilot.clone();
    let angles = pilot.observables.iter().filter(|name| pilot.system().period(name).is_some());
    known.observables.extend(
        angles
            .map(|name| format!("{name}{TILDE}"))
            .filter(|name| !pilot.observables.contains(name)),
    );
    let names = known.narrowed(node, "observables")?.observables;
    let of_the_ladder = pilot.expected().observables;
    let obstacle = if let Some(name) = names.iter().find(|name| of_the_ladder.contains(name)) {
        Some(format!("the time of `{name}` is always predicted; name a slow variable"))
    } else if pilot.variants.iter().any(|own| own.run.record_every > 1) {
        Some(
            "their crossings need a row for every iteration; set the pilot's `record_every` to 1"
                .into(),
        )
    } else if pilot.system().has_energy_term(BIAS) {
        Some("the pilot is biased, so it does not show how fast they would cross; use one without a bias".into())
    } else {
        pilot
            .doubts
            .memory
            .as_ref()
            .map(|cause| format!("their crossings cannot be timed, since {cause}"))
    };
    obstacle.map_or(Ok(names), |cause| Err(node.fault("observables", cause)))
}

/// Fails unless a `second` pilot can give the observables for the ladders of these `variants`.
pub(crate) fn check_second_pilot(
    node: &Node,
    second: &Lineage,
    variants: &[Variant],
) -> Result<(), Problem> {
    let hottest = |variant: &Variant| {
        variant.ladders.values().map(|betas| betas[0]).fold(f64::INFINITY, f64::min)
    };
    let cause = if node.get("observables").is_none() {
        "it needs `observables`"
    } else if second.variants.len() > 1 || second.ladders().len() != 1 {
        "it must have one model on one ladder"
    } else if second.system().boltzmann() != variants[0].system.boltzmann() {
        "both pilots must have temperatures in kelvin, or neither"
    } else if variants.iter().any(|own| hottest(own) < (1.0 - 1e-9) * hottest(&second.variants[0]))
    {
        "it is not as hot as the predicted ladders, and rates are not extrapolated that way; lower `hottest`"
    } else {
        return Ok(());
    };
    Err(node.fault("observables_from", cause))
}

/// The `model` once for each of the `hottest` rungs, with its ladders cut short there. A list is a sweep.
pub(crate) fn cut_short(
    node: &Node,
    (model, pilot): (Variant, &Lineage),
    hottest: &[f64],
) -> Result<Vec<Variant>, Problem> {
    if hottest.is_empty() {
        return Ok(vec![model]);
    } else if model.swept.get(HOTTEST).is_some() {
        return Err(node.fault(
            HOTTEST,
            "the pilot sweeps its own; use one pilot that reaches the hottest of them",
        ));
    }
    let ends = hot_ends(hottest, &pilot.respaced(2), model.system.boltzmann())
        .map_err(|cause| node.fault(HOTTEST, cause))?;
    let variant = |(&value, end): (&f64, f64)| {
        let ladder = |(&rungs, betas): (&usize, &Vec<f64>)| {
            (rungs, ladder_up_to(end, betas, pilot.even_in, rungs))
        };
        let setting = Setting { key: HOTTEST.into(), value, whole: false };
        Variant {
            swept: if node.at(HOTTEST).is_list() {
                model.swept.with(setting)
            } else {
                model.swept.clone()
            },
            ladders: Arc::new(model.ladders.iter().map(ladder).collect()),
            ..model.clone()
        }
    };
    Ok(hottest.iter().zip(ends).map(variant).collect())
}
