"""One recording: plan its preparation, decompose it if that is asked for, and screen it."""

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.preparation.first_look import first_look
from rhythmlab.preparation.plan import plan_preparation
from rhythmlab.preparation.reference_electrode import with_reference_electrode
from rhythmlab.preparation.settings import Prepare
from rhythmlab.preparation.tables import warn_of_stand_ins
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.spec import mode_named

job = current_job()
steps = mode_named(job.mode).steps
prepare = job.settings(Prepare)

extra_columns = steps.extra_columns()
recording = open_recording(job.row, job.settings(Read), extra_columns)
recording = with_reference_electrode(recording, prepare.reference_electrode)

request = steps.request(recording, job.row, job.settings)
plan = plan_preparation(recording, request, prepare, job.row)
screening = first_look(recording, plan, job.settings(Screen), job.details["listed"])
warn_of_stand_ins(screening)
job.save_bundle(**screening, extra_columns=vars(extra_columns))
