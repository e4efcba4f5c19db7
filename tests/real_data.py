"""Finds third-party files that we cannot ship. Tests skip where they are absent."""

import os
from pathlib import Path

import pytest

_BESIDE_THE_CHECKOUT = Path(__file__).resolve().parents[2] / "shared" / "data"
DATA = Path(os.environ.get("BUILDING_EVAC_DATA", _BESIDE_THE_CHECKOUT))


def real(relative):
    if not (path := DATA / relative).exists():
        pytest.skip(f"no third-party data: set BUILDING_EVAC_DATA to the folder with {relative}")
    return path
