"""Stands in for pymbar 4: write ``from ladderlift import pymbar`` in place of ``import pymbar``.

After ``install()``, packages that import pymbar themselves get this one too.
"""

import sys
from types import ModuleType
from typing import Any

from ladderlift.pymbar import _absent, fes, mbar, other_estimators, testsystems, timeseries, utils
from ladderlift.pymbar.fes import FES
from ladderlift.pymbar.mbar import MBAR
from ladderlift.pymbar.other_estimators import bar, bar_overlap, bar_zero, exp, exp_gauss

__all__ = [
    "FES",
    "MBAR",
    "bar",
    "bar_overlap",
    "bar_zero",
    "exp",
    "exp_gauss",
    "fes",
    "install",
    "mbar",
    "other_estimators",
    "testsystems",
    "timeseries",
    "utils",
]

__version__ = "4.0.3"
"""The version of pymbar that this one follows, since scripts choose their calls by it."""


def install() -> None:
    """Makes ``import pymbar`` give this package, and makes alchemlyb use it even if it is imported already."""
    parts = {"pymbar": sys.modules[__name__]}
    for part in fes, mbar, other_estimators, testsystems, timeseries, utils:
        parts[part.__name__.removeprefix("ladderlift.")] = part
    sys.modules.update(parts)
    for name, module in list(sys.modules.items()):
        if name.split(".")[0] == "alchemlyb":
            for key, theirs in list(vars(module).items()):
                if isinstance(theirs, ModuleType):
                    setattr(module, key, parts.get(theirs.__name__, theirs))
                elif callable(theirs) and getattr(theirs, "__module__", None) in parts:
                    setattr(module, key, getattr(parts[theirs.__module__], theirs.__name__))


def __getattr__(name: str) -> Any:
    raise _absent.error("pymbar", name)
