"""Weighs the context of each doubtful entry: a rule's vote, and the traits that the collocation model learns from."""

from collections.abc import Sequence
from itertools import accumulate
from operator import add
from typing import TYPE_CHECKING

from siann.classifiers.classifier import EDGE
from siann.languages.cmn.polyphone import TRAITS, Context
from siann.languages.cmn.rules import Rule, first_match
from siann.languages.cmn.words import Doubt
from siann.lattice.entry import Choice, Entry, Vote
from siann.lattice.rows import in_context
from siann.v1.token_pb2 import TOKEN_KIND_SKIPPED

if TYPE_CHECKING:
    from siann.languages.cmn.hownet.new_words import NewWords

RULE_WEIGHT = 3.5
SURNAME_WEIGHT = 1.0
TITLE_WEIGHT = 5.0
HOWNET_WEIGHT = 1.8
"""The log of the odds that HowNet is right about a word that it defines."""
_FLAG = 4.0
_NO_SUPPORT = (0.0, 0.0, 0.0, 0.0)
_NO_EVIDENCE = [0.0] * len(TRAITS)
_TITLES = ("先生", "女士", "小姐", "老师", "教授", "医生", "同学", "经理", "太太", "夫人")
_AFTER_SURNAMES = ("某", "氏", "姓")


def weigh(entries: list[Entry], text: str, new_words: "NewWords | None" = None) -> list[Entry]:
    """Replace each `Doubt` among the entries of `text`."""
    doubts = [index for index, entry in enumerate(entries) if type(entry) is Doubt]
    if not doubts:
        return entries
    words, ends = [entry.word for entry in entries], list(accumulate([entry.size for entry in entries]))
    for index in doubts:
        doubt, end = entries[index], ends[index]
        assert isinstance(doubt, Doubt)
        start, rule = end - doubt.size, None
        following = entries[index + 1].tag if end < len(text) else EDGE
        if doubt.rules:
            tags = entries[index - 1].tag if index else EDGE, following
            rule = first_match(doubt.rules, text, start, end, tags)
        if doubt.settled and doubt.rivals and not rule and not (new_words and len(doubt.whole) > 1):
            before, after = doubt.rivals
            if text[start - 1 : start] not in before and text[end : end + 1] not in after:
                entries[index] = doubt.settled
                continue
        rows = _evidence(doubt, text, start, words, index)
        vote = _surname_vote(doubt, text, start, following)
        if new_words and len(doubt.whole) > doubt.size:
            vote = vote or _hownet_vote(doubt, new_words)
        entries[index] = _entry(doubt, rows, rule, vote)
    return entries


def context_at(
    text: str, position: int, whole: str, offset: int, words: Sequence[str], index: int
) -> Context:
    """Of the character at `position` in the text, which is at `offset` in the word `whole`."""
    joined = offset > 0, offset + 1 < len(whole)
    return Context(text[position - 1 : position], text[position + 1 : position + 2], joined, words, index)


def _evidence(doubt: Doubt, text: str, start: int, words: Sequence[str], index: int) -> list[list[float]]:
    """For each choice: the sum of what the context says of each of its polyphones."""
    rows: list[list[float]] = []
    for at, polyphone, places in doubt.polyphones:
        context = context_at(text, start + at, doubt.whole, doubt.offset + at, words, index)
        by_reading = polyphone.evidence(context, name=doubt.is_name)
        own = [by_reading[place] if place >= 0 else _NO_EVIDENCE for place in places]
        rows = [list(map(add, *pair)) for pair in zip(rows, own, strict=True)] if rows else own
    return rows or [_NO_EVIDENCE] * len(doubt.choices)


def _vote(doubt: Doubt, name: str, reading: str, weight: float) -> Vote | None:
    readings = [choice.reading for choice in doubt.choices]
    return Vote(name, readings.index(reading), weight) if reading in readings else None


def _surname_vote(doubt: Doubt, text: str, start: int, following: str) -> Vote | None:
    """For a surname at the head of a person's name, before a title, or after 姓."""
    if doubt.size > 1 or not doubt.polyphones or (polyphone := doubt.polyphones[0].known).surname < 0:
        return None
    heads_name = doubt.offset == 0 and len(doubt.whole) > 1 and doubt.tag in ("nr", "nrfg")
    titled = doubt.offset == 0 and (text.startswith(_TITLES, start + 1) or text[start - 1 : start] == "姓")
    if titled or heads_name or text.startswith(_AFTER_SURNAMES, start + 1):
        weight = TITLE_WEIGHT if titled else SURNAME_WEIGHT
        return _vote(doubt, "surname", polyphone.readings[polyphone.surname], weight)
    return None


def _hownet_vote(doubt: Doubt, new_words: "NewWords") -> Vote | None:
    finding = (
        new_words.read(doubt.whole, doubt.offset, doubt.tag) if doubt.polyphones and doubt.size == 1 else None
    )
    if not finding:
        return None
    weight = HOWNET_WEIGHT / 2 if finding.step == "rest" else HOWNET_WEIGHT
    return _vote(doubt, f"hownet-{finding.step}", finding.reading, weight)


def _entry(doubt: Doubt, rows: list[list[float]], rule: Rule | None, vote: Vote | None) -> Entry:
    surname = vote.choice if vote and vote.rule == "surname" else -1
    ruled = rule.reading if rule else ""
    supports = [variant.support or _NO_SUPPORT for variant in doubt.variants] or [_NO_SUPPORT] * len(rows)
    if rule:
        vote = _vote(doubt, rule.name, ruled, RULE_WEIGHT)
        if rule.binding or not vote:
            return Entry(doubt.word, doubt.size, (Choice(ruled),), tag=doubt.tag, origin=f"rule:{rule.name}")
    if not doubt.choices:
        return Entry(doubt.text, doubt.size, kind=TOKEN_KIND_SKIPPED)
    traits = [
        (*support, *row, _FLAG * (at == surname), _FLAG * (choice.reading == ruled))
        for at, (choice, support, row) in enumerate(zip(doubt.choices, supports, rows, strict=True))
    ]
    return in_context(doubt, vote=vote, traits=traits)
