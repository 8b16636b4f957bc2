"""One recording's screening: its spectra, what was left out, and the worst stretches."""

import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from rhythmlab.arrays import Analysis
from rhythmlab.job import current_job
from rhythmlab.report import style
from rhythmlab.screening.findings import COUNTS, WHOLE, counted_as
from rhythmlab.screening.tables import summary_row

_KINDS = {
    "Marked, or a join": style.GREY,
    "Flat or missing": style.SKY,
    "Artefact": style.VERMILLION,
    "Whole channel": style.ORANGE,
}
_MOST_NAMES, _TOP_HZ = 24, 500


def _in_unit(about: Mapping[str, Any], name: str) -> tuple[float, str]:
    unit = about["units"][about["measured"].index(name)]
    return (1e6, "µV") if unit == "V" else (1, unit)


_LONGEST_NAME = 22


def _spectra(panel: Axes, screening: Analysis, gone: set[str]) -> None:
    about, freqs_hz = screening["about"], screening["freqs_hz"]
    shown = (freqs_hz >= 1) & (freqs_hz <= _TOP_HZ)
    is_few = len(about["measured"]) <= len(style.PALETTE)
    for number, (name, density) in enumerate(
        zip(about["measured"], screening["density"], strict=True)
    ):
        color = style.PALETTE[number] if is_few else style.ORANGE if name in gone else style.GREY
        look = {"color": color, "linewidth": 0.6, "alpha": 1 if is_few or name in gone else 0.45}
        if (density[shown] > 0).all():
            power = density[shown] * _in_unit(about, name)[0] ** 2
            panel.loglog(freqs_hz[shown], power, label=name if is_few else "", **look)
    if not panel.lines:
        style.say_empty(panel, "No signal")
        return
    if is_few:
        panel.legend(fontsize=5.5, loc="lower left", handlelength=1, labelspacing=0.1)
    lines_hz = [line_hz for line_hz in about["lines_hz"] if line_hz <= _TOP_HZ]
    panel.plot(
        lines_hz,
        [0.98] * len(lines_hz),
        "v",
        color=style.BLACK,
        transform=panel.get_xaxis_transform(),
    )
    panel.xaxis.set_major_formatter("{x:g}")
    panel.yaxis.set_major_formatter("{x:.3g}")
    panel.minorticks_off()
    units = {_in_unit(about, name)[1] for name in about["measured"]}
    title = "Spectra; hum at ▾ is removed" if lines_hz else "Spectra; no hum removed"
    panel.set(
        title=title, xlabel="Frequency (Hz)", ylabel=f"Power ({' or '.join(sorted(units))}²/Hz)"
    )


def _dropped(panel: Axes, screening: Analysis) -> None:
    about, findings = screening["about"], screening["findings"]
    names, (first, last) = about["channels"], about["span"]
    per_unit = about["trial_samples"] or about["sfreq"]
    is_whole = findings["start"] == WHOLE
    kinds = pd.Series(counted_as(findings["reason"].to_numpy())).map(
        dict(zip(COUNTS, _KINDS, strict=False))
    )
    spans = findings.assign(
        color=kinds.mask(is_whole, "Whole channel").map(_KINDS),
        start=findings["start"].mask(is_whole, first) / per_unit,
        # A brief stretch is widened until it can be seen.
        length=(findings["stop"] - findings["start"])
        .mask(is_whole, last - first)
        .clip((last - first) / 400)
        / per_unit,
    )
    for (channel, color), own in spans.groupby(["channel", "color"]):
        if not channel or channel in names:
            rows = (names.index(channel) - 0.5, 1) if channel else (-0.5, len(names))
            panel.broken_barh(own[["start", "length"]].to_numpy(), rows, color=color, linewidth=0)
    step = -(-len(names) // _MOST_NAMES)
    # Where not all names fit, those of channels that were left out come first.
    rows_named = np.flatnonzero(np.isin(names, findings["channel"][is_whole]))[
        :_MOST_NAMES
    ].tolist()
    rows_named += [
        r for r in range(0, len(names), step) if all(abs(r - n) >= step for n in rows_named)
    ]
    panel.set_yticks(rows_named, [names[row] for row in rows_named], fontsize=5.5)
    lost_percent = summary_row(screening)["lost_percent"]
    panel.set(
        title=f"Left out: {lost_percent:.1f}% of the remaining channels' samples",
        xlabel="Trial" if about["trial_samples"] else "Time (s)",
        xlim=(first / per_unit, last / per_unit),
        ylim=(len(names) - 0.5, -0.5),
        facecolor="#F4F4F4",
    )
    keys = [Patch(color=color, label=name) for name, color in _KINDS.items()]
    panel.legend(
        handles=keys,
        ncols=4,
        loc="upper center",
        bbox_to_anchor=(0.5, -0.2),
        handlelength=1,
        columnspacing=1,
    )


def _traces(panel: Axes, excerpt: pd.DataFrame, screening: Analysis) -> None:
    about, findings = screening["about"], screening["findings"]
    first, last, length = excerpt["sample"].min(), excerpt["sample"].max(), about["trial_samples"]
    origin, unit = (
        first // length * length if length else 0,
        _in_unit(about, excerpt["channel"].iloc[0]),
    )
    values = excerpt["value"].replace([np.inf, -np.inf], np.nan)
    values -= values.groupby(excerpt["channel"]).transform("median")
    reach = values.abs().groupby(excerpt["channel"], sort=False).max().replace(0, np.nan)
    for row, (name, own) in enumerate(excerpt.groupby("channel", sort=False)):
        # Channels share the first one's scale, unless they would leave their row.
        scaled = (
            values[own.index] / np.fmax(reach.iloc[0], reach[name])
            if reach[name] > 0
            else 0 * values[own.index]
        )
        panel.plot(
            (own["sample"] - origin) / about["sfreq"],
            0.5 * scaled - row,
            color=style.BLACK,
            linewidth=0.4,
        )
        near = findings[
            findings["channel"].isin(["", name])
            & (findings["stop"] >= first)
            & findings["start"].between(0, last)
        ]
        spans = (near[["start", "stop"]].to_numpy() - origin) / about["sfreq"]
        bars = np.column_stack([spans[:, 0], np.diff(spans).clip(0.02)])
        panel.broken_barh(
            bars.tolist(), (-row - 0.5, 1), color=style.VERMILLION, alpha=0.18, linewidth=0
        )
    panel.set_yticks(-np.arange(len(reach)), reach.index, fontsize=5.5)
    rounded = float(f"{reach.iloc[0] * unit[0]:.3g}")
    peak = f"peak {rounded:,g} {unit[1]}" if rounded > 0 else "no signal"
    panel.set_title(
        f"{textwrap.shorten(excerpt['title'].iloc[0], 30, placeholder='…')}\n{peak}", fontsize=7
    )
    panel.set_xlabel(f"Time in trial {first // length} (s)" if length else "Time (s)")
    panel.set_xlim((first - origin) / about["sfreq"], (last + 1 - origin) / about["sfreq"])
    panel.locator_params("x", nbins=4)


job = current_job()
findings, excerpts = job.screening["findings"], job.screening["excerpts"]
shown = [own for _, own in excerpts.groupby("excerpt")] if len(excerpts) else []
figure = style.new_figure(4.8)
# Laid out by hand, which takes half the time. There is one of these for every recording.
figure.set_layout_engine("none")
names = job.screening["about"]["channels"]
label = 0.02 + 0.0068 * min(max(map(len, names)), _LONGEST_NAME)
spectra = figure.add_axes((0.09, 0.52, 0.28, 0.36))
dropped = figure.add_axes((0.39 + label, 0.52, 0.595 - label, 0.36))
width = 0.98 / max(len(shown), 1)
panels = [
    figure.add_axes((0.01 + label + n * width, 0.08, width - label - 0.01, 0.24))
    for n in range(max(len(shown), 1))
]
_spectra(spectra, job.screening, set(findings["channel"][findings["start"] == WHOLE]))
_dropped(dropped, job.screening)
for panel, excerpt in zip(panels, shown, strict=False):
    _traces(panel, excerpt, job.screening)
if not shown:
    style.say_empty(panels[0], "No stretch was judged by its size")
style.letter_panels([spectra, dropped, panels[0]])
style.save_figure(figure, job)
