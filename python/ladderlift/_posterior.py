"""Draws and the evidence of a posterior that is written in NumPy."""

import importlib
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ladderlift import _archive, _core
from ladderlift._doubts import warn
from ladderlift._input import Floats, check_format, count, finite, floats, seed_or_fresh

Density = Callable[[Floats], ArrayLike]

# The fields of format 1 ended with `doubts`, and its pickles have no version.
FORMAT = 2


@dataclass(frozen=True, kw_only=True)
class Posterior:
    """What ``sample`` found. It can be saved or pickled, and extended."""

    draws: Floats = field(repr=False)
    """The draws, with the axes (chain, draw, coordinate)."""
    log_evidence: float
    """ln of the likelihood's mean under the prior; NaN if the rungs do not overlap."""
    log_evidence_error: float
    """Its standard error."""
    tau: Floats = field(repr=False)
    """Each coordinate's autocorrelation time, in draws."""
    betas: Floats = field(repr=False)
    """The tuned ladder: the powers of the likelihood, from 0 to 1."""
    weights: Floats = field(repr=False)
    """−ln Z of each rung."""
    doubts: list[str]
    """Reasons to distrust the draws and the evidence."""
    log_likelihood: Floats | None = field(default=None, repr=False)
    """The log-likelihood of each draw, with the axes (chain, draw)."""
    calls: int | None = None
    """The points at which the likelihood was evaluated, the tuning's too."""
    round_trips: int | None = None
    """How often a replica came from the prior to the posterior, over all chains."""
    names: list[str] | None = field(default=None, repr=False)
    """The coordinates' names, if you gave them."""
    _run: _core.Run | None = field(default=None, repr=False)

    @property
    def reliable(self) -> bool:
        """Whether there is no doubt. No check can tell of a mode that was never found."""
        return not self.doubts

    def extend(
        self,
        log_likelihood: Density,
        log_prior: Density,
        *,
        calls: int | None = None,
        error: float | None = None,
        draws: int = 2000,
    ) -> "Posterior":
        """The result of a longer run, which goes on from this one with the same functions.

        It takes so many further ``calls``, or runs to this ``error`` or these ``draws``, as ``sample`` does.
        """
        if self._run is None:
            raise ValueError("this result is from ladderlift 0.1.0, which kept no run to extend")
        dimensions = self.draws.shape[2]
        request = _Request(log_likelihood, log_prior, dimensions, draws, calls, error)
        return _posterior(_core.extend(request, self._run), dimensions, self.names)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it to an ``.npz`` archive, from which ``Posterior.load`` reads it."""
        _archive.save(path, self.__getstate__())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Posterior":
        """What ``save`` wrote."""
        found = cls.__new__(cls)
        found.__setstate__(_archive.load(path))
        return found

    def to_arviz(self, names: Sequence[str] | None = None) -> Any:
        """The draws for ArviZ: one variable for each coordinate if they have ``names``, or else one called ``x``."""
        arviz, axes = importlib.import_module("arviz"), np.moveaxis(self.draws, 2, 0)
        names = self.names if names is None else names
        variables = {"x": self.draws} if names is None else dict(zip(names, axes, strict=True))
        if arviz.__version__.startswith("0."):
            return arviz.from_dict(posterior=variables)
        return arviz.from_dict({"posterior": variables})

    def __getstate__(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            **vars(self),
            "_run": None if self._run is None else bytes(self._run),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format("result", state.pop("format", 1), FORMAT)
        run = state.pop("_run", None)
        Posterior.__init__(self, **state, _run=None if run is None else _core.Run(run))


class _Request:
    """What the compiled part reads."""

    def __init__(
        self,
        log_likelihood: Density,
        log_prior: Density,
        dimensions: int,
        draws: int,
        calls: int | None,
        error: float | None,
    ) -> None:
        self.log_likelihood = _on_flat_arrays("log_likelihood", log_likelihood, dimensions)
        self.log_prior = _on_flat_arrays("log_prior", log_prior, dimensions)
        self.draws = count("draws", draws, 1, 10**8)
        self.calls = None if calls is None else count("calls", calls, 1, 10**18)
        self.error = error


def _on_flat_arrays(name: str, density: Density, dimensions: int) -> Callable[[Floats], Floats]:
    def checked(flat: Floats) -> Floats:
        points = flat.reshape(-1, dimensions)
        values = density(points)
        if type(values) is not np.ndarray or values.dtype != np.float64:
            values = floats(f"what {name} returns", values)
        if values.shape != (len(points),):
            raise ValueError(
                f"{name} must give one number for each of the {len(points)} rows of its argument, but gave the shape {values.shape}"
            )
        return np.asarray(values, np.float64)

    return checked


def _posterior(found: dict[str, Any], dimensions: int, names: list[str] | None) -> Posterior:
    warn(found["doubts"])
    chains = found.pop("chains")
    shape = chains, len(found["log_likelihood"]) // chains
    found["draws"] = found["draws"].reshape(*shape, dimensions)
    found["log_likelihood"] = found["log_likelihood"].reshape(shape)
    found.update({name: np.array(found[name]) for name in ("tau", "betas", "weights")})
    return Posterior(_run=found.pop("run"), names=names, **found)


def sample(
    log_likelihood: Density,
    log_prior: Density,
    start: ArrayLike,
    *,
    seed: int | None = None,
    calls: int | None = None,
    error: float | None = None,
    draws: int = 2000,
    names: Sequence[str] | None = None,
    chains: int = 16,
    steps: int | None = None,
) -> Posterior:
    """Samples a posterior by parallel tempering, which tunes its ladder and its steps by itself.

    Each function takes a matrix with any number of points in its rows, and gives one number for
    each. −∞ forbids a point, and the likelihood is never asked about one that the prior forbids. The
    prior must be proper, but need not be normalised. ``start`` has some dozens of draws from it.

    The run ends when the likelihood has been evaluated at ``calls`` points, or when the standard
    error of ln Z is at most ``error``, whichever comes first. It then keeps at most ``draws`` of each
    chain. With neither, it gives exactly so many, which lie further apart if the chains mix slowly.

    ``names`` are those of the coordinates. There are at least 16 ``chains``, and ``steps`` are taken
    between two swaps, by default one. The same ``seed`` gives the same result.

    >>> start = np.random.default_rng(1).normal(size=(64, 1))
    >>> found = sample(lambda x: -1.5 * x[:, 0] ** 2, lambda x: -0.5 * x[:, 0] ** 2, start, seed=1)
    >>> found.draws.shape, round(found.log_evidence, 1)  # exactly −ln 2
    ((16, 2000, 1), -0.7)
    """
    points = finite("start", start)
    if points.ndim != 2 or len(points) < 2:
        raise ValueError(
            f"start needs the shape (points, coordinates), with several points, not {points.shape}"
        )
    dimensions, names = points.shape[1], None if names is None else [str(own) for own in names]
    request = _Request(log_likelihood, log_prior, dimensions, draws, calls, error)
    chains = count("chains", chains, 16, 1024)
    steps = 1 if steps is None else count("steps", steps, 1, 10**9)
    found = _core.sample(request, points.tolist(), names, chains, steps, seed_or_fresh(seed))
    return _posterior(found, dimensions, names)
