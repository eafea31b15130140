"""Prints in the manner of accounting programs and theses, of one small made-up firm."""

import io
import json

import pypdf
import pypdfium2 as pdfium
import pytest
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    NameObject,
    NumberObject,
    RectangleObject,
    TextStringObject,
)

from fincore import FincoreError, load_firm
from tools.benchmark.printing import pdf

ASSETS = [
    ("", "Aktiva celkem", 1, "total_assets", 9500, 8400),
    ("B.", "Stálá aktiva", 3, "fixed_assets", 6100, 5300),
    ("C.", "Oběžná aktiva", 37, "current_assets", 3280, 3030),
    ("D.", "Časové rozlišení aktiv", 78, "asset_accruals", 120, 70),
]
LIABILITIES = [
    ("", "Pasiva celkem", 82, "total_equity_and_liabilities", 9500, 8400),
    ("A.", "Vlastní kapitál", 83, "equity", 4700, 4100),
    ("A.I.", "Základní kapitál", 84, "share_capital", 4100, 4350),
    (
        "A.V.",
        "Výsledek hospodaření běžného účetního období (+/-)",
        102,
        "current_year_result",
        600,
        -250,
    ),
    ("B.+C.", "Cizí zdroje", 104, "debt", 4800, 4300),
]
INCOME = [
    ("I.", "Tržby z prodeje výrobků a služeb", 1, "sales_of_products", 7300, 6200),
    ("A.", "Výkonová spotřeba", 3, "production_consumption", 6500, 6300),
    ("*", "Provozní výsledek hospodaření (+/-)", 30, "operating_result", 800, -100),
    ("J.", "Nákladové úroky a podobné náklady", 43, "interest_expense", 200, 150),
    ("**", "Výsledek hospodaření před zdaněním (+/-)", 49, "pretax_profit", 600, -250),
    ("***", "Výsledek hospodaření za účetní období (+/-)", 55, "net_profit", 600, -250),
]
PRINTED = {
    (key, year): amount
    for *_, key, now, before in ASSETS + LIABILITIES + INCOME
    for year, amount in ((2023, now), (2022, before))
}
FILED = ("", "Text", "Běžné období", "Minulé období")
TITLE = "ke dni 31.12.2023 (v tis. Kč)"


def usual(designation, label, _number, now, before):
    return designation, label, now, before


def table(rows, cells=usual, header=FILED, width="auto"):
    lines = [header, *(cells(*row[:3], *row[4:]) for row in rows)]
    texts = ", ".join(json.dumps(str(c), ensure_ascii=False) for line in lines for c in line)
    at = header.index("Text")
    widths = ", ".join(width if each == at else "auto" for each in range(len(header)))
    align = f"(x, _) => bottom + if x > {at} {{ right }} else {{ left }}"
    return f"#table(columns: ({widths}), inset: (x: 8pt, y: 4pt), align: {align}, {texts})\n"


def page(*parts):
    return "#page[#set text(size: 8pt)\n" + "\n\n".join(parts) + "]"


def filing(title=TITLE, **layout):
    balance = table(ASSETS, **layout), table(LIABILITIES, **layout)
    income = table(INCOME, **layout)
    return [page("Rozvaha", title, *balance), page("Výkaz zisku a ztráty", title, income)]


def read(parts):
    return load_firm(("a.pdf", pdf(parts))).statements


def amounts(statements):
    filings = statements.filings.values()
    return {(key, f.year): f.value(key) for f in filings for key in f.rows}


@pytest.mark.parametrize(
    "title",
    [
        "Dne: 28.03.2024 #h(1fr) Rok: 2023 #h(1fr) tis. Kč",
        "Účetní rok 2023 #h(1fr) 31.3.2024",
        "Rok 2023 #h(1fr) 15.2.2024 10:42",
        "Rozvahový den: 31.12.2023 #h(1fr) 28.3.2024 #h(1fr) tis. Kč",
        "Období: 1.1.2023 - 31.12.2023 #h(1fr) Jednotky: 1000 Kč",
    ],
)
def test_the_year_and_the_unit_are_those_of_the_statements(title):
    assert amounts(read(filing(title))) == PRINTED


def test_a_financial_year_keeps_its_last_day():
    assert read(filing("ke dni 30.6.2023 #h(1fr) Dne: 31.10.2023")).periods[2023].month == 6


def test_a_title_on_the_page_before_gives_the_year_and_the_unit():
    def crowns(designation, label, _number, now, before):
        return designation, label, 1000 * now, 1000 * before

    tables = (table(rows, crowns) for rows in (ASSETS, LIABILITIES, INCOME))
    cover = page("Účetní závěrka", "ke dni 31.12.2023", "(v Kč)")
    assert amounts(read([cover, page(*tables)])) == PRINTED


@pytest.mark.parametrize("width", ["3.4cm", "4.6cm", "6.2cm"])
def test_labels_that_wrap_in_capitals_with_their_amounts_on_the_last_line(width):
    def capitals(designation, label, _number, now, before):
        return designation, label.upper(), now, before

    parts = ["#set par(leading: 0.45em)", *filing(cells=capitals, width=width)]
    assert amounts(read(parts)) == PRINTED


def test_row_numbers_before_the_designations_are_no_part_of_them():
    def numbered(designation, label, number, now, before):
        return number, designation, label, now, before

    statements = read(filing(cells=numbered, header=("řád", *FILED)))
    assert amounts(statements) == PRINTED
    assert statements.filings["income", 2023].rows["interest_expense"].designation == "J."


def test_the_few_row_numbers_of_a_micro_balance_sheet_are_no_amounts():
    def gross(designation, label, number, now, before):
        return designation, label, number, now + 500, 500, now, before

    header = ("", "Text", "", "Brutto", "Korekce", "Netto", "Minulé období")
    parts = [page("Rozvaha", TITLE, table(ASSETS, gross, header), table(LIABILITIES)), filing()[1]]
    assert amounts(read(parts)) == PRINTED


def test_shares_beside_the_years_of_a_thesis_table_are_left_out():
    def shares(designation, label, _number, now, before):
        return designation, label, before, "12,5", now, "13,1"

    header = ("", "Text", "2022", "%", "2023", "%")
    assert amounts(read(filing("v tis. Kč", cells=shares, header=header))) == PRINTED


def test_three_columns_with_no_header_are_not_taken_for_gross_and_net():
    def years(designation, label, _number, now, before):
        return designation, label, before + 77, before, now

    with pytest.raises(FincoreError, match="found no Czech"):
        read(filing(cells=years, header=("", "Text", "", "", "")))


def test_an_appendix_title_above_a_year_is_no_reference_to_the_notes():
    title = "Příloha č. 2: Výkaz zisku a ztráty zemědělského podniku v letech 2022–2023 (v tis. Kč)"
    income = table(INCOME, header=("", "Text", "2023", "2022"), width="2.4cm")
    assert amounts(read([filing()[0], page(title, income)])) == PRINTED


def test_assets_beside_equity_and_liabilities():
    sides = f"#grid(columns: 2, gutter: 4pt, [{table(ASSETS)}], [{table(LIABILITIES)}])"
    assert amounts(read([page("Rozvaha", TITLE, sides), filing()[1]])) == PRINTED


def test_a_row_alone_on_its_page_does_not_end_the_statement():
    first = page("Rozvaha", TITLE, table(ASSETS[:2]))
    alone, rest = (table(rows, header=("", "Text", "", "")) for rows in (ASSETS[2:3], ASSETS[3:]))
    parts = [first, page(alone), page(rest, table(LIABILITIES)), filing()[1]]
    assert amounts(read(["#set page(numbering: none)", *parts])) == PRINTED


def test_key_figures_of_earlier_years_are_left_out():
    figures = page("Vývoj podniku", table(ASSETS, header=("", "Text", "2021", "2020")))
    assert amounts(read([figures, *filing()])) == PRINTED


def doubled(designation, label, _number, now, before):
    return designation, label, 2 * now, 2 * before


def test_a_group_is_known_by_its_cover_alone():
    parts = [page("Konsolidovaná účetní závěrka"), *filing(cells=doubled), *filing()]
    assert amounts(read(parts)) == PRINTED


@pytest.mark.parametrize(("cells", "kind"), [(doubled, "warning"), (usual, "pages")])
def test_a_second_set_is_warned_of_if_it_has_other_amounts(cells, kind):
    notices = read([*filing(), *filing(cells=cells)]).notices
    assert [each.kind for each in notices if "pages 3–4" in each.text.en] == [kind]


def test_a_row_that_fits_two_lines_is_listed_and_the_rest_is_read():
    torn = ("", "Závazky k úvěrovým institucím", 0, "", 140, 130)
    parts = [page("Rozvaha", TITLE, table(ASSETS), table([*LIABILITIES, torn])), filing()[1]]
    statements = read(parts)
    assert amounts(statements) == PRINTED
    assert [row.text for row in statements.unplaced] == [torn[1]]


def test_the_notes_never_fill_in_for_a_statement_that_was_not_filed():
    notes = page("Rozpis výnosů a nákladů", table(INCOME[:2], doubled))
    assert {kind for kind, _ in read([filing()[0], notes]).filings} == {"balance"}


def test_a_blank_page_does_not_part_a_group_s_liabilities_from_their_title():
    assets = page("Konsolidovaná rozvaha", TITLE, table(ASSETS, doubled))
    parts = [assets, page(), page(table(LIABILITIES, doubled)), *filing()]
    statements = read(parts)
    assert amounts(statements) == PRINTED
    assert not [each for each in statements.notices if each.kind == "warning"]


def test_a_paragraph_above_the_title_gives_neither_the_day_nor_the_unit():
    words = (
        "Konsolidovaná účetní závěrka mateřské společnosti byla naposledy sestavena ke dni "
        "31.12.2019 a všechny částky jsou v ní uvedeny v celých Kč, není-li řečeno jinak."
    )
    first = page(words, "Rozvaha", TITLE, table(ASSETS), table(LIABILITIES))
    assert amounts(read([first, filing()[1]])) == PRINTED


def test_statements_of_different_years_in_one_file_are_warned_of():
    parts = [filing()[0], filing("ke dni 31.12.2021 (v tis. Kč)")[1]]
    assert any("different years" in each.text.en for each in read(parts).notices)


def test_rules_typed_with_bars_in_a_typewriter_s_font():
    def typed(title, *sections):
        lines = [title, TITLE]
        for rows in sections:
            lines.append("|{:6}|{:52}|{:13}|{:13}|".format(*FILED))
            for mark, label, _, _, now, before in rows:
                lines.append(f"|{mark:6}|{label:52}|{now:13,}|{before:13,}|".replace(",", " "))
        return page(f"#raw({json.dumps(chr(10).join(lines), ensure_ascii=False)})")

    parts = [typed("Rozvaha", ASSETS, LIABILITIES), typed("Výkaz zisku a ztráty", INCOME)]
    assert amounts(read(parts)) == PRINTED


def test_a_watermark_is_no_part_of_a_row():
    mark = "#set page(background: place(top + left, dy: 2.5cm, text(90pt, gray)[KOPIE 1 2 3]))"
    assert amounts(read([mark, *filing()])) == PRINTED


def test_the_gross_amounts_of_the_prior_year_are_left_out():
    def gross(designation, label, _number, now, before):
        return designation, label, now + 500, 500, now, before + 400, 400, before

    header = ("", "Text", *["Brutto", "Korekce", "Netto"] * 2)
    parts = [page("Rozvaha", TITLE, table(ASSETS, gross, header), table(LIABILITIES)), filing()[1]]
    assert amounts(read(parts)) == PRINTED


def field(name, amount, left, bottom):
    entries = {
        "/Subtype": NameObject("/Widget"),
        "/FT": NameObject("/Tx"),
        "/T": TextStringObject(name),
        "/V": TextStringObject(str(amount)),
        "/DA": TextStringObject("/Helv 8 Tf 0 g"),
        "/Q": NumberObject(2),
        "/Rect": RectangleObject((left, bottom, left + 46, bottom + 10)),
    }
    return DictionaryObject({NameObject(key): value for key, value in entries.items()})


def test_amounts_typed_into_the_fields_of_a_form():
    blank = pdf(filing(cells=lambda designation, label, *_: (designation, label, "", "")))
    writer, fields = pypdf.PdfWriter(clone_from=io.BytesIO(blank)), ArrayObject()
    for number, rows in enumerate((ASSETS + LIABILITIES, INCOME)):
        text = pdfium.PdfDocument(blank)[number].get_textpage()
        for _, label, _, key, *figures in rows:
            at = text.search(label).get_next()[0]
            for column, amount in zip(FILED[2:], figures, strict=True):
                head = text.get_text_range().rindex(column, 0, at)
                left, bottom = text.get_charbox(head)[0], text.get_charbox(at, loose=True)[1]
                box = field(f"{key} {column}", amount, left, bottom)
                fields.append(writer.add_annotation(number, box).indirect_reference)
    writer.root_object[NameObject("/AcroForm")] = DictionaryObject({NameObject("/Fields"): fields})
    writer.write(content := io.BytesIO())
    assert amounts(load_firm(("a.pdf", content.getvalue())).statements) == PRINTED


def test_the_heading_of_the_row_numbers_does_not_claim_small_amounts_beside_them():
    def numbered(designation, label, number, now, before):
        return designation, label, f"{number:03}", now, before

    parts = filing(cells=numbered, header=("", "Text", "Číslo\ntohoto řádku", *FILED[2:]))
    placing = "(x, y) => horizon + if x > 2 or y == 0 and x == 2"
    assert (
        amounts(read([p.replace("(x, _) => bottom + if x > 1", placing) for p in parts])) == PRINTED
    )
