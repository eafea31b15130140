"""Reduce a label in a thesis to the stems of its words, so that its spellings become one.

The lists of acronyms and of Slovak words are model-labelled.
"""

import re
import unicodedata
from functools import lru_cache

from fincore.statements.vocabulary import plain, stem_of, words

_ACRONYMS = {
    "bu": "bankovni uvery",
    "cf": "cash flow",
    "cashflow": "cash flow",
    "ca": "celkova aktiva",
    "ck": "cizi kapital",
    "cz": "cizi zdroje",
    "cpk": "cisty pracovni kapital",
    "nwc": "cisty pracovni kapital",
    "cpm": "cisty penezni majetek",
    "cpp": "ciste pohotove prostredky",
    "cppf": "cisty penezne pohledavkovy fond",
    "dbu": "dlouhodobe bankovni uvery",
    "dlh": "dlouhodoby",
    "doa": "doba obratu aktiv",
    "dop": "doba obratu pohledavek",
    "doz": "doba obratu zasob",
    "dozav": "doba obratu zavazku",
    "dz": "dlouhodobe zavazky",
    "eat": "cisty zisk",
    "ebt": "zisk pred zdanenim",
    "fm": "financni majetek",
    "kbu": "kratkodobe bankovni uvery",
    "kz": "kratkodobe zavazky",
    "nu": "nakladove uroky",
    "ocp": "obratovy cyklus penez",
    "ph": "pridana hodnota",
    "pp": "penezni prostredky",
    "pvh": "provozni vysledek hospodareni",
    "roa": "rentabilita aktiv",
    "roc": "rentabilita nakladu",
    "roce": "rentabilita dlouhodobeho kapitalu",
    "roe": "rentabilita vlastniho kapitalu",
    "ros": "rentabilita trzeb",
    "sa": "stala aktiva",
    "uk": "urokove kryti",
    "vyn": "vynosy",
    "zpl": "zavazky po lhute splatnosti",
    "celkem": "celkovy",
    "spolu": "celkovy",
    "total": "celkovy",
    "obratka": "obrat",
    "obratovost": "obrat",
    "obratkovost": "obrat",
}
# Slovak stems, and Czech ones that change when they are declined.
_SAME_STEM = dict(
    pair.split(":")
    for pair in """
    trzeb:trzb trzieb:trzb sluzeb:sluzb sluzieb:sluzb mezd:mzd miezd:mzd penez:peniz peniaz:peniz
    majetok:majetk vysledok:vysledk zavazok:zavazk pohladavk:pohledavk pohladavok:pohledavk
    hospodaren:hospodaren hospodareni:hospodaren zdaneni:zdanen cudz:ciz zadlzenost:zadluzenost
    dlhodob:dlouhodob obezn:obezn prevadzkov:provozn penazn:penezn prostriedk:prostredk mier:mir
    podiel:podil pomer:pomer ukazovatel:ukazatel tovar:zboz predaj:prodej dlh:dluh lehot:lhut
    kryti:kryt rozliseni:rozlisen samofinancovani:samofinancovan zamestnanc:zamestnanc
    zamestnanec:zamestnanc pracovnic:pracovnik viazanost:vazanost prv:prvn stupen:stupn
    zatazen:zatizen zatazeni:zatizen splacan:splacen splacani:splacen dotaci:dotac rast:rust
    uctovn:ucetn obdobi:obdob imani:iman vzorek:vzork cudzi:ciz
    """.split()  # noqa: SIM905
)
_ORDINALS = {"1": "prvniho", "2": "druheho", "3": "tretiho"}
_DEGREE = re.compile(
    r"\b(?:l ?([123])\b|([123]|i{1,3})\.? ?(?=st(?:\.|up))|(?<=likvidita )([123]|i{1,3})\b\.?)"
)
_MARKS = re.compile(
    r"</?\w+>|[⁰¹²³⁴-⁹⁽⁾†‡]+|\[\d+\]|\(\+ ?/ ?[-–−]\)|\( ?[-–−+] ?\)|(?<=\w)\*+(?! ?[\w(])"
)
_UNIT_WORDS = (
    r"(?:(?:tis|mil|mld)\.?|tisic\w*|milion\w*|thousands?|millions?|kc|czk|sk|eur|€|%|procent\w*"
    r"|per ?cent|dn(?:y|i|u|ech|och)|dnu|days|letech|rocich|rokoch|roky|years|krat|times"
    r"|nasob\w+|koef\.?|bod(?:y|u|ech)|p\. ?b\.)"
)
_UNIT = re.compile(
    rf"[(\[] ?(?:(?:ve?|in) )?(?:(?:{_UNIT_WORDS}|ha|let|rok|x|-"
    r"|osob\w*|pocet|obrat\w*|za|/) ?)+[)\]]"
    rf"|,? (?:ve?|in) (?:(?:{_UNIT_WORDS}|ha) ?)+$|,? (?:(?:tis\.?|mil\.?|kc|czk|%) ?)+$"
    r"|[(\[] ?(?:r\.|radek|radky) ?\d[^)\]]*[)\]]?"
)
_PER_UNIT = re.compile(
    rf" ?(?:[(\[]|\b)(?:v )?(?:{_UNIT_WORDS} ?){{1,2}}(?:/ ?|na )(ha\b|prac|zam)[\w. ]*[)\]]?$"
)
_NUMBERING = re.compile(
    r"^(?:(?:z toho|v tom|of which)\b:? ?|[*+=•·–-]+ ?|"
    r"\d{1,3}[.)]? (?![-/*+]|st(?:\.|up))|\d{1,2}[.)](?!\d*,| ?st(?:\.|up)) ?"
    r"|(?:[a-z]|[ivx]{2,5})[.)](?! ?stup) ?(?:\+ ?(?=[a-z]\.))?(?!$))+"
)


@lru_cache(maxsize=8192)
def tidy(label: str) -> str:
    """Return a label in plain letters, without footnote marks, units and numbering."""
    text = _MARKS.sub(" ", unicodedata.normalize("NFC", label))
    text = re.sub(r"[’‘´`′]", "'", text.replace("″", "''").replace("”", "''").replace('"', "''"))
    text = re.sub(r"[–—−‐‑]", "-", text).replace("×", "*").replace("·", "*").replace("÷", "/")
    text = " ".join(plain(text.replace("\xad", "").replace("_", " ")).split())
    text = text.replace("-to-", " to ")
    text = text if "(" in text else re.sub(r"(?<=[a-z]) ?\d{1,2}\)$", "", text)  # a footnote
    text = re.sub(r"^d\.? ?o\.? (?=zas|pohl|zav|akt|kr|celk)", "doba obratu ", text)
    text = _PER_UNIT.sub(r" na \1", text)
    text = " ".join(_UNIT.sub(" ", _UNIT.sub(" ", text).strip()).split())
    return (_NUMBERING.sub("", text) or text).strip(" :,;")


def _spelt_out(found: re.Match[str]) -> str:
    degree = found[1] or found[2] or found[3]
    ordinal = _ORDINALS[degree if degree.isdigit() else str(len(degree))]
    return f"likvidita {ordinal} stupne" if found[1] else f"{ordinal} "


def numbers(text: str) -> frozenset[str]:
    """Return the numbers in a tidy label that may change its meaning, as in `na 100 ha`."""
    return frozenset(re.findall(r"\d+", _DEGREE.sub("", text))) - {"1"}


def _word(found: re.Match[str]) -> str:
    """Spell out an acronym, and drop a Slovak case ending."""
    word = found[0]
    if word.endswith("."):
        return word
    return _ACRONYMS.get(word) or re.sub(r"(?<=...)(ov|och|om|ej|iach)$", "", word)


def _stem(word: str) -> str:
    if word.endswith("."):
        return word
    if re.search(r"..[^aiosu]s$", word):  # an English plural
        word = stem_of(word[:-1])
    return _SAME_STEM.get(word, word)


@lru_cache(maxsize=16384)
def stems(text: str) -> tuple[str, ...]:
    """Return the stems of a tidy label. An abbreviation keeps its full stop."""
    text = _DEGREE.sub(_spelt_out, text.replace("dlh.", "dl."))
    text = re.sub(r"\b(v|ve|po|[a-z]+[ei]m) roce\b", r"\1 rok", text)  # a year, not ROCE
    text = re.sub(r"\br (?=f\b|e\b|d\b|la\b|pod|finst)", "r", text)
    text = re.sub(r"[a-z]+\.?", _word, re.sub(r"[()\[\]=]", " ", text))
    text = re.sub(r"(?<!profit)(?<!profit )/", " lomeno ", text)
    return tuple(dict.fromkeys(_stem(word) for word in words(text)))
