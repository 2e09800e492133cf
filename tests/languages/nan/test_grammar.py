import pytest

import siann
from siann.languages.nan.grammar import apply_rules
from siann.languages.nan.grammar_rules import RULES
from siann.lattice.entry import Choice, Entry, Vote
from siann.text.normalisation import normalise


def marked_token(example):
    start = example.index("{")
    tokens = siann.read(example.replace("{", "").replace("}", ""), explain=True).tokens
    index = next(index for index, token in enumerate(tokens) if token.start == start)
    return tokens[index], tokens[index - 1].tag if index else ""


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
def test_each_rule_is_met_by_its_example_and_a_strong_one_decides(rule):
    token, tag = marked_token(rule.example)
    text = normalise(rule.example.replace("{", "").replace("}", "")).text
    assert rule.is_met(text, token.start, token.end, tag)
    assert rule.reading in [each.reading for each in (token.candidates if rule.weight < 3 else [token])]


@pytest.mark.parametrize(
    ("example", "reading"),
    [("{我}家教明天來", "gua2"), ("{他}母語說得好", "i1"), ("{你}先走", "li2"), ("{她}媽媽在家", "in1")],
)
def test_a_pronoun_is_possessive_only_before_kin_or_home(example, reading):
    assert marked_token(example)[0].reading == reading


def test_explain_names_the_rule():
    assert marked_token("{你}舅媽好嗎")[0].decided_by == "rule:possessive before kin or home"


def test_opposed_rules_leave_the_difference():
    # "the listener acts on us" gives guán 4, and "together" gives lán 2.5.
    we = Entry("我們", 2, (Choice("lan2"), Choice("guan2")))
    entries = apply_rules("請給我們一起走", [Entry("請給", 2), we, Entry("一起走", 3)])
    assert entries[1].vote == Vote("the listener acts on us", 1, 1.5)
    assert we.vote is None
