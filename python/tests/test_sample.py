import _thread
import signal
import threading

import numpy as np
import pytest

import ladderlift

START = np.random.default_rng(1).normal(0.0, 10.0, (64, 4))
# Each mode has a share, a centre on every axis and a width.
MODES = [(0.7, 5.0, 0.2), (0.3, -5.0, 1.0)]


def log_normal(x, centre, variance):
    return -0.5 * ((x - centre) ** 2 / variance + np.log(2 * np.pi * variance)).sum(axis=-1)


def log_prior(x):
    return log_normal(x, 0.0, 100.0)


def log_likelihood(x):
    return np.logaddexp(
        *(np.log(p) + log_normal(x, centre, width**2) for p, centre, width in MODES)
    )


def test_separated_modes_get_their_weights_and_the_evidence():
    parts = [
        p * np.exp(log_normal(np.zeros(4), centre, 100 + width**2)) for p, centre, width in MODES
    ]
    found = ladderlift.sample(log_likelihood, log_prior, START, seed=1)
    share = ladderlift.tau(found.draws[:, :, 0] > 0)
    assert abs(found.log_evidence - np.log(sum(parts))) < 4 * found.log_evidence_error < 0.4
    # Chains that never changed their mode would give about ½.
    weight = parts[0] / sum(parts)
    assert abs(share.mean - weight) < 4 * share.mean_error < weight - 0.5
    pytest.importorskip("arviz")
    assert found.to_arviz().posterior["x"].shape == (16, 2000, 4)
    assert found.to_arviz(list("abcd")).posterior["d"].shape == (16, 2000)


def test_a_short_run_warns_repeats_with_its_seed_and_keeps_to_the_prior():
    def run():
        start, prior = abs(START[:, :1]), lambda x: np.where(x[:, 0] > 0, -0.1 * x[:, 0], -np.inf)
        with pytest.warns(ladderlift.DoubtWarning):
            return ladderlift.sample(lambda x: np.log(x[:, 0]), prior, start, seed=3, draws=5).draws

    assert (run() == run()).all()


def test_the_users_exception_comes_back_and_a_nan_is_named():
    raised, calls = KeyError("mine"), iter(range(50))

    def failing(x):
        assert threading.current_thread() is threading.main_thread()
        if next(calls, None) is None:
            raise raised
        return log_likelihood(x)

    with pytest.raises(KeyError) as caught:
        ladderlift.sample(failing, log_prior, START)
    assert caught.value is raised
    with pytest.raises(ValueError, match="log-likelihood is NaN at"):
        ladderlift.sample(lambda x: np.where(x[:, 0] > 25, np.nan, 0.0), log_prior, START, seed=1)
    with pytest.raises(ValueError, match="one number for each"):
        ladderlift.sample(np.sum, log_prior, START)


@pytest.mark.parametrize(
    "call",
    [
        lambda: ladderlift.sample(log_likelihood, log_prior, START, draws=10**7),
        lambda: ladderlift.pymbar.MBAR(np.broadcast_to(np.zeros(1), (100, 10**10)), [10**8] * 100),
    ],
)
def test_another_thread_can_run_and_interrupt_an_endless_call(call):
    # A shell's background job ignores SIGINT, and the call would then never end.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        call()
