"""All that a script can rely on, a line for each: names, parameters, attributes, flags and JSON keys.

It uses nothing but public names, so that it runs in any release. To record one:

    RELEASE/bin/python tests/api/surface.py > tests/api/released.txt
"""

import contextlib
import dataclasses
import inspect
import json
import tempfile
from pathlib import Path

import click
from click.testing import CliRunner
from mftw_gis_cli import main

import mftw_gis

TABLES = {"depots": "D,10,0", "hubs": "H,10.05,0", "customers": "a,10.06,0\nfar,10.15,0"}
QUICK = {"roads": "straight", "ev_range": "10km", "method": "two-phase", "iterations": 1, "workers": 1}
FILES = " ".join(f"--{name} {name}.csv" for name in TABLES)
CASE = f"{FILES} --config quick.toml"
RUNS = (
    f"plan {CASE} -o plan.gpkg --baseline --report plan.html",
    f"check {CASE} -o check.gpkg",
    f"verify {FILES} plan.gpkg",
    "export plan.gpkg --format csv -o exported",
    f"matrix {CASE} -o matrix.csv",
    "report plan.gpkg -o page.html",
    f"study {CASE} --vary straight_kmh=30,60 -o study",
    f"suggest-hubs {CASE} --count 1 -o suggested.gpkg",
    "init empty.gpkg",
)


def surface(folder):
    """`folder` must be empty."""
    with contextlib.chdir(folder):
        for name, rows in TABLES.items():
            Path(f"{name}.csv").write_text(f"id,lon,lat\n{rows}\n")
        Path("quick.toml").write_text("".join(f"{key} = {value!r}\n" for key, value in QUICK.items()))
        return sorted({*_library(), *_values(), *_commands(), *_answers()})


def _library():
    for name in mftw_gis.__all__:
        yield f"mftw_gis.{name}"
        thing = getattr(mftw_gis, name)
        if inspect.isfunction(thing):
            yield from _parameters(name, thing)
        elif inspect.isclass(thing):
            yield from (f"{name} is a {base.__name__}" for base in thing.__mro__[1:-1])
            if inspect.isfunction(thing.__init__):
                yield from _parameters(name, thing)
            for member, value in inspect.getmembers(thing, inspect.isfunction):
                if not member.startswith("_"):
                    yield from _parameters(f"{name}.{member}", value)


def _parameters(name, function):
    """A line for each way to pass a parameter, so that allowing one more loses none."""
    parameters = inspect.signature(function).parameters.values()
    required = [each.name for each in parameters if each.default is each.empty and "*" not in str(each)]
    yield f"{name}() needs only: {', '.join(required) or 'nothing'}"
    for position, each in enumerate(parameters):
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            yield f"{name}() takes any {each.kind.description}"
            continue
        yield f"{name}({each.name}={'...' if each.default is each.empty else repr(each.default)})"
        if each.kind != each.KEYWORD_ONLY:
            yield f"{name}() takes {each.name} at position {position}"


def _values():
    case = mftw_gis.read_case(**{name: f"{name}.csv" for name in TABLES}, **QUICK)
    result = mftw_gis.plan(case)
    values = {
        "Case": case,
        "Case.settings": case.settings,
        "Case.vehicles[0]": case.vehicles[0],
        "InputError": mftw_gis.InputError("fault"),
        "Result": result,
    }
    for name, value in values.items():
        fields = (
            [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        )
        members = {*dir(value), *fields} - {*dir(ValueError)}
        yield from (f"{name}.{member}" for member in members if not member.startswith("_"))
    for name in TABLES:
        yield from (f"Case.{name}[{column!r}]" for column in getattr(case, name))
    yield from _keys("Result.summary", result.summary)


def _commands():
    for name, command in _by_name().items():
        yield f"mftw-gis {name}"
        for each in command.params:
            kind = "flag" if getattr(each, "is_flag", False) else each.param_type_name
            for spelling in (*each.opts, *each.secondary_opts):
                yield f"mftw-gis {name} {kind} {spelling}"
                yield from (
                    f"mftw-gis {name} {spelling}={word}" for word in getattr(each.type, "choices", ())
                )


def _answers():
    commands = _by_name()
    for line in RUNS:
        name = line.split()[0]
        prints_json = any("--json" in each.opts for each in commands[name].params)
        outcome = CliRunner().invoke(main, f"{line} --json" if prints_json else line)
        assert outcome.exit_code == 0, outcome.output
        if prints_json:
            yield from _keys(f"mftw-gis {name} --json: $", json.loads(outcome.stdout))


def _by_name():
    context = click.Context(main)
    commands = {name: main.get_command(context, name) for name in main.list_commands(context)}
    return {name: command for name, command in commands.items() if not command.hidden}


def _keys(path, value):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _keys(f"{path}.{key}", inner)
    elif isinstance(value, list):
        yield f"{path} is a list"
        for inner in value:
            yield from _keys(f"{path}[]", inner)
    elif value is None:
        yield path
    else:
        yield path
        yield f"{path} is {'text' if isinstance(value, str) else 'a number'}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(*surface(scratch), sep="\n")
