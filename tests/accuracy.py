"""The accuracy figures of the shipped Taiwanese snapshot, by the scoring tool that defines them."""

import re
import runpy
from statistics import fmean

import siann

FILES = ("news", "everyday", "essays")
POSSESSIVES = {"我": "guan2", "你": "lin2", "他": "in1"}


def read_lines(lines):
    """In pieces below the limit for one request."""
    pieces = ("".join(f"{line}\n" for line in lines[at : at + 5000]) for at in range(0, len(lines), 5000))
    return [line for piece in pieces for line in siann.read(piece).spell("numbered").split("\n")]


def pooled(groups):
    return 100 * fmean(hit for group in groups for hit in group)


def measure(shared):
    """Percentages by name."""
    tool = runpy.run_path(shared / "tools/score.py")
    figures, words = {}, {}
    for name in FILES:
        rows = tool["load"](shared / f"corpora/taiwanese/dev/{name}.tsv")
        outputs = read_lines([mandarin for mandarin, _ in rows])
        words[name] = tool["word_results"](rows, outputs)
        figures[f"syllable errors, {name}"] = 100 * tool["error_rate"](rows, outputs)
        figures[f"不上下要, {name}"] = pooled(
            hits for word in "不上下要" for hits in words[name][word].values()
        )
    figures["我們, mean recall"] = fmean(pooled([hits]) for hits in words["essays"]["我們"].values())
    spoken = [words["everyday"], words["essays"]]
    figures["possessives"] = pooled(each[word][own] for each in spoken for word, own in POSSESSIVES.items())
    for word in POSSESSIVES:
        figures[word] = pooled(hits for each in spoken for hits in each[word].values())
    return figures


def paper_examples(shared):
    """For each marked word: the example's number, the right syllable and ours."""
    for line in (shared / "reference/paper-examples.tsv").read_text("utf-8").splitlines()[1:]:
        number, marked = line.split("\t")
        text, wanted = "", []
        for plain, word, reading in re.findall(r"([^{]*)(?:\{(.+?)\|(.+?)\})?", marked):
            wanted += [(len(text + plain), reading)] * bool(word)
            text += plain + word
        tokens = siann.read(text).tokens
        for start, reading in wanted:
            token = next(token for token in tokens if token.end > start)
            yield number, reading, "".join(re.findall(r"[a-z]+\d", token.reading)[start - token.start :][:1])
