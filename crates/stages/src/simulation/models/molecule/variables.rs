//! The keys `observables` and `angles` of a molecule: the user's own variables.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use ladderlift_molecules::{NamedAngle, Observables, Structure, Variable};
use ladderlift_tables::records::{CROSS, Parameter, RESERVED_COLUMNS};
use ladderlift_tables::store::files;
use ladderlift_userdata::{Problem, limits, unknown};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::simulation::molecule_files;
use crate::stage::Reader;
use crate::yaml::{List, Node};

const MOST_VARIABLES: usize = 256;

/// Each variable with its name, in the order of the columns.
pub(super) type Variables = Vec<(String, Variable)>;

/// Keys and values for the model's settings.
type Declared = Vec<(&'static str, Value)>;

/// A variable of your own. Give one of the first five keys. An atom is `residue:name`, such as
/// `3:CA`, or its place in `positions`, from 1. A set of atoms is `heavy`, `backbone`, `alpha` or a list.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct VariableSettings {
    /// The distance of two atoms, in nm.
    #[schemars(with = "Option<List<Atom>>")]
    distance: Option<List<String>>,
    /// The dihedral angle of four atoms, in radians.
    #[schemars(with = "Option<List<Atom>>")]
    dihedral: Option<List<String>>,
    /// The radius of gyration of a set of atoms, in nm. They all count alike.
    #[schemars(with = "Option<List<Atom>>")]
    radius_of_gyration: Option<List<String>>,
    /// The root mean square distance of a set of atoms from a structure, after the best fit, in nm.
    #[schemars(with = "Option<List<Atom>>")]
    rmsd: Option<List<String>>,
    /// 1 where each of some angles or earlier variables lies in its range `[from, to]`, and else 0.
    /// Its average is the region's population.
    region: Option<BTreeMap<String, List<f64>>>,
    /// For `rmsd`, the PDB or mmCIF file to compare with. Default: `positions`.
    to: Option<String>,
}

#[derive(JsonSchema)]
#[schemars(untagged)]
#[expect(dead_code, reason = "it only gives the schema")]
enum Atom {
    Place(usize),
    Name(String),
}

/// The `model`'s variables, and the settings that they add.
pub(super) fn read(
    model: &Node,
    structure: &Structure,
    reader: &mut Reader<'_>,
) -> Result<(Variables, Declared), Problem> {
    let (mut variables, mut declared) = (Variables::new(), Vec::new());
    let entries = model.get("observables").map_or(Ok(&[][..]), Node::entries);
    let entries = entries.map_err(|problem| problem.under("observables"))?;
    let named = model.get("angles").map_or(&[][..], Node::items);
    if entries.len() + named.len() > MOST_VARIABLES {
        return Err(model.problem(format!(
            "its `angles` and `observables` pass the limit of {MOST_VARIABLES}"
        )));
    }
    for item in named {
        let angle = angle(structure, item.text()?, &[])
            .map_err(|cause| item.problem(cause).under("angles"))?;
        record(&angle, structure, &mut variables);
    }
    let angles = Vec::from_iter(variables.iter().map(|own| own.0.clone()));
    for entry in entries {
        let (name, node) = (&entry.key, &entry.value);
        check_name(name, structure, &variables)
            .map_err(|cause| Problem::new(cause).at(&entry.place))?;
        let settings: VariableSettings = node.parse().map_err(|problem| problem.under(name))?;
        let (variable, reference) = settings.variable(node, structure, &variables, reader)?;
        declared.push(files::json(&(name, VariableSettings { to: reference, ..settings })));
        variables.push((name.clone(), variable));
    }
    let settings = [("angles", angles.into()), ("observables", declared.into())];
    Ok((
        variables,
        settings.into_iter().filter(|(_, own): &(_, Value)| own.get(0).is_some()).collect(),
    ))
}

/// The angle of this `name`, by residue or by the paper's number. A misspelling may also be of the `others`.
pub(super) fn angle(
    structure: &Structure,
    name: &str,
    others: &[String],
) -> Result<NamedAngle, String> {
    let all = [structure.angles_by_residue(), structure.numbered_angles()].concat();
    match Vec::from_iter(all.iter().filter(|own| own.name.eq_ignore_ascii_case(name)))[..] {
        [only] => Ok(only.clone()),
        [] => Err(unknown(
            "angle",
            name,
            Vec::from_iter(others.iter().chain(all.iter().map(|own| &own.name))),
        )),
        _ => Err(format!(
            "several angles are `{name}`; give each chain a letter in the structure's file"
        )),
    }
}

/// Makes a column of the `angle`, unless it has one.
pub(super) fn record(angle: &NamedAngle, structure: &Structure, variables: &mut Variables) {
    let is_numbered = structure.numbered_angles().iter().any(|own| own.name == angle.name);
    if !is_numbered && variables.iter().all(|own| own.0 != angle.name) {
        variables.push((angle.name.clone(), Variable::Dihedral(angle.atoms)));
    }
}

/// Later stages take a name in any letter case.
fn check_name(name: &str, structure: &Structure, earlier: &Variables) -> Result<(), String> {
    let usual = Observables::new(structure, earlier.clone()).names();
    let fixed = [CROSS, Parameter::HEATED.conjugate, "volume", "free_energy", "steps", "hottest"];
    let mut taken =
        RESERVED_COLUMNS.into_iter().chain(fixed).chain(usual.iter().map(String::as_str));
    let is_word = name.starts_with(char::is_alphabetic)
        && name.chars().all(|own| own.is_alphanumeric() || "_-".contains(own));
    if !is_word {
        Err(format!(
            "the name `{name}` must begin with a letter, and go on with letters, digits, `_` and `-`"
        ))
    } else if taken.any(|own| own.eq_ignore_ascii_case(name))
        || structure.angle(name).is_some()
        || name.starts_with("mean_")
    {
        Err(format!("`{name}` is the name of another column; choose one of your own"))
    } else {
        Ok(())
    }
}

/// The different atoms that a `key` of the `node` lists, or the set that it names.
fn atoms(node: &Node, key: &str, structure: &Structure) -> Result<Vec<usize>, Problem> {
    if let Some(set) = node.at(key).text().ok().and_then(|name| structure.set(name)) {
        return Some(set)
            .filter(|set| !set.is_empty())
            .ok_or_else(|| node.fault(key, "the structure has no such atoms"));
    }
    let mut atoms = Vec::new();
    for item in node.at(key).items() {
        let atom = structure.atom(item.text()?).map_err(|cause| item.problem(cause).under(key))?;
        if atoms.contains(&atom) {
            return Err(item.problem("this atom is named twice").under(key));
        }
        atoms.push(atom);
    }
    Ok(atoms)
}

fn exactly<const N: usize>(
    node: &Node,
    key: &str,
    structure: &Structure,
) -> Result<[usize; N], Problem> {
    atoms(node, key, structure)?
        .try_into()
        .map_err(|_| node.fault(key, format!("it needs {N} atoms")))
}

impl VariableSettings {
    /// The variable, and the hash of any file that it compares with.
    fn variable(
        &self,
        node: &Node,
        structure: &Structure,
        earlier: &Variables,
        reader: &mut Reader<'_>,
    ) -> Result<(Variable, Option<String>), Problem> {
        const KINDS: [&str; 5] = ["distance", "dihedral", "radius_of_gyration", "rmsd", "region"];
        let [key] = Vec::from_iter(KINDS.into_iter().filter(|key| node.get(key).is_some()))[..]
        else {
            return Err(node.problem(format!("give one of `{}`", KINDS.join("`, `"))));
        };
        if self.to.is_some() && key != "rmsd" {
            return Err(node.fault("to", "it goes with `rmsd`"));
        }
        let mut hash = None;
        let variable = match key {
            "distance" => Variable::Distance(exactly(node, key, structure)?),
            "dihedral" => Variable::Dihedral(exactly(node, key, structure)?),
            "radius_of_gyration" => Variable::RadiusOfGyration(atoms(node, key, structure)?),
            "rmsd" => {
                let (atoms, mut other) = (atoms(node, key, structure)?, None);
                if self.to.is_some() {
                    let (path, bytes) = reader.file(node, "to", limits::MOLECULE_BYTES)?;
                    (other, hash) = (
                        Some(molecule_files::parsed(&path, &bytes, Structure::read)?),
                        Some(files::hash(&bytes)),
                    );
                }
                let reference = structure.positions_in(&atoms, other.as_ref().unwrap_or(structure));
                Variable::Rmsd {
                    reference: reference.map_err(|cause| node.fault("to", cause))?,
                    atoms,
                }
            }
            _ => {
                let sides = node.at(key).entries()?.iter().map(|side| {
                    side_of_region(&side.key, &side.value.parse::<List<f64>>()?, structure, earlier)
                        .map_err(|cause| side.value.problem(cause).under(key))
                });
                let sides: Vec<_> = sides.collect::<Result<_, _>>()?;
                if sides.is_empty() {
                    return Err(node.fault(key, "give a range, as in `{phi_ALA2: [0, 2.3]}`"));
                }
                Variable::Region(sides)
            }
        };
        Ok((variable, hash))
    }
}

fn side_of_region(
    name: &str,
    range: &[f64],
    structure: &Structure,
    earlier: &Variables,
) -> Result<(Variable, [f64; 2]), String> {
    let variable = match earlier.iter().find(|own| own.0.eq_ignore_ascii_case(name)) {
        Some((_, Variable::Region(_))) => {
            return Err(format!("`{name}` is a region itself; give its ranges again"));
        }
        Some((_, own)) => own.clone(),
        None => Variable::Dihedral(angle(structure, name, &[])?.atoms),
    };
    let &[from, to] = range else { return Err("a range is two numbers: [from, to]".into()) };
    match variable {
        Variable::Dihedral(_) if from.abs().max(to.abs()) > 1.001 * TAU => Err(format!(
            "angles are in radians: for degrees, that is [{:.3}, {:.3}]",
            from.to_radians(),
            to.to_radians()
        )),
        Variable::Dihedral(_) if from != to => Ok((variable, [from, to])),
        _ if from < to => Ok((variable, [from, to])),
        _ => Err(format!("nothing lies from {from} to {to}")),
    }
}
