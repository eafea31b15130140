"""Decide which rows can be judged, and what each of them should print.

A row is judged by its meaning where that is proven, and otherwise by the other rows of its
table. A row that fits neither is left alone: it may follow a definition that we do not know.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from fincore.catalogue.entries import Input, Ratio
from fincore.catalogue.items import ITEMS
from fincore.catalogue.units import PERCENT
from fincore.text import Text
from fincore.topics.draft import causes
from fincore.topics.draft.candidates import LIKELY, SURE, is_statement
from fincore.topics.draft.causes import Cause, Slip
from fincore.topics.draft.judged import Decision, Judged, judge_by_tables
from fincore.topics.draft.matching import Match, Matcher
from fincore.topics.draft.meanings import GROWTH, SIGNED_GROWTH, Calculator, Meaning
from fincore.topics.draft.names import Names
from fincore.topics.draft.relations import Relation
from fincore.topics.draft.row_slips import ANOTHER_DEFINITION, RowSlips, in_cells
from fincore.topics.draft.rows import Row, apart
from fincore.topics.draft.scores import Scores
from fincore.topics.draft.substitution import has_definitions

_ANCHORED = 0.4  # A table with this share of proven rows is about the firm and its past.
_NOT_THE_FIRM = frozenset({"benchmark", "plan", "without_subsidies"})
_VARIANT = re.compile(r"^(pretax|trade|real|classic)_|_(without_subsidies|equity)$")
_UNITS = frozenset({"crowns", "thousands", "millions", "percent"})
_FAR = 0.5  # orders of magnitude between a row and its values
_CLEAR = 0.92  # the fit of a label with no word left over
_MOST_FORMS = 5
_POSSIBLE = 0.45  # the fit of a label that may well mean a ratio
_PINNED = 8.0  # digits that settle which definition a row follows

_ANOTHER_RATIO = Text(
    "the row holds another ratio, “{name}”", "řádek obsahuje jiný ukazatel, „{name}“"
)


class Judge:
    """Settles what the rows of a thesis mean on one firm's figures. `judged` has the result."""

    def __init__(
        self,
        calculator: Calculator,
        labels: Names,
        rows: Sequence[Row],
        relations: Mapping[Row, Relation],
    ):
        self._calculator, self._rows, self._relations = calculator, rows, relations
        dated = [
            row
            for row in rows
            if row.has_years and not (row in relations and relations[row].is_across)
        ]
        self.matcher = Matcher(calculator, labels, dated)
        self._decisions: dict[Row, Decision] = {}
        self._slips = RowSlips(calculator, self.matcher)
        self._scores = Scores(calculator, self.matcher, self._slips, relations, self._decisions)
        self.matcher.run()
        self._offer_variations()
        self._decide_all()
        if self._correct_targets():
            self._decide_all()
        self.judged = self._judged()

    def _judged(self) -> dict[Row, Judged]:
        found = {}
        for row, decision in self._decisions.items():
            nothing = np.zeros(len(row.figures), dtype=bool)
            own = Judged(row, np.full(len(row.figures), np.nan), nothing, decision.meaning)
            own.labelled, own.slips = decision.labelled, dict(decision.slips)
            if decision.meaning:
                own.values = self._calculator.values(decision.meaning, row)
            found[row] = own
        return judge_by_tables(self._rows, self._relations, found)

    def _offer_variations(self) -> None:
        """Take up each variation that gives some row better, and match the rows again."""
        rows, scores = self.matcher.rows, self._scores

        def better(row: Row) -> Iterable[tuple[str, str]]:
            # So many definitions go into a score that one of them would fit by chance.
            is_copy = row in self._relations and self._relations[row].is_copy
            is_explained = is_copy or scores.is_rounded_early(row)
            return () if is_explained else self._slips.better_variations(row)

        while found := dict.fromkeys(each for row in rows for each in better(row)):
            rows = self.matcher.readers(key for key, _ in found)
            for key, formula in found:
                self._calculator.add_definition(key, formula)
            self.matcher.run(rows)

    def _decide_all(self) -> None:
        """Decide each row, and again whenever that brings up a definition of the author's own."""
        while True:
            known = len(self._slips.own_definitions)
            self._decisions.clear()
            for row in sorted(self.matcher.rows, key=self._scores.is_score):
                self._decisions[row] = self._decide(row)
                if len(self._slips.own_definitions) > known:
                    break
            else:
                return
            self.matcher.run()

    def _correct_targets(self) -> bool:
        """Where a row follows from a wrong input above it, match what the right input gives.

        Otherwise days computed from a wrong line would pass as another definition of days.
        """
        judged, changed = self._judged(), []
        for row, relation in self._relations.items():
            operands = [judged[each] for each in relation.operands]
            is_wrong = [
                each.row.in_columns(relation.columns(row, n), each.misses.astype(float)) > 0
                for n, each in enumerate(operands)
                if each.meaning
            ]
            if row in self._decisions and np.any(is_wrong):
                right = relation.values(row, {each.row: each.best for each in operands})
                is_carried = relation.holds(row) & np.any(is_wrong, axis=0) & ~np.isnan(right)
                is_carried &= ~row.gives(right)
                if (match := self.matcher.proven(row)) and match.is_sure:
                    # What is right by our own definitions only happens to follow from the input.
                    usual = replace(match.meaning, settings=())
                    is_carried &= ~row.gives(self._calculator.values(usual, row))
                if is_carried.any():
                    self.matcher.targets[row] = np.where(is_carried, right, row.numbers)
                    changed.append(row)
        if changed:
            self.matcher.run(changed)
        return bool(changed)

    def _decide(self, row: Row) -> Decision:
        if decision := self._scores.decide_points(row):
            return decision
        match, proven = self.matcher.matches.get(row), self.matcher.proven(row)
        if self._scores.is_score(row) and (decision := self._scores.decide(row)):
            return decision
        is_points = proven and proven.meaning.key.endswith(".points")
        if proven and is_points and proven.fit.misses and self._scores.grades_unknown_part(row):
            return Decision()
        if proven and proven.is_sure:
            meaning = self._like_precedent(row, proven, self._in_stated_unit(row, proven))
            return self._slips.decide(row, meaning) or Decision(meaning)
        labelled = match if match and match.is_sure and match.fit.evidence >= 3 else None
        labelled = labelled or self.matcher.as_labelled(row)
        if labelled and proven and (decision := self._with_another_ratio(row, labelled, proven)):
            return decision
        if labelled and (not proven or self._outranks(row, labelled, proven)):
            decision = self._decide_by_label(row, labelled, is_another_line=bool(proven))
            if decision.meaning or not proven:
                return decision
        if not proven or (proven.fit.misses and self._may_be_another(row, proven)):
            return Decision()
        meaning = self._in_stated_unit(row, proven) if proven.candidate.fit else proven.meaning
        meaning = self._like_precedent(row, proven, meaning)
        decision = self._slips.decide(row, meaning) or Decision(meaning)
        is_mislabelled = labelled and not proven.candidate.fit
        return replace(decision, labelled=labelled.meaning if labelled and is_mislabelled else None)

    def _like_precedent(self, row: Row, match: Match, meaning: Meaning) -> Meaning:
        """Give a row of few digits, such as grades, the definitions of a more precise one."""
        if row.digits.max() > 1 or not match.departures:
            return meaning
        precedent = self._precedent(row, meaning)
        alike = replace(meaning, settings=precedent.settings) if precedent else meaning
        return alike if row.fit(self._calculator.values(alike, row)).share >= 0.5 else meaning

    def _with_another_ratio(self, row: Row, labelled: Match, proven: Match) -> Decision | None:
        """Decide a row that is named after one ratio and holds another, such as ROA for ROE.

        A variant of the named ratio, such as pre-tax ROE, is no slip unless it is printed twice.
        """
        calculator, named, held = self._calculator, labelled.meaning, proven.meaning
        entries = [calculator.catalogue.get(each.key) for each in (named, held)]
        if not all(type(each) is Ratio for each in entries) or labelled.candidate.fit < _CLEAR:
            return None
        is_comparable = named.is_plain and held.is_plain and not labelled.candidate.is_amount
        if not is_comparable or self._is_about_others(row) or self._slips.is_miscopied(row, named):
            return None
        others = (each for each in self.matcher.rows if each.table is row.table and each is not row)
        twin = next((each for each in others if np.array_equal(each.numbers, row.numbers)), None)
        is_margin = named.key == "ros" and held.key.endswith(("margin", "to_sales"))
        is_variant = is_margin or _VARIANT.sub("", held.key) == named.key
        if not twin and (is_variant or proven.candidate.fit >= _POSSIBLE):
            return None
        meaning = (
            replace(named, scale=held.scale)
            if entries[0] and entries[1] and entries[0].unit is entries[1].unit
            else named
        )
        if twin:
            slip = Slip(Cause.NEIGHBOURING_ROW, causes.OF_ROW.format(label=twin.label))
        else:
            slip = Slip(
                Cause.WRONG_LINE,
                _ANOTHER_RATIO.format(name=calculator.catalogue[held.key].label.lower()),
            )
        explained = row.gives(calculator.values(held, row)) & ~row.gives(
            calculator.values(meaning, row)
        )
        return Decision(meaning, in_cells(explained, slip))

    def _may_be_another(self, row: Row, match: Match) -> bool:
        """Tell whether a row with no clear label may be something that only resembles its match.

        That is so if its label leaves something out, as "without land" does, if an amount that
        nothing names is off by one, or if other rows of the table, none of them wrong, give it.
        """
        values = self._calculator.values(match.meaning, row)
        is_near = not (np.abs(values - row.numbers) > row.steps * 1.5).any()
        is_unnamed = not match.candidate.fit and match.candidate.is_amount
        if "excluding" in row.own_hints or (is_unnamed and is_near):
            return True
        relation = self._relations.get(row)
        is_right = relation and row not in self.matcher.targets
        return bool(relation and is_right and row.gives(relation.values(row)).all())

    def _decide_by_label(self, row: Row, labelled: Match, is_another_line: bool) -> Decision:
        """Decide a row whose label is clear, but whose figures mostly differ.

        It is judged if one slip gives them, or if nothing else can be meant.
        """
        meaning, precedent = labelled.meaning, self._precedent(row, labelled.meaning)
        if precedent:
            meaning = replace(meaning, settings=precedent.settings)
        if self._is_about_others(row) and not is_another_line:
            return Decision()
        if len(row.figures) < 2:
            # One figure shows nothing, so its column has to show the form and a row the definition.
            has_form = len(self.matcher.scales_beside(row, labelled.candidate)) > 1
            is_known = has_form and (precedent or self._is_line(row, labelled))
            return Decision(meaning) if is_known else Decision(labelled=meaning)
        if self._calculator.reads_points(meaning) and not self._is_proven_elsewhere(row, meaning):
            return Decision()  # Points may be on a scale that we do not know.
        if decision := self._slips.decide(row, meaning, is_settled=bool(precedent)):
            return decision
        if (key := f"{meaning.key}.weighted") in self._calculator.catalogue:
            weighted = replace(meaning, formula=key, key=key, scale=1.0)
            if decision := self._slips.with_wrong_weight(row, weighted):
                return decision
        values = self._calculator.values(meaning, row)
        if self._slips.is_miscopied(row, meaning):
            return Decision(meaning)
        forms = (each.meaning for each in self.matcher.all_as_labelled(row)[1:_MOST_FORMS])
        for other in (
            () if precedent else (*forms, *(e for _, e in self._calculator.variants(meaning)))
        ):
            if self._slips.is_miscopied(row, other, ANOTHER_DEFINITION):
                return Decision(other)
        is_other = (
            (row in self._relations and self._scores.is_score(row))
            or (is_statement(row.table) and not row.numbers.any() and labelled.fit.misses > 1)
            or (
                apart(values, row.numbers) > _FAR
                and "." not in meaning.key
                and labelled.fit.evidence < 2
            )
        )
        is_clear = labelled.candidate.fit >= _CLEAR or labelled.fit.evidence >= 2
        is_settled = (precedent and is_clear) or self._has_one_meaning(row, labelled)
        if is_settled and self._is_about_firm(row) and not is_other:
            return Decision(meaning)
        return Decision(labelled=meaning)

    def _is_proven_elsewhere(self, row: Row, meaning: Meaning) -> bool:
        """Tell whether another row shows the same key in the same way, without a slip."""
        return any(
            (match.meaning.key, match.meaning.measure) == (meaning.key, meaning.measure)
            for other, match in self.matcher.matches.items()
            if other is not row and match.is_proven and not match.fit.misses
        )

    def _in_stated_unit(self, row: Row, match: Match) -> Meaning:
        """Expect the unit that a row or its caption states, or that all the rows around it have."""
        meaning = match.meaning
        entry = self._calculator.catalogue.get(meaning.key)
        words = (row.label, row.series.heading, row.series.group)
        is_percent = any(each.rstrip(" )]").endswith("%") for each in words)
        is_percent |= all(each.has_percent_sign for each in row.figures)
        scales = self.matcher.scales_beside(row, match.candidate)
        is_percent |= "percent" in row.hints - row.own_hints and set(scales) == {100}
        is_rate = meaning.base or meaning.measure in (GROWTH, SIGNED_GROWTH)
        is_rate = is_rate or (not entry and self._calculator.is_ratio(meaning))
        if is_percent and meaning.scale == 1 and (is_rate or (entry and entry.unit is PERCENT)):
            return replace(meaning, scale=100.0)
        is_common = len(scales) > 2 and len(set(scales)) == 1 and scales[0] > 0
        if not is_common or row.own_hints & _UNITS or not match.candidate.is_amount:
            return meaning
        # Lines of the P&L may be printed with the sign of their effect on the result.
        is_signed = meaning.scale < 0 and getattr(entry, "statement", "") != "balance"
        return meaning if is_signed else replace(meaning, scale=scales[0])

    def _outranks(self, row: Row, labelled: Match, proven: Match) -> bool:
        """Tell whether to go by a row's label, though its figures are those of something else.

        That is so if one slip all along the row gives them too, if a ratio happens to equal a
        share or a model's part, if it is named after one line of the statements and holds another
        amount, or if it only repeats side data while the statements give some of it exactly.
        """
        named, held = labelled.meaning.key, proven.meaning.key
        if proven.candidate.fit < LIKELY and self._slips.is_miscopied(row, labelled.meaning):
            return labelled.fit.misses > proven.fit.misses
        if not labelled.candidate.is_amount and labelled.meaning.is_plain:
            is_ratio = type(self._calculator.catalogue.get(held)) is Ratio
            return proven.candidate.fit < LIKELY and not is_ratio
        if proven.candidate.fit or not proven.candidate.is_amount:
            return False
        if isinstance(self._calculator.catalogue[held], Input):
            return labelled.fit.hits > 1 and labelled.fit.evidence >= _PINNED
        if named not in ITEMS or held not in ITEMS:
            return named in ITEMS and has_definitions(self._calculator.bound(Meaning(held)))
        if ITEMS[named].kind == "detail" and ITEMS[named].parent == held:
            return False  # A group may go by the name of its main line, as funds do.
        while held and held != named:
            held = ITEMS[held].parent
        return not held  # A part of the named line is only a narrower reading of it.

    def _is_about_others(self, row: Row) -> bool:
        """Tell whether a row's words point to other firms or to figures that were never filed."""
        is_unknown_firm = "peers" in row.hints and not self._calculator.has_peers
        return bool(row.hints & _NOT_THE_FIRM) or is_unknown_firm

    def _is_about_firm(self, row: Row) -> bool:
        """Tell whether the other rows show that a table is about this firm's past."""
        others = [each for each in self.matcher.rows if each.table is row.table and each is not row]
        others = [each for each in others if each.digits.max() > 1]
        matches = filter(None, map(self.matcher.matches.get, others))
        proven = sum(
            m.fit.evidence >= (2 if m.is_proven else 3.5) and m.candidate.fit > 0 for m in matches
        )
        return proven >= max(1, _ANCHORED * len(others)) and not self._is_about_others(row)

    def _is_line(self, row: Row, match: Match) -> bool:
        """Tell whether a label names one line of the statements, and nothing else."""
        named = [each for each in self.matcher.candidates.labels.of(row.label) if each.fit >= SURE]
        return match.meaning.key in ITEMS and len(named) == 1

    def _has_one_meaning(self, row: Row, match: Match) -> bool:
        """Tell whether a row that mostly differs can still be only what its label says."""
        signs = self._is_line(row, match) + (match.fit.misses <= 2) + (match.fit.evidence >= 2)
        return signs >= 2 and not match.departures

    def _precedent(self, row: Row, meaning: Meaning) -> Meaning | None:
        """Find a proven row that shows the same ratio or amount, and so settles its definition."""
        best, most = None, 3.0
        for other, match in self.matcher.matches.items():
            theirs = match.meaning
            if (
                other is row
                or not meaning.key
                or theirs.subject != meaning.subject
                or not match.is_proven
            ):
                continue
            if other.table is row.table and replace(theirs, settings=()) == replace(
                meaning, settings=()
            ):
                return None  # A table does not print one thing twice, so this row is another.
            if match.fit.evidence > most:
                best, most = theirs, match.fit.evidence
        if best:
            merged = {setting[:2]: setting for setting in (*meaning.settings, *best.settings)}
            return replace(best, settings=tuple(merged.values()))
        return None
