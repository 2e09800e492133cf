import pytest

from siann.training.nan.aligner import Aligner
from siann.training.nan.characters import Characters
from siann.training.nan.corpus import to_pair
from siann.training.nan.sources import SOURCES, Row
from siann.training.nan.translation import Translation, accentless

LISTED = {
    "我": [("gua2",)],
    "明天": [("bin5", "a2", "tsai3")],
    "學校": [("hak8", "hau7")],
    "去": [("khi3",)],
    "漂亮": [("sui2",)],
}


def aligned(mandarin, tailo):
    pair = to_pair(Row("", mandarin, "", tailo))
    Aligner(LISTED, {}, [pair]).align(pair)
    return [
        ("".join(word.text for word in pair.words[first:last]), pair.translation.reading(start, end))
        for first, last, start, end in pair.links
    ]


def test_an_unknown_word_between_anchors_gets_what_is_left():
    assert aligned("我明天不去學校", "gua2 bin5-a2-tsai3 bo5-ai3 khi3 hak8-hau7") == [
        ("我", "gua2"),
        ("明天", "bin5-a2-tsai3"),
        ("不", "bo5-ai3"),
        ("去", "khi3"),
        ("學校", "hak8-hau7"),
    ]


def test_a_word_that_taiwanese_drops_gets_no_syllable():
    assert aligned("我的學校", "gua2 hak8-hau7") == [("我", "gua2"), ("的", ""), ("學校", "hak8-hau7")]


@pytest.mark.parametrize(
    ("one", "other", "alike"),
    [("hue2", "he2", True), ("jit8", "lit8", True), ("senn1", "sinn1", True), ("guan2", "lan2", False)],
)
def test_an_accent_is_not_a_second_reading(one, other, alike):
    assert (accentless(one) == accentless(other)) == alike


def test_the_ministry_sets_the_accent_and_the_tone():
    news, ministry = SOURCES[:2]
    careless = Translation.parse("giam7-tiong7 e5 he2", "嚴重的火")
    characters = Characters({news: [careless], ministry: [Translation.parse("giam5 hue2", "嚴火")]})
    characters.mend_tones(careless)
    assert careless.reading(0, 4) == "giam5-tiong7 e5 he2"
    assert characters.standardise("he2", "火") == "hue2"
