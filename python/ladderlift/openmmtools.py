"""The self-adjusted mixture sampler (SAMS) of openmmtools, with any of our kernels."""

from functools import cached_property
from typing import Any

import numpy as np
from openmmtools import mcmc, multistate

from ladderlift._input import Floats, check_format
from ladderlift._kernel import FORMAT, Kernel, require
from ladderlift._velocities import in_step, inverse_masses, set_in_step

__all__ = ["SAMSSampler"]

require(
    multistate.SAMSSampler,
    [
        "_global_jump",
        "_mix_replicas",
        "_propagate_replica",
        "_propagate_replicas",
        "_report_iteration_items",
        "_restore_sampler_from_reporter",
    ],
    "openmmtools 0.26",
)

_STORED = "ladderlift"


def _keeping_velocities(move: Any) -> list[Any]:
    """The parts of a ``move`` that are dynamics, and go on from the velocities that they find."""
    # Its classes of moves claim each other's instances, so `isinstance` cannot tell them apart.
    kinds = type(move).__mro__
    if mcmc.SequenceMove in kinds:
        return [own for part in move.move_list for own in _keeping_velocities(part)]
    if mcmc.WeightedMove in kinds:
        return [own for part, _ in move.move_set for own in _keeping_velocities(part)]
    is_dynamics = mcmc.BaseIntegratorMove in kinds and mcmc.MonteCarloBarostatMove not in kinds
    return [move] if is_dynamics and not move.reassign_velocities else []


class SAMSSampler(multistate.SAMSSampler):  # type: ignore[misc]
    """That of openmmtools, whose further argument ``kernel`` is a ``Kernel`` or its name.

    Each replica has its own direction, in ``directions``. ``from_storage`` restores those and the
    kind of kernel, and takes fresh random numbers, as openmmtools does.

    Unlike theirs, it scales the velocities of a replica that changes its temperature.
    """

    def __init__(self, *arguments: Any, kernel: Kernel | str = "mirror", **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        if self.state_update_scheme != "global-jump":
            raise ValueError("a kernel needs state_update_scheme='global-jump'")
        self.kernel = kernel if isinstance(kernel, Kernel) else Kernel(kernel)
        self.directions: list[int] = []
        # The state in which each replica got its velocities, if it may have moved since.
        self._states_left: list[int] | None = None

    def _fill_directions(self) -> None:
        self.directions = self.directions or [self.kernel.direction] * self.n_replicas

    def _global_jump(self, replicas_log_P_k: Floats) -> None:
        states = self._replica_thermodynamic_states
        before = states.tolist()
        # Their own jump finds the probabilities that the weights learn from. We then replace its choice.
        super()._global_jump(replicas_log_P_k)
        self._fill_directions()
        for replica, state in enumerate(before):
            self._n_accepted_matrix[state, states[replica]] -= 1
            self.kernel.direction = self.directions[replica]
            states[replica] = self.kernel.move(replicas_log_P_k[replica], state)
            self.directions[replica] = self.kernel.direction
            self._n_accepted_matrix[state, states[replica]] += 1

    def _mix_replicas(self) -> Any:
        if self._states_left is None:
            self._states_left = self._replica_thermodynamic_states.tolist()
        return super()._mix_replicas()

    def _propagate_replicas(self) -> None:
        super()._propagate_replicas()
        self._states_left = None

    def _propagate_replica(self, replica_id: int) -> Any:
        # Of several processes, only the one that propagates a replica has its velocities.
        new, replica = (
            self._replica_thermodynamic_states[replica_id],
            self._sampler_states[replica_id],
        )
        old = new if self._states_left is None else self._states_left[replica_id]
        moves = (
            _keeping_velocities(self._mcmc_moves[old]),
            _keeping_velocities(self._mcmc_moves[new]),
        )
        if old != new and replica.velocities is not None and moves[0] and moves[1]:
            before, after = self._thermodynamic_states[old], self._thermodynamic_states[new]
            velocities = in_step(self._context(moves[0][-1], before, replica), self._inverse_masses)
            context = self._context(moves[1][0], after, replica)
            set_in_step(
                context, self._inverse_masses, velocities, after.temperature / before.temperature
            )
            replica.velocities = context.getState(getVelocities=True).getVelocities(asNumpy=True)
        return super()._propagate_replica(replica_id)

    @cached_property
    def _inverse_masses(self) -> Floats:
        return inverse_masses(self._thermodynamic_states[0].get_system())

    def _context(self, move: Any, state: Any, replica: Any) -> Any:
        """The context in which the ``move`` runs, with the ``replica`` in it."""
        context = self.sampler_context_cache.get_context(state, move._get_integrator(state))[0]
        replica.apply_to_context(context)
        return context

    def _report_iteration_items(self) -> None:
        super()._report_iteration_items()
        # Only the first of several processes has the file open.
        if self._reporter.is_open():
            self._fill_directions()
            stored = np.array([FORMAT, self.kernel.delta, *self.directions], dtype=float)
            name = np.array(list(self.kernel.name.ljust(16).encode()), dtype=float)
            fields = {f"{_STORED}_state": stored, f"{_STORED}_kernel": name}
            self._reporter.write_online_analysis_data(self._iteration, **fields)

    def _restore_sampler_from_reporter(self, reporter: Any, **keywords: Any) -> None:
        super()._restore_sampler_from_reporter(reporter, **keywords)
        keys = [f"{_STORED}_state", f"{_STORED}_kernel"]
        try:
            stored = reporter.read_online_analysis_data(self._iteration, *keys)
        except ValueError:
            # The run was made by openmmtools' own class.
            return
        if not np.ma.is_masked(stored[keys[0]]):
            version, delta, *directions = stored[keys[0]].tolist()
            check_format("kernel", int(version), FORMAT)
            self.kernel = Kernel(bytes(map(int, stored[keys[1]])).decode().strip(), delta)
            self.directions = [int(direction) for direction in directions]
