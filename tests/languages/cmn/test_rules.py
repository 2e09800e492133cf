import pytest

import siann
from siann.errors import SetupError
from siann.languages.cmn.rules import VARIABLE, first_match, read_rules, shipped_rules
from siann.snapshots.shelf import SHIPPED


@pytest.fixture
def rules_of(tmp_path):
    def rules_of(*lines):
        (tmp_path / "rules.tsv").write_text("\n".join(lines), encoding="utf-8")
        return read_rules(tmp_path / "rules.tsv", binding=True)

    return rules_of


@pytest.mark.parametrize("rule", shipped_rules(), ids=lambda rule: rule.name)
def test_each_shipped_rule_has_an_example_that_is_read_its_way(rule):
    tokens = siann.read(rule.example, lang="cmn").tokens
    assert any(rule.word in token.text and rule.reading in token.reading for token in tokens)


@pytest.mark.parametrize(
    ("before", "after", "text", "tags", "holds"),
    [
        ("#", "", "三行", ("", ""), True),
        ("#", "", "不行", ("", ""), False),
        ("@many", "字", "许多行字", ("", ""), True),
        ("", "…字", "行小字", ("", ""), True),
        ("", "…字", "行，小字", ("", ""), False),
        ("", "|", "行。", ("", ""), True),
        ("", "|", "行人", ("", ""), False),
        ("", "/n", "行字", ("", "nr"), True),
        ("/v", "", "不行", ("d", ""), False),
    ],
)
def test_conditions(rules_of, before, after, text, tags, holds):
    rules = rules_of("@many\t许多 好几", f"row\t行\tháng\t{before}\t{after}")
    at = text.index("行")
    assert bool(first_match(rules, text, at, at + 1, tags)) == holds


def test_a_users_rule_settles_the_reading(rules_of, tmp_path, monkeypatch):
    rules_of("boss\t長\tzhang3\t很")
    monkeypatch.setenv(VARIABLE, str(tmp_path / "rules.tsv"))
    # The rules are read once for each snapshot that is loaded.
    (tmp_path / "own.snapshot").write_bytes((SHIPPED / "cmn.snapshot").read_bytes())
    token = siann.read("路很长", lang="cmn", snapshot=tmp_path / "own.snapshot").tokens[-1]
    assert (token.reading, token.decided_by) == ("zhang3", "rule:boss")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("row 行 hang2", "parted by tabs"),
        ("row\t行\thang9", "not a Mandarin syllable"),
        ("row\t银行\thang2", "one syllable for each"),
        ("row\t行\thang2\t@none", "not defined"),
    ],
)
def test_a_bad_rule_is_named_by_its_line(rules_of, line, message):
    with pytest.raises(SetupError, match=f"line 2: .*{message}"):
        rules_of("# mine", line)
