"""Applies the named rules. Each adds log-odds to a reading, and the arbiter weighs them with the scorers."""

from collections import defaultdict
from collections.abc import Sequence

from siann.languages.nan.grammar_rules import RULES, Rule
from siann.lattice.entry import BOUND, Entry, Vote
from siann.lattice.rows import in_context

_RULES_BY_WORD: dict[str, list[Rule]] = defaultdict(list)
for _rule in RULES:
    for _word in _rule.words.split():
        _RULES_BY_WORD[_word].append(_rule)
        _RULES_BY_WORD[_word + BOUND].append(_rule)


def apply_rules(text: str, entries: list[Entry]) -> list[Entry]:
    """Give a vote to each of `text`'s entries that a rule speaks of."""
    end = 0
    for index, entry in enumerate(entries):
        end += entry.size
        if entry.word in _RULES_BY_WORD and len(entry.choices) > 1:
            tag = entries[index - 1].tag if index else ""
            met = [r for r in _RULES_BY_WORD[entry.word] if r.is_met(text, end - entry.size, end, tag)]
            if met and (vote := _vote(entry, met)):
                entries[index] = in_context(entry, vote=vote)
    return entries


def _vote(entry: Entry, rules: Sequence[Rule]) -> Vote | None:
    """For the reading with the most support, by its lead over the next, in the name of its strongest rule."""
    support: dict[int, list[Rule]] = defaultdict(list)
    readings = [choice.reading for choice in entry.choices]
    for rule in rules:
        if rule.reading in readings:
            support[readings.index(rule.reading)].append(rule)
    totals = sorted(
        ((sum(rule.weight for rule in own), index) for index, own in support.items()), reverse=True
    )
    (top, choice), (second, _), *_ = *totals, (0.0, 0), (0.0, 0)
    if top == second:
        return None
    return Vote(max(support[choice], key=lambda rule: rule.weight).name, choice, top - second)
