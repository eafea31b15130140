"""Unfold a model into plain terms: `in05.x1`, and its `.points`, `.weighted` and `.share`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from fincore.catalogue.entries import Model, Part, Term
from fincore.catalogue.units import PERCENT, SCORE
from fincore.formulas import Node, addends, name, number, parse, to_text, total
from fincore.text import Text

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True, eq=False)
class PartTerm(Term):
    """A model's part, or what is derived from one."""


def qualify(model: Model, tree: Node) -> Node:
    """Rewrite a formula from inside `model`, giving its parts and its `score` their full keys."""

    def full(node: Node) -> Node:
        if node.name.partition(".")[0] in model.parts:
            return name(f"{model.key}.{node.name}")
        return name(model.key) if node.name == "score" else node

    return tree.substitute(full)


def _is_term_of(part: str, addend: Node) -> bool:
    return addend.names in ((part,), (f"{part}.points",))


def score_terms(model: Model) -> list[tuple[int, Node]]:
    """List the terms of a model's score, each with its sign."""
    return addends(parse(model.definitions[model.standard].formula))


def weighted_parts(model: Model) -> list[str]:
    """List the parts that have a term of their own in the score."""
    terms = score_terms(model)
    return [part for part in model.parts if any(_is_term_of(part, node) for _, node in terms)]


def reweighted(model: Model, part: str, weight: float) -> Model:
    """Return the model with another weight, sign included, on one of its weighted parts."""
    terms = [
        (1 if weight >= 0 else -1, Node("*", (number(abs(weight)), name(node.names[0]))))
        if _is_term_of(part, node)
        else (sign, node)
        for sign, node in score_terms(model)
    ]
    return replace(model, formula=to_text(total(terms)))


def _points(part_name: str, part: Part) -> str:
    cases = [f"({points}) if {condition} else " for condition, points in part.exceptions.items()]
    if part.points:
        return "".join(cases) + part.points
    for band in part.bands[:-1]:
        relation = "<" if band.up_to is None else "<="
        cases.append(f"{band.points} if {part_name} {relation} {band.limit} else ")
    return "".join(cases) + str(part.bands[-1].points)


def unfold(model: Model) -> Iterator[PartTerm]:
    """Yield a term for each part of a model, and for its points, weighted value and share."""
    weighted = weighted_parts(model)
    for part_name, part in model.parts.items():
        is_numbered = part_name[0] == "x" and part_name[1:].isdigit()
        symbol = part_name.translate(_SUBSCRIPTS) if is_numbered else part_name
        label = Text(part.en or symbol, part.cs or part.en or symbol)
        term = PartTerm(
            f"{model.key}.{part_name}",
            part.formula,
            en=label.en,
            cs=label.cs,
            symbol=symbol if is_numbered else "",
            unit=part.unit,
            valid_if=part.valid_if,
            source=model.source,
        )
        yield term
        derived = []
        if part.is_scored:
            words = Text("points", "body")
            derived.append(("points", _points(part_name, part), model.points_unit, words))
        if part_name in weighted:
            own = total(term for term in score_terms(model) if _is_term_of(part_name, term[1]))
            share = f"{part_name}.weighted / score"
            derived.append(("weighted", to_text(own), SCORE, Text("weighted", "vážený člen")))
            derived.append(("share", share, PERCENT, Text("share", "podíl")))
        for suffix, formula, unit, words in derived:
            yield PartTerm(
                f"{term.key}.{suffix}",
                formula,
                en=f"{label.en}, {words.en}",
                cs=f"{label.cs}, {words.cs}",
                symbol=symbol.replace("x", "b") if is_numbered and suffix == "points" else "",
                unit=unit,
                source=model.source,
            )
