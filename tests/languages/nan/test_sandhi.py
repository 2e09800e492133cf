"""The tone changes, on words that are written out so that no lexicon has a say."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import siann
from siann.languages.nan.sandhi import Place, change_tones
from siann.languages.nan.syllables import BASES, legal_tones

SYLLABLES = sorted(base + tone for base in BASES for tone in legal_tones(base))


def surface(text, **options):
    return siann.read(text, source="taiwanese", **options).spell("numbered", tones="surface")


def rules(text):
    tokens = siann.read(text, source="taiwanese", explain=True).tokens
    return [syllable.rule for token in tokens for syllable in token.syllables]


@pytest.mark.parametrize(
    ("citation", "south", "north", "before_a", "first_of_three"),
    [
        ("kim1", "kim7", "kim7", "kim7", "kim9"),
        ("te2", "te1", "te1", "te1", "te1"),
        ("tsing3", "tsing2", "tsing2", "tsing1", "tsing2"),
        ("siap4", "siap8", "siap8", "siap8", "siap8"),
        ("khuah4", "khua2", "khua2", "khua1", "khua2"),
        ("ang5", "ang7", "ang3", "ang7", "ang9"),
        ("tang6", "tang3", "tang3", "tang7", "tang9"),
        ("tang7", "tang3", "tang3", "tang7", "tang9"),
        ("tit8", "tit4", "tit4", "tit4", "tit9"),
        ("peh8", "pe3", "pe3", "pe7", "pe9"),
        ("tsang9", "tsang9", "tsang9", "tsang9", "tsang9"),
    ],
)
def test_every_tone_in_every_table(citation, south, north, before_a, first_of_three):
    assert surface(f"{citation}-mia5") == f"{south} mia5"
    assert surface(f"{citation}-mia5", accent="north") == f"{north} mia5"
    assert surface(f"{citation}-a2") == f"{before_a} a2"
    assert surface("-".join([citation] * 3)).split()[:2] == [first_of_three, south]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sin1--e5", "sin1 e1"),
        ("ang5--e5", "ang5 e7"),
        ("ku7--e5", "ku7 e7"),
        ("be2--e5", "be2 e3"),
        ("phah4--i1", "phah4 i3"),
        ("kiann5--tshut4-lai5", "kiann5 tshut4 lai3"),
        ("tan5--sian1-sinn1", "tan5 sian3 sinn3"),
    ],
)
def test_neutral_and_following_tones(text, expected):
    assert surface(text) == expected


def test_beh_koh_and_khi_change_twice():
    assert surface("gua2 beh4 khi3 tai5-pak4") == "gua1 be1 khi1 tai7 pak4"
    assert surface("koh4 lai5") == "ko1 lai5"
    assert surface("gua2 beh4 khi3") == "gua1 be1 khi3"


def test_three_like_digits_are_no_triple():
    assert "triple" not in rules("電話0955555000")


def test_each_syllable_names_its_rule():
    assert rules("toh4-a2, ang5-ang5-ang5--e5") == [
        "before-a",
        "citation:clause-end",
        "triple",
        "sandhi",
        "citation:before-neutral",
        "following:written",
    ]


@given(
    st.lists(st.sampled_from(SYLLABLES), min_size=1, max_size=4).map(tuple),
    st.sampled_from(["south", "north"]),
)
def test_a_word_that_ends_its_group_keeps_its_last_tone_and_all_its_sounds(syllables, accent):
    links = ("", *"-" * (len(syllables) - 1))
    spoken = change_tones(syllables, links, Place("citation", "test"), accent, 0).syllables
    assert [said.group_end for said in spoken] == [False] * (len(syllables) - 1) + [True]
    assert f"{spoken[-1].base}{spoken[-1].surface_tone}" == syllables[-1].replace("6", "7")
    assert [said.base.removesuffix("h") for said in spoken] == [
        each[:-1].removesuffix("h") for each in syllables
    ]
