"""Free energies from the work between two states. Errors allow for any correlation that the works show."""

import numpy as np
from numpy.typing import ArrayLike

from ladderlift._input import Matrix, finite, floats
from ladderlift.pymbar.mbar import MBAR
from ladderlift.pymbar.utils import logsumexp

__all__ = ["bar", "bar_overlap", "bar_zero", "exp", "exp_gauss"]


def _works(name: str, works: ArrayLike) -> Matrix:
    array = floats(name, works).ravel()
    if array.size == 0:
        raise ValueError(f"{name} is empty")
    for index in np.flatnonzero(~(array > -np.inf))[:1]:
        raise ValueError(f"{name}[{index}] is {'NaN' if np.isnan(array[index]) else '-inf'}")
    return array


def _two_states(w_F: ArrayLike, w_R: ArrayLike, iterations: int = 500) -> MBAR:
    forward, reverse = _works("w_F", w_F), _works("w_R", w_R)
    potentials = [
        np.append(np.zeros(len(forward)), reverse),
        np.append(forward, np.zeros(len(reverse))),
    ]
    counts = [len(forward), len(reverse)]
    return MBAR(potentials, counts, iterations, x_kindices=np.repeat([0, 1], counts))


def _difference(mbar: MBAR, with_error: bool, method: str | None) -> dict[str, float]:
    found = mbar.compute_free_energy_differences(with_error, method)
    return {key: float(matrix[0, 1]) for key, matrix in found.items()}


def bar(
    w_F: ArrayLike,
    w_R: ArrayLike,
    DeltaF: float = 0.0,
    compute_uncertainty: bool = True,
    uncertainty_method: str = "BAR",
    maximum_iterations: int = 500,
    relative_tolerance: float = 1e-12,
    verbose: bool = False,
    method: str = "false-position",
    iterated_solution: bool = True,
) -> dict[str, float]:
    """Bennett's acceptance ratio: ``Delta_f`` and ``dDelta_f`` from the forward and the reverse works.

    ``uncertainty_method`` is ``BAR`` (Bennett's formula), ``MBAR`` or ``correlated``.

    >>> round(bar([2.0, 3.0, 4.0], [-2.0, -3.0, -4.0])["Delta_f"], 6)
    3.0
    """
    if uncertainty_method not in ("BAR", "MBAR", "correlated") or not iterated_solution:
        raise ValueError(
            "bar always iterates, and its uncertainty_method is BAR, MBAR or correlated"
        )
    mbar = _two_states(w_F, w_R, maximum_iterations)
    found = _difference(
        mbar, compute_uncertainty, "correlated" if uncertainty_method == "correlated" else None
    )
    if compute_uncertainty and uncertainty_method == "BAR" and not mbar.correlated:
        # Bennett adds the relative variances of each side's mean weight in the other state.
        weights = mbar.weights()
        sides = weights[: mbar.N_k[0], 1], weights[mbar.N_k[0] :, 0]
        found["dDelta_f"] = float(
            np.sqrt(sum(own.var() / own.mean() ** 2 / len(own) for own in sides))
        )
    return found


def bar_overlap(w_F: ArrayLike, w_R: ArrayLike) -> float:
    """The overlap of the two states, from 0 for none to 1 for equal states."""
    return float(_two_states(w_F, w_R).compute_overlap()["scalar"])


def bar_zero(w_F: ArrayLike, w_R: ArrayLike, DeltaF: float) -> float:
    """A rising function of ``DeltaF``, which is 0 at Bennett's estimate."""
    forward, reverse = _works("w_F", w_F), _works("w_R", w_R)
    shift = np.log(len(forward) / len(reverse)) - DeltaF
    there, back = (logsumexp(-np.logaddexp(0, own)) for own in (forward + shift, reverse - shift))
    return float(there - back)


def exp(
    w_F: ArrayLike, compute_uncertainty: bool = True, is_timeseries: bool = False
) -> dict[str, float]:
    """Exponential averaging: ``Delta_f`` and ``dDelta_f`` from the forward works alone.

    >>> round(exp([2.0, 2.0, 2.0])["Delta_f"], 6)
    2.0
    """
    works = _works("w_F", w_F)
    mbar = MBAR([np.zeros(len(works)), works], [len(works), 0])
    return _difference(mbar, compute_uncertainty, "correlated" if is_timeseries else None)


def exp_gauss(
    w_F: ArrayLike, compute_uncertainty: bool = True, is_timeseries: bool = False
) -> dict[str, float]:
    """``Delta_f`` and ``dDelta_f`` for forward works that are normal: their mean less half their variance.

    >>> exp_gauss([1.0, 3.0], compute_uncertainty=False)
    {'Delta_f': 1.5}
    """
    works = finite("w_F", _works("w_F", w_F))
    terms, variance = works - (works - works.mean()) ** 2 / 2, works.var()
    if not compute_uncertainty:
        return {"Delta_f": float(terms.mean())}
    mbar = MBAR([np.zeros(len(works))], [len(works)])
    independent, found = (
        mbar.compute_expectations(terms, uncertainty_method=method)["sigma"][0]
        for method in ("svd-ew", "correlated" if is_timeseries else None)
    )
    if found == independent:
        found = np.sqrt(variance / len(works) + variance**2 / (2 * (len(works) - 1)))
    return {"Delta_f": float(terms.mean()), "dDelta_f": float(found)}
