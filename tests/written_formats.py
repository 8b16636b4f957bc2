"""Small files, written byte by byte from each format's published layout."""

import json
import struct
from itertools import pairwise

import numpy as np

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read


def opened(path, row=(), **read):
    cells = {"path": path, **dict(row)}
    return open_recording({key: str(cell) for key, cell in cells.items()}, Read(**read))


def samples(recording):
    return recording.read(range(len(recording.channels)), 0, recording.n_samples)


def listed(recording):
    """(onset, label) of each event."""
    events = recording.events
    return list(zip(events["onset"].round(6), events["trial_type"], strict=True))


def edf(path, signals, starts_s=None, notes=(), pad=b" ", encoding="utf-8", n_records=None):
    """`signals` are (label, unit, samples a second, steps); a step is one unit. BDF by its name."""
    is_bdf, count = path.suffix == ".bdf", len(signals[0][3]) // signals[0][2]
    width, top = (3, 2**23) if is_bdf else (2, 2**15)
    rows = [*signals, *[("EDF Annotations", "", 60, None)] * (not is_bdf)]

    def fields(values, size, filler=b" "):
        return b"".join(str(value).encode("latin-1").ljust(size, filler) for value in values)

    kind = "24BIT" if is_bdf else "EDF+D" if starts_s else "EDF+C"
    content = b"\xffBIOSEMI" if is_bdf else fields([0], 8)
    content += fields(["X X X X", "Startdate X X X X"], 80) + b"01.01.2000.00.00"
    content += fields([256 * (len(rows) + 1)], 8) + fields([kind], 44)
    content += fields([n_records or count, 1], 8) + fields([len(rows)], 4)
    labels, units, rates, _ = zip(*rows, strict=True)
    content += fields(labels, 16) + fields([""] * len(rows), 80) + fields(units, 8, pad)
    content += fields(np.repeat([-top, top - 1] * 2, len(rows)), 8) + fields([""] * len(rows), 80)
    content += fields(rates, 8) + fields([""] * len(rows), 32)
    for record, start_s in enumerate(starts_s or range(count)):
        for _, _, rate, steps in signals:
            part = np.array(steps[record * rate :][:rate], "<i4")
            content += part.view("u1").reshape(-1, 4)[:, :width].tobytes()
        own = [f"+{at}\x14{text}\x14\0" for at, text in notes if start_s <= at < start_s + 1]
        content += f"+{start_s}\x14\x14\0{''.join(own)}".encode(encoding).ljust(120, b"\0") * (
            not is_bdf
        )
    path.write_bytes(content)
    return path


def bci2000(path, steps, codes):
    """`StimulusCode` has 5 bits that straddle two bytes."""
    lines = [
        "[ State Vector Definition ]",
        "Running 1 0 0 0",
        "StimulusCode 5 0 0 6",
        "[ Parameter Definition ]",
        "Source int SamplingRate= 0.25kHz 256 1 4000 // rate",
        "Source floatlist SourceChGain= 2 0.1 0.002mV 1 % % // gains",
        "Source floatlist SourceChOffset= 2 0 10 0 % % // offsets",
        "Source list ChannelNames= 2 C3 left%20EMG // names",
    ]
    first = "BCI2000V= 1.1 HeaderLen= {:5} SourceCh= 2 StatevectorLen= 2 DataFormat= int16\r\n"
    rest = "\r\n".join([*lines, "", ""])
    frames = np.column_stack([*steps, 1 + (codes << 6)]).astype("<i2")
    path.write_bytes((first.format(len(first.format(0) + rest)) + rest).encode() + frames.tobytes())
    return path


def xdf(path, steps, times_s, markers):
    def chunk(tag, content):
        return b"\x04" + struct.pack("<IH", len(content) + 2, tag) + content

    def stream(number, name, kind, count, rate, described, stamped):
        fields = {"name": name, "type": name, "channel_count": count, "nominal_srate": rate}
        xml = "".join(f"<{k}>{v}</{k}>" for k, v in (fields | {"channel_format": kind}).items())
        body = b"".join(b"\x08" + struct.pack("<d", at) + values for at, values in stamped)
        prefix = struct.pack("<I", number)
        return (
            chunk(2, prefix + f"<info>{xml}<desc>{described}</desc></info>".encode())
            + chunk(3, prefix + b"\x04" + struct.pack("<I", len(stamped)) + body)
            + chunk(4, prefix + struct.pack("<dd", times_s[0], 0))
        )

    channels = "".join(
        f"<channel><label>{name}</label><unit>microvolts</unit><type>{kind}</type></channel>"
        for name, kind in (("Cz", "EEG"), ("Eye", "EOG"))
    )
    signal = [(at, own.astype("<f4").tobytes()) for at, own in zip(times_s, steps.T, strict=True)]
    texts = [(at, bytes([1, len(text)]) + text.encode()) for at, text in markers]
    path.write_bytes(
        b"XDF:"
        + chunk(1, b"<info><version>1.0</version></info>")
        + stream(1, "EEG", "float32", 2, 100, f"<channels>{channels}</channels>", signal)
        + stream(2, "Markers", "string", 1, 0, "", texts)
    )
    return path


def open_ephys(folder, steps, rises, *, is_old=False):
    """Two recordings of half the samples each, at 1 kHz and 10 s apart. `rises` count samples."""
    for number, part in enumerate(np.split(steps, 2, axis=1)):
        root = folder / "Record Node 101/experiment1" / f"recording{number + 1}"
        signal, ttl = root / "continuous/Board-100.A", root / "events/Board-100.A/TTL"
        channels = [{"channel_name": f"CH{n}", "bit_volts": 0.195, "units": "uV"} for n in (1, 2)]
        about = {"sample_rate": 1000.0}
        structure = {
            "continuous": [about | {"folder_name": "Board-100.A/", "channels": channels}],
            "events": [about | {"folder_name": "Board-100.A/TTL/", "channel_name": "TTL Input"}],
        }
        length, first = part.shape[1], 5000 + 10_000 * number
        own = rises[rises // length == number] % length
        edges = first + np.add.outer(own, [0, 5]).ravel()
        for place, counts in ((signal, first + np.arange(length)), (ttl, edges)):
            place.mkdir(parents=True)
            np.save(place / ("timestamps.npy" if is_old else "sample_numbers.npy"), counts)
            if not is_old:  # the shared clock need not start where this stream's count does
                np.save(place / "timestamps.npy", 0.25 + counts / 1000)
        np.save(
            ttl / ("channel_states.npy" if is_old else "states.npy"), np.tile([3, -3], len(own))
        )
        if is_old:
            np.save(ttl / "channels.npy", np.full(len(edges), 3))
        part.T.astype("<i2").tofile(signal / "continuous.dat")
        (root / "structure.oebin").write_text(json.dumps(structure))
    return folder


def open_ephys_legacy(folder, steps, rises):
    def header(name):
        fields = {"format": "'Open Ephys Data Format'", "version": 0.4, "channel": f"'{name}'"}
        fields |= {"date_created": "'1-Jan-2020 120000'", "sampleRate": 1000, "bitVolts": 0.195}
        return "".join(f"header.{k} = {v};\n" for k, v in fields.items()).encode().ljust(1024)

    for number, trace in enumerate(steps, start=1):
        records = b"".join(
            struct.pack("<qHH", 5000 + 1024 * n, 1024, 0)
            + own.astype(">i2").tobytes()
            + bytes([*range(9), 255])
            for n, own in enumerate(trace.reshape(-1, 1024))
        )
        (folder / f"100_CH{number}.continuous").write_bytes(header(f"CH{number}") + records)
    edges = b"".join(
        struct.pack("<qhBBBBH", 5000 + at + lag, 0, 3, 100, level, 2, 0)
        for at in rises
        for lag, level in ((0, 1), (5, 0))
    )
    (folder / "all_channels.events").write_bytes(header("Events") + edges)
    return folder


def spikeglx(folder, steps, rises):
    """An LF band at 1 kHz with a gain of 250, and an NI board at 5 kHz with pulses on line 9."""

    def write(path, data, **fields):
        path.parent.mkdir(exist_ok=True)
        data.T.astype("<i2").tofile(path)
        fields |= {
            "fileName": f"D:/{path.name}",
            "nSavedChans": len(data),
            "snsSaveChanSubset": "all",
        }
        fields |= {"fileSizeBytes": 2 * data.size, "fileTimeSecs": steps.shape[1] / 1000}
        text = "".join(
            f"{'~' * key.endswith(('Tbl', 'Map'))}{key}={v}\n" for key, v in fields.items()
        )
        path.with_suffix(".meta").write_text(text)
        return path

    word = np.zeros((2, 5 * steps.shape[1]))
    word[1, np.add.outer(5 * rises, range(25))] = 1 << 9
    board = {"niSampRate": 5000, "niAiRangeMax": 5, "niMNGain": 200, "niMAGain": 1}
    board |= {
        "snsMnMaXaDw": "0,0,1,1",
        "niXDChans1": "0:15",
        "snsChanMap": "(0,0,1,1,1)(XA0;0:0)(XD0;1:1)",
    }
    write(folder / "a_g0_t0.nidq.bin", word, typeThis="nidq", firstSample=35_000, **board)
    return write(
        folder / "a_g0_imec0/a_g0_t0.imec0.lf.bin",
        np.vstack([steps, 0 * steps[0]]),
        typeThis="imec",
        firstSample=7000,
        imSampRate=1000,
        imAiRangeMax=0.6,
        imDatPrb_pn="PRB_1_4_0480_1",
        snsApLfSy="0,2,1",
        imroTbl="(0,2)(0 0 0 500 250 1)(1 0 0 500 250 1)",
        snsChanMap="(2,2,1)(LF0;2:2)(LF1;3:3)(SY0;4:4)",
    )


def intan(path, steps, rises):
    """Version 2 of RHD, with two amplifier channels and the digital input 2."""

    def text(value):
        return struct.pack("<I", 2 * len(value)) + value.encode("utf-16-le")

    def group(name, kind, orders):
        channels = b"".join(
            text(f"{name}-{n:02}") * 2 + struct.pack("<10h2f", n, n, kind, 1, n, *[0] * 7)
            for n in orders
        )
        return (
            text(name) * 2 + struct.pack("<3h", 1, len(orders), len(orders) * (not kind)) + channels
        )

    content = (
        struct.pack("<Ihhfh6fh2f", 0xC6912702, 2, 0, 1000, 0, *[1] * 6, 0, 1, 1) + text("") * 3
    )
    content += struct.pack("<hh", 0, 0) + text("") + struct.pack("<h", 2)
    content += group("A", 0, [0, 1]) + group("DIN", 4, [2])
    word = np.zeros(steps.shape[1], "<u2")
    word[np.add.outer(rises, range(5))] = 1 << 2
    for block in np.arange(steps.shape[1], dtype="<i4").reshape(-1, 128):
        content += block.tobytes() + (steps[:, block] + 32768).astype("<u2").tobytes()
        content += word[block].tobytes()
    path.write_bytes(content)
    return path


def neuralynx(folder, steps, rises):
    """At 1 kHz, with a pause of 10 s half way, and inputs that were inverted."""

    def header(**fields):
        lines = [
            "######## Neuralynx Data File Header",
            "-FileVersion 3.4",
            '-ApplicationName Cheetah "6.3.2"',
        ]
        lines += ["-TimeCreated 2020/01/01 12:00:00", "-TimeClosed 2020/01/01 12:01:00"]
        lines += [f"-{key} {value}" for key, value in fields.items()]
        return "\r\n".join(lines).encode().ljust(16384, b"\0")

    def stamp_us(sample):
        return 7_000_000 + 1000 * sample + 10_000_000 * (2 * sample >= steps.shape[1])

    for number, trace in enumerate(steps):
        about = {"AcqEntName": f"CSC{number + 1}", "ADChannel": number, "NumADChannels": 1}
        about |= {"ADBitVolts": "0.000000195", "InputRange": 1000, "InputInverted": True}
        about |= {"AcquisitionSystem": "AcqSystem1 DigitalLynxSX", "SamplingFrequency": 1000}
        records = b"".join(
            struct.pack("<QIII", stamp_us(512 * n), number, 1000, 512)
            + (-own).astype("<i2").tobytes()
            for n, own in enumerate(trace.reshape(-1, 512))
        )
        (folder / f"CSC{number + 1}.ncs").write_bytes(header(FileType="NCS", **about) + records)
    events = b"".join(
        struct.pack(
            "<3hQ5h8i128s",
            0,
            0,
            2,
            stamp_us(at + lag),
            11,
            code,
            *[0] * 11,
            f"TTL Input on AcqSystem1_0 board 0 port 0 value (0x{code:04X}).".encode(),
        )
        for at in rises.tolist()
        for lag, code in ((0, 12), (5, 0))
    )
    (folder / "Events.nev").write_bytes(header(FileType="Event", AcqEntName="Events") + events)
    return folder


def blackrock(path, steps, rises):
    """Version 2.3, at 1 kHz and 0.25 µV a step, starting 0.1 s into the file's clock."""
    origin = struct.pack("<8H", 2020, 1, 3, 1, 12, 0, 0, 0)
    content = struct.pack(
        "<8sBBI16s256sII", b"NEURALCD", 2, 3, 314 + 132, b"1 kS/s", b"", 30, 30_000
    )
    content += origin + struct.pack("<I", 2)
    for n in (1, 2):
        ranges = (-32764, 32764, -8191, 8191)
        content += struct.pack(
            "<2sH16sBB4h16sIIHIIH", b"CC", n, b"e%d" % n, 1, n, *ranges, b"uV", *[0] * 6
        )
    path.write_bytes(
        content + struct.pack("<BII", 1, 3000, steps.shape[1]) + steps.T.astype("<i2").tobytes()
    )
    events = struct.pack("<8sBBHIIII", b"NEURALEV", 2, 3, 1, 336 + 64, 104, 30_000, 30_000)
    events += origin + struct.pack("<32s256sI", b"", b"", 2)
    events += struct.pack("<8sHBBHHhhBBH8s", b"NEUEVWAV", 1, 1, 1, 250, 0, 0, 0, 0, 2, 48, b"")
    events += struct.pack("<8sH16s6s", b"NEUEVLBL", 1, b"e1", b"")
    events += b"".join(
        struct.pack("<IHBBH", 3000 + 30 * at, 0, 1, 0, 12).ljust(104, b"\0") for at in rises
    )
    path.with_suffix(".nev").write_bytes(events)
    return path


def plexon(path, steps, rises):
    """At 1 kHz from 0.5 s, in blocks of unequal length, with a pause of 10 s half way."""

    def ticks(sample):
        return 20_000 + 40 * sample + 400_000 * (2 * sample >= steps.shape[1])

    content = struct.pack(
        "<Ii128s14id", 0x58454C50, 106, b"", 40_000, 0, 1, 2, 0, 0, 2020, 1, 1, 12, 0, 0, 0, 0, 0
    )
    content = (content + struct.pack("<4B3H", 1, 1, 16, 16, 3000, 5000, 1000)).ljust(7504, b"\0")
    content += struct.pack("<32si", b"Strobed", 257).ljust(296, b"\0")
    for n in (0, 1):
        content += struct.pack("<32s5i", b"FP0%d" % (n + 1), n, 1000, 2, 1, 500).ljust(296, b"\0")
    edges = [0, 100, 700, steps.shape[1] // 2, steps.shape[1] - 30, steps.shape[1]]
    for start, stop in pairwise(edges):
        for n, trace in enumerate(steps):
            content += struct.pack("<HHI4H", 5, 0, ticks(start), n, 0, 1, stop - start)
            content += trace[start:stop].astype("<i2").tobytes()
        for at in rises[(rises >= start) & (rises < stop)].tolist():
            content += struct.pack("<HHI4H", 4, 0, ticks(at), 257, 12, 0, 0)
    path.write_bytes(content + struct.pack("<HHI4H", 5, 0, ticks(edges[-1]), 0, 0, 0, 0))
    return path


def spike2(path, steps, rises):
    """Two waveforms at 1 kHz with different scales, one at 250 Hz, and keyboard markers."""

    def string(value, size):
        return bytes([len(value)]) + value.encode().ljust(size - 1, b"\0")

    keys = np.column_stack([100 * rises, np.full(len(rises), ord("h"))]).astype("<i4")
    channels = [
        ("EMG", 1, 100, 6553.6 * 0.001, steps[0].astype("<i2")),
        ("LFP", 1, 100, 6553.6 * 0.002, steps[1].astype("<i2")),
        ("Force", 1, 400, 1, steps[0, ::4].astype("<i2")),
        ("Keyboard", 5, 0, 0, keys),
    ]
    content = struct.pack(
        "<h10s8s3hi5hid", 6, b"(C) CED 87", b"", 10, 1, 0, 2048, 4, 140, 0, 0, 0, 0, 1e-6
    )
    content, blocks = content.ljust(512, b"\0"), b""
    for number, (name, kind, step, scale, data) in enumerate(channels):
        at, last = 2048 + len(blocks), (len(data) - 1) * step
        about = struct.pack("<h3i6h72s2ih", 0, -1, at, at, 1, *[0] * 5, b"", last, step, number)
        about += string(name, 10) + struct.pack("<fBb2f", 0, kind, 0, scale, 0) + string("mV", 6)
        content += about.ljust(140, b"\0")
        blocks += struct.pack("<4i2h", -1, -1, 0, last, number + 1, len(data)) + data.tobytes()
    path.write_bytes(content.ljust(2048, b"\0") + blocks)
    return path


def tdt(folder, steps, rises):
    """A stream of floats in volts at 1 kHz, and a strobe of value 12."""

    def store(name, kind, n_channels):
        fields = {
            "StoreName": name,
            "HeadName": name,
            "Enabled": 1,
            "CircType": 0,
            "NumChan": n_channels,
        }
        fields |= {
            "StrobeMode": 0,
            "TankEvType": kind,
            "NumPoints": 256,
            "DataFormat": 0,
            "SampleFreq": 1000,
        }
        return "".join(f"NAME={key};TYPE=T;VALUE={value};\n" for key, value in fields.items())

    def header(kind, name, channel, sample, value=bytes(8)):
        return struct.pack(
            "<ii4sHHd8sif", 266, kind, name, channel, 0, 1.6e9 + sample / 1000, value, 0, 1000
        )

    stores = [store("LFP1", 0x8101, 2), store("Cue_", 0x101, 1), "[USERNOTEDELIMITER]"]
    (folder / "tank_a.Tbk").write_text("[STOREHDRITEM]".join(stores))
    index, data = header(0, b"", 0, 0) + header(0x8801, b"\x01", 0, 0), b""
    for start in range(0, steps.shape[1], 256):
        for number, trace in enumerate(steps, start=1):
            index += header(0x8101, b"LFP1", number, start, struct.pack("<q", len(data)))
            data += (1e-6 * trace[start : start + 256]).astype("<f4").tobytes()
    index += b"".join(header(0x101, b"Cue_", 0, at, struct.pack("<d", 12)) for at in rises)
    (folder / "tank_a.tsq").write_bytes(index + header(0x8801, b"\x02", 0, steps.shape[1]))
    (folder / "tank_a.tev").write_bytes(data)
    (folder / "tank_a.Tdx").touch()
    return folder / "tank_a.tsq"


def micromed(path, steps, rises):
    """Type 4 at 1 kHz and 0.1 µV a step, reduced to two parts that were 10 s apart."""
    half = steps.shape[1] // 2
    described = b"".join(
        struct.pack("<2x6s6s5ih8xH", name, b"G2", 0, 49_999, 25_000, -2500, 2500, 0, 1).ljust(
            128, b"\0"
        )
        for name in (b"Fz", b"Cz")
    )
    names = "ORDER,LABCOD,NOTE,FLAGS,TRONCA,IMPED_B,IMPED_E,MONTAGE,COMPRESS,AVERAGE,HISTORY,DVIDEO"
    zones = dict.fromkeys([*names.split(","), "EVENT A", "EVENT B", "TRIGGER"], bytes(48))
    zones |= {"ORDER": struct.pack("<2H", 0, 1), "LABCOD": described}
    zones |= {"TRONCA": struct.pack("<6I", 3000, 0, 13_000 + half, half, 0, 0)}
    zones |= {"TRIGGER": b"".join(struct.pack("<IH", at, 12) for at in rises)}
    index, body = b"", b""
    for name, content in zones.items():
        index += struct.pack("<8sII", name.ljust(8).encode(), 640 + len(body), len(content))
        body += content
    start = bytes(128) + struct.pack(
        "<6b4xI4H", 1, 1, 120, 12, 0, 0, 640 + len(body), 2, 4, 1000, 2
    )
    header = (start.ljust(175, b"\0") + b"\x04" + index).ljust(640, b"\0")
    path.write_bytes(header + body + (steps.T + 25_000).astype("<u2").tobytes())
    return path
