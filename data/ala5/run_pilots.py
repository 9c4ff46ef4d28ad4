"""Runs ALA5 in explicit water at a few fixed temperatures with GROMACS, and keeps the energies."""

import argparse
import io
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from openmm import app

from build import CUTOFF_NM, SWITCH_NM, build_explicit
from gromacs import Options, energies, simulate
from gromacs_topology import topology_text
from molecule_files import read_system, read_text, write_text

HERE = Path(__file__).parent
SHIPPED_WATERS = 1194
KELVINS = [300, 350, 400, 450, 500]
KJ_PER_MOL_PER_BAR_NM3 = 0.0602214076
FORCES: Options = {
    "rcoulomb": CUTOFF_NM,
    "rvdw": CUTOFF_NM,
    "rvdw-switch": SWITCH_NM,
    "vdw-modifier": "potential-switch",
}
ONE_BAR: Options = {
    "pcoupl": "C-rescale",
    "ref-p": 1,
    "tau-p": 0.5,
    "nstpcouple": 10,
    "compressibility": 4.5e-5,
}


@dataclass(frozen=True)
class Pilot:
    waters: int
    picoseconds: float
    warm_up_ps: float = 8
    barostat: Options = field(default_factory=dict)
    heavy_atoms_alone: bool = False


PILOTS = {
    "1194-waters": Pilot(1194, 90),
    "3582-waters": Pilot(3582, 36, warm_up_ps=6),
    "1194-waters-1-bar": Pilot(1194, 36, warm_up_ps=12, barostat=ONE_BAR),
    "1194-waters-heavy-atoms": Pilot(1194, 42, warm_up_ps=6, heavy_atoms_alone=True),
}


def prepare(folder: Path, waters: int) -> None:
    source = HERE if waters == SHIPPED_WATERS else folder
    if not (source / "explicit.pdb.gz").exists():
        build_explicit(folder, waters)
    structure = read_text(source / "explicit.pdb.gz")
    topology = app.PDBFile(io.StringIO(structure)).topology
    system = read_system(source / "explicit.xml.gz")
    (folder / "system.pdb").write_text(structure)
    (folder / "system.top").write_text(topology_text(system, topology))
    groups: dict[str, list[int]] = {"System": [], "Heavy": [], "Hydrogens": []}
    for atom in topology.atoms():
        groups["System"].append(atom.index + 1)
        groups["Hydrogens" if atom.element.symbol == "H" else "Heavy"].append(atom.index + 1)
    lists = (f"[ {name} ]\n" + "".join(f"{i}\n" for i in atoms) for name, atoms in groups.items())
    (folder / "system.ndx").write_text("".join(lists))


def run_at(folder: Path, pilot: Pilot, kelvin: int) -> str:
    """The rows of the table for one temperature."""
    shared = {**FORCES, **pilot.barostat, "ref-t": kelvin}
    seed = 1000 * list(PILOTS.values()).index(pilot) + kelvin
    # Five times the friction brings the energy to its level sooner.
    warm_up = {"tau-t": 0.2, "gen-vel": "yes", "gen-temp": kelvin, "gen-seed": seed}
    warm_up["ld-seed"] = seed
    simulate(folder, f"warm-{kelvin}", "system.pdb", pilot.warm_up_ps, {**shared, **warm_up})
    options = {**shared, "ld-seed": seed + 1}
    if pilot.heavy_atoms_alone:
        # A time of 10⁹ ps leaves the hydrogens without friction or noise.
        options |= {"tc-grps": "Heavy Hydrogens", "tau-t": "1 1e9", "ref-t": f"{kelvin} {kelvin}"}
    simulate(folder, f"run-{kelvin}", f"warm-{kelvin}.gro", pilot.picoseconds, options)

    terms = ["Potential", "Kinetic-En.", *(["Volume"] if pilot.barostat else [])]
    text = ""
    # The first row is of the start, whose positions the structure file has rounded.
    for time, potential, kinetic, *volume in energies(folder, f"run-{kelvin}", *terms)[1:]:
        energy = potential + KJ_PER_MOL_PER_BAR_NM3 * sum(volume)
        text += f"{kelvin},{time:.1f},{energy:.1f},{kinetic:.1f}"
        text += "".join(f",{each:.3f}" for each in volume) + "\n"
    return text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pilot", choices=PILOTS)
    parser.add_argument("--work", type=Path, required=True, help="folder for GROMACS's files")
    parser.add_argument("--jobs", type=int, default=1, help="temperatures to run at once")
    arguments = parser.parse_args()
    pilot, folder = PILOTS[arguments.pilot], arguments.work / arguments.pilot
    folder.mkdir(parents=True, exist_ok=True)
    prepare(folder, pilot.waters)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        rows = "".join(pool.map(partial(run_at, folder, pilot), KELVINS))
    header = "kelvin,time (ps),energy (kJ/mol),kinetic energy (kJ/mol)" + (
        ",volume (nm³)" if pilot.barostat else ""
    )
    write_text(HERE / "pilots" / f"{arguments.pilot}.csv.gz", f"{header}\n{rows}")


if __name__ == "__main__":
    main()
