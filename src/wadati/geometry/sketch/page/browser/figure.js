// The figure: each mark is drawn by the kind of its item, in the style of its role.

const radians = (degrees) => (degrees * Math.PI) / 180;

/** For each kind of item but points and numbers, its unbroken pieces as lists of points. */
const OUTLINES = {
  cycle: (pen, cycle) => [cycleOutline(pen, cycle)],
  segment: (pen, { start, end }) => [[start, end]],
  "half-line": (pen, { start, direction }) => [lineOutline(pen, start, direction, 0)],
  arc: (pen, arc) => [arcOutline(pen, arc.centre, arc.radius, radians(arc.start_deg), radians(clamp(arc.sweep_deg, -360, 360)))],
  polygon: (pen, { vertices }) => [[...vertices, vertices[0]]],
  conic: conicPieces,
  trace: tracePieces,
  sampled: (pen, _, { pieces }) => pieces.map((piece) => piece.map(([x, y]) => ({ x, y }))),
};

/** By role: the classes of a line (unless its kind has its own), of the inside of a closed one, and of a point with its size and corners. */
const STYLES = {
  given: { line: "line", point: ["solid", 4.5] },
  main: { line: "line", point: ["solid", 4.2] },
  construction: { line: "thin", tint: "faint", point: ["hollow", 2.8] },
  result: { line: "locus heavy", tint: "accent", point: ["solid", 5.5] },
  locus: { line: "locus", inside: "tinted", point: ["solid", 4.2] },
  chord: { line: "line", cycle: "thin dashed", point: ["hollow", 4] },
  centre: { line: "thin", tint: "soft", point: ["hollow", 3] },
  station: { line: "line", point: ["solid", 10, 3] },
  epicentre: { line: "locus", tint: "accent", point: ["solid", 13, 10] },
  region: { line: "thin", tint: "c0", inside: "shade", point: ["solid", 4.2] },
  measure: { line: "thin", tint: "accent", point: ["solid", 4.2] },
  "right-angle": { line: "thin", point: ["solid", 3] },
  gap: { line: "bold", tint: "alarm", point: ["hollow", 4] },
};
const LOCUS_TINTS = 6;
const MOST_TINTED_LOCI = 4; // The insides of more would muddy one another.
const LONGEST_LABEL = 36;

/** At most three short lines, so that no label hides the figure. */
const shortened = (text) => text.split("\n", 3).map((line) => {
  const letters = [...line];
  return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : line;
}).join("\n");

/** The class of each locus's colour, which it shares with those that have its legend. */
function locusTints(marks) {
  const loci = marks.filter((mark) => mark.role === "locus");
  const keyOf = (mark) => (mark.legend.length ? JSON.stringify(mark.legend) : mark.item), keys = [...new Set(loci.map(keyOf))];
  return new Map(loci.map((mark) => [mark.item, `c${keys.indexOf(keyOf(mark)) % LOCUS_TINTS}`]));
}

function tintOf({ item, role }) {
  const locus = { locus: item, centre: MODEL.items[item].centreOf }[role];
  return state.tints.get(locus) ?? STYLES[role].tint ?? "";
}

function drawPoint(pen, mark, point, label) {
  const [classes, size, corners] = STYLES[mark.role].point, { mover, position } = MODEL.items[mark.item];
  const isMovable = mover !== undefined, tint = tintOf(mark) || (isMovable && !corners ? "c0" : "");
  if (isMovable) pen.mark(point, `halo ${tint}`, Math.max(size + 5, 11));
  pen.mark(point, `${classes} ${tint}`, size, corners);
  if (label) pen.label(point, label, tint === "faint" ? "soft" : tint, isMovable ? Math.max(size, 10) + 2 : size + 3);
  if (!isMovable || pen.handles.some(({ key }) => key === `point-${mark.item}`)) return;
  const name = fill(words().page[position === undefined ? "free" : "sliding"], { name: nameOf(mark.item), at: shown(point, 4) });
  pen.handle(`point-${mark.item}`, name, point, (pixel) => {
    const { x, y } = pen.toMap(pixel);
    const moved = position === undefined ? [x, y] : [MODEL.evaluate({ ...state.inputs, pointer: [x, y] }).read(position)];
    if (moved.every(isFinite)) state.inputs[mover] = moved;
  }, 4);
}

/** A measure stands off to the right of its segment, so that it hides no line. */
function setAside(pen, { start, end }) {
  const aside = (point) => along(point, perpendicular(towards(start, end)), -9 / pen.scale);
  return { start: aside(start), end: aside(end) };
}

/** What some roles add to a segment. */
function drawSegmentEnds(pen, role, { start, end }, tint) {
  const direction = towards(start, end), length = apart(start, end);
  if (role === "right-angle") pen.square(start, direction, perpendicular(direction), `thin ${tint}`, length / 2);
  for (const [tip, side] of [[start, 1], [end, -1]]) {
    const head = Math.min(9 / pen.scale, length / 3), base = along(tip, direction, side * head);
    const barb = (way) => along(base, perpendicular(direction), (way * head) / 2.6);
    if (role === "measure") pen.path([barb(1), tip, barb(-1)], `thin ${tint}`);
    if (role === "chord") pen.mark(tip, `solid ${tint}`, 2.8);
  }
}

function drawShape(pen, mark, value, label, isNew) {
  const item = MODEL.items[mark.item], style = STYLES[mark.role], { inside } = style, tint = tintOf(mark);
  if (item.kind === "segment" && mark.role === "measure") value = setAside(pen, value);
  const ink = OUTLINES[item.kind](pen, value, item).flatMap((piece) => {
    const isClosed = apart(piece[0], piece.at(-1)) * pen.scale < 0.01;
    if (inside && isClosed && (mark.role !== "locus" || state.tints.size <= MOST_TINTED_LOCI)) pen.path([...piece, piece[0]], `${inside} ${tint}`);
    return pen.path(piece, `${style[item.kind] ?? style.line} ${tint} ${isNew && state.animate ? "animated" : ""}`).ink;
  });
  if (item.kind === "segment") drawSegmentEnds(pen, mark.role, value, tint);
  if (!label || !ink.length) return;
  const shares = item.kind === "segment" ? [0.5, 0.4, 0.6] : [0.62, 0.38, 0.75, 0.25, 0.88, 0.12];
  pen.labelAmong(shares.map((share) => ink[Math.floor(share * ink.length)]), label, tint === "faint" ? "soft" : tint, 5);
}

/** Construction lines lie lowest, and points on top. Points' labels choose their places first. */
function drawFigure(pen, marks) {
  const isPoint = (mark) => MODEL.items[mark.item].kind === "point";
  const drawn = marks.filter((mark) => MODEL.items[mark.item].kind !== "number");
  const draw = (mark) => {
    const isNew = state.stepping && mark.step === state.step;
    pen.layer = pen.add("g", `${mark.role}-mark ${isStale(mark.item) ? "stale" : ""} ${isNew ? "new" : ""}`, { "data-item": mark.item }, pen.svg);
    (isPoint(mark) ? drawPoint : drawShape)(pen, mark, state.now.value(mark.item), shortened(filled(mark.label)), isNew);
    pen.layer = pen.svg;
  };
  pen.grid(DATA.unit, DATA.unit === "km" ? words().page.north : "");
  const height = ({ role }) => Number(role !== "construction");
  drawn.filter((mark) => !isPoint(mark)).sort((a, b) => height(a) - height(b)).forEach(draw);
  const ofShapes = pen.labels.splice(0);
  drawn.filter(isPoint).forEach(draw);
  pen.labels.push(...ofShapes);
  pen.finish();
}
