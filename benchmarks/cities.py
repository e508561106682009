"""Default runs on real streets: against the best known costs, and a mixed fleet against each of its types.

python -m benchmarks.cities FOLDER FIRST/bin/mftw-gis

FOLDER holds `data/cities` and `data/osm`. The best known costs hold on the first release's matrices, so
that release's command writes them.
"""

import csv
import tempfile
from itertools import permutations
from pathlib import Path
from statistics import mean

import click

from benchmarks.commands import OURS, plan, run

_SEEDS = range(3)


def city(data: Path, name: str) -> list[object]:
    return [data / "cities" / f"{name}.gpkg", "--roads", data / "osm" / f"{name.split('-')[0]}.osm.pbf"]


def _against_best(data: Path, first: Path, folder: Path) -> None:
    click.echo("| Case | Fleet | Best known | Costs (vans) | Mean gap | Worst |\n|---|---|--:|---|--:|--:|")
    run(first, folder, "init", "--example", "sample.gpkg")
    for row in csv.DictReader((data / "cities" / "best.csv").read_text().splitlines()):
        case = ["sample.gpkg"] if row["case"] == "sample" else city(data, row["case"])
        fleet = ["--vehicles", data / "cities" / row["vehicles"]] if row["vehicles"] else []
        for kind in ("ev", "cv"):
            run(first, folder, "matrix", *case, *fleet, "--kind", kind, "-o", f"{kind}.npz", "--overwrite")
        matrices = ("--matrix", "ev.npz", "--set", "cv_matrix=cv.npz")
        plans = [plan(OURS, folder, case[0], *fleet, *matrices, "--seed", seed) for seed in _SEEDS]
        if any(len(found["unserved"]) > int(row["unserved"]) for found in plans):
            raise click.ClickException(f"A plan for {row['case']} serves fewer than the best known.")
        gaps = [100 * found["cost"] / float(row["best"]) - 100 for found in plans]
        costs = ", ".join(f"{found['cost']:.1f} ({found['evs']})" for found in plans)
        names = f"{row['case']} | {row['vehicles']} | {row['best']}"
        click.echo(f"| {names} | {costs} | {mean(gaps):.2f} % | {max(gaps):.2f} % |")


def _mixed_fleet(data: Path, folder: Path) -> None:
    """Each type of van alone on every seed, and each order of the rows on one seed."""
    header, truck, *vans = (data / "cities" / "mixed.csv").read_text().splitlines()
    runs: list[tuple[tuple[str, ...], int]] = [((van,), seed) for van in vans for seed in _SEEDS]
    runs += [(order, number % len(_SEEDS)) for number, order in enumerate(permutations(vans))]
    click.echo("\n| Vans | Seed | Cost | Unserved |\n|---|--:|--:|--:|")
    for rows, seed in runs:
        (folder / "fleet.csv").write_text("\n".join([header, truck, *rows]))
        found = plan(OURS, folder, *city(data, "aachen-300"), "--vehicles", "fleet.csv", "--seed", seed)
        names = ", ".join(row.split(",")[0] for row in rows)
        click.echo(f"| {names} | {seed} | {found['cost']:.1f} | {len(found['unserved'])} |")


@click.command(help=__doc__)
@click.argument("shared", metavar="FOLDER", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("first", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def main(shared: Path, first: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        _against_best(shared.absolute() / "data", first, Path(folder))
        _mixed_fleet(shared.absolute() / "data", Path(folder))


if __name__ == "__main__":
    main()
