// Curves that are given by a function: conics, and the traces of points.

const SAMPLING = {
  spans: 96, // Even spans to start from. A detail that falls wholly within one may be missed.
  halvings: 40, // Enough to reach an end that a point nears as a square root does.
  sag: 0.2, // How many pixels a chord may stray from its curve.
  shortOfInfinity: 1e-7, // Of a right angle. Further out, rounding spoils the point.
  most: 6000, // Beyond this many points, a curve is left coarse so that dragging stays smooth.
};

/** The unbroken pieces of a curve, as lists of points. `pointAt` gives null where there is none. */
function sampledPieces(pen, pointAt, low, high) {
  const pieces = [[]];
  let count = 0;
  const sample = (at) => {
    const point = pointAt(at), pixel = point && pen.project(point);
    count += 1;
    return pixel && isFinite(pixel.x + pixel.y) ? { at, point, pixel } : { at };
  };
  const lift = () => pieces.at(-1).length && pieces.push([]);
  const reach = ({ point }) => (point ? pieces.at(-1).push(point) : lift());
  const join = (a, b, halvings) => {
    if (!a.point && !b.point) return;
    const middle = sample((a.at + b.at) / 2), isWhole = a.point && middle.point && b.point;
    if (isWhole && isSmoothEnough(pen, a.pixel, middle.pixel, b.pixel)) return reach(b);
    if (halvings && count < SAMPLING.most) return [[a, middle], [middle, b]].forEach((half) => join(...half, halvings - 1));
    if (!isWhole || !halvings || apart(a.pixel, b.pixel) > pen.width / 4) lift(); // It jumps here.
    reach(b);
  };
  const even = range(SAMPLING.spans + 1).map((i) => sample(i < SAMPLING.spans ? low + ((high - low) * i) / SAMPLING.spans : high));
  reach(even[0]);
  even.slice(1).forEach((next, index) => join(even[index], next, SAMPLING.halvings));
  return pieces.filter((piece) => piece.length > 1);
}

/** Whether three pixels are evenly along a line, or too far to one side of the picture to matter. */
function isSmoothEnough(pen, a, middle, b) {
  const chord = apart(a, b), stray = minus(middle, between(a, b)), off = Math.hypot(stray.x, stray.y);
  if (off < SAMPLING.sag) return true;
  if (off < chord / 4 && Math.abs(dot(stray, perpendicular(towards(a, b)))) < SAMPLING.sag) return true;
  const gaps = [(p) => -p.x, (p) => -p.y, (p) => p.x - pen.width, (p) => p.y - pen.height];
  return gaps.some((gap) => [a, middle, b].every((pixel) => gap(pixel) > MARGIN + Math.min(off, 10 * pen.width)));
}

/** The points X with weight |X - focus| = level + axis · (X - focus), by their direction from the focus. */
function conicPieces(pen, { focus, weight, axis, level, sides }) {
  return sides.flatMap((side) => {
    const pointAt = (angle) => {
      const direction = unitVector(angle), distance = level / (side * weight - dot(axis, direction));
      return distance > 0 ? along(focus, direction, distance) : null;
    };
    const openEnd = angleOf(axis) + (level > 0 ? 0 : Math.PI);
    return sampledPieces(pen, pointAt, openEnd, openEnd + 2 * Math.PI);
  });
}

const tracers = new Map();

/** Where a point goes as one input runs over its range, and the others stay as they are. */
function tracePieces(pen, { low, high }, { point, driver }) {
  if (!tracers.has(point)) tracers.set(point, MODEL.evaluatorOf([point]));
  const evaluate = tracers.get(point), inputs = { ...state.inputs };
  const pointAt = (value) => {
    inputs[driver] = [value];
    return evaluate(inputs).value(point);
  };
  if (isFinite(low + high)) return sampledPieces(pen, pointAt, low, high);
  // An endless range is swept by an angle, most finely about where the input started.
  const [middle] = MODEL.inputs[driver], spread = firstView().extent.x / 2;
  const angleAt = (value) => Math.atan((value - middle) / spread) * (isFinite(value) ? 1 : 1 - SAMPLING.shortOfInfinity);
  return sampledPieces(pen, (angle) => pointAt(middle + spread * Math.tan(angle)), angleAt(low), angleAt(high));
}
