"""Sums up what an import made, floor by floor."""

from typing import Any

from building_evac.importers.doors import FittedDoors
from building_evac.importers.plan import USUAL_STOREY, Plan, clean_name, located_name
from building_evac.importers.stairs import as_in_a_file

_LEVEL_LINE = (
    "Level {level} ({name}): {area:g} m², rooms {rooms}, doors {doors}, "
    "openings {openings}, people {people}"
)


def describe_floors(
    plan: Plan,
    fitted: dict[int, FittedDoors],
    areas: dict[int, float],
    groups: list[dict[str, Any]],
) -> list[dict[str, Any]]:
    """Return a row of figures for each floor, and add the closing sentences to the notes."""
    rows, notes = [], plan.notes
    for level, floor in plan.floors.items():
        row: dict[str, Any] = {
            "level": level,
            "name": clean_name(floor.name, f"level {level}"),
            "rooms": len(floor.rooms),
            "area": round(areas[level], 1),
            "doors": sum(door.name.split(" (")[0] != "opening" for door, _ in fitted[level].doors),
            "openings": sum(
                door.name.split(" (")[0] == "opening" for door, _ in fitted[level].doors
            ),
            "exits": sum(door.exit for door, _ in fitted[level].doors),
            "people": sum(
                g["count"] for g in groups if g["levels"] == level and not g.get("unused")
            ),
        }
        rows.append(row)
        notes.found(_LEVEL_LINE.format(**row))
    for level in plan.floors:
        if exits := [located_name(level, d.name, d.at) for d, _ in fitted[level].doors if d.exit]:
            notes.found("Exits", *exits)
    for stair in map(as_in_a_file, plan.stairs):
        notes.found(
            "Stairs", f"{stair['name']} (levels {stair['levels']}, {stair['width']:g} m wide)"
        )
    if missing_levels := sorted(set(range(min(plan.floors), max(plan.floors))) - set(plan.floors)):
        notes.left_out("Levels that the plan does not show", *map(str, missing_levels))
    if len(plan.floors) > 1 and any(
        floor.height is None for floor in list(plan.floors.values())[:-1]
    ):
        notes.guessed(f"Storeys are {USUAL_STOREY} m high")
    if any(group["remark"].startswith("assumed") for group in groups):
        notes.guessed("The people, from the IBC's load factors as publicly restated")
    notes.guessed("Everyone is an adult who sets off at once. Give them a `delay`")
    missing = sum(group["count"] for group in groups if group.get("unused"))
    if missing and any(row["exits"] for row in rows):
        notes.left_out(f"The people of rooms with no door, whose lines are comments: {missing:,}")
    return rows
