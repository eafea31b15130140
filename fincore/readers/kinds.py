"""Whether a table is a statement that can be read, and if not, what it is."""

import re
from collections.abc import Iterable

from fincore.errors import FincoreError
from fincore.statements.labels import best_line
from fincore.statements.vocabulary import plain

# Lines that a statement has once, and that few other tables have.
_LANDMARKS = frozenset(
    [
        "total_assets",
        "fixed_assets",
        "current_assets",
        "total_equity_and_liabilities",
        "equity",
        "debt",
        "sales_of_products",
        "production_consumption",
        "consumption",
        "personnel_costs",
        "operating_result",
        "ordinary_operating_result",
        "financial_result",
        "pretax_profit",
        "total_revenues",
        "total_costs",
    ]
)
_CERTAIN = 0.89
_TAX_RECORDS = re.compile(
    r"^\W*(zdanitelne |danove |celkove )?(prijmy|vydaje)(?! pri)|rozdil mezi prijmy|zaklad dane"
    r"|danov\w+ evidenc|prehled o (majetku|prijmech)|penezni denik|o majetku a (zavazcich|dluzich)"
    r"|^dluhy vcetne prijatych|^pohledavky vcetne poskytnutych"
)
_SLOVAK = re.compile(r"suvaha|vlastne imanie|spolu majetok|neobezny majetok|vykaz ziskov a strat")


class NoStatementError(FincoreError):
    """A table that holds something else. `resembles` is whether a user may have meant it as one."""

    def __init__(self, message: str, resembles: bool = False):
        super().__init__(message)
        self.resembles = resembles


def landmarks(labels: Iterable[str]) -> set[str]:
    fits = map(best_line, labels)
    return {key for fit, key in fits if fit >= _CERTAIN and key in _LANDMARKS}


def refuse_other_kinds(name: str, texts: list[str]) -> None:
    labels = {plain(text[:200]) for text in texts}
    if any(map(_SLOVAK.search, labels)):
        raise NoStatementError(
            f"{name}: these are Slovak statements, which are not read. Only the Czech forms are.",
            True,
        )
    if sum(bool(_TAX_RECORDS.search(label)) for label in labels) > 1 and not (
        landmarks(texts)
        & {
            "equity",
            "total_equity_and_liabilities",
            "operating_result",
            "ordinary_operating_result",
            "sales_of_products",
        }
    ):
        raise NoStatementError(
            f"{name}: these are tax records (daňová evidence), not double-entry statements. They "
            "give receipts less payments, and assets less debts, but no revenues, costs, profit or "
            "equity, so no ratio or model can be computed from them as they are. Convert them to "
            "a balance sheet and a P&L, and type those into the workbook that 'init' writes.",
            True,
        )
