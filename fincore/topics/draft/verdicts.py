"""Check the verdicts that a thesis prints in words, and tell when a slip changes a verdict."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fincore.catalogue.catalogue import Catalogue
from fincore.catalogue.entries import Model, Ratio, Zone
from fincore.catalogue.units import GRADE
from fincore.engine import zones
from fincore.readers.thesis.tables import Figure, PrintedTable, Series
from fincore.statements.labels import plain
from fincore.text import Text, rounded
from fincore.topics.draft import names
from fincore.topics.draft.candidates import models_of
from fincore.topics.draft.causes import Cause, Slip
from fincore.topics.draft.judged import Judged
from fincore.topics.draft.meanings import LEVEL, Calculator
from fincore.topics.draft.names import Names
from fincore.topics.draft.places import where
from fincore.topics.draft.rows import Row
from fincore.topics.draft.variations import VARIATIONS

_POINTS = re.compile(r"\b(bod|point)")
_DEGREE = re.compile(r"(velmi |very )?((nizk|mal|vysok|velk|stredn)\w|low|high|medium)")
_LARGE_SLIP = 0.25  # A smaller one does not count as turning a ratio's course.

_UNFIT = Text(
    "the printed score, {score}, falls in the zone “{zone}”",
    "uvedená hodnota {score} patří do pásma „{zone}“",
)
_CARRIED = Text(
    "it follows from the score {score} ({place})", "vychází z hodnoty {score} ({place})"
)
COURSES = {1: Text("a rise", "růst"), -1: Text("a fall", "pokles")}


@dataclass(frozen=True)
class Verdict:
    """A printed verdict, with the zone of our score. `slip` is set if it does not agree."""

    zone: Zone
    score: Judged
    slip: Slip | None = None


def zone_of(model: Model, score: float) -> Zone | None:
    """Find a score's zone by its limits alone."""
    return zones.zone_at(model, int(zones.judge(model, np.array([score]), lambda _: np.ones(1))[0]))


def _is_basic_taffler(own: Judged) -> bool:
    """Tell whether a score is Taffler's in its basic form, whose limits we do not know.

    Its fourth part is not sales over assets, and is usually negative.
    """
    settings = own.meaning.settings if own.meaning else ()
    if any(each[1] == "taffler.x4" and each[1:] in VARIATIONS for each in settings):
        return True
    last = own.relation.operands[-1] if own.relation and own.relation.is_sum else None
    return bool(last and (last.numbers < 0).mean() > 0.5)


def model_scored(own: Judged, catalogue: Catalogue, labels: Names) -> list[Model]:
    """List the models whose score a row may be, the likeliest first."""
    row, meaning = own.row, own.meaning
    named = labels.models(row.series.label)
    if meaning:
        is_score = meaning.measure == LEVEL and isinstance(catalogue.get(meaning.key), Model)
        family = named or models_of(row.table, labels)
        named = [meaning.key, *(family if meaning.key in family else ())] if is_score else []
    elif not named and names.role(row.series.label) in ("score", "total", "mean"):
        named = list(models_of(row.table, labels))
    if "taffler" in named and _is_basic_taffler(own):
        return []
    models = catalogue.of_kind(Model)
    found = [models[key] for key in dict.fromkeys(named)] if row.has_years else []
    # Unless its statements gave it, a mean of grades may be one of points, where more is better.
    has_points = any(
        _POINTS.search(plain(f"{each.label} {each.heading}")) for each in row.table.series
    )
    return [each for each in found if meaning or not (each.points_unit is GRADE and has_points)]


def _fits(model: Model, words: str, score: float, step: float) -> bool:
    """Tell whether a verdict fits a score, or would if the score or a limit were rounded."""
    scores = [score, score - step / 2, score + step / 2]
    for limit in (zone.limit for zone in model.zones[:-1]):
        if limit is not None:  # Textbooks round a limit, such as 1.23 to 1.2.
            shift = limit - rounded(limit, 1)
            scores += [
                each + shift for each in scores[:3] if abs(each - limit) <= abs(shift) + step
            ]
    meant = names.zones_meant(words, model)
    found = [zone_of(model, each) for each in scores]
    is_conditional = any(zone.requires for zone in model.zones)
    return is_conditional or any(zone in meant for zone in found)


def _cells(own: Judged, figures: Sequence[Figure]) -> Iterator[tuple[Figure, int]]:
    """Pair each verdict with the score of its year, or of each year that it is merged across."""
    for figure in (each for each in figures if each.years):
        for cell, score in enumerate(own.row.figures):
            if figure.years[0] <= score.years[0] and score.years[-1] <= figure.years[-1]:
                yield figure, cell


def _checked(
    own: Judged, model: Model, label: str, figures: Sequence[Figure]
) -> dict[Figure, Verdict]:
    found: dict[Figure, Verdict] = {}
    row = own.row
    for figure, cell in _cells(own, figures):
        # "Low" says nothing without its row's label, such as "Probability of bankruptcy".
        said = f"{label} {figure.text}" if _DEGREE.fullmatch(plain(figure.text)) else figure.text
        printed, right, step = row.numbers[cell], own.best[cell], row.steps[cell]
        if not names.zones_meant(said, model) or not (zone := zone_of(model, right)):
            continue
        slip, score = None, row.figures[cell]
        if not _fits(model, said, right, step):
            if _fits(model, said, printed, step):
                words = _CARRIED.format(score=score.text, place=where(row.table, row.series, score))
                slip = Slip(Cause.CARRIED_INPUT, words, score)
            elif theirs := zone_of(model, printed):
                words = _UNFIT.format(score=score.text, zone=theirs.label)
                slip = Slip(Cause.VERDICT_DOES_NOT_FIT_SCORE, words)
        if slip or figure not in found:
            found[figure] = Verdict(zone, own, slip)
    return found


def check_verdicts(
    tables: Sequence[PrintedTable],
    judged: Mapping[Row, Judged],
    catalogue: Catalogue,
    labels: Names,
) -> dict[Figure, Verdict]:
    """Check each row of verdicts against the score that it belongs to.

    The limits of a kindred model will do if they give the whole row, as textbooks mix them up.
    A row that mostly disagrees follows a scale of its own, and is not checked.
    """
    scores = {
        own: models for own in judged.values() if (models := model_scored(own, catalogue, labels))
    }
    found: dict[Figure, Verdict] = {}
    for table in tables:
        for series in table.series:
            figures = [each for each in series.figures if each.number is None and not each.is_blank]
            for own in _score_of(table, series, scores, labels) if figures else ():
                trials = [_checked(own, model, series.label, figures) for model in scores[own]]
                slips = [sum(bool(each.slip) for each in trial.values()) for trial in trials]
                best = next(
                    (t for t, n in zip(trials, slips, strict=True) if t and not n), trials[0]
                )
                unfit = [e for e in best.values() if e.slip and not e.slip.origin]
                if len(unfit) < max(len(best) / 2, 1.5):
                    found |= best
                break
    return found


def _score_of(
    table: PrintedTable, series: Series, scores: Mapping[Judged, list[Model]], labels: Names
) -> Iterator[Judged]:
    """Yield the rows of scores that a row of verdicts may belong to, the likeliest first."""
    named = labels.models(series.label)
    here = [own for own in scores if own.row.table is table and own.row.series.row <= series.row]
    if not named:
        yield from here[::-1]
        named = list(models_of(table, labels))
    for key in named:
        others = (own for own in scores if not (own.meaning and own.meaning.is_peers))
        yield from (own for own in (*here[::-1], *others) if scores[own][0].key == key)


def changed_verdict(
    own: Judged, cell: int, calculator: Calculator | None, models: Sequence[Model]
) -> tuple[Text, Text] | None:
    """Return the verdict on a printed figure and on ours, where the figure has one.

    That is a model's zone, or else a ratio's place in its recommended range, or else whether the
    ratio rose or fell.
    """
    row, meaning = own.row, own.meaning
    printed, right = row.numbers[cell], own.values[cell]
    if models:
        theirs, ours = zone_of(models[0], printed), zone_of(models[0], right)
        return (theirs.label, ours.label) if theirs and ours else None
    if not meaning or not calculator or not meaning.is_plain:
        return None
    if not isinstance(calculator.catalogue[meaning.key], Ratio):
        return None
    scale, year = zones.VerdictScale(calculator.analysis, meaning.key), row.figures[cell].years[-1]
    first, second = (scale.judge(year, value / meaning.scale) for value in (printed, right))
    sides = (first[0], second[0]) if first and second else None
    if (
        (sides and sides[0] != sides[1])
        or not cell
        or abs(printed - right) < _LARGE_SLIP * abs(right)
    ):
        return sides
    courses = [int(np.sign(each[cell] - each[cell - 1])) for each in (row.numbers, own.best)]
    return (COURSES[courses[0]], COURSES[courses[1]]) if courses[0] * courses[1] < 0 else sides
