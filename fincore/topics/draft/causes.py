"""The kinds of slip, and the search for the one that gives a printed figure.

Each kind offers a family of values. A small family that holds the figure is a better
explanation than a large one, which might hold it by chance.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from fincore.formulas import Array
from fincore.formulas.evaluate import Mask
from fincore.readers.thesis.tables import Figure
from fincore.text import Text, exact, rounded
from fincore.topics.draft.rows import Row


class Cause(StrEnum):
    """Why a printed figure is not the computed one. The values are written to CSV."""

    MISTYPED_DIGIT = "mistyped_digit"
    TRANSPOSED_DIGITS = "transposed_digits"
    WRONG_SIGN = "wrong_sign"
    NEIGHBOURING_YEAR = "neighbouring_year"
    NEIGHBOURING_ROW = "neighbouring_row"
    GROWTH_ON_WRONG_YEAR = "growth_on_wrong_year"
    WRONG_WEIGHT = "wrong_weight"
    TERM_LEFT_OUT = "term_left_out"
    WRONG_UNIT = "wrong_unit"
    WRONG_LINE = "wrong_line"
    UPSIDE_DOWN = "upside_down"
    OTHER_DEFINITION = "other_definition"
    CUT_OFF = "cut_off"
    ROUNDED_ON_THE_WAY = "rounded_on_the_way"
    VERDICT_DOES_NOT_FIT_SCORE = "verdict_does_not_fit_score"
    CARRIED_INPUT = "carried_input"


@dataclass(frozen=True)
class Slip:
    """A cause that gives a printed figure, in words. `origin` is the cell that it comes from."""

    cause: Cause
    words: Text
    origin: Figure | None = None


Priced = tuple[float, Slip]


@dataclass(frozen=True)
class Family:
    """The values that one kind of slip would give in one cell, and the words for each.

    `doubt` is added to the digits that the family's size costs. The values may be off by `margin`,
    as they come from rounded figures.
    """

    cause: Cause
    values: Sequence[float] | Array
    words: Callable[[int], Text]
    doubt: float = 0.0
    margin: float = 0.0


@dataclass(frozen=True)
class Addend:
    """One term of a sum: its `values` in each cell of a row, which include its `weight`."""

    label: Text
    weight: float
    values: Array
    part: str = ""  # its name in a model
    beside: tuple[float, ...] = ()  # the weights of that model's neighbouring parts


_MISTYPED = Text("one digit seems to be mistyped", "zřejmě jde o překlep v jedné číslici")
_EXTRA = Text("one digit is extra or missing", "jedna číslice přebývá nebo chybí")
_TRANSPOSED = Text("two digits are swapped", "dvě číslice jsou přehozené")
_SIGN = Text("the sign is reversed", "znaménko je opačné")
_CUT_OFF = Text(
    "the further digits are cut off, not rounded", "další číslice jsou odříznuty místo zaokrouhlení"
)
_COARSER = Text(
    "it is rounded to fewer places than it shows", "údaj je zaokrouhlen na méně míst, než ukazuje"
)
_TWICE = Text("it is rounded twice", "údaj je zaokrouhlen dvakrát po sobě")
_TIMES = Text(
    "it is {factor} times too large, as if in another unit",
    "údaj je {factor}krát větší, jako by byl v jiné jednotce",
)
_FRACTION = Text(
    "it is {factor} times too small, as if in another unit",
    "údaj je {factor}krát menší, jako by byl v jiné jednotce",
)
OF_YEAR = Text("this is the figure for {year}", "jde o údaj za rok {year}")
OF_ROW = Text("this is the figure of the row “{label}”", "jde o údaj z řádku „{label}“")
_LEFT_OUT = Text("the term {term} is left out", "chybí člen {term}")
_TERM_SIGN = Text("the term {term} has the opposite sign", "člen {term} má opačné znaménko")
_WEIGHT = Text(
    "the term {term} has the weight {used} instead of {right}",
    "člen {term} má váhu {used} místo {right}",
)
_NO_WEIGHT = Text(
    "the term {term} is not multiplied by its weight, {right}",
    "člen {term} není vynásoben svou váhou {right}",
)
ROUNDED = Text(
    "it is computed from figures that were already rounded",
    "údaj je vypočten z již zaokrouhlených hodnot",
)

_MAYBE = Text(
    "{words}, though with so few digits that may be chance",
    "{words}; při tak malém počtu číslic však může jít o náhodu",
)
_EITHER = Text("{first}, or else {second}", "{first}, případně {second}")

_TYPING = (Cause.MISTYPED_DIGIT, Cause.TRANSPOSED_DIGITS)
_AS_LIKELY, _SHARED, _LAST_RESORT = 0.7, 1.2, 10.0  # digits
_MOST_DECIMALS = 4
_SMALL_FAMILY, _MOST_CHANCE = 12, 0.25
PLAIN_WORDS = (_MISTYPED, _TRANSPOSED, _SIGN, _CUT_OFF)  # They add nothing to their cause's name.
_UNITS = (100, 1000, 1_000_000)


def _digits(value: float, step: float) -> str:
    return str(abs(round(rounded(value / step))))


def swapped(value: float, step: float) -> list[float]:
    """List what a value, rounded to `step`, becomes when two adjacent digits change places."""
    digits = _digits(value, step).zfill(1 + max(0, round(-np.log10(step))))
    texts = (
        digits[:i] + digits[i + 1] + digits[i] + digits[i + 2 :] for i in range(len(digits) - 1)
    )
    return [np.copysign(int(text) * step, value) for text in texts if text != digits]


def mistyped(value: float, step: float) -> list[float]:
    """List what a value, rounded to `step`, becomes when one digit is another."""
    digits = _digits(value, step).zfill(1 + max(0, round(-np.log10(step))))
    texts = (digits[:i] + d + digits[i + 1 :] for i in range(len(digits)) for d in "0123456789")
    return [np.copysign(int(text) * step, value) for text in texts if text != digits]


def _misplaced(value: float, step: float) -> list[float]:
    """List what a value becomes when one digit is dropped or one is added."""
    digits = _digits(value, step)
    texts = [digits[:i] + digits[i + 1 :] for i in range(len(digits)) if digits[1:]]
    texts += [digits[:i] + d + digits[i:] for i in range(len(digits) + 1) for d in "0123456789"]
    return [np.copysign(int(text) * step, value) for text in texts]


def _always(words: Text) -> Callable[[int], Text]:
    return lambda _: words


def shortened(row: Row, values: Array) -> tuple[Mask, Mask]:
    """Mark the figures that are cut off, and those that are rounded to one place too few."""
    coarse = np.round(values / row.steps, -1) * row.steps
    return row.cuts_off(values) & ~row.gives(values), row.gives(coarse) & ~row.gives(values)


def of_figure(row: Row, cell: int, values: Array, habits: Sequence[bool]) -> Iterator[Family]:
    """Yield the slips that happen as a right value is copied into its cell.

    `habits` tell whether the author also `shortened` other figures in each of the two ways.
    """
    right, step, digits = float(values[cell]), float(row.steps[cell]), row.digits[cell]
    cut = np.trunc(right / step) * step
    yield Family(Cause.WRONG_SIGN, [-right], _always(_SIGN))
    yield Family(Cause.WRONG_SIGN, [-cut], _always(_SIGN), 0.5 if habits[0] else 1.0)
    yield Family(Cause.CUT_OFF, [cut], _always(_CUT_OFF), -0.2 if habits[0] else 0.6)
    if digits >= 2 and step < 1:
        coarse = rounded(right / step, -1) * step
        yield Family(
            Cause.ROUNDED_ON_THE_WAY, [coarse], _always(_COARSER), 0.9 if habits[1] else 1.5
        )
    twice = rounded(rounded(right / step, 1)) * step
    yield Family(Cause.ROUNDED_ON_THE_WAY, [twice], _always(_TWICE))
    shown = rounded(right / step) * step
    for pattern, power in ((_TIMES, 1), (_FRACTION, -1)):
        words = [pattern.format(factor=exact(factor)) for factor in _UNITS]
        for value in (right, shown) if row.numbers[cell] else ():
            scaled = [value * float(factor) ** power for factor in _UNITS]
            yield Family(Cause.WRONG_UNIT, scaled, words.__getitem__)
    others = [other for other in (cell - 1, cell + 1) if 0 <= other < len(values)]
    others = [other for other in others if row.figures[other].years]
    years = [OF_YEAR.format(year=row.figures[other].years[-1]) for other in others]
    yield Family(Cause.NEIGHBOURING_YEAR, values[others], years.__getitem__)
    if digits >= 1 or step < 1:
        yield Family(Cause.TRANSPOSED_DIGITS, swapped(right, step), _always(_TRANSPOSED), 0.2)
        yield Family(Cause.MISTYPED_DIGIT, mistyped(right, step), _always(_MISTYPED), -0.3)
    if digits >= 2:
        yield Family(Cause.MISTYPED_DIGIT, _misplaced(right, step), _always(_EXTRA), 0.3)


def of_neighbours(labels: Sequence[str], values: Sequence[float]) -> Family:
    """Return the slip of copying the figure from the row above or below."""
    words = [OF_ROW.format(label=label) for label in labels]
    return Family(Cause.NEIGHBOURING_ROW, values, words.__getitem__, 0.1)


def hedged(slip: Slip) -> Slip:
    """Add to a slip's words that it may give the figure by chance."""
    return Slip(slip.cause, _MAYBE.format(words=slip.words))


def weight_words(term: Addend, used: float) -> Slip:
    """Say that a term has another weight than its own."""
    if used == 0:
        return Slip(Cause.TERM_LEFT_OUT, _LEFT_OUT.format(term=term.label))
    if used == -term.weight:
        return Slip(Cause.WRONG_SIGN, _TERM_SIGN.format(term=term.label))
    pattern = _NO_WEIGHT if abs(used) == 1 else _WEIGHT
    words = pattern.format(term=term.label, used=exact(used), right=exact(term.weight))
    return Slip(Cause.WRONG_WEIGHT, words)


def other_weights(
    terms: Sequence[Addend], known: Sequence[float]
) -> Iterator[tuple[float, list[tuple[Addend, float]]]]:
    """Yield groups of wrong weights for the terms of a sum, each with the doubt that it adds.

    `known` are the weights of similar models, which may have been taken by mistake.
    """
    weighted = [term for term in terms if abs(term.weight) != 1]

    def step(weight: float) -> float:
        return 10.0 ** -len(f"{abs(weight):.6g}".partition(".")[2])

    if len(terms) > 1:
        yield -0.1, [(term, 0.0) for term in terms]
        yield 0.3, [(term, -term.weight) for term in terms]
    yield 0.1, [(term, float(np.sign(term.weight))) for term in weighted]
    slips = [
        (t, w)
        for t in weighted
        for w in (*swapped(t.weight, step(t.weight)), *(t.weight * k for k in (10, 0.1, 2)))
    ]
    yield 0.0, slips
    yield 0.2, [(t, w) for t in weighted for w in t.beside if w != t.weight]
    yield 0.0, [(t, w) for t in weighted for w in known if w != t.weight and 0.5 < w / t.weight < 2]
    yield 0.0, [(t, w) for t in weighted for w in mistyped(t.weight, step(t.weight)) if w]


def of_sum(
    terms: Sequence[Addend], known: Sequence[float], cell: int, right: float, margin: float
) -> Iterator[Family]:
    """Yield the slips in adding up a sum: a term left out, or a wrong weight."""
    for doubt, pairs in other_weights(terms, known):
        values = [right + term.values[cell] * (used / term.weight - 1) for term, used in pairs]
        slips = [weight_words(term, round(used, 9)) for term, used in pairs]
        if slips:
            words = [slip.words for slip in slips]
            yield Family(slips[0].cause, values, words.__getitem__, doubt, margin)


def rounded_early(terms: Sequence[Addend], values: Array, step: float) -> Array:
    """Return a line for each way to add up terms, or parts times their weights, once rounded."""
    weights = np.array([[term.weight] for term in terms])
    exact_terms = np.array([term.values for term in terms])
    places = range(2, _MOST_DECIMALS + 1)
    early = [np.round(exact_terms, each) for each in places if 10.0**-each <= 10 * step]
    early += [weights * np.round(exact_terms / weights, each) for each in places]
    return np.array([values + (each - exact_terms).sum(axis=0) for each in early])


def _cost(family: Family, row: Row, cell: int, right: float) -> Priced | None:
    """Return a family's slip that gives a figure, unless by chance, with its cost in digits."""
    number, step = row.numbers[cell], row.steps[cell]
    values, width = np.asarray(family.values, dtype=float), step + 2 * family.margin
    giving = np.flatnonzero(np.abs(values - number) <= width / 2 + step * 1e-9)
    if not giving.size:
        return None
    distinct = np.unique(np.round(values[np.isfinite(values)] / step)) * step
    cost = float(np.log10(distinct.size * width / step)) + family.doubt
    # Where a family's values lie thick, one of them is bound to be the figure.
    reach = max(abs(number - right), 5 * step)
    crowd = np.count_nonzero(np.abs(distinct - number) <= reach) * width / (2 * reach)
    is_chance = distinct.size > _SMALL_FAMILY and crowd * 10**family.doubt > _MOST_CHANCE
    slip = Slip(family.cause, family.words(int(giving[0])))
    if family.cause not in _TYPING and (is_chance or cost > row.digits[cell] + 0.2):
        if family.cause is not Cause.WRONG_WEIGHT:
            return None
        # A weight is the usual slip in a model, so it is worth naming if nothing else fits.
        return cost + _LAST_RESORT, hedged(slip)
    return cost, slip


def possible_slips(row: Row, cell: int, right: float, families: Iterable[Family]) -> list[Priced]:
    """List the slips that give a printed figure, with what each costs in digits."""
    return list(filter(None, (_cost(family, row, cell, right) for family in families)))


def likeliest(possible: Mapping[int, Sequence[Priced]]) -> Iterator[tuple[int, Slip]]:
    """Pick for each cell of a row the slip that is least likely to give it by chance.

    One that gives other cells too is likelier. If a slip of another kind is nearly as likely, the
    words name that one as well.
    """
    counts = Counter(slip for own in possible.values() for slip in {slip for _, slip in own})

    def cost(priced: Priced) -> float:
        return priced[0] - _SHARED * (counts[priced[1]] > 1 and priced[1].cause not in _TYPING)

    for cell, own in possible.items():
        if not (ranked := sorted(own, key=cost)):
            continue
        best = ranked[0][1]
        rivals = (each[1] for each in ranked if cost(each) <= cost(ranked[0]) + _AS_LIKELY)
        others = (each for each in rivals if each.cause not in (best.cause, Cause.MISTYPED_DIGIT))
        rival = next(others, None)
        if rival and not {best.cause, rival.cause} & {Cause.ROUNDED_ON_THE_WAY, Cause.CUT_OFF}:
            best = Slip(best.cause, _EITHER.format(first=best.words, second=rival.words))
        yield cell, best
