"""Extends the runs of ALA5 in explicit water that record its backbone angles, until stopped."""

import argparse
import io
import random
from itertools import pairwise
from pathlib import Path

import numpy as np
import openmm
from openmm import app, unit

from build import PEPTIDE_VOLUME, SALT_VOLUME, SEED, WATER_MOLARITY, WATER_VOLUME
from gromacs import Options, energies, gmx, simulate
from gromacs_topology import topology_text
from molecule_files import read_system, read_text, write_pdb, write_text
from peptide import Array, build_peptide
from run_pilots import FORCES

HERE = Path(__file__).parent
RUNS = HERE / "angles/740-waters"
# Most of the time goes to the hot end, where the crossings are. The two runs above the paper's
# ladder fix how the rate rises with heat.
SHARES = {700: 2, 600: 2, 500: 2, 450: 1, 400: 1}
WATERS, ION_PAIRS = 740, 2
HYDROGEN_MASS = 3.024
TIMESTEP_PS, STEPS_A_ROW = 0.004, 150
SEGMENT_PS, WARM_UP_PS = 60, 30
ANGLES = [f"{name}{n}" for name in ("phi", "psi") for n in range(1, 5)]
HEADER = ",".join(["kelvin", "time (ps)", "energy (kJ/mol)", *(f"{a} (rad)" for a in ANGLES)])
# A cutoff of 0.9 nm nearly doubles the speed. The stored energies are still those of `FORCES`.
SHORT_FORCES: Options = {"rcoulomb": 0.9, "rvdw": 0.9, "fourierspacing": 0.115}
DYNAMICS: Options = {
    **SHORT_FORCES,
    "nstxout": STEPS_A_ROW,
    "dt": TIMESTEP_PS,
    "nstcalcenergy": STEPS_A_ROW,
    "nstenergy": STEPS_A_ROW,
    "nstxout-compressed": STEPS_A_ROW,
    "compressed-x-precision": 10000,
    "compressed-x-grps": "Peptide",
}


def make_hydrogens_heavy(system: openmm.System, peptide: app.topology.Chain) -> None:
    """Moves mass from each heavy atom of the peptide to its hydrogens."""
    for bond in peptide.topology.bonds():
        heavy, light = sorted(bond, key=lambda atom: atom.element.symbol == "H")
        if light.element.symbol == "H" and light.residue.chain is peptide:
            moved = HYDROGEN_MASS * unit.dalton - system.getParticleMass(light.index)
            system.setParticleMass(light.index, HYDROGEN_MASS)
            system.setParticleMass(heavy.index, system.getParticleMass(heavy.index) - moved)


def prepare(folder: Path) -> None:
    """Writes the shipped System for the smaller box, and the atoms of each angle."""
    topology = app.PDBFile(io.StringIO(read_text(HERE / "explicit.pdb.gz"))).topology
    system, peptide = read_system(HERE / "explicit.xml.gz"), next(topology.chains())
    make_hydrogens_heavy(system, peptide)
    counts = {"HOH": WATERS, "K": ION_PAIRS, "CL": ION_PAIRS}
    (folder / "system.top").write_text(topology_text(system, topology, counts))

    atom = [{a.name: a.index + 1 for a in residue.atoms()} for residue in peptide.residues()]
    pairs = list(pairwise(atom))
    phi = [[a["C"], b["N"], b["CA"], b["C"]] for a, b in pairs]
    psi = [[a["N"], a["CA"], a["C"], b["N"]] for a, b in pairs]
    size = len(list(peptide.atoms()))
    groups = {
        "System": range(1, size + 3 * WATERS + 2 * ION_PAIRS + 1),
        "Peptide": range(1, size + 1),
        "Angles": np.ravel(phi + psi),
    }
    lists = (f"[ {name} ]\n" + "".join(f"{i}\n" for i in atoms) for name, atoms in groups.items())
    (folder / "system.ndx").write_text("".join(lists))


def solvate(folder: Path) -> None:
    """Writes `box.gro`: the peptide in a rhombic dodecahedron of the shipped density, minimised."""
    structure, molecules = build_peptide(["ALA"] * 5, SEED), WATERS + 2 * ION_PAIRS
    random.seed(SEED)
    structure.addSolvent(
        app.ForceField("charmm36_2024.xml", "charmm36_2024/water.xml"),
        numAdded=molecules,
        boxShape="dodecahedron",
        positiveIon="K+",
        negativeIon="Cl-",
        ionicStrength=ION_PAIRS * WATER_MOLARITY / molecules * unit.molar,
    )
    topology = structure.topology
    vectors = np.array(topology.getPeriodicBoxVectors().value_in_unit(unit.nanometer))
    molar_volume = WATERS * WATER_VOLUME + PEPTIDE_VOLUME + ION_PAIRS * SALT_VOLUME
    scale = np.cbrt(molar_volume * 1e21 / 6.02214076e23 / np.linalg.det(vectors))
    positions = np.array(structure.positions.value_in_unit(unit.nanometer))
    peptide, *solvent = topology.chains()
    for molecule in [peptide, *(each for chain in solvent for each in chain.residues())]:
        atoms = [atom.index for atom in molecule.atoms()]
        positions[atoms] += (scale - 1) * positions[atoms].mean(axis=0)
    topology.setPeriodicBoxVectors([openmm.Vec3(*edge) for edge in scale * vectors])
    write_pdb(folder / "solvated.pdb", topology, positions)
    descent = {**FORCES, "integrator": "steep", "nsteps": 300, "ref-t": 0}
    simulate(folder, "box", "solvated.pdb", 0, descent)


def rows_so_far(kelvin: int) -> list[str]:
    series = RUNS / f"{kelvin}.csv.gz"
    return read_text(series).splitlines()[1:] if series.exists() else []


def full_energies(folder: Path, name: str, kelvin: int) -> Array:
    """The potential energy of each frame of the run `name`, with the paper's cutoff."""
    simulate(folder, f"{name}-rerun", "start.gro", 0, {**FORCES, "ref-t": kelvin}, f"{name}.trr")
    return energies(folder, f"{name}-rerun", "Potential")[:, 1]


def extend(folder: Path, kelvin: int) -> None:
    """Runs one more segment, then stores its rows and its last state."""
    rows, state = rows_so_far(kelvin), RUNS / f"{kelvin}.gro.gz"
    seed = 1000 * len(rows) + kelvin
    options = {**DYNAMICS, "ref-t": kelvin, "ld-seed": seed}
    if rows:
        (folder / "start.gro").write_text(read_text(state))
    else:
        if not (folder / "box.gro").exists():
            solvate(folder)
        warm_up = {"tau-t": 0.2, "gen-vel": "yes", "gen-temp": kelvin, "gen-seed": seed}
        warm_up |= {"dt": 0.002, "ld-seed": seed + 1}
        simulate(folder, f"warm-{kelvin}", "box.gro", WARM_UP_PS, options | warm_up)
        (folder / "start.gro").write_text((folder / f"warm-{kelvin}.gro").read_text())

    name = f"run-{kelvin}-{len(rows)}"
    simulate(folder, name, "start.gro", SEGMENT_PS, options)
    files = ["-f", f"{name}.xtc", "-n", "system.ndx", "-ov", f"{name}-angles", "-od", f"{name}-all"]
    gmx(folder, "angle", *files, "-type", "dihedral", "-all", typed="Angles\n")
    # The columns are the time, the angles' mean, and then each angle in degrees.
    angles = np.radians(np.loadtxt(folder / f"{name}-angles.xvg", comments=["#", "@"])[:, 2:])
    # The first row repeats the last one of the segment before.
    for energy, row in zip(full_energies(folder, name, kelvin)[1:], angles[1:], strict=True):
        time = (len(rows) + 1) * STEPS_A_ROW * TIMESTEP_PS
        rows.append(f"{kelvin},{time:.1f},{energy:.0f}," + ",".join(f"{x:.2f}" for x in row))
    write_text(state, (folder / f"{name}.gro").read_text())
    write_text(RUNS / f"{kelvin}.csv.gz", "\n".join([HEADER, *rows, ""]))
    for file in folder.glob(f"{name}[.-]*"):
        file.unlink()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, required=True, help="folder for GROMACS's files")
    parser.add_argument("--kelvin", type=int, nargs="+", choices=SHARES, default=list(SHARES))
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    RUNS.mkdir(exist_ok=True)
    prepare(arguments.work)
    while True:
        behind = min(arguments.kelvin, key=lambda kelvin: len(rows_so_far(kelvin)) / SHARES[kelvin])
        extend(arguments.work, behind)


if __name__ == "__main__":
    main()
