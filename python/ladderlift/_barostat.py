"""The work against an OpenMM barostat, which belongs to every state's energy."""

from collections.abc import Mapping, Sequence
from typing import Any

import openmm
from openmm import unit

States = Sequence[Mapping[str, Any]]

_KINDS = (
    openmm.MonteCarloBarostat,
    openmm.MonteCarloAnisotropicBarostat,
    openmm.MonteCarloFlexibleBarostat,
    openmm.MonteCarloMembraneBarostat,
)
# This is the energy of one bar times one nm³.
_WORK = (unit.bar * unit.nanometer**3 * unit.AVOGADRO_CONSTANT_NA).in_units_of(
    unit.kilojoule_per_mole
)


def barostat_of(system: Any) -> Any:
    """Its barostat, or None."""
    return next((own for own in system.getForces() if isinstance(own, _KINDS)), None)


def _pressure_names(barostat: Any) -> list[str]:
    if not isinstance(barostat, openmm.MonteCarloAnisotropicBarostat):
        return [barostat.Pressure()]
    names = barostat.PressureX(), barostat.PressureY(), barostat.PressureZ()
    are_scaled = barostat.getScaleX(), barostat.getScaleY(), barostat.getScaleZ()
    return [name for name, is_scaled in zip(names, are_scaled, strict=True) if is_scaled]


def works(barostat: Any, context: Any, states: States) -> list[Any]:
    """pV in each of the ``states``, less γA under a surface tension."""

    def parameter(state: Mapping[str, Any], name: str) -> float:
        value = state[name] if name in state else context.getParameter(name)
        if not unit.is_quantity(value):
            return float(value)
        is_pressure = value.unit.is_compatible(unit.bar)
        return float(value.value_in_unit(unit.bar if is_pressure else unit.bar * unit.nanometer))

    box = context.getState().getPeriodicBoxVectors(asNumpy=True).value_in_unit(unit.nanometer)
    area, names, found = box[0, 0] * box[1, 1], _pressure_names(barostat), []
    for state in states:
        pressures = {parameter(state, name) for name in names}
        if len(pressures) > 1 and any(key in state for key in ["temperature", *names]):
            raise ValueError(
                f"the barostat's axes have the pressures {sorted(pressures)} bar, so its work is no energy; states that differ in temperature or pressure need equal ones"
            )
        work = min(pressures) * area * box[2, 2]
        if isinstance(barostat, openmm.MonteCarloMembraneBarostat):
            work -= parameter(state, barostat.SurfaceTension()) * area
        found.append(float(work) * _WORK)
    return found
