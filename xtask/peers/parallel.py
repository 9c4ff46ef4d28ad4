"""Runs peapods on the lattice or eryn or our package on the mixture, on one thread, and prints JSON.

It gives the seconds of sampling, a series of batch means, and the variance of single samples.
"""

import argparse
import json
import math
import os
import time
from collections.abc import Callable

os.environ.update(RAYON_NUM_THREADS="1", OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import numpy as np
from numpy.typing import NDArray

Density = Callable[[NDArray[np.float64]], NDArray[np.float64]]
Result = dict[str, float | list[float]]


def run_peapods(side: int, rung: int, betas: list[float], clusters: bool) -> Result:
    """The squared magnetisation on one rung, with a swap after every sweep."""
    import peapods

    lattice = peapods.Ising((side, side), temperatures=1.0 / np.array(betas))
    batch = 10 if clusters else 100

    def sample(sweeps: int) -> tuple[float, float]:
        interval = 1 if clusters else None
        lattice.sample(sweeps, pt_interval=1, cluster_update_interval=interval, warmup_ratio=0.0)
        return float(lattice.mags2[rung]), float(lattice.mags4[rung])

    sample(50 * batch)
    start = time.perf_counter()
    second, fourth = np.array([sample(batch) for _ in range(2000)]).T
    seconds = time.perf_counter() - start
    variance = float(fourth.mean() - second.mean() ** 2)
    return {"seconds": seconds, "means": second.tolist(), "variance": variance}


def mixture(dimensions: int, width: float, share: float, distance: float) -> Density:
    """The log-likelihood of a narrow and a wide mode."""

    def term(x: NDArray[np.float64], centre: float, sigma: float, p: float) -> NDArray[np.float64]:
        squares = (x[:, 0] - centre) ** 2 + np.einsum("ij,ij->i", x[:, 1:], x[:, 1:])
        floor = 0.5 * dimensions * math.log(math.tau * sigma**2) - math.log(p)
        return np.asarray(-0.5 * squares / sigma**2 - floor)

    def log_likelihood(x: NDArray[np.float64]) -> NDArray[np.float64]:
        narrow, wide = term(x, distance / 2, width, share), term(x, -distance / 2, 1.0, 1 - share)
        return np.asarray(np.logaddexp(narrow, wide))

    return log_likelihood


def log_prior(x: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.asarray(-0.005 * np.einsum("...j,...j->...", x, x))


def summary(seconds: float, means: list[float]) -> Result:
    """That of a series of shares, each of which is a mean of noughts and ones."""
    mean = float(np.mean(means))
    return {"seconds": seconds, "means": means, "variance": mean * (1.0 - mean)}


def run_ours(dimensions: int, log_likelihood: Density) -> Result:
    """The share of the chains that lie in the narrow mode. The time includes the tuning."""
    import ladderlift

    draws = np.random.default_rng(1).normal(0.0, 10.0, (64, dimensions))
    start = time.perf_counter()
    found = ladderlift.sample(log_likelihood, log_prior, draws, seed=1)
    return summary(time.perf_counter() - start, (found.draws[:, :, 0] > 0.0).mean(axis=0).tolist())


def run_eryn(dimensions: int, log_likelihood: Density) -> Result:
    """The share of the coldest walkers that lie in the narrow mode, after the ladder has adapted."""
    # Eryn 1.2.6 calls a function that NumPy 2.4 has renamed.
    vars(np).setdefault("in1d", np.isin)
    from eryn.ensemble import EnsembleSampler
    from eryn.prior import ProbDistContainer
    from scipy.stats import norm

    class Prior:
        """N(0, 10²) in all dimensions at once, which is many times faster than one for each."""

        def logpdf(self, x: NDArray[np.float64]) -> NDArray[np.float64]:
            return log_prior(x)

        def rvs(self, size: tuple[int, ...]) -> NDArray[np.float64]:
            return np.asarray(norm(0.0, 10.0).rvs(size=(*size, dimensions)))

    np.random.seed(1)
    walkers, rungs, burn_in, steps = 4 * dimensions, 16, 2000, 8000
    betas = np.append(np.geomspace(1.0, 0.005, rungs - 1), 0.0)
    sampler = EnsembleSampler(
        walkers,
        dimensions,
        log_likelihood,
        ProbDistContainer({tuple(range(dimensions)): Prior()}),
        tempering_kwargs={"betas": betas, "stop_adaptation": burn_in},
        vectorize=True,
    )
    state = sampler.run_mcmc(Prior().rvs((rungs, walkers))[:, :, None], burn_in, store=False)
    start = time.perf_counter()
    means = [
        float((own.branches_coords["model_0"][0, :, 0, 0] > 0.0).mean())
        for own in sampler.sample(state, iterations=steps, store=False)
    ]
    return summary(time.perf_counter() - start, means)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=["peapods", "peapods-clusters", "eryn", "ladderlift"])
    parser.add_argument("numbers", type=float, nargs="+")
    arguments = parser.parse_args()
    first, *others = arguments.numbers
    if arguments.peer in ("eryn", "ladderlift"):
        run = run_eryn if arguments.peer == "eryn" else run_ours
        result = run(int(first), mixture(int(first), *others))
    else:
        result = run_peapods(int(first), int(others[0]), others[1:], "clusters" in arguments.peer)
    print(json.dumps(result))
