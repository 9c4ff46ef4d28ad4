"""Runs one chain at a time in OpenMM. The requests and replies are those of protocol.rs."""

from __future__ import annotations

import json
import os
import queue
import re
import sys
import threading
from typing import Any, TextIO

import fast_form
import numpy as np
import openmm
from openmm.unit import md_unit_system

PROTOCOL = 2
OLDEST_OPENMM = [8, 2]
STEPS_BETWEEN_HEARTBEATS = 25
LARGEST_SEED = 2**31 - 1
MINIMISER_TOLERANCE = 10.0  # kJ/mol/nm
MINIMISER_ITERATIONS = 20  # At each stiffness of the springs that stand in for constraints.

Vectors = list[list[float]]


class BlowUp(Exception):
    """A position or an energy is not finite, after this many steps of the request."""

    def __init__(self, steps: int) -> None:
        self.steps = steps


def send(replies: TextIO, reply: object) -> None:
    print(json.dumps(reply, allow_nan=False), file=replies, flush=True)


def plain(quantity: Any) -> Any:
    """The value in nm, ps and kJ/mol."""
    return quantity.value_in_unit_system(md_unit_system)


def check_finite(values: Any, steps: int = 0) -> None:
    if not np.isfinite(values).all():
        raise BlowUp(steps)


def vectors(quantity: Any) -> Vectors:
    values = plain(quantity)
    check_finite(values)
    rows: Vectors = values.tolist()
    return rows


def box_of(state: Any) -> Vectors:
    return vectors(state.getPeriodicBoxVectors(asNumpy=True))


def check_version(version: str) -> None:
    if [int(part) for part in re.findall(r"\d+", version)] < OLDEST_OPENMM:
        oldest = ".".join(map(str, OLDEST_OPENMM))
        sys.exit(f"it has OpenMM {version}, but {oldest} or later is needed: upgrade it")


def check_system(system: Any, atoms: int) -> None:
    if not isinstance(system, openmm.System):
        raise TypeError(f"the XML holds a {type(system).__name__}, not a System")
    particles = system.getNumParticles()
    if particles != atoms:
        raise ValueError(f"the System has {particles} atoms, but the structure file has {atoms}")


def find_barostat(system: Any) -> Any:
    """The one that barostat.rs has accepted, or None. Those that are switched off are removed."""
    found = None
    for place in reversed(range(system.getNumForces())):
        force = system.getForce(place)
        name = type(force).__name__
        if "Barostat" not in name:
            continue
        if force.getFrequency() == 0:
            system.removeForce(place)
        elif system.usesPeriodicBoundaryConditions():
            found = force
        else:
            raise ValueError(f"the System has a {name}, but none of its forces is periodic")
    return found


def find_platform(name: str) -> Any:
    count = openmm.Platform.getNumPlatforms()
    platforms = {each.getName(): each for each in map(openmm.Platform.getPlatform, range(count))}
    if name not in platforms:
        raise ValueError(f"there is no platform `{name}`; choose from {', '.join(platforms)}")
    return platforms[name]


class Worker:
    """One method for each request."""

    def __init__(self, replies: TextIO) -> None:
        self.replies = replies
        self.context: Any = None

    def prepare(
        self,
        system: str,
        atoms: int,
        watched: list[int],
        timestep: float,
        friction: float,
        platform: str | None,
        box: Vectors | None = None,
    ) -> None:
        try:
            self.system = openmm.XmlSerializer.deserialize(system)
        except (ValueError, openmm.OpenMMException) as error:
            raise ValueError(f"the System XML cannot be read: {error}") from error
        check_system(self.system, atoms)
        if box is not None:
            # As the default, it also sets the grid of PME and the barostat's first moves.
            self.system.setDefaultPeriodicBoxVectors(*box)
        self.slow_because = fast_form.speed_up(self.system)
        self.barostat = find_barostat(self.system)
        self.barostat_period = 0 if self.barostat is None else self.barostat.getFrequency()
        masses = np.array([[plain(self.system.getParticleMass(atom))] for atom in range(atoms)])
        # A particle without mass is never kicked.
        self.mobilities = np.divide(1.0, masses, out=np.zeros_like(masses), where=masses > 0)
        self.platform = [] if platform is None else [find_platform(platform)]
        self.watched, self.timestep, self.friction = watched, timestep, friction

    def slow_form(self) -> str | None:
        return self.slow_because

    def load(
        self,
        seed: int,
        steps: int,
        positions: Vectors,
        velocities: Vectors | None,
        box: Vectors | None,
    ) -> None:
        # A seed takes effect only when a Context is created. Free the old one's memory first.
        self.context = None
        self.integrator = openmm.LangevinMiddleIntegrator(0.0, self.friction, self.timestep)
        self.integrator.setRandomNumberSeed(seed)
        if self.barostat is not None:
            self.barostat.setRandomNumberSeed(seed % LARGEST_SEED + 1)
        self.context = openmm.Context(self.system, self.integrator, *self.platform)
        # A new Context's barostat counts from 0, so a chain that is loaded often would never move.
        self.overdue = steps % self.barostat_period if self.barostat_period else 0
        if box is not None:
            self.context.setPeriodicBoxVectors(*box)
        self.context.setPositions(np.array(positions))
        self.context.computeVirtualSites()
        if velocities is not None:
            self.context.setVelocities(np.array(velocities))

    def place(self, positions: Vectors) -> float | None:
        self.context.setPositions(np.array(positions))
        self.context.computeVirtualSites()
        energy: float = plain(self.context.getState(energy=True).getPotentialEnergy())
        return energy if np.isfinite(energy) else None

    def minimise(self) -> Vectors:
        replies = self.replies

        def report(*_: object) -> bool:
            send(replies, "heartbeat")
            return False

        reporter = type("Heartbeats", (openmm.MinimizationReporter,), {"report": report})()
        self.measure()  # The minimiser may never return from an infinite energy.
        openmm.LocalEnergyMinimizer.minimize(
            self.context, MINIMISER_TOLERANCE, MINIMISER_ITERATIONS, reporter
        )
        return vectors(self.context.getState(positions=True).getPositions(asNumpy=True))

    def draw_velocities(self, kelvin: float, seed: int) -> None:
        self.context.setVelocitiesToTemperature(kelvin, seed)

    def scale_velocities(self, factor: float) -> None:
        """Scales them as they are on the step: v becomes s*(v + h) - h, with h = (dt/2)*F/m.

        The next step holds the velocities to the constraints before it uses them, and h with them.
        """
        state = self.context.getState(velocities=True, forces=True)
        velocities = plain(state.getVelocities(asNumpy=True))
        half_kicks = 0.5 * self.timestep * self.mobilities * plain(state.getForces(asNumpy=True))
        self.context.setVelocities(factor * (velocities + half_kicks) - half_kicks)

    def step(self, steps: int) -> None:
        """The barostat's first move after a load comes early, by the steps that went before."""
        if self.overdue:
            due = self.barostat_period - self.overdue
            first = min(steps, due - self.context.getStepCount())
            self.barostat.setFrequency(due)
            self.integrator.step(first)
            self.barostat.setFrequency(self.barostat_period)
            steps -= first
            if self.context.getStepCount() == due:
                self.overdue = 0
        self.integrator.step(steps)

    def run(self, kelvin: float, steps: int) -> None:
        self.integrator.setTemperature(kelvin)
        if self.barostat is not None:
            self.context.setParameter(self.barostat.Temperature(), kelvin)
        first = self.context.getStepCount()
        for done in range(0, steps, STEPS_BETWEEN_HEARTBEATS):
            try:
                self.step(min(STEPS_BETWEEN_HEARTBEATS, steps - done))
            except openmm.OpenMMException as error:
                if "NaN" not in str(error):
                    raise
                raise BlowUp(self.context.getStepCount() - first) from error
            # Not every platform notices by itself.
            state = self.context.getState(positions=True)
            check_finite(plain(state.getPositions(asNumpy=True)), state.getStepCount() - first)
            send(self.replies, "heartbeat")

    def measure(self) -> dict[str, object]:
        # Positions are never wrapped into the box unless asked, so molecules stay whole.
        state = self.context.getState(energy=True, positions=True)
        potential, kinetic = plain(state.getPotentialEnergy()), plain(state.getKineticEnergy())
        check_finite([potential, kinetic])
        watched = vectors(state.getPositions(asNumpy=True)[self.watched])
        return {
            "potential": potential,
            "kinetic": kinetic,
            "watched": watched,
            "box": box_of(state),
        }

    def coordinates(self) -> Vectors:
        periodic = self.system.usesPeriodicBoundaryConditions()
        state = self.context.getState(positions=True, enforcePeriodicBox=periodic)
        return vectors(state.getPositions(asNumpy=True))

    def cell(self) -> Vectors | None:
        periodic = self.system.usesPeriodicBoundaryConditions()
        return box_of(self.context.getState()) if periodic else None

    def save(self) -> dict[str, Vectors]:
        state = self.context.getState(positions=True, velocities=True)
        return {
            "positions": vectors(state.getPositions(asNumpy=True)),
            "velocities": vectors(state.getVelocities(asNumpy=True)),
            "box": box_of(state),
        }

    def answer(self, request: dict[str, Any]) -> object:
        try:
            return {"done": getattr(self, request.pop("do"))(**request)}
        except BlowUp as blow_up:
            return {"blew_up": blow_up.steps}
        except (TypeError, ValueError, openmm.OpenMMException) as error:
            return {"failed": str(error)}


def listen(requests: queue.SimpleQueue[str]) -> None:
    """Input ends when the parent does, however it dies, and even in the middle of a run."""
    # Not sys.stdin, whose lock Python needs in order to shut down.
    with open(os.dup(0), encoding="utf-8") as lines:
        for line in lines:
            requests.put(line)
    os._exit(0)


def main() -> None:
    check_version(openmm.__version__)
    # Whatever a library prints goes to standard error, clear of the replies.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    requests: queue.SimpleQueue[str] = queue.SimpleQueue()
    threading.Thread(target=listen, args=[requests], daemon=True).start()
    send(replies, {"protocol": PROTOCOL})
    worker = Worker(replies)
    while True:
        send(replies, worker.answer(json.loads(requests.get())))


if __name__ == "__main__":
    main()
