"""What pymbar has and this package lacks."""

# `from pymbar import …` would hide the message of an AttributeError.
_MODULES = ("confidenceintervals", "mbar_solvers")


def error(owner: str, name: str) -> Exception:
    """What to raise when a script asks for this ``name``."""
    kind = ImportError if name in _MODULES else AttributeError
    return kind(
        f"{owner}.{name} is absent from ladderlift's stand-in for pymbar; if pymbar has it, use pymbar itself"
    )
