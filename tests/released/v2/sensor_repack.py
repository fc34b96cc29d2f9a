# Reads and writes the types of sensor.h as i686-unknown-linux-gnu lays them out.
# Written by 'truelayout repack'. Do not edit.

import dataclasses as _dataclasses
import struct as _struct
import typing as _typing

_Buffer = _typing.Union[bytes, bytearray, memoryview]


def _get(form: str, data: _Buffer, at: int) -> int:
    number: int = _struct.unpack_from(form, data, at)[0]
    return number


def _set(form: str, data: bytearray, at: int, value: float, member: str) -> None:
    try:
        data[at : at + _struct.calcsize(form)] = _struct.pack(form, value)
    except (_struct.error, OverflowError) as error:
        raise ValueError(f"{member}: {value!r} does not fit: {error}") from None


def _check_room(name: str, data: _Buffer, at: int, size: int, ends: dict[str, int]) -> None:
    """Names the first member that the buffer cuts. `ends` tells where each member ends."""
    if at < 0:
        raise ValueError(f"{name}: {at} is not an offset")
    left = max(len(data) - at, 0)
    if left < size or at > len(data):
        cut = [f"{name}.{member}" for member, end in ends.items() if end > left]
        raise ValueError(f"{(cut or [name])[0]}: the buffer has {left} of the {size} bytes that are needed")


def _get_bits(order: str, data: _Buffer, at: int, size: int, shift: int, width: int, signed: bool = False) -> int:
    """Reads `width` bits, which lie `shift` bits from the bottom of a number of `size` bytes."""
    whole = int.from_bytes(data[at : at + size], "little" if order == "<" else "big")
    bits = (whole >> shift) & ((1 << width) - 1)
    return bits - (1 << width) if signed and bits >> (width - 1) else bits


def _get_float(form: str, data: _Buffer, at: int) -> float:
    number: float = _struct.unpack_from(form, data, at)[0]
    return number


def _does_not_fit(member: str, value: object, expected: str) -> ValueError:
    return ValueError(f"{member}: {value} does not fit; it takes {expected}")


def _checked_bool(value: bool, member: str) -> int:
    if value not in (False, True):
        raise _does_not_fit(member, value, "True or False")
    return int(value)


def _set_bits(
    order: str, data: bytearray, at: int, size: int, shift: int, width: int, value: int, member: str, signed: bool = False
) -> None:
    least = -(1 << (width - 1)) if signed else 0
    most = least + (1 << width) - 1
    if not isinstance(value, int) or not least <= value <= most:
        raise _does_not_fit(member, value, f"a whole number from {least} to {most}")
    mask = ((1 << width) - 1) << shift
    whole = _get_bits(order, data, at, size, 0, size * 8) & ~mask | (value << shift) & mask
    data[at : at + size] = whole.to_bytes(size, "little" if order == "<" else "big")


def _check_items(items: _typing.Sized, length: int, member: str) -> None:
    if len(items) != length:
        raise _does_not_fit(member, f"a length of {len(items)}", f"{length} elements")


def _get_bytes(data: _Buffer, at: int, size: int) -> bytes:
    return bytes(data[at : at + size])


def _set_bytes(data: bytearray, at: int, size: int, value: _Buffer, member: str) -> None:
    _check_items(value, size, member)
    data[at : at + size] = value


def _checked_length(length: int, member: str) -> int:
    if length < 0:
        raise _does_not_fit(member, f"a length of {length}", "a whole number of elements")
    return length


# enum unit
UNIT_VOLT = 0
UNIT_AMP = 5


@_dataclasses.dataclass
class range_:
    SIZE = 4

    low: int  # int16_t
    high: int  # int16_t

    @classmethod
    def decode(cls, bytes: _Buffer, offset: int = 0) -> "range_":
        _check_room("range_", bytes, offset, 4, {"low": 2, "high": 4})
        return _read_range_(bytes, offset)

    def encode(self) -> bytes:
        data = bytearray(4)
        _write_range_(data, 0, self)
        return bytes(data)


def _read_range_(data: _Buffer, at: int) -> range_:
    return range_(
        low=_get("<h", data, at),
        high=_get("<h", data, at + 2),
    )


def _write_range_(data: bytearray, at: int, value: range_) -> None:
    _set("<h", data, at, value.low, "range_.low")
    _set("<h", data, at + 2, value.high, "range_.high")


@_dataclasses.dataclass
class reading:
    SIZE = 44

    channel: int  # uint8_t
    value: int  # long int
    unit: int  # enum unit
    valid: bool  # _Bool
    gain: int  # unsigned int : 3
    trim: int  # int : 5
    label: list[int]  # char[4]
    ranges: list[range_]
    scale: float  # double
    stamp: int  # uint64_t

    @classmethod
    def decode(cls, bytes: _Buffer, offset: int = 0) -> "reading":
        _check_room("reading", bytes, offset, 44, {"channel": 1, "value": 8, "unit": 12, "valid": 13, "gain": 14, "trim": 14, "label": 18, "ranges": 26, "scale": 36, "stamp": 44})
        return _read_reading(bytes, offset)

    def encode(self) -> bytes:
        data = bytearray(44)
        _write_reading(data, 0, self)
        return bytes(data)


def _read_reading(data: _Buffer, at: int) -> reading:
    return reading(
        channel=_get("<B", data, at),
        value=_get("<i", data, at + 4),
        unit=_get("<I", data, at + 8),
        valid=bool(_get("<B", data, at + 12)),
        gain=_get_bits("<", data, at + 13, 1, 0, 3),
        trim=_get_bits("<", data, at + 13, 1, 3, 5, signed=True),
        label=[_get("<b", data, at + 14 + i) for i in range(4)],
        ranges=[_read_range_(data, at + 18 + i * 4) for i in range(2)],
        scale=_get_float("<d", data, at + 28),
        stamp=_get("<Q", data, at + 36),
    )


def _write_reading(data: bytearray, at: int, value: reading) -> None:
    _set("<B", data, at, value.channel, "reading.channel")
    _set("<i", data, at + 4, value.value, "reading.value")
    _set("<I", data, at + 8, value.unit, "reading.unit")
    _set("<B", data, at + 12, _checked_bool(value.valid, "reading.valid"), "reading.valid")
    _set_bits("<", data, at + 13, 1, 0, 3, value.gain, "reading.gain")
    _set_bits("<", data, at + 13, 1, 3, 5, value.trim, "reading.trim", signed=True)
    _check_items(value.label, 4, "reading.label")
    for i in range(4):
        _set("<b", data, at + 14 + i, value.label[i], "reading.label")
    _check_items(value.ranges, 2, "reading.ranges")
    for i in range(2):
        _write_range_(data, at + 18 + i * 4, value.ranges[i])
    _set("<d", data, at + 28, value.scale, "reading.scale")
    _set("<Q", data, at + 36, value.stamp, "reading.stamp")


class word(bytes):
    """A union is its bytes. Each as_ method reads one member, and each from_ method makes a union of one."""

    SIZE = 4

    @classmethod
    def decode(cls, bytes: _Buffer, offset: int = 0) -> "word":  # type: ignore[override]
        _check_room("word", bytes, offset, 4, {"whole": 4, "bytes": 4})
        return _read_word(bytes, offset)

    def encode(self) -> bytes:
        data = bytearray(4)
        _write_word(data, 0, self)
        return bytes(data)

    def as_whole(self) -> int:
        _check_items(self, 4, "word.whole")
        data, at = self, 0
        member: int = _get("<I", data, at)
        return member

    @classmethod
    def from_whole(cls, member: int) -> "word":
        data, at = bytearray(4), 0
        _set("<I", data, at, member, "word.whole")
        return cls(data)

    def as_bytes(self) -> list[int]:
        _check_items(self, 4, "word.bytes")
        data, at = self, 0
        member: list[int] = [_get("<B", data, at + i) for i in range(4)]
        return member

    @classmethod
    def from_bytes(cls, member: list[int]) -> "word":
        data, at = bytearray(4), 0
        _check_items(member, 4, "word.bytes")
        for i in range(4):
            _set("<B", data, at + i, member[i], "word.bytes")
        return cls(data)


def _read_word(data: _Buffer, at: int) -> word:
    return word(_get_bytes(data, at, 4))


def _write_word(data: bytearray, at: int, value: word) -> None:
    _set_bytes(data, at, 4, value, "word")


@_dataclasses.dataclass
class batch:
    SIZE = 4

    count: int  # uint32_t
    samples: list[int]  # uint16_t[]

    @classmethod
    def decode(cls, bytes: _Buffer, offset: int = 0, length: int = 0) -> "batch":
        """The bytes do not tell how many elements `samples` has, so `length` does."""
        _check_room("batch", bytes, offset, max(4, 4 + _checked_length(length, "batch.samples") * 2), {"count": 4, "samples": 4 + length * 2})
        return _read_batch(bytes, offset, length)

    def encode(self) -> bytes:
        data = bytearray(max(4, 4 + len(self.samples) * 2))
        _write_batch(data, 0, self, len(self.samples))
        return bytes(data)


def _read_batch(data: _Buffer, at: int, length: int = 0) -> batch:
    return batch(
        count=_get("<I", data, at),
        samples=[_get("<H", data, at + 4 + i * 2) for i in range(length)],
    )


def _write_batch(data: bytearray, at: int, value: batch, length: int = 0) -> None:
    _set("<I", data, at, value.count, "batch.count")
    _check_items(value.samples, length, "batch.samples")
    for i in range(length):
        _set("<H", data, at + 4 + i * 2, value.samples[i], "batch.samples")
