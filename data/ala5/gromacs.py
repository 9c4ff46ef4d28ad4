"""Runs GROMACS on one core, and reads its energies."""

import subprocess
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from peptide import Array

Options = Mapping[str, object]

TIMESTEP_PS = 0.002
STEPS_A_ROW = 100
# The paper's Langevin dynamics: a friction of 1/ps, and so `tau-t` of 1 ps.
DYNAMICS: Options = {
    "integrator": "sd",
    "dt": TIMESTEP_PS,
    "tc-grps": "System",
    "tau-t": 1,
    "comm-mode": "none",
    "coulombtype": "PME",
    "fourierspacing": 0.15,
    "nstcalcenergy": STEPS_A_ROW,
    "nstenergy": STEPS_A_ROW,
    "nstlog": 0,
}


def gmx(folder: Path, *arguments: str, typed: str = "") -> None:
    command = ["gmx", "-quiet", "-nobackup", *arguments]
    done = subprocess.run(
        command, cwd=folder, input=typed, text=True, capture_output=True, check=False
    )
    if done.returncode:
        raise RuntimeError(f"`{' '.join(command)}` failed in {folder}:\n{done.stderr}")


def simulate(
    folder: Path, name: str, start: str, picoseconds: float, options: Options, frames: str = ""
) -> None:
    """Runs the folder's `system.top` from the structure `start`, unless that has been done.

    With a file of `frames`, it only computes their energies.
    """
    if (folder / f"{name}.gro").exists():
        return
    settings = {**DYNAMICS, **options}
    settings.setdefault("nsteps", round(picoseconds / float(str(settings["dt"]))))
    (folder / f"{name}.mdp").write_text("".join(f"{key} = {x}\n" for key, x in settings.items()))
    groups = ["-n", "system.ndx"] if (folder / "system.ndx").exists() else []
    files = ["-f", f"{name}.mdp", "-po", f"{name}-full.mdp", "-c", start, "-p", "system.top"]
    gmx(folder, "grompp", *files, "-o", name, *groups)
    task = ["-rerun", frames] if frames else ["-cpi", f"{name}.cpt", "-cpt", "1"]
    gmx(folder, "mdrun", "-deffnm", name, "-nt", "1", *task)


def energies(folder: Path, name: str, *terms: str) -> Array:
    """The time in ps, then the `terms`, which must be in the order of GROMACS's own list."""
    gmx(folder, "energy", "-f", name, "-o", f"{name}-energy", typed="\n".join(terms) + "\n")
    return np.loadtxt(folder / f"{name}-energy.xvg", comments=["#", "@"])
