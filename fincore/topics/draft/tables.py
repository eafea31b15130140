"""The result of checking a thesis: a short report, a comment for each wrong cell, and CSV."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from textwrap import shorten

import numpy as np

from fincore.catalogue.entries import Choice, Model
from fincore.display.blocks import Paragraph
from fincore.display.grammar import paragraph
from fincore.readers.thesis.tables import Figure, Place, PrintedTable
from fincore.text import EMPTY, MINUS, Text, exact, figure, join, year_spans
from fincore.topics.draft.causes import PLAIN_WORDS, Cause
from fincore.topics.draft.choices import WEIGHT, AuthorsChoice
from fincore.topics.draft.compute import OF_OTHERS, CheckedCell, Examination
from fincore.topics.draft.judged import Judged
from fincore.topics.draft.meanings import Calculator, Meaning
from fincore.topics.draft.places import key_name, period, row_name, table_name, where
from fincore.topics.draft.verdicts import COURSES
from fincore.topics.draft.weights import weight_of
from fincore.topics.reproduction import tables as reproduction
from fincore.topics.reproduction.compute import Outcome

CAUSES = {
    Cause.WRONG_LINE: Text("Another line or ratio", "Jiná položka nebo ukazatel"),
    Cause.WRONG_WEIGHT: Text("Another weight", "Jiná váha"),
    Cause.TERM_LEFT_OUT: Text("A term left out", "Vynechaný člen"),
    Cause.CARRIED_INPUT: Text("An input carried on", "Přenesený vstupní údaj"),
    Cause.VERDICT_DOES_NOT_FIT_SCORE: Text("A verdict and its score", "Hodnocení a hodnota modelu"),
    Cause.UPSIDE_DOWN: Text("A ratio upside down", "Převrácený poměr"),
    Cause.WRONG_SIGN: Text("The opposite sign", "Opačné znaménko"),
    Cause.WRONG_UNIT: Text("Units", "Jednotky"),
    Cause.NEIGHBOURING_YEAR: Text("A neighbouring year", "Sousední rok"),
    Cause.NEIGHBOURING_ROW: Text("A neighbouring row", "Sousední řádek"),
    Cause.GROWTH_ON_WRONG_YEAR: Text("The base of a growth rate", "Základ procentní změny"),
    Cause.OTHER_DEFINITION: Text("Another definition in one cell", "Jiná definice v jedné buňce"),
    Cause.TRANSPOSED_DIGITS: Text("Swapped digits", "Přehozené číslice"),
    Cause.MISTYPED_DIGIT: Text("Probably a mistyped digit", "Zřejmě překlep v číslici"),
    Cause.ROUNDED_ON_THE_WAY: Text("Rounding on the way", "Průběžné zaokrouhlování"),
    Cause.CUT_OFF: Text(
        "Digits cut off instead of rounded", "Číslice odříznuté místo zaokrouhlení"
    ),
    None: Text("Cause not found", "Příčinu se nepodařilo určit"),
}
_MOST_LISTED = 12  # slips of one cause
_LONGEST_CAPTION = 45
_MOST_NAMED = 4  # rows or figures in one list

_TITLE = Text("Check of the figures in {name}", "Kontrola číselných údajů: {name}")
_CHECKED = Text(
    "Figures checked: {judged} of {all} ({share} %), in {tables} of {all_tables} tables.",
    "Zkontrolované údaje: {judged} z celkových {all} ({share} %); zkontrolované tabulky: {tables} "
    "z celkových {all_tables}.",
)
_WITHIN = Text("Within those tables it is {share} %.", "V těchto tabulkách jde o {share} % údajů.")
_TALLY = Text(
    "Agreeing: {agree}; off only by rounding on the way: {rounded}; different: {differ}.",
    "Souhlasí: {agree}; liší se jen průběžným zaokrouhlováním: {rounded}; liší se: {differ}.",
)
_EXPLAINED = Text(
    "Differences with a likely cause: {explained}; that change a verdict: {verdicts}.",
    "Rozdíly s pravděpodobnou příčinou: {explained}; rozdíly, které mění hodnocení: {verdicts}.",
)
_LIMITS = Text(
    "Only tables are read, not the text or the charts. A cause is given where it yields the "
    "printed figure, and the author knows best whether it is the true one.",
    "Kontrolují se jen tabulky, nikoli text ani grafy. Příčina se uvádí tam, kde z ní vychází "
    "otištěný údaj; zda je skutečná, posoudí nejlépe autorka či autor práce.",
)
_GIVEN = Text(
    "The tables are checked against the statements of {firm}.",
    "Tabulky se porovnávají s výkazy podniku {firm}.",
)
_OWN = Text(
    "The statements are taken from the thesis itself, so their own figures ({count}) are checked "
    "only by their sums.",
    "Výkazy jsou převzaty z práce samotné, takže jejich vlastní údaje ({count}) lze ověřit jen "
    "pomocí součtů.",
)
_NONE = Text(
    "The thesis prints no statements that could be read, so each table is checked only against "
    "itself. Give the firm's statements to check the rest.",
    "V práci se nepodařilo najít účetní výkazy, a proto se každá tabulka porovnává jen sama se "
    "sebou. Chcete-li ověřit i ostatní údaje, zadejte výkazy podniku.",
)
_ANOTHER_FIRM = Text(
    "Hardly any row follows from these statements. Are they of the firm and the years that the "
    "thesis is about, and in the right unit?",
    "Z těchto výkazů nevychází téměř žádný řádek. Patří podniku a letům, o kterých práce "
    "pojednává, a jsou ve správné jednotce?",
)
_FIRST = Text("Differences that change a verdict", "Rozdíly, které mění hodnocení")
_DIFFERENCE = Text(
    "the thesis has {printed}, and the calculation gives {ours}.",
    "v práci je {printed}, výpočtem vychází {ours}.",
)
_LIKELY = Text("Likely cause: {words}.", "Pravděpodobná příčina: {words}.")
_VERDICT = Text(
    "This changes the verdict{years} from “{theirs}” to “{ours}”.",
    "Hodnocení{years} se tím mění z „{theirs}“ na „{ours}“.",
)
_COURSE = Text(
    "So the thesis shows {theirs}{years} where there is {ours}.",
    "Práce tak{years} ukazuje {theirs} ukazatele, ačkoli jde o {ours}.",
)
_CARRIES = Text("It carries into {place}: ", "Promítá se dále ({place}): ")
_CARRIES_MORE = Text(
    "It carries into further figures ({count}): {tables}.",
    "Promítá se do dalších údajů ({count}): {tables}.",
)
_CHOICES = Text("Definitions that the thesis follows", "Definice, kterými se práce řídí")
_ARE_CHOICES = Text(
    "These differ from the definitions that fincore starts from. They are choices, and the "
    "figures that follow them count as agreeing.",
    "Liší se od definic, ze kterých fincore vychází. Jde o volby, a údaje, které se jimi řídí, se "
    "proto počítají jako správné.",
)
_INSTEAD = Text(
    "{name}{scope}: “{theirs}” instead of “{ours}”.", "{name}{scope}: „{theirs}“ namísto „{ours}“."
)
_ONLY_IN = Text(" (only in {scopes})", " (pouze {scopes})")
_UNUSUAL = Text(
    "This is not what the literature means by it, so it is worth a second look.",
    "Literatura tento pojem takto nevymezuje, stojí proto za ověření.",
)
_WORKED_OUT = Text(
    "It is none of the usual definitions and was worked out from the figures, so see whether the "
    "thesis states it.",
    "Nejde o žádnou z obvyklých definic, je odvozena z údajů; ověřte proto, zda ji práce uvádí.",
)
_AFFECTED = Text("Figures affected: {count}.", "Počet dotčených údajů: {count}.")
_EFFECT = Text(
    "The largest effect is in {place}: {printed} by this definition, {otherwise} by the other.",
    "Největší dopad ({place}): podle této definice {printed}, podle druhé {otherwise}.",
)
_OTHER_ZONE = Text("Its zone would be “{zone}”.", "Pásmo by pak bylo „{zone}“.")
_MISLABELLED = Text(
    "{place}: the figures are those of “{name}”, and are checked as such.",
    "{place}: údaje odpovídají ukazateli „{name}“ a takto se také kontrolují.",
)
_UNCHECKED = Text("Not checked", "Nezkontrolováno")
_UNDEFINED_ROW = Text(
    "{place}: no known definition gives this row. In {year} the thesis has {printed}, and its "
    "other definitions give {ours}.",
    "{place}: tento řádek nevychází podle žádné známé definice. Za rok {year} je v práci "
    "{printed}, podle ostatních definic práce vychází {ours}.",
)
_NOT_COMPUTABLE = Text("Cannot be computed ({count}): {why}.", "Nelze spočítat ({count}): {why}.")
_OF_OTHERS = Text(
    "Recommended values and figures of the sector ({count}).",
    "Doporučené hodnoty a údaje za odvětví ({count}).",
)
_UNKNOWN_ROWS = Text("Rows that were not recognised: {rows}.", "Nerozpoznané řádky: {rows}.")
_WHOLE_TABLES = Text(
    "Tables in which nothing could be checked, as no row follows from the statements or from "
    "other rows: {tables}.",
    "Tabulky, v nichž nebylo možné nic ověřit, protože žádný řádek nevychází z výkazů ani z jiných "
    "řádků: {tables}.",
)
_NO_LABEL = Text("a row without a label", "řádek bez názvu")
_AND_MORE = Text(" and {count} more", " a další ({count})")
_IN_CSV = Text(
    "The CSV has {count} more such figures.", "Další takové údaje ({count}) uvádí soubor CSV."
)
_COMMENT = Text("The calculation gives {ours}.", "Výpočtem vychází {ours}.")


def csv_rows(examination: Examination, lang: str = "en") -> Iterator[tuple[str, ...]]:
    """Yield the header and a row for each figure: those of `reproduce`, and the cause."""
    causes = (each.cause for each in examination.figures)
    rows = reproduction.csv_rows(examination.figures, lang)
    return ((*row, cause) for row, cause in zip(rows, ("cause", *causes), strict=True))


def _some(phrases: Iterable[Text], separator: str = ", ", most: int = _MOST_NAMED) -> Text:
    distinct = list(dict.fromkeys(phrases))
    if len(distinct) <= most + 1:
        return join(distinct, separator)
    return join(distinct[:most], separator) + _AND_MORE.format(count=len(distinct) - most)


def _as_printed(value: float, like: Figure) -> Text:
    """Round a value as a printed figure is, with a further place if it would look the same."""
    is_same = bool(round(value, like.decimals) == like.number)
    return figure(value, like.decimals + is_same) + "\u00a0%" * like.has_percent_sign


def _ours(cell: CheckedCell) -> Text:
    return (
        Text("“", "„") + cell.word + Text("”", "“")
        if cell.word
        else _as_printed(cell.value, cell.figure)
    )


def _quoted(printed: Figure) -> Text:
    """Repeat a figure as the thesis prints it, with the minus sign that ours have."""
    if printed.number is None:
        return Text(f"“{printed.text}”", f"„{printed.text}“")
    return Text.of(printed.text.replace("-", MINUS).replace("–", MINUS))


def _years(cells: Sequence[CheckedCell]) -> Text | str:
    """Write the years of some cells, and those that follow each other as a span."""
    if len(cells) > 2 and all(len(each.figure.years) == 1 for each in cells):
        return year_spans([each.figure.years[0] for each in cells])
    return ", ".join(filter(None, (period(each.figure) for each in cells)))


def _place(cells: Sequence[CheckedCell]) -> Text:
    """Name some cells of one row."""
    years = _years(cells)
    return join(
        filter(None, (table_name(cells[0].table), row_name(cells[0].table, cells[0].series), years))
    )


def _difference(cells: Sequence[CheckedCell]) -> Text:
    return _DIFFERENCE.format(
        printed=join((_quoted(each.figure) for each in cells), "; "),
        ours=join(map(_ours, cells), "; "),
    )


def _verdicts(cells: Sequence[CheckedCell]) -> Iterator[Text]:
    """Say how the verdicts change, once for all the years in which they change alike."""
    changes: dict[tuple[Text, Text], list[CheckedCell]] = {}
    for each in cells:
        if each.zones and each.changes_zone and not each.word:
            changes.setdefault(each.zones, []).append(each)
    for (theirs, ours), alike in changes.items():
        years = Text(" for ", " za roky " if alike[1:] else " za rok ") + _years(alike)
        pattern = _COURSE if theirs in COURSES.values() else _VERDICT
        yield pattern.format(years=years if cells[1:] else EMPTY, theirs=theirs, ours=ours)


def _note(cell: CheckedCell) -> Text:
    """Say what is known of a difference that has no cause."""
    return (cell.note or CAUSES[None]).upper().mapped(lambda words: words.rstrip(".") + ".")


def _by_row(cells: Iterable[CheckedCell]) -> list[list[CheckedCell]]:
    rows: dict[object, list[CheckedCell]] = {}
    for each in cells:
        rows.setdefault(each.series, []).append(each)
    return list(rows.values())


class _Group:
    """The cells in which one slip is made, and those that it is `carried` into."""

    def __init__(self) -> None:
        self.cells: list[CheckedCell] = []
        self.carried: list[CheckedCell] = []

    @property
    def cause(self) -> Cause | None:
        return slip.cause if (slip := self.cells[0].slip) else None

    @property
    def changes_verdict(self) -> bool:
        return any(each.changes_zone for each in (*self.cells, *self.carried))

    def words(self) -> Text:
        """Say what differs, why, and what follows from it."""
        first, *others = _by_row(self.cells)
        sentences = [_place(first).upper() + ": " + _difference(first), *_verdicts(first)]
        if slip := first[0].slip:
            if self.changes_verdict or slip.words not in PLAIN_WORDS:
                sentences.append(_LIKELY.format(words=slip.words))
        elif first[0].note:
            sentences.append(_note(first[0]))
        rows = [*others, *_by_row(self.carried)]
        rows.sort(key=lambda row: not any(each.changes_zone for each in row))
        told = max(
            sum(any(each.changes_zone for each in row) for row in rows), len(rows) * (len(rows) < 3)
        )
        for row in rows[:told]:
            sentences += [_CARRIES.format(place=_place(row)) + _difference(row), *_verdicts(row)]
        if rest := [each for row in rows[told:] for each in row]:
            tables = _some(table_name(each.table) for each in rest)
            sentences.append(_CARRIES_MORE.format(count=len(rest), tables=tables))
        return paragraph(sentences)


def _groups(figures: Sequence[CheckedCell]) -> list[_Group]:
    """Group the figures that differ by the slip that they go back to."""
    wrong = {each.figure: each for each in figures if each.outcome is Outcome.DIFFERS}
    groups: dict[object, _Group] = {}
    for cell in wrong.values():
        root, seen = cell, set()
        while root.slip and root.slip.origin in wrong and root.figure not in seen:
            seen.add(root.figure)
            root = wrong[root.slip.origin]
        is_hidden = root.slip and root.slip.cause is Cause.CARRIED_INPUT
        group = groups.setdefault((None if is_hidden else root.series, root.slip), _Group())
        (group.cells if root is cell else group.carried).append(cell)
    return list(groups.values())


def _opening(examination: Examination) -> Iterator[Paragraph]:
    figures, document = examination.figures, examination.document
    counts = Counter(each.outcome for each in figures)
    judged = [each for each in figures if each.is_judged]
    wrong = [each for each in figures if each.outcome is Outcome.DIFFERS]
    sentences = [
        _CHECKED.format(
            judged=figure(len(judged)),
            all=figure(len(figures)),
            share=100 * len(judged) // max(len(figures), 1),
            tables=len({each.table for each in judged}),
            all_tables=len({each.table for each in figures}) + len(document.skipped),
        ),
        _TALLY.format(
            agree=figure(counts[Outcome.AGREES]),
            rounded=counts[Outcome.WITHIN_TOLERANCE],
            differ=len(wrong),
        ),
    ]
    checked = {each.table for each in judged}
    if judged and len(within := [each for each in figures if each.table in checked]) < len(figures):
        sentences.insert(1, _WITHIN.format(share=100 * len(judged) // len(within)))
    if wrong:
        explained, verdicts = sum(bool(e.slip) for e in wrong), sum(e.changes_zone for e in wrong)
        sentences.append(_EXPLAINED.format(explained=explained, verdicts=verdicts))
    yield Paragraph(paragraph(sentences), "lead")
    if own := examination.statements:
        count = sum(each.is_statement for each in figures)
        yield Paragraph(paragraph([_OWN.format(count=figure(count))]))
        yield from (Paragraph(each, "bullet") for each in own.messages)
        yield Paragraph(_LIMITS)
    elif analysis := examination.analysis:
        yield Paragraph(paragraph([_GIVEN.format(firm=analysis.firm.title), _LIMITS]))
    else:
        yield Paragraph(paragraph([_NONE, _LIMITS]))
    if examination.seems_another_firm:
        yield Paragraph(_ANOTHER_FIRM, "warning")


def _choice(calculator: Calculator, chosen: AuthorsChoice) -> Text:
    """Say what the author chose, what we would take, and the largest effect of it."""
    key = chosen.choice.removesuffix(f".{WEIGHT}")
    entry, model = calculator.catalogue[key], calculator.model_of(key)
    name = key_name(calculator.catalogue, key)
    largest = max(chosen.effects, key=lambda each: each.size)
    row, meaning = largest.judged.row, largest.judged.meaning
    assert meaning
    if model and key != chosen.choice:
        name += Text(", weight", ", váha")
        theirs, ours = exact(float(chosen.option)), exact(weight_of(model, key.split(".")[1]))
    else:
        if isinstance(entry, Choice):
            usual = calculator.analysis.convention.binder.choice(key)
        else:
            read = calculator.inputs(Meaning(meaning.formula))
            usual = read[key].definition if key in read else ""
        options = (chosen.option, chosen.usual or usual)
        theirs, ours = (calculator.in_words(key, each) for each in options)
    tables = _some(table_name(each.judged.row.table) for each in chosen.effects)
    scope = EMPTY if chosen.is_throughout else _ONLY_IN.format(scopes=tables)
    sentences = [_INSTEAD.format(name=name, scope=scope, theirs=theirs, ours=ours)]
    if chosen.is_misreading:
        sentences.append(_UNUSUAL)
    elif chosen.is_worked_out:
        sentences.append(_WORKED_OUT)
    sentences.append(_AFFECTED.format(count=len(chosen.effects)))
    if not np.isnan(largest.otherwise):
        printed = row.figures[largest.cell]
        place, otherwise = (
            where(row.table, row.series, printed),
            _as_printed(largest.otherwise, printed),
        )
        sentences.append(_EFFECT.format(place=place, printed=_quoted(printed), otherwise=otherwise))
    for effect in chosen.effects:
        scored = calculator.catalogue.get(
            effect.judged.meaning.key if effect.judged.meaning else ""
        )
        if isinstance(scored, Model) and (zone := effect.other_zone(scored)):
            own = effect.judged.row
            place = where(own.table, own.series, own.figures[effect.cell])
            sentences.append(place.upper() + ": " + _OTHER_ZONE.format(zone=zone.label).lower())
            break
    return paragraph(sentences)


def _definitions(examination: Examination) -> Iterator[Paragraph]:
    calculator = examination.calculator
    if not calculator:
        return
    items = [_choice(calculator, each) for each in examination.choices]
    for own in examination.judged.values():
        if own.meaning and own.labelled:
            place = (
                table_name(own.row.table) + ", " + row_name(own.row.table, own.row.series)
            ).upper()
            items.append(
                _MISLABELLED.format(
                    place=place, name=key_name(calculator.catalogue, own.meaning.key)
                )
            )
    if items:
        yield from (Paragraph(_CHOICES, "label"), Paragraph(_ARE_CHOICES))
        yield from (Paragraph(each, "bullet") for each in items)


def _unexplained(calculator: Calculator, own: Judged) -> Text | None:
    """Set the last figure of a row that no definition gives beside ours, if its label is clear."""
    row = own.row
    values = calculator.values(own.labelled, row) if own.labelled else np.array([])
    if np.isfinite(values).sum() < 2:
        return None
    cell = int(np.flatnonzero(np.isfinite(values))[-1])
    printed, place = (
        row.figures[cell],
        table_name(row.table) + ", " + row_name(row.table, row.series),
    )
    ours = _as_printed(values[cell], printed)
    return _UNDEFINED_ROW.format(
        place=place.upper(), year=period(printed), printed=_quoted(printed), ours=ours
    )


def _captioned(table: PrintedTable) -> Text:
    """Name a table with the start of its caption, unless a title already tells what it is."""
    words = shorten(re.sub(r"^\D*[\d.]+\W*", "", table.caption), _LONGEST_CAPTION, placeholder="…")
    return table_name(table) + (f" ({words})" if words and not table.title else "")


def _unchecked(examination: Examination) -> Iterator[Text]:
    calculator, figures = examination.calculator, examination.figures
    checked = {each.table for each in figures if each.is_judged}
    about_firm = {own.row.table for own in examination.judged.values() if own.meaning}
    unknown: dict[PrintedTable, list[Text]] = {}
    left = [each for each in figures if each.outcome is Outcome.NO_RULE]
    for first, *_ in _by_row(each for each in left if each.note != OF_OTHERS):
        is_ours = first.table in about_firm or len(first.table.series) == 1
        own = first.judged if is_ours and not examination.seems_another_firm else None
        if calculator and own and (words := _unexplained(calculator, own)):
            yield words
        else:
            name = row_name(first.table, first.series)
            unknown.setdefault(first.table, []).append(Text.of(name) if name else _NO_LABEL)
    if whole := [_captioned(table) for table in unknown if table not in checked]:
        yield _WHOLE_TABLES.format(tables=join(dict.fromkeys(whole), "; "))
    partly = [
        table_name(table) + " (" + _some(rows, "; ", most=2) + ")"
        for table, rows in unknown.items()
        if table in checked
    ]
    if partly and calculator:
        yield _UNKNOWN_ROWS.format(rows=join(partly))
    if count := sum(each.note == OF_OTHERS for each in left):
        yield _OF_OTHERS.format(count=count)
    reasons = Counter(each.note for each in figures if each.outcome is Outcome.NOT_COMPUTABLE)
    if reasons:
        why = _some((reason.for_reader for reason, _ in reasons.most_common()), "; ")
        yield _NOT_COMPUTABLE.format(count=reasons.total(), why=why)
    yield from examination.document.skipped


def title(examination: Examination) -> Text:
    """Return the title of the report."""
    return _TITLE.format(name=examination.document.name)


def report(examination: Examination) -> Iterator[Paragraph]:
    """Yield the report: how much was checked, the slips by cause, the choices, and what is left."""
    yield from _opening(examination)
    groups = _groups(examination.figures)
    sections = {_FIRST: [each for each in groups if each.changes_verdict]}
    for cause, heading in CAUSES.items():
        sections[heading] = [g for g in groups if g.cause is cause and not g.changes_verdict]
    for heading, members in sections.items():
        if members:
            yield Paragraph(heading, "label")
            most = (
                len(members)
                if heading is _FIRST or len(members) < _MOST_LISTED + 3
                else _MOST_LISTED
            )
            yield from (Paragraph(each.words(), "bullet") for each in members[:most])
            if count := sum(len(each.cells) + len(each.carried) for each in members[most:]):
                yield Paragraph(_IN_CSV.format(count=count), "bullet")
    yield from _definitions(examination)
    if unchecked := list(_unchecked(examination)):
        yield Paragraph(_UNCHECKED, "label")
        yield from (Paragraph(each, "bullet") for each in unchecked)


def comments(examination: Examination, lang: str) -> dict[Place, str]:
    """Word a comment for each cell that differs."""
    found = {}
    for each in examination.figures:
        if each.outcome is Outcome.DIFFERS:
            cause = _LIKELY.format(words=each.slip.words) if each.slip else _note(each)
            words = paragraph([_COMMENT.format(ours=_ours(each)), *_verdicts([each]), cause])
            found[each.figure.place] = words[lang]
    return found
