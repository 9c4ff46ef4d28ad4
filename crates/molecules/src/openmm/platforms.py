"""Chooses OpenMM's platform by name, so that it never falls back to another without a word."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import openmm


@dataclass
class Choice:
    platform: Any
    properties: dict[str, str]
    devices: list[int]
    description: str

    def context(self, system: Any, integrator: Any) -> Any:
        device = {"DeviceIndex": str(self.devices[0])} if self.devices else {}
        return openmm.Context(system, integrator, self.platform, {**self.properties, **device})


def probe(platform: Any, properties: dict[str, str]) -> dict[str, str]:
    """All the properties of a tiny Context, which fails if the platform does."""
    system = openmm.System()
    system.addParticle(1.0)
    context = openmm.Context(system, openmm.VerletIntegrator(0.001), platform, properties)
    return {name: platform.getPropertyValue(context, name) for name in platform.getPropertyNames()}


def works(platform: Any, properties: dict[str, str]) -> bool:
    try:
        probe(platform, properties)
    except openmm.OpenMMException:
        return False
    return True


def on_gpu(platform: Any, devices: list[int], properties: dict[str, str]) -> Choice:
    if "Precision" not in properties:
        # Some cards have no double precision at all.
        has_double = works(platform, {**properties, "Precision": "mixed"})
        properties["Precision"] = "mixed" if has_double else "single"
    if platform.getName() == "OpenCL" and "OpenCLPlatformIndex" not in properties:
        properties["OpenCLPlatformIndex"] = probe(platform, properties)["OpenCLPlatformIndex"]
    if not devices:
        devices = [0]
        while works(platform, {**properties, "DeviceIndex": str(len(devices))}):
            devices.append(len(devices))
    cards = [probe(platform, {**properties, "DeviceIndex": str(own)}) for own in set(devices)]
    names = " and ".join(sorted({card["DeviceName"] for card in cards}))
    count = f"{len(cards)} × " if len(cards) > 1 else ""
    words = f"{platform.getName()} on {count}{names}, in {properties['Precision']} precision"
    return Choice(platform, properties, devices, words)


def choose(
    name: str | None, precision: str | None, devices: list[int], properties: dict[str, str]
) -> Choice:
    count = openmm.Platform.getNumPlatforms()
    known = {each.getName(): each for each in map(openmm.Platform.getPlatform, range(count))}
    if name is None:
        platform = max(known.values(), key=lambda each: each.getSpeed())
    else:
        platform = next((known[own] for own in known if own.lower() == name.lower()), None)
    if platform is None:
        raise ValueError(f"there is no platform `{name}`; choose from {', '.join(known)}")
    if "Precision" not in platform.getPropertyNames():
        if precision or devices:
            cause = f"the platform is {platform.getName()}"
            raise ValueError(f"only a GPU has `precision` and `devices`, and {cause}")
        return Choice(platform, properties, [], platform.getName())
    try:
        return on_gpu(
            platform, devices, properties | ({"Precision": precision} if precision else {})
        )
    except openmm.OpenMMException as error:
        advice = "Mend that, or choose another, as with `platform: CPU`"
        raise ValueError(f"the platform {platform.getName()} fails: {error}. {advice}") from error
