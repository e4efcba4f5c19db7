"""Turns a room's narrow places into openings, so that they work as doors that were not drawn.

Every step across a neck is taken out of the grid. The cells on its two sides become thresholds.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from building_evac.building.cross_sections import CrossSection
from building_evac.building.grid import Grid
from building_evac.building.parts import Threshold
from building_evac.building.room_grid import connected_parts
from building_evac.building.shapes import SLIVER, Floats, left_of
from building_evac.building.thresholds import cells_around

_SMALLEST_DEAD_END = 6.0  # m²; a recess smaller than this holds too few people to queue
_MOST_FIELD_CELLS = 50_000_000  # for one room's necks; beyond it, only the narrowest are kept

GridStep = tuple[int, int, int]  # from a cell, in a direction, to a cell


class Necks(NamedTuple):
    """A room's grid without the steps across its necks, and the two faces of each neck."""

    grid: Grid
    faces: list[tuple[Threshold, Threshold]]


def cut_at_necks(grid: Grid, sections: list[CrossSection], doors: Sequence[Threshold]) -> Necks:
    """Make a neck of each section that the grid can represent."""
    sections = sections[: _MOST_FIELD_CELLS // (2 * grid.lattice.size)]
    crossings = [(section, _steps_across(grid, section)) for section in sections]
    while crossings:
        every_step = [step for _, steps in crossings for step in steps]
        cut = _without_steps(grid, every_step)
        # A step across two necks at once would dodge one of them, so nobody may take it.
        uses = Counter(frozenset((start, end)) for start, _, end in every_step)
        own = [[s for s in steps if uses[frozenset((s[0], s[2]))] == 1] for _, steps in crossings]
        unsound = _unsound(cut, own, doors)
        if not unsound:
            pairs = zip(crossings, own, strict=True)
            return Necks(cut, [_faces(grid, section, steps) for (section, _), steps in pairs])
        crossings = [each for number, each in enumerate(crossings) if number not in unsound]
    return Necks(grid, [])


def _normal(section: CrossSection) -> Floats:
    return np.array([section.along[1], -section.along[0]])


def _steps_across(grid: Grid, section: CrossSection) -> list[GridStep]:
    """Return the steps that cross the section, from the side that its normal points to."""
    lattice, steps = grid.lattice, list[GridStep]()
    axes = np.column_stack([section.along, _normal(section)])
    cells = cells_around(grid, section.middle, section.width / 2 + lattice.cell_u + lattice.cell_v)
    for direction in range(8):
        starts = cells[grid.neighbours[cells] >> direction & 1 == 1]
        ends = starts + lattice.offset(direction)
        (start_along, start_depth), (end_along, end_depth) = (
            ((lattice.centres[each] - section.middle) @ axes + (0, 1e-6)).T
            for each in (starts, ends)
        )
        crosses = (start_depth > 0) & (end_depth <= 0)
        share = start_depth / np.where(crosses, start_depth - end_depth, 1)
        crosses &= (
            np.abs(start_along + share * (end_along - start_along)) < section.width / 2 + SLIVER
        )
        steps += [
            (int(s), direction, int(e)) for s, e in zip(starts[crosses], ends[crosses], strict=True)
        ]
    return steps


def _without_steps(grid: Grid, steps: list[GridStep]) -> Grid:
    neighbours = grid.neighbours.copy()
    for start, direction, end in steps:
        neighbours[start] &= 0xFF ^ (1 << direction)
        neighbours[end] &= 0xFF ^ (1 << (direction ^ 4))
    part = np.where(grid.part >= 0, connected_parts(grid.lattice, neighbours), -1)
    return replace(grid, part=part.astype(np.int32), neighbours=neighbours, is_open=False)


def _unsound(cut: Grid, necks: list[list[GridStep]], doors: Sequence[Threshold]) -> set[int]:
    """Return the necks that split some opening's threshold, or that only shut off a recess."""
    sides = [[{int(cut.part[step[end]]) for step in steps} for end in (0, 2)] for steps in necks]
    door_parts = [set(cut.part[face.cells].tolist()) for face in doors]
    in_split_door = {
        cell
        for face, parts in zip(doors, door_parts, strict=True)
        for cell in face.cells.tolist()
        if len(parts) > 1
    }
    openings = Counter(part for parts in (*door_parts, *sum(sides, [])) for part in parts)  # noqa: RUF017
    areas = np.bincount(cut.part[cut.walkable], cut.floor_area[cut.walkable])
    recesses = {p for p, count in openings.items() if count == 1 and areas[p] < _SMALLEST_DEAD_END}
    return {
        number
        for number, (steps, both) in enumerate(zip(necks, sides, strict=True))
        if any(len(parts) != 1 or parts & recesses for parts in both)
        or any(start in in_split_door and end in in_split_door for start, _, end in steps)
    } or {
        number
        for number, steps in enumerate(necks)
        if any(start in in_split_door or end in in_split_door for start, _, end in steps)
    }


def _faces(grid: Grid, section: CrossSection, steps: list[GridStep]) -> tuple[Threshold, Threshold]:
    starts, directions, ends = np.array(steps).T
    return (
        _face(grid, section, _normal(section), starts, directions),
        _face(grid, section, -_normal(section), ends, directions ^ 4),
    )


def _face(
    grid: Grid,
    section: CrossSection,
    inward: Floats,
    starts: NDArray[np.intp],
    directions: NDArray[np.intp],
) -> Threshold:
    cells, row = np.unique(starts, return_inverse=True)
    steps_across = np.zeros(len(cells), np.uint8)
    np.bitwise_or.at(steps_across, row, (1 << directions).astype(np.uint8))
    offsets = grid.lattice.centres[cells] - section.middle
    along, depth = offsets @ left_of(inward), np.maximum(offsets @ inward, SLIVER)
    return Threshold(grid, section.middle, inward, section.width, cells, along, depth, steps_across)
