"""DataFrames that also hold a verdict or a report.

A frame that is derived from one is a plain DataFrame, so that dropping the rows that fail cannot make a pass.
"""

import html
from pathlib import Path

import pandas as pd

from ._errors import DpfairError, NotPassedError
from ._options import FilePath


class _Judged(pd.DataFrame):
    _metadata = ["overall_verdict", "sentence"]

    overall_verdict: str
    """That of all the rows together: "pass", "fail", "inconclusive" or, from a monitor, "quiet"."""

    sentence: str
    """The verdict and its reason, in words."""

    def require_pass(self, *, allow_quiet: bool = False) -> None:
        """Raises NotPassedError unless the verdict is a pass. A quiet monitor has raised no alarm, but is no pass."""
        allowed = ("pass", "quiet") if allow_quiet else ("pass",)
        if self.overall_verdict not in allowed:
            raise NotPassedError(self.sentence)


class _Reported(pd.DataFrame):
    _metadata = ["report_html"]

    report_html: str | None
    """The report as one web page. It was paid for with the rows of this frame."""

    def save_report(self, path: FilePath) -> None:
        """Writes the report, for no further charge."""
        if self.report_html is None:
            raise DpfairError("this audit was made with report=False, so it has no report")
        if Path(path).suffix.lower() not in (".html", ".htm"):
            raise ValueError(f"a report is a web page, so its name ends in .html, which {str(path)!r} does not")
        Path(path).write_text(self.report_html, encoding="utf-8", newline="")

    def _repr_html_(self) -> str | None:
        if self.report_html is None:
            return str(pd.DataFrame(self).to_html(notebook=True))

        # Without a base, a link within the page would load the notebook into the frame.
        page = self.report_html.replace("<head>", '<head><base href="about:srcdoc">', 1)

        # The frame keeps the page's styles from the notebook, and the notebook's from the page.
        style = "width: 100%; height: 40em; border: 0; background: white; resize: vertical"
        return f'<iframe sandbox title="Report" style="{style}" srcdoc="{html.escape(page)}"></iframe>'


class GateResult(_Judged):
    """A gate's rows: one, or one for each segment."""


class AuditResult(_Reported):
    """An audit's rows. A notebook shows its report."""


class CheckResult(_Judged, _Reported):
    """A row for each of a policy's checks and segments. A notebook shows its report."""

    _metadata = [*_Judged._metadata, *_Reported._metadata]
