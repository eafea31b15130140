"""A row of printed numbers, and how well some values fit it.

Evidence is counted in digits: a value that matches 12.37 by chance does so about once in a
thousand tries, so the match is worth three.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fincore.formulas import Array
from fincore.formulas.evaluate import Mask
from fincore.readers.numbers import to_number
from fincore.readers.thesis.tables import Figure, PrintedTable, Series
from fincore.topics.draft import names

_WEIGHT_IN_LABEL = re.compile(r"\s*\(?([-+−–]?\s?\d+(?:[.,]\d+)?)\)?\s*[*×·∙⋅x]\s*(?=[^\W\d]|\()")
_MOST_DIGITS = 5.0
_PADDED_SHARE = 0.55  # One figure in ten ends in 0 by chance.
_FEWEST_TO_TELL_PADDING = 8

# How unlikely a slip of each kind is, in digits. They rank the readings of a row.
_CUT_OFF, _NEAR_MISS, _SLIP = 1.8, 2.6, 1.9


@dataclass(frozen=True)
class Fit:
    """How some values fit a row.

    `share` is the part of its figures that they give, not counting zeros or undefined values.
    `evidence` adds up the digits of those figures, which `hits` counts, and `misses` the others.
    """

    share: float
    evidence: float
    hits: int
    misses: int

    @property
    def lead(self) -> int:
        """How many more figures are given than missed."""
        return self.hits - self.misses

    @property
    def is_half(self) -> bool:
        """Whether the values give at least half of the row."""
        return self.share >= 0.5


class Row:
    """The numbers of one series, with the margin that each has from its rounding.

    `columns` tells which figures of two rows stand under each other. `weight` comes from a column
    of weights or from a label such as "0.717 × X1", and `label` is the rest of that.
    """

    def __init__(
        self,
        table: PrintedTable,
        series: Series,
        cells: Sequence[tuple[Hashable, Figure]],
        is_padded: bool,
    ):
        self.table, self.series = table, series
        found = _WEIGHT_IN_LABEL.match(series.label)
        self.label = series.label[found.end() :] if found else series.label
        self.weight = series.weight.number if series.weight else None
        if found and not self.weight:
            self.weight = to_number(found[1].replace(",", "."), ".")
        self.columns = tuple(column for column, _ in cells)
        self.figures = tuple(figure for _, figure in cells)
        self.numbers = np.array([figure.number for figure in self.figures], dtype=float)
        self.steps = 10.0 ** -np.array([figure.decimals for figure in self.figures], dtype=float)
        if is_padded:
            self.steps[[_ends_in_zero(figure) for figure in self.figures]] *= 10
        self.digits = np.log10(np.abs(self.numbers) / self.steps + 1).clip(max=_MOST_DIGITS)
        is_first = np.zeros(len(self.figures), dtype=bool)
        is_first[np.unique(self.numbers, return_index=True)[1]] = True
        self.has_years = all(figure.years for figure in self.figures)
        self.has_periods = any(figure.years[1:] for figure in self.figures)
        self._worth = np.where(is_first, self.digits, self.digits.clip(max=0.3))

    @cached_property
    def own_hints(self) -> frozenset[str]:
        """What the row's own words say about its form, such as "change" or "peers"."""
        return names.hints(f"{self.series.label} {self.series.heading} {self.series.group}")

    @cached_property
    def hints(self) -> frozenset[str]:
        """What the row's words and those of its table say about its form."""
        table = self.table
        return self.own_hints | names.hints(f"{table.title} {table.corner} {table.caption}")

    def gives(self, values: Array, numbers: Array | None = None) -> Mask:
        """Tell which values round to the printed figures, or to `numbers` in their place."""
        gap = np.abs(values - (self.numbers if numbers is None else numbers))
        # The allowance is for binary noise, so that an exact half counts as within.
        return np.asarray(gap <= self.steps * (0.5 + 1e-9) + 1e-14 * np.abs(self.numbers))

    def is_touched_by(self, values: Array) -> bool:
        """Tell whether any value gives the size of a figure, or a line is near all the figures.

        A zero counts only in a row of zeros.
        """
        gaps = np.abs(np.abs(values) - np.abs(self.numbers)) / self.steps
        hits = (gaps <= 0.500001).any(axis=0) & ((self.numbers != 0) | ~self.numbers.any())
        return bool(hits.any() or (len(self.figures) > 1 and (gaps < 1).all(axis=1).any()))

    def cuts_off(self, values: Array) -> Mask:
        """Tell which printed figures are the values with their further digits dropped."""
        excess = np.abs(values) - np.abs(self.numbers)
        is_cut = (excess > 0) & (excess < self.steps * (1 - 1e-9))
        return np.asarray(is_cut & (values * self.numbers >= 0))

    def _is_cut_throughout(self, values: Array, hits: Mask) -> Mask:
        """Tell which lines of values give the whole row, if it cuts off two figures or more."""
        cut = self.cuts_off(values) & ~hits
        is_whole = (cut | hits).all(axis=-1, keepdims=True)
        return np.asarray(is_whole & (cut.sum(axis=-1, keepdims=True) > 1))

    def _nears(self, values: Array, numbers: Array) -> Mask:
        return np.asarray(np.abs(np.abs(values) - np.abs(numbers)) <= 1.5 * self.steps)

    def cost(self, values: Array, numbers: Array) -> Array:
        """Add up how unlikely the slips are that each line of `values` would imply."""
        cost = np.where(self._nears(values, numbers), _NEAR_MISS, _SLIP + self.digits.clip(1, 3))
        hits = self.gives(values, numbers)
        cost = np.where(self.cuts_off(values), _CUT_OFF, cost)
        is_habit = self._is_cut_throughout(values, hits)
        total: Array = np.where(hits, 0.0, np.where(is_habit, _CUT_OFF / 2, cost)).sum(axis=-1)
        return total

    def digits_off(self, values: Array) -> Array:
        """Say by how many digits each value is off, which is what closing that gap is worth."""
        gaps = np.nan_to_num(np.abs(values - self.numbers))
        return np.asarray(np.log10(1 + 2 * gaps / self.steps))

    def evidence(self, hits: Mask) -> Array:
        """Add up the digits of the figures in `hits`. A repeated figure counts for little."""
        total: Array = (hits * self._worth).sum(axis=-1)
        return total

    def fit(self, values: Array, numbers: Array | None = None) -> Fit:
        """Measure how one line of values fits. A slip in the sign or last digit nearly counts."""
        numbers = self.numbers if numbers is None else numbers
        hits, is_defined = self.gives(values, numbers), ~np.isnan(values)
        misses = int((is_defined & ~hits).sum())
        if self._is_cut_throughout(values, hits).all() and self.digits.max() >= 1.5:
            return Fit(1.0, float(self.evidence(is_defined) - 0.3 * misses), len(hits), misses)
        nears = self._nears(values, numbers) & ~hits & (self.digits >= 2)
        counted = is_defined & ((numbers != 0) | ~hits)
        given = (hits & counted).sum() + 0.5 * nears.sum()
        share = given / counted.sum() if counted.any() else float(is_defined.any())
        evidence = self.evidence(hits | nears) - 0.7 * nears.sum()
        return Fit(float(share), float(evidence), int(hits.sum()), misses)

    def in_columns(self, columns: Sequence[Hashable], values: Array | None = None) -> Array:
        """Return this row's numbers, or `values` for them, in some columns."""
        by_column = dict(zip(self.columns, self.numbers if values is None else values, strict=True))
        return np.array([by_column.get(column, np.nan) for column in columns])

    def under(self, other: Row, values: Array | None = None) -> Array:
        """Return this row's numbers, or `values` for them, in the columns of another row."""
        return self.in_columns(other.columns, values)


def apart(values: Array, numbers: Array) -> float:
    """Measure in orders of magnitude how far values usually are from the printed numbers."""
    with np.errstate(all="ignore"):
        return float(np.median(np.nan_to_num(np.abs(np.log10(np.abs(values / numbers))), nan=1)))


def _ends_in_zero(figure: Figure) -> bool:
    assert figure.number is not None
    return figure.decimals > 1 and round(figure.number * 10**figure.decimals) % 10 == 0


def _is_padded(table: PrintedTable) -> bool:
    """Tell whether a table prints one decimal more than it has, as in 58.80, 59.50 and 87.70."""
    figures = (figure for series in table.series for figure in series.figures)
    telling = {f.number: f for f in figures if f.number and f.decimals > 1 and f.number % 1}
    zeros = sum(map(_ends_in_zero, telling.values()))
    return len(telling) >= _FEWEST_TO_TELL_PADDING and zeros >= _PADDED_SHARE * len(telling)


def rows_of(table: PrintedTable) -> Iterator[Row]:
    """Yield the rows of a table that hold numbers.

    In a table without years, the columns of one line make a row.
    """
    is_padded = _is_padded(table)
    has_years = any(figure.years for series in table.series for figure in series.figures)
    lines: dict[Hashable, list[Series]] = {}
    for position, series in enumerate(table.series):
        lines.setdefault(position if has_years else series.row, []).append(series)
    for line in lines.values():
        cells = [
            (figure.years or series.heading, figure)
            for series in line
            for figure in series.figures
            if figure.number is not None and np.isfinite(figure.number)
        ]
        if cells:
            yield Row(table, line[0], cells, is_padded)
