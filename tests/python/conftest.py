import tempfile

import pandas as pd
import pytest


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An empty folder to work in, with the temporary folder inside it."""
    (tmp_path / "tmp").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path / "tmp"))
    monkeypatch.setattr(tempfile, "tempdir", None)
    return tmp_path


@pytest.fixture
def people():
    """Race a is hired at 25% and race b at 75%. Each sex is hired at 50%."""
    return pd.DataFrame(
        {
            "race": ["a"] * 2000 + ["b"] * 2000,
            "sex": ["F", "M"] * 2000,
            "hired": [1] * 500 + [0] * 1500 + [1] * 1500 + [0] * 500,
            "team": list(range(1000)) * 4,
        }
    )


@pytest.fixture
def policy(folder):
    def write(*checks, top="epsilon: 1"):
        lines = [top, "rule: four_fifths", "favorable: 1", "checks:", *(f"- {{{check}}}" for check in checks)]
        (folder / "policy.yml").write_text("\n".join(lines))
        return folder / "policy.yml"

    return write
