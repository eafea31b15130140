"""Find another amount that, in the place of one input, gives a row's printed figures."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fincore.catalogue.binding import Bound
from fincore.catalogue.entries import Term
from fincore.catalogue.items import ITEMS
from fincore.catalogue.units import AMOUNT
from fincore.formulas import Array, parse, to_text
from fincore.formulas.evaluate import Mask
from fincore.text import Text
from fincore.topics.draft.causes import Cause, Family, Slip
from fincore.topics.draft.meanings import Calculator, Meaning
from fincore.topics.draft.rows import Row
from fincore.topics.draft.variations import is_similar

_EVIDENCE = {"0": 2.0, "": 3.5, "+": 5.0, "-": 5.0}  # needed by each way to change an input
# The ratios that may rightly take one of these for EBIT have that among their definitions.
_NET_PROFIT = ("net_profit", "profit_after_tax", "current_year_result")
_MOST_OF_ROW = 0.7  # A definition gives at least this share of a row.

_LEFT_OUT = Text("the item “{key}” is left out", "chybí položka „{key}“")
_REPLACED = Text(
    "the item “{other}” stands in place of “{key}”",
    "místo položky „{key}“ je použita položka „{other}“",
)
_TAKES_IN = Text(", so it takes in “{more}” too", ", takže je započtena i položka „{more}“")
_CHANGED = {
    "+": Text("the item “{other}” is added to “{key}”", "k položce „{key}“ je přičtena „{other}“"),
    "-": Text(
        "the item “{other}” is missing from “{key}”", "v položce „{key}“ chybí položka „{other}“"
    ),
}


@dataclass(frozen=True)
class Substitution:
    """An input `key` that is 0, or `other`, or `start` plus or minus `other`, as `way` says.

    `levels` are its values by year then, and `hits` the cells that the row then gives.
    """

    key: str
    way: str
    other: str
    start: str
    levels: Array
    hits: Mask

    @property
    def formula(self) -> str:
        """The input's definition, with its own line of the statements as `item.` and its key."""
        other = f"item.{self.other}" if self.other in ITEMS else self.other
        if self.way in _CHANGED:
            return to_text(parse(f"({self.start}) {self.way} {other}"))
        return self.way or other


def has_definitions(bound: Bound) -> bool:
    """Tell whether authors define this amount in several ways."""
    return isinstance(bound.entry, Term) and len(bound.entry.definitions) > 1


def _amount_inputs(calculator: Calculator, meaning: Meaning) -> dict[str, Bound]:
    inputs = calculator.inputs(meaning)
    return {key: bound for key, bound in inputs.items() if bound.entry.unit is AMOUNT}


def _trials(
    calculator: Calculator, meaning: Meaning, bound: Bound
) -> Iterator[tuple[str, str, Array]]:
    """Yield each way to change an input, with the formula that it starts from and its values."""
    amounts = calculator.amounts(meaning.is_peers)
    own = calculator.evaluation(meaning.is_peers).value(bound)
    yield "0", "", np.zeros_like(own)
    # A line is taken for another of its own statement.
    theirs = [getattr(calculator.catalogue[key], "statement", "") for key in calculator.amount_keys]
    is_alike = np.isin(theirs, ["", getattr(bound.entry, "statement", "")])
    yield "", "", np.where(is_alike[:, None] | (bound.key not in ITEMS), amounts, np.nan)
    starts = {to_text(bound.tree) if bound.kind == "formula" else bound.key: own}
    if has_definitions(bound) and isinstance(bound.entry, Term):
        for each in bound.entry.definitions.values():
            plain = Meaning(each.formula, is_peers=meaning.is_peers)
            starts.setdefault(each.formula, calculator.levels(plain))
    lines = np.nan_to_num(amounts[: len(ITEMS)])
    for start, levels in starts.items():
        yield "+", start, levels + lines
        yield "-", start, levels - lines


def find_substitution(calculator: Calculator, row: Row, meaning: Meaning) -> Substitution | None:
    """Find the simplest change of one input that gives two or more of the cells that differ."""
    if calculator.reads_points(meaning):
        return None
    values = calculator.values(meaning, row)
    before = row.gives(values)
    misses = ~before & ~np.isnan(values)
    # Small changes of an input are many, so a cell counts by how far it is off.
    worth = np.minimum(row.digits_off(values), row.digits + 0.3) * misses
    best, most = None, (0, 0.0)
    for depth, (key, bound) in enumerate(_amount_inputs(calculator, meaning).items()):
        for way, start, levels in _trials(calculator, meaning, bound):
            hits = row.gives(calculator.with_inputs(meaning, row, {key: levels}))
            counts = hits.sum(axis=1) * ((hits & misses).sum(axis=1) > 1)
            counts *= (hits * worth).sum(axis=1) >= _EVIDENCE[way]
            line = int(np.argmax(counts))
            rank = (
                int(counts[line]),
                -_EVIDENCE[way] + 0.5 * has_definitions(bound) - 0.01 * depth,
            )
            if counts[line] and rank > most:
                other = "" if way == "0" else calculator.amount_keys[line]
                best, most = Substitution(key, way, other, start, levels[line], hits[line]), rank
    return best


def as_definition(
    calculator: Calculator, meaning: Meaning, found: Substitution
) -> tuple[str, str] | None:
    """Return a term and its formula, if a substitution is the author's own definition of it.

    A term's definition stays near its usual value. A line of the statements has none, but a sum
    or a ratio that reads the line may be defined with another line added or left out.
    """
    inputs, evaluation = calculator.inputs(meaning), calculator.evaluation(meaning.is_peers)
    key, bound = found.key, inputs[found.key]
    is_cycle = found.other not in ("", *ITEMS) and key in calculator.inputs(Meaning(found.other))
    is_after_tax = key == "ebit" and not found.way and found.other in _NET_PROFIT
    if is_cycle or is_after_tax or found.hits.mean() < _MOST_OF_ROW:
        return None
    is_term = has_definitions(bound) or (isinstance(bound.entry, Term) and key not in ITEMS)
    usual = evaluation.value(bound)[0]
    if found.way == "0" or not is_similar(found.levels, usual):
        return None
    if is_term:
        return key, found.formula
    readers = (each for each in inputs.values() if key in each.inputs and each.key not in ITEMS)
    whole = next((each for each in readers if isinstance(each.entry, Term)), None)
    if not whole or not found.way or not found.hits.all():
        return None
    changed = parse(f"{key} {found.way} {found.other}")
    return whole.key, to_text(whole.tree.substitute(lambda n: changed if n.name == key else n))


def _words(
    calculator: Calculator, meaning: Meaning, key: str, way: str, other: str, levels: Array
) -> Text:
    def label(each: str) -> Text:
        return calculator.catalogue[each].label.lower()

    if way == "0":
        return _LEFT_OUT.format(key=label(key))
    words = _CHANGED.get(way, _REPLACED).format(key=label(key), other=label(other))
    if not way and key in ITEMS:
        excess = levels - calculator.levels(Meaning(key, is_peers=meaning.is_peers))[0]
        for more, amounts in zip(
            calculator.amount_keys[: len(ITEMS)], calculator.amounts(meaning.is_peers), strict=False
        ):
            if np.nansum(excess) > 0 and np.allclose(amounts, excess, equal_nan=True):
                return words + _TAKES_IN.format(more=label(more))
    return words


def slip_of(calculator: Calculator, meaning: Meaning, found: Substitution) -> Slip:
    """Put a substitution into words."""
    words = _words(calculator, meaning, found.key, found.way, found.other, found.levels)
    return Slip(Cause.TERM_LEFT_OUT if found.way == "0" else Cause.WRONG_LINE, words)


def wrong_lines(calculator: Calculator, row: Row, meaning: Meaning, cell: int) -> Iterator[Family]:
    """Yield, for one cell, the slips of leaving an input out or taking another line for it."""
    inputs, amounts = _amount_inputs(calculator, meaning), calculator.amounts(meaning.is_peers)
    if calculator.reads_points(meaning):
        return
    keys = calculator.amount_keys[: len(ITEMS)]
    doubt = float(np.log10(max(len(inputs), 1)))
    for key, bound in inputs.items():
        own = calculator.evaluation(meaning.is_peers).value(bound)
        lines = amounts[: len(ITEMS)]
        for way, levels in (("0", 0 * own), ("", lines), ("+", own + lines), ("-", own - lines)):

            def words(line: int, key: str = key, way: str = way, levels: Array = levels) -> Text:
                return _words(calculator, meaning, key, way, keys[line], levels[line])

            if way != "0" or key != meaning.key:
                values = calculator.with_inputs(meaning, row, {key: levels})[:, cell]
                cause = Cause.TERM_LEFT_OUT if way == "0" else Cause.WRONG_LINE
                yield Family(cause, values, words, doubt + (0.6 if way in _CHANGED else 0.3))
