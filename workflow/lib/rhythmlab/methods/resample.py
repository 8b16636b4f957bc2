"""Change of sampling rate, with no delay."""

from fractions import Fraction

import numpy as np

from rhythmlab.arrays import Array


def resample(data: Array, sfreq: float, new_sfreq: float) -> tuple[Array, float]:
    """Along the last axis. Also returns the rate reached, which for an odd ratio of rates can
    differ from `new_sfreq` by up to a part in ten thousand.
    """
    ratio = Fraction(new_sfreq / sfreq).limit_denominator(10_000)
    if ratio == 1:
        return data, sfreq
    from scipy.signal import resample_poly

    # The filter's phases differ slightly in gain at 0 Hz, so an offset would turn into a ripple.
    offset = data.mean(axis=-1, keepdims=True)
    changed = resample_poly(data - offset, ratio.numerator, ratio.denominator, -1, padtype="line")
    return np.asarray(changed + offset), sfreq * ratio.numerator / ratio.denominator
