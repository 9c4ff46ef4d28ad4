"""The move on the ladder, for a simulation of your own."""

import operator
from typing import Any

from numpy.typing import ArrayLike

from ladderlift import _core
from ladderlift._input import check_format, floats, seed_or_fresh

FORMAT = 1


class Kernel:
    """Picks the next rung of one chain. It holds that chain's direction and random numbers, and pickles.

    ``name`` is ``mirror`` (the one to start with), ``mh``, ``gs``, ``mgs``, ``barker``, ``suwa-todo``
    or ``fixed``; or the lifted ``imh``, ``igs`` or ``imgs``. ``delta``, from 0 to 1, is how strongly
    a lifted kernel keeps its direction.

    >>> kernel = Kernel("imgs", seed=1)
    >>> kernel.move([0.0, float("-inf"), 0.0], 0)
    2
    """

    def __init__(self, name: str = "mirror", delta: float = 1.0, seed: int | None = None) -> None:
        self._core = _core.Kernel(name, delta, seed_or_fresh(seed))
        self._delta = float(delta)

    @property
    def name(self) -> str:
        """The kernel's name, in lower case."""
        return self._core.name

    @property
    def delta(self) -> float:
        """The strength of the lifting, which a kernel without a direction ignores."""
        return self._delta

    @property
    def direction(self) -> int:
        """+1 if a lifted kernel now favours the later rungs, and −1 if the earlier ones."""
        return 1 if self._core.faces_up else -1

    @direction.setter
    def direction(self, direction: int) -> None:
        if direction not in (1, -1):
            raise ValueError(f"the direction must be 1 or -1, not {direction}")
        self._core.faces_up = bool(direction == 1)

    def move(self, log_probabilities: ArrayLike, rung: int) -> int:
        """The rung that follows ``rung``.

        ``log_probabilities`` has each rung's weight less its reduced potential, for the present
        configuration. They need not be normalised, and −∞ forbids a rung.
        """
        logs = floats("log_probabilities", log_probabilities)
        if logs.ndim != 1:
            raise ValueError(
                f"log_probabilities needs one number a rung, not the shape {logs.shape}"
            )
        return self._core.draw(logs.tolist(), operator.index(rung))

    def __getstate__(self) -> dict[str, Any]:
        state = {"name": self.name, "delta": self.delta, "direction": self.direction}
        return {"format": FORMAT, **state, "generator": self._core.generator}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format("kernel", state["format"], FORMAT)
        Kernel.__init__(self, state["name"], state["delta"])
        self.direction, self._core.generator = state["direction"], state["generator"]

    def __repr__(self) -> str:
        return f"Kernel({self.name!r}, delta={self.delta})"


def require(owner: type, hooks: list[str], needed: str) -> None:
    """Refuses a version of another package whose class lacks one of these hooks."""
    missing = ", ".join(hook for hook in hooks if not hasattr(owner, hook))
    if missing:
        raise ImportError(f"this version of {owner.__name__} lacks {missing}; install {needed}")
