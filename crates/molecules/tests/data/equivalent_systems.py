"""Rewrites a System in forces that have the same energy and that OpenMM evaluates faster."""

import copy
from typing import Any

import numpy as np
import openmm

OBC_RADIUS_OFFSET_NM = 0.009


def take_force(system: openmm.System, name: str) -> Any:
    """Removes the one force of this name, and returns it."""
    [index] = [i for i, force in enumerate(system.getForces()) if force.getName() == name]
    force = copy.deepcopy(system.getForce(index))
    system.removeForce(index)
    return force


def with_builtin_obc(system: openmm.System) -> openmm.System:
    """GBSAOBCForce in place of the CustomGBForce of implicit/obc2.xml."""
    system = copy.deepcopy(system)
    custom = take_force(system, "CustomGBForce")
    builtin = openmm.GBSAOBCForce()
    builtin.setSolventDielectric(78.5)  # The custom form's value; the default here is 78.3.
    for atom in range(system.getNumParticles()):
        charge, offset_radius, scaled_radius = custom.getParticleParameters(atom)
        radius = offset_radius + OBC_RADIUS_OFFSET_NM
        builtin.addParticle(charge, radius, scaled_radius / offset_radius)
    system.addForce(builtin)
    return system


def with_builtin_lennard_jones(system: openmm.System) -> openmm.System:
    """CHARMM's tables and 1-4 terms inside the NonbondedForce. Any NBFIX is lost."""
    system = copy.deepcopy(system)
    tables = take_force(system, "LennardJones")
    one_four = take_force(system, "LennardJones14")
    nonbonded = take_force(system, "NonbondedForce")
    types, _, repulsion = tables.getTabulatedFunction(0).getFunctionParameters()
    _, _, attraction = tables.getTabulatedFunction(1).getFunctionParameters()
    for atom in range(system.getNumParticles()):
        diagonal = round(tables.getParticleParameters(atom)[0]) * (types + 1)
        a, b = repulsion[diagonal], attraction[diagonal]
        charge = nonbonded.getParticleParameters(atom)[0]
        nonbonded.setParticleParameters(atom, charge, np.cbrt(np.sqrt(a / b)), b * b / (4 * a))
    bonds = (one_four.getBondParameters(bond) for bond in range(one_four.getNumBonds()))
    sigma_epsilon = {frozenset((i, j)): parameters for i, j, parameters in bonds}
    for exception in range(nonbonded.getNumExceptions()):
        i, j, charges, _, _ = nonbonded.getExceptionParameters(exception)
        sigma, epsilon = sigma_epsilon.get(frozenset((i, j)), (1, 0))
        nonbonded.setExceptionParameters(exception, i, j, charges, sigma, epsilon)
    system.addForce(nonbonded)
    return system


def without_unused_maps(system: openmm.System) -> openmm.System:
    """Unused CMAP tables slow every step."""
    system = copy.deepcopy(system)
    full = take_force(system, "CMAPTorsionForce")
    torsions = [full.getTorsionParameters(torsion) for torsion in range(full.getNumTorsions())]
    trimmed = openmm.CMAPTorsionForce()
    used = sorted({torsion[0] for torsion in torsions})
    for table in used:
        trimmed.addMap(*full.getMapParameters(table))
    for table, *atoms in torsions:
        trimmed.addTorsion(used.index(table), *atoms)
    system.addForce(trimmed)
    return system
