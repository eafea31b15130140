"""Tables that are checked against themselves, and tables of one year each."""

import docx

from fincore import DraftCheck
from tests.topics.draft.results import outcomes, slips

CHANGES = """Tabulka 1: Horizontální analýza
Položka|2019|2020|2021|2020/2019 abs.|2020/2019 %|2021/2020 abs.|2021/2020 %
Pšenice|1 490|1 610|1 710|120|8,05|100|6,21
Řepka|3 200|2 950|3 410|-250|-7,81|460|15,59
Ječmen|800|920|1 010|120|15,00|90|9,78"""
SHARES = """Tabulka 1: Struktura tržeb
Položka|2019 tis. Kč|2019 %|2020 tis. Kč|2020 %|2021 tis. Kč|2021 %
Pšenice|1 490|27,14|1 610|29,38|1 710|27,90
Řepka|3 200|58,29|2 950|53,83|3 410|55,63
Ječmen|800|14,57|920|16,79|1 010|16,48
Celkem|5 490|100,00|5 480|100,00|6 130|100,00"""


def test_changes_follow_from_the_amounts_beside_them(check):
    # 100 / 1 710 is 5.85 %.
    result = check(CHANGES.replace("6,21", "5,85").replace("|460", "|640"), source=None)
    assert slips(result) == [
        ("Pšenice", "2021", "growth_on_wrong_year"),
        ("Řepka", "2021", "transposed_digits"),
    ]
    assert list(result.to_frame().outcome).count("agrees") == 10


def test_an_amount_is_blamed_if_all_that_is_computed_from_it_says_so(check):
    result = check(CHANGES.replace("1 610", "1 160"), source=None)
    assert slips(result) == [("Pšenice", "2020", "transposed_digits")]


def test_shares_follow_from_the_amounts_beside_them(check):
    result = check(SHARES.replace("53,83", "58,33"), source=None)
    assert slips(result) == [("Řepka", "2020", "transposed_digits")]


def test_a_total_of_the_forms_is_checked_against_the_lines_under_it(check):
    result = check(
        *("Tabulka 1: Vertikální analýza (%)", "Položka|2019|2020|2021|2022"),
        *("Aktiva celkem|100,0|100,0|100,0|100,0", "Stálá aktiva|68,1|66,2|62,3|70,4"),
        *("Oběžná aktiva|31,5|33,6|30,4|29,3", "Zásoby|12,0|13,1|11,8|12,4"),
        "Časové rozlišení aktiv|0,4|0,2|0,3|0,3",
        source=None,
    )
    assert [each[:2] for each in slips(result)] == [("Aktiva celkem", "2021")]


def test_a_sectors_mean_is_not_the_mean_of_the_years(check):
    rows = ("ROE (%)|10,43|15,13|8,45|6,20", "ROS (%)|1,83|1,42|0,72|4,90")
    for heading in ("Průměr odvětví", "Průměr"):
        result = check(f"Ukazatel|2019|2020|2021|{heading}", *rows)
        assert outcomes(result) == {"agrees", "no_rule"}


def test_tables_of_one_year_each_are_read_as_one(check):
    # Klínec's profit over its equity and over its sales.
    printed = {2019: ("10,43", "1,83"), 2020: ("15,31", "1,42"), 2021: ("8,45", "0,72")}
    result = check(
        *(
            f"Tabulka {n}: Rentabilita v roce {year}\nUkazatel|Hodnota (%)\nROE|{roe}\nROS|{ros}\n"
            for n, (year, (roe, ros)) in enumerate(printed.items(), 1)
        )
    )
    assert slips(result) == [("ROE", "2020", "transposed_digits")]
    assert list(result.to_frame().table) == ["T1", "T1", "T2", "T2", "T3", "T3"]
    assert outcomes(result) == {"agrees", "differs"}


def test_a_column_x_under_years_that_run_down(check):
    # Zmijewski's first part is profit over assets: 24 / 1 574, 41 / 2 875 and 25 / 2 503.
    # The score for 2019 is -4.336 - 4.513 * 0.0152 + 5.679 * 0.8539 + 0.004 * 1.473.
    rows = ("2019|0,0152|0,45", "2020|0,0143|0,75", "2021|0,0100|0,63")
    result = check("Tabulka 1: Zmijewského model", "Rok|X1|X", *rows)
    assert list(result.to_frame().outcome) == ["agrees"] * 6


def test_a_verdict_that_is_merged_across_years_has_to_fit_each(tmp_path):
    document = docx.Document()
    document.add_paragraph("Tabulka 1: Index IN05")
    rows = ("Rok|2018|2019|2020|2021", "IN05|1,75|1,82|1,20|1,71", "Pásmo|||šedá zóna|")
    table = document.add_table(3, 5)
    for line, row in zip(rows, table.rows, strict=True):
        for text, cell in zip(line.split("|"), row.cells, strict=True):
            cell.text = text
    table.cell(2, 1).merge(table.cell(2, 2)).text = "tvoří hodnotu"
    table.cell(2, 3).merge(table.cell(2, 4)).text = "šedá zóna"
    document.save(tmp_path / "draft.docx")
    assert list(DraftCheck(tmp_path / "draft.docx").to_frame().outcome[4:]) == ["agrees", "differs"]
