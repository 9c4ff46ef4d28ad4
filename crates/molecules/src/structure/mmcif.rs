//! Reads the tables `_atom_site` and `_cell` of an mmCIF (PDBx) file.

use super::cif::{self, Category, Value};
use super::{Atom, Residues, Structure, element};
use crate::{ReadError, UnitCell};

/// Waters have no `label_seq_id`, and chains may share an `auth_asym_id`, so all of these count.
const RESIDUE_LABEL: [&str; 5] =
    ["label_asym_id", "auth_asym_id", "label_seq_id", "auth_seq_id", "pdbx_PDB_ins_code"];
const CELL: [&str; 6] =
    ["length_a", "length_b", "length_c", "angle_alpha", "angle_beta", "angle_gamma"];

/// The records of a PDB file are in capitals, and none begins with an underscore.
pub(super) fn is_format_of(text: &str) -> bool {
    let begins_a_table = |line: &str| {
        line.trim_start().get(..10).is_some_and(|start| start.eq_ignore_ascii_case("_atom_site"))
    };
    text.trim_start().starts_with("data_") || text.lines().any(begins_a_table)
}

pub(super) fn read(text: &str) -> Result<Structure, ReadError> {
    let [sites, cell] = cif::tables(text, ["_atom_site", "_cell"])?;
    let mut rows = sites.rows()?.peekable();
    let Some(&first) = rows.peek() else {
        let cause = "the file has no table `_atom_site.`, in which an mmCIF file lists its atoms";
        return Err(ReadError::new(text.lines().count().max(1), cause));
    };
    let lacks =
        |name| ReadError::new(first[0].line, format!("the atoms have no `_atom_site.{name}`"));
    let axes = ["Cartn_x", "Cartn_y", "Cartn_z"];
    if let Some(axis) = axes.into_iter().find(|axis| sites.column(axis).is_none()) {
        return Err(lacks(axis));
    }
    // The author's names come first, as in OpenMM and in the same entry's PDB file.
    let [names, residue_names] =
        [["auth_atom_id", "label_atom_id"], ["auth_comp_id", "label_comp_id"]]
            .map(|pair| pair.map(|name| sites.column(name)));
    if names == [None; 2] {
        return Err(lacks("label_atom_id"));
    }
    let (axes, label) =
        (axes.map(|name| sites.column(name)), RESIDUE_LABEL.map(|name| sites.column(name)));
    let [model, location, symbol] =
        ["pdbx_PDB_model_num", "label_alt_id", "type_symbol"].map(|name| sites.column(name));

    let (mut structure, mut residues) = (Structure::empty(), Residues::default());
    for row in rows.filter(|row| field(row, model) == field(first, model)) {
        let field = |column| field(row, column);
        let Some(residue) = residues.admit(label.map(field), field(location)) else { continue };
        let [name, residue_name] = [names, residue_names].map(|pair| stated(pair.map(field)));
        let position = super::position(axes.map(field).map(without_uncertainty));
        let position = position.map_err(|cause| ReadError::new(row[0].line, cause))?;
        let element = element::symbol(field(symbol), name, residue_name);
        let [own_chain, chain, own_number, number, code] = label.map(field);
        let [chain, number] = [[chain, own_chain], [number, own_number]].map(stated);
        structure.push(
            Atom { name: name.into(), element },
            position,
            residue,
            [residue_name, chain, &format!("{number}{code}")],
        );
    }
    Ok(Structure { unit_cell: unit_cell(&cell), ..structure })
}

fn unit_cell(table: &Category<'_>) -> Result<Option<UnitCell>, ReadError> {
    let Some(row) = table.rows()?.next() else { return Ok(None) };
    super::unit_cell(CELL.map(|name| without_uncertainty(field(row, table.column(name)))))
        .map_err(|cause| ReadError::new(row[0].line, cause))
}

/// The author's field, or else the archive's.
fn stated([author, archive]: [&str; 2]) -> &str {
    if author.is_empty() { archive } else { author }
}

/// The field is empty if the file has no such column.
fn field<'t>(row: &[Value<'t>], column: Option<usize>) -> &'t str {
    column.map_or("", |column| row[column].text)
}

/// A number may end in its uncertainty, as `12.345(6)` does.
fn without_uncertainty(number: &str) -> &str {
    number.strip_suffix(')').and_then(|rest| rest.split_once('(')).map_or(number, |parts| parts.0)
}
