import pytest
from hypothesis import given
from hypothesis import strategies as st

import siann
from siann.errors import InputError
from siann.languages.cmn import numbers
from siann.languages.cmn.speller import FORMATS
from siann.training.cmn.sources import read_sentences
from tests.benchmarks.polyphones import verdicts


def read(text, **options):
    return siann.read(text, lang="cmn", **options)


@pytest.mark.parametrize(("corpus", "floor"), [("cpp", 0.971), ("g2pl", 0.98)])
def test_the_shipped_model_keeps_its_accuracy(shared, corpus, floor):
    right = verdicts(read_sentences(shared / "corpora/mandarin/dev" / f"{corpus}.tsv"))
    assert sum(right) / len(right) >= floor


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("白云", "bai2 yun2"),
        ("银行的行长", "yin2 hang2 de5 hang2 zhang3"),
        ("銀行的行長", "yin2 hang2 de5 hang2 zhang3"),
        ("信里只有两行字", "xin4 li3 zhi3 you3 liang3 hang2 zi4"),
        ("写了五行诗", "xie3 le5 wu3 hang2 shi1"),
        ("阴阳五行", "yin1 yang2 wu3 xing2"),
        ("这样做也行", "zhe4 yang4 zuo4 ye3 xing2"),
        ("事故的确切原因", "shi4 gu4 de5 que4 qie4 yuan2 yin1"),
        ("他的确来了", "ta1 di2 que4 lai2 le5"),
        ("单先生", "shan4 xian1 sheng5"),
        ("他姓曾", "ta1 xing4 zeng1"),
        ("隻", "zhi1"),
    ],
)
def test_words_rules_and_surnames_in_either_script(text, expected):
    assert read(text).spell("numbered") == expected


def test_formats():
    reading = read("西安的绿茶，很好")
    assert str(reading) == "xī'ān de lǜchá, hěn hǎo"
    assert reading.spell("zhuyin") == "ㄒㄧ ㄢ ˙ㄉㄜ ㄌㄩˋ ㄔㄚˊ ㄏㄣˇ ㄏㄠˇ"
    assert reading.spell("numbered") == "xi1 an1 de5 lv4 cha2 hen3 hao3"


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("1998年", "一九九八年"),
        ("300年", "三百年"),
        ("10,020", "一万零二十"),
        ("2个", "两个"),
        ("第2个", "第二个"),
        ("3.14", "三点一四"),
        ("14:05", "十四点零五分"),
        ("35%", "百分之三十五"),
        ("3/4", "四分之三"),
        ("-5℃", "负五摄氏度"),
        ("3-5天", "三到五天"),
        ("$25", "二十五美元"),
        ("拨110", "拨幺幺零"),
    ],
)
def test_numbers(text, spoken):
    assert read(text).spell("han") == spoken


@pytest.mark.parametrize("form", numbers.FORMS, ids=lambda form: form.name)
def test_each_form_of_number_takes_its_example(form):
    assert f"rule:{form.name}" in [token.decided_by for token in read(form.example).tokens]


def test_say_as_and_phoneme():
    text = '<speak><say-as interpret-as="digits">120</say-as><phoneme ph="háng">行</phoneme></speak>'
    assert read(text, ssml=True).spell("numbered") == "yi1 er4 ling2 hang2"
    with pytest.raises(InputError, match="say-as"):
        read('<speak><say-as interpret-as="date">40/40</say-as></speak>', ssml=True)


def test_a_user_lexicon_wins():
    assert read("垃圾", lexicon={"垃圾": "ㄌㄜˋ ㄙㄜˋ"}).spell("numbered") == "le4 se4"


@pytest.mark.parametrize(
    ("text", "surface"),
    [
        ("你好", "ni2 hao3"),
        ("展览馆", "zhan2 lan2 guan3"),
        ("小老虎", "xiao3 lao2 hu3"),
        ("好，好", "hao3 hao3"),
        ("一天", "yi4 tian1"),
        ("一个", "yi2 ge4"),
        ("第一天", "di4 yi1 tian1"),
        ("11个", "shi2 yi1 ge4"),
        ("统一了", "tong3 yi1 le5"),
        ("看一看", "kan4 yi5 kan4"),
        ("不是", "bu2 shi4"),
        ("不来", "bu4 lai2"),
        ("好不好", "hao3 bu5 hao3"),
    ],
)
def test_sandhi(text, surface):
    assert read(text).spell("numbered", tones="surface").replace("ge5", "ge4") == surface


def test_speech_is_refused():
    with pytest.raises(InputError, match="Only Taiwanese can be spoken"):
        siann.say("你好", lang="cmn")


@given(st.text("行长了一不著乾儿个年第0123456789.,:/-%$ a，𠀀😀", max_size=25), st.sampled_from(FORMATS))
def test_any_text_is_covered_and_can_be_spelled(text, format):
    reading = read(f"好{text}")
    assert "".join(token.text for token in reading.tokens) == f"好{text}"
    assert reading.spell(format, tones="surface")
