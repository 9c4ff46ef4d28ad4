"""alchemlyb's estimators, each time in a new process, since `install` lasts."""

import json
import subprocess
import sys

import numpy as np
import pytest

pytest.importorskip("alchemlyb")

LINE = "import ladderlift.pymbar; ladderlift.pymbar.install()"
IMPORTS = """
import json, numpy as np, pandas as pd
from alchemlyb.estimators import BAR, MBAR
from alchemlyb.preprocessing import decorrelate_u_nk, subsampling
"""
SCRIPT = """
lambdas, counts = np.array([0.0, 0.3, 0.6, 1.0]), [700, 500, 900, 600]
own = np.repeat(lambdas, counts)
x = np.random.default_rng(1).normal(own, (1 + 3 * own) ** -0.5)
times = np.concatenate([np.arange(count, dtype=float) for count in counts])
index = pd.MultiIndex.from_arrays([times, own], names=["time", "fep-lambda"])
u_nk = pd.DataFrame((1 + 3 * lambdas) * (x[:, None] - lambdas) ** 2 / 2, index, lambdas)
u_nk.attrs = {"temperature": 300, "energy_unit": "kT"}
mbar, bar = MBAR().fit(u_nk, compute_entropy_enthalpy=True), BAR().fit(u_nk)
results = [mbar.delta_f_, mbar.d_delta_f_, mbar.overlap_matrix, mbar.delta_h_, mbar.d_delta_sT_]
results += [bar.delta_f_, bar.d_delta_f_]
assert (MBAR(n_bootstraps=5).fit(u_nk).d_delta_f_ != mbar.d_delta_f_).iloc[0, 3]
assert 100 < len(decorrelate_u_nk(u_nk.iloc[:700], remove_burnin=True)) <= 700
import alchemlyb.estimators.bar_ as bar_module
used = [type(mbar._mbar), bar_module.BAR_, subsampling._detect_equilibration]
print(json.dumps([[own.__module__.split(".")[0] for own in used], np.array(results).tolist()]))
"""


def run(*parts):
    output = subprocess.check_output([sys.executable, "-c", "\n".join([*parts, SCRIPT])])
    return json.loads(output.splitlines()[-1])


def test_one_line_before_or_after_the_imports_makes_it_use_ours_with_pymbars_results():
    packages, wanted = run(IMPORTS)
    assert packages == ["pymbar"] * 3
    for parts in (LINE, IMPORTS), (IMPORTS, LINE):
        packages, found = run(*parts)
        assert packages == ["ladderlift"] * 3
        np.testing.assert_allclose(found, wanted, rtol=0, atol=1e-6)
