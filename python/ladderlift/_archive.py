"""Fields in an ``.npz`` archive. Unlike a pickle, it runs no code when it is read."""

import os
import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np


def save(path: str | os.PathLike[str], fields: dict[str, Any]) -> None:
    """Writes aside and then renames, so that a failure leaves an earlier file whole."""
    arrays: dict[str, Any] = {
        name: np.frombuffer(value, np.uint8) if isinstance(value, bytes) else value
        for name, value in fields.items()
        if value is not None
    }
    aside = Path(f"{os.fspath(path)}.{os.getpid()}.part")
    try:
        with aside.open("wb") as file:
            np.savez_compressed(file, **arrays)
        aside.replace(path)
    finally:
        aside.unlink(missing_ok=True)


def _field(array: Any) -> Any:
    if array.dtype == np.uint8:
        return array.tobytes()
    is_plain = array.ndim == 0 or array.dtype.kind == "U" or array.shape == (0,)
    return array.tolist() if is_plain else array


def load(path: str | os.PathLike[str]) -> dict[str, Any]:
    """The fields that ``save`` wrote, which must include a ``format``."""
    try:
        with open(path, "rb") as file, np.lib.npyio.NpzFile(file) as archive:
            return {name: _field(archive[name]) for name in ["format", *archive]}
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError, ValueError) as error:
        raise ValueError(f"{path} is damaged, or is no saved result: {error}") from None
