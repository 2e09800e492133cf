import json
import subprocess
import sys

import pytest

from siann.errors import InputError
from siann.evaluation.report import evaluate
from siann.snapshots.shelf import FixedShelf

PEOPLE = ("老師", "學生", "醫生", "警察", "工人", "司機")
# The file says that 不 is bē before 甜 and m̄ before 去, whoever the subject is.
ENDINGS = {"甜": "be7", "去": "m7"}


@pytest.fixture(scope="module")
def snapshot():
    return FixedShelf().get("nan")


@pytest.fixture(scope="module")
def labels(tmp_path_factory):
    path = tmp_path_factory.mktemp("labels") / "labels.tsv"
    rows = [
        f"{person}{adverb}不{ending}\t3\t4\t{reading}"
        for person in PEOPLE
        for adverb in "也都又"
        for ending, reading in ENDINGS.items()
    ]
    path.write_text("\n".join(["text\tstart\tend\treading", *rows]), "utf-8")
    return path


def test_methods_are_scored_out_of_fold_beside_the_majority(labels, snapshot):
    word = evaluate([labels], snapshot, windows=True).words["不"]
    assert word.readings == {"be7": 18, "m7": 18}
    assert word.scores["majority"].accuracy <= 0.5
    for method in ("decision-list", "winnow", "log-linear", "arbiter"):
        assert word.scores[method].recall == {"be7": 1, "m7": 1}, method
    # Wilson's interval for 36 of 36 starts at 36 / (36 + 1.96²).
    assert word.scores["arbiter"].interval == pytest.approx((0.9036, 1), abs=1e-3)
    assert word.windows["wu"].best == (0, 1)


def test_the_command_writes_json_and_a_page_that_asks_nothing_of_the_network(labels, tmp_path):
    command = [sys.executable, "-m", "siann", "evaluate", labels, "--json", "--html", tmp_path / "page.html"]
    report = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert report["all_words"]["snapshot"]["cases"] == 36
    page = (tmp_path / "page.html").read_text("utf-8")
    assert "<svg" in page
    assert "http://" not in page.replace("http://www.w3.org", "")


def test_a_parallel_table_is_aligned(tmp_path, snapshot):
    rows = ["我要去台北\tgua2 beh4 khi3 tai5-pak4", "你要小心\tli2 ai3 se3-ji7"] * 4
    (tmp_path / "pairs.tsv").write_text("\n".join(["mandarin\ttailo", *rows]), "utf-8")
    report = evaluate([tmp_path / "pairs.tsv"], snapshot, words=["要"])
    assert report.words["要"].readings == {"beh4": 4, "ai3": 4}


def test_hard_polyphones_are_listed(tmp_path):
    rows = ["他▁还▁在家\thai2", "书还没▁还▁\thuan2", "钱要▁还▁他\thuan2", "天▁还▁早\thai2"] * 2
    (tmp_path / "marked.tsv").write_text("\n".join(["sentence\tpinyin", *rows]), "utf-8")
    report = evaluate([tmp_path / "marked.tsv"], FixedShelf().get("cmn"))
    assert [(row["character"], row["commonest"]) for row in report.polyphones] == [("还", 0.5)]


def test_a_word_that_the_file_lacks_is_refused(labels, snapshot):
    with pytest.raises(InputError, match="no case of 上"):
        evaluate([labels], snapshot, words=["上"])
