"""Printed figures beside ours: as a notebook's tables, as text for a terminal, and as CSV."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from fincore.display import results
from fincore.display.blocks import Block, Cell, Heading, Paragraph, Row, Table, label
from fincore.display.results import as_text
from fincore.display.wording import INDICATOR, UNDEFINED, Footnotes, own_calculation
from fincore.engine.analysis import Analysis
from fincore.errors import unknown
from fincore.text import EMPTY, LANGUAGES, NO_BREAK, Text, figure, join
from fincore.topics.reproduction.compute import CheckedFigure, Outcome, Recomputation

if TYPE_CHECKING:
    import pandas as pd

CSV_HEADER = (
    "table",
    "indicator",
    "year",
    "printed",
    "computed",
    "unit",
    "outcome",
    "difference",
    "printed_zone",
    "computed_zone",
    "note",
)
OUTCOMES = {
    Outcome.AGREES: Text("agrees", "souhlasí"),
    Outcome.WITHIN_TOLERANCE: Text("within tolerance", "v toleranci"),
    Outcome.DIFFERS: Text("differs", "liší se"),
    Outcome.NOT_COMPUTABLE: Text("cannot be computed", "nelze spočítat"),
    Outcome.NO_RULE: Text("no rule yet", "zatím bez pravidla"),
}
_TABLE = Text("Table", "Tabulka")
_SIGNS = {Outcome.AGREES: "=", Outcome.WITHIN_TOLERANCE: "≈", Outcome.DIFFERS: "≠"}
_LEGEND = Text(
    "Each cell holds the printed figure, then ours. = agrees within half a unit of the last "
    "printed digit; ≈ is within a declared tolerance; ≠ differs, by the amount in brackets; "
    "? has nothing to be compared with.",
    "V každé buňce je nejprve údaj z práce, poté vypočtený. = souhlasí do poloviny jednotky "
    "posledního uvedeného místa; ≈ je ve stanovené toleranci; ≠ liší se o hodnotu v závorce; "
    "? nemá s čím být porovnán.",
)
_PRINTED, _COMPUTED = Text("printed", "uvedeno"), Text("computed", "vypočteno")
_IN_ALL = Text("In all", "Celkem")
_ZONE_CHANGES = Text("Differences that change a zone", "Rozdíly, které mění pásmo")


def _by_table(figures: Iterable[CheckedFigure]) -> dict[str, list[CheckedFigure]]:
    """Group figures by the table of the thesis that prints them."""
    tables: dict[str, list[CheckedFigure]] = {}
    for each in figures:
        tables.setdefault(each.printed.table, []).append(each)
    return tables


def _rounded(checked: CheckedFigure, value: float, *, signed: bool = False) -> Text:
    """Round as the thesis does, with one more digit where that makes a difference visible."""
    if math.isnan(value):
        return EMPTY
    decimals = max(checked.printed.decimals, 0)
    is_whole = round(checked.value, 9) == round(checked.value, decimals)
    extra = checked.outcome is not Outcome.AGREES and not is_whole
    return figure(value, decimals + extra, signed=signed)


def _printed(checked: CheckedFigure) -> Text:
    printed = checked.printed
    if printed.number is None or printed.is_blank:
        return Text.of(printed.text)
    shown = figure(printed.number, max(printed.decimals, 0))
    is_exact = round(printed.number, max(printed.decimals, 0)) == printed.number
    return shown if is_exact else Text.of(printed.text)


def _computed(checked: CheckedFigure) -> Text:
    return checked.word or _rounded(checked, checked.value)


def _difference(checked: CheckedFigure) -> Text:
    return _rounded(checked, checked.difference, signed=True)


def _zone_words(checked: CheckedFigure) -> Text:
    """Say whether a numeric difference changes the zone, if the figure has a zone."""
    if not checked.zones or checked.word:
        return EMPTY
    pattern = Text("same zone: {ours}", "stejné pásmo: {ours}")
    if checked.changes_zone:
        pattern = Text("the zone changes: {theirs} -> {ours}", "mění se pásmo: {theirs} -> {ours}")
    return pattern.format(theirs=checked.zones[0], ours=checked.zones[1])


def _number(value: float) -> str:
    return "" if math.isnan(value) else f"{value:.15g}"


def csv_rows(figures: Iterable[CheckedFigure], lang: str = "en") -> Iterator[tuple[str, ...]]:
    """Yield the header and a row for each figure, with unrounded values and notes in `lang`."""
    yield CSV_HEADER
    for each in figures:
        printed = each.printed
        yield (
            as_text(printed.table),
            as_text(printed.indicator),
            printed.year,
            as_text(printed.text) if printed.number is None else printed.text,
            as_text(each.word[lang]) or _number(each.value),
            as_text(printed.unit),
            each.outcome.value,
            _number(round(each.difference, 9) + 0.0),
            *(as_text(zone[lang]) for zone in each.zones or (EMPTY, EMPTY)),
            as_text(each.note[lang]),
        )


def frame_of(figures: Iterable[CheckedFigure]) -> pd.DataFrame:
    """Return the rows of the CSV as a DataFrame, in which only numbers stand for the figures."""
    import pandas as pd

    rows = [
        (
            *(each.printed.table, each.printed.indicator, each.printed.year),
            math.nan if each.printed.number is None else each.printed.number,
            *(each.value, each.printed.unit, each.outcome.value, each.difference),
            *(zone.en for zone in each.zones or (each.word, each.word)),
            each.note.en,
        )
        for each in figures
    ]
    return pd.DataFrame(rows, columns=list(CSV_HEADER))


def _tally(figures: list[CheckedFigure]) -> Text:
    counts = Counter(each.outcome for each in figures)
    parts = (words + f": {counts[key]}" for key, words in OUTCOMES.items() if counts[key])
    pattern = Text("{count} printed; {parts}", "počet údajů: {count}; {parts}")
    return pattern.format(count=len(figures), parts=join(parts))


def _columns(start: str, printed: Text, computed: Text) -> Text:
    return Text(*(f"{start} {printed[lang]:>13} {computed[lang]:>13}" for lang in LANGUAGES))


def _line(each: CheckedFigure, width: int) -> Text:
    outcome = OUTCOMES[each.outcome]
    if each.outcome is Outcome.DIFFERS and _difference(each):
        outcome += Text(" by ", " o ") + _difference(each)
    note = EMPTY if each.outcome is Outcome.NO_RULE else each.note
    remarks = join(filter(None, (outcome, _zone_words(each), note)), "; ")
    start = f"  {each.printed.indicator:<{width}} {each.printed.year:<9}"
    return _columns(start, _printed(each), _computed(each)) + "  " + remarks


def text_lines(recomputation: Recomputation) -> Iterator[Text]:
    """Yield the lines that `reproduce` prints: each table, the changed zones and the totals."""
    analysis = recomputation.analysis
    yield analysis.firm.title + Text(", convention ", ", konvence ") + analysis.convention.title
    for table, figures in _by_table(recomputation.figures).items():
        width = max(len(each.printed.indicator) for each in figures)
        yield from (EMPTY, f"{table} (" + _tally(figures) + ")")
        yield _columns(f"  {'':<{width}} {'':<9}", _PRINTED, _COMPUTED)
        yield from (_line(each, width) for each in figures)
    if changed := [each for each in recomputation.figures if each.changes_zone]:
        yield from (EMPTY, _ZONE_CHANGES)
        width = max(len(each.printed.indicator) for each in changed)
        yield from (f"  {each.printed.table:<5}" + _line(each, width) for each in changed)
    yield from (EMPTY, _IN_ALL + ": " + _tally(recomputation.figures))


def _table(
    analysis: Analysis,
    caption: Text,
    header: Sequence[Cell],
    rows: Sequence[Row],
    notes: Sequence[Text] = (),
) -> Table:
    convention = Text("convention: ", "konvence: ") + analysis.convention.title
    source = own_calculation(analysis, [convention])
    return Table(caption, tuple(header), tuple(rows), source, tuple(notes))


def summary(recomputation: Recomputation) -> Iterator[Block]:
    """Yield the title, the warnings, and a table that counts the figures by outcome."""

    def row(name: Text | str, figures: Sequence[CheckedFigure], style: str = "") -> Row:
        counts = Counter(each.outcome for each in figures)
        numbers = (len(figures), *(counts[outcome] for outcome in OUTCOMES))
        return Row((label(name), *(Cell(figure(number)) for number in numbers)), style)

    analysis = recomputation.analysis
    yield Heading(Text("Reproduction of the thesis: ", "Přepočet práce: ") + analysis.firm.title, 1)
    for warning in (*results.warnings(analysis), *recomputation.messages):
        yield Paragraph(warning, "warning")
    rows = [row(name, figures) for name, figures in _by_table(recomputation.figures).items()]
    yield _table(
        analysis,
        Text("Printed figures by outcome", "Údaje z práce podle výsledku přepočtu"),
        [label(_TABLE), *(Cell(column.upper()) for column in (_PRINTED, *OUTCOMES.values()))],
        [row(_IN_ALL, recomputation.figures, "total"), *rows],
    )


def zone_changes(recomputation: Recomputation) -> Block:
    """List the differences that move a model to another zone, or a ratio across its range."""
    rows = []
    for each in recomputation.figures:
        if each.zones and each.changes_zone:
            where = (each.printed.table, each.printed.indicator, each.printed.year)
            change = label(join(each.zones, " → "))
            rows.append(
                Row((*map(label, where), Cell(_printed(each)), Cell(_computed(each)), change))
            )
    if not rows:
        return Paragraph(Text("No difference changes a zone.", "Žádný rozdíl nemění pásmo."))
    header = (
        *map(label, (_TABLE, INDICATOR, Text("Year", "Rok"))),
        Cell(_PRINTED.upper()),
        Cell(_COMPUTED.upper()),
        label(Text("Zone", "Pásmo")),
    )
    return _table(recomputation.analysis, _ZONE_CHANGES, header, rows)


def _cell(checked: CheckedFigure, notes: Footnotes) -> Cell:
    parts = [_printed(checked), Text.of(_SIGNS.get(checked.outcome, "?"))]
    words = join([*parts, _computed(checked) or UNDEFINED], NO_BREAK)
    if checked.outcome is Outcome.DIFFERS and _difference(checked):
        words += Text.of(" (") + _difference(checked) + ")"
    remark = join(filter(None, (_zone_words(checked), checked.note)), "; ")
    return Cell(words, mark=notes.mark(remark) if remark else "")


def _thesis_table(analysis: Analysis, name: str, figures: list[CheckedFigure]) -> Table:
    """Lay out one table of the thesis. Its columns are single years, and then periods."""
    notes = Footnotes(analysis)
    columns = sorted({each.printed.year for each in figures}, key=lambda y: (len(y) != 4, y))
    cells: dict[str, dict[str, Cell]] = {}
    for each in figures:
        cells.setdefault(each.printed.indicator, {})[each.printed.year] = _cell(each, notes)
    rows = [
        Row((label(indicator), *(by_column.get(column, Cell(EMPTY)) for column in columns)))
        for indicator, by_column in cells.items()
    ]
    header = (label(INDICATOR), *(Cell(Text.of(column)) for column in columns))
    return _table(analysis, Text.of(name), header, rows, notes.lines())


def side_by_side(
    analysis: Analysis, figures: Iterable[CheckedFigure], names: Sequence[str]
) -> Iterator[Block]:
    """Yield a legend and the named tables of the thesis, or all, with our figures beside its."""
    tables = _by_table(figures)
    for name in names:
        if name not in tables:
            raise unknown(Text("unknown table", "neznámá tabulka"), name, tables)
    yield Paragraph(_LEGEND)
    yield from (_thesis_table(analysis, name, tables[name]) for name in names or tables)
