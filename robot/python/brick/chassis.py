"""Sensing and driving in millimetres and seconds, with the checks that hold for every move."""

import math

from on_pybricks import Brick
from settings import Control, Geometry, Ports, Speeds

SIDES = ("left", "right")
MM_PER_DEGREE = math.pi * Geometry.wheel_diameter_mm / 360
ACCELERATION = Speeds.acceleration * MM_PER_DEGREE
LOOP_SECONDS = 0.02
STALL_SECONDS = 0.2
CREEP = 30.0  # mm/s: the slowest speed at which a move ends.
ARRIVED_MM = 1.0
DIMMEST = 0.5


class Failure(Exception):
    """A reason to stop the run."""


class Chassis:
    def __init__(self, brick: Brick) -> None:
        self.brick = brick
        self.mm_per_degree = -MM_PER_DEGREE if Ports.motors_reversed else MM_PER_DEGREE
        self.top_speed = min(Speeds.motor_limit, brick.top_speed) * MM_PER_DEGREE
        self.white = [100.0, 100.0]
        self.contrast = [100.0, 100.0]
        self.light = 1.0  # How bright it is now, against the time of calibration.
        self.reflection = [0.0, 0.0]
        self.dark = [0.0, 0.0]  # 0 on the board, 1 on the tape.
        self.wheels = [brick.angle(side) * self.mm_per_degree for side in (0, 1)]
        self.measured = [0.0, 0.0]
        self.ordered = [0.0, 0.0]
        self.stalled_for = [0.0, 0.0]
        self.now = self.deadline = brick.seconds()
        self.elapsed = LOOP_SECONDS

    def travel(self, ago: float = 0) -> float:
        """How far the middle of the axle has gone forward, now or a moment `ago`."""
        return (self.wheels[0] + self.wheels[1] - ago * (self.measured[0] + self.measured[1])) / 2

    def spin(self, ago: float = 0) -> float:
        """How far the robot has turned to the right, as the arc that a wheel has rolled."""
        return (self.wheels[0] - self.wheels[1] - ago * (self.measured[0] - self.measured[1])) / 2

    def allow(self, distance: float, speed: float) -> None:
        """Sets the time-out for a move."""
        self.deadline = self.brick.seconds() + 3 * (abs(distance) / speed + speed / ACCELERATION) + 1

    def sense(self) -> None:
        """Waits for the next round of the control loop, and reads every device once."""
        brick = self.brick
        rest = self.now + LOOP_SECONDS - brick.seconds()
        if rest > 0:
            brick.sleep(rest)
        self.reflection = [brick.reflection(0), brick.reflection(1)]
        wheels = [brick.angle(0) * self.mm_per_degree, brick.angle(1) * self.mm_per_degree]
        now = brick.seconds()
        self.elapsed = max(now - self.now, LOOP_SECONDS / 2)
        self.now = now
        self.follow_light()
        for side in (0, 1):
            self.dark[side] = (self.white[side] - self.reflection[side] / self.light) / self.contrast[side]
            self.measured[side] = (wheels[side] - self.wheels[side]) / self.elapsed
            ordered = abs(self.ordered[side])
            held_back = ordered >= CREEP and abs(self.measured[side]) < ordered / 5
            # One late round of the loop is no evidence of a stall.
            late = min(self.elapsed, 2 * LOOP_SECONDS)
            self.stalled_for[side] = self.stalled_for[side] + late if held_back else 0
            if self.stalled_for[side] > STALL_SECONDS:
                raise Failure("the {} motor stalled".format(SIDES[side]))
        self.wheels = wheels
        if brick.button():
            raise Failure("the stop button was pressed")
        if now > self.deadline:
            raise Failure("timed out")

    def follow_light(self) -> None:
        """Except on an intersection, the brighter sensor sees the bare board, and so shows the light."""
        light = max(self.reflection[0] / self.white[0], self.reflection[1] / self.white[1])
        if light > max(0.75 * self.light, DIMMEST):
            self.light += (light - self.light) / 10

    def drive(self, forward: float, right: float) -> None:
        """Sets the wheels' speeds. At the motors' limit, going forward gives way to steering."""
        right = max(-self.top_speed, min(right, self.top_speed))
        room = self.top_speed - abs(right)
        forward = max(-room, min(forward, room))
        self.ordered = [forward + right, forward - right]
        self.brick.run(0, self.ordered[0] / self.mm_per_degree)
        self.brick.run(1, self.ordered[1] / self.mm_per_degree)

    def ramp(self, speed: float, top: float, distance: float, measured: float) -> float:
        """The next speed of a move with `distance` to go: up to `top`, down in time, and 0 on arrival."""
        distance -= measured * Control.motor_lag_ms / 1000
        if distance < ARRIVED_MM:
            return 0
        half_step = ACCELERATION * LOOP_SECONDS / 2
        braking = math.sqrt(2 * ACCELERATION * distance + half_step * half_step) - half_step
        return max(CREEP, min(top, braking, speed + ACCELERATION * min(self.elapsed, 2 * LOOP_SECONDS)))
