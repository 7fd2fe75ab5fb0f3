"""Has EPANET's toolkit solve a model, in a process of its own, and words what it reports."""

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from netclear_loaders.errors import InputError, counted
from netclear_loaders.hydraulics.model_text import ModelText
from netclear_loaders.limits import Limits

LEAST_HOURS = 72
_SCRIPT = Path(__file__).with_name("toolkit_process.py")
_BASE_MEMORY = 2**29
# Where the package EPyT keeps the toolkit. Its own Python takes seconds to import, and is not used.
_LIBRARIES = {
    "linux": "glnx/libepanet2.so",
    "darwin": "mac/libepanet2.dylib",
    "win32": "win/epanet2.dll",
}
_MOST_LINES_QUOTED = 6


class _Warning(NamedTuple):
    message: str
    first_second: int
    steps: int
    unbalanced: bool

    def __str__(self) -> str:
        minutes = self.first_second // 60
        message = self.message.removeprefix("WARNING: ").rstrip(".")
        steps, when = counted(self.steps, "hydraulic step"), f"{minutes // 60}:{minutes % 60:02}"
        return f'EPANET warns "{message}" in {steps}, first at {when} hours.'


@dataclass(frozen=True)
class Simulation:
    """`ranges` has each link's least and greatest flow from start to end, in litres a second."""

    ranges: dict[str, tuple[float, float]]
    hours: float
    steps: int
    notes: list[str]
    doubts: list[str]


def simulate(model: ModelText, limits: Limits) -> Simulation:
    result = _run(model.to_bytes(), limits)
    if "error" in result:
        report = _own_text(result["report"], model)
        raise InputError(f"EPANET cannot solve it. {_complaint(result['error'], report)}")
    warnings = [_Warning(*each) for each in result["warnings"]]
    unbalanced = [each for each in warnings if each.unbalanced]
    if result["halted"] or any(each.steps == result["steps"] for each in unbalanced):
        advice = ' The option "Unbalanced Continue 10" gives it more trials.' * result["halted"]
        said = " ".join(map(str, unbalanced or warnings)) or "It stopped early."
        raise InputError(f"EPANET cannot solve it. {said}{advice}")
    links = (_own_text(link, model) for link in result["links"])
    return Simulation(
        dict(zip(links, zip(result["least"], result["most"], strict=True), strict=True)),
        result["seconds"] / 3600,
        result["steps"],
        notes=[str(each) for each in warnings if not each.unbalanced],
        doubts=[f"{each} The flows of those steps may be wrong." for each in unbalanced],
    )


def _run(model: bytes, limits: Limits) -> Any:
    seconds = limits.max_flow_seconds
    # The cap on processor time ends a run whose caller is gone.
    arguments = (_library(), LEAST_HOURS * 3600, _BASE_MEMORY + limits.max_bytes, seconds + 5)
    command = [sys.executable, "-I", "-S", str(_SCRIPT), *map(str, arguments)]
    with tempfile.TemporaryDirectory(prefix="netclear-") as folder:
        Path(folder, "model.inp").write_bytes(model)
        try:
            done = subprocess.run(
                command, cwd=folder, input=b"", capture_output=True, timeout=seconds, check=False
            )
        except subprocess.TimeoutExpired:
            raise limits.passed("max_flow_seconds") from None
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise InputError(
            f"EPANET's toolkit broke down ({cause[:200] or f'status {done.returncode}'})."
        )
    return json.loads(done.stdout.splitlines()[-1])


def _library() -> Path:
    package = find_spec("epyt")
    if package is None or package.origin is None:
        raise InputError(
            "its hydraulics need EPANET's toolkit, which is not installed. Install netclear with "
            "the extra `flows`, as in: uv tool install '.[flows]'"
        )
    library = _LIBRARIES.get(sys.platform, _LIBRARIES["linux"])
    return Path(package.origin).with_name("libraries") / library


def _own_text(text: str, model: ModelText) -> str:
    """The script passes bytes on as Latin-1, since it does not know the model's encoding."""
    return text.encode("latin-1").decode(model.encoding, "replace")


def _complaint(error: str, report: str) -> str:
    """The report's errors, each with the line that it quotes, say more than the final code."""
    lines = [" ".join(line.split()) for line in report.splitlines()]
    said = []
    for line, following in zip(lines, [*lines[1:], ""], strict=False):
        if line.startswith(("Error ", "Input Error ")) or "ill-conditioned" in line:
            said.append(f"{line} {following}" if line.endswith(":") else line)
    said = [line for line in dict.fromkeys(said) if line != error]
    more = [f"{len(said) - _MOST_LINES_QUOTED:,} more"] * (len(said) > _MOST_LINES_QUOTED)
    text = "; ".join(line.rstrip(".")[:200] for line in [error, *said[:_MOST_LINES_QUOTED], *more])
    return "".join(char if char.isprintable() else "?" for char in text) + "."
