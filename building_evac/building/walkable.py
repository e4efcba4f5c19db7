"""The building as flat polygons, for tools that know neither floors nor doors."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
import shapely
from shapely import Geometry

from building_evac.building.parts import Building, Opening, Zone
from building_evac.building.shapes import shrunk

APRON = 1.0  # m of ground outside each exit, so that people can be seen to pass it
_HALF_WALL = 0.005  # m taken off each zone, so that rooms which touch keep a wall between them
_OVERLAP = 0.12  # m that a doorway reaches into its zones; more than a door may stand off its wall


class Sheet(NamedTuple):
    """Zones that hang together and do not overlap in plan."""

    name: str
    zones: list[Zone]
    polygon: Geometry


def sheets(building: Building) -> Iterator[Sheet]:
    """Yield each connected part of each floor, and each storey of each stair's flights."""
    places: dict[str, nx.Graph] = defaultdict(nx.Graph)
    for zone in building.zones.values():
        places[_place(zone)].add_node(zone)
    doorways = defaultdict(list)
    for opening in building.openings:
        near, far = opening.zones[0], opening.zones[-1]
        if _place(near) == _place(far):
            places[_place(near)].add_edge(near, far)
            doorways[near].append(_doorway(opening))
        else:  # each sheet reaches up to the line where it meets the other
            for zone in opening.zones:
                doorways[zone].append(_doorway(opening))
    for place, graph in places.items():
        parts = []
        for members in nx.connected_components(graph):
            zones = [zone for zone in graph if zone in members]
            floors = [shrunk(zone.polygon, _HALF_WALL) for zone in zones]
            whole = shapely.union_all([*floors, *(d for zone in zones for d in doorways[zone])])
            parts += [(zones, polygon) for polygon in shapely.get_parts(whole)]
        for number, (zones, polygon) in enumerate(parts, start=1):
            yield Sheet(f"{place}-part-{number}" if len(parts) > 1 else place, zones, polygon)


def _place(zone: Zone) -> str:
    if zone.stair and zone.kind != "landing":
        return f"stair-{zone.stair.name}-above-{zone.level}"
    return f"level-{zone.level}"


def _doorway(opening: Opening) -> Geometry:
    face = opening.thresholds[0]
    beyond = APRON if opening.kind == "exit" else opening.wall + _OVERLAP
    near, far = face.ends + _OVERLAP * face.inward, face.ends - beyond * face.inward
    return shapely.Polygon([*near, *far[::-1]])
