"""What the published methods simplify in a problem, in words for the plan's notes."""

from math import inf

from mftw_gis._model.problem import Problem


def simplifications(problem: Problem) -> tuple[str, ...]:
    """One note, or none if the problem has no rule that they narrow."""
    fleet = [problem.vehicles[number] for number in problem.types("cv") + problem.types("ev")]
    narrowed = (
        (problem.windows, "a customer with several windows gets the longest one that can be met"),
        (
            any(vehicle.unbroken_minutes < inf for vehicle in fleet),
            "a break is taken between trips, so a trip with several calls lasts at most break_h",
        ),
        (problem.pickup.any(), "routing leaves room for each pickup from the start of its trip"),
        (problem.release.any(), "routing rounds release times up to a few departures"),
        (
            problem.depot and len(problem.depots) > 1 and problem.hubs,
            "a van trip carries the parcels of one depot",
        ),
        (
            len(set(problem.priority[problem.customers.start :])) > 1,
            "priority chooses among trips that were formed without it",
        ),
    )
    clauses = [clause for applies, clause in narrowed if applies]
    return (f"Simplified for this method: {'; '.join(clauses)}.",) if clauses else ()
