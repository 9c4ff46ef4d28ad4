"""Makes a System's potential depend on λ, for ladders that heat only a part of it.

Every force reads √λ, or λ, from a global parameter. So a rung move changes two numbers, and
nothing is uploaded again.
"""

from __future__ import annotations

import re
from typing import Any

import fast_form
import numpy as np
import openmm
from openmm.unit import md_unit_system

ROOT, LAMBDA = "ladderlift_root", "ladderlift_lambda"
# A term is scaled by √λ for each of its two ends that lies in the solute.
BY_ENDS = f"(1 + first*({ROOT} - 1))*(1 + last*({ROOT} - 1))"
ONE_FOUR = "4*epsilon*((sigma/r)^12-(sigma/r)^6)"

Dihedral = tuple[int, ...]


def set_lambda(context: Any, value: float) -> None:
    context.setParameter(ROOT, value**0.5)
    context.setParameter(LAMBDA, value)


def add_parameters(force: Any) -> Any:
    force.addGlobalParameter(ROOT, 1.0)
    force.addGlobalParameter(LAMBDA, 1.0)
    return force


def plain(values: Any) -> list[Any]:
    has_unit = openmm.unit.is_quantity
    return [own.value_in_unit_system(md_unit_system) if has_unit(own) else own for own in values]


def times(factor: str, expression: str) -> str:
    energy, *definitions = expression.split(";")
    return ";".join([f"{factor}*({energy})", *definitions])


def flatten(system: Any, angles: list[dict[str, Any]]) -> None:
    """Adds (λ - 1)*F for each angle, where F is a Fourier series."""
    series = f"({LAMBDA} - 1)*(a*cos(n*theta) + b*sin(n*theta))"
    force = add_parameters(openmm.CustomTorsionForce(series))
    for name in "nab":
        force.addPerTorsionParameter(name)
    for angle in angles:
        for order, (cosine, sine) in enumerate(angle["harmonics"], 1):
            force.addTorsion(*angle["atoms"], [order, cosine, sine])
    system.addForce(force)


def scale_solute(system: Any, atoms: list[int], torsions: list[list[int]]) -> None:
    """Solute tempering (REST2) of these `atoms`, and of these proper `torsions`."""
    solute = set(atoms)
    proper = {tuple(own[::way]) for own in torsions for way in (1, -1)}
    for force in system.getForces():
        if isinstance(force, openmm.NonbondedForce):
            follow_dispersion(system, force, solute)
            scale_nonbonded(force, solute)
        elif isinstance(force, openmm.CustomNonbondedForce):
            scale_tables(force, solute)
        elif isinstance(force, openmm.CustomGBForce):
            scale_born(force, solute)
        elif isinstance(force, openmm.CustomBondForce):
            scale_one_four(force, solute)
        elif isinstance(force, openmm.PeriodicTorsionForce):
            scale_torsions(system, force, solute, proper)
        elif isinstance(force, openmm.CMAPTorsionForce):
            scale_maps(system, force, solute)
    # The built-in force of the maps has been copied, map by map.
    for place in reversed(range(system.getNumForces())):
        if isinstance(system.getForce(place), openmm.CMAPTorsionForce):
            system.removeForce(place)
    system.addForce(add_parameters(openmm.CustomBondForce("0")))


def refuse(force: Any, cause: str) -> ValueError:
    return ValueError(f"`heat: solute` cannot scale the System's {type(force).__name__}: {cause}")


def scale_nonbonded(force: Any, solute: set[int]) -> None:
    if force.getNumParticleParameterOffsets() or force.getNumExceptionParameterOffsets():
        raise refuse(force, "it has parameter offsets of its own")
    add_parameters(force)
    for atom in sorted(solute):
        charge, sigma, epsilon = plain(force.getParticleParameters(atom))
        force.setParticleParameters(atom, 0.0, sigma, 0.0)
        force.addParticleParameterOffset(ROOT, atom, charge, 0.0, 0.0)
        force.addParticleParameterOffset(LAMBDA, atom, 0.0, 0.0, epsilon)
    for index in range(force.getNumExceptions()):
        first, last, charges, sigma, epsilon = plain(force.getExceptionParameters(index))
        inside = (first in solute) + (last in solute)
        if inside and (charges or epsilon):
            force.setExceptionParameters(index, first, last, 0.0, sigma, 0.0)
            parameter = LAMBDA if inside == 2 else ROOT
            force.addExceptionParameterOffset(parameter, index, charges, 0.0, epsilon)


def dispersion(force: Any, solute: set[int], root: float) -> float:
    """OpenMM's long-range correction times the volume, with the solute's ε scaled by root²."""
    system, own = openmm.System(), openmm.NonbondedForce()
    own.setNonbondedMethod(own.CutoffPeriodic)
    own.setCutoffDistance(force.getCutoffDistance())
    own.setUseSwitchingFunction(force.getUseSwitchingFunction())
    own.setSwitchingDistance(force.getSwitchingDistance())
    for atom in range(force.getNumParticles()):
        _, sigma, epsilon = plain(force.getParticleParameters(atom))
        own.addParticle(0.0, sigma, epsilon * (root**2 if atom in solute else 1.0))
        system.addParticle(1.0)
    system.addForce(own)
    # On a lattice that is wider than the cut-off, the correction is all the energy.
    count, spacing = system.getNumParticles(), 1.5 * plain([force.getCutoffDistance()])[0]
    side = int(np.cbrt(count)) + 2
    system.setDefaultPeriodicBoxVectors(*(side * spacing * np.eye(3)))
    reference = openmm.Platform.getPlatformByName("Reference")
    context = openmm.Context(system, openmm.VerletIntegrator(0.001), reference)
    context.setPositions(spacing * np.indices([side] * 3).reshape(3, -1).T[:count])
    [energy] = plain([context.getState(energy=True).getPotentialEnergy()])
    return float(energy * (side * spacing) ** 3)


def follow_dispersion(system: Any, force: Any, solute: set[int]) -> None:
    """OpenMM keeps the long-range correction at λ = 1, so this adds what it should change by."""
    methods = (force.CutoffPeriodic, force.Ewald, force.PME)
    if not force.getUseDispersionCorrection() or force.getNonbondedMethod() not in methods:
        return
    if not hasattr(openmm, "CustomVolumeForce"):
        raise refuse(force, "its dispersion correction needs OpenMM 8.3 or later")
    none, half, whole = (dispersion(force, solute, root) for root in (0.0, 0.5, 1.0))
    own = 2 * (whole + none) - 4 * half
    change = f"({own!r}*({LAMBDA} - 1) + {whole - none - own!r}*({ROOT} - 1))/v"
    system.addForce(add_parameters(openmm.CustomVolumeForce(change)))


def mark_solute(force: Any, solute: set[int]) -> None:
    """Gives each particle the parameter `heated`, which is 1 in the solute."""
    add_parameters(force).addPerParticleParameter("heated")
    for atom in range(force.getNumParticles()):
        force.setParticleParameters(atom, [*force.getParticleParameters(atom), atom in solute])


def scale_tables(force: Any, solute: set[int]) -> None:
    """CHARMM's Lennard-Jones tables, or what the fast form has left of them: the NBFIX pairs."""
    if fast_form.power_of(force) is None:
        raise refuse(force, "it is not a table of Lennard-Jones terms")
    mark_solute(force, solute)
    factor = BY_ENDS.replace("first", "heated1").replace("last", "heated2")
    force.setEnergyFunction(times(factor, force.getEnergyFunction()))


def scale_born(force: Any, solute: set[int]) -> None:
    """Implicit water follows the charges. Its surface term has none, and stays."""
    names = map(force.getPerParticleParameterName, range(force.getNumPerParticleParameters()))
    if "charge" not in names:
        raise refuse(force, "it has no parameter `charge`")
    mark_solute(force, solute)
    for index in range(force.getNumEnergyTerms()):
        expression, kind = force.getEnergyTermParameters(index)
        scaled = rf"(charge\1*(1 + heated\1*({ROOT} - 1)))"
        force.setEnergyTermParameters(index, re.sub(r"\bcharge([12]?)\b", scaled, expression), kind)


def scale_one_four(force: Any, solute: set[int]) -> None:
    """CHARMM's 1-4 terms. Any other custom bond is a restraint, and stays."""
    if "".join(force.getEnergyFunction().split()).rstrip(";") != ONE_FOUR:
        return
    add_parameters(force).setEnergyFunction(times(BY_ENDS, ONE_FOUR))
    force.addPerBondParameter("first")
    force.addPerBondParameter("last")
    for index in range(force.getNumBonds()):
        first, last, values = force.getBondParameters(index)
        force.setBondParameters(index, first, last, [*values, first in solute, last in solute])


def scale_torsions(system: Any, force: Any, solute: set[int], proper: set[Dihedral]) -> None:
    scaled = add_parameters(openmm.CustomTorsionForce(times(BY_ENDS, "k*(1+cos(n*theta-phase))")))
    for name in ("n", "phase", "k", "first", "last"):
        scaled.addPerTorsionParameter(name)
    for index in range(force.getNumTorsions()):
        *atoms, order, phase, height = plain(force.getTorsionParameters(index))
        if tuple(atoms) in proper:
            force.setTorsionParameters(index, *atoms, order, phase, 0.0)
            ends = [atoms[0] in solute, atoms[3] in solute]
            scaled.addTorsion(*atoms, [order, phase, height, *ends])
    scaled.setUsesPeriodicBoundaryConditions(force.usesPeriodicBoundaryConditions())
    system.addForce(scaled)


def scale_maps(system: Any, force: Any, solute: set[int]) -> None:
    """CMAP has no global parameter, but a periodic bicubic spline is the same function."""
    torsions = [force.getTorsionParameters(index) for index in range(force.getNumTorsions())]
    for index in sorted({own[0] for own in torsions}):
        size, energies = plain(force.getMapParameters(index))
        grid = np.pad(np.reshape(energies, (size, size)), (0, 1), mode="wrap")
        spline = openmm.Continuous2DFunction(
            size + 1, size + 1, grid.ravel(), 0, 2 * np.pi, 0, 2 * np.pi, True
        )
        energy = times(BY_ENDS, "map(dihedral(p1,p2,p3,p4), dihedral(p5,p6,p7,p8))")
        scaled = add_parameters(openmm.CustomCompoundBondForce(8, energy))
        scaled.addTabulatedFunction("map", spline)
        scaled.addPerBondParameter("first")
        scaled.addPerBondParameter("last")
        for own, *atoms in torsions:
            if own == index:
                scaled.addBond(atoms, [atoms[0] in solute, atoms[7] in solute])
        scaled.setUsesPeriodicBoundaryConditions(force.usesPeriodicBoundaryConditions())
        system.addForce(scaled)
