"""The epochs that the screening cost each recording, as the mean over its pairs."""

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.io.results import stacked
from rhythmlab.screening.findings import COUNTS


def epochs_lost(analyses: Analyses) -> pd.DataFrame:
    pairs = stacked(analyses, "pairs").query("n_epochs > 0")
    pairs = pairs.assign(n_lost=pairs[list(COUNTS)].sum(axis=1))
    means = pairs.groupby("recording", sort=False)[["n_epochs", "n_lost"]].mean().reset_index()
    n_found = (means["n_epochs"] + means["n_lost"]).round().astype(int)
    return means.assign(part="", n_found=n_found)
