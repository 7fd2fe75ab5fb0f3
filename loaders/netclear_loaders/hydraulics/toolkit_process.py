"""A script that runs `model.inp` through EPANET's toolkit, and prints its flows' ranges as JSON.

The toolkit is native code that may crash or never end, and it makes files in the working folder.
Hence it runs here, apart, in a folder of its own. Arguments: the toolkit's library, the fewest
seconds to simulate, and the caps on memory in bytes and on processor seconds.
"""

import contextlib
import ctypes
import json
import shutil
import sys
from pathlib import Path
from typing import Any

# From the toolkit's header, epanet2_enums.h.
_LINKS, _PATTERNS = 2, 3
_FLOW = 8
_DURATION, _PATTERN_STEP, _HALTED = 0, 3, 13
_UNBALANCED, _FIRST_ERROR = 1, 100
_GALLON, _DAY = 3.785411784, 86_400
# Litres a second in one CFS, GPM, MGD, IMGD, AFD, LPS, LPM, MLD, CMH, CMD and CMS.
_LITRES = (
    *(28.316847, _GALLON / 60, 1e6 * _GALLON / _DAY, 4_546_090 / _DAY, 1_233_482 / _DAY),
    *(1, 1 / 60, 1e6 / _DAY, 1 / 3.6, 1e3 / _DAY, 1e3),
)
# A pattern that is longer is a record, and no cycle.
_LONGEST_CYCLE = 14 * _DAY
_REPORT_BYTES = 2**24


class ToolkitError(Exception):
    pass


class Project:
    def __init__(self, library: str) -> None:
        self._library, self._handle = ctypes.CDLL(library), ctypes.c_void_p()
        self._library.EN_createproject(ctypes.byref(self._handle))

    def call(self, function: str, *arguments: Any) -> int:
        """The code of a warning, or 0."""
        code: int = getattr(self._library, f"EN_{function}")(self._handle, *arguments)
        if code >= _FIRST_ERROR:
            raise ToolkitError(self.message(code))
        return code

    def get(self, function: str, *arguments: Any, kind: Any = ctypes.c_int) -> int:
        value = kind()
        self.call(function, *arguments, ctypes.byref(value))
        return int(value.value)

    def time(self, parameter: int) -> int:
        return self.get("gettimeparam", parameter, kind=ctypes.c_long)

    def link_id(self, index: int) -> str:
        text = ctypes.create_string_buffer(256)
        self.call("getlinkid", index, text)
        return text.value.decode("latin-1")

    def message(self, code: int) -> str:
        text = ctypes.create_string_buffer(256)
        self._library.EN_geterror(code, text, len(text) - 1)
        return text.value.decode("latin-1")


def main() -> None:
    library, least_seconds, memory, processor_seconds = sys.argv[1:]
    _cap(int(memory), int(processor_seconds))
    project = Project(library)
    with Path("report.txt").open("w+", encoding="latin-1") as report:
        try:
            project.call("open", b"model.inp", b"report.txt", b"")
            # So nothing is left even if the caller is killed. Windows leaves it to the caller.
            shutil.rmtree(Path.cwd(), ignore_errors=True)
            result = _simulate(project, int(least_seconds))
        except ToolkitError as error:
            project.call("close")
            result = {"error": str(error), "report": report.read()}
    print(json.dumps(result))


def _simulate(project: Project, least_seconds: int) -> dict[str, Any]:
    """Every hydraulic step counts, also those between the times of reports."""
    duration = max(project.time(_DURATION), least_seconds, _longest_cycle(project))
    project.call("settimeparam", _DURATION, ctypes.c_long(duration))
    project.call("openH")
    project.call("initH", 0)
    links = project.get("getcount", _LINKS)
    flows, now = (ctypes.c_double * links)(), ctypes.c_long()
    least, most = [0.0] * links, [0.0] * links
    warned: dict[int, list[int]] = {}
    steps, has_next = 0, True
    while has_next:
        if code := project.call("runH", ctypes.byref(now)):
            warned.setdefault(code, []).append(now.value)
        project.call("getlinkvalues", _FLOW, flows)
        values = flows[:]
        least, most = list(map(min, least, values)), list(map(max, most, values))
        steps, has_next = steps + 1, project.get("nextH", kind=ctypes.c_long) > 0
    litres = _LITRES[project.get("getflowunits")]
    return {
        "links": [project.link_id(index + 1) for index in range(links)],
        "least": [flow * litres for flow in least],
        "most": [flow * litres for flow in most],
        "seconds": duration,
        "steps": steps,
        "halted": bool(project.time(_HALTED)) or now.value < duration,
        "warnings": [
            [project.message(code), times[0], len(times), code == _UNBALANCED]
            for code, times in sorted(warned.items())
        ],
    }


def _longest_cycle(project: Project) -> int:
    """Water may take other ways at the weekend, which three days of a week's pattern miss."""
    patterns = range(1, project.get("getcount", _PATTERNS) + 1)
    periods = max((project.get("getpatternlen", index) for index in patterns), default=0)
    return min(periods * project.time(_PATTERN_STEP), _LONGEST_CYCLE)


def _cap(memory: int, processor_seconds: int) -> None:
    # Windows has no such caps, and macOS refuses the last.
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (processor_seconds, processor_seconds))
        resource.setrlimit(resource.RLIMIT_FSIZE, (_REPORT_BYTES, _REPORT_BYTES))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))


if __name__ == "__main__":
    main()
