// The constructions, in km and seconds. `solve` mirrors the library's closed-form solution.

const DATA = JSON.parse(document.getElementById("data").textContent);
const LIMITS = DATA.limits;

const range = (count) => Array.from({ length: count }, (_, index) => index);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const pairs = (items) => items.flatMap((a, index) => items.slice(index + 1).map((b) => [a, b]));
const minus = (a, b) => ({ x: a.x - b.x, y: a.y - b.y });
const along = (a, direction, length) => ({ x: a.x + direction.x * length, y: a.y + direction.y * length });
const between = (a, b, fraction = 0.5) => along(a, minus(b, a), fraction);
const dot = (a, b) => a.x * b.x + a.y * b.y;
const cross = (a, b) => a.x * b.y - a.y * b.x;
const perpendicular = (a) => ({ x: -a.y, y: a.x });
const unitVector = (angle) => ({ x: Math.cos(angle), y: Math.sin(angle) });
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, (a.z ?? 0) - (b.z ?? 0));
const towards = (a, b) => unitVector(Math.atan2(b.y - a.y, b.x - a.x));
const mean = (points) => ({
  x: sum(points.map((p) => p.x)) / points.length,
  y: sum(points.map((p) => p.y)) / points.length,
});

/** Repeatable numbers in (-1, 1), so that a figure does not flicker. */
const seededRandom = (seed) => () => (seed = (seed * 48271) % 2147483647) / 1073741823.5 - 1;

/** How far the stations are from one line, and from one circle. */
function layoutOf(stations) {
  const centre = mean(stations), points = stations.map((s) => minus(s, centre));
  const total = (term) => sum(points.map(term));
  const xx = total((p) => p.x * p.x), xy = total((p) => p.x * p.y), yy = total((p) => p.y * p.y);
  const spread = xx + yy, area = xx * yy - xy * xy;
  const square = (p) => dot(p, p) - spread / points.length;
  const u = total((p) => p.x * square(p)), v = total((p) => p.y * square(p));
  const slope = { x: (u * yy - v * xy) / area, y: (v * xx - u * xy) / area };
  const circleMisfit = total((p) => (square(p) - dot(slope, p)) ** 2);
  return {
    thinness: Math.sqrt(Math.max(area, 0)) / spread,
    roundness: Math.sqrt(circleMisfit * points.length) / spread,
  };
}

/** Three stations with k, or four with k null. The epicentre may exist where the depth does not. */
function solve(stations, k) {
  const [first, ...rest] = stations, offsets = rest.map((s) => minus(s, first));
  const squares = offsets.map((p) => dot(p, p));
  const delays = rest.map((s) => (s.time - first.time) * (s.time + first.time));
  const x = offsets.map((p) => p.x), y = offsets.map((p) => p.y);
  let east, north, k2;
  if (k === null) {
    const determinant = (a, b, c) =>
      sum(a.map((v, i) => v * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])));
    const size = Math.max(...squares) * Math.max(...stations.map((s) => s.time ** 2));
    let divisor = determinant(delays, x, y);
    if (Math.abs(divisor) <= LIMITS.parallel * size) divisor = NaN;
    east = determinant(squares, y, delays) / (2 * divisor);
    north = determinant(squares, delays, x) / (2 * divisor);
    k2 = determinant(squares, x, y) / divisor;
  } else {
    k2 = k * k;
    const [u, v] = squares.map((square, i) => (square - k2 * delays[i]) / 2);
    east = (u * y[1] - v * y[0]) / cross(...offsets);
    north = (v * x[0] - u * x[1]) / cross(...offsets);
  }
  const gaps = pairs(stations).map(([a, b]) => apart(a, b) ** 2), widest = Math.max(...gaps);
  let depth2 = k2 * first.time ** 2 - east * east - north * north;
  if (Math.abs(depth2) <= 4 * LIMITS.tolerance * widest) depth2 = 0;
  const layout = layoutOf(stations);
  const status =
    Math.min(...gaps) <= LIMITS.tolerance ** 2 * widest ? "coincident"
    : layout.thinness < LIMITS.thin ? "collinear"
    : k === null && layout.roundness < LIMITS.round ? "concyclic"
    : depth2 >= 0 ? "ok" : "no-common-point";
  const place = { x: first.x + east, y: first.y + north, z: Math.sqrt(depth2) };
  return { status, ...place, k: Math.sqrt(k2), ...layout };
}

/** A circle {centre, radius}, or for equal times a line {point, direction} (Wadati 1925, appendix 1). */
function apollonius(one, other) {
  const [a, b] = one.time <= other.time ? [one, other] : [other, one];
  const ratio = a.time / b.time, excess = (1 - ratio) * (1 + ratio);
  const line = { a, b, point: between(a, b, ratio / (1 + ratio)), direction: perpendicular(towards(a, b)) };
  if (excess <= 2 * LIMITS.equal) return line;
  const centre = between(a, b, -ratio * ratio / excess);
  return { ...line, centre, radius: apart(a, b) * ratio / excess };
}

const lociOf = (stations, k) => k === null
  ? stations.slice(1).map((other) => apollonius(stations[0], other))
  : stations.map((a) => ({ a, centre: { x: a.x, y: a.y }, radius: k * a.time }));

const bySize = (loci) => [...loci].sort((a, b) => (a.radius ?? 1e300) - (b.radius ?? 1e300));

/** The radical axis {point, direction}, with `half` the common chord, or the `gap` if there is none. */
function chordOf(pair) {
  const [small, large] = bySize(pair);
  if (!small.centre) return null;
  let { point, direction } = large, reach;
  if (large.centre) {
    const span = apart(small.centre, large.centre), normal = towards(small.centre, large.centre);
    if (span <= LIMITS.tolerance * small.radius) return null;
    reach = (span + ((small.radius - large.radius) * (small.radius + large.radius)) / span) / 2;
    [point, direction] = [along(small.centre, normal, reach), perpendicular(normal)];
    const gap = Math.max(span - small.radius - large.radius, large.radius - small.radius - span);
    if (gap > LIMITS.tolerance * large.radius) return { point, direction, gap, pair };
  } else {
    point = along(point, direction, dot(minus(small.centre, point), direction));
    reach = apart(point, small.centre);
    if (reach > small.radius) return { point, direction, gap: reach - small.radius, pair };
  }
  return { point, direction, half: Math.sqrt(Math.max(small.radius ** 2 - reach ** 2, 0)) };
}

/** The chord through a point at right angles to the radius; null outside the circle. */
function shortestChord(circle, { x, y }) {
  const point = { x, y }, square = circle.radius ** 2 - apart(circle.centre, point) ** 2;
  const across = perpendicular(towards(circle.centre, point));
  const direction = across.x < 0 ? perpendicular(perpendicular(across)) : across;
  return square > 0 ? { point, direction, half: Math.sqrt(square) } : null;
}

const endsOf = ({ point, direction, half }) => [along(point, direction, -half), along(point, direction, half)];

const semicircle = ({ point, direction, half }, from = 0, to = 1) => range(49).map((index) => {
  const angle = Math.PI * (from + ((to - from) * index) / 48);
  return { ...along(point, direction, half * Math.cos(angle)), z: half * Math.sin(angle) };
});

const circlePoints = (centre, radius, z = 0) =>
  range(121).map((index) => ({ ...along(centre, unitVector((index * Math.PI) / 60), radius), z }));

/** A point is inside the network unless the stations leave half its horizon empty. */
function isInside(point, stations) {
  const angles = stations.map((s) => Math.atan2(s.y - point.y, s.x - point.x)).sort((a, b) => a - b);
  return angles.every((angle, i) => (angles[i + 1] ?? angles[0] + 2 * Math.PI) - angle <= Math.PI);
}

/** The answers when every time is misread by up to `error` seconds. */
function perturbedSolutions(stations, k, error) {
  const random = seededRandom(19250101);
  const misread = (s) => ({ ...s, time: s.time + error * random() });
  return range(300).map(() => solve(stations.map(misread), k));
}

/** Where an undetermined network leaves one chord, every source on its semicircle fits. */
function equivalentSourcesOf(stations, { status }, chords) {
  const [first] = chords, size = apart(stations[0], stations[1]);
  const shared = (c) => c.half && apart(c.point, first.point) < 0.02 * size;
  return ["collinear", "concyclic"].includes(status) && first && chords.every(shared) ? semicircle(first) : [];
}
