"""Trace figures that differ back to one wrong input, whether the thesis prints it or not."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fincore.catalogue.binding import Bound, lagged
from fincore.catalogue.items import ITEMS
from fincore.catalogue.units import AMOUNT
from fincore.formulas import Array
from fincore.formulas.evaluate import Mask
from fincore.text import Text, exact
from fincore.topics.draft import causes
from fincore.topics.draft.causes import Cause, Family, Slip
from fincore.topics.draft.judged import Judged
from fincore.topics.draft.meanings import LEVEL, Calculator, Meaning
from fincore.topics.draft.places import where
from fincore.topics.draft.rows import Row

_MOST_CELLS_FOR_ONE_INPUT = 60
_MOST_TIMES = 12  # An amount that is no typing error is at most a misplaced digit off.
_TELLING = 2.0  # digits that a wrong input must give to show what a row is
# Lines that print one amount twice. Each goes by the key of the first.
_TWINS = {
    "total_equity_and_liabilities": "total_assets",
    "profit_after_tax": "net_profit",
    "current_year_result": "net_profit",
}

_CARRIED = Text("it follows from the figure {text} ({place})", "vychází z údaje {text} ({place})")
_HIDDEN = Text(
    "it follows from “{key}” taken as {used} in {year}, where the statements have {right}",
    "vychází z položky „{key}“ ve výši {used} za rok {year}, kdežto ve výkazech je {right}",
)

Cell = tuple[Judged, int]


@dataclass(frozen=True)
class _Input:
    """A key in one year. If it `is_direct`, the sums that hold it, as EBIT holds interest, stay."""

    key: str
    is_peers: bool
    column: int
    is_direct: bool = False


@dataclass(frozen=True)
class _WrongInput:
    """A value that the thesis uses for an input, and the slip of carrying it on."""

    place: _Input
    value: float
    slip: Slip


def carried_from(own: Judged, cell: int) -> Slip:
    """Return the slip of computing from a wrong figure."""
    figure = own.row.figures[cell]
    words = _CARRIED.format(text=figure.text, place=where(own.row.table, own.row.series, figure))
    return Slip(Cause.CARRIED_INPUT, words, figure)


def open_cells(judged: Iterable[Judged]) -> Iterator[tuple[Judged, Meaning, int]]:
    """Yield the cells that differ from what the statements give, and have no cause yet."""
    for own in judged:
        for cell in own.unexplained:
            if own.meaning and not own.from_table[cell]:
                yield own, own.meaning, cell


def explain_carried(calculator: Calculator, judged: Sequence[Judged]) -> set[float]:
    """Give a cause to each figure that follows from a wrong input, and return those inputs.

    A row that is spoilt so much that its values do not show what it is gets judged by its label,
    if the wrong inputs give it.
    """
    tracer = _Tracer(calculator)
    wrong = tracer.printed_inputs(judged)
    tracer.explain(judged, wrong)
    wrong += tracer.hidden_inputs(judged)
    tracer.explain([own for own in judged if tracer.recognise(own, wrong)], wrong)
    return {each.value for each in wrong}


def mistyped_inputs(calculator: Calculator, own: Judged, cell: int) -> Iterator[Family]:
    """Yield the slips of computing one figure from an amount with two digits swapped."""
    assert own.meaning
    tracer, column = _Tracer(calculator), calculator.columns(own.row)[0][cell]
    values, words = [], []
    for key, bound in calculator.inputs(own.meaning).items():
        right = calculator.evaluation(own.meaning.is_peers).value(bound)[0, column]
        is_line = key in ITEMS and not np.isnan(right)
        if is_line and (amounts := causes.swapped(right, 1)):
            place = _Input(_TWINS.get(key, key), own.meaning.is_peers, column, is_direct=True)
            values += tracer.shown(place, own, cell, np.array(amounts)).tolist()
            words += [_taken_as(calculator, place, each, right) for each in amounts]
    yield Family(Cause.CARRIED_INPUT, values, words.__getitem__, 0.8)


def _taken_as(calculator: Calculator, place: _Input, used: float, right: float) -> Text:
    label, year = calculator.catalogue[place.key].label.lower(), calculator.years[place.column]
    return _HIDDEN.format(key=label, used=exact(used), year=year, right=exact(right))


def blame_inputs(judged: Mapping[Row, Judged]) -> None:
    """Find the wrong figures among those that only their table's other rows can check.

    Where all that is computed from one figure differs, in two cells or more, and one other value
    of it gives them all, that figure is wrong and they are right.
    """
    readers: dict[tuple[Judged, int], list[Cell]] = {}
    for own in judged.values():
        for cell in np.flatnonzero(own.from_table).tolist():
            for operand, position in own.operands(cell, judged):
                if np.isnan(operand.values[position]):
                    readers.setdefault((operand, position), []).append((own, cell))
    for (operand, position), cells in readers.items():
        holding = (own.relation and own.relation.holds(own.row)[cell] for own, cell in cells)
        if len(cells) > 1 and not any(holding):
            _correct(judged, operand, position, cells)


def _correct(judged: Mapping[Row, Judged], wrong: Judged, position: int, cells: list[Cell]) -> None:
    """Give an input the value with which each of some cells is right, if there is one."""

    def shown(own: Judged, cell: int, amounts: Array) -> Array:
        assert own.relation
        given = {each: judged[each].best for each in own.relation.operands}
        others = np.arange(len(wrong.values)) != position
        lines = ({wrong.row: np.where(others, wrong.best, each)} for each in amounts)
        return np.array([own.relation.values(own.row, given | each)[cell] for each in lines])

    printed, step = wrong.row.numbers[position], wrong.row.steps[position]
    roots = [_root(partial(shown, o, c), o.row.numbers[c], printed) for o, c in cells]
    amounts = np.round(np.array(roots) / step) * step
    lines = np.array([shown(own, cell, amounts) for own, cell in cells])
    for amount, values in zip(amounts, lines.T, strict=True):
        if all(o.row.gives(np.array(v))[c] for (o, c), v in zip(cells, values, strict=True)):
            wrong.values[position] = amount
            for (own, cell), value in zip(cells, values, strict=True):
                own.values[cell] = value
            return


class _Tracer:
    """Finds wrong inputs, and computes rows from them."""

    def __init__(self, calculator: Calculator):
        self._calculator = calculator

    def _read(self, meaning: Meaning) -> dict[str, list[Bound]]:
        """List what a meaning reads, with twins under one key."""
        found: dict[str, list[Bound]] = {}
        for key, bound in self._calculator.inputs(meaning).items():
            found.setdefault(_TWINS.get(key, key), []).append(bound)
        return found

    def _levels(self, meaning: Meaning, bound: Bound) -> Array:
        return self._calculator.evaluation(meaning.is_peers).value(bound)

    def _holders(self, meaning: Meaning, key: str) -> list[Bound]:
        """List the amounts inside a meaning that are computed from a key."""
        inner = list(self._calculator.inputs(meaning).values())[1:]
        amounts = (each for each in inner if each.entry.unit is AMOUNT and each.key != key)
        return [each for each in amounts if any(own.key == key for own in each.walk())]

    def _with(self, meaning: Meaning, row: Row, amounts: Mapping[_Input, Array]) -> Array:
        """Return what a row would print, a line for each of the amounts that some inputs have."""
        read, given = self._read(meaning), dict[str, Array]()
        for place, own in amounts.items():
            for bound in self._holders(meaning, place.key) if place.is_direct else ():
                given[bound.key] = self._levels(meaning, bound)
            for bound in read[place.key]:
                levels = np.repeat(self._levels(meaning, bound), len(own), axis=0)
                given.setdefault(bound.key, levels)[:, place.column] = own
        return self._calculator.with_inputs(meaning, row, given)

    def _spoilt(self, meaning: Meaning, row: Row, wrong: Sequence[_WrongInput]) -> Mask:
        """Mark the figures that some wrong inputs give."""
        amounts = {each.place: np.array([each.value]) for each in wrong}
        return row.gives(self._with(meaning, row, amounts)[0])

    def printed_inputs(self, judged: Iterable[Judged]) -> list[_WrongInput]:
        """List the wrong figures that others may be computed from, each where it first stands."""
        found: dict[tuple[_Input, float], _WrongInput] = {}
        for own in judged:
            if not (meaning := own.meaning) or not meaning.is_plain:
                continue
            for cell in np.flatnonzero(own.misses).tolist():
                column = self._calculator.columns(own.row)[0][cell]
                place = _Input(_TWINS.get(meaning.key, meaning.key), meaning.is_peers, column)
                value = own.row.numbers[cell] / meaning.scale
                wrong = _WrongInput(place, value, carried_from(own, cell))
                found.setdefault((place, round(value, 9)), wrong)
        return [each for each in found.values() if each.place.column >= 0]

    def _source(
        self, meaning: Meaning, row: Row, cell: int, wrong: Sequence[_WrongInput]
    ) -> _WrongInput | None:
        """Find the wrong input that gives a cell, or the first of several that do so together."""
        read = self._read(meaning)
        columns = [each[cell] for each in self._calculator.columns(row)]
        usable = [
            each
            for each in wrong
            if each.place.key in read
            and each.place.is_peers == meaning.is_peers
            and each.place.column in columns
            and each.slip.origin is not row.figures[cell]
            and (each.place.key != meaning.formula or row.digits[cell] >= 1)
        ]
        usable.sort(key=lambda each: read[each.place.key][0].entry.unit is not AMOUNT)
        trials = (*([each] for each in usable), *([usable] if usable[1:] else []))
        return next((t[0] for t in trials if self._spoilt(meaning, row, t)[cell]), None)

    def explain(self, judged: Iterable[Judged], wrong: Sequence[_WrongInput]) -> None:
        """Explain the figures that follow from some wrong inputs."""
        for own, meaning, cell in open_cells(judged):
            if source := self._source(meaning, own.row, cell, wrong):
                own.slips[cell] = source.slip

    def recognise(self, own: Judged, wrong: Sequence[_WrongInput]) -> bool:
        """Judge an unknown row by its label, if wrong inputs give nearly all that differs in it."""
        labelled, row = own.labelled, own.row
        if (
            own.meaning
            or not labelled
            or not any(e.place.key in self._read(labelled) for e in wrong)
        ):
            return False
        for meaning in (labelled, *(each for _, each in self._calculator.variants(labelled))):
            values = self._calculator.values(meaning, row)
            carried = ~row.gives(values)
            for cell in np.flatnonzero(carried).tolist():
                carried[cell] = self._source(meaning, row, cell, wrong) is not None
            if row.evidence(carried) >= _TELLING and (carried | row.gives(values)).mean() > 0.6:
                own.meaning, own.labelled, own.values, own.slips = meaning, None, values, {}
                own.from_table = np.zeros_like(own.from_table)
                return True
        return False

    def hidden_inputs(self, judged: Sequence[Judged]) -> list[_WrongInput]:
        """Explain the figures of several rows by one wrong amount that is printed nowhere."""
        readers: dict[_Input, list[Cell]] = {}
        for own, meaning, cell in open_cells(judged):
            if own.row.gives(-own.values)[cell] or own.row.cuts_off(own.values)[cell]:
                continue
            last, first = (each[cell] for each in self._calculator.columns(own.row))
            reads_earlier = any(
                lagged(each.tree) for each in self._calculator.bound(meaning).walk()
            )
            earlier = first if reads_earlier or meaning.measure != LEVEL else last
            for key, (bound, *_) in self._read(meaning).items():
                is_itself = meaning.is_plain and bound.key == meaning.key
                for column in {last, earlier} - {-1}:
                    if bound.entry.unit is AMOUNT and not is_itself:
                        readers.setdefault(_Input(key, meaning.is_peers, column), []).append(
                            (own, cell)
                        )
        for place, cells in list(readers.items()):
            if any(own.meaning and self._holders(own.meaning, place.key) for own, _ in cells):
                readers[replace(place, is_direct=True)] = cells
        solved = [
            solution
            for place, cells in readers.items()
            if 1 < len(cells) <= _MOST_CELLS_FOR_ONE_INPUT
            and (solution := self._solve(place, cells))
        ]
        found = []
        solved.sort(key=lambda each: self._contradictions(judged, *each[1:]) - each[0])
        for _, wrong, cells in solved:
            if len(left := [(own, cell) for own, cell in cells if cell not in own.slips]) > 1:
                found.append(wrong)
                for own, cell in left:
                    own.slips[cell] = wrong.slip
        return found

    def _contradictions(
        self, judged: Sequence[Judged], wrong: _WrongInput, cells: list[Cell]
    ) -> int:
        """Count the right figures that a wrong input would have spoilt, from its first use on."""
        count, place = 0, wrong.place
        for own in judged[judged.index(cells[0][0]) :]:
            meaning = own.meaning
            if meaning and meaning.is_peers == place.is_peers and place.key in self._read(meaning):
                spoilt = ~self._spoilt(meaning, own.row, [wrong])
                count += int((own.row.gives(own.values) & ~own.from_table & spoilt).sum())
        return count

    def shown(self, place: _Input, own: Judged, cell: int, amounts: Array) -> Array:
        """Return what a cell would print for each of some amounts of an input."""
        assert own.meaning
        return self._with(own.meaning, own.row, {place: amounts})[:, cell]

    def _solve(
        self, place: _Input, cells: list[Cell]
    ) -> tuple[float, _WrongInput, list[Cell]] | None:
        """Find the value of one input that gives most of the cells, if chance cannot explain it."""
        calculator, meaning = self._calculator, cells[0][0].meaning
        assert meaning
        key, column = place.key, place.column
        right = float(self._levels(meaning, self._read(meaning)[key][0])[0, column])
        if np.isnan(right):
            return None
        shown = partial(self.shown, place)
        worth = np.array([min(o.row.digits_off(o.values)[c], o.row.digits[c]) for o, c in cells])
        typed = [*causes.swapped(right, 1), *causes.mistyped(right, 1)]
        solved = []
        for own, cell in (cells[each] for each in np.argsort(-worth)[:3]):
            amount = _root(partial(shown, own, cell), own.row.numbers[cell], right)
            if not right or abs(amount / right) <= _MOST_TIMES:
                solved += [np.round(amount) + step for step in (0, -1, 1, -2, 2)]
        amounts = np.array([*typed, *solved])
        hits = np.array(
            [
                np.abs(shown(o, c, amounts) - o.row.numbers[c]) <= o.row.steps[c] * 0.500001
                for o, c in cells
            ]
        )
        # A score repeats its parts, so only rows of different subjects confirm each other.
        subjects = [self._subject(own) for own, _ in cells]
        by_subject = np.array(
            [
                (hits * worth[:, None])[[s == each for s in subjects]].max(axis=0)
                for each in dict.fromkeys(subjects)
            ]
        )
        is_solved = np.arange(len(amounts)) >= len(typed)
        surplus = by_subject.sum(axis=0) - np.where(
            is_solved, by_subject.max(axis=0), np.log10(len(typed))
        )
        surplus = np.where((by_subject > 0).sum(axis=0) > 1, surplus - 0.3 * is_solved, 0)
        best = int(np.argmax(surplus))
        if surplus[best] < 1:
            return None
        slip = Slip(Cause.CARRIED_INPUT, _taken_as(calculator, place, amounts[best], right))
        explained = [each for each, hit in zip(cells, hits[:, best], strict=True) if hit]
        wrong = _WrongInput(place, float(amounts[best]), slip)
        return float(surplus[best]), wrong, explained

    def _subject(self, own: Judged) -> object:
        assert own.meaning
        model = self._calculator.model_of(own.meaning.key)
        return model.key if model else (own.meaning.formula, own.meaning.measure)


def _root(function: Callable[[Array], Array], target: float, start: float) -> float:
    """Find where a smooth function gives `target` by the secant method, or return NaN."""
    points = np.array([start, start * 1.01 + 1])
    for _ in range(12):
        before, now = function(points) - target
        if not np.isfinite([before, now]).all() or before == now:
            return float(points[1]) if abs(now) < 1e-6 else np.nan
        points = np.array([points[1], points[1] - now * (points[1] - points[0]) / (now - before)])
        if abs(points[1] - points[0]) < 0.01:
            break
    return float(points[1])
