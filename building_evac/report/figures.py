"""Charts as matplotlib figures."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from building_evac.errors import InputError, quote, suggest
from building_evac.report.evidence_charts import charts_of_evidence
from building_evac.report.study_charts import charts_of_study
from building_evac.studies.study import Study
from building_evac.verification.checks import Evidence

Subject = Study | Evidence
_PANEL_INCHES = (6.4, 4.2)


def charts_of(subject: Subject) -> Mapping[str, Callable[[Axes, Any], None]]:
    if isinstance(subject, Study):
        return charts_of_study(subject)
    if isinstance(subject, Evidence):
        return charts_of_evidence(subject)
    raise InputError(f"{quote(subject)} has no charts. Pass what a run or a study returned.")


def plot(subject: Subject, chart: str | None = None) -> Figure:
    """Return one chart by its name, or all that suit the subject in one figure."""
    charts = charts_of(subject)
    if chart is not None and chart not in charts:
        raise InputError(f"{chart!r} is no chart of this. {suggest(chart, charts)}")
    chosen = [charts[chart]] if chart else list(charts.values())
    columns = max(min(len(chosen), 2 if len(chosen) <= 8 else 3), 1)
    rows = max(math.ceil(len(chosen) / columns), 1)
    size = (columns * _PANEL_INCHES[0], rows * _PANEL_INCHES[1])
    figure = Figure(figsize=size, layout="constrained")
    for number, draw in enumerate(chosen, start=1):
        draw(figure.add_subplot(rows, columns, number), subject)
    return figure
