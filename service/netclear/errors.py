"""Errors whose message is meant for the user."""


class NetclearError(Exception):
    """Something the user can put right. The message names the cause."""


class BadInputError(NetclearError, ValueError):
    """A file, a plan or an option cannot be used."""


class _TooFewError(BadInputError):
    def __init__(self, message: str, fewest: int = 0, proven: bool = False) -> None:
        super().__init__(message)
        self.fewest = fewest
        self.proven = proven


class TooFewSearchersError(_TooFewError):
    """No plan was found within the budget.

    `fewest` searchers are enough; `proven` says that the budget asked for cannot win at all.
    """


class TooFewStepsError(_TooFewError):
    """No plan for the team was found that meets the deadline.

    `fewest` steps are enough; `proven` says that the team cannot meet the deadline at all.
    """


class NotFoundError(NetclearError, LookupError):
    """No stored network, plan or job has that name."""


class ConflictError(NetclearError):
    """The stored data is not in a state that allows the request."""


class DatabaseError(NetclearError):
    """Neo4j cannot be fetched, started, reached or used."""
