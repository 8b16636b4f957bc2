"""What a study asks of one recording."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rhythmlab.preparation.channels import Derived
from rhythmlab.screening.rules import Role, ScreeningRules


@dataclass(frozen=True)
class Request:
    signals: Mapping[Role, Sequence[Derived]]
    """As the file has them. The preparation cleans those of the `brain`, and refers them."""
    rules: ScreeningRules
    """The band that is analysed, and what the screening must spare. The preparation fills in the
    channels."""
    array: Sequence[str] = ()
    """The channels that an average, a Laplacian or bipolar pairs are taken over, if the study
    decides that. Otherwise they are all the file's channels of the analysed kind."""
    subtracts_electrodes: bool = False
    """Whether the study makes bipolar derivations by a montage of its own."""
    one_pair_each: bool = False
    """Whether, under a bipolar reference, one pair stands for each channel. Otherwise a channel
    gives way to all the pairs that it is in."""
    screens_electrodes: bool = False
    """Whether the two electrodes of a difference are screened one by one. Otherwise their
    difference is, in which much cancels."""

    def channels(self, *roles: Role) -> list[str]:
        """The file's channels behind the signals of these roles."""
        signals = [signal for role in roles for signal in self.signals.get(role, ())]
        return list(dict.fromkeys(part for signal in signals for part in signal.parts))
