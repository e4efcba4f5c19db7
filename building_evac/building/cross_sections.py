"""Finds the narrow places in a room's floor, as lines from wall to wall."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely import Geometry

from building_evac.building.parts import Threshold
from building_evac.building.room_grid import SHUT_GAP
from building_evac.building.shapes import SLIVER, Floats, edges, left_of
from building_evac.building.thresholds import WALL_TOLERANCE

WIDEST_NECK = 6.0  # m; in anything wider, the grid passes fewer people than a calibration allows
_SAME_PASSAGE = 3.0  # m; of two sections that face each other this closely, one is enough
_SAME_PLACE = 0.3  # m
_PASSAGE_DEPTH = 0.5  # m before a door, at which the floor's width is measured


class CrossSection(NamedTuple):
    """A line across the floor.

    Attributes:
        ends: Its two ends, as (end, xy).
        rings: The closed walls that it joins, by number: the outline, or a free-standing obstacle.
    """

    ends: Floats
    rings: tuple[int, int]

    @property
    def width(self) -> float:
        """The clear width, in m."""
        return float(np.hypot(*(self.ends[1] - self.ends[0])))

    @property
    def middle(self) -> Floats:
        """The point halfway across."""
        return np.asarray(self.ends.mean(axis=0))

    @property
    def along(self) -> Floats:
        """The unit vector from the first end to the second."""
        return np.asarray((self.ends[1] - self.ends[0]) / self.width)


def limiting_sections(
    area: Geometry, outlets: Sequence[Threshold], capacity: Callable[[float], float], most: float
) -> list[CrossSection]:
    """Return the sections that pass fewer people than can leave the room, narrowest first.

    Args:
        outlets: The openings that lead on towards safety.
        capacity: Gives the persons/s through a passage of some width.
        most: The persons/s that the outlets can pass together.
    """
    widths = np.arange(SHUT_GAP, WIDEST_NECK, 0.05)
    limiting = [width for width in widths.tolist() if capacity(width) < most]
    if not limiting:
        return []
    found = _local_narrowings(area, outlets, reach=limiting[-1] + 0.05)
    found = _one_for_each_passage([s for s in found if capacity(s.width) < most], area, outlets)
    return _without_a_roomy_way_round(found, capacity, most)


def _corners(area: Geometry) -> tuple[Floats, Floats, NDArray[np.intp]]:
    """Return the corners that jut into the floor; and every wall, with the number of its ring."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(area.simplify(SLIVER))))
    corners, walls, numbers = [], [], []
    for number, ring in enumerate(rings):
        points = shapely.get_coordinates(ring)
        ahead = np.diff(points, axis=0)
        behind = np.roll(ahead, 1, axis=0)
        corners.append(points[:-1][behind[:, 0] * ahead[:, 1] < behind[:, 1] * ahead[:, 0]])
        walls.append(np.stack([points[:-1], points[1:]], axis=1))
        numbers.append(np.full(len(ahead), number))
    return np.concatenate(corners), np.concatenate(walls), np.concatenate(numbers)


def _local_narrowings(
    area: Geometry, outlets: Sequence[Threshold], reach: float
) -> list[CrossSection]:
    """Return lines from wall to wall, from each jutting corner and door jamb, narrowest first."""
    corners, walls, ring_of = _corners(area)
    lines = shapely.linestrings(walls)
    tree = shapely.STRtree(lines)
    starts = shapely.points(np.concatenate([corners, *(face.ends for face in outlets)]))
    own_wall = tree.nearest(starts)
    starts = shapely.get_point(shapely.shortest_line(lines[own_wall], starts), 0)
    start, wall = tree.query(starts, predicate="dwithin", distance=reach)
    spans = shapely.shortest_line(starts[start], lines[wall])
    ends, widths = shapely.get_coordinates(spans).reshape(-1, 2, 2), shapely.length(spans)
    middles = shapely.points(ends.mean(axis=1))
    # A true section is the diameter of a circle with no wall inside it.
    clearance = shapely.distance(middles, lines[tree.nearest(middles)])
    # Walls that nobody can pass between count as one ring.
    touching = ring_of[own_wall[start]][widths < SHUT_GAP], ring_of[wall][widths < SHUT_GAP]
    joins = coo_array((np.ones(len(touching[0])), touching), shape=(ring_of[-1] + 1,) * 2)
    ring_of = connected_components(joins, directed=False)[1][ring_of]
    is_section = (widths >= SHUT_GAP) & (clearance > 0.49 * widths) & area.contains(middles)
    found = [
        CrossSection(ends[n], (int(ring_of[own_wall[start[n]]]), int(ring_of[wall[n]])))
        for n in np.flatnonzero(is_section)
    ]
    return sorted(found, key=lambda section: round(section.width, 3))


def _one_for_each_passage(
    sections: list[CrossSection], area: Geometry, outlets: Sequence[Threshold]
) -> list[CrossSection]:
    kept: list[CrossSection] = []
    middles = np.empty((len(sections), 2))
    doors = shapely.multipoints(np.array([face.middle for face in outlets]))
    for section in sections:
        apart = np.hypot(*(middles[: len(kept)] - section.middle).T)
        near = np.flatnonzero(apart < max(_SAME_PASSAGE, section.width))
        if not any(_makes_needless(kept[n], section, area, doors) for n in near):
            middles[len(kept)] = section.middle
            kept.append(section)
    return kept


def _makes_needless(kept: CrossSection, new: CrossSection, area: Geometry, doors: Geometry) -> bool:
    """Tell whether the new section crosses the other, or limits the same people just after it."""
    offset = new.middle - kept.middle
    inner_parts = (s.middle + 0.98 * (s.ends - s.middle) for s in (kept, new))
    if np.hypot(*offset) < _SAME_PLACE or shapely.intersects(*map(shapely.LineString, inner_parts)):
        return True
    face_each_other = abs(kept.along @ new.along) > 0.8 and abs(offset @ kept.along) < new.width / 2
    between = shapely.multipoints(np.concatenate([kept.ends, new.ends])).convex_hull
    return bool(
        face_each_other
        and np.hypot(*offset) < _SAME_PASSAGE
        and area.contains(shapely.LineString([kept.middle, new.middle]))
        and between.distance(doors) > WALL_TOLERANCE
    )


def _without_a_roomy_way_round(
    sections: list[CrossSection], capacity: Callable[[float], float], most: float
) -> list[CrossSection]:
    """Keep the gaps beside an obstacle only where a whole row of gaps limits the flow.

    Such a row is a cycle in the graph whose nodes are rings of wall, and whose edges are sections.
    """
    if all(section.rings[0] == section.rings[1] for section in sections):
        return sections
    import networkx as nx  # most runs never need it

    graph = nx.MultiGraph()
    for number, section in enumerate(sections):
        graph.add_edge(*section.rings, key=number, weight=capacity(section.width))
    kept = []
    for number, section in enumerate(sections):
        own = capacity(section.width)
        graph.remove_edge(*section.rings, key=number)
        reached = nx.single_source_dijkstra_path_length(graph, section.rings[0], cutoff=most - own)
        graph.add_edge(*section.rings, key=number, weight=own)
        if section.rings[1] in reached:
            kept.append(section)
    return kept


def width_before(face: Threshold, area: Geometry) -> float:
    """Return the floor's width from wall to wall just before an opening; infinite if it is wide."""
    if face.grid.is_open and face.grid.lattice.short_side >= WIDEST_NECK:
        return np.inf
    centre = face.middle + _PASSAGE_DEPTH * face.inward
    left = left_of(face.inward)
    if not shapely.contains_xy(area, *centre):
        return np.inf
    across = shapely.LineString([centre - WIDEST_NECK * left, centre + WIDEST_NECK * left])
    pieces = shapely.get_parts(shapely.line_merge(across.intersection(area)))
    width = min(pieces, key=shapely.Point(centre).distance).length if len(pieces) else np.inf
    return float(width) if face.width - SHUT_GAP < width < WIDEST_NECK else np.inf


def width_between(
    first: Threshold, second: Threshold, area: Geometry, swept: Geometry | None = None
) -> float:
    """Return the least width that someone passes on a landing, between these two flights.

    It is infinite if that is no less than the flights' own. With `swept`, it is the width between
    that part of the floor and the far side of the landing.
    """
    margin = 0.01  # m of each opening left as wall, so that two which touch keep a post between
    openings = [
        shapely.LineString(face.middle + (face.ends - face.middle) * (1 - 2 * margin / face.width))
        for face in (first, second)
    ]
    gaps = shapely.union_all(shapely.buffer(openings, WALL_TOLERANCE, cap_style="flat"))
    walls = shapely.multilinestrings(shapely.linestrings(edges(area))).difference(gaps)
    sides = shapely.get_parts(shapely.line_merge(walls))
    if len(sides) != 2:
        return np.inf
    width = float(shapely.distance(sides, swept).max() if swept else sides[0].distance(sides[1]))
    return width if width < first.width - 3 * margin else np.inf
