import logging

from siann.hosts.telemetry.logs import Repeats


def test_a_library_repeats_itself_only_once_in_a_while():
    repeats = Repeats()
    said = [(100, "node 1"), (101, "node 1"), (102, "node 2"), (109, "node 1"), (111, "node 1")]
    records = [
        logging.makeLogRecord({"created": time, "msg": "no %s", "args": (node,)}) for time, node in said
    ]
    assert [repeats.filter(record) for record in records] == [True, False, True, False, True]
