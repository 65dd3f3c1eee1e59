"""A speed-regulated motor with its wheel."""

from __future__ import annotations

import math
from random import Random

import assumptions as assume


class Motor:
    def __init__(self, mm_per_degree: float, limit: float, random: Random) -> None:
        self.random = random
        self.mm_per_degree = mm_per_degree * random.gauss(1, assume.WHEEL_SIZE_SD)
        self.gain = random.gauss(1, assume.MOTOR_GAIN_SD)
        self.lag = random.uniform(*assume.MOTOR_LAG)
        self.top_speed = limit * random.uniform(*assume.LOADED_TOP_SPEED)
        self.acceleration = assume.ACCELERATION_LIMIT
        self.angle = random.uniform(-1000, 1000)
        self.speed = 0.0
        self.target = 0.0
        self.order: float | None = None  # The last speed asked for, or None when told to stop.
        self.grip = 1.0
        self.jammed = False

    def obey(self) -> None:
        """Takes up the last order. Once a round, as is the draw of the slip."""
        self.target = max(-self.top_speed, min((self.order or 0) * self.gain, self.top_speed))
        self.grip = 1 - self.random.gauss(assume.SLIP_MEAN, assume.SLIP_SD)

    def roll(self, seconds: float) -> float:
        """Lets time pass, and gives the way that the wheel made over the ground."""
        if self.jammed:
            self.speed = 0.0
            return 0.0
        change = (self.target - self.speed) * (1 - math.exp(-seconds / self.lag))
        most = self.acceleration * seconds
        if not -most < change < most:
            change = math.copysign(most, change)
        turned = (self.speed + change / 2) * seconds
        self.speed += change
        self.angle += turned
        # A wheel that speeds up spins, and one that brakes skids.
        skid = assume.SLIP_AT_FULL_ACCELERATION * change / (assume.ACCELERATION_LIMIT * seconds)
        return (turned * self.grip - abs(turned) * skid) * self.mm_per_degree
