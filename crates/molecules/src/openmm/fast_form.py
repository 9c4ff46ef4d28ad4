"""Rewrites CHARMM's tabulated Lennard-Jones force, which is slow, with the same energies.

OpenMM's built-in force takes every pair that follows the Lorentz-Berthelot rule. A small custom
force carries what each other pair, an NBFIX, differs by. For ALA5 in explicit water this
takes a step from 1156 ms to 29 ms on one AVX2 core. Energies and forces then differ by under 10⁻¹⁴
in double precision, or by 4 × 10⁻¹⁰ with a long-range correction. If the built-in force cannot give
the same energies, as when the two cut-offs differ, the System runs as it is.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import openmm
from openmm.unit import md_unit_system

# As ForceField and CharmmPsfFile write it, each with the power of `acoef` that multiplies r⁻¹².
EXPRESSIONS = {
    "acoef(type1,type2)/r^12-bcoef(type1,type2)/r^6": 1,
    "(a/r6)^2-b/r6;r6=r^6;a=acoef(type1,type2);b=bcoef(type1,type2)": 2,
}
ROUNDING = 1e-12
# Pairs in the custom force have no neighbour list, so with more than these nothing is gained.
MOST_FIXED_PAIRS_AN_ATOM = 300

Builtin, Custom = openmm.NonbondedForce, openmm.CustomNonbondedForce
CUSTOM_METHODS = {
    Builtin.NoCutoff: Custom.NoCutoff,
    Builtin.CutoffNonPeriodic: Custom.CutoffNonPeriodic,
    Builtin.CutoffPeriodic: Custom.CutoffPeriodic,
    Builtin.Ewald: Custom.CutoffPeriodic,
    Builtin.PME: Custom.CutoffPeriodic,
}


def power_of(force: Any) -> int | None:
    """None unless this is the tabulated force."""
    if not isinstance(force, Custom):
        return None
    return EXPRESSIONS.get("".join(force.getEnergyFunction().split()).rstrip(";"))


def obstacle(tables: Any, builtins: list[Any]) -> str | None:
    """Why the built-in force could not give the same energies."""
    if len(builtins) != 1:
        return "the System does not have exactly one NonbondedForce"
    [builtin] = builtins
    method = CUSTOM_METHODS.get(builtin.getNonbondedMethod())
    same_cutoff = tables.getCutoffDistance() == builtin.getCutoffDistance()
    if method != tables.getNonbondedMethod() or not (same_cutoff or method == Custom.NoCutoff):
        return "its cut-off is not that of the NonbondedForce"
    if tables.getNumInteractionGroups() or builtin.getNumParticleParameterOffsets():
        return "it has interaction groups, or the NonbondedForce has parameter offsets"
    if not builtin.getIncludeDirectSpace():
        return "the NonbondedForce leaves out direct space"
    depths = (builtin.getParticleParameters(atom)[2] for atom in range(builtin.getNumParticles()))
    if any(depth.value_in_unit_system(md_unit_system) != 0 for depth in depths):
        return "the NonbondedForce has Lennard-Jones terms of its own"
    excluded = map(tables.getExclusionParticles, range(tables.getNumExclusions()))
    excepted = map(builtin.getExceptionParameters, range(builtin.getNumExceptions()))
    if {frozenset(pair) for pair in excluded} != {frozenset(pair[:2]) for pair in excepted}:
        return "its exclusions are not the exceptions of the NonbondedForce"
    return None


def table(force: Any, name: str) -> Any:
    names = map(force.getTabulatedFunctionName, range(force.getNumTabulatedFunctions()))
    function = force.getTabulatedFunction(list(names).index(name))
    columns, rows, values = function.getFunctionParameters()
    return np.reshape(values, (rows, columns))


def combined(a: Any, b: Any) -> tuple[Any, Any, Any, Any]:
    """σ and ε of each type, and what the tables `a` and `b` have beyond their combinations."""
    usual = (a.diagonal() > 0) & (b.diagonal() > 0)
    own_a, own_b = np.where(usual, a.diagonal(), 1.0), np.where(usual, b.diagonal(), 1.0)
    sigma, epsilon = (own_a / own_b) ** (1 / 6), usual * own_b**2 / (4 * own_a)
    sixth, depth = (np.add.outer(sigma, sigma) / 2) ** 6, 4 * np.sqrt(np.outer(epsilon, epsilon))
    return sigma, epsilon, a - depth * sixth**2, b - depth * sixth


def speed_up(system: Any) -> str | None:
    """Changes the `system` if it has the slow form. Returns why it could not, if so."""
    forces = system.getForces()
    found = [(place, power) for place, force in enumerate(forces) if (power := power_of(force))]
    if not found:
        return None
    (place, power), builtins = found[0], [force for force in forces if isinstance(force, Builtin)]
    tables = forces[place]
    if cause := obstacle(tables, builtins):
        return cause
    a, b = table(tables, "acoef") ** power, table(tables, "bcoef")
    sigma, epsilon, rest_a, rest_b = combined(a, b)
    atoms = range(tables.getNumParticles())
    types = np.array([round(tables.getParticleParameters(atom)[0]) for atom in atoms])
    fixed = np.triu((abs(rest_a) > ROUNDING * abs(a)) | (abs(rest_b) > ROUNDING * abs(b)))
    counts = np.bincount(types, minlength=len(a))
    fixed &= np.outer(counts, counts) > 0
    if counts @ fixed @ counts > MOST_FIXED_PAIRS_AN_ATOM * len(types):
        return "too many of its pairs do not follow the Lorentz-Berthelot rule"

    [builtin] = builtins
    for atom, kind in enumerate(types):
        charge = builtin.getParticleParameters(atom)[0]
        builtin.setParticleParameters(atom, charge, sigma[kind], epsilon[kind])
    builtin.setUseSwitchingFunction(tables.getUseSwitchingFunction())
    builtin.setSwitchingDistance(tables.getSwitchingDistance())
    builtin.setUseDispersionCorrection(tables.getUseLongRangeCorrection())
    if not fixed.any():
        system.removeForce(place)
        return None
    tables.setEnergyFunction(next(iter(EXPRESSIONS)))
    for index in range(tables.getNumTabulatedFunctions()):
        rest = rest_a if tables.getTabulatedFunctionName(index) == "acoef" else rest_b
        tables.getTabulatedFunction(index).setFunctionParameters(len(a), len(a), rest.ravel())
    for pair in np.argwhere(fixed):
        tables.addInteractionGroup(*(np.flatnonzero(types == kind).tolist() for kind in pair))
    return None
