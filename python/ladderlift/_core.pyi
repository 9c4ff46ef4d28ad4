from collections.abc import Sequence
from typing import Any, TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray

__version__: str

_Floats: TypeAlias = NDArray[np.float64]
_Matrix: TypeAlias = NDArray[np.floating[Any]]

class Answer(TypedDict):
    tables: list[tuple[str, list[tuple[str, list[Any]]]]]
    warnings: list[str]
    advice: str | None

class Kernel:
    name: str
    faces_up: bool
    generator: bytes
    def __init__(self, name: str, delta: float, seed: int) -> None: ...
    def draw(self, logs: Sequence[float], rung: int) -> int: ...

class Run:
    def __init__(self, stored: bytes) -> None: ...
    def __bytes__(self) -> bytes: ...

class Solution:
    converged: bool
    groups: list[list[int]]
    doubts: list[str]
    def __init__(
        self, potentials: _Matrix, counts: Sequence[int], start: Sequence[float], iterations: int
    ) -> None: ...
    def log_denominators(self, potentials: _Matrix) -> _Floats: ...
    def estimate(
        self,
        matrices: tuple[_Matrix, _Matrix, _Matrix],
        averages: Sequence[tuple[int, int]],
        errors: str | None,
        origins: NDArray[np.integer[Any]] | None,
    ) -> dict[str, Any]: ...

def sample(
    request: object,
    start: Sequence[Sequence[float]],
    names: Sequence[str] | None,
    chains: int,
    steps: int,
    seed: int,
) -> dict[str, Any]: ...
def extend(request: object, run: Run) -> dict[str, Any]: ...
def tau(data: object, equilibrate: bool) -> tuple[Answer, list[tuple[int, float]]]: ...
def reweight(
    data: object,
    at: Sequence[float],
    averages: Sequence[str],
    profile: str | None,
    bins: int,
    range: tuple[float, float] | None,
) -> Answer: ...
def predict(
    data: object,
    ladders: tuple[Sequence[int], Sequence[float]],
    names: tuple[Sequence[str], Sequence[str]],
    delta: float,
    rows_per_move: int | None,
    size: float | None,
) -> Answer: ...
