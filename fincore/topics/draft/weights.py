"""The weights in a model's score: as the catalogue has them, and as a thesis may have used them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fincore.catalogue.entries import Model
from fincore.catalogue.model_parts import qualify, reweighted, score_terms, weighted_parts
from fincore.formulas import Array, Node, addends, parse, to_text
from fincore.formulas.evaluate import Mask
from fincore.text import Text, rounded
from fincore.topics.draft.causes import Addend, other_weights
from fincore.topics.draft.meanings import LEVEL, Calculator, Meaning
from fincore.topics.draft.rows import Row

_MOST_TIMES = 12  # A wrong weight is at most a misplaced decimal point off.
_SAME_WEIGHT = 0.015  # Rounding a weight changes it by at most this share.


@dataclass(frozen=True)
class OtherWeight:
    """The weight that one `term` is `used` with, and the cells that the row then gives."""

    term: Addend
    used: float
    hits: Mask


def is_same_weight(used: float, own: float) -> bool:
    """Tell whether a weight is a model's own, as a textbook gives it with more or fewer places."""
    is_rounded = any(
        abs(rounded(longer, places) - shorter) < 1e-9
        for longer, shorter in ((used, own), (own, used))
        for places in (0, 1, 2, 3, 9)
    )
    return is_rounded and abs(used / own - 1) <= _SAME_WEIGHT


def weight_of(model: Model, part: str) -> float:
    """Return the factor, sign included, with which a part or its points enter the score."""
    for sign, term in score_terms(model):
        if term.names in ((part,), (f"{part}.points",)):
            numbers = [arg.value for arg in term.args if arg.op == "number"]
            negated = [-arg.args[0].value for arg in term.args if arg.op == "neg"]
            factor = next(iter(numbers + negated), 1.0)
            return sign * (1 / factor if term.op == "/" else factor)
    return 1.0


def whole_weights(model: Model) -> dict[str, float]:
    """Return the weights that textbooks often give as 1, such as Altman's 0.999."""
    return {part: 1.0 for part in weighted_parts(model) if 0.995 < weight_of(model, part) < 1}


def with_weights(model: Model, weights: Mapping[str, float]) -> str:
    """Write a model's score with other weights on some parts, or as its key if there are none."""
    changed = model
    for part, weight in weights.items():
        changed = reweighted(changed, part, weight)
    tree = qualify(model, parse(changed.definitions[changed.standard].formula))
    return to_text(tree) if weights else model.key


def factor_of(tree: Node) -> float:
    """Return the number in a product such as `-0.1 * x4`."""
    first = tree.args[0]
    return (
        -factor_of(first)
        if tree.op == "neg"
        else -first.args[0].value
        if first.op == "neg"
        else first.value
    )


def known_weights(calculator: Calculator) -> list[float]:
    """List the weights of all models, as one may be taken for another's."""
    models = calculator.catalogue.of_kind(Model).values()
    return sorted({weight_of(model, part) for model in models for part in weighted_parts(model)})


def part_name(model: Model, part: str) -> Text:
    """Name a part by its number and, as a thesis may number it otherwise, by what it is."""
    own = model.parts[part]
    words = Text(own.en, own.cs).lower() if own.en and own.cs else None
    return f"{part.upper()} (" + words + ")" if words else Text.of(part.upper())


def terms_of(calculator: Calculator, row: Row, meaning: Meaning) -> list[Addend]:
    """List the terms of a score, or the one term of a weighted part. Anything else has none."""
    model = calculator.model_of(meaning.key)
    is_sum = model and (meaning.key == model.key or meaning.key.endswith(".weighted"))
    if not model or not is_sum or meaning.measure != LEVEL:
        return []
    bound, parts, terms = calculator.bound(meaning), weighted_parts(model), []
    evaluate = calculator.evaluation(meaning.is_peers).evaluator(bound)
    for sign, tree in addends(bound.tree):
        values = calculator.shown(
            np.atleast_2d(sign * evaluate(tree)) * np.ones(len(calculator.years)), meaning, row
        )[0]
        if tree.names:
            part = tree.names[0].split(".")[1]
            near = (b for a, b in (*pairwise(parts), *pairwise(parts[::-1])) if a == part)
            beside = tuple(weight_of(model, each) for each in near)
            terms.append(
                Addend(part_name(model, part), weight_of(model, part), values, part, beside)
            )
        elif np.nanmax(np.abs(values), initial=0):
            terms.append(Addend(Text("(the constant)", "(konstanta)"), 1.0, values))
    return terms


def _fitted_weights(row: Row, values: Array, term: Addend) -> list[float]:
    """Find the weights of one to three decimals with which a term would close the row's gaps."""
    with np.errstate(all="ignore"):
        implied = term.weight * (1 + (row.numbers - values) / term.values)
        margins = np.abs(term.weight * row.steps / term.values) / 2
    times = np.abs(implied / term.weight)
    usable = (times <= _MOST_TIMES) & (times >= 1 / _MOST_TIMES)
    if not usable.any() or abs(term.weight) == 1:
        return []
    implied, margins = implied[usable], margins[usable]
    middle = ((implied - margins).max() + (implied + margins).min()) / 2
    return [weight for places in (1, 2, 3) if (weight := round(float(middle), places))]


def reweighted_meaning(
    calculator: Calculator, meaning: Meaning, weights: Mapping[str, float]
) -> Meaning:
    """Write a score or a weighted part with the weights of the author's textbook."""
    model = calculator.model_of(meaning.key)
    assert model
    if meaning.key == model.key:
        return replace(meaning, formula=with_weights(model, weights))
    (weight,) = weights.values()
    return replace(meaning, formula=f"{weight:.10g} * {meaning.subject}")


def find_other_weight(
    row: Row, values: Array, terms: Sequence[Addend], known: Sequence[float], doubt: float
) -> OtherWeight | None:
    """Find one term whose other weight gives most of the figures that `values` do not.

    `known` are the weights of all models. `doubt` is further evidence that it needs, in digits.
    """
    misses = ~row.gives(values) & ~np.isnan(values)
    worth = row.digits_off(values) * misses
    fitted = [(term, each) for term in terms for each in _fitted_weights(row, values, term)]
    best, most = None, (0, 0.0)
    for own_doubt, pairs in (*other_weights(terms, known), (2.0, fitted)):
        # A weight that is fitted to one figure has to give all the others.
        fewest = max(3, misses.sum()) if pairs is fitted else max(2, 0.6 * misses.sum())
        for term, used in pairs:
            hits = row.gives(values + term.values * (used / term.weight - 1))
            surplus = float(worth[hits].sum() - np.log10(len(pairs)) - own_doubt - doubt)
            count = int((hits & misses).sum())
            if count >= fewest and surplus >= 1 and (count, surplus) > most:
                best, most = OtherWeight(term, round(used, 9), hits), (count, surplus)
    return best
