"""How imperfect the simulated robot and its board are. None of this was measured: see docs/robot.md.

A name that ends in _SD is the deviation of a normal distribution, and a pair is a uniform range.
"""

# The control loop, in seconds. Sensor readings and motor orders are each half a round late.
LOOP = 0.020
LOOP_JITTER_MEAN = 0.002
HICCUP_CHANCE = 0.005
HICCUP = (0.010, 0.030)

# Motors, in degrees and seconds. Drawn for each motor in each run.
ACCELERATION_LIMIT = 4000.0
MOTOR_LAG = (0.040, 0.060)
MOTOR_GAIN_SD = 0.01
LOADED_TOP_SPEED = (0.85, 0.95)  # As a share of the motor's limit.

# Wheels. Slip is a share of each step's way, and grows with acceleration.
WHEEL_SIZE_SD = 0.005
WHEEL_BASE_SD = 0.015
SLIP_MEAN = 0.005
SLIP_SD = 0.02
SLIP_AT_FULL_ACCELERATION = 0.03
PIVOT_SHIFT_SD_MM = 2.0  # The caster drags, so the robot does not spin about the middle of its axle.

# Setting up by hand.
START_SD_MM = 3.0
START_SD_DEGREES = 2.0
CAN_START_SD_MM = 3.0

# Sensors, in percent of reflection.
SPOT_MM = 14.0
WHITE = (55.0, 80.0)
BLACK = (4.0, 10.0)
READING_SD = 1.5
LIGHT_DRIFT = 0.10  # Over time, as a share of the reading.
LIGHT_PERIOD = (20.0, 90.0)
LIGHT_PATCHES = 0.05  # Over the board.
PATCH_MM = 1200.0
SEAM_DARKNESS = 0.2  # One seam runs across the board each way.

# Cans, and the V-shaped guide that pushes them.
CAN_RADIUS_MM = 33.0
CAN_DECELERATION = 2900.0  # mm/s^2: a friction of 0.3. Braking harder lets the can slide on.
GUIDE_HALF_WIDTH_MM = 40.0
GUIDE_SLOPE = 0.6
GOAL_TOLERANCE_MM = 30.0
