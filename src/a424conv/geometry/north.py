"""Magnetic and true north (5.39, 5.66, 5.290). A variation is in degrees, east positive: true = magnetic + it."""

from a424conv import model as m

Variation = m.MagneticVariation | m.StationDeclination


def east_of_true(variation: Variation | None) -> float | None:
    """A variation or declination as a number; none for a station that is aligned with grid north."""
    if variation is None:
        return None
    side: str
    if isinstance(variation, m.MagneticVariation):
        side, degrees = variation.magnetic_variation_ewt, variation.magnetic_variation_value
    else:
        side, degrees = variation.station_declination_ewt, variation.station_declination_value
    return float(degrees) if side == "East" else -float(degrees) if side == "West" else 0.0 if side == "True" else None


def first_known(*variations: float | None) -> float | None:
    for variation in variations:
        if variation is not None:
            return variation
    return None


def true_course(course: m.Course | m.Bearing | None, variation: float | None) -> float | None:
    """A course from true north; none if it is magnetic and the variation is unknown."""
    if course is None:
        return None
    if isinstance(course, m.Course):
        degrees, is_true = course.course_value, course.is_true
    else:
        degrees, is_true = course.bearing_value, course.is_true_bearing
    if is_true:
        return float(degrees) % 360
    return None if variation is None else (float(degrees) + variation) % 360
