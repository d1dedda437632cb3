import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraph_fib as lg
from tests.support import QUARTERS, SMALL_INTEGERS

RULES = [
    *[("S", "AB", 1), ("S", (), 10), ("A", ["B", "B"], 1), ("A", "", 6)],
    *[("B", [], 2), ("B", "S", 0), ("C", "C A", 1)],
]
COMBINE = {"sum": sum, "max": lambda costs: max(costs, default=0)}


def by_fixed_point(rules, combine):
    cost = {}
    for _ in rules:
        for head, body, weight in rules:
            total = weight + combine([cost.get(symbol, math.inf) for symbol in body])
            if total < cost.get(head, math.inf):
                cost[head] = total
    return cost


def grammars(weights):
    symbol = st.integers(0, 6)
    return st.lists(st.tuples(symbol, st.lists(symbol, max_size=3), weights), max_size=25)


@pytest.mark.parametrize("heap", [lg.FibonacciHeap, lg.MappingHeap])
@given(grammars(SMALL_INTEGERS) | grammars(QUARTERS), st.sampled_from(list(COMBINE)))
def test_agrees_with_a_fixed_point(heap, rules, combine):
    best = lg.optimum_derivations(rules, combine=combine, terminals=(), heap=heap)
    assert best.cost == by_fixed_point(rules, COMBINE[combine])

    def cost_of(tree):
        head, body, weight = rules[tree.rule]
        assert (head, body) == (tree.symbol, [child.symbol for child in tree.children])
        return weight + COMBINE[combine](map(cost_of, tree.children))

    assert {symbol: cost_of(best.tree(symbol)) for symbol in best.cost} == best.cost


def test_known_answers():
    best = pickle.loads(pickle.dumps(lg.optimum_derivations(RULES)))
    assert list(best.cost.items()) == [("B", 2), ("A", 5), ("S", 8)]
    assert best.tree("A") == ("A", (("B", (), 4), ("B", (), 4)), 2)
    assert best.tree("C") is None
    assert lg.optimum_derivations(RULES, combine="max").cost == {"S": 4, "A": 3, "B": 2}


def test_symbols_without_rules():
    rules = [("S", "the noun", 1), ("noun", ["cat"], 2), ("noun", [], math.inf)]
    with pytest.warns(lg.GraphWarning, match="'the' has no rule.*terminals="):
        assert lg.optimum_derivations(rules).cost == {}
    best = lg.optimum_derivations(rules, terminals=["the", "cat"])
    assert (best.cost["S"], best.tree("noun")) == (3, ("noun", (("cat", (), None),), 1))


def test_costs_that_double():
    rules = [(0, [], 1), *((k + 1, [k, k], 1) for k in range(63))]
    best = lg.optimum_derivations(rules[:-1])
    assert best.cost[62] == 2**63 - 1
    assert best.tree(62).children[0].symbol == 61
    with pytest.raises(OverflowError, match="of 63 does not fit"):
        lg.optimum_derivations(rules)
    assert lg.optimum_derivations([*rules, (63, [62], 0)]).cost[63] == 2**63 - 1
    with pytest.raises(OverflowError, match="FP64"):
        lg.optimum_derivations([(0, [], 1e308), (1, [0, 0], 0)])


def test_a_deep_tree_needs_no_recursion():
    best = lg.optimum_derivations([(0, [], 0), *((k + 1, [k], 1) for k in range(5000))])
    assert best.tree(5000).rule == 5000


def test_a_symbol_passes_through_the_heap_once():
    rng, n = np.random.default_rng(0), 300
    rules = [(v, [], 10**6 + v) for v in range(n)]
    rules += [(v, [u, w], 0) for v, u, w in rng.integers(0, n, (20 * n, 3)).tolist()]
    with lg.counting() as counts:
        lg.optimum_derivations(rules, combine="max")
    assert counts.inserts == counts.extractions == n
    assert counts.element_calls < 40 * (n * math.log2(n) + len(rules))


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (("S", [], -1), "negative"),
        (("S", [], math.nan), "number"),
        (("S", [], "1"), "number"),
        (("S", 1, 1), "sequence"),
        (("S", []), "head, body, weight"),
        ((["S"], [], 1), "hashable"),
    ],
)
def test_a_bad_rule_is_named(rule, cause):
    with pytest.raises(lg.GraphError, match=f"rule 1.*{cause}"):
        lg.optimum_derivations([("A", [], 1), rule])
