"""Posteriors that a plain tempering run gets wrong, or never finishes."""

import numpy as np
import pytest

import ladderlift


def normal(x, width):
    return -(x**2).sum(1) / (2 * width**2) - x.shape[1] * np.log(width * np.sqrt(2 * np.pi))


def in_unit_box(x):
    return np.where(((x > 0) & (x < 1)).all(1), 0, -np.inf)


def start(dimensions):
    return np.random.default_rng(2).normal(size=(64, dimensions))


def assert_evidence(found, exact):
    assert abs(found.log_evidence - exact) < 4 * found.log_evidence_error < 0.4


def assert_share(indicator, exact):
    found = ladderlift.tau(indicator)
    assert abs(found.mean - exact) < 4 * found.mean_error < 0.05


@pytest.mark.parametrize("width, height", [(0.01, 5), (0.001, 8)])
def test_an_island_that_the_start_lacks_is_found(width, height):
    def log_likelihood(x):
        return np.where(x[:, 0] < 0.06, 0, np.where(x[:, 0] > 1 - width, height, -np.inf)) - x[:, 1]

    points = np.random.default_rng(2).random((64, 2)) * [0.98, 1]
    found, island = (
        ladderlift.sample(log_likelihood, in_unit_box, points, seed=1),
        width * np.exp(height),
    )
    assert_evidence(found, np.log((0.06 + island) * (1 - np.exp(-1))))
    assert_share(found.draws[:, :, 0] > 0.5, island / (0.06 + island))


@pytest.mark.parametrize("floor", [-np.inf, np.finfo(float).min, -1e300, -1e30, -1e4])
def test_a_floor_forbids_a_point_on_a_short_ladder(floor):
    def log_likelihood(x):
        return np.where(x[:, 0] > 0.5, -1.5 * x[:, 0] ** 2, floor)

    found = ladderlift.sample(log_likelihood, lambda x: normal(x, 1), start(1), seed=1, error=0.02)
    assert_evidence(found, -2.5342)
    assert len(found.betas) < 8 and found.draws.min() > 0.5


@pytest.mark.parametrize(
    "log_prior",
    [
        lambda x: normal(x[:, :2], 1),
        lambda x: normal(x[:, :2], 1) + np.where(x[:, 2] > 0, 0, -np.inf),
        lambda x: normal(x[:, :2], 1) - np.log(abs(x[:, 2])),
        lambda x: normal(x[:, :2], 1) - np.log(abs(x[:, 2])) + in_unit_box(x[:, 2:] / 9),
        lambda x: normal(x[:, :2], 1) - np.log1p(abs(x[:, 2])),
    ],
)
def test_an_improper_prior_is_refused_before_the_likelihood_is_called(log_prior):
    with pytest.raises(ValueError, match="prior is improper in scale"):
        ladderlift.sample(None, log_prior, abs(start(3)), seed=1, names=["a", "b", "scale"])


def test_a_prior_with_heavy_tails_is_not_taken_for_an_improper_one():
    points = np.random.default_rng(2).standard_cauchy((64, 3))
    found = ladderlift.sample(
        lambda x: normal(x, 0.01), lambda x: -np.log1p(x**2).sum(1), points, seed=1, error=0.05
    )
    assert_evidence(found, -3 * np.log(np.pi))


def test_the_corners_of_a_box_in_many_dimensions_are_reached():
    points = np.random.default_rng(2).random((64, 30))
    found = ladderlift.sample(
        lambda x: normal(x - 0.5, 0.05), in_unit_box, points, seed=1, calls=400_000
    )
    assert_evidence(found, 0)


def test_a_funnel_needs_no_long_ladder():
    def log_funnel(x):
        return normal(x[:, :1], 3) + normal(x[:, 1:] * np.exp(-x[:, :1] / 2), 1) - x[:, 0]

    def log_prior(x):
        return in_unit_box(x / [40, 2e3, 2e3] + 0.5)

    points = (np.random.default_rng(2).random((64, 3)) - 0.5) * [40, 2e3, 2e3]
    found = ladderlift.sample(log_funnel, log_prior, points, seed=1)
    assert_evidence(found, -np.log(40 * 2e3**2))
    assert_share(found.draws[:, :, 0] < -3, 0.15866)
    assert len(found.betas) < 30


def test_the_neck_of_a_funnel_in_ten_dimensions_gets_its_weight():
    def log_prior(x):
        return normal(x[:, :1], 3) + normal(x[:, 1:] * np.exp(-x[:, :1] / 2), 1) - 4.5 * x[:, 0]

    points = start(10)
    points *= np.where(np.arange(10) == 0, 3, np.exp(1.5 * points[:, :1]))
    found = ladderlift.sample(lambda x: normal(x[:, 1:], 1), log_prior, points, seed=1)
    depths = np.linspace(-30, 30, 601)
    shares = 0.1 * np.exp(normal(depths[:, None], 3)) * (2 * np.pi * (1 + np.exp(depths))) ** -4.5
    assert_evidence(found, np.log(shares.sum()))
    assert_share(found.draws[:, :, 0] < -7.05, shares[depths < -7.05].sum() / shares.sum())


@pytest.mark.parametrize("dimensions, width, share", [(10, 0.03, 0.9), (4, 0.001, 0.3)])
def test_a_spike_in_a_slab_gets_its_weight(dimensions, width, share):
    def log_likelihood(x):
        return np.logaddexp(normal(x, 1) + np.log(1 - share), normal(x, width) + np.log(share))

    found = ladderlift.sample(log_likelihood, lambda x: normal(x, 3), 3 * start(dimensions), seed=1)
    origin = np.zeros((1, dimensions))
    slab, spike = (
        p * np.exp(normal(origin, np.hypot(3, own))[0])
        for p, own in [(1 - share, 1), (share, width)]
    )
    assert_evidence(found, np.log(slab + spike))
    assert_share(abs(found.draws).max(axis=2) < 6 * width, spike / (slab + spike))


def test_a_likelihood_that_forbids_all_is_refused():
    with pytest.raises(ValueError, match="forbids all"):
        ladderlift.sample(lambda x: np.full(len(x), -np.inf), lambda x: normal(x, 1), start(2))
