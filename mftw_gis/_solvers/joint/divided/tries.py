"""A region's tries for fewer vehicles.

A van's work seldom fits the spare time of one region. So the days are levelled, which spreads that time over
the map, and a try that is nearly done may linger: its last customers wait for the next round's regions.
"""

from itertools import count

import numpy as np

from mftw_gis._model.bounds import Fewest
from mftw_gis._solvers.joint.strategy.budget import Budget
from mftw_gis._solvers.joint.strategy.shrink import BATCH, CLOSE, Haste, Shrinker
from mftw_gis._solvers.joint.strategy.worker import Rank, Worker

# The prizes' unit is at least this share of what the guide charges for a customer.
_OF_THE_GUIDE = 1 / 3
# In that unit: the prizes' growth for all who are out together, and the least and the most for each.
# While many are out, quickly growing prizes would push out more than they get in.
_GROWTH, _LEAST_GROWTH, _MOST_GROWTH = 0.5, 0.02, 0.25
_BATCHES_A_LEVELLING = 20
# The share of a van's customers who may be left waiting.
MOST_WAITING = 0.6
# A try that was taken over is given up if, at this share of the visit, that share of them is still out.
_JUDGED, _STILL_OUT = 0.6, 0.8


class Tries(Shrinker):
    def __init__(self, worker: Worker, budget: Budget, fewest: Fewest, haste: Haste, leads: bool) -> None:
        """The haste's `pliant` are the stand-ins. Only a region that `leads` starts tries that linger."""
        super().__init__(worker, budget, fewest._replace(vans=fewest.vans - leads), haste)
        self._leads, self._stand_ins = leads, len(haste.pliant)
        # A later region would not know of a stand-in, and might have to open a truck for the others.
        self._may_not_wait = [*haste.pliant, *haste.spared, *np.flatnonzero(worker.is_urgent())]
        self._is_open = False

    @property
    def lingers(self) -> bool:
        """Whether the plan may be kept though customers are missing."""
        missing = self._worker.missing()
        return self._is_open and len(missing) > 0 and not np.isin(missing, self._may_not_wait).any()

    def take_over(self, heat: float, may_linger: bool) -> None:
        """Go on with a try that has left the missing waiting, or give it up and open a van for them."""
        worker, waiting = self._worker, len(self._worker.missing())
        self._go_on(0, _JUDGED, heat)
        self._is_open = may_linger and len(worker.missing()) <= _STILL_OUT * waiting
        self._go_on(0 if self._is_open else 1, 1.0, heat)
        self._is_open = self.lingers
        if not self._is_open:
            worker.insert_everyone()

    def shrink(self, until: float, heat: float) -> None:
        super().shrink(until, heat)
        if self._is_open:
            self._go_on(0, until, heat)

    def _turn(self, vans: bool) -> float:
        """Trucks go first. Once the vans' days are full, they cannot wait any longer for their parcels."""
        return float(vans)

    def _prize_unit(self) -> float:
        """Where service takes far longer than driving, a leg's cost is no measure of a customer."""
        tally = self._worker.tally
        return max(super()._prize_unit(), _OF_THE_GUIDE * tally.guide / max(1, tally.served))

    def _has_hope(self, vans: bool) -> bool:
        return not self._is_open and super()._has_hope(vans)

    def _try_without(self, vehicle: int, vans: bool, until: float, heat: float) -> bool:
        worked = super()._try_without(vehicle, vans, until, heat)
        self._is_open &= worked
        # A plan that was put back has the prices of an earlier levelling.
        self._worker.level()
        return worked

    def _refill(self, wanted: Rank, vans: bool, until: float, heat: float) -> bool:
        if not vans:
            return super()._refill(wanted, vans, until, heat)
        worker, began = self._worker, self._budget.spent(self._worker.steps)
        temperature, unit = heat * worker.unit_cost(), self._prize_unit()
        stops = (-sum(wanted) - self._stand_ins) / max(1, worker.tally.vans + 1 - self._stand_ins)
        may_wait = self._leads * MOST_WAITING * stops
        for look, missing in enumerate(self._looks(wanted, vans, until)):
            # The last are the hardest, so a try that is behind this pace will not be done in time.
            left = (until - self._budget.spent(worker.steps)) / (until - began)
            if missing > CLOSE + may_wait + (stops - may_wait) * left**2:
                break
            self._run(look, missing, unit, temperature)
        self._is_open = 0 < len(worker.missing()) <= may_wait
        return self.lingers or worker.service <= wanted

    def _go_on(self, more_vans: int, until: float, heat: float) -> None:
        worker, types = self._worker, self._worker.state.types
        temperature, unit = heat * worker.unit_cost(), self._prize_unit()
        limits = worker.limited_to(worker.tally.vans + more_vans, worker.tally.trucks)
        with limits, self._prized(types.fixed_cost[types.is_van].max()):
            worker.insert_everyone()
            for look in count():
                if worker.serves_everyone or self._budget.spent(worker.steps) >= until:
                    return
                self._run(look, worker.state.sizes.servable - worker.tally.served, unit, temperature)

    def _run(self, look: int, missing: int, unit: float, temperature: float) -> None:
        worker = self._worker
        if look % _BATCHES_A_LEVELLING == 0:
            worker.level()
        worker.search.prize_growth = unit * min(_MOST_GROWTH, max(_LEAST_GROWTH, _GROWTH / max(1, missing)))
        worker.run(self._budget.batch(BATCH), temperature)
