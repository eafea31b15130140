"""What a printed row may mean, and the values that each meaning gives."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fincore.catalogue.binding import EVERYWHERE, RELATED, Binder, Bound, Override
from fincore.catalogue.catalogue import Catalogue
from fincore.catalogue.entries import Choice, Definition, Model, Ratio, Term, When
from fincore.catalogue.forks import IN_USE, ForkingBinder
from fincore.catalogue.items import ITEMS
from fincore.catalogue.model_parts import PartTerm
from fincore.catalogue.units import AMOUNT, GRADE
from fincore.engine.analysis import Analysis
from fincore.engine.evaluation import Evaluation
from fincore.errors import FincoreError
from fincore.formulas import Array, Evaluator, name, parse, to_text
from fincore.formulas.write import to_words
from fincore.text import EMPTY, Text
from fincore.topics.draft.rows import Row
from fincore.topics.robustness.combinations import Combinations, Indexes, forked

LEVEL, CHANGE, INDEX, BASE_INDEX = "level", "change", "index", "base_index"
GROWTH, SIGNED_GROWTH = "growth", "signed_growth"
REVERSED = "reversed"  # Textbooks also give the grades 1 to 5 as the points 4 to 0.
WORST_GRADE = 5

Setting = tuple[str, str, str]  # a scope, a term or switch, and its definition


@dataclass(frozen=True)
class Meaning:
    """One reading of a row: `scale` times a `measure` of a formula, under some `settings`.

    `key` is the catalogue's key that the row shows, if there is one, such as ``in05.x1.weighted``.
    `base` is what a share is taken of, and is already in `formula`.
    """

    formula: str
    key: str = ""
    measure: str = LEVEL
    scale: float = 1.0
    base: str = ""
    is_peers: bool = False
    settings: tuple[Setting, ...] = ()

    @property
    def subject(self) -> str:
        """The ratio, amount or part of a model that is shown, without `.weighted` or the like."""
        return ".".join(self.key.split(".")[:2])

    @property
    def is_plain(self) -> bool:
        """Whether the row shows the value of `key` itself."""
        return self.measure == LEVEL and self.formula == self.key

    @property
    def full_formula(self) -> str:
        """The formula, with each name read from the peer sample if the row is about that."""
        if not self.is_peers:
            return self.formula
        return to_text(parse(self.formula).substitute(lambda node: name(f"peers.{node.name}")))


@dataclass(frozen=True)
class Readings:
    """A formula's values under every combination of definitions.

    `taken` has a line for each line of `values`, and a column for each choice in `options`. A cell
    is a position among that choice's options, or -1 where the choice makes no difference. The
    first option is the one in use, under its name if it has one.
    """

    values: Array
    taken: NDArray[np.int8]
    options: Mapping[str, tuple[str, ...]]

    def settings(self, line: int) -> tuple[Setting, ...]:
        """List the definitions that one line reads."""
        pairs = zip(self.options.items(), self.taken[line], strict=True)
        found = ((choice, names[place]) for (choice, names), place in pairs if place >= 0)
        return tuple((EVERYWHERE, choice, option) for choice, option in found if option)


def _unguarded(catalogue: Catalogue) -> Catalogue:
    """Drop the conditions, such as positive equity, without which a ratio says nothing."""

    def kept(conditions: tuple[When, ...]) -> tuple[When, ...]:
        return tuple(each for each in conditions if not re.fullmatch(r"[\w +]+ > 0", each.formula))

    ratios = (each for each in catalogue.values() if isinstance(each, Ratio | PartTerm))
    return catalogue.extended(replace(e, valid_if=kept(e.valid_if)) for e in ratios if e.valid_if)


class Calculator:
    """Evaluates meanings on one firm's figures, starting from an analysis's convention.

    It divides by negative equity as an author would, so that her arithmetic can be checked.
    """

    def __init__(self, analysis: Analysis):
        self.analysis = analysis
        self.catalogue = self._named = _unguarded(analysis.catalogue)
        self.years = analysis.evaluation.figures.years
        self._binders: dict[tuple[bool, tuple[Setting, ...]], Binder] = {}
        self._columns: dict[Row, tuple[Indexes, Indexes]] = {}
        self._amounts: dict[bool, Array] = {}
        self._readings: dict[tuple[str, bool], Readings] = {}
        self._keys_read: dict[tuple[str, bool], set[str]] = {}
        self._forking = self._forking_binder()

    def _forking_binder(self) -> ForkingBinder:
        overrides, pinned = self.analysis.convention.overrides, self.evaluation().figures.pinned
        return ForkingBinder(self.catalogue, overrides, True, pinned)

    @property
    def has_peers(self) -> bool:
        return self.analysis.evaluation.related("peers") is not None

    def evaluation(self, is_peers: bool = False) -> Evaluation:
        """Return the evaluation of the firm's own figures, or of its peer sample's."""
        own = self.analysis.evaluation
        return (own.related("peers") or own) if is_peers else own

    def add_definition(self, key: str, formula: str) -> None:
        """Offer one more definition of a term from now on. The formula is also its name."""
        term = self.catalogue[key]
        assert isinstance(term, Term)
        definitions = {**term.definitions, formula: Definition(formula)}
        self.catalogue = self.catalogue.extended([replace(term, formula=definitions)])
        self._forking = self._forking_binder()
        self._keys_read = {each: read for each, read in self._keys_read.items() if key not in read}

    def definition(self, choice: str, option: str) -> Definition | None:
        """Look up a named definition. A switch such as `balances` has none."""
        entry = self.catalogue[choice]
        return entry.definitions.get(option) if isinstance(entry, Term) else None

    def in_words(self, choice: str, option: str) -> Text:
        """Write one definition of a term, by default the one in use, or one option of a switch."""
        entry = self.catalogue[choice]
        if isinstance(entry, Choice):
            return entry.options[option]
        bound = self.bound(
            Meaning(choice, settings=((EVERYWHERE, choice, option),) if option else ())
        )
        words = {each: bound.inputs[each].entry.label.lower() for each in bound.tree.names}
        return to_words(bound.tree, words)

    def readings(self, formula: str, is_peers: bool = False) -> Readings | None:
        """Evaluate a formula under all definitions. Return None if that cannot be done."""
        place = formula, is_peers
        if place not in self._keys_read:
            self._keys_read[place] = set()
            # If further definitions make too many combinations, the earlier readings stay.
            with suppress(FincoreError):
                root = forked(self._forking, Meaning(formula, is_peers=is_peers).full_formula)
                self._readings[place] = self._all_readings(root)
                self._keys_read[place] = {each.key for each in root.walk()}
        return self._readings.get(place)

    def keys_read(self, meaning: Meaning) -> set[str]:
        """Return the keys that a meaning reads under any definitions."""
        self.readings(meaning.formula, meaning.is_peers)
        return self._keys_read[meaning.formula, meaning.is_peers]

    def _all_readings(self, root: Bound) -> Readings:
        batch = Combinations(self.analysis, [root])
        options = {}
        for choice, names in batch.options.items():
            in_use = {fork.definition for fork in batch.forks[choice]}
            options[choice] = (in_use.pop() if len(in_use) == 1 else IN_USE, *names[1:])
        order = np.argsort(batch.changes, kind="stable")
        values = batch.values(root, range(len(self.years)))
        return Readings(values[order], batch.rows[order], options)

    def bound(self, meaning: Meaning, is_guarded: bool = False) -> Bound:
        """Bind a meaning's formula under its settings, for the firm or its peers alike."""
        if (place := (is_guarded, meaning.settings)) not in self._binders:
            overrides = {key: dict(own) for key, own in self.analysis.convention.overrides.items()}
            for scope, choice, option in meaning.settings:
                overrides.setdefault(scope, {})[choice] = Override(option, "")
            catalogue = self.analysis.catalogue if is_guarded else self._named
            self._binders[place] = Binder(catalogue, overrides)
        binder, tree = self._binders[place], parse(meaning.formula)
        return binder.key(tree.name) if tree.op == "name" else binder.formula(meaning.formula)

    def why_undefined(self, meaning: Meaning, row: Row, cell: int) -> Text:
        """Say why a cell has no value, or none that makes sense. The text is empty if it has."""
        last, first = (each[cell] for each in self.columns(row))
        bound, evaluation = self.bound(meaning, True), self.evaluation(meaning.is_peers)
        columns = (
            (last, first) if meaning.measure in (CHANGE, GROWTH, SIGNED_GROWTH, INDEX) else (last,)
        )
        reasons = (evaluation.reason(bound, column) for column in columns if column >= 0)
        return next(filter(None, reasons), EMPTY)

    def variants(self, meaning: Meaning) -> Iterator[tuple[str, Meaning]]:
        """Yield a meaning with each one definition changed, after the key that is redefined."""
        readings = self.readings(meaning.formula, meaning.is_peers)
        for choice, options in readings.options.items() if readings else ():
            rest = tuple(each for each in meaning.settings if each[1] != choice)
            for option in filter(None, options):
                other = replace(meaning, settings=(*rest, (EVERYWHERE, choice, option)))
                with suppress(FincoreError):  # Not every two definitions go together.
                    self.bound(other)
                    yield choice, other

    def levels(self, meaning: Meaning) -> Array:
        """Return a meaning's formula by year, as one line."""
        return self.evaluation(meaning.is_peers).value(self.bound(meaning))

    def values(self, meaning: Meaning, row: Row) -> Array:
        """Return what a row should print in each of its cells."""
        values: Array = self.shown(self.levels(meaning), meaning, row)[0]
        return values

    def columns(self, row: Row) -> tuple[Indexes, Indexes]:
        """Find the year of each figure, and the year that it is compared with. -1 is neither."""
        if row not in self._columns:
            place = {year: column for column, year in enumerate(self.years)}
            spans = [figure.years or (0,) for figure in row.figures]
            self._columns[row] = (
                np.array([place.get(span[-1], -1) for span in spans]),
                np.array([place.get(span[0] if span[1:] else span[0] - 1, -1) for span in spans]),
            )
        return self._columns[row]

    def shown(self, levels: Array, meaning: Meaning, row: Row) -> Array:
        """Turn lines of values by year into what the row's cells would print."""
        last, first = self.columns(row)
        values = np.where(last < 0, np.nan, levels[:, last])
        if meaning.measure != LEVEL:
            with np.errstate(all="ignore"):
                before = np.where(first < 0, np.nan, levels[:, first])
                values = _MEASURES[meaning.measure](values, before)
            values[np.isinf(values)] = np.nan
        return meaning.scale * values

    def with_inputs(self, meaning: Meaning, row: Row, given: Mapping[str, Array]) -> Array:
        """Return what a row would print if some keys had other values, a line for each line."""
        count = max(map(len, given.values()))
        done: dict[tuple[Bound, Evaluation], Array] = {}

        def value(bound: Bound, evaluation: Evaluation) -> Array:
            if bound.key in given:
                return given[bound.key]
            if (bound, evaluation) not in done:
                done[bound, evaluation] = compute(bound, evaluation)
            return done[bound, evaluation]

        def compute(bound: Bound, evaluation: Evaluation) -> Array:
            if bound.kind in RELATED or not any(each.key in given for each in bound.walk()):
                return evaluation.value(bound)
            evaluate = Evaluator(lambda n: value(bound.inputs[n], evaluation), self.years, count)
            values = evaluate(bound.tree)
            for condition, _ in bound.conditions:
                values = np.where(np.abs(evaluate(condition)) > 0, values, np.nan)
            return values

        levels = value(self.bound(meaning), self.evaluation(meaning.is_peers))
        return self.shown(np.broadcast_to(levels, (count, len(self.years))), meaning, row)

    def inputs(self, meaning: Meaning) -> dict[str, Bound]:
        """List by key all that a meaning reads, at any depth, the outermost first."""
        found: dict[str, Bound] = {}
        for bound in self.bound(meaning).walk():
            if bound.key in self.catalogue:
                found.setdefault(bound.key, bound)
        return found

    def reads_points(self, meaning: Meaning) -> bool:
        """Tell whether a meaning goes in steps, so that many other inputs would give the same."""
        return any(key.endswith(".points") for key in self.inputs(meaning))

    def is_graded(self, key: str) -> bool:
        """Tell whether a key is a grade from 1 to 5, or a mean of such grades."""
        model = self.model_of(key)
        is_whole = model and model.points_unit is GRADE and not key.endswith(("weighted", "share"))
        return bool(is_whole and self.reads_points(Meaning(key)))

    def model_of(self, key: str) -> Model | None:
        """Find the model whose score or part a key is."""
        entry = self.catalogue.get(key.partition(".")[0])
        return entry if isinstance(entry, Model) else None

    def is_amount(self, formula: str) -> bool:
        """Tell whether a formula only adds up amounts of money, perhaps with constant factors."""
        tree = parse(formula)
        if tree.op == "name":
            key = tree.name.removeprefix("without_subsidies.")
            return getattr(self.catalogue.get(key), "unit", None) is AMOUNT
        named = [arg for arg in tree.args if arg.names and arg.names != ("days",)]
        is_linear = tree.op in ("+", "-", "neg", "prev") or len(named) == 1
        return is_linear and all(self.is_amount(to_text(arg)) for arg in named)

    def is_ratio(self, meaning: Meaning) -> bool:
        """Tell whether a meaning is a ratio as it stands, which could be printed upside down."""
        is_score = isinstance(self.catalogue.get(meaning.key), Model)
        is_level = meaning.measure == LEVEL and not meaning.base and not is_score
        return is_level and not self.is_amount(meaning.formula)

    @cached_property
    def amount_keys(self) -> list[str]:
        """The keys of all amounts of money, with the main lines of the statements first."""
        entries = (each for each in self.catalogue.values() if not isinstance(each, Choice))
        keys = [each.key for each in entries if each.unit is AMOUNT and "." not in each.key]
        return sorted(keys, key=lambda key: ITEMS[key].kind == "detail" if key in ITEMS else 2)

    def amounts(self, is_peers: bool) -> Array:
        """Return a line by year for each of `amount_keys`."""
        if is_peers not in self._amounts:
            bounds = map(self.analysis.bound, self.amount_keys)
            self._amounts[is_peers] = np.vstack([*map(self.evaluation(is_peers).value, bounds)])
        return self._amounts[is_peers]


_MEASURES = {
    REVERSED: lambda now, before: WORST_GRADE - now,
    CHANGE: lambda now, before: now - before,
    GROWTH: lambda now, before: (now - before) / np.abs(before),
    SIGNED_GROWTH: lambda now, before: (now - before) / before,
    INDEX: lambda now, before: now / before,
    BASE_INDEX: lambda now, before: now / now[:, :1],
}
