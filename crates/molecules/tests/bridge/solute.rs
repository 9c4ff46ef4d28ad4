//! Solute tempering against Systems that are scaled by hand, and Systems that are built from a structure.

use std::fs::File;
use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::Arc;

use ladderlift_molecules::{
    Built, Dynamics, Heated, Heating, Native, OpenMm, Recipe, Solute, Structure, System,
};
use ladderlift_tempering::{Engine, Path};

use crate::real::python;
use crate::{beta, new_chain};

const LAMBDAS: [f64; 3] = [0.1, 0.6, 1.0];

/// It is built from the heavy atoms of Arg-Pro-Cys-Asp, less the acid of Asp. So its charge is +1.
fn built(forcefield: [&str; 2], padding: Option<f64>) -> Option<Built> {
    python("")?;
    let lines = include_str!("../data/mixed-amber.pdb").lines();
    let is_acid =
        |line: &str| ["CG  ASP", "OD1 ASP", "OD2 ASP"].iter().any(|atom| line.contains(atom));
    let heavy =
        Vec::from_iter(lines.filter(|line| !line.trim_end().ends_with(" H") && !is_acid(line)));
    let forcefield = forcefield.map(String::from).into();
    let recipe =
        Recipe { forcefield, ph: 7.0, padding, salt: 0.15, pressure: None, heavy_hydrogens: true };
    Some(recipe.build(&heavy.join("\n").replace("ASP", "ALA"), &OpenMm::default_python()).unwrap())
}

fn by_hand(built: &Built, positions: &[[f64; 3]], solute: &[usize]) -> Vec<f64> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/scaled_by_hand.py");
    let mut command = Command::new(OpenMm::default_python());
    let mut child =
        command.arg(script).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let given = serde_json::json!({
        "system": built.system, "pdb": built.positions, "positions": positions, "solute": solute, "lambdas": LAMBDAS,
    });
    child.stdin.take().unwrap().write_all(given.to_string().as_bytes()).unwrap();
    serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap()
}

/// The largest gap in kJ/mol between an `engine`'s energies on some rungs and those by hand, and their size.
fn largest_gap(engine: &dyn Engine, built: &Built, solute: &[usize]) -> (f64, f64) {
    let (mut chain, mut values) = (new_chain(engine, 1), vec![0.0; 1 + engine.observables().len()]);
    chain.advance(&beta(500.0), 2).unwrap();
    chain.measure(&mut values).unwrap();
    let ([physical], path) = (beta(300.0), engine.path());
    let energy = values[if path == Path::Straight { 1 } else { 2 }];
    let ours = LAMBDAS
        .map(|own| energy + (own - 1.0) * path.energy_between([own * physical, physical], &values));
    let exact = by_hand(built, &chain.coordinates(0).unwrap(), solute);
    assert!((exact[0] - exact[2]).abs() > 1.0, "the rungs must differ: {exact:?}");
    let gap = ours.iter().zip(&exact).map(|(ours, exact)| (ours - exact).abs()).fold(0.0, f64::max);
    println!("{gap:.1e} kJ/mol of {:.0}", exact[2]);
    (gap, exact[2].abs())
}

fn heating(structure: &Structure, solute: &[usize]) -> Heating {
    Heating {
        physical_beta: beta(300.0)[0],
        part: Heated::Solute(Solute::new(structure, solute.iter().copied())),
    }
}

fn in_openmm(built: &Built, structure: &Structure, solute: &[usize]) -> OpenMm {
    let engine = OpenMm::new(built.system.clone(), structure, Dynamics::default());
    engine.platform("Reference").heating(heating(structure, solute))
}

#[test]
fn in_water_every_rung_has_the_energy_of_a_system_that_is_scaled_by_hand() {
    for forcefield in
        [["amber14-all.xml", "amber14/tip3p.xml"], ["charmm36_2024.xml", "charmm36_2024/water.xml"]]
    {
        let Some(built) = built(forcefield, Some(0.1)) else { return };
        let structure = Structure::read(&built.positions).unwrap();
        let solute = structure.solute();
        let (gap, _) = largest_gap(&in_openmm(&built, &structure, &solute), &built, &solute);
        assert!(gap < 1e-4, "{forcefield:?}: {gap}");
    }
}

#[test]
fn in_implicit_water_both_engines_have_it_too_and_openmm_for_a_part_of_the_molecule() {
    for forcefield in
        [["amber14-all.xml", "implicit/gbn2.xml"], ["charmm36_2024.xml", "implicit/obc2.xml"]]
    {
        let Some(built) = built(forcefield, None) else { return };
        let structure = Structure::read(&built.positions).unwrap();
        let (whole, part) = (structure.solute(), Vec::from_iter(structure.atoms_of("3").unwrap()));
        for solute in [&whole, &part] {
            let (gap, _) = largest_gap(&in_openmm(&built, &structure, solute), &built, solute);
            assert!(gap < 1e-4, "{forcefield:?}: {gap}");
        }
        let native = || {
            Native::new(
                Arc::new(System::read(&built.system).unwrap()),
                &structure,
                Dynamics::default(),
            )
            .unwrap()
        };
        // It runs in single precision.
        let (gap, size) =
            largest_gap(&native().heating(heating(&structure, &whole)).unwrap(), &built, &whole);
        assert!(gap < 1e-5 * size, "{forcefield:?}: {gap}");
        assert!(native().heating(heating(&structure, &part)).is_err());
    }
}

/// On a GPU, this tests its own form of the forces, and its precision.
#[test]
fn a_chain_moves_from_the_fastest_platform_to_the_reference_with_its_energies() {
    if python("").is_none() {
        return;
    }
    let [system, positions] = ["xml", "pdb"].map(|own| {
        let file =
            File::open(format!("{}/../../data/ala5/explicit.{own}.gz", env!("CARGO_MANIFEST_DIR")));
        std::io::read_to_string(flate2::read::GzDecoder::new(file.unwrap())).unwrap()
    });
    let built = Built { system, positions };
    let structure = Structure::read(&built.positions).unwrap();
    let solute = structure.solute();
    let fastest = OpenMm::new(built.system.clone(), &structure, Dynamics::default())
        .heating(heating(&structure, &solute));
    let reference = in_openmm(&built, &structure, &solute);
    let mut chain = new_chain(&fastest, 1);
    chain.advance(&beta(500.0), 20).unwrap();
    let moved = reference.load(&[&chain.save().unwrap()[0]]).unwrap();
    let [found, exact] = [chain, moved].map(|mut own| {
        let mut values = vec![0.0; 1 + fastest.observables().len()];
        own.measure(&mut values).unwrap();
        values
    });
    println!("{:?}: {:?} for {:?}", Engine::platform(&fastest), &found[..3], &exact[..3]);
    // Single-precision forces and another grid for PME leave a small part of kT.
    assert!((0..2).all(|term| (found[term] - exact[term]).abs() < 0.25), "{found:?} {exact:?}");
    assert!((found[2] / exact[2] - 1.0).abs() < 1e-4, "{found:?} {exact:?}");
}
