"""What the compiled part estimates, in the shapes that pymbar gives."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ladderlift._input import Floats


@dataclass(frozen=True)
class Estimates:
    """Some values with their covariance, if that was asked for."""

    values: Floats
    covariance: Floats | None

    def part(self, chosen: slice | NDArray[np.intp]) -> "Estimates":
        return Estimates(
            self.values[chosen],
            None if self.covariance is None else self.covariance[chosen][:, chosen],
        )

    def later_less_earlier(self) -> "Estimates":
        """The second half of the values, less the first half."""
        early, late = slice(len(self.values) // 2), slice(len(self.values) // 2, None)
        rows = None if self.covariance is None else self.covariance[late] - self.covariance[early]
        return Estimates(
            self.values[late] - self.values[early],
            None if rows is None else rows[:, late] - rows[:, early],
        )

    def plain(self, value: str, error: str) -> dict[str, Floats]:
        """The values and their standard errors, under these keys."""
        if self.covariance is None:
            return {value: self.values}
        return {value: self.values, error: np.sqrt(np.abs(self.covariance.diagonal()))}

    def differences(self, value: str, error: str) -> dict[str, Floats]:
        """Does the same for matrices that have value j less value i at [i, j]."""
        with np.errstate(invalid="ignore"):
            found = {value: self.values - self.values[:, None]}
        if self.covariance is not None:
            variances = self.covariance.diagonal()
            found[error] = np.sqrt(np.abs(variances + variances[:, None] - 2.0 * self.covariance))
        return found
