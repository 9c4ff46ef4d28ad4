//! Stiff bonds, whose energy a careless rung move raises by some percent.

use ladderlift::molecules::BOLTZMANN;

use crate::molecules::python_with_openmm;
use crate::support::{Ran, Sandbox};

const BONDS: usize = 24;
const LENGTH: f64 = 0.15;

/// From ωΔt = 0.6 to 1.2, at 4 fs.
fn stiffness(bond: usize) -> f64 {
    135_000.0 * (1.0 + bond as f64 / (BONDS - 1) as f64).powi(2)
}

/// With x = r − d and σ² = kT/k, the weight r² gives ⟨x²⟩ = σ²·(d² + 3σ²)/(d² + σ²).
fn exact_energy(kelvin: f64) -> f64 {
    let (kt, square) = (BOLTZMANN * kelvin, LENGTH * LENGTH);
    let of_variance = |variance: f64| 0.5 * kt * (square + 3.0 * variance) / (square + variance);
    (0..BONDS).map(|bond| of_variance(kt / stiffness(bond))).sum()
}

/// Molecules of three atoms, in which a stiff bond pulls on a constraint.
fn molecules(model: &str, run: &str) -> Sandbox {
    let each = |line: &dyn Fn(usize) -> String| (0..BONDS).map(line).collect::<String>();
    let particles = "<Particle mass='12'/>".repeat(3 * BONDS);
    let constraints = each(&|own| {
        format!("<Constraint d='{LENGTH}' p1='{}' p2='{}'/>", 3 * own + 1, 3 * own + 2)
    });
    let bonds = each(&|own| {
        format!("<Bond d='{LENGTH}' k='{}' p1='{}' p2='{}'/>", stiffness(own), 3 * own, 3 * own + 1)
    });
    let xml = format!(
        "<System type='System' version='1'><PeriodicBoxVectors>
<A x='2' y='0' z='0'/><B x='0' y='2' z='0'/><C x='0' y='0' z='2'/></PeriodicBoxVectors>
<Particles>{particles}</Particles><Constraints>{constraints}</Constraints><Forces>
<Force type='HarmonicBondForce' version='2' usesPeriodic='0'><Bonds>{bonds}</Bonds></Force>
</Forces></System>"
    );
    let sandbox = Sandbox::new();
    sandbox.write("stiff.xml", xml.replace('\'', "\""));
    let atom =
        |x| format!("HETATM    1 C    UNK A   1    {:8.3}   0.000   0.000\n", 1.5 * x as f64);
    sandbox.write("stiff.pdb", (0..3 * BONDS).map(atom).collect::<String>());
    sandbox.write(
        "stiff.yaml",
        format!(
            "version: 1
stages:
  w:
    kind: weights
    model: {{kind: molecule, system: stiff.xml, positions: stiff.pdb, timestep_fs: 4, {model}}}
    ladder: {{kelvin: [300, 660], rungs: 4, spacing: geometric}}
    method: given
    values: [0, 3.154, 6.308, 9.461]
  s: {{kind: sample, weights: w, {run}}}
  a: {{kind: averages, samples: s, kelvin: [450]}}"
        ),
    );
    sandbox
}

fn assert_exact(sandbox: &Sandbox, cases: usize) {
    let averages = sandbox.table("out/stiff/a/averages");
    let energies = Vec::from_iter(averages.rows().filter(|row| row.text("observable") == "energy"));
    assert_eq!(energies.len(), cases);
    for row in energies {
        let (found, error, exact) = (row.number("value"), row.number("error"), exact_energy(450.0));
        let said = format!("{}: {found:.3} ± {error:.3}, for {exact:.3}", row.text("kernel"));
        println!("{said}");
        assert!((found - exact).abs() < 3.5 * error && error < 0.003 * exact, "{said}");
    }
}

#[test]
fn the_native_engine_tempers_stiff_bonds_to_their_exact_energy() {
    let run = "kernel: [mirror, deo], steps: 10, iterations: 4000, chains: 16";
    let sandbox = molecules("friction_per_ps: 8", run);
    sandbox.succeed(&["run", "stiff.yaml", "--out", "out"]);
    assert_exact(&sandbox, 2);
}

/// A constraint's share of a half step is kinetic energy too, so only free atoms have an exact one.
#[test]
fn a_total_energy_on_stiff_bonds_is_that_of_the_wanted_temperature() {
    let sandbox = molecules("friction_per_ps: 8", "steps: 10, iterations: 2000, chains: 16");
    let xml = std::fs::read_to_string(sandbox.path("stiff.xml")).unwrap();
    let pieces = xml.split_inclusive('>').filter(|tag| !tag.starts_with("<Constraint "));
    sandbox.write("stiff.xml", String::from_iter(pieces));
    sandbox.edit("stiff.yaml", "kelvin: [450]", "kelvin: [300]");
    sandbox.succeed(&["run", "stiff.yaml", "--out", "out"]);
    let exact = exact_energy(300.0) + 4.5 * BONDS as f64 * BOLTZMANN * 300.0;
    let averages = sandbox.table("out/stiff/a/averages");
    let row = averages.rows().find(|row| row.text("observable") == "total_energy").unwrap();
    let (found, error) = (row.number("value"), row.number("error"));
    assert!((found - exact).abs() < 3.5 * error && row.flag("reliable"), "{found} ± {error}");
}

#[test]
fn openmm_tempers_stiff_bonds_to_their_exact_energy() {
    let Some(python) = python_with_openmm("stiff bonds") else { return };
    let run = "steps: 5, iterations: 40000, chains: 2, burn_in: 100";
    let sandbox = molecules("friction_per_ps: 8, engine: openmm, platform: Reference", run);
    let mut command = sandbox.command(&["run", "stiff.yaml", "--out", "out"]);
    let ran = Ran::from(command.env("LADDERLIFT_PYTHON", python).output().unwrap());
    assert_eq!(ran.code, Some(0), "{}", ran.err);
    assert_exact(&sandbox, 1);
}
