"""Names from tables, as a reader would write them."""

import math

_OF_MEASURE = {
    "events_per_s": "Events per second",
    "beyond_chance_per_s": "Beyond chance (per s)",
    "power_fom": "Power (× median)",
    "duration_s": "Duration (s)",
    "fspan_hz": "Span (Hz)",
    "time_in_bursts_percent": "Time in bursts (%)",
    "n_events": "Events a trial",
    "mean_power_fom": "Mean power (× median)",
    "event_power_fom": "Power (× median)",
    "event_duration_s": "Duration (s)",
    "event_fspan_hz": "Span (Hz)",
    "debiased_wpli": "Debiased wPLI",
    "change_db": "Change in power (dB)",
    "lfp_band_power_db": "LFP power in the band (dB)",
    "lfb": "Low band",
    "hfb": "High band",
    "band_coherence": "Debiased |C|² in the band",
    "ppc": "Pairwise phase consistency",
    "ppc_blocks": "Pairwise phase consistency",
    "index_above_chance": "Modulation index above chance",
}


def words(name: str) -> str:
    return _OF_MEASURE.get(name) or name[:1].upper() + name[1:].replace("_", " ")


def item_words(column: str, value: object) -> str:
    """What a measure was taken on: a name as it is, a frequency with its unit, nothing for NaN."""
    if not isinstance(value, float | int):
        return str(value)
    if math.isnan(value):
        return ""
    return f"{value:.3g} Hz" if column.endswith("_hz") else f"{value:.3g}"
