"""Read from a thesis's words what kind of row, table or verdict they stand for.

The patterns are model-labelled. They are matched against text in lower case without diacritics.
"""

import re
from functools import lru_cache
from typing import Literal

from fincore.catalogue.entries import DISTRESS, GREY, SAFE, Grade, Model, Zone
from fincore.statements.vocabulary import plain
from fincore.topics.draft.stems import stems, tidy

Role = Literal["total", "mean", "score", "verdict", "constant", "weight", ""]

_PART = re.compile(
    r"(?:(?:ukazatel|ukazovatel|parametr|promenna|ratio) )?"
    r"(?:[xvrtkpbfa] ?(?P<digits>\d{1,2})(?![\d,]|\.\d)|x ?(?P<misread>[il|])(?= ?(?:[=:]|$))"
    r"|(?P<letter>[a-j])(?= ?(?:[=:]|$|\(| - )))(?![a-z])"
)
_SCORE = r"(?:z|zeta|x|g|ch|in ?\d*|ib|bi|gib|tz|qt|h|s|t|zt|agr|bdf)'*"
_ROLES: dict[Role, str] = {
    "constant": r"konstanta?|constant|intercept|absolutni clen|urovnova konstanta",
    "weight": r"vah[ay]( \w+)?|koeficienty?|weights?|coefficients?",
    "mean": r"((aritmeticky|prosty|celkovy|trilety) )?(prumer|priemer)( .*)?|[ø⌀∅]|mean|average"
    r"|(prumern|priemern)\w+ (znamka|hodnota|hodnoceni|pocet bodu)|(mean|average) (grade|score)",
    "score": rf"{_SCORE}(?: ?-? ?(?:score|skore|index|faktor))?(?: ?\(.*\))?|index(?: in ?\d*)?"
    r"|((celkov|vysledn)\w+ )?(skore|score|index|znamka)|vysledek( testu| modelu| indexu)?"
    r"|vysledna hodnota.*|hodnota (modelu|indexu|testu|funkce|z\b).*"
    r"|(total|final|overall) (score|grade)"
    r"|(σ )?(celkovy )?(pocet|soucet|suma) bod(u|ov)( celkem| spolu)?|body celkem|celkem bodu"
    r"|bodove hodnoceni|(total )?points|result",
    "total": r"(celkem|spolu|soucet|sucet|suma|uhrn|total|sum|[σ∑])( celkem)?( ?\(.*\))?",
    "verdict": r"((slovni|celkove|vysledne) )?(vy|z|o)?hodno[ct]eni\w?( podniku| situace| modelu)?"
    r"|pasmo|zona|kategori[ea]|klasifikac\w+|interpretac\w+|zaver|verdikt|rating|situace( podniku)?"
    r"|zarazeni.*|stav podniku|zone|verdict|category|assessment|evaluation|classification",
}
_HINTS = {
    "change": r"\bzmen[ayue]\b(?! stavu| zakladniho| vlastniho kapitalu$)|\brozdil\b|\brozdiel"
    r"|\babs(\.|olut|\b)|prirust|\bchanges?\b(?! in (own )?invent)|\bdifference|[δ∆]|diferenc",
    "growth": r"\br[ua]st(u|em)?\b|narust|\btempo|\brel(\.|\b)|relativ(?!ni vazanost)|growth"
    r"|(procent\w+|percent\w*|%) (zmen|change)|(zmen\w+|change|rozdil) \(?(v |in )?(%|procent)",
    "index": r"(retez|retaz|bazick)\w+ index|index\w* (rustu|zmeny|retez|bazick)|koeficient rustu"
    r"|^index(?: \d{2,4} ?/ ?\d{2,4})?$|(chain|base) index",
    "share": r"\bpodil(u|em)?\b|\bpodiel|\bstruktur|\bshares?\b|\bstructure|zastoupeni",
    "points": r"\bbod(y|u|ov\w*|ech)?\b|\bznam(k|ek)|\bpoints?\b|\bgrades?\b|obodov",
    "weighted": r"\bvazen|weighted|\bs vah|vynasoben|po vynasobeni|[*×] ?vah",
    "mean": r"\bprum(er|\.)|\bpriemer|\bmean\b|\baverage|[ø⌀∅]",
    "percent": r"%|procent|percent|per cent",
    "crowns": r"\b(kc|czk|korun\w*)\b",
    "thousands": r"\btis\b|\btisic|thousand|\b000\b|\b(tkc|tczk|kczk)\b",
    "millions": r"\bmil\b|\bmilion|million",
    "peers": r"\bvzor(ek|k)|konkuren|mezipodnik|srovnavan|srovnateln|porovnavan|\bpeers?\b"
    r"|competitor|\bsample\b|(soubor|skupin)\w* podnik|ostatni\w* podnik",
    "benchmark": r"odvetv|\bobor(u|ov\w+)?\b|\bsektor|doporuc|odporuc|optim[au]l?|\bfadn\b|nace\b"
    r"(?<![a-z]nace)|industry|\bsector|recommended|benchmark"
    r"|\b(prumer|priemer) (cr|sr)\b|\bnorma\b",
    "plan": r"\bplan(u|em|y|ovan\w+|ned)?\b|progno[sz]|predikovan|predpoved|\bnavrh|\bvariant"
    r"|\bscenar|ocekavan|forecast|propos|projec?t(ed|ion)|projekc|po (realizaci|zavedeni|opatreni)"
    r"|\bvyhled|simul",
    "other_period": r"\bminul|predchoz|previous|\bprior\b|last year|brutto|korekce|\bgross\b",
    "excluding": r"\b(bez|without|excluding|krome)\b(?!.*(dotac|podpor|subsid))",
    "without_subsidies": r"\bbez (\w+ ){0,2}(dotac|podpor)|(ocisten\w+ o|po odecteni) (\w+ )?dotac"
    r"|(without|excluding|net of) (\w+ )?subsid",
    "horizontal": r"horizont(al|\.)|analyza trendu",
    "vertical": r"verti[kc](al|\.)|procentni rozbor|common.size",
}
# The first pattern that a verdict has decides, so each negation stands before what it negates.
_TROUBLE = r"(bankrot|upad|ohroz|hroz|problem|rizik|tisn|potiz|bankrupt|threat|risk|distress|fail)"
_VERDICTS: list[tuple[str, tuple[Grade, ...]]] = [
    (
        r"\b(sed|siv)[aeouy]|\bgr[ae]y|nevyhran|nerozhod|neurcit|nejist|nejednozn|\bnelze",
        (GREY,),
    ),
    (r"\b(neni|not)\b.*(spatn|bad)|\b(urcit|mirn|drobn|some)\w* " + _TROUBLE, (GREY,)),
    (r"\b(ne(vy)?tvori|not creat)", (DISTRESS, GREY)),
    (
        rf"\b(bez|neni|nema|nejsou|nie je|mimo|no|not|without|nizk\w+|mal[aey]|low)\b.*{_TROUBLE}"
        rf"|\bne(hroz|ohroz|bankrot|spej|smeruj)|bezproblem|{_TROUBLE}.* (nizk|mal[ae]|low)",
        (SAFE,),
    ),
    (r"\b(neni|nema|nie je|not)\b", (DISTRESS, GREY)),
    (
        r"\b(ne|un)(prosper|bonit|uspok|zdrav|prizniv|dobr|stabil|solvent|vyhov|health|satisf|safe)"
        r"|insolv|podprumer",
        (DISTRESS,),
    ),
    (r"(?<!nad)prumer|priemer|stredn|average|medium|neutral|slabsi", (GREY,)),
    (
        _TROUBLE + r"|spatn|\bzl[aey]\b|slab|churav|\bnici|destr[ou]|zaporn|negativ"
        r"|\bbad|poor|weak|kriz|krach",
        (DISTRESS,),
    ),
    (
        r"prosper|bonit|uspokoj|zdrav|prizniv|dobr|vyborn|stabil|bezpec|tvor\w+ hodnot"
        r"|kladn|solvent"
        r"|siln|nadprumer|vyhov|safe|health|good|excellent|sound|satisf|creates",
        (SAFE,),
    ),
]


def part_number(label: str) -> int | None:
    """Return the number of the model's part that a label starts with: 3 for `X3 = …` or `C = …`."""
    found = _PART.match(tidy(label))
    if not found:
        return None
    if found["letter"]:
        return ord(found["letter"]) - ord("a") + 1
    return int(found["digits"] or 1) or None


def without_part_number(text: str) -> str:
    """Return a tidy label without the symbol of a model's part at its start."""
    found = _PART.match(text)
    return text[found.end() :].lstrip(" =:-") if found else text


@lru_cache(maxsize=8192)
def role(label: str) -> Role:
    """Say what a row does in its table, if its label names that and no indicator."""
    text = tidy(label)
    return next((name for name, pattern in _ROLES.items() if re.fullmatch(pattern, text)), "")


@lru_cache(maxsize=8192)
def hints(text: str) -> frozenset[str]:
    """Return what a label, a heading or a caption says of the figures' kind, unit and owner."""
    letters = " ".join(plain(text).split())
    found = {hint for hint, pattern in _HINTS.items() if re.search(pattern, letters)}
    if found & {"thousands", "millions"}:
        found.discard("crowns")
    return frozenset(found)


def zones_meant(words: str, model: Model) -> tuple[Zone, ...]:
    """Return the zones of a model that a printed verdict may mean, or none if it is unknown."""
    text = " ".join(plain(words).split()).strip(" .*")
    if exact := tuple(zone for zone in model.zones if text in (plain(zone.cs), plain(zone.en))):
        return exact
    if letters := re.fullmatch(
        r"(?:(?:kategori\w|category|rating|pasmo) )?([a-e]{1,3})(?: ?[-–:(].*)?", text
    ):
        mark = re.compile(rf"(?:^|\s){letters[1].upper()}(?::|$)")
        return tuple(zone for zone in model.zones if mark.search(zone.en))
    said = set(stems(text)) - set(stems("podnik firma situace financni ekonomicka je"))
    for zone in model.zones:
        for label in (zone.cs, zone.en):
            own = set(stems(plain(label.rpartition(":")[2])))
            if said and said == own - set(stems("podnik situace financni ekonomicka")):
                return (zone,)
    grades = next((grades for pattern, grades in _VERDICTS if re.search(pattern, text)), ())
    return tuple(zone for zone in model.zones if zone.grade in grades)
