"""Read tables that hold one year each as one table by years.

    Table 5: Altman's model in 2019        Table 6: Altman's model in 2020
    X1    0.506                            X1    0.498

One figure says little about what its row is, and several years say a lot.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fincore.readers.thesis.cells import Years, years_of
from fincore.readers.thesis.tables import Document, PrintedTable, Series
from fincore.statements.labels import plain
from fincore.topics.draft.candidates import SURE, is_statement, models_of
from fincore.topics.draft.names import Names, hints
from fincore.topics.draft.places import JOINED

_YEARS = re.compile(r"\b(?:19|20)\d\d\b(?: ?[-–/] ?(?:19|20)?\d\d\b)?")
_OTHER_FIGURES = frozenset({"benchmark", "peers", "plan", "other_period"})
_SHARED_ROWS = 0.75

Key = tuple[str, str, int]


def _years_in_words(table: PrintedTable) -> Years:
    """Return the one year, or the two that follow each other, that a table is said to be for."""
    for words in (table.title, table.corner, table.caption):
        if found := {years_of(each)[0] for each in _YEARS.findall(words)}:
            years = found.pop()
            return years if years and not found and years[-1] - years[0] < 2 else ()
    return ()


def _dated(table: PrintedTable, labels: Names) -> PrintedTable:
    """Give its caption's year to a table of known ratios or lines that has no year itself."""
    if any(figure.years for series in table.series for figure in series.figures):
        return table
    if not (years := _years_in_words(table)) or is_statement(table):
        return table
    rows = {series.row: series.label for series in table.series}.values()
    known = sum(any(name.fit >= SURE for name in labels.of(label)) for label in rows)
    has_others = any(hints(series.heading) & _OTHER_FIGURES for series in table.series)
    if has_others or not (2 * known > len(rows) or labels.models(f"{table.title} {table.caption}")):
        return table
    series = (
        replace(each, figures=tuple(replace(figure, years=years) for figure in each.figures))
        for each in table.series
    )
    return replace(table, series=tuple(series))


def with_years(document: Document, labels: Names) -> Document:
    """Return a document in which the tables for one year have that year on their figures."""
    return replace(document, tables=tuple(_dated(table, labels) for table in document.tables))


def _by_key(table: PrintedTable) -> dict[Key, Series]:
    """Name each series by its label and heading, and by a count where those are repeated."""
    seen: Counter[tuple[str, str]] = Counter()
    found = {}
    for series in table.series:
        seen[series.label, series.heading] += 1
        found[series.label, series.heading, seen[series.label, series.heading]] = series
    return found


def _years(table: PrintedTable) -> set[Years]:
    return {figure.years for series in table.series for figure in series.figures}


def _goes_on(earlier: Sequence[PrintedTable], table: PrintedTable, labels: Names) -> bool:
    """Tell whether a table has the caption and the rows of some earlier ones, for another year."""
    first, years = earlier[0], _years(table)
    words = [re.sub(r"[\W\d]", "", plain(f"{e.caption} {e.title}")) for e in (first, table)]
    rows = [set(_by_key(each)) for each in (first, table)]
    return (
        all(len(_years(e)) == 1 and () not in _years(e) for e in (first, table))
        and not any(years == _years(each) for each in earlier)
        and words[0] == words[1]
        and models_of(first, labels) == models_of(table, labels)
        and len(rows[0] & rows[1]) >= _SHARED_ROWS * len(rows[0] | rows[1])
    )


def _as_one(tables: Sequence[PrintedTable]) -> PrintedTable:
    found: dict[Key, Series] = {}
    tables = sorted(tables, key=lambda each: min(_years(each)))
    for table in tables:
        for key, series in _by_key(table).items():
            before = found.get(key, replace(series, figures=()))
            found[key] = replace(before, figures=before.figures + series.figures)
    name = JOINED.join(each.name for each in tables)
    return replace(
        tables[0],
        name=name,
        title=_YEARS.sub("", tables[0].title).strip(),
        series=tuple(found.values()),
    )


def joined(tables: Sequence[PrintedTable], labels: Names) -> Iterator[PrintedTable]:
    """Yield the tables, with those that differ only in their year as one. Figures stay the same."""
    groups: list[list[PrintedTable]] = []
    for table in tables:
        if group := next((each for each in groups[::-1] if _goes_on(each, table, labels)), None):
            group.append(table)
        else:
            groups.append([table])
    return (_as_one(group) if group[1:] else group[0] for group in groups)
