"""The sentences of a methods paragraph that say what the screening looked for and removed."""

from collections.abc import Sequence

from rhythmlab.screening.artefacts import BURST_ALLOWANCE, NOISE_AMONG_BURSTS, WIDESPREAD
from rhythmlab.screening.settings import Screen


def criteria_sentences(screen: Screen, *, spares_bursts: bool, has_muscles: bool) -> str:
    text = "First, marked, missing and flat stretches were left out"
    text += ", with those listed by the analyst." if screen.exclusions else "."
    if not screen.detect or (screen.exclusions and not screen.also_detect):
        return text
    kinds = ["saturated stretches"]
    if screen.noisy_ratio:
        kinds.append(f"channels with over {screen.noisy_ratio:g} times the others' amplitude")
    if screen.bridge_ratio:
        kinds.append("bridged channels")
    if screen.artefact_ratio:
        kinds.append("artefacts")
    text += f" So were {', '.join(kinds)} and repeated trials, all without regard to condition."
    ratio = screen.artefact_ratio
    if not ratio:
        return text
    of_rhythm = max(ratio, screen.rhythm_ratio * (BURST_ALLOWANCE if spares_bursts else 1))
    others = [f"{WIDESPREAD * ratio:g} times on most channels at once"]
    if spares_bursts:
        others.append(f"{NOISE_AMONG_BURSTS * ratio:g} times if mainly above 30 Hz")
    others.append(f"{of_rhythm:g} times if mainly at 8–30 Hz")
    text += (
        f" An artefact was half a second with over {ratio:g} times a channel's usual amplitude"
        f" ({'; '.join(others)})."
    )
    if has_muscles:
        text += " On a muscle, only slow ones counted."
    return text


def hum_sentence(screen: Screen, removed_hz: Sequence[str]) -> str:
    """`removed_hz` is the column of screening.tsv."""
    if not (screen.detect and screen.mains_hz):
        return "Mains hum was not removed."
    humming = [cell for cell in removed_hz if cell]
    if not humming:
        return "No mains hum was found that needed removing."
    lines_hz = sorted({round(float(line)) for cell in humming for line in cell.split(", ")})
    return (
        f"Mains lines ({', '.join(map(str, lines_hz))} Hz) were then removed by zero-phase notch"
        f" filters, in {len(humming)} of {len(removed_hz)} recordings."
    )
