import pytest

from siann.languages.nan.atoms import cut_atoms
from siann.languages.nan.lexicon import Lexicon
from siann.storage.dictionary import PackedDictionary, pack_dictionary
from siann.v1.token_pb2 import TOKEN_KIND_SKIPPED


def record(*readings, joins=False):
    return [joins, 0, *([reading, "", 1000 // len(readings)] for reading in readings)]


RECORDS = {
    "我": record("gua2", "guan2"),
    "吃": record("tsiah8"),
    "火車": record("hue2-tshia1"),
    "站+": record("tsam7"),
    "黃+": record("hong5"),
    "黃+surname": record("ng5"),
    "文+": record("bun5"),
    "雄+": record("hiong5"),
    "怎麼": record("an2-tsuann2"),
    "這樣": record("an2-ne1"),
    "怎麼這樣": record("na2 e7 an2-ne1", joins=True),
    "我吃": record("never1"),
}
SIMPLIFIED = str.maketrans("車黃麼這樣動網還過開", "车黄么这样动网还过开")
LEXICON = Lexicon(PackedDictionary(pack_dictionary("words", RECORDS), "words"), SIMPLIFIED)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("我吃", [["gua2", "guan2"], ["tsiah8"]]),
        ("怎麼這樣", [["na2 e7 an2-ne1"]]),
        ("火車站", [["hue2-tshia1"], ["tsam7"]]),
        ("黃文雄", [["ng5"], ["bun5"], ["hiong5"]]),
    ],
    ids=["words", "a phrase", "an unknown word", "a name"],
)
def test_candidates(text, expected):
    entries = LEXICON.cut(text)
    assert [[choice.reading for choice in entry.choices] for entry in entries] == expected
    assert sum(entry.size for entry in entries) == len(text)


def test_a_character_with_no_reading_is_kept_as_skipped():
    assert [entry.kind for entry in LEXICON.cut("𰻞")] == [TOKEN_KIND_SKIPPED]


@pytest.mark.parametrize("words", ["我 家", "還 要", "很 漂亮", "搬 不 動", "不過 我"])
def test_jieba_is_mended_where_it_hides_an_ambiguous_word(words):
    assert " ".join(word for word, _ in cut_atoms(words.replace(" ", ""), SIMPLIFIED)) == words
