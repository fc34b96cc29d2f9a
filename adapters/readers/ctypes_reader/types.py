"""Stands in for ctypes' integer types and records, so that they tell what was declared and have the target's sizes.

On 64-bit Linux, `c_int64`, `c_longlong` and `c_ssize_t` are all just `c_long`. Here each is a class of its own.
"""

from __future__ import annotations

import ctypes
import sys
from typing import Any

from .layout import POINTERS, RECORDS, SIMPLE, Layouts
from .sources import Sources

INTEGERS = {
    "c_byte": "signed char", "c_ubyte": "unsigned char", "c_short": "short", "c_ushort": "unsigned short",
    "c_int": "int", "c_uint": "unsigned int", "c_long": "long", "c_ulong": "unsigned long",
    "c_longlong": "long long", "c_ulonglong": "unsigned long long", "c_size_t": "size_t", "c_ssize_t": "ssize_t",
    **{f"c_{sign}int{bits}": f"{sign}int{bits}_t" for sign in ("", "u") for bits in (8, 16, 32, 64)},
}  # fmt: skip
SIGNED_CODES = {8: "b", 16: "h", 32: "i", 64: "q"}


def is_ctype(value: object) -> bool:
    return isinstance(value, type) and issubclass(value, (SIMPLE, ctypes.Array, *POINTERS, *RECORDS))


def install(layouts: Layouts, sources: Sources) -> dict[Any, tuple[str, int]]:
    """Returns the records that the bindings will define, each with the file and the line that defines it."""
    integers = dict(INTEGERS)
    if hasattr(ctypes, "c_time_t"):
        is_long = layouts.target["system"] in ("linux", "android")
        integers["c_time_t"] = "long" if is_long else "int64_t"
    if layouts.is_windows:
        integers["HRESULT"] = "long"
    for name, c_name in integers.items():
        code = SIGNED_CODES[layouts.scalar(c_name).size]
        is_unsigned = c_name.startswith(("u", "size"))
        attributes = {"_type_": code.upper() if is_unsigned else code, "_c_name_": c_name, "__module__": "ctypes"}
        setattr(ctypes, name, type(name, (SIMPLE,), attributes))

    records: dict[Any, tuple[str, int]] = {}
    for real in RECORDS:
        install_record(real, records, sources)
    setattr(ctypes, "sizeof", lambda value: layouts.of(type_of(value)).size // 8)
    setattr(ctypes, "alignment", lambda value: layouts.of(type_of(value)).align // 8)
    # It is imported again, with the stand-ins.
    sys.modules.pop("ctypes.wintypes", None)
    return records


def type_of(value: Any) -> Any:
    ctype = value if isinstance(value, type) else type(value)
    if not is_ctype(ctype):
        raise TypeError("this type has no size")
    return ctype


def install_record(real: Any, records: dict[Any, tuple[str, int]], sources: Sources) -> None:
    options: dict[Any, tuple[int, int]] = {}

    def note_options(record: Any) -> None:
        """`_pack_` and `_align_` count only if they are set before `_fields_`."""
        align = getattr(record, "_align_", 0) if sys.version_info >= (3, 13) else 0
        options[record] = (getattr(record, "_pack_", 0), align)

    def init_metaclass(record: Any, *args: Any, **keywords: Any) -> None:
        type(real).__init__(record, *args, **keywords)
        note_options(record)
        callers = sources.callers()
        if callers:
            records[record] = callers[-1]

    def set_attribute(record: Any, name: str, value: Any) -> None:
        metaclass: Any = type(real)
        metaclass.__setattr__(record, name, value)
        if name == "_fields_":
            note_options(record)

    metaclass = type("Metaclass", (type(real),), {"__init__": init_metaclass, "__setattr__": set_attribute})
    attributes = {"__slots__": (), "__module__": "ctypes"}
    base = metaclass(real.__name__, (real,), {**attributes, "_options_": options})
    setattr(ctypes, real.__name__, base)
    for order in ("big", "little"):
        name = f"{order.title()}Endian{real.__name__}"
        if hasattr(ctypes, name):
            setattr(ctypes, name, metaclass(name, (base,), {**attributes, "_byte_order_": order}))
