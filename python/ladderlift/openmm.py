"""OpenMM's expanded ensemble sampler, with any of our kernels."""

import pickle
from typing import Any

import openmm
import openmm.app
from openmm import unit

from ladderlift._barostat import barostat_of, works
from ladderlift._kernel import Kernel, require
from ladderlift._velocities import in_step, inverse_masses, set_in_step

__all__ = ["ExpandedEnsembleSampler"]

_NEEDED = "OpenMM 8.6 or later"
if not hasattr(openmm.app, "ExpandedEnsembleSampler"):
    raise ImportError(
        f"OpenMM {openmm.__version__} has no ExpandedEnsembleSampler; install {_NEEDED}"
    )
require(
    openmm.app.ExpandedEnsembleSampler,
    ["attemptStateChange", "_createCheckpoint", "_applyCheckpoint"],
    _NEEDED,
)


class _StatesWithWork:
    """OpenMM's states, whose energies also hold the work against the barostat."""

    def __init__(self, states: Any) -> None:
        self._states, self._barostat = states, barostat_of(states.context.getSystem())

    def applyState(self, index: int) -> None:
        self._states.applyState(index)

    def computeAllEnergies(self) -> Any:
        energies = self._states.computeAllEnergies()
        if self._barostat is None or self._barostat.getFrequency() == 0:
            return energies
        added = works(self._barostat, self._states.context, self._states.states)
        return [energy + work for energy, work in zip(energies, added, strict=True)]


class ExpandedEnsembleSampler(openmm.app.ExpandedEnsembleSampler):  # type: ignore[misc]
    """OpenMM's sampler, whose further argument ``kernel`` is a ``Kernel`` or its name.

    Its weights, reports and checkpoints are OpenMM's. A checkpoint also has the kernel, with its
    direction and random numbers. ``resume=True`` goes on with that kernel, unless you give another kind.

    Unlike OpenMM's, its reduced potentials include pV under a barostat, and a move scales the velocities
    as they are at the time of the positions.
    """

    # OpenMM 8.6 sets the first three only if it learns the weights, but stores them in any case.
    _weightUpdateFactor, _histogram, _hasMadeTransition = 1.0, None, False
    _openedLogFile = _openedEnergyFile = False

    currentStateIndex: int
    _sampler: Any

    def __init__(
        self, *arguments: Any, kernel: Kernel | str | None = None, **keywords: Any
    ) -> None:
        self._is_kernel_given = kernel is not None
        self.kernel = kernel if isinstance(kernel, Kernel) else Kernel(kernel or "mirror")
        super().__init__(*arguments, **keywords)
        self._sampler = _StatesWithWork(self._sampler)
        self._inverse_masses = inverse_masses(self.simulation.system)

    def attemptStateChange(self, state: openmm.State) -> list[float]:
        """Moves by the kernel, and gives each state's reduced potential."""
        before, weights, context = (
            self.currentStateIndex,
            list(self._weights),
            self.simulation.context,
        )
        kelvin = self._kelvin(before)
        velocities = None if self.reinitializeVelocities else in_step(context, self._inverse_masses)
        # OpenMM's own move learns the weights from the same probabilities. We then replace its choice.
        potentials: list[float] = super().attemptStateChange(state)
        logs = [weight - own for weight, own in zip(weights, potentials, strict=True)]
        drawn, chosen = self.currentStateIndex, self.kernel.move(logs, before)
        if chosen != drawn or chosen != before:
            self.currentStateIndex = chosen
            self._sampler.applyState(chosen)
            if velocities is None:
                context.setVelocitiesToTemperature(self._kelvin(chosen))
            else:
                set_in_step(
                    context, self._inverse_masses, velocities, self._kelvin(chosen) / kelvin
                )
        return potentials

    def _kelvin(self, index: int) -> float:
        if self._kT is None:
            return float(self.simulation.integrator.getTemperature() / unit.kelvin)
        return float((self._kT[index] / unit.MOLAR_GAS_CONSTANT_R).value_in_unit(unit.kelvin))

    def _createCheckpoint(self) -> dict[str, Any]:
        # The kernel is stored as bytes, so that OpenMM's own class can open the file without this package.
        return {**super()._createCheckpoint(), "ladderlift": pickle.dumps(self.kernel)}

    def _applyCheckpoint(self, checkpoint: dict[str, Any]) -> None:
        super()._applyCheckpoint(checkpoint)
        if self._histogram is None:
            self._histogram = [0] * len(self.states)
        if "ladderlift" in checkpoint:
            stored = pickle.loads(checkpoint["ladderlift"])
            is_alike = (stored.name, stored.delta) == (self.kernel.name, self.kernel.delta)
            if is_alike or not self._is_kernel_given:
                self.kernel = stored
