"""pymbar's ``timeseries``, by the estimator of ``ladderlift.tau``.

pymbar cuts the sum of C(t) at its first zero, and never gives less than 1. That is wrong where C(t)
oscillates, as for a lifted chain. So these results differ from pymbar's, and its settings of that
cut are accepted and not used.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ladderlift._columns import chains_of, table
from ladderlift._doubts import warn
from ladderlift._input import Floats, finite
from ladderlift._questions import Fields, tau, time_and_correlation

__all__ = [
    "detect_equilibration",
    "detect_equilibration_binary_search",
    "integrated_autocorrelation_time",
    "integrated_autocorrelation_timeMultiple",
    "normalized_fluctuation_correlation_function",
    "normalized_fluctuation_correlation_function_multiple",
    "statistical_inefficiency",
    "statistical_inefficiency_fft",
    "statistical_inefficiency_multiple",
    "subsample_correlated_data",
]

# After a transient, at least this part of a series and so many samples must be left.
_LEAST_LEFT = 0.05, 20


def statistical_inefficiency(
    A_n: ArrayLike,
    B_n: ArrayLike | None = None,
    fast: bool = False,
    mintime: int = 3,
    fft: bool = False,
) -> float:
    """g = 1 + 2ΣC(t), which we call τ. With ``B_n``, C(t) is the two series' cross-correlation.

    >>> round(statistical_inefficiency(np.repeat(np.random.default_rng(1).normal(size=9999), 3)))
    3
    """
    if B_n is None:
        return float(tau(A_n, period="none").tau)
    first, second = finite("A_n", A_n), finite("B_n", B_n)
    if first.shape != second.shape or first.std() * second.std() == 0.0:
        raise ValueError("A_n and B_n must be equally long, and must both vary")
    # A covariance is a quarter of the variance of the sum, less that of the difference.
    both = [first / first.std() + sign * second / second.std() for sign in (1.0, -1.0)]
    sums = [own.var() * statistical_inefficiency(own) if own.var() > 1e-20 else 0.0 for own in both]
    return float((sums[0] - sums[1]) / (both[0].var() - both[1].var()))


def statistical_inefficiency_fft(A_n: ArrayLike, mintime: int = 3) -> float:
    """``statistical_inefficiency``, which is as quick."""
    return statistical_inefficiency(A_n)


def integrated_autocorrelation_time(
    A_n: ArrayLike, B_n: ArrayLike | None = None, fast: bool = False, mintime: int = 3
) -> float:
    """(g − 1)/2, which is pymbar's convention."""
    return (statistical_inefficiency(A_n, B_n) - 1.0) / 2.0


def statistical_inefficiency_multiple(
    A_kn: Any, fast: bool = False, return_correlation_function: bool = False
) -> Any:
    """g of several series of one process, and if asked also a list of (t, C(t))."""
    found, correlation = _time(_chains("A_kn", A_kn))
    warn(found.warnings)
    return (found.tau, correlation[1:]) if return_correlation_function else found.tau


def integrated_autocorrelation_timeMultiple(A_kn: Any, fast: bool = False) -> float:
    """(g − 1)/2 of several series of one process."""
    return float(statistical_inefficiency_multiple(A_kn) - 1.0) / 2.0


def _chains(name: str, series: Any) -> list[Floats]:
    return chains_of(name, series, time_axis=1)


def _time(
    chains: list[Floats], equilibrate: bool = False
) -> tuple[Fields, list[tuple[int, float]]]:
    return time_and_correlation(
        table({"series": chains}, None, 0, periods={"series": "none"}), equilibrate
    )


def _correlation(first: list[Floats], second: list[Floats], norm: bool) -> tuple[Floats, Floats]:
    """C(t) at every lag, about the means of all chains; with and without the ``norm`` that is asked for."""
    lengths = [len(chain) for chain in first]
    if lengths != [len(chain) for chain in second]:
        raise ValueError("the two series must be equally long")
    means = [np.concatenate(chains).mean() for chains in (first, second)]
    sums, pairs = np.zeros((2, max(lengths)))
    for a, b, length in zip(first, second, lengths, strict=True):
        earlier, later = np.fft.rfft([a - means[0], b - means[1]], 2 * length)
        sums[:length] += np.fft.irfft(earlier.conj() * later)[:length]
        pairs[:length] += np.arange(length, 0, -1)
    if sums[0] == 0.0:
        raise ValueError("the covariance of the series is 0, so they have no correlation function")
    normalised = sums / pairs / (sums[0] / pairs[0])
    return normalised if norm else sums / pairs + means[0] * means[1], normalised


def normalized_fluctuation_correlation_function(
    A_n: ArrayLike, B_n: ArrayLike | None = None, N_max: int | None = None, norm: bool = True
) -> Floats:
    """C(t) up to the lag ``N_max``, made symmetric in the two series. Without ``norm`` it is ⟨A(0)B(t)⟩."""
    first, second = _chains("A_n", A_n), _chains("B_n", A_n if B_n is None else B_n)
    both = _correlation(first, second, norm)[0] + _correlation(second, first, norm)[0]
    return both[: N_max + 1 if N_max else None] / 2


def normalized_fluctuation_correlation_function_multiple(
    A_kn: Any, B_kn: Any = None, N_max: int | None = None, norm: bool = True, truncate: bool = False
) -> Floats:
    """C(t) of several series, below the lag ``N_max``. With ``truncate`` it ends before it turns negative."""
    first, second = _chains("A_kn", A_kn), _chains("B_kn", A_kn if B_kn is None else B_kn)
    found, normalised = _correlation(first, second, norm)
    ends = [N_max or len(found), len(found) - 1, *np.flatnonzero(truncate & (normalised < 0))[:1]]
    return found[: min(ends)]


def subsample_correlated_data(
    A_t: ArrayLike,
    g: float | None = None,
    fast: bool = False,
    conservative: bool = False,
    verbose: bool = False,
) -> list[int]:
    """The indices of samples that lie g apart, or with ``conservative`` the next whole number apart.

    >>> subsample_correlated_data(np.zeros(10), g=2.4)
    [0, 2, 5, 7]
    """
    stride, length = max(g or statistical_inefficiency(A_t), 1.0), np.size(A_t)
    indices = np.rint(np.arange(length) * (math.ceil(stride) if conservative else stride))
    return [int(index) for index in indices[indices < length]]


def detect_equilibration(
    A_t: ArrayLike, fast: bool = True, nskip: int = 1
) -> tuple[int, float, float]:
    """The first sample in equilibrium, by White's rule; and g and the effective samples from there on.

    The rule looks at the first half. A later start is taken if it leaves more effective samples.
    """
    series = finite("A_t", A_t).ravel()
    if series.size > 0 and np.ptp(series) == 0.0:
        return 0, 1.0, 1.0
    found = _time([series], equilibrate=True)[0]
    start, late = found.discarded, _least_marginal_error(series)
    if late > len(series) // 2:
        # The rule leaves the end of a slow transient, which is faint but adds much to g.
        for later in (late + (len(series) - late) * np.array([0, 1, 2, 4]) // 16).tolist():
            rest = _time([series[later:]])[0] if np.ptp(series[later:]) > 0.0 else found
            if rest.effective_samples > found.effective_samples:
                start, found = later, rest
    warn(found.warnings)
    return start, found.tau, found.effective_samples


def _least_marginal_error(series: Floats) -> int:
    """The start that minimises the rest's variance over its length."""
    backwards, counts = series[::-1] - series[-1], np.arange(1.0, len(series) + 1)
    marginal = (np.cumsum(backwards**2) - np.cumsum(backwards) ** 2 / counts) / counts**2
    fewest = min(max(int(_LEAST_LEFT[0] * len(series)), _LEAST_LEFT[1]), len(series))
    return int(marginal[fewest - 1 :][::-1].argmin())


def detect_equilibration_binary_search(
    A_t: ArrayLike, bs_nodes: int = 10
) -> tuple[int, float, float]:
    """``detect_equilibration``, which is as quick."""
    return detect_equilibration(A_t)
