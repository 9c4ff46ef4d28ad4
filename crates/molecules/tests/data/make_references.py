"""Makes the OpenMM values that the native engine is tested against."""

import argparse
import json
import shutil
import sys
from pathlib import Path

import numpy as np
import openmm
from openmm import app, unit

sys.path.insert(0, str(Path(__file__).resolve().parents[4] / "data" / "ala5"))

import build
from equivalent_systems import with_builtin_lennard_jones, with_builtin_obc, without_unused_maps
from molecule_files import read_system, read_text, write_pdb, write_system, write_text
from peptide import Array, build_peptide

HERE = Path(__file__).parent
SEED = 4
TIMESTEP_PS = 0.002
# Sulphur, a ring, and the guanidinium-carboxylate pair, which has an NBFIX in CHARMM36.
MIXED_SEQUENCE = ["ARG", "PRO", "CYS", "ASP"]


def reference_context(
    system: openmm.System, positions: Array, kelvin: float, friction: float = 1
) -> openmm.Context:
    integrator = openmm.LangevinMiddleIntegrator(kelvin, friction, TIMESTEP_PS)
    integrator.setRandomNumberSeed(SEED)
    context = openmm.Context(system, integrator, openmm.Platform.getPlatformByName("Reference"))
    context.setPositions(positions)
    context.applyConstraints(integrator.getConstraintTolerance())
    context.setVelocitiesToTemperature(kelvin, SEED)
    return context


def advance(context: openmm.Context, picoseconds: float) -> None:
    context.getIntegrator().step(round(picoseconds / TIMESTEP_PS))


def positions_of(context: openmm.Context) -> Array:
    return np.array(context.getState(positions=True).getPositions(asNumpy=True))


def forces_of(context: openmm.Context) -> Array:
    return np.array(context.getState(forces=True).getForces(asNumpy=True))


def potential_energy(context: openmm.Context, groups: int = -1) -> float:
    energy = context.getState(energy=True, groups=groups).getPotentialEnergy()
    return float(energy.value_in_unit(unit.kilojoule_per_mole))


def read_fixture(name: str) -> tuple[openmm.System, Array]:
    positions = app.PDBFile(str(HERE / f"{name}.pdb")).getPositions(asNumpy=True)
    return read_system(HERE / f"{name}.xml.gz"), np.array(positions.value_in_unit(unit.nanometer))


def restrained(system: openmm.System) -> openmm.System:
    """Adds a restraint on a position, one with a flat bottom on a distance, and one on a torsion."""
    position = openmm.CustomExternalForce("k*((x-x0)^2+(y-y0)^2+(z-z0)^2)")
    position.addGlobalParameter("k", 100)
    for name in ["x0", "y0", "z0"]:
        position.addPerParticleParameter(name)
    position.addParticle(4, [0.1, 0.2, 0.3])
    distance = openmm.CustomBondForce("0.5*spring*step(r-r0)*(r-r0)^2; spring=200")
    distance.addPerBondParameter("r0")
    distance.addBond(4, 50, [0.3])
    torsion = openmm.CustomTorsionForce("height*(1-cos(theta-theta0))")
    torsion.addPerTorsionParameter("theta0")
    torsion.addPerTorsionParameter("height")
    torsion.addTorsion(0, 4, 6, 9, [1.0, 15.0])
    for force in [position, distance, torsion]:
        system.addForce(force)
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
    gbn2, salted = (
        app.ForceField("amber14/protein.ff14SB.xml", "implicit/gbn2.xml").createSystem(
            peptide.topology, constraints=app.HBonds, implicitSolventKappa=kappa
        )
        for kappa in [0.0, 0.93]
    )
    systems = {"charmm": charmm, "amber": amber, "amber-builtin": with_builtin_obc(amber)}
    systems |= {"gbn2": gbn2, "restrained": restrained(salted)}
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
        forces = forces_of(probe)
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
    for file in HERE.glob("*.xml.gz"):
        write_conformations(file.name.removesuffix(".xml.gz"))


def fast_ala5() -> tuple[openmm.System, Array]:
    """ALA5 in built-in forces, which step over ten times faster on the Reference platform."""
    system, start = read_fixture("ala5")
    fast = without_unused_maps(with_builtin_lennard_jones(with_builtin_obc(system)))
    original, rewritten = (reference_context(each, start, 500) for each in (system, fast))
    for conformation in json.loads(read_text(HERE / "ala5.json.gz"))["conformations"]:
        for context in (original, rewritten):
            context.setPositions(conformation["positions"])
        # The two forms of OBC2 differ in the seventh digit of Coulomb's constant.
        assert abs(potential_energy(original) - potential_energy(rewritten)) < 1e-3
        assert np.abs(forces_of(original) - forces_of(rewritten)).max() < 1e-2
    return fast, start


def standard_error(values: Array) -> float:
    return float(values.std(ddof=1) / np.sqrt(len(values)))


def mean_potential(system: openmm.System, start: Array, picoseconds: int) -> dict[str, float]:
    context = reference_context(system, start, 500)
    advance(context, 30)
    energies = np.empty(10 * picoseconds)
    for sample in range(len(energies)):
        advance(context, 0.1)
        energies[sample] = potential_energy(context)
    # Short blocks miss slow conformations and long ones are noisy: keep the largest estimate.
    errors = {
        blocks: standard_error(np.array([part.mean() for part in np.array_split(energies, blocks)]))
        for blocks in (8, 16, 32, 64)
    }
    print(f"error by number of blocks: {errors}", file=sys.stderr)
    return {
        "mean": float(energies.mean()),
        "error": max(errors.values()),
        "picoseconds": picoseconds,
    }


def drift_from(system: openmm.System, state: openmm.State, picoseconds: int) -> float:
    """The least-squares slope of the total energy without friction, in kJ/mol/ps."""
    context = reference_context(system, np.array(state.getPositions(asNumpy=True)), 300, friction=0)
    context.setVelocities(state.getVelocities())
    interval = 10 * TIMESTEP_PS
    times = interval * np.arange(round(picoseconds / interval))
    energies = []
    for _ in times:
        advance(context, interval)
        sample = context.getState(energy=True)
        total = sample.getPotentialEnergy() + sample.getKineticEnergy()
        energies.append(total.value_in_unit(unit.kilojoule_per_mole))
    return float(np.polyfit(times, energies, 1)[0])


def drift(system: openmm.System, start: Array, runs: int, picoseconds: int) -> dict[str, float]:
    context = reference_context(system, start, 300)
    advance(context, 10)
    # All states are drawn first, as a new Reference context reseeds the one shared generator.
    states = []
    for _ in range(runs):
        advance(context, 3)
        states.append(context.getState(positions=True, velocities=True))
    slopes = np.array([drift_from(system, state, picoseconds) for state in states])
    return {
        "rms": float(np.sqrt(np.mean(slopes**2))),
        "mean": float(slopes.mean()),
        "error": standard_error(slopes),
        "runs": runs,
        "picoseconds": picoseconds,
    }


def write_dynamics(picoseconds: int) -> None:
    system, start = fast_ala5()
    values = {
        "potential_at_500_kelvin": mean_potential(system, start, picoseconds),
        "drift_per_ps": drift(system, start, runs=32, picoseconds=20),
    }
    write_text(HERE / "dynamics.json", json.dumps(values, indent=2) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser(
        "energies", help="the systems, each with 20 conformations' energies and forces"
    )
    dynamics = commands.add_parser(
        "dynamics", help="ALA5's mean potential energy at 500 K, and its drift without friction"
    )
    dynamics.add_argument(
        "--picoseconds", type=int, default=1000, help="the length at 500 K (default: %(default)s)"
    )
    arguments = parser.parse_args()
    if arguments.command == "energies":
        write_energies()
    elif arguments.picoseconds < 64:
        parser.error("the block error needs at least 64 picoseconds")
    else:
        write_dynamics(arguments.picoseconds)


if __name__ == "__main__":
    main()
