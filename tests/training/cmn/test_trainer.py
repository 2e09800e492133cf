import pytest

import siann
from siann.errors import InputError
from siann.evaluation.polyphones import hard_polyphones
from siann.snapshots.shelf import FixedShelf
from siann.snapshots.snapshot import save_snapshot
from siann.training.cmn.sources import read_sentences
from siann.training.cmn.trainer import train

NAMES = "猫狗牛羊马鸡鸭鱼虎兔"


def test_a_corpus_teaches_a_reading_by_its_neighbour(tmp_path):
    """The corpus is made up, so that no dictionary could give its readings."""
    rows = [
        f"{one}和{other}，甲▁行▁。\thang2\n{one}和{other}，乙▁行▁。\txing2\n"
        for one in NAMES
        for other in NAMES
    ]
    (tmp_path / "mandarin/train").mkdir(parents=True)
    (tmp_path / "mandarin/train/cpp.tsv").write_text("".join(rows), encoding="utf-8")
    meta, arrays = train(tmp_path, leave_out=["g2pl", "phrases", "cedict"])
    assert [source["name"] for source in meta["sources"]] == ["pypinyin", "cpp"]
    save_snapshot(tmp_path / "cmn.snapshot", meta=meta, arrays=arrays)
    reading = siann.read("猪，甲行。猪，乙行。", lang="cmn", snapshot=tmp_path / "cmn.snapshot")
    assert reading.spell("numbered") == "zhu1 jia3 hang2 zhu1 yi3 xing2"


def test_a_bad_row_is_named(tmp_path):
    (tmp_path / "cpp.tsv").write_text("sentence\tpinyin\n不▁行▁\txing2\n不行\txing2\n", encoding="utf-8")
    with pytest.raises(InputError, match="line 3"):
        read_sentences(tmp_path / "cpp.tsv")


@pytest.mark.parametrize(
    ("leave_out", "message"),
    [(["best"], "no source"), (["cedict", "pypinyin"], "Keep one"), ([], "Cannot read")],
)
def test_a_missing_or_unknown_source_is_named(tmp_path, leave_out, message):
    with pytest.raises(InputError, match=message):
        train(tmp_path, leave_out=leave_out)


def test_a_hard_polyphone_is_common_balanced_and_not_settled_by_its_word():
    rows = [("他，长。", 2, "chang2")] * 60 + [("他，长。", 2, "zhang3")] * 40
    rows += [("银行", 1, "hang2")] * 50 + [("行走", 0, "xing2")] * 50  # its words settle it
    rows += [("好，了", 2, "le5")] * 99 + [("好，了", 2, "liao3")]  # one reading dominates
    rows += [("薄", 0, "bo2"), ("薄", 0, "bao2")]  # too rare
    assert hard_polyphones(rows, FixedShelf().get("cmn")) == [("长", 100, "chang2 zhang3", 0.6, 0.6)]
