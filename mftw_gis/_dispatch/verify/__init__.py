"""Judging a written plan against its case, trusting nothing that the file says of itself."""

from mftw_gis._dispatch.verify.rebuild import Rebuilt
from mftw_gis._dispatch.verify.statements import misstatements
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.result import Prepared
from mftw_gis._outputs.layers import Layers


def plan_faults(prepared: Prepared, layers: Layers) -> list[str]:
    """Rows that make no plan; or else the rules that it breaks; or else the figures that it misstates."""
    rebuilt = Rebuilt(prepared.problem, layers)
    return (
        rebuilt.faults
        or broken_rules(prepared.problem, prepared.feasibility, rebuilt.plan)
        or list(misstatements(prepared, rebuilt, layers))
    )
