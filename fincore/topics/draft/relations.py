"""Check a table against itself: find the rows that are computed from other rows in it.

Most theses print a ratio under its numerator and denominator, and a score under its parts:

    Net profit       59    24
    Equity          206   230
    ROE in %       28.6  10.4      100 * r0 / r1
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

import numpy as np

from fincore.catalogue.entries import Model
from fincore.catalogue.model_parts import score_terms, weighted_parts
from fincore.formulas import Array, Evaluator, Node, addends, name, parse, to_text, total
from fincore.formulas.evaluate import Mask
from fincore.topics.draft import names
from fincore.topics.draft.rows import Row
from fincore.topics.draft.weights import weight_of

_REACH = 4  # rows between a ratio and its inputs
_MOST_FACTORS = 5
_LONGEST_SUM = 30
_FACTORS = (1, 100, 360, 365, 1000, 0.001)
_EXACT_UP_TO = 10  # Whole numbers as small as this are points or grades, and are not rounded.

_UNANNOUNCED = 4.5  # digits of evidence for a relation that no label or usual layout suggests

_COPY = 1.5  # digits of evidence that a row repeats another of the same name

_OF_THREE = ("(r0 - r1) / r2", "(r0 + r1) / r2", "r0 / (r1 + r2)", "r0 / (r1 - r2)")
_SUBTRACTED = ("-", "−", "–", "(-)", "(−)", "(–)")


def _evaluated(formula: str, lines: Sequence[Array]) -> Array:
    """Evaluate a formula in which r0 is the first of `lines`, r1 the second, and so on."""
    stacked = [np.atleast_2d(line) for line in lines]
    count, width = max(map(len, stacked)), stacked[0].shape[1]
    evaluate = Evaluator(lambda found: stacked[int(found[1:])], range(width), count)
    return np.broadcast_to(evaluate(parse(formula)), (count, width))


def _within(row: Row, values: Array, margins: Array) -> Mask:
    return np.asarray(np.abs(values - row.numbers) <= margins + row.steps * (0.5 + 1e-9))


@dataclass(frozen=True)
class Relation:
    """A formula that gives a row from `operands`, which it names r0, r1 and so on.

    With `is_across`, it gives a row's one figure from all the figures of its one operand. With
    `is_over_time`, r0 is read in a figure's later year and r1 in its earlier one.
    """

    formula: str
    operands: tuple[Row, ...]
    is_across: bool = False
    is_over_time: bool = False

    @property
    def is_sum(self) -> bool:
        """Whether the formula adds up or averages its operands."""
        tree = parse(self.formula)
        is_mean = tree.op == "/" and not tree.args[1].names
        return len(addends(tree.args[0] if is_mean else tree)) > 1 and not self.is_over_time

    @property
    def is_copy(self) -> bool:
        """Whether the row only repeats a row of an earlier table."""
        return self.formula == "r0"

    def columns(self, row: Row, position: int) -> Sequence[Hashable]:
        """Name the column of one operand that each figure of a row is computed from."""
        if not self.is_over_time:
            return row.columns
        spans = (figure.years for figure in row.figures)
        return [(y[0] - (len(y) == 1) if position else y[-1],) for y in spans]

    def _lines(self, row: Row, instead: Mapping[Row, Array]) -> list[Array]:
        if self.is_across:
            return [instead.get(each, each.numbers) for each in self.operands]
        operands = enumerate(self.operands)
        lines = [each.in_columns(self.columns(row, n), instead.get(each)) for n, each in operands]
        # A dash or an empty cell among the terms of a sum is nothing.
        return [np.nan_to_num(line) for line in lines] if self.is_sum else lines

    def _of(self, lines: Sequence[Array]) -> Array:
        values = _evaluated(self.formula, lines)
        return values[:, :1] if self.is_across else values

    def values(self, row: Row, instead: Mapping[Row, Array] | None = None) -> Array:
        """Compute a row from the printed operands, or from values given `instead` of some."""
        values: Array = self._of(self._lines(row, instead or {}))[0]
        return values

    def margins(self, row: Row) -> Array:
        """Find how far the result can be off because the operands are printed rounded."""
        lines = self._lines(row, {})
        exact, margins = self._of(lines)[0], np.zeros(len(row.figures))
        for position, each in enumerate(self.operands):
            is_exact = (each.steps == 1) & (np.abs(each.numbers).max() <= _EXACT_UP_TO)
            halves = np.where(is_exact, 0.0, each.steps / 2)
            if not self.is_across:
                halves = np.nan_to_num(each.in_columns(self.columns(row, position), halves))
            moved = [*lines]
            moved[position] = np.array([lines[position] + halves, lines[position] - halves])
            margins += np.nan_to_num(np.abs(self._of(moved) - exact)).max(axis=0)
        return margins

    def holds(self, row: Row) -> Mask:
        """Mark the figures that the printed operands give, but for their rounding."""
        return _within(row, self.values(row), self.margins(row))

    def written(self, formulas: Sequence[str]) -> str:
        """Write the formula with other formulas in the place of its operands."""

        def operand(node: Node) -> Node:
            formula = formulas[int(node.name[1:])]
            return parse(f"prev({formula})" if self.is_over_time and node.name == "r1" else formula)

        return to_text(parse(self.formula).substitute(operand))


def _score_formula(model: Model, parts: Sequence[Row]) -> str | None:
    """Write a model's score on rows that hold its unweighted parts, in their order."""
    tree = parse(model.definitions[model.standard].formula)
    if len(tree.names) != len(parts):
        return None
    return to_text(tree.substitute(lambda node: name(f"r{tree.names.index(node.name)}")))


def _factors(parts: Sequence[Row], models: Sequence[Model]) -> list[tuple[float, ...]]:
    """List the ways in which rows may add up: plainly, by their signs, or by their weights."""
    weights = [each.weight or 1.0 for each in parts]
    labels = (each.series.label.lstrip("0123456789). ") for each in parts)
    signs = [-1.0 if label.startswith(_SUBTRACTED) else 1.0 for label in labels]
    ways = ([1.0] * len(parts), signs, np.sign(weights).tolist(), weights)
    of_models = (
        [np.sign(weight_of(model, part)) for part in weighted_parts(model)] for model in models
    )
    fitting = (each for each in (*ways, *of_models) if len(each) == len(parts))
    return list(dict.fromkeys(map(tuple, fitting)))


def _comes_near(row: Row, values: Array) -> Mask:
    """Tell which lines of values are close enough to a row to be worth a closer look."""
    is_close = np.abs(values - row.numbers) <= 0.03 * np.abs(values) + 2 * row.steps
    near: Mask = (is_close & (row.numbers != 0)).sum(axis=-1) >= 0.4 * np.count_nonzero(row.numbers)
    return near


def _summed(
    row: Row, above: Sequence[Row], below: Sequence[Row], models: Sequence[Model]
) -> Iterator[tuple[Relation, float]]:
    """Yield the sums that a row might be, each with the evidence that it needs."""
    role = names.role(row.series.label)
    is_last = bool(models) and not below and not names.part_number(row.label)
    is_announced = role in ("total", "mean", "score") or not row.series.label or is_last
    longest = _LONGEST_SUM if is_announced or len(above) + len(below) < _LONGEST_SUM else _REACH
    spans = [above[-count:] for count in range(min(len(above), longest), 1, -1)]
    if role == "total":
        spans += [below[:count] for count in range(min(len(below), longest), 1, -1)]
    lines = {each: np.nan_to_num(each.under(row)) for parts in spans for each in parts}
    for parts in spans:
        is_whole = len(parts) == len(above) and parts[0] is above[0]
        needed = (1.0 if is_whole else 2.5) if is_announced else _UNANNOUNCED
        terms, stacked = [f"r{n}" for n in range(len(parts))], np.array([lines[p] for p in parts])
        formulas = [_score_formula(model, parts) for model in models]
        for model in models:  # Its weighted parts, and its constant, which is not printed.
            constants = [each for each in score_terms(model) if not each[1].names]
            if constants and len(parts) == len(weighted_parts(model)):
                formulas.append(f"{' + '.join(terms)} + ({to_text(total(constants))})")
        for factors in _factors(parts, models):
            if _comes_near(row, np.array(factors) @ stacked):
                pairs = zip(factors, terms, strict=True)
                formulas.append(" + ".join(t if k == 1 else f"({k:.10g}) * {t}" for k, t in pairs))
        if _comes_near(row, stacked.mean(axis=0)):
            formulas.append(f"({' + '.join(terms)}) / {len(terms)}")
        yield from ((Relation(each, tuple(parts)), needed) for each in formulas if each)


def _divided(
    row: Row, above: Sequence[Row], below: Sequence[Row]
) -> Iterator[tuple[Relation, float]]:
    """Yield the ratios and differences that a row might be, with the evidence that each needs."""
    near = above[-_REACH:]
    is_under_amounts = len(below) > 1 and all((each.steps == 1).all() for each in below[:2])
    trials: list[tuple[Sequence[str], Sequence[float], list[tuple[Row, ...]]]] = [
        (["1 / r0"], (360, 365), [(each,) for each in near]),
        (["r0 - r1"], (1,), list(permutations(near, 2))),
        (["r0 / r1"], _FACTORS, list(permutations(near, 2))),
        (["r0 * r1"], (1, 0.01, 0.001), list(combinations(near, 2))),
        (["r0 + r1 - r2", "r0 - r1 - r2"], (1,), list(combinations(near, 3))),
        (_OF_THREE, _FACTORS[:4], list(combinations(near, 3))),
        (["r0 / r1"], _FACTORS[:4], [tuple(below[:2])] * is_under_amounts),
    ]
    for count in range(3, min(len(above), _MOST_FACTORS) + 1):  # as in Du Pont's pyramid
        product = " * ".join(f"r{position}" for position in range(count))
        trials.append(([product], (1, 100, 0.01, 0.0001), [tuple(above[-count:])]))
    lines = {each: each.under(row) for each in (*above[-_MOST_FACTORS:], *below[:2])}
    for patterns, factors, groups in trials:
        stacked = [np.array([lines[each] for each in rows]) for rows in zip(*groups, strict=True)]
        for pattern in patterns if groups else ():
            values = _evaluated(pattern, stacked)
            for factor in factors:
                formula = pattern if factor == 1 else f"{factor} * {pattern}"
                is_usual = len(above) == 2 and pattern == "r0 / r1"
                for line in np.flatnonzero(_comes_near(row, factor * values)):
                    yield Relation(formula, groups[line]), 2.0 if is_usual else _UNANNOUNCED


def best_relation(row: Row, relations: Iterator[tuple[Relation, float]]) -> Relation | None:
    """Pick the relation that holds best, if it holds in most columns and not by chance."""
    best, most = None, (0.0, 0.0)
    whole = float(row.evidence(np.ones(len(row.figures), dtype=bool)))
    for relation, needed in relations:
        values = relation.values(row)
        exactness, at_most = 0.1 * float(row.gives(values).mean()), whole - needed
        is_hopeless = at_most < 0 or (1 + exactness, at_most) <= most
        if is_hopeless or (not _comes_near(row, values) and row.numbers.any()):
            continue
        margins = relation.margins(row)
        holds = _within(row, values, margins)
        counted = ~np.isnan(values) & ((row.numbers != 0) | ~holds)
        if not (holds & counted).any():
            continue
        blur = np.log10(1 + 2 * margins / row.steps)[holds & counted].sum()
        share = (holds & counted).sum() / counted.sum()
        failing = (counted & ~holds).sum() * (0.25 if relation.is_sum else 0.75)
        surplus = float(row.evidence(holds) - blur - needed - failing)
        rank = (float(share) + exactness, surplus)
        # A sum that nothing announces may lack a term that is zero in some years.
        least = 0.5 if needed < _UNANNOUNCED else 0.75 if relation.is_sum else 0.6
        if share >= least and surplus >= 0 and rank > most:
            best, most = relation, rank
    return best


def find_relations(rows: Sequence[Row], models: Sequence[Model]) -> dict[Row, Relation]:
    """Find how each row of one table follows from the others, where it does.

    `models` are those that the table may be about, whose weights are tried on its rows.
    """
    found: dict[Row, Relation] = {}
    dated = [row for row in rows if row.has_years and len(row.figures) > 1]
    groups: dict[str, list[Row]] = {}
    means: dict[Row, Relation] = {}
    for row in rows:
        siblings = [each for each in dated if each.series.row == row.series.row]
        if len(row.figures) == 1 and siblings:
            hints = names.hints(row.series.heading)
            if "mean" in hints and not hints & {"benchmark", "peers"}:
                means[row] = Relation("mean(r0)", (siblings[0],), is_across=True)
        else:
            groups.setdefault(row.series.heading if dated else "", []).append(row)
    # A column of means may be a sector's without saying so.
    if 2 * sum(each.holds(row).all() for row, each in means.items()) >= len(means) - 1:
        found |= means
    for group in groups.values():
        for position, row in enumerate(group):
            above, below = group[:position], group[position + 1 :]
            relation = best_relation(row, _summed(row, above, below, models))
            if relation := relation or best_relation(row, _divided(row, above, below)):
                found[row] = relation
    return found


def find_copy(row: Row, earlier: Sequence[Row]) -> Relation | None:
    """Find which of some earlier rows a row repeats, as a summary repeats the scores."""
    return best_relation(row, ((Relation("r0", (each,)), _COPY) for each in earlier))


def without_loops(relations: dict[Row, Relation]) -> dict[Row, Relation]:
    """Order the relations so that operands come first, and drop any that would close a loop."""
    ordered: dict[Row, Relation] = {}
    waiting = dict(relations)
    while waiting:
        ready = [row for row, each in waiting.items() if not set(each.operands) & set(waiting)]
        if not ready:
            del waiting[next(iter(waiting))]
        ordered.update({row: waiting.pop(row) for row in ready})
    return ordered
