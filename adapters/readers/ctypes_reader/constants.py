"""Lists the integers that the bindings define: in modules, in enums, and in classes that stand for enums."""

from __future__ import annotations

import ast
import enum
import sys
from typing import Any, Iterator

from .importing import Importer, statements_in
from .layout import SIMPLE
from .sources import Json, location

# What these modules give is this machine's, whatever the target.
HOST_MODULES = {"errno", "fcntl", "mmap", "os", "resource", "select", "signal", "socket", "stat", "termios"}
MAX_VALUE = 2**128


def integer_in(value: Any) -> int | None:
    if isinstance(value, enum.Enum) or (isinstance(value, SIMPLE) and hasattr(value, "_c_name_")):
        value = value.value
    return int(value) if isinstance(value, int) and not isinstance(value, bool) and abs(value) < MAX_VALUE else None


def assignments(body: list[ast.stmt]) -> Iterator[tuple[str, Any]]:
    """Each name that these statements assign to, with the statement. Functions and classes are not entered."""
    for statement in body:
        if isinstance(statement, (ast.Assign, ast.AnnAssign)):
            for target in statement.targets if isinstance(statement, ast.Assign) else [statement.target]:
                yield from (
                    (node.id, statement) for node in getattr(target, "elts", [target]) if isinstance(node, ast.Name)
                )
        elif not isinstance(statement, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)):
            for key in ("body", "orelse", "finalbody", "handlers"):
                yield from assignments(getattr(statement, key, []))


def lines_by_name(body: list[ast.stmt], scope: Any) -> dict[str, int]:
    """Of several assignments to a name, as in the branches of an `if`, one with the value as a literal is preferred."""
    lines: dict[str, int] = {}
    for name, statement in assignments(body):
        value = scope.get(name)
        if name not in lines or (
            isinstance(statement.value, ast.Constant) and statement.value.value == integer_in(value)
        ):
            lines[name] = statement.lineno
    return lines


def untrusted_names(importer: Importer) -> set[str]:
    """The names whose values come from a library's stand-in or from this machine, however indirectly."""
    names = set(HOST_MODULES)
    for module in importer.modules.values():
        file = str(module.__file__)
        body = importer.sources.tree(file).body
        for node in statements_in(body):
            if isinstance(node, ast.ImportFrom) and node.module in HOST_MODULES and not node.level:
                for alias in node.names:
                    names.update(
                        dir(sys.modules.get(node.module)) if alias.name == "*" else [alias.asname or alias.name]
                    )
        for name, statement in assignments(body):
            lines = range(statement.lineno, statement.end_lineno + 1)
            used = (
                node.id for node in ast.walk(statement) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)
            )
            if any((file, line) in importer.loaded.lines_answered for line in lines) or not names.isdisjoint(used):
                names.add(name)
    return names


def list_constants(importer: Importer) -> list[Json]:
    untrusted = untrusted_names(importer)
    # A constant that other modules import is listed once, for the module that assigns it.
    found: dict[tuple[str | None, str, int], Json] = {}

    def add(holder: str, name: str, value: Any, file: str, line: int | None, is_enum: bool) -> None:
        number = integer_in(value)
        if number is None:
            return
        key = (holder if is_enum else None, name, number)
        if key not in found or (line is not None and "line" not in found[key]["location"]):
            found[key] = {"name": f"{holder}.{name}", "value": str(number), "location": location(file, line)}
            found[key].update({"enum": holder} if is_enum else {})

    for module_name, module in importer.modules.items():
        file, scope = str(module.__file__), vars(module)
        if not importer.sources.is_asked_for(file):
            continue
        body = importer.sources.tree(file).body
        lines = lines_by_name(body, scope)
        classes = {node.name: node for node in statements_in(body) if isinstance(node, ast.ClassDef)}
        for name, value in list(scope.items()):
            # A word in lower case, such as `count`, is a variable. RTLD_GLOBAL and its like are ctypes' own.
            is_variable = name.islower() and "_" not in name.strip("_")
            if (
                name not in untrusted
                and not is_variable
                and (name in lines or not hasattr(sys.modules["ctypes"], name))
            ):
                add(module_name, name, value, file, lines.get(name), False)
            if isinstance(value, type) and value.__module__ == module_name and value.__name__ == name:
                members = getattr(value, "__members__") if issubclass(value, enum.Enum) else vars(value)
                inner = lines_by_name(classes[name].body, members) if name in classes else {}
                for member, number in members.items():
                    if not member.startswith("_") and (not member.islower() or issubclass(value, enum.Enum)):
                        add(f"{module_name}.{name}", member, number, file, inner.get(member), True)
    return list(found.values())
