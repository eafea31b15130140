"""Explain a row as a whole: by one slip that runs along it, or by a definition of its own."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from fincore.catalogue.entries import Model
from fincore.errors import FincoreError
from fincore.formulas import Array, parse, to_text
from fincore.formulas.evaluate import Mask
from fincore.topics.draft import causes, names
from fincore.topics.draft.candidates import LIKELY, models_of
from fincore.topics.draft.causes import Addend, Cause, Slip
from fincore.topics.draft.judged import Decision
from fincore.topics.draft.matching import Matcher
from fincore.topics.draft.meanings import GROWTH, INDEX, SIGNED_GROWTH, Calculator, Meaning
from fincore.topics.draft.rows import Row
from fincore.topics.draft.substitution import (
    as_definition,
    find_substitution,
    slip_of,
)
from fincore.topics.draft.variations import redefined, variations
from fincore.topics.draft.weights import (
    factor_of,
    find_other_weight,
    is_same_weight,
    known_weights,
    part_name,
    reweighted_meaning,
    terms_of,
    weight_of,
)

ANOTHER_DEFINITION = 2.0  # digits of evidence that it takes to assume one
_MOST_OWN_DEFINITIONS = 6


def in_cells(cells: Mask, slip: Slip) -> dict[int, Slip]:
    """Give one slip to each marked cell."""
    return dict.fromkeys(np.flatnonzero(cells).tolist(), slip)


class RowSlips:
    """Searches for what explains several figures of a row at once.

    `own_definitions` are the terms and formulas that were worked out from the figures alone. Each
    is offered to all rows, which then have to be matched again.
    """

    def __init__(self, calculator: Calculator, matcher: Matcher):
        self._calculator, self._matcher = calculator, matcher
        self._weights = known_weights(calculator)
        self.own_definitions: set[tuple[str, str]] = set()

    def better_variations(self, row: Row) -> Iterator[tuple[str, str]]:
        """Yield the variations that give more of a row, or as much under the convention."""
        calculator, match = self._calculator, self._matcher.matches.get(row)
        proven = match if match and match.is_proven else None
        yield from self._as_own_part(row, proven.meaning) if proven else ()
        if proven and proven.is_sure and proven.follows_convention and not proven.fit.misses:
            return
        forms = [] if proven and proven.is_sure else self._matcher.all_as_labelled(row)[:2]
        labelled = next(iter(forms), None)
        matched = match if match and match.candidate.fit >= LIKELY else proven
        named = [each.meaning for each in (matched, *forms) if each]
        usual = [replace(each, settings=self._matcher.settings()) for each in named]
        starts: dict[Meaning, list[tuple[str, str]]] = {each: [] for each in (*usual, *named)}
        if labelled and not proven and not labelled.candidate.is_amount:
            # An unknown ratio may differ from ours in two ways at once.
            is_score = labelled.meaning.key in calculator.catalogue.of_kind(Model)
            starts |= {} if is_score else redefined(calculator, labelled.meaning)
        for meaning, needed in starts.items():
            with suppress(FincoreError):  # Not every two definitions go together.
                fewest = row.fit(calculator.values(meaning, row)).lead + 1
                fewest = max(fewest, proven.fit.lead + (meaning not in usual)) if proven else fewest
                for key, formula, values in variations(calculator, meaning, row):
                    fit = row.fit(values)
                    if fit.lead >= fewest and fit.is_half and fit.evidence >= ANOTHER_DEFINITION:
                        yield from (*needed, (key, formula))

    def _as_own_part(self, row: Row, held: Meaning) -> Iterator[tuple[str, str]]:
        """Yield a ratio as the definition of a model's part, if it is printed as that part."""
        calculator, part = self._calculator, f"x{names.part_number(row.label)}"
        models = models_of(row.table, self._matcher.candidates.labels)
        is_ratio = calculator.is_ratio(held) and held.scale == 1 and held.key.count(".") < 2
        if not is_ratio or held.key.partition(".")[0] in models:
            return
        tree = calculator.bound(held).tree
        for key in (f"{model}.{part}" for model in models):
            is_new = key in calculator.catalogue and not calculator.definition(key, to_text(tree))
            is_usable = is_new and not any("." in name for name in tree.names) and tree.args
            if is_usable and not self.is_miscopied(row, Meaning(key, key, settings=held.settings)):
                yield key, to_text(tree)

    def is_miscopied(self, row: Row, meaning: Meaning, doubt: float = 0) -> bool:
        """Tell whether one slip of copying, made all along a row, gives most of its figures."""
        calculator = self._calculator
        levels, values = calculator.levels(meaning), calculator.values(meaning, row)
        shifted = np.vstack([np.roll(levels, 1), np.roll(levels, -1)])
        lines = [-values, *calculator.shown(shifted, meaning, row)]
        with np.errstate(all="ignore"):
            if calculator.is_ratio(meaning) or meaning.measure == INDEX:
                lines.append(meaning.scale**2 / values)
            if meaning.measure in (GROWTH, SIGNED_GROWTH):
                index = calculator.values(replace(meaning, measure=INDEX, scale=1), row)
                lines += [values / index, values / np.abs(index)]
        found = np.vstack([row.gives(np.array(lines)), row.cuts_off(values)]) | row.gives(values)
        return bool(((found.mean(axis=1) >= 0.6) & (row.evidence(found) >= 3 + doubt)).any())

    def decide(self, row: Row, meaning: Meaning, is_settled: bool = False) -> Decision | None:
        """Decide a row whose weight is wrong, or in which one slip gives several figures.

        If another row has settled the meaning's definitions, no further one is looked for.
        """
        calculator = self._calculator
        if decision := self._with_known_slip(row, meaning):
            return decision
        misses = self._misses(row, calculator.values(meaning, row))
        if misses.sum() < 2:
            return None
        if decision := self.with_wrong_weight(row, meaning):
            return decision
        found = find_substitution(calculator, row, meaning)
        if not found or (found.hits & misses).sum() < misses.sum() / 2:
            return None
        if not is_settled and (own := as_definition(calculator, meaning, found)):
            self._add_definition(own)
            return None
        return Decision(meaning, in_cells(found.hits & misses, slip_of(calculator, meaning, found)))

    def look_for_definition(self, row: Row, meaning: Meaning) -> None:
        """Take up a definition of the author's own, if one gives every figure of a row."""
        calculator = self._calculator
        if self._misses(row, calculator.values(meaning, row)).sum() > 2:
            found = find_substitution(calculator, row, meaning)
            if found and found.hits.all():
                self._add_definition(as_definition(calculator, meaning, found))

    def _misses(self, row: Row, values: Array) -> Mask:
        """Mark the figures that differ, unless the row is known to follow from a wrong one."""
        return ~row.gives(values) & ~np.isnan(values) & (row not in self._matcher.targets)

    def _add_definition(self, own: tuple[str, str] | None) -> None:
        has_room = len(self.own_definitions) < _MOST_OWN_DEFINITIONS
        if own and has_room and not self._calculator.definition(*own):
            self.own_definitions.add(own)
            self._calculator.add_definition(*own)

    def _with_known_slip(self, row: Row, meaning: Meaning) -> Decision | None:
        """Put right a meaning that holds a printed weight, or a definition, that is a slip."""
        calculator, right, slip = self._calculator, meaning, None
        model = calculator.model_of(meaning.key)
        if model and meaning.key.endswith(".weighted") and meaning.formula != meaning.key:
            part = meaning.key.split(".")[1]
            used, own = factor_of(parse(meaning.formula)), weight_of(model, part)
            if not is_same_weight(used, own):
                right = replace(meaning, formula=meaning.key)
                slip = causes.weight_words(Addend(part_name(model, part), own, row.numbers), used)
        for setting in meaning.settings:
            if (definition := calculator.definition(*setting[1:])) and definition.slip:
                rest = tuple(each for each in right.settings if each != setting)
                right, slip = replace(right, settings=rest), Slip(Cause.WRONG_LINE, definition.slip)
        if not slip:
            return None
        as_printed, as_right = (row.gives(calculator.values(e, row)) for e in (meaning, right))
        slips = in_cells(as_printed & ~as_right, slip)
        return Decision(right, slips) if slips else None

    def with_wrong_weight(self, row: Row, meaning: Meaning, doubt: float = 0) -> Decision | None:
        """Decide a score or a weighted part in which one term has another weight in most years.

        `doubt` is further evidence that this needs, in digits. A negative one asks for less.
        """
        calculator = self._calculator
        values, terms = calculator.values(meaning, row), terms_of(calculator, row, meaning)
        if not (found := find_other_weight(row, values, terms, self._weights, doubt)):
            return None
        before = row.gives(values)
        if is_same_weight(found.used, found.term.weight) and found.hits[before].all():
            return Decision(reweighted_meaning(calculator, meaning, {found.term.part: found.used}))
        slip = causes.weight_words(found.term, found.used)
        slip = causes.hedged(slip) if doubt < 0 else slip
        return Decision(meaning, in_cells(found.hits & ~before, slip))
