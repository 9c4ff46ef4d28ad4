//! Ladders that stop short of the pilot's hottest rung.

use ladderlift_reweighting::kelvin;
use ladderlift_tempering::EvenIn;

/// A value this close to the pilot's own end is that end, as when it was printed with six digits.
const ROUNDING: f64 = 1e-5;
const MOST_ENDS: usize = 64;

/// The β of each of the `hottest` rungs, which are in kelvin if there is a `boltzmann` constant.
///
/// Each must lie within the `pilot`'s rungs, since nothing is known of energies and states beyond them.
pub fn hot_ends(
    hottest: &[f64],
    pilot: &[f64],
    boltzmann: Option<f64>,
) -> Result<Vec<f64>, String> {
    let (hot, cold) = (pilot[0], pilot[pilot.len() - 1]);
    let name = |beta| {
        kelvin(beta, boltzmann).map_or(format!("β = {beta}"), |kelvin| format!("{kelvin} K"))
    };
    if hottest.len() > MOST_ENDS {
        return Err(format!("there may be at most {MOST_ENDS} hottest rungs"));
    }
    let end = |(at, &value): (usize, &f64)| match boltzmann.map_or(value, |own| 1.0 / (own * value))
    {
        _ if hottest[..at].contains(&value) => Err(format!("the hottest rung {value} is repeated")),
        beta if (beta - hot).abs() <= ROUNDING * hot.abs() => Ok(hot),
        beta if beta > hot && beta < cold - ROUNDING * cold.abs() => Ok(beta),
        _ => Err(format!(
            "a hottest rung must be hotter than the pilot's coldest, {}, and at most as hot as its hottest, {}, which {value} is not; \
             to go hotter, run a hotter pilot",
            name(cold),
            name(hot)
        )),
    };
    hottest.iter().enumerate().map(end).collect()
}

/// So many `rungs` from this `hottest` β to the cold end of these `betas`. Over their whole range, it is spaced as they are.
pub fn ladder_up_to(hottest: f64, betas: &[f64], even_in: EvenIn, rungs: usize) -> Vec<f64> {
    let ends = [hottest, betas[betas.len() - 1]];
    even_in.respaced(if hottest == betas[0] { betas } else { &ends }, rungs)
}

/// A hottest rung's `beta` as users give it: in kelvin if there is a `boltzmann` constant.
pub fn hottest_of(beta: f64, boltzmann: Option<f64>) -> f64 {
    kelvin(beta, boltzmann).unwrap_or(beta)
}
