import re
import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

import siann
from siann.languages.nan.latin.names import LETTERS, WORDS
from siann.languages.nan.latin.reading import SIGN_NAMES
from siann.languages.nan.latin.sounding import sound_out
from siann.languages.nan.syllables import is_legal


def illegal(reading):
    return [syllable for syllable in re.findall(r"[a-z]+\d", reading) if not is_legal(syllable)]


@pytest.mark.parametrize(
    ("text", "reading", "rule"),
    [
        ("GDP", "tsi1-li1-phi1", "rule:letters"),
        ("ＳＯＳ", "e1-su3-oo1-e1--su3", "rule:letters"),
        ("U.K.", "iu1-khe1", "rule:letters"),
        ("π", "phai1", "rule:letters"),
        ("GOOGLE", "ku1-koo1", "rule:loan-word"),
        ("ChatGPT", "tshiat8-tsi1-phi1-thi1", "rule:compound"),
        ("Obama", "oo1-ba1-ma1", "rule:foreign-word"),
        ("Zürich", "ju1-li1--tshi3", "rule:foreign-word"),
        ("Tâi-lâm", "tai5-lam5", "written"),
        ("a1@b.tw", "e1 it4 sio2-niau2-tshi2 bi1 tiam2 thi1-ta1-pu1-liu1", "rule:address"),
    ],
)
def test_one_token_each(text, reading, rule):
    assert [(token.reading, token.decided_by) for token in siann.read(text).tokens] == [(reading, rule)]


def test_digits_and_acronyms_among_han_are_all_spoken():
    tokens = siann.read("第2部DVD和USB都丟了").tokens
    assert [token.reading for token in tokens if token.text.isascii()] == [
        "ji7",
        "li1-bui1-li1",
        "iu1-e1-su3-bi1",
    ]


def test_an_address_ends_before_the_full_stop():
    tokens = siann.read("見https://example.org/a?b=1.").tokens
    assert [token.text for token in tokens] == ["見", "https://example.org/a?b=1", "."]


def test_the_tables_hold_only_real_syllables():
    assert set(string.ascii_lowercase) <= LETTERS.keys()
    assert illegal(" ".join([*LETTERS.values(), *WORDS.values(), *SIGN_NAMES.values()])) == []


@given(st.text(string.ascii_lowercase, min_size=1, max_size=20))
def test_any_word_is_sounded_in_real_syllables(word):
    reading = sound_out(word)
    assert reading
    assert illegal(reading) == []
