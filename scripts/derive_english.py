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
# What is added for a standard form that is not the usual one, and for an archaic one.
VARIANT_WEIGHT = 1.0
RARE_WEIGHT = 4.0

# WordNet lists no exception for a form that is spelt like its lemma.
UNCHANGED_PAST = set(
    "beset bet bid broadcast burst cast cost cut forecast hit hurt let offset put quit read rid set shed shut slit "
    "split spread thrust upset".split()
)
UNCHANGED_PARTICIPLE = set("become come outrun overcome overrun run".split())
# These pasts are participles too, though their verb has another.
ALSO_PARTICIPLES = set("backslid slid trod".split())
UNCHANGED_PLURAL = set("aircraft bison deer fish moose offspring salmon series sheep species swine trout".split())
NOT_COMPARATIVES = set("after bitter earnest forest former further honest inner latter modest outer upper".split())
# These are spelt like irregular plurals, but are more often words of their own.
NOT_PLURALS = set(
    "cola crying data dive dolmen ephemera graffiti guilder gurnard hypochondria lei limen pleura trivia".split()
)
# WordNet has an irregular plural for these, but the regular one is the usual.
USUALLY_REGULAR = set(
    """adenoma alkali antenna aorta aquarium arena auditorium aura bandit beef brother bureau bus cafeteria camera
    carcinoma cicada cola colon coma concerto contralto corona cow crescendo cry dogma duo dwarf edema formula forum
    gas genius gymnasium index lemma mausoleum opera ovary pea penny pelvis plateau podium retina rostrum sanatorium
    schema sol sole solo soprano stadium stamen stigma swami taxi tempo torso trauma turf ultimatum vacuum vagina
    virtuoso virus""".split()
)
# After a consonant, -o takes -es in these, and -s in all others.
TAKES_OES = set(
    """antihero buffalo cargo domino echo embargo forego forgo go hero misdo mosquito no outdo outgo overdo potato redo
    reecho superhero tomato tornado torpedo undergo undo veto volcano""".split()
)
# A regular plural is a mistake after these endings, if WordNet has an irregular one. "abacuses" is none.
NEVER_REGULAR = r"(man|foot|tooth|goose|mouse|louse|child|^ox|f|fe|sis|xis|z|o|[-_].*)$"
ONLY_LEARNED_PLURAL = set("alga alumnus bacterium criterion datum larva phenomenon stimulus stratum".split())
UNCOUNTABLE = set(
    """advice baggage clothing courage equipment evidence feedback fun furniture garbage hardware homework housework
    information jewellery jewelry knowledge legislation luck luggage machinery mankind music progress rubbish scenery
    software stuff traffic""".split()
)
# Other nouns that look like plurals, as "news" and "goods" do, have no plural.
SINGULAR_IN_S = set("biceps lens summons triceps".split())

# WordNet has irregular forms for these verbs, but the regular ones are the usual.
USUALLY_WEAK = set(
    """abide benefit beseech bias burn bus caddie caddy chide chivy cleave clothe combat coordinate dive dream focus
    gild gird gnaw grave heave honey lade lean leap learn misspell overflow plead prove reeve rive saw shave shrive ski
    skydive smell sneak spell spill spoil stave stymie swap taxi thrive unclothe undergird unlearn upheave whipsaw
    worship""".split()
)
# These have a regular past too, in some sense or other.
ALSO_WEAK = set(
    """awake bet bid broadcast cost floodlight fly forecast hamstring hang interweave kidnap kneel lie light program
    quit rend ring shine shoe slay slink speed spotlight strive tread wake weave wed wind dwell""".split()
)
# After a vowel, a last l doubles in British spelling only, unless it is stressed, as in these.
STRESSED_L = r"(pel|trol|excel|rebel|annul|extol|fil|rol|stil|appal|thral|corral|gel)$"
ARCHAIC = set(
    """addrest begat bestrid blest bypast chid curst forbad gan gelt gript molten pent reft shrunken slidden smit
    squilgee sunken transfixt wrought""".split()
)
# WordNet has these as exceptions, but they are other words or other spellings of the lemma.
NOT_FORMS = set("abye co-ordinate halfways offer tranship".split())
# The adverbs that take -er and -est.
GRADED_ADVERBS = set(
    "cheap close deep early fast high late long loud low near quick slow soon straight tight wide".split()
)
# Adjectives of two syllables that take them, besides those in -y, -ow and -le.
GRADED_ADJECTIVES = set("clever common cruel handsome mature pleasant polite quiet remote severe stupid tender".split())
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
            if lemma != form and form not in NOT_FORMS:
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
    strong = [form for form in pasts if re.search(r"(en|wn|rn|ne|ain)$", head(form)) and not form.endswith("shone")]
    if any(re.search(r"a(ng|nk|m|n)$", head(form)) for form in pasts):
        strong += [form for form in pasts if re.search(r"u(ng|nk|m|n)$", head(form))]
    for form in forms:
        if form not in pasts:
            yield lemma, form, GERUND if head(form).endswith("ing") else PRESENT
            continue
        if form not in strong:
            yield lemma, form, PAST
        if form in strong or form in ALSO_PARTICIPLES or not (strong or lemma in UNCHANGED_PARTICIPLE):
            yield lemma, form, PARTICIPLE
    if lemma in TAKES_OES:
        yield lemma, lemma + "es", PRESENT
    if lemma in UNCHANGED_PAST | {"beat"}:
        yield lemma, lemma, PAST
    if lemma in UNCHANGED_PAST | UNCHANGED_PARTICIPLE:
        yield lemma, lemma, PARTICIPLE


def irregular_rows(pos: str, lemma: str, forms: list[str]) -> list[Row]:
    if pos == "verb":
        return list(dict.fromkeys(verb_rows(lemma, forms)))
    if pos == "noun":
        if re.search(r"(?<!hu)(?<!sha)(?<!talis)(?<!otto)(?<!cai)man$", lemma) and lemma.islower():
            forms = [*forms, lemma[:-2] + "en"]
        if lemma in TAKES_OES:
            forms = [*forms, lemma + "es"]
        return [(lemma, form, PLURAL) for form in sorted({*forms, *({lemma} & UNCHANGED_PLURAL)})]
    return [(lemma, form, f"{pos.upper()};Degree={'Sup' if form.endswith('st') else 'Cmp'}") for form in forms]


def regular_form(lemma: str, tags: str) -> str:
    """As grammars/en/spelling.xfst spells it."""
    ending = {PLURAL: "s", PRESENT: "s", GERUND: "ing"}.get(tags, "ed")
    if ending != "s" and re.fullmatch(r"[b-df-hj-np-tv-z]*(qu)?[aeiou][bdglmnprtv]", lemma):
        return lemma + lemma[-1] + ending
    if ending != "ing" and re.search(r"[b-df-hj-np-tv-z]y$", lemma):
        return lemma[:-1] + ("ies" if ending == "s" else "ied")
    if ending == "s":
        return lemma + ("es" if re.search(r"([sxz]|[cs]h)$", lemma) else "s")
    if ending == "ing":
        return re.sub(r"(?<=[b-df-hj-np-tv-xzu])e$", "", re.sub("ie$", "y", lemma)) + ending
    return lemma.removesuffix("e") + ending


def is_usually_regular(pos: str, lemma: str) -> bool:
    if re.search(r"[^aeiou]o$", lemma) and pos == "noun":
        return lemma not in TAKES_OES and not re.search(r"[-_]", lemma)
    if pos == "verb":
        has_unstressed_l = re.search(r"([^aeiou][aeiou]|ia|ua|ue)l$", lemma) and not re.search(STRESSED_L, lemma)
        return lemma in USUALLY_WEAK or bool(has_unstressed_l)
    return pos == "noun" and lemma in USUALLY_REGULAR


def standing(pos: str, lemma: str, tags: str, rows: list[Row]) -> str:
    """How the regular form with these tags stands: "" if it is the usual one, "Rarer", or "Wrong"."""
    own = {form for _, form, own_tags in rows if own_tags == tags and form not in ARCHAIC}
    if not own or is_usually_regular(pos, lemma) or regular_form(lemma, tags) in own:
        return ""
    if pos == "verb":
        has_weak_past = not any(own_tags == PAST for _, _, own_tags in rows)
        is_standard = lemma in ALSO_WEAK and tags in (PAST, PARTICIPLE) or tags == PARTICIPLE and has_weak_past
        return "Rarer" if is_standard else "Wrong"
    is_wrong = re.search(NEVER_REGULAR, lemma) or lemma in ONLY_LEARNED_PLURAL | UNCHANGED_PLURAL - {"fish"}
    return "Wrong" if is_wrong else "Rarer"


def noun_continuations(lemma: str, rows: list[Row], irregular_forms: set[str]) -> list[str]:
    looks_plural = re.search(r"([^aiousé'.]s|ies)$", lemma) and lemma not in SINGULAR_IN_S
    if looks_plural:
        return ["Singular"]
    is_plural = (
        lemma in irregular_forms and not rows and re.search(r"(men|children|feet|teeth|geese|mice|oxen)$", lemma)
    )
    plural = "Wrong" if lemma in UNCOUNTABLE or is_plural else standing("noun", lemma, PLURAL, rows)
    misspelt = (
        ["WrongOes"] if re.search(r"[^aeiou]o$", lemma) and not any(row[1].endswith("oes") for row in rows) else []
    )
    return [f"NounWith{plural}Plural" if plural else "Noun", *misspelt]


def verb_continuations(lemma: str, rows: list[Row]) -> list[str]:
    slots = {PRESENT: "Third", PAST: "Past", PARTICIPLE: "Participle", GERUND: "Gerund"}
    forms = [standing("verb", lemma, tags, rows) + slot for tags, slot in slots.items()]
    return ["Verb"] if forms == list(slots.values()) else ["Base", *forms]


def graded_continuation(pos: str, lemma: str, rows: list[Row], is_inflected: bool) -> str:
    """Only a short word is compared by -er and -est, and not one that is an inflection itself."""
    syllables = len(re.findall(r"[aeiouy]+", re.sub(r"(?<=[^l])e$|(?<=[aeiou]l)e$", "", lemma)))
    is_short = len(re.findall(r"[aeiouy]+", lemma)) <= 2 and lemma.isalpha() and lemma.islower()
    if pos == "adv":
        return "Adverb" if lemma in GRADED_ADVERBS and not rows else "PlainAdverb"
    if rows or is_inflected:
        return "PlainAdjective"
    if lemma in GRADED_ADJECTIVES or is_short and (syllables == 1 or lemma.endswith(("y", "ow", "le"))):
        return "Adjective"
    return "UngradedAdjective" if is_short else "PlainAdjective"


def table_row(pos: str, row: Row, lemma_weight: float) -> str | None:
    """`None` for a form that the rules make too."""
    lemma, form, tags = row
    form_weight = lemma_weight + INFLECTION_WEIGHTS.get(tags, DEGREE_WEIGHT)
    if tags in INFLECTION_WEIGHTS and form == regular_form(lemma, tags):
        return None
    if form in ARCHAIC:
        tags, form_weight = tags + ";Style=Arch", form_weight + RARE_WEIGHT
    elif is_usually_regular(pos, lemma):
        form_weight += RARE_WEIGHT if lemma in USUALLY_REGULAR else VARIANT_WEIGHT
    return f"{lemma}\t{form}\t{tags}\t{form_weight:g}"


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
    table: list[str] = []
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
            penalty = inflection_penalty(pos, lemma, common, irregular_forms, verbs)
            own_weight = weight(count) + penalty
            if pos == "noun" and lemma != lemma.lower():
                lexicons["Names"].append(lexc_entry(lemma, "Name", own_weight))
                continue
            rows = irregular_rows(pos, lemma, irregular.get(lemma, []))
            if lemma.isdigit():
                continuations = ["Cardinal"]
            elif pos == "noun":
                continuations = noun_continuations(lemma, rows, irregular_forms)
            elif pos == "verb":
                continuations = verb_continuations(lemma, rows)
            else:
                continuations = [graded_continuation(pos, lemma, rows, penalty > 0)]
            lexicons[name].extend(lexc_entry(lemma, following, own_weight) for following in continuations)
            table.extend(filter(None, (table_row(pos, row, own_weight) for row in rows)))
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
