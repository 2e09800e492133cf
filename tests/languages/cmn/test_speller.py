import pytest
from pypinyin.contrib.tone_convert import to_tone3
from pypinyin.pinyin_dict import pinyin_dict
from pypinyin.style.bopomofo import converter

from siann.errors import InputError
from siann.languages.cmn.speller import parse_reading, spell_reading

# The usual reading of each common character, less the interjections that have no vowel.
MARKED = sorted(
    {pinyin_dict.get(code, "a").split(",")[0] for code in range(0x4E00, 0x9FA6)} - {"ń", "ḿ", "hm", "n"}
)


def test_every_syllable_is_spelled_as_pypinyin_spells_it():
    for marked in MARKED:
        reading = parse_reading(marked)
        assert reading == to_tone3(marked, neutral_tone_with_five=True)
        assert spell_reading(reading, "pinyin") == marked
        assert sorted(spell_reading(reading, "zhuyin")) == sorted(converter.to_bopomofo(marked))
        assert parse_reading(spell_reading(reading, "zhuyin")) == reading


@pytest.mark.parametrize("written", ["yínháng", "Yin2hang2", "yin2-hang2", "ㄧㄣˊㄏㄤˊ"])
def test_a_word_may_be_written_in_one_piece(written):
    assert parse_reading(written) == "yin2-hang2"


@pytest.mark.parametrize("written", ["", "tsiah8", "hang7", "行"])
def test_what_is_no_reading_is_refused(written):
    with pytest.raises(InputError, match="Write pinyin or zhuyin"):
        parse_reading(written)
