"""The report's tables as rows of text, and the report as the terminal shows it."""

import unicodedata
from collections.abc import Iterator, Mapping
from statistics import fmean

from siann.evaluation.figures import Score
from siann.evaluation.report import Report, WordReport
from siann.evaluation.serving import SNAPSHOT
from siann.scoring.cooccurrence import WINDOWS
from siann.training.passages import FOLDS

Table = list[list[str]]
"""The header, then the rows."""

_MOST_READINGS = 6


def percent(share: float) -> str:
    return f"{100 * share:.1f}"


def introduction(report: Report) -> list[str]:
    cases, trained = report.all_words[SNAPSHOT].cases, ", ".join(report.training_files)
    how = (
        f"trained on {trained}"
        if trained
        else f"cross-validated on these cases, in {FOLDS} folds by document"
    )
    lines = [
        f"{', '.join(report.files)}: {cases:,} cases. Figures are percentages.",
        f"The snapshot is {report.language} {report.snapshot}, as it is served. The other methods were {how}.",
    ]
    if report.unmatched:
        lines.append(f"Left out: {report.unmatched:,} words whose translation is none of their candidates.")
    return lines


def score_table(scores: Mapping[str, Score], readings: Mapping[str, int] | None = None) -> Table:
    shown = list(readings or ())[:_MOST_READINGS]
    recalls = (
        ["mean recall", *(f"{reading} ({readings[reading]:,})" for reading in shown)] if readings else []
    )
    table = [["method", "accuracy", "95% interval", "right", "cases", *recalls]]
    for method, score in scores.items():
        row = [method, percent(score.accuracy), "–".join(map(percent, score.interval))]
        shares = [fmean(score.recall.values()), *map(score.recall.__getitem__, shown)] if readings else []
        table.append([*row, f"{score.right:,}", f"{score.cases:,}", *map(percent, shares)])
    return table


def calibration_table(report: Report) -> Table:
    rows = [[name, percent(each.error)] for name, each in report.calibration.items() if each.points]
    return [["method", "calibration error"], *rows]


def window_table(word: WordReport) -> Table:
    table = [
        ["window search", "best", "accuracy", "default", "accuracy", "best inside", "inside", "accuracy"]
    ]
    for name, search in word.windows.items():
        best, default, inside = (
            [f"({left}, {right})", percent(search.accuracy[left][right])]
            for left, right in (search.best, WINDOWS[name], search.best_inside)
        )
        table.append([name, *best, *default, inside[0], percent(search.inside_accuracy), inside[1]])
    return table


def polyphone_table(report: Report) -> Table:
    rows = [
        [percent(v) if isinstance(v, float) else str(v) for v in row.values()] for row in report.polyphones
    ]
    return [[name.replace("_", " ") for name in report.polyphones[0]], *rows]


def _width(text: str) -> int:
    visible = [character for character in text if unicodedata.category(character) != "Mn"]
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in visible)


def aligned(table: Table) -> str:
    widths = [max(map(_width, column)) for column in zip(*table, strict=True)]
    lines = []
    for row in table:
        gaps = [" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)]
        lines.append("  ".join(["", row[0] + gaps[0], *map(str.__add__, gaps[1:], row[1:])]))
    return "\n".join(lines)


def _sections(report: Report) -> Iterator[str]:
    yield "\n".join(introduction(report))
    yield f"Every word\n{aligned(score_table(report.all_words))}"
    if len(report.words) > 1:
        yield f"The {len(report.words)} words below, together\n{aligned(score_table(report.chosen_words))}"
    yield aligned(calibration_table(report))
    for name, word in report.words.items():
        yield f"{name}: accuracy, and recall by reading\n{aligned(score_table(word.scores, word.readings))}"
        if word.windows:
            yield aligned(window_table(word))
    if report.polyphones:
        yield f"Hard polyphones\n{aligned(polyphone_table(report))}"


def to_text(report: Report) -> str:
    return "\n\n".join(_sections(report))
