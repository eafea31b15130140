"""Write what the check of a thesis found as files of a firm's folder.

`conventions/thesis.toml` holds the author's definitions, `thesis/printed.csv` her figures and
`thesis/rules.toml` what each row means, so `reproduce` and `report` work on the folder alone.
"""

from __future__ import annotations

import csv
import io
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
import tomlkit

from fincore.catalogue.binding import RELATED, Bound
from fincore.catalogue.entries import Model
from fincore.engine.analysis import Analysis
from fincore.engine.growth import growth_formula
from fincore.errors import FincoreError
from fincore.firm.convention_file import as_file, convention_text
from fincore.firm.toml_file import FORMAT
from fincore.formulas import Node, name, parse, to_text
from fincore.text import Text
from fincore.topics.draft.candidates import PARENT, by_year
from fincore.topics.draft.compute import CheckedCell, Examination
from fincore.topics.draft.judged import Judged
from fincore.topics.draft.meanings import (
    BASE_INDEX,
    CHANGE,
    GROWTH,
    INDEX,
    LEVEL,
    REVERSED,
    SIGNED_GROWTH,
    WORST_GRADE,
    Calculator,
    Meaning,
)
from fincore.topics.draft.places import row_name
from fincore.topics.reproduction.compute import Outcome
from fincore.topics.reproduction.printed import FOLDER, PRINTED
from fincore.topics.reproduction.printed_rules import RULES

CONVENTION = "conventions/thesis.toml"
_TITLE = Text("definitions found in {name}", "definice zjištěné v práci {name}")
_RULES_COMMENT = Text(
    "# What each printed row means, for the command `reproduce` alone. A formula is made of the\n"
    "# keys that the command `list` prints, such as current_assets - inventories.\n"
    f"# To change a definition in `report` too, set it in {CONVENTION}.\n\n",
    "# Význam jednotlivých řádků práce, jen pro příkaz `reproduce`. Vzorec se skládá z klíčů,\n"
    "# které vypíše příkaz `list`, například current_assets - inventories.\n"
    f"# Má-li se definice změnit i v příkazu `report`, nastavte ji v {CONVENTION}.\n\n",
)
_ROUNDED = {"en": "rounded on the way", "cs": "průběžné zaokrouhlování"}
_OVER = {LEVEL: "mean", CHANGE: "change", GROWTH: "growth", SIGNED_GROWTH: "growth", INDEX: "index"}


def _structure_settings(calculator: Calculator, meanings: Iterable[Meaning]) -> Iterable[str]:
    """Yield the bases of the vertical analysis, where most shares of a statement have one."""
    bases: dict[str, Counter[str]] = {"balance": Counter(), "income": Counter()}
    for meaning in meanings:
        if meaning.base and (
            statement := getattr(calculator.catalogue.get(meaning.key), "statement", "")
        ):
            bases[statement]["nested" if meaning.base == PARENT else meaning.base] += 1
    for statement, counts in bases.items():
        options = getattr(calculator.catalogue[f"{statement}_base"], "options", {})
        for base, count in counts.most_common(1):
            if (base in options and count > 0.8 * counts.total()) or base == "nested":
                yield f"{statement}_base={base}"


def authors_convention(examination: Examination, calculator: Calculator) -> tuple[str, Analysis]:
    """Write the author's convention, and analyse the firm under the file as it will be read."""
    analysis = calculator.analysis
    meanings = [own.meaning for own in examination.judged.values() if own.meaning]
    models = dict.fromkeys(
        model.key
        for each in meanings
        if (model := calculator.model_of(each.key)) and model.key == each.key
    )
    title, scenario = (
        _TITLE.format(name=examination.document.name),
        next(iter(analysis.scenarios), None),
    )

    def written(settings: list[str]) -> tuple[str, Analysis]:
        text = convention_text(analysis.convention, title, settings, scenario)
        return text, Analysis(analysis.firm, as_file(text, "thesis"))

    wanted = [f"models={list(models)}"] if models else []
    wanted += _structure_settings(calculator, meanings)
    # Where two choices compete for one term, the one that explains more figures is set last.
    wanted += [setting for each in examination.choices[::-1] for setting in each.settings]
    kept: list[str] = []
    for setting in wanted:
        with suppress(FincoreError):  # A rule spells out what the convention cannot hold.
            written([*kept, setting])
            kept.append(setting)
    return written(kept)


class _Rules:
    """Writes each row's meaning as a formula that gives the same under the written convention."""

    def __init__(self, examination: Examination, calculator: Calculator, analysis: Analysis):
        self._judged, self._calculator, self._analysis = examination.judged, calculator, analysis

    def _spelt_out(self, bound: Bound, is_peers: bool) -> Node:
        """Write a formula by its key if the convention agrees, and else by its definition."""
        prefix = "peers." * is_peers
        wanted = self._calculator.evaluation(is_peers).value(bound)
        if bound.key in self._analysis.catalogue or bound.kind in RELATED:
            given = self._analysis.evaluation.value(self._analysis.bound(prefix + bound.key))
            if bound.kind in RELATED or np.allclose(given, wanted, rtol=1e-12, equal_nan=True):
                return name(prefix + bound.key)
        if bound.kind != "formula":
            return name(f"{prefix}{bound.kind}.{bound.key}")
        return bound.tree.substitute(
            lambda node: self._spelt_out(bound.inputs[node.name], is_peers)
        )

    def _level(self, meaning: Meaning) -> str:
        formula = to_text(self._spelt_out(self._calculator.bound(meaning), meaning.is_peers))
        return f"-({formula})" if meaning.scale < 0 else formula

    def _yearly(self, own: Judged) -> str:
        """Write what a row prints in each year, as a fraction or in thousands."""
        meaning, row = own.meaning, own.row
        if not meaning and own.relation:
            operands = (self._judged[each] for each in own.relation.operands)
            return own.relation.written([self._as_printed(each) for each in operands])
        if not meaning:
            return by_year([figure.years[-1] for figure in row.figures], row.numbers)
        level = self._level(meaning)
        line = level if parse(level).op == "name" else f"({level})"
        first = row.figures[0].years[-1]
        return {
            LEVEL: level,
            REVERSED: f"{WORST_GRADE} - {line}",
            CHANGE: f"{line} - prev({line})",
            GROWTH: growth_formula(line),
            SIGNED_GROWTH: growth_formula(line, signed=True),
            INDEX: f"{line} / prev({line})",
            BASE_INDEX: f"{line} / sum({line} if year == {first} else 0)",
        }[meaning.measure]

    def _as_printed(self, own: Judged) -> str:
        scale = abs(own.meaning.scale) if own.meaning else 1
        return self._yearly(own) if scale == 1 else f"{scale:g} * ({self._yearly(own)})"

    def of(self, cell: CheckedCell) -> Any:
        """Return the rule for a cell's row, or None if there is none that can be written."""
        own = cell.judged
        if not own or not (own.meaning or own.relation):
            return None
        if own.relation and own.relation.is_across:
            return self._usable(self._as_printed(self._judged[own.relation.operands[0]]))
        if not own.row.has_years:
            return None
        if cell.figure.number is None:
            key = own.meaning.full_formula if own.meaning and own.meaning.is_plain else ""
            return {"zone": key} if isinstance(self._analysis.catalogue.get(key), Model) else None
        if len(cell.printed.years) == 1:
            return self._usable(self._yearly(own))
        if (
            own.meaning
            and own.meaning.measure in _OVER
            and (level := self._usable(self._level(own.meaning)))
        ):
            return {"formula": level, "over": _OVER[own.meaning.measure]}
        return None

    def _usable(self, formula: str) -> str | None:
        try:
            self._analysis.bound(formula)
        except FincoreError:  # Spelt out, it is too long.
            return None
        return formula


def _year(cell: CheckedCell) -> str:
    """Return a figure's year, or for a row's mean the years of that row."""
    relation = cell.judged.relation if cell.judged else None
    if relation and relation.is_across:
        figures = relation.operands[0].figures
        return f"{figures[0].years[-1]}-{figures[-1].years[-1]}"
    return cell.printed.year


def _inline(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    table = tomlkit.inline_table()
    table.update({key: _inline(each) for key, each in value.items()})
    return table


def thesis_files(examination: Examination, lang: str) -> dict[str, bytes]:
    """Return the convention, the printed figures and the rules, by their paths in the folder."""
    calculator = examination.calculator
    assert calculator
    convention, analysis = authors_convention(examination, calculator)
    writer = _Rules(examination, calculator, analysis)
    lines = [("table", "indicator", "year", "printed", "decimals", "unit")]
    rules: dict[str, dict[str, Any]] = {}
    tolerances: dict[str, dict[str, float]] = {}
    named: dict[object, tuple[str, Any]] = {}
    taken: Counter[tuple[str, str]] = Counter()
    listed = set()
    for cell in examination.figures:
        table, printed = cell.table.name, cell.printed
        kind = (cell.series, len(printed.years) > 1, printed.number is None)
        if kind not in named:
            words = (
                row_name(cell.table, cell.series).replace("{", "(").replace("}", ")")
                or "(no label)"
            )
            words += " (row)" * (words in ("lines", "base"))
            taken[table, words] += 1
            count = taken[table, words]
            named[kind] = (f"{words} ({count})" if count > 1 else words, writer.of(cell))
        indicator, rule = named[kind]
        if (place := (table, indicator, _year(cell))) in listed:
            continue
        listed.add(place)
        if rule:
            rules.setdefault(table, {})[indicator] = rule
        if rule and printed.number is None and cell.zone and cell.outcome is Outcome.AGREES:
            rule.setdefault("words", {}).setdefault(cell.zone.en, printed.text)
        if rule and cell.outcome is Outcome.WITHIN_TOLERANCE:
            own = tolerances.setdefault(table, {})
            own[indicator] = max(own.get(indicator, 0), float(f"{1.05 * abs(cell.difference):.2g}"))
        is_scaled = cell.judged and cell.judged.meaning
        lines.append((*place, printed.text, str(cell.decimals), printed.unit if is_scaled else ""))
    stream = io.StringIO()
    csv.writer(stream).writerows(lines)
    document: dict[str, Any] = {"format": FORMAT}
    document |= {
        table: {row: _inline(rule) for row, rule in own.items()} for table, own in rules.items()
    }
    if tolerances:
        document["tolerance"] = {"rounded": {"reason": _inline(_ROUNDED), **tolerances}}
    return {
        CONVENTION: convention.encode(),
        f"{FOLDER}/{PRINTED}": stream.getvalue().encode("utf-8-sig"),
        f"{FOLDER}/{RULES}": (_RULES_COMMENT[lang] + tomlkit.dumps(document)).encode(),
    }
