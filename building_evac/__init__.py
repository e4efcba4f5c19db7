"""Whole-building evacuation: `load` a building, then `simulate` it."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from building_evac.errors import InputError
from building_evac.version import __version__

if TYPE_CHECKING:
    from building_evac.loading import Scenario, load
    from building_evac.results.result import Result
    from building_evac.simulation.run import Simulation, simulate

__all__ = ["InputError", "Result", "Scenario", "Simulation", "__version__", "load", "simulate"]

# Imported on first use, so that the command's help does not wait for the numerical libraries.
_HOMES = {
    "Result": "results.result",
    "Scenario": "loading",
    "Simulation": "simulation.run",
    "load": "loading",
    "simulate": "simulation.run",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
