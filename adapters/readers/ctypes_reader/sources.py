"""Knows which files are the bindings' own, and where in them things are declared."""

from __future__ import annotations

import ast
import linecache
import os
import re
import sys
from typing import Any, Dict, Iterator

Json = Dict[str, Any]

NOT_BINDINGS = re.compile(r"__main__|setup|conftest|tests?|test_.*|.*_test|examples?|demos?|docs?|build|venv")


class Sources:
    def __init__(self, path: str) -> None:
        path = os.path.realpath(path)
        if os.path.basename(path) == "__init__.py":
            path = os.path.dirname(path)
        self.path = path
        # The folder that goes on sys.path is the first one that is no package.
        self.root = path if os.path.isdir(path) else os.path.dirname(path)
        self.top_package: str | None = None
        while os.path.isfile(os.path.join(self.root, "__init__.py")):
            self.top_package, self.root = self.root, os.path.dirname(self.root)
        self.trees: dict[str, ast.Module] = {}

    def is_own(self, file: str | None) -> bool:
        """The bindings are a whole package, or the modules beside a lone file."""
        if file is None:
            return False
        if self.top_package is not None:
            return file.startswith(self.top_package + os.sep)
        if os.path.isdir(self.path):
            return file.startswith(self.root + os.sep) and "site-packages" not in file[len(self.root) :]
        return os.path.dirname(file) == self.root

    def is_asked_for(self, file: str) -> bool:
        return self.top_package is None or not os.path.isdir(self.path) or file.startswith(self.path + os.sep)

    def modules(self) -> Iterator[tuple[str, str]]:
        """The name and the file of each module to import. A package comes before what is in it."""
        if not os.path.isdir(self.path):
            yield self.module_name(self.path), self.path
            return
        for folder, subfolders, files in os.walk(self.path):
            subfolders[:] = sorted(
                name for name in subfolders if name.isidentifier() and not NOT_BINDINGS.fullmatch(name)
            )
            for file in sorted(files, key=lambda name: (name != "__init__.py", name)):
                if file.endswith(".py") and file[:-3].isidentifier() and not NOT_BINDINGS.fullmatch(file[:-3]):
                    yield self.module_name(os.path.join(folder, file)), os.path.join(folder, file)

    def module_name(self, file: str) -> str:
        parts = os.path.relpath(file, self.root)[:-3].split(os.sep)
        return ".".join(parts[:-1] if parts[-1] == "__init__" else parts)

    def tree(self, file: str) -> ast.Module:
        if file not in self.trees:
            with open(file, "rb") as source:
                self.trees[file] = ast.parse(source.read(), file)
        return self.trees[file]

    def callers(self) -> list[tuple[str, int]]:
        """The lines of the bindings that are running now, from the innermost outwards."""
        lines = []
        frame: Any = sys._getframe()
        while frame is not None:
            if self.is_own(frame.f_code.co_filename):
                lines.append((frame.f_code.co_filename, frame.f_lineno))
            if frame.f_code.co_name == "<module>":
                break
            frame = frame.f_back
        return lines


def location(file: str, line: int | None) -> Json:
    return {"file": file} if line is None else {"file": file, "line": line}


def find_line(file: str, texts: tuple[str, ...], start: int = 1) -> int | None:
    """The first line from `start` on that holds one of the texts."""
    lines = linecache.getlines(file)
    return next((n + 1 for n in range(start - 1, len(lines)) if any(text in lines[n] for text in texts)), None)
