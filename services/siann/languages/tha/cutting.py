"""Cuts a run of Thai letters into words, and leaves a doubtful boundary for the scorers to decide."""

import math
import re
from collections.abc import Iterator, Sequence

from siann.languages.tha import toolkit
from siann.languages.tha.confusions import CONFUSION_SETS
from siann.languages.tha.lexicon import ABBREVIATION, Lexicon
from siann.lattice.entry import Entry

# Costs are on the scale of -ln P(word).
_UNKNOWN_WORD = 12.0
_UNKNOWN_LETTER = 3.5
_LONE_LETTER = 35.0
_UNKNOWN_ABBREVIATION = 16.0
_FULL_STOP = 8.0
_DOUBT = 4.0
"""A cut that sounds different and costs at most this much more joins the best one in a confusion set."""
_MOST_CLUSTERS = 16


def _unknown_cost(word: str) -> float:
    if "." in word or "ฯ" in word:
        if len(word) == 1:
            return _FULL_STOP
        return _UNKNOWN_ABBREVIATION if ABBREVIATION.fullmatch(word) else math.inf
    return _LONE_LETTER if len(word) == 1 else _UNKNOWN_WORD + _UNKNOWN_LETTER * len(word)


def likeliest_words(run: str, lexicon: Lexicon) -> list[str]:
    """The cut with the highest Π P(word). It settles the boundaries that do not depend on context."""
    costs, edges = lexicon.costs, [0, *toolkit.cluster_ends(run)]
    best = {0: (0.0, 0)}
    for index, end in enumerate(edges[1:], 1):
        best[end] = min(
            (best[start][0] + (costs.get(run[start:end]) or _unknown_cost(run[start:end])), start)
            for start in edges[max(index - _MOST_CLUSTERS, 0) : index]
        )
    words, end = [], len(run)
    while end:
        words.append(run[best[end][1] : end])
        end = best[end][1]
    return words[::-1]


def _rivals(words: Sequence[str], lexicon: Lexicon) -> Iterator[tuple[float, str]]:
    """Other cuts of the same letters into two dictionary words, and how much more each costs."""
    if all(lexicon.knows(word) and word not in CONFUSION_SETS for word in words):
        text, costs = "".join(words), lexicon.costs
        for at in range(2, len(text) - 1):
            left, right = text[:at], text[at:]
            if left != words[0] and lexicon.knows(left) and lexicon.knows(right):
                extra = costs[left] + costs[right] - sum(costs[word] for word in words)
                if extra <= _DOUBT:
                    yield extra, f"{left} {right}"


def _skeleton(reading: str) -> str:
    """Without the tones and vowel lengths, in which a compound often differs from its parts."""
    return re.sub("[˥-˩ːʔ]", "", reading).replace(" ", "-")


def _confusion_set(words: Sequence[str], lexicon: Lexicon) -> Entry | None:
    if not (rival := min(_rivals(words, lexicon), default=None)):
        return None
    first, second = lexicon.say(" ".join(words)), lexicon.say(rival[1])
    if _skeleton(first.reading) == _skeleton(second.reading):
        return None
    share, text = 1 / (1 + math.exp(-rival[0])), "".join(words)
    return Entry(text, len(text), (first._replace(prior=share), second._replace(prior=1 - share)))


def join_doubtful(words: Sequence[str], lexicon: Lexicon) -> Iterator[str | Entry]:
    """The words, with a confusion set in place of each two whose boundary is in doubt."""
    index = 0
    while index < len(words):
        pair = words[index : index + 2]
        doubtful = _confusion_set(pair, lexicon) if len(pair) == 2 else None
        yield doubtful or words[index]
        index += 2 if doubtful else 1
