import pytest

from siann.errors import InputError
from siann.languages.tha.orthography import letter_name, tone
from siann.languages.tha.speller import FALLING, HIGH, LOW, MID, RISING, parse_reading, spell_reading


@pytest.mark.parametrize("written", ["pʰeː˧.laː˧", "phe:0-la:0", "/pʰeː˧laː˧/", "PHE:0.LA:0"])
def test_every_spelling_gives_one_form(written):
    assert parse_reading(written) == "pʰeː˧-laː˧"


@pytest.mark.parametrize("written", ["", "phlaw", "phlaw7", "เพลา", "zzz1"])
def test_a_bad_reading_is_refused_with_advice(written):
    with pytest.raises(InputError, match="Write IPA"):
        parse_reading(written)


def test_formats():
    reading = parse_reading("ta:k1 sa1-ma:j4")
    assert spell_reading(reading, "ipa") == "taːk̚˨˩ sa˨˩.maːj˩˩˦"
    assert spell_reading(reading, "numbered") == "taːk̚1 sa1 maːj4"


@pytest.mark.parametrize(
    ("tone_class", "mark", "rhyme", "expected"),
    [
        ("mid", "", "aː", MID),
        ("high", "", "aːn", RISING),
        ("high", "", "ak̚", LOW),
        ("low", "", "ak̚", HIGH),
        ("low", "", "aːk̚", FALLING),
        ("low", "\u0e48", "aː", FALLING),
        ("low", "\u0e49", "aː", HIGH),
        ("mid", "\u0e49", "aːn", FALLING),
    ],
)
def test_tone_follows_class_mark_and_rhyme(tone_class, mark, rhyme, expected):
    assert tone(tone_class, mark, rhyme) == expected


def test_letter_names():
    assert [letter_name(letter) for letter in "กส"] == ["kɔː˧", "sɔː˩˩˦"]
