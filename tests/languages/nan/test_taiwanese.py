"""Text that is already Taiwanese."""

import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

import siann
from siann.languages.nan.speller import FORMATS


def read(text):
    return siann.read(text, source="taiwanese")


@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize(
    "text",
    [
        "我欲食飯",
        "我beh食飯",
        "我 beh tsia̍h 飯",
        "Guá beh tsia̍h-pn̄g",
        "Góa beh chia̍h-pn̄g",
        "gua2 beh4 tsiah8-png7",
        "goa2 beh chiah8-png7",
        "GUÁ BEH TSIA̍H-PN̄G",
        "ｇｕａ２ ｂｅｈ４ ｔｓｉａｈ８ ｐｎｇ７",
    ],
)
def test_every_script_gives_the_same_syllables(text, form):
    assert read(unicodedata.normalize(form, text)).spell("numbered") == "gua2 beh4 tsiah8 png7"


def test_han_is_read_and_not_translated():
    assert read("伊走").spell("numbered") == "i1 tsau2"
    assert read("今天").spell("han") == "今天"
    assert len(read("今天").spell("numbered").split()) == 2


def test_capitals_hyphens_and_punctuation_are_kept():
    text = "Tâi-uân ê thinn-khì tsin hó--lah, lí kám tsai?"
    assert str(read(text)) == text
    assert read(text).spell("poj") == "Tâi-oân ê thiⁿ-khì chin hó--lah, lí kám chai?"


def test_hyphens_join_across_scripts():
    assert [token.reading for token in read("毋-thang").tokens] == ["m7-thang1"]


def test_offsets_count_code_points_outside_the_basic_plane():
    text = "𪜶兜有狗"
    result = read(text)
    assert result.spell("numbered") == "in1 tau1 u7 kau2"
    assert [text[token.start : token.end] for token in result.tokens] == [
        token.text for token in result.tokens
    ]
    assert result.tokens[-1].end == 4


@pytest.mark.parametrize("format", FORMATS)
def test_syllabic_nasals_in_every_format(format):
    assert len(read("ḿ pn̄g hn̂g hmh").spell(format).split()) == 4


def test_tone_9_stays_and_tone_6_is_said_as_7():
    result = read("ha̋ng-si6 si6-kang1")
    assert result.spell("numbered") == "hang9 si6 si6 kang1"
    assert result.spell("numbered", tones="surface") == "hang9 si7 si3 kang1"


def test_a_character_inside_a_word_is_not_the_auxiliary():
    assert read("欲望").spell("numbered", tones="surface") == "iok4 bong7"


def test_the_nasal_mark_of_poj():
    assert read("kiann-senn-huann").spell("poj") == "kiaⁿ-seⁿ-hoaⁿ"


@pytest.mark.parametrize(("text", "foreign"), [("買SIM卡", "SIM"), ("我用Facebook", "Facebook")])
def test_latin_that_is_not_taiwanese_is_still_spoken(text, foreign):
    (token,) = [token for token in read(text).tokens if token.text == foreign]
    assert token.reading
    assert token.decided_by != "written"


@given(
    st.text("我欲食的𪜶ahikmnpgtsóâⁿ·-12 8，\u0301\u030d\u0358", min_size=1, max_size=30).filter(str.strip)
)
def test_every_character_belongs_to_a_token(text):
    result = read(text)
    assert "".join(token.text for token in result.tokens) == text
    assert len(result.spell("numbered").split()) == len(result.spell("numbered", tones="surface").split())
