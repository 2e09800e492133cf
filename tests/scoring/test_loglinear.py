"""The collocation model's arrays against its formula, worked one word at a time."""

import math
import random
from collections import Counter
from itertools import pairwise, takewhile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from siann.lattice.entry import Choice, Entry
from siann.lattice.frame import REACH, Frame, starts_of
from siann.lattice.rows import TRAITS, sense_id, short_id, word_id
from siann.scoring.bigrams import EDGE, FIGURES, Bigrams
from siann.scoring.loglinear import LogLinear
from siann.scoring.positions import BAG, TEMPLATES
from siann.scoring.table import Table, mix
from siann.training.passages import UNKNOWN, Passage
from siann.v1.token_pb2 import TOKEN_KIND_PUNCTUATION, TOKEN_KIND_WORD

SPEECH = [["a", "b", "a", "b"], ["a", "b", "c"], ["c", "c", "c"], ["b", "a"]]
WIDTH = 1 + TRAITS + FIGURES
WORDS = [
    Entry("我", 1, (Choice("a", prior=0.75, traits=(1.5,)), Choice("b-c", prior=0.25)), tag="r", style=-2.3),
    Entry("不要", 2, (Choice("c", prior=0.5), Choice("", prior=0.5), Choice("b", prior=0)), tag="d"),
    Entry("山+", 1, (Choice("b", prior=0.5), Choice("a", prior=0.5, traits=(0, -2))), tag="r"),
    Entry("氣象署", 3, (Choice("a-c-b"),), tag="n", style=3.1),
    Entry("了", 1, (Choice(""),), tag="u"),
]
MARKS = [Entry(mark, 1, kind=TOKEN_KIND_PUNCTUATION) for mark in "，？"]
passages = st.lists(st.sampled_from(WORDS * 3 + MARKS), max_size=8) | st.lists(
    st.sampled_from(WORDS * 9 + MARKS), min_size=REACH + 2, max_size=REACH + 8
)


def text_of(entry):
    return entry.word.removesuffix("+")


def is_word(entry):
    return entry.kind == TOKEN_KIND_WORD


def side_slots(near, side):
    """`near` are the entries on one side, nearest first. An empty slot is left out."""
    clause, slots = list(takewhile(is_word, near)), {}
    seen = near[: 2 if clause else 1]
    for distance, entry in enumerate(seen, 1):
        slots[f"word {side * distance:+}"] = word_id(entry.word)
        slots[f"tag {side * distance:+}"] = short_id(entry.tag)
    outwards = "".join(text_of(entry)[::side] for entry in seen)
    for distance, character in enumerate(outwards[:2], 1):
        slots[f"character {side * distance:+}"] = ord(character)
    if clause:
        nearest = clause[0]
        slots["start of word -1" if side < 0 else "end of word +1"] = ord(text_of(nearest)[::side][-1])
        slots[f"shape {side:+}"] = 4 if nearest.word.endswith("+") else min(nearest.size, 3)
        slots["first word" if side < 0 else "last word"] = word_id(clause[-1].word)
    if side > 0 and len(clause) < len(near):
        slots["closing mark"] = word_id(near[len(clause)].word)
    return slots


def styles_of(target, left, right):
    clause = [target, *takewhile(is_word, left), *takewhile(is_word, right)]
    return [
        math.tanh(sum(entry.style for entry in entries) / scale)
        for entries, scale in ((clause, 6), ([target, *left, *right], 15))
    ]


def features_of(target, left, right):
    """Each feature's hash, with its strength."""
    slots = {"tag 0": short_id(target.tag), **side_slots(left, -1), **side_slots(right, 1)}
    for name, style in zip(("clause", "passage"), styles_of(target, left, right), strict=True):
        slots[f"style of the {name}"] = sum(style >= edge for edge in (-0.7, -0.25, 0.25, 0.7))
    for column, template in enumerate(TEMPLATES):
        first, second, *_ = *(slots.get(name, 0) for name in template), 0, 0
        yield mix(word_id(target.word), column, first, second).item(), 1
    for side, near in ((1001, left), (1002, right)):
        for entry in near[:BAG]:
            yield mix(word_id(target.word), side, word_id(entry.word)).item(), 0.4


def association(first, second):
    if not (first and second):
        return 0
    said = [syllable for line in SPEECH for syllable in (EDGE, *line)]
    alone, together = Counter(said), Counter(pairwise(said))
    return math.log((together[first, second] + 1) / (alone[first] * alone[second] / len(said) + 1))


def figures_of(choice, left, right):
    inside = [bool(near) and is_word(near[0]) for near in (left, right)]
    before = left[0].choices[0].reading.split("-")[-1] if inside[0] else EDGE
    after = right[0].choices[0].reading.split("-")[0] if inside[1] else EDGE
    own = choice.reading.split("-")
    joins = [association(before, own[0]), association(own[-1], after)]
    if not choice.reading:
        joins = [association(before, after) / 2] * 2
    by_place = [joins[side] * (inside[side] == wanted) for wanted in (True, False) for side in (0, 1)]
    traits = [*choice.traits, *[0] * TRAITS][:TRAITS]
    return [math.log(max(choice.prior, 1e-4)), *traits, *by_place]


def roomy_table(weights):
    """With so many buckets that no feature is taken for another, as one in some 20,000 is in a snapshot."""
    keys = np.array(sorted(weights), np.uint64)
    sizes = np.bincount((keys >> 46).astype(np.int64), minlength=1 << 18)
    values = np.array([weights[key] for key in keys.tolist()])
    return Table(starts_of(sizes), (keys >> 16).astype(np.uint16), keys.astype(np.uint16), values)


@given(st.lists(passages, min_size=1, max_size=3))
def test_the_arrays_equal_the_plain_formula(batch):
    batch = [[WORDS[0]], *batch]
    chance, weights, expected = random.Random(0), {}, []
    shared, of_pronouns, *by_style = np.random.default_rng(0).normal(size=(4, WIDTH))
    for entries in batch:
        for at, target in enumerate(entries):
            if len(target.choices) < 2:
                continue
            left, right = entries[:at][::-1][:REACH], entries[at + 1 :][:REACH]
            slopes = of_pronouns if target is WORDS[0] else shared
            slopes = slopes + np.dot(styles_of(target, left, right), by_style)
            features = list(features_of(target, left, right))
            for choice in target.choices:
                sense = sense_id(target.word, choice)
                own = sum(
                    weights.setdefault(feature | sense, chance.choice([0, chance.uniform(-1, 1)])) * strength
                    for feature, strength in features
                )
                expected.append(own + np.dot(figures_of(choice, left, right), slopes))
    model = LogLinear(
        [roomy_table({key: weight for key, weight in weights.items() if weight})],
        mix(short_id("r"), False),
        np.array([shared, of_pronouns]),
        np.array(by_style),
        Bigrams.count(SPEECH, least=1),
    )
    frame = Frame([Passage.of(entries, [UNKNOWN] * len(entries), fold=0).lattice for entries in batch])
    assert model.score(frame).scores.tolist() == pytest.approx(expected, abs=1e-4)
