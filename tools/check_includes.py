"""Fails on an #include that points against the layers, or brings a library where it does not belong."""

import re
import sys
from pathlib import Path

LAYERS = ["core", "storage", "service", "api", "cli"]

# An included name, and the only files that may include it.
CONFINED = {
    r"storage/": r"storage/|service/",  # routes and commands reach the database through a service
    r"service/context\.hpp": r"service/",
    r"boost/beast": r"api/http/(\w+\.cpp|(request_parser|response_serializer|stream)\.hpp)",
    r"boost/(?!url/|asio/ip/network_)": r"api/",
    r"boost/(url/|asio/ip/network_)": r".*\.cpp|api/",
    r"SQLiteCpp/|sqlite3\.h": r"storage/db/sqlite/",
    r"storage/db/sql\.hpp|storage/db/sqlite/(connection|handle)": r"storage/",
    r"nlohmann/json\.hpp": r"core/json/json\.hpp",
    r"core/json/json\.hpp": r".*\.cpp|api/",  # other headers take json_fwd.hpp
    r"simdjson\.h": r".*\.cpp",
    r"fstream|iostream|filesystem|cstdio|thread|unistd\.h|spdlog/|date/tz\.h": r"(?!core/)",
}


def faults(path: Path) -> list[str]:
    found = []
    above = LAYERS[LAYERS.index(path.parts[0]) + 1 :]
    source = path.read_text(encoding="utf-8")
    # A service's header brings some of storage with it, so an include is not the only way there.
    if path.parts[0] in ("api", "cli") and re.search(r"\bstorage::", source):
        found.append(f"{path}: storage:: does not belong here")
    for name in re.findall(r'^#include [<"](.+)[>"]', source, re.MULTILINE):
        if name.split("/")[0] in [*above, "tests", ".."]:
            found.append(f"{path}: {name} points against {' -> '.join(reversed(LAYERS))}")
        if any(re.match(what, name) and not re.match(where, path.as_posix()) for what, where in CONFINED.items()):
            found.append(f"{path}: {name} does not belong here")
    return found


def main() -> int:
    found = [fault for layer in LAYERS for path in sorted(Path(layer).rglob("*.[ch]pp")) for fault in faults(path)]
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
