"""What the commands print. Users' names are never read as markup or terminal codes."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from building_evac.errors import printable

if TYPE_CHECKING:
    from building_evac.loading import Scenario
    from building_evac.results.result import Result

_WIDE = 200  # columns, so that a table sent to a file keeps one row to a line
_MOST_ROWS = 10
_MOST_BOTTLENECKS = 3


def note(message: str) -> None:
    print(printable(message), file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        note(f"Warning: {warning}")


def say(line: str = "", style: str = "") -> None:
    Console(soft_wrap=True).print(Text(printable(line), style))


def show_table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print a table whose first column is names and whose others are figures."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, heading in enumerate(headings):
        table.add_column(
            Text(printable(heading)), justify="right" if index else "left", overflow="fold"
        )
    for row in rows:
        table.add_row(*(Text("-" if cell is None else printable(str(cell))) for cell in row))
    say()
    Console(width=None if sys.stdout.isatty() else _WIDE).print(table)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """Show a bar on a terminal, and say when the wait is for the compiler."""
    from building_evac.engine.compiling import announcing_compilation

    console = Console(stderr=True)
    columns = TextColumn(label), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    notice = "Compiling the engine. This takes about half a minute, on the first run only."
    with announcing_compilation(lambda: note(notice)):
        if not console.is_terminal:
            yield lambda done, total: None
            return
        with bar:
            task = bar.add_task(label, total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total)


def clock(seconds: float | None) -> str | None:
    """Write a time as minutes and seconds.

    >>> clock(1012.4)
    '16:52'
    """
    return None if seconds is None else "{}:{:02}".format(*divmod(round(seconds), 60))


def _count(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def _people(number: int) -> str:
    return _count(number, "person", "people")


def show_scenario(scenario: "Scenario") -> None:
    building = scenario.building
    rooms = sum(zone.stair is None for zone in building.zones.values())
    cells = sum(len(zone.grid.walkable) for zone in building.zones.values())
    verdict = _count(len(scenario.warnings), "warning") if scenario.warnings else "no faults"
    say(f"{scenario.name}: ready to run, with {verdict}.", "bold")
    parts = (
        _count(len(building.levels), "level"),
        _count(rooms, "room"),
        _count(len(building.stairs), "stair"),
        _count(len(building.doors) - len(building.exits), "door"),
        _count(len(building.exits), "exit"),
        _count(cells, "cell"),
        _people(scenario.people),
    )
    say(f"{', '.join(parts)}; calibration {scenario.spec.model.calibration}.")


def show_result(result: "Result") -> None:
    say(f"{result.name}: {_people(result.people)}, {result.calibration}, seed {result.seed}")
    model = result.scenario.spec.model
    if (model.movement, model.conflict) != ("steepest-descent", "random"):
        say(f"Rules: {model.movement} and {model.conflict}, which are not calibrated for design.")
    if fire := result.fire:
        say(
            f"Fire in {fire['zone']} at [{fire['x']:g}, {fire['y']:g}] from {fire['time']:g} s: "
            f"{_count(result.burned_cells, 'cell')} burned. Its spread is qualitative."
        )
    if (time := result.evacuation_time) is not None:
        say(f"Everyone was out after {time:.1f} s ({clock(time)}).", "bold green")
    else:
        left = _people(result.people - result.evacuated)
        say(f"No evacuation time: {left} still inside at {result.end_time:.1f} s.", "bold red")
        _show_left_inside("trapped, with no way out", result.trapped_in)
        _show_left_inside("overcome by fire or smoke", result.incapacitated_in)
        _show_left_inside("still on their way at the time limit", result.unfinished_in)
    exits = [
        (name, use["people"], clock(use["first"]), clock(use["last"]))
        for name, use in result.exits.items()
    ]
    _show_busiest(("Exit", "People", "First", "Last"), exits)
    stairs = [
        (
            name,
            use["people"],
            clock(use["cleared"]),
            *map(_rate, (use["peak_flow"], use["capacity"])),
        )
        for name, use in result.stairs.items()
    ]
    _show_busiest(("Stair", "People", "Cleared", "Peak persons/s", "Capacity"), stairs)
    _show_floors(result)
    _show_bottlenecks(result)


def _rate(flow: float | None) -> str | None:
    return None if flow is None else f"{flow:.2f}"


def _show_busiest(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    if rows:
        show_table(headings, sorted(rows, key=lambda row: -int(str(row[1])))[:_MOST_ROWS])
    if len(rows) > _MOST_ROWS:
        say(f"and {len(rows) - _MOST_ROWS} more; --json lists all.")


def _show_left_inside(reason: str, zones: Mapping[str, int]) -> None:
    if zones:
        say(f"{_people(sum(zones.values()))} {reason}:")
        for name, count in sorted(zones.items(), key=lambda each: -each[1])[:_MOST_ROWS]:
            say(f"  {count:,} in {name}")
    if len(zones) > _MOST_ROWS:
        say(f"  and others in {len(zones) - _MOST_ROWS} more zones; --json lists all.")


def _show_floors(result: "Result") -> None:
    # A level with an exit clears last only because everyone passes through it.
    passed_through = {name.partition("/")[0] for name in result.exits}
    cleared = sorted(
        (floor["cleared"], level)
        for level, floor in result.floors.items()
        if floor["people"] and floor["cleared"] and level not in passed_through
    )
    if len(cleared) > 1 and result.evacuation_time is not None:
        (early, first), (late, last) = cleared[0], cleared[-1]
        say()
        say(f"Floors cleared from {clock(early)} (level {first}) to {clock(late)} (level {last}).")


def _show_bottlenecks(result: "Result") -> None:
    say()
    if not result.bottlenecks:
        say("No queue of note.")
        return
    say("Worst bottlenecks, by the waiting they caused:", "bold")
    for each in result.bottlenecks[:_MOST_BOTTLENECKS]:
        minutes = each["waiting"] / 60
        say(
            f"  {each['kind']} {each['name']}: {minutes:,.{0 if minutes > 10 else 1}f} "
            f"person-minutes, from {clock(each['start'])} to {clock(each['end'])}"
        )
