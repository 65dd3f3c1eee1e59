"""Stand-ins for the modules that a program imports on the brick, wired to a simulated world."""

from __future__ import annotations

import errno
import math
from collections.abc import Callable
from types import SimpleNamespace

from motor import Motor
from world import World

PYBRICKS_DEFAULT_LIMITS = (800, 1600)


def side_of(world: World, kind: str, port: str) -> int:
    for side, name in enumerate(("left", "right")):
        if str(world.profile[f"{name}_{kind}"]) == port:
            return side
    raise OSError(errno.ENODEV, f"no {kind} on port {port}")


class Encoder:
    def __init__(self, world: World, port: str) -> None:
        self._world = world
        self._motor: Motor = world.motors[side_of(world, "motor", port)]

    def _degrees(self) -> int:
        self._world.read(self._motor)
        return math.floor(self._motor.angle)


class Eye:
    def __init__(self, world: World, port: str) -> None:
        self._world = world
        self._side = side_of(world, "sensor", port)

    def _reflection(self) -> int:
        self._world.read(self._side)
        if self._world.faulty and self._world.fault == "unplugged-sensor":
            raise OSError(errno.ENODEV, "No such device")
        return self._world.readings[self._side]


class Ev3devMotor(Encoder):
    count_per_rot = 360

    @property
    def max_speed(self) -> int:
        return int(self._world.motor_limit)

    @property
    def position(self) -> int:
        return self._degrees()

    def run_forever(self, speed_sp: int) -> None:
        if abs(speed_sp) > self.max_speed:
            raise ValueError(f"the speed {speed_sp} is out of range")
        self._motor.order = speed_sp

    def stop(self, stop_action: str) -> None:
        if stop_action not in ("coast", "brake", "hold"):
            raise ValueError(f"unknown stop action {stop_action}")
        self._motor.order = None

    def reset(self) -> None:
        self._motor.order = None
        self._motor.angle = 0.0


class Ev3devSensor(Eye):
    mode = "COL-COLOR"

    def value(self, index: int) -> int:
        if (self.mode, index) != ("COL-REFLECT", 0):
            raise ValueError("only reflected light is simulated")
        return self._reflection()


class Ev3devButtons:
    def __init__(self, world: World) -> None:
        self._world = world

    @property
    def buttons_pressed(self) -> list[str]:
        self._world.poll()
        return {"": [], "centre": ["enter"], "back": ["backspace"]}[self._world.button]


class PybricksMotor(Encoder):
    def __init__(self, world: World, port: str) -> None:
        super().__init__(world, port)
        self._most_acceleration = self._motor.acceleration
        self.control = SimpleNamespace(limits=self._limit)
        self._limit(*PYBRICKS_DEFAULT_LIMITS, 100)

    def _limit(self, speed: int, acceleration: int, actuation: int) -> None:
        if self._motor.order is not None:
            raise OSError(errno.EPERM, "settings cannot change while the motor runs")
        self._top_speed = speed
        self._motor.acceleration = min(acceleration, self._most_acceleration * actuation / 100)

    def angle(self) -> int:
        return self._degrees()

    def run(self, speed: int) -> None:
        self._motor.order = max(-self._top_speed, min(speed, self._top_speed))

    def brake(self) -> None:
        self._motor.order = None


class PybricksSensor(Eye):
    def reflection(self) -> int:
        return self._reflection()


def ignore(*_: object) -> None:
    """Stands in for calls that have no effect on the board."""


def ev3dev(world: World) -> dict[str, object]:
    return {
        "math": math,
        "signal": SimpleNamespace(signal=ignore, SIGTERM=15, SIGHUP=1),
        "time": SimpleNamespace(monotonic=world.clock, sleep=world.sleep),
        "ev3dev2.button": SimpleNamespace(Button=lambda: Ev3devButtons(world)),
        "ev3dev2.motor": SimpleNamespace(LargeMotor=lambda at: Ev3devMotor(world, at.removeprefix("out"))),
        "ev3dev2.sensor.lego": SimpleNamespace(
            ColorSensor=lambda at: Ev3devSensor(world, at.removeprefix("in"))
        ),
    }


def pybricks(world: World) -> dict[str, object]:
    def pressed() -> list[str]:
        world.poll()
        if world.button == "back":
            raise SystemExit  # As Pybricks does for this button.
        return [world.button] if world.button else []

    def stopwatch() -> SimpleNamespace:
        start = world.now
        return SimpleNamespace(time=lambda: int((world.clock() - start) * 1000))

    hub = SimpleNamespace(
        buttons=SimpleNamespace(pressed=pressed), screen=SimpleNamespace(clear=ignore, print=ignore)
    )
    ports = SimpleNamespace(A="A", B="B", C="C", D="D", S1="1", S2="2", S3="3", S4="4")
    return {
        "math": math,
        "pybricks.ev3devices": SimpleNamespace(
            Motor=lambda port: PybricksMotor(world, port),
            ColorSensor=lambda port: PybricksSensor(world, port),
        ),
        "pybricks.hubs": SimpleNamespace(EV3Brick=lambda: hub),
        "pybricks.parameters": SimpleNamespace(Port=ports, Button=SimpleNamespace(CENTER="centre")),
        "pybricks.tools": SimpleNamespace(StopWatch=stopwatch, wait=lambda ms: world.sleep(ms / 1000)),
    }


def importer(target: str, world: World) -> Callable[..., object]:
    """An `__import__` that knows the stand-ins and nothing else, so that no program can see the world."""
    modules = {"ev3dev": ev3dev, "pybricks": pybricks}[target](world)

    def load(name: str, *_: object) -> object:
        if name not in modules:
            raise ImportError(f"the simulated brick has no module {name}")
        return modules[name]

    return load
