import numpy as np
import pandas as pd
import pytest

import gapzero

OUTPUTS = ["output[North]", "output[South]", "output[East]"]


def test_a_large_frame_keeps_its_index_and_order(cournot):
    demand = np.random.default_rng(1).uniform(60, 100, 50_000)
    scenarios = pd.DataFrame({"demand": demand}, index=np.arange(50_000)[::-1] * 2)
    frame = cournot.sweep(scenarios, backend="java")
    assert frame.index.equals(scenarios.index) and (frame["status"] == "solved").all()
    np.testing.assert_allclose(frame[OUTPUTS].sum(axis=1), (3 * demand - 58) / 5, rtol=1e-8)


def test_labels_keep_their_types_and_bad_values_spoil_only_their_rows(cournot):
    scenarios = pd.DataFrame(
        {
            "day": pd.date_range("2024-01-01", periods=5),
            "status": list("abcde"),
            "demand": pd.array([80, None, 80, 80, 80], dtype="Int64"),
            "cost[East]": ["30", 30, "n/a", -1, 30.0],
        },
        index=[7, 7, 1, 2, 3],
    )
    frame = cournot.sweep(scenarios)
    assert list(frame["status"]) == ["solved", "invalid", "invalid", "invalid", "solved"]
    assert frame["day"].equals(scenarios["day"]) and list(frame["label status"]) == list("abcde")
    assert list(frame[OUTPUTS].iloc[4]) == pytest.approx([16.8, 12.8, 6.8])
    assert frame[OUTPUTS].iloc[1:4].isna().all(axis=None)
    assert "must be >= 0" in frame.attrs["notes"][-1]


def test_columns_and_sensitivities_choose_what_comes_back(cournot):
    scenarios = pd.DataFrame({"name": ["a"], "other": ["b"], "demand": [80.0]})
    frame = cournot.sweep(scenarios, columns=["name", "output[East]"], sensitivities=["demand"])
    slope = "d(output[East])/d(demand)"
    assert list(frame.columns) == ["name", "status", "residual", "output[East]", slope]
    assert frame[slope][0] == pytest.approx(0.2)


def test_all_solutions_repeat_the_index():
    model = gapzero.parse("param p default 1; var x >= -3, <= 3; c: x^2 = p;")
    frame = model.sweep(pd.DataFrame({"p": [4, -4, 1]}, index=list("abc")), all=True)
    assert list(frame.index) == list("aabcc") and frame["complete"].all()
    assert sorted(frame.loc["a", "x"]) == pytest.approx([-2, 2])
    assert frame.loc["b", "status"] == "no_solution"


def test_a_grid_varies_its_last_axis_fastest(cournot):
    frame = cournot.sweep(grid={"demand": (80, 100, 2), "cost[East]": (20, 30, 2)})
    assert list(frame["cost[East]"]) == [20, 30, 20, 30]
    assert frame["output[East]"][1] == pytest.approx(6.8)


def test_a_summary_of_draws_agrees_with_the_closed_form(cournot):
    """North makes demand / 5 + 0.8."""
    draw = {"demand": "uniform(60, 100)"}
    summary = cournot.sweep(draw=draw, samples=2**14, sampling="sobol", summary=True)
    north = summary.loc["output[North]"]
    assert [north["mean"], north["sd"]] == pytest.approx([16.8, 8 / 12**0.5], rel=1e-3)
    assert north["p05"] == pytest.approx(13.2, abs=0.01) and north["count"] == 2**14
    assert summary.attrs["statuses"]["solved"] == 2**14


def test_draws_follow_the_seed_and_objectives_are_columns(cournot):
    def drawn(seed):
        draw = {"cost": "triangular(5, 10, 20)"}
        return cournot.sweep(draw=draw, samples=9, seed=seed, columns=["cost", "output", "profit"])

    frame = drawn(1)
    assert frame.equals(drawn(1)) and not frame.equals(drawn(2))
    assert not frame["cost[East]"].equals(frame["cost[North]"])
    assert list(frame["profit[East]"]) == pytest.approx(list(1.5 * frame["output[East]"] ** 2))
    with pytest.raises(gapzero.InputError, match="normal"):
        cournot.sweep(draw={"demand": "gauss(1, 2)"}, samples=9)


def test_an_empty_frame_gives_an_empty_result(cournot):
    frame = cournot.sweep(pd.DataFrame({"demand": []}))
    assert len(frame) == 0 and "status" in frame


def test_headings_are_matched_as_on_the_command_line(cournot):
    with pytest.warns(gapzero.ColumnWarning, match="Demand is taken as the parameter demand"):
        assert cournot.sweep({"Demand": [80]})["output[East]"][0] == pytest.approx(6.8)
    with pytest.raises(gapzero.InputError, match="did you mean cost"):
        cournot.sweep({"demand": [80], "costs": [1]})
    assert cournot.sweep({"demand": [80], "costs": [1]}, labels=["costs"])["costs"][0] == 1
    with pytest.raises(gapzero.InputError, match="no column is headed by a parameter"):
        cournot.sweep({"region": ["north"]})


def test_an_interrupt_stops_a_sweep(cournot):
    def interrupt(done):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cournot.sweep(grid={"demand": (60, 100, 1e7)}, all=True, progress=interrupt)
    assert len(cournot.sweep(grid={"demand": (60, 100, 3)})) == 3
