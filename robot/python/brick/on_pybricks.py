"""The brick's devices, through Pybricks. Side 0 is the left and 1 the right."""

from pybricks.ev3devices import ColorSensor, Motor
from pybricks.hubs import EV3Brick
from pybricks.parameters import Button, Port
from pybricks.tools import StopWatch, wait

from settings import Ports, Speeds

SCREEN_COLUMNS = 16


class Brick:
    def __init__(self) -> None:
        self.hub = EV3Brick()
        self.watch = StopWatch()

    def connect(self) -> None:
        self.motors = [Motor(getattr(Port, port)) for port in (Ports.left_motor, Ports.right_motor)]
        for motor in self.motors:
            # The default limits would cap the speed and blunt the steering. We make our own ramps.
            motor.control.limits(int(Speeds.motor_limit), int(3 * Speeds.acceleration), 100)
        ports = (Ports.left_sensor, Ports.right_sensor)
        self.sensors = [ColorSensor(getattr(Port, "S" + str(port))) for port in ports]
        self.top_speed = Speeds.motor_limit

    def reflection(self, side: int) -> float:
        return float(self.sensors[side].reflection())

    def angle(self, side: int) -> float:
        return float(self.motors[side].angle())

    def run(self, side: int, speed: float) -> None:
        self.motors[side].run(int(speed))

    def brake(self, side: int) -> None:
        self.motors[side].brake()

    def button(self) -> str:
        # The stubs declare `buttons` as a class, but on the brick it is an instance.
        pressed = self.hub.buttons.pressed()  # type: ignore[call-arg]
        return "" if not pressed else "centre" if Button.CENTER in pressed else "other"

    def seconds(self) -> float:
        return float(self.watch.time()) / 1000

    def sleep(self, seconds: float) -> None:
        wait(int(seconds * 1000))

    def say(self, text: str) -> None:
        print(text)
        self.hub.screen.clear()
        for start in range(0, len(text), SCREEN_COLUMNS):
            self.hub.screen.print(text[start : start + SCREEN_COLUMNS])
