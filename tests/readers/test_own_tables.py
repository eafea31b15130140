"""A student's workbook holds more than the statements. The figures expected are typed here."""

import pytest

from fincore import FincoreError, load_firm

HEADER = ["Položka", 2020, 2021]
ASSETS = [
    ["Aktiva celkem", 12000, 15000],
    ["Stálá aktiva", 9000, 10500],
    ["Oběžná aktiva", 3000, 4500],
    ["Zásoby", 3000, 4500],
]
LIABILITIES = [
    ["Pasiva celkem", 12000, 15000],
    ["Vlastní kapitál", 6000, 12000],
    ["Cizí zdroje", 6000, 3000],
    ["Závazky", 6000, 3000],
]
INCOME = [
    ["Tržby z prodeje výrobků a služeb", 800, 900],
    ["Tržby za prodej zboží", 50, 60],
    ["Výkonová spotřeba", 550, 560],
    ["Provozní výsledek hospodaření", 300, 400],
]
BALANCE = ASSETS + LIABILITIES
DEBT_RATIO = {2020: 0.5, 2021: 0.2}

OWN = {
    "changes": [["Položka", 2021], *([text, new - old] for text, old, new in BALANCE)],
    "growth": [
        ["Položka", 2021],
        *([t, new / old - 1] for t, old, new in BALANCE),
        ["Rezervy", "#DIV/0!"],
    ],
    "shares": [HEADER, *([text, old / 120, new / 150] for text, old, new in BALANCE)],
    "excerpt": [HEADER, ASSETS[0], LIABILITIES[2], ["Zadluženost", 0.5, 0.2]],
}


@pytest.mark.parametrize("name", OWN)
@pytest.mark.parametrize("is_first", [False, True])
def test_an_untitled_table_that_reworks_the_statement_is_left_out(values, xlsx, name, is_first):
    sheets = [("List1", [HEADER, *BALANCE]), ("List2", OWN[name])]
    book = xlsx(**dict(sheets[:: -1 if is_first else 1]))
    assert values(book, "debt_ratio") == DEBT_RATIO
    statements = load_firm(book).statements
    assert not statements.faults
    assert any("[List2], line 1: this table" in each.text.en for each in statements.notices)


def test_a_second_firm_is_no_reworked_table(xlsx):
    other = [[text, old / 2, new / 2] for text, old, new in BALANCE]
    with pytest.raises(FincoreError, match="both hold"):
        load_firm(xlsx(A=[HEADER, *BALANCE], B=[HEADER, *other]))


def test_tables_side_by_side_may_start_on_different_rows(values, xlsx):
    right = [["Výsledovka"], HEADER, *INCOME, [], [], []]
    rows = [[*a, "", *b] for a, b in zip([HEADER, *BALANCE], right, strict=True)]
    assert values(xlsx(A=rows), "sales") == {2020: 850, 2021: 960}
    assert values(xlsx(A=rows), "debt_ratio") == DEBT_RATIO


def test_two_amounts_may_go_on_under_the_header_of_four(values, xlsx):
    rows = [["k 31.12.2021"], ["Aktiva", "Brutto", "Korekce", "Netto", "Minulé období"]]
    rows += [[text, new, 0, new, old] for text, old, new in ASSETS]
    rows += [[text, new, old] for text, old, new in LIABILITIES]
    assert values(xlsx(A=rows), "debt_ratio") == DEBT_RATIO


def test_the_halves_of_a_balance_sheet_may_end_in_different_years(values, xlsx):
    book = xlsx(A=[HEADER, *ASSETS], P=[row[:2] for row in (HEADER, *LIABILITIES)])
    assert values(book, "debt_ratio") == {2020: 0.5}
    assert values(book, "total_assets") == {2020: 12000, 2021: 15000}


def test_an_own_total_does_not_take_the_place_of_the_line_below_it(values, xlsx):
    book = xlsx(A=[HEADER, *BALANCE, ["Tržby celkem", 850, 960], *INCOME])
    assert values(book, "sales") == {2020: 850, 2021: 960}


def test_each_form_may_have_its_own_rows_with_zeros_in_the_other_years(values):
    table = (
        "text;2015;2016\nAktiva celkem;9;0\nDlouhodobý majetek;5;0\nOběžná aktiva;4;0\n"
        "Aktiva celkem;0;8\nStálá aktiva;0;6\nOběžná aktiva;0;2"
    )
    assert values(table, "fixed_assets") == {2015: 5, 2016: 6}


def test_an_amount_like_a_year_does_not_make_a_header_of_a_record(values):
    table = "výkaz;položka;rok;hodnota\naktiva;Aktiva celkem;2020;2500\naktiva;Zásoby;2020;2050\n"
    assert values(table, "inventories") == {2020: 2050}


def test_a_tax_refund_is_not_turned_to_hide_a_missing_cost(values):
    table = (
        "text;2022\nTržby z prodeje výrobků a služeb;1000\nVýsledek hospodaření před zdaněním;100\n"
        "Daň z příjmů;-30\nVýsledek hospodaření za účetní období;130"
    )
    assert values(table, "income_tax") == {2022: -30}


@pytest.mark.parametrize("title", ["období 1-9/2021", "k 15.5.2021", "od 1.1.2021 do 15.5.2021"])
def test_part_of_a_year_is_never_whole(title):
    statements = load_firm(f"Rozvaha {title}\ntext;běžné;minulé\nAktiva celkem;9;8").statements
    assert statements.years == (2021,)
    assert not statements.periods[2021].is_whole
