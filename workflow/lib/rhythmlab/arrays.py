"""The types that annotations share."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Analysis: TypeAlias = Mapping[str, Any]
"""What was found in one recording, or planted in it: arrays, frames and plain values by name."""
Analyses: TypeAlias = Mapping[str, Analysis]
"""By recording, in the order of the sheet."""
Streams: TypeAlias = Callable[..., np.random.Generator]
"""From words that name a purpose to its own stream of random numbers."""
