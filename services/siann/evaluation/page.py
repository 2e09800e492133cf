"""The report as one HTML file, with no script and nothing to fetch."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from html import escape
from pathlib import Path

from siann.evaluation import charts, tables
from siann.evaluation.figures import Score
from siann.evaluation.report import Mistake, Report, WordReport

_TEXT_LANGUAGES = {"nan": "zh-Hant", "cmn": "zh-Hans", "tha": "th"}
_MOST_CONFUSED = 8


def _table(table: tables.Table, marked: Collection[str] = ()) -> str:
    """A row whose first cell is in `marked` stands out."""
    head = "".join(f'<th scope="col">{escape(cell)}</th>' for cell in table[0])
    rows = [
        f'<tr class="{"best" * (name in marked)}"><th scope="row">{escape(name)}</th>'
        + "".join(f"<td>{escape(cell)}</td>" for cell in cells)
        + "</tr>"
        for name, *cells in table[1:]
    ]
    return f'<div class="table"><table><thead><tr>{head}</tr></thead><tbody>{"".join(rows)}</tbody></table></div>'


def _scores(scores: Mapping[str, Score], readings: Mapping[str, int] | None = None) -> str:
    most = max(score.right for score in scores.values())
    return _table(
        tables.score_table(scores, readings), [name for name in scores if scores[name].right == most]
    )


def _confusions(confusions: Mapping[str, Mapping[str, int]]) -> str:
    rows = list(confusions)[:_MOST_CONFUSED]
    columns = list(dict.fromkeys([*rows, *(chosen for reading in rows for chosen in confusions[reading])]))
    counts = [[reading, *(f"{confusions[reading].get(c, 0) or '·'}" for c in columns)] for reading in rows]
    return _table([["right ↓ chosen →", *columns], *counts])


def _mistakes(mistakes: Sequence[Mistake], language: str) -> str:
    items = [
        f'<li><span lang="{_TEXT_LANGUAGES[language]}">{escape(each.before)} <mark>{escape(each.word)}</mark> '
        f"{escape(each.after)}</span><small>{escape(each.place)} has <b>{escape(each.reading)}</b>; "
        f"the snapshot chose <b>{escape(each.chosen)}</b> at {tables.percent(each.confidence)}%</small></li>"
        for each in mistakes
    ]
    return f"<ol>{''.join(items)}</ol>" if items else "<p>None.</p>"


def _charts(figures: Sequence[str]) -> str:
    return f'<div class="charts">{"".join(figures)}</div>'


def _word(word: WordReport, language: str) -> Iterator[str]:
    yield "<h3>Accuracy, and recall by reading</h3>" + _scores(word.scores, word.readings)
    figures = [charts.curve_chart(name, curve) for name, curve in word.curves.items() if curve.points]
    figures += [charts.heat_map(name, search) for name, search in word.windows.items()]
    if figures:
        yield "<h3>Confidence curves and windows</h3>" + _charts(figures)
    if word.windows:
        yield _table(tables.window_table(word))
    yield "<h3>The snapshot's confusions</h3>" + _confusions(word.confusions)
    yield "<h3>Worst errors</h3>" + _mistakes(word.worst, language)


def _body(report: Report) -> Iterator[str]:
    yield f"<h1>siann evaluation</h1><p>{'<br>'.join(map(escape, tables.introduction(report)))}</p>"
    links = [f'<a href="#word-{number}">{escape(word)}</a>' for number, word in enumerate(report.words)]
    yield f'<nav aria-label="Words"><a href="#all">Every word</a>{"".join(links)}</nav>'
    yield '<h2 id="all">Every word</h2>' + _scores(report.all_words)
    if len(report.words) > 1:
        yield f"<h3>The {len(report.words)} words below, together</h3>" + _scores(report.chosen_words)
    rated = [charts.reliability_chart(name, each) for name, each in report.calibration.items() if each.points]
    yield "<h3>Calibration</h3>" + _charts(rated)
    yield "<h3>Worst errors</h3>" + _mistakes(report.worst, report.language)
    for number, (name, word) in enumerate(report.words.items()):
        yield f'<h2 id="word-{number}">{escape(name)}</h2>'
        yield from _word(word, report.language)
    if report.polyphones:
        yield "<h2>Hard polyphones</h2>" + _table(tables.polyphone_table(report))


def to_html(report: Report) -> str:
    style = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    head = (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>siann evaluation: {escape(', '.join(report.files))}</title><style>{style}</style></head>"
    )
    return "\n".join([head, "<body><main>", *_body(report), "</main></body></html>\n"])
