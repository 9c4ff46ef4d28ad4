import json
import os
import subprocess

import numpy as np
import pytest

import ladderlift


@pytest.mark.skipif("LADDERLIFT" not in os.environ, reason="LADDERLIFT must name the program")
@pytest.mark.filterwarnings("ignore::ladderlift.DoubtWarning")
def test_each_column_gets_the_commands_verdict(tmp_path):
    rng = np.random.default_rng(1)
    chain = np.arange(16).repeat(1000)
    beta = rng.choice([1.0, 1.3, 1.7], chain.size)
    energy, kinetic = rng.gamma(10.0, size=(2, chain.size)) / beta
    columns = {
        "total": energy + kinetic,
        "pressure": kinetic - 0.4 * energy,
        "trapped": chain % 2 + rng.normal(0, 0.1, chain.size),
    }
    file = tmp_path / "run.csv"
    header = " ".join(["chain", "beta", "energy", *columns])
    np.savetxt(file, np.transpose([chain, beta, energy, *columns.values()]), header=header)
    flags = [word for name in columns for word in ("--average", name)]
    command = [os.environ["LADDERLIFT"], "reweight", file, "--at", "1.7", "--json", *flags]
    wanted = json.loads(subprocess.check_output(command))["averages"]

    found = ladderlift.reweight(beta=beta, energy=energy, chain=chain, at=[1.7], average=columns)
    total, pressure, _ = found.averages
    assert [own.reliable for own in found.averages] == [own["reliable"] for own in wanted]
    assert [own.reliable for own in found.averages] == [True, False, False]
    assert total.value == wanted[0]["value"]
    assert abs(total.value - 20 / 1.7) < 4 * total.error
    assert np.isnan(pressure.value)
