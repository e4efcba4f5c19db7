"""A zone's straight walls, and the one that is nearest to a door.

A room has few walls, so plain numbers are many times quicker here than arrays.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from shapely import Geometry

from building_evac.building.shapes import Floats, edges
from building_evac.building.thresholds import WALL_TOLERANCE

Point = Sequence[float]

_SAME_CURVE = 0.85  # the least cosine between two walls that count as parts of one curved wall


class Wall(NamedTuple):
    """A wall's start, its run along x and y, and its length. The inside is on its left."""

    x: float
    y: float
    run_x: float
    run_y: float
    length: float

    def nearest_point(self, at: Point) -> Point:
        """Return the point of the wall that is nearest to this one."""
        x, y, run_x, run_y, length = self
        share = min(max(((at[0] - x) * run_x + (at[1] - y) * run_y) / length**2, 0.0), 1.0)
        return x + share * run_x, y + share * run_y

    def distance(self, at: Point) -> float:
        """Return how far the point is from the wall."""
        return math.dist(self.nearest_point(at), at)


def walls_of(area: Geometry) -> list[Wall]:
    """Return the area's walls, with those of its obstacles."""
    return [
        Wall(x, y, end_x - x, end_y - y, math.hypot(end_x - x, end_y - y))
        for (x, y), (end_x, end_y) in edges(area).tolist()
    ]


def closest_wall(walls: Sequence[Wall], at: Point, width: float) -> tuple[float, Floats, Floats]:
    """Return its distance, its nearest point, and the way out through a door of this width."""
    feet = [wall.nearest_point(at) for wall in walls]
    distances = [round(math.dist(foot, at), 6) for foot in feet]
    best = distances.index(min(distances))
    own, own_foot = walls[best], feet[best]
    # A curved wall is many short ones: take the mean direction of those that the door spans.
    along_x = along_y = 0.0
    for wall, foot in zip(walls, feet, strict=True):
        if math.dist(foot, own_foot) < width / 2 - WALL_TOLERANCE:
            overlap = wall.run_x * own.run_x + wall.run_y * own.run_y
            if overlap > _SAME_CURVE * wall.length * own.length:
                along_x += wall.run_x / wall.length
                along_y += wall.run_y / wall.length
    outward = np.array([along_y, -along_x]) / math.hypot(along_x, along_y)
    return math.dist(own_foot, at), np.array(own_foot), outward
