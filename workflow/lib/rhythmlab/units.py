"""The unit in which a signal is shown."""


def shown_unit(unit: str) -> str:
    """Voltages are read in V, and shown in µV. Any other unit stays as it is."""
    return "µV" if unit == "V" else unit


def shown_scale(unit: str) -> float:
    """What samples in `unit` are multiplied by, to be in its `shown_unit`."""
    return 1e6 if unit == "V" else 1


def squared(unit: str) -> str:
    """As `µV²`, or `(V/m²)²`."""
    return f"({unit})²" if "/" in unit else f"{unit}²"
