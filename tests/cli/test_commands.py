import os
import subprocess
import sys

import pytest


def test_compute_prints_unrounded_fractions_grades_and_reasons(cli):
    run = cli("compute", "klinec", "agrivep", "-i", "roe,in05,interest_cover", "--years", "2017")
    assert run.out.splitlines()[0] == "firm,year,key,value,zone,note"
    roe, in05, cover, *agrivep = run.rows
    assert (roe["firm"], roe["year"], float(roe["value"])) == ("klinec", "2017", -53 / 147)
    assert (in05["zone"], agrivep[1]["zone"]) == ("distress", "safe")
    assert (cover["value"], cover["note"]) == ("", "no interest expense to divide by")
    assert "sums fail in 2013" in run.err


def test_every_undefined_value_has_a_reason(cli):
    run = cli("compute", "klinec", "jinos-agro", "statek-chyse", "agrivep", "kosova-hora")
    undefined = [row for row in run.rows if not row["value"]]
    assert undefined
    assert all(row["note"] and not row["zone"] for row in undefined)
    assert not {"inf", "-inf", "nan"} & {row["value"] for row in run.rows}


def test_years_narrow_what_is_shown_but_prev_still_sees_earlier_ones(cli):
    (row,) = cli("compute", "klinec", "-i", "sales_growth", "--years", "2021").rows
    assert float(row["value"]) == pytest.approx(3485 / 2879 - 1)


def test_a_bad_source_spoils_only_its_own_rows(cli):
    run = cli("compute", "nowhere", "klinec", "-i", "roe")
    assert (run.status, len(run.rows)) == (2, 5)
    assert run.err.startswith("error: nowhere: unknown firm")


def test_a_name_cannot_run_as_a_spreadsheet_formula(cli, copy_of):
    folder = copy_of("klinec", ("firm.toml", "format = 1", 'name = "=1+1"'))
    assert cli("compute", folder, "-i", "roe").rows[0]["firm"] == "'=1+1"


def test_explain_goes_down_to_the_filed_rows(cli):
    out = cli("explain", "jinos-agro", "current_ratio", "--year", "2003").out
    assert "= 18055 / 6408" in out
    assert "1215, filed as 'Krátkodobé finanční výpomoci' (rozvaha.csv, line 106, row 105)" in out


def test_explain_shows_what_a_scenario_adds(cli):
    out = cli("explain", "agrivep", "roe", "--scenario", "without_subsidies").out
    assert "the scenario adds -18745" in out


def test_list_shows_keys_and_their_definitions(cli):
    out = cli("list").out
    assert all(
        word in out for word in ("total_assets", "altman_private", "closing_cash: liquid_funds")
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("compute klinex", "Did you mean 'klinec'"),
        ("compute klinec -i curent_ratio", "Did you mean 'current_ratio'"),
        ("compute klinec -i rao", "Did you mean 'roa'"),
        ("compute klinec --convention theses", "Did you mean 'thesis'"),
        ("compute klinec --convention none.toml", "none.toml"),
        ("compute klinec --scenario no_subsidies", "Did you mean 'without_subsidies'"),
        ("compute klinec --set day=365", "Did you mean 'days'"),
        ("compute klinec --set days", "name=value"),
        ("compute klinec --years 1999-2001", "Choose from 2017–2021"),
        ("compute klinec --years soon", "like 2017-2021"),
        ("compute klinec --conventon thesis", "Did you mean '--convention'"),
        ("explain klinec roe --year 2031", "2031"),
        ("comptue klinec", "Did you mean 'compute'"),
        ("report klinec --lang cz", "Did you mean 'cs'"),
        ("report klinec --format htm", "Did you mean 'html'"),
        ("check", "SOURCE"),
    ],
)
def test_unusable_input_gets_one_message_and_exit_2(cli, arguments, message):
    run = cli(*arguments.split())
    (line,) = run.err.splitlines()
    assert (run.status, run.out) == (2, "")
    assert message in line


def test_text_where_a_number_belongs_is_named_with_its_place(cli, copy_of):
    run = cli("compute", copy_of("klinec", ("rozvaha.csv", "38,109,116", "38,109,11b")))
    assert run.status == 2
    assert all(word in run.err for word in ("rozvaha.csv", "line 11", "'11b'"))


def test_a_console_that_is_not_utf8_and_a_path_with_diacritics(copy_of):
    folder = copy_of("statek-chyse", name="Statek Chýše")
    run = subprocess.run(
        [sys.executable, "-m", "fincore", "check", folder],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert (run.returncode, run.stderr) == (1, b"")
    assert b"Statek Chyse s.r.o., 2016-2021" in run.stdout
