import io
import pickle

import numpy as np
import pytest
from scipy.optimize import linprog

import lagraph_fib as lg


def read(text):
    return lg.read_flow(io.StringIO(text.replace(" / ", "\n")))


@pytest.mark.parametrize(("name", "value"), [("boost-max_flow6", 112), ("ak-4102", 8207)])
def test_published_maximum_flows(data, name, value):
    problem = lg.read_flow(data / "flow" / f"{name}.max")
    with lg.counting() as counts:
        assert lg.maximum_flow(problem.capacity, problem.source, problem.sink).value == value
    assert counts.element_calls < 500 * problem.capacity.nvals


@pytest.mark.parametrize(
    ("name", "cost"),
    [
        ("netgen_8_08a.min", 142_274_536),
        ("netgen_8_13a.min.gz", 1_184_953_451),
        ("circulation_100_0_10.min", -352_582),
    ],
)
def test_published_minimum_costs(data, name, cost):
    problem = lg.read_flow(data / "flow" / name)
    assert lg.min_cost_flow(problem.capacity, problem.cost, problem.supply).cost == cost


def test_parallel_capacities_add_up():
    problem = read("c two pipes / p max 3 3 / n 3 t / a 1 2 2 / a 1 2 5 / a 2 3 6 / n 1 s")
    best = pickle.loads(pickle.dumps(problem)).solve()
    assert (problem.source, problem.sink, problem.cost, best.value) == (0, 2, None, 6)
    assert problem.arc_flows(best) == [(1, 2, 2), (1, 2, 4), (2, 3, 6)]
    assert read("p max 3 2 / n 1 s / n 3 t / a 1 2 inf / a 2 3 0.5").solve().value == 0.5


@pytest.mark.parametrize("seed", range(20))
def test_lower_bounds_and_parallel_arcs_agree_with_a_linear_program(seed):
    rng, n, m = np.random.default_rng(seed), 4, 14
    tails, heads = rng.integers(0, n, (2, m))
    lower = rng.integers(0, 4, m) * (rng.random(m) < 0.4)
    capacity, cost = lower + rng.integers(0, 4, m), rng.integers(-3, 9, m)
    lines = [
        " ".join(map(str, arc))
        for arc in zip(tails + 1, heads + 1, lower, capacity, cost, strict=True)
    ]
    problem = read(f"p min {n} {m} / n 1 2 / n 4 -2 / a " + " / a ".join(lines))
    incidence = np.eye(n)[:, tails] - np.eye(n)[:, heads]
    oracle = linprog(cost, A_eq=incidence, b_eq=[2, 0, 0, -2], bounds=np.c_[lower, capacity])
    if not oracle.success:
        with pytest.raises(lg.InfeasibleError):
            problem.solve()
        return
    best = lg.min_cost_flow(problem.capacity, problem.cost, problem.supply)
    flow = np.array(problem.arc_flows(best))[:, 2]
    assert best.cost == flow @ cost == round(oracle.fun)
    assert ((lower <= flow) & (flow <= capacity)).all()
    assert (incidence @ flow).tolist() == [2, 0, 0, -2]


def test_no_arcs():
    assert read("p max 2 0 / n 1 s / n 2 t").solve().value == 0
    assert read("p min 2 0").solve().cost == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "expected 'p max"),
        ("p sp 2 1 / a 1 2 3", "line 1: expected 'p max"),
        ("p max 1000000000000 1 / a 1 2 3", "line 1: .* limit"),
        ("p max 2 2 / n 1 s / n 2 t / a 1 2 3", "line 1: 2 arcs are declared"),
        ("p max 2 1 / n 1 s / n 2 t / a 1 3 3", "line 4: vertex 3"),
        ("p max 2 1 / n 1 s / n 2 t / a 1 2 -3", "line 4: the capacity"),
        ("p max 2 1 / n 1 s / n 2 t / a 1 2 nan", "line 4: the capacity"),
        ("p max 2 1 / n 1 s / n 2 t / a 1 2 0 3 1", "line 4: expected a tail, a head, a capacity"),
        ("p max 2 1 / n 1 s / n 2 t / x 1 2 3", "line 4: expected a line"),
        ("p max 2 0 / n 1 s", "names the sink"),
        ("p max 2 0 / n 1 s / n 2 s", "line 3: a second 's'"),
        ("p max 2 0 / n 1 s / n 1 t", "line 3: .* both"),
        ("p max 2 0 / n 3 s", "line 2: the vertex 3"),
        ("p max 2 0 / n 1 5", "line 2: expected a vertex and s or t"),
        ("p min 2 1 / a 1 2 4 3 1", "line 2: the lower bound is above"),
        ("p min 2 1 / a 1 2 -1 3 1", "line 2: a negative lower bound"),
        ("p min 2 1 / a 1 2 0 -1 1", "line 2: .* write inf"),
        ("p min 2 1 / a 1 2 0 1 nan", "line 2: the cost"),
        ("p min 2 0 / n 1 1 / n 1 -1", "line 3: .* already"),
        ("p min 2 0 / n 0 1", "line 2: vertex 0"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(lg.FormatError, match=cause):
        read(text)
