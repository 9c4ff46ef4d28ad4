//! The key `forcefield` of a molecule, and those that go with it.

use std::path::{Path, PathBuf};

use ladderlift_molecules::{Built, OpenMm, Recipe};
use ladderlift_tables::store::files;
use ladderlift_tempering::Fault;
use ladderlift_userdata::{Problem, limits};

use super::settings::{EngineName, Settings};
use crate::stage::Reader;
use crate::yaml::Node;

pub(super) const KEYS: [&str; 4] = ["padding_nm", "salt_molar", "ph", "pressure_bar"];
/// A longer step, in fs, needs heavier hydrogens.
const LONGEST_USUAL_STEP: f64 = 2.0;

/// A molecule whose System is yet to be built.
pub(super) struct Unbuilt {
    pub(super) recipe: Recipe,
    /// The recipe without the paths of this machine.
    pub(super) settings: serde_json::Value,
    pub(super) engine: EngineName,
    pub(super) file: PathBuf,
    text: String,
}

impl Unbuilt {
    pub(super) fn read(
        node: &Node,
        keys: &Settings,
        (file, text): (PathBuf, String),
        (engine, timestep_fs): (EngineName, f64),
        reader: &mut Reader<'_>,
    ) -> Result<Self, Problem> {
        let values = [keys.padding_nm, keys.salt_molar, keys.ph, keys.pressure_bar];
        for ((key, value), most) in KEYS.into_iter().zip(values).zip([5.0, 5.0, 14.0, 1e5]) {
            if value.is_some_and(|value| !(0.0..=most).contains(&value)) {
                return Err(node.fault(key, format!("it must lie between 0 and {most}")));
            }
        }
        let (mut names, mut forcefield) = (Vec::new(), Vec::new());
        for item in node.at("forcefield").items() {
            let (name, path) = (item.text()?, item.path()?);
            // Any other name is one of OpenMM's own files.
            let is_own = path.is_file();
            if is_own {
                reader.depend_on_file(item, "forcefield", &path, limits::MOLECULE_BYTES)?;
                check_includes(item, &path)?;
            }
            forcefield.push(if is_own { path.to_string_lossy().into_owned() } else { name.into() });
            names.push(if is_own {
                files::hash_of_file(&path).map_err(Problem::new)?
            } else {
                name.into()
            });
        }
        let recipe = Recipe {
            forcefield,
            ph: keys.ph.unwrap_or(7.0),
            padding: keys.padding_nm,
            salt: keys.salt_molar.unwrap_or(0.0),
            pressure: Some(keys.pressure_bar.unwrap_or(1.0)).filter(|&bar| bar > 0.0),
            heavy_hydrogens: timestep_fs > LONGEST_USUAL_STEP,
        };
        let settings = files::json(&Recipe { forcefield: names, ..recipe.clone() });
        Ok(Self { recipe, settings, engine, file, text })
    }

    pub(super) fn build(&self) -> Result<Built, Fault> {
        let built = self.recipe.build(&self.text, &OpenMm::default_python());
        built.map_err(|fault| Fault::new(format!("{}: {fault}", self.file.display())))
    }
}

/// A change in an included file of the user's own would go unnoticed, and leave old results standing.
fn check_includes(item: &Node, path: &Path) -> Result<(), Problem> {
    let text = std::fs::read_to_string(path).unwrap_or_default();
    let mut included =
        text.split("<Include").skip(1).filter_map(|rest| rest.split(['"', '\'']).nth(1));
    let cause =
        |name| format!("it includes `{name}`; take that line out, and list the file here instead");
    let own = included.find(|name| path.with_file_name("").join(name).is_file());
    own.map_or(Ok(()), |name| Err(item.problem(cause(name)).under("forcefield")))
}
