"""Exit attraction with trail-following and a smoke factor, after Fang and Yu: equations 1 to 4."""

import math

from building_evac.engine.compiling import kernel
from building_evac.engine.ranked.state import Ranking
from building_evac.engine.ranked.surroundings import can_claim, count_visits, distance, target_of
from building_evac.engine.state import NONE, World
from building_evac.engine.steps import STAY


@kernel
def trail_following(world: World, ranking: Ranking, who: int, tick: int) -> None:
    person, trails = world.people[who], ranking.tallies[0]
    zone, style = world.zones[person.zone], ranking.styles[person.zone]
    count_visits(world, ranking, who, trails)
    nearest, furthest, all_trails = math.inf, 0.0, 0.0
    for direction in range(9):
        target = target_of(world, person, direction)
        if target != NONE:
            # Only other people's trails draw a person.
            trails[direction] = ranking.marks[target].trail - trails[direction]
            all_trails += trails[direction]
            furthest = max(furthest, distance(world, person, target))
            nearest = min(nearest, distance(world, person, target))
    span = furthest - nearest if style.full_range else furthest
    for direction in range(9):
        target = target_of(world, person, direction)
        if target == NONE:
            continue
        if direction == STAY or can_claim(world, ranking, person, target, tick):
            to_exit = (furthest - distance(world, person, target)) / span
            to_trail = trails[direction] / max(all_trails, 1.0)
            attraction = (1 - style.conformity) * to_exit + style.conformity * to_trail
            if zone.has_air:  # the share of light that crosses the cell
                attraction *= math.exp(-world.air[target].smoke * zone.step_u)
            ranking.scores[who, direction] = attraction
