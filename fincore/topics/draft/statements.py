"""Take a firm's statements from the tables of a thesis, as an ordinary firm's folder."""

import csv
import io
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import permutations
from pathlib import Path, PurePath
from tempfile import TemporaryDirectory

import tomlkit

from fincore.errors import FincoreError
from fincore.firm.folder import Firm, read_firm
from fincore.readers.layout.units import CROWNS, MILLIONS, THOUSANDS, Scale
from fincore.readers.thesis.tables import Document, Figure, PrintedTable, Series
from fincore.statements.excerpts import LINE_OF_TERM, Excerpt
from fincore.statements.filing import Filing, Gap
from fincore.statements.forms import STATEMENTS, Line, Slot
from fincore.statements.rows import FiledRow
from fincore.statements.series import Statements
from fincore.statements.suspects import suspects
from fincore.statements.vocabulary import plain
from fincore.text import Text, exact, join, year_spans
from fincore.topics.draft.statement_tables import (
    Piece,
    Row,
    agreement,
    by_firm,
    filings_of,
    name_of,
    pieces_in,
    scale_from,
)

_FILES = {"balance": "rozvaha", "income": "vzz"}
_UNITS = {CROWNS: "v Kč", MILLIONS: "v mil. Kč"}
_IN_FULL = re.compile(r"pln\w+ rozsah|in full\b|full (form|scope|extent|version)")
_SELECTED = re.compile(r"vybran|selected")
_ALL_SALES = re.compile(r"(celkove |total )?(trzby|sales)( celkem)?")
_LONGEST_EXCERPT = 25
# The lines whose amount a statement prints twice, by the rule that compares them.
_TWINS = {
    "balance": ("total_assets", "total_equity_and_liabilities"),
    "result": ("current_year_result", "net_profit"),
}
_USED = Text("{statement} for {years}: {tables}.", "{statement} za {years}: {tables}.")
_OF_PEERS = Text(
    "These tables are of other firms, and serve only for comparison: {tables}.",
    "Tyto tabulky se týkají jiných podniků a slouží jen ke srovnání: {tables}.",
)
_OTHER = Text(
    "These tables were left out, because they seem to be of another firm or to hold other "
    "amounts than the statements: {tables}.",
    "Tyto tabulky se nepoužívají, protože se zřejmě týkají jiného podniku nebo uvádějí jiné "
    "částky než výkazy: {tables}.",
)
_MISSING = Text(
    "{statement} for {years}: not found in the thesis, so what needs it is not checked.",
    "{statement} za {years}: v práci se nepodařilo najít, navazující údaje se proto nekontrolují.",
)
_ASSUMED = Text(
    "No unit is named in these tables, so {unit} are assumed: {tables}.",
    "Tyto tabulky neuvádějí jednotku, předpokládají se {unit}: {tables}.",
)
_UNPLACED = Text(
    "{table}: these rows fit no single line of the statutory form and were left out: {rows}.",
    "{table}: tyto řádky nelze jednoznačně přiřadit k položce výkazu, a proto se nepoužívají: "
    "{rows}.",
)
_FAILS = Text(
    "{table}, row '{row}', {year}: {filed} is printed, but {against}.",
    "{table}, řádek „{row}“, rok {year}: uvedeno je {filed}, ale {against}.",
)
_AGAINST = {
    "parts": Text("its parts give {expected}", "součet částí je {expected}"),
    "balance": Text("equity and liabilities total {expected}", "pasiva celkem jsou {expected}"),
    "result": Text("the P&L gives {expected}", "výkaz zisku a ztráty uvádí {expected}"),
}
_NEVER_HOLDS = Text(
    "{table}: the row '{row}' differs from the sum of its parts in most years. A row is probably "
    "not printed, or was not recognised.",
    "{table}: řádek „{row}“ se ve většině let liší od součtu svých částí. Některý řádek zřejmě "
    "není uveden, nebo nebyl rozpoznán.",
)
_OR_LEFT_OUT = Text(
    " The difference may also be a line that is not printed.",
    " Rozdíl může tvořit i položka, která v tabulce není uvedena.",
)
_WOULD_HOLD = Text(" The sum would hold with {slips}.", " Součet by souhlasil s částkou {slips}.")
_SLIP = Text("{proposed} for {filed} in '{row}'", "{proposed} místo {filed} v řádku „{row}“")


@dataclass(frozen=True)
class UsedTable:
    """A table that amounts were taken from. `kinds` holds `balance`, `income` or both."""

    table: PrintedTable
    kinds: tuple[str, ...]
    is_of_peers: bool = False


@dataclass(frozen=True)
class Amendment:
    """A printed figure, and the value in its own unit and sign that would make a sum hold."""

    table: PrintedTable
    series: Series
    figure: Figure
    value: float


@dataclass(frozen=True)
class FailedSum:
    """A total that differs from its parts, or from the same amount elsewhere in the statements.

    `suspects` are the figures that a typing error would explain it by. It is empty if none or
    many would. It is not `is_certain` if a line that is not printed could make up the difference.
    """

    year: int
    total: Amendment
    suspects: tuple[Amendment, ...]
    message: Text
    is_certain: bool = True


@dataclass(frozen=True)
class OwnStatements:
    """The statements that a thesis prints.

    `files` are those of a firm's folder, by relative path, and `firm` is that folder once loaded,
    with its peers. `messages` say what was used and left out, and end with those of `failures`.
    """

    tables: tuple[UsedTable, ...]
    files: dict[str, bytes]
    firm: Firm
    messages: list[Text]
    failures: tuple[FailedSum, ...]


@dataclass(frozen=True)
class _File:
    """One statement for the years in which the same rows give it."""

    name: str
    statement: str
    years: list[int]
    rows: list[Row]

    @property
    def scale(self) -> Scale:
        """Return the coarsest unit of its rows, whose rounding its sums must allow."""
        return max((row.scale or THOUSANDS for row in self.rows), key=lambda each: each.crowns)

    @cached_property
    def lines(self) -> dict[int, Row]:
        """Return the rows by their line in the file, which is under the unit and the header."""
        return dict(enumerate(self.rows, 2 + (self.scale in _UNITS)))

    def content(self) -> bytes:
        scale = self.scale
        writer = csv.writer(stream := io.StringIO(), lineterminator="\n")
        if scale in _UNITS:
            writer.writerow([f"{STATEMENTS[self.statement].upper().cs} {_UNITS[scale]}"])
        writer.writerow(["oznaceni", "text", "radek", *self.years])
        for row in self.rows:
            cells = {y: _typed(each * 1000 / scale.crowns) for y, each in row.amounts.items()}
            about = [row.series.designation, row.label, row.series.line]
            writer.writerow([*about, *(cells.get(year, "") for year in self.years)])
        return stream.getvalue().encode("utf-8-sig")


def statements_in(document: Document) -> OwnStatements | None:
    """Take the firm's statements from the fullest tables of a thesis, and check their sums.

    Return None if no table is a statement of the firm that can be read.
    """
    notes: list[Text] = []
    firms = by_firm(pieces_in(document, notes))
    own = _subject([firm for firm in firms if not firm[0].is_of_peers], document)
    if not own:
        return None
    others = [firm for firm in firms if firm is not own]
    samples = (firm for firm in others if firm[0].is_of_peers or _is_second_firm(firm, own))
    peers = next(samples, [])
    files, peer_files = _files(own, notes), _files(peers, notes)
    title = PurePath(document.name).stem.strip(" .") or "thesis"
    if not (read := _folder(files, title)):
        return None
    contents, firm = read
    failures = list(_failures(firm.statements, files))
    messages = [*_sources(firm.statements, files), *notes, *_unplaced(firm.statements, files)]
    messages += _never_holding(firm.statements, files)
    used = list(_used(files, is_of_peers=False))
    if sample := _folder(peer_files, "peers"):
        contents |= {f"peers/{name}": content for name, content in sample[0].items()}
        firm = _loaded(contents, title)
        used += _used(peer_files, is_of_peers=True)
        messages.append(_OF_PEERS.format(tables=_listed(e.table for e in used if e.is_of_peers)))
        others.remove(peers)
    if others:
        messages.append(_OTHER.format(tables=_listed(p.table for each in others for p in each)))
    messages += [failure.message for failure in failures]
    return OwnStatements(tuple(used), contents, firm, messages, tuple(failures))


def _listed(tables: Iterable[PrintedTable]) -> Text:
    return join(dict.fromkeys(map(name_of, tables)), "; ")


def _subject(firms: list[list[Piece]], document: Document) -> list[Piece]:
    """Choose the firm that the thesis is about: its amounts recur most, or it is printed first."""
    tables_with: dict[tuple[int, float], set[PrintedTable]] = defaultdict(set)
    for table in document.tables:
        for figure in (figure for series in table.series for figure in series.figures):
            if figure.number and figure.years:
                tables_with[figure.years[0], figure.number].add(table)

    def weight(firm: list[Piece]) -> tuple[int, int]:
        amounts = {each for piece in firm for row in piece.rows for each in row.printed.items()}
        repeats = sum(len(tables_with[each]) - 1 for each in amounts if abs(each[1]) > 100)
        return max(repeats, 0) // 5, -min(piece.position for piece in firm)

    largest = max((len(firm[0].lines) for firm in firms), default=0)
    return max((f for f in firms if 4 * len(f[0].lines) >= largest), key=weight, default=[])


def _is_second_firm(firm: list[Piece], own: list[Piece]) -> bool:
    """Tell whether statements that differ from the firm's are printed under another's name."""
    names = {piece.firm_name for piece in own}
    return any(p.is_titled and p.firm_name and p.firm_name not in names for p in firm)


def _parts(filing: Filing) -> dict[str, list[int]]:
    """Sort the positions of a filing's rows into assets, sources, costs, revenues and results."""
    parts: dict[str, list[int]] = defaultdict(list)
    for key, row in filing.rows.items():
        line = filing.form.lines[key]
        part = "costs" if filing.form.is_cost(key) else "revenues"
        part = "results" if line.kind == "result" else part
        parts[part if line.statement == "income" else line.section].append(row.line)
    return parts


def _rows_for(slot: Slot, pieces: Sequence[Piece]) -> tuple[list[Row], list[Piece]]:
    """Put a statement together for one year, and return it with the pieces that were not needed.

    The fullest piece counts. Another adds the side that it lacks, or the page that follows it.
    """
    taken: dict[Piece, list[Row]] = {}
    spare: list[Piece] = []
    keys: set[str] = set()
    held: set[str] = set()
    for piece in sorted((p for p in pieces if slot in p.filings), key=lambda p: p.rank(slot))[::-1]:
        filing = piece.filings[slot]
        parts = _parts(filing)
        new = {part for part, rows in parts.items() if part not in held and len(rows) > 1}
        is_next = any(
            abs(piece.position - other.position) == 1 and piece.is_titled and other.is_titled
            for other in taken
        )
        is_fresh = 5 * len(keys & filing.rows.keys()) < len(filing.rows)
        if (is_fresh and is_next) or (is_fresh and new and piece.can_stand_alone):
            placed = {row.line for f in piece.filings.values() for row in f.rows.values()}
            own = (f for f in piece.filings.values() if f.statement == slot[0])
            wanted = {row.line for f in own for row in f.rows.values()}
            wanted |= {at for at in range(min(wanted), len(piece.rows)) if at not in placed}
            wanted -= {row.line for key, row in filing.rows.items() if key in keys and not is_next}
        elif new - {"results"} and piece.can_stand_alone:
            wanted = {at for part in new for at in parts[part]}
        else:
            spare.append(piece)
            continue
        taken[piece] = [piece.rows[at] for at in sorted(wanted)]
        keys |= filing.rows.keys()
        held |= new
    in_order = sorted(taken, key=lambda piece: piece.position)
    spare = [each for each in spare if any(agreement(each, piece) > 0 for piece in taken)]
    return [row for piece in in_order for row in taken[piece]], spare


def _filled_in(rows: list[Row], slots: list[Slot], spare: Iterable[Piece]) -> list[Row]:
    """Add from other tables the lines that a statement does not itemise, if its sums allow."""
    years = [year for _, year in slots]
    filings = filings_of(rows, years)[0]
    for piece in spare:
        slot = next(
            (each for each in slots[::-1] if each in filings and each in piece.filings), None
        )
        if not slot:
            continue
        filing, lines = filings[slot], filings[slot].form.lines
        known = Filing(filing.form, *slot, filing.rows).cells
        extra = {
            key: piece.rows[row.line]
            for key, row in piece.filings[slot].rows.items()
            if key in lines and key not in known and lines[key].kind == "detail"
        }
        if not extra:
            continue
        places: dict[Row, tuple[int, int]] = {row: (at, -1) for at, row in enumerate(rows)}
        for key, row in extra.items():
            above = [each for each in filing.rows if lines[each].position < lines[key].position]
            nearest = max(above, key=lambda each: lines[each].position, default=None)
            places[row] = (filing.rows[nearest].line if nearest else -1, lines[key].position)
        fuller = sorted(places, key=places.__getitem__)
        trial, tied = filings_of(fuller, years)
        if not tied and _open_sums(trial.values()) <= _open_sums(filings.values()):
            rows, filings = fuller, trial
    return rows


def _habitual(filings: Iterable[Filing]) -> set[Line]:
    """Return the totals that fail in most years, which no typing error explains."""
    filings = list(filings)
    failed = Counter(gap.line for each in filings for gap in each.gaps if gap.kind == "failed")
    return {line for line, years in failed.items() if years > max(len(filings) / 2, 1)}


def _is_excerpt(rows: list[Row], years: list[int]) -> bool:
    """Tell whether a few rows are chosen amounts, so that the lines left out are not zero."""
    if not 0 < len(rows) <= _LONGEST_EXCERPT:
        return False
    filings = filings_of(rows, years)[0].values()
    has_result = all(
        each.statement == "balance" or {"net_profit", "total_costs"} & each.rows.keys()
        for each in filings
    )
    is_selected = any(_SELECTED.search(plain(name_of(row.table))) for row in rows)
    has_all_sales = any(_ALL_SALES.fullmatch(plain(row.label)) for row in rows)
    return bool(_habitual(filings)) or has_all_sales or (is_selected and not has_result)


def _as_excerpt(rows: list[Row], years: list[int], notes: list[Text]) -> list[Row]:
    """Label rows with the keys of their amounts, which is how the readers know an excerpt."""
    keys: dict[int, str] = {}
    for filing in filings_of(rows, years)[0].values():
        items = {parts: item for item, parts in reversed(filing.form.recipes.items())}
        items |= {((1, line),): term for term, line in LINE_OF_TERM.items()}
        for key, row in filing.rows.items():
            alone = ((1, key),)
            if item := key if filing.form.recipes.get(key) == alone else items.get(alone):
                keys[row.line] = item
    keys |= {at: "sales" for at, row in enumerate(rows) if _ALL_SALES.fullmatch(plain(row.label))}
    notes += _left_out([row for at, row in enumerate(rows) if at not in keys])
    return [replace(rows[at], label=key) for at, key in sorted(keys.items())]


def _open_sums(filings: Iterable[Filing]) -> int:
    return sum(len(filing.gaps) for filing in filings)


def _with_units(pieces: Sequence[Piece], assumed: dict[PrintedTable, Scale]) -> list[Piece]:
    """Give a unit to the pieces that name none, and enter in `assumed` those that are a guess."""
    named = [piece for piece in pieces if piece.rows[0].scale]
    usual = next((piece.rows[0].scale for piece in named if piece.is_titled), None) or THOUSANDS
    found: list[Piece] = []
    for piece in pieces:
        scale = piece.rows[0].scale or scale_from(piece, named) or scale_from(piece, found)
        if not piece.rows[0].scale and not scale_from(piece, named):
            assumed[piece.table] = scale or usual
        # Thousands are what a row without a unit is read in.
        found.append(piece if (scale or usual) is THOUSANDS else piece.in_scale(scale or usual))
    return found


def _files(pieces: Sequence[Piece], notes: list[Text]) -> list[_File]:
    """Put each statement together, in a file for each run of years that shares its rows."""
    assumed: dict[PrintedTable, Scale] = {}
    pieces = _with_units(pieces, assumed)
    files: list[_File] = []
    for statement, stem in _FILES.items():
        runs: dict[tuple[Row, ...], list[Slot]] = defaultdict(list)
        spare: dict[Piece, None] = {}
        for slot in sorted({each for p in pieces for each in p.filings if each[0] == statement}):
            chosen, others = _rows_for(slot, pieces)
            if chosen:
                runs[tuple(chosen)].append(slot)
            spare |= dict.fromkeys(others)
        for run, slots in runs.items():
            years = [year for _, year in slots]
            tied = filings_of(run, years)[1]
            notes += _left_out(tied)
            rows = _filled_in([row for row in run if row not in tied], slots, spare)
            rows = _as_excerpt(rows, years, notes) if _is_excerpt(rows, years) else rows
            span = "-".join(dict.fromkeys(map(str, (years[0], years[-1]))))
            name = f"{stem}.csv" if len(runs) == 1 else f"{stem}_{span}.csv"
            files += [_File(name, statement, years, rows)] if rows else []
    used = [row.table for file in files for row in file.rows if row.table in assumed]
    for scale in dict.fromkeys(assumed[table] for table in used):
        tables = _listed(table for table in used if assumed[table] is scale)
        notes.append(_ASSUMED.format(unit=scale.name, tables=tables))
    return files


def _typed(value: float) -> str:
    """Write a number so that its decimal point cannot be taken to part thousands."""
    text = f"{value:.8f}".rstrip("0").rstrip(".")
    return text + "0" * (len(text.partition(".")[2]) == 3)


def _loaded(contents: dict[str, bytes], title: str) -> Firm:
    """Load a folder that exists only for the while. Once written, it goes by its own name."""
    with TemporaryDirectory() as place:
        for name, content in contents.items():
            path = Path(place, title, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        firm = read_firm(Path(place, title))
        _ = firm.peers  # They are read on first use.
    return firm


def _folder(files: Sequence[_File], name: str) -> tuple[dict[str, bytes], Firm] | None:
    """Write the files of a folder and load it, or return None if they hold nothing readable."""
    if not files:
        return None
    settings: dict[str, object] = {"format": 1}
    contents = {file.name: file.content() for file in files}
    try:
        firm = _loaded(contents | {"firm.toml": tomlkit.dumps(settings).encode()}, name)
        if not _is_as_printed(firm.statements, files):
            return None
        if _omits_only_zeros(firm.statements, files):
            settings["omitted_lines"] = "zero"
            firm = _loaded(contents | {"firm.toml": tomlkit.dumps(settings).encode()}, name)
    except FincoreError:
        return None
    return contents | {"firm.toml": tomlkit.dumps(settings).encode()}, firm


def _is_as_printed(statements: Statements, files: Sequence[_File]) -> bool:
    """Tell whether the readers found in the files just the amounts that were written there."""
    written = {
        (file.name, line, year): abs(amount)
        for file in files
        for line, row in file.lines.items()
        for year, amount in row.amounts.items()
    }
    rows = [row for each in statements.tables for row in each.table.rows]
    return all(
        math.isclose(written.get((row.file, row.line, year), math.nan), abs(amount), abs_tol=1e-4)
        for row in rows
        for year, amount in row.amounts.items()
    )


def _rare_gaps(statements: Statements) -> list[Gap]:
    """List the totals that their printed parts fall short of, though in most years they do not."""
    gaps = Counter(gap.line for gap in statements.gaps if gap.rule == "parts")

    def years_itemised(gap: Gap) -> int:
        filings = (each for each in statements.filings.values() if gap.line.key in each.rows)
        return sum(any(key in each.rows for _, key in gap.parts) for each in filings)

    rest = (gap for gap in statements.gaps if gap.kind != "failed")
    return [gap for gap in rest if 2 * gaps[gap.line] < years_itemised(gap)]


def _omits_only_zeros(statements: Statements, files: Sequence[_File]) -> bool:
    """Tell whether the lines that are not printed are zero, where the sums leave that open.

    They are if the statements are said to be in full, or if they add up in most years.
    """
    unsettled = [gap for gap in statements.gaps if gap.kind != "failed"]
    if not unsettled or any(isinstance(each, Excerpt) for each in statements.filings.values()):
        return False
    rare = _rare_gaps(statements)
    rows = (gap.cell.row for gap in unsettled if gap not in rare)
    return all(row and _IN_FULL.search(plain(name_of(_row_of(row, files).table))) for row in rows)


def _row_of(filed: FiledRow, files: Sequence[_File]) -> Row:
    return next(file for file in files if file.name == filed.file).lines[filed.line]


def _always_failing(statements: Statements) -> set[Line]:
    years = statements.years
    return {line for each in STATEMENTS for line in _habitual(statements.of(each, years).values())}


def _never_holding(statements: Statements, files: Sequence[_File]) -> Iterator[Text]:
    lines = _always_failing(statements)
    filed = (gap.cell.row for gap in statements.faults if gap.line in lines)
    for row in dict.fromkeys(_row_of(each, files) for each in filed if each):
        yield _NEVER_HOLDS.format(table=name_of(row.table), row=row.series.label)


def _merged(gaps: list[Gap]) -> list[Gap]:
    """Count once a mistyped subtotal, which upsets its own sum and the sum above it.

    The readers do so only where no line that is left out could explain either gap.
    """
    found = dict(enumerate(gaps))
    for (at, lower), (above, upper) in permutations(enumerate(gaps), 2):
        sign = next((sign for sign, key in upper.parts if key == lower.line.key), 0)
        is_echo = sign and abs(upper.size + sign * lower.size) <= 0.01 * abs(lower.size)
        if is_echo and lower.year == upper.year and lower.rule == "parts" and at in found:
            found[at] = replace(lower, kind="failed", also=(upper.line,))
            found.pop(above, None)
    return list(found.values())


def _slips(statements: Statements) -> Iterator[tuple[Gap, list[tuple[FiledRow, float]]]]:
    """Yield each gap that looks like a slip, with the rows and amounts that would close it.

    A figure that fails two sums is the one mistyped, and is reported once.
    """
    habitual = _always_failing(statements)
    counts = Counter(gap.line for gap in statements.gaps if gap.rule == "parts")
    lone = [gap for gap in _rare_gaps(statements) if counts[gap.line] == 1 and gap.expected]
    gaps = [
        gap
        for gap in (*statements.faults, *lone)
        if gap.rule != "parts" or gap.line not in habitual
    ]
    gaps = _merged(gaps)
    across = [gap for gap in gaps if gap.rule != "parts"]
    for gap in (gap for gap in gaps if gap.rule == "parts"):
        filing = statements.filings[gap.line.statement, gap.year]
        found = [(each.row, each.proposed) for each in suspects(gap, filing)]
        if gap.also and gap.cell.row:
            found = [(gap.cell.row, gap.expected)]
        signs = {key: sign for sign, key in gap.parts} | {gap.line.key: -1}
        for other in [each for each in across if each.year == gap.year]:
            one, two = _TWINS[other.rule]
            for key, right in ((one, other.expected), (two, other.cell.value)):
                change = signs.get(key, 0) * (right - filing.value(key))
                if key in signs.keys() & filing.rows and abs(gap.size - change) <= 2 * filing.step:
                    found = [(filing.rows[key], right)]
                    across.remove(other)
                    break
        yield gap, found
    yield from ((gap, []) for gap in across)


def _failures(statements: Statements, files: Sequence[_File]) -> Iterator[FailedSum]:
    def amended(filed: FiledRow, year: int, amount: float) -> Amendment:
        row = _row_of(filed, files)
        sign = -1 if filed.amounts[year] * row.printed[year] < 0 else 1  # Costs may be negative.
        value = round(sign * amount * 1000 / (row.scale or THOUSANDS).crowns, 6)
        return Amendment(row.table, row.series, row.figures[year], value)

    for gap, found in sorted(_slips(statements), key=lambda each: each[0].year):
        if gap.cell.row:
            total = amended(gap.cell.row, gap.year, gap.expected)
            slips = tuple(amended(row, gap.year, amount) for row, amount in found)
            yield FailedSum(
                gap.year, total, slips, _worded(gap, total, slips), gap.kind == "failed"
            )


def _worded(gap: Gap, total: Amendment, slips: Sequence[Amendment]) -> Text:
    message = _FAILS.format(
        table=name_of(total.table),
        row=total.series.label,
        year=gap.year,
        filed=exact(total.figure.number or 0),
        against=_AGAINST[gap.rule].format(expected=exact(total.value)),
    )
    words = [
        _SLIP.format(proposed=exact(e.value), filed=exact(e.figure.number or 0), row=e.series.label)
        for e in slips
    ]
    if words:
        message += _WOULD_HOLD.format(slips=Text(join(words, " or ").en, join(words, " nebo ").cs))
    return message if gap.kind == "failed" else message + _OR_LEFT_OUT


def _used(files: Sequence[_File], *, is_of_peers: bool) -> Iterator[UsedTable]:
    pairs = dict.fromkeys((row.table, file.statement) for file in files for row in file.rows)
    for table in dict.fromkeys(table for table, _ in pairs):
        yield UsedTable(table, tuple(kind for each, kind in pairs if each is table), is_of_peers)


def _sources(statements: Statements, files: Sequence[_File]) -> Iterator[Text]:
    """Say which tables each statement is taken from, and for which years it is missing."""
    for statement, name in STATEMENTS.items():
        read = statements.of(statement, statements.years).keys()
        for file in (file for file in files if file.statement == statement):
            if years := read & set(file.years):
                tables = _listed(row.table for row in file.rows)
                yield _USED.format(statement=name.upper(), years=year_spans(years), tables=tables)
        if missing := set(statements.years) - read:
            yield _MISSING.format(statement=name.upper(), years=year_spans(missing))


def _unplaced(statements: Statements, files: Sequence[_File]) -> Iterator[Text]:
    return _left_out([_row_of(filed, files) for filed in statements.unplaced])


def _left_out(rows: Sequence[Row]) -> Iterator[Text]:
    for table in dict.fromkeys(row.table for row in rows):
        labels = dict.fromkeys(row.label for row in rows if row.table is table)
        yield _UNPLACED.format(table=name_of(table), rows=join(labels, "; "))
