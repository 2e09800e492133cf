"""Labels in the database. Every change enters the outbox in the same transaction."""

from collections.abc import Iterable
from datetime import datetime
from sqlite3 import Connection, Row
from typing import NamedTuple

from siann.v1.label_pb2 import Label


class Stored(NamedTuple):
    label: Label
    waiting: bool
    """Its last change is still in the outbox."""
    refusal: str
    changed: float
    """In seconds since 1970."""


def save(db: Connection, label: Label, *, word: str, predicted: str) -> None:
    """Add or replace a label. What the model predicted is kept from the first time, before it had learned."""
    db.execute(
        """INSERT INTO labels (id, language, text, start, "end", reading, han, predicted)
           VALUES (?, ?, ?, ?, ?, ?, ?, ?)
           ON CONFLICT (id) DO UPDATE SET reading = excluded.reading, han = excluded.han, retracted = 0,
               refusal = '', changed_at = excluded.changed_at""",
        (label.id, label.language, label.text, label.start, label.end, label.reading, label.han, predicted),
    )
    db.execute("INSERT OR IGNORE INTO readings VALUES (?, ?, ?)", (word, label.reading, label.han))
    _post(db, label.id)


def retract(db: Connection, id: str) -> bool:
    """Whether there was such a label."""
    change = "UPDATE labels SET retracted = 1, changed_at = strftime('%Y-%m-%dT%H:%M:%fZ') WHERE id = ?"
    if found := bool(db.execute(change, (id,)).rowcount):
        _post(db, id)
    return found


def find(db: Connection, id: str) -> Stored | None:
    row = db.execute("SELECT * FROM labels LEFT JOIN outbox USING (id) WHERE id = ?", (id,)).fetchone()
    if row is None:
        return None
    changed = datetime.fromisoformat(row["changed_at"]).timestamp()
    return Stored(_label(row), row["position"] is not None, row["refusal"], changed)


def standing(db: Connection) -> list[Label]:
    return [_label(row) for row in db.execute("SELECT * FROM labels WHERE NOT retracted ORDER BY rowid")]


def count(db: Connection) -> int:
    return int(db.execute("SELECT count(*) FROM labels WHERE NOT retracted").fetchone()[0])


def waiting(db: Connection) -> int:
    return int(db.execute("SELECT count(*) FROM outbox").fetchone()[0])


def next_batch(db: Connection, size: int) -> dict[int, Label]:
    """The oldest changes, by their position in the outbox."""
    rows = db.execute("SELECT * FROM outbox JOIN labels USING (id) ORDER BY position LIMIT ?", (size,))
    return {row["position"]: _label(row) for row in rows}


def mark_delivered(db: Connection, positions: Iterable[int], refusal: str = "") -> None:
    for position in positions:
        db.execute(
            "UPDATE labels SET refusal = ? WHERE id = (SELECT id FROM outbox WHERE position = ?)",
            (refusal, position),
        )
        db.execute("DELETE FROM outbox WHERE position = ?", (position,))


def _post(db: Connection, id: str) -> None:
    # The change gets a new position, so the delivery of an earlier one that is under way cannot clear it.
    db.execute("INSERT OR REPLACE INTO outbox (id) VALUES (?)", (id,))


def _label(row: Row) -> Label:
    fields = {name: row[name] for name in ("id", "language", "text", "start", "end", "reading", "han")}
    return Label(**fields, retract=bool(row["retracted"]))
