"""A recording as every estimator gets it: screened, cleaned, and against the chosen reference."""

import copy
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis
from rhythmlab.errors import InputError, listing, tally
from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import R, end_to_end
from rhythmlab.io.tables.sheet import Row
from rhythmlab.io.timed_tables import ExtraColumns
from rhythmlab.preparation.channels import Derived, differences
from rhythmlab.preparation.components import without_components
from rhythmlab.preparation.reference_electrode import held_at_zero, with_reference_electrode
from rhythmlab.preparation.references import Reference
from rhythmlab.preparation.rereferencing import Rereferenced
from rhythmlab.screening.findings import SET_ASIDE, findings_frame
from rhythmlab.screening.rules import Role, with_sums
from rhythmlab.screening.screened import Screened

_OFF_THE_SCALP = "off the scalp"
_THE_REFERENCE = "the reference"


class Prepared(Screened[R]):
    """It is read a piece at a time, and each piece is cleaned and referred as it is read."""

    def __init__(self, recording: R, screening: Analysis) -> None:
        """`screening` is from `first_look`."""
        done = screening["preparation"]
        self.reference = Reference.from_stored(done["reference"])
        self.reference_electrode: str = done["reference_electrode"]
        """The channel that counts as 0 V, if there is one."""
        self.requested: dict[Role, list[Derived]] = {
            role: [Derived(name, tuple(parts)) for name, parts in signals]
            for role, signals in done["requested"].items()
        }
        """The study's own request, by role."""
        recording = with_reference_electrode(recording, self.reference_electrode)
        recording = held_at_zero(recording, self.reference_electrode)
        if cleaned := done.get("cleaned"):
            recording = without_components(
                recording, done["decomposed"], screening["cleaning"], cleaned
            )
        super().__init__(recording, screening)
        self._screened_stretches = self._stretches
        self._apply_reference()

    @property
    def brain(self) -> list[Derived]:
        """The signals of the brain to analyse, with any that are lost."""
        return self.under_reference(self.requested["brain"])

    @property
    def muscles(self) -> list[Derived]:
        return self.requested.get("muscle", []) + self.requested.get("envelope", [])

    def under_reference(self, signals: Sequence[Derived]) -> list[Derived]:
        """Under a bipolar reference, each channel gives way to the pairs that it is in."""
        if not self.reference.pairs:
            return list(signals)
        channels = {signal.parts[0] for signal in signals if len(signal.parts) == 1}
        pairs = [pair for pair in self.reference.pairs if channels & set(pair.parts)]
        made = {frozenset(pair.parts) for pair in pairs}
        listed = [s for s in signals if len(s.parts) == 2 and frozenset(s.parts) not in made]
        return pairs + listed

    def signal_at(self, channel: str) -> Derived:
        """The one signal that stands for an electrode.

        Under a bipolar reference, that is the electrode less the next, or else less the last.
        """
        candidates = self.reference.pairs_at(channel) or [Derived(channel, (channel,))]
        return next((signal for signal in candidates if not self.why_lost(signal)), candidates[0])

    def unit_of(self, signal: Derived) -> str:
        return self.signals.unit_of(signal.label)

    def why_lost(self, signal: Derived) -> str:
        """Empty unless it, or one of its electrodes, was left out whole."""
        if len(signal.parts) == 1 and self._is_nothing_but_reference(signal.label):
            return _THE_REFERENCE
        if faults := [self.faults[name] for name in signal.involved if name in self.faults]:
            return faults[0]
        is_alone = len(signal.parts) == 1 and signal not in self.muscles
        return "in no bipolar pair" if self.reference.pairs and is_alone else ""

    def require(self, signals: Iterable[Derived]) -> None:
        """For a study that cannot go on without these."""
        lost = []
        for signal in signals:
            faults = [f"{n} ({self.faults[n]})" for n in signal.involved if n in self.faults]
            if reason := self.why_lost(signal):
                lost += faults or [f"{signal.label} ({reason})"]
        if lost:
            raise InputError(
                f"{self.signals.path}: the screening left out {listing(lost)}, which the "
                "analysis needs. See its quality figure, and choose another channel or change "
                f"`screen`. {SET_ASIDE}"
            )

    def without(self, faults: Mapping[str, str]) -> Self:
        """A copy that leaves out these channels too, for these reasons, and refers to the rest."""
        fewer = copy.copy(self)
        fewer.faults = {**faults, **self.faults}
        fewer._apply_reference()
        return fewer

    def _is_nothing_but_reference(self, channel: str) -> bool:
        """Then its signal is 0 throughout."""
        if channel in self.reference.referred:
            return list(self.reference.members) == [channel]
        return channel == self.reference_electrode

    def _apply_reference(self) -> None:
        signals = end_to_end(self.recording)
        reference = self.reference
        derived = [signal for of_role in self.requested.values() for signal in of_role]
        derived += [*reference.pairs, *(pair.reversed() for pair in reference.pairs)]
        if not reference.replaces_channels:  # a difference is free of any common reference
            signals = with_sums(signals, differences(derived))
        else:
            channels = {part for signal in self.requested["brain"] for part in signal.parts}
            unplaced = sorted(channels - set(reference.referred))
            self.faults = dict.fromkeys(unplaced, _OFF_THE_SCALP) | self.faults
        if reference.referred:
            is_kept = np.array([name not in self.faults for name in reference.members])
            self._check_enough(int(is_kept.sum()))
            referred = Rereferenced(signals, reference, is_kept, self._screened_stretches)
            signals = referred.as_recording()
            self._stretches = self._screened_stretches
            if len(lost := findings_frame(referred.lost_stretches())):
                self._stretches = pd.concat([self._stretches, lost], ignore_index=True)
            self._gaps_by_channels = {}
        if reference.replaces_channels:
            signals = with_sums(signals, differences(derived))
        self.signals = signals

    def _check_enough(self, n_kept: int) -> None:
        reference = self.reference
        if n_kept >= reference.fewest:
            return
        purpose = {"average": "a common average", "laplacian": "a Laplacian"}
        faults = (self.faults.get(name, "") for name in reference.members)
        raise InputError(
            f"{self.signals.path}: has too few good electrodes for "
            f"{purpose.get(reference.kind, 'its reference')} ({n_kept} of the {reference.fewest} "
            f"that it needs; left out: {tally(faults)}). Choose another prepare.reference. "
            f"{SET_ASIDE}"
        )


def open_prepared(row: Row, read: Read, screening: Analysis) -> Prepared[Any]:
    """The recording of a sheet's row, seen through what its screening stage saved."""
    recording = open_recording(row, read, ExtraColumns(**screening["extra_columns"]))
    return Prepared(recording, screening)
