"""The SAMS sampler. openmmtools comes from conda-forge, so CI runs this file in an environment of its own."""

import numpy as np
import pytest

from ladderlift import Kernel

tools = pytest.importorskip("openmmtools")

import openmm
from openmm import unit
from systems import (
    GAS_KELVIN,
    assert_gas_is_exact,
    assert_heated_in_step,
    gas,
    springs,
    thermal_springs,
)

from ladderlift.openmmtools import SAMSSampler

tools.cache.global_context_cache.platform = openmm.Platform.getPlatform("Reference")


class SeededDynamics(tools.mcmc.LangevinDynamicsMove):
    def _get_integrator(self, thermodynamic_state):
        integrator = super()._get_integrator(thermodynamic_state)
        integrator.setRandomNumberSeed(1)
        return integrator


def created(path, move, states, starts, **keywords):
    np.random.seed(1)
    own = SAMSSampler(
        mcmc_moves=move, number_of_iterations=10**6, online_analysis_interval=None, **keywords
    )
    own.sampler_context_cache = own.energy_context_cache = tools.cache.ContextCache(
        platform=openmm.Platform.getPlatform("Reference")
    )
    own.create(
        states, starts, tools.multistate.MultiStateReporter(str(path), checkpoint_interval=10**6)
    )
    return own


def test_an_ideal_gas_at_constant_pressure_has_its_exact_weights_and_volumes(tmp_path):
    system, positions = gas(openmm.MonteCarloBarostat(1, 300, 1))
    states = [
        tools.states.ThermodynamicState(system, kelvin * unit.kelvin) for kelvin in GAS_KELVIN
    ]
    start = tools.states.SamplerState(
        positions * unit.nanometer, box_vectors=system.getDefaultPeriodicBoxVectors()
    )
    move = SeededDynamics(n_steps=40)
    own, rows = (
        created(tmp_path / "run.nc", move, states, [start], kernel=Kernel("imh", seed=1)),
        [],
    )
    for _ in range(1500):
        own.run(1)
        rows.append([own._replica_thermodynamic_states[0], own.sampler_states[0].volume._value])
    assert_gas_is_exact(rows, own.log_weights[1] - own.log_weights[0])


def test_a_change_of_temperature_scales_the_velocities_at_the_time_of_the_positions(tmp_path):
    move = tools.mcmc.LangevinDynamicsMove(12 * unit.femtosecond, 0 / unit.picosecond, n_steps=1)
    states = [
        tools.states.ThermodynamicState(springs(5), kelvin * unit.kelvin) for kelvin in (300, 1200)
    ]
    positions, velocities = thermal_springs(5, 300, 0.012)
    start = tools.states.SamplerState(
        positions * unit.nanometer, velocities * unit.nanometer / unit.picosecond
    )
    own = created(
        tmp_path / "run.nc", move, states, [start], kernel="imh", logZ_guess=np.array([0, 1e5])
    )
    # The weights force the move to the hot state.
    own.log_weights = np.array([0, 1e5])
    own.run(1)
    after = own.sampler_states[0]
    assert own._replica_thermodynamic_states[0] == 1
    assert_heated_in_step(positions, velocities, after.positions._value, 0.012, 4)


def test_it_moves_by_the_kernel_and_resumes_its_directions(tmp_path):
    path = str(tmp_path / "run.nc")
    move = tools.mcmc.LangevinDynamicsMove(timestep=20 * unit.femtosecond, n_steps=8)
    own = SAMSSampler(
        kernel=Kernel("imh", seed=1),
        mcmc_moves=move,
        number_of_iterations=99,
        online_analysis_interval=None,
    )
    states = [
        tools.states.ThermodynamicState(springs(1), kelvin * unit.kelvin)
        for kelvin in (300, 330, 360, 400)
    ]
    start = tools.states.SamplerState(np.zeros((1, 3)) * unit.nanometer)
    own.create(
        states, [start, start], tools.multistate.MultiStateReporter(path, checkpoint_interval=1)
    )
    while own.iteration < 20 or -1 not in own.directions:
        own.run(1)
    directions = own.directions
    assert abs(np.diff(own._reporter.read_replica_thermodynamic_states(), axis=0)).max() == 1
    own._reporter.close()
    resumed = SAMSSampler.from_storage(path)
    assert (resumed.kernel.name, resumed.directions) == ("imh", directions)
    resumed.run(2)
    resumed._reporter.close()
    assert tools.multistate.SAMSSampler.from_storage(path).iteration == resumed.iteration
