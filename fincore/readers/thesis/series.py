"""Turn the cells of a table into series of figures, whichever way its years run."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from fincore.readers.thesis.captions import Captioned, is_source
from fincore.readers.thesis.cells import (
    Years,
    decimal_mark,
    figure_of,
    is_figure,
    is_number,
    plain,
    weight_of,
    without_year_words,
    years_of,
)
from fincore.readers.thesis.header import (
    LABELS,
    UNIT,
    Column,
    Row,
    blocks_of,
    columns_of,
    has_numbers,
    role_of,
    text_at,
    years_across,
)
from fincore.readers.thesis.tables import PrintedTable, RawCell, Series

_MEAN = re.compile(r"(?i)průměr|priemer|\bmean\b|average")
_YEAR_AND_UNIT = re.compile(r"((?:19|20)\d\d) (\D+)")
# A PDF prints the upper line of a header apart from its table, as in "Ukazatel  Rok".
_CORNER = re.compile(r"(?:Ukazatel|Ukazovateľ|Položka|Indicator|Item)(?:$| (?=[A-ZČŘŠÚŽ]))")


@dataclass
class _Indicator:
    """A row of a table, or a column where the years run down, with its cells not yet read."""

    label: str
    group: str = ""
    designation: str = ""
    line: str = ""
    weight: RawCell | None = None
    cells: list[tuple[str, Years, RawCell]] = field(default_factory=list)  # Each has a heading.

    def dated(self) -> set[tuple[str, Years]]:
        return {(heading, years) for heading, years, _ in self.cells if years}


class _Reading:
    """The reading of one table. `has_gaps` is set when a figure has to be left out."""

    def __init__(self, group: Captioned) -> None:
        self.has_gaps = any(part.has_gaps for part in group.parts)
        self.corner = ""
        self.indicators: list[_Indicator] = []
        sections: list[list[Row]] = []
        for part in group.parts:
            rows = [[replace(cell, text=plain(cell.text)) for cell in row] for row in part.rows]
            rows = [row for row in rows if any(cell.text for cell in row)]
            rows = [row for row in rows if has_numbers(row) or not is_source(row[0].text)]
            if not rows:
                continue
            rows[0] = _with_units_apart(rows[0])
            has_header = not has_numbers(rows[0]) and any(cell.text for cell in rows[0][1:])
            if sections and _runs_across(rows) and _runs_across(sections[-1]):
                sections[-1] += rows
            elif not sections or has_header or blocks_of(rows):
                sections.append(list(rows))
            elif max(map(len, rows)) == max(map(len, sections[-1][-3:])):
                sections[-1] += rows
            else:
                self.has_gaps |= any(map(has_numbers, rows))
        for section in sections:
            self._read(section)

    def _read(self, rows: list[Row]) -> None:
        start = next((at for at, row in enumerate(rows) if has_numbers(row)), None)
        if not _runs_across(rows) and (at := _year_column(rows)) is not None:
            for header, body in _blocks_down(rows, at):
                self._read_down(header, body, at)
        elif blocks := blocks_of(rows):
            self._read_across(blocks)
        elif start is not None:
            body = [row for row in rows[start:] if not _is_repeated(row, rows[:start])]
            self._read_across([(rows[:start], body)])

    def _read_across(self, blocks: Sequence[tuple[Sequence[Row], Sequence[Row]]]) -> None:
        previous: list[_Indicator] = []
        for number, (header, body) in enumerate(blocks):
            columns = columns_of(header, body)
            figures = [column for column in columns if column.role == "figure"]
            if not figures:
                continue
            words = [
                part
                for each in columns[: figures[0].at]
                if each.role == "text" or not role_of(each.heading)
                for part in each.parts
            ]
            corner = " ".join(dict.fromkeys(words))
            found = list(self._indicators(columns, body, corner if number else ""))
            if not number:
                self.corner = " ".join(filter(None, [corner, _shared_heading(figures)]))
            if figures[0].at == 0 and previous:  # The labels are not printed again.
                if len(found) != len(previous):
                    self.has_gaps = True
                    continue
                found = [
                    replace(old, cells=new.cells) for old, new in zip(previous, found, strict=True)
                ]
            self._join(found)
            previous = found

    def _join(self, block: list[_Indicator]) -> None:
        """Add a block's rows. One that goes on with other years joins the row of its label."""
        earlier = list(self.indicators)
        seen = {key for each in earlier for key in each.dated()}
        goes_on = not any(each.dated() & seen for each in block)
        for new in block:
            old = next((each for each in earlier if goes_on and each.label == new.label), None)
            if old is None:
                self.indicators.append(replace(new, cells=list(new.cells)))
            else:
                earlier.remove(old)
                old.cells += new.cells

    def _indicators(
        self, columns: list[Column], body: Sequence[Row], corner: str
    ) -> Iterator[_Indicator]:
        figures = [column for column in columns if column.role == "figure"]
        shared = _shared_heading(figures)
        headings = {
            each.at: " ".join(part for part in dict.fromkeys(each.parts) if part != shared)
            for each in figures
        }
        labels = _Labels(columns, body)
        subheading = "" if self.corner.startswith(corner) else corner
        for row in body:
            found, kind = labels.of(row)
            filled = [each for each in figures if text_at(row, each.at)]
            if not filled:
                if not found.designation and not found.line:
                    subheading = "" if LABELS.fullmatch(found.label) else found.label
                continue
            strays = (each for each in columns[figures[0].at :] if each.role == "stray")
            if any(is_number(text_at(row, each.at)) for each in strays):
                self.has_gaps = True  # The row has slipped out of its columns.
                continue
            first = row[filled[0].at]
            if (
                len(filled) == 1
                and first.span > 1
                and not found.label
                and not is_figure(first.text)
            ):
                subheading = first.text
                continue
            found.group = " ".join(filter(None, [subheading, found.group]))
            for column in filled:
                cell, years = row[column.at], column.years
                covered = [each for each in figures if 0 <= each.at - column.at < cell.span]
                if len(filled) == 1 and _MEAN.search(found.label) and _is_overall(found, figures):
                    covered = figures
                if years and len(spanned := {year for each in covered for year in each.years}) > 1:
                    years = (min(spanned), max(spanned))
                heading = " ".join(filter(None, [headings[column.at], kind]))
                found.cells.append((heading, years, cell))
            yield found

    def _read_down(self, header: Sequence[Row], body: Sequence[Row], at: int) -> None:
        columns = columns_of(header, body)
        self.corner = columns[at].heading
        figures = [
            each
            for each in columns
            if each.at != at and each.role in ("figure", "text", "weight", "unit") and each.parts
        ]
        # In a long table a year takes several rows, and a column of words tells them apart.
        keys = [text_at(row, at) for row in body if has_numbers(row)]
        is_long = len(keys) - len(set(keys)) > 1
        names = next((each for each in columns if each.role == "text" and each.at != at), None)
        names = names if is_long else None
        lowest = Counter(each.parts[-1] for each in figures)
        found: dict[tuple[int, str], _Indicator] = {}
        years: Years = ()
        name = ""
        for row in body:
            key = text_at(row, at)
            years, words = years_of(key) if key or not names else (years, "")
            name = (text_at(row, names.at) or name) if names else ""
            for column in figures:
                if column is names or not text_at(row, column.at):
                    continue
                *upper, label = dict.fromkeys(column.parts)
                heading = ""
                if upper and (lowest[label] > 1 or UNIT.fullmatch(label)):
                    heading, label = label, upper.pop()
                owner = (
                    next(e.at for e in figures if e.parts[:-1] == column.parts[:-1])
                    if heading
                    else column.at
                )
                indicator = found.setdefault(
                    (owner, name), _Indicator(label, " ".join([*upper, name]).strip())
                )
                if role_of(key) == "weight":
                    indicator.weight = row[column.at]
                elif not role_of(key):
                    indicator.cells.append((f"{heading} {words}".strip(), years, row[column.at]))
        self.has_gaps |= any(e.role == "figure" and e.at != at and not e.parts for e in columns)
        self._join(list(found.values()))


class _Labels:
    """The columns to the left of the figures, which say what a row is."""

    def __init__(self, columns: list[Column], body: Sequence[Row]) -> None:
        first = next(each.at for each in columns if each.role == "figure")
        self.left = columns[:first]
        self.roles = {each.role: each.at for each in reversed(columns)}
        self.texts = [each for each in self.left if each.role == "text" and _cells(body, each)]
        self.texts = self.texts or [each for each in self.left if each.role != "weight"][:1]
        self.kind = None
        if len(self.texts) > 1:
            # An inner column that repeats a few words, as "value" and "points", holds headings.
            inner = _cells(body, self.texts[-1])
            if len(set(inner)) <= min(3, len(inner) / 2):
                self.kind = self.texts.pop().at
        self.outer: dict[int, str] = {}

    def _text(self, row: Row, role: str) -> str:
        return text_at(row, self.roles[role]) if role in self.roles else ""

    def of(self, row: Row) -> tuple[_Indicator, str]:
        """Return a row without its figures, and the heading that an inner column gives them."""
        kind = "" if self.kind is None else text_at(row, self.kind)
        unit = self._text(row, "unit")
        own = [each.at for each in self.texts if text_at(row, each.at)]
        if own or not (kind or unit):  # Otherwise the label is merged with the row above.
            self.outer = {at: text for at, text in self.outer.items() if own and at < own[0]}
            self.outer |= {at: row[at].text for at in own}
        named = [e.at for e in self.texts if LABELS.match(e.heading) and e.at in own]
        main = named[0] if named else max(self.outer, default=-1)
        found = _Indicator(self.outer.get(main, ""))
        found.designation, found.line = self._text(row, "designation"), self._text(row, "line")
        if not found.label:  # A total's label may be merged across the columns before it.
            texts = (text_at(row, each.at) for each in self.left if each.role != "unit")
            found.label = next((text for text in texts if re.search(r"[^\W\d]{3}", text)), "")
        found.designation = "" if found.designation == found.label else found.designation
        others = [text for at, text in self.outer.items() if at != main]
        if re.fullmatch(r"\w ?\d?", found.label):
            others.append(self._text(row, "formula"))
        found.group = " ".join(filter(None, [*others, "" if is_figure(unit) else unit]))
        found.weight = row[self.roles["weight"]] if self._text(row, "weight") else None
        return found, kind


def _cells(body: Sequence[Row], column: Column) -> list[str]:
    return [text for row in body if (text := text_at(row, column.at))]


def _is_overall(row: _Indicator, figures: list[Column]) -> bool:
    """Tell whether a lone mean is that of all the years, rather than a sector's in one year."""
    is_other = re.search(r"(?i)odvětv|obor|sector|industry|počet (?:zam|prac)|mzd|wage", row.label)
    return len({each.years for each in figures}) > 1 and not is_other


def _shared_heading(figures: list[Column]) -> str:
    """Return the words that stand over all the years, where other words tell the columns apart."""
    dated = [each for each in figures if each.years]
    tops = {each.parts[0] if each.parts else "" for each in dated}
    return tops.pop() if len(tops) == 1 and len({each.heading for each in dated}) > 1 else ""


def _with_units_apart(row: list[RawCell]) -> list[RawCell]:
    """Bracket the units in a header such as "2019 Kč | 2019 % | 2020 Kč", which is no amounts."""
    found = {cell: _YEAR_AND_UNIT.fullmatch(cell.text) for cell in row if is_number(cell.text)}
    years = {int(each[1]) for each in found.values() if each}
    if not all(found.values()) or len(years) < 2 or max(years) - min(years) >= len(years):
        return row
    return [replace(c, text=f"{m[1]} ({m[2]})") if (m := found.get(c)) else c for c in row]


def _is_repeated(row: Row, header: Sequence[Row]) -> bool:
    return any([cell.text for cell in row] == [cell.text for cell in each] for each in header)


def _runs_across(rows: Sequence[Row]) -> bool:
    """Tell whether a table has a header with several years."""
    return any(len(years_across(row)) > 1 for header, _ in blocks_of(rows)[:1] for row in header)


def _blocks_down(rows: Sequence[Row], at: int) -> list[tuple[list[Row], list[Row]]]:
    """Cut a table whose years run down into blocks, each a header and the rows under it."""
    blocks: list[tuple[list[Row], list[Row]]] = [([], [])]
    for row in rows:
        header, body = blocks[-1]
        key = text_at(row, at)
        is_corner = not key or any(key == text_at(each, at) for each in header)
        # Under "Year", an X is a column's name and no figure that is left out.
        has_blanks = any(is_figure(e.text) for e in row[1:]) and without_year_words(key or "-")
        if has_numbers(row) or _year_at(row, at) or has_blanks:
            body.append(row)
        elif not body:
            header.append(row)
        elif is_corner and all(cell.text for cell in row[at + 1 : at + 2]):
            blocks.append(([row], []))
        else:
            body.append(row)
    return [(header, body) for header, body in blocks if body]


def _year_at(row: Row, at: int) -> Years:
    years, words = years_of(text_at(row, at))
    return years if len(words) < 12 else ()


def _year_column(rows: Sequence[Row]) -> int | None:
    """Return the column in which the years run down, if there is one."""
    for at in range(2):
        cells = [row for row in rows if text_at(row, at) and any(e.text for e in row[at + 1 :])]
        years = [years for row in cells if (years := _year_at(row, at))]
        is_named = any(not without_year_words(text_at(row, at)) for row in cells)
        is_close = bool(years) and max(years)[0] - min(years)[0] <= 5 * len(years)
        is_most = 2 * len(years) >= len(cells) and len(set(years)) > 1
        if is_close and (is_most or is_named) and (at == 0 or is_named):
            return at
    return None


def _series(indicator: _Indicator, row: int, mark: str) -> Iterator[Series]:
    """Yield a series for each heading. A year that is printed twice under one starts another."""
    seen: Counter[tuple[str, Years]] = Counter()
    kinds: dict[tuple[str, int, int], list[tuple[Years, RawCell]]] = {}
    for heading, years, cell in indicator.cells:
        seen[heading, years] += 1
        kinds.setdefault((heading, seen[heading, years], len(years)), []).append((years, cell))
    weight = weight_of(indicator.weight, mark) if indicator.weight else None
    for (heading, turn, _), cells in kinds.items():
        texts = [cell.text for _, cell in cells]
        ordered = sorted(cells, key=lambda each: each[0][::-1])
        figures = tuple(figure_of(cell, years, mark, texts) for years, cell in ordered)
        if turn > 1 and "%" not in heading and any(each.has_percent_sign for each in figures):
            heading = f"{heading} %".strip()
        yield Series(
            indicator.label,
            figures,
            row,
            heading,
            indicator.group,
            weight,
            indicator.designation,
            indicator.line,
        )


def _is_header(row: _Indicator) -> bool:
    """Tell whether a row is only the upper line of the header, repeated after a page break."""
    has_figures = any(is_figure(cell.text) for *_, cell in row.cells)
    return bool(_CORNER.fullmatch(row.label)) and not has_figures


def printed_table(group: Captioned, usual_mark: str) -> tuple[PrintedTable | None, bool]:
    """Read a table, and tell whether any of its figures had to be left out.

    There is no table if it holds neither a number nor anything by year, as a scale of verdicts.
    """
    reading = _Reading(group)
    indicators = [each for each in reading.indicators if each.cells and not _is_header(each)]
    mark = decimal_mark((cell.text for each in indicators for *_, cell in each.cells), usual_mark)
    series = [one for row, each in enumerate(indicators) for one in _series(each, row, mark)]
    figures = [figure for each in series for figure in each.figures]
    has_years = len({each.years for each in figures if each.years}) > 1
    # Numbers such as 001 are the lines of a form, and bare numbers with no caption are a chart's.
    is_form = sum(bool(re.fullmatch(r"0\d\d?", each.text)) for each in figures) > 5
    is_bare = not group.name and not any(each.heading or each.figures[0].years for each in series)
    if is_form or is_bare or (not has_years and all(each.number is None for each in figures)):
        return None, reading.has_gaps
    title, corner = group.title, reading.corner
    if _CORNER.match(title) and not corner:
        title, corner = "", title
    table = PrintedTable(group.name, group.caption, tuple(series), title, corner, group.section)
    return table, reading.has_gaps
