"""Every setting, under the flat name that the `settings` table, TOML files and `--set` use."""

from dataclasses import dataclass

from mftw_gis._model.settings.field import declared_in
from mftw_gis._model.settings.investment import InvestmentSettings
from mftw_gis._model.settings.reading import ReadingSettings
from mftw_gis._model.settings.roads import RoadSettings
from mftw_gis._model.settings.scenario import ScenarioSettings
from mftw_gis._model.settings.search import SearchSettings


@dataclass(frozen=True, kw_only=True)
class Settings(InvestmentSettings, ReadingSettings, RoadSettings, ScenarioSettings, SearchSettings):
    """The settings of a case."""


_GROUPS = {
    "Search": SearchSettings,
    "Scenario": ScenarioSettings,
    "Reading files": ReadingSettings,
    "Roads": RoadSettings,
    "Investment": InvestmentSettings,
}
SETTINGS = {entry.name: entry for group, part in _GROUPS.items() for entry in declared_in(group, part)}
