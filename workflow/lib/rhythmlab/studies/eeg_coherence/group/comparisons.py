"""Coherence as measures to compare, with recordings of unequal length made alike."""

from functools import partial

import pandas as pd

from rhythmlab.arrays import Analysis, Streams
from rhythmlab.design.comparisons import compare
from rhythmlab.design.lengths import alike_in_length, spec_with_lengths
from rhythmlab.studies.compared import long_measures
from rhythmlab.studies.eeg_coherence.params import Compared
from rhythmlab.studies.eeg_coherence.recording.coherence import SHORTENED

ITEMS = {"pair": "Two derivations, joined by --", "band": "A name from `bands`"}
COMPARISONS = spec_with_lengths(ITEMS)


def compare_pairs(
    coherence: pd.DataFrame,
    collected: Analysis,
    sheet: pd.DataFrame,
    settings: Compared,
    streams: Streams,
) -> pd.DataFrame:
    """`collected` has the rows of `pooled_by_subject` and of `shortened_rows`."""
    table = coherence.assign(condition="", debiased_coherence=collected["pooled"])
    measures = long_measures(table, ITEMS, {settings.compared: "n_epochs"})
    by_subject = partial(alike_in_length, collected[SHORTENED[settings.compared]])
    return compare(measures, ITEMS, sheet, settings, streams, by_subject=by_subject)
