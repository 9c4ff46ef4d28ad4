//! Reading PDB files, and naming their angles.

use ladderlift_molecules::{Observables, Structure};

fn atom(name: &str, location: char, residue: &str, number: usize, x: f64) -> String {
    format!("ATOM      1 {name:4}{location}{residue:4}A{number:4}    {x:8.3}   0.000   0.000\n")
}

fn xs(text: &str) -> Vec<f64> {
    Structure::read(text).unwrap().positions().iter().map(|at| at[0]).collect()
}

/// Residues with these atoms, in a line with bonds of 1.4 Å that starts at `x`.
fn peptide(residues: &[&[&str]], mut x: f64) -> String {
    let mut text = String::new();
    for (number, names) in residues.iter().enumerate() {
        for name in *names {
            text += &atom(name, ' ', "ALA", number, x);
            x += 1.4;
        }
    }
    text
}

fn angles(text: &str) -> Vec<String> {
    let names = Observables::new(&Structure::read(text).unwrap(), Vec::new()).names();
    names.into_iter().filter(|name| !name.contains('_')).collect()
}

const BACKBONE: &[&str] = &["N", "CA", "C"];

#[test]
fn only_the_first_model_is_read() {
    let model = |x| format!("MODEL\n{}ENDMDL\n", atom(" N", ' ', "ALA", 1, x));
    assert_eq!(xs(&(model(10.0) + &model(20.0))), [1.0]);
}

#[test]
fn each_residue_keeps_its_first_alternate_location() {
    let atoms = [(' ', 1, 0.0), ('A', 1, 10.0), ('B', 1, 20.0), ('B', 2, 30.0), ('C', 2, 40.0)];
    let text = atoms.map(|(location, number, x)| atom(" CA", location, "SER", number, x)).concat();
    assert_eq!(xs(&text), [0.0, 1.0, 3.0]);
}

#[test]
fn the_element_comes_from_its_column_or_else_from_the_name() {
    let names = [(" CA", "ALA"), ("CA", "CA"), ("1HB", "ALA"), ("HG11", "VAL"), ("CLA", "CLA")];
    let text = names.map(|(name, residue)| atom(name, ' ', residue, 1, 0.0)).concat()
        + "HETATM    2  X1  LIG A   2       0.000   0.000   0.000  1.00  0.00          BR\n";
    assert_eq!(Structure::read(&text).unwrap().elements(), ["C", "Ca", "H", "H", "Cl", "Br"]);
}

#[test]
fn a_bad_coordinate_is_an_error_on_its_line() {
    let good = atom(" N", ' ', "ALA", 1, 1.0);
    for field in ["  NaN", "  inf", "1.0.0", "     ", "1.0é", "1.00é"] {
        let error = Structure::read(&(good.clone() + &good.replace("1.000", field))).unwrap_err();
        assert!(error.line == 2 && error.cause.contains("x coordinate"), "{error}");
    }
}

#[test]
fn an_atom_cut_short_anywhere_is_an_error() {
    let line = atom(" N", ' ', "ALA", 1, 1.0);
    assert!((0..54).all(|end| Structure::read(&line[..end]).is_err()));
    assert!(Structure::read(&line[..54]).is_ok());
}

#[test]
fn a_file_without_atoms_is_an_error_on_its_last_line() {
    assert_eq!(Structure::read("REMARK\nEND\n").unwrap_err().line, 2);
    assert_eq!(Structure::read("").unwrap_err().line, 1);
}

#[test]
fn a_dipeptide_in_water_has_one_angle_of_each_kind() {
    let text = peptide(&[BACKBONE, BACKBONE, &["O", "H1", "H2"], &["CA"]], 0.0);
    let names = Observables::new(&Structure::read(&text).unwrap(), Vec::new()).names();
    assert_eq!(names, ["total_energy", "phi1", "psi1", "phi1_tilde", "psi1_tilde"]);
}

#[test]
fn no_angle_spans_a_break_in_the_chain() {
    let text = peptide(&[BACKBONE; 2], 0.0) + &peptide(&[BACKBONE; 2], 20.0);
    assert_eq!(angles(&text), ["phi1", "phi3", "psi1", "psi3"]);
}

#[test]
fn a_cap_counts_as_a_residue() {
    assert_eq!(angles(&peptide(&[&["CH3", "C"], BACKBONE, &["N", "C"]], 0.0)), ["phi1", "psi2"]);
}

#[test]
fn the_box_is_that_of_the_first_model_unless_it_is_a_placeholder() {
    let atom = atom(" N", ' ', "ALA", 1, 1.0);
    let volume = |record: &str| {
        let text = format!("{record}\nMODEL\n{atom}ENDMDL\nCRYST1 9 9 9\nMODEL\n{atom}");
        let cell = Structure::read(&text).unwrap().unit_cell();
        cell.map(|cell| cell.map(|cell| format!("{:.3}", cell.volume())))
    };
    for (record, expected) in [
        ("CRYST1   20.000   30.000   40.000  90.00  90.00  90.00 P 1           1", Some("24.000")),
        ("CRYST1   20.000   20.000   20.000  60.00  60.00  90.00 P 1           1", Some("5.657")),
        ("CRYST110000.00010000.000   10.000  90.00  90.00  90.00", Some("1000000.000")),
        ("CRYST1 20 30 40 90 90 30 P 1", Some("12.000")),
        ("CRYST1   20.000   30.000   40.000", Some("24.000")),
        ("CRYST1    1.000    1.000    1.000  90.00  90.00  90.00 P 1           1", None),
        ("CRYST1    0.000    0.000    0.000   0.00   0.00   0.00 P 1           1", None),
        ("REMARK", None),
    ] {
        assert_eq!(volume(record).unwrap().as_deref(), expected, "{record}");
    }
    for record in [
        "CRYST1   20.000   3O.000   40.000",
        "CRYST1   20.000   30.000   40.000  10.00  10.00 170.00",
    ] {
        assert_eq!(volume(record).unwrap_err().line, 1, "{record}");
    }
}
