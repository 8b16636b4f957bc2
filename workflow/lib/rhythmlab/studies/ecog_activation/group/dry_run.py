"""What the headers of a subject's runs show together."""

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.studies.ecog_activation.group.control_feature import stated_feature
from rhythmlab.studies.ecog_activation.group.feedback_runs import check_control_band
from rhythmlab.studies.ecog_activation.group.pooling import design, pool_subject
from rhythmlab.studies.ecog_activation.params import FEEDBACK, Params


def check_together(dry_runs: Analyses, sheet: pd.DataFrame, params: Params) -> None:
    for _, runs in design(sheet).groupby("subject", sort=False):
        feedback = pool_subject(dry_runs, runs, params).get(FEEDBACK)
        if not feedback:
            continue
        for _, epochs in feedback.epochs.groupby("trial_type"):
            of_modality = runs[runs["recording"].isin(epochs["recording"])]
            _, band_hz = stated_feature(of_modality, feedback.electrodes)
            if band_hz:
                check_control_band(feedback, of_modality["recording"].iloc[0], band_hz[1])
