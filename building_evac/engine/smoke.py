"""How much smoke slows people."""

from building_evac.engine.compiling import kernel
from building_evac.engine.state import FRIDOLF

# Frantzich and Nilsson (2003), as a share of free speed in the manner of FDS+Evac.
_CLEAR_TUNNEL_SPEED = 0.706  # m/s
_LOSS_PER_EXTINCTION = 0.057  # m²/s
_LEAST_SHARE = 0.1

# The design rule of Fridolf et al. (2019).
_SIGHT_OF_OBJECTS = 2.0  # visibility × extinction, for things that reflect light
_ENOUGH_SIGHT = 3.0  # m
_LOSS_PER_METRE = 0.34  # m/s for each m of sight less than that
_SLOWEST = 0.2  # m/s


@kernel
def speed_in_smoke(free: float, extinction: float, law: int) -> float:
    """Return the speed in m/s, given the extinction coefficient in 1/m."""
    if extinction <= 0:
        return free
    if law == FRIDOLF:
        short_of_sight = _ENOUGH_SIGHT - _SIGHT_OF_OBJECTS / extinction
        return min(free, max(_SLOWEST, free - _LOSS_PER_METRE * short_of_sight))
    return free * max(_LEAST_SHARE, 1 - _LOSS_PER_EXTINCTION * extinction / _CLEAR_TUNNEL_SPEED)
