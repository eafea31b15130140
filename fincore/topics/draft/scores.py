"""Decide the rows that a model computes from its parts: their points, and the score.

A score follows the definitions of the parts that are printed with it, even where other
definitions would give it more exactly, because so many combinations give something by chance.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from fincore.catalogue.binding import EVERYWHERE
from fincore.catalogue.entries import Model
from fincore.catalogue.model_parts import weighted_parts
from fincore.formulas import parse
from fincore.topics.draft import names
from fincore.topics.draft.candidates import by_year, is_result, models_of
from fincore.topics.draft.causes import Addend, weight_words
from fincore.topics.draft.judged import Decision
from fincore.topics.draft.matching import Match, Matcher
from fincore.topics.draft.meanings import LEVEL, REVERSED, Calculator, Meaning, Setting
from fincore.topics.draft.relations import Relation
from fincore.topics.draft.row_slips import ANOTHER_DEFINITION, RowSlips, in_cells
from fincore.topics.draft.rows import Fit, Row, apart
from fincore.topics.draft.weights import (
    factor_of,
    part_name,
    reweighted_meaning,
    weight_of,
    whole_weights,
)

_SAME, _NEAR = 0.02, 0.12  # orders of magnitude between a row and its values
_OTHER_WEIGHTS = 1.0  # digits by which a textbook's rounded weights have to fit better
_TABLES_APART = 2  # between a score and its parts


class Scores:
    """Decides points and scores. `decisions` must by then hold the parts that they come from."""

    def __init__(
        self,
        calculator: Calculator,
        matcher: Matcher,
        slips: RowSlips,
        relations: Mapping[Row, Relation],
        decisions: Mapping[Row, Decision],
    ):
        self._calculator, self._matcher, self._slips = calculator, matcher, slips
        self._relations, self._decisions = relations, decisions
        self._rows, self._labels = matcher.rows, matcher.candidates.labels
        self._tables = list(dict.fromkeys(row.table for row in self._rows))

    def _meaning(self, row: Row) -> Meaning | None:
        return self._decisions.get(row, Decision()).meaning

    def is_score(self, row: Row) -> bool:
        """Tell whether a row is a model's score, by its figures or else by its words."""
        if match := self._matcher.proven(row):
            is_model = isinstance(self._calculator.catalogue.get(match.meaning.key), Model)
            return is_model and match.meaning.measure == LEVEL
        return bool(self._labels.models(row.label)) or is_result(row, self._labels)

    def decide_points(self, row: Row) -> Decision | None:
        """Read points or grades as those of the part that is printed beside or above them."""
        if (row.steps < 1).any() and "points" not in row.own_hints:
            return None
        own = self._matcher.proven(row)
        for graded, part in self._parts_graded_by(row):
            fits = {e: self._fit_of_points(row, e, graded, part) for e in self._points(part)}
            best = max(fits, key=lambda each: fits[each].lead)
            is_other = own and own.is_sure and own.meaning.key != best.key
            if fits[best].is_half and not (own and is_other and own.fit.misses < fits[best].misses):
                return Decision(best)
        return None

    def _fit_of_points(self, row: Row, points: Meaning, graded: Row, part: Meaning) -> Fit:
        """Measure how points fit a row, as given for the right part or for the printed one."""
        calculator = self._calculator
        values, levels = calculator.values(points, row), calculator.levels(part).copy()
        columns = calculator.columns(graded)[0]
        levels[0, columns[columns >= 0]] = graded.numbers[columns >= 0] / part.scale
        as_printed = calculator.with_inputs(points, row, {part.key: levels})[0]
        return row.fit(np.where(row.gives(as_printed), as_printed, values))

    def grades_unknown_part(self, row: Row) -> bool:
        """Tell whether a row of points stands beside, or is numbered as, a part that is unknown."""
        number = names.part_number(row.label) or names.part_number(row.label.rpartition(" ")[2])
        return any(
            other.table is row.table
            and not self._meaning(other)
            and (
                other.series.row == row.series.row
                or names.part_number(other.label) == (number or 0)
            )
            for other in self._rows[: self._rows.index(row)]
        )

    def _parts_graded_by(self, row: Row) -> Iterator[tuple[Row, Meaning]]:
        """Yield the parts whose points a row may hold by its place and label, nearest first."""
        here = self._tables.index(row.table)
        tables = self._tables[max(here - ("points" in row.hints), 0) : here + 1]
        before = [each for each in self._rows[: self._rows.index(row)] if each.table in tables]
        number = names.part_number(row.label) or names.part_number(row.label.rpartition(" ")[2])
        for other in before[::-1]:
            part = self._meaning(other)
            if not part or f"{part.key}.points" not in self._calculator.catalogue:
                continue
            is_under = other is before[-1] and "points" in row.own_hints and not number
            is_beside = other.table is row.table and (
                other.series.row == row.series.row or is_under
            )
            # A thesis may number the parts in another order than we do.
            theirs = names.part_number(other.label) or names.part_number(part.key.split(".")[-1])
            is_numbered = number and theirs == number
            is_named = other.label and row.label.startswith(other.label)
            if is_beside or is_numbered or is_named:
                yield other, part

    def _points(self, part: Meaning) -> Iterator[Meaning]:
        """Yield the ways to give points for a part as it is printed."""
        calculator, key = self._calculator, f"{part.key}.points"
        meaning, levels = replace(part, formula=key, key=key, scale=1.0), calculator.levels(part)
        yield meaning
        # Points have definitions of their own too, as for a year without interest.
        for _, other in calculator.variants(meaning):
            theirs = calculator.levels(replace(part, settings=other.settings))
            if np.allclose(theirs, levels, equal_nan=True):
                yield other
        if calculator.is_graded(key):
            yield replace(meaning, measure=REVERSED)

    def _parts_near(self, row: Row, is_peers: bool) -> Iterator[Meaning]:
        """Yield the meanings of the parts of models around a score, the nearest above it first."""
        here, table = self._rows.index(row), self._tables.index(row.table)
        for other in (*self._rows[:here][::-1], *self._rows[here + 1 :]):
            meaning = self._meaning(other)
            is_near = abs(self._tables.index(other.table) - table) <= _TABLES_APART
            if meaning and is_near and "." in meaning.key and meaning.is_peers == is_peers:
                yield meaning

    def _as_part_of(self, model: Model, printed: Meaning) -> Meaning | None:
        """Read a printed part as a model's own, if that gives the same. It may be a kindred's."""
        calculator, (owner, part) = self._calculator, printed.key.split(".")[:2]
        settings = tuple(
            (scope, choice.replace(owner, model.key), option)
            for scope, choice, option in printed.settings
            if not choice.startswith(f"{owner}.")
            or calculator.definition(choice.replace(owner, model.key), option)
        )
        own = Meaning(f"{model.key}.{part}", is_peers=printed.is_peers, settings=settings)
        theirs = calculator.levels(replace(printed, formula=printed.subject))
        readings = (own, *(each for _, each in calculator.variants(own) if owner != model.key))
        alike = (e for e in readings if np.allclose(calculator.levels(e), theirs, equal_nan=True))
        return next(alike, None)

    def _from_parts(
        self, row: Row, model: Model, is_peers: bool, family: Sequence[str]
    ) -> tuple[Meaning, int]:
        """Read a score with the definitions of its printed parts, and count those parts."""
        settings: list[Setting] = list(self._matcher.settings())
        weights, seen = {}, set()
        for printed in self._parts_near(row, is_peers):
            owner, part = printed.key.split(".")[:2]
            if owner not in family or part in seen or part not in weighted_parts(model):
                continue
            if own := self._as_part_of(model, printed):
                seen.add(part)
                settings += [
                    ("" if "." in choice else own.formula, choice, option)
                    for _, choice, option in own.settings
                ]
                if owner == model.key and printed.formula != printed.key:
                    weights[part] = factor_of(parse(printed.formula))
        meaning = Meaning(model.key, model.key, is_peers=is_peers, settings=tuple(settings))
        return reweighted_meaning(self._calculator, meaning, weights), len(seen)

    def _readings(self, row: Row, proven: Match | None) -> list[tuple[Meaning, bool]]:
        """Read a score as each possible model, the best first, with whether its parts are shown."""
        calculator, around = self._calculator, models_of(row.table, self._labels)
        family = self._labels.models(row.label) or list(around)
        if proven and proven.is_sure:
            family = list(dict.fromkeys([proven.meaning.key, *family]))
        is_peers = calculator.has_peers and "peers" in row.hints
        is_peers = proven.meaning.is_peers if proven else is_peers
        target, found = self._matcher.target(row), []
        for model in filter(None, map(calculator.model_of, family)):
            meaning, count = self._from_parts(row, model, is_peers, [*family, *around])
            whole = reweighted_meaning(calculator, meaning, whole_weights(model))
            for each in dict.fromkeys([meaning, whole if meaning.is_plain else meaning]):
                values = calculator.values(each, row)
                cost = float(row.cost(values, target)) + apart(values, target) - count
                cost += _OTHER_WEIGHTS * (each != meaning)
                found.append((cost, each, count >= len(weighted_parts(model)) - 1))
        return [each[1:] for each in sorted(found, key=lambda each: each[0])]

    def _is_reversed(self, row: Row, score: Meaning) -> bool:
        """Tell whether the grades around a score are printed as points."""
        parts = (each for each in self._parts_near(row, score.is_peers) if each.measure == REVERSED)
        return any(each.key.startswith(f"{score.key}.") for each in parts)

    def decide(self, row: Row) -> Decision | None:
        """Decide a model's score by its printed parts, or under the convention with one slip.

        Return an empty decision to leave it to its table, and None to treat it as any other row.
        """
        proven, relation = self._matcher.proven(row), self._relations.get(row)
        is_exact = proven and proven.is_sure and not proven.fit.misses
        if relation and relation.is_copy and (first := self._decisions.get(relation.operands[0])):
            return None if is_exact else Decision(first.meaning)
        readings = self._readings(row, proven)
        if not readings or self._is_reversed(row, readings[0][0]):
            return None
        (best, has_parts), target = readings[0], self._matcher.target(row)
        values = self._calculator.values(best, row)
        fit = row.fit(values, target)
        if fit.misses and relation and (decision := self._by_table(row, relation, best)):
            return decision
        if not fit.misses and (decision := self._without_printed_part(row, best)):
            return decision
        is_as_good = fit.evidence >= 2.5 and (not proven or fit.misses <= proven.fit.misses)
        if fit.is_half and (has_parts or is_as_good):
            decision = self._slips.with_wrong_weight(row, best)
            if not decision and not has_parts and fit.misses > 1 and fit.lead <= 0:
                decision = self._with_another_definition(row, [best])
            return decision or Decision(best)
        is_plain = is_exact and proven and proven.departures < 2
        for meaning, with_parts in readings:
            if (with_parts or not is_plain) and (d := self._slips.with_wrong_weight(row, meaning)):
                return d
        above = [each for each in self._rows if each.table is row.table and each is not row]
        if has_parts and proven and not all(self._keeps(each, proven.meaning) for each in above):
            proven = is_exact = None  # Those definitions give the score by chance, not its parts.
        if not is_exact:
            self._slips.look_for_definition(row, best)
        starts = [] if proven or has_parts else [meaning for meaning, _ in readings]
        if decision := self._with_another_definition(row, starts):
            return decision
        is_alone = not proven and (not relation or apart(values, relation.values(row)) < _SAME)
        if not (has_parts and is_alone and apart(values, target) < _NEAR):
            return None
        # The parts are right, so the slip is in their sum, and less evidence will do.
        return self._slips.with_wrong_weight(row, best, -ANOTHER_DEFINITION) or Decision(best)

    def _without_printed_part(self, row: Row, score: Meaning) -> Decision | None:
        """Decide a score that agrees only because we take as 0 a part that is printed above it.

        That is so for overdue liabilities, which the statements do not show.
        """
        calculator, model = self._calculator, self._calculator.model_of(score.key)
        assert model
        for other in (
            each for each in self._rows[: self._rows.index(row)] if each.table is row.table
        ):
            part = f"x{names.part_number(other.label)}"
            if self._meaning(other) or part not in weighted_parts(model):
                continue
            key, weight = f"{model.key}.{part}", weight_of(model, part)
            if calculator.levels(replace(score, formula=key)).any():
                continue
            is_weighted = other.label != other.series.label
            numbers = np.abs(other.numbers / (weight if is_weighted else 1))
            printed = by_year([figure.years[-1] for figure in other.figures], numbers)
            right = replace(score, settings=(*score.settings, (EVERYWHERE, key, printed)))
            if (differs := ~row.gives(calculator.values(right, row))).any():
                slip = weight_words(Addend(part_name(model, part), weight, numbers), 0)
                return Decision(right, in_cells(differs, slip))
        return None

    def _with_another_definition(self, row: Row, starts: Sequence[Meaning]) -> Decision | None:
        """Decide a score that has a wrong weight and one other definition than some readings."""
        others = (each for start in starts for _, each in self._calculator.variants(start))
        found = (self._slips.with_wrong_weight(row, each, ANOTHER_DEFINITION) for each in others)
        return next(filter(None, found), None)

    def is_rounded_early(self, row: Row) -> bool:
        """Tell whether a row is a score that its known parts give exactly as they are printed."""
        relation = self._relations.get(row)
        if not relation or not self.is_score(row):
            return False
        matches = map(self._matcher.proven, relation.operands)
        is_known = all(each and "." in each.meaning.key for each in matches)
        return is_known and bool(row.gives(relation.values(row)).all())

    def _by_table(self, row: Row, relation: Relation, best: Meaning) -> Decision | None:
        """Decide a score that fits its printed parts, though their definitions do not give it.

        Either a part is unknown, or it has too few digits to tell two definitions apart.
        """
        calculator, target, holds = self._calculator, self._matcher.target(row), relation.holds(row)
        values = calculator.values(best, row)
        fitting = holds & ~row.gives(values, target) & ~np.isnan(values)
        parts = [self._meaning(each) for each in relation.operands if np.ptp(each.numbers)]
        is_known = all(each and "." in each.key for each in parts)
        is_rounded_early = is_known and row.gives(relation.values(row))[fitting].all()
        if not fitting.any() or is_rounded_early:
            return None
        proven = self._matcher.proven(row)
        others = [proven.meaning] if proven and proven.meaning.key == best.key else []
        for other in (*others, *(each for _, each in calculator.variants(best))):
            is_given = row.gives(calculator.values(other, row), target)[holds].all()
            if is_given and all(self._keeps(each, other) for each in relation.operands):
                return Decision(other)
        if is_known and fitting.sum() < 2:
            return None
        if is_known and (decision := self._slips.with_wrong_weight(row, best)):
            return decision
        self._slips.look_for_definition(row, best)
        return Decision()

    def _keeps(self, part: Row, score: Meaning) -> bool:
        """Tell whether a printed part is given no worse under the definitions of a score."""
        meaning = self._meaning(part)
        if not meaning or not meaning.key.startswith(f"{score.key}."):
            return True
        readings = (meaning, replace(meaning, settings=score.settings))
        before, after = (part.fit(self._calculator.values(each, part)) for each in readings)
        return after.hits >= before.hits
