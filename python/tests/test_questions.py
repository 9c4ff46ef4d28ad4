import json
import os
import subprocess

import numpy as np
import pytest

import ladderlift

BETAS = np.array([1.0, 1.3, 1.7])


def run():
    energy = np.random.default_rng(1).gamma(10.0, size=(3, 3000)).repeat(2, axis=1) / BETAS[:, None]
    return {"beta": BETAS.repeat(6000), "energy": energy.ravel()}


def assert_within(found, wanted):
    if isinstance(wanted, dict):
        for key in wanted.keys() - {"column", "warnings"}:
            assert_within(found[key], wanted[key])
    elif isinstance(wanted, list):
        for pair in zip(found, wanted, strict=True):
            assert_within(*pair)
    else:
        assert found == wanted or (wanted is None and np.isnan(found))


@pytest.mark.skipif("LADDERLIFT" not in os.environ, reason="LADDERLIFT must name the program")
@pytest.mark.filterwarnings("ignore::ladderlift.DoubtWarning")
def test_the_commands_give_the_same_numbers_and_as_many_doubts(tmp_path):
    columns, file = run(), tmp_path / "run.csv"
    np.savetxt(file, np.transpose([*columns.values()]), header="beta energy")
    for found, command in [
        (
            ladderlift.reweight(**columns, at=[1.1, 3], average={"energy": columns["energy"]}),
            "reweight --at 1.1,3 --average energy",
        ),
        (
            ladderlift.predict(**columns, rungs=[4, 8], kernel="imgs"),
            "predict --rungs 4,8 --kernel imgs",
        ),
        (ladderlift.tau(columns["energy"][:6000]), "tau --column energy --where beta=1"),
    ]:
        wanted = json.loads(
            subprocess.check_output([os.environ["LADDERLIFT"], *command.split(), file, "--json"])
        )
        assert_within(found, wanted)
        assert len(found.warnings) == len(wanted["warnings"])


def test_a_switch_that_is_slow_when_cold_gains_from_heat():
    rng = np.random.default_rng(1)
    flips = rng.random((3, 20_000)) < np.array([[0.1], [0.02], [0.002]])
    angle = 180.0 * (flips.cumsum(axis=1) % 2) + rng.normal(0, 15, flips.shape)
    pilot = {"beta": BETAS, "energy": rng.gamma(10.0, size=flips.shape) / BETAS[:, None]}
    found = ladderlift.predict(
        **pilot,
        observable={"turn": (angle + 180) % 360 - 180},
        period={"turn": 360},
        hottest=[1.0, 1.3],
        rungs=4,
        kernel="imgs",
        rows_per_move=1,
    )
    # A visit of a single row may miss the core, and is then no crossing.
    switches, brief = flips[:, 1:].sum(), (flips[:, 1:] & flips[:, :-1]).sum()
    assert len(found.states) == 2
    assert all(switches - 2 * brief <= state.crossings <= switches for state in found.states)
    assert found.recommendation.hottest == 1.0 and found.recommendation.gain_at_least > 5
    assert found.advice.startswith("Tempering pays for `turn`")
    with pytest.raises(ValueError, match="run a hotter pilot"):
        ladderlift.predict(**pilot, observable=angle, hottest=0.5)


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_columns_of_data_frames_are_arrays(library):
    frame = pytest.importorskip(library).DataFrame({**run(), "name": ["a", "b", "c"] * 6000})
    last = ladderlift.reweight(beta=frame["beta"], energy=frame["energy"]).states[2]
    assert abs(last.free_energy - 10 * np.log(1.7)) < 4 * last.error
    assert last.free_energy == ladderlift.reweight(**run()).states[2]["free_energy"]
    assert ladderlift.tau(frame["energy"][:6000], chain=frame["name"][:6000]).chains == 3
    with pytest.raises(ValueError, match="not a whole data frame"):
        ladderlift.tau(frame)


def test_doubts_are_warnings_at_the_callers_line_and_faults_have_their_index():
    walk = np.random.default_rng(1).normal(size=2000).cumsum()
    with pytest.warns(ladderlift.DoubtWarning, match="unreliable") as caught:
        assert not ladderlift.tau(walk).reliable
    assert caught[0].filename == __file__
    walk[17] = np.nan
    for series, words in [
        (walk, r"series\[17\] is NaN"),
        ([], "series"),
        (np.ones(500), "constant"),
        (np.ones((500, 4)), "time_axis=0"),
    ]:
        with pytest.raises(ValueError, match=words):
            ladderlift.tau(series)


@pytest.mark.parametrize("shape", [(500, 400), (100, 2000)])
def test_time_runs_along_the_rows_or_the_stated_axis_whatever_the_lengths(shape):
    walkers = np.random.default_rng(2).normal(size=shape)
    for t in range(1, shape[1]):
        walkers[:, t] = 0.9 * walkers[:, t - 1] + np.sqrt(0.19) * walkers[:, t]
    found = ladderlift.tau(walkers)
    assert abs(found.tau - 19) < 4 * found.tau_error < 5
    assert ladderlift.tau(walkers.T, time_axis=0).tau == found.tau
    with pytest.raises(ValueError, match="time_axis=0"):
        ladderlift.tau(walkers.T)
    energy = run()["energy"].reshape(3, -1)
    found = ladderlift.reweight(beta=BETAS, energy=energy.T, time_axis=0)
    np.testing.assert_equal(found, ladderlift.reweight(beta=BETAS, energy=energy))
