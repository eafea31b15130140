"""The calls of the notebook that checks a thesis's printed figures."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from fincore.chapter.base import BaseChapter
from fincore.chapter.parameters import words_of
from fincore.display.blocks import Block, Paragraph
from fincore.display.html import to_html
from fincore.display.notebook import to_plain
from fincore.display.summary import Summary
from fincore.engine.years import Years
from fincore.errors import FincoreError
from fincore.firm.convention import STANDARD, ConventionSource, Settings
from fincore.firm.folder import SAMPLES, Firm, Source, load_firm
from fincore.firm.scenario import ScenarioSource
from fincore.text import Text
from fincore.topics.analysis import Analysis
from fincore.topics.draft.check import DraftCheck
from fincore.topics.reproduction import tables
from fincore.topics.reproduction.compute import NO_SOURCE, Recomputation, own_convention

if TYPE_CHECKING:
    import pandas as pd


class Reproduction(BaseChapter):
    """Show a thesis's printed figures beside those that its statements give, in a notebook.

    The firm's folder lists the figures in ``thesis/printed.csv``, and says in
    ``thesis/rules.toml`` how each is computed. With `draft`, the figures are read from the thesis
    itself and need no rules, as in `DraftCheck`.

    Parameters
    ----------
    source : str, Path, Firm or None
        A sample's name, such as ``"klinec"``, or the path to a firm's folder. None takes the
        statements that `draft` prints, and so does a sample that the draft is not about.
    lang : {"en", "cs"}
        The language of the tables.
    convention : str or Path, optional
        ``"standard"`` or a TOML file. By default the folder's ``"thesis"``, if it has one.
    scenario : str or Path, optional
        ``"without_subsidies"``, or a TOML file of changes to the figures.
    years : str, int or list of int, optional
        The years to check, such as ``"2018-2021"``. By default all.
    settings : list of str or dict, optional
        Changes to the convention, such as ``["days=365"]``.
    draft : str or Path, optional
        A thesis as a Word file, a PDF with text, a workbook or plain text.

    Attributes
    ----------
    analysis : Analysis
        The values that the printed figures are checked against.

    Examples
    --------
    >>> from fincore import Reproduction
    >>> reproduction = Reproduction("klinec", years=2021)
    >>> reproduction.analysis.values("total_assets")
    {2021: 2503.0}

    In a notebook, ``reproduction.summary()`` then counts the figures that agree, and
    ``reproduction.tables("T33")`` shows table 33 figure by figure.
    """

    def __init__(
        self,
        source: Source | Firm | None,
        lang: str = "en",
        convention: ConventionSource | None = None,
        scenario: ScenarioSource | None = None,
        years: Years = None,
        settings: Settings | None = None,
        draft: str | Path | None = None,
    ):
        super().__init__(lang)
        self._check: DraftCheck | Recomputation
        if draft:
            options = (lang, convention or STANDARD, scenario, years, settings)
            self._check = DraftCheck(draft, source, *options)
            # A notebook starts with a sample as its source, which she may have left as it was.
            is_sample = isinstance(source, str) and source in SAMPLES
            if is_sample and self._check._examination.seems_another_firm:
                self._check = DraftCheck(draft, None, *options)
        elif source is None:
            raise FincoreError(NO_SOURCE)
        else:
            firm = source if isinstance(source, Firm) else load_firm(source)
            convention = convention or own_convention(firm)
            analysis = Analysis(firm, convention, scenario=scenario, years=years, settings=settings)
            self._check = Recomputation(analysis)
        self.analysis = self._check.analysis

    def _summary(self) -> Summary:
        if isinstance(self._check, DraftCheck):
            return self._check.summary()
        return Summary([*tables.summary(self._check), tables.zone_changes(self._check)], self.lang)

    def __repr__(self) -> str:
        return repr(self._summary())

    def _repr_html_(self) -> str:
        return self._summary()._repr_html_()

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each printed figure, with the columns of the command's CSV.

        Returns
        -------
        pandas.DataFrame
            `printed`, `computed` and `difference` are numbers in the thesis's unit. For a verdict
            they are NaN, and `printed_zone` and `computed_zone` hold the words.
        """
        if isinstance(self._check, DraftCheck):
            return self._check.to_frame()
        return tables.frame_of(self._check.figures)

    def _show(self, blocks: Iterable[Block]) -> None:
        """Show blocks without the copy that a report is built from, as none is made of these."""
        from IPython.display import display

        for block in blocks:
            forms = {
                "text/plain": to_plain(block, self.lang),
                "text/html": to_html(block, self.lang),
            }
            display(forms, raw=True)  # type: ignore[no-untyped-call]

    def summary(self) -> None:
        """Show the title, any warnings, and how many figures of each table agree.

        For a draft this is the whole report, which begins with the slips that change a verdict.
        """
        if isinstance(self._check, DraftCheck):
            self._show(self._check.summary().blocks)
        else:
            self._show(tables.summary(self._check))

    def zone_changes(self) -> None:
        """Show the differences that move a model to another zone, or a ratio across its range."""
        if isinstance(self._check, Recomputation):
            self._show([tables.zone_changes(self._check)])

    def tables(self, names: str | Sequence[str] | None = None) -> None:
        """Show the thesis's tables with our figure beside each printed one.

        Parameters
        ----------
        names : list of str or str, optional
            The tables, as printed.csv names them: ``["T33", "A4"]`` or ``"T33,A4"``. By default
            all.
        """
        if isinstance(check := self._check, DraftCheck):
            self._show(check._side_by_side(words_of(names)))
        else:
            self._show(tables.side_by_side(check.analysis, check.figures, words_of(names)))

    def write(self, out: str | Path = "reports") -> None:
        """Write the report on a draft, its CSV and its copy with comments, and show where they are.

        Without a draft there is nothing to write.

        Parameters
        ----------
        out : str or Path, default "reports"
            Where the folder that is named after the thesis goes.
        """
        if isinstance(self._check, DraftCheck):
            paths = self._check.write(out)
            self._show(Paragraph(Text.of(str(path.resolve())), "bullet") for path in paths)
