"""pymbar's errors, and its helpers for arrays."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ladderlift._input import Matrix, floats

__all__ = [
    "BoundsError",
    "ConvergenceError",
    "DataError",
    "ParameterError",
    "TypeCastPerformanceWarning",
    "check_w_normalized",
    "ensure_type",
    "kln_to_kn",
    "kn_to_n",
    "logsumexp",
]

ParameterError = ValueError
"""What bad input raises."""


class ConvergenceError(Exception):
    """Scripts catch it. This package warns instead, and sets ``MBAR.converged``."""


class BoundsError(Exception):
    """Scripts catch it. This package's solver needs no bounds."""


class DataError(ValueError):
    """The data do not fit what is asked of them."""


class TypeCastPerformanceWarning(RuntimeWarning):
    """``ensure_type`` had to copy an array."""


def logsumexp(
    a: ArrayLike, axis: int | None = None, b: ArrayLike | None = None, use_numexpr: bool = True
) -> Any:
    """ln Σ b·exp(a), without overflow."""
    logs = floats("a", a)
    largest = np.nan_to_num(logs.max(axis, keepdims=True), posinf=0.0, neginf=0.0)
    terms = np.exp(logs - largest) * (1.0 if b is None else floats("b", b))
    with np.errstate(divide="ignore"):
        return np.log(terms.sum(axis)) + largest.squeeze(axis)


def check_w_normalized(W: ArrayLike, N_k: ArrayLike, tolerance: float = 1e-4) -> None:
    """Raises unless Σ_n W_nk is 1 for each state, and Σ_k N_k W_nk for each sample."""
    weights = floats("W", W)
    for what, sums in ("state", weights.sum(axis=0)), ("sample", weights @ floats("N_k", N_k)):
        for index in np.flatnonzero(~(abs(sums - 1) <= tolerance))[:1]:
            raise ParameterError(f"the weights of {what} {index} add up to {sums[index]}, not to 1")


def ensure_type(
    val: Any,
    dtype: DTypeLike,
    ndim: int,
    name: str,
    length: int | None = None,
    can_be_none: bool = False,
    shape: tuple[int | None, ...] | None = None,
    warn_on_cast: bool = True,
    add_newaxis_on_deficient_ndim: bool = False,
) -> Any:
    """A contiguous array of this type. It must have this ``length`` and ``shape``, where None is any size."""
    if val is None and can_be_none:
        return None
    array = np.asarray(val)
    if add_newaxis_on_deficient_ndim and array.ndim == ndim - 1:
        array = array[None]
    if warn_on_cast and array.dtype != dtype:
        warnings.warn(f"{name} is copied as {dtype}", TypeCastPerformanceWarning, stacklevel=2)
    for sizes in (length, *[None] * (ndim - 1)), shape or array.shape:
        pairs = zip(sizes, array.shape, strict=False)
        if len(sizes) != array.ndim or any(wanted not in (None, own) for wanted, own in pairs):
            raise ValueError(f"{name} needs the shape {sizes}, not {array.shape}")
    return np.ascontiguousarray(array, dtype)


def _end_to_end(name: str, slices: ArrayLike, N_k: ArrayLike | None) -> Matrix:
    array = floats(name, slices, keep_single=True)
    counts = np.full(len(array), array.shape[-1]) if N_k is None else np.asarray(N_k, dtype=int)
    if len(counts) != len(array) or counts.max(initial=0) > array.shape[-1]:
        raise ValueError(f"{name} has the shape {array.shape}, which does not fit N_k")
    return np.concatenate(
        [own[..., :count] for own, count in zip(array, counts, strict=True)], axis=-1
    )


def kln_to_kn(kln: ArrayLike, N_k: ArrayLike | None = None, cleanup: bool = False) -> Matrix:
    """From the axes (sampled state, state, sample) to (state, all samples)."""
    return _end_to_end("kln", kln, N_k)


def kn_to_n(kn: ArrayLike, N_k: ArrayLike | None = None, cleanup: bool = False) -> Matrix:
    """From the axes (sampled state, sample) to one axis of all samples."""
    return _end_to_end("kn", kn, N_k)
