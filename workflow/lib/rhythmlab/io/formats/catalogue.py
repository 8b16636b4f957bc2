"""Which format a file has, what reads it, and which `read:` keys apply to it."""

import re
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from rhythmlab.errors import InputError


@dataclass(frozen=True)
class Format:
    name: str
    reader: str
    """The module beside this one."""
    endings: tuple[str, ...] = ()
    keys: tuple[str, ...] = ()
    """Beside `KEYS_OF_ALL`."""
    libraries: tuple[str, ...] = ()
    """What it needs of the `formats` extra."""

    @property
    def is_installed(self) -> bool:
        return all(map(find_spec, self.libraries))


KEYS_OF_ALL = (
    "sfreq",
    "codes",
    "trigger_mask",
    "result",
    "position_space",
    "position_unit",
    "mixed_formats",
)
_OF_ARRAYS = ("signal", "labels", "tmin", "axes", "channels", "unit", "scale", "columns")
_OF_SPIKES = ("spikes", "spike_electrodes", "spike_unit")
_OF_EPOCHS = ("labels", "columns")


def _by_neo(name: str, *endings: str) -> Format:
    return Format(name, "neo_formats", endings, ("signal", "unit"), ("neo",))


ARRAYS = Format("MAT or NumPy", "arrays", (".mat", ".npy", ".npz"), (*_OF_ARRAYS, *_OF_SPIKES))
TEXT = Format("text", "arrays", (".csv", ".tsv", ".txt"), _OF_ARRAYS)
OTHER = Format("MNE's other", "mne_formats", (".gdf", ".nedf", ".lay", ".nxe", ".mefd"))
FORMATS = {
    kind.name: kind
    for kind in (
        Format("EDF", "edf", (".edf", ".bdf"), ("unit",)),
        Format("FIF", "mne_formats", (".fif", ".fif.gz"), ("projectors", *_OF_EPOCHS)),
        Format("BrainVision", "mne_formats", (".vhdr", ".ahdr")),
        Format("EEGLAB", "mne_formats", (".set",)),
        Format("Neuroscan", "mne_formats", (".cnt",), ("cnt_bits",)),
        Format("ANT", "mne_formats", libraries=("antio",)),
        Format("CTF", "mne_formats", (".ds",)),
        Format("KIT", "mne_formats", (".con", ".sqd")),
        Format("EGI", "mne_formats", (".raw",)),
        Format("EGI MFF", "mne_formats", (".mff",), libraries=("mffpy", "defusedxml")),
        Format("Curry", "mne_formats", (".cdt",), libraries=("curryreader",)),
        Format("Nicolet", "mne_formats"),
        Format("Nihon Kohden", "mne_formats"),
        Format("BCI2000", "bci2000"),
        Format("NWB", "nwb", (".nwb",), ("signal", "columns", "unit_labels")),
        Format("XDF", "xdf", (".xdf", ".xdfz"), ("signal", "unit"), ("pyxdf",)),
        _by_neo("Open Ephys", ".oebin"),
        _by_neo("Open Ephys legacy"),
        _by_neo("SpikeGLX", ".lf.bin", ".ap.bin", ".nidq.bin"),
        _by_neo("Intan", ".rhd", ".rhs"),
        _by_neo("Neuralynx"),
        _by_neo("Blackrock", *(f".ns{number}" for number in range(1, 7))),
        _by_neo("Plexon", ".plx"),
        _by_neo("Spike2", ".smr"),
        _by_neo("TDT", ".tsq"),
        _by_neo("Micromed", ".trc"),
        ARRAYS,
        TEXT,
        OTHER,
    )
}
_OF_FOLDERS = {"Neuralynx": ".ncs", "Open Ephys legacy": ".continuous", "TDT": ".tsq"}
_PARTS = {
    ".vmrk": "the .vhdr file",
    ".fdt": "the .set file",
    ".nev": "its .ns file, or for Neuralynx the folder",
    ".meta": "the .bin file",
    ".continuous": "the folder",
    ".tev": "the .tsq file",
    ".head": "the .data file",
}
_UNSUPPORTED = {".pl2": ".plx", ".smrx": ".smr", ".e": "EDF"}


def format_of(path: Path) -> Format | None:
    """None if neither its name, its neighbours nor its first bytes tell."""
    name = path.name.lower()
    suffix = path.suffix.lower()
    by_ending = next((kind for kind in FORMATS.values() if name.endswith(kind.endings)), None)
    if path.is_dir():
        return by_ending if suffix in (".ds", ".mff", ".mefd") else _of_folder(path)
    start = b""
    if suffix in (".cnt", ".dat") and path.is_file():
        with path.open("rb") as file:
            start = file.read(16)
    signs = {
        "ANT": suffix == ".cnt" and start.startswith((b"RIFF", b"RF64")),
        "BCI2000": suffix == ".dat" and re.match(rb"BCI2000V|HeaderLen", start),
        "Curry": suffix == ".dat" and path.with_suffix(".dap").exists(),
        "Nicolet": suffix == ".data" and path.with_suffix(".head").exists(),
        "Nihon Kohden": suffix == ".eeg" and not _has_brainvision_header(path),
        "Neuralynx": suffix == ".ncs",
    }
    return next((FORMATS[name] for name, sign in signs.items() if sign), by_ending)


def readable_format(path: Path) -> Format:
    suffix = path.suffix.lower()
    kind = format_of(path)
    if kind is None and (suffix in _PARTS or suffix == ".eeg"):
        whole = _PARTS.get(suffix, "the .vhdr file")
        raise InputError(f"{path}: is one part of a recording. Give {whole} as its path.")
    if suffix in _UNSUPPORTED:
        raise InputError(
            f"{path}: only its maker's software reads it. Export it as {_UNSUPPORTED[suffix]}."
        )
    if kind is None and path.is_dir():
        raise InputError(f"{path}: is a folder in no known format. Give the recording's own file.")
    if kind and not kind.is_installed:
        if suffix == ".ns3":  # MNE reads this one too
            return OTHER
        raise InputError(
            f"{path}: is in the {kind.name} format, which needs {' and '.join(kind.libraries)}. "
            'Install that with: pip install "rhythmlab[formats]"'
        )
    return kind or OTHER


def _has_brainvision_header(path: Path) -> bool:
    return any(path.with_suffix(ending).exists() for ending in FORMATS["BrainVision"].endings)


def _of_folder(folder: Path) -> Format | None:
    endings = {file.suffix.lower() for file in folder.iterdir()}
    for name, ending in _OF_FOLDERS.items():
        if ending in endings:
            return FORMATS[name]
    for name, patterns in (
        ("Open Ephys", [f"{'*/' * depth}structure.oebin" for depth in range(4)]),
        ("SpikeGLX", ["*.meta", "*_imec*/*.meta"]),
    ):
        if any(any(folder.glob(pattern)) for pattern in patterns):
            return FORMATS[name]
    return None
