"""Builds a System from a structure and a force field. The settings are those of recipe.rs."""

from __future__ import annotations

import io
import random
import re
from typing import Any

import numpy as np
import openmm
from openmm import app, unit

HEAVY_HYDROGEN = 3.0  # u
# Debye's kappa in 1/nm is this times the root of the molarity, in water at 300 K. It has Amber's
# factor 0.73, which allows for the layer that ions cannot enter.
KAPPA = 367.434915 / (78.5 * 300) ** 0.5
# A box is at least so many cut-offs thick, which leaves a barostat room to shrink it.
THICKNESS = 2.2
# Water has 100 atoms in a cubic nanometre. A box with under this many has only a crystal's waters.
FEWEST_ATOMS = 50


def water_sites(force_field: Any) -> int:
    """The particles of the force field's water molecule, or 0 if it has none."""
    water = app.Topology()
    residue = water.addResidue("HOH", water.addChain())
    oxygen = water.addAtom("O", app.element.oxygen, residue)
    for name in ("H1", "H2"):
        water.addBond(oxygen, water.addAtom(name, app.element.hydrogen, residue))
    model = app.Modeller(water, np.eye(3) * unit.nanometer)
    try:
        model.addExtraParticles(force_field)
    except ValueError:
        return 0
    return int(model.topology.getNumAtoms())


def is_filled(topology: Any) -> bool:
    box = topology.getPeriodicBoxVectors()
    volume = np.inf if box is None else np.linalg.det(box.value_in_unit(unit.nanometer))
    return bool(topology.getNumAtoms() > FEWEST_ATOMS * volume)


def with_residue_numbers(error: ValueError, topology: Any) -> ValueError:
    """OpenMM counts residues from 0, and not as the file does."""
    numbers = dict(enumerate(residue.id for residue in topology.residues()))

    def renumbered(found: re.Match[str]) -> str:
        return f"residue {numbers.get(int(found[1]), found[1])} ("

    return ValueError(re.sub(r"residue (\d+) \(", renumbered, str(error)))


def completed(given: Any, force_field: Any, ph: float, keeps_water: bool) -> Any:
    """The structure with its hydrogens, and any other particles that the force field has."""
    model = app.Modeller(given.topology, given.positions)
    if not keeps_water:
        model.deleteWater()
    if model.topology.getNumAtoms() == 0:
        return model
    try:
        model.addHydrogens(force_field, pH=ph, platform=openmm.Platform.getPlatformByName("CPU"))
        model.addExtraParticles(force_field)
    except ValueError as error:
        raise with_residue_numbers(error, model.topology) from error
    return model


def add_water(model: Any, force_field: Any, padding: float, cutoff: float, salt: float) -> None:
    """Fills a cube or a rhombic dodecahedron, whichever needs less water."""
    positions = np.array(model.positions.value_in_unit(unit.nanometer))
    centre = (positions.min(axis=0) + positions.max(axis=0)) / 2
    width = 2 * (np.linalg.norm(positions - centre, axis=1).max() + padding)
    shapes = [np.eye(3), np.array([[1, 0, 0], [0, 1, 0], [0.5, 0.5, 0.5**0.5]])]
    boxes = [shape * max(width, THICKNESS * cutoff / shape[2, 2]) for shape in shapes]
    box = min(boxes, key=np.linalg.det)
    model.addSolvent(
        force_field,
        model={4: "tip4pew", 5: "tip5p"}.get(water_sites(force_field), "tip3p"),
        boxVectors=[openmm.Vec3(*edge) for edge in box] * unit.nanometer,
        ionicStrength=salt * unit.molar,
    )


def build(
    structure: str,
    is_cif: bool,
    forcefield: list[str],
    ph: float,
    padding: float | None,
    salt: float,
    pressure: float | None,
    heavy_hydrogens: bool,
) -> dict[str, str]:
    """The System's XML, and the PDB file of its atoms."""
    random.seed(0)  # OpenMM draws the first places of hydrogens and ions from it.
    given = (app.PDBxFile if is_cif else app.PDBFile)(io.StringIO(structure))
    force_field = app.ForceField(*forcefield)
    # Only CHARMM has tables of Lennard-Jones terms.
    is_charmm = any("LennardJones" in type(own).__name__ for own in force_field.getGenerators())
    cutoff = 1.2 if is_charmm else 1.0
    model = completed(given, force_field, ph, keeps_water=False)
    is_implicit = model.topology.getNumAtoms() > 0 and any(
        isinstance(force, (openmm.CustomGBForce, openmm.GBSAOBCForce))
        for force in force_field.createSystem(model.topology).getForces()
    )
    if padding is not None and is_implicit:
        raise ValueError("the `forcefield` has implicit water, so it needs no `padding_nm`")
    if padding is not None and not water_sites(force_field):
        raise ValueError("`padding_nm` needs a water in `forcefield`, such as amber14/tip3p.xml")
    if not is_implicit and any(residue.name == "HOH" for residue in given.topology.residues()):
        model = completed(given, force_field, ph, keeps_water=True)
    if padding is not None:
        add_water(model, force_field, padding, cutoff, salt)

    options: dict[str, Any] = {"constraints": app.HBonds, "removeCMMotion": False}
    if heavy_hydrogens:
        options["hydrogenMass"] = HEAVY_HYDROGEN * unit.amu
    if is_implicit and salt > 0:
        options["implicitSolventKappa"] = KAPPA * salt**0.5 / unit.nanometer
    has_water = any(residue.name == "HOH" for residue in model.topology.residues())
    if has_water:
        if padding is None and not is_filled(model.topology):
            raise ValueError("its water fills no box; give `padding_nm`, or an implicit water")
        options |= {"nonbondedMethod": app.PME, "nonbondedCutoff": cutoff * unit.nanometer}
        options["switchDistance"] = 1.0 * unit.nanometer if is_charmm else None
    elif not is_implicit and water_sites(force_field):
        raise ValueError("it has no water; give `padding_nm`, or for a vacuum no water's file")
    elif salt > 0 and not is_implicit:
        raise ValueError("`salt_molar` needs water: give `padding_nm`, or an implicit water")
    else:
        model.topology.setPeriodicBoxVectors(None)
    system = force_field.createSystem(model.topology, **options)
    if has_water and pressure is not None:
        system.addForce(openmm.MonteCarloBarostat(pressure * unit.bar, 300 * unit.kelvin))

    text = io.StringIO()
    app.PDBFile.writeFile(model.topology, model.positions, text, keepIds=True)
    # OpenMM's remark holds today's date.
    lines = [line for line in text.getvalue().splitlines(True) if not line.startswith("REMARK")]
    return {"system": openmm.XmlSerializer.serialize(system), "positions": "".join(lines)}
