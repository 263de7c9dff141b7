import re
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).parents[2]
NUMBER = r"\d+(?:\.\d+)?"


@pytest.mark.parametrize("page", ["docs/reference/python.md", "src/python/README.md"])
def test_each_example_prints_what_it_shows_but_for_the_noise(page, capsys):
    text = (REPOSITORY / page).read_text(encoding="utf-8")
    examples = re.findall(r"```python\n([^`]*)```\s*```text\n([^`]*)```", text)
    assert len(examples) == text.count("```python") > 0

    variables = {}
    for code, shown in examples:
        exec(code, variables)
        printed = capsys.readouterr().out
        assert re.sub(NUMBER, "#", printed).split() == re.sub(NUMBER, "#", shown).split()
        figures = [[float(figure) for figure in re.findall(NUMBER, output)] for output in (printed, shown)]
        assert figures[0] == pytest.approx(figures[1], rel=0.1)
