"""Runs OpenMM's SimulatedTempering on 20 particles in harmonic wells, where Z = β^-30.

The log goes to the first file named and the energies to the last, which may be the same.
"""

import random
import sys

import openmm
from openmm import app

system = openmm.System()
wells = openmm.CustomExternalForce("500 * (x^2 + y^2 + z^2)")
for _ in range(20):
    wells.addParticle(system.addParticle(10.0), [])
system.addForce(wells)
integrator = openmm.LangevinMiddleIntegrator(300, 10, 0.02)
integrator.setRandomNumberSeed(1)
random.seed(1)
simulation = app.Simulation(
    app.Topology(), system, integrator, openmm.Platform.getPlatformByName("Reference")
)
simulation.context.setPositions([(0, 0, 0)] * 20)

with open(sys.argv[1], "a", 1) as log, open(sys.argv[-1], "a", 1) as energies:
    tempering = app.SimulatedTempering(
        simulation,
        numTemperatures=5,
        minTemperature=300,
        maxTemperature=600,
        tempChangeInterval=25,
        reportInterval=25,
        reportFile=log,
    )
    simulation.reporters.append(
        app.StateDataReporter(energies, 25, step=True, potentialEnergy=True, temperature=True)
    )
    tempering.step(150_000)
