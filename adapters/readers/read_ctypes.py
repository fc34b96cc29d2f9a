"""Describes ctypes bindings for one target, in the JSON form of docs/bindings-json.md.

Usage: python3 read_ctypes.py BINDINGS TARGET.json OUTPUT.json

It imports the bindings with stand-ins for ctypes' integer types, for libraries, and for what tells the platform.
"""

import json
import os
import sys

if sys.version_info < (3, 8):
    sys.exit("Reading ctypes bindings needs Python 3.8 or later, and this is " + sys.version.split()[0] + ".")

from ctypes_reader import libraries, platforms, types
from ctypes_reader.describe import describe
from ctypes_reader.importing import Importer
from ctypes_reader.layout import Layouts
from ctypes_reader.sources import Sources


def main() -> None:
    path, question, answer = sys.argv[1:]
    with open(question, encoding="utf-8") as file:
        target = json.load(file)
    sys.argv = [path]
    sources = Sources(path)
    layouts = Layouts(target)
    records = types.install(layouts, sources)
    loaded = libraries.install(target, sources)
    platforms.install(target, sources)
    importer = Importer(sources, loaded)
    importer.import_all()
    document = describe(importer, records, layouts)
    with open(answer, "w", encoding="utf-8") as file:
        json.dump(document, file)
    # Threads and exit handlers of the bindings must not keep the reader alive.
    os._exit(0)


main()
