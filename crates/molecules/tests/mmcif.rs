//! Reading mmCIF files. Those of OpenMM are in `bridge/files.rs`.

use ladderlift_molecules::Structure;

/// With the habits of the PDB archive, and the columns in an order of their own.
const ENTRY: &str = r#"# A comment before the block.
data_1ABC
_struct.title
;Text may hold anything:
_cell.length_a 99
ATOM 'loop_
;
_struct_keywords.text 'it's _atom_site.id # too'
_cell.entry_id 1ABC
_cell.length_a 20.000(2)
_cell.length_a_esd ?
_CELL.LENGTH_B
30.000
_cell.length_c '40.000'
_cell.angle_alpha 90 _cell.angle_beta 90 _cell.angle_gamma 150
loop_
_atom_site.Cartn_z
_atom_site.pdbx_PDB_model_num
_atom_site.label_atom_id
_atom_site.label_alt_id
_atom_site.type_symbol
_atom_site.label_comp_id
_atom_site.label_seq_id
_atom_site.auth_seq_id
_atom_site.Cartn_x
_atom_site.Cartn_y
3 7 "O5'" . O  DA  1 10 10 0
3 7 'C5'' A C  DA  1 10 20 0 # The first location.
3 7 "C5'" B C  DA  1 10 21 0
3 7 CA    . CA CA  . 11
30 0
3 7 O     B ?  HOH . 12 40 0
3 7 O     C ?  HOH . 12 41 0
3 7 O     A O  HOH . 13 50 0
3 8 "O5'" . O  DA  1 10 60 0
#
loop_
_atom_site_anisotrop.id
1
data_second
_cell.length_a 1
"#;

#[test]
fn an_entry_gives_the_first_location_of_its_first_model_and_its_box() {
    for text in [
        ENTRY.into(),
        ENTRY.replace('\n', "\r\n"),
        format!("data_other\n_cell.length_a 5\n{ENTRY}"),
    ] {
        let structure = Structure::read(&text).unwrap();
        assert_eq!(structure.positions(), [1.0, 2.0, 3.0, 4.0, 5.0].map(|x| [x, 0.0, 0.3]));
        assert_eq!(structure.elements(), ["O", "C", "Ca", "O", "O"]);
        assert!((structure.unit_cell().unwrap().unwrap().volume() - 12.0).abs() < 1e-12);
    }
}

/// It is `read_structure("ala5.pdb").make_mmcif_document().write_file(…)` of gemmi 0.7.5.
#[test]
fn a_file_of_gemmi_is_the_pdb_file_that_it_came_from() {
    let [cif, pdb] = [include_str!("data/ala5-gemmi.cif"), include_str!("data/ala5.pdb")];
    assert!(cif.contains("_cell.length_a"), "it has the placeholder of 1 Å");
    assert_eq!(Structure::read(cif).unwrap(), Structure::read(pdb).unwrap());
}

#[test]
fn damage_is_an_error_on_its_line() {
    for (from, to, line, cause) in [
        ("10 20 0", "10 2O 0", 28, "the x coordinate `2O`"),
        ("10 20 0", "10 ? 0", 28, "the x coordinate"),
        ("10 20 0", "10 20", 28, "one value for each of 10 columns"),
        ("10 60 0", "10 6", 35, "one value for each of 10 columns"),
        ("'C5''", "'C5", 28, "is not closed"),
        ("loop_\n;", "loop_\n", 4, "is not closed"),
        ("Cartn_y", "fract_y", 27, "no `_atom_site.Cartn_y`"),
        ("_atom_site.", "_atom_site_", 41, "no table `_atom_site.`"),
    ] {
        let error = Structure::read(&ENTRY.replace(from, to)).unwrap_err();
        assert!(error.line == line && error.cause.contains(cause), "{to}: {error}");
    }
}

#[test]
fn a_file_cut_short_anywhere_does_not_panic() {
    let text = ENTRY.replace("anything", "Å and β");
    let whole = text.char_indices().filter(|(end, _)| Structure::read(&text[..*end]).is_ok());
    assert!((1..text.len() / 4).contains(&whole.count()));
}
