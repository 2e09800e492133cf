from collections.abc import Sequence

import numpy as np

from siann.arbiter.tokens import Decisions, explain, write_tokens
from siann.errors import InputError
from siann.languages.taught import LABEL
from siann.lattice.frame import Floats, Frame
from siann.scoring.arbitration import VOICES, Ballot, load_arbiter
from siann.snapshots.snapshot import Snapshot
from siann.v1.utterance_pb2 import Utterance

_DECIDERS = ("", *VOICES, "arbiter")


def run(utterances: Sequence[Utterance], snapshot: Snapshot) -> None:
    for method in {utterance.options.arbiter for utterance in utterances}:
        batch = [utterance for utterance in utterances if utterance.options.arbiter == method]
        frame = Frame([utterance.lattice for utterance in batch])
        scores = _gather_scores(batch, frame)
        decisions = _decide(batch, frame, scores, snapshot, method)
        write_tokens(batch, frame, decisions)
        for index, utterance in enumerate(batch):
            if utterance.options.explain:
                explain(utterance, index, frame, decisions, scores)
            utterance.ClearField("lattice")
            utterance.ClearField("scores")


def _gather_scores(utterances: Sequence[Utterance], frame: Frame) -> dict[str, Floats]:
    """Each voice's score for every candidate. A scorer that is missing is named in `degraded`."""
    scores: dict[str, Floats] = {name: np.zeros(len(frame.candidates)) for name in VOICES}
    scores["prior"][:] = frame.candidates["prior"]
    edges = frame.candidate_starts[frame.lattice_starts].tolist()
    for utterance, start, end in zip(utterances, edges, edges[1:], strict=False):
        given = {each.scorer: each.values for each in utterance.scores}
        utterance.degraded[:] = [name for name in VOICES[1:] if name not in given]
        for name in given.keys() & VOICES[1:]:
            if len(given[name]) != 4 * (end - start):
                raise InputError(f"The scores of {name} are not for this lattice.")
            scores[name][start:end] = np.frombuffer(given[name], "<f4")
    return scores


def _decide(
    utterances: Sequence[Utterance], frame: Frame, scores: dict[str, Floats], snapshot: Snapshot, method: str
) -> Decisions:
    spoken = frame.words["choices"] > 0
    candidate = np.where(spoken, frame.candidate_starts[:-1], -1)
    deciders = list(_DECIDERS)
    decisions = Decisions(
        candidate=candidate,
        confidence=np.append(scores["prior"], 1.0)[candidate],
        decider=np.zeros(len(candidate), np.int64),
        deciders=deciders,
        probability=scores["prior"].copy(),
    )
    if not len(frame.targets):
        return decisions
    votes, rules = frame.votes()
    complete = np.array(["collocation" not in utterance.degraded for utterance in utterances])
    ballot = Ballot(
        frame.ids,
        frame.option_starts,
        {name: values[frame.options] for name, values in scores.items()},
        np.repeat(complete, np.diff(frame.lattice_starts))[frame.targets],
        votes[frame.options],
    )
    arbiter = snapshot.own_view(load_arbiter)
    verdict = arbiter.most_confident(ballot) if method == "confidence" else arbiter.learned(ballot)
    decisions.candidate[frame.targets] = frame.options[verdict.option]
    decisions.confidence[frame.targets] = verdict.confidence
    decisions.decider[frame.targets] = np.where(verdict.voice < 0, len(VOICES), verdict.voice) + 1
    decisions.probability[frame.options] = verdict.probability
    for word, (favourite, name) in rules.items():
        if decisions.candidate[word] != favourite:
            continue
        decider = LABEL if name == LABEL else f"rule:{name}"
        if decider not in deciders:
            deciders.append(decider)
        decisions.decider[word] = deciders.index(decider)
        if name == LABEL:
            decisions.confidence[word] = 1.0
    return decisions
