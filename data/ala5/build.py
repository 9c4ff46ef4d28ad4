"""Builds penta-alanine under CHARMM36m, in implicit and in explicit water."""

import argparse
import os
import random
import sys
from pathlib import Path

import numpy as np
import openmm
from openmm import app, unit

from molecule_files import write_pdb, write_system
from peptide import Array, build_peptide, check_stereochemistry

sys.path.append(str(Path(__file__).parents[2] / "crates/molecules/src/openmm"))
import fast_form

SEED = 5
ION_PAIRS = 3
WATER_MOLARITY = 55.4  # The value by which Modeller turns a concentration into a count.
# Approximate partial molar volumes in water at 300 K, in cm³/mol.
WATER_VOLUME, PEPTIDE_VOLUME, SALT_VOLUME = 18.08, 270.0, 27.0
CUTOFF_NM, SWITCH_NM = 1.2, 1.0
HEAVY_HYDROGEN = 3.024  # u


def write_heavier(path: Path, system: openmm.System, topology: app.Topology) -> None:
    """The System for steps of 4 fs. The peptide's hydrogens take mass from their neighbours."""
    heavier = openmm.XmlSerializer.clone(system)
    for bond in topology.bonds():
        light, heavy = sorted(bond, key=lambda atom: atom.element.atomic_number)
        if light.element == app.element.hydrogen and light.residue.name != "HOH":
            gained = HEAVY_HYDROGEN * unit.amu - heavier.getParticleMass(light.index)
            heavier.setParticleMass(light.index, HEAVY_HYDROGEN * unit.amu)
            heavier.setParticleMass(heavy.index, heavier.getParticleMass(heavy.index) - gained)
    write_system(path, heavier)


def minimised(
    system: openmm.System, structure: app.Modeller, platform: str, iterations: int = 0
) -> Array:
    """Positions in nm; 0 iterations means until converged."""
    integrator = openmm.VerletIntegrator(0.001)
    context = openmm.Context(system, integrator, openmm.Platform.getPlatformByName(platform))
    context.setPositions(structure.positions)
    openmm.LocalEnergyMinimizer.minimize(context, maxIterations=iterations)
    positions = np.array(context.getState(positions=True).getPositions(asNumpy=True))
    check_stereochemistry(structure.topology, positions)
    return positions


def build_implicit(folder: Path) -> None:
    peptide = build_peptide(["ALA"] * 5, SEED)
    system = app.ForceField("charmm36_2024.xml", "implicit/obc2.xml").createSystem(
        peptide.topology, nonbondedMethod=app.NoCutoff, constraints=app.HBonds, removeCMMotion=False
    )
    write_system(folder / "implicit.xml.gz", system)
    write_heavier(folder / "implicit-4fs.xml.gz", system, peptide.topology)
    write_pdb(folder / "implicit.pdb", peptide.topology, minimised(system, peptide, "Reference"))


def box_side_nm(waters: int) -> float:
    molar_volume = waters * WATER_VOLUME + PEPTIDE_VOLUME + ION_PAIRS * SALT_VOLUME
    return round(float(np.cbrt(molar_volume * 1e21 / 6.02214076e23)), 3)


def resize_box(structure: app.Modeller, side_nm: float) -> None:
    """Scales the molecules' centres and keeps their shapes; the peptide ends in the middle."""
    topology = structure.topology
    positions = np.array(structure.positions.value_in_unit(unit.nanometer))
    scale = side_nm / topology.getUnitCellDimensions().value_in_unit(unit.nanometer)[0]
    peptide = [atom.index for atom in next(topology.chains()).atoms()]
    solvent = [
        [atom.index for atom in residue.atoms()]
        for residue in topology.residues()
        if residue.chain.index > 0
    ]
    positions -= positions[peptide].mean(axis=0)
    for molecule in solvent:
        centre = positions[molecule].mean(axis=0)
        positions[molecule] += (centre * scale + side_nm / 2) % side_nm - centre
    positions[peptide] += side_nm / 2
    structure.positions = positions * unit.nanometer
    topology.setUnitCellDimensions([side_nm] * 3)


def build_explicit(folder: Path, waters: int) -> None:
    force_field = app.ForceField("charmm36_2024.xml", "charmm36_2024/water.xml")
    structure = build_peptide(["ALA"] * 5, SEED)
    molecules = waters + 2 * ION_PAIRS
    random.seed(SEED)
    structure.addSolvent(
        force_field,
        numAdded=molecules,
        positiveIon="K+",
        negativeIon="Cl-",
        ionicStrength=ION_PAIRS * WATER_MOLARITY / molecules * unit.molar,
    )
    resize_box(structure, box_side_nm(waters))
    system = force_field.createSystem(
        structure.topology,
        nonbondedMethod=app.PME,
        nonbondedCutoff=CUTOFF_NM * unit.nanometer,
        switchDistance=SWITCH_NM * unit.nanometer,
        useDispersionCorrection=False,
        constraints=app.HBonds,
        removeCMMotion=False,
    )
    write_system(folder / "explicit.xml.gz", system)
    write_heavier(folder / "explicit-4fs.xml.gz", system, structure.topology)
    fast_form.speed_up(system)
    positions = minimised(system, structure, "CPU", iterations=100)
    write_pdb(folder / "explicit.pdb.gz", structure.topology, positions)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["implicit", "explicit"], help="default: both")
    parser.add_argument("--waters", type=int, default=1194, help="default: %(default)s")
    parser.add_argument("--out", type=Path, default=Path(__file__).parent, help="output folder")
    arguments = parser.parse_args()
    if box_side_nm(arguments.waters) <= 2 * CUTOFF_NM:
        parser.error(f"{arguments.waters} waters do not fill a box of twice the cut-off")
    os.environ["OPENMM_CPU_THREADS"] = "1"  # Threads add forces in an order that varies.
    arguments.out.mkdir(parents=True, exist_ok=True)
    if arguments.only != "explicit":
        build_implicit(arguments.out)
    if arguments.only != "implicit":
        build_explicit(arguments.out, arguments.waters)


if __name__ == "__main__":
    main()
