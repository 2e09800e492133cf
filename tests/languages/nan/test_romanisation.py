import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

import siann
from siann.errors import InputError
from siann.languages.nan.romanisation import parse_syllable, to_ipa, to_poj, to_tailo
from siann.languages.nan.speller import parse_reading, spell_reading
from siann.languages.nan.syllables import BASES, is_legal, legal_tones

SYLLABLES = sorted(base + tone for base in BASES for tone in legal_tones(base))
READINGS = st.lists(
    st.tuples(st.sampled_from(["-", " ", "--"]), st.sampled_from(SYLLABLES)), min_size=1, max_size=5
).map(lambda pieces: "".join(link + syllable for link, syllable in pieces).lstrip("- "))


@pytest.mark.parametrize(
    ("numbered", "tailo", "poj", "ipa"),
    [
        ("tsiah8", "tsia̍h", "chia̍h", "tɕiaʔ˥"),
        ("tshiunn3", "tshiùnn", "chhiùⁿ", "tɕʰĩũ˨˩"),
        ("puann3", "puànn", "pòaⁿ", "pũã˨˩"),
        ("guan2", "guán", "goán", "ɡuan˥˧"),
        ("hue2", "hué", "hóe", "hue˥˧"),
        ("gueh8", "gue̍h", "goe̍h", "ɡueʔ˥"),
        ("kui3", "kuì", "kùi", "kui˨˩"),
        ("iu5", "iû", "iû", "iu˨˦"),
        ("hoo7", "hōo", "hō͘", "hɔ˧"),
        ("ing1", "ing", "eng", "iəŋ˦"),
        ("sik4", "sik", "sek", "ɕiək̚˧˨"),
        ("jit8", "ji̍t", "ji̍t", "dʑit̚˥"),
        ("sannh4", "sannh", "sahⁿ", "sãʔ˧˨"),
        ("m7", "m̄", "m̄", "m̩˧"),
        ("ng5", "n̂g", "n̂g", "ŋ̍˨˦"),
        ("mng5", "mn̂g", "mn̂g", "mŋ̍˨˦"),
        ("hmh8", "hm̍h", "hm̍h", "hm̩ʔ˥"),
        ("tsang9", "tsa̋ng", "chăng", "tsaŋ˧˥"),
    ],
)
def test_spellings(numbered, tailo, poj, ipa):
    expected = [unicodedata.normalize("NFC", each) for each in (tailo, poj, ipa)]
    assert [spell(numbered) for spell in (to_tailo, to_poj, to_ipa)] == expected


@pytest.mark.parametrize("spell", [str, to_tailo, to_poj])
@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize("case", [str.lower, str.capitalize, str.upper])
def test_every_legal_syllable_comes_back(spell, form, case):
    assert [parse_syllable(unicodedata.normalize(form, case(spell(each)))) for each in SYLLABLES] == SYLLABLES


@pytest.mark.parametrize("spell", [str, to_tailo, to_poj])
def test_every_legal_syllable_comes_back_through_the_whole_reader(spell):
    assert (
        siann.read(" ".join(map(spell, SYLLABLES)), source="taiwanese").spell("numbered").split() == SYLLABLES
    )


def test_no_two_syllables_share_their_ipa():
    assert len({to_ipa(each) for each in SYLLABLES}) == len(SYLLABLES)


@pytest.mark.parametrize(
    ("written", "numbered"),
    [
        ("saN", "sann1"),
        ("chhiuN7", "tshiunn7"),
        ("hou7", "hoo7"),
        ("hō·", "hoo7"),
        ("jı̍t", "jit8"),
        ("mô", "moo5"),
    ],
)
def test_older_and_plain_text_spellings(written, numbered):
    assert parse_syllable(written) == numbered


@pytest.mark.parametrize("written", ["", "3", "tsiah2", "ka8", "ká2", "káà", "ka0", "the best", "fa1", "ka٣"])
def test_what_is_no_syllable(written):
    assert parse_syllable(written) is None


@given(READINGS, st.sampled_from(["tailo", "poj"]))
def test_a_reading_keeps_its_links_and_neutral_tones(reading, format):
    assert parse_reading(spell_reading(reading, format)) == reading


@given(st.text() | st.text("aeioumnghktscp-ⁿ·N128 \u0301\u030d\u0358"))
def test_any_text_is_legal_syllables_or_a_refusal(text):
    try:
        reading = parse_reading(text)
    except InputError as error:
        assert "Tâi-lô" in str(error)
    else:
        assert all(map(is_legal, spell_reading(reading, "numbered").split()))
