"""Crowns, thousands or millions, as a title or the user names them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from fincore.errors import unknown
from fincore.statements.vocabulary import plain
from fincore.text import Text


@dataclass(frozen=True)
class Scale:
    """`crowns` is 0 for a foreign currency."""

    crowns: int
    name: Text
    pattern: str

    def to_thousands(self, value: float) -> float:
        return round(value * self.crowns / 1000, 8) if self.crowns != 1000 else value

    def step(self, thousands: list[float]) -> float:
        """What amounts were rounded to. Millions may carry decimals, and crowns end in 000."""
        steps = (step for step in (1000, 100, 10, 1) if step <= max(1, self.crowns / 1000))
        finest = min(1, self.crowns / 1000)
        return next((step for step in steps if not any(v % step for v in thousands)), finest)


def _short(word: str) -> str:
    """An abbreviation where it stands as a unit, since Tis is also a village."""
    return rf"\b{word}(\.| ?(kc|czk))|(\b(v|in|celych|czk|kc|\d+) |[(\[:] ?){word}\b|^{word}$"


FOREIGN = Scale(0, Text("a foreign currency", "cizí měna"), r"\b(t?eur|eurech|usd|gbp)\b|€")
MILLIONS = Scale(
    1_000_000,
    Text("millions of CZK", "miliony Kč"),
    _short("mil") + r"|\bmill?ion|\bmio\b|\bm ?(czk|kc)\b|\bczk ?mn?\b",
)
THOUSANDS = Scale(
    1000,
    Text("thousands of CZK", "tisíce Kč"),
    _short("tis")
    + r"|\btis(ic\w*|kc)\b|thousand|\bths\b|\b[kt] ?(czk|kc)\b|\b(czk|kc|in) ?\(?['’]?000|['’]000"
    r"|\b(v|in|jednotk\w+:?|units?:?) 1 ?000\b|^\W*1 ?000 (kc|czk)|\b000s\b",
)
CROWNS = Scale(1, Text("CZK", "Kč"), r"\b(kc|czk|korun(ach|y)?|crowns?)\b")

# A sum of money in a note, such as "základní kapitál 200 tis. Kč", names no unit.
_SUM_OF_MONEY = re.compile(
    r"(?<![\d.])(?<!\d )(?!(?:19|20)\d\d\b|1 ?000 [kc]|000|\d\d?\. ?\d\d?\.)\d[\d .,]*(?:-)? ?"
    r"(?:(?:tis|mil)\w*\.? ?(?:kc|czk|eur)?|kc|czk|eur|€)"
)
# "Měna: CZK" names the currency and leaves the unit open, as does a rate of exchange.
_NO_UNIT = re.compile(r"\b(mena|currency)\W+(czk|kc)\b|\b(kurz|exchange rate).*")


def scale_in(texts: Iterable[str]) -> Scale | None:
    lines = [plain(text[:500]).replace("_", " ") for text in texts]
    lines = [_NO_UNIT.sub("", _SUM_OF_MONEY.sub("", line)) for line in lines]
    for scale in (FOREIGN, THOUSANDS, MILLIONS, CROWNS):
        if any(re.search(scale.pattern, line) for line in lines):
            return scale
    return None


def scale_named(given: object, place: str) -> Scale:
    scales = (CROWNS, THOUSANDS, MILLIONS)
    scale = {str(each.crowns): each for each in scales}.get(str(given)) or scale_in([str(given)])
    if scale is None or scale is FOREIGN:
        raise unknown("unit", given, ("crowns", "thousands", "millions"), place)
    return scale
