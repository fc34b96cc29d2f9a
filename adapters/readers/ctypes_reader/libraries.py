"""Stands in for the loading of libraries. Every library is found, has every function, and notes how each is declared."""

from __future__ import annotations

import ctypes
import ctypes.util
import linecache
import os
import pathlib
import re
from typing import Any, Callable

from .layout import RECORDS, SIMPLE
from .sources import Json, Sources, find_line

LIBRARY_FILE = re.compile(r".*\.(so(\.\d+)*|dll|dylib)", re.IGNORECASE)
NEWEST = 99
# After this many calls a function returns null, which ends a loop over a list that the library would supply.
MAX_ANSWERS = 100
ZEROS = ctypes.create_string_buffer(1 << 16)


class Loaded:
    """What the bindings did with their libraries."""

    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.functions: list[Function] = []
        self.last_declared: Function | None = None
        # The lines that took a function from a library or declared it, and those that got a made-up result.
        self.lines_run: set[tuple[str, int]] = set()
        self.lines_answered: set[tuple[str, int]] = set()


class Function:
    def __init__(self, loaded: Loaded, symbol: str, convention: str) -> None:
        callers = loaded.sources.callers()
        loaded.lines_run.update(callers)
        loaded.functions.append(self)
        vars(self).update(_loaded=loaded, _declared={}, _convention=convention, _calls=0, _unsupported=None)
        vars(self).update(__name__=symbol, _place=place_of(symbol, callers), argtypes=None, restype=ctypes.c_int)

    def __setattr__(self, name: str, value: Any) -> None:
        vars(self)[name] = value
        if name in ("argtypes", "restype"):
            self._declared[name] = value
            self._loaded.last_declared = self
            self._loaded.lines_run.update(self._loaded.sources.callers())

    def __getattr__(self, name: str) -> Any:
        if name == "errcheck":
            return None
        raise AttributeError(name)

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        """Gives zeros. Bindings often leave out what an old library lacks, so a version is always the newest."""
        self._loaded.lines_answered.update(self._loaded.sources.callers())
        self._calls: int = self._calls + 1
        is_version = "version" in self.__name__.lower()
        for argument in args if is_version else ():
            is_pointer = isinstance(argument, ctypes._Pointer) and bool(argument)
            make_newest(argument.contents if is_pointer else getattr(argument, "_obj", argument))
        return made_up_result(self.restype, is_version, self._calls > MAX_ANSWERS)


def place_of(symbol: str, callers: list[tuple[str, int]]) -> tuple[str, int] | None:
    """A loop over a table may declare many functions, so the line that names the symbol is looked for."""
    if not callers:
        return None
    for file, line in reversed(callers):
        if symbol in linecache.getline(file, line):
            return file, line
    file, line = callers[-1]
    return file, find_line(file, (f'"{symbol}"', f"'{symbol}'")) or line


def make_newest(value: Any) -> Any:
    if isinstance(value, RECORDS):
        for name, *_ in getattr(value, "_fields_", ()):
            if isinstance(getattr(value, name), int):
                setattr(value, name, NEWEST)
    elif isinstance(value, SIMPLE) and isinstance(value.value, int):
        value.value = NEWEST
    return value


def made_up_result(restype: Any, is_version: bool, is_null: bool) -> Any:
    if restype is None:
        return None
    if not isinstance(restype, type):
        return 0
    if issubclass(restype, ctypes._Pointer):
        if is_null:
            return restype()
        pointee = restype._type_()
        return restype(make_newest(pointee) if is_version else pointee)
    if issubclass(restype, RECORDS):
        return make_newest(restype()) if is_version else restype()
    text = f"{NEWEST}.{NEWEST}.{NEWEST}" if is_version else ""
    pointers = {"z": text.encode(), "Z": text, "P": ctypes.addressof(ZEROS)}
    code = getattr(restype, "_type_", None)
    if code in pointers:
        return None if is_null else pointers[code]
    return 2**31 - 1 if is_version else 0


class Library:
    _loaded: Loaded
    _convention = "cdecl"
    _returns_hresult = False

    def __init__(self, name: Any = None, *args: Any, **keywords: Any) -> None:
        self._name = name
        self._handle = 0

    def __getattr__(self, name: str) -> Function:
        if name.startswith("__") and name.endswith("__"):
            raise AttributeError(name)
        vars(self)[name] = function = self[name]
        return function

    def __getitem__(self, name: Any) -> Function:
        function = Function(self._loaded, str(name), self._convention)
        if self._returns_hresult:
            function._declared["restype"] = getattr(ctypes, "HRESULT")
        return function


def prototype_maker(loaded: Loaded, real_maker: Callable[..., Any], convention: str) -> Callable[..., Any]:
    """Stands in for CFUNCTYPE, whose classes also take functions from libraries: `prototype(("name", library))`."""
    made: dict[Any, Any] = {}

    def new(prototype: Any, *args: Any) -> Any:
        if args and isinstance(args[0], (tuple, Function)):
            function = Function(loaded, str(args[0][0]) if isinstance(args[0], tuple) else args[0].__name__, convention)
            function.argtypes, function.restype = prototype._argtypes_, prototype._restype_
            return function
        # A COM method is given by its index and its name, which only Windows understands.
        return getattr(ctypes, "_CFuncPtr").__new__(prototype, *(args if len(args) == 1 else ()))

    def make(restype: Any, *argtypes: Any, **keywords: Any) -> Any:
        real = real_maker(restype, *argtypes, **keywords)
        attributes = {"_argtypes_": argtypes, "_restype_": restype, "_flags_": real._flags_, "_convention_": convention}
        if real not in made:
            made[real] = type(real.__name__, real.__bases__, {**attributes, "__new__": new, "__module__": "ctypes"})
        return made[real]

    return make


def install(target: Json, sources: Sources) -> Loaded:
    loaded = Library._loaded = Loaded(sources)
    names: dict[str, Any] = {"CDLL": Library, "PyDLL": Library}
    names["CFUNCTYPE"] = prototype_maker(loaded, ctypes.CFUNCTYPE, "cdecl")
    on_windows: dict[str, Any] = {
        "WinDLL": type("WinDLL", (Library,), {"_convention": "stdcall"}),
        "OleDLL": type("OleDLL", (Library,), {"_convention": "stdcall", "_returns_hresult": True}),
        "WINFUNCTYPE": prototype_maker(loaded, ctypes.CFUNCTYPE, "stdcall"),
        "WinError": lambda *_: OSError(),
        "FormatError": lambda *_: "",
        **{name: lambda *_: 0 for name in ("GetLastError", "get_last_error", "set_last_error")},
    }
    if target["system"] == "windows":
        names.update(on_windows)
    else:
        for name in (*on_windows, "windll", "oledll", "HRESULT"):
            vars(ctypes).pop(name, None)
    names.update({name.lower(): ctypes.LibraryLoader(names[name]) for name in list(names) if name.endswith("DLL")})
    vars(ctypes).update(names)

    pattern = {"windows": "{}.dll", "macos": "lib{}.dylib", "ios": "lib{}.dylib"}.get(target["system"], "lib{}.so")
    setattr(ctypes.util, "find_library", pattern.format)
    for holder, name in ((os.path, "exists"), (os.path, "isfile"), (pathlib.Path, "exists"), (pathlib.Path, "is_file")):
        setattr(holder, name, finding_libraries(getattr(holder, name)))
    return loaded


def finding_libraries(exists: Callable[..., bool]) -> Callable[..., bool]:
    return lambda path, **keywords: LIBRARY_FILE.fullmatch(str(path)) is not None or exists(path, **keywords)
