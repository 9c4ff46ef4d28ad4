"""Times a bare loop of OpenMM on its fastest platform, and prints nanoseconds a step."""

import argparse
import gzip
import time
from pathlib import Path

import fast_form
import openmm
from openmm import app

STEPS = 300


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("system", type=Path, help="a serialised System, .xml.gz")
    parser.add_argument("positions", type=Path, help="a structure, .pdb.gz")
    parser.add_argument("iterations", type=int, help=f"the fastest of so many of {STEPS} steps")
    arguments = parser.parse_args()
    with gzip.open(arguments.system, "rt") as xml, gzip.open(arguments.positions, "rt") as pdb:
        system, structure = openmm.XmlSerializer.deserialize(xml.read()), app.PDBFile(pdb)
    platforms = map(openmm.Platform.getPlatform, range(openmm.Platform.getNumPlatforms()))
    platform = max(platforms, key=lambda own: own.getSpeed())
    properties = {"Precision": "mixed"}
    if platform.getName() == "CPU":
        properties = {"Threads": "1"}
        fast_form.speed_up(system)
    integrator = openmm.LangevinMiddleIntegrator(300, 1, 0.002)
    context = openmm.Context(system, integrator, platform, properties)
    context.setPositions(structure.positions)
    context.setVelocitiesToTemperature(300, 1)
    seconds = []
    for _ in range(arguments.iterations):
        began = time.perf_counter()
        integrator.step(STEPS)
        context.getState(energy=True)  # A GPU has not finished until something is read.
        seconds.append(time.perf_counter() - began)
    print(1e9 * min(seconds) / STEPS)


if __name__ == "__main__":
    main()
