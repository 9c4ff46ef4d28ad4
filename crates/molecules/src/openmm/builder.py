"""Builds a System from a structure and a force field. The settings are those of recipe.rs."""

from __future__ import annotations

import io
import random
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
    model, force_field = app.Modeller(given.topology, given.positions), app.ForceField(*forcefield)
    is_implicit = any("implicit/" in name for name in forcefield)
    is_charmm = any("charmm" in name for name in forcefield)
    cutoff = 1.2 if is_charmm else 1.0
    if is_implicit:
        model.deleteWater()
    model.addHydrogens(force_field, pH=ph, platform=openmm.Platform.getPlatformByName("CPU"))
    model.addExtraParticles(force_field)
    if padding is not None:
        add_water(model, force_field, padding, cutoff, salt)
        model.addExtraParticles(force_field)

    options: dict[str, Any] = {"constraints": app.HBonds, "removeCMMotion": False}
    if heavy_hydrogens:
        options["hydrogenMass"] = HEAVY_HYDROGEN * unit.amu
    if is_implicit and salt > 0:
        options["implicitSolventKappa"] = KAPPA * salt**0.5 / unit.nanometer
    has_water = any(residue.name == "HOH" for residue in model.topology.residues())
    if has_water:
        if model.topology.getPeriodicBoxVectors() is None:
            raise ValueError("it has water but no box; give `padding_nm`, or an implicit water")
        options |= {"nonbondedMethod": app.PME, "nonbondedCutoff": cutoff * unit.nanometer}
        options["switchDistance"] = 1.0 * unit.nanometer if is_charmm else None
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
