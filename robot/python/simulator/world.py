"""The robot on its board, in virtual time. A program reaches it only through the stand-in devices."""

from __future__ import annotations

import math
from collections.abc import Callable
from random import Random
from typing import Any

import assumptions as assume
from can import Can
from motor import Motor
from tape import Tape

FAULT_AFTER_SECONDS = 2.0
IDLE_BEFORE_CLICK = 1.5
CLICK_SECONDS = 0.1
POLLS_PER_ROUND = 8


class OutOfTime(BaseException):
    """The program ran on for far longer than its plan takes."""


class World:
    def __init__(self, job: dict[str, Any], random: Random) -> None:
        self.random = random
        self.profile = profile = job["profile"]
        self.motor_limit = profile["motor_limit"]
        self.fault = job["fault"]
        self.time_limit = 120 + 5 * job["predicted_ms"] / 1000
        square = profile["square_mm"]
        self.tape = Tape(job["floor"], square, profile["tape_width_mm"], random)
        self.goals = [(x * square, y * square) for x, y in job["goals"]]
        spread = assume.CAN_START_SD_MM
        self.cans = [Can(*(random.gauss(at * square, spread) for at in can)) for can in job["cans"]]
        self.seat = (1 - profile["deposit_squares"]) * square
        self.x, self.y = (random.gauss(at * square, assume.START_SD_MM) for at in job["start"])
        self.heading = math.radians(random.gauss(job["heading_degrees"], assume.START_SD_DEGREES))

        mm_per_degree = math.pi * profile["wheel_diameter_mm"] / 360
        mm_per_degree *= -1 if profile["motors_reversed"] else 1
        self.motors = [Motor(mm_per_degree, self.motor_limit, random) for _ in range(2)]
        self.wheel_base = profile["wheel_base_mm"] * random.gauss(1, assume.WHEEL_BASE_SD)
        self.pivot = random.gauss(0, assume.PIVOT_SHIFT_SD_MM)
        self.sensor_ahead = profile["sensor_ahead_mm"]
        self.sensor_aside = profile["sensor_spacing_mm"] / 2
        self.levels = [(random.uniform(*assume.WHITE), random.uniform(*assume.BLACK)) for _ in range(2)]
        self.light_rate = math.tau / random.uniform(*assume.LIGHT_PERIOD)
        self.light_phase = random.uniform(0, math.tau)

        self.now = 0.0
        self.readings = [0, 0]
        self.read_this_round: set[object] = set()
        self.polls = 0
        self.driven_at: float | None = None  # When a motor last had an order to run.
        self.started_at: float | None = None
        self.button = ""
        self.faulty = False
        self.mishap = ""
        self.after_round: Callable[[], None] = lambda: None
        self.look()

    def read(self, device: object) -> None:
        """A sensor or encoder has one value a round: to ask again is to wait for the next."""
        if device in self.read_this_round:
            self.next_round()
        self.read_this_round.add(device)

    def poll(self) -> None:
        """The clock and the buttons are quick to read, but to spin on them takes time too."""
        self.polls += 1
        if self.polls > POLLS_PER_ROUND:
            self.next_round()

    def clock(self) -> float:
        self.poll()
        return self.now

    def sleep(self, seconds: float) -> None:
        end = self.now + seconds
        while self.now < end - 1e-9:
            self.next_round()

    def next_round(self) -> None:
        random = self.random
        seconds = assume.LOOP + random.expovariate(1 / assume.LOOP_JITTER_MEAN)
        if random.random() < assume.HICCUP_CHANCE:
            seconds += random.uniform(*assume.HICCUP)
        way = self.move(seconds / 2)
        self.look()
        self.motors[0].obey()
        self.motors[1].obey()
        way += self.move(seconds / 2)
        self.now += seconds
        self.push_cans(seconds, way / seconds)
        if not self.tape.on_floor(self.x, self.y):
            self.mishap = self.mishap or "drove off the tape grid"
        self.operate()
        self.read_this_round.clear()
        self.polls = 0
        self.after_round()
        if self.now > self.time_limit:
            raise OutOfTime

    def move(self, seconds: float) -> float:
        left, right = self.motors[0].roll(seconds), self.motors[1].roll(seconds)
        way, turned = (left + right) / 2, (left - right) / self.wheel_base
        cos, sin = math.cos(self.heading + turned / 2), math.sin(self.heading + turned / 2)
        aside = turned * self.pivot
        self.x += way * cos - aside * sin
        self.y += way * sin + aside * cos
        self.heading += turned
        return way

    def look(self) -> None:
        cos, sin = math.cos(self.heading), math.sin(self.heading)
        x, y = self.x + self.sensor_ahead * cos, self.y + self.sensor_ahead * sin
        light = 1 + assume.LIGHT_DRIFT * math.sin(self.now * self.light_rate + self.light_phase)
        light += assume.LIGHT_PATCHES * math.sin((x + y) * math.tau / assume.PATCH_MM + self.light_phase)
        for side, aside in enumerate((-self.sensor_aside, self.sensor_aside)):
            white, black = self.levels[side]
            darkness = self.tape.darkness(x - aside * sin, y + aside * cos)
            reading = self.random.gauss((white - (white - black) * darkness) * light, assume.READING_SD)
            self.readings[side] = 0 if reading < 0 else 100 if reading > 100 else round(reading)
        if self.faulty and self.fault == "covered-sensor":
            self.readings[0] = 1

    def push_cans(self, seconds: float, speed: float) -> None:
        near = self.seat + self.wheel_base / 2
        for can in self.cans:
            if can.speed:
                can.slide(seconds)
            if -near < can.x - self.x < near and -near < can.y - self.y < near:
                clear = can.meet(self.x, self.y, self.heading, speed, self.seat, self.wheel_base / 2)
                self.mishap = self.mishap or ("" if clear else "knocked a can over")

    def operate(self) -> None:
        """Plays the person at the board, who starts the robot once it has moved and come to rest."""
        if self.motors_running():
            self.driven_at = self.now
        if self.started_at is None:
            idle = 0 if self.driven_at is None else self.now - self.driven_at
            self.button = "centre" if idle > IDLE_BEFORE_CLICK else ""
            if idle > IDLE_BEFORE_CLICK + CLICK_SECONDS:
                self.button, self.started_at = "", self.now
        elif self.fault and self.now > self.started_at + FAULT_AFTER_SECONDS:
            self.faulty = True
            self.motors[0].jammed = self.fault == "stalled-motor"
            self.button = "back" if self.fault == "stop-button" else ""

    def motors_running(self) -> bool:
        return self.motors[0].order is not None or self.motors[1].order is not None

    def worst_can(self) -> float:
        """The distance from the goal that is served worst to its nearest can."""
        gaps = (min(math.hypot(can.x - x, can.y - y) for can in self.cans) for x, y in self.goals)
        return max(gaps, default=0.0)
