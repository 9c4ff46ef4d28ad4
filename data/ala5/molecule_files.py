"""Files of systems and structures, in which equal contents give equal bytes."""

import gzip
import io
from pathlib import Path

import openmm
from openmm import app, unit

from peptide import Array


def write_text(path: Path, text: str) -> None:
    """Compresses if the name ends in .gz."""
    data = text.encode()
    path.write_bytes(gzip.compress(data, mtime=0) if path.suffix == ".gz" else data)


def read_text(path: Path) -> str:
    data = path.read_bytes()
    return (gzip.decompress(data) if path.suffix == ".gz" else data).decode()


def write_system(path: Path, system: openmm.System) -> None:
    write_text(path, openmm.XmlSerializer.serialize(system))


def read_system(path: Path) -> openmm.System:
    return openmm.XmlSerializer.deserialize(read_text(path))


def write_pdb(path: Path, topology: app.Topology, positions: Array) -> None:
    text = io.StringIO()
    app.PDBFile.writeFile(topology, positions * unit.nanometer, text)
    # OpenMM's remark holds today's date.
    lines = text.getvalue().splitlines(keepends=True)
    write_text(path, "".join(line for line in lines if not line.startswith("REMARK")))
