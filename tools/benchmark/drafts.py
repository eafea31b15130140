"""Checking a thesis as it is: five theses from their text, and seeded drafts. Times are CPU.

The theses and their labelled figures are in the folder that FINCORE_REFERENCE names.
"""

import csv
import io
import os
import re
import shutil
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from fincore.firm.folder import SAMPLES
from fincore.resources import DATA

Row = dict[str, str]
Pair = tuple[Row, Row | None]
JUDGED = ("agrees", "within_tolerance", "differs")
SEEDS = range(3000, 3020)  # Nothing was tuned on these. The tests use low seeds.
SLIPS = 5


def check(draft: Path, source: Path | None) -> tuple[list[Row], float]:
    """Run the command on a draft. Return its CSV's rows, none if it refuses, and its CPU time."""
    command = [sys.executable, "-m", "fincore", "reproduce", *([str(source)] if source else [])]
    before = os.times()
    done = subprocess.run(
        [*command, "--draft", str(draft), "--csv"],
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"PYTHONUTF8": "1"},
        check=False,
    )
    after = os.times()
    if not done.stdout:
        print(f"{draft}: exit {done.returncode}: {done.stderr[-300:].strip()}", file=sys.stderr)
    # Windows does not report the CPU time of a child.
    seconds = sum(after[2:4]) - sum(before[2:4])
    return list(csv.DictReader(io.StringIO(done.stdout))), seconds


def _figure(row: Row) -> float | str:
    """The printed number, or the printed words."""
    text = row["printed"].strip()
    return float(text) if re.fullmatch(r"[-+]?\d+(\.\d+)?(e[-+]?\d+)?", text) else text.casefold()


def _is_same(theirs: Row, ours: Row) -> bool:
    """A figure for a span of years, such as a mean, may come under any span or under none."""
    if theirs["year"].isdigit():
        return theirs["year"] == ours["year"]
    return not ours["year"].isdigit() or ours["year"] == theirs["year"][-4:]


def _is_distinctive(figure: float | str) -> bool:
    return isinstance(figure, float) and len(re.sub(r"\D", "", f"{figure:f}").strip("0")) >= 3


def align(published: Sequence[Row], rows: Sequence[Row]) -> list[Pair]:
    """Pair each published figure with our row for the same cell, or with None.

    The two name their indicators differently, so a published series goes to the label of ours,
    in the same table, that holds most of its years and values, and at least half of them. Series
    with many different values choose first, and equal series take equal labels in the document's
    order. What is left is paired only if it has three significant digits, so that a stray 0 or 100
    earns nothing. No row is used twice, and outcomes play no part.
    """
    free: dict[tuple[str, float | str], list[int]] = defaultdict(list)
    for at, row in enumerate(rows):
        free[row["table"], _figure(row)].append(at)
    series: dict[tuple[str, str], list[int]] = defaultdict(list)
    for at, row in enumerate(published):
        series[row["table"], row["indicator"]].append(at)
    paired: dict[int, Row] = {}

    def candidates(at: int) -> list[int]:
        row = published[at]
        return [each for each in free[row["table"], _figure(row)] if _is_same(row, rows[each])]

    def pair(at: int, ours: int) -> None:
        paired[at] = rows[ours]
        free[rows[ours]["table"], _figure(rows[ours])].remove(ours)

    for cells in sorted(series.values(), key=lambda c: -len({_figure(published[at]) for at in c})):
        labels: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        matches = sorted((ours, at) for at in cells for ours in candidates(at))
        for ours, at in matches:
            labels[rows[ours]["indicator"]][at].append(ours)
        best = max(labels.values(), key=len, default={})
        if 2 * len(best) < len(cells):
            continue
        # A label such as X1 may come twice in a table: stay near the cells that are not in doubt.
        anchor = min(best.values(), key=len)[0]
        for at, options in best.items():
            if left := [each for each in options if each in candidates(at)]:
                pair(at, min(left, key=lambda each: abs(each - anchor)))
    for at, row in enumerate(published):
        if at not in paired and _is_distinctive(_figure(row)) and (left := candidates(at)):
            pair(at, left[0])
    return [(row, paired.get(at)) for at, row in enumerate(published)]


def is_checkable(published: Row) -> bool:
    """Whether this is a number in a table or an appendix, and the thesis gives what it needs."""
    in_table = re.fullmatch(r"[TA]\d+", published["table"])
    is_number = isinstance(_figure(published), float)
    return bool(in_table) and is_number and published["status"] != "no_input"


def count(pairs: Iterable[Pair]) -> Counter[str]:
    """Count the numerators and denominators of the targets."""
    counts: Counter[str] = Counter()
    for theirs, ours in pairs:
        outcome = ours["outcome"] if ours else ""
        if is_checkable(theirs):
            counts["checkable"] += 1
            counts["judged"] += outcome in JUDGED
            if outcome in JUDGED and theirs["status"] in ("reproduced", "variant"):
                counts["right"] += 1
                counts["called wrong"] += outcome == "differs"
        if theirs["status"] == "erratum":
            counts["errata"] += 1
            if ours and outcome == "differs":
                counts["found"] += 1
                counts["explained"] += bool(ours["cause"])
    return counts


def check_thesis(name: str) -> tuple[list[Pair], float]:
    """Check a sample's thesis without its rules and conventions. Return the pairs and the time."""
    thesis = Path(os.environ["FINCORE_REFERENCE"]) / "theses" / name
    with TemporaryDirectory() as scratch:
        folder = Path(scratch) / "firm"
        shutil.copytree(DATA / name, folder, ignore=shutil.ignore_patterns("thesis", "conventions"))
        rows, seconds = check(thesis / "thesis.txt", folder)
    with (thesis / "published.csv").open(encoding="utf-8", newline="") as file:
        return align(list(csv.DictReader(file)), rows), seconds


def _share(counts: Counter[str], part: str, whole: str) -> str:
    share = f"{counts[part] / counts[whole]:.1%} " if counts[whole] else ""
    return f"{share}({counts[part]} of {counts[whole]})"


def _thesis_rows(name: str, counts: Counter[str]) -> Iterator[tuple[str, str, str, str]]:
    for work, part, whole, target in (
        ("figures in tables judged", "judged", "checkable", "≥ 75%"),
        ("right figures called wrong", "called wrong", "right", "≤ 2%"),
        ("errata found", "found", "errata", "≥ 60%"),
        ("found errata with a cause", "explained", "found", "–"),
    ):
        yield f"{name}: {work}", "model-labelled figures", target, _share(counts, part, whole)


def theses() -> Iterator[tuple[str, str, str, str]]:
    if "FINCORE_REFERENCE" not in os.environ:
        yield "the five theses", "–", "–", "not measured: FINCORE_REFERENCE is not set"
        return
    total: Counter[str] = Counter()
    for name in SAMPLES:
        pairs, seconds = check_thesis(name)
        counts = count(pairs)
        total.update(counts)
        yield from _thesis_rows(name, counts)
        yield f"{name}: check the thesis", "CPU time", "< 60 s", f"{seconds:.1f} s"
    yield from _thesis_rows("all five theses", total)


def count_seeded(seeds: Iterable[int], slips: int, has_source: bool) -> Counter[str]:
    """Check seeded Word drafts. With the firm's folder, every fifth is about a sample firm."""
    generator = import_module("tests.drafts")  # By name, because the tests are not typed.
    counts: Counter[str] = Counter()
    for seed in seeds:
        with TemporaryDirectory() as scratch:
            sample = list(SAMPLES)[seed // 5 % len(SAMPLES)] if seed % 5 == 0 else None
            options = {"sample": sample} if has_source else {"statements": True}
            draft = generator.make_draft(seed, scratch, slips, **options)
            rows, _ = check(draft.path, draft.folder if has_source else None)
        result = generator.score(draft, rows)
        counts.update(
            drafts=1,
            covered=int(result.judged >= 0.9),
            checkable=result.checkable,
            judged=result.checkable - len(result.not_judged),
            slips=len(draft.slips),
            found=len(draft.slips) - len(result.missed),
            explained=len(draft.slips) - len(result.missed) - len(result.other_cause),
            called_wrong=len(result.called_wrong),
            vouched_for=len(result.vouched_for),
        )
    return counts


def seeded() -> Iterator[tuple[str, str, str, str]]:
    for has_source, source in ((True, "with the firm's folder"), (False, "from their appendices")):
        for slips in (SLIPS, 0):
            counts = count_seeded(SEEDS, slips, has_source)
            name = f"{len(SEEDS)} Word drafts {source}, {'with' if slips else 'no'} slips"
            for work, part, whole, target in (
                ("cells judged", "judged", "checkable", "≥ 90%"),
                ("drafts with 90% judged", "covered", "drafts", "all"),
                ("slips found", "found", "slips", "all"),
                ("slips found with their cause", "explained", "slips", "all"),
            ):
                if counts[whole]:
                    yield f"{name}: {work}", "as generated", target, _share(counts, part, whole)
            for work, key in (
                ("right cells called wrong", "called_wrong"),
                ("uncheckable cells said to agree", "vouched_for"),
            ):
                yield f"{name}: {work}", "as generated", "0", str(counts[key])


def measure() -> Iterator[tuple[str, str, str, str]]:
    yield from theses()
    yield from seeded()
