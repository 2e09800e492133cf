import random

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from siann.classifiers.winnow import Winnow
from siann.scoring.winnow import Scorer
from siann.snapshots.snapshot import Snapshot
from siann.training.passages import gather_cases
from siann.training.tha.specialists import fit_winnow
from tests.classifiers.cases import case, cases
from tests.scoring.lattices import frame, passage, random_cases


def served(training, readings):
    arrays, _ = fit_winnow(gather_cases(passage(each, readings) for each in training))
    return Scorer(Snapshot("", {}, arrays))


def test_each_waking_specialist_is_named():
    # Only "a" on the left and the two collocations of words that end in it tell the readings apart.
    opinion = served(cases(p="a * z", q="b * z"), "pq").score(frame([case("a * y")], "pq"))
    for_p = opinion.hits.column[(opinion.hits.option == 0) & (opinion.hits.value == 1)]
    assert {opinion.describe(0, column) for column in for_p} == {
        "word -1: a",
        "word -2 -1: none a",
        "a before it",
    }


@given(random_cases("pq"), random_cases("pq"), st.sampled_from(["pq", "pqr"]))
def test_the_arrays_equal_the_plain_classifier(training, asked, readings):
    # A tied vote goes to the commoner reading, so make one of them the commoner.
    training += [case("*", "p")] * (len(training) + 1)
    model = served(training, readings)
    random.Random(0).shuffle(training)
    plain = Winnow(training)
    expected = [plain.scores(each).get(reading, 0) for each in asked for reading in readings]
    np.testing.assert_allclose(model.score(frame(asked, readings)).scores, expected, rtol=1e-6)
