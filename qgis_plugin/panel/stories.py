"""What the Results tab says of a change, or of a stress test."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..core.stored import rows

MOST_NAMED = 3


def listed(names: Sequence[str], plural: str) -> str:
    return ", ".join(names) if len(names) <= MOST_NAMED else f"{len(names)} {plural}"


def consequences(answer: Mapping[str, Any], earlier: Path, asked: Collection[str]) -> str:
    """`answer` is that of `replan`, and `asked` are the customers whom the user moved."""
    extra = round(answer["cost"] - answer["cost_before"], 2)
    before = {row["vehicle"] for row in rows(earlier, "vehicles")}
    added = [row["vehicle"] for row in rows(Path(answer["plan"]), "vehicles") if row["vehicle"] not in before]
    others = [row["id"] for row in answer["changes"] if row["change"] == "vehicle" and row["id"] not in asked]
    sentences = (
        f"Cost {extra:+,.2f}.".replace("-", "−") if extra else "The cost is the same.",
        f"It takes {listed(added, 'more vehicles')} too." if added else "",
        f"{listed(others, 'customers')} had to change vehicle." if others else "",
        newly_unserved(answer, earlier),
    )
    return " ".join(filter(None, sentences))


def newly_unserved(answer: Mapping[str, Any], earlier: Path) -> str:
    """A plan that serves fewer is often cheaper, which must not pass for a gain."""
    before = {row["id"] for row in rows(earlier, "unserved")}
    names = [name for name in answer["unserved"] if name not in before]
    return f"{listed(names, 'customers')} cannot be served." if names else ""


def delays(answer: Mapping[str, Any], slower: int) -> str:
    if slower:
        return f"Late customers if all is {slower} % slower: {answer['late']:.0f}."
    return f"Late customers on a day of random delays: {answer['late']:.1f} on average."
