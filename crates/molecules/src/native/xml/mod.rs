//! Reads OpenMM's serialised System. Whatever is not implemented is refused by name.

mod bonded;
mod element;
mod nonbonded;
mod restraints;
mod solvent;

pub(crate) use self::element::XmlElement;
use super::System;
use super::constraints::{Constraint, interleave};
use super::terms::Terms;
use crate::{ReadError, temperatures};

/// Time and memory grow with the square of the atoms.
const MOST_ATOMS: usize = 1000;
const MOST_FORCES: usize = 32;

/// 1/4πε₀ in kJ nm/mol/e², as OpenMM has it.
const COULOMB: f64 = 138.935_457_644_381_98;

type Reader = fn(XmlElement<'_>, &mut Terms) -> Result<(), ReadError>;

const READERS: &[(&str, Reader)] = &[
    ("HarmonicBondForce", bonded::bonds),
    ("HarmonicAngleForce", bonded::angles),
    ("PeriodicTorsionForce", bonded::torsions),
    ("CustomTorsionForce", bonded::impropers),
    ("CMAPTorsionForce", bonded::corrections),
    ("NonbondedForce", nonbonded::standard),
    ("CustomNonbondedForce", nonbonded::tabulated),
    ("CustomBondForce", nonbonded::one_four),
    ("CustomExternalForce", restraints::on_positions),
    ("GBSAOBCForce", solvent::standard),
    ("CustomGBForce", solvent::custom),
    ("CMMotionRemover", |_, _| Ok(())),
];

/// Lists that change a force's meaning unless they are empty.
const UNSUPPORTED_LISTS: [&str; 3] = ["ParticleOffsets", "ExceptionOffsets", "InteractionGroups"];

impl System {
    /// Reads what OpenMM's `XmlSerializer` writes for a System.
    pub fn read(xml: &str) -> Result<Self, ReadError> {
        let document = XmlElement::document(xml)?;
        let root = XmlElement { node: document.root_element(), atoms: 0 };
        if !root.node.has_tag_name("System") {
            let found = root.node.tag_name().name();
            return Err(
                root.error(format!("expected a serialised OpenMM <System>, found <{found}>"))
            );
        }
        // This comes first, since the other refusals advise an engine that would refuse it too.
        temperatures::check(root)?;
        let root = XmlElement { atoms: root.list("Particles")?.len(), ..root };
        let forces = root.each("Forces", |force| Ok((force, reader(force)?)))?;
        let masses = root.each("Particles", mass)?;
        if !(1..=MOST_ATOMS).contains(&root.atoms) || forces.len() > MOST_FORCES {
            let found = format!("{} atoms and {} forces", root.atoms, forces.len());
            return Err(root.refusal(format!(
                "a system of {found} (its limits are {MOST_ATOMS} and {MOST_FORCES})"
            )));
        }

        let constraint = |element: XmlElement<'_>| {
            Ok(Constraint::new(element.atoms("p")?, element.number("d")?, &masses))
        };
        let mut constraints = root.each("Constraints", constraint)?;
        interleave(&mut constraints, root.atoms);
        let mut system = Self {
            masses,
            constraints,
            removes_drift: false,
            terms: Terms::new(root.atoms),
            forces: Vec::new(),
        };
        for (force, read) in forces {
            let (kind, mut alone) = (force.text("type")?, Terms::new(root.atoms));
            read(force, &mut alone)?;
            read(force, &mut system.terms)?;
            system.removes_drift |= kind == "CMMotionRemover";
            system.forces.push((force.text("name").unwrap_or(kind).into(), alone));
        }
        Ok(system)
    }
}

fn mass(particle: XmlElement<'_>) -> Result<f64, ReadError> {
    if let Some(site) = particle.children().next() {
        return Err(particle.refusal(format!("virtual sites ({})", site.node.tag_name().name())));
    }
    Some(particle.number("mass")?)
        .filter(|&mass| mass > 0.0)
        .ok_or_else(|| particle.refusal("atoms without mass"))
}

fn reader(force: XmlElement<'_>) -> Result<Reader, ReadError> {
    let kind = force.text("type")?;
    let (_, read) =
        READERS.iter().find(|(known, _)| *known == kind).ok_or_else(|| force.refusal(kind))?;
    let is = |attribute: &str, values: &[&str]| {
        force.node.attribute(attribute).is_none_or(|value| values.contains(&value))
    };
    if !(is("usesPeriodic", &["0"]) && is("method", &["0", "1"])) {
        return Err(force.refusal(format!("a periodic box (in {kind})")));
    }
    if !(is("method", &["0"]) && is("includeDirectSpace", &["1"])) {
        return Err(force.refusal(format!("a cut-off (in {kind})")));
    }
    let is_filled = |list: &&str| force.list(list).is_ok_and(|items| !items.is_empty());
    match UNSUPPORTED_LISTS.into_iter().find(is_filled) {
        Some(list) => Err(force.refusal(format!("{list} (in {kind})"))),
        None => Ok(*read),
    }
}
