"""Other solvers on the same instances, each with its default settings."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from tests.benchmarks.quality import ASYMMETRIC_SET, BENCHMARK_SET, survey


def whole_costs(problem):
    return np.nan_to_num(problem.costs, posinf=0).astype(int).tolist()


def or_tools(problem):
    from ortools.constraint_solver import pywrapcp

    manager = pywrapcp.RoutingIndexManager(problem.n, 1, 0)
    routing = pywrapcp.RoutingModel(manager)
    routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(whole_costs(problem)))
    solution = routing.SolveWithParameters(pywrapcp.DefaultRoutingSearchParameters())
    tour, index = [], routing.Start(0)
    while not routing.IsEnd(index):
        tour.append(manager.IndexToNode(index) + 1)
        index = solution.Value(routing.NextVar(index))
    return tour


def lkh(problem):
    import elkai

    return [point + 1 for point in elkai.DistanceMatrix(whole_costs(problem)).solve_tsp()[:-1]]


def both_sets(label, solver):
    return [
        *survey(label, BENCHMARK_SET, solver),
        *survey(f"{label}, asymmetric", ASYMMETRIC_SET, solver),
    ]


def measure():
    # OR-Tools brings its own HiGHS library, which cannot share a process with highspy's.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        for label, solver in (("OR-Tools", or_tools), ("LKH", lkh)):
            yield from pool.submit(both_sets, label, solver).result()
