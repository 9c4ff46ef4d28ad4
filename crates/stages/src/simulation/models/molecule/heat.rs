//! The keys `heat` and `solute` of a molecule.

use ladderlift_molecules::{FlattenedAngle, Heated, Observables, Solute, Structure, Variable};
use ladderlift_tables::store::files;
use ladderlift_userdata::Problem;
use ladderlift_weights::Harmonics;
use serde_json::{Value, json};

use super::variables::{self, Variables};
use crate::yaml::Node;

/// What a ladder heats.
#[derive(Clone)]
pub(super) enum Heat {
    Everything,
    /// The residues of these heavy atoms; or with none, all but water and ions.
    Solute(Vec<usize>),
    /// The columns of the angles, and the free energy of each once it is learned.
    Angles(Vec<String>, Vec<Harmonics>),
}

impl Heat {
    /// Each heated angle becomes one of the `variables`, unless it has a column.
    pub(super) fn read(
        model: &Node,
        structure: &Structure,
        variables: &mut Variables,
    ) -> Result<Self, Problem> {
        let items = model.get("heat").map_or(&[][..], Node::items);
        let word = if let [only] = items { only.text()?.to_lowercase() } else { String::new() };
        if word == "solute" {
            return Self::of_solute(model, structure);
        } else if model.get("solute").is_some() {
            return Err(model.fault("solute", "it needs `heat: solute`"));
        } else if items.is_empty() || word == "everything" {
            return Ok(Self::Everything);
        }
        let (mut names, mut bonds) = (Vec::new(), Vec::new());
        for item in items {
            let (typed, fault) = (item.text()?, |cause| item.problem(cause).under("heat"));
            let (name, [_, first, second, _]) = match variables
                .iter()
                .find(|own| own.0.eq_ignore_ascii_case(typed))
            {
                Some((name, Variable::Dihedral(atoms))) => (name.clone(), *atoms),
                Some(_) => {
                    return Err(fault(format!(
                        "only dihedral angles can be heated, and `{typed}` is none"
                    )));
                }
                None => {
                    let angles =
                        variables.iter().filter(|own| matches!(own.1, Variable::Dihedral(_)));
                    let words = ["everything", "solute"].into_iter().filter(|_| items.len() == 1);
                    let others =
                        Vec::from_iter(words.chain(angles.map(|own| &*own.0)).map(String::from));
                    let angle = variables::angle(structure, typed, &others).map_err(fault)?;
                    variables::record(&angle, structure, variables);
                    (angle.name, angle.atoms)
                }
            };
            // Each would take the same barrier off, and the two would dig a hole.
            let bond = [first.min(second), first.max(second)];
            if let Some(other) = bonds.iter().position(|own| *own == bond) {
                return Err(fault(format!(
                    "`{typed}` turns about the same bond as `{}`",
                    names[other]
                )));
            }
            names.push(name);
            bonds.push(bond);
        }
        Ok(Self::Angles(names, Vec::new()))
    }

    fn of_solute(model: &Node, structure: &Structure) -> Result<Self, Problem> {
        if structure.solute().is_empty() && model.get("solute").is_none() {
            return Err(model.fault(
                "heat",
                "the structure has only water and ions; choose residues with `solute`",
            ));
        }
        let elements = structure.elements();
        let heavy_atom = |item: &Node| {
            let atoms = structure
                .atoms_of(item.text()?)
                .map_err(|cause| item.problem(cause).under("solute"))?;
            Ok(atoms.clone().find(|&atom| elements[atom] != "H").unwrap_or(atoms.start))
        };
        model
            .get("solute")
            .map_or(&[][..], Node::items)
            .iter()
            .map(heavy_atom)
            .collect::<Result<_, _>>()
            .map(Self::Solute)
    }

    /// There are none if everything is heated.
    pub(super) fn settings(&self) -> Option<Value> {
        match self {
            Self::Everything => None,
            Self::Solute(atoms) => Some(json!({"solute": atoms})),
            Self::Angles(names, harmonics) if harmonics.is_empty() => {
                Some(json!({"angles": names}))
            }
            Self::Angles(names, harmonics) => {
                Some(json!({"angles": names, "flattening": files::hash_of_value(harmonics)}))
            }
        }
    }

    /// The part of the potential, unless it is all.
    pub(super) fn part(&self, structure: &Structure, observables: &Observables) -> Option<Heated> {
        Some(match self {
            Self::Everything => return None,
            Self::Solute(atoms) if atoms.is_empty() => {
                Heated::Solute(Solute::new(structure, structure.solute()))
            }
            Self::Solute(atoms) => Heated::Solute(Solute::new(
                structure,
                atoms.iter().flat_map(|&atom| structure.residue_around(atom)),
            )),
            Self::Angles(names, harmonics) => {
                let angle = |(at, name): (usize, &String)| {
                    Some(FlattenedAngle {
                        atoms: observables.dihedral(name)?,
                        harmonics: harmonics.get(at).cloned().unwrap_or_default(),
                    })
                };
                Heated::Angles(names.iter().enumerate().filter_map(angle).collect())
            }
        })
    }
}
