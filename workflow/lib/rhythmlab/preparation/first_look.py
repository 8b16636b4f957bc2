"""Carry out a plan as far as it needs a pass over the samples: any ICA, and the screening.

What this finds is saved. Every later stage opens the recording through it, as `Prepared`.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from rhythmlab.arrays import Analysis
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.exclusions import Listed
from rhythmlab.preparation.components import decompose, without_components
from rhythmlab.preparation.plan import Plan
from rhythmlab.preparation.reference_electrode import held_at_zero
from rhythmlab.screening.findings import ALL_CHANNELS, WHOLE, Finding
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.screening.screen import screen, screen_headers
from rhythmlab.screening.screened import Screened
from rhythmlab.screening.settings import Screen

AFTER_ICA = " after ICA"
"""In exclusions.tsv, it marks what was found once the components were gone. Fed back, such a row
stays out of the decomposition, so that the components keep their numbers."""


def first_look(
    recording: Continuous | Trials, plan: Plan, settings: Screen, listed: Sequence[Sequence[Any]]
) -> Analysis:
    """`listed` are the recording's rows of the user's own table of exclusions."""
    recording = held_at_zero(recording, plan.reference_electrode)
    rows = [Listed(*row) for row in listed]
    if not plan.decomposed:
        screening = screen(recording, plan.rules, settings, _without_marks(rows))
        return {**screening, "preparation": plan.stored()}

    # Blinks and the like must stay in for ICA to find them, so only dead stretches go first.
    as_parts = ScreeningRules(
        band_hz=(1, 60),
        roles=dict.fromkeys(plan.decomposed, "part"),
        listed_bad=plan.rules.listed_bad,
    )
    before = [row for row in rows if not _is_after_ica(row) and row.channel not in plan.rules.sums]
    as_recorded = screen(
        recording, as_parts, settings.model_copy(update={"also_detect": True}), before
    )
    ica = decompose(Screened(recording, as_recorded), plan.removed_components)

    rules = plan.rules
    cleaned = []
    if plan.removed_components:
        analysed = {*plan.request.channels("brain"), *plan.reference.members}
        cleaned = [name for name in ica.channels if name in analysed]
        recording = without_components(recording, ica.channels, ica.cleaning, cleaned)
        rules = replace(rules, known=_spread(as_recorded["findings"], ica.channels))
    screening = screen(recording, rules, settings, _without_marks(rows))
    return {
        **screening,
        "preparation": plan.stored() | {"decomposed": ica.channels, "cleaned": cleaned},
        "cleaning": ica.cleaning,
        "components": ica.components,
        "component_weights": ica.weights,
        "findings_before_ica": as_recorded["findings"],
    }


def look_at_headers(
    recording: Continuous | Trials, plan: Plan, settings: Screen, listed: Sequence[Listed]
) -> Analysis:
    """As much of `first_look` as can be had with no sample read."""
    screening = screen_headers(recording, plan.rules, settings, _without_marks(listed))
    return {**screening, "preparation": plan.stored()}


def listed_findings(screening: Analysis) -> pd.DataFrame:
    """The findings as exclusions.tsv gives them: with ICA, those before it and those after."""
    findings = screening["findings"]
    if "findings_before_ica" not in screening:
        return findings
    before = screening["findings_before_ica"]
    described = ["channel", "start", "stop", "reason"]
    is_new = ~pd.MultiIndex.from_frame(findings[described]).isin(
        pd.MultiIndex.from_frame(before[described])
    )
    after = findings[is_new]
    is_of_all = after["channel"] == ALL_CHANNELS
    after = after.assign(
        channel=after["channel"].where(is_of_all, after["channel"] + AFTER_ICA),
        reason=after["reason"].mask(is_of_all, after["reason"] + AFTER_ICA),
    )
    return pd.concat([before, after], ignore_index=True)


def _spread(findings: pd.DataFrame, channels: Sequence[str]) -> list[Finding]:
    """Each cleaned channel is a mix of all these, so a gap in one is a gap in every one."""
    is_stretch = findings["start"] != WHOLE
    stretches = findings[is_stretch & findings["channel"].isin([ALL_CHANNELS, *channels])]
    return [Finding(ALL_CHANNELS, *row[1:]) for row in stretches.itertuples(index=False)]


def _is_after_ica(row: Listed) -> bool:
    return row.channel.endswith(AFTER_ICA) or row.reason.endswith(AFTER_ICA)


def _without_marks(rows: Sequence[Listed]) -> list[Listed]:
    return [
        row._replace(
            channel=row.channel.removesuffix(AFTER_ICA), reason=row.reason.removesuffix(AFTER_ICA)
        )
        for row in rows
    ]
