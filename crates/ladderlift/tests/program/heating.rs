//! Each way of heating, on a rotor whose answer is exact.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use ladderlift::molecules::BOLTZMANN;
use ladderlift::pipeline::Row;

use crate::molecules::python_with_openmm;
use crate::support::{Ran, Sandbox};

/// The periodicity, phase and height of the terms of each torsion. Its barriers are 5 to 7 kT.
const TERMS: [(f64, f64, f64); 2] = [(1.0, 1.0, 2.0), (2.0, 0.0, 7.0)];
/// The first torsion lies in the first residue, and the last one across its border.
const VARIABLES: &str = "observables: {inner: {dihedral: [1, 2, 3, 4]}, outer: {dihedral: [3, 4, 5, 6]}, \
    inner_up: {region: {inner: [0, 3.14159]}}, outer_up: {region: {outer: [0, 3.14159]}}}";

/// Only the torsions couple to the dihedral angles, so each has the density exp(−βV) of its own.
fn exact_share() -> f64 {
    let weight = |step: u32| {
        let angle = (f64::from(step) + 0.5) / 2000.0 * TAU - PI;
        let energy =
            TERMS.iter().map(|(n, phase, height)| height * (1.0 + (n * angle - phase).cos()));
        (-energy.sum::<f64>() / (BOLTZMANN * 300.0)).exp()
    };
    (1000..2000).map(weight).sum::<f64>() / (0..2000).map(weight).sum::<f64>()
}

/// A chain of six atoms, as residues of four and two.
pub(crate) fn rotor(model: &str, hottest: u32, run: &str) -> Sandbox {
    let each =
        |count: usize, line: &dyn Fn(usize) -> String| (0..count).map(line).collect::<String>();
    let atoms =
        |first: usize, count: usize| each(count, &|n| format!(" p{}='{}'", n + 1, first + n));
    let bonds = each(5, &|at| format!("<Bond d='0.15' k='30000'{}/>", atoms(at, 2)));
    let angles = each(4, &|at| format!("<Angle a='1.9' k='300'{}/>", atoms(at, 3)));
    let torsions = each(4, &|at| {
        let (n, phase, height) = TERMS[at % 2];
        format!("<Torsion k='{height}' periodicity='{n}' phase='{phase}'{}/>", atoms(at / 2 * 2, 4))
    });
    let xml = format!(
        "<System type='System' version='1'><PeriodicBoxVectors>
<A x='2' y='0' z='0'/><B x='0' y='2' z='0'/><C x='0' y='0' z='2'/></PeriodicBoxVectors>
<Particles>{}</Particles><Constraints/><Forces>
<Force type='HarmonicBondForce' version='2' usesPeriodic='0'><Bonds>{bonds}</Bonds></Force>
<Force type='HarmonicAngleForce' version='2' usesPeriodic='0'><Angles>{angles}</Angles></Force>
<Force type='PeriodicTorsionForce' version='2' usesPeriodic='0'><Torsions>{torsions}</Torsions></Force>
</Forces></System>",
        "<Particle mass='12'/>".repeat(6)
    );
    let sandbox = Sandbox::new();
    sandbox.write("rotor.xml", xml.replace('\'', "\""));
    let atom = |n: usize| {
        let (x, y, z) = (1.22 * n as f64, 0.87 * (n % 2) as f64, 0.2 * (n % 3) as f64);
        format!("HETATM{:5}  C{}  ROT A{:4}    {x:8.3}{y:8.3}{z:8.3}\n", n + 1, n + 1, 1 + n / 4)
    };
    sandbox.write("rotor.pdb", each(6, &atom));
    sandbox.write(
        "rotor.yaml",
        format!(
            "version: 1
stages:
  w:
    kind: weights
    model: {{kind: molecule, system: rotor.xml, positions: rotor.pdb, timestep_fs: 4, friction_per_ps: 4, {VARIABLES}, {model}}}
    ladder: {{kelvin: [300, {hottest}], rungs: 4, spacing: tuned}}
    chains: 4
    steps: 25
    tolerance: 0.5
  s: {{kind: sample, weights: w, steps: 50, burn_in: 100, {run}}}
  a: {{kind: averages, samples: s, kelvin: 300, observables: [inner_up, outer_up]}}"
        ),
    );
    sandbox
}

/// How many errors a `row` lies from the exact share.
fn deviation(row: Row<'_>) -> f64 {
    (row.number("value") - exact_share()) / row.number("error")
}

fn assert_exact(sandbox: &Sandbox, cases: usize) {
    let averages = sandbox.table("out/rotor/a/averages");
    assert_eq!(averages.rows().len(), 2 * cases);
    for row in averages.rows() {
        let [found, error] = ["value", "error"].map(|name| row.number(name));
        let said =
            format!("{}: {found:.4} ± {error:.4}, for {:.4}", row.text("kernel"), exact_share());
        println!("{said}");
        assert!(deviation(row).abs() < 3.5 && error < 0.015 && row.flag("reliable"), "{said}");
    }
}

const WAYS: [(&str, u32); 3] =
    [("heat: everything", 1200), ("heat: solute", 3000), ("heat: [inner, outer]", 3000)];

#[test]
fn each_way_of_heating_finds_the_exact_share_on_the_native_engine() {
    for (heat, hottest) in WAYS {
        let sandbox =
            rotor(heat, hottest, "kernel: [mh, imgs, mirror, deo], chains: 16, iterations: 5000");
        sandbox.succeed(&["run", "rotor.yaml", "--out", "out"]);
        assert_exact(&sandbox, 4);
    }
}

const OPENMM: &str = "engine: openmm, platform: Reference";

/// None without OpenMM.
fn run_in_openmm(sandbox: &Sandbox) -> Option<Ran> {
    let mut command = sandbox.command(&["run", "rotor.yaml", "--out", "out"]);
    let ran = Ran::from(
        command.env("LADDERLIFT_PYTHON", python_with_openmm("a heated rotor")?).output().unwrap(),
    );
    assert_eq!(ran.code, Some(0), "{}", ran.err);
    Some(ran)
}

#[test]
fn each_way_of_heating_finds_the_exact_share_in_openmm() {
    for (heat, hottest) in WAYS {
        let sandbox = rotor(&format!("{OPENMM}, {heat}"), hottest, "chains: 2, iterations: 20000");
        let Some(ran) = run_in_openmm(&sandbox) else { return };
        assert_exact(&sandbox, 1);
        let manifest = std::fs::read_to_string(sandbox.path("out/rotor/s/manifest.json")).unwrap();
        assert!(ran.err.contains("Reference") && manifest.contains("Reference"), "{}", ran.err);
    }
}

/// The outer torsion is then scaled by √λ, so the rungs differ by two terms.
#[test]
fn a_solute_that_is_a_part_needs_the_root_of_lambda_across_its_border() {
    let sandbox = rotor(
        &format!("{OPENMM}, heat: solute, solute: [1]"),
        6000,
        "chains: 2, iterations: 40000",
    );
    if run_in_openmm(&sandbox).is_none() {
        return;
    }
    assert_exact(&sandbox, 1);

    // The same run, as another program would hand it over.
    let (parts, weights) =
        (sandbox.parts("out/rotor/s/samples"), sandbox.table("out/rotor/w/weights"));
    let betas = Vec::from_iter(weights.rows().map(|row| row.number("beta")));
    let reweighted = |power: f64| {
        let mut text = String::from("chain,state,outer_up,U,U_1.0,U_0.5,U_0.25,U_0");
        for row in parts.iter().flat_map(|part| part.rows()) {
            let cross = row.number("cross_energy");
            let solute = row.number("heated_energy") - cross / 2.0;
            write!(
                text,
                "\n{},{},{},7",
                row.number("chain"),
                row.number("rung"),
                row.number("outer_up")
            )
            .unwrap();
            for lambda in betas.iter().rev().map(|beta| beta / betas[3]) {
                write!(text, ",{}", betas[3] * (lambda * solute + lambda.powf(power) * cross))
                    .unwrap();
            }
        }
        sandbox.write("run.csv", text);
        let ran = sandbox.run(&[
            "reweight",
            "run.csv",
            "--potentials",
            "u*",
            "--at",
            "3",
            "--average",
            "outer_up",
            "--json",
        ]);
        serde_json::from_str::<serde_json::Value>(&ran.out).expect(&ran.err)["averages"][0].clone()
    };
    let is_right = |found: &serde_json::Value| {
        let [value, error] =
            ["value", "error"].map(|name| found[name].as_f64().unwrap_or(f64::NAN));
        (value - exact_share()).abs() < 3.5 * error && found["reliable"] == true
    };
    let [right, wrong] = [0.5, 1.0].map(reweighted);
    assert!(is_right(&right) && !is_right(&wrong), "{right}\n{wrong}");
}

#[test]
fn a_heated_run_goes_on_from_its_checkpoints_as_if_unbroken() {
    for heat in ["heat: solute", "heat: [inner]"] {
        let [parted, whole] = [200, 500].map(|length| {
            rotor(heat, 3000, &format!("kernel: [imgs, deo], chains: 4, iterations: {length}"))
        });
        parted.succeed(&["run", "rotor.yaml", "--out", "out"]);
        parted.edit("rotor.yaml", "iterations: 200", "iterations: 500");
        let [parted, whole] = [parted, whole].map(|sandbox| {
            sandbox.succeed(&["run", "rotor.yaml", "--out", "out"]);
            sandbox.succeed(&["verify", "out"]);
            sandbox.table("out/rotor/a/averages")
        });
        assert!(parted == whole, "{heat}");
    }
}

#[test]
fn what_cannot_be_heated_or_asked_for_is_refused_at_its_line() {
    for (model, cause) in [
        ("heat: [iner]", "inner"),
        ("heat: [inner_up]", "only dihedral angles can be heated"),
        ("heat: [inner, inner]", "the same bond"),
        ("heat: solute, solute: [1]", "only `engine: openmm`"),
        ("heat: solute, solute: [7], engine: openmm", "no residue `7`"),
        ("solute: [1], engine: openmm", "it needs `heat: solute`"),
    ] {
        let ran = rotor(model, 3000, "").run(&["run", "rotor.yaml"]);
        assert!(
            ran.code == Some(2) && ran.err.contains("rotor.yaml:5") && ran.err.contains(cause),
            "{}",
            ran.err
        );
    }
    let sandbox = rotor("heat: solute", 3000, "");
    sandbox.edit("rotor.yaml", "kelvin: 300,", "kelvin: 400,");
    let ran = sandbox.run(&["run", "rotor.yaml"]);
    assert!(ran.code == Some(2) && ran.err.contains("coldest rung"), "{}", ran.err);
}

#[test]
fn imported_samples_of_a_heated_run_give_the_physical_rung_alone() {
    let sandbox = rotor("heat: [inner, outer]", 3000, "chains: 16, iterations: 5000");
    sandbox.succeed(&["run", "rotor.yaml", "--out", "first"]);
    let mut text = String::from("chain,kelvin,heated_energy (kJ/mol),inner_up,outer_up");
    for row in sandbox.parts("first/rotor/s/samples").iter().flat_map(|part| part.rows()) {
        let [chain, beta, energy, inner, outer] =
            ["chain", "beta", "heated_energy", "inner_up", "outer_up"].map(|name| row.number(name));
        write!(text, "\n{chain},{:.3},{energy},{inner},{outer}", 1.0 / (BOLTZMANN * beta)).unwrap();
    }
    sandbox.write("run.csv", text);
    let stages = "s: {kind: import, file: run.csv}, a: {kind: averages, samples: s, kelvin: 300, observables: [inner_up, outer_up]}";
    sandbox.write("rotor.yaml", format!("version: 1\nstages: {{{stages}}}"));
    sandbox.succeed(&["run", "rotor.yaml", "--out", "out"]);
    assert_exact(&sandbox, 1);
    sandbox.edit("rotor.yaml", "kelvin: 300", "kelvin: 400");
    for arguments in [&["run", "rotor.yaml"][..], &["reweight", "run.csv", "--at", "400"]] {
        let ran = sandbox.run(arguments);
        assert!(ran.code == Some(2) && ran.err.contains("coldest rung"), "{}", ran.err);
    }

    let landscape =
        sandbox.json(&["reweight", "run.csv", "--profile", "inner_up,outer_up", "--bins", "2"]);
    let both = &landscape["profile"][3];
    // Each bin is a quarter of the square, and the two torsions are independent.
    let exact = -(4.0 * exact_share() * exact_share()).ln();
    assert!(
        (both["free_energy"].as_f64().unwrap() - exact).abs()
            < 3.5 * both["error"].as_f64().unwrap(),
        "{both} {exact}"
    );
}

#[test]
fn our_heated_samples_give_no_false_energy_and_no_false_physical_rung() {
    let samples = "out/rotor/s/samples.parquet";
    let sandbox = rotor("heat: [inner]", 3000, "chains: 4, iterations: 500");
    sandbox.succeed(&["run", "rotor.yaml", "--out", "out"]);
    let state = &sandbox.json(&["reweight", samples])["states"][3];
    assert!(state["free_energy"].is_number() && state.get("mean_energy").is_none(), "{state}");

    sandbox.edit(
        "rotor.yaml",
        "chains: 4, iterations: 500",
        "kernel: fixed, start: hottest, iterations: 50",
    );
    sandbox.succeed(&["run", "rotor.yaml", "--out", "out", "--stage", "s"]);
    let ran = sandbox.run(&["reweight", samples, "--average", "inner_up"]);
    assert!(
        ran.code == Some(2) && ran.err.contains("no row is on its coldest rung"),
        "{}",
        ran.err
    );
}
