"""Users' series as the columns of one table, chain after chain."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ladderlift._input import Floats, count, finite, floats

Period = float | str | None

_SHORTEST_CHAIN = 8


@dataclass(frozen=True)
class Data:
    """What the compiled part reads."""

    columns: list[tuple[str, Floats]]
    unit: str | None
    periods: list[tuple[str, float]]
    discard: int
    pressure: str | None = None
    volume: str | None = None
    volume_unit: str | None = None


def _numbers(name: str, values: Any) -> Floats:
    """Finite numbers. An energy may also be +∞, which the compiled part allows at β = 0."""
    if not name.startswith("energy"):
        return finite(name, values)
    array = np.asarray(floats(name, values), np.float64)
    finite(name, np.where(np.isposinf(array), 0.0, array))
    return array


def _runs_down_its_columns(matrix: Floats) -> bool:
    """Whether the rows cannot be chains: they are too short, or each one follows from the one before."""
    if matrix.shape[1] < _SHORTEST_CHAIN <= len(matrix):
        return True
    rest = np.nan_to_num(matrix, posinf=0.0)
    rest -= rest.mean(axis=0)
    rest -= rest.mean(axis=1, keepdims=True)
    # Even if each chain is frozen, chance gives neighbours a correlation of only about 1/√rows.
    return bool(np.vdot(rest[1:], rest[:-1]) > 4.0 / math.sqrt(len(rest)) * np.vdot(rest, rest))


def chains_of(name: str, values: Any, time_axis: int | None = None) -> list[Floats]:
    """One series, a list of series, or a matrix. Time runs along its rows, unless ``time_axis`` is 0."""
    if hasattr(values, "columns"):
        raise ValueError(f"{name} must be one column, not a whole data frame")
    if time_axis not in (None, 0, 1, -1):
        raise ValueError(f"time_axis must be 0 or 1, not {time_axis!r}")
    is_nested = isinstance(values, list | tuple) and len(values) > 0 and np.ndim(values[0]) > 0
    if is_nested and time_axis != 0:
        chains = [_numbers(f"{name}[{index}]", own) for index, own in enumerate(values)]
    else:
        array = _numbers(name, values)
        array = array.T if time_axis == 0 else array
        if array.ndim == 2 and array.shape[1] == 1:
            array = array[:, 0]
        if (
            array.ndim == 2
            and array.size > 0
            and time_axis is None
            and _runs_down_its_columns(array)
        ):
            raise ValueError(
                f"the rows of {name}, which has the shape {array.shape}, do not look like chains; give time_axis=0 if time runs down each column, as in emcee, or time_axis=1 if it runs along each row"
            )
        chains = list(array) if array.ndim > 1 else [array]
    if not chains or any(chain.ndim != 1 or chain.size == 0 for chain in chains):
        raise ValueError(f"{name} must be a series of numbers, or one series for each chain")
    return chains


def _spread(name: str, values: Any, lengths: list[int], time_axis: int | None) -> Floats:
    """A column that may have just one number for each chain."""
    if np.isscalar(values):
        values = [values] * len(lengths)
    chains = chains_of(name, values, 1 if time_axis is None else time_axis)
    found = [len(chain) for chain in chains]
    if found == lengths:
        return np.concatenate(chains)
    if found == [len(lengths)]:
        return np.repeat(chains[0], lengths)
    raise ValueError(f"{name} has series of the lengths {found[:8]}, but {lengths[:8]} are needed")


def _length(period: Period) -> float:
    if period == "none":
        return math.inf
    if period is None or isinstance(period, str) or not period > 0:
        raise ValueError(f"a period must be a positive number or 'none', not {period!r}")
    return float(period)


def table(
    series: Mapping[str, Any],
    chain: Any,
    discard: int,
    unit: str | None = None,
    periods: Mapping[str, Period] | None = None,
    time_axis: int | None = None,
) -> Data:
    """The first of the ``series`` gives the shape. Those that are None are left out."""
    (name, first), *others = series.items()
    chains = chains_of(name, first, time_axis)
    lengths = [len(own) for own in chains]
    columns = [(name, np.concatenate(chains))]
    columns += [
        (key, _spread(key, own, lengths, time_axis)) for key, own in others if own is not None
    ]
    if chain is not None:
        if len(chains) > 1:
            raise ValueError(f"chain goes with a flat {name}, and this one has its chains apart")
        labels = np.asarray(chain)
        if labels.dtype.kind in "OSU":
            labels = np.unique(labels.astype(str), return_inverse=True)[1]
        columns.append(("chain", _spread("chain", labels, lengths, None)))
    elif len(chains) > 1:
        columns.append(("chain", np.repeat(np.arange(len(chains), dtype=float), lengths)))
    given = [(key, _length(own)) for key, own in (periods or {}).items() if own is not None]
    return Data(columns, unit, given, count("discard", discard))
