"""A sheet with its columns matched to a layer's fields, and everything that is found wrong with it."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar

from mftw_gis._files.cells.text import CellError, as_text, is_blank, squeezed
from mftw_gis._files.tables.sheet import Sheet
from mftw_gis._inputs.choices import Choices
from mftw_gis._inputs.guessing.contents import Sample, sample_of
from mftw_gis._inputs.guessing.guesses import guesses
from mftw_gis._inputs.guessing.suspects import misspelt_field, suspicions
from mftw_gis._inputs.headers import Column
from mftw_gis._inputs.matching import match_columns
from mftw_gis._model.fields import FIELDS
from mftw_gis._model.settings import Settings
from mftw_gis._model.wording import some

Value = TypeVar("Value")

_FAULTS_SHOWN_A_COLUMN = 50


@dataclass
class Reading:
    """What the layers of one case share while they are read."""

    settings: Settings
    choices: Choices
    # The first unit stated for loads and for volumes, to which later ones are converted.
    units: dict[str, str] = field(default_factory=dict)
    # Whether a depot's hours are those of a night shift.
    works_nights: bool = False


class RowFault(NamedTuple):
    row: int
    field: str
    text: str


class Table:
    def __init__(self, layer: str, sheet: Sheet, reading: Reading) -> None:
        self.layer, self.sheet, self.reading = layer, sheet, reading
        self.rows: list[int] = sheet.cells.index.tolist()
        self._samples = {name: sample_of(column) for name, column in sheet.cells.items()}
        self.constants = reading.choices.constants(layer)
        chosen = reading.choices.columns(layer, list(self._samples))
        self.columns, self._questions = match_columns(layer, self._samples, chosen, self.constants)
        self.chosen = set(chosen)
        self._cells = {field: sheet.cells[column.name].to_dict() for field, column in self.columns.items()}
        self._filled = {field for field, column in self.columns.items() if self._samples[column.name]}
        for name, value in self.constants.items():
            self.columns[name] = Column(f"--constant {layer}.{name}")
            self._cells[name] = dict.fromkeys(self.rows, value)
            self._filled.add(name)
        self._row_faults = [RowFault(row, "", why) for row, why in sheet.broken.items()]
        # Ways to mend the faults of many rows at once.
        self._advice: list[str] = []
        self._remarked: set[str] = set()
        self._taken: dict[str, str] = {}
        self.defaults: list[str] = []
        self._row_defaults: dict[str, list[str]] = {}
        self.remarks: list[str] = []
        self._warnings = list(sheet.warnings)

    def has(self, field: str) -> bool:
        """Whether the field has a column with any value in it."""
        return field in self._filled

    def is_own_name(self, field: str) -> bool:
        return field in self.constants or squeezed(self.columns[field].name) == squeezed(field)

    def take(self, field: str, unit: str = "") -> None:
        """Record that the field's column is in use, and the unit that was assumed for it."""
        self._taken[field] = unit or self._taken.get(field, "")

    def cells(self, field: str) -> dict[int, object]:
        if field not in self.columns:
            return dict.fromkeys(self.rows)
        column = self._cells[field]
        return {row: column[row] for row in self.rows}

    def derive(self, field: str, source: str, cells: dict[int, object]) -> None:
        """Give a field cells that were made from those of `source`."""
        self.columns[field], self._cells[field] = self.columns[source], cells
        self._filled.add(field)

    def parse(self, field: str, parser: Callable[[object], Value]) -> dict[int, Value]:
        """The values by row. A blank cell is left out, and so is a bad one, which is recorded."""
        if field not in self.columns:
            return {}
        self.take(field)
        values: dict[int, Value] = {}
        known: dict[tuple[type, object], Value] = {}
        for row, cell in self.cells(field).items():
            key = type(cell), cell
            try:
                if key in known:
                    values[row] = known[key]
                elif not is_blank(cell):
                    values[row] = known[key] = parser(cell)
            except CellError as error:
                self.refuse_cell(row, field, str(error))
        if not values:
            self.doubt(field)
        return values

    def is_guess(self, field: str) -> bool:
        """Whether only one of a tentative field's other names speaks for its column."""
        return FIELDS[self.layer][field].is_tentative and self.columns[field].rank > 0

    def doubt(self, field: str) -> None:
        """No cell of the field's column was of use. If any was refused, it may mean something else."""
        first = next((fault for fault in self._row_faults if fault.field == field), None)
        if first is None:
            return
        column = self.columns[field]
        if self.is_guess(field):
            self.set_aside(field, f"in row {first.row}, {first.text.rstrip('.')}")
        elif column.rank or field == "date" or FIELDS[self.layer][field].is_tentative:
            other = "means something else" if column.name == field else f"is not {field}"
            self.advise(f"if {column.name} {other}, give --field {self.layer}.{field}= to set it aside.")

    def advise(self, text: str) -> None:
        """Record what to say after the faults of the rows."""
        self._advice.append(text)

    def default_for(self, name: str, text: str) -> None:
        """Record a default of one row. Rows with the same are noted together."""
        self._row_defaults.setdefault(text, []).append(name)

    def set_aside(self, field: str, why: str) -> None:
        """Go on as if the field's column were empty, and say so."""
        name = self.columns[field].name
        self._filled.discard(field)
        self._taken.pop(field, None)
        self._row_faults = [fault for fault in self._row_faults if fault.field != field]
        self.remark_on(name, f"{name} is not used as {field}: {why}.")

    def remark_on(self, name: str, remark: str) -> None:
        """Say what became of a column that holds no field."""
        self._remarked.add(name)
        self.remarks.append(remark)

    def refuse_cell(self, row: int, field: str, advice: str) -> None:
        text = f"{self.columns[field].name} is {as_text(self._cells[field][row])[:60]!r}: {advice}"
        if field in self.constants:
            self.ask(text)
        else:
            self.refuse(row, field, text)

    def refuse(self, row: int, field: str, text: str) -> None:
        if row not in self.sheet.broken:
            self._row_faults.append(RowFault(row, field, text))

    def refused(self, fields: Sequence[str]) -> set[int]:
        """The rows that already have a fault in one of the fields."""
        return {fault.row for fault in self._row_faults if fault.field in fields}

    def ask(self, text: str) -> None:
        """Record a fault of the whole table, which no skipping of rows can mend."""
        self._questions.append(text)

    def warn(self, text: str) -> None:
        """Record what may be misread in a way that changes the plan."""
        self._warnings.append(text)

    def warnings(self) -> list[str]:
        taken = {field: self.columns[field] for field in self._taken if self.has(field)}
        doubts = [
            f"{column.name} is taken as {field}, but {column.doubt}. Confirm it with "
            f'--field "{self.layer}.{field}={column.name}", '
            f"or give --field {self.layer}.{field}= to go without."
            for field, column in taken.items()
            if column.doubt
        ]
        texts = [*self._suspicions().values(), *doubts, *self._warnings]
        return [f"{self.sheet.label}: {text}" for text in dict.fromkeys(texts)]

    def _unused(self) -> dict[str, Sample]:
        used = {self.columns[name].name for name in self._taken} | {"fid"}
        return {name: sample for name, sample in self._samples.items() if sample and name not in used}

    def _suspicions(self) -> dict[str, str]:
        taken = {field: self.columns[field] for field in self._taken if self.has(field)}
        return suspicions(self.layer, self._unused(), guesses(self.layer, self._samples), taken, self.chosen)

    @cached_property
    def given_ids(self) -> dict[int, str]:
        ids = self._cells.get("id", {})
        return {row: text for row, cell in ids.items() if (text := as_text(cell))}

    def bad_rows(self) -> dict[int, str]:
        kept, texts = set(self.rows), dict[int, str]()
        for row, _, text in self._row_faults:
            if row in kept:
                texts[row] = f"{texts.get(row, '')} {text}".strip()
        return texts

    def faults(self, *, of_rows: bool = True) -> list[str]:
        lines = [f"{self.sheet.label}: {question}" for question in dict.fromkeys(self._questions)]
        kept, counts = set(self.rows if of_rows else ()), Counter[str]()
        for row, name, text in sorted(self._row_faults, key=lambda fault: fault.row):
            counts[name] += row in kept
            if row in kept and counts[name] <= _FAULTS_SHOWN_A_COLUMN:
                named = f" (id {self.given_ids[row][:40]!r})" if row in self.given_ids else ""
                lines.append(f"{self.sheet.label}, row {row}{named}: {text}")
        lines += [f"{self.sheet.label}: {advice}" for advice in self._advice if kept]
        return lines + [
            f"{self.sheet.label}: and {count - _FAULTS_SHOWN_A_COLUMN:,} more faults in {name or 'rows'}."
            for name, count in counts.items()
            if count > _FAULTS_SHOWN_A_COLUMN
        ]

    def notes(self) -> list[str]:
        taken = [
            f"{self.columns[name].name} as {name}" + (f" (in {unit})" if unit else "")
            for name, unit in self._taken.items()
            if name not in self.constants and (unit or not self.is_own_name(name))
        ]
        constants = [f"{name} {value}" for name, value in self.constants.items()]
        unused = [name for name in self._unused() if name not in self._remarked]
        alike: dict[str, list[str]] = {}
        for text, names in self._row_defaults.items():
            alike.setdefault(f"{'each of ' * (len(names) > 1)}{some(names)}", []).append(text)
        defaults = self.defaults + [f"{names} {', '.join(texts)}" for names, texts in alike.items()]
        parts = [f"Took {', '.join(taken)}."] if taken else []
        parts += [f"In every row: {'; '.join(constants)}."] if constants else []
        parts += [f"Not used: {some(unused)}.", *self._hints(unused)] if unused else []
        parts += [f"Defaults: {'; '.join(defaults)}."] if defaults else []
        lines = [" ".join(parts)] * bool(parts) + self.remarks
        return [*self.sheet.notes, *(f"{self.sheet.label}: {line}" for line in lines)]

    def _hints(self, unused: list[str]) -> list[str]:
        warned_of = self._suspicions()
        return [
            f'If {name} is {field}, give --field "{self.layer}.{field}={name}".'
            for name in unused
            if name not in warned_of
            and (field := misspelt_field(self.layer, name, self._samples[name]))
            and field not in {*self.columns, *self.chosen}
        ]
