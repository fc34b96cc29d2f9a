"""Lays ctypes' types out as this release of ctypes would on the target. All figures are in bits."""

from __future__ import annotations

import ctypes
import sys
from typing import Any, NamedTuple

from .sources import Json

# The real classes, which are taken before types.py stands in for them.
RECORDS = (ctypes.Structure, ctypes.Union)
SIMPLE: Any = ctypes._SimpleCData
POINTERS: Any = (ctypes._Pointer, getattr(ctypes, "_CFuncPtr"))

# The C type for each value of a simple type's `_type_`.
CODES = {
    "?": "bool", "c": "char", "b": "signed char", "B": "unsigned char", "u": "wchar_t",
    "h": "short", "H": "unsigned short", "v": "short", "i": "int", "I": "unsigned int",
    "l": "long", "L": "unsigned long", "q": "long long", "Q": "unsigned long long",
    "f": "float", "d": "double", "g": "long double",
    "z": "char *", "Z": "wchar_t *", "X": "wchar_t *", "P": "void *", "O": "void *",
}  # fmt: skip


class Unsupported(Exception):
    """The type cannot be laid out. The argument says why."""


class Field(NamedTuple):
    name: str
    type: Any
    bits: int | None
    offset: int


class Layout(NamedTuple):
    size: int
    align: int
    fields: tuple[Field, ...] = ()


def c_name(simple: Any) -> str:
    """The C type that a simple type stands for."""
    name = getattr(simple, "_c_name_", None) or CODES.get(simple._type_)
    if name is None:
        raise Unsupported(f"the reader does not know the type {simple.__name__}")
    return name


def round_up(value: int, multiple: int) -> int:
    return -(-value // multiple) * multiple


class Layouts:
    def __init__(self, target: Json) -> None:
        self.target = target
        self.is_windows = target["system"] == "windows"
        self.known: dict[Any, Layout] = {}

    def of(self, ctype: Any) -> Layout:
        if issubclass(ctype, SIMPLE):
            return self.scalar(c_name(ctype))
        if issubclass(ctype, POINTERS):
            return self.scalar("void *")
        if issubclass(ctype, ctypes.Array):
            element = self.of(ctype._type_)
            return Layout(element.size * getattr(ctype, "_length_"), element.align)
        if "_fields_" not in vars(ctype):
            return self.record(ctype)
        if ctype not in self.known:
            self.known[ctype] = self.record(ctype)
        return self.known[ctype]

    def scalar(self, name: str) -> Layout:
        figures = self.target["scalars"]["void *" if name.endswith("*") else name]
        return Layout(figures["sizeBits"], figures["alignBits"])

    def record(self, record: Any) -> Layout:
        if "_unsupported_" in vars(record):
            raise Unsupported(record._unsupported_)
        base = Layout(0, 8) if record.__base__ in RECORDS or record in RECORDS else self.of(record.__base__)
        declared = vars(record).get("_fields_")
        if declared is None:
            return base
        entries = [(entry[0], entry[1], entry[2] if len(entry) > 2 else None) for entry in declared]
        pack, least_align = getattr(record, "_options_", {}).get(record, (0, 0))
        is_union = issubclass(record, RECORDS[1])
        self.refuse_unknown_bit_fields(record, entries, is_union)
        rules = getattr(record, "_layout_", None) or ("ms" if self.is_windows or pack else "gcc-sysv")
        if sys.version_info < (3, 14):
            rules = "ms" if self.is_windows else "legacy"
        placer = Placer(base.size, rules, self.target)
        size, align, fields = base.size, max(base.align, least_align * 8), list(base.fields)
        for name, ctype, bits in entries:
            own = self.of(ctype)
            own_align = min(own.align, pack * 8) if pack else own.align
            placer = Placer(0, rules, self.target) if is_union else placer
            fields.append(Field(name, ctype, bits, placer.place(own.size, own_align, bits)))
            size, align = max(size, placer.end), max(align, placer.align)
        return Layout(round_up(size, align), align, tuple(fields))

    def refuse_unknown_bit_fields(
        self, record: Any, entries: list[tuple[str, Any, int | None]], is_union: bool
    ) -> None:
        sizes = [None if bits is None else self.of(ctype).size for _, ctype, bits in entries]
        neighbours = [(a, b) for a, b in zip(sizes, sizes[1:]) if a is not None and b is not None]
        if any(sizes) and getattr(record, "_byte_order_", self.target["byteOrder"]) != self.target["byteOrder"]:
            raise Unsupported("it has bit-fields in another byte order than the target's")
        if sys.version_info >= (3, 14):
            return
        if is_union and neighbours:
            raise Unsupported("before Python 3.14, ctypes may put adjacent bit-fields of a union outside the union")
        if self.target["byteOrder"] == "big" and any(a != b for a, b in neighbours):
            raise Unsupported("it is not known where ctypes puts bit-fields of mixed types on a big-endian machine")


class Placer:
    """Places one field after another. A bit-field may share the unit of the bit-field before it."""

    def __init__(self, start: int, rules: str, target: Json) -> None:
        self.is_x86 = target["architecture"] in ("x86", "x86_64")
        self.rules = rules
        self.end = start
        self.unit = 0
        self.used = 0
        # A bit-field that only continues a unit does not raise the alignment.
        self.align = 8

    def place(self, size: int, align: int, bits: int | None) -> int:
        if self.rules == "gcc-sysv":
            return self.place_as_gcc(size, align, bits)
        if bits is not None and self.unit and self.used + bits <= max(size, self.unit):
            # Before Python 3.14, and not on Windows, a wider type stretches the unit without aligning it. A narrower
            # type is read from the unit's last bytes, but still counts its bits from the unit's start.
            if size == self.unit or self.rules == "legacy":
                self.end += max(size - self.unit, 0)
                self.unit = max(size, self.unit)
                shift, self.used = self.used, self.used + bits
                if size <= 32 and shift >= 32:
                    # C leaves such a shift undefined. On x86 it wraps around, which is sometimes right.
                    if not self.is_x86:
                        raise Unsupported(
                            "before Python 3.14, ctypes shifts one of its bit-fields by an undefined amount"
                        )
                    shift -= 32
                return self.end - size + shift
        self.align = max(self.align, align)
        self.unit, self.used = (0, 0) if bits is None else (size, bits)
        self.end = round_up(self.end, align) + size
        return self.end - size

    def place_as_gcc(self, size: int, align: int, bits: int | None) -> int:
        self.align = max(self.align, align)
        fits = bits is not None and self.end % align + bits <= size
        start = self.end if fits else round_up(self.end, align)
        self.end = start + (size if bits is None else bits)
        return start
