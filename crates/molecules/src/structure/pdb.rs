//! Reads the fixed columns of a PDB file.

use std::ops::RangeInclusive;

use super::{Atom, Residues, Structure, element};
use crate::{ReadError, UnitCell};

pub(super) fn read(text: &str) -> Result<Structure, ReadError> {
    let (mut structure, mut residues) = (Structure::empty(), Residues::default());
    for (line, number) in text.lines().zip(1..) {
        let on_this_line = |cause| ReadError::new(number, cause);
        match record(line) {
            "ATOM" | "HETATM" => {
                let label = (columns(line, 22..=27), columns(line, 73..=76));
                let Some(residue) = residues.admit(label, columns(line, 17..=17)) else { continue };
                let name = columns(line, 13..=16);
                let element = element::symbol(columns(line, 77..=78), name, columns(line, 18..=21));
                let (atom, label) = (
                    Atom { name: name.into(), element },
                    [18..=21, 22..=22, 23..=27].map(|range| columns(line, range)),
                );
                structure.push(atom, position(line).map_err(on_this_line)?, residue, label);
            }
            // A later one belongs to the next model.
            "CRYST" if structure.atoms.is_empty() || structure.unit_cell == Ok(None) => {
                structure.unit_cell = unit_cell(line).map_err(on_this_line);
            }
            "END" | "ENDMDL" | "MODEL" if !structure.atoms.is_empty() => break,
            "TER" => residues.end_chain(),
            _ => {}
        }
    }
    if structure.atoms.is_empty() {
        let last_line = text.lines().count().max(1);
        return Err(ReadError::new(last_line, "the file has no ATOM or HETATM record"));
    }
    Ok(structure)
}

/// The text in these columns, counted from 1. A line may end before or inside them.
fn columns(line: &str, range: RangeInclusive<usize>) -> &str {
    line.get(range.start() - 1..line.len().min(*range.end())).unwrap_or_default().trim()
}

/// A large serial number can spill into the record's name.
fn record(line: &str) -> &str {
    columns(line, 1..=6).split(|letter: char| !letter.is_alphabetic()).next().unwrap_or_default()
}

fn position(line: &str) -> Result<[f64; 3], String> {
    if line.len() < 54 {
        return Err("the line ends before its coordinates do, in column 54".into());
    }
    super::position([31..=38, 39..=46, 47..=54].map(|range| columns(line, range)))
}

/// A CRYST1 record is often typed by hand, out of its columns, so its words are tried first.
fn unit_cell(line: &str) -> Result<Option<UnitCell>, String> {
    let mut words = line.get(6..).unwrap_or_default().split_whitespace();
    super::unit_cell(std::array::from_fn(|_| words.next().unwrap_or_default())).or_else(|_| {
        let fields = [7..=15, 16..=24, 25..=33, 34..=40, 41..=47, 48..=54];
        super::unit_cell(fields.map(|range| columns(line, range)))
    })
}
