//! The commands that a log of LAMMPS echoes, and what they mean for the runs that follow.

use std::collections::BTreeMap;

use crate::columns::{ATMOSPHERE, BAR, Barostat, Heading, PER_ATOM, REDUCED, Stated};
use crate::formats::logs::runs::LogRun;

/// The commands after which a run is other dynamics than the one before.
const CHANGES: [&str; 12] = [
    "fix",
    "unfix",
    "velocity",
    "timestep",
    "reset_timestep",
    "thermo",
    "pair_style",
    "pair_coeff",
    "change_box",
    "create_atoms",
    "delete_atoms",
    "clear",
];

/// A style of `units`.
struct Units {
    style: &'static str,
    energy: &'static str,
    time: &'static str,
    length: &'static str,
    /// The size of its unit of pressure.
    pascal: f64,
}

const fn units(
    style: &'static str,
    [energy, time, length]: [&'static str; 3],
    pascal: f64,
) -> Units {
    Units { style, energy, time, length, pascal }
}

const UNITS: [Units; 8] = [
    units("real", ["kcal/mol", "fs", "Å"], ATMOSPHERE),
    units("metal", ["eV", "ps", "Å"], BAR),
    units("electron", ["hartree", "fs", "bohr"], 1.0),
    units("si", ["J", "s", "m"], 1.0),
    units("cgs", ["erg", "s", "cm"], 0.1),
    units("micro", ["pg·µm²/µs²", "µs", "µm"], 1e3),
    units("nano", ["ag·nm²/ns²", "ns", "nm"], 1e6),
    units("lj", [REDUCED, "LJ time", "σ"], f64::NAN),
];

/// The targets of a fix at the start and the end of a run. One that is no number is NaN.
#[derive(Default)]
struct Fix {
    temperatures: Vec<f64>,
    pressures: Vec<f64>,
}

impl Fix {
    fn of(style: &str, arguments: &[&str]) -> Self {
        let pair = |at: usize| {
            [at, at + 1]
                .map(|at| arguments.get(at).and_then(|word| word.parse().ok()).unwrap_or(f64::NAN))
        };
        let after = |keys: &[&str]| {
            let places = (0..arguments.len()).filter(|&at| keys.contains(&arguments[at]));
            Vec::from_iter(places.flat_map(|at| pair(at + 1)))
        };
        let is = |names: &[&str]| style.split('/').any(|part| names.contains(&part));
        let temperatures = match style {
            _ if style.starts_with("temp/rescale") => pair(1).into(),
            _ if style.starts_with("temp/") || style.starts_with("langevin") => pair(0).into(),
            _ if is(&["nvt", "npt", "rigid"]) => after(&["temp", "langevin"]),
            _ => Vec::new(),
        };
        let is_barostat = is(&["npt", "nph", "press"]);
        let pressures =
            after(if is_barostat { &["iso", "aniso", "tri", "x", "y", "z"] } else { &[] });
        Self { temperatures, pressures }
    }
}

/// The value that all the `targets` share.
fn common(mut targets: impl Iterator<Item = f64>) -> Option<f64> {
    let first = targets.next().filter(|first| first.is_finite())?;
    targets.all(|other| other == first).then_some(first)
}

/// What the script has set so far.
#[derive(Default)]
pub(super) struct Script<'a> {
    units: Option<&'a str>,
    /// Whether the log began with the program, so that it would show a command `units`.
    is_from_the_start: bool,
    /// `thermo_modify norm`, which a new `thermo_style` resets.
    per_atom: Option<bool>,
    /// The number of atoms, as far as the log has told it.
    pub(super) atoms: Option<f64>,
    fixes: BTreeMap<&'a str, Fix>,
    /// Whether a fix adds an energy of its own to the potential.
    has_fix_energy: bool,
    /// The words of the command `temper` that is about to run.
    temper: Option<Vec<&'a str>>,
    minimises: bool,
    is_changed: bool,
    /// A script that starts from a restart file sets everything up again, and changes nothing.
    is_restarted: bool,
    /// Whether a `fix print` may write numbers of its own between the rows.
    pub(super) prints: bool,
}

fn is_on(word: &str) -> bool {
    ["yes", "on", "true", "1"].contains(&word)
}

impl<'a> Script<'a> {
    pub(super) fn follow(&mut self, words: &[&'a str]) {
        let words =
            &words[..words.iter().position(|word| word.starts_with('#')).unwrap_or(words.len())];
        match *words {
            ["LAMMPS" | "\u{feff}LAMMPS", ..] => {
                (self.is_from_the_start, self.fixes) = (true, BTreeMap::new())
            }
            ["units", style, ..] | ["Unit", "style", ":", style] => self.units = Some(style),
            ["echo", "none" | "screen"] => self.is_from_the_start = false,
            // A box that is made before any `units` has the default ones. A restart file has its own.
            ["create_box" | "read_data" | "run" | "temper", ..] if self.is_from_the_start => {
                self.units = self.units.or(Some("lj"));
            }
            ["read_restart", ..] => (self.is_restarted, self.is_from_the_start) = (true, false),
            [count, "atoms"] | ["Loop", .., "with", count, "atoms"] => {
                self.atoms = count.parse().ok().or(self.atoms)
            }
            ["Created", count, "atoms"] => {
                self.atoms = count.parse().ok().map(|count: f64| count + self.atoms.unwrap_or(0.0));
            }
            ["Deleted", .., "=", count] => self.atoms = count.parse().ok(),
            ["thermo_style", ..] => self.per_atom = None,
            ["thermo_modify", ..] => {
                let norm = words.windows(2).rfind(|pair| pair[0] == "norm");
                self.per_atom = norm.map(|pair| is_on(pair[1])).or(self.per_atom);
            }
            ["fix_modify", ..] => {
                self.has_fix_energy |=
                    words.windows(2).any(|pair| pair[0] == "energy" && is_on(pair[1]));
            }
            ["minimize", ..] => self.minimises = true,
            ["fix", _, _, "print", ..] => {
                self.prints |= !words.windows(2).any(|pair| pair == ["screen", "no"]);
            }
            ["fix", name, _, style, ref arguments @ ..] => {
                drop(self.fixes.insert(name, Fix::of(style, arguments)))
            }
            ["unfix", name] => drop(self.fixes.remove(name)),
            ["clear"] => self.fixes.clear(),
            _ => {}
        }
        match *words {
            // These only write.
            ["fix", _, _, style, ..] if style == "print" || style.starts_with("ave/") => {}
            [command, ..] if CHANGES.contains(&command) => self.is_changed = true,
            ["temper" | "temper/npt" | "temper/grem", ..] => self.temper = Some(words.into()),
            _ => {}
        }
    }

    /// The script at the start of this `log`.
    pub(super) fn of(log: &str) -> Self {
        // LAMMPS gives its speed in τ a day only for reduced units.
        Self { units: log.contains(" tau/day").then_some("lj"), ..Self::default() }
    }

    fn units(&self) -> Option<&'static Units> {
        UNITS.iter().find(|units| Some(units.style) == self.units)
    }

    fn heading(&self, name: &str) -> Heading {
        let units = self.units();
        let energies = ["PotEng", "KinEng", "TotEng", "Enthalpy", "Ecouple", "Econserve"];
        let length = units.map(|units| units.length);
        let unit = match name {
            "Time" => units.map(|units| units.time.to_owned()),
            "Volume" => length.map(|length| format!("{length}³")),
            "Lx" | "Ly" | "Lz" => length.map(String::from),
            _ if !energies.contains(&name) && !name.starts_with("E_") => None,
            _ if self.per_atom.unwrap_or(self.units == Some("lj")) => {
                Some(format!("{} {PER_ATOM}", units.map_or("energy", |units| units.energy)))
            }
            _ => units.map(|units| units.energy.to_owned()),
        };
        Heading::new(name).with_unit(unit)
    }

    fn stated(&self) -> Stated {
        let temper = self.temper.as_deref().unwrap_or_default();
        let argument = |at: usize| temper.get(at).and_then(|word| word.parse().ok());
        let temperatures = self.fixes.values().flat_map(|fix| fix.temperatures.iter().copied());
        let thermostat = if temper.is_empty() { common(temperatures) } else { argument(3) };
        let mut pressures =
            Vec::from_iter(self.fixes.values().flat_map(|fix| fix.pressures.iter().copied()));
        pressures.extend(argument(7).filter(|_| temper[0] == "temper/npt"));
        let barostat = match (common(pressures.iter().copied()), self.units()) {
            _ if pressures.is_empty() => None,
            (Some(pressure), Some(Units { style: "lj", .. })) => Some(Barostat::Reduced(pressure)),
            (Some(pressure), Some(units)) => Some(Barostat::Pascal(pressure * units.pascal)),
            _ => Some(Barostat::Unknown),
        };
        let obstacle = match temper.first() {
            Some(&"temper/grem") => {
                Some("the replicas of `temper/grem` are at no fixed temperature")
            }
            _ if pressures.windows(2).any(|pair| (pair[0] - pair[1]).abs() > 0.0) => Some(
                "the barostat has more than one pressure, in time or by direction, so no one pV is the work",
            ),
            _ => None,
        };
        Stated {
            thermostat: thermostat.filter(|&own| own > 0.0 && self.units().is_some()),
            swaps: !temper.is_empty(),
            barostat,
            atoms: self.atoms,
            obstacle: obstacle.map(String::from),
            ..Stated::default()
        }
    }

    pub(super) fn begin_run(&mut self, names: &[&str]) -> LogRun<'a> {
        let has = |name| names.contains(&name);
        let has_parts = has("E_pair") && has("E_mol") && !self.has_fix_energy;
        let run = LogRun {
            headings: names.iter().map(|name| self.heading(name)).collect(),
            minimises: std::mem::take(&mut self.minimises),
            is_changed: self.is_changed && !self.is_restarted,
            stated: self.stated(),
            potential_in_parts: has_parts && !has("PotEng"),
            rows: Vec::new(),
        };
        (self.is_changed, self.is_restarted, self.temper) = (false, false, None);
        run
    }
}
