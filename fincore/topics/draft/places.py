"""Name a place in a thesis as its author would: the table, the row and the year."""

import re
from dataclasses import replace

from fincore.catalogue.catalogue import Catalogue
from fincore.catalogue.entries import Model
from fincore.readers.thesis.tables import Figure, PrintedTable, Series
from fincore.text import Text, join

JOINED = " + "  # between the names of tables that are read as one

_KINDS = {
    "T": Text("table {number}", "tabulka {number}"),
    "A": Text("appendix {number}", "příloha {number}"),
    "U": Text("table {number} without a caption", "{number}. tabulka bez titulku"),
}


def _in_words(name: str) -> Text:
    found = re.fullmatch(r"([TAU])(\d[\w.-]*|[A-Z]\.?\d*)", name)
    return _KINDS[found[1]].format(number=found[2]) if found else Text.of(name)


def table_name(table: PrintedTable) -> Text:
    """Write T12 as "table 12", with the title that tells it from others under its caption."""
    first, *others = map(_in_words, dict.fromkeys(table.name.split(JOINED)))
    name = first + " – " + others[-1] if others else first
    return name + f" ({table.title})" if table.title else name


def row_name(table: PrintedTable, series: Series) -> str:
    """Write a row's label, with its column's heading if the label has several kinds of column."""
    has_others = any(each.row == series.row and each is not series for each in table.series)
    is_needed = has_others or not series.label
    return ", ".join(filter(None, (series.label, series.heading * is_needed)))


def key_name(catalogue: Catalogue, key: str) -> Text:
    """Write a key's label, and for a model's part the model and the part's number."""
    model, *part = key.split(".")
    if part and isinstance(catalogue.get(model), Model):
        return catalogue[model].label + f", {part[0].upper()}"
    return catalogue[key].label if key in catalogue else Text.of(key)


def period(figure: Figure) -> str:
    """Write a figure's year, or its first and last."""
    return "–".join(map(str, figure.years))


def where(table: PrintedTable, series: Series, figure: Figure) -> Text:
    """Name one cell. Of several tables that are read as one, name that of its year."""
    if JOINED in table.name:
        years = sorted({each.years for own in table.series for each in own.figures})
        table = replace(table, name=table.name.split(JOINED)[years.index(figure.years)])
    return join(filter(None, (table_name(table), row_name(table, series), period(figure))))
