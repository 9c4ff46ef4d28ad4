//! A column's name, and the unit written with it.

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Heading {
    /// The name as the file has it.
    pub text: String,
    /// The name in lower case, without the unit, with `_` between its words.
    pub key: String,
    pub unit: Option<String>,
}

/// Endings such as those of `energy_kJ_mol`, and the units that they stand for.
const SUFFIXES: [(&str, &str); 9] = [
    ("_kj_mol", "kJ/mol"),
    ("_kj_per_mol", "kJ/mol"),
    ("_kjmol", "kJ/mol"),
    ("_kcal_mol", "kcal/mol"),
    ("_kcal_per_mol", "kcal/mol"),
    ("_kcalmol", "kcal/mol"),
    ("_ev", "eV"),
    ("_k", "K"),
    ("_kelvin", "K"),
];

/// The ending of the unit of an energy that LAMMPS has divided by the number of atoms.
pub(crate) const PER_ATOM: &str = "per atom";
/// The unit of energy in LAMMPS's reduced units.
pub(crate) const REDUCED: &str = "ε";
/// The keys of columns that count steps.
pub(crate) const STEP: [&str; 3] = ["step", "steps", "iteration"];

impl Heading {
    /// Whether the column only counts the rows.
    pub(crate) fn is_counter(&self) -> bool {
        STEP.iter().chain(&["time", "frame", "index"]).any(|key| *key == self.key)
    }

    /// Whether a user's `name` may mean this column, which stands at this `position`, from 1.
    pub(crate) fn answers_to(&self, name: &str, position: usize) -> bool {
        let key = Self::new(name).key;
        self.text == name || (self.key == key && !key.is_empty()) || name.parse() == Ok(position)
    }

    pub(crate) fn with_unit(self, unit: Option<impl Into<String>>) -> Self {
        Self { unit: unit.map(Into::into), ..self }
    }

    pub fn new(text: &str) -> Self {
        let bracketed = text.strip_suffix([')', ']']).and_then(|rest| rest.split_once(['(', '[']));
        // `d(1)` and `x[2]` are names.
        let bracketed =
            bracketed.filter(|(_, unit)| unit.contains(|c: char| c.is_alphabetic() || c == '°'));
        let (name, mut unit) =
            bracketed.map_or((text, None), |(name, unit)| (name, Some(unit.trim())));
        let lower = name.to_lowercase();
        let words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let mut key = Vec::from_iter(words).join("_");
        // These are the steps of NAMD, AMBER and CP2K, and of the files that LAMMPS's fixes write.
        if ["TS", "NSTEP", "Step Nr.", "TimeStep"].contains(&text) {
            key = "step".into();
        }
        for (suffix, meant) in SUFFIXES {
            if let Some(
                stem @ ("energy" | "potential" | "potential_energy" | "temperature" | "temp"),
            ) = key.strip_suffix(suffix)
            {
                (key, unit) = (stem.into(), Some(meant));
            }
        }
        Self { text: text.into(), key, unit: unit.map(String::from) }
    }
}
