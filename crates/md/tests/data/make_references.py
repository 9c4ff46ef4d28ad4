"""Makes the OpenMM values that the native engine is tested against."""

import argparse
import copy
import json
import shutil
import sys
from pathlib import Path

import numpy as np
import openmm
from openmm import app, unit

sys.path.insert(0, str(Path(__file__).resolve().parents[4] / "data" / "ala5"))

import build
from molecule_files import read_system, write_pdb, write_system, write_text
from peptide import Array, build_peptide

HERE = Path(__file__).parent
SEED = 4
TIMESTEP_PS = 0.002
# Sulphur, a ring, and the guanidinium-carboxylate pair, which has an NBFIX in CHARMM36.
MIXED_SEQUENCE = ["ARG", "PRO", "CYS", "ASP"]


def reference_context(
    system: openmm.System, positions: Array, kelvin: float, friction: float = 1, seed: int = SEED
) -> openmm.Context:
    integrator = openmm.LangevinMiddleIntegrator(kelvin, friction, TIMESTEP_PS)
    integrator.setRandomNumberSeed(seed)
    context = openmm.Context(system, integrator, openmm.Platform.getPlatformByName("Reference"))
    context.setPositions(positions)
    context.applyConstraints(integrator.getConstraintTolerance())
    context.setVelocitiesToTemperature(kelvin, seed)
    return context


def advance(context: openmm.Context, picoseconds: float) -> None:
    context.getIntegrator().step(round(picoseconds / TIMESTEP_PS))


def positions_of(context: openmm.Context) -> Array:
    return np.array(context.getState(positions=True).getPositions(asNumpy=True))


def potential_energy(context: openmm.Context, groups: int = -1) -> float:
    energy = context.getState(energy=True, groups=groups).getPotentialEnergy()
    return float(energy.value_in_unit(unit.kilojoule_per_mole))


def read_fixture(name: str) -> tuple[openmm.System, Array]:
    positions = app.PDBFile(str(HERE / f"{name}.pdb")).getPositions(asNumpy=True)
    return read_system(HERE / f"{name}.xml.gz"), np.array(positions.value_in_unit(unit.nanometer))


def with_builtin_obc(system: openmm.System) -> openmm.System:
    """A copy with GBSAOBCForce in place of the CustomGBForce of implicit/obc2.xml."""
    radius_offset_nm = 0.009
    system = copy.deepcopy(system)
    [(index, custom)] = [
        (index, force)
        for index, force in enumerate(system.getForces())
        if isinstance(force, openmm.CustomGBForce)
    ]
    builtin = openmm.GBSAOBCForce()
    builtin.setSolventDielectric(78.5)  # The custom form's value; the default here is 78.3.
    for atom in range(system.getNumParticles()):
        charge, offset_radius, scaled_radius = custom.getParticleParameters(atom)
        builtin.addParticle(charge, offset_radius + radius_offset_nm, scaled_radius / offset_radius)
    system.removeForce(index)
    system.addForce(builtin)
    return system


def write_systems() -> None:
    ala5 = Path(build.__file__).parent
    shutil.copyfile(ala5 / "implicit.xml.gz", HERE / "ala5.xml.gz")
    shutil.copyfile(ala5 / "implicit.pdb", HERE / "ala5.pdb")
    peptide = build_peptide(MIXED_SEQUENCE, SEED)
    charmm, amber = (
        app.ForceField(protein, "implicit/obc2.xml").createSystem(
            peptide.topology, nonbondedMethod=app.NoCutoff, constraints=app.HBonds
        )
        for protein in ["charmm36_2024.xml", "amber14/protein.ff14SB.xml"]
    )
    systems = {"charmm": charmm, "amber": amber, "amber-builtin": with_builtin_obc(amber)}
    for name, system in systems.items():
        positions = build.minimised(system, peptide, "Reference")
        write_system(HERE / f"mixed-{name}.xml.gz", system)
        write_pdb(HERE / f"mixed-{name}.pdb", peptide.topology, positions)


def write_conformations(name: str) -> None:
    system, start = read_fixture(name)
    for group, force in enumerate(system.getForces()):
        force.setForceGroup(group)
    dynamics = reference_context(system, start, 500)
    probe = reference_context(system, start, 500)
    advance(dynamics, 3)
    conformations = []
    for _ in range(20):
        advance(dynamics, 0.5)
        positions = positions_of(dynamics).round(5)
        probe.setPositions(positions)
        energies = [potential_energy(probe, 1 << group) for group in range(system.getNumForces())]
        forces = np.array(probe.getState(forces=True).getForces(asNumpy=True))
        conformations.append(
            {
                "positions": positions.tolist(),
                "energies": energies,
                "forces": [[float(f"{value:.8g}") for value in force] for force in forces],
            }
        )
    text = json.dumps({"conformations": conformations}, separators=(",", ":"))
    write_text(HERE / f"{name}.json.gz", text)


def write_energies() -> None:
    write_systems()
    for name in ["ala5", "mixed-charmm", "mixed-amber", "mixed-amber-builtin"]:
        write_conformations(name)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    commands.add_parser(
        "energies", help="the four systems, each with 20 conformations' energies and forces"
    ).set_defaults(run=write_energies)
    parser.parse_args().run()


if __name__ == "__main__":
    main()
