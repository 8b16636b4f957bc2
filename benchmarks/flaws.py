"""Plant every kind of flaw at several sizes in every study, and see how far the result moves.

./run python benchmarks/flaws.py [the names of some studies]
"""

import re
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from flawed_runs import RUNS, fits, outcome

WARNINGS = "Look for an artefact|may be noisy|flat spectrum|same samples|the gain of"
AMPLITUDES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 100)
SIZES: dict[str, tuple[float, ...]] = {
    **dict.fromkeys(("jump", "pop", "movement", "muscle", "noisy", "noisy_at_times"), AMPLITUDES),
    **dict.fromkeys(("join", "bad_span", "saturation"), (2, 10, 100)),
    **dict.fromkeys(("nan", "flat", "zeros"), (0.05, 0.3, 1.5)),
    **dict.fromkeys(("hum50", "hum60"), (0.02, 0.1, 1, 10)),
    "bridge": (0.01, 0.03, 0.1, 0.3),
    "gain": (1.5, 10),
    "double_triggers": (0.001, 0.01, 0.04),
    "double_spikes": (0.00001, 0.0003),
    "copy": (1,),
    "repeated": (1,),
}

if __name__ == "__main__":
    for study in sys.argv[1:] or RUNS:
        clean = outcome(study)
        print(f"{study}: {RUNS[study][0]} is {clean.value:.3f} ± {clean.error:.3f} when clean")
        for kind in filter(lambda kind: fits(study, kind), SIZES):
            cells = []
            for size in SIZES[kind]:
                found = outcome(study, kind, size)
                mark = "!" if re.search(WARNINGS, found.messages) else ""
                shift = "out" if np.isnan(found.value) else f"{found.value - clean.value:+.3f}"
                cells.append(f"{size:g}: {shift if found.is_found else f'({shift})'}{mark}")
            print(f"  {kind:16}", "  ".join(cells), flush=True)
    print("Size: change in the result. (…) not all found; ! warned of; out: left out.")
