import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import siann
from siann.languages.nan.numbers.cues import CUES
from siann.languages.nan.numbers.digitising import digitise
from siann.languages.nan.numbers.examples import corpus_examples, examples
from siann.languages.nan.numbers.measures import CURRENCIES, MEASURE_WORDS, UNITS
from siann.languages.nan.numbers.numerals import quantity, to_choice
from siann.languages.nan.numbers.rules import FORMS, read_number
from siann.languages.nan.syllables import is_legal
from siann.text.tables import read_table
from tests.benchmarks.numbers import judge, syllables


def han(text, **options):
    """What is said for the numbers, signs and measure words."""
    tokens = siann.read(text, **options).tokens
    by_rule = (
        token for token in tokens if token.word.startswith("<") or token.decided_by.startswith("rule:")
    )
    return " ".join(
        token.han for token in by_rule if token.han and not re.fullmatch("[我你他不]們?", token.text)
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1", "it4"),
        ("1隻", "tsit8 tsiah4"),
        ("12隻", "tsap8 ji7 tsiah4"),
        ("2022隻", "nng7 tshing1 khong3 ji7 tsap8 ji7 tsiah4"),
        ("20,002,000", "nng7 tshing1 ban7 nng7 tshing1"),
        ("100000001元", "tsit8 ik4 khong3 it4 khoo1"),
        ("200倍", "nng7 pah4 pue7"),
        ("500年", "goo7 pah4 ni5"),
        ("1987年", "it4 kiu2 pat4 tshit4 ni5"),
        ("0933000111", "khong3 kiu2 sam1 sam1 khong3 khong3 khong3 it4 it4 it4"),
        ("12.5公斤", "tsap8 ji7 tiam2 ngoo2 kong1 kin1"),
        ("2月1日", "ji7 gueh8 it4 ho7"),
        ("2:05", "nng7 tiam2 khong3 goo7"),
        ("2樓", "ji7 lau5"),
        ("1萬2", "tsit8 ban7 ji7"),
    ],
)
def test_syllables(text, expected):
    assert siann.read(text).spell("numbered") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("民國98年12月3日", "九十八 年 十二月 三號"),
        ("2023/2/28", "二空二三年二月二十八號"),
        ("99.10.5", "九十九年十月五號"),
        ("13/2/2020", "二空二空年二月十三號"),
        ("9:00-17:45", "九點 到 十七點四十五分"),
        ("3~5月", "三到 五月"),
        ("2-4個人", "兩到四 个"),
        ("7/9開幕，來賓有7/9的人遲到", "七月九號 九分之七"),
        ("19:20開演，上半場比數19:20", "十九點二十分 十九比二十"),
        ("以4:1獲勝", "四比一"),
        ("已有1200年歷史", "一千兩百 年"),
        ("手機0955123123好不好", "空九五五一二三一二三"),
        ("手機300支", "三百 枝"),
        ("-3.5°C", "零下 三點五 度"),
        ("虧損-200元", "負 兩百 箍"),
        ("8-3=5", "八 減 三 等於 五"),
        ("5%至8%", "百分之五到八"),
        ("US$2.5億", "二點五億箍美金"),
        ("3萬500人", "三萬空五百 人"),
        ("90 km/h", "九十 公里每點鐘"),
        ("中山路2段7-1號3F", "二 七之一 號 三樓"),
        ("10.0.0.1", "十點空點空點一"),
        ("¾", "四分之三"),
    ],
)
def test_forms_in_context(text, expected):
    assert han(text) == expected


@pytest.mark.parametrize(
    "form",
    [form for form in FORMS if form.name.count("-or-") == 0 and form.name != "year"],
    ids=lambda form: form.name,
)
def test_each_form_reads_its_example(form):
    assert f"rule:{form.name}" in [token.decided_by for token in siann.read(form.example).tokens]


@pytest.mark.parametrize("cue", CUES, ids=lambda cue: cue.name)
def test_each_cue_votes_in_its_example(cue):
    entry = read_number(cue.example, re.search(r"\d", cue.example).start())[0]
    assert (entry.vote.rule, entry.choices[entry.vote.choice].sense) == (cue.name, cue.sense)


def test_the_tables_hold_only_real_syllables():
    spoken = " ".join([*MEASURE_WORDS.values(), *UNITS.values(), *CURRENCIES.values()])
    assert [syllable for syllable in re.findall(r"[a-z]+\d", spoken) if not is_legal(syllable)] == []


@given(st.integers(10, 10**12 - 1))
def test_a_quantity_comes_back_from_its_characters(number):
    text, _ = digitise(to_choice(quantity(str(number))).han.replace("空", "零") + "元")
    groups = re.fullmatch(r"(?:(\d+)億)?(?:(\d+)萬)?(\d*)元", text).groups()
    assert (
        sum(int(group or 0) * size for group, size in zip(groups, (10**8, 10**4, 1), strict=True)) == number
    )


@pytest.mark.parametrize("line", ["三四十人", "數百人", "一起十分高興", "千萬不要", "一一說明", "七八個"])
def test_rough_numbers_and_words_are_not_digitised(line):
    assert digitise(line) == (line, [])


@pytest.mark.parametrize(
    ("attributes", "text", "expected"),
    [
        ('"cardinal"', "2024", "兩千空二十四"),
        ('"ordinal"', "2", "第二"),
        ('"telephone"', "02-1234", "空二一二三四"),
        ('"date" format="dmy"', "3/4/2024", "二空二四年四月三號"),
        ('"date"', "20240501", "二空二四年五月一號"),
        ('"time"', "3:20", "三點二十分"),
        ('"fraction"', "12/25", "二十五分之十二"),
        ('"score"', "18:30", "十八比三十"),
        ('"currency"', "$119", "一百十九箍"),
        ('"unit"', "2 kg", "兩公斤"),
    ],
)
def test_say_as(attributes, text, expected):
    assert han(f"<say-as interpret-as={attributes}>{text}</say-as>", ssml=True) == expected


@pytest.mark.parametrize(
    ("kind", "text"), [("date", "2/30"), ("time", "25:00"), ("colour", "1"), ("characters", "好")]
)
def test_say_as_refuses_what_it_cannot_read(kind, text):
    with pytest.raises(siann.InputError, match=f"Bad SSML.*({kind}|{text})"):
        siann.read(f'<say-as interpret-as="{kind}">{text}</say-as>', ssml=True)


def test_the_examples_teach_every_sense_of_each_ambiguous_form():
    found = {(read_number(each.text, each.start)[0].word, each.sense) for each in examples()}
    assert {sense for shape, sense in found if shape == "<n/n>"} == {"date", "fraction"}
    assert {sense for _, sense in found} == {
        "date",
        "fraction",
        "time",
        "score",
        "range",
        "digits",
        "quantity",
    }
    assert list(corpus_examples("請打一一九", "d")) == [("請打119", 2, 5, "digits", "d")]


def test_the_reference_readings(shared):
    """Short forms and the other variants that it lists are not the ones that siann says."""
    rows = [row for _, row in read_table(shared / "reference/numbers.tsv", ("kind", "input", "tailo"))]
    wanted = [
        row for row in rows if not re.search("short|variant|percent", row["kind"]) and "(" not in row["input"]
    ]
    wrong = []
    for row in wanted:
        ours = siann.read(row["input"]).tokens
        reference = " ".join(syllables(siann.read(row["tailo"], source="taiwanese").spell("numbered")))
        number = " ".join(
            syllables(" ".join(token.reading for token in ours if re.search(r"\d", token.text)))
        )
        if number not in reference.replace(" tshe1", ""):
            wrong.append((row["input"], number, reference))
    assert len(wanted) > 30
    assert wrong == []


def test_numbers_in_the_news(shared):
    cases = list(judge(shared / "corpora/taiwanese/dev/news.tsv"))
    assert len({case.line for case in cases}) >= 500
    assert sum(case.right for case in cases) / len(cases) >= 0.95
