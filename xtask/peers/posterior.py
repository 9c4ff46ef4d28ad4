"""Measures `ladderlift.sample` on one thread: against dynesty, or against the exact evidence."""

import argparse
import os
import time
import warnings
from typing import Any

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import numpy as np
from posteriors import PROBLEMS, Problem

import ladderlift

SEEDS = 50
# Of each problem's runs in the test of coverage.
BUDGETS = {
    "shells": 20_000,
    "eggbox": 20_000,
    "eight schools": 40_000,
    "two modes": 60_000,
    "spike and slab": 150_000,
}


def ours(problem: Problem, seed: int, **goal: Any) -> ladderlift.Posterior:
    start = problem.from_cube(np.random.default_rng(seed).random((64, problem.dimensions)))
    return ladderlift.sample(problem.log_likelihood, problem.log_prior, start, seed=seed, **goal)


def nested(problem: Problem, method: str) -> tuple[float, int, float]:
    """dynesty's error of ln Z, its calls and its seconds, with its usual 500 live points."""
    import dynesty

    began = time.process_time()
    sampler = dynesty.NestedSampler(
        lambda x: float(problem.log_likelihood(x)),
        problem.from_cube,
        problem.dimensions,
        sample=method,
        # Its default finds each bound five more times, to enlarge it. That is slower, and takes more calls.
        bootstrap=0,
        rstate=np.random.default_rng(1),
    )
    sampler.run_nested(print_progress=False)
    return sampler.results.logzerr[-1], sampler.ncall, time.process_time() - began


def against_dynesty() -> None:
    """We run to dynesty's error. Our figures are means over ten seeds, and include all tuning."""
    for name, methods in (
        ("shells", ["unif"]),
        ("eggbox", ["unif"]),
        ("eight schools", ["unif", "rwalk"]),
    ):
        for method in methods:
            error, their_calls, their_seconds = nested(PROBLEMS[name], method)
            began = time.process_time()
            runs = [ours(PROBLEMS[name], seed, error=error) for seed in range(10)]
            seconds, calls = (
                (time.process_time() - began) / len(runs),
                np.mean([own.calls or 0 for own in runs]),
            )
            scatter = (
                np.mean([(own.log_evidence - PROBLEMS[name].log_evidence) ** 2 for own in runs])
                ** 0.5
            )
            is_met = calls <= their_calls and 10 * seconds <= their_seconds
            print(
                f"{name}, against {method}, to ± {error:.3f} (we are off by {scatter:.3f}): {calls:.0f} calls against {their_calls}, {seconds:.3f} s against {their_seconds:.2f} s, which is {their_calls / calls:.2f} and {their_seconds / seconds:.1f} times fewer (targets 1 and 10){'' if is_met else '  missed'}"
            )


def coverage() -> None:
    for name, budget in BUDGETS.items():
        runs = [ours(PROBLEMS[name], seed, calls=budget) for seed in range(SEEDS)]
        reliable = [own for own in runs if own.reliable]
        deviations = np.array(
            [
                (own.log_evidence - PROBLEMS[name].log_evidence) / own.log_evidence_error
                for own in reliable
            ]
        )
        covered, most = np.mean(abs(deviations) < 2), max(own.calls or 0 for own in runs)
        print(
            f"{name}: {len(reliable)} of {SEEDS} are reliable, and two errors cover {covered:.0%} of those (target 90%); the scatter is {np.mean(deviations**2) ** 0.5:.2f} errors; at most {most} of {budget} calls{'' if covered >= 0.9 else '  missed'}"
        )


BENCHMARKS = {"dynesty": against_dynesty, "evidence": coverage}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("benchmark", choices=BENCHMARKS)
    warnings.simplefilter("ignore", ladderlift.DoubtWarning)
    BENCHMARKS[parser.parse_args().benchmark]()
