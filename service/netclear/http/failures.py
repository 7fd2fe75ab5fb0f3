"""Every error in the JSON form of RFC 9457, whose `detail` names the cause."""

import errno
import logging
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from pydantic import BaseModel, ValidationError

from netclear import errors
from netclear_loaders import InputError

MEDIA_TYPE = "application/problem+json"
_MOST_FAULTS = 5
# The first that fits counts. What is left of NetclearError is a server that cannot be used.
_STATUSES = (
    (errors.NotFoundError, 404),
    (errors.ConflictError, 409),
    (errors.BadInputError, 422),
    (InputError, 422),
    (errors.NetclearError, 503),
)
log = logging.getLogger(__name__)


class ReadingChoice(BaseModel):
    """One way to read a file. Send the file again with `parameters` added to the query."""

    label: str
    sample: str
    parameters: dict[str, str | int | bool | None]


class Failure(BaseModel):
    """An error. With too few searchers, `fewest` would do, and `proven` rules yours out.

    With too short a deadline for the team, `fewest_steps` would do, and `proven` is the same.
    Where a file can be read in several ways, `question` says what is unclear, and `choices`
    are the likeliest answers.
    """

    type: str = "about:blank"
    title: str
    status: int
    detail: str
    fewest: int | None = None
    fewest_steps: int | None = None
    proven: bool | None = None
    question: str | None = None
    choices: list[ReadingChoice] | None = None

    @classmethod
    def of(cls, status: int, detail: str) -> "Failure":
        return cls(title=HTTPStatus(status).phrase, status=status, detail=_encodable(detail))


def _encodable(text: str) -> str:
    """A message may quote half of a surrogate pair, which UTF-8 cannot hold."""
    return text.encode(errors="backslashreplace").decode()


class FailureError(Exception):
    def __init__(self, failure: Failure) -> None:
        super().__init__(failure.detail)
        self.failure = failure


def refusal(status: int, detail: str) -> FailureError:
    return FailureError(Failure.of(status, detail))


def failure_of(error: BaseException) -> Failure:
    """What to tell the client. An error that no input should cause is logged."""
    if isinstance(error, FailureError):
        return error.failure
    if isinstance(error, errors.TooFewSearchersError | errors.TooFewStepsError):
        enough = "fewest_steps" if isinstance(error, errors.TooFewStepsError) else "fewest"
        facts = {enough: int(error.fewest), "proven": bool(error.proven)}
        return Failure.of(422, str(error)).model_copy(update=facts)
    if isinstance(error, InputError) and error.choices:
        choices = [
            ReadingChoice(label=each.label, sample=each.sample, parameters=dict(each.options))
            for each in error.choices
        ]
        asked = {"question": _encodable(error.without_options()), "choices": choices}
        return Failure.of(422, str(error)).model_copy(update=asked)
    for kind, status in _STATUSES:
        if isinstance(error, kind):
            return Failure.of(status, str(error))
    if isinstance(error, MemoryError):
        return Failure.of(413, "The service's machine has too little memory for that.")
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
        return Failure.of(507, "The service's disk is full.")
    log.error("This is a bug in netclear:", exc_info=error)
    return Failure.of(500, "This is a bug in netclear. The service's log has the details.")


def invalid_body(error: ValidationError) -> errors.BadInputError:
    faults = [{**fault, "loc": ("body", *fault["loc"])} for fault in error.errors()]
    return errors.BadInputError(describe_faults(faults))


def describe_faults(faults: Sequence[Mapping[str, Any]]) -> str:
    """Pydantic's findings in one line, such as `query.limit: Input should be ...`."""
    return " ".join(map(_describe, faults[:_MOST_FAULTS]))


def _describe(fault: Mapping[str, Any]) -> str:
    where = ".".join(str(part)[:60] for part in fault["loc"] if part != "")
    if fault["type"] == "extra_forbidden":
        return f"{where}: there is no such option."
    given = fault.get("input")
    shown = f", not {given!r:.60}" if isinstance(given, str | int | float) else ""
    return f"{where}: {fault['msg'].removeprefix('Value error, ')}{shown}."
