// Lines and circles as lists of points, for a pen that looks at a map.

// Beyond this many pixels, a circle's centre has too few digits left, and its tangent is drawn.
const LARGEST_RADIUS = 1e12;

/** The part of a line that can be seen, from a distance along it onwards. */
function lineOutline(pen, point, direction, from = -Infinity) {
  const middle = dot(minus(pen.centre, point), direction);
  return [middle - pen.reach, middle + pen.reach].map((length) => along(point, direction, Math.max(length, from)));
}

/** An arc, in radians. Its points are close together where it faces the view, however large it is. */
function arcOutline(pen, centre, radius, start, sweep) {
  const turn = 2 * Math.PI, low = Math.min(start, start + sweep), high = low + Math.abs(sweep);
  const facing = angleOf(minus(pen.centre, centre)), seen = Math.min(Math.PI, (2 * pen.reach) / radius);
  const count = clamp(Math.ceil(2 * seen * Math.sqrt(radius * pen.scale)), 24, 400);
  const angles = [...range(count + 1).map((i) => facing + seen * (2 * i / count - 1)), ...range(8).map((i) => (i * turn) / 8)];
  const within = angles.map((angle) => angle - turn * Math.floor((angle - low) / turn)).filter((angle) => angle < high);
  const points = [low, ...within.sort((a, b) => a - b), high].map((angle) => along(centre, unitVector(angle), radius));
  return sweep < 0 ? points.reverse() : points;
}

const isRound = (pen, { radius, point }) => radius * pen.scale < LARGEST_RADIUS || (isFinite(radius) && !isFinite(point.x));

/** A circle {centre, radius}, or the line {point, direction} that it has become. */
function cycleOutline(pen, cycle) {
  if (!isRound(pen, cycle)) return lineOutline(pen, cycle.point, cycle.direction);
  const farSide = angleOf(minus(cycle.centre, pen.centre)), points = arcOutline(pen, cycle.centre, cycle.radius, farSide, -2 * Math.PI);
  return [...points.slice(0, -1), points[0]];
}
