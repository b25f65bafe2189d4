"""Both routes from Pyomo. That through a file needs the command gapzero on the PATH."""

import math

import pytest

import gapzero

pyo = pytest.importorskip("pyomo.environ")
mpec = pytest.importorskip("pyomo.mpec")

both_routes = pytest.mark.parametrize("route", ["gapzero", "asl:gapzero"])


def condition(first, second):
    return mpec.Complementarity(expr=mpec.complements(first, second))


def market():
    m = pyo.ConcreteModel()
    m.choke = pyo.Param(["wheat", "rye"], initialize=10, mutable=True, within=pyo.PositiveReals)
    m.q = pyo.Var(["wheat", "rye"])
    m.price = pyo.Expression(["wheat", "rye"], rule=lambda m, g: m.choke[g] - 2 * m.q[g])
    m.wheat = condition(m.q["wheat"] >= 0, 2 + m.q["wheat"] ** 2 >= m.price["wheat"])
    m.rye = condition(m.price["rye"] <= 12, -m.q["rye"] <= 0)
    return m


@both_routes
def test_a_solution_is_loaded_and_follows_a_mutable_parameter(route):
    m = market()
    solver = pyo.SolverFactory(route)
    pyo.assert_optimal_termination(solver.solve(m, options={"crash_method": "none"}))
    assert [m.q["wheat"].value, m.q["rye"].value] == pytest.approx([2, 0])
    if route == "gapzero":
        m.choke["rye"] = 16
        solver.solve(m)
        assert m.q["rye"].value == pytest.approx(2)


@both_routes
def test_duals_are_the_objectives_rates_of_change(route):
    m = pyo.ConcreteModel()
    m.a = pyo.Var(within=pyo.NonNegativeReals)
    m.b = pyo.Var(within=pyo.NonNegativeReals)
    m.profit = pyo.Objective(expr=2 * m.a + m.b, sense=pyo.maximize)
    m.room = pyo.Constraint(expr=m.a + m.b <= 4)
    m.least = pyo.Constraint(expr=(1, m.b, 9))
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    pyo.SolverFactory(route).solve(m)
    assert [m.profit(), m.dual[m.room], m.dual[m.least]] == pytest.approx([7, 2, -1])


@both_routes
def test_a_bound_outside_its_condition_gets_a_hint_and_the_manuals_form_solves(route):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(0, 2))
    m.c = condition(m.x >= 0, m.x - 5 >= 0)
    results = pyo.SolverFactory(route).solve(m)
    assert results.solver.id == 201 and "box condition" in results.solver.message

    m = pyo.ConcreteModel()
    m.x = pyo.Var()
    m.rent = pyo.Var()
    m.lower = condition(m.x >= 0, m.x - 5 + m.rent >= 0)
    m.upper = condition(m.rent >= 0, m.x <= 2)
    pyo.SolverFactory(route).solve(m)
    assert [m.x.value, m.rent.value] == pytest.approx([2, 3])


def test_a_double_inequality_is_a_box_condition_in_this_process():
    m = pyo.ConcreteModel()
    m.x = pyo.Var()
    m.c = condition(pyo.inequality(0, m.x, 2), m.x - 5)
    pyo.SolverFactory("gapzero").solve(m)
    assert m.x.value == pytest.approx(2)


@both_routes
def test_a_numeraire_is_fixed_and_its_market_left_out(route):
    """One owns a unit of each good, and spends a quarter on the first: so p[2] = 3 p[1]."""
    m = pyo.ConcreteModel()
    m.p = pyo.Var([1, 2], initialize=1)
    share = {1: 0.25, 2: 0.75}
    m.market = mpec.Complementarity(
        [1, 2],
        rule=lambda m, g: mpec.complements(m.p[g] >= 0, share[g] * (m.p[1] + m.p[2]) / m.p[g] <= 1),
    )
    m.p[1].fix(1)
    m.market[1].deactivate()
    pyo.SolverFactory(route).solve(m)
    assert m.p[2].value == pytest.approx(3)


@both_routes
def test_a_limit_loads_the_point_with_a_warning(route):
    results = pyo.SolverFactory(route).solve(market(), options={"major_iteration_limit": 0})
    assert results.solver.id == 400 and results.solver.status == pyo.SolverStatus.warning


def test_every_kind_of_expression_has_pyomos_value():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(initialize=0.3)
    m.c = pyo.Constraint(expr=m.x == 0.3)
    formulas = [
        *(
            getattr(pyo, name)(m.x)
            for name in "exp log log10 sqrt sin acos atanh ceil floor".split()
        ),
        abs(-m.x) / (1 + m.x) ** m.x - 2**m.x,
        pyo.Expr_if(m.x >= 0.5, m.x, -m.x),
        pyo.Expr_if(pyo.inequality(0, m.x, 1), 1, 2),
    ]
    m.e = pyo.Expression(range(len(formulas)), rule=lambda m, k: formulas[k])
    m.y = pyo.Var()
    m.total = pyo.Constraint(expr=m.y == sum(m.e.values()))
    defined = gapzero.from_pyomo(m).solve().defined
    assert defined == pytest.approx({entry.name: pyo.value(entry) for entry in m.e.values()})


def test_mutable_parameters_are_swept_within_their_domain():
    frame = pyo.SolverFactory("gapzero").sweep(market(), {"choke[wheat]": [1, 5, -1, 26]})
    assert list(frame["status"]) == ["solved", "solved", "invalid", "solved"]
    assert list(frame["q[wheat]"]) == pytest.approx([0, 1, math.nan, 4], nan_ok=True)


def test_what_cannot_be_solved_is_refused():
    m = market()
    m.q["rye"].domain = pyo.Integers
    with pytest.raises(gapzero.InputError, match=r"q\[rye\] is not continuous"):
        pyo.SolverFactory("gapzero").solve(m)
    with pytest.raises(gapzero.InputError, match="mutable=True"):
        gapzero.from_pyomo(market(), parameters=["q"])
