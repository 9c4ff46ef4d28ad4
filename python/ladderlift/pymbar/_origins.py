"""Which state gave each sample. Errors that allow for correlation need it, and so does the bootstrap."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ladderlift._input import Matrix

Indices = NDArray[np.integer[Any]]

# Another order is believed if the samples are so much more likely in it, in ln.
_CLEARLY = 20.0


def in_order(counts: Indices) -> Indices:
    """The origins of samples that come state by state."""
    return np.repeat(np.arange(len(counts), dtype=np.uintp), counts)


def _total(potentials: Matrix, counts: Indices, order: list[int], first: int = 0) -> float:
    """Σ u of the samples from the ``first`` on, each in its own state, if the states come in this ``order``."""
    ends = first + np.cumsum(counts[order])
    runs = (potentials[k, end - counts[k] : end] for k, end in zip(order, ends, strict=True))
    return sum(float(run.sum(dtype=float)) for run in runs)


def _likeliest_order(potentials: Matrix, counts: Indices, states: list[int]) -> list[int]:
    """Starts from the ``states`` or their reverse, and exchanges neighbours while that clearly helps."""

    def better(order: list[int], first: int) -> list[int]:
        own, other = (_total(potentials, counts, way, first) for way in (order, order[::-1]))
        return order[::-1] if other < own - _CLEARLY else order

    order, before = list(better(states, 0)), None
    while order != before:
        before, first = list(order), 0
        for place in range(len(order) - 1):
            order[place : place + 2] = better(order[place : place + 2], first)
            first += counts[order[place]]
    return order


def likeliest_origins(potentials: Matrix, counts: Indices) -> Indices | None:
    """Those of samples whose states come in another order than the rows, or in turns; else None.

    alchemlyb gives the first where a λ falls, and a replica exchange the second.
    """
    states = np.flatnonzero(counts).tolist()
    order = _likeliest_order(potentials, counts, states)
    if len(set(counts[states])) == 1:
        runs = (potentials[k, turn :: len(states)] for turn, k in enumerate(states))
        in_turns = sum(float(run.sum(dtype=float)) for run in runs)
        if in_turns < _total(potentials, counts, order) - _CLEARLY:
            return np.tile(np.array(states, np.uintp), counts.max())
    return None if order == states else np.repeat(np.array(order, np.uintp), counts[order])


def resamples(origins: Indices, count: int, blocks: int | None, seed: int) -> Iterator[Indices]:
    """The samples of each of ``count`` resamples, which keep every state's number.

    Each is made of single samples, or of so many ``blocks`` of time. A block spans all states, as swaps
    tie them to each other.
    """
    rng = np.random.default_rng(seed)
    members = [np.flatnonzero(origins == state) for state in np.unique(origins)]
    for _ in range(count):
        if blocks is None:
            yield np.concatenate([rng.choice(own, len(own)) for own in members])
            continue
        shifts, chosen = rng.random(blocks), []
        for own in members:
            times = np.arange(len(own))
            moved = times + (shifts[times * blocks // len(own)] * len(own)).astype(int)
            chosen.append(own[moved % len(own)])
        yield np.concatenate(chosen)
