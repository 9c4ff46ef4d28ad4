//! These tests need OpenMM, and say so when it is absent.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use ladderlift_molecules::{BOLTZMANN, Dynamics, OpenMm, Structure, SystemSurvey};
use ladderlift_tempering::{Batch, Engine};

use crate::{beta, energies, failure_to_load, new_chain, row_of_atoms};

const SPRINGS: &str = "system.addForce(force := CustomExternalForce('500*(x^2+y^2+z^2)'))
for atom in range(system.getNumParticles()): force.addParticle(atom)";

/// What `script` prints, or None without OpenMM.
pub(crate) fn python(script: &str) -> Option<String> {
    let run = |script| Command::new(OpenMm::default_python()).args(["-c", script]).output();
    if !run("import openmm").is_ok_and(|output| output.status.success()) {
        // Unlike `eprintln!`, this is not captured.
        std::io::stderr().write_all(b"skipped: OpenMM is not installed\n").unwrap();
        return None;
    }
    let output = run(script).unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Some(String::from_utf8(output.stdout).unwrap())
}

/// The XML of `atoms` atoms, after the Python statements `forces`.
pub(crate) fn system(atoms: usize, forces: &str) -> Option<String> {
    python(&format!(
        "from openmm import *\nsystem = System()\nfor _ in range({atoms}): system.addParticle(10)\n\
         {forces}\nprint(XmlSerializer.serialize(system))"
    ))
}

pub(crate) fn engine(atoms: usize, forces: &str, timestep: f64, friction: f64) -> Option<OpenMm> {
    let dynamics = Dynamics { timestep, friction };
    Some(OpenMm::new(system(atoms, forces)?, &row_of_atoms(atoms), dynamics).platform("Reference"))
}

fn kinetic_after(chain: &mut dyn Batch, kelvin: f64, steps: u64) -> f64 {
    chain.advance(&beta(kelvin), steps).unwrap();
    energies(chain).1
}

#[test]
fn springs_hold_half_kt_in_each_degree_of_freedom() {
    let Some(engine) = engine(300, SPRINGS, 0.02, 20.0) else { return };
    let mut chain = new_chain(&engine, 1);
    for kelvin in [300.0, 500.0] {
        chain.advance(&beta(kelvin), 100).unwrap();
        let sample = |_| {
            chain.advance(&beta(kelvin), 50).unwrap();
            energies(&mut *chain).0 / (450.0 * BOLTZMANN * kelvin)
        };
        let mean = (0..20).map(sample).sum::<f64>() / 20.0;
        assert!((mean - 1.0).abs() < 4.0 / (450.0 * 20.0_f64).sqrt(), "{mean} at {kelvin} K");
    }
}

#[test]
fn velocities_start_at_the_first_beta_and_follow_it_across_a_snapshot() {
    let Some(engine) = engine(1000, "", 0.002, 0.0) else { return };
    let mut chain = new_chain(&engine, 1);
    let cold = kinetic_after(&mut *chain, 300.0, 1);
    assert!((cold / (1500.0 * BOLTZMANN * 300.0) - 1.0).abs() < 4.0 / 1500_f64.sqrt());
    assert!((kinetic_after(&mut *chain, 450.0, 1) / cold - 1.5).abs() < 1e-6);
    let (saved, positions) = (chain.save().unwrap(), chain.coordinates(0).unwrap());
    drop(chain);
    let mut chain = engine.load(&[&saved[0]]).unwrap();
    assert_eq!(chain.coordinates(0).unwrap(), positions);
    assert!((kinetic_after(&mut *chain, 600.0, 1) / cold - 2.0).abs() < 1e-6);
}

#[test]
fn a_seed_fixes_the_noise_and_a_resumed_chain_does_not_replay_it() {
    for platform in ["Reference", "CPU"] {
        // At this friction the velocities are the last step's noise alone.
        let Some(engine) = engine(5, "", 0.002, 1e6) else { return };
        let engine = engine.platform(platform);
        let noise = |snapshot| {
            let mut chain = engine.load(&[&snapshot]).unwrap();
            (kinetic_after(&mut *chain, 300.0, 3), chain.save().unwrap().remove(0))
        };
        let (first, saved) = noise(crate::start(&engine, 1));
        assert!((noise(saved).0 - first).abs() > 1e-3, "{platform}");
        assert!((noise(crate::start(&engine, 2)).0 - first).abs() > 1e-3, "{platform}");
        assert_eq!(noise(crate::start(&engine, 1)).0, first, "{platform}");
    }
}

#[test]
fn a_molecule_stays_whole_as_it_crosses_a_periodic_box() {
    let dimer = "system.setDefaultPeriodicBoxVectors((0.3, 0, 0), (0, 0.3, 0), (0, 0, 0.3))
system.addForce(force := HarmonicBondForce())
force.addBond(0, 1, 0.1, 1e5)
force.setUsesPeriodicBoundaryConditions(True)";
    let Some(engine) = engine(2, dimer, 0.002, 1.0) else { return };
    let mut chain = new_chain(&engine, 1);
    for _ in 0..30 {
        chain.advance(&beta(500.0), 200).unwrap();
        let atoms = chain.coordinates(0).unwrap();
        for (a, b) in atoms[0].iter().zip(atoms[1]) {
            assert!((a - b).abs() < 0.14 && (0.0..=0.3).contains(&a.midpoint(b)), "{atoms:?}");
        }
    }
}

#[test]
fn an_unsuitable_system_is_refused_by_name() {
    let infinite = "system.addForce(force := CustomExternalForce('1/x')); force.addParticle(0)";
    let nested =
        "system.addForce(cv := CustomCVForce('u')); cv.addCollectiveVariable('u', DrudeForce())";
    for (atoms, forces, expected) in [
        (2, "system.addForce(AndersenThermostat(300, 1))", "AndersenThermostat"),
        (2, "system.addForce(DrudeForce())", "DrudeForce cannot be tempered"),
        (2, nested, "DrudeForce cannot be tempered"),
        (3, "", "the System has 3 atoms, but the structure file has 2"),
        (2, "system = VerletIntegrator(1)", "VerletIntegrator, not a System"),
        (2, "print('no XML'); exit()", "the System XML cannot be read"),
        (2, infinite, "the starting positions"),
    ] {
        let Some(xml) = system(atoms, forces) else { return };
        let cause = failure_to_load(&OpenMm::new(xml, &row_of_atoms(2), Dynamics::default()));
        assert!(cause.contains(expected), "{cause}");
    }
}

#[test]
fn a_parameter_that_looks_like_a_temperature_is_named() {
    let forces = format!(
        "{SPRINGS}
for name, value in [('k', 2.5), ('kT', 2.5), ('beta', 20), ('beta0', 0.4), ('t', 0), ('T', 300)]:
    force.addGlobalParameter(name, value)
system.addForce(CustomBondForce('k_B_T*log(r) + RT*r + rt1; k_B_T = 2.49; RT = 2.49; rt1 = 0.1'))"
    );
    let Some(xml) = system(1, &forces) else { return };
    let found = SystemSurvey::of(&xml).unwrap().fixed_temperatures;
    let names = Vec::from_iter(found.iter().map(|own| &own.name));
    assert_eq!(names, ["kT", "beta0", "T", "k_B_T", "RT"]);
    assert_eq!([&found[0].force, &found[4].force], ["CustomExternalForce", "CustomBondForce"]);
}

#[test]
#[cfg(unix)]
fn an_openmm_before_8_2_is_refused_with_its_version() {
    let Some(engine) = engine(1, "", 0.002, 1.0) else { return };
    let old = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/bridge/mocks/old-openmm.sh");
    let cause = failure_to_load(&engine.python(old));
    assert!(cause.contains("it has OpenMM 8.1.1, but 8.2 or later is needed"), "{cause}");
}

#[test]
fn an_unknown_platform_is_refused_with_the_choices() {
    let Some(engine) = engine(1, "", 0.002, 1.0) else { return };
    let cause = failure_to_load(&engine.platform("Abacus"));
    assert!(cause.contains("`Abacus`") && cause.contains("Reference"), "{cause}");
}

#[test]
fn too_long_a_time_step_is_a_blow_up_of_the_chain() {
    for platform in ["Reference", "CPU"] {
        let Some(engine) = engine(2, SPRINGS, 10.0, 0.0) else { return };
        let engine = engine.platform(platform);
        let fault = new_chain(&engine, 1).advance(&beta(300.0), 1000).unwrap_err();
        assert!(fault.chain == Some(0) && fault.cause.contains("blew up by step"), "{fault}");
    }
}

#[test]
fn a_worker_ends_with_its_input_even_during_a_run() {
    let Some(xml) = system(1, "") else { return };
    let mut worker = Command::new(OpenMm::default_python())
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/src/openmm/worker.py"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let requests = serde_json::json!([
        {"do": "prepare", "system": xml, "atoms": 1, "watched": [],
         "timestep": 0.002, "friction": 1, "platform": {"name": "Reference", "precision": null, "devices": [], "properties": {}}},
        {"do": "load", "number": 1, "rung": null, "seed": 1, "steps": 0, "positions": [[0, 0, 0]],
         "velocities": null, "box": null},
        {"do": "run", "chain": 1, "rung": [300, 1], "seed": 1, "steps": 1_000_000_000},
    ]);
    for request in requests.as_array().unwrap() {
        writeln!(worker.stdin.as_mut().unwrap(), "{request}").unwrap();
    }
    let mut replies = BufReader::new(worker.stdout.take().unwrap()).lines();
    assert!(replies.any(|reply| reply.unwrap().contains("heartbeat")));
    drop(worker.stdin.take());
    assert!(replies.all(|reply| reply.unwrap().contains("heartbeat")));
    assert!(worker.wait().unwrap().success());
}

#[test]
fn the_measured_angles_of_ala5_are_those_of_its_coordinates() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data");
    let unzip = format!("import gzip; print(gzip.open(r'{folder}/ala5.xml.gz', 'rt').read())");
    let Some(xml) = python(&unzip) else { return };
    let structure = Structure::read(include_str!("../data/ala5.pdb")).unwrap();
    let engine = OpenMm::new(xml, &structure, Dynamics::default()).platform("Reference");
    let mut chain = new_chain(&engine, 1);
    chain.advance(&beta(300.0), 50).unwrap();
    let mut values = [f64::NAN; 18];
    chain.measure(&mut values).unwrap();
    assert!(values[1] > values[0]);

    // The first and last angles, φ1 and ψ4, by projecting out their middle bond.
    let at = chain.coordinates(0).unwrap();
    for (atoms, angle) in [([6, 12, 14, 16], values[2]), ([32, 34, 36, 42], values[9])] {
        let bond =
            |from: usize, to: usize| [0, 1, 2].map(|i| at[atoms[to]][i] - at[atoms[from]][i]);
        let dot = |a: [f64; 3], b: [f64; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
        let (first, axis, last) = (bond(1, 0), bond(1, 2), bond(2, 3));
        let across = |a, b| dot(a, b) - dot(a, axis) * dot(b, axis) / dot(axis, axis);
        let cosine = across(first, last) / (across(first, first) * across(last, last)).sqrt();
        assert!((angle.cos() - cosine).abs() < 1e-9, "{angle}");
    }
}

#[test]
fn the_fast_form_of_explicit_water_has_the_energy_and_the_forces_of_the_slow_one() {
    let root = env!("CARGO_MANIFEST_DIR");
    let script = format!(
        "import copy, gzip, sys, numpy, openmm.app
sys.dont_write_bytecode = True
sys.path.insert(0, {root:?} + '/src/openmm')
import fast_form
data = {root:?} + '/../../data/ala5/explicit'
slow = openmm.XmlSerializer.deserialize(gzip.open(data + '.xml.gz', 'rt').read())
positions = openmm.app.PDBFile(gzip.open(data + '.pdb.gz', 'rt')).getPositions(asNumpy=True)._value
# Brings the ions together, where their NBFIX counts.
positions[-1] = positions[-4] + [0.3, 0, 0]
fast = copy.deepcopy(slow)
assert fast_form.speed_up(fast) is None
lossy = copy.deepcopy(fast)
[place] = [place for place, force in enumerate(lossy.getForces()) if fast_form.power_of(force)]
lossy.removeForce(place)
def evaluate(system):
    context = openmm.Context(system, openmm.VerletIntegrator(1), openmm.Platform.getPlatform('Reference'))
    context.setPositions(positions)
    state = context.getState(energy=True, forces=True)
    return state.getPotentialEnergy()._value, state.getForces(asNumpy=True)._value
energy, forces = evaluate(slow)
for own_energy, own_forces in map(evaluate, [fast, lossy]):
    print(abs(own_energy / energy - 1), abs(own_forces - forces).max() / abs(forces).max())"
    );
    let Some(printed) = python(&script) else { return };
    let gaps: Vec<f64> = printed.split_whitespace().map(|gap| gap.parse().unwrap()).collect();
    assert!(gaps[0] < 1e-12 && gaps[1] < 1e-12, "{gaps:?}");
    assert!(gaps[2] > 1e-10, "without its NBFIX it would pass too: {gaps:?}");
}

#[test]
fn a_tabulated_force_that_cannot_be_made_fast_is_named() {
    let forces = |depth: f64| {
        format!(
            "system.addForce(builtin := NonbondedForce())
system.addForce(tables := CustomNonbondedForce('acoef(type1, type2)/r^12 - bcoef(type1, type2)/r^6;'))
tables.addPerParticleParameter('type')
for name in ['acoef', 'bcoef']: tables.addTabulatedFunction(name, Discrete2DFunction(1, 1, [1e-3]))
for _ in range(2): builtin.addParticle(0, 0.3, {depth}), tables.addParticle([0])"
        )
    };
    let Some(plain) = engine(2, &forces(0.0), 0.002, 1.0) else { return };
    assert_eq!(plain.advice(), None);
    let advice = engine(2, &forces(0.5), 0.002, 1.0).unwrap().advice().unwrap();
    assert!(advice.contains("has Lennard-Jones terms of its own"), "{advice}");
}
