"""Small tables on Klínec's statements, whose right figures are worked out in the comments.

Net profit is 59, 24, 41 and 25 in 2018–2021, on equity of 206, 230, 271 and 296. Assets are 309,
1 574, 2 875 and 2 503, inventories 116, 149, 161 and 171, and sales 539, 1 313, 2 879 and 3 485.
"""

import pytest

from fincore import Analysis
from tests.topics.draft.results import outcomes, slips

YEARS = "Rok|2018|2019|2020|2021"
ROE = "ROE (%)|28,64|10,43|15,13|8,45"
PERIODS = "Položka|2019/2018|2020/2019|2021/2020"
# Parts of Taffler's model: pre-tax profit 60, 29, 50, 31; short-term liabilities 103, 131, 201,
# 328; current assets 125, 193, 296, 238; debt 103, 1 344, 2 604, 2 207. The scores are 0.8056,
# 0.2844, 0.3194 and 0.3105.
TAFFLER = """Tabulka 3: Tafflerův model
Rok|2018|2019|2020|2021
X1|0,5825|0,2214|0,2488|0,0945
X2|1,2136|0,1436|0,1137|0,1078
X3|0,3333|0,0832|0,0699|0,1310
X4|1,7443|0,8342|1,0014|1,3923
"""


@pytest.mark.parametrize(
    ("printed", "cause"),
    [
        ("15,31", "transposed_digits"),
        ("15,73", "mistyped_digit"),
        ("-15,13", "wrong_sign"),
        ("10,43", "neighbouring_year"),
        ("0,15", "wrong_unit"),
        ("15,12", "cut_off"),  # 41 / 271 is 15.129 %
        ("73,86", ""),
    ],
)
def test_one_wrong_cell_gets_the_cause_that_gives_it(check, printed, cause):
    result = check(YEARS, ROE.replace("15,13", printed))
    assert slips(result) == [("ROE (%)", "2020", cause)]
    assert result.to_frame().computed[2] == pytest.approx(100 * 41 / 271)


def test_growth_divided_by_the_later_year(check):
    # 12 / 161 is 7.45 %, where 12 / 149 is 8.05 %.
    caption = "Tabulka 1: Horizontální analýza (v %)"
    result = check(caption, PERIODS, "Zásoby|28,45|7,45|6,21")
    assert slips(result) == [("Zásoby", "2020", "growth_on_wrong_year")]


def test_a_figure_from_the_row_above(check):
    result = check(YEARS, ROE, "ROS (%)|10,95|1,83|15,13|0,72")
    assert slips(result) == [("ROS (%)", "2020", "neighbouring_row")]


def test_a_wrong_input_is_reported_once_with_what_follows_from_it(check):
    # 1 313 / 140 is 9.38, and 360 * 140 / 1 313 is 38.4.
    result = check(
        *(YEARS, "Zásoby|116|140|161|171", "Obrat zásob|4,65|9,38|17,88|20,38", ""),
        *("Tabulka 2: Aktivita", YEARS, "Doba obratu zásob|77,5|38,4|20,1|17,7"),
    )
    assert slips(result) == [
        ("Zásoby", "2019", "mistyped_digit"),
        ("Obrat zásob", "2019", "carried_input"),
        ("Doba obratu zásob", "2019", "carried_input"),
    ]
    assert repr(result).count("- Table") == 1


def test_a_wrong_input_that_is_printed_nowhere_is_worked_out(check):
    # With equity of 217 for 271: 41 / 217, 217 / 2 875 and 2 604 / 217.
    result = check(
        YEARS,
        ROE.replace("15,13", "18,89"),
        "Koeficient samofinancování (%)|66,67|14,61|7,55|11,83",
        "Zadluženost vlastního kapitálu|0,50|5,84|12,00|7,46",
    )
    assert {cause for *_, cause in slips(result)} == {"carried_input"}
    assert "“equity” taken as 217 in 2020" in result.to_frame().note[2]


@pytest.mark.parametrize(
    ("scores", "cause", "words"),
    [
        ("0,7456|0,2695|0,3068|0,2869", "term_left_out", "X3"),
        ("0,7007|0,2446|0,2746|0,2935", "wrong_weight", "0.35 instead of 0.53"),
    ],
)
def test_a_slip_in_the_formula_of_a_score(check, scores, cause, words):
    result = check(TAFFLER + f"Výsledek|{scores}")
    assert [found for *_, found in slips(result)] == [cause] * 4
    assert words in result.to_frame().note.iloc[-1]


def test_a_verdict_must_fit_its_score_and_comes_first(check):
    verdicts = "Hodnocení|nízké riziko bankrotu|nízké riziko bankrotu|nízké riziko|nízké riziko"
    table = TAFFLER + "Výsledek|0,8056|0,2844|0,3194|0,3105\n" + verdicts
    result = check(table, "", "Tabulka 4: Rentabilita", YEARS, ROE.replace("15,13", "15,31"))
    assert ("Hodnocení", "2019", "verdict_does_not_fit_score") in slips(result)
    assert repr(result).index("change a verdict\n") < repr(result).index("Swapped digits")


def test_rounding_on_the_way_is_no_slip(check):
    # 360 / 4.6 and so on, where the unrounded turnover gives 77.5, 40.9, 20.1 and 17.7.
    result = check(YEARS, "Obrat zásob|4,6|8,8|17,9|20,4", "Doba obratu zásob|78,3|40,9|20,1|17,6")
    assert not slips(result)
    assert set(result.to_frame().cause) == {"", "rounded_on_the_way"}


def test_a_definition_is_reported_once_as_a_choice(check):
    # Both rows count 365 days.
    days = (
        "Doba obratu zásob|78,55|41,42|20,41|17,91",
        "Doba obratu aktiv|209,2|437,6|364,5|262,2",
    )
    result = check(YEARS, *days)
    assert outcomes(result) == {"agrees"}
    assert repr(result).count("“365” instead of “360”") == 1


def test_a_row_without_a_fitting_label_needs_enough_digits(check):
    assert outcomes(check(YEARS, "Něco|28,6408|10,4348|15,1292|8,4459")) == {"agrees"}
    assert outcomes(check(YEARS, "Něco|0,3|0,1|0,2|0,1")) == {"no_rule"}


def test_a_row_that_no_definition_gives_is_not_called_wrong(check):
    result = check(YEARS, "ROA (%)|17,77|6,03|2,92|4,11")
    assert outcomes(result) == {"no_rule"}
    assert "no known definition gives this row" in repr(result)


def test_without_statements_a_table_is_checked_against_itself(check):
    rows = ("Zisk po zdanění|810|945|1 020|760", "Kmenové jmění|9 100|9 800|10 300|10 900")
    result = check(YEARS, *rows, "Výnosnost|8,90|9,46|9,90|6,97", source=None)
    assert slips(result) == [("Výnosnost", "2019", "transposed_digits")]
    assert list(result.to_frame().outcome[:8]) == ["no_rule"] * 8


def test_the_statements_of_another_firm_are_pointed_out(check):
    amounts = ("Zásoby|116|149|161|171", "Aktiva celkem|309|1 574|2 875|2 503")
    rows = (ROE, "ROS (%)|10,95|1,83|1,42|0,72", "Vlastní kapitál|206|230|271|296", *amounts)
    result = check(YEARS, *rows, source="statek-chyse")
    assert not slips(result)
    assert "Hardly any row follows" in repr(result)


def test_a_ratio_upside_down(check):
    # Equity over debt, where the label says debt over equity.
    result = check(YEARS, "Zadluženost vlastního kapitálu|2,0000|0,1711|0,1041|0,1341")
    assert {cause for *_, cause in slips(result)} == {"upside_down"}


def test_a_sum_defined_without_one_of_its_terms_is_a_choice(check):
    # Jinos-Agro's equity and long-term liabilities, without its provisions of 1 500, 973 and 600.
    rows = ("Rok|2001|2002|2003", "Dlouhodobý kapitál|{}|{}|{}")
    amounts = Analysis("jinos-agro").values("equity + long_term_liabilities")
    text = "\n".join(rows).format(*(round(amounts[year]) for year in (2001, 2002, 2003)))
    result = check(text, source="jinos-agro")
    assert outcomes(result) == {"agrees"}
    assert "Long-term capital" in repr(result)


def test_growth_on_a_negative_base_in_a_single_row_is_a_choice(check):
    # The financial result is -42, -84 and -102 in 2019–2021.
    caption, periods = "Tabulka 1: Horizontální analýza (v %)", "Položka|2020/2019|2021/2020"
    result = check(caption, periods, "Zásoby|8,05|6,21", "Finanční VH|100,00|21,43")
    assert outcomes(result) == {"agrees"}


def test_a_row_that_holds_another_ratio_is_a_slip_but_a_variant_is_not(check):
    # Equity over assets, where the label says debt over assets.
    result = check(YEARS, "Celková zadluženost|0,6667|0,1461|0,0943|0,1183")
    assert [cause for *_, cause in slips(result)] == ["wrong_line"] * 4
    # Pre-tax profit over equity: 60 / 206, 29 / 230, 50 / 271 and 31 / 296.
    assert outcomes(check(YEARS, "ROE (%)|29,13|12,61|18,45|10,47")) == {"agrees"}


def test_a_row_copied_from_another(check):
    result = check(YEARS, ROE, ROE.replace("ROE", "ROS"))
    assert slips(result) == [
        ("ROS (%)", str(year), "neighbouring_row") for year in range(2018, 2022)
    ]


def test_figures_of_the_sector_under_a_ratios_name_are_not_called_wrong(check):
    # Klínec has no receivables before 2020, so its own days are 0.
    years, days = (
        "Rok|2017|2018|2019|2020",
        "Doba splatnosti pohledávek (dny)|25,75|30,05|23,53|27,67",
    )
    assert outcomes(check(years, days)) == {"no_rule"}


def test_kraliceks_grades_may_be_printed_as_points(check):
    # Equity over assets earns 4 points above 30 %, 2 above 10 % and 1 above 0.
    caption, ratio = "Tabulka 1: Kralickův rychlý test", "R1|0,667|0,146|0,094|0,118"
    assert outcomes(check(caption, YEARS, ratio, "R1 – body|4|2|1|2")) == {"agrees"}
    assert [each[:2] for each in slips(check(caption, YEARS, ratio, "R1 – body|4|2|3|2"))] == [
        ("R1 – body", "2020")
    ]


def test_a_weight_that_is_a_little_off_is_no_textbooks_rounding(check):
    # 0.53 is given as 0.537 in every year, which adds 0.007 times X1.
    result = check(TAFFLER + "Výsledek|0,8097|0,2860|0,3212|0,3111")
    assert outcomes(result) == {"agrees", "differs"}
    assert "0.537 instead of 0.53" in result.to_frame().note.iloc[-1]


def test_a_row_that_is_cut_off_in_every_year(check):
    # 24 / 1 313 is 1.828 % and 25 / 3 485 is 0.717 %.
    result = check("Rok|2018|2019|2021", "ROS (%)|10,94|1,82|0,71")
    assert [cause for *_, cause in slips(result)] == ["cut_off"] * 3


def test_growth_on_the_later_year_is_not_taken_for_the_ratio_that_it_equals(check):
    # Equity grows by the profit alone, so its change over the later year is ROE.
    caption = "Tabulka 1: Horizontální analýza (v %)"
    rows = ("Zásoby|28,45|8,05|6,21", "Vlastní kapitál|10,43|15,13|8,45")
    result = check(caption, PERIODS, *rows)
    assert {cause for *_, cause in slips(result)} == {"growth_on_wrong_year"}


def test_a_row_that_a_wrong_input_spoils_throughout_is_still_recognised(check):
    # 2 785 - 1 574 and 2 503 - 2 785.
    result = check(
        *(YEARS, "Aktiva celkem|309|1 574|2 785|2 503", "", "Tabulka 2: Absolutní změna"),
        *("Položka|2020/2019|2021/2020", "Zásoby|12|10", "Bilanční suma|1 211|-282"),
    )
    assert [cause for *_, cause in slips(result)] == ["transposed_digits", *["carried_input"] * 2]


def test_an_input_with_swapped_digits_that_one_figure_uses(check):
    # 41 / 217, where equity is 271.
    result = check(YEARS, ROE.replace("15,13", "18,89"))
    assert "“equity” taken as 217 in 2020" in result.to_frame().note[2]


def test_a_verdict_near_a_limit_is_a_slip_unless_the_limit_may_be_rounded(check):
    # Altman's 1.23 is often given as 1.2, and his 2.9 has nothing to round.
    rows = ("Rok|2018|2019|2020|2021", "Z′|1,21|2,85|2,00|3,50")
    verdicts = "Hodnocení|šedá zóna|pásmo prosperity|šedá zóna|pásmo prosperity"
    result = check("Tabulka 1: Altmanův model pro s.r.o.", *rows, verdicts, source=None)
    assert slips(result) == [("Hodnocení", "2019", "verdict_does_not_fit_score")]


def test_a_ratio_on_negative_equity_never_agrees_but_its_arithmetic_is_checked(check):
    # With 400 taken off, equity is -194, -170, -129 and -104, and 41 / -129 is -31.78 %.
    scenario = {"changes": {"equity": -400}}
    result = check(YEARS, "ROE (%)|-30,41|-14,12|-37,18|-24,04", scenario=scenario)
    assert slips(result) == [("ROE (%)", "2020", "transposed_digits")]
    assert outcomes(result) == {"differs", "not_computable"}
    assert "equity is not positive" in result.to_frame().note[0]


def test_a_ratio_that_only_shares_words_with_the_named_one_is_no_variant(check):
    # Short-term liabilities over assets, where the label says all debt.
    result = check(YEARS, "Celková zadluženost|0,3333|0,0832|0,0699|0,1310")
    assert [cause for *_, cause in slips(result)] == ["wrong_line"] * 3


def test_a_score_from_parts_that_are_rounded_further_than_they_are_printed(check):
    # 0.53 * 0.58 + 0.13 * 1.21 + 0.18 * 0.33 + 0.16 * 1.74, and so on.
    result = check(TAFFLER + "Výsledek|0,8025|0,2820|0,3194|0,3078")
    assert outcomes(result) == {"agrees", "within_tolerance"}


def test_a_right_row_is_not_spoilt_by_a_wrong_one_that_it_could_follow_from(check):
    # Debt over equity is also the first row over the second, and the first lacks its factor 100.
    result = check(
        YEARS,
        "Celková zadluženost (%)|0,3333|0,8539|0,9057|0,8817",
        "Kvóta vlastního kapitálu (%)|66,67|14,61|9,43|11,83",
        "Míra zadluženosti|0,50|5,84|9,61|7,46",
    )
    assert {(label, cause) for label, _, cause in slips(result)} == {
        ("Celková zadluženost (%)", "wrong_unit")
    }


def test_fractions_under_a_label_that_says_per_cent_and_only_probably_names_the_ratio(check):
    # EBIT of 60, 70, 102 and 123 over long-term capital of 206, 1 443, 2 674 and 2 175.
    result = check(YEARS, "Rentabilita vloženého kapitálu (%)|0,2913|0,0485|0,0381|0,0566")
    assert [cause for *_, cause in slips(result)] == ["wrong_unit"] * 4


def test_fractions_under_a_caption_that_says_per_cent(check):
    rows = ("ROS|10,95|1,83|1,42|0,72", "ROE|0,29|0,10|0,15|0,08")
    result = check("Tabulka 1: Rentabilita (%)", YEARS, *rows)
    assert slips(result) == [("ROE", str(year), "wrong_unit") for year in range(2018, 2022)]
