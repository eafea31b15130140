"""Sum up the author's convention: each definition that departs from ours, and its effect."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from fincore.catalogue import CATALOGUE
from fincore.catalogue.entries import Model, Ratio, Term, Zone
from fincore.catalogue.model_parts import PartTerm
from fincore.errors import FincoreError
from fincore.formulas import addends, parse
from fincore.topics.draft.candidates import SURE
from fincore.topics.draft.judged import Judged
from fincore.topics.draft.matching import GROWTH_BASE
from fincore.topics.draft.meanings import GROWTH, SIGNED_GROWTH, Calculator, Meaning
from fincore.topics.draft.names import Names
from fincore.topics.draft.variations import VARIATIONS
from fincore.topics.draft.verdicts import zone_of
from fincore.topics.draft.weights import factor_of, weight_of

WEIGHT = "weight"


@dataclass(frozen=True)
class Effect:
    """One cell that a choice changes, with its value under the definition that we start from."""

    judged: Judged
    cell: int
    otherwise: float

    @property
    def size(self) -> float:
        """The change as a share of the larger value, or 0 if the figure would be undefined."""
        right = self.judged.values[self.cell]
        if abs(self.otherwise - right) < 3 * self.judged.row.steps[self.cell]:
            return 1e-9  # It hardly shows.
        return float(
            np.nan_to_num(abs(self.otherwise - right) / max(abs(right), abs(self.otherwise), 1e-12))
        )

    def other_zone(self, model: Model) -> Zone | None:
        """Return the zone that a score would have otherwise, if that is another."""
        zone = zone_of(model, self.otherwise)
        return None if zone == zone_of(model, self.judged.values[self.cell]) else zone


@dataclass(frozen=True)
class AuthorsChoice:
    """A definition that the thesis follows, such as 365 for `days`, in place of `usual`.

    Unless it holds throughout, `scopes` are the ratios and parts of models that it holds for. It
    may have none, if only rows of amounts follow it. For a model's own weight, `choice` is like
    ``springate.x1.weight``. `usual` is empty if it is the definition that we start from.
    """

    choice: str
    option: str
    usual: str
    is_throughout: bool
    scopes: tuple[str, ...]
    effects: tuple[Effect, ...]

    @property
    def is_worked_out(self) -> bool:
        """Whether the definition is a formula that no list of ours has."""
        entry, is_listed = CATALOGUE.get(self.choice), (self.choice, self.option) in VARIATIONS
        return isinstance(entry, Term) and self.option not in entry.definitions and not is_listed

    @property
    def is_misreading(self) -> bool:
        """Whether the literature does not support the definition."""
        definition = getattr(CATALOGUE.get(self.choice), "definitions", {}).get(self.option)
        return bool(definition and definition.misreading)

    @property
    def settings(self) -> list[str]:
        """The choice as `--set` takes it."""
        prefixes = [""] if self.is_throughout else [f"{scope}." for scope in self.scopes]
        return [f"{prefix}{self.choice}={self.option}" for prefix in prefixes]


def _alternatives(
    calculator: Calculator, meaning: Meaning, convention: Mapping[str, str]
) -> Iterator[tuple[str, str, str, Meaning]]:
    """Yield each choice in a meaning, with its scope and the meaning without it."""
    for scope, choice, option in meaning.settings:
        rest = tuple(each for each in meaning.settings if each[1:] != (choice, option))
        if (usual := convention.get(choice, option)) != option:
            rest += ((scope, choice, usual),)
        own = meaning.key.partition(".")[0] if meaning.key.endswith(".points") else meaning.subject
        yield scope or own, choice, option, replace(meaning, settings=rest)
    if meaning.measure in (GROWTH, SIGNED_GROWTH):
        option = "signed" if meaning.measure == SIGNED_GROWTH else "absolute"
        if option != calculator.analysis.convention.binder.choice(GROWTH_BASE):
            other = GROWTH if option == "signed" else SIGNED_GROWTH
            yield "", GROWTH_BASE, option, replace(meaning, measure=other)
    if (
        (model := calculator.model_of(meaning.key))
        and meaning.formula != meaning.key
        and not meaning.base
    ):
        for sign, term in addends(parse(meaning.formula)):
            part = term.names[0].split(".")[1] if term.names else ""
            if (
                part
                and term.op == "*"
                and (used := sign * factor_of(term)) != weight_of(model, part)
            ):
                plain = replace(meaning, formula=meaning.key)
                yield "", f"{model.key}.{part}.{WEIGHT}", f"{used:g}", plain


def authors_choices(
    calculator: Calculator, labels: Names, judged: Iterable[Judged], convention: Mapping[str, str]
) -> list[AuthorsChoice]:
    """List the choices that change a printed figure, the one that changes most figures first."""
    effects: dict[tuple[str, str], dict[tuple[Judged, int], Effect]] = {}
    scopes: dict[tuple[str, str], dict[str, None]] = {}
    for own in judged:
        found = _alternatives(calculator, own.meaning, convention) if own.meaning else ()
        stated = {
            each for name in labels.of(own.row.label) if name.fit >= SURE for each in name.pinned
        }
        for scope, choice, option, other in found:
            if (choice, option) in stated and convention.get(choice) != option:
                continue  # The row's own label says so, as "operating margin" does.
            try:
                otherwise = calculator.values(other, own.row)
            except FincoreError:  # Without this definition, another would close a cycle.
                continue
            changed = own.row.gives(own.values) & ~own.from_table & ~own.row.gives(otherwise)
            for cell in np.flatnonzero(changed).tolist():
                effect = Effect(own, cell, float(otherwise[cell]))
                effects.setdefault((choice, option), {})[own, cell] = effect
                if isinstance(calculator.catalogue.get(scope), Ratio | PartTerm):
                    scopes.setdefault((choice, option), {})[scope] = None

    def chosen(choice: str, option: str) -> AuthorsChoice:
        own, usual = list(scopes.get((choice, option), ())), convention.get(choice, "")
        # A ratio's or a part's own definition needs no scope, unless it has two in the thesis.
        is_own = "." in choice or choice in own or choice == GROWTH_BASE
        is_throughout = usual == option or (is_own and not usual)
        own = [scope for scope in own if scope != choice and "." not in choice]
        listed = tuple(effects[choice, option].values())
        return AuthorsChoice(
            choice, option, usual * (usual != option), is_throughout, tuple(own), listed
        )

    return sorted((chosen(*key) for key in effects), key=lambda each: -len(each.effects))
