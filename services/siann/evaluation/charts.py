"""The HTML report's charts, as SVG. The style sheet gives them their colours."""

import math
from collections.abc import Sequence

from siann.evaluation.figures import Calibration, Curve, Point
from siann.evaluation.tables import percent
from siann.evaluation.windows import Search

_LEFT, _TOP, _SIDE = 46, 8, 240
_BOTTOM = _TOP + _SIDE


def _figure(marks: list[str], ticks: Sequence[tuple[float, str]], axes: tuple[str, str], caption: str) -> str:
    """`ticks` are the same on both axes, and run from 0 to 1."""
    labels = [
        f'<text x="{_x(at)}" y="{_BOTTOM + 15}">{text}</text>'
        f'<text class="end" x="{_LEFT - 5}" y="{_y(at) + 4}">{text}</text>'
        for at, text in ticks
    ]
    return (
        f'<figure><svg viewBox="0 0 300 286" role="img" aria-label="{caption}">{"".join(marks + labels)}'
        f'<rect class="frame" x="{_LEFT}" y="{_TOP}" width="{_SIDE}" height="{_SIDE}"/>'
        f'<text x="{_x(0.5)}" y="{_BOTTOM + 32}">{axes[0]}</text>'
        f'<text transform="translate(11 {_y(0.5)}) rotate(-90)">{axes[1]}</text>'
        f"</svg><figcaption>{caption}</figcaption></figure>"
    )


def _x(share: float) -> float:
    return round(_LEFT + _SIDE * share, 1)


def _y(share: float) -> float:
    return round(_BOTTOM - _SIDE * min(max(share, 0), 1), 1)


def _plot(points: Sequence[Point], line: Sequence[tuple[float, float]], axis: str, caption: str) -> str:
    most = max(point.cases for point in points)
    marks = [f'<polyline points="{" ".join(f"{_x(x)},{_y(y)}" for x, y in line)}"/>']
    marks += [
        f'<circle cx="{_x(x)}" cy="{_y(y)}" r="{2 + 6 * math.sqrt(cases / most):.1f}">'
        f"<title>{axis} {x:.2f}: {percent(y)}% of {cases:,} right</title></circle>"
        for x, y, cases in points
    ]
    return _figure(marks, [(at / 4, f"{at / 4:g}") for at in range(5)], (axis, "share right"), caption)


def reliability_chart(method: str, calibration: Calibration) -> str:
    caption = f"{method}: calibration error {percent(calibration.error)}%. The line is perfect calibration."
    return _plot(calibration.points, [(0, 0), (1, 1)], "confidence", caption)


def curve_chart(scorer: str, curve: Curve) -> str:
    margins = [step / 100 for step in range(1, math.ceil(100 * curve.points[-1].certainty) + 1)]
    line = [(margin, curve.slope * math.log(margin) + curve.intercept) for margin in margins]
    caption = f"{scorer.upper()} confidence curve: {curve.slope:.3f} ln(margin) {curve.intercept:+.3f}"
    return _plot(curve.points, line, "margin", caption)


def heat_map(scorer: str, search: Search) -> str:
    size = len(search.accuracy)
    cells = {
        (left, right): share for left, row in enumerate(search.accuracy) for right, share in enumerate(row)
    }
    del cells[0, 0]
    least, most = min(cells.values()), max(cells.values())

    def cell(left: int, right: int, attributes: str) -> str:
        return (
            f'<rect {attributes} x="{_x(left / size)}" y="{_y((right + 1) / size)}" '
            f'width="{_SIDE / size:.1f}" height="{_SIDE / size:.1f}">'
            f"<title>({left}, {right}): {percent(cells[left, right])}%</title></rect>"
        )

    # Squaring spends the range of colour on the good windows.
    depth = {at: ((share - least) / (most - least or 1)) ** 2 for at, share in cells.items()}
    marks = [cell(*at, f'fill="hsl(205 70% {95 - 70 * depth[at]:.0f}%)"') for at in cells]
    marks.append(cell(*search.best, 'class="best"'))
    caption = (
        f"{scorer.upper()} accuracy by window, from {percent(least)}% (pale) to {percent(most)}% (dark). "
        f"The best is {search.best}."
    )
    ticks = [((at + 0.5) / size, str(at)) for at in range(0, size, 5)]
    return _figure(marks, ticks, ("words to the left", "words to the right"), caption)
