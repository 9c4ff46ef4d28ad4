//! How a column reweights follows from its values, whatever it is called.

use std::fmt::Write;

use ladderlift::tempering::{BOLTZMANN, Generator};
use rand::{RngExt, SeedableRng};
use rand_distr::{Gamma, StandardNormal};
use serde_json::Value;

use crate::data_support::{assert_near, assert_warned, import, number};
use crate::support::Sandbox;

const KELVINS: [f64; 4] = [300.0, 350.0, 410.0, 480.0];
/// Half the degrees of freedom, of the positions and of the velocities.
const SHAPE: f64 = 30.0;

/// Springs at four temperatures, with energies in this `unit`, of so many kJ/mol.
///
/// `a` is a temperature, `b` a total energy, `c` a pressure, `d` a velocity, and `temperature_factor`
/// a function of the positions.
fn springs((unit, size): (&str, f64)) -> Sandbox {
    let (mut rng, gamma) = (Generator::seed_from_u64(1), Gamma::new(SHAPE, 1.0).unwrap());
    let mut text = format!("kelvin,Potential ({unit}),a,b,c,d,temperature_factor\n");
    for kelvin in KELVINS {
        let heat = BOLTZMANN * kelvin / size;
        for _ in 0..4000 {
            let [u, k] = [(); 2].map(|()| heat * rng.sample(gamma));
            let v = heat.sqrt() * rng.sample::<f64, _>(StandardNormal);
            let (temperature, pressure) = (k * kelvin / (SHAPE * heat), k - 0.4 * u);
            let row = [u - 500.0, temperature, u - 500.0 + k, pressure, v, u * u];
            writeln!(text, "{kelvin},{}", row.map(|own| format!("{own:.5}")).join(",")).unwrap();
        }
    }
    let sandbox = Sandbox::new();
    sandbox.write("run.csv", text);
    sandbox
}

fn average(sandbox: &Sandbox, column: &str) -> (Value, Value) {
    let found = sandbox.json(&["reweight", "run.csv", "--at", "300", "--average", column]);
    (found["averages"][0].clone(), found)
}

#[test]
fn kinetic_and_total_energies_get_their_right_values() {
    let (sandbox, heat) = (springs(("kJ/mol", 1.0)), BOLTZMANN * 300.0);
    let squared = SHAPE * (SHAPE + 1.0) * heat * heat;
    let exact = [300.0, 2.0 * SHAPE * heat - 500.0, 0.0, squared];
    for (column, exact) in ["a", "b", "d", "temperature_factor"].into_iter().zip(exact) {
        assert_near(&average(&sandbox, column).0, ["value", "error"], exact);
    }
}

#[test]
fn a_kinetic_profile_is_that_of_the_wanted_temperature() {
    let arguments = "reweight run.csv --at 300 --profile a --bins 3 --range 225,375";
    let found = springs(("kJ/mol", 1.0)).json(&Vec::from_iter(arguments.split(' ')));
    // The tail of a gamma distribution with a whole shape is a Poisson sum.
    let tail = |kelvin: f64| {
        let x = SHAPE * kelvin / 300.0;
        let terms = (1..SHAPE as u32).scan(1.0, |term, n| {
            *term *= x / f64::from(n);
            Some(*term)
        });
        (-x).exp() * (1.0 + terms.sum::<f64>())
    };
    for bin in found["profile"].as_array().unwrap() {
        let centre = number(bin, "centre");
        let exact = -((tail(centre - 25.0) - tail(centre + 25.0)) / 50.0).ln();
        assert_near(bin, ["free_energy", "error"], exact);
    }
}

#[test]
fn what_does_not_reweight_is_null_and_spoils_nothing_else() {
    let sandbox = springs(("kJ/mol", 1.0));
    let (pressure, found) = average(&sandbox, "c");
    assert!(pressure["value"].is_null() && pressure["reliable"] == false, "{pressure}");
    assert_warned(&found, "`c` does not reweight");
    assert_near(&found["states"][3], ["free_energy", "error"], {
        let betas = [480.0, 300.0].map(|kelvin| 1.0 / (BOLTZMANN * kelvin));
        SHAPE * 1.6f64.ln() - 500.0 * (betas[1] - betas[0])
    });
    let found = sandbox.json(&["reweight", "run.csv", "--profile", "d"]);
    assert!(found["profile"].as_array().unwrap().iter().all(|bin| bin["free_energy"].is_null()));
    assert_warned(&found, "`d` has no profile");
}

#[test]
fn a_stage_knows_a_total_energy_in_the_files_own_unit() {
    let sandbox = springs(("kcal/mol", 4.184));
    let warnings = import(&sandbox, "run.csv", "averages, kelvin: [300]");
    assert!(warnings.contains("`c` does not reweight"), "{warnings}");
    let table = sandbox.table("own/it/averages");
    for column in ["a", "b", "c", "d"] {
        let row = table.rows().find(|row| row.text("observable") == column).unwrap();
        let command = average(&sandbox, column).0;
        assert_eq!(command["reliable"], row.flag("reliable"), "{column}");
        let gap = (number(&command, "value") - row.number("value")).abs();
        assert!(gap < 1e-6 || (column == "c" && row.number("value").is_nan()), "{column}: {gap}");
    }
    let exact = 2.0 * SHAPE * BOLTZMANN * 300.0 / 4.184 - 500.0;
    assert_near(&average(&sandbox, "b").0, ["value", "error"], exact);
}

#[test]
fn a_printed_beta_lies_inside_the_ladder() {
    let sandbox = Sandbox::new();
    let rows = crate::support::gamma_rows(5.0, &[1.0 / 3.0, 2.0 / 3.0], 2000);
    let lines = rows.iter().map(|(beta, energy)| format!("{beta},{energy}\n"));
    sandbox.write("run.csv", format!("beta,energy\n{}", String::from_iter(lines)));
    let found = sandbox.json(&["reweight", "run.csv", "--at", "0.3333,0.6667,0.68"]);
    let verdicts = [0, 1, 2].map(|at| found["at"][at]["reliable"] == true);
    assert_eq!(verdicts, [true, true, false]);
}
