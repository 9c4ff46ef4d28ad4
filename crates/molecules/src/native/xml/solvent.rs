//! OBC2 implicit water, as a built-in force and as a custom one.

use std::f64::consts::PI;

use super::COULOMB;
use super::element::XmlElement;
use crate::ReadError;
use crate::native::terms::Terms;
use crate::native::terms::born::{Sphere, Strengths};
use crate::native::terms::obc::Solvent;

const OFFSET: f64 = 0.009;

// The expressions by which OpenMM's `implicit/obc2.xml` is recognised.
const INTEGRAL: &str = "select(step(r+sr2-or1), 0.5*(1/L-1/U+0.25*(r-sr2^2/r)*(1/(U^2)-1/(L^2))+0.5*log(L/U)/r), 0);\
                        U=r+sr2; L=max(or1, D); D=abs(r-sr2)";
const RADIUS: &str =
    "1/(1/or-tanh(psi-0.8*psi^2+4.85*psi^3)/radius); psi=I*or; radius=or+offset; offset=0.009";
const OWN: &str = "-0.5*#*(1/soluteDielectric-1/solventDielectric)*charge^2/B";
const SURFACE: &str = "#*(radius+0.14)^2*(radius/B)^6; radius=or+offset";
const PAIR: &str = "-#*(1/soluteDielectric-1/solventDielectric)*charge1*charge2/f; f=sqrt(r^2+B1*B2*exp(-r^2/(4*B1*B2)))";
const CONSTANTS: &str = "; solventDielectric=#; soluteDielectric=#; kappa=0; offset=#";

// The values of `type`.
const EACH_ATOM: &str = "0";
const ALL_PAIRS: &str = "2";

fn polar(coulomb: f64, solvent: f64, solute: f64) -> f64 {
    -coulomb * (1.0 / solute - 1.0 / solvent)
}

fn install(
    force: XmlElement<'_>,
    spheres: Vec<Sphere>,
    strengths: Strengths,
    terms: &mut Terms,
) -> Result<(), ReadError> {
    let solvent = Solvent::new(spheres, strengths).ok_or_else(|| {
        force.refusal("Born radii so unequal that one atom can lie inside another")
    })?;
    match terms.solvent.replace(solvent) {
        Some(_) => Err(force.refusal("a second implicit solvent")),
        None => Ok(()),
    }
}

pub(super) fn standard(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    let polar =
        polar(COULOMB, force.number("solventDielectric")?, force.number("soluteDielectric")?);
    let strengths = Strengths { polar, surface: 4.0 * PI * force.number("surfaceAreaEnergy")? };
    let sphere = |particle: XmlElement<'_>| {
        let (radius, charge) = (particle.number("r")?, particle.number("q")?);
        let inner = radius - OFFSET;
        Ok(Sphere::new(charge, radius, inner, inner * particle.number("scale")?, strengths))
    };
    install(force, force.particles(sphere)?, strengths, terms)
}

pub(super) fn custom(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    let unknown =
        |element: XmlElement<'_>| element.unknown_expression("CustomGBForce", "expression");
    let (values, energies) = (force.list("ComputedValues")?, force.list("EnergyTerms")?);
    let (&[integral, radius], &[own, ref surface @ .., pair]) = (&values[..], &energies[..]) else {
        return Err(force.refusal("a CustomGBForce other than OBC2"));
    };
    for (value, name, template, kind) in
        [(integral, "I", INTEGRAL, ALL_PAIRS), (radius, "B", RADIUS, EACH_ATOM)]
    {
        if value.matching::<0>("expression", template).is_none()
            || (value.text("name")?, value.text("type")?) != (name, kind)
        {
            return Err(unknown(value));
        }
    }
    // A term's factor, and the dielectric constants of the solvent and the solute.
    let read = |term: XmlElement<'_>, template: &str, kind| match term
        .matching("expression", &format!("{template}{CONSTANTS}"))
    {
        Some([factor, solvent, solute, offset])
            if term.text("type")? == kind && (offset - OFFSET).abs() < 1e-12 =>
        {
            Ok([factor, solvent, solute])
        }
        _ => Err(unknown(term)),
    };
    let [coulomb, solvent, solute] = read(own, OWN, EACH_ATOM)?;
    if read(pair, PAIR, ALL_PAIRS)? != [coulomb, solvent, solute] {
        return Err(unknown(pair));
    }
    let surface = surface
        .iter()
        .map(|&term| Ok(read(term, SURFACE, EACH_ATOM)?[0]))
        .sum::<Result<f64, ReadError>>()?;

    let strengths = Strengths { polar: polar(coulomb, solvent, solute), surface };
    let [charge, inner, scaled] =
        force.parameters("PerParticleParameters", ["charge", "or", "sr"])?;
    let sphere = |particle: XmlElement<'_>| {
        let (inner, charge) = (particle.number(&inner)?, particle.number(&charge)?);
        Ok(Sphere::new(charge, inner + OFFSET, inner, particle.number(&scaled)?, strengths))
    };
    install(force, force.particles(sphere)?, strengths, terms)
}
