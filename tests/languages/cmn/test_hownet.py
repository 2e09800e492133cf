"""The HowNet method, on a small made-up tree."""

import pytest

import siann
from siann.errors import SetupError
from siann.languages.cmn.hownet.folder import read_hownet
from siann.languages.cmn.hownet.new_words import NewWords
from siann.languages.cmn.hownet.similarity import parse_definition
from siann.languages.cmn.reader import HOWNET_VARIABLE
from siann.snapshots.shelf import SHIPPED
from tests.benchmarks.polyphones import new_word_scores

TREE = """
0 thing|物 0
1 place|处所 0
2 shop|店 1
3 office|机关 1
4 goods|货 0
5 cloth|布 4
6 act|动 6
7 move|移 6
8 walk|走 7
9 fly|飞 7
"""
GLOSSARY = """
行\tN\tshop|店
行\tV\twalk|走
银行\tN\toffice|机关,@keep|存
步行\tV\twalk|走
绸行\tN\tshop|店,#cloth|布
翔\tV\tfly|飞
绢\tN\tcloth|布
"""
RECORDS = "W_C=行\nG_C=N\nE_C=~伍, 雁~\nY_C=hang2\nDEF=shape|形\n\nW_C=行 G_C=V E_C= DEF=walk|走\n"
KNOWN = {"银行": ["yin2", "hang2"], "步行": ["bu4", "xing2"]}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "WHOLE.DAT").write_text(TREE, encoding="utf-8-sig")
    (tmp_path / "glossary.dat").write_text(GLOSSARY, encoding="utf-8")
    (tmp_path / "records.txt").write_text(RECORDS, encoding="gb18030")
    return tmp_path


@pytest.fixture
def new_words(folder):
    return NewWords(read_hownet(folder), lambda word: KNOWN.get(word, ()))


@pytest.mark.parametrize(
    ("first", "second", "distance", "similarity"),
    # Both trees are 2 high, so each edge costs 100 / (2 · 2).
    [
        ("店", "店", 0, 100),
        ("店", "处所", 1, 75),
        ("店", "机关", 2, 50),
        ("店", "布", 4, 0),
        ("店", "走", None, 0),
    ],
)
def test_sememe_distance_and_similarity(folder, first, second, distance, similarity):
    taxonomy = read_hownet(folder).taxonomy
    assert taxonomy.distance(first, second) == distance
    assert taxonomy.sememe_similarity(first, second) == similarity


def test_definitions_are_compared_relation_by_relation(folder):
    first, second = (
        parse_definition("shop|店,#cloth|布,@walk|走"),
        parse_definition("office|机关,#goods|货,%walk|走"),
    )
    # The heads give 50 and the # relations 75. 走 stands in different relations, so it gives nothing.
    assert read_hownet(folder).taxonomy.similarity(first, second) == 125


def test_each_sense_takes_the_reading_of_the_known_word_most_like_it(new_words):
    own = {record.definition: reading for record, reading in new_words.senses("行") if record.word == "行"}
    assert own == {"shop|店": "hang2", "walk|走": "xing2", "shape|形": "hang2"}


@pytest.mark.parametrize(
    ("word", "reading", "step"), [("雁行", "hang2", "example"), ("绸行", "hang2", "word")]
)
def test_an_example_and_then_the_words_own_sense_decide(new_words, word, reading, step):
    assert new_words.read(word, 1)[:2] == (reading, step)


def test_the_rest_of_the_word_decides_only_above_the_threshold(folder, new_words):
    assert new_words.read("翔行", 1) is None  # 飞 and 走 are 50 alike
    assert new_words.read("绢行", 1) is None
    (folder / "more.dat").write_text("徙\tV\tmove|移\n", encoding="utf-8")
    assert NewWords(read_hownet(folder), lambda word: KNOWN.get(word, ())).read("徙行", 1) == (
        "xing2",
        "rest",
        75,
    )


def test_the_reader_takes_hownets_vote(folder, monkeypatch):
    assert siann.read("绸行", lang="cmn").tokens[-1].reading == "xing2"
    monkeypatch.setenv(HOWNET_VARIABLE, str(folder))
    (folder / "own.snapshot").write_bytes((SHIPPED / "cmn.snapshot").read_bytes())
    tokens = siann.read("绸行", lang="cmn", snapshot=folder / "own.snapshot").tokens
    assert tokens[-1].reading == "hang2"


@pytest.mark.parametrize(
    ("tree", "message"), [(None, "no sememe trees"), ("0 a|甲 1\n1 b|乙 0", "no root"), ("0 a|甲", "line 1")]
)
def test_a_bad_folder_is_explained(folder, tree, message):
    (folder / "WHOLE.DAT").unlink()
    if tree:
        (folder / "WHOLE.DAT").write_text(tree, encoding="utf-8")
    with pytest.raises(SetupError, match=message):
        read_hownet(folder)


def test_new_words_are_read_as_well_as_in_the_paper(shared):
    assert new_word_scores(shared / "corpora")["all"].accuracy >= 0.84
