"""`siann train` on a corpus of a few lines, in which 開 is sái before a vehicle and khui before a door."""

import os
import subprocess
import sys

import pytest

import siann
from siann.snapshots.snapshot import load_snapshot
from siann.training.nan.sources import SOURCES

PEOPLE = {"老師": "lau7-su1", "學生": "hak8-sing1", "醫生": "i1-sing1", "警察": "king2-tshat4"}
TIMES = {"今天": "kin1-a2-jit8", "明天": "bin5-a2-tsai3", "現在": "tsit4-ma2", "下午": "e7-poo1"}
THINGS = {"計程車": ("sai2", "ke3-thing5-tshia1"), "大門": ("khui1", "tua7-mng5")}
OTHERS = [f"--leave-out={source.name}" for source in SOURCES if source.name != "everyday"]


def train(folder, *arguments, seed="0"):
    return subprocess.run(
        [sys.executable, "-m", "siann", "train", "--corpora", folder, *arguments],
        env={**os.environ, "PYTHONHASHSEED": seed},
        capture_output=True,
        text=True,
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corpora")
    rows = [
        f"{person}{time}{thing}\t{person} {time} 開 那 {thing}。\t{who} {when} {verb} hit4 {what} ."
        for person, who in PEOPLE.items()
        for time, when in TIMES.items()
        for thing, (verb, what) in THINGS.items()
    ]
    (folder / "taiwanese/train").mkdir(parents=True)
    (folder / "taiwanese/train/everyday.tsv").write_text("\n".join(["doc\tmandarin\ttailo", *rows]), "utf-8")
    (folder / "labels.csv").write_text("text,start,end,reading\n我愛珍奶,2,4,tsin1-ling1\n", "utf-8")
    return folder


@pytest.fixture(scope="module")
def snapshot(folder):
    result = train(folder, *OTHERS, "--labels", folder / "labels.csv", "-o", folder / "one.snapshot")
    assert result.returncode == 0, result.stderr
    return folder / "one.snapshot"


@pytest.mark.parametrize(("thing", "reading"), [(thing, verb) for thing, (verb, _) in THINGS.items()])
def test_a_reading_is_learned_with_its_context(snapshot, thing, reading):
    tokens = siann.read(f"工人開那{thing}。", snapshot=snapshot).tokens
    assert [token.reading for token in tokens if token.text == "開"] == [reading]


def test_labels_are_learned(snapshot):
    assert siann.read("珍奶", snapshot=snapshot).spell("numbered") == "tsin1 ling1"


def test_the_snapshot_names_its_sources(snapshot):
    sources = load_snapshot(snapshot).meta["sources"]
    assert [(source["name"], source["licence"]) for source in sources] == [
        ("everyday", "CC BY-ND 3.0 TW"),
        ("taibun", "CC BY-SA 4.0"),
    ]


def test_the_same_sources_give_the_same_file(folder, snapshot):
    train(folder, *OTHERS, "--labels", folder / "labels.csv", "-o", folder / "two.snapshot", seed="1")
    assert (folder / "two.snapshot").read_bytes() == snapshot.read_bytes()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [([], "news.tsv is missing"), (["--leave-out", "gossip"], "no source 'gossip'")],
)
def test_refusals(folder, arguments, message):
    result = train(folder, *arguments, "-o", folder / "never.snapshot")
    assert result.returncode == 1
    assert message in result.stderr.splitlines()[-1]
    assert not (folder / "never.snapshot").exists()
