"""The first pass over a recording: how power is distributed on each channel."""

import numpy as np

from rhythmlab.arrays import Analysis, Array
from rhythmlab.methods.noise import RunningSpectrum
from rhythmlab.methods.quantiles import RunningQuantiles
from rhythmlab.methods.stretches import in_spans, runs
from rhythmlab.studies.beta_events.lab.recording.influence import PowerAboveBand
from rhythmlab.studies.beta_events.lab.recording.segments import Block, Segments

_SAMPLED_HZ = 60
"""Power changes so slowly that its distribution needs no more samples a second than this."""


def measure_levels(segments: Segments, band_hz: tuple[float, float]) -> Analysis:
    """Channels × conditions: the `quantiles` of power at each level, and the `density` spectrum."""
    distributions = _Distributions(segments)
    above_band = PowerAboveBand(segments, band_hz)
    spectra = {key: RunningSpectrum(segments.sfreq) for key in np.ndindex(segments.shape)}
    for block in segments.blocks():
        distributions.add(block)
        above_band.add(block)
        for condition, spans in enumerate(segments.counted[block.channel]):
            _add_to_spectrum(spectra[block.channel, condition], block, spans)
    densities = [spectrum.density() for spectrum in spectra.values()]
    return {
        "quantiles": distributions.quantiles(),
        "density": np.array(densities).reshape(*segments.shape, -1),
        "freqs_hz": spectra[0, 0].freqs_hz,
        "seconds": segments.seconds(),
        "power_above_band": above_band.means(),
    }


def power_quantiles(segments: Segments) -> Array:
    """The `quantiles` of `measure_levels` alone."""
    distributions = _Distributions(segments)
    for block in segments.blocks():
        distributions.add(block)
    return distributions.quantiles()


class _Distributions:
    def __init__(self, segments: Segments) -> None:
        self._segments = segments
        judged = segments.detector.judged
        self._n_levels = judged.stop - judged.start
        self._running = {
            key: RunningQuantiles(self._n_levels) for key in np.ndindex(segments.shape)
        }
        self._stride = 1 if segments.trial_samples else max(1, int(segments.sfreq / _SAMPLED_HZ))

    def add(self, block: Block) -> None:
        detector = self._segments.detector
        sampled = slice(-block.firsts[0] % self._stride, None, self._stride)
        power = detector.power(block.data)[:, detector.judged, block.core]
        power = power.swapaxes(0, 1)[..., sampled]  # levels × rows × samples
        places = block.places()[:, sampled]
        for condition, spans in enumerate(self._segments.counted[block.channel]):
            counts = in_spans(spans, places)
            if counts.any():
                self._running[block.channel, condition].add(power[:, counts], block.gain)

    def quantiles(self) -> Array:
        """Channels × conditions × levels × quantiles, as logarithms to base 2."""
        quantiles = [running.log2_quantiles() for running in self._running.values()]
        return np.array(quantiles).reshape(*self._segments.shape, self._n_levels, -1)


def _add_to_spectrum(spectrum: RunningSpectrum, block: Block, spans: Array) -> None:
    counts = in_spans(spans, block.places())
    for row in np.flatnonzero(counts.any(axis=1)):
        for start, stop in runs(counts[row]):
            spectrum.add(block.data[row, block.core][start:stop], block.gain)
