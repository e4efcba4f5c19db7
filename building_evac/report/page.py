"""Writes the HTML report: one file that loads nothing from the network."""

import base64
import io
from collections.abc import Iterable
from importlib.resources import files
from pathlib import Path
from typing import Any

import jinja2
from matplotlib import rc_context

from building_evac.files import replacing, require_writable_file
from building_evac.prescriptive.screening import Screening
from building_evac.report import criteria_text, findings, provenance, screening_text
from building_evac.report.blocks import VERDICTS
from building_evac.report.figures import Subject, charts_of, plot
from building_evac.report.floors import by_level
from building_evac.report.replay_data import replay_data
from building_evac.report.run_charts import levels_by_queueing
from building_evac.report.run_text import describe_tenability, draws_in_words
from building_evac.report.schedules import schedules
from building_evac.report.strategy import alarm_table, strategy
from building_evac.report.study_text import describe_study
from building_evac.report.style import quiet_about_glyphs
from building_evac.results.result import Result
from building_evac.simulation.run import simulate
from building_evac.studies.study import Study
from building_evac.uncertainty import with_draws
from building_evac.verification.checks import Evidence, as_text
from building_evac.version import __version__

_WEB = files("building_evac.report") / "web"
_MAPS = ("peak_density", "congestion")
_MOST_MAPPED_LEVELS = 3
_MOST_CHARTS = 40


def write_report(subject: Subject, path: str | Path) -> None:
    """Write an HTML report as a single file that opens offline.

    A run's report has its findings, a replay, charts and inputs. A study's report adds its
    statistics, and replays one of its runs. The others list each check.

    Args:
        subject: A `Result`, a `Study`, a `Screening` or `Evidence`.
        path: The file to write, ending in .html or .htm. An existing file is replaced.

    Example:
        >>> import tempfile
        >>> from pathlib import Path
        >>> import building_evac as be
        >>> room = {"name": "hall", "rect": [0, 0, 6, 4]}
        >>> door = {"name": "out", "at": [6, 2], "width": 0.8, "exit": True}
        >>> building = {
        ...     "floors": [{"levels": 0, "rooms": [room], "doors": [door]}],
        ...     "people": [{"in": "hall", "count": 5}],
        ... }
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = Path(folder) / "report.html"
        ...     be.write_report(be.simulate(be.load(building)), path)
        ...     "Everyone was out" in path.read_text(encoding="utf-8")
        True
    """
    require_writable_file(Path(path), (".html", ".htm"))
    charts_of(subject)  # refuses anything else
    if isinstance(subject, Evidence):
        page = _render("evidence.html", _of_evidence(subject))
    elif isinstance(subject, Screening):
        page = _render("codes.html", _of_screening(subject))
    else:
        page = _render(
            "report.html", _of_study(subject) if isinstance(subject, Study) else _of_run(subject)
        )
    with replacing(Path(path)) as (draft,):
        draft.write_text(page, encoding="utf-8")


def _render(template: str, values: dict[str, Any]) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("building_evac.report", "web"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.globals["verdicts"] = VERDICTS
    # The page's modules stay as they are written: an import map gives each name its text.
    modules = {
        each.name.removesuffix(".js"): _address("text/javascript", each.read_bytes())
        for each in _WEB.iterdir()
        if each.name.endswith(".js")
    }
    return environment.get_template(template).render(values, version=__version__, modules=modules)


def _address(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _pictures(
    subject: Subject, names: Iterable[str], level: int | None = None
) -> list[dict[str, str]]:
    pictures = []
    for name in list(names)[:_MOST_CHARTS]:
        drawing = io.BytesIO()
        # Text stays text, so that the browser finds a font for any script.
        with rc_context({"svg.fonttype": "none", "svg.hashsalt": "report"}), quiet_about_glyphs():
            figure = plot(subject, name, level=level)
            figure.savefig(drawing, format="svg", dpi=160, metadata={"Date": None, "Creator": None})
        title = figure.axes[0].get_title("left")
        pictures.append({"address": _address("image/svg+xml", drawing.getvalue()), "title": title})
    return pictures


def _mapped_levels(result: Result) -> list[int]:
    """Return the levels to map: for each distinct floor plan, the one with most queueing."""
    levels, chosen = by_level(result.scenario.building), dict[object, int]()
    for level in levels_by_queueing(result):
        if plan := frozenset(zone.grid for zone in levels[level][0] if not zone.stair):
            chosen.setdefault(plan, level)
    return list(chosen.values())[:_MOST_MAPPED_LEVELS]


def _verdict(
    answer: findings.Answer, criteria: list[criteria_text.Row], kind: str = "run"
) -> dict[str, Any]:
    """Return the headline and its colour. It is green only for a criterion or a target met."""
    met = criteria_text.overall(criteria)
    if kind == "size" and not criteria:
        met = True
    elif kind not in ("run", "size", "optimise", "sensitivity") and met is False:
        met = None  # some designs of a comparison are expected to miss
    tally = criteria_text.tally(criteria) if criteria or kind == "run" else ""
    tone = criteria_text.TONES[met if answer.is_good else False]
    return {"answer": answer, "tone": tone, "criteria": criteria, "tally": tally}


def _of_run(result: Result) -> dict[str, Any]:
    charts = _pictures(result, (name for name in charts_of(result) if name not in _MAPS))
    return {
        "name": result.name,
        "project": provenance.project(result.scenario),
        **_verdict(findings.answer_of_run(result), [*map(criteria_text.row_of, result.criteria)]),
        "warnings": result.warnings,
        "study": None,
        "left_inside": findings.left_inside(result),
        "bottlenecks": findings.bottlenecks(result),
        "tenability": list(describe_tenability(result)),
        "strategy": strategy(result.scenario),
        "alarms": alarm_table(result),
        "schedules": schedules(result),
        "replay": replay_data(result),
        "charts": charts,
        "maps": [
            each for level in _mapped_levels(result) for each in _pictures(result, _MAPS, level)
        ],
        "tables": provenance.run_tables(result),
        "particulars": provenance.particulars(result.scenario, result.seed),
        "limits": provenance.limits(result.scenario),
        "inputs": provenance.inputs(result.scenario),
    }


def _of_study(study: Study) -> dict[str, Any]:
    variant = study.featured
    seed = findings.typical_seed(variant)
    drawn = with_draws(variant.scenario, variant.draws(seed))
    result = simulate(drawn, seed=seed, time_limit=study.time_limit, record=True)
    which = "median" if variant.complete_runs == variant.runs else "worst"
    of_design = "" if study.kind in ("run", "sensitivity") else f" of the design “{variant.name}”"
    draws = f" and drew {draws_in_words(result.draws)}" if result.draws else ""
    _, *blocks = describe_study(study)
    charts, criteria = charts_of(study), criteria_text.rows_of_study(study.summary())
    layouts = [name for name in charts if name.startswith("layout/")]
    designs = [(each.name, each.input_sha256) for each in study.variants]
    return _of_run(result) | {
        "name": study.name,
        **_verdict(findings.answer_of_study(study), criteria, study.kind),
        "warnings": study.warnings,
        "study": {
            "blocks": blocks,
            "charts": _pictures(study, (name for name in charts if name not in layouts)),
            "layouts": _pictures(study, layouts),
            "shown": f"the {which} run{of_design}, which has the seed {seed}{draws}",
            "designs": list(dict.fromkeys(designs)) if len({*dict(designs).values()}) > 1 else [],
        },
        "particulars": provenance.particulars(variant.scenario, study.seed),
        "inputs": provenance.inputs(variant.scenario),
    }


def _of_screening(screening: Screening) -> dict[str, Any]:
    return {
        "name": screening.name,
        "project": provenance.project(screening.scenario),
        "screening": screening,
        "tally": screening_text.tally(screening),
        "run": screening_text.the_run(screening),
        "rules": screening_text.by_rule(screening),
        "maps": _pictures(screening, charts_of(screening)),
        "inputs": provenance.inputs(screening.scenario),
    }


def _of_evidence(evidence: Evidence) -> dict[str, Any]:
    charted = charts_of(evidence)
    pictures = dict(zip(charted, _pictures(evidence, charted), strict=False))
    return {"name": evidence.title, "evidence": evidence, "pictures": pictures, "as_text": as_text}
