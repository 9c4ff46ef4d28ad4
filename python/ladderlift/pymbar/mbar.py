"""The multistate Bennett acceptance ratio (MBAR), under pymbar's names."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ladderlift import _core
from ladderlift._doubts import warn
from ladderlift._input import Floats, Matrix, check_format, count, finite, floats, seed_or_fresh
from ladderlift.pymbar import _absent
from ladderlift.pymbar._estimates import Estimates
from ladderlift.pymbar._origins import Indices, in_order, likeliest_origins, resamples
from ladderlift.pymbar.utils import kln_to_kn, kn_to_n

__all__ = ["MBAR"]

_MOST_ITERATIONS = 500
_USUAL_BOOTSTRAPS = 100
# Format 1 had neither the bootstrap's settings nor the inferred origins.
_FORMAT = 2
_METHODS = {
    None: "tested",
    "svd": "independent",
    "svd-ew": "independent",
    "approximate": "tested",
    "bootstrap": "bootstrap",
    "correlated": "correlated",
}


class MBAR:
    """Free energies and averages from ``u_kn``, the reduced potential of each sample n in each state k.

    ``N_k`` has the number of samples that each state gave, which may be 0. +∞ forbids a sample.
    A matrix of single or double precision, even a memory-mapped one, is neither copied nor changed,
    so leave it as it is while you use this object.

    Beyond pymbar, ``converged`` says whether the equations hold, ``groups`` lists the sampled states
    in groups that overlap, and ``doubts`` has the warnings.

    Errors are pymbar's unless the samples show correlation, which ``correlated`` tells. They then allow
    for it, so that no sample need be thrown away. Each state's samples must be in order of time. They
    come state by state or in turns, or else ``x_kindices`` gives the state of each. The
    ``uncertainty_method`` ``"svd-ew"`` ignores correlation, ``"correlated"`` always allows for it, and
    ``"bootstrap"`` resamples: in blocks of time, if the samples are correlated.

    pymbar's settings of its solver are accepted and not needed: this one solves to 10⁻¹⁰.

    >>> x = np.random.default_rng(1).normal([[0.0], [1.0]], 1.0, (2, 20_000)).ravel()
    >>> mbar = MBAR([x**2 / 2, (x - 1) ** 2 / 2 + 3], [20_000, 20_000])
    >>> mbar.converged, mbar.compute_free_energy_differences()["Delta_f"][0].round(1).tolist()
    (True, [0.0, 3.0])
    """

    def __init__(
        self,
        u_kn: ArrayLike,
        N_k: ArrayLike,
        maximum_iterations: int = 10000,
        relative_tolerance: float = 1e-7,
        verbose: bool = False,
        initial_f_k: ArrayLike | None = None,
        solver_protocol: object = None,
        initialize: str = "zeros",
        x_kindices: ArrayLike | None = None,
        n_bootstraps: int = 0,
        bootstrap_solver_protocol: object = None,
        rseed: int | None = None,
    ) -> None:
        counts = [count(f"N_k[{k}]", own) for k, own in enumerate(finite("N_k", N_k).ravel())]
        self.N_k = np.array(counts, dtype=np.int64)
        self.u_kn = self._rows("u_kn", u_kn)
        self.K, self.N = self.u_kn.shape
        self.x_kindices = (
            None if x_kindices is None else finite("x_kindices", x_kindices).astype(np.uintp)
        )
        start = [] if initial_f_k is None else floats("initial_f_k", initial_f_k).tolist()
        # alchemlyb's guess has gaps where states have no samples.
        if len(start) == len(counts) and np.isnan(start).any():
            start = []
        self.n_bootstraps, self._seed = count("n_bootstraps", n_bootstraps), seed_or_fresh(rseed)
        iterations = min(count("maximum_iterations", maximum_iterations), _MOST_ITERATIONS)
        self._solution = _core.Solution(self.u_kn, counts, start, iterations)
        self.converged, self.groups = self._solution.converged, self._solution.groups
        self.doubts = self._solution.doubts + self._own["doubts"]
        self.f_k = np.array(self._own["values"])
        self.f_k -= self.f_k[np.isfinite(self.f_k).argmax()]
        warn(self.doubts)

    @cached_property
    def _origins(self) -> Indices | None:
        """Each sample's state, unless they come state by state."""
        given = self.x_kindices
        return likeliest_origins(self.u_kn, self.N_k) if given is None else given

    @cached_property
    def _own(self) -> dict[str, Any]:
        """The estimates for the solved states themselves."""
        return self._solution.estimate((self.u_kn,) * 3, [], "tested", self._origins)

    @property
    def correlated(self) -> bool:
        """Whether the samples show correlation, for which the errors then allow."""
        return self._own["blocks"] is not None

    @property
    def states_with_samples(self) -> Indices:
        """The states whose ``N_k`` is not 0."""
        return np.flatnonzero(self.N_k)

    @cached_property
    def f_k_boots(self) -> Floats:
        """``f_k`` of each of the bootstrap's resamples."""
        found = self._bootstrapped((self.u_kn,) * 3, [], self._own["blocks"])
        return np.asarray(found - found[:, [np.isfinite(self.f_k).argmax()]])

    def _rows(self, name: str, values: ArrayLike) -> Matrix:
        array = floats(name, values, keep_single=True)
        if not 1 <= array.ndim <= 3:
            raise ValueError(f"{name} must have a row for each state, not the shape {array.shape}")
        return kln_to_kn(array, self.N_k) if array.ndim == 3 else np.atleast_2d(array)

    def _row(self, name: str, values: ArrayLike) -> Matrix:
        """One row, which may come as a slice for each state's samples."""
        rows = self._rows(name, values)
        return rows if len(rows) == 1 else kn_to_n(rows, self.N_k)[None]

    def _estimate(
        self,
        states: Matrix,
        errors: str | None,
        observables: Matrix | None = None,
        averages: Sequence[tuple[int, int]] = (),
    ) -> Estimates:
        matrices = self.u_kn, states, states if observables is None else observables
        method = "tested" if errors == "bootstrap" else errors
        if states is self.u_kn and not averages and method in (None, "tested"):
            found = self._own
        else:
            method = "correlated" if method == "tested" and self.correlated else method
            found = self._solution.estimate(matrices, averages, method, self._origins)
            warn(doubt for doubt in found["doubts"] if doubt not in self.doubts)
        if errors == "bootstrap":
            is_own = found is self._own
            rows = (
                self.f_k_boots
                if is_own
                else self._bootstrapped(matrices, averages, found["blocks"])
            )
            return Estimates(np.array(found["values"]), np.atleast_2d(np.cov(rows.T)))
        return Estimates(
            np.array(found["values"]), np.array(found["covariance"]) if errors else None
        )

    def _bootstrapped(
        self,
        matrices: tuple[Matrix, Matrix, Matrix],
        averages: Sequence[tuple[int, int]],
        blocks: int | None,
    ) -> Floats:
        """The values of each resample, in its row."""
        origins = in_order(self.N_k) if self._origins is None else self._origins
        wanted = self.n_bootstraps if self.n_bootstraps > 1 else _USUAL_BOOTSTRAPS
        rows = []
        for chosen in resamples(origins, wanted, blocks, self._seed):
            solved = self.u_kn[:, chosen]
            states, observed = (
                solved if own is self.u_kn else own[:, chosen] for own in matrices[1:]
            )
            solution = _core.Solution(
                solved, self.N_k.tolist(), self.f_k.tolist(), _MOST_ITERATIONS
            )
            rows.append(
                solution.estimate((solved, states, observed), averages, None, None)["values"]
            )
        return np.array(rows)

    @property
    def Log_W_nk(self) -> Floats:
        """ln of the weights, which are as large as ``u_kn`` and computed each time."""
        logs = self._solution.log_denominators(self.u_kn)
        return np.asarray(np.array(self._own["values"]) - self.u_kn.T - logs[:, None])

    @property
    def W_nk(self) -> Floats:
        """The weight of each sample n in each state k. Each column adds up to 1."""
        return np.exp(self.Log_W_nk)

    def _computeUnnormalizedLogWeights(self, u_n: ArrayLike) -> Floats:
        """ln of each sample's weight in the state ``u_n``, up to a constant. Scripts use this name."""
        return np.asarray(-self._row("u_n", u_n)[0] - self._solution.log_denominators(self.u_kn))

    def weights(self) -> Floats:
        """``W_nk``."""
        return self.W_nk

    def compute_effective_sample_number(self, verbose: bool = False) -> Floats:
        """1/ΣW² of each state, which does not allow for correlation."""
        return np.array(self._own["effective_samples"])

    def compute_overlap(self) -> dict[str, Any]:
        """The overlap ``matrix``, its falling ``eigenvalues``, and as ``scalar`` 1 less the second."""
        matrix = np.array(self._own["overlap"])
        eigenvalues = np.sort(np.linalg.eigvals(matrix).real)[::-1]
        scalar = 1.0 - eigenvalues[1] if self.K > 1 else 1.0
        return {"scalar": scalar, "eigenvalues": eigenvalues, "matrix": matrix}

    def compute_free_energy_differences(
        self,
        compute_uncertainty: bool = True,
        uncertainty_method: str | None = None,
        warning_cutoff: float = 1e-10,
        return_theta: bool = False,
    ) -> dict[str, Any]:
        """``Delta_f[i, j]`` is f_j − f_i, ``dDelta_f`` its standard error, and ``Theta`` the covariance of f."""
        found = self._estimate(
            self.u_kn, _errors(compute_uncertainty or return_theta, uncertainty_method)
        )
        # As in pymbar, Theta is the asymptotic covariance under the bootstrap too.
        is_resampled = return_theta and uncertainty_method == "bootstrap"
        asymptotic = self._estimate(self.u_kn, "tested") if is_resampled else found
        return found.differences("Delta_f", "dDelta_f") | _theta(asymptotic, return_theta)

    def compute_perturbed_free_energies(
        self,
        u_ln: ArrayLike,
        compute_uncertainty: bool = True,
        uncertainty_method: str | None = None,
        warning_cutoff: float = 1e-10,
    ) -> dict[str, Any]:
        """``Delta_f`` and ``dDelta_f`` between other states, which have the reduced potentials ``u_ln``."""
        found = self._estimate(
            self._rows("u_ln", u_ln), _errors(compute_uncertainty, uncertainty_method)
        )
        return found.differences("Delta_f", "dDelta_f")

    def compute_expectations(
        self,
        A_n: ArrayLike,
        u_kn: ArrayLike | None = None,
        output: str = "averages",
        state_dependent: bool = False,
        compute_uncertainty: bool = True,
        uncertainty_method: str | None = None,
        warning_cutoff: float = 1e-10,
        return_theta: bool = False,
    ) -> dict[str, Any]:
        """The mean ``mu`` of ``A_n`` in each state, or in those of another ``u_kn``, and its standard error ``sigma``.

        With ``state_dependent``, ``A_n`` has a row for each state. ``output="differences"`` gives
        matrices of differences. Unlike pymbar's, ``Theta`` is the covariance of the means.
        """
        if output not in ("averages", "differences"):
            raise ValueError(f"output must be 'averages' or 'differences', not {output!r}")
        states = self.u_kn if u_kn is None else self._rows("u_kn", u_kn)
        observables = self._rows("A_n", A_n) if state_dependent else self._row("A_n", A_n)
        averages = [(state, state if state_dependent else 0) for state in range(len(states))]
        errors = _errors(compute_uncertainty or return_theta, uncertainty_method)
        found = self._estimate(states, errors, observables, averages).part(slice(len(states), None))
        shaped = found.plain if output == "averages" else found.differences
        return shaped("mu", "sigma") | _theta(found, return_theta)

    def compute_multiple_expectations(
        self,
        A_in: ArrayLike,
        u_n: ArrayLike,
        compute_uncertainty: bool = True,
        compute_covariance: bool = False,
        uncertainty_method: str | None = None,
        warning_cutoff: float = 1e-10,
        return_theta: bool = False,
    ) -> dict[str, Any]:
        """``mu`` and ``sigma`` of each row of ``A_in``, in the one state ``u_n``.

        Unlike pymbar's, ``covariances`` and ``Theta`` are the covariance of the means.
        """
        rows = floats("A_in", A_in, keep_single=True)
        rows = self._rows("A_in", rows.swapaxes(0, 1) if rows.ndim == 3 else rows)
        errors = _errors(
            compute_uncertainty or compute_covariance or return_theta, uncertainty_method
        )
        averages = [(0, row) for row in range(len(rows))]
        found = self._estimate(self._row("u_n", u_n), errors, rows, averages).part(slice(1, None))
        covariances = {"covariances": found.covariance} if compute_covariance else {}
        return found.plain("mu", "sigma") | covariances | _theta(found, return_theta)

    def compute_entropy_and_enthalpy(
        self,
        u_kn: ArrayLike | None = None,
        uncertainty_method: str | None = None,
        verbose: bool = False,
        warning_cutoff: float = 1e-10,
    ) -> dict[str, Any]:
        """The differences ``Delta_f``, ``Delta_u`` and ``Delta_s``, where s = ⟨u⟩ − f, each with its ``dDelta_…``."""
        states = self.u_kn if u_kn is None else self._rows("u_kn", u_kn)
        averages = [(state, state) for state in range(len(states))]
        found = self._estimate(states, _errors(True, uncertainty_method), states, averages)
        return (
            found.part(slice(len(states))).differences("Delta_f", "dDelta_f")
            | found.part(slice(len(states), None)).differences("Delta_u", "dDelta_u")
            | found.later_less_earlier().differences("Delta_s", "dDelta_s")
        )

    def compute_expectations_inner(
        self,
        A_n: ArrayLike,
        u_ln: ArrayLike,
        state_map: ArrayLike,
        uncertainty_method: str | None = None,
        warning_cutoff: float = 1e-10,
        return_theta: bool = False,
    ) -> dict[str, Any]:
        """The means ``observables`` and the free energies ``f`` for each column of ``state_map``.

        A column has a row of ``u_ln``, and may have a row of ``A_n`` below it. Unlike pymbar's,
        ``Theta`` is the covariance of the means and then the free energies.
        """
        pairs, states = np.atleast_2d(np.asarray(state_map, int)), self._rows("u_ln", u_ln)
        averages = [(state, row) for state, row in pairs.T.tolist()] if len(pairs) > 1 else []
        observables = self._rows("A_n", A_n) if averages else None
        errors = _errors(return_theta, uncertainty_method)
        found = self._estimate(states, errors, observables, averages)
        found = found.part(np.append(len(states) + np.arange(len(averages)), pairs[0]))
        means = {"observables": found.values[: len(averages)]} if averages else {}
        origin = self._own["values"][np.isfinite(self.f_k).argmax()]
        return means | {"f": found.values[len(averages) :] - origin} | _theta(found, return_theta)

    def compute_covariance_of_sums(self, d_ij: ArrayLike, K: int, a: ArrayLike) -> Floats:
        """The standard error of Σ_k a_k (f[i + kK] − f[j + kK]) at [i, j], from those of all differences.

        pymbar's is too large: by √3 for a sum of one term.
        """
        weights = finite("a", a)
        variances = (floats("d_ij", d_ij) ** 2).reshape(len(weights), K, len(weights), K)
        sums = np.einsum("k,kilj,l->ij", weights, variances, weights)
        return np.asarray(
            np.sqrt(np.abs(sums + sums.T - sums.diagonal() - sums.diagonal()[:, None]) / 2)
        )

    def __getattr__(self, name: str) -> Any:
        raise _absent.error("MBAR", name)

    def __getstate__(self) -> dict[str, Any]:
        return {
            "format": _FORMAT,
            "fields": {key: own for key, own in vars(self).items() if key != "_solution"},
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format("MBAR", state["format"], _FORMAT)
        vars(self).update({"n_bootstraps": 0, "_seed": 0, **state["fields"]})
        start = self._own["values"]
        self._solution = _core.Solution(self.u_kn, self.N_k.tolist(), start, _MOST_ITERATIONS)
        del self._own


def _errors(are_wanted: bool, method: str | None) -> str | None:
    if method not in _METHODS:
        raise ValueError(f"unknown uncertainty_method {method!r}; give one of {list(_METHODS)}")
    if are_wanted and method == "approximate":
        warn(["in place of approximate errors you get the asymptotic ones, which they estimate"])
    return _METHODS[method] if are_wanted else None


def _theta(found: Estimates, is_wanted: bool) -> dict[str, Any]:
    return {"Theta": found.covariance} if is_wanted else {}
