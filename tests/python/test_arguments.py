import re
import subprocess
from math import inf

import pandas as pd
import pytest

import dpfair
import dpfair_program
from dpfair import _options

RULE = {"rule": "four_fifths", "favorable": 1}


@pytest.mark.parametrize(
    "command, options, own",
    [
        ("gate", _options.GateOptions, {"--criterion", "--no-strict"}),
        ("audit", _options.AuditOptions, {"--criterion", "--report", "--once", "--monitor", "--alarm"}),
        ("snapshot", _options.SnapshotOptions, {"--column", "--out"}),
    ],
)
def test_the_keywords_are_the_programs_options(command, options, own):
    described = subprocess.run([dpfair_program.PATH, command, "--help"], capture_output=True, text=True).stdout
    flags = set(re.findall(r"^  (--[a-z-]+)", described, re.MULTILINE))
    not_offered = {"--epsilon", "--format", "--table", "--remote", "--guarded", "--publish", "--help"}
    written = _options.arguments(dict.fromkeys(options.__annotations__.keys() - {"filter", "labels", "bins"}, "x"))
    assert {text.split("=")[0] for text in written} | {"--filter", "--labels", "--bin"} == flags - not_offered - own


def test_bins_and_ranges(people):
    people["day"] = pd.Timestamp("2025-01-01") + pd.to_timedelta(people["team"] % 50, unit="D")
    counts = dpfair.snapshot(
        people,
        ["team", "day"],
        epsilon=inf,
        bins={"team": [100], "day": "month"},
        filter={"team": {"from": 50, "below": 250}},
    )
    counted = counts["dpfair_people"]
    assert sorted(counted[counted > 0]) == [4 * 19, 4 * 31, 12 * 19, 12 * 31]


@pytest.mark.parametrize("reference", ["a", {"race": "a"}])
def test_a_reference_is_a_value_or_a_dict(people, reference):
    assert dpfair.gate(people, "race ~ hired", epsilon=inf, reference=reference, **RULE).overall_verdict == "pass"


def test_a_reference_in_another_column_is_refused(people):
    with pytest.raises(dpfair.InputError, match="each protected column and no other"):
        dpfair.gate(people, "race ~ hired", epsilon=inf, reference={"sex": "a"}, **RULE)


def test_an_error_names_keywords_and_a_warning_is_pythons(people):
    people["hired"] = people["hired"].where(people["team"] > 100)
    with pytest.raises(dpfair.InputError, match="strict=False") as raised:
        dpfair.gate(people, "race ~ hired", epsilon=1, **RULE)
    assert raised.value.column == "hired"

    advice = "filter={'hired': {'not': [None]}}"
    with pytest.warns(dpfair.DpfairWarning, match=re.escape(advice)) as caught:
        dpfair.gate(people, "race ~ hired", epsilon=1, strict=False, **RULE)
    assert caught[0].filename == __file__
    assert dpfair.gate(people, "race ~ hired", epsilon=inf, **eval(f"dict({advice})"), **RULE).overall_verdict == "fail"


@pytest.mark.parametrize(
    "options, cause",
    [
        ({}, "^threshold: it is required"),
        ({**RULE, "min_people": -1}, "^min_people: "),
        ({**RULE, "favorable": []}, "^favorable: the list is empty"),
        ({**RULE, "favorable": {"above": 0}}, "^favorable: a dict has"),
        ({**RULE, "filter": "sex=F"}, "^filter: it takes a dict"),
        ({**RULE, "ledger": False}, "^ledger: it takes a value"),
        ({**RULE, "ledger": ""}, "ledger"),
        ({**RULE, "person": "nobody"}, "no column 'nobody'"),
    ],
)
def test_a_bad_argument_is_named(people, options, cause):
    with pytest.raises(dpfair.InputError, match=cause):
        dpfair.gate(people, "race ~ hired", epsilon=1, **options)


def test_an_unknown_keyword_or_source_is_a_type_error(people):
    with pytest.raises(TypeError, match="favourable"):
        dpfair.gate(people, "race ~ hired", epsilon=1, favourable=1)
    with pytest.raises(TypeError, match="not Series"):
        dpfair.gate(people["race"], "race ~ hired", epsilon=1, **RULE)


@pytest.mark.parametrize("path", ["-", "--help", "@people"])
def test_a_path_is_never_an_option(people, folder, path):
    people.to_csv(folder / path, index=False)
    assert dpfair.gate(path, "race ~ hired", epsilon=inf, **RULE).overall_verdict == "fail"


def test_a_missing_file_and_bad_sql_are_input_errors():
    with pytest.raises(dpfair.InputError, match="no file or table 'absent.csv'"):
        dpfair.audit("absent.csv", "sex ~ hired", epsilon=1)
    with pytest.raises(dpfair.InputError, match="syntax error"):
        dpfair.query("SELEC 1")
