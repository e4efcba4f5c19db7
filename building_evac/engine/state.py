"""The arrays that hold a running simulation. Times are in s, lengths in m.

A *link* is one direction through an opening. Each has a `reverse`.
A *target* is a link that leads off a floor: into an exit, a stair, a lift, a refuge or a goal.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from building_evac.attributes import ATTRIBUTES

Record = Any  # one row of a structured array, whose fields kernels read as attributes
Table = NDArray[Any]

TICK = 0.05  # s; the basic update interval of Ding et al. (2015)
TICKS_A_SECOND = 1 / TICK
NONE = -1
NEVER = 2**31 - 1
WHEEL_SLOTS = 4096  # a power of two
CLAIM_SLOTS = 32  # a power of two; in ticks, more than the usual time gap
MOST_CLAIMS = 255  # in one slot
QUEUE_BANDS = 32
_CACHE_LINE = 64  # bytes

# What a person is doing. Up to BLOCKED they are active; from PRE_MOVEMENT to HELD they have a cell.
NOT_ENTERED = 0  # yet to enter the building
PRE_MOVEMENT = 1  # in their pre-movement time
WALKING = 2
BLOCKED = 3
NO_ROUTE = 4  # standing still, since no route leads to safety for now
HELD = 5  # standing still until a process releases them, as for an alarm
OUT = 6
INCAPACITATED = 7  # they no longer take up a cell
OFF_GRID = 8  # in the hands of a process: in a lift, at a goal, or carrying someone
SHELTERED = 9  # off the grid for good, in a refuge or at a goal
KEPT_OUT = 10  # due to enter, but people who are going nowhere have taken all the space

# A zone's movement rule.
STEEPEST_DESCENT = 0
TREADS = 1
LANDING = 2
LITERAL_LANDING = 3
FOUR_PARAMETERS = 4
VISUAL_FIELD = 5
TRANSFER_INTENSITY = 6
TRAIL_FOLLOWING = 7
OWN_RULE = 8

# How smoke slows people.
FRANTZICH_NILSSON, FRIDOLF = 0, 1

# A tick's lists of people: all who are due, those who decide on a stair, those who have claimed a
# step, and those who will cross, arrive or swap.
DUE, ON_FLIGHTS, ON_LANDINGS, STEPPING, OTHERS = range(5)
TICK_LISTS = 5

# Which of a person's speeds applies.
FLAT, DOWN, UP, RAMP = 0, 1, 2, 3

# The two streams that merge on a floor landing.
FROM_STAIR, FROM_FLOOR = 1, 2


def aligned_zeros(count: int, dtype: np.dtype[Any]) -> Table:
    """Return rows that start on a cache line."""
    raw = np.zeros(count * dtype.itemsize + _CACHE_LINE, np.uint8)
    start = -raw.ctypes.data % _CACHE_LINE
    return raw[start : start + count * dtype.itemsize].view(dtype)


def aligned_copy(table: Table) -> Table:
    """Return a copy whose rows start on a cache line."""
    rows = aligned_zeros(len(table), table.dtype)
    rows.view(np.uint8)[:] = table.view(np.uint8)
    return rows


def record(**fields: Any) -> np.dtype[Any]:
    """Return the type of a row with these fields."""
    return np.dtype(list(fields.items()), align=True)


def _record_of_cache_lines(**fields: Any) -> np.dtype[Any]:
    """Return the type of a row with these fields, padded so that every row starts a cache line."""
    spare = -record(**fields).itemsize % _CACHE_LINE
    return record(**fields, padding=("u1", spare)) if spare else record(**fields)


def rows_of(dtype: np.dtype[Any], rows: list[dict[str, Any]]) -> Table:
    """Return a table with these rows. Fields that they leave out are zero."""
    table = np.zeros(len(rows), dtype)
    for name in rows[0] if rows else ():
        table[name] = [row[name] for row in rows]
    return table


PERSON = _record_of_cache_lines(
    # What nearly every turn needs fills the first cache line,
    clock="f8",  # when the current step ends, to finer than a tick
    field="i8",  # `fields[field + cell]` is what they walk down, towards their link
    due="i4",  # the tick of the next decision; NONE while off the timing wheel
    cell="i4",
    zone="i4",
    link="i4",  # the one that they are heading for
    target="i4",  # on a stair, the same as `link`
    reconsider_at="i4",
    heading="i1",  # the direction of the step that has been claimed
    state="u1",
    onward="u1",  # the steps that lead towards the link; 0 until worked out
    band="u1",  # where the person is counted in the link's queue
    at_door="?",  # on the threshold, and held there
    door_passages="u1",  # how many passages of a gate they take; above 1, nobody fits beside them
    weighs_queues="?",
    touched_obstacle="?",
    speed_down="f4",
    profile="i4",  # their route profile's row in `routes`
    waited="f8",
    # and what else a step or a crossing needs fills the second.
    distance="f4",  # walked so far
    stride_from="i4",  # the cell that the current step began in,
    stride_at="f4",  # and when; for trajectories
    steps_against="i4",  # steps that brought them no nearer to their opening
    crowded_until="i4",
    speed_flat="f4",
    speed_up="f4",
    speed_factor="f4",  # the share of their speed that they keep while their party catches up
    next_in_party="i4",  # the next of their party, in a ring
    link_back="i4",  # the reverse of the link that they last passed
    counted_distance="f4",  # from their link, as the doors beyond it count them
    gives_up_at="i4",
    watched="?",  # a process wants to know when they change zone, enter, or lose or find a route
    needs_route="?",  # something has changed, and they choose again before the next tick
    has_searched="?",  # unknown doors have led them astray, so they now try every door
    **{each.field: each.dtype for each in ATTRIBUTES},
    # The rest is seldom read.
    speed_ramp="f4",
    offset_u="f4",  # from the true starting position to the cell's centre
    offset_v="f4",
    last_target="i4",  # by which they last left a floor
    left_stair_by="i4",  # the link, until they enter a stair again
    assigned_target="i4",  # by a warden, for the floor that they start on
    first_chose_at="i4",  # the tick of their first choice on this floor
    keeps_route_until="i4",
    route_changes="i4",  # on this floor; each makes them slower to change again
    give_up="f4",  # the seconds that they will wait for a lift; infinite for any time
    gave_up_on="i4",  # the lift's row
    knowledge="u8",  # random bits that decide which of the little-known doors they know
    delay="f8",
)

CELL = record(
    occupant="i4",
    free_at="i4",  # the tick at which the time gap ends
    floor_area="f4",
    neighbours="u1",
    in_doorway="?",
    by_obstacle="?",
    surface="u1",  # its row in `surfaces`; the first is plain floor
)

SURFACE = record(
    speed_factor="f4",
    has_steps="?",
    uphill_u="f4",  # the direction in which those rise, along the grid's axes
    uphill_v="f4",
)

HAZARD_CELL = record(
    smoke="f4",  # the extinction coefficient, in 1/m
    cost="f4",  # what a metre from here counts for in the distance fields
    fire_distance="f4",  # to the nearest fire in the same zone
)

ZONE = _record_of_cache_lines(
    first_cell="i4",
    columns="i4",
    rows="i4",
    step_u="f4",
    step_v="f4",
    step_diagonal="f4",
    gap_scale="f4",  # the time gap times the width of a lane
    belt="f4",  # an escalator's speed
    rise="f4",  # of a flight of stairs
    people_stand="?",  # on an escalator
    on_stair="?",
    is_refuge="?",
    has_model="?",  # whether a published rule, or a user's own, moves people here
    rule="u1",
    has_hazards="?",  # whether its cells' rows in `hazards` are in use
    step_ticks="i4",  # if not 0, everyone steps together, once in this many ticks
    first_link="i4",  # its slice of `links_out`
    link_count="i4",
    first_target="i4",  # its floor's slice of `targets`
    target_count="i4",
    count="i4",
    capacity="i4",
    counted_in="i4",  # its row in `head_counts`
    has_surfaces="?",  # whether any of its cells is slower than plain floor
    count_at_door="i4",  # people held at the openings into it
    jammed_link="i4",  # where the last person to be blocked in it was going
    merge_credit="f4",  # passages owed to the floor; negative when owed to the stair
    changed_at="f8",
)

LINK = _record_of_cache_lines(
    # What nearly every turn needs fills the first cache line,
    field="i8",  # `fields[field + cell]` is the cell's distance from it
    headway="f8",
    zone="i4",
    to_zone="i4",  # NONE outside
    first_threshold="i4",
    threshold_count="i4",
    gate="i4",
    count_heading="i4",  # people who will pass it next
    count_at_door="i4",
    cause="i4",  # the link further on that is holding this one up
    reach="f4",  # how far sideways someone may move while crossing
    gait="u1",
    stream="u1",
    forward="i1",  # on a stair, the sign of u towards it
    side="i1",  # on a dog-leg landing, the sign of v of the flight it leads to
    tread_steps=("u1", 3),  # on a flight, the directions straight on, outwards and inwards
    has_potential="?",
    is_open_merge="?",  # it leads from a room onto a flight, which a stair's own stream takes too
    is_obstructed="?",  # by a queue beyond it, since its last passage
    watched="?",
    # and the times that a wait or a passage changes fill the second.
    usual_interval="f8",  # between passages, as people expect it
    seen_interval="f8",  # the same, as people have lately seen it
    passed_at="f8",
    backed_up_at="f8",  # when that last cost it some of its flow
    waiting="f8",  # person-seconds spent blocked on the way to it
    caused="f8",  # person-seconds for which it was the root cause
    caused_from="f8",
    caused_until="f8",
    # The rest is seldom read.
    potential="i8",  # the same in `potentials`, if it `has_potential`
    pool="i4",  # its row in `places`
    wheelchair_places="i4",  # how many of those a wheelchair takes
    wheelchairs_heading="i4",
    slot="i4",  # if it is a target, which of its floor's
    places_due="i4",  # if it is a target, the places that those bound for it will take
    stair_goes_on="i4",  # if it leads off a flight into a room, the target onto the next flight
    lift="i4",  # if people board a lift by it, that lift's row,
    next_landing="i4",  # its next landing's link, in a ring,
    round_trip="f4",  # the seconds that a car needs to fetch a full load from here,
    pick_up_time="f4",  # and to get here
    name_hash="u8",
    wall="f4",
    width="f4",
    seconds_per_metre="f4",  # for route choice
    stair_comes_by="i4",  # there, the link by which that stream enters the room,
    merge_reach="f4",  # how far off that is,
    merge_credit="f4",  # and the passages owed to the floor; negative when owed to the stair
    merge_overrun="f4",  # passages that the floor took beyond its share, and will never give back
)

# The chance of going straight ahead, and that of going either ahead or into the outer lane.
TREAD_ODDS = record(ahead="f8", ahead_or_outer="f8")
# The weight of a step in each direction, and the set of the steps that have any.
LANDING_ODDS = record(weights=("f8", 8), steps="u1")

THRESHOLD = record(cell="i4", along="f4", depth="f4", steps_across="u1")
# Of a storey of stair, or of a room with its rows of seats.
HEAD_COUNT = record(count="i4", peak_count="i4", critical_count="f4", area="f4")

ROUTE = record(
    cost_to_exit="f8",  # seconds and penalties, from passing the link to safety
    target_cost="f8",  # its penalty as a target; infinite if it is none
    known="f4",  # the share of people who know of it
    first_floor_route="i4",  # its row in `floor_routes` for its floor's first target
    transfer_lift="i4",  # from a stair into a sky lobby, the link into the lift there
    is_sound="?",  # as a target it is open, and no more hazardous or forbidden than the others
    is_goal="?",  # it leads into their goal, where they take no place of a refuge
    is_terminal="?",  # the journey ends inside: whoever passes it is taken off the grid
)

FLOOR_ROUTE = record(
    seconds="f4",  # from passing the link to passing the target
    next_link="i4",
    look_ahead="i8",  # at a wide opening, where the floor field for this route starts
)

LIFT = record(
    cars="i4",  # in service
    capacity="i4",
    start="f8",
    free_at="f8",  # when the average car will have delivered the load that it has
    stop_time="f4",
    serves_top_down="?",
    has_idle_car="?",  # so Python wants to know of the next call
)

# The steps that blocked people wait to take, into the cells whose time gaps end at one tick.
CLAIMS = record(count="i4", from_cell=("i4", MOST_CLAIMS), to_cell=("i4", MOST_CLAIMS))

WHEEL_ROW = record(earlier="i4", later="i4")  # its neighbours in a ring

TRANSFER = record(tick="i4", person="i4", link="i4")

RUN = record(
    random="u8",
    tick="i8",  # the next to be run
    active="i8",  # people who are on their way, or yet to set off or to enter
    logged="i8",
    moves="i8",
    decisions="i8",
    reconsider_ticks="i8",
    stay_weight="f8",
    aggressive_speedup="f8",
    merge_share="f8",
    caution="f8",
    smoke_law="u1",
    anyone_wide="?",
    anyone_in_party="?",
    started="?",
    routes_changed="?",
    alerted="?",  # something has just happened that Python waits for
)


class EngineState(NamedTuple):
    """Everything the kernel reads and writes. Zones' grids are slices of `cells`."""

    run: Table  # one RUN
    people: Table
    cells: Table
    awaited_steps: Table  # for each cell, the steps that its blocked occupant waits to take
    surfaces: Table
    hazards: Table  # HAZARD_CELL for each cell; empty in a building with no fire or smoke
    zones: Table
    head_counts: Table
    links: Table
    links_out: Table  # link numbers, grouped by the zone they leave
    thresholds: Table
    tread_odds: Table
    landing_odds: Table
    gates: Table  # the time at which each is next free
    places: Table  # left in each refuge and waiting lift car; the first row never runs out
    fields: Table
    potentials: Table  # like `fields`, for the links whose crowds spread out
    routes: Table  # ROUTE for each route profile and link
    targets: Table  # link numbers, grouped by floor
    floor_routes: Table  # FLOOR_ROUTE for each link and each target of its floor
    lifts: Table
    queues: Table  # people due at each link, by band of distance
    wheel: Table  # WHEEL_ROW for each slot, and then for each person
    claims: Table  # CLAIMS for each of the next ticks, in a ring
    lists: Table  # scratch: a row for each of a tick's lists of people
    log: Table
