"""Velocities across a change of state, in OpenMM.

Its own integrators store v = u − (Δt/2)·F/m, half a step behind the positions. Only u is thermal and
independent of them, so a move must scale u.
"""

import math
from typing import Any

import numpy as np
import openmm
from openmm import unit

from ladderlift._input import Floats


def _lag(integrator: Any) -> float:
    """How far its velocities are behind its positions, in ps. A custom integrator's are taken to be in step."""
    if isinstance(integrator, openmm.CompoundIntegrator):
        return _lag(integrator.getIntegrator(integrator.getCurrentIntegrator()))
    if isinstance(integrator, openmm.CustomIntegrator | openmm.BrownianIntegrator):
        return 0.0
    return float(integrator.getStepSize() / unit.picosecond) / 2


def inverse_masses(system: Any) -> Floats:
    """A column that has 0 for a particle that is fixed or virtual."""
    masses = np.array(
        [system.getParticleMass(own) / unit.dalton for own in range(system.getNumParticles())]
    )
    return np.asarray(np.reciprocal(masses, out=np.zeros_like(masses), where=masses > 0)[:, None])


def _velocities_and_half_kick(context: Any, inverses: Floats) -> tuple[Floats, Floats]:
    integrator = context.getIntegrator()
    groups = integrator.getIntegrationForceGroups()
    state = context.getState(getVelocities=True, getForces=True, groups=groups)
    forces = state.getForces(asNumpy=True).value_in_unit_system(unit.md_unit_system)
    velocities = state.getVelocities(asNumpy=True).value_in_unit_system(unit.md_unit_system)
    return velocities, _lag(integrator) * inverses * forces


def in_step(context: Any, inverses: Floats) -> Floats:
    """The velocities u at the time of the positions."""
    velocities, half_kick = _velocities_and_half_kick(context, inverses)
    return velocities + half_kick


def set_in_step(context: Any, inverses: Floats, velocities: Floats, heating: float) -> None:
    """Sets u to these ``velocities``, scaled for a temperature that is ``heating`` times theirs."""
    half_kick = _velocities_and_half_kick(context, inverses)[1]
    context.setVelocities(math.sqrt(heating) * velocities - half_kick)
    context.applyVelocityConstraints(context.getIntegrator().getConstraintTolerance())
