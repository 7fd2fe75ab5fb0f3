"""Small pieces of the text that users read."""

from collections.abc import Iterable, Sequence

LABEL_WIDTH = 13


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def some(names: Sequence[str], most: int = 5) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def place(node: str, label: str) -> str:
    return node if label == node else f"{label} ({node})"


def labelled(rows: Iterable[tuple[str, str]]) -> str:
    return "\n".join(f"{label:<{LABEL_WIDTH}}{printable(text)}" for label, text in rows)


def printable(text: str) -> str:
    """Spell out control characters, so that an id cannot steer a terminal."""
    return "".join(c if c.isprintable() or c == "\xa0" else repr(c)[1:-1] for c in text)


def remarks(
    doubts: Iterable[str], notes: Iterable[str] = (), caveats: Iterable[str] = ()
) -> list[tuple[str, str]]:
    """The rows that stand right below a verdict."""
    kinds = {"Doubt": doubts, "Caveat": caveats, "Note": notes}
    return [(label, text) for label, texts in kinds.items() for text in texts]
