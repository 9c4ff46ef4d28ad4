import pickle

import numpy as np
import pytest

from ladderlift import DoubtWarning
from ladderlift import pymbar as ours

N_K = np.array([900, 0, 700, 400, 500])


def springs():
    """The second state is unsampled, and the last two are the same."""
    centres, widths = np.array([[0, 0.5, 1, 2, 2], [1, 0.9, 0.8, 0.7, 0.7]])
    x = np.random.default_rng(1).normal(np.repeat(centres, N_K), np.repeat(widths, N_K))
    return x, ((x - centres[:, None]) / widths[:, None]) ** 2 / 2 + 10 * centres[:, None]


def correlation_functions(timeseries, x):
    chains = [x[:1700], x[1700:]]
    for norm in True, False:
        yield {"one": timeseries.normalized_fluctuation_correlation_function(x, x**2, 40, norm)}
        yield {
            "several": timeseries.normalized_fluctuation_correlation_function_multiple(
                chains, None, 40, norm
            )
        }


def surfaces(pymbar, x, u_kn):
    fes, edges = pymbar.FES(u_kn, N_K), np.linspace(-2, 3, 11)
    fes.generate_fes(u_kn[1], x, histogram_parameters={"bin_edges": edges})
    yield fes.get_fes(edges + 0.1, uncertainty_method="analytical")
    yield fes.get_fes(edges[:-1], "from-specified", 1.2, "analytical")
    plane, edges = (
        np.transpose([x, np.sin(1e4 * x)]),
        [np.linspace(-1, 2, 4), np.linspace(-1, 1, 4)],
    )
    fes.generate_fes(u_kn[1], plane, histogram_parameters={"bin_edges": edges})
    yield fes.get_fes([[-0.5, 0], [1.5, 0.9]], "from-specified", [0.5, -0.9], "analytical")


def samples_of_the_test_systems(testsystems):
    for case in (
        testsystems.harmonic_oscillators.HarmonicOscillatorsTestCase(),
        testsystems.ExponentialTestCase(),
    ):
        yield {"f": case.analytical_free_energies(), "s": case.analytical_entropies()}
        for mode in "u_kn", "u_kln":
            yield {str(at): own for at, own in enumerate(case.sample(mode=mode, seed=1))}
    yield {"works": testsystems.gaussian_work_example(seed=1)}
    yield {"series": testsystems.correlated_timeseries_example(100, seed=1)}


def script(pymbar):
    x, u_kn = springs()
    mbar = pymbar.MBAR(u_kn, N_K)
    forward, reverse = (u_kn[2] - u_kn[0])[:900], (u_kn[0] - u_kn[2])[900:1600]
    return [
        {"f_k": mbar.f_k, "W": mbar.weights(), "N": mbar.compute_effective_sample_number()},
        mbar.compute_free_energy_differences(return_theta=True),
        mbar.compute_free_energy_differences(compute_uncertainty=False),
        mbar.compute_expectations(x),
        mbar.compute_expectations(x**2, output="differences"),
        mbar.compute_expectations(u_kn.copy(), state_dependent=True),
        mbar.compute_expectations(x, u_kn=1.1 * u_kn[:2]),
        mbar.compute_multiple_expectations(np.array([x, x**2]), u_kn[1]),
        mbar.compute_perturbed_free_energies(1.1 * u_kn),
        mbar.compute_entropy_and_enthalpy(),
        mbar.compute_overlap(),
        pymbar.bar(forward, reverse),
        pymbar.other_estimators.bar(forward, reverse, uncertainty_method="MBAR"),
        pymbar.exp(forward),
        pymbar.exp_gauss(forward),
        {
            "overlap": pymbar.bar_overlap(forward, reverse),
            "zero": pymbar.bar_zero(forward, reverse, 9),
        },
        mbar.compute_expectations_inner(
            np.array([x, x**2]), u_kn, np.array([[0, 1, 1], [0, 0, 1]])
        ),
        {"sum": pymbar.utils.logsumexp(-u_kn, axis=0, b=N_K[:, None])},
        {"kept": pymbar.timeseries.subsample_correlated_data(x, g=3.5)},
        *correlation_functions(pymbar.timeseries, x),
        *surfaces(pymbar, x, u_kn),
        *samples_of_the_test_systems(pymbar.testsystems),
    ]


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_script_for_pymbar_gives_pymbars_results():
    for found, wanted in zip(script(ours), script(pytest.importorskip("pymbar")), strict=True):
        assert found.keys() == wanted.keys()
        for key in wanted:
            np.testing.assert_allclose(found[key], wanted[key], rtol=0, atol=1e-6, err_msg=key)


def test_the_layout_and_the_precision_of_the_matrix_do_not_matter(tmp_path):
    single = springs()[1].astype(np.float32)
    np.save(tmp_path / "u.npy", single)
    mapped, wanted = (
        np.load(tmp_path / "u.npy", mmap_mode="r"),
        ours.MBAR(single.astype(float), N_K),
    )
    for matrix in [mapped, np.asfortranarray(single), np.repeat(single, 2, axis=1)[:, ::2]]:
        mbar = ours.MBAR(matrix, N_K)
        assert np.shares_memory(mbar.u_kn, matrix) and (mbar.f_k == wanted.f_k).all()
    u_kln = np.zeros((5, 5, 900))
    for k, own in enumerate(np.split(single, np.cumsum(N_K)[:-1], axis=1)):
        u_kln[k, :, : N_K[k]] = own
    assert (ours.MBAR(u_kln, N_K).f_k == wanted.f_k).all()
    twin = pickle.loads(pickle.dumps(wanted))
    np.testing.assert_allclose(twin.weights(), wanted.weights(), atol=1e-12)


def test_hard_walls_give_the_ratio_of_their_widths():
    x = np.random.default_rng(1).uniform(0, np.repeat([4.0, 2.0], 3000))
    mbar = ours.MBAR([np.where(x < wall, 0.0, np.inf) for wall in (4, 2, 1)], [3000, 3000, 0])
    found = mbar.compute_entropy_and_enthalpy()
    assert (abs(found["Delta_s"][0] + np.log([1, 2, 4])) <= 4 * found["dDelta_s"][0]).all()


def test_faults_are_named():
    _, u_kn = springs()
    with pytest.warns(DoubtWarning, match="did not converge"):
        assert not ours.MBAR(u_kn, N_K, maximum_iterations=1).converged
    with pytest.raises(ValueError, match="sum of the counts"):
        ours.MBAR(u_kn, N_K + 1)
    u_kn[:2, 900:] = u_kn[2:, :900] = 1e3
    with pytest.warns(DoubtWarning, match=r"states \[0\] and \[2–4\] do not overlap"):
        assert ours.MBAR(u_kn, N_K).groups == [[0], [2, 3, 4]]
    u_kn[3, 1234] = np.nan
    with pytest.raises(ValueError, match=r"\[3, 1234\] is NaN"):
        ours.MBAR(u_kn, N_K)


def test_correlated_errors_do_not_shrink_when_samples_are_repeated():
    _, u_kn = springs()
    wanted = ours.MBAR(u_kn, N_K).compute_free_energy_differences()["dDelta_f"][0, 4]
    origins = np.repeat(np.arange(5), 8 * N_K)[::-1]
    mbar = ours.MBAR(np.repeat(u_kn, 8, axis=1)[:, ::-1], 8 * N_K, x_kindices=origins)
    found = mbar.compute_free_energy_differences(uncertainty_method="correlated")["dDelta_f"][0, 4]
    # An error from 16 blocks or more is known to 18%.
    assert abs(np.log(found / wanted)) < 3 * 0.18


def test_an_alternating_series_has_its_true_inefficiency_and_a_transient_is_found():
    noise = np.random.default_rng(1).normal(size=100_001)
    series = noise[1:] - 0.5 * noise[:-1]
    # Exactly (1 − ½)²/(1 + ¼), and known to about 2%.
    assert ours.timeseries.statistical_inefficiency(series) == pytest.approx(0.2, rel=0.08)
    assert ours.timeseries.statistical_inefficiency(series, -series) == pytest.approx(0.2, rel=0.08)
    first, g, effective = ours.timeseries.detect_equilibration(
        noise + 50 * np.exp(-np.arange(100_001) / 100)
    )
    assert 300 < first < 5000 and effective == pytest.approx((100_001 - first) / g)


def test_a_transient_that_is_longer_than_half_the_series_is_found():
    noise, t = np.random.default_rng(1).normal(size=10_000), np.arange(10_000)
    for transient in [np.maximum(7000 - t, 0) / 200, 5.0 * (t < 7000)]:
        first, _, effective = ours.timeseries.detect_equilibration(noise + transient)
        # The last 200 samples of the ramp lie within the noise.
        assert 6700 < first < 7700 and effective > 2000
    assert ours.timeseries.detect_equilibration(noise)[0] < 500


def correlated_springs(seed, memory, counts=(3000, 3000, 3000)):
    """f rises by ln 2 from the first state to the last."""
    lfilter, rng = pytest.importorskip("scipy.signal").lfilter, np.random.default_rng(seed)
    stiffness = np.array([[1.0], [2.0], [4.0]])
    noise = (rng.normal(0, (1 - memory**2) ** 0.5, 200 + count) for count in counts)
    x = np.concatenate([lfilter([1], [1, -memory], own)[200:] for own in noise])
    x /= np.repeat(stiffness, counts) ** 0.5
    return stiffness * x**2 / 2, x


@pytest.mark.filterwarnings("ignore:the run is too short")
@pytest.mark.parametrize("memory", [0.0, 0.6, 0.9])
def test_default_errors_are_pymbars_for_independent_samples_and_right_for_others(memory):
    runs, squares = 100, []
    for seed in range(runs):
        mbar = ours.MBAR(correlated_springs(seed, memory)[0], [3000] * 3)
        found, plain = (
            mbar.compute_free_energy_differences(uncertainty_method=own) for own in (None, "svd-ew")
        )
        assert mbar.correlated == (memory > 0) != np.allclose(found["dDelta_f"], plain["dDelta_f"])
        squares.append(
            [
                ((own["Delta_f"] - np.log(2))[0, 2] / own["dDelta_f"][0, 2]) ** 2
                for own in (found, plain)
            ]
        )
    are_right = abs(np.mean(squares, axis=0) - 1) < 4 * (2 / runs) ** 0.5
    assert are_right.tolist() == [True, memory == 0]


def test_the_order_of_the_samples_is_found_or_does_no_harm():
    def error(u_kn, counts):
        return ours.MBAR(u_kn, counts).compute_free_energy_differences()["dDelta_f"][0, 2]

    counts = [2000, 5000, 3000]
    for memory in 0.0, 0.8:
        u_kn = correlated_springs(1, memory, counts)[0]
        parts = np.split(u_kn, np.cumsum(counts)[:-1], axis=1)
        for order in [2, 1, 0], [1, 0, 2]:
            assert error(np.hstack([parts[k] for k in order]), counts) == pytest.approx(
                error(u_kn, counts)
            )
        u_kn = correlated_springs(1, memory)[0]
        in_turns = u_kn.reshape(3, 3, -1).swapaxes(1, 2).reshape(3, -1)
        assert error(in_turns, [3000] * 3) == pytest.approx(error(u_kn, [3000] * 3))
    _, u_kn = springs()
    assert error(np.random.default_rng(1).permutation(u_kn, axis=1), N_K) == pytest.approx(
        error(u_kn, N_K)
    )


@pytest.mark.parametrize("memory", [0.0, 0.8])
def test_the_bootstrap_resamples_and_agrees_with_the_formula(memory):
    def errors(method, seed):
        mbar = ours.MBAR(u_kn, [3000] * 3, n_bootstraps=50, rseed=seed)
        free = mbar.compute_free_energy_differences(uncertainty_method=method)["dDelta_f"][0, 2]
        return np.array([free, mbar.compute_expectations(x, uncertainty_method=method)["sigma"][1]])

    u_kn, x = correlated_springs(1, memory)
    first, second = errors("bootstrap", 1), errors("bootstrap", 2)
    assert (first != second).all() and (first == errors("bootstrap", 1)).all()
    # 50 resamples give an error to 10%, and 16 blocks or more to 18%.
    assert (abs(np.log(first / errors(None, 1))) < 3 * np.hypot(0.1, 0.18 * (memory > 0))).all()


def test_a_sum_of_free_energies_has_the_error_that_their_covariance_gives():
    found = ours.MBAR(springs()[1], N_K).compute_free_energy_differences(return_theta=True)
    weights = np.array([2, -2, -1, 1, 0])
    errors = ours.MBAR(springs()[1], N_K).compute_covariance_of_sums(
        found["dDelta_f"][:4, :4], 2, [2, -1]
    )
    assert errors[0, 1] == pytest.approx((weights @ found["Theta"] @ weights) ** 0.5)


def test_what_is_absent_says_so():
    fes = ours.FES(springs()[1], N_K)
    with pytest.raises(ImportError, match="absent from ladderlift"):
        from ladderlift.pymbar import confidenceintervals  # noqa: F401
    with pytest.raises(AttributeError, match="get_kde is absent"):
        fes.get_kde()
    with pytest.raises(ValueError, match="'spline' is absent"):
        fes.generate_fes([], [], "spline")
