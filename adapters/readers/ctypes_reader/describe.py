"""Writes what the imported bindings declared in the JSON form."""

from __future__ import annotations

import ctypes
from typing import Any

from .calls import scan_calls
from .constants import lines_by_name, list_constants
from .importing import Importer
from .layout import POINTERS, RECORDS, SIMPLE, Layouts, Unsupported, c_name
from .libraries import Function
from .sources import Json, find_line, location
from .types import is_ctype


def passes_strings(converter: Any) -> bool:
    """Whether a class's own `from_param` turns text into a string for C, as most such classes do."""
    try:
        return isinstance(converter.from_param("text"), (bytes, ctypes.c_char_p, ctypes.c_wchar_p))
    except Exception:
        return False


class Types:
    """Gives each type a name when it is first met, and describes it later, so that a long chain needs no recursion."""

    def __init__(self, layouts: Layouts, records: dict[Any, tuple[str, int]]) -> None:
        self.layouts = layouts
        self.records = records
        self.names: dict[Any, str] = {}
        self.entries: dict[str, Json] = {}
        self.pending: list[Any] = []

    def name_of(self, ctype: Any) -> str:
        if ctype is None:
            return "void"
        if not is_ctype(ctype):
            if isinstance(ctype, type) and issubclass(ctype, int):
                return "int"
            if passes_strings(ctype):
                return "void *"
            name = getattr(ctype, "__name__", type(ctype).__name__)
            reason = f"{name} converts arguments in its own from_param, so the C type that it passes is not known"
            return self.add(f"from_param.{name}", {"kind": "unsupported", "reason": reason})
        if issubclass(ctype, POINTERS[0]):
            return f"{self.name_of(getattr(ctype, '_type_', None))} *"
        if ctype not in self.names:
            self.names[ctype] = self.add(self.free_name(ctype.__module__, ctype.__name__), {})
            self.pending.append(ctype)
        return self.names[ctype] + (" *" if issubclass(ctype, POINTERS[1]) else "")

    def free_name(self, module: str, name: str) -> str:
        free = f"{module}.{name}"
        return free if free not in self.entries else f"{module}#{len(self.entries)}.{name}"

    def add(self, name: str, entry: Json) -> str:
        self.entries[name] = {"name": name, "unlisted": True, **entry}
        return name

    def list_as(self, ctype: Any, module: str, name: str, place: Json) -> None:
        """Lets a type pair by a name, which may be its own or an alias."""
        target = self.name_of(ctype)
        is_own_name = target in self.entries and (ctype.__module__, ctype.__name__) == (module, name)
        listed = target if is_own_name else self.add(self.free_name(module, name), {"kind": "typedef", "type": target})
        self.entries[listed].update(unlisted=False, location=place)

    def finish(self) -> list[Json]:
        for ctype in self.pending:
            try:
                shape = self.shape_of(ctype)
            except Unsupported as error:
                shape = {"kind": "unsupported", "reason": str(error)}
            self.entries[self.names[ctype]].update(shape)
        return list(self.entries.values())

    def shape_of(self, ctype: Any) -> Json:
        if issubclass(ctype, SIMPLE):
            return {"kind": "typedef", "type": c_name(ctype)}
        if issubclass(ctype, ctypes.Array):
            return {"kind": "array", "element": self.name_of(ctype._type_), "length": ctype._length_}
        if issubclass(ctype, POINTERS[1]):
            declared = {"argtypes": getattr(ctype, "_argtypes_", None), "restype": getattr(ctype, "_restype_", None)}
            return {"kind": "function", **self.signature(declared, getattr(ctype, "_convention_", "cdecl"))}
        layout = self.layouts.of(ctype)
        anonymous = {name for base in ctype.__mro__ for name in vars(base).get("_anonymous_", ())}
        file, line = self.records.get(ctype, ("", 1))
        if layout.fields and find_line(file, ("pass", '"""', "..."), line) in (line, line + 1):
            line = find_line(file, (f"{ctype.__name__}._fields_",), line) or line
        members: list[dict[str, Any]] = []
        for name, member_type, bits, offset in layout.fields:
            found = find_line(file, (f'"{name}"', f"'{name}'"), line)
            own_name = None if name in anonymous else name
            member: dict[str, Any] = {"name": own_name, "type": self.name_of(member_type), "bits": bits}
            members.append({**member, "offsetBits": offset, "location": location(file, found) if found else None})
        kind = "union" if issubclass(ctype, RECORDS[1]) else "struct"
        return {"kind": kind, "members": members, "sizeBits": layout.size, "alignBits": layout.align}

    def signature(self, declared: dict[str, Any], convention: str) -> Json:
        restype, argtypes = declared.get("restype", ctypes.c_int), declared.get("argtypes")
        # A restype that is only a Python function is given an int, and an array is passed as a pointer.
        returns = self.name_of(restype if restype is None or is_ctype(restype) else ctypes.c_int)
        signature: Json = {"returns": returns, "implicitResult": "restype" not in declared, "convention": convention}
        if argtypes is not None:
            signature["parameters"] = [
                self.name_of(each) + (" *" if is_ctype(each) and issubclass(each, ctypes.Array) else "")
                for each in argtypes
            ]
        return signature


def list_types(importer: Importer, types: Types) -> None:
    sources = importer.sources
    for record, (file, line) in types.records.items():
        current = getattr(importer.modules.get(record.__module__), record.__qualname__, record)
        is_replaced = current is not record and is_ctype(current)
        is_only_base = not hasattr(record, "_fields_") and bool(record.__subclasses__())
        if not hasattr(record, "_fields_") and file in importer.partial_files:
            # The statement that would have given it its fields may be one that failed.
            record._unsupported_ = importer.partial_files[file]
        if file not in importer.failed_files and sources.is_asked_for(file) and not is_replaced and not is_only_base:
            types.list_as(record, record.__module__, record.__name__, location(file, line))
    for module_name, module in importer.modules.items():
        file = str(module.__file__)
        lines = lines_by_name(sources.tree(file).body, vars(module))
        for name, value in list(vars(module).items()) if sources.is_asked_for(file) else []:
            if not is_ctype(value) or value.__base__ in RECORDS or (value in types.records and value.__name__ == name):
                continue
            if name in lines or (value.__module__, value.__name__) == (module_name, name):
                types.list_as(
                    value, module_name, name, location(file, lines.get(name) or find_line(file, (f"class {name}(",)))
                )


def list_functions(importer: Importer, types: Types, used: set[Function]) -> list[Json]:
    exported = {id(value) for module in importer.modules.values() for value in vars(module).values()}
    found: dict[str, Json] = {}
    for function in importer.loaded.functions:
        file, line = function._place or ("", None)
        is_bound = bool(function._declared) or function in used or id(function) in exported
        if not is_bound or file in importer.failed_files or not file or not importer.sources.is_asked_for(file):
            continue
        name = f"{importer.sources.module_name(file)}.{function.__name__}"
        described = types.signature(function._declared, function._convention)
        name = name if name not in found else f"{importer.sources.module_name(file)}#{len(found)}.{function.__name__}"
        found[name] = {
            "name": name,
            **described,
            "unsupported": function._unsupported,
            "location": location(file, line),
        }
    return list(found.values())


def describe(importer: Importer, records: dict[Any, tuple[str, int]], layouts: Layouts) -> Json:
    types = Types(layouts, records)
    list_types(importer, types)
    used, unseen = scan_calls(importer)
    functions = list_functions(importer, types, used)
    failures = [{"name": name, "reason": reason} for name, reason in importer.failures.items()]
    return {
        "language": "ctypes",
        "types": types.finish(),
        "functions": functions,
        "constants": list_constants(importer),
        "notChecked": [*failures, *importer.skipped, *unseen],
        "forOtherTargets": importer.for_other_targets,
    }
