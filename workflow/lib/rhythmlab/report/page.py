"""report.html: the ledger, then each dataset's figures and tables. It works offline."""

from pathlib import Path

import jinja2

from rhythmlab.io.atomic import write_text
from rhythmlab.io.results import read_json, read_table
from rhythmlab.job import Job


def run(job: Job) -> None:
    (target,) = job.outputs
    claims = read_table(target.with_name("claims.tsv"))
    sections = []
    for name, section in job.details["sections"].items():
        folder = target.parent / name
        provenance = read_json(folder / "provenance.json")
        tables = [Path(file) for file in provenance["output_sha256"] if file.endswith(".tsv")]
        described = {
            t.name: read_json(folder / t.with_suffix(".json"))["description"] for t in tables
        }
        own_claims = claims[claims["dataset"] == name].to_dict("records")
        sections.append({**section, **provenance, "tables": described, "claims": own_claims})
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    write_text(target, environment.get_template("page.html.jinja").render(sections=sections))
