"""The time from pressing Check until the panel shows the answer, on the sample in a real QGIS.

python -m benchmarks.panel
"""

import os
import statistics
import subprocess
import tempfile
from pathlib import Path

import click

from tests.qgis_plugin.desktop import ENGINE, QGIS, XVFB, running_qgis


@click.command(help=__doc__)
@click.option(
    "--repeats", type=click.IntRange(1), default=5, show_default=True, help="Checks after the second."
)
def main(repeats: int) -> None:
    if not (QGIS and XVFB):
        raise click.ClickException("QGIS or Xvfb is absent; on Debian, install qgis, python3-qgis and xvfb.")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["MFTW_GIS_CACHE"] = str(folder / "roads")
        # The plugin's installer compiles too, so a user's first Check does not.
        for arguments in (["compile"], ["qgis-plugin", "-o", str(folder / "plugin.zip")]):
            subprocess.run([ENGINE, *arguments], check=True, stdout=subprocess.DEVNULL)
        with running_qgis(folder) as user:
            user.install(folder / "plugin.zip")
            user.start_afresh()
            user.click("Load example")
            seconds = []
            for _ in range(2 + repeats):
                seconds.append(user.time_click("Check"))
                if not user.text("status").startswith("Saved as"):
                    raise click.ClickException(f"Check failed:\n{user.text('notes')}")
    first, second, *later = seconds
    click.echo(f"| First | Second | Median of the next {repeats} | Their slowest |\n|--:|--:|--:|--:|")
    click.echo(f"| {first:.2f} s | {second:.2f} s | {statistics.median(later):.2f} s | {max(later):.2f} s |")


if __name__ == "__main__":
    main()
