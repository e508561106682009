"""The memory that a job will take, so that one which cannot fit is refused before it starts.

It counts the travel tables, what is known of each customer and base, and the search. Roads are not counted.
"""

from collections.abc import Iterable, Iterator

from mftw_gis._model.case import Case
from mftw_gis._model.errors import InputError
from mftw_gis._model.fleet import Kind
from mftw_gis._model.free_memory import GIGABYTE, OVERRULE, free_bytes
from mftw_gis._model.problem import Problem
from mftw_gis._model.settings.roads import STRAIGHT_LINES
from mftw_gis._model.settings.search import SearchSettings, is_divided, region_count, worker_count
from mftw_gis._roads.streets import network_key

# Bytes for each pair of places: kilometres and minutes, and with the detailed energy model also effort.
_LEG, _EFFORT = 8, 4
# Bytes for each customer and base: as such, and for each vehicle type that may start there.
_REACH, _REACH_OF_TYPE = 150, 100
# Bytes that the search takes for each customer, beside its copy of the tables.
_CUSTOMER = 20_000
# The same in a divided search, where only the plan is kept for all of them.
_CUSTOMER_AT_REST = 3_000
# Less than the libraries themselves take, so not worth asking the system about.
_TRIFLE = GIGABYTE // 20
# A process that has loaded the libraries and the search.
_PROCESS = GIGABYTE * 3 // 10


def require_memory(case: Case, *, searches: bool) -> None:
    """Before any road is read. Which customers need a truck is not known yet."""
    _require(bytes_needed(case, searches=searches), _sizes(case), _savings(case))


def require_memory_for_matrix(case: Case) -> None:
    """The table, and the copy that the caller gets."""
    places = len(case.depots) + len(case.hubs) + len(case.customers)
    _require(2 * _LEG * places**2, f"A matrix of {places:,} places", [])


def require_memory_to_search(problem: Problem) -> None:
    if problem.settings.method == "joint":
        needed = _search_copy(problem, worker_count(problem.settings))
        _require(needed, f"The search for {len(problem.customers):,} customers", [])


def require_memory_to_mend(problem: Problem) -> None:
    """Given routes are never searched in regions."""
    if problem.settings.method == "joint":
        _require(_whole_copy(problem), f"Working on the routes of {len(problem.customers):,} customers", [])


def searches_that_fit(problem: Problem) -> int:
    """How many processes can search at once. Each gets the tables packed, and unpacks and copies them."""
    return max(1, int(min(free_bytes(), 2**60) // (_PROCESS + 4 * _search_copy(problem, 1))))


def bytes_needed(case: Case, *, searches: bool) -> int:
    settings, depots, hubs, customers = case.settings, len(case.depots), len(case.hubs), len(case.customers)
    van_sizes = [(hubs, customers)] * _ways(case, "ev")
    truck_sizes = [(depots + hubs, customers * _trucks_go_everywhere(case))] * _ways(case, "cv")
    van_cells, truck_cells = (
        sum(_cells(settings, *size) for size in sizes) for sizes in (van_sizes, truck_sizes)
    )
    effort = _EFFORT * (settings.energy_model == "detailed")
    tables = (_LEG + effort) * van_cells + _LEG * truck_cells
    search = (_LEG + effort) * (van_cells + truck_cells) + _CUSTOMER * customers
    if is_divided(settings, customers):
        widths = [sum(size) for size in van_sizes + truck_sizes]
        search = _regions(settings, customers, widths, _LEG + effort, worker_count(settings))
    starts = sum(hubs if vehicle.is_van else depots for vehicle in case.vehicles)
    reach = customers * (_REACH * (depots + hubs) + _REACH_OF_TYPE * starts)
    # The one is given back before the other is made.
    return tables + max(reach, search if searches and settings.method == "joint" else 0)


def _cells(settings: SearchSettings, bases: int, customers: int) -> int:
    """Legs that are kept for one way of driving."""
    return (bases + customers) * (2 * bases if is_divided(settings, customers) else bases + customers)


def _regions(settings: SearchSettings, customers: int, widths: Iterable[int], leg: int, workers: int) -> int:
    """Each worker measures a region's tables, and copies them for its search."""
    count = region_count(settings, customers, workers)
    size = customers // count
    each = 2 * leg * sum(min(size, width) ** 2 for width in widths) + _CUSTOMER * size
    return min(workers, count) * each + _CUSTOMER_AT_REST * customers


def _search_copy(problem: Problem, workers: int) -> int:
    settings, customers = problem.settings, len(problem.customers)
    if not is_divided(settings, customers):
        return _whole_copy(problem)
    widths = [len(table.places) for table in set(problem.travel)]
    return _regions(settings, customers, widths, _leg_bytes(problem), workers)


def _whole_copy(problem: Problem) -> int:
    """Legs that are measured on demand must first be put in a table."""
    cells = (len(table.places) ** 2 * (1 if table.is_table else 2) for table in set(problem.travel))
    return _leg_bytes(problem) * sum(cells)


def _leg_bytes(problem: Problem) -> int:
    return _LEG + _EFFORT * any(table.effort is not None for table in problem.travel)


def _ways(case: Case, kind: Kind) -> int:
    """How many travel tables the vehicles of a kind need."""
    settings = case.settings
    fleet = [
        v for v in case.vehicles if v.kind == kind and (kind == "cv" or settings.van_type in (None, v.id))
    ]
    if settings.matrix or case.planar:
        return min(len(fleet), 1)
    return len({v.profile if settings.roads == STRAIGHT_LINES else network_key(case, v) for v in fleet})


def _trucks_go_everywhere(case: Case) -> bool:
    direct = case.settings.direct
    return direct == "any" or (direct == "outliers" and case.settings.max_hubs == 0)


def _sizes(case: Case) -> str:
    return (
        f"This case (customers {len(case.customers):,}, hubs {len(case.hubs):,}, "
        f"vehicle types {len(case.vehicles):,})"
    )


def _savings(case: Case) -> Iterator[str]:
    if case.settings.direct == "any" and case.settings.max_hubs != 0:
        yield "set direct to outliers"
    if max(_ways(case, "ev"), _ways(case, "cv")) > 1:
        yield "keep fewer vehicle types that differ in profile, size or hours"


def _require(needed: int, what: str, savings: Iterable[str]) -> None:
    if needed > _TRIFLE and needed > (free := free_bytes()):
        fixes = ", ".join(["Split the customers by area", *savings])
        raise InputError(
            f"{what} needs about {needed / GIGABYTE:,.2f} GB of memory, and {free / GIGABYTE:,.2f} GB are "
            f"free. {fixes}, or free more memory. To try all the same, set the environment variable "
            f"{OVERRULE} to inf."
        )
