"""Public files: from $RHYTHMLAB_DATA if they are there, else downloaded; always checked."""

import os
import shutil
import time
from pathlib import Path

from rhythmlab.errors import InputError
from rhythmlab.io.atomic import replacing
from rhythmlab.io.checksum import digest

_TIMEOUT_S = 60
_ATTEMPTS = 5
_FIRST_WAIT_S = 1.0
_LONGEST_WAIT_S = 60.0


def fetch(dataset: str, file: str, url: str, checksum: str, target: Path) -> None:
    """Put the file at `target`, or raise and leave nothing there."""
    folder = os.environ.get("RHYTHMLAB_DATA")
    local = Path(folder).expanduser() / dataset / file if folder else None
    by_hand = f"put the file at $RHYTHMLAB_DATA/{dataset}/{file}"
    with replacing(target) as scratch:
        if local and local.is_file():
            shutil.copyfile(local, scratch)
            source = str(local)
            mend = "Replace it, or move it away to have it downloaded."
        else:
            _download(url, scratch, file, by_hand)
            source = url
            mend = f"Run again, or {by_hand}."
        actual = digest(scratch, "md5" if len(checksum) == 32 else "sha256")
        if actual != checksum:
            raise InputError(
                f"{source}: has the wrong checksum ({actual[:12]}, expected "
                f"{checksum[:12]}), so it is damaged or another version. {mend}"
            )


def _download(url: str, target: Path, label: str, by_hand: str) -> None:
    import pooch
    import requests
    from tqdm import tqdm

    for attempt in range(1, _ATTEMPTS + 1):
        # pooch sets the real total; it takes a bar with none for no bar.
        with tqdm(desc=label, total=1, unit="B", unit_scale=True, unit_divisor=1024) as bar:
            try:
                pooch.HTTPDownloader(progressbar=bar, timeout=_TIMEOUT_S)(url, str(target), None)
                return
            except requests.RequestException as error:
                answer = error.response if isinstance(error, requests.HTTPError) else None
                status = 0 if answer is None else answer.status_code
                is_refused = 0 < status < 500 and status != 429  # 429 asks to try again later
                if attempt == _ATTEMPTS or is_refused:
                    cause = (
                        f"the server answered {status}"
                        if status
                        else "the connection failed or was cut"
                    )
                    raise InputError(
                        f"{url}: could not be downloaded ({cause}). Run again, or {by_hand}."
                    ) from error
        retry_after = "" if answer is None else answer.headers.get("Retry-After", "")
        asked_s = int(retry_after) if retry_after.isdecimal() else 0
        wait_s = max(_FIRST_WAIT_S * 2 ** (attempt - 1), asked_s)
        time.sleep(min(wait_s, _LONGEST_WAIT_S))
