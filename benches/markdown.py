"""Tables and figures as docs/performance.md writes them."""

from collections.abc import Iterable, Sequence


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Sequence[object]) -> str:
        return f"| {' | '.join(map(str, cells))} |"

    return "\n".join([line(headings), "|---" * len(headings) + "|", *map(line, rows)])


def percent(value_pct: float) -> str:
    return f"{value_pct:z.2f}%".replace("-", "−")
