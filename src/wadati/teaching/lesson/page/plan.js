// The construction seen from above.

/** The discs that the two views should hold. A step may close in on what it is about. */
function frameOf({ step, stations, loci, chords, smallest, answer }) {
  const middle = mean(stations), size = Math.max(...stations.map((s) => apart(s, middle))) || 1;
  const disc = ({ x, y }, radius) => ({ centre: { x, y }, radius });
  const near = (discs, most = 4) => discs.filter((d) => d.centre && apart(d.centre, middle) + d.radius < most * size);
  const places = stations.map((s) => disc(s, 0.3 * size)), solved = answer.status === "ok";
  const source = solved && step.loci === 3 ? near([disc(answer, Math.max(answer.z, 0.5 * size))], 12) : [];
  const crossed = chords.filter((c) => c.half), close = solved && step.close;
  const ends = near(crossed.flatMap(endsOf).map((end) => disc(end, 0.15 * size)));
  const circles = near(!close ? loci : step.trials ? [] : [smallest, ...ends]);
  const plan = boxOf([...places, ...source, ...circles]);
  const arcs = near(crossed.map((c) => disc(c.point, 1.15 * c.half)));
  const beneath =
    step.probe ? [...near([loci[0]]), disc(loci[0].b, 0.1 * size)]
    : step.loci === 1 || (step.depth && solved) ? near([step.depth ? smallest : loci[0]]).map((c) => disc(c.centre, 1.2 * c.radius))
    : step.trials && solved ? source.map((d) => disc(d.centre, 2.1 * d.radius))
    : step.chords && arcs.length ? arcs : step.loci ? near(loci) : [];
  return { ...plan, beneath: beneath.length ? boxOf(beneath) : plan };
}

function boxOf(discs) {
  const edge = (axis, side) => side * Math.max(...discs.map((d) => side * d.centre[axis] + d.radius));
  const low = { x: edge("x", -1), y: edge("y", -1) }, high = { x: edge("x", 1), y: edge("y", 1) };
  return { discs, centre: between(low, high), extent: minus(high, low), size: apart(low, high) };
}

/** A circle far larger than the view is drawn as the line that it has become. */
const isDrawnAsCircle = (locus) => locus.centre && (!locus.direction || locus.radius < 100 * state.frame.size);

function outlineOf(locus) {
  if (!isDrawnAsCircle(locus)) return endsOf({ ...locus, half: 3 * state.frame.size });
  const { centre, size } = state.frame, facing = Math.atan2(centre.y - locus.centre.y, centre.x - locus.centre.x);
  const sweep = Math.min(Math.PI, (2 * size) / locus.radius);
  return range(181).map((i) => along(locus.centre, unitVector(facing + sweep * (1 - i / 90)), locus.radius));
}

function drawGrid(pen, scale, toMap) {
  const step = roundBelow(90 / scale), low = toMap({ x: 0, y: pen.height }), high = toMap({ x: pen.width, y: 0 });
  const lines = (from, to) => range(Math.ceil((to - from) / step)).map((i) => (Math.ceil(from / step) + i) * step);
  for (const x of lines(low.x, high.x)) pen.path([{ x, y: low.y }, { x, y: high.y }], "grid");
  for (const y of lines(low.y, high.y)) pen.path([{ x: low.x, y }, { x: high.x, y }], "grid");
  const y = pen.height - 14, end = 16 + step * scale, x = pen.width - 22;
  pen.stroke([{ x: 16, y: y - 4 }, { x: 16, y }, { x: end, y }, { x: end, y: y - 4 }], "thin soft");
  pen.text({ x: (16 + end) / 2, y: y - 11 }, `${step} km`, "small soft");
  pen.stroke([{ x, y: 52 }, { x, y: 28 }, { x: x - 4, y: 36 }], "thin soft");
  pen.text({ x, y: 17 }, words().page.north, "small soft");
  pen.boxes.push({ x: end / 2, y: y - 8, across: end / 2, down: 12 }, { x, y: 30, across: 8, down: 24 });
}

function drawOverlap(pen, loci) {
  const inside = (p) => loci.every((c) => apart(p, c.centre) <= c.radius * (1 + 1e-6));
  const corners = pairs(loci).map(chordOf).filter((c) => c?.half).flatMap(endsOf);
  const rim = [...corners, ...loci.flatMap((c) => circlePoints(c.centre, c.radius))].filter(inside);
  const middle = mean(rim), angle = (p) => Math.atan2(p.y - middle.y, p.x - middle.x);
  if (rim.length > 2) pen.path(rim.sort((a, b) => angle(a) - angle(b)), "shade accent");
}

function drawChords(pen, chords, classes) {
  for (const chord of chords) {
    if (chord.gap) pen.path(endsOf({ ...chord, half: 3 * state.frame.size }), "thin dashed soft");
    else pen.path(endsOf(chord), `chord line ${classes}`);
    if (!chord.gap) endsOf(chord).forEach((end) => pen.mark(end, "solid", classes === "faded" ? 2.6 : 3.8));
  }
}

function drawDepthChord(pen, circle, chord, scale, text, classes = "") {
  const { point, direction, half } = chord, inward = towards(point, circle.centre), side = Math.min(13 / scale, half / 2);
  pen.path([circle.centre, point], "thin");
  const corner = along(point, inward, side);
  pen.path([corner, along(corner, direction, side), along(point, direction, side)], "thin");
  pen.path(endsOf(chord), classes === "whole" ? "bold accent" : "line accent");
  pen.path([point, along(point, direction, half)], `bold accent ${classes}`);
  pen.label(along(point, direction, 0.62 * half), text, "accent", 8);
}

/** A point that slides along an Apollonius circle, with its distances to the two stations. */
function probeOf(locus) {
  if (isDrawnAsCircle(locus)) return along(locus.centre, unitVector(state.probe), locus.radius);
  return along(locus.point, locus.direction, (state.probe * state.frame.size) / 10);
}

function drawProbe(pen, locus, toMap) {
  const probe = probeOf(locus);
  if (isDrawnAsCircle(locus)) pen.path([locus.b, locus.centre], "thin dashed soft");
  for (const station of [locus.a, locus.b]) {
    pen.path([probe, station], "line accent");
    pen.label(between(probe, station), km(apart(probe, station)), "accent", 5);
  }
  pen.mark(probe, "solid accent", 8);
  pen.handle("probe", words().page.probe, probe, (pixel) => {
    const direction = minus(toMap(pixel), isDrawnAsCircle(locus) ? locus.centre : locus.point);
    state.probe = isDrawnAsCircle(locus)
      ? Math.atan2(direction.y, direction.x)
      : (10 * dot(direction, locus.direction)) / state.frame.size;
  }, 8);
}

function drawPitfalls(pen, { stations, answer, equivalentSources, trials }) {
  if (answer.status === "collinear") {
    pen.path(endsOf({ point: stations[0], direction: towards(stations[0], stations[1]), half: state.frame.size }), "thin dashed soft");
  } else if (answer.status === "concyclic") {
    const { x, y } = solve(stations.slice(0, 3), 0);
    pen.path(circlePoints({ x, y }, apart({ x, y }, stations[0])), "thin dashed soft");
  }
  if (equivalentSources.length) pen.path(equivalentSources, "bold accent");
  pen.dots(trials.filter((s) => s.status === "ok"), "trials");
}

function drawPlan(pen, scene) {
  const { step, world, stations, loci, answer } = scene, { centre, extent } = state.frame, page = words().page;
  const scale = Math.min((pen.width - 36) / extent.x, (pen.height - 36) / extent.y);
  pen.project = (p) => ({ x: pen.width / 2 + (p.x - centre.x) * scale, y: pen.height / 2 - (p.y - centre.y) * scale });
  const toMap = (p) => ({ x: centre.x + (p.x - pen.width / 2) / scale, y: centre.y - (p.y - pen.height / 2) / scale });
  const animate = (part) => (state.animate && step.adds === part ? "animated" : "");
  const solved = answer.status === "ok";
  drawGrid(pen, scale, toMap);
  if (step.network) pen.path([...stations, stations[0]], "ground");
  loci.slice(0, step.loci).forEach((locus, index) => {
    if (isDrawnAsCircle(locus) && !step.trials) pen.path(circlePoints(locus.centre, locus.radius), `tinted c${index}`);
    const sweeping = index || step.loci === 1 ? animate("loci") : "";
    pen.path(outlineOf(locus), `locus c${index} ${step.trials ? "faded" : sweeping}`);
    if (scene.k === null && isDrawnAsCircle(locus) && !step.trials) pen.mark(locus.centre, `hollow c${index}`, 3);
  });
  if (step.overlap) drawOverlap(pen, loci);
  if (scene.showChords) drawChords(pen, scene.chords, step.depth || step.trials ? "faded" : animate("chords"));
  if (step.id === "circle") {
    const rim = along(loci[0].centre, unitVector(0.5), loci[0].radius);
    pen.path([loci[0].centre, rim], "line c0");
    pen.label(between(loci[0].centre, rim, 0.6), km(loci[0].radius), "c0", 6);
  }
  if (step.loci === 3) drawPitfalls(pen, scene);
  if (scene.depthChord) {
    drawDepthChord(pen, scene.smallest, scene.depthChord, scale, `${page.depth} ${km(answer.z)}`, animate("depth"));
  }
  if (step.id === "challenge") drawGuess(pen, scene, scale, toMap);
  stations.forEach((station, index) => {
    const colourClass = colourClassOf(index, scene);
    pen.mark(station, `solid ${colourClass}`, 10, 3);
    const time = step.chords ? "" : `  ${seconds(station.time)} ${page.second}`;
    pen.label(station, shortName(station) + time, colourClass);
    if (step.id === "challenge") return;
    pen.handle(`station-${index}`, nameOf(station), station, (pixel) => moveStation(world, station, toMap(pixel)));
  });
  if (step.probe) drawProbe(pen, loci[0], toMap);
  if (!scene.showEpicentre) return;
  const source = solved ? answer : world.source;
  if (answer.status === "no-common-point" && isFinite(answer.x + answer.y)) pen.mark(answer, "hollow accent", 4);
  if (!source) return;
  pen.mark(source, `${solved && !step.trials ? "solid" : "hollow"} accent`, step.trials && solved ? 7 : 13, 10);
  if (solved && !step.trials && !step.depth) pen.label(source, page.epicentre, "accent", 13);
  if (step.id !== "challenge") pen.handle("source", page.trial, source, (pixel) => moveSource(world, toMap(pixel)));
}
