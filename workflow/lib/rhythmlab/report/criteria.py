"""What must hold of one statistic, and whether the data support that, refute it, or cannot tell."""

import math
from typing import Any, Self

from pydantic import model_validator

from rhythmlab.settings import Settings

ABOUT = 0.2
"""A figure that a paper gives as approximate holds within this share of it."""


class Check(Settings):
    """With no condition, it only needs the statistic to exist, and shows it."""

    statistic: str
    label: str = ""
    """How its value reads, with `{}` for the number. Without that the number follows."""
    about: float | None = None
    above: float | None = None
    below: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    p_below: float | None = None
    p_at_least: float | None = None
    """For an effect that a simulator left out. It is no evidence that a real one is absent."""
    none: float | None = None
    """For a claim of no effect, the value that means none."""
    negligible: tuple[float, float] | None = None
    """The values too small to matter. With `none` the interval must lie in them, and without it
    an interval that does is evidence against the effect."""
    why: str = ""
    """The reason for those bounds."""
    cannot_refute: bool = False
    """For a rough figure with no interval: missing it is no evidence against the claim."""
    from_n: int = 0
    """For a stricter test that a small design cannot have: it counts only with this many units."""
    stands_in: bool = False
    """For a weaker test, which counts only where no stricter one does."""

    @model_validator(mode="after")
    def _bounds_have_a_reason(self) -> Self:
        lacks_bounds = self.none is not None and not self.negligible
        if lacks_bounds or bool(self.negligible) != bool(self.why):
            raise ValueError("a claim of no effect needs `negligible`, and that needs its `why`")
        return self

    @property
    def wording(self) -> str:
        return self.label if "{}" in self.label else f"{self.label} {{}}".strip()

    def conditions(self, value: float, p: float) -> dict[str, bool]:
        """Each condition on the value and its p, in words, and whether it holds."""
        met = {}
        if self.about is not None:
            near = abs(value - self.about) <= ABOUT * abs(self.about) * (1 + 1e-9)
            met[f"within {ABOUT:.0%} of {self.about:g}"] = near
        for words, bound, holds in (
            (">", self.above, value.__gt__),
            ("<", self.below, value.__lt__),
            ("≥", self.at_least, value.__ge__),
            ("≤", self.at_most, value.__le__),
            ("p <", self.p_below, p.__lt__),
            ("p ≥", self.p_at_least, p.__ge__),
        ):
            if bound is not None:
                met[f"{words} {bound:g}"] = holds(bound)
        return met

    def in_words(self) -> str:
        words = " and ".join(self.conditions(0.0, 0.0))
        if self.none is not None and self.negligible:
            low, high = self.negligible
            words = f"has its interval within {low:g} to {high:g} ({self.why})"
        proviso = f" if its n ≥ {self.from_n}" if self.from_n else ""
        if self.stands_in:
            proviso += " where no stricter test counts"
        return f"{self.statistic} {words}{proviso}" if words else ""

    def counts(self, row: Any) -> bool:
        return not self.from_n or (self.can_judge(row) and row["n"] >= self.from_n)

    def can_judge(self, row: Any) -> bool:
        needs_p = self.p_below is not None or self.p_at_least is not None
        return not (row is None or math.isnan(row["value"]) or (needs_p and math.isnan(row["p"])))

    def outcome(self, row: Any) -> bool | None:
        """True if it holds, False with evidence against it, and None with neither."""
        if not self.can_judge(row):
            return None
        value, low, high, p = (float(row[key]) for key in ("value", "ci_low", "ci_high", "p"))
        least, most = self.negligible or (math.nan, math.nan)
        is_negligible = least <= low and high <= most
        if self.none is not None:
            if is_negligible:
                return True
            is_real = (low > self.none or high < self.none) and not least <= value <= most
            return False if is_real else None
        if all(self.conditions(value, p).values()):
            return True
        if self.cannot_refute:
            return None
        if is_negligible or (self.p_at_least is not None and p < self.p_at_least):
            return False
        if math.isnan(low):
            return False if self.p_below is None or p < self.p_below else None
        return None if self._allows_any(low, high) else False

    def _allows_any(self, low: float, high: float) -> bool:
        """Whether some value in the interval would meet the conditions on the value."""
        lows = [low, self.above, self.at_least]
        highs = [high, self.below, self.at_most]
        if self.about is not None:
            lows.append(self.about - ABOUT * abs(self.about))
            highs.append(self.about + ABOUT * abs(self.about))
        highest_low = max(bound for bound in lows if bound is not None)
        lowest_high = min(bound for bound in highs if bound is not None)
        return highest_low <= lowest_high
