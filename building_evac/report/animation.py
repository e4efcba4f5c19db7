"""A film of one floor."""

import shutil
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.animation import AbstractMovieWriter, FFMpegWriter, PillowWriter
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from building_evac.errors import InputError
from building_evac.files import replacing, require_writable_file
from building_evac.report.blocks import clock, people
from building_evac.report.floors import checked_level, draw_outline
from building_evac.report.run_charts import levels_by_queueing
from building_evac.report.style import BLUE, INK, RED, literal, quiet_about_glyphs
from building_evac.results.recording import FIRE, Recording
from building_evac.results.result import Result
from building_evac.simulation.run import recording_of

_FPS = 15
_MOST_FRAMES = 300
_BODY = 0.36  # m across, as drawn
_FASTEST_WALK = 3.0  # m/s; anything quicker is a change of floor, not a walk


def animate(result: Result, path: str | Path, *, level: int | str | None = None) -> None:
    """Write a video of one floor until it is empty, sped up if need be to last 20 s at most.

    Args:
        result: The run to show.
        path: The file to write: a .gif, or an .mp4, which needs ffmpeg. An existing file is
            replaced.
        level: The level's number or name; by default the one with the most queueing.

    Example:
        >>> import tempfile
        >>> from pathlib import Path
        >>> import building_evac as be
        >>> room = {"name": "hall", "rect": [0, 0, 2, 2]}
        >>> door = {"name": "out", "at": [2, 1], "width": 0.8, "exit": True}
        >>> building = {
        ...     "floors": [{"levels": 0, "rooms": [room], "doors": [door]}],
        ...     "people": [{"in": "hall", "count": 1}],
        ... }
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = Path(folder) / "hall.gif"
        ...     be.animate(be.simulate(be.load(building)), path)
        ...     path.read_bytes()[:3]
        b'GIF'
    """
    path, building = Path(path), result.scenario.building
    require_writable_file(path, (".gif", ".mp4"))
    level = levels_by_queueing(result)[0] if level is None else level
    program = _ffmpeg() if path.suffix.lower() == ".mp4" else None
    writer: AbstractMovieWriter = FFMpegWriter(_FPS) if program else PillowWriter(_FPS)
    recording = recording_of(result)
    figure = Figure(figsize=(8, 6), layout="constrained")
    axes = figure.add_subplot()
    zones = [
        recording.zones.index(z)
        for z in draw_outline(axes, building, checked_level(building, level))
    ]
    title = axes.set_title("Level", loc="left", color=INK)
    axes.set_axis_off()
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    points = np.ptp(axes.transData.transform([(0, 0), (1, 0)])[:, 0]) * 72 / figure.dpi
    centres = np.full((recording.first_cells[-1] + 1, 2), np.nan)  # the last is for NONE
    for number in zones:
        centres[slice(*recording.first_cells[number : number + 2])] = recording.zones[
            number
        ].grid.lattice.centres
    air = axes.scatter([], [], (0.45 * points) ** 2, marker="s", lw=0, zorder=2)
    dots = axes.scatter([], [], max(_BODY * points, 2.5) ** 2, color=BLUE, lw=0, zorder=5)
    with (
        replacing(path) as (draft,),
        rc_context({"animation.ffmpeg_path": program or "ffmpeg"}),
        quiet_about_glyphs(),
        writer.saving(figure, draft, dpi=90),
    ):
        for time in _times(recording, zones):
            places = _places(recording, centres, time)
            dots.set_offsets(places)
            cells, colours = _fire_and_smoke(recording, zones, time)
            air.set_offsets(centres[cells])
            air.set_facecolor(colours)  # type: ignore[arg-type]
            title.set_text(
                f"{literal(result.name)}, level {level}: {clock(time)}, {people(len(places))}"
            )
            writer.grab_frame()


def _ffmpeg() -> str:
    if found := shutil.which("ffmpeg"):
        return found
    try:
        import imageio_ffmpeg
    except ImportError:
        raise InputError(
            'An MP4 needs ffmpeg. Install it, or the extra: pip install "building-evac[video]". '
            "A .gif needs nothing more."
        ) from None
    return str(imageio_ffmpeg.get_ffmpeg_exe())


def _times(recording: Recording, zones: list[int]) -> list[float]:
    rooms = [number for number in zones if not recording.zones[number].stair] or zones
    occupied = np.flatnonzero(recording.head_counts[:, rooms].any(axis=1))
    end = min(occupied.max(initial=0) + 1, len(recording.frames) - 1) * recording.interval
    return list(np.linspace(0, end, min(int(end * _FPS) + 1, _MOST_FRAMES)).tolist())


def _places(recording: Recording, centres: np.ndarray, time: float) -> np.ndarray:
    frame, share = divmod(time / recording.interval, 1)
    following = min(int(frame) + 1, len(recording.frames) - 1)
    start, end = centres[recording.frames[int(frame)]], centres[recording.frames[following]]
    is_walking = np.hypot(*(end - start).T) <= _FASTEST_WALK * recording.interval
    places = np.where(is_walking[:, None], start + share * (end - start), start)
    return np.asarray(places[np.isfinite(places[:, 0])])


def _fire_and_smoke(
    recording: Recording, zones: list[int], time: float
) -> tuple[np.ndarray, np.ndarray]:
    picture = next((each for at, each in reversed(recording.air) if at <= time), {})
    shown = [number for number in zones if number in picture]
    cells = [recording.first_cells[number] + np.flatnonzero(picture[number]) for number in shown]
    shades = np.concatenate([[], *(picture[number][picture[number] > 0] for number in shown)])
    colours = np.column_stack([np.full((len(shades), 3), 0.25), 0.7 * shades / FIRE])
    colours[shades == FIRE] = to_rgba(RED)
    return np.concatenate([[], *cells]).astype(int), colours
