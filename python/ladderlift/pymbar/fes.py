"""Free energy surfaces as histograms, which is how umbrella sampling is analysed."""

import time
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ladderlift._input import Floats, count, finite
from ladderlift.pymbar import _absent
from ladderlift.pymbar._origins import Indices
from ladderlift.pymbar.mbar import MBAR
from ladderlift.pymbar.utils import DataError

__all__ = ["FES"]

# Errors are found for a few bins at a time, whose indicators hold at most so many numbers.
_MOST_CELLS, _MOST_BINS = 2 * 10**7, 128


class FES:
    """The free energy along any coordinates, from the samples of biased states. The arguments are ``MBAR``'s.

    >>> centres = np.array([[-1.0], [1.0]])
    >>> x = np.random.default_rng(1).normal(centres / 2, 0.5**0.5, (2, 50_000)).ravel()
    >>> fes = FES(x**2 / 2 + (x - centres) ** 2 / 2, [50_000, 50_000])
    >>> _ = fes.generate_fes(x**2 / 2, x, histogram_parameters={"bin_edges": np.arange(-0.1, 2, 0.2)})
    >>> fes.get_fes([1.0], "from-specified", 0.0)["f_i"].round(1).tolist()  # exactly x²/2
    [0.5]
    """

    def __init__(
        self,
        u_kn: ArrayLike,
        N_k: ArrayLike,
        verbose: bool = False,
        mbar_options: Mapping[str, Any] | None = None,
        timings: bool = True,
    ) -> None:
        options = {key: own for key, own in (mbar_options or {}).items() if own is not None}
        self.mbar, self.timings = MBAR(u_kn, N_k, **options), timings
        self.u_kn, self.N_k, self.K, self.N = (
            self.mbar.u_kn,
            self.mbar.N_k,
            self.mbar.K,
            self.mbar.N,
        )
        self._edges: list[Floats] = []

    def get_mbar(self) -> MBAR:
        """The ``MBAR`` of the biased states."""
        return self.mbar

    def generate_fes(
        self,
        u_n: ArrayLike,
        x_n: ArrayLike,
        fes_type: str = "histogram",
        histogram_parameters: Mapping[str, Any] | None = None,
        kde_parameters: object = None,
        spline_parameters: object = None,
        n_bootstraps: int = 0,
        seed: int = -1,
    ) -> dict[str, float]:
        """Bins the coordinates ``x_n``, in the state that has the reduced potentials ``u_n``.

        ``histogram_parameters["bin_edges"]`` has the edges, or a list of them for each coordinate.
        """
        began = time.perf_counter()
        if fes_type != "histogram":
            raise ValueError(
                f"the fes_type {fes_type!r} is absent from ladderlift's stand-in for pymbar, which has 'histogram'"
            )
        edges = (histogram_parameters or {}).get("bin_edges", [])
        if len(edges) == 0:
            raise ValueError("histogram_parameters needs the key 'bin_edges'")
        edges = [finite("bin_edges", own) for own in ([edges] if np.ndim(edges[0]) == 0 else edges)]
        if any(len(own) < 2 or (np.diff(own) <= 0).any() for own in edges):
            raise ValueError("bin_edges needs at least two edges for each coordinate, which rise")
        self._edges, self.u_n = edges, self.mbar._row("u_n", u_n)[0]
        self._labels = self._bins("x_n", x_n)
        if len(self._labels) != self.N or len(self.u_n) != self.N:
            raise DataError(f"x_n and u_n need one entry for each of the {self.N} samples")
        if n_bootstraps != 0:
            self.mbar.n_bootstraps = count("n_bootstraps", n_bootstraps, 2)
        if seed >= 0:
            self.mbar._seed = seed

        logs = self.mbar._computeUnnormalizedLogWeights(self.u_n)
        self._logs = np.full(np.prod([len(own) - 1 for own in edges]) + 1, -np.inf)
        np.logaddexp.at(self._logs, self._labels, logs - np.logaddexp.reduce(logs))
        # The last entry stands for all that lies outside.
        self._logs[-1] = -np.inf
        return {"timing": time.perf_counter() - began} if self.timings else {}

    def _bins(self, name: str, values: ArrayLike) -> Indices:
        """Each point's bin, or −1 outside them."""
        points = finite(name, values)
        points = points.reshape(-1, 1) if points.ndim < 2 else points
        if points.shape[1:] != (len(self._edges),):
            raise DataError(
                f"{name} needs {len(self._edges)} coordinates a point, not the shape {points.shape}"
            )
        bins, are_inside = np.zeros(len(points), int), np.ones(len(points), bool)
        for along, edges in zip(points.T, self._edges, strict=True):
            bins = bins * (len(edges) - 1) + np.digitize(along, edges) - 1
            are_inside &= (edges[0] <= along) & (along < edges[-1])
        return np.where(are_inside, bins, -1)

    def get_fes(
        self,
        x: ArrayLike,
        reference_point: str = "from-lowest",
        fes_reference: ArrayLike | None = None,
        uncertainty_method: str | None = None,
    ) -> dict[str, Floats]:
        """``f_i`` at the points ``x``, less that of the lowest bin or of the one at ``fes_reference``.

        The ``uncertainty_method`` ``"analytical"`` or ``"bootstrap"`` adds its standard error ``df_i``.
        Both are NaN outside the bins, and in a bin without samples.
        """
        if not self._edges:
            raise ValueError("call generate_fes first")
        if uncertainty_method not in (None, "analytical", "bootstrap"):
            raise ValueError(
                f"uncertainty_method must be 'analytical' or 'bootstrap', not {uncertainty_method!r}"
            )
        if reference_point == "from-lowest":
            reference = int(self._logs.argmax())
        elif reference_point == "from-specified" and fes_reference is not None:
            reference = int(self._bins("fes_reference", np.reshape(fes_reference, (1, -1)))[0])
        else:
            raise ValueError(
                "reference_point must be 'from-lowest', or 'from-specified' with a fes_reference"
            )
        if self._logs[reference] == -np.inf:
            raise ValueError("the reference lies in no bin that has samples")
        bins = self._bins("x", x)
        are_known = np.isfinite(self._logs[bins])
        found = {"f_i": np.where(are_known, self._logs[reference] - self._logs[bins], np.nan)}
        if uncertainty_method is not None:
            errors, wanted = np.full(len(self._logs), np.nan), np.unique(bins[are_known])
            method = "bootstrap" if uncertainty_method == "bootstrap" else None
            size = min(max(_MOST_CELLS // self.N, 1), _MOST_BINS)
            for chosen in np.split(wanted, range(size, len(wanted), size)):
                errors[chosen] = self._errors(np.append(reference, chosen), method)
            found["df_i"] = errors[bins]
        return found

    def _errors(self, bins: Indices, method: str | None) -> Floats:
        """Those of the later ``bins`` against the first. An indicator over its mean has the error of its ln."""
        indicators = (self._labels == bins[:, None]) * np.exp(-self._logs[bins, None])
        found = self.mbar.compute_multiple_expectations(
            indicators[1:] - indicators[0], self.u_n, uncertainty_method=method
        )
        return np.asarray(found["sigma"])

    def __getattr__(self, name: str) -> Any:
        raise _absent.error("FES", name)
