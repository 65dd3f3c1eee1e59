"""The simulator as a judge: it fails bad programs, and keeps to its stated physics."""

import unittest
from random import Random

from scene import job

from can import Can
from simulate import Run
from world import World

MOTORS = "import time\nfrom ev3dev2.motor import LargeMotor\nboth = LargeMotor('outC'), LargeMotor('outD')\n"
SQUARE = 297


def cause(program):
    return Run(job(), 1, traced=False).report(compile(MOTORS + program, "program.py", "exec"))["cause"]


class Judge(unittest.TestCase):
    def test_bad_programs_fail_with_their_cause(self):
        for program, expected in {
            "pass": r"a goal is (59|60)\d mm from the nearest can",
            "for motor in both: motor.run_forever(400)\ntime.sleep(2)": "drove off the tape grid",
            "both[0].run_forever(50)": "left a motor running",
            "both[0].run_forever(1051)": "out of range",
            "while True: both[0].position": "did not end",
            "import world": "no module world",
        }.items():
            with self.subTest(program):
                self.assertRegex(cause(program), expected)


class Physics(unittest.TestCase):
    def test_no_loop_is_faster_than_20_ms(self):
        world = World(job(), Random(1))
        world.read("sensor")
        rounds = []
        for _ in range(500):
            before = world.now
            world.read("sensor")
            rounds.append(world.now - before)
        self.assertGreaterEqual(min(rounds), 0.02)
        self.assertGreater(max(rounds), 0.025)

    def test_tape_branches_only_towards_floor(self):
        darkness = World(job(), Random(1)).tape.darkness
        self.assertEqual(darkness(2.5 * SQUARE, SQUARE), 1)
        self.assertEqual(darkness(4 * SQUARE, SQUARE + 20), 1)
        for x, y in ((4 * SQUARE, SQUARE - 20), (3 * SQUARE, SQUARE + 20), (5 * SQUARE + 20, SQUARE)):
            self.assertLess(darkness(x, y), 0.25)

    def test_the_guide_centres_a_can_which_slides_on_when_left(self):
        can = Can(120, 20)
        for x in range(0, 101, 5):
            self.assertTrue(can.meet(x, 0, heading=0, speed=580, seat=120, half_width=80))
        self.assertEqual((can.x, can.y), (220, 0))
        can.slide(1)
        self.assertAlmostEqual(can.x, 278)

    def test_a_can_beside_the_guide_is_knocked_over(self):
        self.assertFalse(Can(100, 60).meet(0, 0, heading=0, speed=280, seat=120, half_width=80))
