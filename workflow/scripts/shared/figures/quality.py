"""One recording's screening: its spectra, what was left out, and the worst stretches."""

import math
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
from rhythmlab.units import shown_scale, shown_unit, squared

_KINDS = {
    "Marked, or a join": style.GREY,
    "Flat or missing": style.SKY,
    "Artefact": style.VERMILLION,
    "Whole channel": style.ORANGE,
}
_MOST_NAMES = 24
_LONGEST_NAME = 22
_TOP_HZ = 500


def _unit_of(about: Mapping[str, Any], channel: str) -> str:
    return str(about["units"][about["measured"].index(channel)])


def _spectra(panel: Axes, screening: Analysis, left_out: set[str]) -> None:
    """A few channels each have a colour. Among many, only those that were left out do."""
    about = screening["about"]
    freqs_hz = screening["freqs_hz"]
    shown = (freqs_hz >= 1) & (freqs_hz <= _TOP_HZ)
    is_few = len(about["measured"]) <= len(style.PALETTE)
    for number, (name, density) in enumerate(
        zip(about["measured"], screening["density"], strict=True)
    ):
        if not (density[shown] > 0).all():
            continue
        look: dict[str, Any]
        if is_few:
            look = {"color": style.PALETTE[number], "alpha": 1, "label": name}
        elif name in left_out:
            look = {"color": style.ORANGE, "alpha": 1}
        else:
            look = {"color": style.GREY, "alpha": 0.45}
        power = density[shown] * shown_scale(_unit_of(about, name)) ** 2
        panel.loglog(freqs_hz[shown], power, linewidth=0.6, **look)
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
    units = {shown_unit(_unit_of(about, name)) for name in about["measured"]}
    title = "Spectra; hum at ▾ is removed" if lines_hz else "Spectra; no hum removed"
    panel.set(
        title=title,
        xlabel="Frequency (Hz)",
        ylabel=f"Power ({' or '.join(map(squared, sorted(units)))}/Hz)",
    )


def _bars_of_findings(findings: pd.DataFrame, first: int, last: int) -> pd.DataFrame:
    """Each finding's `color`, and its `start` and `length` in samples."""
    is_whole = findings["start"] == WHOLE
    kind_of_count = dict(zip(COUNTS, _KINDS, strict=False))
    kinds = pd.Series(counted_as(findings["reason"].to_numpy())).map(kind_of_count)
    lengths = (findings["stop"] - findings["start"]).mask(is_whole, last - first)
    return findings.assign(
        color=kinds.mask(is_whole, "Whole channel").map(_KINDS),
        start=findings["start"].mask(is_whole, first),
        length=lengths.clip((last - first) / 400),  # a brief stretch is widened until it shows
    )


def _rows_to_name(names: list[str], findings: pd.DataFrame) -> list[int]:
    """Where not all names fit, those of channels that were left out come first."""
    left_out = findings["channel"][findings["start"] == WHOLE]
    first_rows: list[int] = np.flatnonzero(np.isin(names, left_out))[:_MOST_NAMES].tolist()
    step = math.ceil(len(names) / _MOST_NAMES)
    other_rows = [
        row
        for row in range(0, len(names), step)
        if all(abs(row - taken) >= step for taken in first_rows)
    ]
    return first_rows + other_rows


def _dropped(panel: Axes, screening: Analysis) -> None:
    """What was left out, as channels against time or trials."""
    about = screening["about"]
    findings = screening["findings"]
    names = about["channels"]
    first, last = about["span"]
    samples_per_unit = about["trial_samples"] or about["sfreq"]
    all_bars = _bars_of_findings(findings, first, last)
    for (channel, color), bars in all_bars.groupby(["channel", "color"]):
        # A finding with no channel is on all of them.
        if not channel or channel in names:
            rows = (names.index(channel) - 0.5, 1) if channel else (-0.5, len(names))
            spans = bars[["start", "length"]].to_numpy() / samples_per_unit
            panel.broken_barh(spans, rows, color=color, linewidth=0)
    rows_named = _rows_to_name(names, findings)
    panel.set_yticks(rows_named, [names[row] for row in rows_named], fontsize=5.5)
    lost_percent = summary_row(screening)["lost_percent"]
    panel.set(
        title=f"Left out: {lost_percent:.1f}% of the remaining channels' samples",
        xlabel="Trial" if about["trial_samples"] else "Time (s)",
        xlim=(first / samples_per_unit, last / samples_per_unit),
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
    """One excerpt's channels, one below another, with what was left out shaded."""
    about = screening["about"]
    findings = screening["findings"]
    sfreq = about["sfreq"]
    trial_samples = about["trial_samples"]
    first, last = excerpt["sample"].min(), excerpt["sample"].max()
    origin = first // trial_samples * trial_samples if trial_samples else 0

    values = excerpt["value"].replace([np.inf, -np.inf], np.nan)
    values -= values.groupby(excerpt["channel"]).transform("median")
    peaks = values.abs().groupby(excerpt["channel"], sort=False).max().replace(0, np.nan)
    in_view = findings[(findings["stop"] >= first) & findings["start"].between(0, last)]
    for row, (name, samples) in enumerate(excerpt.groupby("channel", sort=False)):
        trace = values[samples.index]
        # Channels share the first one's scale, unless they would leave their row.
        scaled = trace / np.fmax(peaks.iloc[0], peaks[name]) if peaks[name] > 0 else 0 * trace
        times_s = (samples["sample"] - origin) / sfreq
        panel.plot(times_s, 0.5 * scaled - row, color=style.BLACK, linewidth=0.4)

        on_channel = in_view[in_view["channel"].isin(["", name])]
        spans_s = (on_channel[["start", "stop"]].to_numpy() - origin) / sfreq
        bars = np.column_stack([spans_s[:, 0], np.diff(spans_s).clip(0.02)])
        panel.broken_barh(
            bars.tolist(), (-row - 0.5, 1), color=style.VERMILLION, alpha=0.18, linewidth=0
        )
    panel.set_yticks(-np.arange(len(peaks)), peaks.index, fontsize=5.5)

    unit = _unit_of(about, excerpt["channel"].iloc[0])
    rounded = float(f"{peaks.iloc[0] * shown_scale(unit):.3g}")
    peak = f"peak {rounded:,g} {shown_unit(unit)}" if rounded > 0 else "no signal"
    title = textwrap.shorten(excerpt["title"].iloc[0], 30, placeholder="…")
    panel.set_title(f"{title}\n{peak}", fontsize=7)
    panel.set_xlabel(f"Time in trial {first // trial_samples} (s)" if trial_samples else "Time (s)")
    panel.set_xlim((first - origin) / sfreq, (last + 1 - origin) / sfreq)
    panel.locator_params("x", nbins=4)


job = current_job()
findings = job.screening["findings"]
excerpts = job.screening["excerpts"]
shown = [excerpt for _, excerpt in excerpts.groupby("excerpt")] if len(excerpts) else []
figure = style.new_figure(4.8)
# Laid out by hand, which takes half the time. There is one of these for every recording.
figure.set_layout_engine("none")
names = job.screening["about"]["channels"]
label_width = 0.02 + 0.0068 * min(max(map(len, names)), _LONGEST_NAME)
spectra = figure.add_axes((0.09, 0.52, 0.28, 0.36))
dropped = figure.add_axes((0.39 + label_width, 0.52, 0.595 - label_width, 0.36))
n_panels = max(len(shown), 1)
width = 0.98 / n_panels
panels = [
    figure.add_axes((0.01 + label_width + number * width, 0.08, width - label_width - 0.01, 0.24))
    for number in range(n_panels)
]
_spectra(spectra, job.screening, set(findings["channel"][findings["start"] == WHOLE]))
_dropped(dropped, job.screening)
for panel, excerpt in zip(panels, shown, strict=False):
    _traces(panel, excerpt, job.screening)
if not shown:
    style.say_empty(panels[0], "No stretch was judged by its size")
style.letter_panels([spectra, dropped, panels[0]])
style.save_figure(figure, job)
