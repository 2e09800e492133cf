import re

import pytest

import siann
from scripts.prosody.marked import judge
from siann.languages.nan.spoken_words import split_words
from siann.languages.nan.tone_groups import place_words
from siann.v1.token_pb2 import TOKEN_KIND_NUMBER, TOKEN_KIND_WORD


def grouped(clause, closing="."):
    """From words as han/reading/tag, the Han with # after each group and -- before what is neutral."""
    fields = [word.split("/") for word in clause.split()]
    words = [
        word
        for han, reading, tag in fields
        for word in split_words(
            reading, han, tag, TOKEN_KIND_NUMBER if tag == "m" else TOKEN_KIND_WORD, False, False
        )
    ]
    pieces = []
    for word, place in zip(words, place_words(words, closing), strict=True):
        if place.neutral_from is not None:
            pieces.append(f"{word.han[: place.neutral_from]}--{word.han[place.neutral_from :]}")
        else:
            pieces.append(word.han + "#" * (place.ending == "citation"))
    return re.sub("#--", "--", "".join(pieces))


@pytest.mark.parametrize(
    ("clause", "expected"),
    [
        ("老師/lau7-su1/n 買/be2/v 物件/mih8-kiann7/n", "老師#買物件#"),
        ("我/gua2/r 的/e5/uj 冊/tsheh4/n", "我的冊#"),
        ("學生/hak8-sing1/n 的/e5/uj 冊/tsheh4/n", "學生#的冊#"),
        ("明仔載/bin5-a2-tsai3/t 會/e7/v 落雨/loh8-hoo7/v", "明仔載#會落雨#"),
        ("教室/kau3-sik4/n 內/lai7/f 真/tsin1/d 熱/juah8/a", "教室內#真熱#"),
        ("這/tse1/r 是/si7/v 新/sin1/a 學校/hak8-hau7/n", "這#是新學校#"),
        ("貓/niau1/n 佮/kah4/c 狗/kau2/n", "貓#佮狗#"),
        ("原來/guan5-lai5/d 是/si7/v 你/li2/r", "原來#是你#"),
        ("三/sann1/m 本/pun2/q 冊/tsheh4/n", "三本冊#"),
        ("兩萬三千/nng7-ban7-sann1-tshing1/m 箍/khoo1/q", "兩萬#三千箍#"),
        ("五月一日/goo7-gueh8-it4-jit8/m", "五月#一日#"),
        ("陳/tan5/nr 老師/lau7-su1/n 來/lai5/v", "陳老師#來#"),
        ("陳/tan5/nr 先生/sian1-sinn1/n", "陳--先生"),
        ("伊/i1/r 行/kiann5/v 出去/tshut4-khi3/v", "伊行--出去"),
        ("我/gua2/r 揣/tshue7/v 你/li2/r", "我揣--你"),
        ("予/hoo7/p 人/lang5/n 拍/phah4/v", "予人拍#"),
        ("食/tsiah8/v 了/liau2/v 真/tsin1/d 飽/pa2/a", "食了#真飽#"),
        ("揣/tshue7/v 攏/long2/d 無/bo5/v", "揣攏無#"),
        ("好/ho2/a 啦/lah4/y", "好--啦"),
    ],
)
def test_groups_follow_parts_of_speech(clause, expected):
    assert grouped(clause) == expected


def test_a_final_bo_is_neutral_only_in_a_question():
    assert grouped("好/ho2/a 無/bo5/v", "?") == "好--無"
    assert grouped("揣/tshue7/v 無/bo5/v") == "揣無#"


@pytest.mark.parametrize("source", ["mandarin", "taiwanese"])
def test_a_subject_and_a_clause_each_end_a_group(source):
    tokens = siann.read("政府開放市場，學生參加活動", source=source, explain=True).tokens
    ends = [syllable.group_end for token in tokens for syllable in token.syllables]
    assert [at for at, end in enumerate(ends) if end] == [1, 5, 7, 11]


@pytest.mark.parametrize(("part", "floor"), [("train", 0.94), ("test", 0.875)])
def test_group_ends_agree_with_the_marked_paragraphs(shared, part, floor):
    verdicts = list(judge(shared / "reference/sandhi-marked.tsv", part))
    assert sum(verdict.agrees for verdict in verdicts) / len(verdicts) >= floor
