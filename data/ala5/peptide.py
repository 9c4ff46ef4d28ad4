"""Extended L-peptides with charged ends, from ideal internal coordinates."""

import random
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import openmm
from numpy.typing import NDArray
from openmm import app, unit

Array = NDArray[np.float64]


class Placement(NamedTuple):
    """An atom at the end of a chain of three; "-C" is the previous residue's C."""

    name: str
    chain: str
    length_nm: float
    angle_degrees: float
    torsion_degrees: float


PSI = 150
BETA_CARBON = Placement("CB", "C N CA", 0.153, 110, -122)
PROLINE_BETA_CARBON = Placement("CB", "C N CA", 0.153, 103, -118)
SIDE_CHAINS = {
    "ALA": [BETA_CARBON],
    "ARG": [
        BETA_CARBON,
        Placement("CG", "N CA CB", 0.152, 114, 180),
        Placement("CD", "CA CB CG", 0.152, 111, 180),
        Placement("NE", "CB CG CD", 0.146, 112, 180),
        Placement("CZ", "CG CD NE", 0.133, 124, 180),
        Placement("NH1", "CD NE CZ", 0.133, 120, 0),
        Placement("NH2", "CD NE CZ", 0.133, 120, 180),
    ],
    "ASP": [
        BETA_CARBON,
        Placement("CG", "N CA CB", 0.152, 113, -60),
        Placement("OD1", "CA CB CG", 0.125, 118, -60),
        Placement("OD2", "CA CB CG", 0.125, 118, 120),
    ],
    "CYS": [BETA_CARBON, Placement("SG", "N CA CB", 0.181, 114, -60)],
    "PRO": [
        PROLINE_BETA_CARBON,
        Placement("CG", "N CA CB", 0.150, 104, 28),
        Placement("CD", "CA CB CG", 0.151, 104, -35),
    ],
}


def build_peptide(sequence: Sequence[str], seed: int) -> app.Modeller:
    """The peptide of these three-letter residues, protonated as at pH 7."""
    topology = app.Topology()
    chain = topology.addChain()
    positions = []
    for name, atoms in zip(sequence, heavy_atoms(sequence), strict=True):
        residue = topology.addResidue(name, chain)
        for atom, position in atoms.items():
            topology.addAtom(atom, app.Element.getBySymbol(atom[0]), residue)
            positions.append(openmm.Vec3(*position))
    topology.createStandardBonds()
    peptide = app.Modeller(topology, positions * unit.nanometer)
    random.seed(seed)  # Modeller draws from the global generator.
    peptide.addHydrogens(platform=openmm.Platform.getPlatformByName("Reference"))
    return peptide


def heavy_atoms(sequence: Sequence[str]) -> list[dict[str, Array]]:
    residues = []
    # A made-up residue before the first one fixes the frame.
    previous = {"N": np.array([0.0, 0.1, 0.0]), "CA": np.zeros(3), "C": np.array([0.15, 0.0, 0.0])}
    for number, name in enumerate(sequence, start=1):
        placements = [
            Placement("N", "-N -CA -C", 0.133, 116, PSI),
            Placement("CA", "-CA -C N", 0.146, 122, 180),
            Placement("C", "-C N CA", 0.152, 111, -65 if name == "PRO" else -120),
            Placement("O", "N CA C", 0.123, 121, PSI - 180),
            *SIDE_CHAINS[name],
        ]
        if number == len(sequence):
            placements.append(Placement("OXT", "N CA C", 0.125, 117, PSI))
        known = {f"-{atom}": position for atom, position in previous.items()}
        for placement in placements:
            known[placement.name] = place(placement, known)
        previous = {placement.name: known[placement.name] for placement in placements}
        residues.append(previous)
    return residues


def place(placement: Placement, known: dict[str, Array]) -> Array:
    a, b, c = (known[name] for name in placement.chain.split())
    along = normalised(c - b)
    normal = normalised(np.cross(b - a, along))
    angle, torsion = np.radians([placement.angle_degrees, placement.torsion_degrees])
    across = np.cos(torsion) * np.cross(normal, along) + np.sin(torsion) * normal
    position: Array = c + placement.length_nm * (np.sin(angle) * across - np.cos(angle) * along)
    return position


def normalised(vector: Array) -> Array:
    return vector / float(np.linalg.norm(vector))


def torsion_degrees(a: Array, b: Array, c: Array, d: Array) -> float:
    first, second = np.cross(b - a, c - b), np.cross(c - b, d - c)
    sine = np.cross(first, second) @ normalised(c - b)
    return float(np.degrees(np.arctan2(sine, first @ second)))


def check_stereochemistry(topology: app.Topology, positions: Array) -> None:
    """Raises unless every residue is L and every peptide bond trans."""
    residues = [
        {atom.name: positions[atom.index] for atom in residue.atoms()}
        for residue in topology.residues()
        if residue.name in SIDE_CHAINS
    ]
    for number, atoms in enumerate(residues, start=1):
        carbon = torsion_degrees(atoms["C"], atoms["N"], atoms["CA"], atoms["CB"])
        hydrogen = torsion_degrees(atoms["C"], atoms["N"], atoms["CA"], atoms["HA"])
        if not (abs(carbon + 120) < 30 and abs(hydrogen - 120) < 30):
            raise ValueError(f"residue {number} is not L")
    for number, (left, right) in enumerate(pairwise(residues), start=1):
        if abs(torsion_degrees(left["CA"], left["C"], right["N"], right["CA"])) < 150:
            raise ValueError(f"the peptide bond after residue {number} is not trans")
