"""Solves MBAR with errors for 100 harmonic states and 10⁶ samples, and prints JSON."""

import importlib
import json
import resource
import sys
import time

import numpy as np
from numpy.typing import NDArray

STATES, SAMPLES = 100, 1_000_000
Floats = NDArray[np.float64]


def problem(samples: int) -> tuple[Floats, NDArray[np.int64]]:
    """Neighbours lie about half a width apart. The matrix is filled without a temporary copy."""
    centres, widths = 0.5 * np.arange(STATES), np.linspace(1.0, 0.7, STATES)
    counts = np.full(STATES, samples // STATES)
    x = np.random.default_rng(1).normal(np.repeat(centres, counts), np.repeat(widths, counts))
    potentials = np.empty((STATES, samples))
    for row, centre, width in zip(potentials, centres, widths, strict=True):
        np.subtract(x, centre, out=row)
        np.square(row, out=row)
        row *= 0.5 / width**2
    return potentials, counts


def solve(package: str, potentials: Floats, counts: NDArray[np.int64]) -> list[float]:
    """The free energies less the first, and then their errors."""
    module = importlib.import_module("ladderlift.pymbar" if package == "ladderlift" else package)
    if package == "FastMBAR":
        solved = module.FastMBAR(potentials, counts, cuda=False)
        return [*solved.DeltaF[0], *solved.DeltaF_std[0]]
    found = module.MBAR(potentials, counts).compute_free_energy_differences()
    return [*found["Delta_f"][0], *found["dDelta_f"][0]]


def peak_bytes() -> int:
    return 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


if __name__ == "__main__":
    # A small problem first, so that no import is timed or weighed.
    solve(sys.argv[1], *problem(5000))
    potentials, counts = problem(SAMPLES)
    before, start = peak_bytes(), time.perf_counter()
    results = solve(sys.argv[1], potentials, counts)
    seconds, memory = time.perf_counter() - start, (peak_bytes() - before) / potentials.nbytes
    print(json.dumps({"seconds": seconds, "memory": memory, "results": results}))
