"""List what each row might be, from its label, its caption and, failing those, its values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from fincore.catalogue import CATALOGUE
from fincore.catalogue.entries import Choice, Model, Safeguard
from fincore.catalogue.items import ITEMS
from fincore.catalogue.model_parts import score_terms, weighted_parts
from fincore.formulas import Array, Node, parse, to_text, total
from fincore.readers.thesis.tables import PrintedTable
from fincore.statements.labels import plain
from fincore.topics.draft import names
from fincore.topics.draft.meanings import (
    BASE_INDEX,
    CHANGE,
    GROWTH,
    INDEX,
    LEVEL,
    REVERSED,
    SIGNED_GROWTH,
    Calculator,
    Meaning,
)
from fincore.topics.draft.names import Name, Names
from fincore.topics.draft.rows import Row, rows_of
from fincore.topics.draft.weights import is_same_weight, weight_of, whole_weights, with_weights

SURE = 0.85  # From this fit on, a label says what the row is even where the values disagree.
LIKELY = 0.55  # From this fit on, a label counts in favour of a meaning.
PARENT = "parent"
_LONG_TABLE = 30  # rows; a longer table is a whole statement
OVER_TIME = frozenset({"change", "growth", "index", "horizontal"})
_BASES = ("total_assets", "revenues", "costs", "sales", "output")
_FURTHER_BASES = (
    *("operating_revenues", "operating_costs", "total_equity_and_liabilities"),
    *("debt", "equity", "current_assets", "fixed_assets"),
)
_KINDRED = {"revenues": "sales"}
_MOST_READINGS_IN_POOL = 100
_EVIDENCE_WITHOUT_LABEL = 4.5
_MOST_WITHOUT_LABEL = 3
_LARGEST_RATE = 2000  # A row that is mostly above this holds no growth rates.


@dataclass(frozen=True)
class Candidate:
    """A meaning without its settings, with the `fit` of the label and what the label `pinned`."""

    meaning: Meaning
    fit: float
    pinned: tuple[tuple[str, str], ...] = ()
    is_amount: bool = False

    @property
    def style(self) -> tuple[str, str, str, float]:
        """What the rows of one column usually share: the measure, the base and the unit."""
        meaning = self.meaning
        kind = "amount" if self.is_amount else ".".join(meaning.key.split(".")[2:])
        return kind, meaning.measure.removeprefix("signed_"), meaning.base, meaning.scale


@lru_cache(maxsize=1024)
def models_of(table: PrintedTable, labels: Names) -> tuple[str, ...]:
    """List the models that a table may work through, by the nearest words that name any.

    Where none do, the rows may name nearly all the parts of one. Of kindred models, such as
    Altman's, only those stay that have most of the weights that the table prints.
    """
    named = _models_named(table, labels)
    printed = [abs(row.weight) for row in rows_of(table) if row.weight]
    counts = {}
    for key in named:
        model = CATALOGUE.of_kind(Model).get(key)
        own = [abs(weight_of(model, part)) for part in weighted_parts(model)] if model else []
        counts[key] = sum(any(is_same_weight(used, each) for used in printed) for each in own)

    def is_outdone(key: str) -> bool:
        kindred = (other for other in named if other.partition("_")[0] == key.partition("_")[0])
        return counts[key] <= 1 and any(counts[other] > 2 for other in kindred)

    return tuple(key for key in named if not is_outdone(key))


def _models_named(table: PrintedTable, labels: Names) -> tuple[str, ...]:
    rows = list(dict.fromkeys(series.label for series in table.series))
    own = [model for label in rows for model in labels.models(label)]
    for words in (table.title, table.corner, table.caption):
        if found := labels.models(words):
            return tuple(dict.fromkeys(found + own))
    by_parts = []
    for model in CATALOGUE.of_kind(Model).values() if 3 < len(rows) < _LONG_TABLE else ():
        named = {part for label in rows for part in labels.part_names(label, model)}
        if len(named) >= max(4, 0.75 * len(weighted_parts(model)), 0.6 * len(rows)):
            by_parts.append((len(weighted_parts(model)) - len(named), model.key))
    found = [key for _, key in sorted(by_parts)]
    return tuple(dict.fromkeys(own + found + labels.models(table.section)))


def _scores(model: Model, fit: float) -> Iterator[tuple[Name, str]]:
    yield Name(model.key, fit), model.key
    if weights := whole_weights(model):
        yield Name(with_weights(model, weights), 0.98 * fit), model.key


def is_named_as_result(row: Row) -> bool:
    """Tell whether a label only says that a row is its table's result, as "Total" does.

    One that stands over and over, as "Grade" under each ratio, says no such thing.
    """
    alike = {each.row for each in row.table.series if each.label == row.series.label}
    is_result = names.role(row.label) in ("score", "total", "mean") and len(alike) < 3
    return is_result or not row.label


def is_result(row: Row, labels: Names) -> bool:
    """Tell whether a row of a model's table is its score, by its label or as the last of them."""
    if not models_of(row.table, labels):
        return False
    numeric = {e.row for e in row.table.series if any(f.number is not None for f in e.figures)}
    is_last = row.series.row == max(numeric) and len(numeric) > 3 and not row.own_hints
    is_named = names.part_number(row.label) or any(e.fit >= LIKELY for e in labels.of(row.label))
    return is_named_as_result(row) or (is_last and not is_named and not names.role(row.label))


def is_statement(table: PrintedTable) -> bool:
    """Tell whether a table is so long that it must be a statement in its statutory form."""
    return len({series.row for series in table.series}) >= _LONG_TABLE


def _above(key: str) -> Iterator[str]:
    """Yield the totals that a line of the statements is part of, the nearest first."""
    while key in ITEMS and (key := ITEMS[key].parent):
        if ITEMS[key].kind != "result":
            yield key


def _renamed(tree: Node, old: str, new: str) -> str:
    return to_text(tree.substitute(lambda node: parse(new) if node.name == old else node))


def by_year(years: Sequence[int], values: Iterable[float]) -> str:
    """Write amounts by year as a formula, which is undefined in any other year."""
    pairs = [(y, v) for y, v in zip(years, values, strict=True) if not np.isnan(v)]
    return "".join(f"{value:.15g} if year == {year} else " for year, value in pairs) + "0 / 0"


class Candidates:
    """Proposes meanings for the rows of one thesis."""

    def __init__(self, calculator: Calculator, labels: Names):
        self._calculator, self.labels = calculator, labels
        self._subjects = (False, True) if calculator.has_peers else (False,)

    def named(self, row: Row) -> list[Candidate]:
        """List the meanings that the words of a row and its table suggest."""
        of_models, of_label = list(self._of_models(row)), list(self._of_label(row))
        if any(each.fit >= SURE and "." in key for each, key in of_models):
            # In a model's table, ROA is the model's own, whatever ROA is elsewhere.
            of_label = [(replace(each, fit=min(each.fit, 0.5)), key) for each, key in of_label]
        found: dict[str, tuple[Name, str]] = {}
        for each, key in (*of_label, *of_models):
            if each.formula not in found or each.fit > found[each.formula][0].fit:
                found[each.formula] = each, key
        for each, key in list(found.values()):
            if not key and (averaged := self._on_average_balances(each.formula)):
                found.setdefault(
                    averaged, (replace(each, formula=averaged, fit=0.96 * each.fit), "")
                )
        if "mean" in row.own_hints:
            for each, _ in list(found.values()):
                if self._calculator.is_amount(each.formula):
                    formula = f"(({each.formula}) + prev({each.formula})) / 2"
                    found[formula] = replace(each, formula=formula, fit=max(each.fit, 0.7)), ""
        if "without_subsidies" in row.hints:
            for each, key in list(found.values()):
                if key == each.formula and "subsid" not in key:
                    formula = f"without_subsidies.{key}"
                    found[formula] = replace(each, formula=formula, fit=0.8 * each.fit), ""
        listed = [each for name, key in found.values() for each in self._forms(row, name, key)]
        return listed + list(self._filed(row))

    def _on_average_balances(self, formula: str) -> str:
        """Write a ratio of a flow and a balance with the balance's mean, or return nothing."""

        def statements(key: str) -> set[str]:
            read = self._calculator.inputs(Meaning(key))
            return {ITEMS[each].statement for each in read if each in ITEMS}

        def averaged(node: Node) -> Node:
            mean = parse(f"({node.name} + prev({node.name})) / 2")
            return mean if kinds[node.name] == {"balance"} else node

        tree = parse(formula)
        kinds = {key: statements(key) for key in tree.names if key in self._calculator.catalogue}
        is_mixed = {"balance"} in kinds.values() and {"income"} in kinds.values()
        is_usable = is_mixed and len(kinds) == len(tree.names) and "prev" not in formula
        return to_text(tree.substitute(averaged)) if is_usable else ""

    def _of_label(self, row: Row) -> Iterator[tuple[Name, str]]:
        table, series, catalogue = row.table, row.series, self._calculator.catalogue
        own = self.labels.of(row.label)
        if series.group and row.label:
            # "Zásob" under the heading "Doba obratu" is one name.
            joined = [n for n in self.labels.of(f"{series.group} {row.label}") if n.fit >= SURE]
            own = [
                *own,
                *joined,
                *(replace(n, fit=0.7 * n.fit) for n in self.labels.of(series.group)),
            ]
        about = self.labels.in_caption(f"{table.title} {table.corner} {table.caption}")
        pins = {each.formula: each.pinned for each in about}
        for each in own:
            pinned = each.pinned or pins.get(each.formula, ())
            yield replace(each, pinned=pinned), each.formula if each.formula in catalogue else ""
        for each in about:
            fit = each.fit * (0.95 if len(about) == 1 and self._is_of_peers(row) else 0.6)
            yield replace(each, fit=fit), each.formula * (each.formula in catalogue)

    def _of_models(self, row: Row) -> Iterator[tuple[Name, str]]:
        series, catalogue = row.series, self._calculator.catalogue
        for position, key in enumerate(self.labels.models(row.label)):
            yield from _scores(catalogue.of_kind(Model)[key], 0.97 if position else 1.0)
        number, role = names.part_number(row.label), names.role(row.label)
        models, own = models_of(row.table, self.labels), self.labels.of(row.label)
        formulas = {each.formula for each in own if each.fit >= SURE}
        is_score = is_named_as_result(row) or self._is_of_peers(row)
        place = f"x{1 + len({each.row for each in row.table.series if each.row < series.row})}"
        for position, key in enumerate(models or (catalogue.of_kind(Model) if number else ())):
            model = catalogue[key]
            assert isinstance(model, Model)
            doubt = (0.97 if position else 1.0) if models else 0.5
            if not number:
                yield from _scores(model, doubt * (1.0 if is_score else 0.5))
            if role == "constant":
                terms = score_terms(model)
                constants = (total([each]) for each in terms if not each[1].names)
                yield from ((Name(to_text(each), doubt), "") for each in constants)
            by_name = [] if role else self.labels.part_names(row.label, model)
            for part in model.parts:
                if part in by_name or self._is_part(f"{key}.{part}", formulas):
                    fit = 1.0
                else:
                    # Textbooks number the parts differently, but a numbered row is one of them.
                    other = LIKELY if number else 0.5
                    fit = 0.95 if part == f"x{number}" else 0.75 if part == place else other
                if fit > LIKELY or models:
                    yield from self._of_part(row, model, part, doubt * fit)

    def _is_of_peers(self, row: Row) -> bool:
        """Tell whether a row is labelled only as the peer sample, so its caption says the rest."""
        is_peers = "peers" in row.own_hints and self._calculator.has_peers
        return is_peers and not self.labels.of(row.label)

    def _is_part(self, key: str, formulas: set[str]) -> bool:
        """Tell whether a part of a model is, in some definition, one of the formulas."""

        def spelt(formula: str) -> set[str]:
            definitions = getattr(self._calculator.catalogue.get(formula), "definitions", {})
            return {formula, *(each.formula for each in definitions.values())}

        own = spelt(key)
        for tree, term in [(each, n) for each in map(parse, own) for n in each.names]:
            # Altman's market value may be the book value, and revenues may be sales.
            others = [each for each in spelt(term) if each.isidentifier()]
            own |= {_renamed(tree, term, each) for each in (*others, _KINDRED.get(term, term))}
        return any(own & spelt(formula) for formula in formulas)

    def _of_part(self, row: Row, model: Model, part: str, fit: float) -> Iterator[tuple[Name, str]]:
        key = f"{model.key}.{part}"
        is_share = "share" in row.hints or row.figures[0].has_percent_sign
        is_weighted = not (model.parts[part].is_scored and weight_of(model, part) == 1)
        weighted = f"{key}.weighted" * is_weighted
        for each in (key, f"{key}.points", weighted, f"{key}.share" * is_share):
            if each in self._calculator.catalogue:
                yield Name(each, fit), each
        weight = row.weight or whole_weights(model).get(part)
        if weight and part in weighted_parts(model) and not model.parts[part].is_scored:
            own = weight_of(model, part)
            if abs(weight) != abs(own):
                fit *= 0.98 if is_same_weight(abs(weight), abs(own)) else 0.7
                factor = np.copysign(weight, own)
                yield Name(f"{factor:.10g} * {key}", fit), f"{key}.weighted"

    def _forms(self, row: Row, name: Name, key: str, is_amount: bool = False) -> list[Candidate]:
        """List the ways in which a row may show a formula: as it is, as a change, as a share."""
        is_amount = is_amount or self._calculator.is_amount(name.formula)
        level = Meaning(name.formula, key)
        scales: tuple[float, ...] = (1.0, 100.0, 1000.0, 0.001)
        if is_amount:
            scales = (1.0, 1000.0, 0.001, -1.0)
        elif model := self._calculator.model_of(key):
            is_bare = key == model.key or key.endswith(".points")
            scales = (1.0,) if is_bare else (1.0, -1.0 if key.endswith(".weighted") else 100.0)
        forms = [replace(level, scale=scale) for scale in scales if not row.has_periods]
        if forms and self._calculator.is_graded(key):
            forms.append(replace(level, measure=REVERSED))
        if row.has_periods or row.hints & OVER_TIME - {"index"} or (is_amount or not name.fit):
            forms += [replace(level, measure=CHANGE, scale=scale) for scale in scales]
            measures = (GROWTH, SIGNED_GROWTH, INDEX, *(() if row.has_periods else (BASE_INDEX,)))
            if np.median(np.abs(row.numbers)) < _LARGEST_RATE:
                forms += [
                    replace(level, measure=m, scale=s) for m in measures for s in (100.0, 1.0)
                ]
        return [
            Candidate(replace(form, is_peers=is_peers), name.fit, name.pinned, is_amount)
            for is_peers in self._subjects
            for form in (*forms, *(self._shares(row, level, is_peers) if is_amount else ()))
        ]

    def _shares(self, row: Row, level: Meaning, is_peers: bool) -> Iterator[Meaning]:
        """Yield the row as a share of each usual base that gives any of its figures."""
        calculator = self._calculator
        own = calculator.readings(level.formula, is_peers)
        if not own or np.median(np.abs(row.numbers)) > 200:
            return
        above = list(_above(level.key))
        bases = {each: each for each in (*above[1:], *_BASES, *_FURTHER_BASES)}
        share = replace(level, measure=CHANGE if row.has_periods else LEVEL)
        for style, base in (*bases.items(), *((PARENT, each) for each in above[:1])):
            whole = calculator.readings(base, is_peers)
            with np.errstate(all="ignore"):
                lines = own.values[:20, None] / (whole.values[:40] if whole else np.nan)
            values = calculator.shown(lines.reshape(-1, len(calculator.years)), share, row)
            for scale in (100.0, 1.0):
                if row.is_touched_by(scale * values):
                    formula = f"({level.formula}) / {base}"
                    yield replace(share, formula=formula, base=style, scale=scale)

    @cached_property
    def _filed_lines(self) -> dict[str, set[tuple[str, bool]]]:
        """Map each filed line's label to its amounts, as older forms have lines of their own."""
        found: dict[str, set[tuple[str, bool]]] = {}
        own = self._calculator.analysis.firm
        for is_peers, firm in ((False, own), (True, own.peers)):
            for statement in ("balance", "income") if firm else ():
                assert firm
                filings = firm.statements.of(statement, firm.years)
                lines = {k: v for f in filings.values() for k, v in f.form.lines.items()}
                for key, line in lines.items():
                    values = (
                        f.value(key) if key in f.form.lines else np.nan for f in filings.values()
                    )
                    formula = by_year(list(filings), values)
                    found.setdefault(plain(line.label.cs), set()).add((formula, is_peers))
        return found

    def _filed(self, row: Row) -> Iterator[Candidate]:
        """Yield the filed lines of a row's label, or in a whole statement those of its amounts."""
        keys = [each.formula for each in self.labels.of(row.label) if each.fit >= SURE]
        labels = [row.label, *(ITEMS[key].cs for key in keys if key in ITEMS)]
        named = {each for label in labels for each in self._filed_lines.get(plain(label), ())}
        found = dict.fromkeys(sorted(named), SURE)
        if is_statement(row.table) and not row.has_periods and row.numbers.any():
            lines, levels = self._filed_levels
            is_same = row.gives(self._calculator.shown(levels, Meaning(""), row)).all(axis=1)
            found = {lines[each]: 0.6 for each in np.flatnonzero(is_same)[:1]} | found
        for (formula, is_peers), fit in found.items():
            forms = self._forms(row, Name(formula, fit), "", is_amount=True)
            yield from (each for each in forms if each.meaning.is_peers == is_peers)

    @cached_property
    def _filed_levels(self) -> tuple[list[tuple[str, bool]], Array]:
        lines = sorted({each for own in self._filed_lines.values() for each in own})
        return lines, np.vstack([self._calculator.levels(Meaning(each)) for each, _ in lines])

    @cached_property
    def _pool(self) -> tuple[list[str], Array]:
        """Every key under its usual definitions, as the keys and a line by year for each."""
        keys, lines = [], []
        entries = self._calculator.catalogue.values()
        usable = [each.key for each in entries if not isinstance(each, Choice | Safeguard)]
        first = self._calculator.amount_keys
        for key in dict.fromkeys([*(each for each in first if each in ITEMS), *usable]):
            is_slow = key.endswith(".share")
            for is_peers in () if is_slow else self._subjects:
                if readings := self._calculator.readings(key, is_peers):
                    values = readings.values[:_MOST_READINGS_IN_POOL]
                    keys += [key] * len(values)
                    lines.append(values)
        every = np.vstack(lines)
        kept = np.sort(np.unique(np.nan_to_num(every, nan=np.pi), axis=0, return_index=True)[1])
        return [keys[line] for line in kept], every[kept]

    def by_values(self, row: Row) -> list[Candidate]:
        """List the meanings that give most of a row with too many digits for chance."""
        if row.evidence(np.ones(len(row.figures), dtype=bool)) < _EVIDENCE_WITHOUT_LABEL:
            return []
        keys, levels = self._pool
        ranked: dict[str, float] = {}
        forms = {(c.meaning.measure, c.meaning.scale) for c in self._forms(row, Name("0", 0), "")}
        trials = [(levels, Meaning("", measure=m, scale=scale)) for m, scale in sorted(forms)]
        for base in _BASES[:3]:
            with np.errstate(all="ignore"):
                shares = levels / self._calculator.levels(Meaning(base))
            trials.append((shares, Meaning("", scale=100.0)))
        for lines, form in trials:
            evidence = row.evidence(row.gives(self._calculator.shown(lines, form, row)))
            for line in np.flatnonzero(evidence >= _EVIDENCE_WITHOUT_LABEL):
                ranked[keys[line]] = max(ranked.get(keys[line], 0), evidence[line])
        best = sorted(ranked, key=lambda key: -ranked[key])[:_MOST_WITHOUT_LABEL]
        return [each for key in best for each in self._forms(row, Name(key, 0.0), key)]
