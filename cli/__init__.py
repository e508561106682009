"""The mftw-gis command."""

import atexit
import functools
import gc
import sys
from importlib import import_module
from typing import Any

import click

from mftw_gis import InputError, __version__

from ._failures import explain
from ._terminal import Exit, print_error, wants_events

COMMANDS = (
    "plan",
    "replan",
    "evaluate",
    "check",
    "verify",
    "stress",
    "export",
    "matrix",
    "report",
    "study",
    "suggest-hubs",
    "init",
    "qgis-plugin",
    "compile",
    "serve",
)


class _Commands(click.Group):
    """Imports only the command that is asked for, and turns failures into messages and exit codes."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return import_module(f"{__name__}._{cmd_name.replace('-', '_')}").command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            print_error(*error.faults)
            ctx.exit(Exit.BAD_INPUT)
        except (KeyboardInterrupt, click.Abort):
            print_error("Interrupted.")
            ctx.exit(Exit.INTERRUPTED)
        except click.ClickException as error:
            if not wants_events():
                raise
            print_error(error.format_message())
            ctx.exit(error.exit_code)
        except (click.exceptions.Exit, BrokenPipeError):
            raise
        except Exception as error:
            text, code = explain(error)
            print_error(text)
            ctx.exit(code)


@click.group(
    "mftw-gis",
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog="To try it: mftw-gis init --example city.gpkg, then mftw-gis plan city.gpkg",
)
@click.version_option(__version__, prog_name="mftw-gis", message="%(prog)s %(version)s")
def main() -> None:
    """Plan city deliveries: trucks from a depot to hubs, electric vans on to the customers."""
    _spare_the_collector()
    # A Cyrillic id must not crash a console or a pipe that has a legacy code page.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")


@functools.cache
def _spare_the_collector() -> None:
    """The libraries load many lasting objects, which Python would search for cycles again and again."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
