"""Definitions that the catalogue does not name. Each row is printed from its formula as written."""

import pytest

from fincore import Analysis
from fincore.topics.draft.meanings import Calculator, Meaning
from fincore.topics.draft.variations import VARIATIONS
from tests.topics.draft.results import outcomes, slips

FIRM, YEARS = "jinos-agro", range(2001, 2006)
HEADER = "Rok|" + "|".join(map(str, YEARS))
WEIGHTS = (0.717, 0.847, 3.107, 0.42, 0.998)


@pytest.fixture(scope="module")
def firm():
    return Analysis(FIRM)


def row(firm, label, formula, decimals=4):
    values = firm.values(formula)
    return "|".join([label, *(f"{values[year]:.{decimals}f}".replace(".", ",") for year in YEARS)])


def altman(firm, x2):
    """Altman's Z′ with another X2, under its parts and again in a summary."""
    parts = [f"({x2})" if n == 2 else f"altman_private.x{n}" for n in range(1, 6)]
    score = " + ".join(f"{weight} * {part}" for weight, part in zip(WEIGHTS, parts, strict=True))
    return (
        *("Tabulka 1: Altmanův model", HEADER),
        *(row(firm, f"X{n}", part) for n, part in enumerate(parts, 1)),
        *(row(firm, "Z′", score, 3), "", "Tabulka 2: Souhrn", HEADER),
        row(firm, "Altmanův model", score, 3),
    )


def test_every_variation_is_a_formula_for_its_term(firm):
    calculator = Calculator(firm)
    for key, formula in VARIATIONS:
        assert calculator.bound(Meaning(key, settings=(("", key, formula),))).key == key


@pytest.mark.parametrize(
    ("label", "formula"),
    [
        ("ROCE", "(net_profit + interest_expense) / (equity + long_term_liabilities)"),
        ("Celková zadluženost", "(debt + liability_accruals) / total_assets"),
        ("Běžná likvidita", "(current_assets - cash_in_hand) / short_term_liabilities"),
    ],
)
def test_a_row_that_follows_its_own_definition_agrees(check, firm, label, formula):
    result = check(HEADER, row(firm, label, formula, 6), source=FIRM)
    assert outcomes(result) == {"agrees"}
    assert "Definitions that the thesis follows" in repr(result)
    assert ("worked out from the figures" in " ".join(repr(result).split())) == ("cash" in formula)


def test_a_part_and_its_score_follow_a_variation(check, firm):
    x2 = "(prior_years_result + current_year_result) / total_assets"
    result = check(*altman(firm, x2), source=FIRM)
    assert outcomes(result) == {"agrees"}


def test_a_score_with_an_unknown_part_is_checked_against_its_printed_parts(check, firm):
    *lines, summary = altman(firm, "0.05 + (year - 2000) * 0.0137")
    label, first, *rest = summary.split("|")
    result = check(*lines, "|".join([label, "9" + first[1:], *rest]), source=FIRM)
    frame = result.to_frame()
    assert set(frame[frame.indicator == "X2"].outcome) == {"no_rule"}
    assert set(frame[frame.indicator == "Z′"].outcome) <= {"agrees", "within_tolerance"}
    assert slips(result) == [("Altmanův model", "2001", "mistyped_digit")]


def test_the_verdict_on_the_basic_form_of_tafflers_model_is_not_checked(check, firm):
    x4 = "(liquid_funds - short_term_liabilities) / operating_costs"
    parts = ("taffler.x1", "taffler.x2", "taffler.x3", x4)
    result = check(
        *("Tabulka 1: Tafflerův model", HEADER),
        *(row(firm, f"R{n}", part) for n, part in enumerate(parts, 1)),
        row(firm, "ZT", f"taffler - 0.16 * taffler.x4 + 0.16 * {x4}"),
        "Hodnocení" + "|malá pravděpodobnost bankrotu" * 5,
        source=FIRM,
    )
    assert list(result.to_frame().outcome) == ["agrees"] * 25 + ["no_rule"] * 5


@pytest.mark.parametrize(
    ("label", "formula", "cause"),
    [
        ("Běžná likvidita", "current_assets / debt", "wrong_line"),  # It equals Taffler's X2.
        ("Úrokové krytí", "net_profit / interest_expense", "wrong_line"),
        ("Obrat celkových aktiv", "sales / current_assets", "wrong_line"),
        ("Finanční páka", "equity / total_assets", "upside_down"),
    ],
)
def test_a_row_that_no_author_would_define_so_is_a_slip(check, firm, label, formula, cause):
    result = check(HEADER, row(firm, label, formula), source=FIRM)
    assert [found for *_, found in slips(result)] == [cause] * 5


def test_a_score_follows_a_part_that_is_printed_as_another_ratio(check, firm):
    assert outcomes(check(*altman(firm, "cash_flow / debt"), source=FIRM)) == {"agrees"}


def test_in95_without_the_overdue_liabilities_that_its_table_prints(check, firm):
    result = check(
        *("Tabulka 1: Index IN95", HEADER),
        *(row(firm, f"X{n}", f"in95.x{n}") for n in range(1, 6)),
        "X6|0,0061|0,0052|0,0068|0,0043|0,0120",
        row(firm, "IN95", "in95 - in95.x6.weighted", 2),
        source=FIRM,
        settings=["overdue_liabilities=0"],
    )
    assert [cause for *_, cause in slips(result)] == ["term_left_out"] * 5
