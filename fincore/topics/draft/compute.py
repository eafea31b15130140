"""Check every figure in the tables of a thesis, with no rule from the user."""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fincore.catalogue import CATALOGUE
from fincore.catalogue.entries import Model, Zone
from fincore.engine.analysis import Analysis
from fincore.firm.folder import Firm
from fincore.readers.thesis.tables import Document, Figure, PrintedTable, Series
from fincore.text import EMPTY, Text
from fincore.text import figure as written
from fincore.topics.draft.candidates import is_result, models_of
from fincore.topics.draft.causes import Cause, Slip
from fincore.topics.draft.choices import AuthorsChoice, authors_choices
from fincore.topics.draft.diagnosis import Diagnosis
from fincore.topics.draft.judged import Judged, judge_by_tables
from fincore.topics.draft.judging import Judge
from fincore.topics.draft.meanings import CHANGE, LEVEL, Calculator, Meaning
from fincore.topics.draft.names import Names
from fincore.topics.draft.places import key_name, table_name, where
from fincore.topics.draft.relations import Relation, find_copy, find_relations, without_loops
from fincore.topics.draft.rows import Row, rows_of
from fincore.topics.draft.statements import OwnStatements, statements_in
from fincore.topics.draft.structure import structure_relations
from fincore.topics.draft.verdicts import changed_verdict, check_verdicts, model_scored
from fincore.topics.draft.yearly_tables import joined, with_years
from fincore.topics.reproduction.compute import CheckedFigure, Outcome
from fincore.topics.reproduction.printed import Printed

_UNITS = {100.0: "%", 1000.0: "CZK", 0.001: "million CZK"}

_FEWEST_ROWS, _FEW_ROWS_GIVEN = 5, 0.15

_UNKNOWN = Text("not known what this row is", "nepodařilo se určit, co řádek vyjadřuje")
OF_OTHERS = Text(
    "a recommended value or a sector's figure", "doporučená hodnota nebo údaj za odvětví"
)
_NO_STATEMENTS = Text(
    "an input, which cannot be checked without the statements",
    "vstupní údaj, který bez výkazů nelze ověřit",
)
_NO_DEFINITION = Text(
    "no known definition of “{name}” gives this row; the thesis's other choices give {value}",
    "žádná známá definice ukazatele „{name}“ tento řádek nedává; podle ostatních voleb práce "
    "vychází {value}",
)
_NO_YEAR = Text("no statements for {year}", "chybějí výkazy za rok {year}")
_ZERO_BASE = Text("the earlier year's value is zero", "hodnota dřívějšího roku je nulová")
_SAYS_NOTHING = Text(
    ", so the figure is rightly divided but has no meaning",
    ", takže údaj je sice početně správný, ale nelze jej takto hodnotit",
)
_BY_TABLE = Text(
    "checked only against the other printed figures", "ověřeno jen podle ostatních údajů v práci"
)
_DOES_NOT_FOLLOW = Text(
    "it does not follow from the other printed figures ({rows}); the slip may as well be in those",
    "údaj nevychází z ostatních uvedených hodnot ({rows}); chyba může být i v nich",
)
_NOT_AS_BEFORE = Text(
    "it is not the figure that is worked out earlier ({table})",
    "údaj neodpovídá dříve vypočtené hodnotě ({table})",
)
_UNUSUAL = Text(
    "it follows an unusual definition, which the report gives",
    "údaj se řídí neobvyklou definicí, kterou uvádí zpráva",
)
_CHECKED_AS = Text("checked as “{name}”", "zkontrolováno jako „{name}“")
_STATEMENT = Text(
    "taken for the statements, and checked only by their sums",
    "převzato do výkazů a ověřeno jen jejich součty",
)


@dataclass(frozen=True, kw_only=True)
class CheckedCell(CheckedFigure):
    """A checked figure with its place in the thesis, and the `slip` that explains a difference.

    `judged` is the judgement of its row, or for a verdict that of its score, whose zone is `zone`.
    `is_statement` marks a figure that was itself taken for the statements.
    """

    table: PrintedTable
    series: Series
    figure: Figure
    judged: Judged | None = None
    slip: Slip | None = None
    zone: Zone | None = None
    is_statement: bool = False

    @property
    def decimals(self) -> int:
        """The decimals that the figure really has, without a zero that only pads it."""
        row = self.judged.row if self.judged else None
        if not row or self.figure not in row.figures:
            return self.figure.decimals
        return round(-math.log10(row.steps[row.figures.index(self.figure)]))

    @property
    def cause(self) -> str:
        """The cause as the CSV names it, or nothing."""
        return self.slip.cause.value if self.slip else ""

    @property
    def is_judged(self) -> bool:
        return self.outcome not in (Outcome.NO_RULE, Outcome.NOT_COMPUTABLE)


class Examination:
    """Checks the tables of a thesis against a firm's statements, or else against themselves.

    `figures` holds a result for each cell in the document's order, and `choices` the definitions
    in which the author departs from the analysis's convention.
    """

    def __init__(
        self, document: Document, analysis: Analysis | None, statements: OwnStatements | None = None
    ):
        self.analysis, self.statements = analysis, statements
        self.calculator = Calculator(analysis) if analysis else None
        self._catalogue = analysis.catalogue if analysis else CATALOGUE
        self._labels = Names(self._catalogue)
        self.document = with_years(document, self._labels)
        tables = list(joined(self.document.tables, self._labels))
        rows, relations = self._rows(tables)
        self.choices: list[AuthorsChoice] = []
        if self.calculator:
            judge = Judge(self.calculator, self._labels, rows, relations)
            self.judged = judge.judged
            self.choices = authors_choices(
                self.calculator, self._labels, self.judged.values(), judge.matcher.convention
            )
        else:
            self.judged = judge_by_tables(rows, relations)
        unusual = (each for each in self.choices if each.is_worked_out or each.is_misreading)
        self._unusual = {(each.judged, each.cell) for own in unusual for each in own.effects}
        self.used_amounts = Diagnosis(self.judged, self.calculator).used_amounts
        self._verdicts = check_verdicts(tables, self.judged, self._catalogue, self._labels)
        self._cells = {
            f: (own, cell) for own in self.judged.values() for cell, f in enumerate(own.row.figures)
        }
        self.figures = list(self._checked())
        if analysis and analysis.years != analysis.firm.years:
            shown = set(analysis.years)
            self.figures = [each for each in self.figures if set(each.printed.years) <= shown]
        if statements:
            self.figures = list(_with_sums(self.figures, statements))

    @property
    def seems_another_firm(self) -> bool:
        """Tell whether the statements give hardly any of the rows whose labels are known."""
        known = [own for own in self.judged.values() if own.meaning or own.labelled]
        given = [own for own in known if own.meaning and own.row.evidence(~own.misses) >= 3]
        return len(known) >= _FEWEST_ROWS and len(given) < _FEW_ROWS_GIVEN * len(known)

    def _rows(self, tables: Sequence[PrintedTable]) -> tuple[list[Row], dict[Row, Relation]]:
        rows: list[Row] = []
        relations: dict[Row, Relation] = {}
        models = self._catalogue.of_kind(Model)
        for table in tables:
            own = list(rows_of(table))
            relations |= find_relations(
                own, [models[key] for key in models_of(table, self._labels)]
            )
            rows += own
        # A change is first of all that of its own amounts, even where it is also a sum of changes.
        relations |= structure_relations(rows, self._labels)
        return rows, without_loops(relations | self._copies(rows, relations))

    def _copies(
        self, rows: Sequence[Row], relations: Mapping[Row, Relation]
    ) -> dict[Row, Relation]:
        """Find the scores that are repeated from a table which works them out."""
        worked_out: dict[Row, set[str]] = {}
        found = {}
        for row in (each for each in rows if each.has_years):
            models = set(self._labels.models(row.label))
            earlier = [each for each, own in worked_out.items() if own & models]
            if row not in relations and (copy := find_copy(row, earlier)):
                found[row] = copy
            elif is_result(row, self._labels):
                worked_out[row] = models | set(models_of(row.table, self._labels))
            elif row in relations and relations[row].is_sum:
                worked_out[row] = models
        return found

    def _checked(self) -> Iterator[CheckedCell]:
        for table in self.document.tables:
            for series in table.series:
                rows = (self._cells[each][0] for each in series.figures if each in self._cells)
                own = next(rows, None)
                for figure in series.figures:
                    printed = self._printed(table, series, figure, own)
                    blank = CheckedCell(
                        printed,
                        Outcome.NO_RULE,
                        note=_UNKNOWN,
                        table=table,
                        series=series,
                        figure=figure,
                        judged=own,
                    )
                    if figure in self._cells:
                        yield self._number(blank, *self._cells[figure])
                    elif figure in self._verdicts:
                        yield self._verdict(blank)
                    elif not figure.is_blank and figure.years:
                        yield blank

    def _printed(
        self, table: PrintedTable, series: Series, figure: Figure, own: Judged | None
    ) -> Printed:
        years = range(figure.years[0], figure.years[-1] + 1) if figure.years else range(0)
        years = years[1:] if len(years) == 2 else years  # A change belongs to the later year.
        year = "-".join(map(str, dict.fromkeys((*years[:1], *years[-1:]))))
        text = figure.text if figure.number is None else f"{figure.number:.{figure.decimals}f}"
        unit = self._unit(own.meaning) if own and own.meaning and figure.number is not None else ""
        unit = unit or "%" * figure.has_percent_sign
        return Printed(
            table.name,
            series.label,
            year,
            text,
            unit,
            years,
            figure.number,
            figure.decimals,
            where(table, series, figure),
        )

    def _unit(self, meaning: Meaning) -> str:
        assert self.calculator
        is_amount = meaning.measure in (LEVEL, CHANGE) and self.calculator.is_amount(
            meaning.formula
        )
        return _UNITS.get(abs(meaning.scale), "thousand CZK" if is_amount else "")

    def _number(self, blank: CheckedCell, own: Judged, cell: int) -> CheckedCell:
        value = float(own.values[cell]) + 0.0
        if math.isnan(value):
            outcome = Outcome.NOT_COMPUTABLE if own.meaning else Outcome.NO_RULE
            return replace(blank, outcome=outcome, note=self._why_not(own, cell))
        note = _BY_TABLE if own.from_table[cell] or not own.meaning else EMPTY
        if own.labelled and own.meaning:
            note = _CHECKED_AS.format(name=key_name(self._catalogue, own.meaning.key))
        if not own.misses[cell]:
            note = _UNUSUAL if (own, cell) in self._unusual else note
            calculator, meaning = self.calculator, None if own.from_table[cell] else own.meaning
            if calculator and meaning and (why := calculator.why_undefined(meaning, own.row, cell)):
                return replace(blank, outcome=Outcome.NOT_COMPUTABLE, note=why + _SAYS_NOTHING)
            return replace(blank, outcome=Outcome.AGREES, value=value, note=note)
        slip = own.slips.get(cell)
        if own.from_table[cell] and own.relation:
            labels = list(dict.fromkeys(each.label for each in own.relation.operands))
            rows = f"{labels[0]} … {labels[-1]}" if labels[4:] else "; ".join(labels)
            note = _DOES_NOT_FOLLOW.format(rows=rows)
            if own.relation.is_copy:
                note = _NOT_AS_BEFORE.format(table=table_name(own.relation.operands[0].table))
        models = model_scored(own, self._catalogue, self._labels)
        zones = changed_verdict(own, cell, self.calculator, models)
        checked = replace(
            blank,
            outcome=Outcome.DIFFERS,
            value=value,
            zones=zones,
            slip=slip,
            note=slip.words if slip else note,
        )
        if (
            slip
            and slip.cause is Cause.ROUNDED_ON_THE_WAY
            and not (models and checked.changes_zone)
        ):
            return replace(checked, outcome=Outcome.WITHIN_TOLERANCE, zones=None)
        return checked

    def _why_not(self, own: Judged, cell: int) -> Text:
        """Say why a number has no value of ours beside it."""
        calculator, figure = self.calculator, own.row.figures[cell]
        if not own.meaning and "benchmark" in own.row.own_hints:
            return OF_OTHERS
        if not calculator:
            return _NO_STATEMENTS
        if not own.meaning:
            value = calculator.values(own.labelled, own.row)[cell] if own.labelled else math.nan
            if not own.labelled or math.isnan(value):
                return _UNKNOWN
            return _NO_DEFINITION.format(
                name=own.row.series.label, value=written(value, figure.decimals)
            )
        last, first = (each[cell] for each in calculator.columns(own.row))
        if last < 0:
            return _NO_YEAR.format(year=figure.years[-1])
        if reason := calculator.why_undefined(own.meaning, own.row, cell):
            return reason
        earlier = figure.years[0] if figure.years[1:] else figure.years[0] - 1
        return _NO_YEAR.format(year=earlier) if first < 0 else _ZERO_BASE

    def _verdict(self, blank: CheckedCell) -> CheckedCell:
        verdict, words = self._verdicts[blank.figure], Text.of(blank.figure.text)
        blank = replace(blank, judged=verdict.score, zone=verdict.zone, note=EMPTY)
        if not verdict.slip:
            return replace(blank, outcome=Outcome.AGREES, word=words)
        ours = verdict.zone.label
        return replace(
            blank,
            outcome=Outcome.DIFFERS,
            word=ours,
            zones=(words, ours),
            slip=verdict.slip,
            note=verdict.slip.words,
        )


def _with_sums(figures: Sequence[CheckedCell], statements: OwnStatements) -> Iterator[CheckedCell]:
    """Mark the figures that the statements were taken from, and each total that fails."""
    used = {each.table.name for each in statements.tables}
    failures = {each.total.figure.place: each for each in statements.failures if each.is_certain}
    for cell in figures:
        if cell.table.name not in used or cell.outcome is not Outcome.AGREES:
            yield cell
        elif failure := failures.get(cell.figure.place):
            wrong = replace(cell, outcome=Outcome.DIFFERS, value=failure.total.value)
            yield replace(wrong, note=failure.message, is_statement=True)
        else:
            yield replace(cell, note=_STATEMENT, is_statement=True)


def _typing_errors(statements: OwnStatements, used: Container[float]) -> dict[Figure, float]:
    """Find the figures that make sums of the statements fail, with their right values.

    Of several figures that could, it is the one whose right value is `used` in the thesis.
    """
    found = {}
    for failure in statements.failures:
        suspects = [each for each in failure.suspects if each.value in used] or failure.suspects
        if len(suspects) == 1:
            found[suspects[0].figure] = suspects[0].value
    return found


def _wrong_terms(examination: Examination) -> Iterator[tuple[Figure, float]]:
    """Yield each term of a printed sum that fails, if the amount that is used would mend it."""
    taken = {each.figure for each in examination.figures if each.is_statement}
    for own in examination.judged.values():
        row, relation = own.row, own.relation
        for cell in np.flatnonzero(~relation.holds(row)) if relation and relation.is_sum else ():
            assert relation
            gap = row.numbers[cell] - relation.values(row)[cell]
            for term, position in own.operands(int(cell), examination.judged):
                figure, right = term.row.figures[position], term.row.numbers[position] + gap
                if figure in taken and right in examination.used_amounts:
                    yield figure, float(right)


def _amended(document: Document, errors: Mapping[Figure, float]) -> Document:
    right = {figure: replace(figure, number=value) for figure, value in errors.items()}

    def table(printed: PrintedTable) -> PrintedTable:
        series = (
            replace(s, figures=tuple(right.get(f, f) for f in s.figures)) for s in printed.series
        )
        return replace(printed, series=tuple(series))

    return replace(document, tables=tuple(map(table, document.tables)))


def examine_alone(document: Document, analyse: Callable[[Firm], Analysis]) -> Examination:
    """Check a thesis against the statements that it prints, or else against itself.

    A typing error that the sums locate is put right first, so that it is reported once, and not
    in every ratio that was computed from the right amount.
    """
    if not (printed := statements_in(document)):
        return Examination(document, None)

    def examined(errors: Mapping[Figure, float]) -> Examination:
        statements = (errors and statements_in(_amended(document, errors))) or printed
        return Examination(document, analyse(statements.firm), statements)

    examination = examined(sure := _typing_errors(printed, ()))
    errors = dict(_wrong_terms(examination)) | _typing_errors(printed, examination.used_amounts)
    return examination if errors == sure else examined(errors)
