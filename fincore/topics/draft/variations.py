"""Definitions that theses use and the catalogue does not name.

The list is model-labelled. Nothing is computed by it unless it gives a thesis's printed figures
better than the catalogue's definitions do. It is kept out of the catalogue because every further
definition multiplies the combinations that each model is evaluated under.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from fincore.catalogue import CATALOGUE
from fincore.catalogue.binding import EVERYWHERE
from fincore.catalogue.entries import Term
from fincore.catalogue.units import AMOUNT
from fincore.formulas import Array, addends, parse, to_text, total
from fincore.topics.draft.meanings import Calculator, Meaning
from fincore.topics.draft.rows import Row

_SIMILAR = 2.0  # An amount within this factor of a term may be another definition of it.
_TAXED_INTEREST = "(net_profit + interest_expense * (1 - tax_rate))"
_SHORT_TERM_CURRENT_RATIO = "(current_assets - long_term_receivables) / short_term_liabilities"

# The terms on the left of each line have the formulas on its right.
_VARIATIONS = {
    "sales": ("operating_revenues", "net_turnover"),
    "sales revenues output": ("production_as_filed",),
    "revenues": (
        "sales_of_products",
        "sales_of_products + sales_of_goods + other_operating_revenues",
        "net_turnover",
    ),
    "debt": ("item.debt + liability_accruals",),
    "short_term_liabilities": ("item.short_term_liabilities + liability_accruals",),
    "retained_earnings": (
        "prior_years_result + current_year_result",
        "undistributed_result + current_year_result",
        "net_profit",
    ),
    "long_term_capital": (
        "equity + long_term_liabilities",
        "total_assets - short_term_liabilities",
        "equity + interest_bearing_debt",
    ),
    "cash_flow": (
        "net_profit + depreciation + operating_provisions",
        "net_profit + depreciation + provisions - prev(provisions)",
        "pretax_profit + depreciation",
        "operating_result + depreciation",
    ),
    "net_working_capital": (
        "long_term_capital - fixed_assets",
        "equity + long_term_liabilities - fixed_assets",
    ),
    "net_cash": ("cash - short_term_liabilities",),
    "net_monetary_fund": ("current_assets - inventories - short_term_liabilities",),
    "cash_ratio": ("cash / short_term_liabilities",),
    "current_ratio in95.x5 in95_economy.x5 in99.x4 in01.x5 in05.x5": (_SHORT_TERM_CURRENT_RATIO,),
    "roa": (
        "(net_profit + interest_expense) / total_assets",
        "ebit * (1 - tax_rate) / total_assets",
    ),
    "roe": ("pretax_profit / equity", "ebit / equity"),
    "ros": ("pretax_profit / sales",),
    "roce": (
        "net_profit / long_term_capital",
        "(net_profit + interest_expense) / long_term_capital",
        f"{_TAXED_INTEREST} / long_term_capital",
    ),
    "interest_cover": ("(ebit + depreciation) / interest_expense",),
    "inventory_days": ("days * inventories / costs",),
    "payable_days": ("days * payables / costs", "days * payables / production_consumption"),
    "altman.x4": ("equity / debt",),
    "altman.x4 altman_private.x4 altman_nonmanufacturing.x4": ("share_capital / debt",),
    "chrastinova.x4": ("short_term_liabilities / sales",),
    "fulmer_size": ("total_assets - intangible_fixed_assets",),
    "kralicek.x4": ("net_profit / total_assets",),
    "grunwald.x3 grunwald_without_cover.x3": (
        "(receivables + liquid_funds) / short_term_liabilities",
    ),
    "aspekt.x4": ("(liquid_funds + 0.7 * receivables) / short_term_liabilities",),
    "taffler.x4": (
        "(liquid_funds - short_term_liabilities) / operating_costs",
        "(liquid_funds - short_term_liabilities) / (operating_costs - depreciation)",
    ),
}
VARIATIONS = [
    (key, formula)
    for keys, formulas in _VARIATIONS.items()
    for key in keys.split()
    for formula in formulas
]


def is_similar(levels: Array, usual: Array) -> bool:
    """Tell whether an amount is near enough to a term's usual value to be a definition of it."""
    with np.errstate(all="ignore"):
        ratios = levels / usual
    ratios = ratios[np.isfinite(ratios)]
    return bool(ratios.size and 1 / _SIMILAR <= np.median(ratios) <= _SIMILAR)


@cache
def _shorter_sums(key: str) -> list[tuple[str, str]]:
    """List each definition of an amount that is a sum without one of its terms, and the whole."""
    entry, found = CATALOGUE.get(key), []
    if isinstance(entry, Term) and entry.unit is AMOUNT:
        known = {to_text(parse(each.formula)) for each in entry.definitions.values()}
        for whole in sorted(known):
            terms = addends(parse(whole))
            shorter = (total(terms[:n] + terms[n + 1 :]) for n in range(len(terms)) if terms[1:])
            found += [(text, whole) for text in map(to_text, shorter) if text not in known]
    return found


def _with(meaning: Meaning, key: str, formula: str) -> Meaning:
    rest = (each for each in meaning.settings if each[1] != key)
    return replace(meaning, settings=(*rest, (EVERYWHERE, key, formula)))


def redefined(calculator: Calculator, meaning: Meaning) -> dict[Meaning, list[tuple[str, str]]]:
    """List a ratio with each one definition changed, and the variation that this needs."""
    found: dict[Meaning, list[tuple[str, str]]] = {e: [] for _, e in calculator.variants(meaning)}
    for key, formula in VARIATIONS:
        if key == meaning.subject and not calculator.definition(key, formula):
            found[_with(meaning, key, formula)] = [(key, formula)]
    return found


def variations(
    calculator: Calculator, meaning: Meaning, row: Row
) -> Iterator[tuple[str, str, Array]]:
    """Yield each term that a row reads, a further formula for it, and the row's values then.

    Besides those of the list, a sum may lack a minor term, such as provisions in capital.
    """

    def levels(formula: str) -> Array:
        return calculator.levels(replace(meaning, formula=formula))

    for key, bound in calculator.inputs(meaning).items():
        formulas = [formula for each, formula in VARIATIONS if each == key]
        formulas += [f for f, whole in _shorter_sums(key) if is_similar(levels(f), levels(whole))]
        formulas = [each for each in formulas if not calculator.definition(key, each)]
        if bound.entry.unit is not AMOUNT:  # A ratio's formula decides which balances are averaged.
            lines = [calculator.values(_with(meaning, key, each), row) for each in formulas]
        elif formulas:
            lines = list(
                calculator.with_inputs(meaning, row, {key: np.vstack([*map(levels, formulas)])})
            )
        else:
            continue
        yield from ((key, *each) for each in zip(formulas, lines, strict=True))
