"""Charts as matplotlib figures."""

import math

from matplotlib.figure import Figure

from building_evac.errors import InputError, suggest
from building_evac.report.study_charts import charts_of
from building_evac.studies.study import Study

_PANEL_INCHES = (6.4, 4.2)


def plot(subject: Study, chart: str | None = None) -> Figure:
    """Return one chart by its name, or all that suit the subject in one figure."""
    charts = charts_of(subject)
    if chart is not None and chart not in charts:
        raise InputError(f"{chart!r} is no chart of this. {suggest(chart, charts)}")
    chosen = [charts[chart]] if chart else list(charts.values())
    columns = min(len(chosen), 2)
    rows = math.ceil(len(chosen) / columns)
    size = (columns * _PANEL_INCHES[0], rows * _PANEL_INCHES[1])
    figure = Figure(figsize=size, layout="constrained")
    for number, draw in enumerate(chosen, start=1):
        draw(figure.add_subplot(rows, columns, number), subject)
    return figure
