"""The workbook to fill in: the form's rows with live sums and checks, and sheets for side data."""

import io
from collections.abc import Iterator, Sequence
from itertools import groupby

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_rowcol_to_cell
from xlsxwriter.worksheet import Worksheet

from fincore.catalogue.subsidies import KINDS
from fincore.firm.statement_files import CHECKS_SHEET
from fincore.statements.forms import FORMS, Form, Line, Signed

SHEETS = {"balance": "rozvaha", "income": "vzz"}

_TITLES = {"balance": "Rozvaha (netto)", "income": "Výkaz zisku a ztráty"}
_HELP = "Vyplňte bílé buňky; šedé jsou součty. / Fill in the white cells; the grey ones are sums."
_HEADER_ROW, _FIRST_YEAR_COLUMN = 3, 3
_RENAMED = 2018
_ONLY_BEFORE_RENAMING = ("undistributed_profit", "unpaid_loss")
_ONLY_AFTER_RENAMING = (
    "undistributed_result",
    "accruals_in_receivables",
    "accruals_in_liabilities",
)
_EXTRA_LINES = ("pretax_profit", "net_turnover")
_MICRO_DEPTH = {"provisions": 2, "liabilities": 2}

_SIDE_SHEETS: dict[str, list[tuple[str, ...]]] = {
    "inputs": [
        ("name", "unit", "source"),
        ("hectares", "ha", ""),
        ("employees", "persons", ""),
        ("overdue_liabilities", "thousand CZK", ""),
        ("subsidies", "thousand CZK", ""),
    ],
    "subsidy_titles": [
        ("title", "title_en", "kind", "unit", "source"),
        ("Platba na plochu (SAPS, BISS)", "Area payment", "direct", "CZK", ""),
        ("Podpora vázaná na produkci", "Coupled support", "direct", "CZK", ""),
        ("Oblasti s omezeními (ANC)", "Areas with constraints", "rural_development", "CZK", ""),
        ("Agroenvironmentální opatření", "Agri-environment", "rural_development", "CZK", ""),
        ("Národní dotace", "National aid", "national", "CZK", ""),
        ("Investiční dotace", "Investment grants", "investment", "CZK", ""),
    ],
    "benchmarks": [
        ("key", "benchmark", "unit", "source"),
        *(
            (key, "fadn", "ratio", "")
            for key in ("pretax_roa", "pretax_roe", "ros", "current_ratio", "debt_ratio")
        ),
    ],
}
_SIDE_HELP = {
    "inputs": "Farmed hectares, average employees, overdue liabilities, and operating subsidies in "
    "all, unless you list their titles. An empty cell is unknown.",
    "subsidy_titles": f"One row a title; rename and add rows. Kinds: {', '.join(KINDS)}.",
    "benchmarks": "Sector averages. A ratio is a fraction; write % as the unit for percentages.",
}
_CHECKS = (
    (
        "Aktiva − pasiva / assets less equity and liabilities",
        "total_assets",
        "total_equity_and_liabilities",
    ),
    ("Výsledek v rozvaze − ve výkazu / the two results", "current_year_result", "net_profit"),
)

# Where a line stands: its sheet and its row.
Places = dict[str, tuple[str, int]]


def _lines(form: Form, statement: str, scope: str, last_year: int) -> Iterator[Line]:
    absent = _ONLY_BEFORE_RENAMING if last_year >= _RENAMED else _ONLY_AFTER_RENAMING
    for line in form.lines.values():
        above = [key for key in form.ancestors[line.key] if form.lines[key].kind != "digest"]
        is_printed = line.kind in ("main", "detail", "result") or line.key in _EXTRA_LINES
        is_absent = form is FORMS[0] and (
            line.key in absent or (above and above[0] in absent and above[0].startswith("accruals"))
        )
        is_too_deep = (scope != "full" and line.kind == "detail") or (
            scope == "micro"
            and form is FORMS[0]  # Earlier years have one abridged form only.
            and statement == "balance"
            and len(above) > _MICRO_DEPTH.get(line.key, 1)
        )
        if line.statement == statement and is_printed and not is_absent and not is_too_deep:
            yield line


def _parts(form: Form, line: Line, places: Places) -> Signed:
    """The nearest lines below that are on the sheet."""
    below = line.parts or tuple((child.sign, child.key) for child in form.children[line.key])
    parts: Signed = ()
    for sign, key in below:
        inner = ((1, key),) if key in places else _parts(form, form.lines[key], places)
        parts += tuple((sign * each, part) for each, part in inner)
    return parts


def _sum(parts: Signed, places: Places, column: int) -> str:
    """Empty while all its parts are, since an unknown line is not a zero."""

    def cells(*signs: int) -> str:
        return ",".join(xl_rowcol_to_cell(places[k][1], column) for s, k in parts if s in signs)

    total = "".join(f"{mark}SUM({cells(s)})" for mark, s in (("", 1), ("-", -1)) if cells(s))
    return f'=IF(COUNT({cells(1, -1)})=0,"",{total})'


class _Template:
    def __init__(self, book: Workbook):
        self._book = book
        self._title = book.add_format({"bold": True, "font_size": 13})
        self._header = book.add_format({"bold": True, "bottom": 1, "bg_color": "#DDE5EE"})
        self._entry = book.add_format(
            {"num_format": "#,##0", "border": 1, "border_color": "#CCCCCC"}
        )
        self._total = book.add_format({"num_format": "#,##0", "bold": True, "bg_color": "#E8E8E8"})
        self._alarm = book.add_format({"bg_color": "#F8CBAD"})

    def _sheet(self, name: str, title: str, header: Sequence[object], words: int) -> Worksheet:
        sheet = self._book.add_worksheet(name)
        sheet.write(0, 0, title, self._title)
        sheet.write_row(_HEADER_ROW, 0, header, self._header)
        sheet.freeze_panes(_HEADER_ROW + 1, 0)
        sheet.set_column(0, words - 1, 28)
        sheet.set_column(words, len(header) - 1, 11)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def statement(self, name: str, form: Form, lines: list[Line], years: list[int]) -> Places:
        title = f"{_TITLES[lines[0].statement]}, v tis. Kč"
        sheet = self._sheet(
            name, title, ["označení", "text", "in English", *years], _FIRST_YEAR_COLUMN
        )
        sheet.write(1, 0, _HELP)
        for column, width in enumerate((10, 62, 40)):
            sheet.set_column(column, column, width)
        places = {line.key: (name, row) for row, line in enumerate(lines, _HEADER_ROW + 1)}
        for line in lines:
            row, parts = places[line.key][1], _parts(form, line, places)
            is_renamed = line.key == "fixed_assets" and form is FORMS[0] and years[-1] < _RENAMED
            label = line.wordings[0] if is_renamed else line.label.cs
            style = self._book.add_format(
                {
                    "bold": bool(parts),
                    "text_wrap": True,
                    "indent": max(0, line.designation.count(".") - 1),
                }
            )
            sheet.write_string(row, 0, line.designation)
            sheet.write_row(row, 1, (label, line.label.en), style)
            for column in range(_FIRST_YEAR_COLUMN, _FIRST_YEAR_COLUMN + len(years)):
                if parts:
                    sheet.write_formula(row, column, _sum(parts, places, column), self._total, "")
                else:
                    sheet.write_blank(row, column, None, self._entry)
        return places

    def checks(self, columns: dict[int, tuple[Places, int]]) -> None:
        sheet = self._sheet(CHECKS_SHEET, "Kontroly / checks", ["", *columns], 1)
        sheet.write(
            1, 0, "Rozdíly mají být 0, až na zaokrouhlení. / All should be 0, but for rounding."
        )
        sheet.set_column(0, 0, 55)
        for row, (label, *keys) in enumerate(_CHECKS, _HEADER_ROW + 1):
            sheet.write(row, 0, label)
            for at, (places, column) in enumerate(columns.values(), 1):
                if all(key in places for key in keys):
                    one, two = (
                        f"'{places[k][0]}'!{xl_rowcol_to_cell(places[k][1], column)}" for k in keys
                    )
                    formula = f'=IF(COUNT({one},{two})<2,"",{one}-{two})'
                    sheet.write_formula(row, at, formula, self._total, "")
        first = xl_rowcol_to_cell(_HEADER_ROW + 1, 1)
        rule = {"type": "formula", "criteria": f"=ABS(N({first}))>1", "format": self._alarm}
        sheet.conditional_format(_HEADER_ROW + 1, 1, _HEADER_ROW + len(_CHECKS), len(columns), rule)

    def side_data(self, name: str, years: Sequence[int]) -> None:
        header, *rows = _SIDE_SHEETS[name]
        sheet = self._sheet(
            name, name.replace("_", " ").capitalize(), [*header, *years], len(header)
        )
        sheet.write(1, 0, _SIDE_HELP[name])
        for row, cells in enumerate(rows, _HEADER_ROW + 1):
            sheet.write_row(row, 0, cells)


def workbook(years: Sequence[int], scope: str | None, side_data: Sequence[str]) -> bytes:
    """A sheet for each statement in each form in force. Without a scope, side data only."""
    stream = io.BytesIO()
    with Workbook(stream, {"in_memory": True}) as book:
        template = _Template(book)
        in_force = groupby(years, lambda year: next(f for f in FORMS if year in f.years))
        runs = [(form, list(run)) for form, run in in_force]
        columns: dict[int, tuple[Places, int]] = {}
        for form, run in runs if scope else ():
            places: Places = {}
            for statement, name in SHEETS.items():
                name += f" {run[0]}-{run[-1]}" * (len(runs) > 1)
                lines = list(_lines(form, statement, str(scope), run[-1]))
                places |= template.statement(name, form, lines, run)
            columns |= {year: (places, at) for at, year in enumerate(run, _FIRST_YEAR_COLUMN)}
        if columns:
            template.checks(columns)
        for name in side_data:
            template.side_data(name, years)
    return stream.getvalue()
