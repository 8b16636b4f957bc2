"""A bar with the time left, or a few plain lines where there is no terminal."""

import sys
import time
from collections import Counter, defaultdict
from collections.abc import Mapping
from statistics import fmean

from tqdm import tqdm

_PLAIN_STEPS = 5
_FEWEST_TIMED = 4


class Progress:
    def __init__(self, jobs_of_rule: Mapping[str, int]) -> None:
        self._left = Counter(
            {rule: count for rule, count in jobs_of_rule.items() if rule != "total"}
        )
        self.total = self._left.total()
        self.done = 0
        self._began = time.monotonic()
        self._took_s: dict[str, list[float]] = defaultdict(list)
        self._running: dict[int, tuple[str, float]] = {}
        layout = "{percentage:3.0f}% |{bar}| {n}/{total} jobs{postfix}"
        self._bar = tqdm(
            total=self.total, bar_format=layout, disable=None, leave=False, dynamic_ncols=True
        )
        if self._bar.disable:
            jobs = "jobs" if self.total > 1 else "job"
            print(f"Running {self.total} {jobs}.", file=sys.stderr, flush=True)

    @property
    def elapsed_s(self) -> float:
        return time.monotonic() - self._began

    def start(self, job: int, rule: str) -> None:
        self._running[job] = rule, time.monotonic()

    def finish(self, job: int) -> None:
        if job in self._running:
            rule, began = self._running.pop(job)
            self._took_s[rule].append(time.monotonic() - began)
            self._left[rule] -= 1
        self.done += 1
        n_timed = sum(map(len, self._took_s.values()))
        left = f"about {duration(self._left_s())} left" if n_timed >= _FEWEST_TIMED else ""
        if not self._bar.disable:
            self._bar.set_postfix_str(f"{left:21}" if left else "", refresh=False)
            self._bar.update()
        elif self._is_line_due():
            done = f"{self.done} of {self.total} jobs done"
            print(f"{done}, {left}." if left else f"{done}.", file=sys.stderr, flush=True)

    def say(self, text: str) -> None:
        tqdm.write(text, sys.stderr)

    def close(self) -> None:
        self._bar.close()

    def _is_line_due(self) -> bool:
        """At each fifth of a run that is long enough to need it, but not at its end."""
        if self.total <= 4 * _PLAIN_STEPS or self.done >= self.total:
            return False
        return self.done * _PLAIN_STEPS % self.total < _PLAIN_STEPS

    def _left_s(self) -> float:
        """Each rule's jobs take as long as they have so far, and as many run at once."""
        every_s = [took_s for of_rule in self._took_s.values() for took_s in of_rule]
        typical_s = sorted(every_s)[len(every_s) // 2]
        work_s = sum(
            count * fmean(self._took_s.get(rule) or [typical_s])
            for rule, count in self._left.items()
        )
        return max(work_s, 0) * self.elapsed_s / sum(every_s)


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
