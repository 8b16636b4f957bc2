"""Bipolar against monopolar."""

from itertools import cycle

import numpy as np

from rhythmlab.job import current_job
from rhythmlab.preparation.settings import Prepare
from rhythmlab.report.style import BLACK, GREY, LIGHT_GREY, PALETTE, panel_grid, save_figure
from rhythmlab.report.words import words

_SINGLE = {"average": "Average-referenced", "laplacian": "Laplacian"}
"""What one electrode's signal is called, where it is no longer monopolar."""

job = current_job()
key = ["pair", "band"]
measures = ["coherence", "imaginary_coherence"]
bipolar = job.table("coherence").groupby(key, sort=False)[[*measures, "monopolar_coherence"]].mean()
bipolar = bipolar.reset_index().merge(job.table("pairs"), on="pair")
monopolar = job.table("monopolar_coherence").groupby(key)[measures].mean()
single = _SINGLE.get(str(job.settings(Prepare).reference), "Monopolar")
figure, ((against, imaginary),) = panel_grid(1, 2, 3.6)

imaginary.plot(*monopolar.to_numpy().T, "x", color=LIGHT_GREY, label=single)
looks = zip(cycle(PALETTE), cycle("os^Dv"), strict=False)
by_class = bipolar.groupby("pair_class", sort=False)
for (name, pairs), (color, marker) in zip(by_class, looks, strict=False):
    faces = np.where(pairs["shares_electrode"], "white", color)
    dots = {"s": 14, "marker": marker, "edgecolors": color, "linewidths": 0.6, "zorder": 3}
    against.scatter(pairs["monopolar_coherence"], pairs["coherence"], c=faces, **dots)
    imaginary.scatter(pairs["coherence"], pairs["imaginary_coherence"], c=faces, **dots)
    imaginary.plot([], [], marker, color=color, label=words(name))
against.plot([0, 1], [0, 1], "--", color=GREY, linewidth=0.7)
against.set(
    xlabel=f"{single} squared coherence",
    ylabel="Bipolar squared coherence",
    xlim=(0, 1),
    ylim=(0, 1),
)
reach = max(0.2, *np.abs(imaginary.get_ylim()))
imaginary.axhline(0, color=BLACK, linewidth=0.5)
imaginary.set(
    xlabel="Squared coherence",
    ylabel="Imaginary part of coherency",
    xlim=(0, 1),
    ylim=(-reach, reach),
)
figure.legend(loc="outside lower center", ncols=4)
save_figure(figure, job)
