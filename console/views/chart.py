"""Strength over time, as two stepped lines on a grid of 100 by 100."""

from dataclasses import dataclass

from policies.state.overview import Overview

SHORTEST_SPAN = 120  # seconds, so that the first answers do not fill the whole width


@dataclass
class Chart:
    have: str  # SVG paths
    need: str
    area: str
    top: int
    start: float
    end: float


def strength_chart(overview: Overview, now: float) -> Chart:
    start, last = overview.activated_at, overview.stood_down_at or now
    end, top = max(last, start + SHORTEST_SPAN), max((need for _, _, need in overview.strength), default=0) or 1

    def across(at: float) -> str:
        return f"{100 * (at - start) / (end - start):.2f}"

    def line(column: int) -> str:
        return (
            "".join(f"H{across(point[0])}V{100 - 100 * point[column] / top:.2f}" for point in overview.strength)
            + f"H{across(last)}"
        )

    have = f"M0 100{line(1)}"
    return Chart(
        have, f"M0 {line(2).partition('V')[2]}H100" if overview.strength else "", f"{have}V100Z", top, start, end
    )
