"""Systems with exact answers, for both of the samplers that run on OpenMM."""

import numpy as np
import openmm

from ladderlift import tau

KJ_A_KELVIN, BAR_NM3_A_KELVIN = 0.00831446262, 0.1380649
ATOMS, GAS_KELVIN = 20, [300.0, 400.0]
MASS, OMEGA = 12.0, 100.0


def gas(barostat):
    """Atoms that do not interact, with their positions. Z ∝ (T/p)^(N+1), and ⟨V⟩ = (N+1)kT/p."""
    system, force = openmm.System(), openmm.NonbondedForce()
    force.setNonbondedMethod(force.CutoffPeriodic)
    for _ in range(ATOMS):
        system.addParticle(40.0)
        force.addParticle(0, 0.3, 0)
    system.setDefaultPeriodicBoxVectors(*10 * np.eye(3))
    barostat.setRandomNumberSeed(1)
    system.addForce(force)
    system.addForce(barostat)
    return system, np.random.default_rng(1).uniform(0, 10, (ATOMS, 3))


def assert_gas_is_exact(rows, weight):
    """Each row has a state and its volume at 1 bar. `weight` is the learned one of the second state."""
    states, volumes = np.array(rows)[len(rows) // 5 :].T
    for state, kelvin in enumerate(GAS_KELVIN):
        found, exact = tau(volumes[states == state]), (ATOMS + 1) * BAR_NM3_A_KELVIN * kelvin
        print(f"{found.mean:.0f} ± {found.mean_error:.0f} nm³, exactly {exact:.0f}")
        assert abs(found.mean - exact) < 4 * found.mean_error < 0.1 * exact
    # The weight is learned from the states' shares, and has the error of ln of their ratio.
    exact, error = -(ATOMS + 1) * np.log(GAS_KELVIN[1] / GAS_KELVIN[0]), 4 * tau(states).mean_error
    print(f"{weight:.2f} ± {error:.2f}, exactly {exact:.2f}")
    assert abs(weight - exact) < 4 * error < 1


def springs(count):
    system = openmm.System()
    force = openmm.CustomExternalForce(f"{MASS * OMEGA**2 / 2} * (x^2 + y^2 + z^2)")
    for _ in range(count):
        force.addParticle(system.addParticle(MASS))
    system.addForce(force)
    return system


def thermal_springs(count, kelvin, timestep):
    """Positions, and velocities that are half a step behind them."""
    scaled, in_step = np.random.default_rng(1).normal(
        0, np.sqrt(KJ_A_KELVIN * kelvin / MASS), (2, count, 3)
    )
    return scaled / OMEGA, in_step + timestep / 2 * OMEGA * scaled


def assert_heated_in_step(positions, velocities, after, timestep, heating):
    """`after` a move and one step without friction, the positions are those of velocity Verlet."""
    half_kick = -timestep / 2 * OMEGA**2 * positions
    in_step = np.sqrt(heating) * (velocities + half_kick)
    np.testing.assert_allclose(after, positions + timestep * (in_step + half_kick), atol=1e-9)
