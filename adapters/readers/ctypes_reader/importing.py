"""Imports the modules of the bindings so that a bad class or module costs only itself.

Each statement at the top of a module is wrapped in a `try`, and `Importer.skips` decides whether the module goes on.
"""

from __future__ import annotations

import ast
import ctypes
import importlib
import importlib.machinery
import importlib.util
import os
import sys
import traceback
import types
from typing import Any, Iterator

from .libraries import Loaded
from .sources import Json, Sources
from .types import is_ctype


class Importer:
    def __init__(self, sources: Sources, loaded: Loaded) -> None:
        self.sources = sources
        self.loaded = loaded
        self.modules: dict[str, types.ModuleType] = {}
        self.failures: dict[str, str] = {}
        self.failed_files: set[str] = set()
        self.partial_files: dict[str, str] = {}
        self.skipped: list[Json] = []
        self.for_other_targets: list[str] = []
        self.statements: list[ast.stmt] = []

    def import_all(self) -> None:
        sys.path[0] = self.sources.root
        sys.meta_path.insert(0, self)
        modules = list(self.sources.modules())
        conditional = {name for module, file in modules for name in self.conditional_imports(module, file)}
        for name, file in modules:
            if name in self.failures or name in self.modules:
                continue
            if len(modules) > 1 and any(
                name == each or name.startswith(each + ".") for each in conditional - set(self.modules)
            ):
                self.for_other_targets.append(name)
                continue
            # The bindings may be named like a module that the reader has imported for itself.
            if not self.sources.is_own(getattr(sys.modules.get(name), "__file__", None)):
                sys.modules.pop(name, None)
            try:
                importlib.import_module(name)
            except BaseException as error:
                self.failures.setdefault(name, self.explain(error))
        self.for_other_targets = [name for name in self.for_other_targets if name not in self.modules]

    def conditional_imports(self, module: str, file: str) -> set[str]:
        """The modules that a module imports only inside an `if`, as it does those for one platform."""
        try:
            tree = self.sources.tree(file)
        except (SyntaxError, ValueError, OSError):
            return set()
        package = module if file.endswith("__init__.py") else module.rpartition(".")[0]
        names: set[str] = set()
        for branch in statements_in(tree.body):
            if not isinstance(branch, ast.If) or "TYPE_CHECKING" in ast.dump(branch.test):
                continue
            for node in statements_in([branch]):
                if isinstance(node, ast.Import):
                    names.update(alias.name for alias in node.names)
                elif isinstance(node, ast.ImportFrom):
                    parents = package.split(".")[: len(package.split(".")) - node.level + 1] if node.level else []
                    base = ".".join([*parents, *([node.module] if node.module else [])])
                    names.update([base, *(f"{base}.{alias.name}" for alias in node.names)])
        return {name for name in names if not f"{module}.".startswith(name + ".")}

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        spec = None if name in sys.builtin_module_names else importlib.machinery.PathFinder.find_spec(name, path)
        if (
            spec is None
            or spec.origin is None
            or not spec.origin.endswith(".py")
            or not self.sources.is_own(spec.origin)
        ):
            return None
        loader = type(
            "Loader", (importlib.machinery.SourceFileLoader,), {"exec_module": lambda _, module: self.run(module)}
        )
        spec.loader = loader(name, spec.origin)
        return spec

    def run(self, module: types.ModuleType) -> None:
        name, file = module.__name__, str(module.__file__)
        try:
            with open(file, "rb") as source:
                text = source.read()
            tree = ast.parse(text, file)
            if b"in_dll" in text:
                VariableReader().visit(tree)
            tree.body = self.guarded(tree.body)
            vars(module).update(__skips__=self.skips, __in_dll__=self.in_dll)
            self.modules[name] = module
            exec(compile(ast.fix_missing_locations(tree), file, "exec", dont_inherit=True), vars(module))
        except BaseException as error:
            self.modules.pop(name, None)
            self.failures[name] = self.explain(error)
            self.failed_files.add(file)
            setattr(error, "__is_reported__", True)
            raise

    def guarded(self, body: list[ast.stmt]) -> list[ast.stmt]:
        result: list[ast.stmt] = []
        for statement in body:
            if isinstance(statement, ast.If):
                statement.body, statement.orelse = self.guarded(statement.body), self.guarded(statement.orelse)
            if cannot_fail(statement):
                result.append(statement)
                continue
            guard: Any = ast.parse(
                f"try: pass\nexcept BaseException:\n if not __skips__({len(self.statements)}, globals()): raise"
            ).body[0]
            for node in ast.walk(guard):
                ast.copy_location(node, statement)
            guard.body = [statement]
            self.statements.append(statement)
            result.append(guard)
        return result

    def skips(self, index: int, scope: dict[str, Any]) -> bool:
        """Whether the module may go on after the statement that has just failed. If so, what it spoiled is noted."""
        statement, error = self.statements[index], sys.exc_info()[1]
        assert error is not None
        reason = self.explain(error)
        record = record_defined_by(statement)
        if record is not None:
            if isinstance(statement, ast.ClassDef) or not is_ctype(scope.get(record)):
                scope[record] = type(record, (ctypes.Structure,), {"__module__": scope["__name__"]})
            scope[record]._unsupported_ = reason
            self.skipped.append({"name": record, "reason": reason})
            return True
        # A module of the bindings that failed is named by itself.
        if getattr(error, "__is_reported__", False):
            return True
        follows_skip = isinstance(error, (NameError, ImportError, AttributeError)) and bool(
            self.skipped or self.failures
        )
        may_be_our_fault = bool(self.loaded.lines_answered) or isinstance(statement, ast.Assert)
        if isinstance(error, ModuleNotFoundError) or not (follows_skip or may_be_our_fault):
            return False
        function = self.loaded.last_declared
        if function is not None and len(function._declared) < 2 and mentions_declaration(statement):
            function._unsupported = reason
        # What fails next in the module mostly follows from this, so only the first failure is named.
        if scope["__file__"] not in self.partial_files:
            self.skipped.append({"name": f"a part of {scope['__name__']}", "reason": reason})
            self.partial_files[scope["__file__"]] = reason
        return True

    def in_dll(self, ctype: Any, *args: Any) -> Any:
        self.loaded.lines_answered.update(self.sources.callers())
        return ctype()

    def explain(self, error: BaseException) -> str:
        own = [frame for frame in traceback.extract_tb(error.__traceback__) if self.sources.is_own(frame.filename)]
        place = (
            f" at {os.path.basename(own[-1].filename)}:{own[-1].lineno}"
            if own and not isinstance(error, SyntaxError)
            else ""
        )
        text = f"importing failed{place} with {type(error).__name__}: {error}"[:500]
        if isinstance(error, ModuleNotFoundError):
            return f"{text}. Install it for {sys.executable}, or add its folder to PYTHONPATH"
        return f"{text}. Mend that, and run this again"


class VariableReader(ast.NodeTransformer):
    """Sends `ctype.in_dll(library, name)` to a stand-in, since there is no library to read a variable from."""

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.func, ast.Attribute) and node.func.attr == "in_dll":
            node.args = [node.func.value, *node.args]
            node.func = ast.Name("__in_dll__", ast.Load())
        return node


def statements_in(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    """Each statement and all those inside it. This is much quicker than walking the expressions too."""
    for statement in body:
        yield statement
        for key in ("body", "orelse", "finalbody", "handlers"):
            yield from statements_in(getattr(statement, key, []))


def cannot_fail(statement: ast.stmt) -> bool:
    if isinstance(statement, (ast.Expr, ast.Assign)):
        return isinstance(statement.value, ast.Constant) and not mentions_declaration(statement)
    return isinstance(statement, ast.ImportFrom) and statement.module == "__future__"


def mentions_declaration(statement: ast.stmt) -> bool:
    is_loop = isinstance(statement, ast.For)
    return is_loop or any(
        isinstance(node, ast.Attribute) and node.attr in ("argtypes", "restype") for node in ast.walk(statement)
    )


def record_defined_by(statement: ast.stmt) -> str | None:
    if isinstance(statement, ast.ClassDef):
        return statement.name
    target = statement.targets[0] if isinstance(statement, ast.Assign) else None
    if isinstance(target, ast.Attribute) and target.attr == "_fields_" and isinstance(target.value, ast.Name):
        return target.value.id
    return None
