"""Check a horizontal or vertical analysis against the amounts that the thesis itself prints.

              2019    2020    change    change in %    share in 2020
Inventories  1 490   1 610       120           8.05            29.38
Total        5 490   5 480       -10          -0.18           100.00
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from fincore.catalogue.items import ITEMS
from fincore.statements.labels import plain
from fincore.topics.draft.candidates import OVER_TIME, SURE
from fincore.topics.draft.names import Names
from fincore.topics.draft.relations import Relation, best_relation
from fincore.topics.draft.rows import Row

_GROWTHS = ("(r0 - r1) / abs(r1)", "(r0 - r1) / r1", "r0 / r1")
_OVER_TIME = ("r0 - r1", *(f"100 * {each}" for each in _GROWTHS), *_GROWTHS)
# Digits of evidence that it takes for a whole column, for a row, and for a total of the forms.
_COLUMN, _ROW, _TOTAL = 4.0, 3.0, 0.5
_MOST_OF_COLUMN = 0.6
_SHARES = frozenset({"share", "vertical", "percent"})
_MOST_BASES = 4
_RARE_LINES = frozenset({"subscription_receivables"})  # Tables leave these out.


def _amounts(row: Row, rows: Sequence[Row]) -> list[Row]:
    """List the rows by year that a row of the same label may be computed from, its own first."""
    found = [e for e in rows if e is not row and not e.has_periods and len(e.figures) > 1]
    own = [e for e in found if e.table is row.table and e.series.row == row.series.row]
    others = [e for e in found if e.table is not row.table and not e.hints & _SHARES]
    return own[:1] or others


def _over_time(column: Sequence[Row], amounts: dict[Row, list[Row]]) -> dict[Row, Relation]:
    """Find the one formula by which a column follows from the amounts in its rows.

    Amounts in another table may only share a label, so there each row has to prove itself.
    """
    beside = {r: amounts[r][0] for r in column if amounts[r] and amounts[r][0].table is r.table}
    found, most = {}, (_MOST_OF_COLUMN, _COLUMN)
    for formula in _OVER_TIME if beside else ():
        trial = {row: Relation(formula, (e, e), is_over_time=True) for row, e in beside.items()}
        hits = {row: each.holds(row) for row, each in trial.items()}
        counted = sum(np.count_nonzero(~np.isnan(e.values(row))) for row, e in trial.items())
        share = sum(each.sum() for each in hits.values()) / max(counted, 1)
        evidence = float(sum(row.evidence(each) for row, each in hits.items()))
        if (share, evidence) > most and evidence >= _COLUMN:
            found, most = trial, (share, evidence)
    for row in (each for each in column if each not in beside):
        trials = (Relation(f, (e, e), is_over_time=True) for e in amounts[row] for f in _OVER_TIME)
        if relation := _proven(row, trials):
            found[row] = relation
    return found


def _proven(row: Row, trials: Iterator[Relation]) -> Relation | None:
    return best_relation(row, ((each, _ROW) for each in trials))


def _shares(amount: Row, rows: Sequence[Row]) -> Iterator[Relation]:
    """Yield an amount as a share of each of the largest rows in its column."""
    column = [
        e for e in rows if (e.table, e.series.heading) == (amount.table, amount.series.heading)
    ]
    column.sort(key=lambda each: -np.abs(each.numbers).mean())
    for base in column[:_MOST_BASES]:
        yield from (Relation(each, (amount, base)) for each in ("100 * r0 / r1", "r0 / r1"))


def _totals(column: Sequence[Row], labels: Names) -> Iterator[tuple[Row, Relation]]:
    """Yield each line of the statements under which a column has all the lines that make it up."""
    lines: dict[str, Row] = {}
    for row in column:
        for each in labels.of(row.label):
            if each.fit >= SURE and each.formula in ITEMS:
                lines.setdefault(each.formula, row)
    for key, row in lines.items():
        parts = [part for part, item in ITEMS.items() if item.parent == key]
        is_whole = set(parts) - _RARE_LINES <= set(lines) and ITEMS[key].statement == "balance"
        operands = tuple(dict.fromkeys(lines[part] for part in parts if part in lines))
        if is_whole and len(operands) > 1 and row not in operands:
            relation = Relation(" + ".join(f"r{n}" for n in range(len(operands))), operands)
            if best_relation(row, iter([(relation, _TOTAL)])):
                yield row, relation


def structure_relations(rows: Sequence[Row], labels: Names) -> dict[Row, Relation]:
    """Find the changes, growth rates, shares and statutory totals among the rows of a thesis."""
    rows = [row for row in rows if row.has_years and row.label]
    by_label: dict[str, list[Row]] = {}
    columns: dict[tuple[object, str, bool], list[Row]] = {}
    for row in rows:
        by_label.setdefault(plain(row.label), []).append(row)
        columns.setdefault((row.table, row.series.heading, row.has_periods), []).append(row)
    amounts = {row: _amounts(row, by_label[plain(row.label)]) for row in rows}
    found: dict[Row, Relation] = {}
    for column in columns.values():
        if column[0].has_periods or column[0].hints & OVER_TIME:
            found |= _over_time(column, amounts)
        for row in column:
            may_be_share = row.hints & _SHARES and not row.has_periods
            trials = (each for amount in amounts[row] for each in _shares(amount, rows))
            if row not in found and may_be_share and (relation := _proven(row, trials)):
                found[row] = relation
        found = dict(_totals(column, labels)) | found
    return found
