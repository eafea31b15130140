"""Find the cause of each figure that differs, beginning with those carried from elsewhere."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from fincore.catalogue.items import ITEMS
from fincore.catalogue.units import AMOUNT, DAYS, PERCENT
from fincore.formulas import addends, parse, to_text, total
from fincore.text import Text, rounded
from fincore.topics.draft import causes
from fincore.topics.draft.carried import (
    Cell,
    blame_inputs,
    carried_from,
    explain_carried,
    mistyped_inputs,
    open_cells,
)
from fincore.topics.draft.causes import ROUNDED, Addend, Cause, Family, Slip
from fincore.topics.draft.judged import Judged
from fincore.topics.draft.meanings import GROWTH, INDEX, LEVEL, SIGNED_GROWTH, Calculator, Meaning
from fincore.topics.draft.rows import Row
from fincore.topics.draft.substitution import wrong_lines
from fincore.topics.draft.weights import known_weights, terms_of

_AGAINST_PRINTED_INPUTS = 0.5  # digits
_HABIT = 0.8  # the share of a row
_LARGE_SUM = 10_000  # thousands; in a smaller sum, one unit may well be a line of its own

_ROUNDED_INPUTS = Text(
    "the given amounts are rounded, and the difference is no more than that",
    "zadané částky jsou zaokrouhlené a rozdíl tomu odpovídá",
)
_ON_LATER_YEAR = Text(
    "the change is divided by the later year instead of the earlier one",
    "změna je vydělena pozdějším rokem místo dřívějšího",
)
_YEARS_SWAPPED = Text(
    "the earlier year is divided by the later one", "dřívější rok je vydělen pozdějším"
)
_ON_OTHER_YEAR = Text("the change is divided by the year {year}", "změna je vydělena rokem {year}")
_INDEX_FOR_GROWTH = Text("this is the index, not the growth", "jde o index, nikoli o přírůstek")
_INPUT_OF_YEAR = Text(
    "the item “{key}” is taken from the year {year}", "položka „{key}“ je převzata z roku {year}"
)
_OTHER_DEFINITION = Text(
    "in this year alone, “{key}” is taken as “{definition}”",
    "jen v tomto roce se za „{key}“ dosazuje „{definition}“",
)
_UPSIDE_DOWN = Text(
    "the numerator and the denominator are swapped", "čitatel a jmenovatel jsou prohozeny"
)


class Diagnosis:
    """Fills in the `slips` of judged rows. Without a calculator it has only the tables.

    `used_amounts` are those that the thesis prints or computes with, in place of the statements'.
    """

    def __init__(self, judged: Mapping[Row, Judged], calculator: Calculator | None):
        self._judged, self._calculator = judged, calculator
        self._weights = known_weights(calculator) if calculator else []
        self.used_amounts: set[float] = set()
        blame_inputs(judged)
        for own in judged.values():
            for cell in own.unexplained if own.relation else ():
                self._from_operands(own, cell)
        if calculator:
            self._from_rounded_inputs(calculator)
            self.used_amounts = explain_carried(calculator, list(judged.values()))
        for own in judged.values():
            habits = self._habits(own.row) if own.unexplained else []
            possible = {
                n: causes.possible_slips(own.row, n, own.values[n], self._families(own, n, habits))
                for n in own.unexplained
            }
            own.slips.update(causes.likeliest(possible))
        self._carry_rounding()

    def _from_operands(self, own: Judged, cell: int) -> None:
        """Explain a figure that is rightly computed from what its table prints."""
        assert own.relation
        row, relation = own.row, own.relation
        printed, margin = relation.values(row), relation.margins(row)[cell] + row.steps[cell] / 2
        is_near = abs(printed[cell] - row.numbers[cell]) <= margin * (1 + 1e-9)
        wrong = [(each, n) for each, n in own.operands(cell, self._judged) if each.misses[n]]

        def effect(found: Cell) -> float:
            return float(
                abs(relation.values(row, {found[0].row: found[0].best})[cell] - printed[cell])
            )

        is_rounding = abs(printed[cell] - own.values[cell]) <= margin
        if wrong and is_near and (row.gives(printed)[cell] or not is_rounding):
            own.slips[cell] = carried_from(*max(wrong, key=effect))
        elif is_rounding and (row.gives(printed)[cell] or (is_near and own.from_table[cell])):
            own.slips[cell] = Slip(Cause.ROUNDED_ON_THE_WAY, ROUNDED)

    def _from_rounded_inputs(self, calculator: Calculator) -> None:
        """Explain a figure by the rounding of what we were given, where the author had more.

        That is so for a peer sample's means and for side data, and for a sum of several lines.
        """
        for own, meaning, cell in open_cells(self._judged.values()):
            leaves = {k: b for k, b in calculator.inputs(meaning).items() if b.kind != "formula"}
            is_long_sum = len(leaves) > 2 and calculator.is_amount(meaning.formula)
            is_long_sum &= bool(abs(own.values[cell] / meaning.scale) >= _LARGE_SUM)
            margin = 0.0
            for key, bound in leaves.items():
                is_given = bound.kind == "input" and bound.entry.unit is not PERCENT
                levels = calculator.evaluation(meaning.is_peers).value(bound)
                if is_given or (bound.kind == "item" and (meaning.is_peers or is_long_sum)):
                    places = max(len(f"{v:.12g}".partition(".")[2]) for v in levels[0])
                    signs = (-1.0) ** np.arange(levels.shape[1])  # so that a change feels it too
                    moved = levels + 0.5 * 10.0**-places * signs * (levels != 0)
                    value = calculator.with_inputs(meaning, own.row, {key: moved})[0, cell]
                    margin += np.nan_to_num(abs(value - own.values[cell]))
            gap = abs(own.values[cell] - own.row.numbers[cell])
            if margin and gap <= margin + own.row.steps[cell] / 2:
                own.slips[cell] = Slip(Cause.ROUNDED_ON_THE_WAY, _ROUNDED_INPUTS)

    def _carry_rounding(self) -> None:
        """Call it rounding where a figure only carries on another's rounding."""
        cells = {own.row.figures[c]: (own, c) for own in self._judged.values() for c in own.slips}
        for own, cell in cells.values():
            slip, seen = own.slips[cell], set()
            while slip.origin in cells and slip.origin not in seen:
                seen.add(slip.origin)
                origin, position = cells[slip.origin]
                slip = origin.slips[position]
            if slip.cause is Cause.ROUNDED_ON_THE_WAY:
                own.slips[cell] = slip

    def _families(self, own: Judged, cell: int, habits: list[bool]) -> Iterator[Family]:
        row, meaning, calculator = own.row, own.meaning, self._calculator
        yield from causes.of_figure(row, cell, own.values, habits)
        yield self._neighbours(own, cell)
        terms = self._printed_terms(own)
        if meaning and calculator and not own.from_table[cell]:
            # A line of the statements is copied, and not added up.
            terms = terms_of(calculator, row, meaning) or ([] if meaning.key in ITEMS else terms)
            yield from self._of_formula(calculator, own, meaning, cell)
        elif own.relation and own.relation.is_over_time and "/" in own.relation.formula:
            formulas = (own.relation.formula.replace(e, "/ r0") for e in ("/ r1", "/ abs(r1)"))
            later = [replace(own.relation, formula=each).values(row)[cell] for each in formulas]
            yield Family(Cause.GROWTH_ON_WRONG_YEAR, later, lambda _: _ON_LATER_YEAR, -0.4)
        if terms and not any(np.isnan(term.values[cell]) for term in terms):
            margin = own.relation.margins(row)[cell] if own.relation and own.from_table[cell] else 0
            yield from causes.of_sum(terms, self._weights, cell, own.values[cell], margin)
            early = causes.rounded_early(terms, own.values, row.steps[cell])
            # To round the parts otherwise than they are printed is likely only as a habit.
            is_likely = (row.gives(early).mean(axis=1) >= _HABIT) | (not own.relation)
            for lines, doubt in ((early[is_likely], -0.7), (early, 1.0)):
                yield Family(Cause.ROUNDED_ON_THE_WAY, lines[:, cell], lambda _: ROUNDED, doubt)

    def _habits(self, row: Row) -> list[bool]:
        """Tell whether a row's table cuts off several figures, and rounds several coarsely."""
        alike = (each for each in self._judged.values() if each.row.table is row.table)
        counts = [np.sum(causes.shortened(each.row, each.values), axis=1) for each in alike]
        return [count > 1 for count in np.sum(counts, axis=0)]

    def _neighbours(self, own: Judged, cell: int) -> Family:
        row = own.row
        column = [
            each
            for each in self._judged.values()
            if each.row.table is row.table and each.row.series.heading == row.series.heading
        ]
        here = column.index(own)
        others = column[max(here - 1, 0) : here] + column[here + 1 : here + 2]
        values = [each.row.under(row, each.best)[cell] for each in others]
        return causes.of_neighbours([each.row.series.label for each in others], values)

    def _printed_terms(self, own: Judged) -> list[Addend]:
        """List the terms of a row that its table shows to be a sum of other rows."""
        relation = own.relation
        terms = addends(parse(relation.formula)) if relation and relation.is_sum else []
        if not relation or len(terms) < 2:
            return []
        best = {each: self._judged[each].best for each in relation.operands}
        found = []
        for sign, tree in terms:
            if tree.names:
                operand = relation.operands[int(tree.names[0][1:])]
                term = replace(relation, formula=to_text(total([(sign, tree)])))
                weight = term.values(own.row, {operand: np.ones(len(operand.figures))})
                label = Text("“", "„") + operand.series.label + Text("”", "“")
                found.append(Addend(label, float(np.nanmax(weight)), term.values(own.row, best)))
        return [term for term in found if term.weight]

    def _of_formula(
        self, calculator: Calculator, own: Judged, meaning: Meaning, cell: int
    ) -> Iterator[Family]:
        """Yield the slips in computing a cell from the statements."""
        row, right = own.row, own.values[cell]
        last, first = (each[cell] for each in calculator.columns(row))
        levels = calculator.levels(meaning)[0]
        if meaning.measure in (GROWTH, SIGNED_GROWTH):
            change = meaning.scale * (levels[last] - levels[first])
            others = [each for each in (first - 1, 0) if 0 <= each != first]
            with np.errstate(all="ignore"):
                later = [change / levels[last], change / abs(levels[last])]
                earlier = change / levels[others]
            yield Family(Cause.GROWTH_ON_WRONG_YEAR, later, lambda _: _ON_LATER_YEAR, -0.1)
            years = [_ON_OTHER_YEAR.format(year=calculator.years[each]) for each in others]
            yield Family(Cause.GROWTH_ON_WRONG_YEAR, earlier, years.__getitem__, 0.5)
            index = calculator.values(replace(meaning, measure=INDEX), row)[cell]
            yield Family(Cause.OTHER_DEFINITION, [index], lambda _: _INDEX_FOR_GROWTH, 0.3)
        if meaning.measure == INDEX and right:
            yield Family(
                Cause.GROWTH_ON_WRONG_YEAR, [meaning.scale**2 / right], lambda _: _YEARS_SWAPPED
            )
        if getattr(calculator.catalogue.get(meaning.key), "unit", None) is DAYS and right:
            early = [
                days / turns
                for days in (360, 365)
                for places in (1, 2, 3)
                if (turns := rounded(days / right, places))
            ]
            yield Family(Cause.ROUNDED_ON_THE_WAY, early, lambda _: ROUNDED, -0.2)
        if right and calculator.is_ratio(meaning):
            yield Family(Cause.UPSIDE_DOWN, [meaning.scale**2 / right], lambda _: _UPSIDE_DOWN, 0.3)
        of_inputs = []
        if meaning.measure == LEVEL:
            beside = [each for each in (last - 1, last + 1) if 0 <= each < len(levels)]
            years = [causes.OF_YEAR.format(year=calculator.years[each]) for each in beside]
            yield Family(
                Cause.NEIGHBOURING_YEAR, meaning.scale * levels[beside], years.__getitem__, 0.05
            )
            of_inputs.append(self._inputs_of_other_years(calculator, own, meaning, cell, beside))
        if calculator.is_ratio(meaning):
            of_inputs += mistyped_inputs(calculator, own, cell)
        of_inputs.append(self._other_definitions(calculator, row, meaning, cell))
        # Where the table prints the right inputs, it is less likely that others were used.
        operands = list(own.operands(cell, self._judged))
        is_shown = bool(operands) and all(e.meaning and not e.misses[n] for e, n in operands)
        for family in (*of_inputs, *wrong_lines(calculator, row, meaning, cell)):
            yield replace(family, doubt=family.doubt + _AGAINST_PRINTED_INPUTS * is_shown)

    def _inputs_of_other_years(
        self, calculator: Calculator, own: Judged, meaning: Meaning, cell: int, beside: list[int]
    ) -> Family:
        values, words = [], []
        for key, bound in calculator.inputs(meaning).items():
            levels = calculator.evaluation(meaning.is_peers).value(bound)
            for other in beside if bound.entry.unit is AMOUNT else ():
                given = {key: np.full_like(levels, levels[0, other])}
                values.append(calculator.with_inputs(meaning, own.row, given)[0, cell])
                words.append(
                    _INPUT_OF_YEAR.format(
                        key=bound.entry.label.lower(), year=calculator.years[other]
                    )
                )
        return Family(Cause.NEIGHBOURING_YEAR, values, words.__getitem__, 0.7)

    def _other_definitions(
        self, calculator: Calculator, row: Row, meaning: Meaning, cell: int
    ) -> Family:
        """Return the slip of switching one definition for one year."""
        values, words = [], []
        for choice, other in calculator.variants(meaning):
            values.append(calculator.values(other, row)[cell])
            key, definition = (
                calculator.catalogue[choice].label.lower(),
                calculator.in_words(*other.settings[-1][1:]),
            )
            words.append(_OTHER_DEFINITION.format(key=key, definition=definition))
        return Family(Cause.OTHER_DEFINITION, values, words.__getitem__, 1.0)
