"""Finished searches on disk, so that an interrupted study resumes. JSON, since a folder may be passed on."""

import json
from dataclasses import asdict
from pathlib import Path

from mftw_gis._model.plan import Break, Call, Charge, Plan, Route, Unserved


class Journal:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def recall(self, key: str) -> Plan | None:
        """None also for an entry that was torn by a kill: that search is simply made again."""
        try:
            return plan_from_text((self._folder / f"{key}.json").read_text("utf-8"))
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def keep(self, key: str, plan: Plan) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        (self._folder / f"{key}.json").write_text(plan_text(plan), "utf-8")


def plan_text(plan: Plan) -> str:
    return json.dumps(asdict(plan), default=lambda number: number.item())


def plan_from_text(text: str) -> Plan:
    stored = json.loads(text)
    for route in stored["routes"]:
        route["calls"] = tuple(Call(c["place"], c["start"], tuple(c["parcels"])) for c in route["calls"])
    return Plan(
        routes=tuple(Route(**route) for route in stored["routes"]),
        charges=tuple(Charge(**charge) for charge in stored["charges"]),
        unserved=tuple(Unserved(**unserved) for unserved in stored["unserved"]),
        notes=tuple(stored["notes"]),
        breaks=tuple(Break(**rest) for rest in stored.get("breaks", ())),
    )
