"""A student's arithmetic: textbook formulas under one convention, apart from fincore's engine."""

import math
from dataclasses import dataclass, field
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

from tests.drafts.farms import Farm

_REVENUES = "sales_of_products sales_of_goods other_operating_revenues financial_revenues"

# Each choice is a sum of lines. A choice that is listed twice is drawn twice as often.
SUMS = {
    "ebit": ["pretax_profit interest_expense"] * 2 + ["operating_result"],
    "sales": ["sales_of_products sales_of_goods"] * 3 + ["sales_of_products", "revenues"],
    "revenues": [_REVENUES] * 3 + [f"{_REVENUES} -change_in_inventories -capitalisation"],
    "roa_profit": ["ebit", "ebit", "net_profit", "pretax_profit"],
    "ros_profit": ["net_profit", "net_profit", "ebit"],
    "collected": ["receivables", "short_term_receivables", "trade_receivables"],
    "payables": ["short_term_debt", "short_term_debt", "trade_payables"],
    "short_term_debt": ["short_term_liabilities"] * 3
    + ["short_term_liabilities -short_term_bank_loans -financial_assistance"],
    "retained_earnings": [
        "prior_years_result",
        "profit_funds prior_years_result",
        "profit_funds prior_years_result current_year_result",
    ],
    "cash_flow": ["net_profit permanent_adjustments"] * 3
    + ["net_profit permanent_adjustments fixed_assets_sold materials_sold"],
    "kralicek_debt": ["debt -liquid_funds", "debt -liquid_funds", "debt"],
    "working_capital": ["current_assets -short_term_debt"],
    "quick_assets": ["current_assets -inventories"],
    "long_term_capital": ["equity provisions long_term_liabilities"],
    "overdue": [""],
}
OPTIONS = {
    "days": [360, 365],
    "balances": ["closing"] * 8 + ["average", "average_outside_models"],
    "cover_cap": [9, None],
    "cover_without_interest": [9, 0],
    "growth_base": ["signed", "absolute"],
    "altman_x5": [1.0, 0.999],
}
_FLOWS = {"ebit", "sales", "revenues", "roa_profit", "ros_profit", "cash_flow", "overdue"}
_FLOWS |= {"net_profit", "pretax_profit", "interest_expense"}

# A ratio's numerator, denominator and unit.
RATIOS = {
    "roa": ("roa_profit", "total_assets", "%"),
    "roe": ("net_profit", "equity", "%"),
    "ros": ("ros_profit", "sales", "%"),
    "roce": ("ebit", "long_term_capital", "%"),
    "current_ratio": ("current_assets", "short_term_debt", ""),
    "quick_ratio": ("quick_assets", "short_term_debt", ""),
    "cash_ratio": ("liquid_funds", "short_term_debt", ""),
    "asset_turnover": ("sales", "total_assets", ""),
    "inventory_turnover": ("sales", "inventories", ""),
    "receivables_turnover": ("sales", "collected", ""),
    "inventory_days": ("inventories", "sales", "days"),
    "receivable_days": ("collected", "sales", "days"),
    "payable_days": ("payables", "sales", "days"),
    "debt_ratio": ("debt", "total_assets", "%"),
    "equity_ratio": ("equity", "total_assets", "%"),
    "debt_to_equity": ("debt", "equity", ""),
    "leverage": ("total_assets", "equity", ""),
    "interest_cover": ("ebit", "interest_expense", ""),
}
KRALICEK = [
    ("equity", "total_assets", "%"),
    ("kralicek_debt", "cash_flow", ""),
    ("cash_flow", "sales", "%"),
    ("ebit", "total_assets", "%"),
]
_GRADE_LIMITS = {0: (0.3, 0.2, 0.1, 0), 2: (0.1, 0.08, 0.05, 0), 3: (0.15, 0.12, 0.08, 0)}


@dataclass(frozen=True)
class Model:
    parts: list
    weights: tuple
    limits: tuple


def _model(parts, weights, *limits):
    return Model([tuple(part.split("/")) for part in parts.split()], weights, limits)


_ALTMAN = "working_capital/total_assets retained_earnings/total_assets ebit/total_assets"
_ALTMAN += " equity/debt"
_IN = "total_assets/debt ebit/interest_expense ebit/total_assets revenues/total_assets"
_IN += " current_assets/short_term_debt"
MODELS = {
    "altman_private": _model(
        f"{_ALTMAN} sales/total_assets", (0.717, 0.847, 3.107, 0.42, 0.998), 1.23, 2.9
    ),
    "altman": _model(f"{_ALTMAN} sales/total_assets", (1.2, 1.4, 3.3, 0.6, 1.0), 1.81, 2.99),
    "altman_nonmanufacturing": _model(_ALTMAN, (6.56, 3.26, 6.72, 1.05), 1.1, 2.6),
    "in05": _model(_IN, (0.13, 0.04, 3.97, 0.21, 0.09), 0.9, 1.6),
    "in01": _model(_IN, (0.13, 0.04, 3.92, 0.21, 0.09), 0.75, 1.77),
    "in95": _model(f"{_IN} overdue/revenues", (0.24, 0.11, 21.35, 0.76, 0.1, -14.57), 1, 2),
    "in99": _model(
        _IN.replace("ebit/interest_expense", ""), (-0.017, 4.573, 0.481, 0.015), 0.684, 2.07
    ),
    "taffler": _model(
        "pretax_profit/short_term_debt current_assets/debt short_term_debt/total_assets"
        " sales/total_assets",
        (0.53, 0.13, 0.18, 0.16),
        *(0.2, 0.3),
    ),
    "index_bonity": _model(
        "cash_flow/debt total_assets/debt pretax_profit/total_assets pretax_profit/revenues"
        " inventories/revenues revenues/total_assets",
        (1.5, 0.08, 10, 5, 0.3, 0.1),
        *(-2, -1, 0, 1, 2, 3),
    ),
    "gurcik": _model(
        "retained_earnings/total_assets pretax_profit/total_assets pretax_profit/revenues"
        " cash_flow/total_assets inventories/revenues",
        (3.412, 2.226, 3.277, 3.149, -2.063),
        *(-0.6, 1.8),
    ),
    "springate": _model(
        "working_capital/total_assets ebit/total_assets pretax_profit/short_term_debt"
        " sales/total_assets",
        (1.03, 3.07, 0.66, 0.4),
        0.862,
    ),
}


def draw_convention(chance, farm):
    convention = {name: chance.choice(choices) for name, choices in (SUMS | OPTIONS).items()}
    if farm.is_old_form:  # The older form counts own work among the revenues.
        convention["revenues"] = SUMS["revenues"][-1]
    return convention


def rounded(value, decimals, is_cut=False):
    """Round half up, as a spreadsheet does."""
    rule = ROUND_DOWN if is_cut else ROUND_HALF_UP
    return Decimal(f"{value:.10f}").quantize(Decimal(1).scaleb(-decimals), rule) + 0


def _known(value):
    """A sample firm may lack a line, and what is computed from it then has no grade or zone."""
    if math.isnan(value):
        raise KeyError
    return value


@dataclass(frozen=True)
class Figures:
    """Every figure of one draft. An undefined one raises KeyError or ZeroDivisionError.

    The last three fields are slips: amounts by (line, year), weights by (model, part, year), and
    by (model, "part" or "term") the decimals to which these are rounded before they are used.
    """

    farm: Farm
    convention: dict
    mistyped: dict = field(default_factory=dict)
    wrong_weights: dict = field(default_factory=dict)
    early_rounding: dict = field(default_factory=dict)

    def amount(self, key, year):
        if (key, year) in self.mistyped:
            return self.mistyped[key, year]
        if key not in SUMS:
            return self.farm.amounts[year][key]
        return sum(
            self.amount(term.lstrip("-"), year) * (-1 if term[0] == "-" else 1)
            for term in self.convention[key].split()
        )

    def plain_key(self, key):
        """The line or sum that a choice such as ROA's profit stands for."""
        choice = self.convention.get(key, "")
        return self.plain_key(choice) if len(choice.split()) == 1 and key != "ebit" else key

    def is_averaged(self, key, other, in_model=False):
        wanted = ("average",) if in_model else ("average", "average_outside_models")
        return self.convention["balances"] in wanted and key not in _FLOWS and other in _FLOWS

    def operand(self, key, other, year, in_model=False):
        if self.is_averaged(key, other, in_model):
            return (self.amount(key, year - 1) + self.amount(key, year)) / 2
        return self.amount(key, year)

    def quotient(self, top, bottom, year, in_model=False):
        return self.operand(top, bottom, year, in_model) / self.operand(bottom, top, year, in_model)

    def ratio(self, key, year):
        top, bottom, unit = RATIOS[key]
        return self.quotient(top, bottom, year) * (self.convention["days"] if unit == "days" else 1)

    def change(self, key, year):
        return self.amount(key, year) - self.amount(key, year - 1)

    def growth(self, key, year, lag=1):
        base = self.amount(key, year - lag)
        is_signed = self.convention["growth_base"] == "signed"
        return self.change(key, year) / (base if is_signed else abs(base))

    def share(self, key, base, year):
        return self.amount(key, year) / self.amount(base, year)

    def part(self, model, at, year):
        top, bottom = MODELS[model].parts[at]
        if bottom == "interest_expense" and not self.amount(bottom, year):
            return self.convention["cover_without_interest"]
        value = self.quotient(top, bottom, year, in_model=True)
        if bottom == "interest_expense" and self.convention["cover_cap"]:
            value = min(value, self.convention["cover_cap"])
        return self._as_used(value, model, "part")

    def _as_used(self, value, *step):
        decimals = self.early_rounding.get(step)
        return value if decimals is None else float(rounded(value, decimals))

    def weight(self, model, at, year=None):
        is_chosen = (model, at) == ("altman", 4)
        right = self.convention["altman_x5"] if is_chosen else MODELS[model].weights[at]
        return self.wrong_weights.get((model, at, year), right)

    def term(self, model, at, year):
        return self._as_used(
            self.weight(model, at, year) * self.part(model, at, year), model, "term"
        )

    def score(self, model, year):
        return sum(self.term(model, at, year) for at in range(len(MODELS[model].parts)))

    def zone(self, model, year):
        """The zone's position, from the worst."""
        return sum(_known(self.score(model, year)) > limit for limit in MODELS[model].limits)

    def kralicek_value(self, at, year):
        return self.quotient(*KRALICEK[at][:2], year, in_model=True)

    def kralicek_grade(self, at, year):
        value = _known(self.kralicek_value(at, year))
        if at in _GRADE_LIMITS:
            return 1 + sum(value <= limit for limit in _GRADE_LIMITS[at])
        is_drained = self.amount("cash_flow", year) <= 0
        return 5 if is_drained else 1 + sum(value >= limit for limit in (3, 5, 12, 30))

    def kralicek_mean(self, parts, year):
        return sum(self.kralicek_grade(at, year) for at in parts) / len(parts)
