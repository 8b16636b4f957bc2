"""Faults of a config's YAML that its values no longer show."""

from pathlib import Path

import yaml

from rhythmlab.errors import InputError
from rhythmlab.io.limits import MOST_CONFIG_VALUES


def check_structure(content: str | bytes, file: Path) -> None:
    try:
        root = yaml.compose(content, yaml.SafeLoader)
        count = 0 if root is None else _count_values(root, file, {})
    except RecursionError as error:
        raise InputError(
            f"{file}: is nested too deeply, or has an alias inside its own anchor. Write it out."
        ) from error
    if count > MOST_CONFIG_VALUES:
        raise InputError(
            f"{file}: its aliases expand to more than {MOST_CONFIG_VALUES:,} values, which is the "
            "limit. Do not nest them."
        )


def _count_values(node: yaml.Node, file: Path, known: dict[int, int]) -> int:
    """With the aliases written out. Each node is visited once."""
    if id(node) not in known:
        children = node.value if isinstance(node, yaml.SequenceNode) else []
        if isinstance(node, yaml.MappingNode):
            _refuse_repeated_keys(node, file)
            children = [child for pair in node.value for child in pair]
        known[id(node)] = 1 + sum(_count_values(child, file, known) for child in children)
    return known[id(node)]


def _refuse_repeated_keys(node: yaml.MappingNode, file: Path) -> None:
    """YAML readers keep the last of two equal keys without a word."""
    seen = set()
    for key in (key for key, _ in node.value if isinstance(key, yaml.ScalarNode)):
        if key.value in seen:
            line = key.start_mark.line + 1
            raise InputError(f"{file}, line {line}: '{key.value}' is set twice. Keep one.")
        seen.add(key.value)
