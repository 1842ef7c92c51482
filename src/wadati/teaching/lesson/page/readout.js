// What the page says about the step, the answer and the data.

// This near to a line or a circle, as a share of the network's size, small errors grow many times.
const NEARLY_DEGENERATE = { thin: 0.08, round: 0.08 };

/** Why there is no answer, or why it should not be trusted, as [tone, text]. */
function noteOn({ step, stations, loci, chords, answer, k, offLine, offCircle }) {
  const { notes } = words();
  if (step.probe && answer.status === "coincident") return ["fail", notes.coincident];
  if (step.probe && loci[0].centre) return ["", fill(notes.formula, { d: brief(apart(loci[0].a, loci[0].b)) })];
  if (step.loci < 3) return null;
  if (answer.status === "no-common-point") {
    const miss = chords.find((chord) => chord.gap);
    if (!miss) return ["fail", notes["no-common-point"]];
    const [a, b] = miss.pair.map((locus) => k === null
      ? `${nameOf(stations[0])}–${nameOf(stations[loci.indexOf(locus) + 1])}` : nameOf(locus.a));
    return ["fail", fill(notes.gap, { a, b, gap: brief(miss.gap) })];
  }
  if (answer.status !== "ok") return ["fail", notes[answer.status]];
  if (offLine < NEARLY_DEGENERATE.thin) return ["warn", notes.nearly_collinear];
  if (k === null && offCircle < NEARLY_DEGENERATE.round) return ["warn", notes.nearly_concyclic];
  if (answer.z === 0) return ["good", notes.surface];
  return step.trials && !isInside(answer, stations) ? ["warn", notes.outside] : null;
}

function rowsOn({ step, stations, loci, answer, trials, k, probe }) {
  const page = words().page, [first] = stations, rows = [];
  if (step.probe) {
    if (answer.status === "coincident" || !probe) return rows;
    const { a, b } = loci[0];
    const ratio = (p, q, show) => `${show(p)} ÷ ${show(q)} = ${(p / q).toFixed(3)}`;
    return [[page.time_ratio, ratio(a.time, b.time, seconds)], [page.distance_ratio, ratio(apart(probe, a), apart(probe, b), brief), "accent"]];
  }
  if (!step.star) {
    return loci.slice(0, step.loci).map(({ a, radius }, i) => [fill(page.distance_to, { a: nameOf(a) }), km(radius), `c${i}`]);
  }
  if (answer.status !== "ok") return rows;
  if (step.trials) {
    const found = trials.filter((s) => s.status === "ok"), depths = found.map((s) => s.z);
    if (found.length < trials.length) rows.push([page.unsolved, `${trials.length - found.length} / ${trials.length}`]);
    if (!found.length) return rows;
    const shift = Math.max(...found.map((s) => Math.hypot(s.x - answer.x, s.y - answer.y)));
    const span = fill(page.span, { low: brief(Math.min(...depths)), high: brief(Math.max(...depths)) });
    return [...rows, [page.shift, km(shift)], [page.depth, span, "accent"]];
  }
  const { x, y } = minus(answer, first), part = (v, up, down) => fill(page[v >= 0 ? up : down], { v: Math.abs(v).toFixed(state.frame.size < 5 ? 3 : 1) });
  rows.push([fill(page.epicentre_from, { a: nameOf(first) }), part(x, "east_by", "west_by") + page.comma + part(y, "north_by", "south_by")]);
  if (step.depth) rows.push([page.depth, km(answer.z), "accent"]);
  if (step.depth && k === null) {
    rows.push([page.k, `${brief(apart(answer, first))} ÷ ${seconds(first.time)} = ${answer.k.toFixed(2)} km/s`]);
  }
  return rows;
}

function creditOf({ step, world }) {
  const { credits } = words();
  if (step.view === "honma") return credits.honma;
  if (step.world !== "data") return credits.invented;
  const edited = step.view !== "record" && JSON.stringify(world.stations) !== JSON.stringify(DATA.worlds.data.stations);
  return edited ? credits.edited : DATA.credit[state.lang];
}

/** The step's instruction and reason. Those of the construction are the library's own. */
function explanationOf({ step, stations, loci, k }) {
  const own = words().steps[step.id], [locus] = loci ?? [];
  if (own.instruction) return own;
  const kind = !step.probe || locus.centre ? step.id : locus.point ? "bisector" : "one place";
  const values = { a: nameOf(step.probe ? locus.a : stations[0]), time: seconds(locus.a.time) };
  if (k !== null) values.k = trimmed(k);
  if (locus.b) Object.assign(values, { b: nameOf(locus.b), other: seconds(locus.b.time) });
  if (locus.centre) Object.assign(values, { radius: brief(locus.radius), offset: brief(apart(locus.centre, locus.a)) });
  const { instruction, reason } = words().construction[kind];
  return { instruction: fill(instruction, values), reason: fill(reason, values) };
}
