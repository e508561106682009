"""Changing the plan that the panel shows. Each change is a `replan` into a new file, so it can be undone."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsProject

from ..core import jobs
from ..core.catalogue import CUSTOMERS
from ..core.changes import Change, locks_in, replan_keeping, stress_plan
from ..core.groups import PART
from ..core.history import Step
from ..core.inputs import Inputs, inputs_of, with_defaults_restored
from ..core.results import PLAN, fresh_path, load_next_version
from ..core.stored import among, rows, summary_of
from ..engine.command import Engine
from ..engine.listener import Listener
from ..errors import JobError, RefusedError
from . import messages, stories
from .lines import clock
from .new_order import NewOrder
from .parts import Parts

# They are meant for a whole plan. A change takes the short search that suits it.
EFFORT_SETTINGS = ("method", "intervals", "time_limit", "iterations")

Start = Callable[[str, Callable[[Engine, Listener], Any], Callable[[Any], Any]], None]


class Dispatcher:
    def __init__(self, parts: Parts, iface: Any, start: Start) -> None:
        self._parts, self._iface, self._start = parts, iface, start
        self._tab, self._tools, self._history = parts.results, parts.results.tools, parts.history
        self._new_order = NewOrder(iface)
        self._is_busy = False
        tab, tools = self._tab, self._tools
        for signal, action in (
            (tools.pick.triggered, self._pick_on_map),
            (tools.lock.triggered, self._toggle_locks),
            (tools.take_out.triggered, self._take_out),
            (tools.add_order.triggered, self._add_order),
            (tools.fit.triggered, partial(self._replan, Change(), "Fitted the plan to its inputs")),
            (self._new_order.added, partial(self._replan, Change(), "Added an order")),
            (tools.undo.triggered, self._undo),
            (tools.redo.triggered, self._redo),
        ):
            signal.connect(lambda *_, action=action: self._attempt(action))
        tab.tree.dropped.connect(lambda vehicle: self._attempt(self._move, vehicle))
        tab.stress_requested.connect(lambda slower: self._attempt(self._stress, slower))
        tools.move_to.menu().aboutToShow.connect(self._offer_vehicles)
        tools.now.textChanged.connect(self._refresh)
        self._new_order.ended.connect(self._refresh)
        tab.selection.changed.connect(self._enable_tools)
        tab.result_changed.connect(self._follow_result)
        parts.watch.read.connect(self._compare)
        parts.activity.busy_changed.connect(self._follow_job)
        parts.activity.failed.connect(self._show_refusal)

    def planned(self, inputs: Inputs) -> None:
        """The panel has just made the plan that it shows, from these."""
        earlier = self._history.previous
        story = "A new plan. Undo brings back the one that you changed." if earlier and earlier.story else ""
        self._history.amend(self._step()._replace(inputs=inputs, story=story))
        self._refresh()

    def leave_project(self) -> None:
        self._new_order.give_up()

    def _attempt(self, action: Callable[..., None], *arguments: Any) -> None:
        # An order that is placed during another job shows as a stale plan.
        if self._is_busy or not self._has_plan():
            return
        try:
            action(*arguments)
        except JobError as error:
            self._parts.activity.failed.emit(error)

    def _pick_on_map(self) -> None:
        if self._tab.result is None or (layer := self._tab.result.layer("assignments")) is None:
            raise JobError('The layer "Customers served" is no longer on the map: open the plan again.')
        self._iface.setActiveLayer(layer)
        self._iface.actionSelectRectangle().trigger()

    def _offer_vehicles(self) -> None:
        menu = self._tools.move_to.menu()
        menu.clear()
        for vehicle in rows(self._step().plan, "vehicles"):
            label = f"To {vehicle['vehicle']}, {vehicle['base']}".replace("&", "&&")
            menu.addAction(label, partial(self._attempt, self._move, vehicle["vehicle"]))

    def _move(self, vehicle: str) -> None:
        selected = self._tab.selection.customers()
        there = {row["id"] for row in rows(self._step().plan, "assignments", among("vehicle", [vehicle]))}
        if names := [name for name in selected if name not in there]:
            deed = f"Moved {stories.listed(names, 'customers')} to {vehicle}"
            self._replan(Change(moves=dict.fromkeys(names, vehicle)), deed)

    def _take_out(self) -> None:
        if names := self._selected_absent():
            self._replan(Change(restore=names), f"Put back {stories.listed(names, 'vehicles')}")
        elif names := self._selected_vehicles():
            self._replan(Change(without=names), f"Took out {stories.listed(names, 'vehicles')}")

    def _toggle_locks(self) -> None:
        """The plan stays as it is, so the engine has nothing to do until the next change."""
        step, names = self._step(), self._selected_locks()
        if self._are_locked(names):
            verb, locks = "Unlocked", [name for name in step.locks if name not in names]
        else:
            verb, locks = "Locked", list(dict.fromkeys([*step.locks, *names]))
        story = f"{verb} {stories.listed(names, 'vehicles and trips')}."
        self._history.add(step._replace(locks=tuple(locks), story=story))
        QgsProject.instance().setDirty(True)
        self._refresh()

    def _add_order(self) -> None:
        # Whatever the case lacks is said before the user types an order.
        self._parts.request()
        places = self._parts.places
        layer = places.layers()[CUSTOMERS.name]
        self._new_order.begin(layer, places.state()[CUSTOMERS.name]["selected"])
        self._tools.tell("Place the order on the map." if layer.isSpatial() else "")

    def _replan(self, change: Change, deed: str) -> None:
        step, request, output = self._step(), self._parts.request(), self._fresh_path()
        trips = rows(step.plan, "routes", among("vehicle", change.without))
        freed = {*change.without, *(trip["route_id"] for trip in trips)}
        locks = [name for name in step.locks if name not in freed]
        change = replace(change, locks=locks, now=self._tools.now.text().strip())
        for name in EFFORT_SETTINGS:
            request.settings.pop(name, None)
        asked = request if step.inputs is None else with_defaults_restored(request, step.inputs)

        def work(engine: Engine, listener: Listener) -> tuple[Step, dict[str, Any]]:
            def run(flags: list[str]) -> dict[str, Any]:
                return jobs.run_case(engine, "replan", asked, output, listener, [step.plan, *flags])

            inputs = inputs_of(request)
            answer, moves = replan_keeping(step.moves, change, run)
            return Step(output, locks=locks_in(output, step.plan, locks), moves=moves, inputs=inputs), answer

        def finish(outcome: tuple[Step, dict[str, Any]]) -> None:
            new, answer = outcome
            self._advance(
                new._replace(story=f"{deed}. {stories.consequences(answer, step.plan, change.moves)}")
            )
            if lost := stories.newly_unserved(answer, step.plan):
                messages.tell(self._iface.messageBar(), f"{lost} The Results tab says why.", warning=True)

        self._parts.notes.clear()
        self._start("Changing the plan", work, finish)

    def _stress(self, slower: int) -> None:
        step, output = self._step(), self._fresh_path()
        flags = [f"--slower={slower}"] if slower else []
        self._start(
            "Replaying the day",
            lambda engine, listener: stress_plan(engine, step.plan, flags, output, listener),
            lambda answer: self._advance(step._replace(plan=output, story=stories.delays(answer, slower))),
        )

    def _undo(self) -> None:
        if (step := self._history.previous) is not None:
            self._show(step, self._history.undo)

    def _redo(self) -> None:
        if (step := self._history.next) is not None:
            self._show(step, self._history.redo)

    def _advance(self, step: Step) -> None:
        self._show(step, partial(self._history.add, step))

    def _show(self, step: Step, record: Callable[[], None]) -> None:
        """The history moves only once the file has opened."""
        shown, now = self._tab.result, self._tools.now.text()
        if shown is not None and shown.path == step.plan:
            record()
            self._refresh()
            return
        active = self._iface.activeLayer()
        part = active.customProperty(PART) if active is not None else None
        with_streets = not self._parts.places.has_street_layer()
        result = load_next_version(QgsProject.instance(), step.plan, shown, with_streets)
        if part and (layer := result.layer(part)) is not None:
            # So that the selection tool goes on working.
            self._iface.setActiveLayer(layer)
        record()
        self._tab.show_result(result, keep_view=True)
        self._tools.now.setText(now or self._tools.now.text())
        self._parts.activity.say(f"This plan is in {step.plan.name}.")

    def _follow_result(self) -> None:
        """A plan that comes from elsewhere is a step too, so that it loses the user no earlier one."""
        self._tools.show_stale([])
        if (result := self._tab.result) is None or result.title != PLAN:
            self._enable_tools()
            return
        if self._history.current is None or self._history.current.plan != result.path:
            self._history.add(Step(result.path))
        now = summary_of(result.path, "file").get("now")
        self._tools.now.setText(clock(float(now)) if now else "")
        self._refresh()
        self._parts.watch.look()

    def _compare(self, inputs: Inputs | None) -> None:
        if not self._has_plan():
            return
        if (step := self._step()).inputs is None:
            # It was made elsewhere, so only changes from here on can be told.
            self._history.amend(step._replace(inputs=inputs))
        else:
            self._tools.show_stale(["inputs"] if inputs is None else inputs.differences(step.inputs))

    def _follow_job(self, is_busy: bool) -> None:
        self._is_busy = is_busy
        self._enable_tools()

    def _show_refusal(self, error: JobError) -> None:
        if isinstance(error, RefusedError):
            self._tools.tell(f"Not changed. {error}", refused=True)

    def _refresh(self) -> None:
        if self._has_plan():
            self._tools.tell(self._step().story)
            self._tab.tree.mark(self._step().locks, self._tools.now_minutes())
            self._enable_tools()

    def _enable_tools(self) -> None:
        tools, is_ready = self._tools, self._has_plan() and not self._is_busy
        locks, absent = self._selected_locks(), self._selected_absent()
        for action, can in (
            (tools.move_to, self._tab.selection.has_customers()),
            (tools.lock, locks),
            (tools.take_out, self._selected_vehicles() or absent),
            (tools.undo, self._history.previous),
            (tools.redo, self._history.next),
            *((action, True) for action in (tools.pick, tools.add_order, tools.fit)),
        ):
            action.setEnabled(is_ready and bool(can))
        tools.lock.setText("Unlock" if locks and self._are_locked(locks) else "Lock")
        tools.take_out.setText("Put back" if absent else "Take out")
        self._tab.tree.setDragEnabled(is_ready)

    def _selected_locks(self) -> list[str]:
        return [line.lock for line in self._tab.selection.lines() if line.lock]

    def _selected_vehicles(self) -> list[str]:
        return [line.vehicle for line in self._tab.selection.lines() if line.lock and not line.trip]

    def _selected_absent(self) -> list[str]:
        return [line.absent for line in self._tab.selection.lines() if line.absent]

    def _are_locked(self, names: Sequence[str]) -> bool:
        return set(names) <= set(self._step().locks)

    def _has_plan(self) -> bool:
        result, step = self._tab.result, self._history.current
        return result is not None and step is not None and step.plan == result.path

    def _step(self) -> Step:
        return self._history.current or Step(Path())

    def _fresh_path(self) -> Path:
        return fresh_path(self._parts.options.folder(), "plan", ".gpkg")
