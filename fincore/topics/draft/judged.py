"""A row of a thesis together with what it should print."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from fincore.formulas import Array
from fincore.formulas.evaluate import Mask
from fincore.topics.draft.causes import Slip
from fincore.topics.draft.meanings import Meaning
from fincore.topics.draft.relations import Relation
from fincore.topics.draft.rows import Row


@dataclass(frozen=True)
class Decision:
    """What a row is taken to mean, if anything, with the `slips` that run along it, by cell."""

    meaning: Meaning | None = None
    slips: Mapping[int, Slip] = field(default_factory=dict)
    labelled: Meaning | None = None


@dataclass(eq=False)
class Judged:
    """A row with what it should print. `values` is NaN where that is not known.

    `from_table` marks the cells whose value comes from `relation`, not from `meaning`. `slips`
    holds the causes found so far, by cell. `labelled` is what the label says where the row is not
    judged as that.
    """

    row: Row
    values: Array
    from_table: Mask
    meaning: Meaning | None = None
    relation: Relation | None = None
    labelled: Meaning | None = None
    slips: dict[int, Slip] = field(default_factory=dict)

    @property
    def misses(self) -> Mask:
        """Mark the cells that are judged and do not round to their value."""
        return ~np.isnan(self.values) & ~self.row.gives(self.values)

    @property
    def unexplained(self) -> list[int]:
        """The cells that differ and have no cause yet."""
        return [cell for cell in np.flatnonzero(self.misses).tolist() if cell not in self.slips]

    def operands(self, cell: int, judged: Mapping[Row, Judged]) -> Iterator[tuple[Judged, int]]:
        """Yield the printed cells that one of this row's is computed from."""
        relation = self.relation
        for place, row in enumerate(relation.operands if relation else ()):
            assert relation
            wanted = relation.columns(self.row, place)[cell]
            for position, column in enumerate(row.columns):
                if relation.is_across or column == wanted:
                    yield judged[row], position

    @property
    def best(self) -> Array:
        """Our values, or the printed ones where we have none."""
        return np.where(np.isnan(self.values), self.row.numbers, self.values)


def judge_by_tables(
    rows: Sequence[Row],
    relations: Mapping[Row, Relation],
    judged: Mapping[Row, Judged] | None = None,
) -> dict[Row, Judged]:
    """Fill in from each row's table what its meaning, if it has one, leaves unknown."""
    found = dict(judged or {})
    for row in rows:
        nothing = np.zeros(len(row.figures), dtype=bool)
        found.setdefault(row, Judged(row, np.full(len(row.figures), np.nan), nothing))
    for row, relation in relations.items():
        own = found[row]
        values = relation.values(row, {each: found[each].best for each in relation.operands})
        if relation.is_copy:  # To repeat a figure that is not checked proves nothing.
            first = found[relation.operands[0]]
            values = first.row.under(row, first.values)
        if relation.is_sum and not row.has_years:
            # Under a column of prices, the row of totals holds their mean.
            largest = np.max([np.nan_to_num(each.under(row)) for each in relation.operands], axis=0)
            is_mean = (row.numbers <= largest) & (row.numbers < 0.6 * values)
            values = np.where(is_mean, np.nan, values)
        own.relation, own.from_table = relation, np.isnan(own.values) & ~np.isnan(values)
        own.values = np.where(own.from_table, values, own.values)
    return {row: found[row] for row in rows}
