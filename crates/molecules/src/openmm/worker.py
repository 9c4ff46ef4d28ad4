"""Runs chains in one Context of OpenMM. The requests and replies are those of protocol.rs."""

from __future__ import annotations

import json
import os
import queue
import re
import sys
import threading
import time
from dataclasses import dataclass
from typing import Any, TextIO

import fast_form
import heating
import numpy as np
import openmm
import platforms
from openmm.unit import md_unit_system

PROTOCOL = 3
OLDEST_OPENMM = [8, 2]
FEWEST_STEPS_BETWEEN_HEARTBEATS = 25
SECONDS_BETWEEN_HEARTBEATS = 0.5
LARGEST_INTEGER = 2**31 - 1
MINIMISER_TOLERANCE = 10.0  # kJ/mol/nm
MINIMISER_ITERATIONS = 20  # At each stiffness of the springs that stand in for constraints.

Vectors = list[list[float]]
# The thermostat's kelvin, and λ.
Rung = list[float]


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


@dataclass
class Chain:
    steps: int
    # Its velocities belong to this rung.
    rung: Rung | None
    # This is where it waits while another chain has the Context.
    state: Any = None


class Worker:
    """One method for each request. Those about a chain find it in the Context."""

    def __init__(self, replies: TextIO) -> None:
        self.replies = replies
        self.context: Any = None
        self.chains: dict[int, Chain] = {}
        self.chain = Chain(0, None)
        self.stride = FEWEST_STEPS_BETWEEN_HEARTBEATS

    def build(self, **recipe: Any) -> dict[str, str]:
        import builder

        try:
            return builder.build(**recipe)
        except Exception as error:  # OpenMM's readers raise errors of every kind.
            raise ValueError(str(error) or type(error).__name__) from error

    def prepare(
        self,
        system: str,
        atoms: int,
        watched: list[int],
        timestep: float,
        friction: float,
        platform: dict[str, Any],
        box: Vectors | None = None,
        heated: dict[str, Any] | None = None,
    ) -> dict[str, object]:
        try:
            self.system = openmm.XmlSerializer.deserialize(system)
        except (ValueError, openmm.OpenMMException) as error:
            raise ValueError(f"the System XML cannot be read: {error}") from error
        check_system(self.system, atoms)
        if box is not None:
            # As the default, it also sets the grid of PME and the barostat's first moves.
            self.system.setDefaultPeriodicBoxVectors(*box)
        self.choice = platforms.choose(**platform)
        # On a GPU the tables are no slower than the built-in force.
        slow_because = None if self.choice.devices else fast_form.speed_up(self.system)
        self.heated = heated or {}
        if "solute" in self.heated:
            heating.scale_solute(self.system, **self.heated["solute"])
        if "angles" in self.heated:
            heating.flatten(self.system, self.heated["angles"])
        self.barostat = find_barostat(self.system)
        self.barostat_period = 0 if self.barostat is None else self.barostat.getFrequency()
        masses = np.array([[plain(self.system.getParticleMass(atom))] for atom in range(atoms)])
        # A particle without mass is never kicked.
        self.mobilities = np.divide(1.0, masses, out=np.zeros_like(masses), where=masses > 0)
        self.watched, self.timestep, self.friction = watched, timestep, friction
        return {
            "description": f"OpenMM {openmm.__version__}, {self.choice.description}",
            "name": self.choice.platform.getName(),
            "devices": self.choice.devices,
            "properties": self.choice.properties,
            "slow_because": slow_because,
        }

    def take_up(self, chain: Chain) -> None:
        if chain is self.chain:
            return
        if any(own is self.chain for own in self.chains.values()):
            self.chain.state = self.context.getState(positions=True, velocities=True)
        self.chain = chain
        if chain.state is not None:
            self.context.setState(chain.state)
        self.set_lambda()

    def set_lambda(self, value: float | None = None) -> None:
        """The default is that of the chain's rung."""
        if self.heated:
            own = self.chain.rung[1] if self.chain.rung else 1.0
            heating.set_lambda(self.context, own if value is None else value)

    def load(
        self,
        number: int,
        seed: int,
        steps: int,
        rung: Rung | None,
        positions: Vectors,
        velocities: Vectors | None,
        box: Vectors | None,
    ) -> None:
        if not self.chains:
            # A seed takes effect only when a Context is created. Free the old one's memory first.
            self.context = None
            self.integrator = openmm.LangevinMiddleIntegrator(0.0, self.friction, self.timestep)
            self.integrator.setRandomNumberSeed(seed)
            if self.barostat is not None:
                self.barostat.setRandomNumberSeed(seed % LARGEST_INTEGER + 1)
            self.context = self.choice.context(self.system, self.integrator)
        self.take_up(Chain(steps, rung))
        self.chains[number] = self.chain
        self.context.setPeriodicBoxVectors(*(box or self.system.getDefaultPeriodicBoxVectors()))
        self.context.setPositions(np.array(positions))
        self.context.computeVirtualSites()
        self.context.setVelocities(np.array(velocities or np.zeros_like(positions), dtype=float))

    def forget(self, number: int) -> None:
        self.chains.pop(number, None)

    def place(self, positions: Vectors) -> float | None:
        self.context.setPositions(np.array(positions))
        self.context.computeVirtualSites()
        energy = self.potential()
        return energy if np.isfinite(energy) else None

    def potential(self) -> float:
        return float(plain(self.context.getState(energy=True).getPotentialEnergy()))

    def minimise(self) -> Vectors:
        replies = self.replies

        def report(*_: object) -> bool:
            send(replies, "heartbeat")
            return False

        reporter = type("Heartbeats", (openmm.MinimizationReporter,), {"report": report})()
        check_finite(self.potential())  # The minimiser may never return from an infinite energy.
        openmm.LocalEnergyMinimizer.minimize(
            self.context, MINIMISER_TOLERANCE, MINIMISER_ITERATIONS, reporter
        )
        return vectors(self.context.getState(positions=True).getPositions(asNumpy=True))

    def half_kicks(self, state: Any) -> Any:
        return 0.5 * self.timestep * self.mobilities * plain(state.getForces(asNumpy=True))

    def move_to(self, rung: Rung, seed: int) -> None:
        """Velocities are thermal on the step, half a kick h ahead of those that OpenMM stores.

        So v becomes s*(v + h) - h', with s the root of the ratio of the two temperatures, and h' the
        kick on the new rung. The next step holds the velocities to the constraints.
        """
        old, self.chain.rung = self.chain.rung, rung
        if old is None:
            self.set_lambda()
            self.context.setVelocitiesToTemperature(rung[0], seed)
        elif old != rung:
            state = self.context.getState(velocities=True, forces=True)
            kicks = self.half_kicks(state)
            on_step = plain(state.getVelocities(asNumpy=True)) + kicks
            if self.heated:
                self.set_lambda()
                kicks = self.half_kicks(self.context.getState(forces=True))
            self.context.setVelocities((rung[0] / old[0]) ** 0.5 * on_step - kicks)

    def step(self, steps: int) -> None:
        """The barostat's own count would run through all the chains, so each chain keeps its own."""
        end = self.chain.steps + steps
        while (left := end - self.chain.steps) > 0:
            if self.barostat is not None:
                before_move = -(self.chain.steps + 1) % self.barostat_period
                self.barostat.setFrequency(LARGEST_INTEGER if before_move else 1)
                left = min(left, before_move or 1)
            self.chain.steps += left
            self.integrator.step(left)

    def run(self, rung: Rung, steps: int, seed: int) -> dict[str, object]:
        self.move_to(rung, seed)
        self.integrator.setTemperature(rung[0])
        if self.barostat is not None:
            self.context.setParameter(self.barostat.Temperature(), rung[0])
        first = self.chain.steps
        while (left := first + steps - self.chain.steps) > 0:
            began, count = time.monotonic(), min(left, self.stride)
            try:
                self.step(count)
            except openmm.OpenMMException as error:
                if "NaN" not in str(error):
                    raise
                raise BlowUp(self.chain.steps - first) from error
            if count < left:
                # Not every platform notices by itself.
                positions = self.context.getState(positions=True).getPositions(asNumpy=True)
                check_finite(plain(positions), self.chain.steps - first)
                send(self.replies, "heartbeat")
                self.stride *= 2 if time.monotonic() - began < SECONDS_BETWEEN_HEARTBEATS else 1
        try:
            return self.measure()
        except (BlowUp, openmm.OpenMMException) as error:
            if isinstance(error, openmm.OpenMMException) and "NaN" not in str(error):
                raise
            raise BlowUp(steps) from error

    def measure(self) -> dict[str, object]:
        self.set_lambda(1.0)
        # Positions are never wrapped into the box unless asked, so molecules stay whole.
        state = self.context.getState(energy=True, positions=True)
        potential, kinetic = plain(state.getPotentialEnergy()), plain(state.getKineticEnergy())
        solute = [0.0, 0.0]
        if "solute" in self.heated:
            # The potential is quadratic in √λ, so three values give its parts.
            self.set_lambda(0.0)
            rest = self.potential()
            self.set_lambda(0.25)
            own = 2 * (potential + rest) - 4 * self.potential()
            solute = [own, potential - rest - own]
        self.set_lambda()
        positions = plain(state.getPositions(asNumpy=True))
        check_finite([potential, kinetic, *solute, positions.sum()])
        return {
            "potential": potential,
            "kinetic": kinetic,
            "solute": solute,
            "watched": positions[self.watched].tolist(),
            "box": box_of(state) if self.barostat is not None else None,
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
            if "chain" in request:
                self.take_up(self.chains[request.pop("chain")])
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
