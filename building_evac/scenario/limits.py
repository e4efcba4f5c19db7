"""Sizes beyond which input is refused. Each is far above what a 200-storey tower needs."""

FILE_BYTES = 4_000_000
NESTING = 20
ALIASES = 10_000
VALUES = 1_000_000  # with aliases expanded
LEVELS = 1_000  # above ground, and again below
ROOM_SPAN = 2_000.0  # m
REPEATS = 500  # copies in one `repeat`
PLACED = 10_000  # rooms and doors on a floor that places templates
ZONES = 100_000
DOORS = 100_000
CELLS_IN_A_ZONE = 4_000_000
CELLS = 50_000_000
FIELD_CELLS = 250_000_000  # cells × doors, summed over the zones that differ
DOOR_PAIRS = 20_000_000  # doors², summed over all zones
PEOPLE = 1_000_000
TIME = 7 * 86_400.0  # s
NARROWEST_DOOR, WIDEST_DOOR = 0.4, 50.0  # m
SLOWEST = 0.05  # m/s
FASTEST = 5.0  # m/s
RUNS = 1_000_000
VARIANTS = 500
JOBS = 1_024
PLAN_BYTES = 300_000_000  # a plan to import, unzipped
PLAN_ENTITIES = 500_000  # in a drawing, with its blocks expanded
DATA_BYTES = 100_000_000  # a table of fire results
FIRE_VALUES = 200_000_000  # times × cells × quantities
