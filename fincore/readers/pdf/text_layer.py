"""Read the phrases of a page that holds its text as text, and so needs no OCR."""

import ctypes
import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from statistics import median

import pypdfium2 as pdfium

from fincore.readers.grid import cell_of
from fincore.readers.pdf.document import shrinkage
from fincore.readers.pdf.page import Phrase, lines_of

# Gaps between letters, in heights of a line: one that is a space, and one that ends a phrase.
_SPACE, _WIDE = 0.12, 0.4
_ONE_ROW, _MOST_LETTERS, _MOST_RULES = 400, 50_000, 5000
# A letter this many times as tall as most is of a watermark.
_HUGE = 4
# A letter's box is tight if it is lower than this share of the font's size.
_TIGHT = 0.95
# A footnote's mark is smaller than the letter before it and stands higher, by shares of its height.
_SMALL, _RAISED_BY = 0.85, 0.25
_RAISED = frozenset("⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾†‡")
_TYPED_RULE = re.compile("[|¦\u2500-\u257f]")
_ENDS_IN_FIGURE = re.compile(r"\d[-)]?\s*$", re.MULTILINE)


def has_figures(text: str) -> bool:
    """Tell whether a page may hold a table, which is quicker to tell than where its letters are."""
    fewest = 1 if len(text) < _ONE_ROW else 2
    ends = _ENDS_IN_FIGURE.findall(_TYPED_RULE.sub(" ", text))
    return len(ends) >= fewest and len(text) < _MOST_LETTERS


def is_hidden(page: pdfium.PdfPage) -> bool:
    """Tell whether the text is invisible, or lies under a picture, as a scanner's own OCR does."""
    kinds = pdfium.raw.FPDF_PAGEOBJ_TEXT, pdfium.raw.FPDF_PAGEOBJ_IMAGE
    first, *others = page.get_objects(kinds)
    modes = (pdfium.raw.FPDFTextObj_GetTextRenderMode(each) for each in others)
    return first.type == kinds[0] or pdfium.raw.FPDF_TEXTRENDERMODE_INVISIBLE in modes


def _placing(page: pdfium.PdfPage, quarters: int) -> Callable[[str, Sequence[float]], Phrase]:
    """Return a function that converts the PDF's own coordinates to those of the upright page."""
    page_left, _, _, page_top = page.get_bbox()
    scale, size = shrinkage(page), page.get_size()

    def placed(text: str, bounds: Sequence[float]) -> Phrase:
        left, bottom, right, top = bounds
        box = (left - page_left, page_top - top, right - page_left, page_top - bottom)
        width, height = size
        for _ in range(quarters):
            box = (box[1], width - box[2], box[3], width - box[0])
            width, height = height, width
        left, top, right, bottom = (scale * side for side in box)
        return Phrase(text, left, top, right, bottom)

    return placed


def _font_size(text: pdfium.PdfTextPage, at: int) -> float:
    """Return the size in which a letter is printed, in points."""
    matrix = pdfium.raw.FS_MATRIX()
    pdfium.raw.FPDFText_GetMatrix(text, at, matrix)
    return float(pdfium.raw.FPDFText_GetFontSize(text, at) * math.hypot(matrix.c, matrix.d))


def _letters(page: pdfium.PdfPage) -> tuple[list[Phrase], int]:
    """Return the letters that run as most do, and the quarter turns that set them upright."""
    text = page.get_textpage()
    real = [at for at in range(text.count_chars()) if not pdfium.raw.FPDFText_IsGenerated(text, at)]
    turns = [
        round(math.degrees(pdfium.raw.FPDFText_GetCharAngle(text, at)) / 90) % 4 for at in real
    ]
    turn = Counter(turns).most_common(1)[0][0] if turns else 0
    placed, scale = _placing(page, turn), shrinkage(page)
    letters: list[Phrase] = []
    for at in (at for at, own in zip(real, turns, strict=True) if own == turn):
        code = pdfium.raw.FPDFText_GetUnicode(text, at)
        letter = chr(code) if 32 <= code < 0xD800 else "-" if code == 2 else " "
        new = placed(letter, text.get_charbox(at, loose=True))
        # Some fonts give each letter its own tight box, which would part a comma from its digits.
        size = _font_size(text, at) * scale
        if 0 < new.height < _TIGHT * size:
            x, y = ctypes.c_double(), ctypes.c_double()
            pdfium.raw.FPDFText_GetCharOrigin(text, at, x, y)
            base = placed("", (x.value, y.value) * 2).top
            new = replace(new, top=base - 0.9 * size, bottom=base + 0.2 * size)
        # The letters of a ligature, such as the fi of "finanční", share one box.
        if letter.isalpha() and letters and letters[-1] == replace(new, text=letters[-1].text):
            new = replace(new, text=letters.pop().text + letter)
        letters.append(new)
    usual = median([each.height for each in letters if each.text != " "] or [0])
    return [each for each in letters if 0 < each.height <= _HUGE * usual], turn


def _without_footnote_marks(letters: list[Phrase]) -> list[Phrase]:
    """Leave out small raised signs right after a word or a figure, as in `9 000¹⁾`."""
    marks = {id(each) for each in letters if each.text in _RAISED}
    for line in lines_of(each for each in letters if each.text != " "):
        base, end = line[0], line[0].right
        for letter in line[1:]:
            is_small = letter.height < _SMALL * base.height
            is_raised = base.bottom - letter.bottom > _RAISED_BY * base.height
            if is_small and is_raised and letter.left - end < _WIDE * base.height:
                marks.add(id(letter))
            else:
                base = letter
            end = letter.right
    return [each for each in letters if id(each) not in marks]


def _is_ruled_off(run: Phrase, piece: Phrase, rules: list[Phrase]) -> bool:
    """Tell whether a ruled line parts two pieces.

    Figures in narrow columns may stand as close as their thousands do.
    """
    if piece.left - run.right < _SPACE * run.height:
        return False
    level = (each for each in rules if each.top < run.middle < each.bottom)
    return any(run.right < side < piece.left for each in level for side in (each.left, each.right))


def _widest_space(letters: list[Phrase]) -> float:
    """Return the widest gap inside a phrase, in heights of a line.

    In a typewriter's font a space is as wide as any letter.
    """
    widths = [(e.right - e.left) / max(e.height, 1) for e in letters if e.text.isalpha()] or [0]
    usual = median(widths)
    is_fixed = sum(abs(each - usual) < 0.1 * usual for each in widths) > 0.95 * len(widths)
    return max(_WIDE, 1.2 * usual * is_fixed)


def _joined(pieces: list[Phrase], rules: list[Phrase], wide: float) -> Iterator[Phrase]:
    """Join the pieces that follow each other closely on a line."""
    run = None
    for piece in pieces:
        if run:
            gap = (piece.left - run.right) / max(run.height, 1)
            is_level = abs(piece.middle - run.middle) < 0.3 * run.height
            is_near = is_level and -0.7 < gap < wide and not _is_ruled_off(run, piece, rules)
            if is_near and not (run.text + piece.text).endswith("  "):
                text = run.text + " " * (gap > _SPACE and " " not in piece.text[0] + run.text[-1])
                run = replace(run, text=text + piece.text, right=piece.right)
                continue
            yield run
        run = piece if piece.text.strip() else None
    if run:
        yield run


def _runs(page: pdfium.PdfPage) -> tuple[list[Phrase], list[Phrase], float, int]:
    """Return the runs of letters as they are stored, the rules, the widest space and the turn."""
    letters, turn = _letters(page)
    rules = [each for each in letters if _TYPED_RULE.match(each.text)]
    letters = _without_footnote_marks([e for e in letters if not _TYPED_RULE.match(e.text)])
    placed, wide = _placing(page, turn), _widest_space(letters)
    paths = islice(page.get_objects([pdfium.raw.FPDF_PAGEOBJ_PATH], max_depth=1), _MOST_RULES)
    rules += [placed("", each.get_bounds()) for each in paths]
    # Some programs make bold type by printing it twice.
    runs = {
        (run.text, round(run.left), round(run.top)): run for run in _joined(letters, rules, wide)
    }
    return list(runs.values()), rules, wide, turn


def read_as_stored(page: pdfium.PdfPage) -> tuple[list[Phrase], list[Phrase]]:
    """Return a page's phrases in the order in which they are stored, and its lines and shapes."""
    runs, rules, _, _ = _runs(page)
    has_spaces = any(each.text.endswith(" ") for each in runs)
    ends = (has_spaces and not each.text.endswith(" ") for each in runs)
    pairs = zip(runs, ends, strict=True)
    return [replace(each, text=cell_of(each.text), ends_open=end) for each, end in pairs], rules


def read(page: pdfium.PdfPage) -> tuple[tuple[Phrase, ...], int]:
    """Return a page's phrases, and the angle that sets it upright.

    Letters are joined first in the order in which they are stored, and then by their positions.
    """
    runs, rules, wide, turn = _runs(page)
    phrases = (each for line in lines_of(runs) for each in _joined(line, rules, wide))
    return tuple(replace(each, text=cell_of(each.text)) for each in phrases), 90 * turn
