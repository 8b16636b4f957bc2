"""report.html, which opens with the main results and works offline, and those results as JSON."""

from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from rhythmlab.io.atomic import write_text
from rhythmlab.io.results import read_table, write_json
from rhythmlab.job import current_job
from rhythmlab.preparation.in_words import preparation_sentences
from rhythmlab.report.headline import main_comparison, main_result
from rhythmlab.report.kept_data import data_sentence, excluded_sentences
from rhythmlab.report.methods_text import Facts, methods_paragraph
from rhythmlab.report.pages import Stored, template
from rhythmlab.report.warning_kinds import by_kind
from rhythmlab.screening.in_words import criteria_sentences, hum_sentence
from rhythmlab.screening.settings import Screen


def _figures(stored: Stored, section: dict[str, Any], is_compared: bool) -> list[dict[str, Any]]:
    """The main one first."""
    main = next((name for name, table in section["main_figures"] if len(stored.table(table))), "")
    has_effect = (stored.table("comparisons")["p_corrected"] < 0.05).any()
    leading = ["comparisons", main] if has_effect else [main, "comparisons"]
    figures = [
        {"name": name, "title": title, "caption": caption, "size": stored.picture_size(name)}
        for name, title, caption in section["figures"]
        if name != "comparisons" or is_compared
    ]
    return sorted(figures, key=lambda figure: [*leading, figure["name"]].index(figure["name"]))


def _screening(stored: Stored, *, spares_bursts: bool = False, has_muscles: bool = False) -> str:
    screen = Screen.model_validate(stored.provenance["settings"]["screen"])
    criteria = criteria_sentences(screen, spares_bursts=spares_bursts, has_muscles=has_muscles)
    hum = hum_sentence(screen, stored.column("screening", "hum_removed_hz"))
    return f"{criteria} {excluded_sentences(stored)} {hum}"


def _section(stored: Stored, section: dict[str, Any], claims: pd.DataFrame) -> dict[str, Any]:
    provenance = stored.provenance
    statistics = stored.table("statistics")
    tables = [Path(file).stem for file in provenance["output_sha256"] if file.endswith(".tsv")]
    params = provenance["settings"]["params"]
    compared = main_comparison(stored.table("comparisons"))
    cautioned = statistics[statistics["caution"] != ""].groupby("caution", sort=False)["name"]
    counts = claims["verdict"][claims["superseded"] == ""].value_counts()
    is_simulated = provenance["data"] == "simulated"
    whose = "Planted effects" if is_simulated else "The paper's claims"
    tally = ", ".join(f"{count} {verdict}" for verdict, count in counts.items())
    has_verdicts = tally and (is_simulated or section["is_papers_own"])
    preparation = preparation_sentences(stored.table("preparation"))
    facts = Facts(partial(_screening, stored), preparation, stored.column, bool(compared))
    return {
        **section,
        **provenance,
        "result": f"{main_result(section['mode'], params, stored.table)} {compared}".strip(),
        "figures": _figures(stored, section, bool(compared)),
        "ledger": claims.sort_values("superseded", kind="stable").to_dict("records"),
        "claims": f"{whose}: {tally}." if has_verdicts else "",
        "n_missed": int(counts.get("missed", 0)),
        "recordings": stored.recordings(section["main_measures"]),
        "warning_kinds": by_kind(provenance["warnings"]),
        "analysed": data_sentence(stored),
        "methods": methods_paragraph(section["mode"], params, section["defaults"], facts),
        "cautions": {text: list(names) for text, names in cautioned}
        | {text: [columns] for columns, text in section["cautions"]},
        "tables": {name: stored.about(name)["description"] for name in tables},
    }


job = current_job()
page, summary = job.outputs
claims = read_table(page.with_name("claims.tsv"))
sections = [
    _section(Stored(page.parent / name), section, claims[claims["dataset"] == name])
    for name, section in job.details["sections"].items()
]
write_text(page, template("report").render(sections=sections))
keys = ("dataset", "data", "result", "claims", "warnings", "config_warnings")
write_json(summary, {"datasets": [{key: section[key] for key in keys} for section in sections]})
