"""What the headers of a subject's runs show together."""

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.studies.ecog_activation.group.control_feature import stated_feature
from rhythmlab.studies.ecog_activation.group.feedback_runs import check_control_band
from rhythmlab.studies.ecog_activation.group.pooling import design, pool_subject
from rhythmlab.studies.ecog_activation.params import FEEDBACK, Params


def check_together(rehearsed: Analyses, sheet: pd.DataFrame, params: Params) -> None:
    for _, runs in design(sheet).groupby("subject", sort=False):
        if feedback := pool_subject(rehearsed, runs, params).get(FEEDBACK):
            for _, epochs in feedback.epochs.groupby("trial_type"):
                own = runs[runs["recording"].isin(epochs["recording"])]
                if band_hz := stated_feature(own, feedback.electrodes)[1]:
                    check_control_band(feedback, own["recording"].iloc[0], band_hz[1])
