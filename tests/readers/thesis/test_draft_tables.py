"""The tables of seeded drafts, in Word and printed to PDF. Their generator knows every cell."""

from collections import Counter
from decimal import Decimal

import docx
import pypdf
import pytest
from PIL import Image

from fincore import FincoreError
from fincore.readers.thesis import read_thesis
from tests.drafts import make_draft


def printed(draft):
    return Counter(
        (cell.label.replace(" ", ""), cell.year, float(cell.printed))
        for cell in draft.cells
        if isinstance(cell.printed, Decimal)
    )


def found(path):
    """The figures under their last year. One that is merged across the years has none."""
    return Counter(
        (
            series.label.replace(" ", ""),
            last if last and last - figure.years[0] < 2 else None,
            figure.number,
        )
        for table in read_thesis(path).tables
        for series in table.series
        for figure in series.figures
        for last in [max(figure.years, default=None)]
        if figure.number is not None
    )


@pytest.mark.parametrize("seed", [5, 10, 100])
def test_every_figure_of_a_word_draft_is_found_in_its_table(tmp_path, seed):
    draft = make_draft(seed, tmp_path)
    assert found(draft.path) == printed(draft)
    assert {table.name for table in read_thesis(draft.path).tables} == {
        c.table for c in draft.cells
    }


def test_a_draft_printed_with_rules_and_on_its_side_without(libreoffice, tmp_path):
    draft = make_draft(14, tmp_path)
    document = docx.Document(draft.path)
    for table in document.tables:
        table.style = "Normal Table"
    page = document.sections[0]
    page.page_width, page.page_height = page.page_height, page.page_width
    page.header.paragraphs[0].text = "Finanční analýza\t2024"
    document.save(tmp_path / "plain.docx")
    expected = printed(draft)
    for path in libreoffice("pdf", draft.path, tmp_path / "plain.docx"):
        # The page breaks depend on the fonts, and one of them may cut a label.
        assert (found(path) & expected).total() > 0.97 * expected.total()
        figures = [Counter(key[1:] for key in each.elements()) for each in (found(path), expected)]
        assert not figures[0] - figures[1]


def test_words_that_a_narrow_cell_breaks_are_whole_again(tmp_path, libreoffice):
    labels = ["Dlouhodobý majetek", "Časové rozlišení", "Samofinancování"]
    rows = [["Rok", *map(str, range(2014, 2022))], *([label, *"12345678"] for label in labels)]
    document = docx.Document()
    document.add_paragraph("Tabulka 1: Ukazatele")
    table = document.add_table(len(rows), len(rows[0]), "Table Grid")
    for texts, row in zip(rows, table.rows, strict=True):
        for text, cell in zip(texts, row.cells, strict=True):
            cell.text = text
    document.save(tmp_path / "narrow.docx")
    (path,) = libreoffice("pdf", tmp_path / "narrow.docx")
    assert "Samofinancování" not in pypdf.PdfReader(path).pages[0].extract_text()
    assert [each.label for each in read_thesis(path).tables[0].series] == labels


def test_a_scan_and_an_encrypted_pdf_are_refused(tmp_path):
    Image.new("L", (595, 842), 230).save(tmp_path / "scan.pdf")
    with pytest.raises(FincoreError, match="is a scan"):
        read_thesis(tmp_path / "scan.pdf")
    writer = pypdf.PdfWriter(clone_from=tmp_path / "scan.pdf")
    writer.encrypt("secret")
    writer.write(tmp_path / "locked.pdf")
    with pytest.raises(FincoreError, match="encrypted"):
        read_thesis(tmp_path / "locked.pdf")
