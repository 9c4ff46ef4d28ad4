"""Times mcising or a numba loop on one thread, and prints nanoseconds for one update."""

import argparse
import math
import time
from collections.abc import Callable

import mcising
import numba
import numpy as np
from numpy.typing import NDArray

SIDE = 25
SWEEPS = 1000
WELL_PASSES = 2000
WELL_STEPS = 100
ISING_BETAS = np.linspace(0.5, 0.2, 32)
WELL_BETAS = np.linspace(0.1, 1.0, 32)


def sweep_lattice(spins: NDArray[np.int8], betas: NDArray[np.float64]) -> None:
    for beta in betas:
        acceptance = np.exp(-4.0 * beta * np.arange(3))
        for _ in range(SWEEPS):
            for row in range(SIDE):
                below = row + 1 if row + 1 < SIDE else 0
                for column in range(SIDE):
                    right = column + 1 if column + 1 < SIDE else 0
                    field = spins[row - 1, column] + spins[below, column]
                    field += spins[row, column - 1] + spins[row, right]
                    aligned = spins[row, column] * field
                    if aligned <= 0 or np.random.random() < acceptance[aligned // 2]:
                        spins[row, column] = -spins[row, column]


def walk_well(betas: NDArray[np.float64]) -> float:
    x, energy = -1.0, 0.0
    for _ in range(WELL_PASSES):
        for beta in betas:
            for _ in range(WELL_STEPS):
                proposal = x + 0.05 * np.random.standard_normal()
                proposed = 10.0 * (proposal * proposal - 1.0) ** 2
                if proposed <= energy or np.random.random() < math.exp(beta * (energy - proposed)):
                    x, energy = proposal, proposed
    return x


def nanoseconds_each(work: Callable[[], object], updates: int) -> float:
    """The best of five, after a first call that compiles."""
    times = []
    for _ in range(6):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return 1e9 * min(times[1:]) / updates


def time_mcising() -> float:
    lattice = mcising.IsingSimulation(SIDE, 1.0, 0.0, 0.0, 0.0, 0)
    return nanoseconds_each(
        lambda: [lattice.sweep(SWEEPS, temperature=1.0 / beta) for beta in ISING_BETAS],
        len(ISING_BETAS) * SWEEPS * SIDE**2,
    )


def time_numba_ising() -> float:
    sweep, spins = numba.njit(sweep_lattice), np.ones((SIDE, SIDE), np.int8)
    return nanoseconds_each(lambda: sweep(spins, ISING_BETAS), len(ISING_BETAS) * SWEEPS * SIDE**2)


def time_numba_well() -> float:
    walk = numba.njit(walk_well)
    return nanoseconds_each(lambda: walk(WELL_BETAS), WELL_PASSES * len(WELL_BETAS) * WELL_STEPS)


PEERS = {"mcising": time_mcising, "numba-ising": time_numba_ising, "numba-well": time_numba_well}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=PEERS)
    print(PEERS[parser.parse_args().peer]())
