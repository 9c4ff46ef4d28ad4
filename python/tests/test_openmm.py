"""One particle on a spring, in states of their own temperature and stiffness: Z ∝ (T/k)^(3/2)."""

import importlib
import io
import random

import numpy as np
import pytest

from ladderlift import Kernel, tau

openmm = pytest.importorskip("openmm")
app = pytest.importorskip("openmm.app")

from systems import (
    BAR_NM3_A_KELVIN,
    GAS_KELVIN,
    assert_gas_is_exact,
    assert_heated_in_step,
    gas,
    springs,
    thermal_springs,
)

from ladderlift.openmm import ExpandedEnsembleSampler

KELVIN, STIFFNESS = np.array([[300.0, 380.0, 380.0, 520.0], [200.0, 200.0, 140.0, 140.0]])
# Uneven on purpose: a kernel that ignored the probabilities could still visit all states equally.
SHARES = np.array([0.4, 0.1, 0.3, 0.2])
FREE_ENERGIES = 1.5 * np.log(STIFFNESS / KELVIN)


def spring(stiffness=200.0):
    system, force = openmm.System(), openmm.CustomExternalForce("k * (x^2 + y^2 + z^2)")
    force.addGlobalParameter("k", stiffness)
    force.addParticle(system.addParticle(12.0))
    system.addForce(force)
    return system


def sampler(seed, **keywords):
    integrator = openmm.LangevinMiddleIntegrator(300, 3, 0.02)
    integrator.setRandomNumberSeed(seed)
    random.seed(seed)
    simulation = app.Simulation(
        app.Topology(), spring(), integrator, openmm.Platform.getPlatform("Reference")
    )
    simulation.context.setPositions([[0, 0, 0]])
    states = [
        {"temperature": float(t), "k": float(k)} for t, k in zip(KELVIN, STIFFNESS, strict=True)
    ]
    return ExpandedEnsembleSampler(states, simulation, 8, **keywords)


def assert_visited(states, shares):
    for state, share in enumerate(shares):
        found = tau(np.equal(states, state))
        print(f"{found.mean:.3f} ± {found.mean_error:.3f}, exactly {share}")
        assert abs(found.mean - share) < 4 * found.mean_error < 0.08


@pytest.mark.parametrize("name", ["imgs", "imh", "mirror"])
def test_states_are_visited_as_their_weights_say_across_checkpoints(name, tmp_path):
    weights = (FREE_ENERGIES + np.log(SHARES)).tolist()
    settings = {
        "weights": weights,
        "checkpointFile": str(tmp_path / "saved"),
        "reportInterval": 4000,
    }
    own, states, directions = sampler(1, kernel=Kernel(name, seed=1), **settings), [], set()
    for part in range(12):
        for _ in range(500):
            own.step(8)
            states.append(own.currentStateIndex)
        direction, own = own.kernel.direction, sampler(2 + part, resume=True, **settings)
        assert (own.kernel.name, own.kernel.direction, own.currentStateIndex) == (
            name,
            direction,
            states[-1],
        )
        directions.add(direction)
    assert directions == ({1} if name == "mirror" else {1, -1})
    assert_visited(states, SHARES)


def test_the_kernel_decides_and_openmm_still_learns_the_weights_and_logs():
    log = io.StringIO()
    own = sampler(1, kernel=Kernel("imh", seed=1), logFile=log, reportInterval=8)
    own.step(80_000)
    rows = np.loadtxt(io.StringIO(log.getvalue()), delimiter=",", skiprows=1)
    assert abs(np.diff(rows[:, 2])).max() == 1
    assert_visited(rows[2500:, 2], [0.25] * 4)


def test_a_version_without_a_hook_is_refused_by_name(monkeypatch):
    module = importlib.import_module("ladderlift.openmm")
    monkeypatch.delattr(app.ExpandedEnsembleSampler, "_applyCheckpoint")
    with pytest.raises(ImportError, match="lacks _applyCheckpoint"):
        importlib.reload(module)


def simulation_of(system, positions, integrator):
    integrator.setRandomNumberSeed(1)
    random.seed(1)
    simulation = app.Simulation(
        app.Topology(), system, integrator, openmm.Platform.getPlatform("Reference")
    )
    simulation.context.setPositions(positions)
    return simulation


def test_an_ideal_gas_at_constant_pressure_has_its_exact_weights_and_volumes():
    integrator = openmm.LangevinMiddleIntegrator(300, 1, 0.001)
    simulation = simulation_of(*gas(openmm.MonteCarloBarostat(1, 300, 1)), integrator)
    states = [{"temperature": kelvin} for kelvin in GAS_KELVIN]
    own, rows = ExpandedEnsembleSampler(states, simulation, 20, kernel=Kernel("imh", seed=1)), []
    for _ in range(3000):
        state = own.currentStateIndex
        own.step(20)
        rows.append([state, simulation.context.getState().getPeriodicBoxVolume()._value])
    assert_gas_is_exact(rows, own.weights[1])


def test_each_barostat_and_each_states_own_pressure_enter_the_reduced_potentials():
    def reduced(barostat, **second):
        integrator = openmm.LangevinMiddleIntegrator(300, 1, 0.001)
        simulation = simulation_of(*gas(barostat), integrator)
        first = {name: simulation.context.getParameter(name) for name in second}
        states = [{"temperature": 300, **first}, {"temperature": 600, **second}]
        own = ExpandedEnsembleSampler(states, simulation, 20)
        return np.array(own.attemptStateChange(simulation.context.getState(velocities=True)))

    # The box is a cube of 10 nm.
    at_one_bar, membrane = (
        1000 / (BAR_NM3_A_KELVIN * np.array([300, 600])),
        openmm.MonteCarloMembraneBarostat,
    )
    for found, bars in [
        (
            reduced(
                openmm.MonteCarloBarostat(2, 300), MonteCarloPressure=0.5 * openmm.unit.megapascal
            ),
            [2, 5],
        ),
        (reduced(openmm.MonteCarloFlexibleBarostat(3, 300)), 3),
        (reduced(openmm.MonteCarloAnisotropicBarostat((9, 9, 4), 300, False, False, True)), 4),
        (reduced(membrane(5, 20, 300, membrane.XYIsotropic, membrane.ZFree)), 5 - 20 / 10),
        (reduced(openmm.MonteCarloBarostat(2, 300, 0)), 0),
    ]:
        np.testing.assert_allclose(found, at_one_bar * bars, rtol=1e-6)
    with pytest.raises(ValueError, match="axes have the pressures"):
        reduced(openmm.MonteCarloAnisotropicBarostat((1, 1, 4), 300))


def test_a_change_of_temperature_scales_the_velocities_at_the_time_of_the_positions():
    positions, velocities = thermal_springs(5, 300, 0.012)
    simulation = simulation_of(
        springs(5), positions, openmm.LangevinMiddleIntegrator(300, 0, 0.012)
    )
    simulation.context.setVelocities(velocities)
    # The weights force the move to the hot state.
    states = [{"temperature": 300}, {"temperature": 1200}]
    own = ExpandedEnsembleSampler(states, simulation, 99, weights=[0, 1e5], kernel="gs")
    own.attemptStateChange(simulation.context.getState(velocities=True))
    own.step(1)
    after = simulation.context.getState(positions=True).getPositions(asNumpy=True)._value
    assert own.currentStateIndex == 1
    assert_heated_in_step(positions, velocities, after, 0.012, 4)
