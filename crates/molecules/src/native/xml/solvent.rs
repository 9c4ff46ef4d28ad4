//! Implicit water: OBC2 as a built-in force, and OBC2 and GBn2 as custom ones, with or without salt.

use std::f64::consts::PI;

use super::COULOMB;
use super::element::XmlElement;
use crate::ReadError;
use crate::native::terms::Terms;
use crate::native::terms::born::{Medium, Sphere};
use crate::native::terms::neck::Neck;
use crate::native::terms::solvent::Solvent;

const OBC2_OFFSET: f64 = 0.009;
const OBC2_RESCALING: [f64; 3] = [1.0, 0.8, 4.85];

// The expressions by which OpenMM's `implicit/obc2.xml` and `implicit/gbn2.xml` are recognised.
const INTEGRAL: &str = "select(step(r+sr2-or1), 0.5*(1/L-1/U+0.25*(r-sr2^2/r)*(1/(U^2)-1/(L^2))+0.5*log(L/U)/r), 0);\
                        U=r+sr2; L=max(or1, D); D=abs(r-sr2)";
const NECK: &str = "Ivdw+neckScale*Ineck; Ineck=step(radius1+radius2+neckCut-r)*getm0(radindex1,radindex2)\
                    /(1+100*(r-getd0(radindex1,radindex2))^2+0.3*1000000*(r-getd0(radindex1,radindex2))^6)";
const NECK_CONSTANTS: &str =
    "radius1=or1+offset; radius2=or2+offset; neckScale=#; neckCut=#; offset=#";
const OBC2_RADIUS: &str =
    "1/(1/or-tanh(psi-0.8*psi^2+4.85*psi^3)/radius); psi=I*or; radius=or+offset; offset=#";
const GBN2_RADIUS: &str =
    "1/(1/or-tanh(alpha*psi-beta*psi^2+gamma*psi^3)/radius); psi=I*or; radius=or+offset; offset=#";
const OWN: &str = "-0.5*#*(1/soluteDielectric-SALT/solventDielectric)*charge^2/B";
const SURFACE: &str = "#*(radius+0.14)^2*(radius/B)^6; radius=or+offset";
const PAIR: &str = "-#*(1/soluteDielectric-SALT/solventDielectric)*charge1*charge2/f; f=sqrt(r^2+B1*B2*exp(-r^2/(4*B1*B2)))";
const CONSTANTS: &str = "; solventDielectric=#; soluteDielectric=#; kappa=#; offset=#";

/// A part of the Born radius's expression, by which each of OpenMM's other models is known.
const OTHER_MODELS: [(&str, &str); 3] =
    [("1/(1/or-I)", "HCT"), ("2.909125", "OBC1"), ("1.09511284", "GBn")];

// The values of `type`.
const EACH_ATOM: &str = "0";
const ALL_PAIRS: &str = "2";

fn install(
    force: XmlElement<'_>,
    solvent: Option<Solvent>,
    terms: &mut Terms,
) -> Result<(), ReadError> {
    let solvent = solvent.ok_or_else(|| force.refusal("Born radii so unequal that one atom can lie inside another, as GBn2 has for nucleic acids"))?;
    match terms.solvent.replace(solvent) {
        Some(_) => Err(force.refusal("a second implicit solvent")),
        None => Ok(()),
    }
}

pub(super) fn standard(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    let dielectrics = [force.number("soluteDielectric")?, force.number("solventDielectric")?];
    let medium =
        Medium::new(COULOMB, dielectrics, 0.0, 4.0 * PI * force.number("surfaceAreaEnergy")?);
    let sphere = |particle: XmlElement<'_>| {
        let (radius, charge) = (particle.number("r")?, particle.number("q")?);
        let inner = radius - OBC2_OFFSET;
        Ok(Sphere::new(
            charge,
            [radius, inner, inner * particle.number("scale")?],
            OBC2_RESCALING,
            medium,
        ))
    };
    install(force, Solvent::new(force.particles(sphere)?, medium, None), terms)
}

pub(super) fn custom(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    let values = force.list("ComputedValues")?;
    let other_model = || {
        let radius = values.last().and_then(|own| own.text("expression").ok()).unwrap_or_default();
        let known = OTHER_MODELS.iter().find(|(sign, _)| radius.contains(sign));
        let model = known.map_or("this form of CustomGBForce".into(), |(_, name)| {
            format!("the implicit water {name}")
        });
        force.refusal(format!("{model} (it has OBC2 and GBn2)"))
    };
    let &[integral, radius] = &values[..] else { return Err(other_model()) };
    let neck =
        integral.matching::<3>("expression", &format!("{NECK}; Ivdw={INTEGRAL}; {NECK_CONSTANTS}"));
    let is_known = (neck.is_some() || integral.matching::<0>("expression", INTEGRAL).is_some())
        && [
            integral.text("name")?,
            integral.text("type")?,
            radius.text("name")?,
            radius.text("type")?,
        ] == ["I", ALL_PAIRS, "B", EACH_ATOM];
    let offset = radius.matching("expression", neck.map_or(OBC2_RADIUS, |_| GBN2_RADIUS));
    let [offset] = offset.filter(|_| is_known).ok_or_else(other_model)?;
    let medium = medium(&force.list("EnergyTerms")?, offset).ok_or_else(other_model)?;

    let names = |names| force.parameters("PerParticleParameters", names);
    let [charge, inner, scaled] = names(["charge", "or", "sr"])?;
    let rescaling = neck.map(|_| names(["alpha", "beta", "gamma"])).transpose()?;
    let sphere = |particle: XmlElement<'_>| {
        let (inner, charge) = (particle.number(&inner)?, particle.number(&charge)?);
        let rescaling = match &rescaling {
            Some([a, b, c]) => [particle.number(a)?, particle.number(b)?, particle.number(c)?],
            None => OBC2_RESCALING,
        };
        Ok(Sphere::new(
            charge,
            [inner + offset, inner, particle.number(&scaled)?],
            rescaling,
            medium,
        ))
    };
    let necks = neck.map(|constants| necks(force, &inner, constants)).transpose()?;
    install(force, Solvent::new(force.particles(sphere)?, medium, necks), terms)
}

/// The medium that these energy `terms` describe, if they have the usual form.
fn medium(terms: &[XmlElement<'_>], offset: f64) -> Option<Medium> {
    let &[own, ref surface @ .., pair] = terms else { return None };
    // A term's factor, the dielectric constants of the solvent and the solute, and κ.
    let read = |term: XmlElement<'_>, template: &str, kind, length: &str| {
        let with = |salt: &str| {
            term.matching::<5>(
                "expression",
                &format!("{}{CONSTANTS}", template.replace("SALT", salt)),
            )
        };
        let unsalted = || {
            with("1")
                .map(|[factor, solvent, solute, _, offset]| [factor, solvent, solute, 0.0, offset])
        };
        let [found @ .., own_offset] =
            unsalted().or_else(|| with(&format!("exp(-kappa*{length})")))?;
        (term.text("type") == Ok(kind) && (own_offset - offset).abs() < 1e-12).then_some(found)
    };
    let found @ [coulomb, solvent, solute, kappa] = read(own, OWN, EACH_ATOM, "B")?;
    let surface = surface
        .iter()
        .map(|&term| Some(read(term, SURFACE, EACH_ATOM, "")?[0]))
        .sum::<Option<f64>>()?;
    (read(pair, PAIR, ALL_PAIRS, "f")? == found && kappa >= 0.0)
        .then(|| Medium::new(coulomb, [solute, solvent], kappa, surface))
}

/// GBn2's neck of each pair, in the order of their places.
fn necks(
    force: XmlElement<'_>,
    inner: &str,
    [scale, cut, offset]: [f64; 3],
) -> Result<Vec<Neck>, ReadError> {
    let ((size, peaks), (other_size, heights)) = (force.table("getd0")?, force.table("getm0")?);
    let [kind] = force.parameters("PerParticleParameters", ["radindex"])?;
    let atoms = force.particles(|own| {
        Ok((own.index(&kind, size.min(other_size))?, own.number(inner)? + offset))
    })?;
    let neck = |(i, j): (usize, usize)| {
        let ((own, own_radius), (other, other_radius)) = (atoms[i], atoms[j]);
        let sides = [[own, other], [other, own]];
        Neck::new(
            sides.map(|[a, b]| peaks[a + size * b]),
            sides.map(|[a, b]| scale * heights[a + other_size * b]),
            own_radius + other_radius + cut,
        )
    };
    Ok((0..atoms.len()).flat_map(|i| (0..i).map(move |j| (i, j))).map(neck).collect())
}
