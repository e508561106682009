"""Lists and counts for messages."""

from collections.abc import Iterable


def some(names: Iterable[str], most: int = 12) -> str:
    """A list for a message, cut short where it is long."""
    names = list(names)
    return ", ".join(names[:most]) + and_more(len(names) - most)


def and_more(left_out: int, joint: str = " ") -> str:
    """The end of a list that was cut short. Empty if nothing was left out."""
    return f"{joint}and {left_out:,} more" if left_out > 0 else ""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
