"""People's doses, and available against required safe egress time."""

import numpy as np

from building_evac.building.parts import OUTSIDE, Zone
from building_evac.engine.state import NONE
from building_evac.loading import Scenario
from building_evac.results.history import History
from building_evac.results.records import Doses, Verdict, ZoneTenability


def doses(history: History, scenario: Scenario) -> Doses | None:
    """Return the highest doses, which are unknown if anyone's is; None without fire data."""
    if history.doses is None or scenario.spec.tenability is None:
        return None
    highest = [round(float(each.max(initial=0)), 4) for each in history.doses]
    limit = scenario.spec.tenability.limits.dose
    gas, heat = (None if np.isnan(dose) else dose for dose in highest)
    over_limit = int((history.doses >= limit).any(axis=0).sum())
    return Doses(gas, heat, limit, over_limit, int(np.isnan(history.doses).any(axis=0).sum()))


def margins(history: History, scenario: Scenario) -> dict[str, ZoneTenability]:
    """Return available against required time, for each zone that has fire data."""
    if not (scenario.conditions and scenario.spec.tenability):
        return {}
    found, unsettled = {}, _zones_still_to_pass(history, scenario)
    # Those who are not on their way at the end will still be there, however late it gets.
    stays = np.isin(history.outcome, ("trapped", "sheltered", "incapacitated"))
    never_left = {history.zones[number] for number in history.last_zone[stays] if number != NONE}
    for zone, (aset, cause) in scenario.available_times.items():
        series = scenario.conditions.zones[zone]
        data_ends = round(float(series.times[-1] - scenario.spec.tenability.alarm_at), 1)
        rset = None if zone in unsettled else history.last_departures.get(zone, 0.0)
        verdict: Verdict
        if rset == 0:
            verdict = "unused"
        elif rset is None:
            too_late = aset is not None and (aset <= history.end_time or zone in never_left)
            verdict = "exceeded" if too_late else "unknown"
        elif aset is not None:
            verdict = "met" if rset <= aset else "exceeded"
        else:
            verdict = "met" if rset <= data_ends else "unknown"
        if verdict == "met" and not {"smoke", "temperature", "co"} <= set(series.values):
            verdict = "met in part"
        margin = None if aset is None or rset is None else round(aset - rset, 1)
        found[zone.name] = ZoneTenability(
            aset=aset,
            cause=cause,
            rset=rset,
            margin=margin,
            verdict=verdict,
            data_ends=data_ends,
        )
    return found


def _zones_still_to_pass(history: History, scenario: Scenario) -> set[Zone]:
    """Return the zones that anyone is in at the end, or that anyone left over may yet go through.

    Those are the zones on any route, with no turning back, from them to an exit or a refuge. Shut
    doors count as open, since someone may open them.
    """
    building, is_left = scenario.building, np.isin(history.outcome, ("trapped", "unfinished"))
    if not is_left.any():
        return history.occupied_at_end
    import networkx as nx  # a run that empties the building never needs it

    starts = {history.zones[number].name for number in history.last_zone[is_left] if number != NONE}
    groups = (scenario.groups[index].spec for index in np.unique(history.population.group[is_left]))
    starts |= {group.goal.room for group in groups if group.goal}
    graph, source = nx.Graph(building.graph), object()
    graph.add_edges_from((name, OUTSIDE) for name, zone in building.zones.items() if zone.refuge)
    graph.add_edges_from((source, name) for name in (*starts, OUTSIDE))
    # The source is joined to each start and to the outside. So a zone is on a route from a start to
    # the outside if it is on a cycle with both the source and the outside.
    on_a_route = next(
        nodes for nodes in nx.biconnected_components(graph) if {source, OUTSIDE} <= nodes
    )
    names = (on_a_route | starts) & set(building.zones)
    return history.occupied_at_end | {building.zones[name] for name in names}
