from siann.classifiers.features import collocations_and_context, context_words
from siann.classifiers.winnow import Winnow
from tests.classifiers.cases import case


def train(*lessons):
    training = [case(f"{words} *", reading) for words, reading in lessons]
    return Winnow(training, extract=lambda case: context_words("left", case.left(9)))


def state(model):
    return {feature.values[0]: (one.vote, one.weight) for feature, one in model.specialists.items()}


def test_two_readings():
    model = train(
        ("a b", "A"),  # a and b start at 1, for A.
        ("c", "B"),  # c starts at 1, for B.
        (
            "a b c",
            "B",
        ),  # A wins 2 : 1, wrongly: a and b are halved and c grows. Their tie goes to the newer B.
        ("d", "A"),
        ("c d", "B"),  # B wins 1.5 : 1, rightly: c stays, and d is halved all the same.
    )
    assert state(model) == {"a": ("B", 0.5), "b": ("B", 0.5), "c": ("B", 1.5), "d": ("B", 0.5)}
    assert model.scores(case("a c z *")) == {"B": 2, "A": 0}


def test_three_readings():
    model = train(
        ("a", "A"),
        ("a", "A"),
        ("b e", "B"),
        ("b e", "B"),
        ("c", "C"),
        ("a b e c", "C"),  # B wins 2 : 1 : 1, wrongly. a, b and e are halved and keep their votes, 2 : 1.
    )
    assert model.scores(case("a b e c *")) == {"A": 0.5, "B": 1, "C": 1.5}


def test_a_specialist_remembers_five_cases():
    assert state(train(*[("a", "A")] * 9, *[("a", "B")] * 2))["a"] == ("A", 1 / 4)
    assert state(train(*[("a", "A")] * 9, *[("a", "B")] * 3))["a"] == ("B", 1 / 8)


def test_the_ten_kinds_of_feature():
    assert [str(feature) for feature in collocations_and_context(case("a/N a/V */X b/P"))] == [
        "word -1: a",
        "word +1: b",
        "word -2 -1: a a",
        "word +1 +2: b (edge)",
        "tag -1: V",
        "tag +1: P",
        "tag -2 -1: N V",
        "tag +1 +2: P (edge)",
        "left: a",
        "right: b",
    ]


def test_context_words_reach_ten_words():
    features = collocations_and_context(case(f"out in {'z ' * 9} * {'z ' * 9} in out"))
    assert {str(f) for f in features if not f.offsets} == {"left: in", "left: z", "right: z", "right: in"}
