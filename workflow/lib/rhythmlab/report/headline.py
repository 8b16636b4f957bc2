"""A dataset's main result in a sentence or two. The wording is in resources/results."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import jinja2
import pandas as pd

from rhythmlab.design.contrasts import PAIRED, SCORE
from rhythmlab.preparation.spans import WHOLE_RECORDING
from rhythmlab.project import RESOURCES
from rhythmlab.report.statistics import format_p, in_words, plain_number
from rhythmlab.report.words import item_words, words


def main_result(study: str, params: Mapping[str, Any], table: Callable[[str], pd.DataFrame]) -> str:
    """Plain text. `table` reads one of the dataset's tables."""
    statistics = table("statistics").dropna(subset="value").to_dict("records")

    def rows(pattern: str) -> list[dict[str, Any]]:
        matches = ((re.fullmatch(pattern, row["name"]), row) for row in statistics)
        return [
            row | {"parts": match.groups(), "size": abs(row["value"])}
            for match, row in matches
            if match
        ]

    def value(name: str) -> str:
        named = rows(re.escape(name))
        return plain_number(named[0]["value"]) if named else "n/a"

    def joint(loop: Any) -> str:
        """What follows an item of a list in a sentence."""
        if loop.last:
            return "."
        return " and " if loop.revindex == 2 else ", "

    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(RESOURCES / "results"))
    environment.filters["number"] = plain_number
    text = environment.get_template(f"{study}.jinja").render(
        params=params,
        table=table,
        rows=rows,
        value=value,
        words=in_words,
        named=words,
        within=lambda cell: "" if cell == WHOLE_RECORDING else f" ({cell})",
        rest=lambda cut: f"statistics.tsv has {len(cut)} more." if cut else "",
        joint=joint,
    )
    return " ".join(text.split())


def main_comparison(comparisons: pd.DataFrame) -> str:
    """The clearest one, and how many it was chosen from. Empty if nothing was compared."""
    tested = comparisons.dropna(subset="p_corrected")
    if tested.empty:
        return ""
    best = tested.assign(size=-tested["t"].abs()).sort_values(["p_corrected", "size"]).iloc[0]
    n_families = len(tested.drop_duplicates(["contrast", "measure"]))
    corrected = f"corrected {format_p(best['p_corrected'])}"
    if best["p_corrected"] >= 0.05:
        return f"No comparison over subjects was significant (lowest {corrected})."
    names = list(tested.columns)
    items = [
        item_words(name, best[name])
        for name in names[names.index("design") + 1 : names.index("n_first")]
    ]
    measure = words(best["measure"])
    if where := ", ".join(filter(None, items)):
        measure += f" ({where})"
    effect = "had a slope of" if best["design"] == SCORE else "differed by"
    size = in_words({**best, "value": best["difference"], "p": float("nan")})
    contrast = best["contrast"]
    if not contrast.startswith("against "):
        contrast = f"for {contrast}"
    n = best["n_first"] if best["design"] == PAIRED else best["n_first"] + best["n_second"]
    among = ""
    if n_families > 1:
        among = (
            f" It is the clearest of {n_families} contrasts and measures, which that p does not "
            "allow for."
        )
    return f"{measure} {effect} {size} {contrast} ({corrected}, {n} subjects).{among}"
