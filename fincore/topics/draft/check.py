"""`DraftCheck`, the public class that checks a thesis as it is."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from fincore.display.blocks import Block
from fincore.display.csv_text import csv_text
from fincore.display.html import to_html
from fincore.display.summary import Presentable, Summary
from fincore.engine.years import Years
from fincore.errors import FincoreError, FincoreWarning, require_language
from fincore.files import digest, replace_files
from fincore.firm.convention import STANDARD, ConventionSource, Settings
from fincore.firm.folder import Firm, Source
from fincore.firm.scenario import ScenarioSource
from fincore.firm.starter.new_folder import write_files, write_from
from fincore.readers.thesis import is_word_file, read_thesis
from fincore.resources import REPORT_STYLE
from fincore.text import Text
from fincore.topics.analysis import Analysis
from fincore.topics.draft import tables
from fincore.topics.draft.comments import commented
from fincore.topics.draft.compute import Examination, examine_alone
from fincore.topics.draft.folder import authors_convention, thesis_files
from fincore.topics.draft.places import row_name
from fincore.topics.reproduction.tables import frame_of, side_by_side

if TYPE_CHECKING:
    import pandas as pd

_WRITTEN = ".written"  # The digests of what we wrote, to tell it from a file that was edited.
_REPORT, _COMMENTS = Text("check", "kontrola"), Text("comments", "komentare")
_NO_STATEMENTS = Text(
    "{name}: a firm's folder needs statements, and none were found in the thesis. Give them as "
    "SOURCE.",
    "{name}: složka podniku potřebuje účetní výkazy a v práci se je nepodařilo najít. Zadejte je "
    "jako SOURCE.",
)


class DraftCheck(Presentable):
    """Check the tables of a thesis, and find the cause of each figure that differs.

    It works out what each row is and which definitions the author follows, so it needs no rules.
    In a notebook it shows its report. The document is never changed.

    Parameters
    ----------
    draft : str or Path
        The thesis: a Word file, a PDF with text, a workbook or plain text.
    source : str, Path or Firm, optional
        The firm's folder or statements. By default the statements that the thesis prints.
    lang : {"en", "cs"}, default "en"
        The language of the report and the comments.
    convention : str, Path or dict, default "standard"
        The definitions to start from. Those in which the thesis departs from them are reported.
    scenario : str, Path or dict, optional
        A change laid over the figures, as in `Analysis`.
    years : str, int or list of int, optional
        The years to report, such as ``"2018-2021"``. By default all.
    settings : dict or list of str, optional
        Changes to the convention, such as ``["days=365"]``.

    Attributes
    ----------
    analysis : Analysis or None
        The firm that the thesis is checked against. None if there are no statements.

    Examples
    --------
    Klínec earned 25 thousand CZK in 2021 on equity of 296, which is 8.45 %.

    >>> from pathlib import Path
    >>> from tempfile import mkdtemp
    >>> from fincore import DraftCheck
    >>> draft = Path(mkdtemp(), "draft.txt")
    >>> lines = ["Table 1: Returns", "Year\\t2019\\t2020\\t2021", "ROE (%)\\t10.43\\t15.13\\t8.54"]
    >>> _ = draft.write_text("\\n".join(lines))
    >>> DraftCheck(draft, "klinec").to_frame()[["year", "outcome", "cause"]]
       year  outcome              cause
    0  2019   agrees
    1  2020   agrees
    2  2021  differs  transposed_digits
    """

    def __init__(
        self,
        draft: str | Path,
        source: Source | Firm | None = None,
        lang: str = "en",
        convention: ConventionSource = STANDARD,
        scenario: ScenarioSource | None = None,
        years: Years = None,
        settings: Settings | None = None,
    ):
        require_language(lang)
        self.lang, self._path = lang, Path(draft).expanduser()
        document = read_thesis(self._path)
        self.analysis: Analysis | None = None

        def analyse(firm: Source | Firm) -> Analysis:
            self.analysis = Analysis(
                firm, convention, scenario=scenario, years=years, settings=settings
            )
            return self.analysis

        if source is None or source == "":
            self._examination = examine_alone(document, analyse)
        else:
            self._examination = Examination(document, analyse(source))

    @cached_property
    def _report(self) -> list[Block]:
        return list(tables.report(self._examination))

    def _blocks(self) -> Iterator[Block]:
        return iter(self._report)

    def summary(self, *, lang: str | None = None) -> Summary:
        """Return the report: how much was checked, the slips by cause, and the definitions.

        Parameters
        ----------
        lang : {"en", "cs"}, optional
            By default the language that the check was made with.

        Returns
        -------
        Summary
            It prints as text, and shows as HTML in a notebook.
        """
        return Summary(self._report, lang or self.lang)

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()

    def _side_by_side(self, names: Sequence[str]) -> Iterator[Block]:
        """Yield the thesis's tables with our figures beside its, if there are statements."""
        examination = self._examination
        if calculator := examination.calculator:
            # The label alone would not tell a row's change from its per cent.
            figures = (
                replace(e, printed=replace(e.printed, indicator=row_name(e.table, e.series)))
                for e in examination.figures
            )
            yield from side_by_side(authors_convention(examination, calculator)[1], figures, names)

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each figure, with the columns of the command's CSV.

        Returns
        -------
        pandas.DataFrame
            `printed`, `computed` and `difference` are numbers in the thesis's unit. For a verdict
            they are NaN, and `printed_zone` and `computed_zone` hold the words.
        """
        figures = self._examination.figures
        return frame_of(figures).assign(cause=[each.cause for each in figures])

    def files(self, lang: str | None = None) -> dict[str, bytes]:
        """Return the report as HTML, the CSV for Excel, and for Word a copy with comments.

        Parameters
        ----------
        lang : {"en", "cs"}, optional
            By default the language that the check was made with.

        Returns
        -------
        dict
            The content of each file by its name.
        """
        lang = self.summary(lang=lang).lang
        table = csv_text(tables.csv_rows(self._examination, lang), excel=lang == "cs")
        found = {
            f"{_REPORT[lang]}.html": self._page(lang).encode(),
            f"{_REPORT[lang]}.csv": table.removeprefix("\ufeff").encode("utf-8-sig"),
        }
        if is_word_file(self._path, content := self._examination.document.content):
            comments = tables.comments(self._examination, lang)
            name = f"{self._path.stem}-{_COMMENTS[lang]}{self._path.suffix}"
            found[name] = commented(content, comments, "fincore")
        return found

    def _page(self, lang: str) -> str:
        title = escape(tables.title(self._examination)[lang])
        lines = [
            f'<!DOCTYPE html>\n<html lang="{lang}"><head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{title}</title><style>{REPORT_STYLE.read_text(encoding='utf-8')}</style>",
            f'</head><body><main><h1 class="title">{title}</h1>',
            *(to_html(block, lang) for block in self._report),
            "</main></body></html>\n",
        ]
        return "\n".join(lines)

    def write(self, out: str | Path = "reports") -> list[Path]:
        """Write the `files` into a folder that is named after the thesis.

        An earlier file that you have edited is kept under another name.

        Parameters
        ----------
        out : str or Path, default "reports"
            Where that folder goes.

        Returns
        -------
        list of Path
            The files that were written.
        """
        paths, kept = self._write(out)
        for message in kept:
            warnings.warn(message[self.lang], FincoreWarning, stacklevel=2)
        return paths

    def _write(self, out: str | Path) -> tuple[list[Path], list[Text]]:
        """Write the files. Return them, and a sentence on each edited file that was kept."""
        folder, files, written = Path(out).expanduser() / self._path.stem, self.files(), []
        with suppress(OSError, UnicodeError):
            written = (folder / _WRITTEN).read_text(encoding="utf-8").split()
        digests = "\n".join(dict.fromkeys([*written, *map(digest, files.values())]))
        kept = replace_files(folder, files, written)
        replace_files(folder, {_WRITTEN: digests.encode()})
        return [folder / name for name in files], kept

    def write_folder(self, folder: str | Path) -> Path:
        """Write a new firm's folder with the statements, the author's convention and her figures.

        `reproduce` then checks it by rules that you can correct, and `report` with the convention
        ``"thesis"`` rebuilds the thesis. No file is overwritten.

        Parameters
        ----------
        folder : str or Path
            The new folder.

        Returns
        -------
        Path
            The folder.
        """
        if not self.analysis:
            raise FincoreError(_NO_STATEMENTS, name=self._path.name)
        path, files = Path(folder).expanduser(), thesis_files(self._examination, self.lang)
        if own := self._examination.statements:
            write_files(path, own.files | files)
        else:
            write_from(path, self.analysis.firm, instead=files)
        return path
