"""Gives a file of doubles to pymbar, emcee or ArviZ, and prints their answers as JSON.

`mbar jax|numpy K FILE` reads K values of β and then the energies; `tau FILE` reads one series.
"""

import json
import resource
import sys
import time
from typing import Any

import numpy as np
from numpy.typing import NDArray


def solve_mbar(way: str, rungs: int, numbers: NDArray[np.float64]) -> dict[str, Any]:
    # pymbar falls back to NumPy if it cannot import JAX.
    hidden = {"jax": None} if way == "numpy" else {}
    sys.modules.update(hidden)  # type: ignore[arg-type]
    import pymbar

    for name in hidden:
        del sys.modules[name]

    betas, energies = numbers[:rungs], numbers[rungs:]
    counts = np.bincount(np.arange(len(energies)) * rungs // len(energies))
    reduced = np.outer(betas, energies)
    # The first guess is as good as ours: the trapezoid rule on the rungs' mean energies.
    means = np.array([part.mean() for part in np.split(energies, np.cumsum(counts)[:-1])])
    guess = np.append(0.0, np.cumsum(np.diff(betas) * (means[1:] + means[:-1]) / 2))
    start = time.perf_counter()
    solution = pymbar.MBAR(reduced, counts, initial_f_k=guess)
    return {
        "seconds": time.perf_counter() - start,
        "kilobytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss,
        "free_energies": np.asarray(solution.f_k - solution.f_k[0]).tolist(),
    }


def find_tau(series: NDArray[np.float64]) -> dict[str, Any]:
    import arviz
    import emcee
    from pymbar import timeseries

    return {
        "emcee": float(emcee.autocorr.integrated_time(series, quiet=True)[0]),
        "pymbar": float(timeseries.statistical_inefficiency(series)),
        "arviz": len(series) / float(arviz.ess(series, method="mean")),
    }


if __name__ == "__main__":
    task, *options, file = sys.argv[1:]
    data = np.fromfile(file, "<f8")
    answer = solve_mbar(options[0], int(options[1]), data) if task == "mbar" else find_tau(data)
    print(json.dumps(answer))
