"""The symbols of a plan: cells, steps, handrails and door leaves, as lines in metres."""

import numpy as np
import shapely
from shapely import Geometry

from building_evac.building.door_leaves import leaf_count
from building_evac.building.grid import BentLattice, Grid
from building_evac.building.parts import Opening, Surface, Zone
from building_evac.building.shapes import Floats, left_of

_QUARTER_TURN = np.linspace(0, np.pi / 2, 13)


def fill_of(zone: Zone) -> str:
    """Return the kind of area that a zone is coloured as, in the words of a plan's legend."""
    if zone.stair:
        is_second = zone.stair.shape == "scissor" and zone.stair.name.endswith("2")
        return "scissor's second stair" if is_second else "stair"
    return "refuge" if zone.refuge else "protected room" if zone.protected else zone.kind


def cell_edges(grid: Grid) -> list[Floats]:
    """Return the outlines of the walkable cells, as the fewest straight lines."""
    lattice, lines = grid.lattice, []
    walkable = np.pad((grid.part >= 0).reshape(lattice.rows, lattice.columns), 1)
    for cells, order in ((walkable, 1), (walkable.T, -1)):
        change = np.diff((cells[:-1] | cells[1:]).astype(np.int8), axis=1)
        ends = [np.argwhere(change == sign)[:, ::-order] for sign in (1, -1)]
        lines.append(np.stack(ends, axis=1))
    corners = np.concatenate(lines) * (lattice.cell_u, lattice.cell_v)
    return list(lattice.to_world(np.asarray(corners, float)))


def _along(flight: Zone, share: float) -> Floats:
    """Return the line along a flight that lies this share of the way across it."""
    lattice = flight.grid.lattice
    if isinstance(lattice, BentLattice):
        return np.asarray(lattice.right + share * (lattice.left - lattice.right))
    u = np.arange(lattice.columns + 1) * lattice.cell_u
    v = np.full(len(u), share * lattice.rows * lattice.cell_v)
    return lattice.to_world(np.column_stack([u, v]))


def treads(flight: Zone) -> list[Floats]:
    """Return a line across the flight at each riser."""
    return list(np.stack([_along(flight, 0), _along(flight, 1)], axis=1))


def handrails(flight: Zone) -> list[Floats]:
    """Return the line of each handrail that the flight has."""
    assert flight.stair
    reach = flight.stair.handrails / flight.stair.width
    shares = [reach, 1 - reach] * bool(reach) + [0.5] * flight.stair.central_handrail
    return [_along(flight, share) for share in shares]


def way_up(flight: Zone, foot: Floats) -> Floats:
    """Return a line up the flight from its foot, clear of any central handrail."""
    assert flight.stair
    line = _along(flight, 0.28 if flight.stair.central_handrail else 0.5)
    is_reversed = np.hypot(*(line[0] - foot)) > np.hypot(*(line[-1] - foot))
    return line[::-1] if is_reversed else line


def aisle_steps(aisle: Surface) -> list[Floats]:
    """Return a line across a stepped aisle at each riser."""
    assert aisle.uphill is not None
    across = left_of(aisle.uphill)
    corners = shapely.get_coordinates(aisle.polygon)
    up, side = corners @ aisle.uphill, corners @ across
    lines = [
        shapely.LineString([at * aisle.uphill + end * across for end in (side.min(), side.max())])
        for at in np.arange(up.min() + 1e-6, up.max(), aisle.tread)
    ]
    return lines_of(shapely.intersection(lines, aisle.polygon))


def door_leaves(door: Opening) -> list[Floats]:
    """Return each leaf, standing open, and its arc. The file does not say which side is hinged."""
    face = door.thresholds[door.zones.index(door.swing) if door.swing else 0]
    opens = face.inward if door.swing else -face.inward
    count = leaf_count(door)
    jambs, lines = np.linspace(face.ends[0], face.ends[1], count + 1), []
    for number in range(count):
        hinge, latch = jambs[number : number + 2][:: -1 if number % 2 else 1]
        arc = np.outer(np.cos(_QUARTER_TURN), latch - hinge)
        arc += np.outer(np.sin(_QUARTER_TURN), opens * door.width / count)
        lines.append(np.vstack([hinge + arc, hinge]))
    return lines


def lines_of(shapes: Geometry) -> list[Floats]:
    """Return the corners of each line in one geometry, or in an array of them."""
    return [shapely.get_coordinates(each) for each in shapely.get_parts(shapes) if each.length]
