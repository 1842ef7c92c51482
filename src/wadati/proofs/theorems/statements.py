"""Statements about a sketch's items, as users write them."""

from contextlib import suppress
from dataclasses import replace

from wadati.proofs.theorems.parts import NoFormula, Stated, nested


class Statement:
    """Something that may be true of a sketch: a claim for :func:`verify`, or an assumption.

    Make one with a method, from a sketch's items and from fixed shapes and numbers. It adds no
    step to the sketch. A pair of points, ``(a, b)``, stands for their segment, and a segment,
    half-line or arc for its whole line or circle unless a method says otherwise. ``~statement``
    is its opposite.

    Examples
    --------
    >>> from wadati.geometry import Sketch, midpoint
    >>> from wadati.proofs import verify
    >>> sketch = Sketch()
    >>> a, b, c = sketch.point("A", 0, 0), sketch.point("B", 6, 1), sketch.point("C", 2, 5)
    >>> verify(Statement.parallel((midpoint(a, b), midpoint(a, c)), (b, c))).status
    'proved'
    """

    def __init__(self, _stated: Stated) -> None:
        self._stated = _stated
        _stated.check()
        with suppress(NoFormula):  # It is a fair statement, which verify will leave undecided.
            _stated.meaning()

    def __invert__(self) -> "Statement":
        return Statement(replace(self._stated, is_negated=not self._stated.is_negated))

    def __bool__(self) -> bool:
        raise TypeError(
            f"{self!r} has no verdict yet. Give it to verify. For its opposite write ~statement, "
            "and for several give a list."
        )

    def __str__(self) -> str:
        return str(self._stated)

    def __repr__(self) -> str:
        return f"<Statement: {self}>"

    @classmethod
    def collinear(cls, *points: object) -> "Statement":
        """Three or more points lie on one line.

        Parameters
        ----------
        *points : Item or point-like
            The points.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("collinear", nested(points)))

    @classmethod
    def concyclic(cls, *points: object) -> "Statement":
        """Four or more points lie on one circle, which is not a line.

        Parameters
        ----------
        *points : Item or point-like
            The points. The first three must differ.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("concyclic", nested(points)))

    @classmethod
    def concurrent(cls, *shapes: object) -> "Statement":
        """Three or more lines or circles pass through one point. Parallel lines do not.

        Parameters
        ----------
        *shapes : Item, shape or pair of points
            The lines and circles.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("concurrent", nested(shapes)))

    @classmethod
    def coaxal(cls, *shapes: object) -> "Statement":
        """Three or more circles or lines belong to one pencil.

        Parameters
        ----------
        *shapes : Item, shape or pair of points
            The circles and lines.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("coaxal", nested(shapes)))

    @classmethod
    def parallel(cls, *lines: object) -> "Statement":
        """Two or more lines are parallel, or are the same line.

        Parameters
        ----------
        *lines : Item, shape or pair of points
            The lines.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("parallel", nested(lines)))

    @classmethod
    def perpendicular(cls, first: object, second: object) -> "Statement":
        """Two lines or circles cross at right angles.

        Parameters
        ----------
        first, second : Item, shape or pair of points
            The lines or circles.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("perpendicular", nested((first, second))))

    @classmethod
    def tangent(cls, first: object, second: object) -> "Statement":
        """A circle touches a line or another circle.

        Parameters
        ----------
        first, second : Item, shape or pair of points
            The line and circle in either order, or the two circles.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("tangent", nested((first, second))))

    @classmethod
    def lies_on(cls, point: object, shape: object) -> "Statement":
        """A point lies on a shape. On a segment, half-line or arc, it is within the ends.

        Parameters
        ----------
        point : Item or point-like
            The point.
        shape : Item, shape or pair of points
            A line, a circle, a part of one, or a conic.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("lies_on", nested((point, shape))))

    @classmethod
    def equal(cls, *values: object) -> "Statement":
        """Two or more numbers, points, lines or circles are the same.

        Parameters
        ----------
        *values : Item, shape or number
            Numbers may be lengths, areas, angles and arithmetic on them.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("equal", nested(values)))

    @classmethod
    def equal_lengths(cls, *segments: object) -> "Statement":
        """Two or more segments have one length.

        Parameters
        ----------
        *segments : Item, Segment or pair of points
            The segments.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("equal_lengths", nested(segments)))

    @classmethod
    def equal_angles(cls, *angles: object, directed: bool = False) -> "Statement":
        """Two or more angles are equal.

        Parameters
        ----------
        *angles : tuple, Item or number
            Three points with the vertex in the middle make an angle of up to 180°, and two
            lines or circles one of up to 90°. A number is in degrees.
        directed : bool, default False
            Measure anticlockwise from the first line to the second, and ignore half turns.
            Theorems about such angles do not depend on the order of the points.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("directed angles" if directed else "equal_angles", nested(angles)))

    @classmethod
    def less(cls, *numbers: object) -> "Statement":
        """Each number is less than the next. The opposite, for two, is that it is greater.

        Parameters
        ----------
        *numbers : Item or number
            The numbers, from the least.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("less", nested(numbers)))

    @classmethod
    def same_side(cls, first: object, second: object, shape: object) -> "Statement":
        """Two points are on one side of a line or circle. The opposite is on different sides.

        Parameters
        ----------
        first, second : Item or point-like
            The points.
        shape : Item, shape or pair of points
            The line or circle.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("same_side", nested((first, second, shape))))

    @classmethod
    def in_order(cls, *points: object) -> "Statement":
        """Four or more points go round a circle, or any convex polygon, in this order.

        Parameters
        ----------
        *points : Item or point-like
            The points, clockwise or anticlockwise.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("in_order", nested(points)))

    @classmethod
    def between(cls, point: object, start: object, end: object) -> "Statement":
        """A point lies on the segment between two others, and is neither of them.

        Parameters
        ----------
        point, start, end : Item or point-like
            The point, and the ends of the segment.

        Returns
        -------
        Statement
            Not yet checked.
        """
        return cls(Stated("between", nested((point, start, end))))


def stated_by(statement: Statement) -> Stated:
    return statement._stated
