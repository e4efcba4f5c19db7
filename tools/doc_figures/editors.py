"""The JSON Schema that ships with the buildings."""

from building_evac.examples import buildings_folder
from building_evac.scenario.json_schema import json_schema


def schema():
    (buildings_folder() / "building.schema.json").write_text(json_schema(), encoding="utf-8")
