"""The moves: calibrate, follow the line, turn onto a line, deposit a can."""

import math

from chassis import MM_PER_DEGREE, SIDES, Chassis, Failure
from settings import Control, Geometry, Speeds

CRUISE = Speeds.cruise * MM_PER_DEGREE
TURN = Speeds.turn * MM_PER_DEGREE
ARC_PER_DEGREE = math.pi * Geometry.wheel_base_mm / 360  # A wheel's path as the robot spins.
SENSOR_LAG = Control.sensor_lag_ms / 1000
DEPOSIT_MM = Geometry.deposit_squares * Geometry.square_mm
# Tape begins above DARK and ends below LIGHT. The gap keeps noise from counting it twice.
DARK = 0.5
LIGHT = 0.3
BLACK = 0.85
LEAST_CONTRAST = 15
SWEEP_SPEED = 70.0
ODOMETRY_ERROR = 0.02  # The window widens by this share of the way since the last tape.
TURN_WINDOW = 30 * ARC_PER_DEGREE
ASTRAY = 45 * ARC_PER_DEGREE
LOOK_AHEAD_MM = 30.0
COURSE_MEMORY_MM = 300.0  # The line's direction is the robot's own, averaged over this distance.
SPOT_MM = 12.0  # About how far the line moves to darken a sensor fully.
# A turn has this much left when its leading sensor reaches the edge of the new line.
LEAD = ARC_PER_DEGREE * math.degrees(
    math.atan2(Geometry.sensor_spacing_mm / 2, Geometry.sensor_ahead_mm)
    + math.atan2(Geometry.tape_width_mm / 2, Geometry.sensor_ahead_mm)
)


class Crossing:
    """Finds the middle of the tape across one intersection."""

    def __init__(self, branches: str) -> None:
        self.sides = {"+": (0, 1), "<": (0,), ">": (1,), "|": ()}[branches]
        self.visible = bool(self.sides)
        self.on_tape = False
        self.floor = DARK  # The line itself may lie partly under a sensor.
        self.weight = 0.0
        self.moment = 0.0

    def passed(self, dark: "list[float]", place: float) -> bool:
        darkness = min([dark[side] for side in self.sides] or [0.0])
        self.floor = max(0.0, min(self.floor, darkness))
        darkness = (darkness - self.floor) / (1 - self.floor)
        if darkness > LIGHT:
            self.on_tape = self.on_tape or darkness > DARK
            self.weight += darkness - LIGHT
            self.moment += (darkness - LIGHT) * place
            return False
        if not self.on_tape:
            self.weight = self.moment = 0.0
        return self.on_tape

    def middle(self) -> float:
        return self.moment / self.weight


class Pilot:
    def __init__(self, chassis: Chassis) -> None:
        self.chassis = chassis
        self.speed = 0.0
        self.origin = 0.0  # The travel at which the axle is over the last intersection counted.
        self.unconfirmed = 0.0  # The distance since tape last confirmed the origin.
        self.error = 0.0  # How far the line is to the right of the sensors.
        self.course = 0.0  # The spin at which the robot points along the line.
        self.light_at = [0.0, 0.0]

    def calibrate(self, quarters: int) -> None:
        """Sweeps both sensors over the line that lies `quarters` to the right, and turns back."""
        chassis = self.chassis
        home = chassis.spin()
        line = home + quarters * 90 * ARC_PER_DEGREE
        low, high = [100.0, 100.0], [0.0, 0.0]
        for target in (line - 1.5 * LEAD, line + 1.5 * LEAD, home):
            way = 1 if target > chassis.spin() else -1
            chassis.allow(target - chassis.spin(), SWEEP_SPEED)
            while self.spin_towards(target, way, SWEEP_SPEED):
                for side in (0, 1):
                    low[side] = min(low[side], chassis.reflection[side])
                    high[side] = max(high[side], chassis.reflection[side])
        for side in (0, 1):
            if high[side] - low[side] < LEAST_CONTRAST:
                raise Failure("the {} sensor sees no line".format(SIDES[side]))
            chassis.white[side] = high[side]
            chassis.contrast[side] = high[side] - low[side]
        chassis.light = 1.0

    def set_out(self, course: float) -> None:
        """Takes it that the robot stands on an intersection, with its line in the direction `course`."""
        self.origin = self.chassis.travel()
        self.light_at = [self.origin, self.origin]
        self.course = course
        self.unconfirmed = 0.0

    def turn(self, quarters: int) -> None:
        chassis = self.chassis
        way, leading = (1, 1) if quarters > 0 else (-1, 0)
        target = expected = self.course + quarters * 90 * ARC_PER_DEGREE
        chassis.allow(target - chassis.spin(), TURN)
        found = False
        spin, dark = chassis.spin(), 1.0
        while self.spin_towards(target, way, TURN):
            last_spin, last_dark = spin, dark
            spin, dark = chassis.spin(SENSOR_LAG), chassis.dark[leading]
            late = way * (spin - expected) + LEAD
            if found or late < -TURN_WINDOW:
                continue
            if last_dark <= DARK < dark:
                found = True
                edge = last_spin + (spin - last_spin) * (DARK - last_dark) / (dark - last_dark)
                # An axle that is off the intersection shifts the edge, and slip misleads the encoders.
                target = (edge + way * LEAD + expected) / 2
            elif late > TURN_WINDOW:
                break
            elif late > 0:
                target = expected + way * late
        if not found:
            raise Failure("lost the line: the turn did not find it")
        self.set_out(target)

    def forward(self, intersections: str, beyond: float) -> None:
        """Passes `intersections` and stops on the last, or rolls on if it is to stop `beyond` that."""
        square = Geometry.square_mm
        self.chassis.allow(len(intersections) * square, CRUISE)
        for index, branches in enumerate(intersections):
            self.reach(Crossing(branches), (len(intersections) - index) * square + beyond)
        while not beyond and self.roll_towards(self.origin, 1):
            pass

    def deposit(self) -> None:
        self.chassis.allow(2 * DEPOSIT_MM + Geometry.sensor_ahead_mm, CRUISE)
        while self.roll_towards(self.origin + DEPOSIT_MM, 1):
            pass
        while self.roll_towards(self.origin, -1):
            pass

    def window(self) -> "tuple[float, float]":
        """The travel between which the sensors are due to cross the next intersection."""
        due = self.origin + Geometry.square_mm - Geometry.sensor_ahead_mm
        doubt = Control.window_mm + ODOMETRY_ERROR * (self.unconfirmed + Geometry.square_mm)
        doubt = min(doubt + Geometry.tape_width_mm / 2, Geometry.square_mm / 3)
        return due - doubt, due + doubt

    def reach(self, crossing: Crossing, stop: float) -> None:
        """Follows the line over the next intersection, to halt `stop` after the last one counted."""
        chassis = self.chassis
        opens, closes = self.window()
        place = chassis.travel()
        while place < closes + (Geometry.tape_width_mm if crossing.on_tape else 0):
            moving = self.roll_towards(self.origin + stop, 1)
            last_place, place = place, chassis.travel(SENSOR_LAG)
            if place >= opens:
                if crossing.passed(chassis.dark, place):
                    self.origin = crossing.middle() + Geometry.sensor_ahead_mm
                    self.unconfirmed = 0.0
                    return
                if place - last_place > Geometry.tape_width_mm:
                    crossing.visible = False  # A late round of the loop may have stepped over it.
            if not moving:
                break
        if crossing.visible and not crossing.on_tape:
            raise Failure("missed an intersection")
        self.origin += Geometry.square_mm
        self.unconfirmed += Geometry.square_mm

    def spin_towards(self, target: float, way: int, top: float) -> bool:
        """One round of a spin on the spot. False once it has arrived."""
        chassis = self.chassis
        measured = way * (chassis.measured[0] - chassis.measured[1]) / 2
        self.speed = chassis.ramp(self.speed, top, way * (target - chassis.spin()), measured)
        if self.speed:
            chassis.drive(0, way * self.speed)
            chassis.sense()
        return self.speed > 0

    def roll_towards(self, target: float, way: int) -> bool:
        """One round of a straight move. False once it has arrived."""
        chassis = self.chassis
        measured = way * (chassis.measured[0] + chassis.measured[1]) / 2
        self.speed = chassis.ramp(self.speed, CRUISE, way * (target - chassis.travel()), measured)
        if self.speed:
            chassis.drive(way * self.speed, self.steering(way * measured, way))
            chassis.sense()
            self.check_line()
        return self.speed > 0

    def steering(self, speed: float, way: int) -> float:
        """The PD controller: how much faster than the axle the left wheel is to go."""
        chassis = self.chassis
        ahead = Geometry.sensor_ahead_mm
        askew = (chassis.spin() - self.course) * 2 / Geometry.wheel_base_mm
        turning = (chassis.measured[0] - chassis.measured[1]) / Geometry.wheel_base_mm
        # The encoders give the error's rate of change: the sensors are too noisy, and soon saturate.
        change = -ahead * turning - max(speed, 0) * askew
        if way < 0:
            self.error = 0.0  # Steering by sensors that trail would swing the axle off the line.
        elif self.origin - ahead + Geometry.tape_width_mm < chassis.travel(SENSOR_LAG) < self.window()[0]:
            self.error = (chassis.dark[1] - chassis.dark[0]) * SPOT_MM
            self.course += (chassis.spin() - self.course) * speed * chassis.elapsed / COURSE_MEMORY_MM
        else:
            self.error += change * chassis.elapsed  # Tape that branches off would pass for the line.
        # Aiming at a point beyond the sensors keeps the robot from weaving at speed.
        return (Control.kp * (self.error - LOOK_AHEAD_MM * askew) + Control.kd * change) * MM_PER_DEGREE

    def check_line(self) -> None:
        chassis = self.chassis
        travel = chassis.travel()
        for side in (0, 1):
            if chassis.dark[side] < BLACK:
                self.light_at[side] = travel
            elif abs(travel - self.light_at[side]) > 0.75 * Geometry.square_mm:
                raise Failure("lost the line: the {} sensor stays dark".format(SIDES[side]))
        if abs(chassis.spin() - self.course) > ASTRAY:
            raise Failure("lost the line: the robot turned away from it")
