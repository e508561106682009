"""The engine's messages, fitted to a user who has layers and a panel instead of files and flags."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path

_AMONG_FIELDS = "among the layer's fields"
# Tried in this order.
FLAGS = {
    r"(?m)^--move (.+)=(.+?)(?= cannot be:|: )": r"Moving \1 to \2",
    r"(?m)^--lock ": "The lock on ",
    r"(?m)^--without ": "Taking out ",
    r"(?m)^--now (?=.*: )": "Now is ",
    r"an earlier --now": "an earlier time for now",
    r"or --restore it": "or put it back",
    r"until --restore": "until put back",
    # The form cannot give a column a unit.
    r'--field "([\w.]+)=([^"\n]*\))"': r'the line "fields.\1 = \2" under More settings',
    r'as in --field ("[^"\n]*"|\S*=\w*( \(with nothing after the sign\))?)|with --field\b': _AMONG_FIELDS,
    r"--field \w+\.(\w+)=(?!\w)": rf'"None" for \1 {_AMONG_FIELDS}',
    r'--field "\w+\.(\w+)=([^"\n]*)" (?=--field)': r"\2 for \1 and ",
    r'--field "\w+\.(\w+)=([^"\n]*)"': rf"\2 for \1 {_AMONG_FIELDS}",
    r"--field \w+\.(\w+)=(\w+)": rf"\2 for \1 {_AMONG_FIELDS}",
    r"--constant ([\w.]+)=": r"the setting constants.\1 = ",
    r"--set (\w+)=": r"the setting \1 = ",
    r", or pass --overwrite to replace it": "",
    r"--skip-bad-rows": "the setting skip_bad_rows = true",
    r"--max-hubs 0": "the setting max_hubs = 0",
    r"--(crs|date|encoding) (?=\S*\d)": r"the setting \1 = ",
    r"--(crs|date|encoding)\b": r"the setting \1",
    r"with --roads\b": "for the streets",
    r"--vary (?=[\w-]+ lists )": "The study's ",
    r"--vary\b": "The study",
    r"leave out --from-osm\b": 'untick "At real premises"',
    r"--town\b": "the town",
    r"--vehicles\b": "a fleet of your own",
}
MOST_NAME_LETTERS = 60


def as_file_name(title: str) -> str:
    """With no sign or name that Windows forbids."""
    name = " ".join(re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", title).split())[:MOST_NAME_LETTERS].strip(". ")
    is_device = re.match(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", name, re.IGNORECASE)
    return f"Deliveries {name}".strip() if is_device or not name else name


def reword(text: str, case: Path, labels: Mapping[str, str]) -> str:
    """`case` is our temporary copy, and `labels` gives the user's name for each of its layers."""
    for flag, words in FLAGS.items():
        text = re.sub(flag, words, text)
    text = text.replace(str(case), case.name)
    for name, label in labels.items():
        text = text.replace(f"{case.name}, layer {name}", label)
    return text.replace("`", "")
