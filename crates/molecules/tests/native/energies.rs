//! Energies and forces against OpenMM's Reference platform.

use ladderlift_tempering::InstructionSet;
use serde::Deserialize;

use crate::{fixture, molecule};

const SYSTEMS: [&str; 6] = [
    "ala5",
    "mixed-charmm",
    "mixed-amber",
    "mixed-amber-builtin",
    "mixed-gbn2",
    "mixed-restrained",
];

#[derive(Deserialize)]
struct Conformation {
    positions: Vec<[f64; 3]>,
    energies: Vec<f64>,
    forces: Vec<[f64; 3]>,
}

fn conformations(name: &str) -> Vec<Conformation> {
    #[derive(Deserialize)]
    struct Reference {
        conformations: Vec<Conformation>,
    }
    let Reference { conformations } =
        serde_json::from_str(&fixture(&format!("{name}.json.gz"))).unwrap();
    assert_eq!(conformations.len(), 20);
    conformations
}

fn relative_rms(found: &[[f64; 3]], expected: &[[f64; 3]]) -> f64 {
    let pairs = || found.as_flattened().iter().zip(expected.as_flattened());
    (pairs().map(|(a, b)| (a - b).powi(2)).sum::<f64>() / pairs().map(|(_, b)| b * b).sum::<f64>())
        .sqrt()
}

#[test]
fn the_scalar_twin_gives_each_terms_energy_and_the_forces() {
    for name in SYSTEMS {
        let (system, _) = molecule(name);
        let mut worst: f64 = 0.0;
        for Conformation { positions, energies, forces } in conformations(name) {
            let terms = system.energies(&positions).unwrap();
            assert_eq!(terms.len(), energies.len());
            for ((term, found), expected) in terms.into_iter().zip(&energies) {
                assert!(
                    (found - expected).abs() <= 1e-6 * expected.abs(),
                    "{name}, {term}: {found}, not {expected}"
                );
                worst = worst.max((found / expected - 1.0).abs());
            }
            let whole = system.evaluate(&positions).unwrap();
            assert!((whole.energy - energies.iter().sum::<f64>()).abs() < 1e-5, "{name}");
            assert!(relative_rms(&whole.forces, &forces) < 1e-6, "{name}");
        }
        println!("{name}: each term within {worst:.1e}");
    }
}

#[test]
fn the_lanes_give_the_forces_on_every_instruction_set() {
    for (name, instructions) in SYSTEMS
        .into_iter()
        .flat_map(|name| InstructionSet::available().into_iter().map(move |set| (name, set)))
    {
        let (system, _) = molecule(name);
        let mut worst: f64 = 0.0;
        for Conformation { positions, energies, forces } in conformations(name) {
            let found = system.evaluate_in_lanes(&positions, instructions).unwrap();
            let gap = relative_rms(&found.forces, &forces);
            assert!(gap < 1e-4, "{name} on {}: {gap}", instructions.name());
            assert!(
                (found.energy - energies.iter().sum::<f64>()).abs() < 0.01,
                "{name} on {}",
                instructions.name()
            );
            worst = worst.max(gap);
        }
        println!("{name} on {}: forces within {worst:.1e}", instructions.name());
    }
}

#[test]
fn forces_are_minus_the_gradient_of_the_energy() {
    const STEP: f64 = 1e-6;
    for name in SYSTEMS {
        let (system, positions) = (molecule(name).0, conformations(name).remove(7).positions);
        let shifted = |atom: usize, axis: usize, by: f64| {
            let mut positions = positions.clone();
            positions[atom][axis] += by;
            system.evaluate(&positions).unwrap().energy
        };
        let slope = |atom| {
            [0, 1, 2]
                .map(|axis| (shifted(atom, axis, -STEP) - shifted(atom, axis, STEP)) / (2.0 * STEP))
        };
        let differences: Vec<_> = (0..system.atoms()).map(slope).collect();
        assert!(
            relative_rms(&system.evaluate(&positions).unwrap().forces, &differences) < 1e-6,
            "{name}"
        );
    }
}
