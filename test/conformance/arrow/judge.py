"""The side of pyarrow. `write FOLDER` writes Arrow files, and `read FILE...` prints their rows as JSON."""

import datetime as dt
import json
import sys
from decimal import Decimal

import pyarrow as pa
import pyarrow.feather

EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.timezone.utc)


def plain(value):
    """The form in which live.js compares values."""
    if isinstance(value, (int, float, Decimal)) and not isinstance(value, bool):
        if value != value or abs(value) == float("inf"):
            return json.dumps(value)
        return str(int(value)) if value == int(value) else float(value)
    if isinstance(value, dt.datetime):
        return {"ms": (value.replace(tzinfo=value.tzinfo or dt.timezone.utc) - EPOCH) / dt.timedelta(milliseconds=1)}
    if isinstance(value, dt.date):
        return plain(dt.datetime.combine(value, dt.time()))
    if isinstance(value, pa.MonthDayNano):
        return plain({name: getattr(value, name) for name in ("months", "days", "nanoseconds")})
    if isinstance(value, dict):
        return {key: plain(part) for key, part in value.items()}
    if isinstance(value, (list, tuple, bytes)):
        return [plain(item) for item in value]
    return value


def columns():
    """Each is a type, some values, and the type to cast to for what a table is to hold."""
    texts = ["", "Zürich", "longer than twelve bytes 🙂" * 40]
    times = [dt.datetime(1900, 1, 2, 3, 4, 5), dt.datetime(2200, 1, 1)]
    for bits in (8, 16, 32, 64):
        yield getattr(pa, f"int{bits}")(), [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1], None
        yield getattr(pa, f"uint{bits}")(), [0, 2**bits - 1], None
    for kind in (pa.float16(), pa.float32(), pa.float64()):
        yield kind, [0.1, -6e-8, float("nan"), float("inf")], None
    for kind in (pa.string(), pa.large_string(), pa.string_view(), pa.dictionary(pa.int8(), pa.string())):
        yield kind, texts, None
    for kind in (pa.binary(), pa.large_binary(), pa.binary_view()):
        yield kind, [b"", bytes(range(30))], None
    for unit in ("s", "ms", "us", "ns"):
        yield pa.timestamp(unit), times, None
        yield pa.duration(unit), [-1, 2**62], pa.int64()
    yield pa.timestamp("ms", "UTC"), times, None
    yield pa.timestamp("ns"), [1, 2**62 + 1], pa.int64()
    yield pa.date32(), [time.date() for time in times], None
    yield pa.date64(), [time.date() for time in times], None
    yield pa.time32("ms"), [0, 86_399_999], pa.int32()
    yield pa.time64("ns"), [0, 86_399_999_999_999], pa.int64()
    yield pa.month_day_nano_interval(), [(1, -2, 2**60 + 1)], None
    for kind in (pa.decimal32(9, 2), pa.decimal64(18, 2), pa.decimal128(38, 2), pa.decimal256(60, 2)):
        yield kind, [Decimal("-0.05"), Decimal("1234567.89")], None
    yield pa.decimal128(38, 0), [-(10**37), 7], None
    yield pa.decimal256(70, 3), [Decimal("1" * 60 + ".250"), Decimal("-0.001")], pa.string()
    yield pa.bool_(), [True, False], None
    yield pa.null(), [None], None
    yield pa.binary(3), [b"abc"], None
    yield pa.list_(pa.int32()), [[], [1, None]], None
    yield pa.large_list(pa.list_(pa.string())), [[texts, None], []], None
    yield pa.list_(pa.float32(), 2), [[0.5, 1]], None
    yield pa.struct({"a b": pa.int8(), "at": pa.list_(pa.date32())}), [{"a b": 1, "at": [dt.date.min]}, {}], None
    yield pa.map_(pa.string(), pa.float64()), [[], [("a", 1.5), ("b", None)]], None


def write(folder):
    given, held = {}, {}
    for kind, values, cast in columns():
        name = f"{len(given)} {kind}"
        values = [*values, None]
        given[name] = pa.array([values[i * i // 7 % len(values)] for i in range(1003)], kind).slice(3)
        held[name] = given[name].cast(cast or kind)
    table = pa.table(given)
    for framing, new in (("file", pa.ipc.new_file), ("stream", pa.ipc.new_stream)):
        for compression in (None, "lz4", "zstd"):
            options = pa.ipc.IpcWriteOptions(compression=compression)
            with new(f"{folder}/{framing}-{compression}.arrow", table.schema, options=options) as writer:
                writer.write_table(table, max_chunksize=333)
    pyarrow.feather.write_feather(table, f"{folder}/feather.arrow")
    expected = {"*": plain(pa.table(held).to_pylist())}

    # A dictionary that grows, and one that is replaced.
    for name, new, second in (("delta", pa.ipc.new_file, ["a", "b"]), ("replaced", pa.ipc.new_stream, ["c", "b"])):
        batches = [pa.record_batch({"x": pa.array(words).dictionary_encode()}) for words in (["a"], second)]
        options = pa.ipc.IpcWriteOptions(emit_dictionary_deltas=True)
        with new(f"{folder}/{name}.arrow", batches[0].schema, options=options) as writer:
            for batch in batches:
                writer.write_batch(batch)
        expected[f"{name}.arrow"] = [{"x": word} for word in ["a", *second]]

    # Buffers of many LZ4 blocks, of which some do not shrink.
    large = pa.table({"run": [i // 5000 for i in range(60_000)], "noise": [pow(3, i, 2**63 - 25) for i in range(60_000)]})
    pyarrow.feather.write_feather(large, f"{folder}/large.arrow")
    expected["large.arrow"] = plain(large.to_pylist())
    return expected


def read(path):
    table = pa.ipc.open_file(path).read_all()
    table.validate(full=True)
    # After its magic, a file must also be a stream.
    with open(path, "rb") as file:
        streamed = pa.ipc.open_stream(file.read()[8:]).read_all()
    assert (streamed.schema, streamed.num_rows) == (table.schema, table.num_rows)
    return plain(table.to_pylist())


command, *paths = sys.argv[1:]
print(json.dumps(write(*paths) if command == "write" else [read(path) for path in paths]))
