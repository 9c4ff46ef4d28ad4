"""Times OpenMM on one core, in its fastest forces, and prints nanoseconds a step as JSON."""

import argparse
import gzip
import json
import math
import time
from pathlib import Path
from typing import TextIO

import openmm
from openmm import app, unit

import equivalent_systems

WARM_UP_SECONDS = 0.3
TIMED_SECONDS = 2.0
STEPS_A_CALL = 20
SET_UPS = {
    "CPU, 1 thread": ("CPU", {"Threads": "1"}),
    "Reference": ("Reference", {}),
}


def open_text(path: Path) -> TextIO:
    return gzip.open(path, "rt") if path.suffix == ".gz" else path.open()


def nanoseconds_per_step(integrator: openmm.Integrator, seconds: float) -> float:
    start = time.perf_counter()
    steps = 0
    while (elapsed := time.perf_counter() - start) < seconds:
        integrator.step(STEPS_A_CALL)
        steps += STEPS_A_CALL
    return 1e9 * elapsed / steps


def energy(system: openmm.System, structure: app.PDBFile) -> float:
    platform = openmm.Platform.getPlatformByName("Reference")
    context = openmm.Context(system, openmm.VerletIntegrator(0.002), platform)
    context.setPositions(structure.positions)
    found = context.getState(getEnergy=True).getPotentialEnergy()
    return float(found.value_in_unit(unit.kilojoule_per_mole))


def in_builtin_forces(system: openmm.System, structure: app.PDBFile) -> openmm.System:
    fast = system
    forces = {type(force): force for force in system.getForces()}
    if openmm.CustomNonbondedForce in forces:
        fast = equivalent_systems.with_builtin_lennard_jones(fast)
        fast = equivalent_systems.without_unused_maps(fast)
    # Only GBn2 has tables, and it has no built-in form.
    if forces[openmm.CustomGBForce].getNumTabulatedFunctions() == 0:
        fast = equivalent_systems.with_builtin_obc(fast)
    if not math.isclose(energy(fast, structure), energy(system, structure), abs_tol=0.01):
        raise SystemExit("the built-in forces give another energy")
    return fast


def time_set_up(name: str, system: openmm.System, structure: app.PDBFile) -> float:
    integrator = openmm.LangevinMiddleIntegrator(300, 1, 0.002)
    platform, properties = SET_UPS[name]
    context = openmm.Context(
        system, integrator, openmm.Platform.getPlatformByName(platform), properties
    )
    context.setPositions(structure.positions)
    context.applyConstraints(integrator.getConstraintTolerance())
    context.setVelocitiesToTemperature(300, 1)
    nanoseconds_per_step(integrator, WARM_UP_SECONDS)
    return nanoseconds_per_step(integrator, TIMED_SECONDS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("system", type=Path, help="a serialised System, .xml or .xml.gz")
    parser.add_argument("positions", type=Path, help=".pdb or .pdb.gz")
    arguments = parser.parse_args()
    try:
        with open_text(arguments.system) as xml, open_text(arguments.positions) as pdb:
            system = openmm.XmlSerializer.deserialize(xml.read())
            structure = app.PDBFile(pdb)
    except OSError as error:
        parser.error(str(error))
    system = in_builtin_forces(system, structure)
    times = {name: round(time_set_up(name, system, structure)) for name in SET_UPS}
    print(json.dumps(times))


if __name__ == "__main__":
    main()
