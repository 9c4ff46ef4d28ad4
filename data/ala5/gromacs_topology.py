"""Writes a System of build.py as a GROMACS topology, term for term."""

import copy
from collections.abc import Callable, Iterator, Mapping
from itertools import groupby
from typing import Any

import numpy as np
import openmm
from openmm import app
from openmm.unit import is_quantity, md_unit_system

Terms = list[list[Any]]


def terms(count: int, term: Callable[[int], Any]) -> Terms:
    """The parameters of each term, in nm, radians and kJ/mol."""
    return [
        [x.value_in_unit_system(md_unit_system) if is_quantity(x) else x for x in term(index)]
        for index in range(count)
    ]


def section(name: str, rows: Terms) -> str:
    return f"[ {name} ]\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows) + "\n"


def coefficients(tables: openmm.CustomNonbondedForce, name: str) -> Any:
    names = map(tables.getTabulatedFunctionName, range(tables.getNumTabulatedFunctions()))
    size, _, values = tables.getTabulatedFunction(list(names).index(name)).getFunctionParameters()
    return np.reshape(values, (size, size))


def bonded(system: openmm.System, forces: dict[str, Any]) -> Iterator[tuple[str, int, Terms]]:
    """Each section's name, its number of atoms a row, and its rows."""
    force = forces["HarmonicBondForce"]
    rows = terms(force.getNumBonds(), force.getBondParameters)
    yield "bonds", 2, [[i, j, 1, length, k] for i, j, length, k in rows]
    rows = terms(system.getNumConstraints(), system.getConstraintParameters)
    yield "constraints", 2, [[i, j, 1, length] for i, j, length in rows]
    force = forces["HarmonicAngleForce"]
    rows = terms(force.getNumAngles(), force.getAngleParameters)
    yield "angles", 3, [[*atoms, 1, np.degrees(angle), k] for *atoms, angle, k in rows]
    force = forces["PeriodicTorsionForce"]
    rows = terms(force.getNumTorsions(), force.getTorsionParameters)
    yield "dihedrals", 4, [[*atoms, 9, np.degrees(phase), k, n] for *atoms, n, phase, k in rows]
    force = forces["CustomTorsionForce"]
    rows = terms(force.getNumTorsions(), force.getTorsionParameters)
    yield "dihedrals", 4, [[*atoms, 2, np.degrees(angle), 2 * k] for *atoms, (k, angle) in rows]
    force = forces["CMAPTorsionForce"]
    rows = terms(force.getNumTorsions(), force.getTorsionParameters)
    yield "cmap", 5, [[*row[1:5], row[8], 1] for row in rows]

    force = forces["LennardJones14"]
    rows = terms(force.getNumBonds(), force.getBondParameters)
    wells = {frozenset(atoms): well for *atoms, well in rows}
    force = forces["NonbondedForce"]
    rows = terms(force.getNumExceptions(), force.getExceptionParameters)
    yield "exclusions", 2, [row[:2] for row in rows]
    pairs = []
    for i, j, charges, _, _ in rows:
        sigma, epsilon = wells.get(frozenset([i, j]), (1, 0))
        if charges or epsilon:
            pairs.append([i, j, 2, 1, charges, 1, 4 * epsilon * sigma**6, 4 * epsilon * sigma**12])
    yield "pairs", 2, pairs


def cmap_types(force: openmm.CMAPTorsionForce, types: list[str]) -> Terms:
    maps = {}
    for index, *atoms in terms(force.getNumTorsions(), force.getTorsionParameters):
        size, energies = terms(force.getNumMaps(), force.getMapParameters)[index]
        # OpenMM's grid starts at 0 and runs over φ first; GROMACS's at -180° and over ψ first.
        grid = np.roll(np.reshape(energies, (size, size)).T, size // 2, axis=(0, 1))
        lines = " \\\n".join(" ".join(map(str, line)) for line in grid)
        maps[tuple(types[atom] for atom in [*atoms[:4], atoms[7]])] = [1, size, size, lines]
    return [[*names, *grid] for names, grid in maps.items()]


def topology_text(
    system: openmm.System, topology: app.Topology, solvent_counts: Mapping[str, int] | None = None
) -> str:
    """The peptide is one molecule, and each residue after it is a water or an ion.

    `solvent_counts` gives other numbers of those than the topology has.
    """
    forces = {force.getName(): copy.copy(force) for force in system.getForces()}
    tables, atoms = forces["LennardJones"], list(topology.atoms())
    kinds = [round(tables.getParticleParameters(atom.index)[0]) for atom in atoms]
    types = [f"t{kind}" for kind in kinds]
    charges = terms(len(atoms), forces["NonbondedForce"].getParticleParameters)
    masses = terms(len(atoms), lambda atom: [system.getParticleMass(atom)])
    c12, c6 = coefficients(tables, "acoef"), coefficients(tables, "bcoef")
    used = sorted(set(kinds))
    text = section("defaults", [[1, 1, "no", 1, 1]])
    text += section("atomtypes", [[f"t{i}", 1, 0, "A", c6[i, i], c12[i, i]] for i in used])
    mixed = [[f"t{i}", f"t{j}", 1, c6[i, j], c12[i, j]] for i in used for j in used if i < j]
    text += section("nonbond_params", mixed)
    text += section("cmaptypes", cmap_types(forces["CMAPTorsionForce"], types))

    peptide, *solvent = topology.chains()
    molecules = [("peptide", list(peptide.atoms()))]
    molecules += [(each.name, list(each.atoms())) for chain in solvent for each in chain.residues()]
    sections = list(bonded(system, forces))
    for name, members in dict(molecules).items():
        number = {atom.index: place + 1 for place, atom in enumerate(members)}
        text += section("moleculetype", [[name, 0]])
        rows = [
            [place, types[i], 1, name[:3], atoms[i].name, place, charges[i][0], *masses[i]]
            for i, place in number.items()
        ]
        text += section("atoms", rows)
        for title, width, rows in sections:
            own: Terms = [
                [*map(number.get, row[:width]), *row[width:]] for row in rows if row[0] in number
            ]
            if name == "HOH" and title == "constraints":
                lengths = [row[-1] for row in own]
                title, own = "settles", [[1, 1, min(lengths), max(lengths)]]
            text += section(title, own) if own else ""
    present = {name: len(list(same)) for name, same in groupby(name for name, _ in molecules)}
    counts = [[name, count] for name, count in {**present, **(solvent_counts or {})}.items()]
    return text + section("system", [["ALA5"]]) + section("molecules", counts)
