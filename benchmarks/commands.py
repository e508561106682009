"""Runs an install's command."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import click

OURS = Path(sys.executable).with_name("mftw-gis")


def run(command: Path, folder: Path, *arguments: object, env: dict[str, str] | None = None) -> str:
    words = [str(word) for word in (command.absolute(), *arguments)]
    done = subprocess.run(words, cwd=folder, env=env, capture_output=True, text=True)
    if done.returncode:
        raise click.ClickException(f"{' '.join(words)} failed:\n{done.stderr}")
    return done.stdout


def plan(command: Path, folder: Path, *arguments: object) -> dict[str, Any]:
    """The plan's totals."""
    (folder / "plan.gpkg").unlink(missing_ok=True)
    return json.loads(run(command, folder, "plan", *arguments, "-o", "plan.gpkg", "--json"))
