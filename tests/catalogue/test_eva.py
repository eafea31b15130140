import math

import pytest

from fincore import Analysis


@pytest.mark.parametrize("convention", ["standard", "thesis"])
def test_kosova_hora_adds_value_in_two_years(convention):
    # Žďánský (2016), table 27.
    eva = Analysis("kosova-hora", convention).values("eva")
    assert [year for year, value in eva.items() if not value < 0] == [2005, 2014]


def test_the_bridge_of_2005():
    # Žďánský (2016), tables 24 to 26.
    analysis = Analysis("kosova-hora", "thesis")
    assert analysis.values("noa")[2005] == pytest.approx(260918, abs=0.5)
    assert analysis.values("nopat")[2005] == pytest.approx(21574, abs=0.5)
    assert analysis.values("size_premium")[2005] == pytest.approx(0.0449, abs=5e-5)
    assert analysis.values("business_premium")[2008] == pytest.approx(0.0596, abs=5e-5)


@pytest.mark.parametrize(
    ("key", "setting", "value", "premium"),
    [
        ("stability_premium", "current_ratio", 0.8, 0.1),
        ("stability_premium", "current_ratio", 1.75, 0.025),
        ("stability_premium", "current_ratio", 2.5, 0),
        ("size_premium", "paid_capital", 100_000, 0.05),
        ("size_premium", "paid_capital", 3_500_000, 0),
        ("business_premium", "earning_power", -0.01, 0.1),
        ("business_premium", "earning_power", 0.5, 0),
    ],
)
def test_the_premiums_follow_the_ministrys_rules(key, setting, value, premium):
    analysis = Analysis("kosova-hora", settings={setting: value})
    assert analysis.values(key)[2010] == pytest.approx(premium)


def test_the_cost_of_equity_follows_the_unrearranged_formula():
    analysis = Analysis("kosova-hora")
    written_out = (
        "(wacc * paid_capital / total_assets - net_profit / pretax_profit * average_interest_rate"
        " * (paid_capital - equity) / total_assets) / (equity / total_assets)"
    )
    assert analysis.values("cost_of_equity") == pytest.approx(analysis.values(written_out))


def test_classic_wacc_and_equity_eva_on_a_given_cost_of_equity():
    analysis = Analysis(
        "klinec", cost_of_equity=0.1, equity=600, interest_bearing_debt=400, net_profit=90
    )
    interest = analysis.values("interest_expense")[2021]
    assert analysis.values("classic_wacc")[2021] == pytest.approx((interest * 0.81 + 60) / 1000)
    assert analysis.values("eva_equity")[2021] == pytest.approx(30)


@pytest.mark.parametrize(("profit", "expected"), [(11, 1), (10, 2), (3, 3), (-1, 4)])
def test_the_ministrys_classes(profit, expected):
    given = {"cost_of_equity": 0.1, "risk_free_rate": 0.03, "equity": 100, "net_profit": profit}
    assert Analysis("klinec", settings=given).values("value_class")[2021] == expected


def test_reva_charges_the_opening_market_value():
    analysis = Analysis("klinec", nopat=50, wacc=0.1, market_value_of_assets="year - 1720")
    assert analysis.values("reva")[2021] == pytest.approx(20)


def test_a_year_without_a_risk_free_rate_says_how_to_supply_one(copy_of):
    analysis = Analysis("jinos-agro")
    assert math.isnan(analysis.values("eva")[2000])
    assert "give it as 'bond_yield' in inputs.csv" in analysis.reason("eva", 2000).en
    folder = copy_of("jinos-agro", ("inputs.csv", "hectares,", "bond_yield,%,,7,7\nhectares,"))
    assert Analysis(folder).values("eva")[2000] < 0


def test_an_adjustment_that_skips_a_year_is_noted(copy_of):
    row = "lease_payments,thousand CZK,,5\nsubsidies,"
    analysis = Analysis(copy_of("jinos-agro", ("inputs.csv", "subsidies,", row)))
    assert analysis.notes("lease_payments", 1999) == []
    assert "assumed to be 0" in analysis.notes("lease_payments", 2000)[0].en


def test_eva_from_abridged_statements_says_what_stands_in(folder_of):
    balance = """
    Aktiva celkem|1000
    B.;Stálá aktiva|700
    B.II.;Dlouhodobý hmotný majetek|700
    C.;Oběžná aktiva|300
    Pasiva celkem|1000
    A.;Vlastní kapitál|500
    B.+C.;Cizí zdroje|500
    C.;Závazky|500
    C.I.;Dlouhodobé závazky|400
    C.II.;Krátkodobé závazky|100
    """
    income = """
    I.;Tržby z prodeje výrobků a služeb|900
    A.;Výkonová spotřeba|780
    J.;Nákladové úroky a podobné náklady|20
    L.;Daň z příjmů|20
    ***;Výsledek hospodaření za účetní období|80
    """
    analysis = Analysis(folder_of(balance, income), risk_free_rate=0.02)
    assert analysis.values("eva")[2020] == pytest.approx(120 * 0.8 - (0.02 + 0.05) * 900)
    assert any("stand in for them" in note.en for note in analysis.notes("eva", 2020))


def test_interest_without_loans_is_noted(folder_of):
    def is_noted(loans):
        balance = f"Aktiva celkem|100\nPasiva celkem|100\nVlastní kapitál|{100 - loans}"
        folder = folder_of(
            balance,
            "Nákladové úroky|5",
            name=f"loans-{loans}",
            inputs_csv=f"name,unit,2020\ninterest_bearing_debt,thousand CZK,{loans}",
        )
        notes = Analysis(folder).notes("paid_debt", 2020)
        return any("interest was paid" in note.en for note in notes)

    assert (is_noted(0), is_noted(40)) == (True, False)
