"""A second of one recording at every stage of the signal chain."""

import numpy as np
import pandas as pd

from rhythmlab.job import current_job

job = current_job()
((recording, analysis),) = job.analyses.items()
about = analysis["about"]
wide = analysis["excerpt"]
slow = pd.DataFrame({name: analysis[name] for name in ("envelope", "lfp")})
slow["time_s"] = np.arange(len(slow)) / about["sfreq"]
shown = slow[slow["time_s"].between(wide["time_s"].min(), wide["time_s"].max())]
job.save_bundle(recording=recording, about=about, wide=wide, slow=shown)
