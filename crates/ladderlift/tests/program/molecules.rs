//! Molecules, on both engines.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use ladderlift::molecules::{OpenMm, dcd};
use ladderlift::pipeline::Table;

use crate::support::{Ran, Sandbox, files_below, packaged};

const PEPTIDE: &str = "version: 1
stages:
  weights:
    kind: weights
    model: {kind: molecule, system: ala5.xml.gz, positions: ala5.pdb}
    ladder: {kelvin: [300, 400], rungs: 4}
    method: park-pande
    chains: 2
    pilot_steps: 200
    rounds: 0
  chains: {kind: sample, weights: weights, kernel: imgs, steps: 10, iterations: 45, chains: 2, equilibration: 5, burn_in: 0, trajectory_every: 10}
  turn: {kind: profile, samples: chains, kelvin: 300, coordinate: psi3, bins: {from: 0, to: 6.283, count: 8}}
";

pub(crate) fn peptide() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("small.yaml", PEPTIDE);
    for extension in ["xml.gz", "pdb"] {
        sandbox.write(
            &format!("ala5.{extension}"),
            fs::read(packaged(&format!("data/ala5/implicit.{extension}"))).unwrap(),
        );
    }
    sandbox
}

/// None without OpenMM, after saying what is `skipped`.
pub(crate) fn python_with_openmm(skipped: &str) -> Option<PathBuf> {
    let python = OpenMm::default_python();
    let import = Command::new(&python).args(["-c", "import openmm"]).output();
    if import.is_ok_and(|output| output.status.success()) {
        return Some(python);
    }
    // Unlike `eprintln!`, this is not captured.
    let notice =
        format!("skipped: {skipped}, since OpenMM is not installed (see docs/molecules/openmm.md)");
    std::io::stderr().write_all((notice + "\n").as_bytes()).unwrap();
    None
}

#[test]
fn energy_gives_terms_that_add_up_and_forces_that_cancel() {
    let ran = peptide().succeed(&[
        "energy",
        "--system",
        "ala5.xml.gz",
        "--positions",
        "ala5.pdb",
        "--json",
    ]);
    let answer: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    let sum: f64 = answer["terms"]
        .as_array()
        .unwrap()
        .iter()
        .map(|term| term["energy"].as_f64().unwrap())
        .sum();
    assert!((sum - answer["energy"].as_f64().unwrap()).abs() < 1e-8);
    let forces: Vec<[f64; 3]> = serde_json::from_value(answer["forces"].clone()).unwrap();
    assert!(
        forces.len() == 53
            && forces[0][0] != 0.0
            && forces.iter().map(|force| force[0]).sum::<f64>().abs() < 1e-8
    );
}

#[test]
fn a_peptide_is_tuned_in_kelvin_and_its_ensembles_fill_every_frame_of_a_rung() {
    let sandbox = peptide();
    sandbox.edit("small.yaml", "rungs: 4}\n    method: park-pande", "rungs: 4, spacing: tuned}");
    sandbox.edit("small.yaml", "rounds: 0", "rounds: 2");
    sandbox.edit("small.yaml", "imgs", "deo");
    sandbox.edit("small.yaml", "every: 10", "every: 10, trajectory_rung: all");
    crate::data_support::assert_refused(&sandbox, &["run", "small.yaml"], "trajectory_rung");
    sandbox.edit("small.yaml", ", trajectory_rung: all", "");
    sandbox.succeed(&["run", "small.yaml", "--out", "out", "--checkpoint-every", "0.001"]);
    let frames = sandbox.table("out/small/chains/frames");
    assert!(frames.rows().len() == 2 * 4 && frames.rows().all(|row| row.number("rung") == 3.0));
    let barrier = sandbox.table("out/small/weights/barrier");
    assert!(barrier.rows().take(3).all(|row| (0.1..0.9).contains(&row.number("rejection"))));
    sandbox.assert_as_if_fresh();
}

#[test]
fn a_compressed_mmcif_file_gives_the_energy_of_its_pdb_file() {
    let sandbox = peptide();
    let pdb = fs::read_to_string(sandbox.path("ala5.pdb")).unwrap();
    let mut cif = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    writeln!(cif, "data_ala5\nloop_").unwrap();
    for column in ["label_atom_id", "label_seq_id", "Cartn_x", "Cartn_y", "Cartn_z"] {
        writeln!(cif, "_atom_site.{column}").unwrap();
    }
    for atom in pdb.lines().filter(|line| line.starts_with("ATOM") || line.starts_with("HETATM")) {
        writeln!(cif, "{} {} {}", &atom[12..16], &atom[22..26], &atom[30..54]).unwrap();
    }
    sandbox.write("ala5.cif.gz", cif.finish().unwrap());
    let energy = |file| sandbox.json(&["energy", "--system", "ala5.xml.gz", "--positions", file]);
    assert_eq!(energy("ala5.cif.gz"), energy("ala5.pdb"));
    // Its profile needs the angle ψ3.
    sandbox.edit("small.yaml", "ala5.pdb", "ala5.cif.gz");
    sandbox.succeed(&["run", "small.yaml", "--dry-run"]);
}

#[test]
fn the_native_engine_refuses_a_periodic_system_and_files_that_do_not_match() {
    let sandbox = peptide();
    let [xml, pdb] =
        ["xml", "pdb"].map(|extension| packaged(&format!("data/ala5/explicit.{extension}.gz")));
    sandbox.write("cut.xml.gz", &fs::read(sandbox.path("ala5.xml.gz")).unwrap()[..999]);
    for (system, positions, cause) in [
        (&xml[..], &pdb[..], "a periodic box (in NonbondedForce); use `engine: openmm`"),
        ("ala5.xml.gz", &pdb, "has 53 atoms, but the structure file has 3641"),
        ("cut.xml.gz", "ala5.pdb", "cut.xml.gz: not a whole gzip file"),
        ("ala5.pdb", "ala5.pdb", "ala5.pdb:1: not valid XML"),
    ] {
        sandbox.write(
            "small.yaml",
            PEPTIDE.replace("ala5.pdb", positions).replace("ala5.xml.gz", system),
        );
        for ran in [
            sandbox.run(&["energy", "--system", system, "--positions", positions]),
            sandbox.run(&["run", "small.yaml"]),
        ] {
            assert!(ran.code == Some(2) && ran.err.contains(cause), "{}", ran.err);
        }
    }
}

#[test]
fn an_extended_trajectory_is_that_of_an_unbroken_run_and_a_changed_file_makes_it_stale() {
    let sandbox = peptide();
    sandbox.edit("small.yaml", "every: 10", "every: 10, trajectory_rung: all");
    sandbox.rerun(&["--checkpoint-every", "0.01"]);
    sandbox.edit("small.yaml", "iterations: 45", "iterations: 80");
    assert_eq!(sandbox.rerun(&["--jobs", "1"]), ["chains", "turn"]);
    sandbox.assert_as_if_fresh();
    let trajectories = files_below(&sandbox.path("out/small/chains/trajectories"));
    let size = dcd::HEADER_BYTES + 8 * dcd::frame(&[[0.0; 3]; 53]).len();
    assert_eq!(
        trajectories.iter().map(|path| fs::read(path).unwrap().len()).collect::<Vec<_>>(),
        [size; 2]
    );

    // Bins from 0 to 2π hold the negative angles too.
    let turn = sandbox.table("out/small/turn/profile");
    let density: f64 =
        turn.rows().map(|row| (-row.number("free_energy")).exp()).filter(|p| p.is_finite()).sum();
    assert!((density * std::f64::consts::TAU / 8.0 - 1.0).abs() < 1e-9);

    sandbox.edit("ala5.pdb", "ATOM      1", "REMARK\nATOM      1");
    assert!(
        sandbox.succeed(&["status", "out"]).out.contains("the file named by `positions` changed")
    );
}

#[test]
fn the_frames_of_one_rung_are_those_of_the_whole_trajectory_that_the_table_lists() {
    let sandbox = peptide();
    sandbox.edit("small.yaml", "trajectory_every: 10", "trajectory_every: 1, trajectory_rung: all");
    sandbox.edit("small.yaml", "iterations: 45", "iterations: 80");
    sandbox.succeed(&["run", "small.yaml", "--out", "whole"]);
    sandbox.edit("small.yaml", ", trajectory_rung: all", "");
    sandbox.edit("small.yaml", "iterations: 80", "iterations: 45");
    sandbox.rerun(&["--checkpoint-every", "0.01"]);
    sandbox.edit("small.yaml", "iterations: 45", "iterations: 80");
    sandbox.rerun(&[]);
    sandbox.assert_as_if_fresh();

    let [samples, frames] =
        ["samples", "frames"].map(|name| sandbox.parts(&format!("out/small/chains/{name}")));
    assert!(frames[0].rows().len() > 0);
    let size = dcd::frame(&[[0.0; 3]; 53]).len();
    for chain in [0.0, 1.0] {
        let [coldest, listed] = [&samples, &frames].map(|parts| {
            let rows =
                parts.iter().flat_map(Table::rows).filter(|row| row.number("chain") == chain);
            let rows = rows.filter(|row| row.number("rung") == 3.0);
            Vec::from_iter(rows.map(|row| row.number("iteration") as usize))
        });
        assert_eq!(listed, coldest);
        let [whole, kept] = ["whole", "out"].map(|out| {
            let name = format!("{out}/small/chains/trajectories/imgs-d1.0-k4-c0000{chain}.dcd");
            fs::read(sandbox.path(&name)).ok()
        });
        let (whole, mut expected) =
            (whole.unwrap(), dcd::header(53, listed.len() as u64, 10, 0.002, false));
        for iteration in &listed {
            expected.extend(&whole[dcd::HEADER_BYTES + (iteration - 1) * size..][..size]);
        }
        assert!(kept == (!listed.is_empty()).then_some(expected), "chain {chain}");
    }
}

#[test]
fn a_rung_without_frames_is_a_warning_and_one_that_is_not_on_the_ladder_an_error() {
    let run = |keys: &str| {
        let sandbox = peptide();
        sandbox.edit("small.yaml", "trajectory_every: 10", keys);
        sandbox.edit("small.yaml", "imgs", "fixed, start: coldest");
        (sandbox.run(&["run", "small.yaml", "--out", "out", "--stage", "chains"]), sandbox)
    };
    let (ran, sandbox) = run("trajectory_every: 1, trajectory_rung: hottest");
    assert!(ran.code == Some(0) && ran.err.contains("no chain was on rung 0"), "{}", ran.err);
    assert_eq!(sandbox.table("out/small/chains/frames").rows().len(), 0);
    assert!(!sandbox.path("out/small/chains/trajectories").exists());
    for (keys, cause) in [
        ("trajectory_rung: 0", "it needs `trajectory_every`"),
        ("trajectory_every: 1, trajectory_rung: 4", "has no rung 4"),
        ("trajectory_every: 1, trajectory_rung: warm", "`all` or the number of a rung"),
        ("trajectory_every: 1, trajectory_kelvin: 330", "the nearest is at 333.33 K"),
        ("trajectory_every: 1, trajectory_kelvin: 300, trajectory_rung: 3", "not both"),
    ] {
        let (Ran { code, err, .. }, _) = run(keys);
        assert!(code == Some(2) && err.contains("small.yaml:11") && err.contains(cause), "{err}");
    }
}

#[test]
fn a_run_that_blows_up_names_the_chain_and_keeps_its_checkpoint() {
    let sandbox = peptide();
    // At this time step it survives the pilot's two steps, and a few more.
    sandbox.edit("small.yaml", "ala5.pdb}", "ala5.pdb, timestep_fs: 6.5}");
    sandbox.edit("small.yaml", "pilot_steps: 200", "pilot_steps: 1\n    steps: 1");
    sandbox.edit(
        "small.yaml",
        "steps: 10, iterations: 45, chains: 2",
        "steps: 1, iterations: 2000, chains: 1, origin: reference",
    );
    let ran = sandbox.run(&["run", "small.yaml", "--out", "out", "--checkpoint-every", "1e-6"]);
    assert!(
        ran.code == Some(1)
            && ran.err.contains("K = 4, chain 0")
            && ran.err.contains("blew up in step"),
        "{}",
        ran.err
    );
    assert!(sandbox.succeed(&["status", "out"]).out.contains("partial"));
}

#[test]
fn without_openmm_the_error_gives_the_command_that_installs_it() {
    let sandbox = peptide();
    sandbox.edit("small.yaml", "ala5.pdb}", "ala5.pdb, engine: openmm}");
    let ran = Ran::from(
        sandbox
            .command(&["run", "small.yaml"])
            .env("LADDERLIFT_PYTHON", "absent")
            .output()
            .unwrap(),
    );
    assert!(
        ran.code == Some(1)
            && ran.err.contains("python3 -m venv .venv && .venv/bin/pip install openmm"),
        "{}",
        ran.err
    );
}

#[test]
fn the_explicit_water_pipeline_resumes_after_a_kill_and_takes_over_the_claims() {
    let Some(python) = python_with_openmm("the explicit-water pipeline") else { return };
    let (sandbox, file) = (Sandbox::new(), packaged("pipelines/ala5-explicit.yaml"));
    let mut command =
        sandbox.command(&["run", &file, "--scale", "smoke", "--checkpoint-every", "0.5"]);
    command.env("LADDERLIFT_PYTHON", &python);

    let mut first = command.stdout(Stdio::null()).spawn().unwrap();
    let work = sandbox.path("results/smoke/ala5-explicit/.work/chains");
    while !files_below(&work).iter().any(|path| path.extension().is_some_and(|end| end == "cbor")) {
        assert!(first.try_wait().unwrap().is_none(), "the run ended early");
        std::thread::sleep(Duration::from_millis(20));
    }
    first.kill().unwrap();
    first.wait().unwrap();
    let ran = Ran::from(command.stderr(Stdio::piped()).output().unwrap());
    assert!(
        ran.code == Some(0)
            && ran.err.contains("it goes on from its checkpoints")
            && !ran.err.contains("damaged"),
        "{}",
        ran.err
    );

    let history = sandbox.table("results/smoke/ala5-explicit/histories/history");
    let energies: Vec<_> =
        history.rows().filter(|row| row.text("observable") == "total_energy").collect();
    assert!(
        energies.iter().map(|row| row.number("iteration") as u32).eq((0..8).flat_map(|_| 1..=12)),
        "no row is lost or repeated"
    );
    // Some 1200 waters, of about −40 kJ/mol each.
    assert!(energies.iter().all(|row| (-70_000.0..-20_000.0).contains(&row.number("value"))));

    sandbox.succeed(&["reproduce", "table1", "--scale", "smoke"]);
    let claims = sandbox.table("results/smoke/claims");
    let table: Vec<_> = claims.rows().filter(|row| row.text("figure") == "table1").collect();
    assert_eq!(table.len(), 56);
    // So short a run decides nothing, and displaces no model.
    for row in table {
        assert_eq!(row.text("stand_in"), "implicit water");
        assert_eq!(row.text("evidence"), "calibrated model");
    }
    // It does take over a claim that is beyond the model.
    let profile = claims.rows().find(|row| row.text("id") == "fig6-mh-profile").unwrap();
    assert_eq!((profile.text("evidence"), profile.text("verdict")), ("run", "inconclusive"));
}
