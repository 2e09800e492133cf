"""What a label does to the readings."""

import numpy as np
import pytest

from siann.learning.refit import outcomes, refit
from siann.snapshots.shelf import shipped_snapshot
from siann.v1.label_pb2 import Label
from siann.v1.lesson_pb2 import Case
from tests.learning.material import analyse, label, retraction, token_of

TEXT = "我們學校的操場很大。"


def test_a_label_settles_its_own_context_and_no_other(school):
    school.learn(label(TEXT, "我們", "lín"))
    token = school.read(TEXT, "我們")
    assert (token.reading, token.confidence, token.decided_by) == ("lin2", 1.0, "label")
    assert school.read(f"你看，{TEXT}真的。", "我們").reading == "lin2"
    assert school.read("我們明天去爬山。", "我們").reading != "lin2"


def test_several_labels_generalise_to_similar_contexts(school):
    texts = [
        TEXT,
        "我們學校有一千個學生。",
        "歡迎來我們學校參觀。",
        "他也在我們學校教書。",
        "昨天我們學校停電。",
    ]
    school.learn(*(label(text, "我們", "lín") for text in texts))
    token = school.read("老闆說我們學校沒有錢。", "我們")
    assert token.reading == "lin2" and token.decided_by != "label"
    assert school.read("老闆說我們可以回家了。", "我們").reading != "lin2"


def test_a_correction_replaces_and_a_retraction_restores(school):
    before = analyse(shipped_snapshot("nan"), TEXT, explain=True).tokens
    school.learn(label(TEXT, "我們", "lín", id="a"))
    entry = school.learn(label(TEXT, "我們", "in", id="a"))
    assert (school.read(TEXT, "我們").reading, entry.labels) == ("in1", 1)
    assert school.learn(retraction("a")).labels == 0
    assert analyse(school.served(), TEXT, explain=True).tokens == before


def test_of_two_labels_for_one_context_the_newer_wins(school):
    school.learn(label(TEXT, "我們", "lín", id="a"), label(TEXT, "我們", "in", id="b"))
    assert school.read(TEXT, "我們").reading == "in1"
    school.learn(retraction("b"))
    assert school.read(TEXT, "我們").reading == "lin2"


def test_a_new_word_is_read_everywhere(school):
    school.learn(label("他住在鱻犇村。", "鱻犇村", "tshinn-gû-tshuan"))
    token = school.read("鱻犇村的人很多。", "鱻犇村")
    assert (token.text, token.reading) == ("鱻犇村", "tshinn1-gu5-tshuan1")


def test_a_new_reading_becomes_a_candidate(school):
    school.learn(label(TEXT, "我們", "lín"))
    token = token_of(analyse(school.served(), "我們明天去爬山。", explain=True), "我們")
    assert "lin2" in [candidate.reading for candidate in token.candidates]


def test_a_word_can_be_left_unspoken(school):
    school.learn(label(TEXT, "操場", "-"))
    assert school.read(TEXT, "操場").reading == ""


def test_a_sentence_pair_teaches_its_words(school):
    school.learn(Label(id="p", language="nan", text="我們學校很大。", translation="lín ha̍k-hāu tsin tuā"))
    assert school.read("我們學校很大。", "我們").reading == "lin2"


@pytest.mark.parametrize(
    ("language", "text", "word", "reading"),
    [("cmn", "他很行。", "行", "hang4"), ("tha", "ฉันกินข้าว", "ข้าว", None)],
)
def test_each_language_learns(school, language, text, word, reading):
    reading = reading or analyse(shipped_snapshot(language), "น้ำ").tokens[0].reading
    school.learn(label(text, word, reading, language=language))
    assert token_of(analyse(school.served(language), text), word).reading == reading
    assert not school.served().layers


def test_confidence_is_refitted_to_how_often_it_was_right():
    def refitted(*, words, cases, right):
        """What becomes of a confidence of 0.9."""
        own = [(1, Case(senses=[1], confidence=0.9, right=n < right, aligned=True)) for n in range(cases)]
        shift, slope = refit([outcomes(own)] * words)
        return 1 / (1 + np.exp(-shift - slope * np.log(9)))

    assert refit([]).tolist() == [0, 1]
    assert refitted(words=250, cases=20, right=18) == pytest.approx(0.9, abs=0.01)
    assert refitted(words=250, cases=20, right=15) == pytest.approx(0.75, abs=0.015)
    assert refitted(words=1, cases=5000, right=3750) > 0.87


def test_labels_that_contradict_the_model_lower_its_confidence_in_other_words(school):
    trained = analyse(shipped_snapshot("nan"), "我們去", explain=True).tokens[0]
    other = next(each.reading for each in trained.candidates if each.reading != trained.reading)
    school.restart(margin=100)
    school.learn(*(label("我們去", "我們", other, id=str(number)) for number in range(200)))
    before, after = (
        token_of(analyse(each, "他不去"), "不") for each in (shipped_snapshot("nan"), school.served())
    )
    assert after.reading == before.reading and after.confidence < before.confidence
