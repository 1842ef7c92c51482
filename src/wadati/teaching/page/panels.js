// The controls beside the figure, and what the page says about the answer.

const NEARLY = { thin: 0.08, round: 0.08 };
const LARGEST_INPUT = 1e4;

function button(id, text, act, properties = {}) {
  const onclick = () => {
    act();
    render();
  };
  return element("button", { id, type: "button", onclick, ...properties }, text);
}

/** The view holds still while things move, unless the answer has left it. */
function keepInView() {
  const scene = currentScene(), { centre, extent } = state.frame, { x, y } = minus(scene.answer, centre);
  if (scene.answer.status !== "ok" || (Math.abs(x) < extent.x / 2 && Math.abs(y) < extent.y / 2)) return;
  state.frame = frameOf(scene);
  render();
}

/** A slider and a box for one number. Only a range that starts at zero admits zero. */
function slider(id, name, unit, [min, max, step], read, write, tint = "", locked = () => false) {
  const bar = element("input", { type: "range", min, max, step, ariaLabel: name });
  const box = element("input", { id, type: "number", min: 0, step, inputMode: "decimal" });
  const show = { km: brief, "km/s": trimmed, "%": trimmed }[unit] ?? seconds;
  const most = id === "bend" ? max : LARGEST_INPUT;
  for (const input of [bar, box]) {
    input.oninput = () => {
      const value = input.valueAsNumber, good = (min ? value >= 1e-3 : value >= 0) && value <= most;
      box.ariaInvalid = !good;
      state.refused = good ? "" : fill(words().notes.refused, { name, least: min ? 1e-3 : 0, most });
      if (good) write(value);
      render({ typing: input });
    };
    input.onchange = keepInView;
  }
  box.onblur = () => {
    if (box.ariaInvalid !== "true") return;
    [box.ariaInvalid, state.refused] = [false, ""];
    render();
  };
  state.inputs.push((typing) => {
    bar.disabled = box.disabled = locked();
    for (const input of [bar, box]) if (input !== typing) input.value = isFinite(read()) ? show(read()) : "";
  });
  const label = element("label", { htmlFor: id, title: name }, name);
  return element("div", { className: `row ${tint}` }, label, bar, box, element("small", {}, unit));
}

function constructionControls(scene) {
  const { step, world, stations } = scene, page = words().page;
  const longest = Math.max(...stations.map((s) => s.time)), tick = longest < 5 ? 0.01 : 0.1;
  const edit = (target, key) => (value) => {
    target[key] = value;
    followAnswer();
  };
  const reset = button("reset", page.reset, () => {
    resetWorld(step.world);
    go(state.index);
  });
  const rows = stations.map((station, index) => slider(
    `time-${index}`, nameOf(station), page.second, [tick, Math.ceil(1.6 * longest), tick],
    () => station.time, edit(station, "time"), tintOf(index, scene)));
  if (scene.k !== null && step.loci) {
    rows.push(slider("coefficient", page.k, "km/s", [2, 14, 0.01], () => world.k, edit(world, "k")));
  }
  if (step.loci === 3) {
    const deepest = roundBelow(Math.max(state.frame.size / 2, 3 * (world.source?.z ?? 0)));
    rows.push(slider("source-depth", page.trial_depth, "km", [0, deepest, deepest > 10 ? 0.1 : 0.01],
      () => world.source?.z, (z) => moveSource(world, { z }), "hot"));
  }
  if (step.cloud) {
    rows.push(slider("error", page.error, page.second, [0, 1, 0.01], () => state.error, (e) => (state.error = e), "hot"));
  }
  return [element("div", { className: "caption" }, page.times, reset), ...rows];
}

function recordControls() {
  const page = words().page;
  return [element("div", { className: "actions" },
    button("reveal", page.reveal, () => (state.picks = structuredClone(ONSETS))),
    button("reset", page.reset, () => (state.picks = unpicked())),
    button("use", page.use_picks, usePicks))];
}

const honmaControls = () => [
  slider("bend", words().page.bend, "%", [0, 100, 1], () => 100 * state.bend, (v) => (state.bend = v / 100), "hot"),
];

/** Why there is no answer, or why it should not be trusted, as [tone, text]. */
function noteOn({ step, stations, loci, chords, answer, k }) {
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
  if (answer.thinness < NEARLY.thin) return ["warn", notes.nearly_collinear];
  if (k === null && answer.roundness < NEARLY.round) return ["warn", notes.nearly_concyclic];
  if (answer.z === 0) return ["good", notes.surface];
  return step.cloud && !isInside(answer, stations) ? ["warn", notes.outside] : null;
}

function rowsOn({ step, stations, loci, answer, cloud, k }) {
  const page = words().page, [first] = stations, rows = [];
  if (step.probe) {
    if (answer.status === "coincident") return rows;
    const { a, b } = loci[0], probe = probeOf(loci[0]);
    const ratio = (p, q, show) => `${show(p)} ÷ ${show(q)} = ${(p / q).toFixed(3)}`;
    return [[page.time_ratio, ratio(a.time, b.time, seconds)], [page.distance_ratio, ratio(apart(probe, a), apart(probe, b), brief), "hot"]];
  }
  if (!step.star) {
    return loci.slice(0, step.loci).map(({ a, radius }, i) => [fill(page.distance_to, { a: nameOf(a) }), km(radius), `c${i}`]);
  }
  if (answer.status !== "ok") return rows;
  if (step.cloud) {
    const found = cloud.filter((s) => s.status === "ok"), depths = found.map((s) => s.z);
    if (found.length < cloud.length) rows.push([page.unsolved, `${cloud.length - found.length} / ${cloud.length}`]);
    if (!found.length) return rows;
    const shift = Math.max(...found.map((s) => Math.hypot(s.x - answer.x, s.y - answer.y)));
    const span = fill(page.span, { low: brief(Math.min(...depths)), high: brief(Math.max(...depths)) });
    return [...rows, [page.shift, km(shift)], [page.depth, span, "hot"]];
  }
  const { x, y } = minus(answer, first), part = (v, up, down) => fill(page[v >= 0 ? up : down], { v: Math.abs(v).toFixed(state.frame.size < 5 ? 3 : 1) });
  rows.push([fill(page.epicentre_from, { a: nameOf(first) }), part(x, "east_by", "west_by") + page.comma + part(y, "north_by", "south_by")]);
  if (step.depth) rows.push([page.depth, km(answer.z), "hot"]);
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
function storyOf({ step, stations, loci, k }) {
  const own = words().steps[step.id], [locus] = loci ?? [];
  if (own.instruction) return own;
  const kind = step.probe && !locus.centre ? "bisector" : step.id;
  const values = { a: nameOf(step.probe ? locus.a : stations[0]), time: seconds(locus.a.time) };
  if (k !== null) values.k = trimmed(k);
  if (locus.b) Object.assign(values, { b: nameOf(locus.b), other: seconds(locus.b.time) });
  if (locus.centre) Object.assign(values, { radius: brief(locus.radius), offset: brief(apart(locus.centre, locus.a)) });
  const { instruction, reason } = words().construction[kind];
  return { instruction: fill(instruction, values), reason: fill(reason, values) };
}
