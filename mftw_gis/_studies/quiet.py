"""A monitor for cases that we derive from the user's."""

from mftw_gis._model.monitor import Monitor


class Quiet(Monitor):
    """Passes on all but the notes, which would repeat those of the real case, or mislead."""

    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor

    def progress(self, stage: str, done: float | None = None, best_cost: float | None = None) -> None:
        self._monitor.progress(stage, done, best_cost)

    def should_stop(self) -> bool:
        return self._monitor.should_stop()
