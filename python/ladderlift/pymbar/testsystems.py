"""Samples with exact answers. Their random numbers are NumPy's legacy ones, so a seed gives pymbar's."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ladderlift._input import Floats, finite

__all__ = [
    "ExponentialTestCase",
    "HarmonicOscillatorsTestCase",
    "correlated_timeseries_example",
    "gaussian_work_example",
]

# pymbar has a module for each of these four, and scripts reach them through it.
exponential_distributions = gaussian_work = harmonic_oscillators = timeseries = sys.modules[
    __name__
]


class _TestCase(ABC):
    n_states: int

    @abstractmethod
    def analytical_means(self) -> Floats:
        """⟨x⟩ in each state."""

    @abstractmethod
    def analytical_variances(self) -> Floats:
        """The variance of x in each state."""

    @abstractmethod
    def _mean_potential(self) -> float: ...

    @abstractmethod
    def _draws(self, rng: np.random.RandomState, states: Any) -> Floats: ...

    @abstractmethod
    def _reduced_potentials(self, x: Floats) -> Floats: ...

    def analytical_standard_deviations(self) -> Floats:
        """The standard deviation of x in each state."""
        return np.sqrt(self.analytical_variances())

    def analytical_x_squared(self) -> Floats:
        """⟨x²⟩ in each state."""
        return self.analytical_variances() + self.analytical_means() ** 2

    def analytical_observable(self, observable: str = "position") -> Floats:
        """The mean ``position``, ``position^2`` or ``potential energy``, or the ``RMS displacement``."""
        return {
            "position": self.analytical_means(),
            "position^2": self.analytical_x_squared(),
            "potential energy": np.full(self.n_states, self._mean_potential()),
            "RMS displacement": self.analytical_standard_deviations(),
        }[observable]

    def _sample(self, N_k: Sequence[int], mode: str, seed: int | None) -> tuple[Any, ...]:
        counts = np.array(N_k, int)
        if len(counts) != self.n_states or (mode == "wFwR" and len(counts) != 2):
            raise ValueError(
                f"N_k needs a count for each of the {self.n_states} states, and 'wFwR' two states"
            )
        states = np.repeat(np.arange(self.n_states), counts)
        x = self._draws(np.random.RandomState(seed), states)
        potentials = self._reduced_potentials(x)
        if mode == "u_kn":
            return x, potentials, counts, states
        if mode == "wFwR":
            works = potentials[1] - potentials[0]
            return works[states == 0], -works[states == 1], counts
        if mode != "u_kln":
            raise ValueError(f"mode must be 'u_kn', 'u_kln' or 'wFwR', not {mode!r}")
        are_filled = np.arange(counts.max()) < counts[:, None]
        padded = np.zeros((1 + self.n_states, *are_filled.shape))
        padded[:, are_filled] = np.vstack([x, potentials])
        return padded[0], padded[1:].swapaxes(0, 1), counts


class HarmonicOscillatorsTestCase(_TestCase):
    """Springs with the centres ``O_k`` and the stiffnesses ``K_k``."""

    def __init__(
        self, O_k: ArrayLike = (0, 1, 2, 3, 4), K_k: ArrayLike = (1, 2, 4, 8, 16), beta: float = 1.0
    ) -> None:
        self.O_k, self.K_k, self.beta = finite("O_k", O_k), finite("K_k", K_k), beta
        self.n_states = len(self.O_k)
        if self.K_k.shape != self.O_k.shape:
            raise ValueError("O_k and K_k must be equally long")

    def analytical_means(self) -> Floats:
        return self.O_k

    def analytical_variances(self) -> Floats:
        return 1 / (self.beta * self.K_k)

    def analytical_free_energies(self, subtract_component: int | None = 0) -> Floats:
        """−ln Z of each state, less that of this one."""
        found = -np.log(2 * np.pi * self.analytical_variances()) / 2
        return found if subtract_component is None else found - found[subtract_component]

    def analytical_entropies(self, subtract_component: int | None = 0) -> Floats:
        """The mean potential energy, less the free energy."""
        return self._mean_potential() - self.analytical_free_energies(subtract_component)

    def sample(
        self, N_k: Sequence[int] = (10, 20, 30, 40, 50), mode: str = "u_kn", seed: int | None = None
    ) -> tuple[Any, ...]:
        """By ``mode``: (x_n, u_kn, N_k, s_n) for ``u_kn``, (x_kn, u_kln, N_k), or (w_F, w_R, N_k) for ``wFwR``."""
        return self._sample(N_k, mode, seed)

    @classmethod
    def evenly_spaced_oscillators(
        cls,
        n_states: int,
        n_samples_per_state: int,
        lower_O_k: float = 1.0,
        upper_O_k: float = 5.0,
        lower_k_k: float = 1.0,
        upper_k_k: float = 3.0,
    ) -> tuple[Any, ...]:
        """A name, the case, and its samples in the mode ``u_kn``."""
        case = cls(*np.linspace([lower_O_k, lower_k_k], [upper_O_k, upper_k_k], n_states).T)
        name = f"{n_states}x{n_samples_per_state} oscillators"
        return name, case, *case.sample([n_samples_per_state] * n_states)

    def _mean_potential(self) -> float:
        return 0.5 / self.beta

    def _draws(self, rng: np.random.RandomState, states: Any) -> Floats:
        return np.asarray(
            rng.normal(self.O_k[states], self.analytical_standard_deviations()[states])
        )

    def _reduced_potentials(self, x: Floats) -> Floats:
        return (x - self.O_k[:, None]) ** 2 / (2 * self.analytical_variances()[:, None])


class ExponentialTestCase(_TestCase):
    """Exponential distributions with the rates ``beta`` times ``rates``."""

    def __init__(self, rates: ArrayLike = (1, 2, 3, 4, 5), beta: float = 1.0) -> None:
        self.rates, self.beta = finite("rates", rates), beta
        self.n_states = len(self.rates)

    def analytical_means(self) -> Floats:
        return 1 / (self.beta * self.rates)

    def analytical_variances(self) -> Floats:
        return self.analytical_means() ** 2

    def analytical_free_energies(self) -> Floats:
        """−ln Z of each state."""
        return np.log(self.beta * self.rates)

    def analytical_entropies(self) -> Floats:
        """The mean potential energy, less the free energy."""
        return self._mean_potential() - self.analytical_free_energies()

    def sample(
        self,
        N_k: Sequence[int] = (10, 20, 30, 40, 50),
        mode: str = "u_kln",
        seed: int | None = None,
    ) -> tuple[Any, ...]:
        """As for the oscillators."""
        return self._sample(N_k, mode, seed)

    @classmethod
    def evenly_spaced_exponentials(
        cls,
        n_states: int,
        n_samples_per_state: int,
        lower_rate: float = 1.0,
        upper_rate: float = 3.0,
    ) -> tuple[Any, ...]:
        """A name, the case, and its samples in the mode ``u_kn``."""
        case = cls(np.linspace(lower_rate, upper_rate, n_states))
        name = f"{n_states}x{n_samples_per_state} exponentials"
        return name, case, *case.sample([n_samples_per_state] * n_states, "u_kn")

    def _mean_potential(self) -> float:
        return 1 / self.beta

    def _draws(self, rng: np.random.RandomState, states: Any) -> Floats:
        return np.asarray(rng.exponential(self.analytical_means()[states]))

    def _reduced_potentials(self, x: Floats) -> Floats:
        return x / self.analytical_means()[:, None]


def correlated_timeseries_example(
    N: int = 10000, tau: float = 5.0, seed: int | None = None
) -> Floats:
    """A normal series with C(t) = exp(−t/``tau``)."""
    series, kept = np.random.RandomState(seed).normal(size=N), np.exp(-1 / tau)
    series[1:] *= np.sqrt(1 - kept**2)
    for t in range(1, N):
        series[t] += kept * series[t - 1]
    return series


def gaussian_work_example(
    N_F: int = 200,
    N_R: int = 200,
    mu_F: float | None = 2.0,
    DeltaF: float | None = None,
    sigma_F: float = 1.0,
    seed: int | None = None,
) -> list[Floats]:
    """Normal forward and reverse works that obey Crooks's theorem. Give the mean ``mu_F`` or ``DeltaF``."""
    dissipated, rng = sigma_F**2 / 2, np.random.RandomState(seed)
    if DeltaF is None and mu_F is not None:
        DeltaF = mu_F - dissipated
    elif DeltaF is None or mu_F is not None:
        raise ValueError("give either mu_F or DeltaF, and None for the other")
    return [
        rng.normal(dissipated + DeltaF, sigma_F, N_F),
        rng.normal(dissipated - DeltaF, sigma_F, N_R),
    ]
