"""A page as phrases with their positions, whether read from its text or from a picture of it."""

from collections.abc import Iterable
from dataclasses import dataclass
from statistics import median


@dataclass(frozen=True)
class Phrase:
    """Words with no wide gap between them, in points from the top left of the upright page.

    `figures` are OCR's readings of it as a number, the likeliest first. `ends_open` says that no
    space follows it in a page that stores its spaces, so its last word may go on in the next line.
    """

    text: str
    left: float
    top: float
    right: float
    bottom: float
    figures: tuple[str, ...] = ()
    is_sure: bool = True
    ends_open: bool = False

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2


@dataclass(frozen=True)
class Page:
    """A page's phrases. `turn` is the angle, anticlockwise in degrees, that sets it upright."""

    number: int
    phrases: tuple[Phrase, ...]
    turn: float = 0
    is_scan: bool = False


def lines_of(phrases: Iterable[Phrase]) -> list[list[Phrase]]:
    """Group phrases into lines from the top down, each from left to right."""
    lines: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=lambda each: each.middle):
        if lines and phrase.middle - middle_of(lines[-1]) < 0.55 * max(
            phrase.height, lines[-1][0].height
        ):
            lines[-1].append(phrase)
        else:
            lines.append([phrase])
    return [sorted(line, key=lambda each: each.left) for line in lines]


def middle_of(line: Iterable[Phrase]) -> float:
    """Return the vertical middle of a line."""
    return median(phrase.middle for phrase in line)


def text_of(line: Iterable[Phrase]) -> str:
    """Join a line's phrases with spaces."""
    return " ".join(phrase.text for phrase in line)
