"""A page that lists a job file's reports in one folder with their latest verdicts."""

from collections.abc import Collection, Iterator, Mapping
from html import escape
from pathlib import Path
from urllib.parse import quote

from fincore.publish.files import replace_files
from fincore.publish.job import COMPARISON
from fincore.publish.manifest import Manifest, read_manifest
from fincore.text import NO_BREAK, Text, year_spans

_MARK = '<meta name="generator" content="fincore">'
_SIGNS = {"safe": "▲", "grey": "●", "distress": "▼"}
_TITLE = Text("Reports and their latest verdicts", "Zprávy a jejich poslední hodnocení")
_HEADER = (Text("Firm", "Podnik"), Text("Years", "Roky"))
_FAILED = Text("The last run failed for {name}: {cause}", "Poslední běh selhal pro {name}: {cause}")
_DROPPED = Text(
    "Other reports in this folder, which are not kept up to date: ",
    "Další zprávy v této složce, které se neaktualizují: ",
)


def _link(path: str, words: str) -> str:
    return f'<a href="{quote(path, errors="surrogateescape")}">{escape(words)}</a>'


def _reports(manifest: Manifest) -> list[str]:
    return [file for file in manifest["outputs"] if file.startswith("report.")]


def _dropped(manifests: Mapping[str, Manifest], lang: str) -> Iterator[str]:
    """Their verdicts may be out of date, so they get only a link."""
    if links := [_link(f"{name}/{_reports(each)[0]}", name) for name, each in manifests.items()]:
        yield f'<p class="note">{_DROPPED[lang]}{", ".join(links)}</p>'


def _row(name: str, manifest: Manifest, models: list[str], lang: str) -> str:
    state = manifest["state"]
    first, *others = _reports(manifest)
    links = " ".join(
        _link(f"{name}/{file}", file.removeprefix("report.")) for file in (*others, "changes.txt")
    )
    cells = [
        f'<td class="text">{_link(f"{name}/{first}", state["title"])}<small>{links}</small></td>',
        f'<td class="text">{year_spans(state["years"])}</td>',
    ]
    for key in models:
        zones = state["verdicts"].get(key, {}).get("zones", {})
        year = max(zones, default=str(state["years"][-1]))
        zone = zones.get(year)
        words = _SIGNS[zone["grade"]] + NO_BREAK + Text(*zone["label"])[lang] if zone else "–"
        words += f" ({year})" if year != str(state["years"][-1]) else ""
        cells.append(f'<td class="{zone["grade"] if zone else "word"}">{escape(words)}</td>')
    return f"<tr>{''.join(cells)}</tr>"


def write_index(
    out: Path, lang: str, listed: Collection[str], failures: Mapping[str, str]
) -> Path | None:
    """`listed` names the job file's reports in `out`.

    Returns the page, or None where a user's own index.html is in the way.
    """
    found = (
        (path.parent.name, read_manifest(path)) for path in sorted(out.glob("*/manifest.json"))
    )
    every = {name: manifest for name, manifest in found if manifest}
    manifests = {name: manifest for name, manifest in every.items() if name in listed}
    comparisons = out.glob(f"{COMPARISON}.html") if COMPARISON in listed else ()
    labels = {
        key: Text(*model["label"])
        for manifest in manifests.values()
        for key, model in manifest["state"]["verdicts"].items()
    }
    header = "".join(
        f'<th class="text">{escape(each[lang])}</th>' for each in (*_HEADER, *labels.values())
    )
    compared = Text("Comparison of the firms", "Srovnání podniků")
    lines = [
        f'<!DOCTYPE html>\n<html lang="{lang}"><head><meta charset="utf-8">{_MARK}',
        f"<title>{_TITLE[lang]}</title>",
        f"<style>\n{(Path(__file__).parent / 'report.css').read_text(encoding='utf-8')}</style>",
        f'</head><body><h1 class="title">{_TITLE[lang]}</h1>',
        *(
            f'<p class="warning">{escape(_FAILED.format(name=n, cause=c)[lang])}</p>'
            for n, c in failures.items()
        ),
        f'<div class="scroll"><table><thead><tr>{header}</tr></thead><tbody>',
        *(_row(name, manifest, list(labels), lang) for name, manifest in manifests.items()),
        "</tbody></table></div>",
        *(f"<p>{_link(path.name, compared[lang])}</p>" for path in comparisons),
        *_dropped({name: each for name, each in every.items() if name not in listed}, lang),
        "</body></html>\n",
    ]
    page, target = "\n".join(lines).encode(errors="replace"), out / "index.html"
    old = target.read_bytes() if target.is_file() else _MARK.encode()
    if _MARK.encode() not in old or not every:
        return None
    if old != page:
        replace_files(out, {target.name: page})
    return target
