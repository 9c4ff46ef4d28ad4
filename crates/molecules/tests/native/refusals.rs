//! Nothing in a System is skipped silently.

use ladderlift_molecules::System;
use ladderlift_tempering::Generator;
use rand::{RngExt, SeedableRng};

use crate::fixture;

#[test]
fn what_is_not_implemented_is_refused_by_name_and_line() {
    let xml = fixture("ala5.xml.gz");
    for (from, to, name) in [
        ("</Forces>", "<Force type=\"CustomAngleForce\"/></Forces>", "CustomAngleForce"),
        ("</Forces>", "<Force type=\"MonteCarloBarostat\"/></Forces>", "MonteCarloBarostat"),
        (
            "method=\"0\" name=\"NonbondedForce\"",
            "method=\"4\" name=\"NonbondedForce\"",
            "a periodic box (in NonbondedForce)",
        ),
        (
            "method=\"0\" name=\"CustomGBForce\"",
            "method=\"1\" name=\"CustomGBForce\"",
            "a cut-off (in CustomGBForce)",
        ),
        ("usesPeriodic=\"0\"", "usesPeriodic=\"1\"", "a periodic box"),
        ("4*epsilon", "erf(r)*epsilon", "the function `erf` (in CustomBondForce)"),
        ("/r^12", "/r^9", "a CustomNonbondedForce other than"),
        ("k*min", "depth*min", "the unknown name `depth` (in CustomTorsionForce)"),
        ("psi-0.8*psi^2+4.85*psi", "0.8*psi+2.909125*psi", "the implicit water OBC1"),
        ("charge^2/B", "charge^3/B", "this form of CustomGBForce"),
        ("<ParticleOffsets/>", "<ParticleOffsets><Offset/></ParticleOffsets>", "ParticleOffsets"),
        (
            "<Particle mass=\"14.007\"/>",
            "<Particle mass=\"0\"><LocalCoordinatesSite/></Particle>",
            "virtual sites (LocalCoordinatesSite)",
        ),
        ("mass=\"14.007\"", "mass=\"0\"", "atoms without mass"),
    ] {
        let line = xml[..xml.find(from).expect(from)].matches('\n').count() + 1;
        let error = System::read(&xml.replacen(from, to, 1)).unwrap_err();
        assert!(error.cause.contains(name) && error.cause.contains("engine: openmm"), "{error}");
        // These are put down to their force, which begins on an earlier line.
        let is_inside =
            ["ParticleOffsets", "OBC1", "CustomGBForce"].iter().any(|end| name.ends_with(end));
        assert!(error.line == line || is_inside, "{error}, not line {line}");
    }
}

#[test]
fn what_needs_another_thermostat_is_not_sent_to_the_other_engine() {
    let periodic = fixture("ala5.xml.gz").replacen("usesPeriodic=\"0\"", "usesPeriodic=\"1\"", 1);
    for name in ["DrudeForce", "AndersenThermostat"] {
        let xml = periodic.replace("</Forces>", &format!("<Force type=\"{name}\"/></Forces>"));
        let error = System::read(&xml).unwrap_err();
        assert!(error.cause.contains(name) && !error.cause.contains("engine: openmm"), "{error}");
    }
}

#[test]
fn no_damage_to_a_file_panics() {
    let (xml, mut rng) = (fixture("mixed-amber.xml.gz"), Generator::seed_from_u64(1));
    let mut refused = 0;
    for _ in 0..300 {
        let mut pieces: Vec<&str> = xml.split('"').collect();
        let value = 2 * rng.random_range(0..pieces.len() / 2) + 1;
        pieces[value] =
            ["", "-1", "0", "64", "1e99", "NaN", "0.5", "<"][rng.random_range(0..8usize)];
        match System::read(&pieces.join("\"")) {
            Ok(system) => assert!(system.evaluate(&vec![[0.0; 3]; system.atoms()]).is_some()),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 100);
}
