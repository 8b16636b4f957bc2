"""An NWB file of LFP, units, trials and electrodes, as the simulator writes it."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pynwb
from pynwb.ecephys import LFP, ElectricalSeries

from rhythmlab.arrays import Array
from rhythmlab.io.atomic import replacing

VOLTS_PER_STEP = 1e-7


def write_nwb(
    path: Path,
    lfp_steps: Array,
    sfreq: float,
    positions_mm: Mapping[str, Array],
    spike_times_s: Mapping[str, list[Array]],
    trials: pd.DataFrame,
    invalid_s: Iterable[Sequence[float]] = (),
) -> None:
    """`lfp_steps` is samples × electrodes. Each electrode has a list of units.

    `invalid_s` has the onset and the duration of each span to mark.
    """
    nwb = pynwb.NWBFile(
        session_description="simulated",
        identifier="simulated",
        session_start_time=datetime(2000, 1, 1, tzinfo=UTC),
    )
    group = nwb.create_electrode_group(
        "grid", "simulated", "cortex", nwb.create_device("simulator")
    )
    nwb.add_electrode_column("label", "The electrode's name")
    for name, position_mm in positions_mm.items():
        x, y, z = (1000 * np.asarray(position_mm, dtype=float)).tolist()
        nwb.add_electrode(group=group, location="cortex", label=name, x=x, y=y, z=z)
    region = nwb.create_electrode_table_region(list(range(len(positions_mm))), "all")
    container = LFP()
    nwb.create_processing_module("ecephys", "simulated").add(container)
    container.add_electrical_series(
        ElectricalSeries(
            name="lfp",
            data=lfp_steps,
            electrodes=region,
            rate=float(sfreq),
            conversion=VOLTS_PER_STEP,
        )
    )
    for name, units in spike_times_s.items():
        for times_s in units:
            nwb.add_unit(spike_times=times_s, electrodes=[list(positions_mm).index(name)])
    nwb.trials = pynwb.epoch.TimeIntervals.from_dataframe(trials, "trials")
    for onset_s, duration_s in invalid_s:
        nwb.add_invalid_time_interval(float(onset_s), float(onset_s + duration_s))
    with replacing(path) as scratch, pynwb.NWBHDF5IO(scratch, "w") as file:
        file.write(nwb)
