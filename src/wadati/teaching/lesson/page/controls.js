// The controls beside the figure.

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
function slider(id, name, unit, [min, max, step], read, write, colourClass = "", locked = () => false) {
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
  return element("div", { className: `row ${colourClass}` }, label, bar, box, element("small", {}, unit));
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
    () => station.time, edit(station, "time"), colourClassOf(index, scene)));
  if (scene.k !== null && step.loci) {
    rows.push(slider("coefficient", page.k, "km/s", [2, 14, 0.01], () => world.k, edit(world, "k")));
  }
  if (step.loci === 3) {
    const deepest = roundBelow(Math.max(state.frame.size / 2, 3 * (world.source?.z ?? 0)));
    rows.push(slider("source-depth", page.trial_depth, "km", [0, deepest, deepest > 10 ? 0.1 : 0.01],
      () => world.source?.z, (z) => moveSource(world, { z }), "accent"));
  }
  if (step.trials) {
    rows.push(slider("error", page.error, page.second, [0, 1, 0.01], () => state.error, (e) => (state.error = e), "accent"));
  }
  return [element("div", { className: "caption" }, page.times, reset), ...rows];
}

function pickControls() {
  const page = words().page;
  return [element("div", { className: "actions" },
    button("reveal", page.reveal, () => (state.picks = structuredClone(ONSETS))),
    button("reset", page.reset, () => (state.picks = unpicked())),
    button("use", page.use_picks, usePicks))];
}

const honmaControls = () => [
  slider("bend", words().page.bend, "%", [0, 100, 1], () => 100 * state.bend, (v) => (state.bend = v / 100), "accent"),
];
