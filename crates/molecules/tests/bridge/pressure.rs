//! Barostats, on an ideal gas. All but the refusals need OpenMM.

use ladderlift_molecules::{BOLTZMANN, OpenMm, SystemSurvey};
use ladderlift_tempering::{Batch, Engine};

use crate::real::engine;
use crate::{beta, failure_to_load, new_chain, row_of_atoms};

/// In kJ/mol/nm³.
const BAR: f64 = 6.022_140_76e-2;
/// With far fewer, a move of the barostat can be larger than the box, and OpenMM then fails.
const ATOMS: usize = 60;

/// In a triclinic box of 24 nm³, whose height is 4 nm.
fn gas(barostat: &str) -> Option<OpenMm> {
    let forces = format!(
        "system.setDefaultPeriodicBoxVectors((2, 0, 0), (0.5, 3, 0), (-0.7, 1, 4))
system.addForce(force := HarmonicBondForce())
force.setUsesPeriodicBoundaryConditions(True)
system.addForce({barostat})"
    );
    engine(ATOMS, &forces, 0.002, 1.0)
}

/// The energy, the total energy and the volume.
fn after(chain: &mut dyn Batch, kelvin: f64, steps: u64) -> [f64; 3] {
    let mut values = [f64::NAN; 3];
    chain.advance(&beta(kelvin), steps).unwrap();
    chain.measure(&mut values).unwrap();
    values
}

#[test]
fn under_each_barostat_the_enthalpy_of_a_gas_follows_the_temperature() {
    for barostat in [
        "MonteCarloBarostat(120, 100, 1)",
        "MonteCarloAnisotropicBarostat((1, 2, 120), 100, False, False, True, 1)",
        // At a fixed height h, a tension γ takes γ/h from the pressure.
        "MonteCarloMembraneBarostat(150, 120, 100, 0, MonteCarloMembraneBarostat.ZFixed, 1)",
    ] {
        let Some(engine) = gas(barostat) else { return };
        assert_eq!(engine.observables(), ["total_energy", "volume"]);
        let mut chain = new_chain(&engine, 1);
        for kelvin in [300.0, 500.0] {
            after(&mut *chain, kelvin, 1000);
            // Samples this far apart are independent, and βH is Gamma(N + 1).
            let (count, shape) = (200, ATOMS as f64 + 1.0);
            let sample = |_| {
                let [energy, total, volume] = after(&mut *chain, kelvin, 75);
                assert!((energy / (120.0 * BAR * volume) - 1.0).abs() < 1e-9 && total > energy);
                energy / (BOLTZMANN * kelvin)
            };
            let mean = (0..count).map(sample).sum::<f64>() / f64::from(count);
            let error = (shape / f64::from(count)).sqrt();
            assert!((mean - shape).abs() < 4.0 * error, "{barostat}: {mean} at {kelvin} K");
        }
    }
}

#[test]
fn the_seed_of_the_chain_fixes_the_moves_of_the_barostat() {
    for platform in ["Reference", "CPU"] {
        let Some(engine) = gas("MonteCarloBarostat(120, 300, 1)") else { return };
        let engine = engine.platform(platform);
        let volume = |seed| after(&mut *new_chain(&engine, seed), 300.0, 20)[2];
        assert_eq!(volume(1), volume(1), "{platform}");
        assert_ne!(volume(1), volume(2), "{platform}");
    }
}

#[test]
fn the_box_and_the_barostats_count_of_steps_survive_snapshots() {
    // The volume starts at its most likely value, so that about one move in 500 is refused.
    let Some(engine) = gas("MonteCarloBarostat(103.9, 300, 7)") else { return };
    for steps_between_loads in [1, 3, 10] {
        let (mut chain, mut volume, mut moves) = (new_chain(&engine, 1), 24.0, Vec::new());
        for step in 1..=30 {
            let before = std::mem::replace(&mut volume, after(&mut *chain, 300.0, 1)[2]);
            moves.extend((volume != before).then_some(step));
            if step % steps_between_loads == 0 {
                let (saved, cell) = (chain.save().unwrap(), chain.unit_cell(0).unwrap());
                drop(chain);
                chain = engine.load(&[&saved[0]]).unwrap();
                assert!(cell.is_some() && chain.unit_cell(0).unwrap() == cell);
            }
        }
        assert_eq!(moves, [7, 14, 21, 28], "loaded every {steps_between_loads} steps");
    }
}

#[test]
fn a_barostat_needs_a_periodic_system_unless_it_is_switched_off() {
    let with = |frequency| format!("system.addForce(MonteCarloBarostat(1, 300, {frequency}))");
    let Some(on) = engine(2, &with(25), 0.002, 1.0) else { return };
    let cause = failure_to_load(&on);
    assert!(cause.contains("MonteCarloBarostat, but none of its forces is periodic"), "{cause}");
    let off = engine(2, &with(0), 0.002, 1.0).unwrap();
    assert_eq!(off.observables(), ["total_energy"]);
    assert_eq!(new_chain(&off, 1).unit_cell(0).unwrap(), None);
}

#[test]
fn a_barostat_without_an_exact_rung_move_is_refused_by_name_and_line() {
    let force = |kind: &str, rest: &str| {
        format!("<Force type='MonteCarlo{kind}Barostat' frequency='25' {rest}/>")
    };
    let axes = |on: u8| {
        format!("pressurex='1' pressurey='1' pressurez='2' scalex='{on}' scaley='0' scalez='{on}'")
    };
    let plain = force("", "pressure='1'");
    for (forces, expected) in [
        (force("Flexible", "pressure='1'"), "MonteCarloFlexibleBarostat is not supported"),
        (force("Anisotropic", &axes(1)), "has the pressures [1.0, 2.0] bar"),
        (force("Anisotropic", &axes(0)), "scales no axis"),
        (force("Membrane", "zmode='2'"), "in the mode ConstantVolume"),
        (force("", "pressure='nan'"), "`pressure` is not a finite number"),
        (plain.replace("25", "-1"), "`frequency` is -1"),
        (plain.repeat(2), "a second barostat"),
    ] {
        let xml = format!("<System>\n<Forces>\n{forces}\n</Forces></System>");
        let error = SystemSurvey::of(&xml).err().unwrap();
        assert!(error.line == 3 && error.cause.contains(expected), "{error}");
        let cause = failure_to_load(&OpenMm::new(xml, &row_of_atoms(1), Default::default()));
        assert!(cause.contains(expected), "{cause}");
    }
}
