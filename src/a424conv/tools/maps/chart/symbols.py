"""The usual chart symbols of fixes, and arrowheads."""

import cmath
import math

from a424conv.geometry.fixes import FixType

from .sheet import WHITE, Box, Pen, Sheet

#: In points: the circle that holds any symbol.
SYMBOL_RADIUS = 6.0
_UP = -1j


def regular(centre: complex, radius: float, corners: int, first: complex = _UP) -> list[complex]:
    return [centre + radius * first * cmath.rect(1, math.tau * step / corners) for step in range(corners)]


def arrowhead(tip: complex, along: complex, length: float = 6) -> list[complex]:
    return [tip, *(tip + along * length * corner for corner in (-1 + 0.36j, -0.78, -1 - 0.36j))]


def maltese_cross(centre: complex) -> list[complex]:
    """The mark of a final approach fix."""
    arms = regular(0, 1, 4, cmath.rect(1, math.tau / 8))
    return [centre + arm * corner for arm in arms for corner in (0, 5.6 - 1.9j, 5, 5.6 + 1.9j)]


def draw_symbol(
    sheet: Sheet, spot: complex, fix_type: FixType, colour: str, is_fly_over: bool, scale: float = 1
) -> None:
    """A fly-over fix is in a circle."""
    pen = Pen(colour, 0.7, level=6)

    def draw(spots: list[complex], fill: str | None = WHITE) -> None:
        sheet.shape([spot + scale * corner for corner in spots], pen, fill)

    if is_fly_over and fix_type is not FixType.RUNWAY:
        draw(regular(0, SYMBOL_RADIUS, 24))
    match fix_type:
        case FixType.WAYPOINT:
            pairs = zip(regular(0, 5.6, 4), regular(0, 1.9, 4, cmath.rect(1, -math.tau / 8)), strict=True)
            draw([corner for pair in pairs for corner in pair])
        case FixType.INTERSECTION:
            draw(regular(0, 4.4, 3))
        case FixType.VOR | FixType.VOR_DME | FixType.DME | FixType.VORTAC | FixType.TACAN:
            if fix_type in (FixType.VOR_DME, FixType.DME):
                draw(Box(-4.4, -3.8, 4.4, 3.8).corners)
            if fix_type in (FixType.VORTAC, FixType.TACAN):
                for side in regular(0, 1, 3, 1j):
                    lobe = [side * corner for corner in Box(3.4, -2, 5.6, 2).corners]
                    draw(lobe, colour if fix_type is FixType.VORTAC else WHITE)
            if fix_type is not FixType.DME:
                draw(regular(0, 4.4 if fix_type in (FixType.VOR, FixType.VOR_DME) else 4, 6, 1))
            draw(regular(0, 0.5, 8), colour)
        case FixType.NDB:
            draw(regular(0, 1.6, 12))
            for dot in (*regular(0, 3.4, 10), *regular(0, 5.2, 15)):
                draw(regular(dot, 0.12, 4), colour)
        case FixType.AIRPORT | FixType.HELIPORT | FixType.HELIPAD:
            draw(regular(0, 4.2, 24))
            bars = [(-1.5 - 2.3j, -1.5 + 2.3j), (1.5 - 2.3j, 1.5 + 2.3j), (-1.5, 1.5)]
            ticks = [(4.2 * side, 5.8 * side) for side in regular(0, 1, 4)]
            for start, end in ticks if fix_type is FixType.AIRPORT else bars:
                sheet.line([spot + scale * start, spot + scale * end], pen._replace(level=7))
        case FixType.RUNWAY:
            draw(regular(0, 1.6, 12))
        case _:
            draw(regular(0, 3, 16))
            draw(regular(0, 0.5, 8), colour)
