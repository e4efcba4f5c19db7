"""The charts of one run. Each draws on the axes it is given."""

from collections import Counter
from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap, Normalize
from matplotlib.ticker import MaxNLocator

from building_evac.building.parts import Zone
from building_evac.calibration import FRUIN_STAIR
from building_evac.report.floors import checked_level, draw_outline, name_levels
from building_evac.report.style import BLUE, FAINT, INK, ORANGE, RED, colour, label, literal
from building_evac.results.crowding import CONGESTED, crowding
from building_evac.results.result import Result
from building_evac.simulation.run import recording_of

RunChart = Callable[[Axes, Result], None]

# Lighter is emptier, so the levels read in grey and to colour-blind readers.
SERVICE = ListedColormap(["#f7fbff", "#fde9a9", "#f9b45a", "#e5682f", "#ab2350", "#3f0d5c"])
_MOST_EXITS = 5
_MOST_DOORS = 20
_LEAST_DOSE = 1e-3
_FLOW_BINS = 40
_SHORTEST_BIN = 10.0  # s; in less, one passage more or fewer would swamp the flow


def curve(axes: Axes, result: Result) -> None:
    """Draw the number of people out against time, in all and by exit."""
    timeline = result.table("timeline")
    axes.step(timeline["time"], timeline["evacuated"], where="post", color=INK, lw=2, label="all")
    used = sorted(
        (name for name in result.exits if result.exits[name]["people"]),
        key=lambda name: -result.exits[name]["people"],
    )
    crossings = result.table("crossings")
    times, doors = np.array(crossings["time"]), np.array(crossings["door"])
    for number, name in enumerate(used[:_MOST_EXITS] if len(used) > 1 else ()):
        own = times[doors == name]
        shade = colour(number + (number >= 3))  # red is kept for casualties
        axes.step([0, *own], range(len(own) + 1), where="post", color=shade, label=literal(name))
    if result.incapacitated:
        victims = timeline["time"], timeline["incapacitated"]
        axes.step(*victims, where="post", color=RED, ls="--", label="incapacitated")
    axes.set(xlim=0, ylim=(0, 1.05 * max(result.people, 1)))
    label(axes, "People out", "Time, s", "People")


def floors(axes: Axes, result: Result) -> None:
    """Draw a bar for each floor, up to the time at which its rooms cleared."""
    building = result.scenario.building
    name_levels(axes, building)
    for level, floor in zip(building.levels, result.floors.values(), strict=True):
        left = floor["cleared"] is None
        time = result.end_time if left else floor["cleared"]
        axes.barh(int(level), time, 0.7, color="white" if left else BLUE, ec=RED if left else BLUE)
        if left:
            axes.text(
                time / 2, int(level), "not cleared", color=RED, ha="center", va="center", size=8
            )
    _mark_alarms(axes, result)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    label(axes, "When the rooms of each floor cleared", "Time, s", "Level")


def _mark_alarms(axes: Axes, result: Result) -> None:
    """Mark each floor's alarm, and grey out its bar before that, unless all sound at the start."""
    floors = zip(result.scenario.building.levels, result.floors.values(), strict=True)
    alarms = {int(level): floor.alarm for level, floor in floors if floor.alarm is not None}
    if result.scenario.alarms and alarms:
        levels, times = list(alarms), list(alarms.values())
        axes.barh(levels, times, 0.7, color=FAINT, ec=FAINT, lw=1.5)
        axes.plot(
            times, levels, "D", color=ORANGE, mec=INK, mew=0.5, ms=4, clip_on=False, label="alarm"
        )


def door_flow(axes: Axes, result: Result) -> None:
    """Draw a heat map of flow against time at the exits and busiest doors."""
    crossings = result.table("crossings")
    times, doors = np.array(crossings["time"]), np.array(crossings["door"])
    used = Counter(crossings["door"])
    busiest = sorted(used, key=lambda name: (name not in result.exits, -used[name]))[:_MOST_DOORS]
    busiest.sort(key=lambda name: -result.scenario.building.all_doors[name].level)
    step = max(_SHORTEST_BIN, float(np.ceil(result.end_time / _FLOW_BINS)))
    edges = np.arange(0, result.end_time + step + 1e-6, step)
    flows = np.array([np.histogram(times[doors == name], edges)[0] / step for name in busiest])
    mesh = axes.pcolormesh(
        edges, range(len(flows) + 1), flows.reshape(-1, len(edges) - 1), cmap="Blues", vmin=0
    )
    axes.figure.colorbar(mesh, ax=axes, label=f"Persons/s over {step:g} s")
    axes.set_ylim(len(busiest), 0)
    title = (
        "Flow at each door" if len(used) <= _MOST_DOORS else "Flow at exits and the busiest doors"
    )
    label(axes, title, "Time, s")
    axes.set_yticks(np.arange(len(busiest)) + 0.5, map(literal, busiest), size=8)
    axes.grid(False)


def margins(axes: Axes, result: Result) -> None:
    """Draw each zone's required egress time (RSET) against its available time (ASET)."""
    used = {name: z for name, z in result.tenability.items() if z["verdict"] != "unused"}
    names = sorted(used, key=lambda name: (used[name]["aset"] is None, used[name]["aset"]))[
        :_MOST_DOORS
    ]
    for row, zone in enumerate(map(used.__getitem__, names)):
        required = result.end_time if zone["rset"] is None else zone["rset"]
        axes.barh(row, required, 0.6, color=BLUE, label=None if row else "required")
        if zone["aset"] is not None:
            axes.barh(row, max(required - zone["aset"], 0), 0.6, zone["aset"], color=RED)
            axes.plot(zone["aset"], row, "D", color=INK, ms=5, label=None if row else "available")
    axes.set_ylim(len(names) - 0.4, -0.6)
    label(axes, "Available against required time", "Time, s")
    axes.set_yticks(range(len(names)), map(literal, names), size=8)


def doses(axes: Axes, result: Result) -> None:
    """Draw each person's gas and heat dose, highest first, with the design limit."""
    assert result.history.doses is not None and result.doses
    for name, own, shade in zip(("gas", "heat"), result.history.doses, (BLUE, ORANGE), strict=True):
        known = np.sort(own[own > _LEAST_DOSE])[::-1]
        unknown = f" ({np.isnan(own).sum():,} unknown)" if np.isnan(own).any() else ""
        axes.step(np.arange(len(known)) + 1, known, where="pre", color=shade, label=name + unknown)
    axes.axhline(result.doses["limit"], color=INK, ls="--", label="design limit")
    axes.set(yscale="log", ylim=_LEAST_DOSE, xlim=0)
    label(axes, "Each person's dose, highest first", "People", "Fractional effective dose")


def _stair_density(name: str, axes: Axes, result: Result) -> None:
    recording, stair = recording_of(result), result.scenario.building.stairs[name]
    counts, areas = (
        np.zeros((len(stair.levels) - 1, len(recording.frames))),
        np.zeros(len(stair.levels) - 1),
    )
    for number, zone in enumerate(recording.zones):
        if zone.stair is stair:
            counts[zone.storey - stair.levels[0]] += recording.head_counts[:, number]
            areas[zone.storey - stair.levels[0]] += zone.polygon.area
    service = np.digitize(counts / areas[:, None], 1 / np.array(FRUIN_STAIR))
    extent = (0, len(recording.frames) * recording.interval, stair.levels[0], stair.levels[-1])
    axes.imshow(
        service,
        SERVICE,
        _service_norm(),
        origin="lower",
        aspect="auto",
        extent=extent,
        interpolation="nearest",
    )
    _service_key(axes, "Fruin level for stairs")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    name_levels(axes, result.scenario.building)
    label(axes, f"Density on stair {literal(name)}", "Time, s", "Level")
    axes.grid(False)


def _service_norm() -> BoundaryNorm:
    return BoundaryNorm(np.arange(7) - 0.5, 6)


def _service_key(axes: Axes, title: str) -> None:
    key = axes.figure.colorbar(
        ScalarMappable(_service_norm(), SERVICE), ax=axes, label=title, shrink=0.9
    )
    key.set_ticks(range(6), labels=list("ABCDEF"))
    key.minorticks_off()


def cell_corners(zone: Zone) -> np.ndarray:
    """Return the x and the y of each corner of a zone's cells, as `pcolormesh` takes them."""
    lattice = zone.grid.lattice
    u, v = np.meshgrid(
        np.arange(lattice.columns + 1) * lattice.cell_u,
        np.arange(lattice.rows + 1) * lattice.cell_v,
    )
    return np.moveaxis(lattice.to_world(np.stack([u, v], axis=-1)), -1, 0)


def _peak_density(level: int, axes: Axes, result: Result) -> None:
    recording = recording_of(result)
    for zone in draw_outline(axes, result.scenario.building, level):
        service = crowding(recording, zone).service
        axes.pcolormesh(
            *cell_corners(zone), service, cmap=SERVICE, norm=_service_norm(), rasterized=True
        )
    _service_key(axes, "Fruin level")
    label(axes, f"Peak density, level {level}", "m", "m")
    axes.grid(False)


def _congestion(level: int, axes: Axes, result: Result) -> None:
    recording, zones = recording_of(result), draw_outline(axes, result.scenario.building, level)
    times = [crowding(recording, zone).congested for zone in zones]
    norm = Normalize(0, max([1.0, *(np.nanmax(each) for each in times)]))
    shades = colormaps["magma_r"].with_extremes(under="white")
    for zone, each in zip(zones, times, strict=True):
        axes.pcolormesh(
            *cell_corners(zone),
            np.where(each > 0, each, np.nan),
            cmap=shades,
            norm=norm,
            rasterized=True,
        )
    axes.figure.colorbar(
        ScalarMappable(norm, shades),
        ax=axes,
        label=f"Seconds over {CONGESTED:.1f} persons/m²",
        shrink=0.9,
    )
    label(axes, f"Time in congestion, level {level}", "m", "m")
    axes.grid(False)


def levels_by_queueing(result: Result) -> list[int]:
    """Return the levels, starting with the one in whose rooms people queued for longest."""
    waiting, doors = dict.fromkeys(result.scenario.building.levels, 0.0), Counter[int]()
    for link, seconds in zip(
        result.history.links, result.history.link_totals["waiting"], strict=True
    ):
        if link.zone and not link.zone.stair:
            waiting[link.zone.level] += seconds
            doors[link.zone.level] += 1
    return sorted(waiting, key=lambda level: (-round(waiting[level]), -doors[level]))


def charts_of_run(result: Result, level: int | str | None = None) -> dict[str, RunChart]:
    """Return the charts by name. The maps are of `level`, or of the one with most queueing."""
    building = result.scenario.building
    level = levels_by_queueing(result)[0] if level is None else level
    level = checked_level(building, level)
    charts: dict[str, RunChart] = {"curve": curve}
    if len(building.levels) > 1:
        charts["floors"] = floors
    if len(result.history.log) and any(door["people"] for door in result.doors.values()):
        charts["door_flow"] = door_flow
    if result.doses:
        charts |= {"margins": margins, "doses": doses}
    charts |= {f"stair_density/{name}": partial(_stair_density, name) for name in building.stairs}
    charts["peak_density"] = partial(_peak_density, level)
    charts["congestion"] = partial(_congestion, level)
    return charts
