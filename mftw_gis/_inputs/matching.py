"""Which column holds which field."""

import re
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

from mftw_gis._files.cells import units
from mftw_gis._files.cells.text import folded, is_blank, squeezed
from mftw_gis._model.errors import InputError
from mftw_gis._model.fields import FIELDS

_SHAPEFILE_WIDTH = 10
_CUT_RANK = 9


class Column(NamedTuple):
    name: str
    unit: str = ""
    # 0 for the field's own name or the user's choice; the higher, the looser the match.
    rank: int = 0


@cache
def _ranks(layer: str) -> dict[str, tuple[str, int]]:
    """For each squeezed name, its field and how loose a name it is."""
    found = {squeezed(field): (field, 0) for field in FIELDS[layer]}
    for field, about in FIELDS[layer].items():
        for rank, names in enumerate(about.names.split("|"), 1):
            found = dict.fromkeys(names.split(), (field, rank)) | found
    return found


def _split_unit(header: str) -> tuple[str, str]:
    """`Weight (kg)`, `weight_kg` and `WeightKg` as `weight` and `kg`."""
    text = folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", header))
    if found := re.fullmatch(r"(.+?) ?[(\[]([^(\[]*?)[)\]]?", text):
        return found[1], units.unit_word(found[2])
    found = re.fullmatch(r"(.+?)(?:[ _]in)?[ _,/-]+([^ _]+)", text)
    return (found[1], found[2]) if found and found[2] in units.KNOWN else (text, "")


def recognise(layer: str, header: str) -> tuple[str, Column] | None:
    """The field that a header names."""
    ranks, whole = _ranks(layer), squeezed(header)
    stem, unit = _split_unit(header)
    name = squeezed(stem)
    # In `Window (start)` and `cost_km`, what looks like a unit is part of the name.
    if whole in ranks and not (whole == name and unit):
        name, unit = whole, whole if whole in ("kg", "m3", "cbm") else ""
    if name in ranks:
        return ranks[name][0], Column(header, unit, ranks[name][1])
    if len(header) == _SHAPEFILE_WIDTH and len(whole) > 6:
        fields = {field for name, (field, _) in ranks.items() if name.startswith(whole)}
        fields = {field for field in fields if not FIELDS[layer][field].is_tentative} or fields
        if len(fields) == 1:
            return fields.pop(), Column(header, "", _CUT_RANK)
    return None


def match_fields(
    layer: str, table: Mapping[str, Iterable[object]], *, fields: Mapping[str, str] | None = None
) -> dict[str, list[str]]:
    """Tell which column `read_case` would take for each field of a layer.

    Parameters
    ----------
    layer
        Such as ``"customers"``.
    table
        A DataFrame, or the cells of each column by its name. A filled column wins over an empty one.
    fields
        Columns chosen by hand, as for `read_case`.

    Returns
    -------
    dict
        The column of each field that has one. Where it lists several, `read_case` asks for a choice.

    Examples
    --------
    >>> match_fields("customers", {"Order No": ["A7"], "Weight (kg)": [4], "Colour": ["red"]})
    {'id': ['Order No'], 'demand': ['Weight (kg)']}
    """
    if layer not in FIELDS:
        raise InputError(f"{layer!r} is not a layer with fields: choose one of {', '.join(FIELDS)}.")
    filled = {str(name): not all(map(is_blank, cells)) for name, cells in table.items()}
    best = _best_columns(layer, filled, Choices(fields or {}).apply(layer, list(filled)))
    return {field: [column.name for column in columns] for field, columns in best.items()}


def match_columns(
    layer: str, filled: Mapping[str, bool], chosen: Mapping[str, str]
) -> tuple[dict[str, Column], list[str]]:
    """The column of each field, and the questions that remain. `filled` tells which headers have values."""
    best = _best_columns(layer, filled, chosen)
    questions = [
        f"there is no column {wanted!r} for {field}. It has: {', '.join(filled)}."
        for field, wanted in chosen.items()
        if wanted and field not in best
    ]
    questions += [
        f"{' and '.join(repr(column.name) for column in columns)} could each be {field}. "
        f'Choose one, as in --field "{layer}.{field}={columns[0].name}".'
        for field, columns in best.items()
        if len(columns) > 1
    ]
    return {field: columns[0] for field, columns in best.items()}, questions


def _best_columns(
    layer: str, filled: Mapping[str, bool], chosen: Mapping[str, str]
) -> dict[str, list[Column]]:
    best = {}
    for field, wanted in chosen.items():
        if column := find_chosen(wanted, list(filled)):
            known = recognise(layer, column.name)
            is_plain = known and known[0] == field and squeezed(wanted) == squeezed(column.name)
            best[field] = [known[1]._replace(rank=0) if known and is_plain else column]
    free = [header for header in filled if header not in {columns[0].name for columns in best.values()}]
    for field, found in _candidates(layer, free).items():
        if field not in chosen:
            found = [column for column in found if filled[column.name]] or found[:1]
            best[field] = [column for column in found if column.rank == min(other.rank for other in found)]
    return best


def _candidates(layer: str, headers: Sequence[str]) -> dict[str, list[Column]]:
    named = {header: recognise(layer, header) for header in headers}
    # A shapefile cuts both TimeWindowStart and TimeWindowEnd to the same ten letters, and numbers the rest.
    cut = {header.lower(): header for header in headers}
    for names in (
        ("timewindow", "timewind_1", "timewind_2", "timewind_3"),
        ("time_windo", "time_win_1", "time_win_2", "time_win_3"),
    ):
        if {*names[:2]} <= cut.keys():
            ends = ("tw_start", "tw_end", "tw_start2", "tw_end2")[: 4 if {*names} <= cut.keys() else 2]
            for name, field in zip(names, ends, strict=False):
                if field in FIELDS[layer]:
                    named[cut[name]] = field, Column(cut[name], "", _CUT_RANK)
    candidates: dict[str, list[Column]] = {}
    for field, column in filter(None, named.values()):
        candidates.setdefault(field, []).append(column)
    return candidates


def find_chosen(wanted: str, headers: Sequence[str]) -> Column | None:
    """The column that the user named, perhaps with its unit added in brackets."""
    stem, unit = _split_unit(wanted)
    same = [h for h in headers if h == wanted] or [h for h in headers if squeezed(h) == squeezed(wanted)]
    if same:
        return Column(same[0], _split_unit(same[0])[1])
    same = [h for h in headers if squeezed(h) == squeezed(stem) and wanted.endswith((")", "]"))]
    return Column(same[0], unit) if same else None


def resembled_field(layer: str, header: str) -> str | None:
    """The field whose name a header misses by a letter or two."""
    close = get_close_matches(squeezed(_split_unit(header)[0]), _ranks(layer), 1, 0.82)
    return _ranks(layer)[close[0]][0] if close else None


class Choices:
    """The user's own say on columns, from keys such as `customers.demand`, or `demand` for any layer."""

    def __init__(self, fields: Mapping[str, str]) -> None:
        self._given = {
            key.strip().lower().replace("-", "_"): str(name).strip() for key, name in fields.items()
        }
        self._applied: set[str] = set()
        known = [
            f"{prefix}{field}" for layer in FIELDS for field in FIELDS[layer] for prefix in ("", f"{layer}.")
        ]
        faults = [
            f"--field: {key!r} is not a field. Did you mean {get_close_matches(key, known, 1, 0)[0]}?"
            for key in self._given
            if key not in known
        ]
        if faults:
            raise InputError(*faults)

    def names(self) -> list[str]:
        return [name for name in self._given.values() if name]

    def apply(self, layer: str, headers: Sequence[str]) -> dict[str, str]:
        """The column chosen for each field of a layer. An empty name means none."""
        chosen = {}
        for field in FIELDS[layer]:
            key = f"{layer}.{field}" if f"{layer}.{field}" in self._given else field
            name = self._given.get(key)
            if name is not None and (key != field or not name or find_chosen(name, headers)):
                chosen[field] = name
                self._applied.add(key)
        return chosen

    def unapplied(self) -> list[str]:
        return [
            f"--field {key}={name}: no layer with that field has such a column. Check its spelling."
            for key, name in self._given.items()
            if key not in self._applied
        ]
