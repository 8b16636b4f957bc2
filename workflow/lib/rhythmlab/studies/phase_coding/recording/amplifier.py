"""The recording system's own gain and phase."""

import numpy as np

from rhythmlab.errors import InputError
from rhythmlab.io.tables.side_tables import read_transfer_function
from rhythmlab.methods.joined_signal import Response
from rhythmlab.studies.phase_coding.params import Amplifier


def amplifier_response(settings: Amplifier) -> Response | None:
    if not settings.files():
        return None
    known_hz, gain, phase_rad = read_transfer_function(settings.files()[0])
    return lambda at_hz: (
        np.interp(at_hz, known_hz, gain) * np.exp(1j * np.interp(at_hz, known_hz, phase_rad))
    )


def check_coverage(settings: Amplifier, low_hz: float, high_hz: float) -> None:
    for path in settings.files():
        freqs_hz = read_transfer_function(path)[0]
        if freqs_hz[0] > low_hz or freqs_hz[-1] < high_hz:
            raise InputError(
                f"{path}: must cover {low_hz:g} to {high_hz:.0f} Hz. Extend it, or narrow the "
                "frequencies in params."
            )
