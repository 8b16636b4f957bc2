"""The tables of locking and coupling, and their headline counts."""

from collections.abc import Iterator

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.design.cells import with_cells
from rhythmlab.io.results import TableSpec, stack
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.phase_coding.group.inclusion import STABILITY

_PART = {"recording": "The recording's id", "condition": "The labelled spans, or `all`"}
_PAIR = _PART | {
    "unit": "Its id, after its electrode's name where ids repeat. Unsorted spikes go by their "
    "electrode",
    "lfp_electrode": "The channel or derivation that it is set against",
}
_LOCKING = {
    "plv": "The phase-locking value. Fewer spikes raise it",
    "ppc": "Pairwise phase consistency, which the number of spikes does not bias",
    "ppc_blocks": "The same over pairs from different fortieths of the time, which bursts do not "
    "bias either. Compare this",
    "ppc_blocks_sem": "Its jackknife error over those blocks",
    "phase_rad": "The preferred phase; 0 is the LFP's peak",
    "p": "From shifting the spikes against the LFP, corrected over the frequencies",
}
_CELL = _PART | {
    "electrode": "The channel or derivation",
    "phase_hz": "The slow band's centre",
    "amplitude_hz": "The fast band's centre",
    "modulation_index": "Tort's index over 18 bins; n/a where the bands overlap or do not fit "
    "the recording",
    "chance_index": "Its mean over the shifts. Shorter recordings have more",
    "phase_rad": "The slow phase at which the amplitude is highest; 0 is the peak",
    "p": "From shifting the amplitude against the phase, corrected over the electrode's grid",
}
LOCKING = TableSpec(
    "locking",
    "Each unit's locking to the LFP at every frequency.",
    {
        **_PAIR,
        "freq_hz": "Frequency",
        "n_spikes": "Spikes around which the kernel lay in unbroken signal",
        **_LOCKING,
        "p_uncorrected": "The same, for this frequency alone",
    },
)
UNITS = TableSpec(
    "units",
    "Every unit's firing, and its locking at the frequency where that is clearest.",
    {
        **_PAIR,
        "electrode": "The electrode that it is on",
        "is_own_electrode": "Whether its own waveform can be in that LFP",
        "n_spikes": "Its spikes in the condition",
        "rate_hz": "Its firing rate",
        "stability": STABILITY,
        "freq_hz": "Of the frequencies with the lowest p, that with the highest PPC. The choice "
        "raises the next three a little",
        **_LOCKING,
        "lfp_unit": "The unit of its spike-triggered average",
        "reason": "Why it has no result",
    },
)
PHASE_HISTOGRAMS = TableSpec(
    "phase_histograms",
    "Each unit's spikes by phase, at its frequency in units.tsv.",
    {
        **_PAIR,
        "freq_hz": "Frequency",
        "phase_rad": "Centre of the bin; 0 is the LFP's peak",
        "n_spikes": "Spikes in it",
    },
)
SPIKE_AVERAGES = TableSpec(
    "spike_averages",
    "The mean LFP around each unit's spikes.",
    {
        **_PAIR,
        "lag_s": "Seconds from the spike",
        "lfp": "The mean, less its own mean, in the `lfp_unit` of units.tsv",
        "n_spikes": "Spikes behind it",
    },
)
COMODULOGRAM = TableSpec(
    "comodulogram",
    "How each fast band's amplitude follows each slow band's phase.",
    {
        **_CELL,
        "p_uncorrected": "The same, for this cell alone",
        "is_harmonic": "Whether the fast band looks like harmonics of a sharp waveform. Judged "
        "where p is at most 0.5",
        "may_be_harmonic": "Whether it does, or the data are too noisy to rule that out",
        "duration_s": "The time behind it",
    },
)
COUPLING_PEAKS = TableSpec(
    "coupling_peaks",
    "Each comodulogram where it is furthest above chance, and what it shows.",
    {
        **_CELL,
        "n_significant": "Cells with p of at most 0.05",
        "n_harmonic": "Those of them that look like harmonics",
        "verdict": "`none`; `harmonics` if the peak or most of the cells above half its height "
        "look like them; `unclear` if they cannot be ruled out; else `coupled`",
        "has_spikes": "Whether units were recorded on it, whose waveforms can add to the fast band",
    },
)
QUALITY = TableSpec(
    "quality",
    "The time that each recording and condition gave.",
    {
        **_PART,
        "duration_s": "Its spans together",
        "usable_s": "What the screening left of them, on the median LFP",
        "channels_lost": "The LFPs that were left out whole, and why",
    },
)
PER_RECORDING = (
    LOCKING,
    UNITS,
    PHASE_HISTOGRAMS,
    SPIKE_AVERAGES,
    COMODULOGRAM,
    COUPLING_PEAKS,
    QUALITY,
)


def gathered(analyses: Analyses, spec: TableSpec) -> pd.DataFrame:
    """A recording may lack spikes, or a comodulogram."""
    frames = [
        analysis[spec.name].assign(recording=name)
        for name, analysis in analyses.items()
        if spec.name in analysis
    ]
    return stack(frames).reindex(columns=list(spec.columns))


def counts(units: pd.DataFrame, peaks: pd.DataFrame, sheet: pd.DataFrame) -> Iterator[Statistic]:
    """How many units are locked, and how many electrodes coupled, in each cell of the design."""
    for table, name, description, is_counted in (
        (
            units,
            "n_locked",
            "Pairs of a unit and an LFP with p ≤ 0.05; n counts those tested",
            units["p"] <= 0.05,
        ),
        (
            peaks,
            "n_coupled",
            "Electrodes with coupling that does not look like harmonics; n counts those tested",
            peaks["verdict"] == "coupled",
        ),
        (
            peaks,
            "n_harmonics",
            "Electrodes with coupling that does; n counts those tested",
            peaks["verdict"] == "harmonics",
        ),
        (
            peaks,
            "n_unclear",
            "Electrodes with coupling that is too weak to tell; n counts those tested",
            peaks["verdict"] == "unclear",
        ),
    ):
        tested = table.assign(is_counted=is_counted).dropna(subset="p")
        if tested.empty:
            continue
        for cell, rows in with_cells(tested, sheet).groupby("cell", sort=False):
            count = rows["is_counted"].sum()
            yield Statistic(f"{cell}.{name}", description, count, len(rows), origin="added")
