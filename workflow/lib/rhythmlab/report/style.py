"""The look that all figures share, and saving them."""

import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from string import ascii_uppercase
from typing import Any, NoReturn, Protocol

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from rhythmlab.io.atomic import replacing

# Okabe and Ito's palette, which stays distinct under the common forms of colour blindness.
BLUE = "#0072B2"
VERMILLION = "#D55E00"
GREEN = "#009E73"
PURPLE = "#CC79A7"
ORANGE = "#E69F00"
SKY = "#56B4E9"
BLACK = "#000000"
PALETTE = (BLUE, VERMILLION, GREEN, PURPLE, ORANGE, SKY, BLACK)
GREY = "#6E6E6E"
LIGHT_GREY = "#C4C4C4"
WIDTH_IN = 7.2
"""Two journal columns."""
_DPI = 200
_HEADER_IN = 0.28
_SAVING: dict[str, dict[str, Any]] = {
    ".pdf": {"metadata": {"CreationDate": None}},
    ".png": {"pil_kwargs": {"compress_level": 3}},
}

matplotlib.rcParams.update(
    {
        "font.family": "DejaVu Sans",
        "font.size": 7.5,
        "axes.titlesize": 8,
        "legend.fontsize": 7,
        "legend.frameon": False,
        "xtick.labelsize": 7,
        "ytick.labelsize": 7,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.linewidth": 0.6,
        "xtick.major.width": 0.6,
        "ytick.major.width": 0.6,
        "lines.linewidth": 1.2,
        "lines.markersize": 3,
        "pdf.fonttype": 42,  # text stays editable
        "text.parse_math": False,  # a `$` in a user's label is just a character
    }
)


class FigureJob(Protocol):
    """What saving a figure needs of its job."""

    @property
    def outputs(self) -> list[Path]: ...
    @property
    def details(self) -> Mapping[str, Any]: ...
    @property
    def dataset(self) -> str: ...
    @property
    def simulated(self) -> bool: ...


def new_figure(height_in: float, width_in: float = WIDTH_IN) -> Figure:
    total_in = height_in + _HEADER_IN
    figure = Figure(figsize=(width_in, total_in), dpi=_DPI)
    FigureCanvasAgg(figure)
    below_header = (0, 0, 1, height_in / total_in)
    figure.set_layout_engine("constrained", rect=below_header, h_pad=0.06, w_pad=0.05)
    return figure


def panel_grid(rows: int, columns: int, height_in: float, **options: Any) -> tuple[Figure, Any]:
    """A figure with a 2-D array of lettered panels."""
    figure = new_figure(height_in)
    panels = figure.subplots(rows, columns, squeeze=False, **options)
    letter_panels(panels.flat)
    return figure, panels


def letter_panels(panels: Iterable[Axes]) -> None:
    for number, panel in enumerate(panels):
        letter = ascii_uppercase[number % 26] * (1 + number // 26)
        panel.annotate(
            letter,
            (0, 1),
            xycoords="axes fraction",
            xytext=(-17, 7),
            textcoords="offset points",
            fontsize=9.5,
            fontweight="bold",
        )


def log_axis(axis: Any, ticks: Iterable[float] | None = None) -> None:
    """Make an x or y axis logarithmic, with plain numbers as labels."""
    axis.axes.set(**{f"{axis.axis_name}scale": "log"})
    if ticks is not None:
        axis.set_ticks(list(ticks))
        axis.set_ticks([], minor=True)
    else:
        low, high = axis.get_view_interval()
        if high < 100 * low:  # too few powers of ten to label
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def say_empty(panel: Axes, reason: str) -> None:
    panel.set(xticks=[], yticks=[])
    panel.text(0.5, 0.5, reason, ha="center", va="center", color=GREY, transform=panel.transAxes)


def save_figure(figure: Figure, job: FigureJob, *, source: str | None = None) -> None:
    """Add the title and the data's origin, and write every format that the rule declares.

    `source` names simulated data that is not the dataset's.
    """
    top = 1 - 0.08 / figure.get_figheight()
    figure.text(0.008, top, job.details["title"], va="top", fontsize=9, fontweight="bold")
    is_simulated = source is not None or job.simulated
    source = source or job.dataset
    origin = f"{source} · SIMULATED data" if is_simulated else source
    mark = {"color": VERMILLION, "fontweight": "bold"} if is_simulated else {"color": GREY}
    figure.text(0.992, top, origin, mark, ha="right", va="top")
    _settle_layout(figure)
    for path in job.outputs:
        with replacing(path) as scratch:
            figure.savefig(scratch, **_SAVING[path.suffix])


def stop_with_empty_figure(reason: str, job: FigureJob) -> NoReturn:
    """For a figure that does not apply to the dataset. It ends the script."""
    figure = new_figure(0.9)
    panel = figure.subplots()
    panel.set_axis_off()
    say_empty(panel, reason)
    save_figure(figure, job)
    sys.exit()


def _settle_layout(figure: Figure) -> None:
    """Lay out once. With any engine left, even "none", each format would be drawn twice."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    with matplotlib.rc_context(
        {"figure.autolayout": False, "figure.constrained_layout.use": False}
    ):
        figure.set_layout_engine(None)
