"""``tau``, ``reweight`` and ``predict``: the commands of those names, on arrays."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ladderlift import _core
from ladderlift._columns import Data, Period, table
from ladderlift._doubts import warn
from ladderlift._input import count, finite

# An average may be called "volume".
_VOLUME = "the volume"


class Fields(dict[str, Any]):
    """A result, or a row of one. ``found.tau`` is ``found["tau"]``, and a list of rows makes a data frame."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"there is no field {name!r} (fields: {', '.join(self)})")
        return self[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


def _tables(answer: "_core.Answer") -> dict[str, list[Fields]]:
    def rows(columns: dict[str, list[Any]]) -> list[Fields]:
        return [
            Fields(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)
        ]

    return {name: rows(dict(columns)) for name, columns in answer["tables"]}


def _doubts(answer: "_core.Answer") -> list[str]:
    """The warnings, with keywords in place of the commands' flags."""
    return [
        re.sub(r"`--([a-z-]+)`", lambda flag: f"`{flag[1].replace('-', '_')}=`", doubt)
        for doubt in answer["warnings"]
    ]


def _warned(answer: "_core.Answer") -> list[str]:
    doubts = _doubts(answer)
    warn(doubts)
    return doubts


def time_and_correlation(data: Data, equilibrate: bool) -> tuple[Fields, list[tuple[int, float]]]:
    """It leaves the warnings for the caller to raise."""
    answer, correlation = _core.tau(data, equilibrate)
    return Fields(_tables(answer)["tau"][0], warnings=_doubts(answer)), correlation


def tau(
    series: ArrayLike,
    *,
    chain: ArrayLike | None = None,
    time_axis: int | None = None,
    equilibrate: bool = False,
    discard: int = 0,
    period: Period = None,
) -> Fields:
    """The autocorrelation time τ = 1 + 2ΣC(t) of a series, in rows, and its mean.

    ``series`` is an array or a column of pandas or polars. Several chains are the rows of a matrix,
    a list of series, or told apart by the labels in ``chain``. With ``time_axis=0`` they are the
    columns of a matrix, as in emcee. ``discard`` drops the first samples of each, and ``equilibrate``
    finds how many to drop. An angle needs its ``period``.

    The fields are ``tau``, ``tau_error``, ``reliable``, ``doubt``, ``mean``, ``mean_error``,
    ``effective_samples``, ``samples``, ``chains``, ``discarded`` and ``warnings``.

    >>> found = tau(np.repeat(np.random.default_rng(1).normal(size=20_000), 5))
    >>> round(found.tau), found.reliable
    (5, True)
    """
    data = table(
        {"series": series}, chain, discard, periods={"series": period}, time_axis=time_axis
    )
    found = time_and_correlation(data, equilibrate)[0]
    warn(found.warnings)
    return found


def _run(energy: Any, beta: Any, temperature: Any, unit: str | None) -> dict[str, Any]:
    if (beta is None) == (temperature is None):
        raise ValueError("give either beta or temperature")
    if temperature is not None and unit is None:
        raise ValueError("a temperature needs the energy's unit, such as unit='kJ/mol'")
    return {"energy": energy, "beta": beta, "temperature": temperature}


def _terms(volume: Any, bias: Any, rbias: Any) -> dict[str, Any]:
    """The columns of what a rung weighs beside the potential energy, with biases named as PLUMED does."""
    return {_VOLUME: volume, "fixed.bias": bias, "changing.rbias": rbias}


def _at_pressure(data: Data, pressure: float | str | None, volume_unit: str | None) -> Data:
    return replace(
        data,
        pressure=None if pressure is None else str(pressure),
        volume=_VOLUME if any(name == _VOLUME for name, _ in data.columns) else None,
        volume_unit=volume_unit,
    )


def reweight(
    *,
    energy: ArrayLike,
    beta: ArrayLike | None = None,
    temperature: ArrayLike | None = None,
    unit: str | None = None,
    volume: ArrayLike | None = None,
    volume_unit: str | None = None,
    pressure: float | str | None = None,
    bias: ArrayLike | None = None,
    rbias: ArrayLike | None = None,
    chain: ArrayLike | None = None,
    time_axis: int | None = None,
    discard: int = 0,
    at: ArrayLike = (),
    average: Mapping[str, ArrayLike] | None = None,
    profile: ArrayLike | None = None,
    bins: int = 40,
    range: tuple[float, float] | None = None,
    period: Mapping[str, Period] | None = None,
) -> Fields:
    """Free energies, averages and profiles from a tempering run, with errors that allow for correlation.

    ``energy`` has each row's potential energy, in chains as for ``tau``. ``beta``, or ``temperature``
    in kelvin, has one value for each row or each chain. ``at`` lists further β or temperatures.
    ``average`` names the series to average, and ``profile`` is one along which to give the free
    energy. ``period`` has the periods of angles by those names, or under ``"profile"``.

    A run at constant pressure needs each row's ``volume``, in ``volume_unit``, and the barostat's
    ``pressure``, in bar or as in ``"1 atm"``. In reduced units, leave out both units. A ``bias``
    that the energy does not hold is taken out. For one that changes in time, give PLUMED's ``rbias``.

    The fields are ``reliable``, ``warnings``, and the lists of rows ``states``, ``at``, ``averages``
    and ``profile``, which the manual's page on your own data describes.

    >>> beta = np.array([1.0, 1.5, 2.0])
    >>> energy = np.random.default_rng(1).exponential(size=(3, 50_000)) / beta[:, None]
    >>> found = reweight(beta=beta, energy=energy)
    >>> round(found.states[2].free_energy, 1), found.reliable  # exactly ln 2
    (0.7, True)
    """
    series, averaged = _run(energy, beta, temperature, unit), dict(average or {})
    for name, values in averaged.items():
        if name in ("chain", "profile") or series.setdefault(name, values) is not values:
            raise ValueError(
                f"an average cannot be called {name!r}, which has another meaning here"
            )
    series |= {**_terms(volume, bias, rbias), "profile": profile}
    data = _at_pressure(
        table(series, chain, discard, unit, period, time_axis), pressure, volume_unit
    )
    along = None if profile is None else "profile"
    targets, ends = (
        np.ravel(finite("at", at)).tolist(),
        None if range is None else (range[0], range[1]),
    )
    answer = _core.reweight(data, targets, list(averaged), along, count("bins", bins, 1), ends)
    tables = {"states": [], "at": [], "averages": [], "profile": [], **_tables(answer)}
    reliable = all(state.reliable for state in tables["states"])
    return Fields(tables, reliable=reliable, warnings=_warned(answer))


def predict(
    *,
    energy: ArrayLike,
    beta: ArrayLike | None = None,
    temperature: ArrayLike | None = None,
    unit: str | None = None,
    volume: ArrayLike | None = None,
    volume_unit: str | None = None,
    pressure: float | str | None = None,
    bias: ArrayLike | None = None,
    rbias: ArrayLike | None = None,
    chain: ArrayLike | None = None,
    time_axis: int | None = None,
    discard: int = 0,
    kinetic: ArrayLike | None = None,
    observable: Mapping[str, ArrayLike] | ArrayLike | None = None,
    period: Mapping[str, Period] | Period = None,
    hottest: ArrayLike = (),
    rungs: int | Sequence[int] = (),
    kernel: str | Sequence[str] = (),
    delta: float = 1.0,
    rows_per_move: int | None = None,
    size: float | None = None,
) -> Fields:
    """The times and the gain that each ``kernel`` would have on so many ``rungs``, from a pilot run.

    The pilot is given as for ``reweight``, and may have ``kinetic`` energies. ``rows_per_move`` is
    the length of a planned iteration, and ``size`` how many times larger the planned system is.

    ``observable`` is the series of a slow variable, or several by their names. An angle needs its
    ``period``, which goes by name too. ``hottest`` lists the hottest β or temperatures to try.

    The fields are ``predictions``, ``recommendation``, ``advice``, ``states``, ``crossings``,
    ``weights``, ``memory``, ``tuned``, ``barrier`` and ``warnings``, as the manual describes them.

    >>> beta = np.array([1.0, 1.5, 2.0])
    >>> energy = np.random.default_rng(1).gamma(10.0, size=(3, 5000)) / beta[:, None]
    >>> found = predict(beta=beta, energy=energy, rungs=8, kernel=["mh", "mirror"], rows_per_move=1)
    >>> found.recommendation.kernel
    'mirror'
    """
    series = {**_run(energy, beta, temperature, unit), "kinetic": kinetic}
    series |= _terms(volume, bias, rbias)
    slow = dict(observable) if isinstance(observable, Mapping) else {"observable": observable}
    slow = {name: values for name, values in slow.items() if values is not None}
    for name in slow:
        if name == "chain" or name in series:
            raise ValueError(f"an observable cannot be called {name!r}, which has another meaning")
    series |= slow
    periods = period if isinstance(period, Mapping) else dict.fromkeys(slow, period)
    sizes = [count("rungs", own) for own in np.ravel(rungs).tolist()]
    kernels = [kernel] if isinstance(kernel, str) else list(kernel)
    rows = None if rows_per_move is None else count("rows_per_move", rows_per_move, 1)
    data = _at_pressure(
        table(series, chain, discard, unit, periods, time_axis), pressure, volume_unit
    )
    ends = np.ravel(finite("hottest", hottest)).tolist()
    answer = _core.predict(data, (sizes, ends), (kernels, list(slow)), delta, rows, size)
    tables = _tables(answer)
    if not tables:
        raise ValueError("; ".join(answer["warnings"]))
    single = {
        name: next(iter(tables.get(name, [])), None) for name in ("recommendation", "barrier")
    }
    return Fields(
        {"tuned": None, **tables, **single}, advice=answer["advice"], warnings=_warned(answer)
    )
