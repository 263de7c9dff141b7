from html.parser import HTMLParser
from math import inf

import pytest
from IPython.core.formatters import DisplayFormatter

import dpfair


def tags_shown(result):
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.feed(DisplayFormatter().format(result)[0]["text/html"])
    return tags


def test_a_report_is_shown_in_a_sandbox_and_saved_for_one_charge(people, folder):
    people["race"] = people["race"].replace("a", '"></iframe><b>é')
    result = dpfair.audit(people, "race ~ hired", epsilon=2, favorable=1, name="applicants", ledger="l", budget=2)
    [(tag, attributes)] = tags_shown(result)
    assert tag == "iframe"
    assert attributes["sandbox"] is None
    before, after = attributes["srcdoc"].split('<base href="about:srcdoc">')
    assert before + after == result.report_html
    assert "applicants" in result.report_html and "é" in result.report_html.replace("&#233;", "é")

    result.save_report("audit.html")
    assert (folder / "audit.html").read_text(encoding="utf-8") == result.report_html


def test_a_check_shows_its_report(people, policy):
    [(_, attributes)] = tags_shown(dpfair.check(policy("name: By race, criterion: race ~ hired"), people))
    assert "By race" in attributes["srcdoc"]


def test_a_report_replaces_no_data_file(people, folder):
    with pytest.raises(ValueError, match=".html"):
        dpfair.audit(people, "race ~ hired", epsilon=1).save_report("people.csv")
    assert not (folder / "people.csv").exists()


def test_without_a_report_all_of_epsilon_goes_to_the_rows(people):
    result = dpfair.audit(people, ["race ~ hired", "sex ~ hired"], epsilon=1, measures="tvd", report=False)
    assert result["epsilon"].tolist() == [0.5, 0.5]
    assert "table" in [tag for tag, _ in tags_shown(result)]
    with pytest.raises(dpfair.DpfairError, match="report=False"):
        result.save_report("audit.html")


def test_an_audit_gives_its_groups(people):
    groups = dpfair.audit(people, "race ~ hired", epsilon=inf, favorable=1, groups=True)
    assert sorted(groups["rate"]) == [0.25, 0.75]


def test_a_frame_can_be_searched_for_proxies(people):
    result = dpfair.audit(people.assign(twin=people["race"]), "race ~ *", epsilon=inf)
    assert result["column"][0] == "twin"
