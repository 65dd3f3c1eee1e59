"""The run from calibration to the last command. However it ends, both motors stop."""

from chassis import Chassis, Failure
from on_pybricks import Brick
from pilot import DEPOSIT_MM, Pilot
from settings import COMMANDS

START_WAIT_SECONDS = 600
MESSAGE_SECONDS = 30

current_command = 0  # Counted from 1; 0 before the start.


def await_click(brick: Brick, seconds: float) -> str:
    """The next button to be pressed and let go, or "" if the time runs out."""
    deadline = brick.seconds() + seconds
    held = ""
    while brick.seconds() < deadline:
        button = brick.button()
        if held and not button:
            return held
        held = button
        brick.sleep(0.02)
    return ""


def stop_motors(brick: Brick) -> None:
    for side in (0, 1):
        try:
            brick.brake(side)
        except Exception:
            pass  # An unplugged motor must not keep the other one running.


def drive_plan(brick: Brick) -> None:
    global current_command
    brick.connect()
    brick.sleep(1)  # Time to take a hand off the robot.
    chassis = Chassis(brick)
    pilot = Pilot(chassis)
    # The first line to be driven is one that is sure to be there.
    pilot.calibrate(COMMANDS[0][1] if COMMANDS[0][0] == "turn" else 0)
    stop_motors(brick)
    brick.say("Ready. The centre button starts, any button stops.")
    if await_click(brick, START_WAIT_SECONDS) != "centre":
        raise Failure("not started")
    chassis.ordered = [0.0, 0.0]
    chassis.allow(0, 1)
    chassis.sense()
    pilot.set_out(chassis.spin())
    for operation, count, intersections in COMMANDS:
        current_command += 1
        if operation == "turn":
            pilot.turn(count)
        elif operation == "forward":
            deposits = current_command < len(COMMANDS) and COMMANDS[current_command][0] == "deposit"
            pilot.forward(intersections, DEPOSIT_MM if deposits else 0)
        else:
            pilot.deposit()


def main() -> int:
    brick = Brick()
    try:
        if COMMANDS:
            drive_plan(brick)
        cause = ""
    except Failure as failure:
        cause = str(failure)
    except (KeyboardInterrupt, SystemExit):  # Pybricks raises the latter for the back button.
        cause = "interrupted"
    except Exception as error:
        cause = repr(error)
    finally:
        stop_motors(brick)
    if not cause:
        brick.say("Finished.")
        return 0
    if current_command:
        operation, count, _ = COMMANDS[current_command - 1]
        action = "{} {}".format(operation, count) if count else operation
        brick.say("Stopped at command {} ({}): {}".format(current_command, action, cause))
    else:
        brick.say("Stopped before the start: " + cause)
    if cause != "interrupted":
        await_click(brick, MESSAGE_SECONDS)  # The screen is cleared when the program ends.
    return 1


if __name__ == "__main__":
    raise SystemExit(main())
