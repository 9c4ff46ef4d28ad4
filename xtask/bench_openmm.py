"""Times OpenMM's Langevin dynamics on one thread, and prints nanoseconds a step as JSON."""

import argparse
import gzip
import json
import os
import time
from pathlib import Path
from typing import TextIO

import openmm
from openmm import app

WARM_UP_SECONDS = 0.3
TIMED_SECONDS = 2.0
STEPS_A_CALL = 10
PLATFORM_PROPERTIES = {"CPU": {"Threads": "1"}, "Reference": {}}


def open_text(path: Path) -> TextIO:
    return gzip.open(path, "rt") if path.suffix == ".gz" else path.open()


def nanoseconds_per_step(integrator: openmm.Integrator, seconds: float) -> float:
    start = time.perf_counter()
    steps = 0
    while (elapsed := time.perf_counter() - start) < seconds:
        integrator.step(STEPS_A_CALL)
        steps += STEPS_A_CALL
    return 1e9 * elapsed / steps


def time_platform(name: str, system: openmm.System, structure: app.PDBFile) -> float:
    integrator = openmm.LangevinMiddleIntegrator(300, 1, 0.002)
    platform = openmm.Platform.getPlatformByName(name)
    context = openmm.Context(system, integrator, platform, PLATFORM_PROPERTIES[name])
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
    os.environ["OPENMM_CPU_THREADS"] = "1"  # PME has threads of its own.
    try:
        with open_text(arguments.system) as xml, open_text(arguments.positions) as pdb:
            system = openmm.XmlSerializer.deserialize(xml.read())
            structure = app.PDBFile(pdb)
    except OSError as error:
        parser.error(str(error))
    times = {name: round(time_platform(name, system, structure)) for name in PLATFORM_PROPERTIES}
    print(json.dumps(times))


if __name__ == "__main__":
    main()
