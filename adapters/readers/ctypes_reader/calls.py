"""Finds in the source what importing does not show: functions that are called without being declared, and
declarations that run only later."""

from __future__ import annotations

import ast
import types
from typing import Any

from .importing import Importer
from .libraries import Function, Library
from .sources import Json

DECLARED_LATER = "it is declared in a function that importing does not call"
NOT_CALLED = "it declares functions, and importing does not call it. Check a module that does call it"


def value_at(node: ast.expr, scope: dict[str, Any]) -> Any:
    """The value of `lib` or `module.lib` in the module's scope. No code is run to get it."""
    if isinstance(node, ast.Name):
        return scope.get(node.id)
    holder = value_at(node.value, scope) if isinstance(node, ast.Attribute) else None
    if isinstance(node, ast.Attribute) and isinstance(holder, (types.ModuleType, type)):
        return vars(holder).get(node.attr)
    return None


def scan_calls(importer: Importer) -> tuple[set[Function], list[Json]]:
    """Returns the functions whose results are used, and the Python functions whose declarations were not seen."""
    used: set[Function] = set()
    unseen: list[Json] = []
    later: set[str] = set()
    lines_run = importer.loaded.lines_run
    for module_name, module in importer.modules.items():
        file, scope = str(module.__file__), vars(module)
        nodes = list(ast.walk(importer.sources.tree(file)))
        discarded = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            if isinstance(node, ast.Call) and node not in discarded:
                function = function_at(node.func, scope, file)
                used.update([function] if function else [])
            elif isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef)):
                inside = [each for each in ast.walk(node) if isinstance(each, ast.Attribute)]
                stores = [
                    each for each in inside if each.attr in ("argtypes", "restype") and isinstance(each.ctx, ast.Store)
                ]
                if stores and not any((file, each.lineno) in lines_run for each in stores):
                    unseen.append({"name": f"{module_name}.{node.name}()", "reason": NOT_CALLED})
                    later.update(each.attr for each in inside)
    for function in importer.loaded.functions:
        if function.__name__ in later and "restype" not in function._declared:
            function._unsupported = DECLARED_LATER
    return used, unseen


def function_at(node: ast.expr, scope: dict[str, Any], file: str) -> Function | None:
    library = value_at(node.value, scope) if isinstance(node, ast.Attribute) else None
    if isinstance(node, ast.Attribute) and isinstance(library, Library):
        function = getattr(library, node.attr, None)
        if isinstance(function, Function) and function._place is None:
            function._place = (file, node.lineno)
    else:
        function = value_at(node, scope)
    return function if isinstance(function, Function) else None
