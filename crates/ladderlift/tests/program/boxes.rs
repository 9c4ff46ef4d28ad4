//! The box of a structure file against the System's, for a gas in 24 nm³.

use crate::molecules::python_with_openmm;
use crate::pressure::gas;
use crate::support::{Ran, Sandbox};

const AGREES: &str = "CRYST1   20.000   30.414   41.821  77.97  99.64  80.54 P 1           1";
const SMALLER: &str = "CRYST1   20.000   25.000   40.000  90.00  90.00  90.00 P 1           1";

/// Its barostat makes no move in so short a run.
pub(crate) fn gas_in(record: &str) -> Sandbox {
    let sandbox = gas();
    sandbox.edit("gas.pdb", "HETATM", &format!("{record}\nHETATM"));
    sandbox.edit("gas.xml", "frequency=\"1\"", "frequency=\"100000\"");
    sandbox.edit("small.yaml", "chains: 16\n    pilot_steps: 400", "chains: 2\n    pilot_steps: 1");
    sandbox.edit("small.yaml", "rounds: 1", "rounds: 0");
    sandbox.edit("small.yaml", "3200, chains: 2", "2, chains: 1, equilibration: 0");
    sandbox
}

fn choose(sandbox: &Sandbox, source: &str) {
    sandbox.edit("small.yaml", "{kind: molecule,", &format!("{{kind: molecule, box: {source},"));
}

#[test]
fn only_a_box_that_differs_or_is_damaged_is_refused() {
    let same_volume = SMALLER.replace("25.000", "30.000");
    for (record, cause) in [
        (AGREES, ""),
        ("CRYST1    1.000    1.000    1.000  90.00  90.00  90.00 P 1           1", ""),
        (SMALLER, "gas.pdb has 20.000 nm³ (2.000 × 2.500 × 4.000 nm), but gas.xml has 24.000 nm³"),
        (SMALLER, "20.0% more volume"),
        (&same_volume, "another shape"),
        ("CRYST1   2O.000", "gas.pdb:1: the box edge `2O.000`"),
    ] {
        let sandbox = gas_in(record);
        let Ran { code, err, .. } = sandbox.run(&["run", "small.yaml", "--dry-run"]);
        assert_eq!(code, Some(if cause.is_empty() { 0 } else { 2 }), "{record}: {err}");
        assert!(err.contains(cause) && err.contains("`box: system`") != cause.is_empty(), "{err}");
        choose(&sandbox, "system");
        assert_eq!(sandbox.succeed(&["run", "small.yaml", "--dry-run"]).err, "");
    }
}

#[test]
fn a_box_that_is_not_there_cannot_be_chosen() {
    for (record, periodic, cause) in [
        ("REMARK", "1", "small.yaml:5: box: gas.pdb has no box"),
        (SMALLER, "0", "small.yaml:5: box: no force of gas.xml is periodic"),
    ] {
        let sandbox = gas_in(record);
        sandbox.edit("gas.xml", "usesPeriodic=\"1", &format!("usesPeriodic=\"{periodic}"));
        assert_eq!(sandbox.succeed(&["run", "small.yaml", "--dry-run"]).err, "");
        choose(&sandbox, "positions");
        let ran = sandbox.run(&["run", "small.yaml"]);
        assert!(ran.code == Some(2) && ran.err.contains(cause), "{}", ran.err);
    }
}

#[test]
fn the_box_that_is_chosen_is_used() {
    let Some(python) = python_with_openmm("the choice of a box") else { return };
    let sandbox = gas_in(SMALLER);
    let volume = || {
        let mut command =
            sandbox.command(&["run", "small.yaml", "--out", "out", "--stage", "chains"]);
        let ran = Ran::from(command.env("LADDERLIFT_PYTHON", &python).output().unwrap());
        assert_eq!(ran.code, Some(0), "{}", ran.err);
        let samples = sandbox.parts("out/small/chains/samples");
        samples[0].rows().next().unwrap().number("volume")
    };
    choose(&sandbox, "system");
    assert_eq!(volume(), 24.0);
    sandbox.edit("small.yaml", "box: system", "box: positions");
    assert_eq!(volume(), 20.0);
}
