//! The exact solutions against independent calculations.

use ladderlift_models::{DoubleWell, Ising, onsager};
use ladderlift_tempering::Model;

fn rows(csv: &str) -> Vec<Vec<f64>> {
    csv.lines()
        .skip(1)
        .map(|line| line.split(',').map(|field| field.parse().unwrap()).collect())
        .collect()
}

#[test]
fn quadrature_gives_the_reference_ln_z() {
    let well = DoubleWell::new(10.0, 0.05).unwrap();
    for row in rows(include_str!("data/well_ln_z.csv")) {
        assert!((well.ln_z(row[0]) - row[1]).abs() < 1e-11, "{row:?}");
    }
}

#[test]
fn the_wells_bins_hold_all_the_probability() {
    let well = DoubleWell::new(10.0, 0.05).unwrap();
    let mass = |bin: i32| {
        0.1 * (-well.free_energy_of_bin(0.5, 0.1 * f64::from(bin), 0.1 * f64::from(bin + 1))).exp()
    };
    assert!(((-25..25).map(mass).sum::<f64>() - 1.0).abs() < 1e-9);
}

#[test]
fn kaufman_gives_the_reference_thermodynamics() {
    for row in rows(include_str!("data/ising_exact.csv")) {
        let (lattice, beta) = (Ising::new(row[0] as usize).unwrap(), row[1]);
        assert!((lattice.ln_z(beta) - row[2]).abs() < 1e-7, "{row:?}");
        assert!((lattice.energy_density(beta) - row[3]).abs() < 1e-6, "{row:?}");
        assert!((lattice.specific_heat(beta) - row[4]).abs() < 1e-5, "{row:?}");
    }
}

#[test]
fn kaufman_equals_the_sum_over_all_states_of_tiny_lattices() {
    for (side, beta) in
        [2, 3, 4].into_iter().flat_map(|side| [(side, 0.01), (side, 0.44), (side, 3.0)])
    {
        let lattice = Ising::new(side).unwrap();
        let spins =
            |state: u32| (0..side * side).map(|site| 1 - 2 * (state >> site & 1) as i8).collect();
        let z: f64 = (0..1 << (side * side))
            .map(|state| (-beta * lattice.energy(&spins(state))).exp())
            .sum();
        assert!((lattice.ln_z(beta) - z.ln()).abs() < 1e-10, "side {side}, β {beta}");
    }
}

#[test]
fn onsager_is_the_limit_of_large_lattices() {
    let large = Ising::new(200).unwrap();
    for beta in [0.2, 0.38, 0.5] {
        assert!((onsager::energy_density(beta) - large.energy_density(beta)).abs() < 1e-6);
        assert!((onsager::specific_heat(beta) - large.specific_heat(beta)).abs() < 1e-4);
    }
    assert_eq!(onsager::magnetisation(0.44), 0.0);
    assert!((onsager::magnetisation(0.5) - 0.911_319).abs() < 1e-6);
}
