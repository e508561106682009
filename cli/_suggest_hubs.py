"""mftw-gis suggest-hubs"""

from pathlib import Path
from typing import Any

import click

import mftw_gis
from mftw_gis import InputError

from ._monitors import printable
from ._options import PATH, case_options, json_option, load_case, overwrite_option, progress_options
from ._terminal import print_json, print_table, print_warnings, watching


@click.command("suggest-hubs")
@click.option("--count", type=click.IntRange(1, 100), default=8, metavar="N", help="How many. [default: 8]")
@click.option("--from-osm", is_flag=True, help="Choose among the map's car parks, filling stations and such.")
@click.option("-o", "--output", type=PATH, metavar="FILE.gpkg", help="The hubs. [default: CASE_hubs.gpkg]")
@case_options
@overwrite_option
@json_option
@progress_options
def command(
    count: int,
    from_osm: bool,
    output: Path | None,
    overwrite: bool,
    as_json: bool,
    progress: str,
    stop_file: Path | None,
    **options: Any,
) -> None:
    """Propose candidate hubs near the demand.

    They lie on streets that a truck can reach, or with --from-osm on real premises. The case needs no hubs of
    its own. Pass the result as --hubs to plan, or to a study that varies max-hubs.
    """
    if options["max_hubs"] is not None:
        raise InputError("--max-hubs limits a plan. Say how many hubs to propose with --count.")
    with watching(progress, stop_file) as monitor:
        # With this limit the reader asks for no hubs.
        case = load_case({**options, "max_hubs": "0"}, monitor)
        source = options["case"] or options["customers"]
        output = output or source.with_name(f"{source.stem}_hubs.gpkg")
        hubs = mftw_gis.suggest_hubs(
            case, count=count, from_osm=from_osm, output=output, overwrite=overwrite, monitor=monitor
        )
    rows, out_of_reach = hubs.drop(columns="geometry").to_dict("records"), hubs.attrs["out_of_reach"]
    if as_json:
        found = {"candidates": rows, "out_of_reach": out_of_reach, "warnings": list(case.warnings)}
        print_json(found | {"hubs": str(output)})
        return
    click.echo()
    print_table(["Hub", "Customers", "Mean km to them", "Truck minutes"], map(_cells, rows))
    click.echo()
    if len(hubs) < count:
        click.echo("No further hub would bring any customer nearer.")
    if out_of_reach:
        click.echo(f"Customers that none of these hubs can serve: {out_of_reach:,}.")
    click.echo(f"The hubs are in {click.style(printable(str(output)), bold=True)}. Use them with --hubs.")
    print_warnings(case.warnings)


def _cells(hub: dict[str, Any]) -> list[str]:
    premises = f": {hub['osm_kind']}, {hub['name'] or hub['osm_id']}" if "osm_id" in hub else ""
    return [hub["id"] + premises, f"{hub['customers']:,}", f"{hub['van_km']:.2f}", f"{hub['truck_min']:.0f}"]
