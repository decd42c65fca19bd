"""Other solvers. Each gets one try, and otherwise its default settings."""

import numpy as np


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

    return [
        point + 1 for point in elkai.DistanceMatrix(whole_costs(problem)).solve_tsp(runs=1)[:-1]
    ]
