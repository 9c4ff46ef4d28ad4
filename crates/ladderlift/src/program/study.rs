//! The study that `init` writes for a molecule.

use ladderlift_molecules::Structure;

/// Beyond so many residues, a chain folds as a whole, and its angles' own barriers are not what is slow.
const MOST_FLATTENED: usize = 6;
/// With its hydrogens, a molecule of more heavy atoms may pass the native engine's limit.
const MOST_NATIVE_HEAVY_ATOMS: usize = 450;
/// The basins of a residue, with their ranges in φ and in ψ. Together they cover the landscape.
const BASINS: [(&str, &str, Option<&str>); 3] = [
    ("helical", "[2.3, 0]", Some("[-2.1, 0.9]")),
    ("extended", "[2.3, 0]", Some("[0.9, -2.1]")),
    ("left", "[0, 2.3]", None),
];

/// What differs from one kind of molecule to another, as pieces of YAML.
struct Plan {
    heat: String,
    hottest: u32,
    learning: &'static str,
    /// Each variable's name and definition.
    variables: Vec<(String, String)>,
    /// Each landscape's name, coordinates and bins.
    landscapes: Vec<(String, String, String)>,
}

/// JSON's strings are YAML's, so any name stays text.
fn quoted(text: &str) -> String {
    let is_word = text.starts_with(char::is_alphabetic)
        && text.chars().all(|own| own.is_ascii_alphanumeric() || "_.-".contains(own));
    if is_word { text.into() } else { serde_json::Value::from(text).to_string() }
}

impl Plan {
    /// A short peptide: its backbone angles are flattened, and each of these `residues` has a landscape.
    fn of_peptide(residues: &[&str]) -> Self {
        let (mut heated, mut variables, mut landscapes) = (Vec::new(), Vec::new(), Vec::new());
        for residue in residues {
            let [phi, psi] = ["phi", "psi"].map(|angle| format!("{angle}_{residue}"));
            for (basin, across, up) in BASINS {
                let up = up.map_or(String::new(), |range| format!(", {psi}: {range}"));
                variables.push((
                    format!("{basin}_{residue}"),
                    format!("{{region: {{{phi}: {across}{up}}}}}"),
                ));
            }
            let bins = "{from: -3.14159, to: 3.14159, count: 36}".into();
            landscapes.push((format!("landscape-{residue}"), format!("[{phi}, {psi}]"), bins));
            // A ring holds proline's φ.
            heated.extend((!residue.contains("PRO")).then_some(phi).into_iter().chain([psi]));
        }
        let all = Vec::from_iter(residues.iter().map(|own| format!("phi_{own}, psi_{own}")));
        let heat = format!(
            "[{}]\n      angles: [{}]   # the ones to record",
            heated.join(", "),
            all.join(", ")
        );
        let learning = "\n    learning_steps: {smoke: 4000, quick: 40000, paper: 40000}";
        Self { heat, hottest: 3000, learning, variables, landscapes }
    }

    /// Any other molecule is heated as a whole. It is about `width` nm across.
    fn of_solute(width: f64) -> Self {
        let variables = [("size", "{radius_of_gyration: heavy}"), ("change", "{rmsd: heavy}")];
        let bins = format!("{{from: 0, to: {:.1}, count: 40}}", width.max(0.5));
        Self {
            heat: "solute".into(),
            hottest: 600,
            learning: "",
            variables: variables.map(|(name, own)| (name.into(), own.into())).into(),
            landscapes: vec![("landscape".into(), "[change, size]".into(), bins)],
        }
    }
}

/// The pipeline for the `structure` in the `file` of this name.
pub(super) fn of(file: &str, structure: &Structure) -> String {
    let angles = structure.angles_by_residue();
    let has_landscape = |residue: &&str| {
        residue.chars().all(|own| own.is_ascii_alphanumeric() || own == '_')
            && angles.iter().filter(|own| own.name == format!("psi_{residue}")).count() == 1
    };
    let residues = Vec::from_iter(
        angles.iter().filter_map(|own| own.name.strip_prefix("phi_")).filter(has_landscape),
    );
    let heavy_atoms = structure.set("heavy").map_or(0, |own| own.len());
    let Plan { heat, hottest, learning, variables, landscapes } = match residues.len() {
        1..=MOST_FLATTENED => Plan::of_peptide(&residues),
        // A random coil's size grows as the root of its length.
        _ => Plan::of_solute(0.12 * (heavy_atoms as f64).sqrt()),
    };
    let engine = if heavy_atoms > MOST_NATIVE_HEAVY_ATOMS { "\n      engine: openmm" } else { "" };
    let (file, names) =
        (quoted(file), Vec::from_iter(variables.iter().map(|own| own.0.as_str())).join(", "));
    let variables =
        String::from_iter(variables.iter().map(|(name, own)| format!("\n        {name}: {own}")));
    let profiles = String::from_iter(landscapes.iter().map(|(name, coordinates, bins)| {
        format!("\n  {name}: {{kind: profile, samples: chains, kelvin: 300, coordinate: {coordinates}, bins: {bins}}}")
    }));
    let panels = String::from_iter(
        landscapes
            .iter()
            .map(|own| format!("\n      - draw: {{plot: landscape, from: {}}}", own.0)),
    );
    format!(
        "# A study of one molecule at 300 K: its landscapes, its basins and its structures.
# OpenMM builds the System, so it must be installed. Change a line, and only what depends on it runs again.
version: 1
seed: 1

stages:
  weights:                   # builds the System, and finds the ladder
    kind: weights
    model:
      kind: molecule
      positions: {file}
      # For explicit water, take amber14/tip3p.xml in place of GBn2, and add `padding_nm: 1`.
      forcefield: [amber14-all.xml, implicit/gbn2.xml]{engine}
      # Flattened angles suit a ladder up to 3000 K. `solute` or `everything` suit 600 K, with no `learning_steps`.
      heat: {heat}
      observables:           # angles are in radians, and lengths in nm{variables}
    ladder: {{kelvin: [300, {hottest}]}}   # the temperatures of what is heated
    steps: 50{learning}
    tolerance: {{smoke: 0.5, quick: 0.2, paper: 0.1}}

  chains:
    kind: sample
    weights: weights
    chains: 32
    steps: 50                # 0.2 ps between two moves on the ladder
    burn_in: {{smoke: 100, quick: 1000, paper: 1000}}
    iterations: {{smoke: 1000, quick: 40000, paper: 400000}}   # raising it extends the run
    trajectory_every: 50     # the structures at 300 K go to chains/trajectories/

  populations:
    kind: averages
    samples: chains
    kelvin: 300
    observables: [{names}]
{profiles}

  landscapes:
    kind: figure
    title: Free energies at 300 K
    panels:{panels}
"
    )
}
