"""mftw-gis compile"""

import click

import mftw_gis

from ._options import progress_option
from ._terminal import watching


@click.command("compile")
@progress_option
def command(progress: str) -> None:
    """Compile the router and the search now, so that no run has to."""
    with watching(progress) as monitor:
        mftw_gis.compile_kernels(monitor=monitor)
    click.echo("The router and the search are compiled for this machine.")
