"""Posteriors whose evidence is known, for `ladderlift.sample` and for dynesty."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Problem:
    """Each function takes one point, or a matrix with a point in each row."""

    dimensions: int
    log_likelihood: Callable[[Floats], Floats]
    log_prior: Callable[[Floats], Floats]
    from_cube: Callable[[Floats], Floats]
    """Turns uniform points of the unit cube into draws from the prior."""
    log_evidence: float


def in_box(
    dimensions: int,
    log_likelihood: Callable[[Floats], Floats],
    ends: tuple[float, float],
    log_evidence: float,
) -> Problem:
    low, high = ends
    return Problem(
        dimensions,
        log_likelihood,
        lambda x: np.where(((x > low) & (x < high)).all(-1), 0.0, -np.inf),
        lambda u: low + (high - low) * u,
        log_evidence,
    )


def shells() -> Problem:
    """Two rings of radius 2 and width 0.1, each of which holds 4π."""

    def log_likelihood(x: Floats) -> Floats:
        left, right = (np.hypot(x[..., 0] - centre, x[..., 1]) - 2 for centre in (-3.5, 3.5))
        return np.asarray(
            np.logaddexp(-50 * left**2, -50 * right**2) - math.log(0.02 * math.pi) / 2
        )

    return in_box(2, log_likelihood, (-6, 6), math.log(8 * math.pi / 144))


def eggbox() -> Problem:
    """18 narrow modes. The function is periodic, so the midpoint rule is exact."""

    def log_likelihood(x: Floats) -> Floats:
        return np.asarray((2 + np.cos(x[..., 0] / 2) * np.cos(x[..., 1] / 2)) ** 5)

    axis = (np.arange(500) + 0.5) * 10 * math.pi / 500
    values = np.exp(log_likelihood(np.stack(np.meshgrid(axis, axis), axis=-1)))
    return in_box(2, log_likelihood, (0, 10 * math.pi), math.log(values.mean()))


def eight_schools() -> Problem:
    """Rubin's data. The coordinates are μ ~ N(0, 5²), τ ~ half-Cauchy(5) and eight (θ − μ)/τ."""
    effects = np.array([28.0, 8, -3, 7, -1, 1, 18, 12])
    errors = np.array([15.0, 10, 16, 11, 9, 11, 10, 18])
    constant = -np.log(errors * math.sqrt(math.tau)).sum()

    def log_likelihood(x: Floats) -> Floats:
        misses = (x[..., :1] + x[..., 1:2] * x[..., 2:] - effects) / errors
        return np.asarray(constant - (misses**2).sum(-1) / 2)

    def log_prior(x: Floats) -> Floats:
        inside = (
            -(x[..., 0] ** 2) / 50 - np.log1p(x[..., 1] ** 2 / 25) - (x[..., 2:] ** 2).sum(-1) / 2
        )
        return np.where(x[..., 1] > 0, inside, -np.inf)

    def from_cube(u: Floats) -> Floats:
        x: Floats = ndtri(u)
        x[..., 0], x[..., 1] = 5 * x[..., 0], 5 * np.tan(math.pi / 2 * u[..., 1])
        return x

    # Given τ the data are normal, which leaves one integral.
    taus = 5 * np.tan(math.pi / 2 * (np.arange(2000) + 0.5) / 2000)
    covariances = 25 + np.eye(8) * (errors**2 + taus[:, None, None] ** 2)
    squares = effects @ np.linalg.inv(covariances) @ effects
    densities = np.exp(-squares / 2) / np.sqrt(np.linalg.det(math.tau * covariances))
    return Problem(10, log_likelihood, log_prior, from_cube, math.log(densities.mean()))


def under_normal(dimensions: int, width: float, modes: list[tuple[float, float, float]]) -> Problem:
    """A prior of this width. Each normal mode has a share, a centre on every axis and a width."""

    def log_normal(x: Floats, centre: float, variance: float) -> Floats:
        squares = ((x - centre) ** 2).sum(-1)
        return np.asarray(-(squares / variance + dimensions * math.log(math.tau * variance)) / 2)

    def mixture(x: Floats, blur: float = 0.0) -> Floats:
        terms = [math.log(p) + log_normal(x, centre, own**2 + blur) for p, centre, own in modes]
        return np.asarray(np.logaddexp.reduce(terms))

    return Problem(
        dimensions,
        mixture,
        lambda x: log_normal(x, 0.0, width**2),
        lambda u: np.asarray(width * ndtri(u)),
        float(mixture(np.zeros(dimensions), width**2)),
    )


PROBLEMS = {
    "shells": shells(),
    "eggbox": eggbox(),
    "eight schools": eight_schools(),
    "two modes": under_normal(4, 10.0, [(0.7, 5.0, 0.2), (0.3, -5.0, 1.0)]),
    "spike and slab": under_normal(10, 3.0, [(0.1, 0.0, 1.0), (0.9, 0.0, 0.03)]),
}
