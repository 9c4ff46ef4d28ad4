"""Users' arguments, checked and in the form that the compiled part takes."""

import operator
import secrets
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Matrix = NDArray[np.floating[Any]]


def floats(name: str, values: Any, keep_single: bool = False) -> Matrix:
    """An array of real numbers, which is no copy if it need not be. What is missing becomes NaN."""
    try:
        array = np.asarray(values)
        if array.dtype.kind in "cmM":
            raise TypeError(f"it has the type {array.dtype}")
        is_kept = keep_single and array.dtype == np.float32
        array = np.require(array, np.float32 if is_kept else np.float64, "A")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be an array of real numbers: {error}") from None
    return np.where(values.mask, np.nan, array) if np.ma.is_masked(values) else array


def finite(name: str, values: Any) -> Floats:
    array = floats(name, values)
    if not np.isfinite(array).all():
        index = np.argwhere(~np.isfinite(array))[0].tolist()
        value = "NaN" if np.isnan(array[tuple(index)]) else array[tuple(index)]
        raise ValueError(f"{name}{index} is {value}, which is not a finite number")
    return np.asarray(array, np.float64)


def count(name: str, value: float, least: int = 0, most: int = 10**12) -> int:
    """A whole number, which may be written as 1e6."""
    if not (least <= value <= most and value == int(value)):
        raise ValueError(f"{name} must be a whole number from {least} to {most}, not {value}")
    return int(value)


def seed_or_fresh(seed: int | None) -> int:
    return secrets.randbits(64) if seed is None else operator.index(seed) % 2**64


def check_format(what: str, stored: int, known: int) -> None:
    if stored > known:
        raise ValueError(
            f"this {what} was stored in format {stored}; upgrade ladderlift to read it"
        )
