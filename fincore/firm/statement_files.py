"""Which of a firm's files hold its statements, and which sheets its side data."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path, PurePath

from fincore.errors import FincoreError
from fincore.firm import corrections
from fincore.firm.panel_columns import starts_panel
from fincore.firm.side_data import COLUMNS
from fincore.firm.sources import File, Origin, content_of
from fincore.readers import limits
from fincore.readers.context import Hints
from fincore.readers.formats import SUFFIXES, read_grids
from fincore.readers.grid import Grid
from fincore.readers.kinds import NoStatementError
from fincore.readers.limits import UnreadableError
from fincore.readers.statements import read_tables
from fincore.statements.proof import proofread
from fincore.statements.recognise import Recognised, Rules, recognise
from fincore.statements.rows import FiledTable
from fincore.statements.series import Statements

SIDE_DATA = tuple(COLUMNS)
CHECKS_SHEET = "checks"

_SECTIONS = ("assets", "liabilities", "income")
_NAMES = ("rozvaha", "vzz")
# Our own output, which repeats the statements, and side files that other chapters read.
_OURS = (
    "report",
    "published",
    "review",
    "corrections",
    "capital_spending",
    "commodities",
    "eva_assets",
)


@dataclass(frozen=True)
class _Contents:
    statements: tuple[Recognised, ...] = ()
    side_data: tuple[Grid, ...] = ()


@dataclass
class Found:
    """`side_data` has its tables by the names in SIDE_DATA."""

    statements: Statements
    side_data: dict[str, list[Grid]]
    warnings: list[str] = field(default_factory=list)


@lru_cache(maxsize=100)
def _read(name: str, content: bytes, rules: Rules, hints: Hints, is_certain: bool) -> _Contents:
    """Kept by content, as each chapter of a report loads the firm again."""
    if starts_panel(content[:65_536]):
        raise UnreadableError(
            f"{name}: this is a panel of firms and years, not one firm's statements. Use the "
            "command 'compute' or 'validate', or notebooks/panel.ipynb."
        )
    grids = read_grids(name, content, hints.pages)
    if PurePath(name).stem in SIDE_DATA and len(grids) == 1 and grids[0].sheet not in SIDE_DATA:
        grids = [replace(grids[0], sheet=PurePath(name).stem)]
    side = tuple(grid for grid in grids if grid.sheet in SIDE_DATA)
    others = [grid for grid in grids if grid.sheet not in (*SIDE_DATA, CHECKS_SHEET)]
    try:
        tables = read_tables(name, others, hints, is_certain) if others else []
    except NoStatementError as error:
        if error.resembles or (is_certain and not side):
            raise
        tables = []
    return _Contents(tuple(recognise(table, rules) for table in tables), side)


def _files_in(folder: Path) -> list[Path]:
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise FincoreError(f"{folder}: cannot read the folder: {error.strerror}.") from None
    return [path for path in paths if path.name[0] not in ".~" and path.is_file()]


def read_origin(origin: Origin, rules: Rules, hints: Hints) -> Found:
    warnings: list[str] = []
    files = _files_in(origin.folder) if origin.folder else origin.parts
    lists = [file for file in files if file.name == corrections.CORRECTIONS]
    answers = [each for file in lists for each in corrections.read(content_of(file))]
    if origin.folder:
        contents = list(_folder(origin.folder, rules, hints, warnings))
    else:
        contents = [
            _read(f.name, content_of(f), rules, hints, True) for f in files if f not in lists
        ]
    tables = [table for each in contents for table in each.statements]
    if not tables:
        names = [path.name for path in _files_in(origin.folder)] if origin.folder else []
        cause = " ".join(warnings) or f"Its files: {', '.join(names[:8]) or 'none'}."
        if origin.folder and any(origin.folder.glob("[!.]*/*")):
            cause += " Subfolders are not searched: name each firm's own folder."
        raise FincoreError(
            f"{origin.path}: found no balance sheet or P&L, such as rozvaha.csv or vzz.csv. "
            f"{cause} "
            "The command 'init' writes a workbook to fill in."
        )
    statements = Statements(*proofread(list(_whole_balance_sheets(tables, rules)), rules, answers))
    warnings += corrections.unused(answers, statements)
    limits.YEARS.check(len(statements.years), str(origin.path))
    side = [grid for each in contents for grid in each.side_data]
    return Found(statements, {n: [g for g in side if g.sheet == n] for n in SIDE_DATA}, warnings)


def _folder(folder: Path, rules: Rules, hints: Hints, warnings: list[str]) -> Iterator[_Contents]:
    """Files named rozvaha* and vzz* count. Other statements fill the years they leave."""
    paths = [
        path
        for path in _files_in(folder)
        if path.suffix.lower() in SUFFIXES and path.stem.lower() not in _OURS
    ]
    named = [p for p in paths if p.name.lower().startswith(_NAMES) or p.stem in SIDE_DATA]
    contents = [_read(path.name, content_of(path), rules, hints, True) for path in named]
    covered = {slot for each in contents for found in each.statements for slot in _slots(found)}
    has_statements = len({section for section, _ in covered}) == len(_SECTIONS)
    yield from contents
    for path in paths:
        is_prose = has_statements and path.suffix.lower() == ".txt"
        if (
            path not in named
            and not is_prose
            and (other := _other(path, rules, hints, warnings, has_statements))
        ):
            slots = {slot for found in other.statements for slot in _slots(found)}
            if slots and slots <= covered:
                warnings.append(f"{path.name} is left out: other files hold all its years.")
                other = replace(other, statements=())
            yield other


def _other(
    file: File, rules: Rules, hints: Hints, warnings: list[str], is_spare: bool
) -> _Contents | None:
    """A fault in a statement stops the run, unless the folder has its statements elsewhere."""
    try:
        return _read(file.name, content_of(file), rules, hints, False)
    except FincoreError as error:
        if not is_spare and not isinstance(error, NoStatementError | UnreadableError):
            raise
        warnings.append(f"{error} The file is left out.")
        return None


def _slots(found: Recognised) -> set[tuple[str, int]]:
    """The sections that it fills, each with its year."""
    filings = found.filings.values()
    return {(f.form.lines[key].section, f.year) for f in filings for key in f.rows}


def _sections(found: Recognised) -> set[str]:
    return {section for section, _ in _slots(found)} - {"income"}


def _whole_balance_sheets(tables: Sequence[Recognised], rules: Rules) -> Iterator[Recognised]:
    """Assets in one file and equity and liabilities in another are one statement."""
    halves = [found for found in tables if _sections(found) == {"liabilities"}]
    joined = []
    for found in tables:
        if _sections(found) == {"assets"}:
            one = found.table
            overlapping = [each for each in halves if set(each.table.years) & set(one.years)]
            if overlapping:
                other = min(overlapping, key=lambda each: abs(each.table.years[-1] - one.years[-1]))
                two = other.table
                joined += [id(found), id(other)]
                name, periods = f"{one.name}, {two.name}", {**two.periods, **one.periods}
                table = FiledTable(name, one.rows + two.rows, periods, one.notices + two.notices)
                yield recognise(table, rules)
    yield from (found for found in tables if id(found) not in joined)
