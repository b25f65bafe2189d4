import math
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import gapzero

PROFIT = """
param choke default 10; param n integer default 1;
var sold {1..n} >= 0; var price = choke - sum {i in 1..n} sold[i];
maximize profit: (price - 2) * sum {i in 1..n} sold[i];
"""

# Its 20 unknowns have 600^20 solutions, so a search for all does not end.
ENDLESS = "var x {1..20} >= 0, <= 20; c {i in 1..20}: sin(99 * x[i] + x[i mod 20 + 1]) = 0;"


def test_a_result_has_the_numbers_that_people_came_for():
    result = gapzero.parse(PROFIT).solve(sensitivities=["choke"])
    assert result.values == pytest.approx({"sold[1]": 4})
    assert result.defined == pytest.approx({"price": 6})
    assert result["profit"] == pytest.approx(16)
    assert result.solution.error < 1e-8
    assert result.solution.sensitivities["choke"]["sold[1]"] == pytest.approx(0.5)
    assert "profit" in str(result)


def test_set_holds_for_one_solve_and_takes_any_parameter(cournot):
    north = "output[North]"
    assert cournot.solve(set={"demand": np.int64(70)})[north] == pytest.approx(14.8)
    assert cournot.solve(set={"cost": 0})[north] == pytest.approx(20)
    assert cournot.solve()[north] == pytest.approx(20.8)
    line = gapzero.parse("param n; var x {1..n}; c {i in 1..n}: x[i] = i;", set={"n": 1})
    assert line.solve(set={"n": 3}).values == pytest.approx({"x[1]": 1, "x[2]": 2, "x[3]": 3})


def test_options_reach_the_solver():
    model = gapzero.parse("var x; c: x^2 = 4;")
    assert model.solve(start={"x": -3})["x"] == pytest.approx(-2)
    assert model.solve(start={"x": 3}, method="semismooth-newton").method == "semismooth-newton"
    assert model.solve(start={"x": 3}, max_evals=1).status == "limit"


def test_a_point_that_is_no_solution_cannot_pass_for_one():
    result = gapzero.parse("var x >= 0, <= 1; c: x = 2;").solve()
    assert result.status == "no_solution" and result.solutions == []
    with pytest.raises(gapzero.NoSolutionError, match="no_solution"):
        result.values


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda m: gapzero.parse("var x;\nc: y = 1;"), "<text>:2:4: 'y' is not declared"),
        (lambda m: gapzero.read("absent.mod"), "absent.mod: no such file"),
        (lambda m: m.solve(set={"demnd": 1}), "did you mean demand"),
        (lambda m: m.solve(set={"demand": math.nan}), "must be a number"),
        (lambda m: m.solve(set={"demand": [1, 2]}), "must be a number"),
        (lambda m: m.solve(timelimit=1), "did you mean time_limit"),
        (lambda m: m.solve(threads="two"), "threads cannot be 'two'"),
        (lambda m: m.solve(tol=-1), "tolerance must be a positive"),
        (lambda m: m.solve(settings={"nonsense": 1}), "nonsense"),
    ],
)
def test_mistakes_are_input_errors(cournot, call, message):
    with pytest.raises(gapzero.InputError, match=message):
        call(cournot)


def test_a_restriction_holds_for_a_changeable_parameter():
    model = gapzero.parse("param p >= 0 default 1; var x; c: x = p;", parameters=["p"])
    with pytest.raises(gapzero.InputError, match="p must be >= 0"):
        model.solve(set={"p": -1})


def test_ctrl_c_stops_a_solve_and_leaves_the_model_usable(cournot):
    model = gapzero.parse(ENDLESS)
    once = iter([lambda: os.kill(os.getpid(), signal.SIGINT)])

    def interrupt(done):
        threading.Thread(target=next(once, None)).start()

    started = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        model.solve(all=True, time_limit=60, progress=interrupt)
    assert time.monotonic() - started < 30
    assert cournot.solve().status == "solved"


def test_a_long_solve_after_quick_ones_is_not_cut_short():
    model = gapzero.parse(ENDLESS)
    for _ in range(50):
        model.solve()
    result = model.solve(all=True, time_limit=0.3)
    assert result.seconds >= 0.3 and result.status != "interrupted"


def test_long_work_shows_progress(capsys):
    gapzero.parse(ENDLESS).solve(all=True, time_limit=1.3, progress=True)
    assert "\rsolving: 1 s" in capsys.readouterr().err


def test_a_notebook_gets_the_report_with_names_as_text():
    page = gapzero.parse("var x {{'<script>'}}; c: x['<script>'] = 1;").solve()._repr_html_()
    assert page.startswith("<iframe sandbox") and "&amp;lt;script&amp;gt;" in page
    assert page.count("<") == 2


def test_threads_share_a_model(cournot):
    def total(demand):
        return sum(cournot.solve(set={"demand": demand}).values.values())

    with ThreadPoolExecutor(4) as threads:
        totals = list(threads.map(total, range(60, 100)))
    assert totals == pytest.approx([(3 * demand - 58) / 5 for demand in range(60, 100)])


def test_a_forked_process_is_told_what_to_do(cournot):
    child = os.fork()
    if child == 0:
        try:
            cournot.solve()
        except gapzero.MachineError as refusal:
            os._exit(0 if "spawn" in str(refusal) else 1)
        finally:
            os._exit(1)
    assert os.waitpid(child, 0)[1] == 0
