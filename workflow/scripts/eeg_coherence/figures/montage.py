"""Derivations and pairs."""

from matplotlib.lines import Line2D

from rhythmlab.job import current_job
from rhythmlab.report.style import BLACK, BLUE, VERMILLION, letter_panels, new_figure, save_figure
from rhythmlab.report.words import words
from rhythmlab.studies.eeg_coherence.panels.scalp import Scalp

_COLORS = {"sagittal": BLUE, "lateral": VERMILLION}


job = current_job()
scalp = Scalp(job.bundle("layout"))
derivations = job.table("derivations")
classes = list(job.table("pairs").groupby("pair_class", sort=False))
n_rows = len(classes) // 2 + 1
figure = new_figure(2.9 * n_rows, width_in=6.4)
panels = [figure.add_subplot(n_rows, 2, number + 1) for number in range(len(classes) + 1)]
letter_panels(panels)

scalp.background(panels[0], named=True)
for row in derivations.itertuples():
    color = _COLORS.get(row.orientation, BLACK)
    line = "--" if row.origin == "chosen" else "-"
    scalp.derivation(panels[0], row.derivation, color=color, linestyle=line, linewidth=1.1)
keys = [Line2D([], [], color=color, label=words(name)) for name, color in _COLORS.items()]
keys.append(Line2D([], [], color=BLACK, linestyle="--", label="Our choice"))
panels[0].legend(
    handles=keys, ncols=3, loc="upper center", bbox_to_anchor=(0.5, 0.02), columnspacing=1
)
panels[0].set_title(f"{len(derivations)} derivations")
for panel, (name, pairs) in zip(panels[1:], classes, strict=True):
    scalp.pairs(panel, pairs, [BLACK] * len(pairs), 1.3)
    panel.set_title(f"{words(name)}: {len(pairs)}")
save_figure(figure, job)
