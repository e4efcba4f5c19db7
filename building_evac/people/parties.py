"""People who stay together."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from building_evac.building.shapes import Floats
from building_evac.people.groups import ResolvedGroup

_STRIP = 3.0  # m; a room is read in strips this wide, so that a party starts close together


def form_parties(groups: Sequence[ResolvedGroup], position: Floats) -> NDArray[np.intp]:
    """Return for each person the id of one member of their party; their own if they are alone."""
    party, start = np.arange(len(position)), 0
    named: dict[tuple[str, int], int] = {}
    for group in groups:
        for batch in group.batches:
            ids, start = np.arange(start, start + batch.count), start + batch.count
            if group.spec.party and batch.count:
                party[ids] = named.setdefault((group.spec.party, batch.zone.level), int(ids[0]))
            elif (size := group.spec.party_size) > 1:
                if batch.arrivals is None:
                    strip = np.floor(position[ids, 1] / _STRIP)
                    ids = ids[np.lexsort((position[ids, 0] * (-1) ** (strip % 2), strip))]
                party[ids] = ids[np.arange(len(ids)) // size * size]
    return party


def shared(pick: np.ufunc, values: Floats, party: NDArray[np.intp]) -> Floats:
    """Give each person the least or the greatest of their party's values."""
    members = np.flatnonzero(party != np.arange(len(party)))
    if not len(members):
        return values
    picked = values.copy()
    pick.at(picked, party[members], values[members])
    return picked[party]


def rings(party: NDArray[np.intp], none: int) -> NDArray[np.intp]:
    """Return the next member of each person's party, in a ring; `none` for those alone."""
    order = np.argsort(party, kind="stable")
    following = np.roll(order, -1)
    firsts = order[np.searchsorted(party[order], party[order])]
    next_in_party = np.empty_like(party)
    next_in_party[order] = np.where(party[following] == party[order], following, firsts)
    return np.where(next_in_party == np.arange(len(party)), none, next_in_party)
