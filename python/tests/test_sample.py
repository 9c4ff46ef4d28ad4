import _thread
import pickle
import signal
import threading
from pathlib import Path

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
        with pytest.warns(ladderlift.DoubtWarning, match="^rate: "):
            return ladderlift.sample(
                lambda x: np.log(x[:, 0]), prior, start, seed=3, draws=5, names=["rate"]
            ).draws

    assert (run() == run()).all()


class Counted:
    calls = 0

    def __call__(self, x):
        self.calls += len(x)
        return log_likelihood(x)


@pytest.mark.filterwarnings("ignore::ladderlift.DoubtWarning")
@pytest.mark.parametrize("calls", [1600, 5000, 60_000])
def test_a_budget_is_spent_and_never_overrun(calls):
    counted = Counted()
    found = ladderlift.sample(counted, log_prior, START, seed=1, calls=calls)
    assert 0.9 * calls < found.calls == counted.calls <= calls
    assert found.reliable == (calls > 5000)
    np.testing.assert_allclose(found.log_likelihood, log_likelihood(found.draws))


def test_a_wanted_error_is_reached_or_missed_with_a_doubt():
    rough, fine = (
        ladderlift.sample(log_likelihood, log_prior, START, seed=1, error=own)
        for own in (0.1, 0.03)
    )
    assert rough.log_evidence_error <= 0.1 and 0.02 < fine.log_evidence_error <= 0.03
    assert rough.calls < fine.calls and 16 <= rough.round_trips < fine.round_trips
    with pytest.warns(ladderlift.DoubtWarning, match="did not fall to 0.001"):
        ladderlift.sample(log_likelihood, log_prior, START, seed=1, error=0.001, calls=60_000)


def test_a_saved_or_pickled_result_goes_on_alike(tmp_path):
    first = ladderlift.sample(log_likelihood, log_prior, START, seed=1, calls=60_000, names="abcd")
    first.save(tmp_path / "run")
    loaded, counted = ladderlift.Posterior.load(tmp_path / "run"), Counted()
    np.testing.assert_equal(loaded.__getstate__(), first.__getstate__())
    longer = loaded.extend(counted, log_prior, calls=240_000)
    twin = pickle.loads(pickle.dumps(first)).extend(log_likelihood, log_prior, calls=240_000)
    np.testing.assert_equal(longer.__getstate__(), twin.__getstate__())
    assert longer.calls == first.calls + counted.calls <= 300_000
    assert longer.log_evidence_error < 0.6 * first.log_evidence_error
    with pytest.raises(ValueError, match="log-likelihood is not that of this run"):
        first.extend(lambda x: 2 * log_likelihood(x), log_prior, calls=2000)
    (tmp_path / "cut").write_bytes((tmp_path / "run").read_bytes()[:5000])
    with pytest.raises(ValueError, match="cut is damaged"):
        ladderlift.Posterior.load(tmp_path / "cut")
    with pytest.raises(ValueError, match="format 99; upgrade"):
        loaded.__setstate__({"format": 99})


def test_results_in_every_stored_format_open():
    stored = Path(__file__).parent / "stored"
    first = pickle.loads((stored / "posterior-1.pickle").read_bytes())
    assert first.draws.shape == (16, 10, 1) and first.calls is None
    with pytest.raises(ValueError, match="no run to extend"):
        first.extend(log_likelihood, log_prior)
    second = ladderlift.Posterior.load(stored / "posterior-2.npz")
    found = second.extend(lambda x: -1.5 * x[:, 0] ** 2, lambda x: -0.5 * x[:, 0] ** 2, error=0.02)
    assert abs(found.log_evidence + np.log(2)) < 4 * found.log_evidence_error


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
