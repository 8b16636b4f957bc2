"""Write the config reference and the schemas from the settings classes.

./run python -m rhythmlab.pipeline.reference
"""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from rhythmlab.io.read_settings import Read
from rhythmlab.io.tables.bids_settings import Bids
from rhythmlab.io.tables.sheet import PLANTED_TRUTH
from rhythmlab.pipeline.config_blocks import Calibration, Config, DatasetEntry
from rhythmlab.pipeline.validation import allowed_range
from rhythmlab.preparation.settings import Prepare
from rhythmlab.project import ROOT
from rhythmlab.screening.settings import Screen
from rhythmlab.settings import Settings
from rhythmlab.studies.spec import modes, studies

_NOTICE = "Made by `./run python -m rhythmlab.pipeline.reference`. Edit the settings classes."
_INTRODUCTION = """\
# Configuration

Pass a file with `--configfile`. Its `datasets` replace the default ones.
[Your own data](../docs/own_data.md) has examples and describes the sheets.

| File | Runs |
|---|---|
| `config.yaml` | the default: every study on simulated data |
| `smoke.yaml` | the same, small and quick |
| `corticomuscular.yaml` | an example of beta-band coherence between a cap and muscles, simulated |
| `miller2010.yaml` | `ecog_activation` on the Stanford archive of its paper |
| `paper_scale.yaml` | `phase_coding`, simulated at the size of its paper |
| `public.yaml` | real public recordings |
| `sweeps.yaml` | two of those, over a grid of settings |
"""
_SHEET_COLUMNS = {
    "recording": "A unique id.",
    "path": "The recording's file. Relative paths start at the sheet.",
    "subject": "Who was recorded.",
    "group": "A group of subjects.",
    "condition": "A condition within subjects.",
    "events": "A table with onset, duration and trial_type.",
    "electrodes": "A table with name, x, y and z.",
    "spikes": "A table with electrode and time.",
    "channels": "A BIDS table with name, type and status.",
    "bad_channels": "Channels to leave out, between commas or spaces.",
    "ica_exclude": "The ICA components to remove from this recording, or `none`.",
    "freesurfer": "The subject's FreeSurfer folder, whose surface ECoG is drawn on.",
    "exclude": "Yes, or a reason, to set the recording aside.",
    PLANTED_TRUTH: "Written by simulators. It marks the dataset as simulated.",
}


def generated_files() -> dict[Path, str]:
    sheet = {
        "description": "A row of a sample sheet. Other columns are carried along.",
        "required": ["recording", "path"],
        "properties": {k: {"type": "string", "description": v} for k, v in _SHEET_COLUMNS.items()},
    }
    return {
        ROOT / "config" / "README.md": _reference_page(),
        ROOT / "workflow" / "schemas" / "config.schema.yaml": _schema_text(config_schema()),
        ROOT / "workflow" / "schemas" / "recordings.schema.yaml": _schema_text(sheet),
    }


def config_schema() -> dict[str, Any]:
    dataset = _schema(DatasetEntry)
    dataset["properties"]["study"]["enum"] = list(studies())
    dataset["properties"]["read"] = _schema(Read)
    dataset["properties"]["screen"] = {"anyOf": [{"type": "boolean"}, _schema(Screen)]}
    dataset["properties"]["prepare"] = _schema(Prepare)
    dataset["properties"]["bids"] = _schema(Bids)
    dataset["allOf"] = [
        {
            "if": {"properties": {"study": {"const": name}}},
            "then": {
                "properties": {
                    "params": _of_any_mode(name, "params"),
                    "simulate": _of_any_mode(name, "simulation"),
                }
            },
        }
        for name in studies()
    ]
    config = _schema(Config)
    config["properties"]["datasets"]["items"] = dataset
    config["properties"]["calibration"] = _schema(Calibration)
    return config


def _of_any_mode(study: str, block: str) -> dict[str, Any]:
    """Every key of either mode. Where they differ on one, it allows what either does."""
    paper, *others = (
        _schema(getattr(mode, block)) for mode in modes().values() if mode.name == study
    )
    for other in others:
        for key, field in other["properties"].items():
            known = paper["properties"].setdefault(key, field)
            if "enum" in known:
                choices = field.get("enum", [field.get("const")])
                known["enum"] = list(dict.fromkeys([*known["enum"], *choices]))
            elif known != field:
                paper["properties"][key] = {"anyOf": [known, field]}
    return paper


def _schema(kind: type[Settings]) -> dict[str, Any]:
    schema = kind.model_json_schema()
    for field in schema["properties"].values():
        field.pop("title", None)
        field["description"] = " ".join(field["description"].split())
    return schema


def _schema_text(schema: Mapping[str, Any]) -> str:
    whole = {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
    body = yaml.safe_dump(
        whole, sort_keys=False, allow_unicode=True, default_flow_style=None, width=100
    )
    return f"# {_NOTICE}\n{body}"


def _reference_page() -> str:
    blocks: dict[str, type[Settings]] = {
        "Top level": Config,
        "A dataset": DatasetEntry,
        "calibration": Calibration,
        "bids": Bids,
        "read": Read,
        "screen": Screen,
        "prepare": Prepare,
    }
    for study in modes().values():
        name = study.key.replace("/lab", ", your own experiment")
        blocks |= {f"{name}: params": study.params, f"{name}: simulate": study.simulation}
    sections = [f"<!-- {_NOTICE} -->\n{_INTRODUCTION}"]
    for title, kind in blocks.items():
        schema = _schema(kind)
        fields = schema["properties"]
        if title.endswith("params"):
            fields = {
                key: field for key, field in fields.items() if key not in Prepare.model_fields
            }
        rows = [_row(key, field) for key, field in fields.items()]
        has_lead = kind in (DatasetEntry, Read, Screen, Prepare) or title.endswith(
            "experiment: params"
        )
        lead = f"{' '.join(schema['description'].split())}\n\n" if has_lead else ""
        header = "| Key | Default | Allowed | Meaning |\n|---|---|---|---|\n"
        sections.append(f"## {title}\n\n{lead}{header}{''.join(rows)}")
    return "\n".join(sections)


def _row(name: str, field: Mapping[str, Any]) -> str:
    default = field.get("default")
    shown = "" if default in (None, "") else f"`{json.dumps(default)}`".replace('"', "")
    allowed = ", ".join(f"`{choice}`" for choice in field.get("enum", [])) or allowed_range(field)
    return f"| `{name}` | {shown} | {allowed} | {field['description']} |\n"


if __name__ == "__main__":
    for path, text in generated_files().items():
        path.write_text(text, encoding="utf-8")
