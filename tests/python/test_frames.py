import datetime
from math import inf, nan

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import dpfair

TEXTS = ["a,b", 'say "hi"', "two\nlines", "-x", "--strict", "=1+1", "1..5", "!no", "NULL", "NA", "nan", "", "007", "7"]
TEXTS += ["1.0", "Infinity", "2025-01-31", "Total", "é‮😀", "@file", "it's", "#"]


def echoed(frame):
    return dpfair.query("FROM t", t=frame, exact_labels=True)


def as_the_program_sees(frame):
    return dpfair.query("SELECT CAST(x AS VARCHAR) AS x FROM t", t=frame)["x"].tolist()


def test_text_stays_text():
    assert echoed(pd.DataFrame({"x": [*TEXTS, None]}))["x"].tolist() == [*TEXTS, None]


def test_any_text_can_be_named_as_a_label_or_a_match():
    frame = pd.DataFrame({"a=b": [*TEXTS, None], "kept": [*TEXTS, None]})
    labels = {"a=b": [*TEXTS, None]}
    counts = dpfair.snapshot(frame, "a=b", epsilon=inf, labels=labels, filter={"kept": {"not": TEXTS[::2]}})
    kept = counts["a=b"][counts["dpfair_people"] == 1]
    assert set(kept) == {text or "(empty text)" for text in TEXTS[1::2]} | {None}


@pytest.mark.filterwarnings("ignore::dpfair.DpfairWarning")
@pytest.mark.parametrize("good", ["-x", "NULL", "1..5", "!no", 'a,"b"', ""])
def test_any_text_can_be_the_good_outcome(people, good):
    people["hired"] = people["hired"].map({1: good, 0: "other"})
    result = dpfair.gate(people, "race ~ hired", epsilon=inf, measure="impact_ratio", threshold=0.8, favorable=good)
    assert result["value"][0] == pytest.approx(1 / 3)


def test_types_go_there_and_back():
    frame = pd.DataFrame(
        {
            "flag": [True, False, True],
            "maybe": pd.array([True, None, False], dtype="boolean"),
            "whole": [-(2**63), 0, 2**63 - 1],
            "gaps": pd.array([2**53 + 1, None, 3], dtype="Int64"),
            "real": [0.1 + 0.2, nan, -inf],
            "round": [1.0, 2.0, 3.0],
            "none": pd.Series([None] * 3, dtype=object),
            "time": pd.to_datetime([pd.Timestamp("1960-01-31"), pd.NaT, pd.Timestamp("2025-02-01 08:30:00.000001")]),
        }
    )
    assert_frame_equal(echoed(frame), frame)


@pytest.mark.parametrize(
    "values, seen",
    [
        (pd.Categorical(["b", None, "007"]), ["b", None, "007"]),
        (pd.Categorical([1, None, 2]), ["1", None, "2"]),
        (pd.cut([1, 9], [0, 5, 10]), ["(0, 5]", "(5, 10]"]),
        (pd.array(["NA", None], dtype="string"), ["NA", None]),
        (pd.array([0.5, None], dtype="Float64"), ["0.5", None]),
        (np.array([0.1], dtype="float32"), ["0.1"]),
        (np.array([2**64 - 1], dtype="uint64"), [str(2**64 - 1)]),
        (pd.to_datetime(["2025-02-01 08:30", None]).tz_localize("Australia/Sydney"), ["2025-01-31 21:30:00+00", None]),
        ([datetime.date(2025, 1, 31), pd.NaT], ["2025-01-31", None]),
    ],
)
def test_a_dtype_keeps_its_meaning(values, seen):
    assert as_the_program_sees(pd.DataFrame({"x": values})) == seen


@pytest.mark.parametrize("first", [1, 1.0, True, "1", None, "x", [1, 2]])
def test_one_row_never_changes_how_another_is_read(first):
    values = pd.Series([first, 1, True, 1.0, "01", 2.5, nan], dtype=object)
    assert as_the_program_sees(pd.DataFrame({"x": values}))[1:] == ["1", "true", "1", "01", "2.5", None]


def test_a_long_and_wide_frame_arrives_whole():
    rows = 200_003
    frame = pd.DataFrame({f"c{at}": np.arange(rows) for at in range(16)})
    frame["text"] = pd.Series([None if at % 7 == 0 else str(at) for at in range(rows)], dtype=object)
    sql = "SELECT count(*), sum(c15), count(text), count_if(text = CAST(c0 AS VARCHAR)) FROM t"
    filled = frame["text"].count()
    assert dpfair.query(sql, t=frame).iloc[0].tolist() == [rows, frame["c15"].sum(), filled, filled]


def test_odd_column_names_are_kept():
    names = ["a,b", 'q"q', "-x", "é", "select", 5, ("two", "levels")]
    frame = pd.DataFrame([range(7)], columns=pd.Index(names, tupleize_cols=False))
    assert echoed(frame).columns.tolist() == [*names[:5], "5", "two levels"]


@pytest.mark.parametrize("names", [["sex", "sex"], ["sex", "Sex"], [1, "1"], ["a b", "a  b"]])
def test_columns_that_cannot_be_told_apart_are_refused(names):
    with pytest.raises(dpfair.InputError, match="^(the DataFrame has 2|t: two) columns"):
        echoed(pd.DataFrame([[1, 2]], columns=names))


def test_only_a_named_index_is_a_column(people):
    assert echoed(people[5:7]).columns.tolist() == people.columns.tolist()
    assert echoed(people[5:7].set_index("sex", drop=False)).columns.tolist() == people.columns.tolist()
    assert echoed(people[5:7].set_index(["race", "sex"])).values.tolist() == people[5:7].values.tolist()


def test_an_empty_frame_keeps_its_columns_and_does_not_pass(people):
    assert echoed(people[:0]).dtypes.to_dict() == {"race": object, "sex": object, "hired": "int64", "team": "int64"}
    with pytest.raises(dpfair.InputError, match="no rows"):
        dpfair.gate(people[:0], "sex ~ hired", epsilon=1, rule="four_fifths", favorable=1)
    with pytest.raises(dpfair.InputError, match="no columns"):
        echoed(pd.DataFrame())


def test_a_query_joins_frames_and_files(people, folder):
    (folder / "-names.csv").write_text("race,name\na,Ann\nb,Bob\n")
    sql = "-- a comment\nSELECT name, name, sum(hired) FROM people JOIN names USING (race) JOIN picked USING (name) "
    picked = pd.DataFrame({"name": ["Bob"]})
    result = dpfair.query(sql + "GROUP BY ALL", people=people, names="-names.csv", picked=picked)
    assert result.values.tolist() == [["Bob", "Bob", 1500]]


def test_results_that_no_dtype_holds_are_kept():
    result = dpfair.query("SELECT 99999999999999999999::HUGEINT, DATE '9999-12-31', [1, NULL], {'a': 'b'}")
    huge, date, items, fields = result.iloc[0]
    assert (huge, str(date)[:10], items, fields) == (10**20 - 1, "9999-12-31", [1, None], {"a": "b"})


@pytest.mark.filterwarnings("ignore::dpfair.DpfairWarning")
def test_a_snapshot_answers_for_nothing_as_its_file_would(people):
    people["race"] = people["race"].map({"a": "NA", "b": "007"})
    people["hired"] = people["hired"].astype(bool)
    counts = dpfair.snapshot(people, ["race", "hired"], epsilon=2, ledger="l", budget=2)
    assert set(counts["race"]) == {"NA", "007", "(other)"}
    assert set(counts["hired"]) == {"true", "false", None}

    counts.to_csv("counts.csv", index=False)
    asked = {"epsilon": 0, "rule": "four_fifths", "favorable": True, "ledger": "l"}
    result = dpfair.gate(counts, "race ~ hired", **asked)
    assert result["value"][0] == pytest.approx(1 / 3, abs=0.05)
    assert result["value"][0] == dpfair.gate("counts.csv", "race ~ hired", **asked)["value"][0]
