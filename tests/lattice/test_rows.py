from dataclasses import replace

from siann.lattice.entry import Choice, Entry, Vote
from siann.lattice.rows import in_context, rows_of


def test_an_entry_in_context_packs_as_one_made_afresh():
    shared = Entry("行", 1, (Choice("xing2", prior=0.7), Choice("hang2", prior=0.3, traits=(1.0,))), tag="v")
    before, vote, traits = rows_of(shared), Vote("rule", 1), [(0.5, 2.0), (-1.0,) * 12]
    afresh = replace(
        shared,
        vote=vote,
        choices=tuple(
            choice._replace(traits=own) for choice, own in zip(shared.choices, traits, strict=True)
        ),
    )
    variant = in_context(shared, vote=vote, traits=traits)
    assert (variant, variant.rows) == (afresh, rows_of(afresh))
    assert (shared.rows, shared.vote) == (before, None)
