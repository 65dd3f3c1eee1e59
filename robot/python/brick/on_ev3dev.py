"""The brick's devices, through python-ev3dev2. Side 0 is the left and 1 the right."""

import signal
import time

from ev3dev2.button import Button
from ev3dev2.motor import LargeMotor
from ev3dev2.sensor.lego import ColorSensor

from settings import Ports


def interrupt(number: int, frame: object) -> None:
    raise KeyboardInterrupt


class Brick:
    def __init__(self) -> None:
        # Motors outlive a killed program, so these signals must reach the code that stops them.
        signal.signal(signal.SIGTERM, interrupt)
        signal.signal(signal.SIGHUP, interrupt)
        self.keys = Button()

    def connect(self) -> None:
        self.motors = [LargeMotor("out" + port) for port in (Ports.left_motor, Ports.right_motor)]
        for motor in self.motors:
            motor.reset()  # Ramps and polarity stay as the last program left them.
        self.sensors = [ColorSensor("in" + str(port)) for port in (Ports.left_sensor, Ports.right_sensor)]
        for sensor in self.sensors:
            sensor.mode = "COL-REFLECT"
        # The driver counts in tacho pulses, and refuses a speed above its max_speed.
        self.counts_per_degree = self.motors[0].count_per_rot / 360
        self.top_speed = min(motor.max_speed for motor in self.motors) / self.counts_per_degree

    def reflection(self, side: int) -> float:
        # reflected_light_intensity would read the mode again each time, at twice the cost.
        return float(self.sensors[side].value(0))

    def angle(self, side: int) -> float:
        return float(self.motors[side].position / self.counts_per_degree)

    def run(self, side: int, speed: float) -> None:
        self.motors[side].run_forever(speed_sp=int(speed * self.counts_per_degree))

    def brake(self, side: int) -> None:
        self.motors[side].stop(stop_action="brake")

    def button(self) -> str:
        pressed = self.keys.buttons_pressed
        return "" if not pressed else "centre" if "enter" in pressed else "other"

    def seconds(self) -> float:
        return time.monotonic()

    def sleep(self, seconds: float) -> None:
        time.sleep(seconds)

    def say(self, text: str) -> None:
        print(text, flush=True)
