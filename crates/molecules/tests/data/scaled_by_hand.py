"""Prints the energies of a System whose parameters are scaled one by one, as REST2 prescribes.

Its input is JSON: the System, its PDB file, the positions, the solute's atoms and some λ.
"""

import io
import json
import sys

import numpy as np
import openmm
from openmm import app


def scale_nonbonded(force, share):
    for atom in range(force.getNumParticles()):
        charge, sigma, epsilon = force.getParticleParameters(atom)
        force.setParticleParameters(atom, charge * share[atom], sigma, epsilon * share[atom] ** 2)
    for index in range(force.getNumExceptions()):
        i, j, charges, sigma, epsilon = force.getExceptionParameters(index)
        both = share[i] * share[j]
        force.setExceptionParameters(index, i, j, charges * both, sigma, epsilon * both)


def scale_tables(force, share):
    """The solute's atoms get types of their own, in tables twice as wide."""
    root = min(share)
    for index in range(force.getNumTabulatedFunctions()):
        table = force.getTabulatedFunction(index)
        size, _, values = table.getFunctionParameters()
        wide = np.kron(np.outer([1, root], [1, root]), np.reshape(values, (size, size)))
        table.setFunctionParameters(2 * size, 2 * size, wide.ravel())
    for atom in np.flatnonzero(share < 1).tolist():
        force.setParticleParameters(atom, [force.getParticleParameters(atom)[0] + size])


def scale_maps(force, share):
    for index in range(force.getNumTorsions()):
        own, *atoms = force.getTorsionParameters(index)
        size, energies = force.getMapParameters(own)
        scaled = np.array(energies._value) * share[atoms[0]] * share[atoms[7]]
        force.setTorsionParameters(index, force.addMap(size, scaled), *atoms)


def scale_torsions(force, share, topology):
    bonds = {frozenset([a.index, b.index]): {a.name, b.name} for a, b in topology.bonds()}
    peptide = {
        frozenset([a.index, b.index])
        for a, b in topology.bonds()
        if a.residue != b.residue and {a.name, b.name} == {"C", "N"}
    }
    for index in range(force.getNumTorsions()):
        *atoms, order, phase, height = force.getTorsionParameters(index)
        links = [frozenset(atoms[at : at + 2]) for at in range(3)]
        if all(link in bonds for link in links) and links[1] not in peptide:
            height *= share[atoms[0]] * share[atoms[3]]
            force.setTorsionParameters(index, *atoms, order, phase, height)


def energy(given, topology, value):
    system = openmm.XmlSerializer.deserialize(given["system"])
    share = np.ones(system.getNumParticles())
    share[given["solute"]] = value**0.5
    for force in system.getForces():
        if isinstance(force, openmm.NonbondedForce):
            scale_nonbonded(force, share)
        elif isinstance(force, openmm.CustomNonbondedForce):
            scale_tables(force, share)
        elif isinstance(force, openmm.CMAPTorsionForce):
            scale_maps(force, share)
        elif isinstance(force, openmm.PeriodicTorsionForce):
            scale_torsions(force, share, topology)
        elif isinstance(force, openmm.CustomGBForce):
            for atom in range(force.getNumParticles()):
                charge, *rest = force.getParticleParameters(atom)
                force.setParticleParameters(atom, [charge * share[atom], *rest])
        elif isinstance(force, openmm.CustomBondForce):
            for index in range(force.getNumBonds()):
                i, j, (sigma, epsilon) = force.getBondParameters(index)
                force.setBondParameters(index, i, j, [sigma, epsilon * share[i] * share[j]])
    reference = openmm.Platform.getPlatformByName("Reference")
    context = openmm.Context(system, openmm.VerletIntegrator(0.001), reference)
    context.setPositions(given["positions"])
    return context.getState(energy=True).getPotentialEnergy()._value


if __name__ == "__main__":
    given = json.load(sys.stdin)
    topology = app.PDBFile(io.StringIO(given["pdb"])).topology
    print(json.dumps([energy(given, topology, value) for value in given["lambdas"]]))
