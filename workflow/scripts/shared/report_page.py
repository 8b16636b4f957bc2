"""report.html: the ledger, then each dataset's methods, checks and results. It works offline."""

from collections import Counter
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from rhythmlab.io.atomic import write_text
from rhythmlab.io.results import read_json, read_table
from rhythmlab.job import current_job
from rhythmlab.project import PACKAGE
from rhythmlab.report.methods_text import methods_paragraph

_MOST_ROWS = 40


def _section(folder: Path, section: dict[str, Any], claims: pd.DataFrame) -> dict[str, Any]:
    provenance = read_json(folder / "provenance.json")
    tables = [folder / file for file in provenance["output_sha256"] if file.endswith(".tsv")]
    statistics = read_table(folder / "tables" / "statistics.tsv")
    cautioned = statistics[statistics["caution"] != ""].groupby("caution", sort=False)["name"]
    params = provenance["settings"]["params"]
    return {
        **provenance,
        "claims": claims.sort_values("superseded", kind="stable").to_dict("records"),
        "verdicts": Counter(claims["verdict"][claims["superseded"] == ""]).most_common(),
        "methods": methods_paragraph(
            section["mode"],
            params,
            section["defaults"],
            is_compared=any(name == "comparisons" for name, *_ in section["figures"]),
        ),
        "screen": provenance["settings"]["screen"],
        "quality": _quality(folder / "tables" / f"{section['quality_table']}.tsv"),
        "screening": _quality(folder / "tables" / "screening.tsv"),
        "cautions": {text: list(names) for text, names in cautioned}
        | {text: [columns] for columns, text in section["cautions"]},
        "tables": {t.name: read_json(t.with_suffix(".json"))["description"] for t in tables},
    }


def _quality(path: Path) -> dict[str, Any]:
    table, sidecar = read_table(path).drop(columns="data"), read_json(path.with_suffix(".json"))
    cells = table.astype(object).map(_cell)
    cells = cells.loc[:, (cells != "").any()]
    return {
        "file": path.name,
        "description": sidecar["description"],
        "columns": {name: sidecar["columns"][name]["description"] for name in cells},
        "rows": cells.head(_MOST_ROWS).to_numpy().tolist(),
        "n_rows": len(cells),
    }


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "" if pd.isna(value) else f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return str(value)


job = current_job()
(target,) = job.outputs
claims = read_table(target.with_name("claims.tsv"))
sections = [
    section | _section(target.parent / name, section, claims[claims["dataset"] == name])
    for name, section in job.details["sections"].items()
]
environment = jinja2.Environment(
    loader=jinja2.FileSystemLoader(PACKAGE / "report"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
write_text(target, environment.get_template("page.html.jinja").render(sections=sections))
