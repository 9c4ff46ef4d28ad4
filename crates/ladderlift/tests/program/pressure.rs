//! Constant pressure, on an ideal gas: Z ∝ β^−(N + 1), and the mean volume is (N + 1)kT/p.

use std::fs;

use ladderlift::molecules::{BOLTZMANN, dcd};
use ladderlift::pipeline::Table;

use crate::molecules::python_with_openmm;
use crate::support::{Ran, Sandbox};

/// With far fewer, a move of the barostat can be larger than the box, and OpenMM then fails.
const ATOMS: usize = 60;
const SHAPE: f64 = ATOMS as f64 + 1.0;
/// 120 bar, in kJ/mol/nm³.
const PRESSURE: f64 = 120.0 * 6.022_140_76e-2;
const BAROSTAT: &str = "<Force type='MonteCarloBarostat' version='1' pressure='120' temperature='300' frequency='1' randomSeed='0'/>";

const GAS: &str = "version: 1
stages:
  weights:
    kind: weights
    model: {kind: molecule, system: gas.xml, positions: gas.pdb, engine: openmm, platform: Reference}
    ladder: {kelvin: [300, 480], rungs: 4}
    method: park-pande
    chains: 16
    pilot_steps: 400
    steps: 25
    iterations: 150
    rounds: 1
  chains: {kind: sample, weights: weights, kernel: imgs, steps: 25, burn_in: 0, iterations: 3200, chains: 2}
  shares: {kind: occupancy, samples: chains}
  means: {kind: averages, samples: chains, kelvin: [330, 450]}
";

/// In a triclinic box. A periodic force without bonds makes the System periodic.
pub(crate) fn gas() -> Sandbox {
    let (sandbox, particles) = (Sandbox::new(), "<Particle mass='40'/>".repeat(ATOMS));
    let xml = format!(
        "<System type='System' version='1'><PeriodicBoxVectors>
<A x='2' y='0' z='0'/><B x='0.5' y='3' z='0'/><C x='-0.7' y='1' z='4'/></PeriodicBoxVectors>
<Particles>{particles}</Particles><Constraints/><Forces>
<Force type='HarmonicBondForce' version='2' usesPeriodic='1'><Bonds/></Force>
{BAROSTAT}
</Forces></System>"
    );
    sandbox.write("gas.xml", xml.replace('\'', "\""));
    let atom = |x| format!("HETATM    1 AR    AR A   1    {x:4}.000   0.000   0.000\n");
    sandbox.write("gas.pdb", (0..ATOMS).map(atom).collect::<String>());
    sandbox.write("small.yaml", GAS);
    sandbox
}

/// None without OpenMM.
fn run(sandbox: &Sandbox, arguments: &[&str]) -> Option<()> {
    let mut command = sandbox.command(&["run", "small.yaml", "--out", "out"]);
    command.args(arguments).env("LADDERLIFT_PYTHON", python_with_openmm("an ideal gas")?);
    let ran = Ran::from(command.output().unwrap());
    assert_eq!(ran.code, Some(0), "{}", ran.err);
    Some(())
}

/// The ratio of the blocks' summed sums and counts, and its standard error.
fn mean_of(blocks: &[(f64, f64)]) -> (f64, f64) {
    let (size, count) = (blocks.len() as f64, blocks.iter().map(|block| block.1).sum::<f64>());
    let mean = blocks.iter().map(|block| block.0).sum::<f64>() / count;
    let scatter: f64 = blocks.iter().map(|(sum, count)| (sum - mean * count).powi(2)).sum();
    (mean, (scatter * size / (size - 1.0)).sqrt() / count)
}

#[test]
fn an_ideal_gas_has_its_exact_volumes_weights_and_occupancy() {
    let sandbox = gas();
    let Some(()) = run(&sandbox, &[]) else { return };
    let [weights, shares, means] = ["weights/weights", "shares/occupancy", "means/averages"]
        .map(|name| sandbox.table(&format!("out/small/{name}")));
    let mut checks = Vec::new();

    let betas = Vec::from_iter(weights.rows().map(|row| row.number("beta")));
    let found = Vec::from_iter(weights.rows().map(|row| row.number("weight")));
    let exact = |rung: usize| SHAPE * (betas[rung] / betas[0]).ln();
    for (rung, row) in weights.rows().enumerate().skip(1) {
        let weight = (found[rung] - found[0], row.number("error"));
        checks.push((format!("weight of rung {rung}"), weight, exact(rung)));
    }
    // What is left of the weights' errors tilts the occupancy by a known amount.
    let tilts = Vec::from_iter((0..4).map(|rung| (found[rung] - exact(rung)).exp()));
    for (rung, row) in shares.rows().enumerate() {
        let share = (row.number("value"), row.number("error"));
        let exact = tilts[rung] / tilts.iter().sum::<f64>();
        checks.push((format!("occupancy of rung {rung}"), share, exact));
    }

    let mut blocks = [[(0.0, 0.0); 32]; 4];
    for row in sandbox.parts("out/small/chains/samples").iter().flat_map(Table::rows) {
        let block = (row.number("iteration") as usize - 1) / 100;
        let (sum, count) = &mut blocks[row.number("rung") as usize][block];
        (*sum, *count) = (*sum + row.number("volume"), *count + 1.0);
    }
    for (rung, (blocks, beta)) in blocks.iter().zip(&betas).enumerate() {
        checks.push((format!("volume on rung {rung}"), mean_of(blocks), SHAPE / beta / PRESSURE));
    }
    for row in means.rows().filter(|row| row.text("observable") == "volume") {
        let (beta, volume) = (row.number("beta"), (row.number("value"), row.number("error")));
        let name = format!("volume reweighted to {:.0} K", 1.0 / (BOLTZMANN * beta));
        checks.push((name, volume, SHAPE / beta / PRESSURE));
    }

    assert_eq!(checks.len(), 13);
    for (name, (value, error), exact) in &checks {
        println!("{name}: {value:.3} ± {error:.3}, exactly {exact:.3}");
    }
    for (name, (value, error), exact) in checks {
        assert!((value - exact).abs() < 4.0 * error && error < 0.06 * exact, "{name}");
    }
}

#[test]
fn parallel_tempering_in_openmm_gives_the_exact_volumes_and_free_energies() {
    let sandbox = gas();
    let (_, rest) = GAS.split_once("    method:").unwrap();
    let stages = "    method: none
  chains: {kind: sample, weights: weights, kernel: deo, steps: 25, iterations: 1200, chains: 2, burn_in: 100}
  means: {kind: averages, samples: chains, kelvin: [330, 450]}
";
    sandbox.edit("small.yaml", &format!("    method:{rest}"), stages);
    let Some(()) = run(&sandbox, &[]) else { return };
    let [means, energies] =
        ["averages", "free_energies"].map(|name| sandbox.table(&format!("out/small/means/{name}")));
    let volumes = means.rows().filter(|row| row.text("observable") == "volume");
    let mut checks =
        Vec::from_iter(volumes.map(|row| (row, "value", SHAPE / row.number("beta") / PRESSURE)));
    let hottest = 1.0 / (BOLTZMANN * 480.0);
    checks.extend(
        energies
            .rows()
            .skip(1)
            .map(|row| (row, "free_energy", SHAPE * (row.number("beta") / hottest).ln())),
    );
    assert_eq!(checks.len(), 5);
    for (row, column, exact) in checks {
        let (value, error) = (row.number(column), row.number("error"));
        println!("{value:.3} ± {error:.3}, exactly {exact:.3}");
        assert!((value - exact).abs() < 4.0 * error && error < 0.03 * exact);
    }
    assert!(
        sandbox
            .table("out/small/chains/traffic")
            .rows()
            .all(|row| row.number("round_trips") > 50.0)
    );
}

#[test]
fn each_frame_of_an_extended_run_has_the_box_of_its_row() {
    let sandbox = gas();
    sandbox.edit("small.yaml", "rounds: 1", "rounds: 0");
    sandbox.edit(
        "small.yaml",
        "3200, chains: 2",
        "40, chains: 1, origin: random, trajectory_every: 2, trajectory_kelvin: 360",
    );
    let Some(()) = run(&sandbox, &["--stage", "chains"]) else { return };
    sandbox.edit("small.yaml", "iterations: 40", "iterations: 120");
    run(&sandbox, &["--stage", "chains", "--checkpoint-every", "0.01"]);

    let samples = sandbox.parts("out/small/chains/samples");
    let rows = samples.iter().flat_map(Table::rows).filter(|row| row.number("rung") == 2.0);
    let rows = Vec::from_iter(rows.filter(|row| row.number("iteration") % 2.0 == 0.0));
    let file = sandbox.path("out/small/chains/trajectories/imgs-d1.0-k4-c00000.dcd");
    let mut expected = dcd::header(ATOMS, rows.len() as u64, 50, 0.002, true);
    let bytes = fs::read(file).unwrap();
    let frames = bytes[dcd::HEADER_BYTES..].chunks(56 + dcd::frame(&[[0.0; 3]; ATOMS]).len());
    assert!(!rows.is_empty() && frames.len() == rows.len());
    for (frame, row) in frames.zip(rows) {
        let first_edge = f64::from_le_bytes(frame[4..12].try_into().unwrap());
        assert!((24.0 * (first_edge / 20.0).powi(3) / row.number("volume") - 1.0).abs() < 1e-9);
        expected.extend(frame);
    }
    assert!(bytes == expected, "the header differs");
}

#[test]
fn a_force_that_cannot_run_is_refused_with_its_file_and_line() {
    for (file, from, to, cause) in [
        ("gas.xml", "MonteCarlo", "MonteCarloFlexible", "gas.xml:5: MonteCarloFlexibleBarostat is"),
        ("gas.xml", "MonteCarloBarostat", "DrudeForce", "gas.xml:5: the System's DrudeForce"),
        ("gas.xml", "MonteCarloBarostat", "AndersenThermostat", "gas.xml:5: the System's Andersen"),
        ("small.yaml", ", engine: openmm, platform: Reference", "", "use `engine: openmm`"),
    ] {
        let sandbox = gas();
        sandbox.edit(file, from, to);
        let ran = sandbox.run(&["run", "small.yaml"]);
        assert!(ran.code == Some(2) && ran.err.contains(cause), "{}", ran.err);
    }
}
