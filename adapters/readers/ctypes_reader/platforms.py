"""Shows the bindings the target's platform, so that their own `if`s go the right way.

Only the bindings see these stand-ins. The standard library would break if it took this machine for another.
"""

from __future__ import annotations

import builtins
import collections
import os
import platform
import re
import struct
import sys
import types
from typing import Any

from .sources import Json, Sources

# By system: sys.platform and platform.system().
SYSTEMS = {
    "windows": ("win32", "Windows"), "macos": ("darwin", "Darwin"), "ios": ("ios", "iOS"),
    "freebsd": ("freebsd14", "FreeBSD"), "netbsd": ("netbsd10", "NetBSD"), "openbsd": ("openbsd7", "OpenBSD"),
    "solaris": ("sunos5", "SunOS"), "android": ("android" if sys.version_info >= (3, 13) else "linux", "Linux"),
}  # fmt: skip
WINDOWS_MODULES = ("winreg", "msvcrt", "_winapi")


class View(types.ModuleType):
    """A module with some of its attributes replaced. One that is replaced by None is missing."""

    def __init__(self, real: types.ModuleType, replaced: dict[str, Any]) -> None:
        super().__init__(real.__name__)
        vars(self).update({name: value for name, value in replaced.items() if value is not None})
        vars(self).update(_real=real, _replaced=replaced)

    def __getattr__(self, name: str) -> Any:
        if name in self._replaced:
            raise AttributeError(f"module '{self.__name__}' has no attribute '{name}'")
        if name == "__all__":
            return [each for each in getattr(self._real, name) if hasattr(self, each)]
        return getattr(self._real, name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self._real, name, value)


def machine_of(target: Json) -> str:
    system, architecture, is_wide = target["system"], target["architecture"], target["pointerBits"] == 64
    if system == "windows":
        return {"x86_64": "AMD64", "aarch64": "ARM64", "arm": "ARM"}.get(architecture, "x86")
    if system in ("macos", "ios") or system.endswith("bsd"):
        names = {"aarch64": "arm64", "x86": "i386", **({"x86_64": "amd64"} if system.endswith("bsd") else {})}
        return str(names.get(architecture, architecture))
    if architecture in ("riscv", "loongarch", "mips"):
        return f"{architecture}{64 if is_wide else '' if architecture == 'mips' else 32}"
    powerpc = "ppc64le" if target["byteOrder"] == "little" else "ppc64"
    return str(
        {"x86": "i686", "arm": "armv7l", "s390": "s390x", "powerpc": "ppc", "powerpc64": powerpc}.get(
            architecture, architecture
        )
    )


def size_calculator(target: Json) -> Any:
    """Stands in for struct.calcsize, by turning the codes whose size varies into those of a fixed size."""
    long, pointer = ({32: "i", 64: "q"}[target["scalars"][name]["sizeBits"]] for name in ("long", "void *"))
    codes = {"l": long, "L": long, "P": pointer, "n": pointer, "N": pointer}

    def calcsize(layout: Any) -> int:
        text = layout.decode() if isinstance(layout, bytes) else layout
        return struct.calcsize(
            text if text[:1] in "<>=!" else re.sub("[lLPnN]", lambda code: codes[str(code[0])], text)
        )

    return calcsize


def views_for(target: Json) -> dict[Any, View]:
    name, system = SYSTEMS.get(target["system"], (target["system"], target["system"].title()))
    machine, bits, is_windows = machine_of(target), target["pointerBits"], target["system"] == "windows"
    uname = collections.namedtuple("uname", "system node release version machine processor")
    os_uname = collections.namedtuple("os_uname", "sysname nodename release version machine")
    windows_version = collections.namedtuple("windows_version", "major minor build platform service_pack")
    directory = type("Directory", (), {method: lambda *_: None for method in ("close", "__enter__", "__exit__")})
    replaced: dict[Any, dict[str, Any]] = {
        sys: {
            "platform": name,
            "maxsize": 2 ** (bits - 1) - 1,
            "byteorder": target["byteOrder"],
            "getwindowsversion": (lambda: windows_version(10, 0, 22000, 2, "")) if is_windows else None,
        },
        os: {
            "name": "nt" if is_windows else "posix",
            "uname": None if is_windows else lambda: os_uname(system, "", "99.0.0", "", machine),
            "add_dll_directory": (lambda path: directory()) if is_windows else None,
        },
        platform: {
            "system": lambda: system,
            "machine": lambda: machine,
            "processor": lambda: machine,
            "architecture": lambda *_, **__: (f"{bits}bit", "WindowsPE" if is_windows else "ELF"),
            "platform": lambda *_, **__: f"{'macOS' if system == 'Darwin' else system}-99.0-{machine}",
            "uname": lambda: uname(system, "", "99.0.0", "", machine, machine),
            "mac_ver": lambda: ("99.0.0", ("", "", ""), machine) if system == "Darwin" else ("", ("", "", ""), ""),
        },
        struct: {"calcsize": size_calculator(target)},
    }
    return {module: View(module, attributes) for module, attributes in replaced.items()}


def install(target: Json, sources: Sources) -> None:
    views = {id(module): view for module, view in views_for(target).items()}
    real_import = builtins.__import__

    def import_with_views(
        name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> Any:
        if not globals or not sources.is_own(globals.get("__file__")):
            return real_import(name, globals, locals, fromlist, level)
        if name in WINDOWS_MODULES and target["system"] == "windows" and os.name != "nt":
            return types.ModuleType(name)
        module = real_import(name, globals, locals, fromlist, level)
        return views.get(id(module), module)

    setattr(builtins, "__import__", import_with_views)
