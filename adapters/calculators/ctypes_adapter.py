"""Answers truelayout's JSON questions with the layouts that ctypes works out."""

import ctypes
import json
import platform
import sys
from typing import Any, Dict, Tuple

Json = Dict[str, Any]

SCALARS: Dict[str, Any] = {
    "bool": ctypes.c_bool,
    # c_char cannot be a bit-field.
    "char": ctypes.c_byte,
    "signed char": ctypes.c_byte,
    "unsigned char": ctypes.c_ubyte,
    "float": ctypes.c_float,
    "double": ctypes.c_double,
    "long double": ctypes.c_longdouble,
    "void *": ctypes.c_void_p,
}
for word in ("short", "int", "long", "long long"):
    SCALARS[word] = getattr(ctypes, "c_" + word.replace(" ", ""))
    SCALARS["unsigned " + word] = getattr(ctypes, "c_u" + word.replace(" ", ""))
for word in ("int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64"):
    SCALARS[word + "_t"] = getattr(ctypes, "c_" + word)


class Unsupported(Exception):
    """ctypes has no way to declare the type."""


def lookup(name: str, known: Dict[str, Any]) -> Any:
    found = known.get(name, Unsupported("128-bit integers"))
    if isinstance(found, Unsupported):
        raise found
    return found


def declare(item: Json, known: Dict[str, Any]) -> Any:
    if item["kind"] in ("struct", "union"):
        return declare_record(item, known)
    if "align" in item:
        raise Unsupported("aligned on a typedef or an enum")
    if item["kind"] == "array":
        return lookup(item["element"], known) * (item["length"] or 0)
    if item["kind"] == "typedef":
        return lookup(item["type"], known)
    # ctypes has no enums, and programs write c_int or c_uint for one.
    values = [int(value) for value in item["values"]]
    for integer in (ctypes.c_int, ctypes.c_uint):
        if "packed" not in item and all(integer(value).value == value for value in values):
            return integer
    raise Unsupported("enums that are packed or wider than int")


def declare_record(item: Json, known: Dict[str, Any]) -> Any:
    body: Json = {"_anonymous_": [], "_fields_": []}
    if "align" in item:
        if sys.version_info < (3, 13):
            raise Unsupported("aligned on a record, before Python 3.13")
        body["_align_"] = item["align"]
    if "packed" in item or "pack" in item:
        body["_pack_"] = 1 if "packed" in item else item["pack"]
    for index, member in enumerate(item["members"]):
        if "align" in member or "packed" in member:
            raise Unsupported("aligned or packed on a member")
        if member["name"] is None and "bits" in member:
            raise Unsupported("unnamed bit-fields")
        name = member["name"] or f"anonymous {index}"
        if member["name"] is None:
            body["_anonymous_"].append(name)
        width = [member["bits"]] if "bits" in member else []
        body["_fields_"].append((name, lookup(member["type"], known), *width))
    return type(item["name"], (ctypes.Structure if item["kind"] == "struct" else ctypes.Union,), body)


def offsets(record: Any, start: int = 0) -> Dict[str, int]:
    result: Dict[str, int] = {}
    for name, member_type, *width in record._fields_:
        field = getattr(record, name)
        offset = start + field.offset * 8
        if name in record._anonymous_:
            result.update(offsets(member_type, offset))
        elif width:
            # Before Python 3.14, the low half of `size` holds a bit-field's shift.
            shift = getattr(field, "bit_offset", field.size & 0xFFFF)
            from_top = ctypes.sizeof(member_type) * 8 - shift - width[0]
            result[name] = offset + (shift if sys.byteorder == "little" else from_top)
        else:
            result[name] = offset
    return result


def measure(item: Json, known: Dict[str, Any]) -> Tuple[Any, Json]:
    try:
        declared = declare(item, known)
    except Unsupported as reason:
        return reason, {"unsupported": str(reason)}
    except (TypeError, ValueError, OverflowError) as error:
        refusal = Unsupported(f"ctypes refuses it: {error}")
        return refusal, {"unsupported": str(refusal)}
    figures: Json = {"sizeBits": ctypes.sizeof(declared) * 8, "alignBits": ctypes.alignment(declared) * 8}
    if "members" in item:
        figures["offsetBits"] = offsets(declared)
    return declared, figures


def main() -> None:
    if sys.argv[1:] == ["--version"]:
        print(f"ctypes of Python {platform.python_version()}")
        return
    for line in sys.stdin.buffer:
        known, answers = dict(SCALARS), {}
        for item in json.loads(line)["types"]:
            known[item["name"]], answers[item["name"]] = measure(item, known)
        print(json.dumps({"types": answers}), flush=True)


main()
