"""What someone needs in order to check a result: inputs, sources, seed and limits."""

import io
from collections.abc import Sequence

from ruamel.yaml import YAML

from building_evac.analysis.hand_calculation import hand_calculation
from building_evac.errors import listed
from building_evac.loading import Scenario
from building_evac.report.blocks import TextTable, clock, figure
from building_evac.report.floor_tables import floor_table, repeated_rooms
from building_evac.report.run_text import draws_in_words, group_table, lift_table, research_rules
from building_evac.results.result import Result
from building_evac.version import __version__

_SOURCES = {
    "sfpe": "Door and stair capacities of the SFPE Handbook's hydraulic model, on clear width less "
    "0.3 m. They are design values, taken from public restatements of the handbook.",
    "imo": "Door and stair capacities of IMO MSC.1/Circ.1533's simplified method, taken from a "
    "public restatement.",
    "drill": "Door capacity fitted to a Helsinki office drill (Hostikka et al. 2007). Stair "
    "capacities are those measured by Pauls (down) and Fruin (up). The speed down stairs is fitted "
    "to two of NIST's tower drills.",
    "lab": "Door capacity fitted to bottleneck experiments with fit adults. Stair capacities are "
    "those measured by Pauls (down) and Fruin (up). Not for design.",
    "none": "No capacity but the grid's own, which is several times what real doors pass. "
    "Not for design.",
}
_LIMITS = (
    "Door and stair capacities are inputs. Agreement with the hand calculation shows that the "
    "program does what it is told, not that a real crowd would.",
    "Many constants come from public restatements of the standards, and were not checked against "
    "the originals.",
    "Unless the file says otherwise, people know the building and learn at once of a door that "
    "shuts. Nobody pushes or falls, so crush conditions are not modelled.",
    "People move on a grid. Densities over small areas, and differences in width of less than a "
    "cell away from doors and stairs, are approximate.",
)


def project(scenario: Scenario) -> list[tuple[str, str]]:
    """Return (label, text) rows of what the file says under `project`."""
    given = scenario.spec.project.model_dump(exclude_none=True) if scenario.spec.project else {}
    labels = {"name": "Project", "number": "Project number", "checker": "Checked by"}
    return [(labels.get(key, key.capitalize()), text) for key, text in given.items()]


def particulars(scenario: Scenario, seed: int) -> list[tuple[str, str]]:
    """Return (label, text) rows that identify a run: version, seed, input hash and model."""
    model = scenario.spec.model
    rows = [
        ("Program", f"building-evac {__version__}"),
        ("Seed", str(seed)),
        ("Input SHA-256", scenario.input_sha256),
        ("Calibration", f"{model.calibration}. {_SOURCES[model.calibration]}"),
        ("Rules", f"{model.movement} movement, {model.conflict} conflicts, {model.routing} routes"),
    ]
    if scenario.draws:
        rows.append(("Drawn for this run", draws_in_words(scenario.draws)))
    if hand := hand_calculation(scenario):
        rows.append(
            (
                "Hand calculation",
                f"The longer of two times. Queueing, {hand['queueing']:,.0f} s: the first person "
                f"gets out, then {hand['people']:,} people pass {listed(hand['through'], 8)} "
                f"at {hand['flow']:g} persons/s in all. Walking, {hand['walking']:,.0f} s: "
                "the last to set off walks from the furthest place. Later events play no part.",
            )
        )
    return rows


def limits(scenario: Scenario) -> list[str]:
    """Return the limitations of the model that apply to this scenario, as sentences."""
    found, model = list(_LIMITS), scenario.spec.model
    if model.fire:
        found.insert(
            0,
            "The built-in fire and smoke are qualitative. They cannot show that a design is safe.",
        )
    if spec := scenario.spec.tenability:
        clear = " Where there is no fire data, the air is assumed to stay clean." * bool(
            spec.elsewhere
        )
        found.insert(
            0,
            f"Doses follow {spec.gas_dose} for gas and {spec.heat_dose} for heat, from "
            f"restatements of those laws. Nobody takes a dose in a lift.{clear}",
        )
    if research_rules(scenario):
        found.insert(0, "A research rule of movement is in use. It is not calibrated for design.")
    return found


def inputs(scenario: Scenario) -> str:
    """Return the file as it was run, with any values that were set from outside."""
    writer, text = YAML(typ="safe", pure=True), io.StringIO()
    writer.representer.sort_base_mapping_type_on_output = False
    writer.width = 100
    writer.dump(scenario.document.data, text)
    return text.getvalue()


def _rates(use: dict[str, float | None]) -> Sequence[str | None]:
    return [figure(use[key], ".2f") for key in ("width", "peak_flow", "capacity")]


def run_tables(result: Result) -> dict[str, TextTable]:
    """Return the report's tables of figures by title, leaving out empty ones."""
    rates = ("Width, m", "Sustained persons/s", "Capacity")
    doors = {
        name: (name, f"{use['people']:,}", clock(use["first"]), clock(use["last"]), *_rates(use))
        for name, use in result.doors.items()
    }
    stairs = [
        (name, f"{use['people']:,}", clock(use["cleared"]), *_rates(use), use["level_of_service"])
        for name, use in result.stairs.items()
    ]
    rooms = [
        (name, f"{use.people:,}", clock(use.cleared), f"{use.peak_density:.2f}")
        for name, use in result.rooms.items()
        if use.peak_density
    ]
    repeated = repeated_rooms(result)
    headings = ("People", "First", "Last", *rates)
    tables = {
        "Floors": floor_table(result),
        "Exits": TextTable(("Exit", *headings), [doors.pop(name) for name in result.exits]),
        "Stairs": TextTable(("Stair", "People", "Cleared", *rates, "Fruin level"), stairs),
        "Lifts": lift_table(result),
        "Groups": group_table(result),
        **({"Rooms, by name": repeated} if len(repeated.rows) < len(rooms) else {}),
        "Rooms": TextTable(("Room", "People", "Cleared", "Peak persons/m²"), rooms),
        "Doors": TextTable(("Door", *headings), list(doors.values())),
    }
    return {title: table for title, table in tables.items() if table.rows}
