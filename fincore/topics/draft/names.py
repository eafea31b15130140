"""Say what the label of a row in a thesis may name, from its words alone.

The names come from the catalogue, from the statutory forms, and from `names.csv`, which lists what
Czech, Slovak and English theses and textbooks usually write. That list is model-labelled. Each of
its rows has a formula, how surely the names mean it, the definitions that they settle, and the
names themselves, with `|` between them.
"""

import csv
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache
from itertools import product
from pathlib import Path

from fincore.catalogue.catalogue import Catalogue
from fincore.catalogue.entries import Choice, Model, Ratio, Safeguard, Term
from fincore.catalogue.other_labels import OTHER_LABELS
from fincore.catalogue.units import AMOUNT, DAYS
from fincore.formulas import parse, to_text
from fincore.statements.forms import FORMS
from fincore.statements.vocabulary import plain, stem_of
from fincore.text import Text
from fincore.topics.draft.cues import hints, part_number, role, without_part_number, zones_meant
from fincore.topics.draft.stems import numbers, stems, tidy

__all__ = ["Name", "Names", "hints", "part_number", "role", "zones_meant"]

_SHARED = 0.85  # The label names this, and something else just as well.
_QUALIFIED = 0.8  # The label has the name, and words that may change its meaning.
_LEAST = 0.3
_MOST = 8
_LONGEST = 250

# Words that a label may add to a name without changing its meaning.
_IDLE = frozenset(
    stems(
        "celkem ukazatel koeficient hodnota vyse rocni suma objem stav podniku spolecnosti firmy "
        "vyvoj rychlost ratio indicator annual"
    )
)
_EMPTY = _IDLE | set(stems("/"))
_IN_DAYS = re.compile(r"(\(|\[|\bve? |\bin )(dn[yiue]\w*|dnoch|days)\W*$")
_ORDERED = re.compile(r" (na|k|ke|ku|to|per|in) |/|^(rozdil|kryti) ")
_OPPOSITES = [
    frozenset(stems(pair))
    for pair in (
        "dlouhodoby kratkodoby",
        "hmotny nehmotny",
        "vynosy naklady",
        "vynosove nakladove",
        "pohledavky zavazky",
        "aktiva pasiva",
        "vlastni cizi",
        "pred po",
    )
]
# A letter stands for an amount only inside a formula.
_LETTERS = {
    "a": "aktiva",
    "p": "pasiva",
    "t": "trzby",
    "u": "nakladove uroky",
    "v": "vynosy",
    "n": "naklady",
    "z": "zisk",
    "e": "vlastni kapital",
    "d": "cizi zdroje",
}
_PER = r"(?: na | per | ?/ ?)(?:1 |jed\w+ )?"
# Phrases that make a new indicator of others: the pattern, the formula and its fit.
_PHRASES = [
    (re.compile(pattern), formula, fit)
    for pattern, formula, fit in (
        (rf"(.+?){_PER}(?:ha|hektar\w*|hectare)(?: z\. ?p\.| zem.*)?", "1000 * {} / hectares", 1),
        (rf"(.+?){_PER}(?:prac|zam|worker|employee)\w*", "{} / employees", 1),
        (r"(?:podie?l|pomer) (.+?) (?:na|k|ke|ku|v|ve|z|ze|a) (.+)", "{} / {}", 1),
        (r"(?:share|ratio) of (.+?) (?:in|to|on) (.+)", "{} / {}", 1),
        (r"(.+?) (?:k|ke|ku|to|v %|v procentech|as % of) (.+?)(?: ratio)?", "{} / {}", 0.95),
        (r"(?:prum\S+ )?doba obr\S+ (.+)", "days * {} / sales", 0.95),
        (r"(?:rychlost |pocet )?obrat(?:u|ka|ek|k?ovost)? (.+)", "sales / {}", 0.95),
        (r"(.+) turnover(?: ratio)?", "sales / {}", 0.95),
        (r"(?:relativni )?vi?azanost (.+)", "{} / sales", 0.95),
        (r"(?:rentabilita|return on) (.+)", "net_profit / {}", 0.6),
        (r"(?:rentabilita|return on) (.+)", "ebit / {}", 0.6),
        (r"(?:tempo )?(?:r[ua]stu?|growth of) (.+)", "{0} / prev({0}) - 1", _QUALIFIED),
        (r"(?:zmena|prirustek|change in) (?:stavu )?(.+)", "{0} - prev({0})", _QUALIFIED),
        (r"(?:prumern\w+|average) (?:stav )?(.+)", "({0} + prev({0})) / 2", 0.7),
        (r"(.+?) \(?(?:s dotacemi|vcetne dotaci|with subsidies)\)?", "{}", 1),
        (r"(.+?) (?:bez|minus|less|without) (.+)", "{} - {}", 0.7),
        (r"(.+?) (?:a|and|vcetne) (.+)", "{} + {}", 0.7),
    )
]
_WITHOUT_SUBSIDIES = re.compile(r"(.+?)[ (,-]+(?:bez|without) (?:\w+ )?(?:dotac|subsid)\w+\)?")
_ACRONYM = r"ro[aesc]|roce|ebit|ebitda|eat|ebt|eva|wacc|nopat|noa|l[123]|r[fe]|rla|rpod|rfinst\w+"
# A name with a remark, or with another name for the same thing.
_TWO_HALVES = [
    re.compile(pattern)
    for pattern in (
        r"([^()]+?) ?\(([^()]+)\)",
        r"([^()]+ \([^()]+\)) \((.+)\)",
        r"([^()=:]+?) \((.+)\)",
        r"(.+?) ?(?:=|:| - |, ) ?(.+)",
        rf"({_ACRONYM}) (.+)",
        rf"(.+) ({_ACRONYM})",
    )
]
# Models by the words that name them. The first pattern that fits a model gives its fit.
_ALTMANS = "altman_private altman altman_nonmanufacturing"
_ALTMAN = r"(?:altman|\bz.?(?:s[ck]ore|faktor))"
_MODELS = [
    (re.compile(pattern), keys.split())
    for pattern, keys in (
        (
            rf"\bz ?''|{_ALTMAN}.*(?:\b(?:19)?95\b|nevyrob|non.?manuf|rozvijej|emerging)",
            "altman_nonmanufacturing",
        ),
        (
            rf"\bz ?'(?!')|{_ALTMAN}.*(?:\b(?:19)?83\b|s\. ?r\. ?o|neobchod|nekot|private|soukrom)",
            "altman_private",
        ),
        (rf"{_ALTMAN}.*(?:\b(?:19)?68\b|\bkotovan|\bobchodova|puvodni|original)", "altman"),
        (rf"{_ALTMAN}\w*|\bzeta\b|^z$", _ALTMANS),
        (r"\b(?:in|index\w*) ?-? ?(?:19)?95\b.*(?:ekonomik|econom)\w*", "in95_economy"),
        (r"\b(?:in|index\w*) ?-? ?(?:19)?95\b", "in95 in95_economy"),
        (r"\b(?:in ?-? ?|index\w* |(?:^|index\w* )in ?19)99\b", "in99"),
        (r"\b(?:in ?-? ?|index\w* |(?:^|index\w* )in ?20)[0o]1\b", "in01"),
        (r"\b(?:in ?-? ?|index\w* |(?:^|index\w* )in ?20)[0o]5\b", "in05"),
        (
            r"^in$|\bindex\w* in\b(?! ?-? ?[\do]\d)|(?:neumaier\w*+|duveryhodnosti)(?!.*in ?\d)",
            "in05 in01 in99 in95 in95_economy",
        ),
        (r"\bg ?-? ?index\w*|\bindex\w* g\b|^g$", "gurcik"),
        (r"\bch ?-? ?index\w*|\bindex\w* ch\b|chrastin\w*", "chrastinova"),
        (
            r"(?:grunwald|\bgib\b|\bib ?\(g\)).*(?:bez|without) (?:uk|urok|interest|cover).*",
            "grunwald_without_cover",
        ),
        (
            r"gru?e?nwald\w*(?: index\w* bonity)?|\bgib\b|\bib ?\(g\)",
            "grunwald grunwald_without_cover",
        ),
        (
            r"(?:index|indikator)\w* bonity|bonitni\w* index\w*|\bib\b"
            r"|(?:bonity|creditworthiness) index|index of (?:bonity|creditworthiness)",
            "index_bonity",
        ),
        (r"kralic\w*|(?:quick|rychl\w+) ?-? ?test\w*|\bqt\b", "kralicek"),
        (r"(?:szif|\bprv\b).*2007.*", "szif_2007"),
        (r"(?:szif|\bprv\b).*2014 ?- ?2020", "szif_2014"),
        (
            r"\bszif\b|financni\w* zdravi.*(?:\bprv\b|\bop\b|dotac\w*|program\w*)"
            r"|^(?:index )?financni\w* zdravi$",
            "szif_2014 szif_2007",
        ),
        (r"\bagr\b|aspekt\w*(?: global)?", "aspekt"),
        (r"taf+ler\w*", "taffler"),
    )
]
_ABOUT_MODELS = frozenset(
    stems(
        "model index test skore score vysledek vysledna bankrotni bonitni analyza dle rychly quick "
        "financni zdravi rating funkce diskriminacni pro formule faktor"
    )
)


@dataclass(frozen=True)
class Name:
    """What a label may name.

    `formula` is a key of the catalogue or a formula over keys. `fit` is 1 if the label names
    exactly this, and down to 0.3 if it might. `pinned` has the definitions that the words settle,
    as pairs of a term and a definition.
    """

    formula: str
    fit: float
    pinned: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class _Wording:
    stems: tuple[str, ...]
    name: Name
    is_ordered: bool = False
    numbers: frozenset[str] = frozenset()


def _best(names: Iterable[Name]) -> list[Name]:
    """Keep each formula once, with its best fit, and put the best first."""
    found: dict[str, Name] = {}
    for name in sorted(names, key=lambda each: -each.fit):
        if name.fit >= _LEAST:
            found.setdefault(name.formula, replace(name, fit=round(name.fit, 3)))
    return list(found.values())[:_MOST]


def _scaled(names: Iterable[Name], factor: float) -> list[Name]:
    return [replace(name, fit=name.fit * factor) for name in names]


def _combined(pattern: str, operands: list[list[Name]], fit: float = 1) -> Iterator[Name]:
    """Fill a formula's pattern with each choice among the likeliest readings of its operands."""
    width = 3 if len(operands) < 4 else 2 if len(operands) < 7 else 1
    for chosen in product(*(names[:width] for names in operands)):
        fits = [name.fit for name in chosen]
        formula = to_text(parse(pattern.format(*(f"({name.formula})" for name in chosen))))
        pinned = tuple(dict.fromkeys(pin for name in chosen for pin in name.pinned))
        yield Name(formula, fit * (0.9 * min(fits) + 0.1 * sum(fits) / len(fits)), pinned)


@cache
def _listed() -> list[tuple[str, Name]]:
    with (Path(__file__).parent / "names.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    found = []
    for row in rows:
        term, _, definition = row["pinned"].partition("=")
        name = Name(row["formula"], float(row["fit"]), ((term, definition),) if term else ())
        found += [(text, name) for text in row["names"].split("|")]
    return found


def _spellings(label: str) -> set[str]:
    """Return a label as it is, without its brackets or its "total", and the acronym in it."""
    bare = re.sub(r" ?\(.*?\)|(?i: celkem$|^total )", "", label)
    return {label, bare, *re.findall(r"\(([A-Z/]{3,})\)", label)}


def _declared(catalogue: Catalogue) -> Iterator[tuple[str, Name]]:
    """Yield the labels and symbols of the catalogue's entries."""
    for key, entry in catalogue.items():
        if isinstance(entry, Model):
            labels = ((k, text) for k, p in entry.parts.items() for text in (p.cs, p.en) if text)
            yield from ((text, Name(f"{key}.{part}", 0.7)) for part, text in labels)
        if "." in key or isinstance(entry, Choice | Safeguard | Model):
            continue
        symbol = Text.of(entry.symbol)
        for label in (entry.cs, entry.en, symbol.cs, symbol.en, *OTHER_LABELS.get(key, ())):
            yield from ((text, Name(key, 1.0)) for text in sorted(_spellings(label)))


@cache
def _on_forms() -> list[tuple[str, Name]]:
    """List the labels of the forms' lines. A line that is only part of an item fits it loosely."""
    found = []
    for form in FORMS:
        for key, line in form.lines.items():
            if not line.items or line.kind == "total":
                continue
            sign, item = line.items[0]
            is_whole = item == key or form.recipes.get(item) == ((sign, key),)
            name = Name(("-" if sign < 0 else "") + item.lstrip("?"), 1.0 if is_whole else 0.5)
            found += [(text, name) for text in (line.label.cs, line.label.en, *line.wordings)]
    return found


def _wordings(catalogue: Catalogue) -> list[_Wording]:
    """Gather all names. A wording that several entries share is sure of none of them."""
    known: dict[tuple[str, ...], dict[str, _Wording]] = defaultdict(dict)

    def worded(names: Iterable[tuple[str, Name]]) -> list[_Wording]:
        texts = [(tidy(text), name) for text, name in names]
        return [
            _Wording(stems(text), name, bool(_ORDERED.search(text)), numbers(text))
            for text, name in texts
            if set(stems(text)) - _EMPTY
        ]

    for source in (_declared(catalogue), _on_forms()):
        new = [each for each in worded(source) if each.name.formula not in known[each.stems]]
        sure = {(each.stems, each.name.formula) for each in new if each.name.fit == 1}
        rivals = Counter(said for said, _ in sure)
        rivals.update(said for said, meanings in known.items() if meanings)
        for each in sorted(new, key=lambda each: each.name.fit):
            fit = min(each.name.fit, _SHARED if rivals[each.stems] > 1 else 1)
            known[each.stems][each.name.formula] = replace(each, name=replace(each.name, fit=fit))
    for each in worded(_listed()):
        known[each.stems][each.name.formula] = each
    return [each for meanings in known.values() for each in meanings.values()]


class Names:
    """The names of everything in a catalogue. Lookups are remembered."""

    def __init__(self, catalogue: Catalogue):
        self._catalogue = catalogue
        self._models = catalogue.of_kind(Model)
        self._wordings = _wordings(catalogue)
        self._with_stem: dict[str, list[int]] = defaultdict(list)
        for index, wording in enumerate(self._wordings):
            for stem in wording.stems:
                self._with_stem[stem].append(index)
        self._by_formula: dict[str, Name] = {}
        for key, ratio in catalogue.of_kind(Ratio).items():
            for called, definition in ratio.definitions.items():
                pinned = ((key, called),) if len(ratio.definitions) > 1 else ()
                formula = to_text(parse(definition.formula))
                self._by_formula.setdefault(formula, Name(key, 1, pinned))
        self._alike = cache(self._stems_like)
        self._read = cache(self._reading)
        self._plain = cache(self._by_words)

    def of(self, label: str) -> list[Name]:
        """Return what a row's label may name, best first."""
        if label.strip() in self._catalogue and "_" in label:
            return [Name(label.strip(), 1.0)]
        if len(label) > _LONGEST:
            return []
        text = tidy(label)
        found = [*self._read(without_part_number(text)), *self._as_models(text)]
        is_in_days = bool(_IN_DAYS.search(plain(label)))
        if is_in_days and not any("days" in name.formula for name in _best(found)[:1]):
            found += self._read(re.sub(r"^(?:obrat\w* )?(?!.*\bdoba)", "doba obratu ", text))

        def ceiling(name: Name) -> float:
            """Keep a name unsure if the label's unit, or whose figure it is, speaks against it."""
            entry = self._catalogue.get(name.formula)
            if hints(label) & {"peers", "benchmark", "plan"}:
                return 0.6
            if is_in_days and not (entry.unit is DAYS if entry else "days" in name.formula):
                return 0.6
            return _SHARED if entry and entry.unit is AMOUNT and "percent" in hints(label) else 1

        return _best(replace(name, fit=min(name.fit, ceiling(name))) for name in found)

    def in_caption(self, text: str) -> list[Name]:
        """Return the ratios and terms that a caption or a heading mentions, likeliest first."""
        said = stems(tidy(text[: 2 * _LONGEST]))
        places = {
            stem: place
            for place, word in enumerate(said)
            for stem, likeness in self._alike(word).items()
            if likeness >= 0.95
        }
        mentioned = [
            each
            for index in sorted({index for stem in places for index in self._with_stem[stem]})
            if places.keys() >= set((each := self._wordings[index]).stems)
        ]
        found = []
        for each in mentioned:
            entry = self._catalogue.get(each.name.formula)
            if entry and not isinstance(entry, Term):
                continue
            at = {places[stem] for stem in each.stems}
            is_scattered = len(set(said[min(at) : max(at) + 1]) - _IDLE) > len(at)
            is_inside = any(set(each.stems) < set(other.stems) for other in mentioned)
            factor = (0.7 if is_scattered else 1) * (0.45 if is_inside else 1)
            is_amount = entry and not isinstance(entry, Ratio)
            found += _scaled([each.name], factor * (0.6 if is_amount else 1))
        return _best(found)

    def models(self, text: str) -> list[str]:
        """Return the keys of the models that a label, a title or a caption may name."""
        return list(self._models_in(tidy(text[: 2 * _LONGEST]))[0])

    def part_names(self, label: str, model: Model) -> list[str]:
        """Return the parts of a model, such as `x3`, that a label may name by its words."""
        text = without_part_number(tidy(label[:_LONGEST]))
        fits: dict[str, float] = {}
        if model.key.startswith("grunwald") and (found := re.match(r"([aelptu]) ?/ ?\1\b", text)):
            fits[f"x{'aelptu'.index(found[1]) + 1}"] = 1
        meant = {name.formula: name.fit for name in self._read(text) if name.fit >= 0.55}
        for called, part in model.parts.items():
            term = self._catalogue.get(f"{model.key}.{called}")
            formulas = [f"{model.key}.{called}"]
            if isinstance(term, Term):
                formulas += [to_text(parse(each.formula)) for each in term.definitions.values()]
            formulas += [self._by_formula[f].formula for f in formulas if f in self._by_formula]
            scores = [meant.get(formula, 0) for formula in formulas]
            for own in filter(None, (part.cs, part.en)):
                own = re.sub(
                    r" (podle|v testu|v modelu|in the|in a|by|as) ?.*|^szif ", "", tidy(own)
                )
                wording = _Wording(stems(own), Name(called, 1))
                numerator = _Wording(stems(re.split("/| to ", own)[0]), Name(called, 0.6))
                scores += [self._fit(stems(text), each)[0] for each in (wording, numerator)]
                scores += [meant.get(n.formula, 0) for n in self._plain(own) if n.fit >= _SHARED]
            fits[called] = max(fits.get(called, 0), *scores)
        ranked = sorted(fits, key=lambda called: -fits[called])
        return [called for called in ranked if fits[called] >= 0.55 and called in model.parts]

    def _models_in(self, text: str) -> tuple[dict[str, float], str]:
        """Return the fit of each model that a text names, and the rest of the text."""
        fits: dict[str, float] = {}
        families = defaultdict(list)
        for key, model in self._models.items():
            if text in (tidy(model.cs), tidy(model.en), tidy(key)) and not key.startswith("altman"):
                fits[key] = 1.0
            families[key.partition("_")[0]].append(key)
        rest = "" if fits else text
        by_author = [
            (re.compile(rf"\b{re.escape(stem_of(author))}\w*"), keys)
            for author, keys in families.items()
            if len(author) > 5 and self._models[keys[0]].family != "own"
        ]
        for pattern, keys in (*_MODELS, *by_author):
            if not pattern.search(text) or (keys == ["index_bonity"] and "grunwald" in fits):
                continue
            rest = pattern.sub(" ", rest)
            is_settled = any(key in fits for key in keys)
            for key in keys:
                if key in self._models:
                    fits.setdefault(key, 0.5 if is_settled else _SHARED if keys[1:] else 1.0)
        return dict(sorted(fits.items(), key=lambda pair: -pair[1])), rest

    def _as_models(self, text: str) -> list[Name]:
        fits, rest = self._models_in(text)
        is_alone = set(stems(rest)) <= _IDLE | _ABOUT_MODELS and len(text) > 1
        return [Name(key, fit if is_alone else 0.6 * fit) for key, fit in fits.items()]

    def _reading(self, text: str) -> list[Name]:
        """Read a tidy label as a name, a formula, a phrase, or a name with a remark."""
        text = re.sub(r"(?<=[a-z).]) (?:[+-]?\d+[,.]\d+|\+?1/\d)$", "", text)  # a part's weight
        found = list(self._plain(text))
        if text.count(" - ") == 1 and not (found and found[0].fit >= _SHARED):
            # A dash may stand before another name of the same thing, or after a heading.
            halves = self._as_halves(text)
            if halves and halves[0].fit > _SHARED:
                return _best(halves)
            if next(self._as_formula(text), None):
                found += _scaled(self._read(text.partition(" - ")[2]), _QUALIFIED)
        if not found or found[0].fit < _SHARED:
            found = _best([*found, *self._as_formula(text), *self._as_phrase(text)])
            same = [(self._by_formula.get(name.formula), name) for name in found]
            found += [
                Name(key.formula, 0.99 * name.fit, key.pinned + name.pinned)
                for key, name in same
                if key
            ]
        if not found or found[0].fit < _SHARED:
            found += self._as_halves(text)
        return _best(found)

    def _as_halves(self, text: str) -> list[Name]:
        if inner := re.fullmatch(r"([^()]+) \(([^()]+)\) ([^()]+)", text):
            text = f"{inner[1]} {inner[3]} ({inner[2]} {inner[3]})"  # okamžitá (peněžní) likvidita
        found = next(filter(None, (each.fullmatch(text) for each in _TWO_HALVES)), None)
        if not found:
            return []
        first, second = (self._read(half.strip()) for half in found.groups())
        if re.fullmatch(r"[*x] ?\d+", found[2]):  # The row may hold the amount or the product.
            times = found[2].lstrip("*x ")
            return [*_scaled(first, _SHARED), *_combined(f"{{}} * {times}", [first], _SHARED)]
        if "/" in found[2] and not second:  # a unit such as Kč/l
            return _scaled(first, 0.5)
        if not second and found[2] == "".join(word[0] for word in found[1].split()):
            return first  # Its initials add nothing to a name.
        if len(found[1].strip()) < 3 and "=" in text and not first:
            return second
        both = [
            Name(one.formula, max(one.fit, other.fit), one.pinned or other.pinned)
            for one, other in product(first, second)
            if one.formula == other.formula and min(one.fit, other.fit) >= 0.55
        ]
        return [
            *both,
            *_scaled(first, _QUALIFIED),
            *_scaled(second, _SHARED if "=" in text else 0.6),
        ]

    def _operand(self, text: str) -> list[Name]:
        letter = re.fullmatch(r"(?:celk\S* )?([a-z])", text)
        found = self._plain(_LETTERS.get(letter[1], "") if letter else text)
        if not letter and not (found and found[0].fit >= _SHARED):
            found = _best([*found, *self._as_phrase(text)])
        return [name for name in found if name.fit >= max(0.5, found[0].fit - 0.2)]

    def _as_formula(self, text: str) -> Iterator[Name]:
        """Read a label such as `OA/(KZ + KBÚ)`, whose operands are names and numbers."""
        text = re.sub(r"\b(short|long|non|pre)-", r"\1 ", text).replace("[", "(").replace("]", ")")
        text = text.removesuffix(" ratio")
        text = re.sub(r"\bkz ?\+ ?kbu\b", "kratkodobe zavazky a uvery", text.replace(" x ", " * "))
        text = re.sub(r"(zavazky) ?\+ ?kr\S+ (?:bank\S+ )?(uvery)", r"\1 a \2", text)
        pieces = [each.strip() for each in re.split(r"([-+*/()]| : )", text) if each.strip()]
        if "=" in text or not {"-", "+", "*", "/", ":"} & set(pieces) or len(pieces) > 25:
            return
        pattern, operands = "", []
        for piece in pieces:
            if re.fullmatch(r"[-+*/():]|(0|[1-9]\d{0,5})([.,]\d+)?", piece):
                pattern += piece.replace(",", ".").replace(":", "/") + " "
            else:
                pattern += "{} "
                operands.append(self._operand(piece))
        if operands and _is_arithmetic(pattern):
            yield from _combined(pattern, operands)

    def _as_phrase(self, text: str) -> Iterator[Name]:
        if found := _WITHOUT_SUBSIDIES.fullmatch(text):
            for name in self._operand(found[1]):
                if name.formula in self._catalogue:
                    yield replace(
                        name, formula=f"without_subsidies.{name.formula}", fit=name.fit * _SHARED
                    )
            return
        for pattern, formula, fit in _PHRASES:
            if found := pattern.fullmatch(text):
                operands = [self._plain(each) for each in found.groups()]
                close = [
                    [n for n in names if n.fit >= max(0.6, names[0].fit - 0.2)]
                    for names in operands
                ]
                yield from _combined(formula, close, fit)

    def _stems_like(self, word: str) -> dict[str, float]:
        """Return the known stems that a word may be. A known word is never taken for another."""
        if word in self._with_stem:
            return {word: 1.0}
        start = word.rstrip(".")
        found = {}
        if word != start or len(start) > 3:
            likeness = 0.98 if word != start else 0.92
            found = {stem: likeness for stem in self._with_stem if stem.startswith(start)}
        if word != start:
            found |= {stem: 1.0 for stem in stems(start)[:1] if stem in self._with_stem}
        elif len(word) > 4:
            # "Ne-" makes the opposite of a word, and is no typing error.
            near = [
                stem
                for stem in self._with_stem
                if abs(len(stem) - len(word)) < 2
                and (stem[:2] == word[:2] or stem[-3:] == word[-3:])
                and stem.startswith("ne") == word.startswith("ne")
            ]
            found |= dict.fromkeys(get_close_matches(word, near, n=2, cutoff=0.8), 0.92)
        return found

    def _fit(self, said: tuple[str, ...], wording: _Wording) -> tuple[float, int]:
        """Score a label's stems against a wording, and count the idle words that it leaves over."""
        left = list(wording.stems)
        matched, spare, least = [], [], 1.0
        for word in sorted(said, key=lambda each: each not in left):
            alike = {word: 1.0} if word in left else self._alike(word)
            if stem := next((stem for stem in left if stem in alike), None):
                left.remove(stem)
                matched.append((said.index(word), wording.stems.index(stem)))
                least = min(least, alike[stem])
            else:
                spare.append(word)
        extra = [
            w
            for w in spare
            if w not in _IDLE and not (w[-1] == "." and _IDLE & self._alike(w).keys())
        ]
        fit = wording.name.fit * least
        if left or extra:
            if {said[place] for place, _ in matched} <= _EMPTY or any(
                pair & set(left) and pair & set(extra) for pair in _OPPOSITES
            ):
                return 0.0, 0
            share = 2 * len(matched) / (2 * len(matched) + len(left) + len(extra))
            fit *= _QUALIFIED * share * (0.75 if left and extra else 1)
        order = [place for _, place in sorted(matched)]
        if wording.is_ordered and order != sorted(order):
            fit *= 0.5
        return fit, len(spare) if not (left or extra) else -1

    def _by_words(self, text: str) -> list[Name]:
        """Match a tidy label against every wording that shares enough of its words."""
        said = stems(text)
        shared = Counter(
            index
            for word in said
            for index in {i for stem in self._alike(word) for i in self._with_stem[stem]}
        )
        meaningful, counted = len(set(said) - _IDLE), numbers(text)
        scored = [
            (*self._fit(said, wording), wording)
            for index, count in sorted(shared.items())
            if 3.4 * count >= meaningful + len((wording := self._wordings[index]).stems)
        ]
        # The wording that takes in the most words is meant: "celková likvidita", not "likvidita".
        fewest = min((spare for fit, spare, _ in scored if fit and spare >= 0), default=-1)
        factors = {fewest: 1.0, -1: 0.6 if fewest >= 0 else 1.0}
        return _best(
            replace(
                each.name,
                fit=fit
                * factors.get(spare, _SHARED)
                * (1 if counted <= each.numbers else _QUALIFIED),
            )
            for fit, spare, each in scored
            if fit >= _LEAST
        )


def _is_arithmetic(pattern: str) -> bool:
    """Tell whether operands, operators and brackets follow one another as in a formula."""
    shape = re.sub(r"\{\}|[\d.]+", "x", pattern).replace(" ", "")
    while (shorter := re.sub(r"x[-+*/]x|\(x\)", "x", shape)) != shape:
        shape = shorter
    return shape == "x"
