"""Answers truelayout's JSON questions with the layouts that cffi works out in ABI mode, where it runs no compiler."""

import json
import re
import sys
import warnings
from typing import Any, Dict, Optional

import cffi  # type: ignore

Json = Dict[str, Any]

# cffi parses neither of these. It takes a record's packing as an argument of cdef().
PACKING = re.compile(r"^#pragma pack.*|__attribute__\(\(packed\)\)", re.MULTILINE)


def packing_of(item: Json) -> Optional[int]:
    return 1 if "packed" in item else item.get("pack")


def why_unsupported(item: Json, items: Dict[str, Json], answers: Dict[str, Json]) -> Optional[str]:
    members = item.get("members", [])
    if any("align" in each for each in [item, *members]):
        return "aligned"
    if any("packed" in member for member in members) or (item["kind"] == "enum" and "packed" in item):
        return "packed on a member or an enum"
    for part in [item.get("type") or item.get("element") or "", *(member["type"] for member in members)]:
        if "__int128" in part:
            return "128-bit integers"
        if "unsupported" in answers.get(part, {}):
            return str(answers[part]["unsupported"])
    anonymous = [items[member["type"]] for member in members if member["name"] is None and "bits" not in member]
    if any(packing_of(inner) != packing_of(item) for inner in anonymous):
        return "an anonymous member that is packed differently from its record"
    return None


def measure(ffi: Any, item: Json, declaration: str) -> Json:
    ffi.cdef(PACKING.sub("", declaration), pack=packing_of(item))
    declared = ffi.typeof(item["c"])
    figures: Json = {"alignBits": ffi.alignof(declared) * 8}
    if not (declared.kind == "array" and declared.length is None):
        figures["sizeBits"] = ffi.sizeof(declared) * 8
    if "members" in item:
        figures["offsetBits"] = {name: offset_of(ffi, field) for name, field in declared.fields}
    return figures


def offset_of(ffi: Any, field: Any) -> int:
    shift = 0 if field.bitsize < 0 else field.bitshift
    if field.bitsize >= 0 and sys.byteorder == "big":
        shift = ffi.sizeof(field.type) * 8 - shift - field.bitsize
    return int(field.offset * 8 + shift)


def answer(question: Json) -> Dict[str, Json]:
    ffi = cffi.FFI()
    items = {item["name"]: item for item in question["types"]}
    answers: Dict[str, Json] = {}
    for (name, item), declaration in zip(items.items(), question["c"].split("\n\n")):
        reason = why_unsupported(item, items, answers)
        try:
            answers[name] = measure(ffi, item, declaration) if reason is None else {"unsupported": reason}
        except (cffi.CDefError, cffi.FFIError, NotImplementedError, TypeError, ValueError, OverflowError) as error:
            # Without the names that cffi quotes, equal refusals are tallied together.
            text = re.sub(r"\B'[^']*'|\"[^\"]*\"|\benum \w+", "_", str(error).split("\n")[0])
            answers[name] = {"unsupported": f"cffi refuses it: {text}"}
    return answers


def main() -> None:
    if sys.argv[1:] == ["--version"]:
        print(f"cffi {cffi.__version__}")
        return
    warnings.simplefilter("ignore")
    for line in sys.stdin.buffer:
        print(json.dumps({"types": answer(json.loads(line))}), flush=True)


main()
