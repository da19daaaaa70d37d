"""What all figures share: settings, one look per algorithm, and saving."""

import base64
import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, NullFormatter

# Colour-blind-safe, from the palettes of Okabe and Ito and of Tol.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#000000", "#56B4E9", "#882255", "#999933", "#332288")
_MARKERS = "os^Dv*PX<>h"  # a count coprime to that of the colours, so that pairs do not repeat
_DASHES = ("-", "--", "-.", ":")
_LEGEND_LABEL = 40
_SETTINGS: dict[Any, Any] = {
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "font.size": 9,
    "grid.color": "#e8e8e8",
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 5,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "thermocorr",
    "text.parse_math": False,  # a dollar sign in a user's name is text
}


class Look(NamedTuple):
    color: str
    marker: str
    linestyle: str


def looks(labels: Sequence[str]) -> dict[str, Look]:
    return {
        label: Look(COLOURS[n % len(COLOURS)], _MARKERS[n % len(_MARKERS)], _DASHES[n // len(COLOURS) % len(_DASHES)])
        for n, label in enumerate(labels)
    }


@contextmanager
def drawing() -> Iterator[None]:
    """Figures must be made and saved inside this."""
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # a browser brings its own fonts
        yield


def logarithmic(axes: Axes, which: str) -> None:
    for name in which:
        axes.set(**{f"{name}scale": "log"})
        axis = getattr(axes, f"{name}axis")
        axis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value)))
        axis.set_minor_formatter(NullFormatter())


def _tick(value: float) -> str:
    return f"{value:g}" if 1e-3 <= value < 1e5 else f"{value:.0e}".replace("e-0", "e-").replace("e+0", "e")


def shortened(label: str, length: int = _LEGEND_LABEL) -> str:
    label = "".join(character if character.isprintable() else " " for character in label)
    return label if len(label) <= length else f"{label[: length // 2]}...{label[3 - length // 2 :]}"


def add_legend(figure: Figure, styles: dict[str, Look], rows: int = 24) -> None:
    if styles:
        handles = [Line2D([], [], **look._asdict()) for look in styles.values()]
        labels = [f" {shortened(label)}" for label in styles]  # the blank keeps a leading underscore from hiding it
        figure.legend(handles, labels, loc="outside right upper", ncols=1 + (len(styles) - 1) // rows, handlelength=3)


def render(figure: Figure, file_format: str) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format=file_format, metadata={"Date" if file_format == "svg" else "CreationDate": None})
    return stream.getvalue()


def data_uri(svg: bytes) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
