"""pV, biases and forbidden points in the energies that `reweight` and `predict` take."""

import numpy as np
import pytest

import ladderlift

KELVIN = np.array([300.0, 350.0, 410.0])
KT = 0.0083144626 * KELVIN[:, None]
BAR_NM3 = 0.0602214076


def near(row, value, error, exact):
    return row.reliable and abs(row[value] - exact) < 4 * row[error]


def test_a_gas_at_constant_pressure_has_its_exact_free_energy_and_volume():
    rng = np.random.default_rng(1)
    energy = rng.gamma(15.0, size=(3, 4000)) * KT
    volume = rng.gamma(10.0, size=(3, 4000)) * KT / (200 * BAR_NM3)
    run = {"temperature": KELVIN, "energy": energy, "unit": "kJ/mol"}
    box = {"volume": volume, "volume_unit": "nm^3"}
    for pressure in (200, "20 MPa"):
        found = ladderlift.reweight(**run, **box, pressure=pressure, at=300, average={"v": volume})
        assert near(found.at[0], "free_energy", "error", 25 * np.log(410 / 300))
        assert near(found.averages[0], "value", "error", 10 * KT[0, 0] / (200 * BAR_NM3))
    with pytest.raises(ValueError, match="give the barostat's `pressure`"):
        ladderlift.reweight(**run, average={"volume": volume})
    with pytest.raises(ValueError, match="give the barostat's `pressure`"):
        ladderlift.predict(**run, **box)
    with pytest.raises(ValueError, match="give `volume_unit`"):
        ladderlift.reweight(**run, volume=volume, pressure=200)


def test_a_fixed_bias_is_taken_out_and_a_growing_one_is_refused():
    rng = np.random.default_rng(1)
    x = rng.normal(size=(3, 4000)) * np.sqrt(KT / 25)
    energy, bias = rng.gamma(15.0, size=(3, 4000)) * KT + 50 * x**2, -37.5 * x**2
    run = {"temperature": KELVIN, "energy": energy, "unit": "kJ/mol", "at": 300}
    for given in ({"bias": bias}, {"rbias": bias + KT}):
        found = ladderlift.reweight(**run, **given, average={"square": x**2})
        assert near(found.averages[0], "value", "error", KT[0, 0] / 100)
    with pytest.raises(ValueError, match="changes in time"):
        ladderlift.reweight(**run, bias=bias + np.linspace(0, 30, 4000))


def test_forbidden_points_count_at_beta_zero():
    rng = np.random.default_rng(1)
    beta = np.array([0.0, 1.0, 2.0])
    energy = rng.exponential(size=(3, 4000)) / (1 + beta[:, None])
    energy[0, rng.random(4000) < 0.75] = np.inf
    found = ladderlift.reweight(beta=beta, energy=energy)
    assert near(found.states[1], "free_energy", "error", np.log(8))
