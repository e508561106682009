"""Where a job puts its plan and its page. Both are tried before the work, so that none is done in vain."""

import tempfile
from collections.abc import Iterable
from pathlib import Path

from mftw_gis._files.atomic import free_name
from mftw_gis._jobs.arguments import FileName, as_path
from mftw_gis._model.case import Case
from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._outputs.geopackage import check_plan_destination, write_plan
from mftw_gis._outputs.report import check_page_destination, write_report
from mftw_gis._outputs.result import Result


class Destinations:
    def __init__(
        self,
        case: Case,
        output: FileName | None,
        report: FileName | None,
        overwrite: bool,
        monitor: Monitor,
        other_inputs: Iterable[Path] = (),
    ) -> None:
        self.file, self.page = as_path(output), as_path(report)
        self._case, self._overwrite, self._monitor = case, overwrite, monitor
        inputs = [*case.inputs, *other_inputs]
        if self.file:
            check_plan_destination(self.file, overwrite=overwrite, inputs=inputs)
        if self.page:
            check_page_destination(
                self.page, overwrite=overwrite, inputs=[*inputs, *filter(None, [self.file])]
            )

    def keep(self, result: Result) -> None:
        """A plan whose place has been lost meanwhile is kept in another, which the error names."""
        if not self.file:
            return
        self._monitor.progress("Writing the plan")
        try:
            write_plan(result, self.file, overwrite=self._overwrite)
        except InputError as error:
            for folder in (self.file.parent, Path(tempfile.gettempdir()), Path.home()):
                try:
                    kept = write_plan(result, free_name(folder / self.file.name))
                except InputError:
                    continue
                raise InputError(*error.faults, f"The new plan is not lost: it is in {kept}.") from error
            raise

    def finish(self, result: Result, against: Result | None = None) -> Result:
        """Writes the page of a plan that has been kept, and then fails if its warnings are to be errors."""
        if self.page:
            self._monitor.progress("Writing the report")
            try:
                write_report(self.file or result, self.page, overwrite=self._overwrite, against=against)
            except InputError as error:
                kept = [f"The plan is in {self.file}; `mftw-gis report` makes its page."] * bool(self.file)
                raise InputError(*error.faults, *kept) from error
        if self._case.settings.fail_on_warning and result.warnings:
            raise InputError(*result.warnings, *[f"The plan is in {self.file}."] * bool(self.file))
        return result
