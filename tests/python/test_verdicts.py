import pickle
from math import inf

import pandas as pd
import pytest

import dpfair

RULE = {"rule": "four_fifths", "favorable": 1}


def spent(ledger):
    return dpfair.query("SELECT sum(epsilon) AS spent FROM privacy_ledger()", ledger=ledger)["spent"][0]


def test_a_fail_is_a_row_until_a_pass_is_required(people):
    result = dpfair.gate(people, "race ~ hired", epsilon=inf, **RULE)
    assert result["value"].tolist() == pytest.approx([1 / 3])
    assert result["epsilon"].tolist() == [inf]
    assert result.dtypes[["value", "row_count", "passed"]].tolist() == ["float64", "int64", "bool"]
    assert result.overall_verdict == "fail"
    with pytest.raises(dpfair.NotPassedError, match='Fail: "a" gets "1" at 0.33 times'):
        result.require_pass()


def test_a_pass_lets_a_pipeline_go_on(people):
    result = dpfair.gate(people, "sex ~ hired", epsilon=5, **RULE)
    result.require_pass()
    assert result["passed"].tolist() == [True]
    assert result.sentence.startswith("Pass")


def test_a_gate_with_no_segment_to_show_has_a_row_that_did_not_pass(people):
    result = dpfair.gate(people, "sex ~ hired", epsilon=1, per="team", strict=False, **RULE)
    assert result["verdict"].tolist() == ["inconclusive"]
    assert not result["passed"].all()
    with pytest.raises(dpfair.NotPassedError, match="Inconclusive"):
        result.require_pass()


def test_a_check_with_no_segment_to_show_is_no_pass(people, policy):
    result = dpfair.check(policy("criterion: sex ~ hired", "criterion: sex ~ hired, per: team, strict: false"), people)
    assert result["passed"].dtype == bool
    assert not result["passed"].all()
    with pytest.raises(dpfair.NotPassedError, match="INCONCLUSIVE"):
        result.require_pass()


def test_a_check_that_is_set_to_warn_does(people, policy):
    path = policy("name: teams, criterion: sex ~ hired, per: team, strict: false, inconclusive: warn")
    with pytest.warns(dpfair.DpfairWarning, match="'teams' is inconclusive"):
        result = dpfair.check(path, people)
    result.require_pass()
    assert not result["passed"].any()


def test_dropping_the_rows_that_fail_makes_no_pass(people, policy):
    result = dpfair.check(policy("criterion: sex ~ hired", "criterion: race ~ hired", top="epsilon: inf"), people)
    assert result["verdict"].tolist() == ["pass", "fail"]
    assert type(result[result["passed"]]) is pd.DataFrame

    result.drop(index=1, inplace=True)
    with pytest.raises(dpfair.NotPassedError):
        pickle.loads(pickle.dumps(result)).require_pass()


def test_a_quiet_monitor_is_no_pass_and_takes_a_new_frame_for_nothing(people):
    labels = {"sex": ["F", "M"]}
    watch = {"epsilon": 5, "monitor": "daily", "alarm": "fail", "labels": labels, "ledger": "l", "budget": 5, **RULE}
    dpfair.gate(people, "sex ~ hired", **watch)
    result = dpfair.gate(people[2:], "sex ~ hired", **watch)
    assert result.overall_verdict == "quiet"
    assert spent("l") == 5
    result.require_pass(allow_quiet=True)
    with pytest.raises(dpfair.NotPassedError):
        result.require_pass()


def test_assert_fair_raises_in_sql(people):
    with pytest.raises(dpfair.NotPassedError, match="fail"):
        dpfair.query("FROM assert_fair('t', 'race', 'hired', NULL, 1, 0.001)", t=people)


def test_a_policy_reads_the_source_that_is_given_and_else_its_own(people, policy):
    people.assign(race=people["sex"]).to_csv("fair.csv", index=False)
    people.to_csv("un=fair.csv", index=False)
    path = policy("criterion: race ~ hired", top="source: fair.csv\nepsilon: inf")
    assert dpfair.check(path).overall_verdict == "pass"
    assert dpfair.check(path, people).overall_verdict == "fail"
    assert dpfair.check(path, "un=fair.csv").overall_verdict == "fail"


def test_once_goes_by_a_frames_name_from_any_folder(people, folder, monkeypatch):
    keyed = {"epsilon": 1, "once": "v1", "ledger": folder / "l", "budget": 5, **RULE}
    first = dpfair.gate(people, "race ~ hired", name="model a", **keyed)
    monkeypatch.chdir(folder / "tmp")
    with open(folder / "takes a descriptor", "w"):
        again = dpfair.gate(people, "race ~ hired", name="model a", **keyed)
    assert again["value"][0] == first["value"][0]
    assert (first["stored_at"].dtype.kind, again["stored_at"].dtype.kind) == ("M", "M")
    assert (first["stored_at"].isna()[0], again["stored_at"].isna()[0]) == (True, False)
    assert spent(folder / "l") == 1

    other = dpfair.gate(people.assign(race=people["sex"]), "race ~ hired", name="model b", **keyed)
    assert other["value"][0] > 0.8
    assert spent(folder / "l") == 2


def test_once_needs_a_name_for_a_frame(people, policy):
    with pytest.raises(dpfair.InputError, match="own name"):
        dpfair.gate(people, "race ~ hired", epsilon=1, once="v1", ledger="l", budget=5, **RULE)
    with pytest.raises(dpfair.InputError, match="own name"):
        dpfair.check(policy("criterion: race ~ hired"), people, once="v1")


def test_a_spent_budget_raises(people):
    dpfair.gate(people, "race ~ hired", epsilon=1, ledger="l", budget=1.5, **RULE)
    with pytest.raises(dpfair.BudgetError, match="0.5"):
        dpfair.gate(people, "race ~ hired", epsilon=1, ledger="l", **RULE)
    assert spent("l") == 1
