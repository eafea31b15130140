"""Whole documents: two real theses, and seeded drafts whose slips are known."""

import csv
import io
import zipfile

import docx
import pytest

from fincore import DraftCheck, Reproduction, load_firm
from tests.drafts import make_draft, score
from tools.benchmark.drafts import align, count


def rows_of(check):
    text = check.files("en")["check.csv"].decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize("name", ["klinec", "statek-chyse"])
def test_a_thesis_is_checked_from_its_text_alone(reference, name):
    folder = reference / "theses" / name
    check = DraftCheck(folder / "thesis.txt")
    with (folder / "published.csv").open(encoding="utf-8") as file:
        pairs = align(list(csv.DictReader(file)), rows_of(check))
    counts = count(pairs)
    assert counts["judged"] >= 0.9 * counts["checkable"]
    assert counts["called wrong"] <= 0.02 * counts["right"]
    assert counts["found"] >= 0.6 * counts["errata"]

    found = {(theirs["indicator"], theirs["year"]): ours for theirs, ours in pairs}
    first = " ".join(repr(check).split()).partition("Differences that change a verdict")[2]
    if name == "klinec":
        # Prokopová (2023), table 31: 360 * 131 / 1 313 and so on, where she takes all debt.
        days = [
            float(found["payables_days", year]["computed"]) for year in ("2019", "2020", "2021")
        ]
        assert days == pytest.approx([35.92, 25.13, 33.88], abs=0.005)
        assert "it takes in “long-term liabilities” too" in first.partition("Another line")[0]
    else:
        # Table 34 prints the grades 1, 5, 5 and 4, and their mean as 2.75.
        mean = found["kralicek_mean_grade", "2020"]
        assert (mean["outcome"], float(mean["computed"])) == ("differs", 3.75)
        assert mean["printed_zone"] != mean["computed_zone"]


@pytest.mark.parametrize(("seed", "slips"), [(4, 5), (6, 5), (10, 5), (101, 0), (102, 0)])
def test_planted_slips_are_found_with_their_causes_and_nothing_else(tmp_path, seed, slips):
    draft = make_draft(seed, tmp_path, slips=slips)
    marks = score(draft, rows_of(DraftCheck(draft.path, draft.folder)))
    assert marks.judged >= 0.9
    assert not marks.missed + marks.other_cause + marks.called_wrong + marks.vouched_for, marks


@pytest.fixture(scope="module")
def draft(tmp_path_factory):
    return make_draft(26, tmp_path_factory.mktemp("draft"), slips=3, statements=True)


def test_the_command_gives_back_a_report_comments_and_a_folder(cli, draft, tmp_path):
    original, folder = draft.path.read_bytes(), tmp_path / "farm"
    run = cli(
        "reproduce", "--draft", draft.path, "--out", tmp_path, "--folder", folder, "--lang", "cs"
    )
    assert run.status == 0
    assert run.out.startswith("Zkontrolované údaje: ")
    assert draft.path.read_bytes() == original

    out = tmp_path / draft.path.stem
    with (out / "kontrola.csv").open(encoding="utf-8-sig") as file:
        found = list(csv.DictReader(file, delimiter=";"))
    wrong = [row for row in found if row["outcome"] == "differs"]
    assert not [row for row in wrong if " the " in row["note"]]
    copy = out / f"{draft.path.stem}-komentare.docx"
    with zipfile.ZipFile(copy) as parts:
        assert parts.read("word/comments.xml").count("Výpočtem vychází".encode()) == len(wrong) > 0
    cells = [
        [c.text for t in docx.Document(p).tables for c in t._cells] for p in (copy, draft.path)
    ]
    assert cells[0] == cells[1]

    # The written rules and convention give the same results with no search.
    assert load_firm(folder).title == "farm"
    again = cli("reproduce", folder, "--csv")
    assert not again.err
    pairs = [(a["outcome"], b["outcome"]) for a, b in zip(found, again.rows, strict=True)]
    assert sum(first == second for first, second in pairs) >= 0.98 * len(pairs)
    assert ("agrees", "differs") not in pairs

    refused = cli("reproduce", "--draft", draft.path, "--csv", "--folder", folder)
    assert refused.status == 2
    assert "nothing is overwritten" in refused.err


def test_an_edited_copy_is_kept_and_an_untouched_one_is_replaced(tmp_path):
    draft = tmp_path / "draft.txt"
    table = "Table 1: Returns\nYear\t2019\t2020\t2021\nROE (%)\t10.43\t15.13\t{}"
    for last in ("8.54", "8.45"):
        draft.write_text(table.format(last))
        page, _ = DraftCheck(draft, "klinec").write(tmp_path)
    assert not list(page.parent.glob("*edited*"))
    page.write_text("my notes")
    with pytest.warns(match="check.html"):
        DraftCheck(draft, "klinec").write(tmp_path)
    assert [each.read_text() for each in page.parent.glob("*edited*")] == ["my notes"]


def test_the_notebook_checks_a_draft_about_another_firm_than_its_sample(draft, tmp_path):
    reproduction = Reproduction("klinec", draft=draft.path, lang="cs")
    assert "Výkazy jsou převzaty z práce samotné" in repr(reproduction)
    reproduction.write(tmp_path)
    assert (tmp_path / "draft" / "draft-komentare.docx").exists()


def test_the_notebooks_class_takes_a_draft(tmp_path, capsys):
    draft = tmp_path / "draft.txt"
    draft.write_text("Table 1: Returns\nYear\t2019\t2020\t2021\nROE (%)\t10.43\t15.13\t8.54")
    reproduction = Reproduction("klinec", years="2020-2021", draft=draft)
    assert list(reproduction.to_frame().outcome) == ["agrees", "differs"]
    reproduction.tables()
    assert "8.54" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [((), "name a firm"), (("klinec", "--folder", "x"), "needs --draft"), (("--draft", "x"), "x")],
)
def test_the_command_says_what_is_missing(cli, arguments, words):
    run = cli("reproduce", *arguments)
    assert run.status == 2
    assert words in run.err
