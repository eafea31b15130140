"""Choose a meaning for each row, and the convention that the whole thesis follows.

Every way to read a row has a cost in digits: for a label that fits badly, a form that the rest
of the table does not have, each departure from the convention, and each slip that it implies.
The cheapest way wins, and the convention is the one that makes all rows together cheapest.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fincore.catalogue.binding import EVERYWHERE
from fincore.catalogue.entries import Model
from fincore.engine.growth import has_signed_base
from fincore.formulas import Array
from fincore.topics.draft.candidates import LIKELY, SURE, Candidate, Candidates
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
    Readings,
)
from fincore.topics.draft.names import Names
from fincore.topics.draft.rows import Fit, Row

GROWTH_BASE = "growth_base"

DEPARTURE = 2.3  # from the convention, in one row
_CHOICE = 1.4  # for the whole thesis
_SHARED_DEPARTURE = 0.3  # one that another row of the same ratio or model has made
_TABLES_DEPARTURE = 0.8  # one that another row of the table has made, or two other ratios
_RATIOS = "all ratios"
_OWN_BASE = 5.5  # The shares in one column have one base.
_MISREADING = 0.4
_AGAINST_WORDS = 8.0
_UNFIT_LABEL = 5.0
_ODD_FORM = 1.5
_MARGIN = 9.0  # Readings whose slips cost this much more than the best one's are dropped.
_MOST_READINGS = 4000

_HINTS = {CHANGE: "change", GROWTH: "growth", INDEX: "index", BASE_INDEX: "index"}
_UNIT_HINTS = {1000.0: "crowns", 0.001: "millions"}

Style = tuple[str, str, str, float]
Choices = Mapping[str, str]


@dataclass(frozen=True)
class Match:
    """The cheapest way to read a row. `departures` are its choices against the convention."""

    candidate: Candidate
    meaning: Meaning
    fit: Fit
    cost: float
    form_cost: float
    departures: int
    follows_convention: bool

    @property
    def is_sure(self) -> bool:
        """Whether the label leaves no doubt about what the row is."""
        return self.candidate.fit >= SURE

    @property
    def is_proven(self) -> bool:
        """Whether the label and the digits together rule out chance."""
        fit, label = self.fit, self.candidate.fit
        if self.form_cost < 1:
            if self.is_sure and fit.is_half and not self.departures and fit.hits:
                return True
            if self.is_sure and fit.share >= 0.8 and self.departures == 1 and fit.hits >= 3:
                return True
            is_telling = fit.hits >= 3 or not fit.evidence  # A row of zeros has no evidence.
            if label >= LIKELY and fit.share == 1 and not self.departures and is_telling:
                return True
        doubt = _UNFIT_LABEL * (1 - label) + DEPARTURE * self.departures + self.form_cost
        if not label and not self.departures and fit.share == 1 and not self.candidate.is_amount:
            doubt -= 1.3  # The ratios under the thesis's own definitions are few.
        return (
            fit.share >= (0.5 if label >= LIKELY else 0.6)
            and fit.evidence - doubt - (0.5 if label else 1.0) * fit.misses >= 1
        )


@dataclass(frozen=True)
class _Way:
    """A candidate with its readings, and the cost of the slips that each reading implies."""

    candidate: Candidate
    readings: Readings
    values: Array
    slips: Array

    @cached_property
    def taken(self) -> dict[str, NDArray[np.int8]]:
        """For each choice that matters, the place of each reading's option in its prices."""
        found = dict(zip(self.readings.options, self.readings.taken.T, strict=True))
        if self.candidate.meaning.measure in (GROWTH, SIGNED_GROWTH):
            found[GROWTH_BASE] = np.zeros(len(self.slips), dtype=np.int8)
        return found


class Matcher:
    """Matches the rows of a thesis with the formulas of one firm.

    `convention` holds the choices that the thesis makes throughout. `targets` may hold, for a
    row, the figures that it would print if its own inputs were right.
    """

    def __init__(self, calculator: Calculator, labels: Names, rows: Sequence[Row]):
        self._calculator, self.rows = calculator, rows
        self.candidates = Candidates(calculator, labels)
        self._listed = {row: self.candidates.named(row) for row in rows}
        self._futile: dict[Row, dict[Meaning, Readings]] = {}  # what gives no figure of a row
        self._changes: dict[object, Array] = {}
        self._searched: set[Row] = set()
        self._ways: dict[Row, list[_Way]] = {}
        self._styles: dict[tuple[int, str], Counter[Style]] = {}
        self._shared: dict[tuple[object, str, str], set[Row]] = {}
        self._is_signed = has_signed_base(calculator.analysis.convention.binder)
        self.targets: dict[Row, Array] = {}
        self.convention: dict[str, str] = {}
        self.matches: dict[Row, Match] = {}

    def run(self, changed: Iterable[Row] | None = None) -> None:
        """Match all rows, after evaluating anew those that have `changed`, or by default all."""
        for row in self.rows if changed is None else changed:
            self._ways[row] = self._evaluated(row, self._listed[row])
        self._choose()
        for row in self.rows:
            match = self.proven(row)
            is_settled = match and (match.fit.share > 0.7 or match.is_sure)
            if not is_settled and row not in self._searched:
                self._searched.add(row)
                if found := self.candidates.by_values(row):
                    self._listed[row] += found
                    self._ways[row] = self._evaluated(row, self._listed[row])
        for _ in range(2):
            self._infer_convention()
            self._choose()

    def readers(self, keys: Iterable[str]) -> list[Row]:
        """List the rows with a candidate that may read one of some keys."""
        reads, wanted = self._calculator.keys_read, set(keys)
        listed = self._listed.items()
        return [row for row, own in listed if any(wanted & reads(e.meaning) for e in own)]

    def proven(self, row: Row) -> Match | None:
        """Return a row's match, if chance is ruled out."""
        match = self.matches.get(row)
        return match if match and match.is_proven else None

    def target(self, row: Row) -> Array:
        """Return the figures that a row would print if its own inputs were right."""
        return self.targets.get(row, row.numbers)

    def _evaluated(self, row: Row, candidates: Iterable[Candidate]) -> list[_Way]:
        """Evaluate candidates, and keep those that come near the best."""
        target, futile, found = self.target(row), self._futile.setdefault(row, {}), []
        for candidate in candidates:
            meaning = candidate.meaning
            readings = self._calculator.readings(meaning.formula, meaning.is_peers)
            if not readings or (row not in self.targets and futile.get(meaning) is readings):
                continue
            values = self._calculator.shown(readings.values, meaning, row)
            if row.is_touched_by(values) or (
                row in self.targets and row.gives(values, target).any()
            ):
                found.append(_Way(candidate, readings, values, row.cost(values, target)))
            else:
                futile[meaning] = readings
        limit = min((way.slips.min() for way in found), default=0) + _MARGIN
        kept = []
        for way in found:
            lines = np.flatnonzero(way.slips <= limit + _MARGIN * (way.candidate.fit >= SURE))
            if len(lines) > _MOST_READINGS:
                lines = lines[np.sort(np.argsort(way.slips[lines], kind="stable")[:_MOST_READINGS])]
            if len(lines):
                readings = Readings(
                    way.values[lines], way.readings.taken[lines], way.readings.options
                )
                kept.append(_Way(way.candidate, readings, readings.values, way.slips[lines]))
        return kept

    def _form_cost(self, row: Row, candidate: Candidate) -> float:
        """Say how unexpected a candidate's measure, base, unit and firm are in this row."""
        meaning, own, hints = candidate.meaning, row.own_hints, row.hints
        cost = 0.0
        if meaning.is_peers != ("peers" in hints):
            cost += 0.5 if "peers" in hints else 0.9
        kind, measure, _, scale = candidate.style
        styles = self._styles.get((id(row.table), row.series.heading), Counter())
        others = styles.total()
        if others > 1 and styles[candidate.style] >= max(2, others / 4):
            return cost
        usual = {style[0] for style, count in styles.items() if count > 2}
        if kind == "amount":
            cost += 0.7 * (kind in usual)  # The column's amounts have another form.
        elif "." in meaning.key and not (kind == "points" and "points" in own):
            cost += 0.7 * bool(usual - {"amount"} and all(style[0] != kind for style in styles))
        if measure == REVERSED:
            cost += 0.3
        elif measure != LEVEL:
            is_hinted = _HINTS[measure] in hints or "horizontal" in hints or row.has_periods
            cost += 0.3 if is_hinted else _ODD_FORM
        if meaning.base:
            cost += 0.6 if hints & {"share", "vertical"} else _ODD_FORM + 0.5
        if scale < 0:
            cost += _ODD_FORM
        elif scale in _UNIT_HINTS and _UNIT_HINTS[scale] not in hints:
            cost += 0.9
        if ("points" in own) != (kind == "points") and meaning.key.count("."):
            cost += 0.8 if "points" in own else 0.2
        return cost + 0.5 * (kind == "share")

    def _departures(self, row: Row, way: _Way, convention: Choices) -> Array:
        """Return what each reading of a way costs for its choices."""
        total = np.zeros(len(way.slips))
        for choice, taken in way.taken.items():
            total += np.array(self._prices(row, way, choice, convention.get(choice)))[taken]
        return total

    def _prices(self, row: Row, way: _Way, choice: str, usual: str | None) -> list[float]:
        """Return what each option of a choice costs, if the thesis usually takes `usual`.

        The last is for the readings in which the choice makes no difference.
        """
        meaning, pinned = way.candidate.meaning, dict(way.candidate.pinned)
        if choice == GROWTH_BASE:
            is_signed = usual == "signed" if usual else self._is_signed
            return [_AGAINST_WORDS * (is_signed != (meaning.measure == SIGNED_GROWTH))]
        options, wanted = way.readings.options[choice], pinned.get(choice) or usual
        wanted = wanted if wanted in options else options[0]
        alone = _OWN_BASE if meaning.base else DEPARTURE

        def others(among: object, option: str) -> int:
            rows = self._shared.get((among, choice, option), ())
            return len(rows) - (row in rows)

        def price(option: str) -> float:
            if choice in pinned:
                return _AGAINST_WORDS
            definition = self._calculator.definition(choice, option)
            misreading = _MISREADING * bool(definition and definition.misreading)
            if not self._shared:
                return alone + misreading
            if others(_scope(row, meaning), option):
                return _SHARED_DEPARTURE + misreading
            is_usual = others(row.table, option) or (
                others(_RATIOS, option) > 1 and not meaning.base
            )
            return (_TABLES_DEPARTURE if is_usual else alone) + misreading

        return [*(0.0 if each == wanted else price(each) for each in options), 0.0]

    def _fixed_cost(self, row: Row, way: _Way) -> float:
        return _UNFIT_LABEL * (1 - way.candidate.fit) + self._form_cost(row, way.candidate)

    def _cost(self, row: Row, way: _Way) -> float:
        departures = self._departures(row, way, self.convention)
        return float((way.slips + departures).min()) + self._fixed_cost(row, way)

    def _match(self, row: Row, way: _Way) -> Match:
        departures = self._departures(row, way, self.convention)
        line = int(np.argmin(way.slips + departures))
        return Match(
            way.candidate,
            replace(way.candidate.meaning, settings=way.readings.settings(line)),
            row.fit(way.values[line], self.target(row)),
            float(way.slips[line] + departures[line]) + self._fixed_cost(row, way),
            self._form_cost(row, way.candidate),
            int(departures[line] // (DEPARTURE - 0.01)),
            not departures[line],
        )

    def _choose(self) -> None:
        """Take the cheapest match of each row, and note what the proven ones have in common."""
        self.matches = {}
        for row, ways in self._ways.items():
            costs = [self._cost(row, way) for way in ways]
            order = [n for n in np.argsort(costs, kind="stable") if costs[n] <= min(costs) + 2]
            for position in order:
                match = self._match(row, ways[position])
                if position == order[0] or match.is_proven:
                    self.matches[row] = match
                if match.is_proven:
                    break
        self._styles, self._shared = {}, {}
        for row, match in self.matches.items():
            if match.is_proven and match.fit.evidence >= 3:
                place = (id(row.table), row.series.heading)
                self._styles.setdefault(place, Counter())[match.candidate.style] += 1
                scope = _scope(row, match.meaning)
                is_part = "." in match.meaning.key
                if match.follows_convention or (self._is_model(scope) and not is_part):
                    continue
                for _, choice, option in match.meaning.settings:
                    for among in filter(None, (scope, row.table, _RATIOS * (not is_part))):
                        self._shared.setdefault((among, choice, option), set()).add(row)

    def _is_model(self, key: str) -> bool:
        return isinstance(self._calculator.catalogue.get(key), Model)

    def _infer_convention(self) -> None:
        """Take up, choice by choice, each option that saves more than a choice costs."""
        shared, self._shared = self._shared, {}
        ways: dict[Row, list[tuple[_Way, float]]] = {}
        readers: dict[str, list[Row]] = {GROWTH_BASE: []}
        offered: dict[str, dict[str, None]] = {GROWTH_BASE: {"absolute": None, "signed": None}}
        for row, match in self.matches.items():
            if not match.is_sure and (match.fit.share < 0.5 or match.fit.evidence < 2):
                continue
            own = [(way, self._fixed_cost(row, way)) for way in self._ways[row]]
            slack = match.cost + 2 * DEPARTURE
            ways[row] = [(way, cost) for way, cost in own if cost + way.slips.min() <= slack]
            for choice in {choice for way, _ in ways[row] for choice in way.taken}:
                readers.setdefault(choice, []).append(row)
            for way, _ in ways[row]:
                for choice, options in way.readings.options.items():
                    offered.setdefault(choice, {}).update(dict.fromkeys(filter(None, options)))

        totals = {
            id(way): way.slips + fixed + self._departures(row, way, self.convention)
            for row, own in ways.items()
            for way, fixed in own
        }

        for choice in sorted(readers, key=lambda each: -len(readers[each])):
            options = (*offered[choice], "")
            costs, changes = np.array([_CHOICE * bool(each) for each in options]), {}
            for row in readers[choice]:
                least = np.full(len(options), np.inf)
                for way, _ in ways[row]:
                    trials = totals[id(way)][None]
                    if choice in way.taken:
                        change = self._change(row, way, choice, options)
                        trials = trials + change[:, way.taken[choice]]
                        changes[id(way)] = trials
                    least = np.minimum(least, trials.min(axis=1))
                costs += least
            best = int(np.argmin(costs.round(6)))
            totals |= {place: trials[best].copy() for place, trials in changes.items()}
            if options[best]:
                self.convention[choice] = options[best]
            else:
                self.convention.pop(choice, None)
        self._shared = shared

    def _change(self, row: Row, way: _Way, choice: str, options: Sequence[str]) -> Array:
        """Return how a choice's prices would change, a line for each option that may be usual."""
        candidate, now = way.candidate, self.convention.get(choice, "")
        kind = (way.readings.options.get(choice), candidate.pinned, bool(candidate.meaning.base))
        place = (choice, now, tuple(options), candidate.meaning.measure, *kind)
        if place not in self._changes:  # No departure is shared here, so the row plays no part.
            prices = np.array([self._prices(row, way, choice, each) for each in (now, *options)])
            self._changes[place] = prices[1:] - prices[0]
        return self._changes[place]

    def as_labelled(self, row: Row) -> Match | None:
        """Read a row by its label alone, in its table's form and under the thesis's convention."""
        return next(iter(self.all_as_labelled(row)), None)

    def all_as_labelled(self, row: Row) -> list[Match]:
        """List the readings that a row's label allows, the likeliest first."""
        found, usual = [], dict(self.convention)
        for (among, choice, option), rows in sorted(self._shared.items(), key=lambda e: len(e[1])):
            if among is row.table and len(rows - {row}) > 1:
                usual[choice] = option
        for candidate in self._listed[row]:
            meaning = candidate.meaning
            if candidate.fit < SURE or (form_cost := self._form_cost(row, candidate)) >= 1:
                continue
            if readings := self._calculator.readings(meaning.formula, meaning.is_peers):
                values = self._calculator.shown(readings.values, meaning, row)
                way = _Way(candidate, readings, values, np.zeros(len(values)))
                line = int(np.argmin(self._departures(row, way, usual)))
                if np.isnan(values[line]).all():
                    continue
                way = replace(way, slips=np.where(np.arange(len(values)) == line, 0.0, np.inf))
                match, target = self._match(row, way), self.target(row)
                with np.errstate(all="ignore"):
                    apart = np.abs(np.log10(np.abs(values[line] / target)))
                apart = np.nan_to_num(apart, nan=1.0, posinf=2.0).clip(max=2).mean()
                slips = float(row.cost(values[line], target))
                found.append(replace(match, cost=match.cost + slips + apart + 3 * form_cost))
        return sorted(found, key=lambda each: each.cost)

    def scales_beside(self, row: Row, candidate: Candidate) -> list[float]:
        """List the scales of the other proven rows of a column that show the same kind of thing."""
        return [
            match.meaning.scale
            for other, match in self.matches.items()
            if other is not row
            and other.table is row.table
            and other.series.heading == row.series.heading
            and match.candidate.style[:2] == candidate.style[:2]
            and bool(match.meaning.base) == bool(candidate.meaning.base)
            and match.is_proven
            and match.fit.evidence >= 3
        ]

    def settings(self) -> tuple[tuple[str, str, str], ...]:
        """Return the convention's definitions as a meaning holds them."""
        choices = (each for each in self.convention.items() if each[0] != GROWTH_BASE)
        return tuple((EVERYWHERE, choice, option) for choice, option in choices)


def _scope(row: Row, meaning: Meaning) -> str:
    """Name the rows that should share their definitions: a model's, or a table's shares."""
    return row.table.name if meaning.base else meaning.key.partition(".")[0]
