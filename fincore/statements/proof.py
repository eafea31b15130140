"""Each amount that was read from a PDF ends as confirmed, repaired, corrected or doubtful."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from fincore.statements.align import fit
from fincore.statements.forms import Line
from fincore.statements.recognise import Recognised, Rules, recognise
from fincore.statements.rows import FiledRow
from fincore.statements.sums import EXACT, Spot, Sum, sums_of, value_at

CONFIRMED, REPAIRED, CORRECTED, DOUBTFUL = "confirmed", "repaired", "corrected", "doubtful"

# A rival reading this many steps away could hide in a sum's rounding.
_ROUNDING = 2
_CERTAIN_FIT = 0.96


@dataclass(frozen=True)
class Correction:
    """A doubtful amount that was put to the user, and the answer if there is one yet."""

    year: int
    key: str
    read: float
    correct: float | None = None
    is_clear: bool = False


@dataclass(frozen=True)
class Proof:
    """`read` is the amount before any change; `proposed` one that would close a failed sum."""

    state: str
    year: int
    line: Line
    row: FiledRow
    read: float
    is_clear: bool = True
    proposed: float | None = None

    @property
    def value(self) -> float:
        return self.row.amounts[self.year]


def _lines(tables: Sequence[Recognised]) -> dict[Spot, Line]:
    return {
        (row, filing.year): filing.form.lines[key]
        for found in tables
        for filing in found.filings.values()
        for key, row in filing.rows.items()
    }


class _Evidence:
    """What speaks for each cell. `listed` are doubts about cells that were copied from a scan."""

    def __init__(self, tables: Sequence[Recognised], listed: Sequence[Correction]):
        self.lines = _lines(tables)
        sights = {spot: spot[0].sights[spot[1]] for spot in self.lines if spot[1] in spot[0].sights}
        self.sights = sights
        self.listed = {
            spot: each for spot, each in _matches(self.lines, listed) if spot not in sights
        }
        self.scanned = {spot for spot, sight in sights.items() if sight.is_scan} | set(self.listed)
        self.unclear = {spot for spot, sight in sights.items() if not sight.is_sure}
        self.unclear |= {spot for spot, each in self.listed.items() if not each.is_clear}
        self.loose = {
            (row, filing.year)
            for found in tables
            for filing in found.filings.values()
            for key, row in filing.rows.items()
            if fit(filing.form, row, filing.form.lines[key]) < _CERTAIN_FIT
        }
        self.sums = list(sums_of(tables, self.scanned))
        self.of: dict[Spot, list[Sum]] = defaultdict(list)
        for each in self.sums:
            for spot in each.spots:
                self.of[spot].append(each)
        self.failed = [each for each in self.sums if each.is_binding and not each.holds()]

    def _rivals(self, spot: Spot) -> list[float]:
        sight = self.sights.get(spot)
        return [round(each * sight.unit, 8) for each in sight.others] if sight else []

    def _repeats_a_doubt(self, echo: Sum, spot: Spot) -> bool:
        """Whether all that a sum offers for a cell is another unclear print of the same figure."""
        others = (each for each in echo.spots if each != spot and value_at(each))
        return echo.is_echo and any(e in self.unclear and not self._is_proved(e) for e in others)

    def mended(self, spot: Spot) -> float | None:
        """The value that makes all the cell's sums hold, if two things speak for it."""
        sums, old = self.of[spot], value_at(spot)
        witnesses = [each for each in sums if not self._repeats_a_doubt(each, spot)]
        for value in (each.closing(spot) for each in sums if not each.is_exact):
            closed = sum(abs(each.closing(spot) - value) < EXACT for each in witnesses)
            is_seen = value in (-abs(old), *self._rivals(spot))
            # A minus is overlooked far more often than imagined, in a figure's repeats too.
            if old < 0 and value == -old and all(e.is_echo for e in sums if not e.is_exact):
                continue
            hold = (
                each.holds(each.sign_of(spot) * (value - old)) for each in sums if each.is_binding
            )
            if closed + is_seen > 1 and all(hold):
                return value
        return None

    def repairs(self) -> dict[Spot, float]:
        """Only for an unclear print: what is clearly printed stands, even if it is wrong."""
        found: dict[Spot, float] = {}
        busy: set[Sum] = set()
        for each in self.failed:
            values = {spot: self.mended(spot) for spot in each.spots}
            mends = [(spot, value) for spot, value in values.items() if value is not None]
            if len(mends) == 1:
                spot, value = mends[0]
                if spot in self.unclear and spot in self.sights and busy.isdisjoint(self.of[spot]):
                    found[spot] = value
                    busy.update(self.of[spot])
        return found

    def _is_proved(self, spot: Spot) -> bool:
        exact = [each for each in self.of[spot] if each.is_exact]
        near = _ROUNDING * spot[0].step
        if any(abs(rival - value_at(spot)) <= near for rival in self._rivals(spot)):
            return sum(not each.is_echo for each in exact) > 1
        return any(not each.is_echo or not value_at(spot) for each in exact)

    def _unsigned(self) -> set[Spot]:
        """Those that may have lost a minus. A sum still holds if all its terms have."""
        bare = {spot for spot in self.scanned if value_at(spot) > 0}
        found = {
            spot
            for each in self.failed
            for spot in bare.intersection(each.spots)
            if each.holds(-2 * each.sign_of(spot) * value_at(spot))
        }
        waiting = list(found)
        while waiting:
            for each in self.of[waiting.pop()]:
                terms = set(filter(value_at, each.spots))
                if each.is_exact and not any(each.others) and terms <= bare:
                    waiting += terms - found
                    found |= terms
        return found

    def doubtful(self, settled: set[Spot]) -> set[Spot]:
        unsigned = self._unsigned() - settled
        proved = (set(filter(self._is_proved, self.lines)) | settled) - unsigned
        suspects = set(unsigned)
        for each in self.failed:
            suspects |= set(each.spots) - proved or set(each.spots) - settled
            # The right amount may stand on the wrong line.
            suspects |= self.loose.intersection(each.spots) - settled
        unchecked = {s for s in self.scanned if not any(each.holds() for each in self.of[s])}
        weak = (self.unclear | unchecked) - proved - suspects
        # A figure that only repeats another is as good, or as bad, as that one.
        echoes = [
            {spot for spot in each.spots if value_at(spot)}
            for each in self.sums
            if each.is_echo and each.is_exact and not each.others
        ]
        for _ in echoes:
            before = len(suspects), len(weak)
            for pair in echoes:
                if pair & suspects:
                    suspects |= pair - proved
                elif pair - weak:
                    weak -= pair
            if before == (len(suspects), len(weak)):
                break
        return suspects | weak


def _matches(
    lines: Mapping[Spot, Line], corrections: Sequence[Correction]
) -> Iterator[tuple[Spot, Correction]]:
    """A correction is for the amount that was read, so it lapses when that is changed."""
    wanted = {(each.year, each.key, round(each.read, 6)): each for each in corrections}
    for spot, line in lines.items():
        if found := wanted.get((spot[1], line.key, round(value_at(spot), 6))):
            yield spot, found


def _overlooked(found: Recognised) -> Iterator[Spot]:
    """The cells of a scan that seem empty, under a total that its lines do not give."""
    for filing in found.filings.values():
        form = filing.form
        totals = {gap.line.key for gap in filing.gaps}
        terms = {key for total in totals for _, key in form.lines[total].parts}
        known = (
            e for other in found.filings.values() if other.form is form for e in other.rows.items()
        )
        for key, row in known:
            above = next((up for up in form.ancestors[key] if up in filing.rows), "")
            is_empty = filing.year in row.sights and filing.year not in row.amounts
            is_itemised = any(below in filing.rows for below in form.descendants[key])
            if is_empty and not is_itemised and (above in totals or key in terms):
                yield row, filing.year


class _Changes:
    """The tables as amounts are replaced, with the state and the first value of each."""

    def __init__(self, tables: Sequence[Recognised], rules: Rules):
        self.tables, self._rules = list(tables), rules
        self.made: dict[Spot, tuple[str, float]] = {}

    def apply(self, values: Mapping[Spot, float], state: str | None) -> None:
        rows: dict[FiledRow, FiledRow] = {}
        for (row, year), value in values.items():
            if state:
                self.made.setdefault((row, year), (state, row.amounts[year]))
            rows[row] = replace(row, amounts={**rows.get(row, row).amounts, year: value})
        self.made = {(rows.get(row, row), year): each for (row, year), each in self.made.items()}
        for at, found in enumerate(self.tables):
            if not rows.keys().isdisjoint(found.table.rows):
                changed = tuple(rows.get(row, row) for row in found.table.rows)
                self.tables[at] = recognise(replace(found.table, rows=changed), self._rules)


def proofread(
    tables: Sequence[Recognised], rules: Rules, corrections: Sequence[Correction]
) -> tuple[list[Recognised], list[Proof]]:
    """The tables with corrections and repairs made, and the state of each amount from a PDF."""
    if not corrections and not any(row.sights for found in tables for row in found.table.rows):
        return list(tables), []
    changes = _Changes(tables, rules)
    changes.apply({spot: 0 for found in tables for spot in _overlooked(found)}, None)
    answers = {spot: each.correct for spot, each in _matches(_lines(changes.tables), corrections)}
    changes.apply({spot: value for spot, value in answers.items() if value is not None}, CORRECTED)
    listed = [each for each in corrections if each.correct is None]
    while True:
        evidence = _Evidence(changes.tables, listed)
        repairs = {spot: v for spot, v in evidence.repairs().items() if spot not in changes.made}
        if not repairs:
            break
        changes.apply(repairs, REPAIRED)
    doubtful = evidence.doubtful(set(changes.made))
    proofs = []
    for spot, line in evidence.lines.items():
        if spot in evidence.sights or spot in evidence.listed or spot in changes.made:
            state = DOUBTFUL if spot in doubtful else CONFIRMED
            state, read = changes.made.get(spot, (state, value_at(spot)))
            proposed = evidence.mended(spot) if state == DOUBTFUL else None
            proofs.append(
                Proof(state, spot[1], line, spot[0], read, spot not in evidence.unclear, proposed)
            )
    return changes.tables, proofs
