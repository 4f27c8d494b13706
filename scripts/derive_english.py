#!/usr/bin/env python3
"""Derives the open-class lexicons of `en` from WordNet 3.0 (Debian: wordnet-base)."""

from __future__ import annotations

import argparse
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

CREDIT = "Derived from WordNet 3.0, copyright 2006 Princeton University (see WORDNET-LICENSE), by derive_english.py."
SENSE_TYPES = {"1": "noun", "2": "verb", "3": "adj", "4": "adv", "5": "adj"}

# The weight of a word that WordNet's tagged corpus has once. Each doubling of its count takes off about 0.7.
WEIGHT_OF_ONE = 10.0
UNSEEN_COUNT = 0.4

PLURAL = "NOUN;Number=Plur"
PRESENT = "VERB;Number=Sing;Person=3;Tense=Pres;VerbForm=Fin"
PAST = "VERB;Tense=Past;VerbForm=Fin"
PARTICIPLE = "VERB;Tense=Past;VerbForm=Part"
GERUND = "VERB;VerbForm=Ger"
# As in grammars/en/inflection.lexc.
INFLECTION_WEIGHTS = {PLURAL: 1.25, PRESENT: 2.25, PAST: 1.5, PARTICIPLE: 1.5, GERUND: 1.75}
DEGREE_WEIGHT = 1.5

# WordNet lists no exception for a form that is spelt like its lemma.
UNCHANGED_PAST = set(
    "beset bet bid broadcast burst cast cost cut forecast hit hurt let offset put quit read rid set shed shut slit "
    "split spread thrust upset".split()
)
UNCHANGED_PARTICIPLE = set("become come outrun overcome overrun run".split())
UNCHANGED_PLURAL = set("aircraft bison deer fish moose offspring salmon series sheep species swine trout".split())
NOT_COMPARATIVES = set("after bitter earnest forest former further honest inner latter modest outer upper".split())
# These are spelt like irregular plurals, but are more often words of their own.
NOT_PLURALS = set(
    "cola crying data dive dolmen ephemera graffiti guilder gurnard hypochondria lei limen pleura trivia".split()
)
# WordNet has an irregular plural for these, but the regular one is the usual.
USUALLY_REGULAR = set("brother bus camera cola cow dogma duo forum formula index penny stadium virus".split())
# These are in closed.lexc.
AUXILIARIES = {"be", "do", "have"}

Row = tuple[str, str, str]


def synset_words(wordnet: Path, pos: str) -> Iterator[tuple[str, list[str]]]:
    """The offset of each synset, and its words in their own letter case."""
    for line in (wordnet / f"data.{pos}").read_text(encoding="utf-8").splitlines():
        if not line.startswith(" "):
            fields = line.split()
            words = fields[4 : 4 + 2 * int(fields[3], 16) : 2]
            yield fields[0], [re.sub(r"\(\w+\)$", "", word) for word in words]


def spellings(wordnet: Path, pos: str) -> list[str]:
    return sorted({word for _, words in synset_words(wordnet, pos) for word in words})


def noun_senses(wordnet: Path) -> dict[tuple[str, int], str]:
    """How each sense of a noun is spelt: the first of "japan" is Japan, and a later one is the lacquer."""
    synsets = dict(synset_words(wordnet, "noun"))
    senses = {}
    for line in (wordnet / "index.noun").read_text(encoding="utf-8").splitlines():
        if not line.startswith(" "):
            lemma, _, count, *rest = line.split()
            for number, offset in enumerate(rest[-int(count) :], start=1):
                spelt = [word for word in synsets[offset] if word.lower() == lemma]
                senses[lemma, number] = lemma if lemma in spelt else spelt[0]
    return senses


def corpus_counts(wordnet: Path) -> Counter[tuple[str, str]]:
    """Nouns are counted in their own letter case, and other words in lower case."""
    counts: Counter[tuple[str, str]] = Counter()
    nouns = noun_senses(wordnet)
    for line in (wordnet / "cntlist.rev").read_text(encoding="utf-8").splitlines():
        key, number, count = line.split()
        lemma, sense = key.split("%")
        pos = SENSE_TYPES[sense[0]]
        spelt = nouns.get((lemma, int(number)), lemma) if pos == "noun" else lemma
        counts[spelt, pos] += int(count)
    return counts


def exceptions(wordnet: Path, pos: str) -> dict[str, list[str]]:
    forms = defaultdict(list)
    for line in (wordnet / f"{pos}.exc").read_text(encoding="utf-8").splitlines():
        form, *lemmas = line.split()
        for lemma in lemmas:
            if lemma != form:
                forms[lemma].append(form)
    return forms


def weight(count: float) -> float:
    """In steps of a half, so that words share their endings in the automaton."""
    return round(2 * (WEIGHT_OF_ONE - math.log(max(count, UNSEEN_COUNT)))) / 2


def verb_rows(lemma: str, forms: list[str]) -> Iterator[Row]:
    """WordNet does not say which form is which, but their shapes do."""

    def head(form: str) -> str:
        return form.split("_")[0]

    pasts = [form for form in forms if not head(form).endswith(("ing", "s"))]
    strong = [form for form in pasts if re.search(r"(en|wn|rn|ne|ain)$", head(form))]
    if any(re.search(r"a(ng|nk|m|n)$", head(form)) for form in pasts):
        strong += [form for form in pasts if re.search(r"u(ng|nk|m|n)$", head(form))]
    for form in forms:
        if form not in pasts:
            yield lemma, form, GERUND if head(form).endswith("ing") else PRESENT
            continue
        if form not in strong:
            yield lemma, form, PAST
        if form in strong or not (strong or lemma in UNCHANGED_PARTICIPLE):
            yield lemma, form, PARTICIPLE
    if lemma in UNCHANGED_PAST | {"beat"}:
        yield lemma, lemma, PAST
    if lemma in UNCHANGED_PAST | UNCHANGED_PARTICIPLE:
        yield lemma, lemma, PARTICIPLE


def irregular_rows(pos: str, lemma: str, forms: list[str]) -> list[Row]:
    if pos == "verb":
        return list(verb_rows(lemma, forms))
    if pos == "noun":
        if re.search(r"(?<!hu)(?<!sha)(?<!talis)(?<!otto)(?<!cai)man$", lemma) and lemma.islower():
            forms = [*forms, lemma[:-2] + "en"]
        return [(lemma, form, PLURAL) for form in sorted({*forms, *({lemma} & UNCHANGED_PLURAL)})]
    return [(lemma, form, f"{pos.upper()};Degree={'Sup' if form.endswith('st') else 'Cmp'}") for form in forms]


def continuation(pos: str, lemma: str, rows: list[Row]) -> str:
    """A regular form that an irregular one stands in for is kept, at a higher weight."""
    tags = {tag for _, _, tag in rows}
    if lemma.isdigit():
        return "Cardinal"
    if pos == "noun":
        return "IrregularNoun" if tags and lemma not in USUALLY_REGULAR else "Noun"
    if pos == "verb":
        return "Verb" + ("OwnPast" if PAST in tags else "") + ("OwnGerund" if GERUND in tags else "")
    is_short = len(re.findall(r"[aeiouy]+", lemma)) <= 2 and lemma.isalpha() and lemma.islower()
    if pos == "adj":
        return "Adjective" if is_short and not tags else "PlainAdjective"
    return "Adverb" if is_short and not tags and not lemma.endswith("ly") else "PlainAdverb"


def inflection_penalty(pos: str, lemma: str, known: set[str], irregular_forms: set[str], verbs: set[str]) -> float:
    """WordNet has "greater", "services" and "attached" as words of their own. They are more often inflections."""

    def is_form_of(stems: set[str], ending: str) -> bool:
        stem = lemma.removesuffix(ending)
        return stem != lemma and len(stem) > 2 and not stems.isdisjoint({stem, stem + "e", re.sub("i$", "y", stem)})

    if pos == "noun":
        if lemma in irregular_forms and lemma not in NOT_PLURALS:
            return 4
        singular = re.sub("ies$", "y", lemma).removesuffix("s")
        is_plural = lemma.endswith("s") and not lemma.endswith("ss") and len(lemma) > 3
        return 3 if is_plural and not known.isdisjoint({singular, lemma[:-1]}) else 0
    if pos == "verb":
        return 0
    if lemma in irregular_forms or is_form_of(known, "er") or is_form_of(known, "est"):
        return 0 if lemma in NOT_COMPARATIVES else 5
    return 2.5 if pos == "adj" and (is_form_of(verbs, "ed") or is_form_of(verbs, "ing")) else 0


def lexc_entry(lemma: str, following: str, entry_weight: float) -> str:
    escaped = re.sub(r"[0%!:;<>#\"]", lambda special: "%" + special[0], lemma)
    return f'{escaped} {following} "weight: {entry_weight:g}" ;'


def derive(wordnet: Path, out: Path) -> None:
    counts = corpus_counts(wordnet)
    lexicons: dict[str, list[str]] = defaultdict(list)
    table = []
    verbs = set(spellings(wordnet, "verb"))
    for pos, name in [("noun", "Nouns"), ("verb", "Verbs"), ("adj", "Adjectives"), ("adv", "Adverbs")]:
        words, irregular = spellings(wordnet, pos), exceptions(wordnet, pos)
        common = {word for word in words if word.islower()}
        irregular_forms = {form for forms in irregular.values() for form in forms}
        for lemma in words:
            if pos == "verb" and lemma in AUXILIARIES:
                continue
            # But for nouns, the counts ignore letter case, so they go to the common word if there is one.
            is_shadowed = lemma not in common and lemma.lower() in common
            count = counts[lemma, pos] if pos == "noun" else 0 if is_shadowed else counts[lemma.lower(), pos]
            own_weight = weight(count)
            own_weight += inflection_penalty(pos, lemma, common, irregular_forms, verbs)
            if pos == "noun" and lemma != lemma.lower():
                lexicons["Names"].append(lexc_entry(lemma, "Name", own_weight))
                continue
            rows = irregular_rows(pos, lemma, irregular.get(lemma, []))
            lexicons[name].append(lexc_entry(lemma, continuation(pos, lemma, rows), own_weight))
            for row in rows:
                rarity = 4 if pos == "noun" and lemma in USUALLY_REGULAR else 0
                form_weight = own_weight + INFLECTION_WEIGHTS.get(row[2], DEGREE_WEIGHT) + rarity
                table.append("\t".join([*row, f"{form_weight:g}"]))
    for name, entries in lexicons.items():
        text = "\n".join([f"! {CREDIT}", "", f"LEXICON {name}", *entries, ""])
        (out / f"{name.lower()}.lexc").write_text(text, encoding="utf-8")
    (out / "irregular.tsv").write_text("\n".join([f"# {CREDIT}", *table, ""]), encoding="utf-8")
    header = [line for line in (wordnet / "data.adv").read_text(encoding="utf-8").splitlines() if line.startswith(" ")]
    (out / "WORDNET-LICENSE").write_text("".join(re.sub(r"^ +\d+ ?", "", line).rstrip() + "\n" for line in header))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wordnet", type=Path, default=Path("/usr/share/wordnet"))
    parser.add_argument("--out", type=Path, default=Path(__file__).parent.parent / "lexicons" / "en")
    arguments = parser.parse_args()
    derive(arguments.wordnet, arguments.out)


if __name__ == "__main__":
    main()
