"""The labels and their meanings here are model-labelled, from the usual wording of textbooks."""

import random
import unicodedata

import pytest

from fincore.catalogue import CATALOGUE
from fincore.catalogue.binding import Binder
from fincore.catalogue.entries import Input, Model, Ratio
from fincore.catalogue.items import ITEMS
from fincore.topics.draft import names as module
from fincore.topics.draft.names import Names, hints, part_number, role, zones_meant

NAMES = Names(CATALOGUE)


def pairs(text):
    return [tuple(each.strip() for each in line.split("→")) for line in text.strip().splitlines()]


SURE = """
    kr. závazky → short_term_liabilities
    B.II. Dlouhodobý hmotný majetek (ř. 15 až 24) → tangible_fixed_assets
    Rentabilita vl. kapitálu → roe
    Rentabilita aktiv ROA v % → roa
    ROA – rentabilita celkového kapitálu → roa
    Rentabilita vlastného imania → roe
    Return on equity (ROE) → roe
    Retabilita tržeb → ros
    Rentabilita aktiv (ROA) (EBIT/aktiva) (%) → roa
    Debt-to-assets ratio → debt_ratio
    Current ratio (CR) → current_ratio
    I. stupeň likvidity → cash_ratio
    Cudzie zdroje → debt
    doba obratu poh. → receivable_days
    Doba obratu pohľadávok → receivable_days
    Doba obratu záväzkov (dni) → payable_days
    Obrat zásob (ve dnech) → inventory_days
    Obrat zásob (krát/rok) → inventory_turnover
    Inventory turnover → inventory_turnover
    Okamžitá (peněžní) likvidita → cash_ratio
    z toho: dlouhodobé závazky → long_term_liabilities
    Míra celkové zadluženosti → debt_ratio
    ROCE → roce
    ROC → return_on_costs
    ROE - EAT/VK → roe
    DOZ → inventory_days
    VH běžného úč. obd. → current_year_result
    Zisk po zdanění (EAT) → net_profit
    EBT → pretax_profit
    EBIT ¹⁰ → ebit
    EBIT 1) → ebit
    likvidita 2. stupně → quick_ratio
    Likvidita III. stupně (běžná) → current_ratio
    Běžná likvidita (L3) → current_ratio
    L1 → cash_ratio
    Pohotová likvidita L2 → quick_ratio
    Celková zadlženosť → debt_ratio
    Ukazatel věřitelského rizika → debt_ratio
    Koeficient zadluženosti → debt_to_equity
    Equity multiplier → financial_leverage
    Výnosy celkem → revenues
    Obchodní marže → sales_of_goods - cost_of_goods_sold
    Obrat stálých aktiv → sales / fixed_assets
    Obrat oběžných aktiv → sales / current_assets
    Vázanost celkových aktiv → total_assets / sales
    Úrokové zatížení → interest_expense / ebit
    Oběžná aktiva - zásoby → current_assets - inventories
    Tržby / 365 → sales / 365
    EBIT/A → ebit / total_assets
    OA/(KZ + KBÚ) → current_assets / short_term_liabilities
    XI = ČPK / aktiva → net_working_capital / total_assets
    X4 = Cash flow/Pasiva celkem → cash_flow / total_equity_and_liabilities
    Kvóta vlastního kapitálu = vlastní kapitál / aktiva celkem → equity_ratio
    Podíl dotací na výnosech → subsidies_to_revenues
    Podíl výnosů na aktivech → revenues / total_assets
    Tržby (Kč/ha) → 1000 * sales / hectares
    rFINSTAB (%) → stability_premium
    Index IN 05 → in05
    Z′ skóre → altman_private
    Tafflerův bankrotní model → taffler
"""


@pytest.mark.parametrize(("label", "formula"), pairs(SURE))
def test_a_usual_name_is_known_for_sure(label, formula):
    for spelling in (
        label,
        label.upper(),
        unicodedata.normalize("NFD", label).replace(" ", "\xa0"),
    ):
        best = NAMES.of(spelling)[0]
        assert (best.formula, best.fit >= 0.9) == (formula, True)


UNSURE = """
    Růst tržeb → sales
    ROE bez dotací → roe
    ROA odvětví → roa
    ROE (%) - vzorek → roe
    Doporučená běžná likvidita → current_ratio
    Zisk → net_profit
    Výsledek hospodaření → current_year_result
    Závazky → liabilities
    Kapitál → equity
    Aktiva celkem (*360) → total_assets
    Zásoby (%) → inventories
    Zásoby (dny) → inventories
    Dotace na 100 hektarů → subsidies_per_hectare
    Podíl výnosů na dotacích → subsidies_to_revenues
    Náklady (Kč/l) → costs
    Tržby za mléko → sales
    Nehmotný majetek → tangible_fixed_assets
    Průměrná aktiva → total_assets
    Změna zásob → inventories
    Závazky / krátkodobé závazky → short_term_liabilities
    Závazky k úvěrovým institucím → long_term_bank_loans
"""


@pytest.mark.parametrize(("label", "formula"), pairs(UNSURE))
def test_a_label_that_may_mean_something_else_is_not_sure(label, formula):
    assert all(name.fit < 0.9 for name in NAMES.of(label) if name.formula == formula)


def test_an_ambiguous_line_gives_all_its_items():
    found = {name.formula for name in NAMES.of("Závazky k úvěrovým institucím")}
    assert found >= {"long_term_bank_loans", "short_term_bank_loans", "bank_loans"}


def test_words_can_settle_a_definition():
    best = NAMES.of("Doba obratu krátkodobých závazků")[0]
    assert (best.formula, best.pinned) == ("payable_days", (("payables", "short_term"),))


def test_every_item_and_ratio_is_known_by_its_own_labels():
    missed = [
        label
        for key, entry in {**ITEMS, **CATALOGUE.of_kind(Ratio)}.items()
        for label in (entry.cs, entry.en)
        if key not in [name.formula for name in NAMES.of(label)]
    ]
    assert missed == []


def test_a_new_entry_is_known_by_its_label():
    names = Names(CATALOGUE.extended([Input("cows", en="Dairy cows", cs="Počet dojnic")]))
    assert names.of("počet dojnic")[0].formula == "cows"


def test_every_listed_formula_and_definition_exists():
    binder = Binder(CATALOGUE)
    for _, name in module._listed():
        binder.formula(name.formula, name.formula)
        assert all(option in CATALOGUE[term].definitions for term, option in name.pinned)


def test_any_text_gives_only_formulas_that_bind():
    pieces = (
        "tržby|aktiva|ROE|kr.|A|na|ha|bez|dotací|růst|podíl|(|)|/|-|+|*|=|:|%|0|1,5|365|X1|'|{}"
    )
    chance, binder = random.Random(1), Binder(CATALOGUE)
    for _ in range(1500):
        label = " ".join(chance.choices(pieces.split("|"), k=chance.randint(0, 7)))
        for name in NAMES.of(label) + NAMES.in_caption(label):
            binder.formula(name.formula, label)
            assert 0.3 <= name.fit <= 1


def test_a_caption_mentions_ratios():
    found = NAMES.in_caption("Tab. 7: Vývoj doby obratu zásob v letech 2015–2019")
    assert found[0].formula == "inventory_days"
    assert NAMES.in_caption("Osevní plochy v roce 2019") == []
    found = NAMES.in_caption("Běžná a pohotová likvidita podniku")
    assert {name.formula for name in found[:2]} == {"current_ratio", "quick_ratio"}


MODELS = """
    Altmanův model → altman_private altman altman_nonmanufacturing
    Z′ → altman_private
    Z'' → altman_nonmanufacturing
    Tabulka 12: Index IN 95 → in95 in95_economy
    Index 99 → in99
    G – Index → gurcik
    Quick test → kralicek
    Výpočet Kralickova testu → kralicek
    finanční zdraví SZIF → szif_2014 szif_2007
    Grünwaldův index bonity → grunwald grunwald_without_cover
    Indikátor bonity → index_bonity
    Výsledky Zmijewského modelu → zmijewski
    Beermanova diskriminační funkce → beerman
    Aspekt Global Rating → aspekt
    Sales in 2005 →
"""


@pytest.mark.parametrize(("text", "keys"), pairs(MODELS))
def test_models_are_named(text, keys):
    assert NAMES.models(text) == keys.split()


@pytest.mark.parametrize(
    ("label", "model", "part"),
    [
        ("Kvóta vl. kapitálu", "kralicek", "x1"),
        ("Doba splácení dluhu z CF", "kralicek", "x2"),
        ("Cash flow v % tržeb", "kralicek", "x3"),
        ("ROA", "kralicek", "x4"),
        ("Finanční stabilita", "kralicek", "stability"),
        ("ROA", "szif_2014", "x1"),
        ("Přidaná hodnota", "szif_2014", "x3"),
        ("Celková zadluženost", "szif_2014", "x5"),
        ("Doba splatnosti dluhů z CF", "szif_2014", "x7"),
        ("Pohotová likvidita", "szif_2014", "x9"),
        ("Celková likvidita", "szif_2007", "x9"),
        ("L/l", "grunwald", "x3"),
        ("EBIT/Ú", "in05", "x2"),
        ("VÝN/A", "in05", "x4"),
    ],
)
def test_a_part_is_known_by_its_words(label, model, part):
    assert NAMES.part_names(label, CATALOGUE[model])[0] == part


def test_part_numbers():
    assert {part_number(t) for t in ("X3 = EBIT/A", "x ₃", "C = EBIT/A", "V3", "R3", "T3")} == {3}
    assert (part_number("XI = ČPK/A"), part_number("X10")) == (1, 10)
    assert {part_number(t) for t in ("A/CZ", "C. Oběžná aktiva", "L3", "V 2019", "")} == {None}


def test_roles():
    labels = (
        "Celkem|Součet (celkový index)|Σ|Průměr|Z|Hodnota modelu|Počet bodů|Pásmo|Konstanta|Váha"
    )
    expected = "total total total mean score score score verdict constant weight"
    assert [role(each) for each in labels.split("|")] == expected.split()
    assert {role(each) for each in ("Aktiva celkem", "Průměrná mzda", "Zásoby")} == {""}


def test_hints():
    assert hints("Horizontální analýza, změna (v tis. Kč)") == {"horizontal", "change", "thousands"}
    assert hints("ROE bez dotací (%)") == {"without_subsidies", "percent"}
    assert hints("Změna stavu zásob") == hints("Index bonity") == frozenset()


@pytest.mark.parametrize(
    ("words", "model", "zones"),
    [
        ("šedá zóna", "in05", ["grey zone"]),
        ("sivá zóna", "in05", ["grey zone"]),
        ("Bez hrozby bankrotu", "altman", ["safe"]),
        ("hrozí bankrot", "altman", ["threat of bankruptcy"]),
        ("bankrot nehrozí", "altman", ["safe"]),
        ("není ohrožen bankrotem", "altman", ["safe"]),
        ("malá pravděpodobnost bankrotu", "taffler", ["low risk"]),
        ("netvoří hodnotu", "in05", ["serious problems", "grey zone"]),
        ("bonitní podnik", "in05", ["satisfactory"]),
        ("neprosperující podnik", "gurcik", ["not prosperous"]),
        ("velmi dobrá", "index_bonity", ["very good"]),
        ("A", "szif_2014", ["category A"]),
        ("BBB", "aspekt", ["rating BBB"]),
        ("pšenice", "in05", []),
    ],
)
def test_a_verdict_means_zones(words, model, zones):
    assert [zone.en for zone in zones_meant(words, CATALOGUE[model])] == zones


def test_each_zone_is_meant_by_its_own_label():
    for model in CATALOGUE.of_kind(Model).values():
        for zone in model.zones:
            assert zones_meant(zone.cs, model) == zones_meant(zone.en, model) == (zone,)
