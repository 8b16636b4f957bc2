"""The three views of a feature against behaviour, shared by Figures 1, 7 and 8."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.report.plots import box_with_dots, line_with_band
from rhythmlab.report.statistics import format_p, rows_by_name
from rhythmlab.report.style import BLACK, GREY, say_empty
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.panels.conditions import TOO_FEW, paired_means
from rhythmlab.studies.beta_events.params import Conditions


class BehaviourPanels:
    def __init__(self, results: Mapping[str, Any], conditions: Conditions) -> None:
        """`results` has the tables and bundles of the behaviour and regression stages."""
        self._bins = results["sliding_bins"]
        self._averages = results["grand_averages"].dropna(subset=["mean_label1", "mean_label0"])
        self._areas = results["detect_probability"].dropna(subset="detect_probability")
        self._statistics = rows_by_name(
            results["regression.npz"]["statistics"], results["behaviour.npz"]["statistics"]
        )
        self._names = labels.condition_names(conditions)

    def draw_columns(self, panels: Any, features: Sequence[str]) -> None:
        """Fill a grid of three rows with a column for each feature."""
        for row in (0, 2):
            for panel in panels[row, 1:]:
                panel.sharey(panels[row, 0])
        for column, feature in zip(panels.T, features, strict=True):
            self.draw(column, feature)
        for panel in panels[::2, 1:].flat:
            panel.set_ylabel("")

    def draw(self, panels: Sequence[Axes], feature: str) -> None:
        """Fill three panels: the sliding bins, the grand averages and detect probability."""
        views = (self._sliding_bins, self._grand_average, self._detect_probability)
        tables = (self._bins, self._averages, self._areas)
        for panel, view, table in zip(panels, views, tables, strict=True):
            of_feature = table[table["feature"] == feature]
            if of_feature.empty:
                say_empty(panel, TOO_FEW)
            else:
                view(panel, of_feature, feature)

    def _sliding_bins(self, panel: Axes, bins: pd.DataFrame, feature: str) -> None:
        percentile = bins["percentile"]
        mean = bins["change_percent"]
        sem = bins["sem_percent"]
        line_with_band(panel, percentile, mean, mean - sem, mean + sem)
        panel.plot(percentile, bins["fit_percent"], ":", color=BLACK)
        fit = self._statistics[f"{feature}.sliding_r_squared"]
        slope = self._statistics[f"{feature}.sliding_slope"]
        tests = f"F-test {format_p(fit['p'])}\nslope {format_p(slope['p'])}"
        panel.set_title(f"R² = {fit['value']:.2f}\n{tests}", fontsize=7)
        panel.set(
            xlabel=f"{labels.title(feature).replace('Frequency span', 'Span')} (percentile)",
            ylabel=f"{self._names[0]} rate (% change)",
            xlim=(0, 100),
        )

    def _grand_average(self, panel: Axes, averages: pd.DataFrame, feature: str) -> None:
        paired_means(panel, averages, feature, self._names, self._statistics)

    def _detect_probability(self, panel: Axes, areas: pd.DataFrame, feature: str) -> None:
        panel.axhline(0.5, color=GREY, linestyle="--", linewidth=0.7)
        box_with_dots(panel, 0, areas["detect_probability"], BLACK, areas["significant"])
        p = self._statistics[f"{feature}.detect_probability"]["p"]
        percent = self._statistics[f"{feature}.significant_percent"]["value"]
        panel.set_title(f"{format_p(p)} ({percent:.0f}%)", fontsize=7)
        panel.set_xticks([0], [labels.title(feature)])
        verb = "Attend" if self._names[0].startswith("Attend") else "Detect"
        panel.set(ylabel=f"{verb} probability", xlim=(-0.7, 0.7))
