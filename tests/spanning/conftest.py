import pytest

from lagraph_fib.spanning import hybrid, prim
from lagraph_fib.spanning.engine import borders, filtering, fragments


def force_wide_paths(patch, steps=2, degree=filtering.LIGHT_DEGREE):
    """Let the smallest graph be split, hooked, and take some steps in bulk before each heap."""
    step_cost = borders.Borders.step_cost

    def cost(self):
        self.steps_left = getattr(self, "steps_left", steps + 1) - 1
        return 0 if self.steps_left else step_cost(self)

    patch.setattr(borders.Borders, "step_cost", cost)
    patch.setattr(prim, "LEAST_STEP_COST", 0)
    patch.setattr(hybrid, "HOOKING_COST", 0)
    patch.setattr(filtering, "LIGHT_DEGREE", degree)
    patch.setattr(filtering, "split_pays", lambda A: A.nvals > degree * A.nrows)
    patch.setattr(fragments, "EDGES_AT_A_TIME", 3)


@pytest.fixture(params=["as chosen", "wide"])
def either_path(request, monkeypatch):
    if request.param == "wide":
        force_wide_paths(monkeypatch, steps=1)
