"""Labels for tests. Their readings are ones that no trained snapshot would give, so every effect is theirs."""

import random
from collections import Counter

import numpy as np

from siann.hosts import process
from siann.labels.rules import check_label, label_from_fields
from siann.learning.check import DEFAULT_HELD_SET, read_held_set
from siann.pipeline import CITATION_STAGES
from siann.scoring.cooccurrence import Cooccurrence
from siann.scoring.table import Table
from siann.snapshots.shelf import FixedShelf
from siann.training.counting import fit_counts
from siann.training.labels import label_passages
from siann.training.passages import gather_cases
from siann.v1.label_pb2 import Label
from siann.v1.utterance_pb2 import Utterance

HELD = read_held_set(DEFAULT_HELD_SET)
ODD = ("ok4", "iap8", "gong7")

_WHEN = ("今天", "昨天", "明天", "早上", "去年", "後來", "現在", "晚上", "週末", "中午")
_VERBS = ("買", "找", "畫", "搬", "借", "修理", "檢查", "整理", "帶走", "看見", "喜歡", "忘記")
_THINGS = ("椅子", "地圖", "雨傘", "電腦", "照片", "行李", "鑰匙", "報紙", "杯子", "帽子", "門票", "眼鏡")
_WHO = ("哥哥", "鄰居", "同事", "阿姨", "房東", "司機", "客人", "護士")
_WORDS = ("我", "他", "的", "很", "你")
_PAIRS = (
    ("我們不要在這裡等他。", "lán mài tī tsia tán i"),
    ("他的朋友明天要來我們家。", "i ê pîng-iú bîn-á-tsài beh lâi guán tau"),
    ("你不可以把書放在地上。", "lí bē-sái kā tsheh khǹg tī thôo-kha"),
)


def label(text, word, reading, **fields):
    start = text.index(word)
    given = {"text": text, "start": start, "end": start + len(word), "reading": reading, **fields}
    return check_label(label_from_fields(given))


def retraction(id):
    return Label(id=id, retract=True)


def sentence(chance):
    pick = chance.choice
    return (
        f"{pick(_WHEN)}我{pick(_VERBS)}{pick(_WHO)}的{pick(_THINGS)}，他{pick(_VERBS)}很多{pick(_THINGS)}，"
        f"你{pick(_VERBS)}{pick(_THINGS)}。"
    )


def mixed(count, *, prefix):
    """Distinct single labels, each of one of five common words in a sentence of about 25 characters."""
    chance = random.Random(prefix)
    texts = [sentence(chance) for _ in range(count)]
    return [
        label(text, chance.choice(_WORDS), chance.choice(ODD), id=f"{prefix}-{n}")
        for n, text in enumerate(texts)
    ]


def pairs(count, *, prefix):
    chosen = [_PAIRS[number % len(_PAIRS)] for number in range(count)]
    return [
        check_label(Label(id=f"{prefix}-{n}", text=text, translation=said))
        for n, (text, said) in enumerate(chosen)
    ]


def flood(count, *, prefix="flood"):
    """Labels that give the commonest words one wrong reading everywhere."""
    chance = random.Random(prefix)
    return [
        label(sentence(chance), _WORDS[n % len(_WORDS)], ODD[0], id=f"{prefix}-{n}") for n in range(count)
    ]


def churn(count, *, seed=0):
    """Single labels and pairs, with resends, retractions, and corrections that may move to another word."""
    chance, labels = random.Random(seed), []
    for number in range(count):
        kind, id = chance.random(), f"{seed}-{number}"
        if labels and kind < 0.1:
            labels.append(chance.choice(labels))
        elif labels and kind < 0.2:
            labels.append(retraction(chance.choice(labels).id))
        elif kind < 0.3:
            text, translation = chance.choice(_PAIRS)
            labels.append(check_label(Label(id=id, text=text, translation=translation)))
        else:
            id = chance.choice(labels).id if labels and kind < 0.45 else id
            labels.append(label(sentence(chance), chance.choice(_WORDS), chance.choice(ODD), id=id))
    return labels


def analyse(snapshot, text, **options):
    utterance = Utterance(text=text, options={"language": snapshot.language, **options})
    process.run([utterance], FixedShelf([snapshot]), stages=CITATION_STAGES)
    return utterance


def token_of(result, word):
    start = result.text.index(word)
    return next(token for token in result.tokens if token.start <= start < token.end)


def streamed_counts(snapshot):
    """What the layers add to each of the four tables of WU and WLDB."""
    return {
        (name, table): _entries(Table.load(layer.arrays, f"{name}/{table}") for layer in snapshot.layers)
        for name in ("wu", "wldb")
        for table in ("counts", "totals")
    }


def batch_counts(labels, base):
    """The same, from the batch trainer."""
    cases, counts = gather_cases(label_passages(labels, base)), {}
    for name in ("wu", "wldb"):
        model, _ = fit_counts(Cooccurrence.load(base, name).counter, cases, budget=10**9)
        counts[name, "counts"], counts[name, "totals"] = _entries(model.counts), _entries(model.totals)
    return counts


def _entries(tables):
    """Values by the 40 bits of their keys that a table of any size keeps."""
    total = Counter()
    for table in tables:
        buckets = len(table.buckets) - 1
        top = np.repeat(np.arange(buckets) * 256 // buckets, np.diff(table.buckets))
        keys = zip(top.tolist(), table.checks.tolist(), table.senses.tolist(), strict=True)
        for key, value in zip(keys, table.values.tolist(), strict=True):
            total[key] += value
    return {key: value for key, value in total.items() if value}
