//! From a structure to its free energies: the second tutorial, in short.

use std::fs;

use crate::molecules::python_with_openmm;
use crate::support::{Ran, Sandbox, packaged};

fn tripeptide(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(name, fs::read(packaged("../../examples/tripeptide.pdb")).unwrap());
    sandbox
}

#[test]
fn two_commands_give_the_landscapes_the_basins_and_the_structures() {
    let Some(python) = python_with_openmm("the study of a tripeptide") else { return };
    let sandbox = tripeptide("tripeptide.pdb");
    sandbox.succeed(&["init", "tripeptide.pdb"]);
    let mut command = sandbox.command(&["run", "tripeptide.yaml", "--scale", "smoke"]);
    let ran = Ran::from(command.env("LADDERLIFT_PYTHON", python).output().unwrap());
    assert!(ran.code == Some(0) && ran.out.contains("left_ALA4"), "{}\n{}", ran.out, ran.err);

    let results = "results/smoke/tripeptide";
    let populations = sandbox.table(&format!("{results}/populations/averages"));
    for residue in ["ALA2", "LEU3", "ALA4"] {
        let own = populations.rows().filter(|row| row.text("observable").ends_with(residue));
        let shares = Vec::from_iter(own.map(|row| row.number("value")));
        assert!(shares.len() == 3 && (shares.iter().sum::<f64>() - 1.0).abs() < 1e-6, "{shares:?}");
    }
    let figure =
        fs::read_to_string(sandbox.path(&format!("{results}/landscapes/figure.svg"))).unwrap();
    assert!(figure.contains("(°)") && !figure.contains("no data"));
    let frames = sandbox.table(&format!("{results}/chains/frames"));
    assert!(
        frames.rows().len() > 0
            && frames.rows().all(|row| row.number("rung") + 1.0 == row.number("rungs"))
    );
    assert!(sandbox.path(&format!("{results}/chains/trajectories")).is_dir());
    // The file has 23 heavy atoms, and the System its hydrogens too.
    let built =
        fs::read_to_string(sandbox.path(&format!("{results}/weights/positions.pdb"))).unwrap();
    assert_eq!(
        built.lines().filter(|line| line.starts_with("ATOM") || line.starts_with("HETATM")).count(),
        51
    );

    // What is built is kept, so nothing needs OpenMM again.
    let mut command = sandbox.command(&["verify", "results/smoke"]);
    let ran = Ran::from(command.env("LADDERLIFT_PYTHON", "none").output().unwrap());
    assert_eq!(ran.code, Some(0), "{}", ran.err);
}

#[test]
fn a_study_is_valid_for_any_name_and_molecule_and_replaces_nothing() {
    let sandbox = tripeptide("my: #1 [a].PDB");
    let text = fs::read_to_string(sandbox.path("my: #1 [a].PDB")).unwrap();
    sandbox.write("twice.pdb", text.replace("END", "TER") + &text);
    sandbox.write("proline.pdb", text.replace("LEU", "PRO"));
    sandbox.write(
        "cap.pdb",
        String::from_iter(text.split_inclusive('\n').filter(|line| line.contains("ACE"))),
    );
    for (structure, heat) in [
        ("my: #1 [a].PDB", "phi_LEU3, psi_LEU3"),
        ("proline.pdb", "psi_ALA2, psi_PRO3"),
        ("cap.pdb", "heat: solute"),
        ("twice.pdb", "heat: solute"),
    ] {
        let study = format!("{}.yaml", &structure[..structure.len() - 4]);
        sandbox.succeed(&["init", structure]);
        assert!(fs::read_to_string(sandbox.path(&study)).unwrap().contains(heat), "{study}");
        sandbox.succeed(&["run", &study, "--dry-run"]);
        assert!(sandbox.run(&["init", structure]).err.contains("exists already"));
    }
    sandbox.write("empty.pdb", "REMARK nothing\n");
    for structure in ["empty.pdb", "missing.pdb"] {
        let ran = sandbox.run(&["init", structure]);
        assert!(ran.code == Some(2) && ran.err.contains(structure), "{}", ran.err);
    }
    assert!(!sandbox.path("missing.pdb").exists() && !sandbox.path("empty.yaml").exists());
}

#[test]
fn a_molecule_is_never_left_in_a_vacuum_by_mistake() {
    let Some(python) = python_with_openmm("building a System") else { return };
    let sandbox = tripeptide("dry.pdb");
    let text = fs::read_to_string(sandbox.path("dry.pdb")).unwrap();
    let cell = "CRYST1   40.000   40.000   40.000  90.00  90.00  90.00 P 1           1\n";
    let water = "TER\nHETATM   24  O   HOH A 101      20.000  20.000  20.000\nEND";
    sandbox.write("crystal.pdb", cell.to_owned() + &text.replace("END", water));
    sandbox.write(
        "cut.pdb",
        String::from_iter(text.split_inclusive('\n').filter(|line| !line.contains("CD1"))),
    );
    sandbox
        .write("implicit/mine.xml", "<ForceField><Include file='amber14-all.xml'/></ForceField>");
    for (model, cause) in [
        ("dry.pdb, forcefield: [amber14-all.xml, amber14/tip3p.xml]", "it has no water"),
        ("dry.pdb, forcefield: [amber14-all.xml, amber14/opc.xml]", "it has no water"),
        ("dry.pdb, forcefield: amber14-all.xml, padding_nm: 1", "needs a water"),
        ("dry.pdb, forcefield: [implicit/mine.xml, amber14/tip3p.xml]", "it has no water"),
        (
            "dry.pdb, forcefield: [amber14-all.xml, implicit/obc2.xml], padding_nm: 1",
            "has implicit water",
        ),
        (
            "crystal.pdb, forcefield: [amber14-all.xml, amber14/tip3p.xml], engine: openmm",
            "fills no box",
        ),
        ("cut.pdb, forcefield: [amber14-all.xml, implicit/gbn2.xml]", "residue 3 (LEU)"),
    ] {
        let stage = format!(
            "kind: weights, model: {{kind: molecule, positions: {model}}}, ladder: {{kelvin: [300, 400], rungs: 2}}, method: none"
        );
        sandbox.write("study.yaml", format!("version: 1\nstages: {{w: {{{stage}}}}}"));
        let ran = Ran::from(
            sandbox
                .command(&["run", "study.yaml"])
                .env("LADDERLIFT_PYTHON", &python)
                .output()
                .unwrap(),
        );
        assert!(ran.code == Some(1) && ran.err.contains(cause), "{model}: {}", ran.err);
    }
    // No change in an included file would be seen.
    sandbox.write("implicit/both.xml", "<ForceField><Include file='mine.xml'/></ForceField>");
    sandbox.edit("study.yaml", "amber14-all.xml", "implicit/both.xml");
    assert!(sandbox.run(&["run", "study.yaml"]).err.contains("it includes `mine.xml`"));
}
