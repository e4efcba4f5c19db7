"""Says when a stair or an exit was little used, since then choice and not capacity set the time."""

from collections.abc import Iterator

import numpy as np

from building_evac.engine.state import NONE, Table
from building_evac.results.history import History
from building_evac.results.records import ExitUse, StairUse

TRY_DIRECTED = "Set `routing: directed` under `model` to see what the best split would give."

_FEWEST_PEOPLE = 20  # who could have taken it; with fewer, chance explains any split
_ALMOST_NOBODY = 0.05  # of those people, and
_OF_AN_EVEN_SHARE = 0.25  # at most this much of an even share
_LONG_IDLE = 30.0  # s, and
_IDLE_SHARE = 0.2  # at least this much of the time until the other was clear
_FEWEST_IN_QUEUE = 10
_QUEUED = 5.0  # s for each person, of waiting that a level's doors and exits caused
_MOST_NAMED = 3


def route_use_warnings(
    history: History, stairs: dict[str, StairUse], exits: dict[str, ExitUse]
) -> list[str]:
    """Return a sentence for those that took almost nobody, and one for each that stood idle."""
    uses = {("stair", name): (use.people, use.cleared) for name, use in stairs.items()}
    uses |= {("exit", name): (use.people, use.last) for name, use in exits.items()}
    unused, idle = [], []
    for (kind, name), others, alternatives, names in _rivals(history):
        people, last = uses[kind, name]
        could = people + len(np.unique(others))
        if could < _FEWEST_PEOPLE or (kind == "exit" and not _had_queues(history, name)):
            continue
        if people < could * min(
            _ALMOST_NOBODY, _OF_AN_EVEN_SHARE / (1 + len(np.unique(alternatives)))
        ):
            unused.append(f"{kind} {name} took {people:,} of the {could:,} people who could use it")
        elif last and (queue := _queue_after(history, last, others, alternatives)):
            other_kind, other = names[queue[0]]
            idle.append(
                f"{kind} {name} stood idle from {last:,.0f} s, while people queued for "
                f"{other_kind} {other} and were not all out until {queue[1]:,.0f} s"
            )
    return [_sentence(each) for each in (unused, idle) if each]


def _had_queues(history: History, exit_name: str) -> bool:
    """Tell whether people queued on this exit's level. If not, the choice of exit cost nothing."""
    level = next(each.opening.level for each in history.links if each.opening.name == exit_name)
    here = np.array([link.opening.level == level for link in history.links])
    is_door = np.array([link.opening.kind in ("door", "exit", "neck") for link in history.links])
    from_stair = np.array([bool(link.zone and link.zone.stair) for link in history.links])
    is_exit = np.array([link.is_exit for link in history.links])
    caused = history.link_totals["caused"][here & (is_exit | is_door & ~from_stair)].sum()
    return bool(caused > _QUEUED * history.passages[here & is_exit].sum())


def _sentence(findings: list[str]) -> str:
    more = len(findings) - _MOST_NAMED
    text = "; ".join(findings[:_MOST_NAMED]) + (f"; likewise {more} more" if more > 0 else "")
    return f"{text[0].upper()}{text[1:]}. {TRY_DIRECTED}"


def _rivals(
    history: History,
) -> Iterator[tuple[tuple[str, str], Table, Table, list[tuple[str, str]]]]:
    """Yield each stair and exit, with the people who could have taken it but took another.

    With them come the index of what each of them took, and the list that it is an index of.
    """
    offered = np.flatnonzero(history.floor_of_target != NONE).tolist()
    names = sorted({history.links[number].target_name for number in offered})
    name_of = np.full(len(history.links), NONE)
    name_of[offered] = [names.index(history.links[number].target_name) for number in offered]
    rows = history.transfers_by(name_of != NONE) if len(names) > 1 else history.log[:0]
    rows = rows[history.could_choose[rows["person"]]]
    taken, floors = name_of[rows["link"]], history.floor_of_target[rows["link"]]
    for number, name in enumerate(names):
        passed_by = np.isin(floors, history.floor_of_target[name_of == number]) & (taken != number)
        if passed_by.any():
            yield name, rows["person"][passed_by], taken[passed_by], names


def _queue_after(
    history: History, time: float, people: Table, taken: Table
) -> tuple[int, float] | None:
    """Return the stair or exit at which most of these people still queued long after this time.

    It comes as its index, with the time when they were out. Return None if too few queued.
    """
    out_at = np.nan_to_num(history.safe_at[people])
    long_after = np.maximum(_LONG_IDLE, _IDLE_SHARE * out_at)
    queued = (out_at - time > long_after) & (history.waited[people] > long_after / 2)
    if len(np.unique(people[queued])) < _FEWEST_IN_QUEUE:
        return None
    busiest = int(np.bincount(taken[queued]).argmax())
    return busiest, float(out_at[queued & (taken == busiest)].max())
