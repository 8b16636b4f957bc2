# Made by `./run python -m rhythmlab.pipeline.reference`. Edit the settings classes.
$schema: https://json-schema.org/draft/2020-12/schema
description: A row of a sample sheet. Other columns are carried along.
required: [recording, path]
properties:
  recording: {type: string, description: A unique id.}
  path: {type: string, description: The recording's file. Relative paths start at the sheet.}
  subject: {type: string, description: Who was recorded.}
  group: {type: string, description: A group of subjects.}
  condition: {type: string, description: A condition within subjects.}
  events: {type: string, description: 'A table with onset, duration and trial_type.'}
  electrodes: {type: string, description: 'A table with name, x, y and z.'}
  spikes: {type: string, description: A table with electrode and time.}
  channels: {type: string, description: 'A BIDS table with name, type and status.'}
  bad_channels: {type: string, description: 'Channels to leave out, between commas or spaces.'}
  ica_exclude: {type: string, description: 'The ICA components to remove from this recording, or `none`.'}
  freesurfer: {type: string, description: 'The subject''s FreeSurfer folder, whose surface ECoG is drawn
      on.'}
  exclude: {type: string, description: 'Yes, or a reason, to set the recording aside.'}
  planted_truth: {type: string, description: Written by simulators. It marks the dataset as simulated.}
