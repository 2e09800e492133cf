"""The tokens that the arbiter copies together as bytes, against the same tokens built field by field."""

from itertools import accumulate

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from siann.arbiter.tokens import Decisions, write_tokens
from siann.lattice.entry import Choice, Entry
from siann.lattice.frame import Frame
from siann.lattice.rows import pack
from siann.v1.token_pb2 import Token, TokenKind
from siann.v1.utterance_pb2 import Utterance

DECIDERS = ("", "wu", "rule:" + "long" * 40)

# Lengths on both sides of 128 bytes and 16 kB, where a varint gains a byte.
texts = st.builds(
    str.__mul__, st.text("a -é我𪜶\0", min_size=1, max_size=4), st.sampled_from([1, 1, 1, 11, 43, 6000])
)
choices = st.tuples(texts | st.just(""), texts | st.just("")).map(lambda pair: Choice(*pair))
entries = st.builds(
    Entry,
    word=texts,
    size=st.just(1),
    choices=st.lists(choices, max_size=3).map(tuple),
    kind=st.sampled_from(TokenKind.values()),
    tag=st.sampled_from(["", "n", "nrfg"]),
)
words = st.tuples(texts, entries, st.integers(0, 2), st.sampled_from(DECIDERS), st.floats(0, 1, width=32))
offsets = st.sampled_from([0, 127, 1 << 14, 1 << 21, 1 << 28, (1 << 31) + 5])


@given(st.lists(st.tuples(offsets, st.lists(words, max_size=4)), min_size=1, max_size=3))
def test_tokens_are_those_that_protobuf_would_build(batch):
    utterances, expected, decided, base = [], [], [], 0
    for offset, own in batch:
        utterance = Utterance(text="".join(word[0] for word in own), part={"offset": offset})
        edges = [0, *accumulate(len(word[0]) for word in own)]
        pack(utterance.lattice, [word[1] for word in own], edges=edges)
        utterances.append(utterance)
        expected.append([])
        for start, (text, entry, pick, decider, confidence) in zip(edges, own, strict=False):
            token = Token(text=text, start=offset + start, end=offset + start + len(text))
            token.MergeFrom(Token(word=entry.word, kind=entry.kind, tag=entry.tag, confidence=confidence))
            token.decided_by, candidate = decider, -1
            if entry.choices:
                choice = entry.choices[pick % len(entry.choices)]
                token.reading, token.han, token.decided_by = (
                    choice.reading,
                    choice.han,
                    decider or entry.origin,
                )
                candidate = base + pick % len(entry.choices)
            expected[-1].append(token)
            decided.append((candidate, confidence, DECIDERS.index(decider)))
            base += len(entry.choices)
    candidate, confidence, decider = np.reshape(decided, (-1, 3)).T
    decisions = Decisions(candidate.astype(int), confidence, decider.astype(int), DECIDERS, np.zeros(base))
    write_tokens(utterances, Frame([utterance.lattice for utterance in utterances]), decisions)
    assert [list(utterance.tokens) for utterance in utterances] == expected
