// Lists, and points {x, y} of a drawing. A point under the ground has a depth z too.

const range = (count) => Array.from({ length: count }, (_, index) => index);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const minus = (a, b) => ({ x: a.x - b.x, y: a.y - b.y });
const along = (a, direction, length) => ({ x: a.x + direction.x * length, y: a.y + direction.y * length });
const between = (a, b, fraction = 0.5) => along(a, minus(b, a), fraction);
const dot = (a, b) => a.x * b.x + a.y * b.y;
const perpendicular = (a) => ({ x: -a.y, y: a.x });
const unitVector = (angle) => ({ x: Math.cos(angle), y: Math.sin(angle) });
const angleOf = (a) => Math.atan2(a.y, a.x);
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, (a.z ?? 0) - (b.z ?? 0));
const towards = (a, b) => unitVector(angleOf(minus(b, a)));
const mean = (points) => ({
  x: sum(points.map((p) => p.x)) / points.length,
  y: sum(points.map((p) => p.y)) / points.length,
});

/** The least rectangle about some discs {centre, radius}. */
function boxOf(discs) {
  const edge = (axis, side) => side * discs.reduce((most, d) => Math.max(most, side * d.centre[axis] + d.radius), -Infinity);
  const low = { x: edge("x", -1), y: edge("y", -1) }, high = { x: edge("x", 1), y: edge("y", 1) };
  return { discs, centre: between(low, high), extent: minus(high, low), size: apart(low, high) };
}

/** The largest of 1, 2 and 5 times a power of ten that is not above a value. */
function roundBelow(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return Number((decade * ([5, 2].find((step) => step * decade <= value) ?? 1)).toPrecision(1));
}
