"""The study's settings and figures, as the workflow sees them."""

from rhythmlab.errors import InputError, suggestion
from rhythmlab.io.tables.sheet import Row, surface_files
from rhythmlab.studies.ecog_activation.params import (
    CONDITIONS,
    Bands,
    Channels,
    Epochs,
    Monitor,
    Params,
)
from rhythmlab.studies.ecog_activation.simulation.settings import EcogSimulation, Planted
from rhythmlab.studies.spec import COMPARED_IF_DESIGNED, FigureSpec, Study, check_example

_SCALE = (
    "Each map is scaled to its largest absolute activation, given at its upper left: red is an "
    "increase in power, blue a decrease, and grey none."
)

FIGURES = (
    FigureSpec(
        "electrodes",
        "Electrodes",
        "Where each subject's electrodes are drawn. Crosses were left out of one run or more.",
        ("layout.npz",),
    ),
    FigureSpec(
        "maps_high_band",
        "Movement and imagery in the high band",
        _SCALE,
        ("activation", "layout.npz"),
        (Bands,),
    ),
    FigureSpec(
        "maps_low_band",
        "Movement and imagery in the low band",
        _SCALE,
        ("activation", "layout.npz"),
        (Bands,),
    ),
    FigureSpec(
        "time_courses",
        "Band power around the cue",
        "At each subject's most activated electrode for that cue and band, as mean ± SEM over "
        "subjects, or over trials if there is one subject. The analysed window is shaded. Choosing "
        "the electrode by that window raises the change within it a little.",
        ("time_courses", "activation"),
        (Bands, Epochs),
    ),
    COMPARED_IF_DESIGNED,
    FigureSpec(
        "overlap",
        "Overlap of the maps",
        "Each point is two maps of one subject. Reshuffling, the paper's test, rejects too often; "
        "the test against smooth surrogates is the one to trust.",
        ("overlap",),
    ),
    FigureSpec(
        "ratios",
        "Imagery against movement",
        "A: the ratio of their changes in power, at electrodes where movement changed both bands. "
        "B: the same with each change in units of its own rest. Lines join an electrode's bands, "
        "and diamonds are the geometric means of the positive ratios.",
        ("ratios", "ratios.npz"),
    ),
    FigureSpec(
        "supp3_overlap_method",
        "How overlap is measured",
        "A, B: two maps. C: their activations, electrode by electrode. D: the dot product against "
        "those of reshuffled electrodes.",
        ("overlaps.npz", "layout.npz"),
    ),
    FigureSpec(
        "supp4_movement_check",
        "Movement during imagery",
        "A: the monitor on each epoch of the first subject that has one, over its mean at rest. B: "
        "its squared correlation with the cue, for each subject and cue.",
        ("movement_check", "maps.npz"),
    ),
    FigureSpec(
        "supp5_stimulation",
        "Stimulation sites",
        "Electrodes whose stimulation evoked a movement. A ring marks those at which imagining "
        "that movement changed the high band.",
        ("stimulation", "layout.npz"),
        (Bands,),
    ),
    FigureSpec(
        "supp6_feedback_maps",
        "Movement, imagery and feedback",
        f"Feedback is the last run, and a ring marks the control electrode. {_SCALE} On the right, "
        "activation at that electrode against movement's.",
        ("activation", "feedback_activation", "feedback_relative", "layout.npz"),
        (Bands,),
    ),
    FigureSpec(
        "supp7_feedback_runs",
        "Learning over feedback runs",
        "For each subject: the screening at the control electrode, with the feature shaded; power "
        "there on each target, with the discriminative index and each run's accuracy; and below, "
        "each run's map in the high band.",
        (
            "feedback_screening",
            "feedback_features",
            "feedback_trials",
            "feedback_runs",
            "feedback_activation",
            "layout.npz",
        ),
        (Bands,),
    ),
    FigureSpec(
        "supp10_activation_method",
        "How activation is measured",
        "A: one electrode against its reference, with the analysed windows. B: its mean "
        "spectra, with the bands shaded. C: band power on each epoch. D: the map of the signed r² "
        "between such sets, with a ring on this electrode.",
        ("example.npz", "layout.npz"),
        (Bands,),
    ),
)


def _check(params: Params, rows: list[Row]) -> None:
    check_example(params, rows)
    for row in rows:
        if (condition := row.get("condition", "")).casefold() not in ("", *CONDITIONS):
            raise InputError(
                f"{row['recording']}: the condition '{condition}' is unknown. "
                f"{suggestion(condition, CONDITIONS)}"
            )
    for row in rows:
        for path in surface_files(row.get("freesurfer", "")):
            if not path.is_file():
                raise InputError(
                    f"{row['recording']}: {path} does not exist. The sheet's `freesurfer` must be "
                    f"the subject's folder, with `surf` in it."
                )
    subjects = [row.get("subject") or row["recording"] for row in rows]
    for name in params.map_subjects or ():
        if name not in subjects:
            raise InputError(
                f"params.map_subjects has '{name}', who is not a subject. "
                f"{suggestion(name, subjects)}"
            )


STUDY = Study(
    key="ecog_activation",
    title="Cortical activation",
    citation="Miller et al. (2010), PNAS 107:4430.",
    params=Params,
    simulation=EcogSimulation,
    planted=Planted,
    figures=FIGURES,
    main_figures=(("maps_low_band", "activation"),),
    main_measures=(("activation", "activation", "Mean |activation|"),),
    quality_table="losses",
    screened_by=(Channels, Monitor, Bands),
    screen_defaults=lambda params: {"noisy_ratio": params.max_amplitude_ratio},
    truth_reads=("activation", "electrodes"),
    sheet_columns=("condition", "bad_channels", "freesurfer"),
    later_columns=("modality", "control_electrode", "control_hz"),
    check=_check,
)
