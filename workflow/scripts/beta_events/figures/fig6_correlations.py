"""Event features and mean power."""

from itertools import combinations

from rhythmlab.job import current_job
from rhythmlab.report.plots import box_with_dots
from rhythmlab.report.statistics import format_p
from rhythmlab.report.style import BLACK, new_figure, save_figure
from rhythmlab.studies.beta_events.group.features import EVENT_FEATURES
from rhythmlab.studies.beta_events.panels import labels

_BRACKET_STEP = 0.11


job = current_job()
table = job.table("power_correlations")
statistics = job.bundle("distributions")["statistics"].set_index("name")
p = statistics["p"]
figure = new_figure(3.4, width_in=5.0)
panel = figure.subplots()
for position, feature in enumerate(EVENT_FEATURES):
    box_with_dots(panel, position, table["r"][table["feature"] == feature], BLACK)
# Neighbours share the lowest level; each wider bracket gets its own.
pairs = sorted(combinations(range(len(EVENT_FEATURES)), 2), key=lambda pair: pair[1] - pair[0])
for number, (left, right) in enumerate(pairs):
    height = 1.02 + _BRACKET_STEP * max(0, number - 2)
    bracket_x = [left + 0.04, left + 0.04, right - 0.04, right - 0.04]
    bracket_y = [height - 0.02, height, height, height - 0.02]
    panel.plot(bracket_x, bracket_y, color=BLACK, linewidth=0.6)
    text = format_p(p[f"{EVENT_FEATURES[left]}.r_above.{EVENT_FEATURES[right]}"])
    panel.text((left + right) / 2, height + 0.01, text, ha="center", va="bottom", fontsize=6.5)
bottom = min(0.0, table["r"].fillna(0).min() - 0.05)
panel.set_xticks(range(len(EVENT_FEATURES)), map(labels.title, EVENT_FEATURES))
panel.set_yticks([tick / 4 for tick in range(-4, 5) if tick / 4 >= bottom])
panel.set(xlim=(-0.5, 3.6), ylim=(bottom, 1.45), xlabel="Event feature")
# The axis line stops at r = 1, below the brackets, and its label is centred on it.
panel.set_ylabel("Correlation with mean power (r)", y=(0.5 - bottom / 2) / (1.45 - bottom))
panel.spines["left"].set_bounds(bottom, 1)
chi_squared = statistics["value"]["correlations.friedman"]
panel.set_title(
    f"Friedman's χ² = {chi_squared:.1f}, {format_p(p['correlations.friedman'])}", fontsize=7
)
save_figure(figure, job)
