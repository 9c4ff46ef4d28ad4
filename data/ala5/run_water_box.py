"""Runs a small box of water in GROMACS: plain pilots, and its own simulated tempering."""

import argparse
from pathlib import Path

import numpy as np

from gromacs import STEPS_A_ROW, TIMESTEP_PS, Options, energies, gmx, simulate
from molecule_files import write_text
from peptide import Array

CHECKS = Path(__file__).parent / "checks"
BOLTZMANN = 0.0083144626  # kJ/mol/K
COLDEST, HOTTEST, RUNGS = 300, 360, 8
PILOT_KELVINS, PILOT_PS = [300, 330, 360], 200
MOVE_PS = STEPS_A_ROW * TIMESTEP_PS
# The iterations under each of GROMACS's kernels.
KERNELS = {"gibbs": 10000, "metropolis": 15000}
SEEDS = {"gibbs": 6000, "metropolis": 9000}
# GROMACS tempers only with velocity Verlet. This thermostat renews the kinetic energy as fast as a
# friction of 1/ps does.
DYNAMICS: Options = {
    "integrator": "md-vv",
    "tcoupl": "v-rescale",
    "tau-t": 0.5,
    "nsttcouple": 10,
    "comm-mode": "linear",
    "rcoulomb": 0.8,
    "rvdw": 0.8,
}
TOPOLOGY = """#include "charmm27.ff/forcefield.itp"
#include "charmm27.ff/tip3p.itp"
[ system ]
water
[ molecules ]
SOL 216
"""


def run_pilot(folder: Path, kelvin: int) -> Array:
    """Each row's time, potential energy and kinetic energy."""
    options = {**DYNAMICS, "ref-t": kelvin, "ld-seed": kelvin}
    start = {"gen-vel": "yes", "gen-temp": kelvin, "gen-seed": kelvin}
    simulate(folder, f"warm-{kelvin}", "system.gro", 12, {**options, **start})
    options["ld-seed"] = kelvin + 1
    simulate(folder, f"run-{kelvin}", f"warm-{kelvin}.gro", PILOT_PS, options)
    return energies(folder, f"run-{kelvin}", "Potential", "Kinetic-En.")[1:]


def weights(kelvins: Array, means: list[float]) -> Array:
    """∫⟨U⟩ dβ, with ⟨U⟩ a parabola in T through the pilots' means."""
    middles = np.polyval(np.polyfit(PILOT_KELVINS, means, 2), np.sqrt(kelvins[1:] * kelvins[:-1]))
    return np.concatenate([[0], np.cumsum(middles * np.diff(1 / (BOLTZMANN * kelvins)))])


def run_tempering(folder: Path, kernel: str, means: list[float]) -> str:
    kelvins = np.linspace(COLDEST, HOTTEST, RUNGS)
    options = {
        **DYNAMICS,
        "ref-t": COLDEST,
        "ld-seed": SEEDS[kernel],
        "lmc-seed": SEEDS[kernel],
        "simulated-tempering": "yes",
        "simulated-tempering-scaling": "linear",
        "sim-temp-low": COLDEST,
        "sim-temp-high": HOTTEST,
        "temperature-lambdas": " ".join(map(str, np.linspace(0, 1, RUNGS))),
        "init-lambda-state": 0,
        "init-lambda-weights": " ".join(f"{each:.3f}" for each in weights(kelvins, means)),
        "lmc-move": kernel,
        "dhdl-print-energy": "potential",
        "nstexpanded": STEPS_A_ROW,
        "nstdhdl": STEPS_A_ROW,
        "nstlog": 1000 * STEPS_A_ROW,
    }
    simulate(folder, kernel, f"run-{COLDEST}.gro", KERNELS[kernel] * MOVE_PS, options)
    rows = np.loadtxt(folder / f"{kernel}.xvg", comments=["#", "@"], usecols=[0, 1, 2])[1:]
    lines = (f"{kelvins[int(state)]:.4f},{time:.1f},{energy:.1f}\n" for time, state, energy in rows)
    return "kelvin,time (ps),energy (kJ/mol)\n" + "".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, required=True, help="folder for GROMACS's files")
    folder = parser.parse_args().work / "216-waters"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "system.top").write_text(TOPOLOGY)
    gmx(folder, "solvate", "-cs", "spc216.gro", "-box", "1.86206", "-o", "system.gro")

    pilots = {kelvin: run_pilot(folder, kelvin) for kelvin in PILOT_KELVINS}
    text = "kelvin,time (ps),energy (kJ/mol),kinetic energy (kJ/mol)\n"
    for kelvin, rows in pilots.items():
        text += "".join(f"{kelvin},{time:.1f},{u:.1f},{kinetic:.1f}\n" for time, u, kinetic in rows)
    write_text(CHECKS / "216-waters-pilot.csv.gz", text)
    means = [float(rows[:, 1].mean()) for rows in pilots.values()]
    for kernel in KERNELS:
        write_text(CHECKS / f"216-waters-{kernel}.csv.gz", run_tempering(folder, kernel, means))


if __name__ == "__main__":
    main()
