"""The errors and warnings of the libraries that read files, turned into ours."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rhythmlab.errors import InputError, InputWarning, warn

# MNE reads on after this, with whatever part of the file is there.
_SIGN_OF_TRUNCATION = "Invalid tag with only"
_HARMLESS = (
    "does not conform to MNE naming conventions",
    "Could not parse meas date",
    "At least one epoch has multiple events",
    "Could not identify sev files",
    "segments based on timestamp gaps",
)


@contextmanager
def reading(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("ignore")
            for kind in (RuntimeWarning, UserWarning):
                warnings.simplefilter("always", kind)
            yield
    except (MemoryError, InputError):
        raise
    except Exception as error:  # a damaged file fails in many ways
        lines = str(error).strip().splitlines() or [type(error).__name__]
        cause = lines[0].rstrip(".")[:200]
        raise InputError(
            f"{path}: cannot be read ({cause}). Check that it is whole and has the right ending."
        ) from error
    for warning in caught:
        message = " ".join(str(warning.message).split())
        if _SIGN_OF_TRUNCATION in message:
            raise InputError(
                f"{path}: its length is not what its header says, so it may be cut short. "
                "Copy or export it again."
            )
        if not any(sign in message for sign in _HARMLESS):
            warn(message if warning.category is InputWarning else f"{path}: {message}")
