"""Find the tables on the pages of a PDF that holds its text as text.

Word, LibreOffice and TeX store a table cell by cell and row by row. That order and the positions
of the words together give the cells and the rows, and `pdf_columns` then gives the columns.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from statistics import median

import pypdfium2 as pdfium

from fincore.readers.limits import UnreadableError
from fincore.readers.pdf import text_layer
from fincore.readers.pdf.document import opened, page_of, picture_share
from fincore.readers.pdf.page import Phrase, lines_of, text_of
from fincore.readers.thesis.blocks import Cells, raw_tables
from fincore.readers.thesis.captions import (
    caption_of,
    ends_table,
    is_continuation,
    is_listed,
    is_page_number,
)
from fincore.readers.thesis.cells import is_figure, is_number, without_year_words, years_of
from fincore.readers.thesis.pdf_columns import Line, cells_of, has_figures, is_year_header
from fincore.readers.thesis.tables import RawTable
from fincore.statements.forms import FORMS
from fincore.text import Text

_SCANNED = Text(
    "{file}: the PDF is a scan, and its figures cannot be read exactly enough to check them. Give "
    "the Word file, or a PDF that was saved from it.",
    "{file}: soubor PDF je sken a jeho čísla nelze přečíst tak přesně, aby je bylo možné "
    "zkontrolovat. Zadejte dokument Wordu nebo PDF, které z něj bylo uloženo.",
)
_WHOLE_PAGE, _LITTLE_TEXT, _MOST_LETTERS = 0.8, 200, 50_000
_PADDING = 11  # points between a cell's ruled lines and its text, as Word sets them
_THIN, _LONGEST_SUBHEADING = 3, 70  # In points, and in letters.


def pdf_tables(name: str, content: bytes) -> list[RawTable]:
    """Return the tables of a PDF, and refuse one that is scanned."""
    with opened(name, content) as document:
        numbers = range(1, len(document) + 1)
        scans = {number for number in numbers if _is_scan(page_of(document, number))}
        if 2 * len(scans) > len(numbers):
            raise UnreadableError(_SCANNED, file=name)
        pages = [_lines(page_of(document, each)) for each in numbers if each not in scans]
    return raw_tables(_blocks(_without_margins(pages)))


def _is_scan(page: pdfium.PdfPage) -> bool:
    """Tell whether a page is a picture, with at most the text that a scanner has guessed."""
    share = picture_share(page)
    letters = page.get_textpage().count_chars() if share else 0
    if share > _WHOLE_PAGE:
        return letters < _LITTLE_TEXT or text_layer.is_hidden(page)
    return share > 0.3 and not letters


def _lines(page: pdfium.PdfPage) -> list[Line]:
    """Return a page's paragraphs and rows of cells, from the top down."""
    if page.get_textpage().count_chars() > _MOST_LETTERS:
        return []
    phrases, shapes = text_layer.read_as_stored(page)
    upright = [each for each in shapes if each.right - each.left < _THIN < each.height]
    level = [each for each in shapes if each.height < _THIN < each.right - each.left]
    phrases = [each for each in phrases if each.text]
    size = median([each.height for each in phrases] or [0])
    # A table that is stored column by column is read by its positions alone.
    by_position = [each for line in lines_of(phrases) for each in line]
    readings = [
        _rows(_cells(_without_stretch(order, upright), level, upright, size), size)
        for order in (phrases, by_position)
    ]
    counts = [sum(has_figures(row) and len(row) > 2 for row in rows) for rows in readings]
    rows = readings[counts[1] > 2 * counts[0] + 1]
    rows.sort(key=lambda row: min(each.top for each in row))
    return [Line(_boxed(row, upright), size) for row in rows]


def _is_walled(left: Phrase, right: Phrase, upright: Sequence[Phrase]) -> bool:
    return any(
        each.top < left.middle < each.bottom and left.right - 1 < each.centre < right.left + 1
        for each in upright
    )


def _without_stretch(phrases: list[Phrase], upright: Sequence[Phrase]) -> list[Phrase]:
    """Join the words of a justified line, whose spaces are stretched alike."""
    lines: list[list[Phrase]] = []
    for each in phrases:
        last = lines[-1][-1] if lines else each
        is_level = (
            abs(each.middle - last.middle) < 0.3 * max(last.height, each.height)
            and each.left > last.left
        )
        if is_level and not _is_walled(last, each, upright):
            lines[-1].append(each)
        else:
            lines.append([each])
    joined = []
    for line in lines:
        gaps = [(b.left - a.right) / max(a.height, b.height) for a, b in pairwise(line)]
        is_prose = 3 * sum(is_figure(each.text) for each in line) < len(line)
        is_even = (
            len(gaps) > 2 and max(gaps) < min(1.5, min(gaps) + 0.1) and not is_year_header(line)
        )
        is_caption = caption_of(line[0].text) and not any(is_number(e.text) for e in line[1:])
        sides = {round(each.centre) for each in upright if each.top < line[0].middle < each.bottom}
        is_cell = len(sides) > 3 and not is_figure(line[-1].text)
        is_close = max(gaps, default=0) < 0.4 and sum(is_number(each.text) for each in line) < 2
        if gaps and (is_caption or is_cell or is_close or (is_prose and is_even)):
            line = [replace(line[0], text=text_of(line), right=line[-1].right)]
        joined += line
    return joined


def _cells(
    phrases: list[Phrase], level: list[Phrase], upright: list[Phrase], size: float
) -> list[Phrase]:
    """Join the lines of each cell or paragraph that wraps."""
    cells: list[Phrase] = []
    for at, each in enumerate(phrases):
        above = phrases[at - 1]
        is_under = (
            at and -0.4 < (each.top - above.bottom) / max(each.height, above.height, size) < 0.9
        )
        left, right = max(each.left, above.left), min(each.right, above.right)
        box = _walls(above, upright) if is_under else None
        if box and box[0] < each.centre < box[1]:
            left, right = box
        if (
            not is_under
            or left >= right
            or any(
                above.middle < rule.middle < each.middle
                and rule.left < (left + right) / 2 < rule.right
                for rule in level
            )
            or not _wraps(cells[-1], phrases[at : at + 6], phrases[at - 2], bool(box))
        ):
            cells.append(each)
            continue
        last = cells[-1]
        is_broken = box and _breaks_a_word(above, each, box) and not _is_whole(last.text, each.text)
        text = last.text + each.text if is_broken else _continued(last.text, each.text)
        sides = min(last.left, each.left), max(last.right, each.right)
        cells[-1] = Phrase(text, sides[0], last.top, sides[1], each.bottom)
    return cells


def _breaks_a_word(line: Phrase, below: Phrase, box: tuple[float, float]) -> bool:
    """Tell whether a word is wider than its ruled cell, and goes on in the line below."""
    is_full = box[1] - box[0] - (line.right - line.left) < _PADDING + line.height
    is_word = re.fullmatch(r"\S*[^\W\d]\d*", line.text) and below.text[0].isalnum()
    return bool(line.ends_open and is_full and is_word)


@cache
def _words_of_forms() -> frozenset[str]:
    labels = (line.label.cs for form in FORMS for line in form.lines.values())
    return frozenset(" ".join(labels).lower().split())


def _is_whole(start: str, rest: str) -> bool:
    """Tell whether a text ends in a whole word. The space after one that fills its line is lost."""
    last, first = start.lower().split()[-1], rest.split()[0]
    return (
        len(last) > 3
        and last in _words_of_forms()
        and (len(first) > 2 or first in _words_of_forms())
    )


def _continued(start: str, rest: str) -> str:
    """Join two lines of a cell. A narrow cell breaks a number or a period anywhere."""
    whole = start + rest
    is_cut = re.search(r"\d[,./–-]?$|^[-−–]$", start) and re.match(r"[\d,./]", rest)
    is_whole = is_cut and (is_number(whole) or years_of(whole)[0])
    return whole if is_whole and not is_number(f"{start} {rest}") else f"{start} {rest}"


def _wraps(cell: Phrase, following: Sequence[Phrase], before: Phrase, is_boxed: bool) -> bool:
    """Tell whether the first of the following phrases is the next line of a cell."""
    line = following[0]
    if ends_table(line.text):
        return False
    if ends_table(cell.text):
        return line.text[0].islower() and not any(e.top < line.middle for e in following[1:2])
    beside = next((each for each in following[1:] if each.left > line.right), None)
    rises = (
        beside is not None and cell.top - line.height < beside.top < line.top - 0.3 * line.height
    )
    if rises or is_boxed:
        return rises or not (is_number(cell.text) and "," in cell.text and "," in line.text)
    # The next line of a row's last cell has no other cell after it.
    is_inside = before.right < cell.left or cell.top < before.middle < cell.bottom
    is_last = is_inside and not (beside and beside.top < line.middle)
    if is_figure(line.text):
        is_cut = re.search(r"[,.]\d*$|[-–/]$|\d{5}$", cell.text) and re.fullmatch(
            r"\d{1,4} ?%?", line.text
        )
        is_signed = cell.text in "-−–" and is_number(line.text)
        return is_last and bool(is_cut or is_signed or not is_figure(cell.text))
    is_open = cell.text.count("(") > cell.text.count(")")
    return is_last or is_open or not line.text[0].isupper()


def _rows(cells: list[Phrase], size: float) -> list[list[Phrase]]:
    """Start a row wherever a cell does not stand to the right of the one before."""
    rows: list[list[Phrase]] = []
    for cell in cells:
        row = rows[-1] if rows else [cell]
        top, bottom = min(each.top for each in row), max(each.bottom for each in row)
        is_beside = cell.left > row[-1].right - 1 and top - size < cell.bottom
        if is_beside and cell.top < bottom - 0.2 * size:
            row.append(cell)
        else:
            rows.append([cell])
    return rows


def _walls(cell: Phrase, upright: Sequence[Phrase]) -> tuple[float, float] | None:
    """Return the ruled lines on both sides of a cell, if it has them."""
    sides = [each.centre for each in upright if each.top < cell.middle < each.bottom]
    left, right = [e for e in sides if e < cell.left + 2], [e for e in sides if e > cell.right - 2]
    return (max(left), min(right)) if left and right else None


def _boxed(row: list[Phrase], upright: Sequence[Phrase]) -> list[Phrase]:
    """Widen each cell to its ruled lines, if it is alone between them."""
    walls = [_walls(cell, upright) for cell in row]
    return [
        replace(cell, left=box[0] + 1, right=box[1] - 1)
        if box and walls.count(box) == 1 and len(row) > 1
        else cell
        for cell, box in zip(row, walls, strict=True)
    ]


def _without_margins(pages: list[list[Line]]) -> list[list[Line]]:
    """Leave out page numbers, and the headers and footers that stand on page after page."""

    def key(line: Line) -> tuple[str, int]:
        return re.sub(r"\d+", "", line.text), round(line.top / 4)

    def is_margin(line: Line) -> bool:
        if is_page_number(line.text):
            return True
        is_table = sum(is_number(each.text) for each in line.cells) > 1 or is_year_header(
            line.cells
        )
        return (
            seen[key(line)] > max(1, len(pages) / 8) and not is_table and not ends_table(line.text)
        )

    seen = Counter(each for page in pages for each in {key(line) for line in page[:2] + page[-2:]})
    kept = []
    for page in pages:
        for end in (0, 0, -1, -1):
            # A margin stands apart, unlike the first row of a table's repeated header.
            pair = page[:2] if end == 0 else page[-2:]
            is_apart = len(pair) < 2 or pair[1].top - pair[0].bottom > 0.6 * pair[0].size
            if page and (is_apart or len(page[end].cells) == 1) and is_margin(page[end]):
                page = page[1:] if end == 0 else page[:-1]
        while len(page) > 1 and len(page[-1].cells) == 1 and re.match(r"\d\d? ?\w", page[-1].text):
            page = page[:-1]  # A footnote.
        kept.append(page)
    return kept


def _is_row(line: Line) -> bool:
    is_contents = len(line.cells) < 4 and (is_listed(line.text) or "...." in line.text)
    return len(line.cells) > 1 and not is_contents and not ends_table(line.text)


def _blocks(pages: list[list[Line]]) -> Iterator[str | Cells]:
    """Yield the paragraphs and the tables of the pages. A table runs on over a page break."""
    run: list[Line] = []
    waiting: list[Line] = []  # Lone cells, which are subheadings if the table goes on.
    for page in pages:
        page = _aligned(page, run) if run else page
        for above, line in zip([None, *page], page, strict=False):
            is_far = above is not None and line.top - above.bottom > 3 * line.size
            is_lone = not _is_row(line)
            if run and is_lone and is_continuation(line.text):
                continue
            if run and not waiting and above is None and _is_rest(line, run[-1]):
                run[-1] = _completed(run[-1], line)
                continue
            is_text = is_lone and (
                ends_table(line.text) or len(line.text) > _LONGEST_SUBHEADING or len(waiting) > 1
            )
            is_header = is_year_header(line.cells) or (run and _has_same_corner(line, run[0]))
            starts_anew = not is_lone and is_header and any(has_figures(e.cells) for e in run)
            if is_far or is_text or starts_anew:
                upper = []
                if starts_anew and not is_far and not waiting and _is_upper_header(run):
                    upper = [run.pop()]
                yield from cells_of(run)
                yield from (each.text for each in waiting)
                run, waiting = upper, []
            if is_lone and (not run and not _stands_over_years(line, page)):
                yield line.text
            elif is_lone and run:
                waiting.append(line)
            else:
                run, waiting = [*run, *waiting, line], []
    yield from cells_of(run)
    yield from (each.text for each in waiting)


def _is_rest(line: Line, row: Line) -> bool:
    """Tell whether a page's first line is the rest of a row that the page break has cut."""
    first = next((each.text for each in row.cells if re.search(r"[^\W\d]{2}", each.text)), "")
    words = [each.text for each in line.cells if not re.fullmatch(r"[\d,. ]*%?", each.text)]
    if re.search(r"\d[-–/.]$", row.cells[-1].text) and line.cells[-1].text.isdecimal():
        return True  # A period or a date of the header.
    if ends_table(line.text) or is_year_header(line.cells):
        return False
    if len(line.cells) == 1 and line.text.isupper() and first.isupper():
        return True
    if not has_figures(row.cells):
        return len(line.cells) < len(row.cells) and all(e.text[0].islower() for e in line.cells)
    if any(each.text == "%" for each in line.cells):
        return True
    is_cut = all(len(each.text) < 8 and each.text[0] != "-" for each in line.cells[len(words) :])
    is_lower = (
        all(not word[0].isupper() or word.startswith("Kč") for word in words)
        and len(line.text) < _LONGEST_SUBHEADING
    )
    return is_lower and is_cut and (first[:1].isupper() or len(line.cells) == 1)


def _completed(row: Line, rest: Line) -> Line:
    """Add each cell of the rest of a row to the cell above it."""
    cells = list(row.cells)
    for piece in rest.cells:
        at = max(
            range(len(cells)),
            key=lambda at: min(cells[at].right, piece.right) - max(cells[at].left, piece.left),
        )
        cells[at] = replace(cells[at], text=_continued(cells[at].text, piece.text))
    return Line(cells, row.size)


def _has_same_corner(line: Line, header: Line) -> bool:
    """Tell whether a row is another header, as those of tables whose years run down are."""
    corner = line.cells[0].text
    is_corner = corner == header.cells[0].text or not without_year_words(corner)
    return is_corner and not has_figures(line.cells)


def _is_upper_header(run: list[Line]) -> bool:
    """Tell whether a table's last row repeats its first, as the top of a repeated header does."""
    return len(run) > 2 and run[-1].text == run[0].text


def _stands_over_years(line: Line, page: list[Line]) -> bool:
    """Tell whether a lone cell is the top of a header, and not a caption or a title."""
    under = next((each for each in page if each.top > line.top), None)
    return (
        under is not None
        and not ends_table(line.text)
        and len(line.text) < _LONGEST_SUBHEADING
        and under.top - line.bottom < line.size
        and len(under.cells) > 2
        and line.cells[0].left > under.cells[0].right
    )


def _aligned(page: list[Line], run: list[Line]) -> list[Line]:
    """Shift a page under the table that it continues, as facing pages differ in their margins."""
    rows = [[line for line in each if has_figures(line.cells)] for each in (run[-3:], page[:3])]
    if not all(rows) or len(rows[0][-1].cells) != len(rows[1][0].cells):
        return page
    pairs = zip(rows[0][-1].cells, rows[1][0].cells, strict=True)
    moves = [(a.left - b.left, a.centre - b.centre, a.right - b.right) for a, b in pairs]
    move = moves[0][0]
    if not all(any(abs(each - move) < 2 for each in sides) for sides in moves):
        return page
    return [
        Line([replace(e, left=e.left + move, right=e.right + move) for e in line.cells], line.size)
        for line in page
    ]
