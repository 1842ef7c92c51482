// The order of the lesson, its state, and the page around the figures.

const VIEWS = {
  record: { draw: drawSeismograms, report: reportPicks, controls: pickControls, wide: true },
  honma: { draw: drawHonma, report: reportHonma, controls: honmaControls, wide: true },
  challenge: { draw: drawPlan, report: reportChallenge, controls: challengeControls },
  construction: {
    draw: drawPlan, controls: constructionControls, report: (scene) => ({ note: noteOn(scene), rows: rowsOn(scene) }),
  },
};
const SOLVED = { chords: true, star: true, close: true };
const PITFALL = { ...SOLVED, chapter: 4, trials: true };
const STEPS = [
  { id: "pick", chapter: 0, view: "record" },
  { id: "stations", chapter: 1, loci: 0 },
  { id: "circle", chapter: 1, loci: 1, adds: "loci" },
  { id: "overlap", chapter: 1, overlap: true, adds: "loci" },
  { id: "chords", chapter: 2, chords: true, close: true, adds: "chords" },
  { id: "epicentre", chapter: 2, ...SOLVED },
  { id: "depth", chapter: 2, ...SOLVED, depth: true, adds: "depth" },
  { id: "apollonius", chapter: 3, size: 4, loci: 1, probe: true, adds: "loci" },
  { id: "ratios", chapter: 3, size: 4, ...SOLVED, close: false, adds: "loci" },
  { id: "k", chapter: 3, size: 4, ...SOLVED, depth: true, adds: "depth" },
  { id: "timing", world: "timing", ...PITFALL, network: true },
  { id: "outside", world: "outside", ...PITFALL, network: true },
  { id: "line", world: "line", ...PITFALL },
  { id: "ring", world: "ring", ...PITFALL, size: 4 },
  { id: "honma", chapter: 5, view: "honma" },
  { id: "challenge", chapter: 6, view: "challenge", world: "challenge" },
].map((step) => ({ view: "construction", world: "data", loci: 3, size: 3, ...step }));

const state = {
  lang: DATA.lang, index: 0, worlds: structuredClone(DATA.worlds), picks: unpicked(),
  turn: 0, tilt: TILTS.tilted, probe: null, error: 0.3, bend: 0, size: 3,
};

const resetWorld = (name) => (state.worlds[name] = structuredClone(DATA.worlds[name]));

/** A station takes the colour of its circle. Without k, the first belongs to every circle. */
const colourClassOf = (index, { k }) => (k !== null ? `c${index}` : index ? `c${index - 1}` : "");

function currentScene() {
  const step = STEPS[state.index], world = state.worlds[step.world], playing = step.view === "challenge";
  const stations = world.stations.slice(0, playing ? state.size : step.size), k = stations.length === 3 ? world.k : null;
  const figure = figureOf(stations, k, { "probe target": state.probe, guess: state.guess }), answer = answerOf(stations, k);
  return {
    step, world, stations, k, answer, ...figure,
    equivalentSources: equivalentSourcesOf(stations, answer, figure.chords),
    trials: step.trials && answer.status === "ok" ? perturbedAnswers(stations, k, state.error) : [],
    depthChord: step.depth ? figure.depthChord : null,
    showChords: playing ? state.helped || state.checked : step.chords,
    showEpicentre: playing ? state.checked : step.star,
  };
}

// A world is a set of stations with their times, a value of k and a trial source. Moving the source
// or a station changes the times; changing a time moves the source.

function followAnswer() {
  const { world, answer: { status, x, y, z, k } } = currentScene();
  if (status === "ok") world.source = { x, y, z, k };
  else if (status === "no-common-point") world.source = null;
  else if (world.source && STEPS[state.index].size === 3) world.source.k = world.k;
}

const timeAt = (station, source) => Math.max(apart(station, source) / source.k, 1e-3);

function moveSource(world, change) {
  world.source = { ...mean(world.stations), z: state.frame.size / 10, k: world.k, ...world.source, ...change };
  world.stations.forEach((station) => (station.time = timeAt(station, world.source)));
}

function moveStation(world, station, place) {
  Object.assign(station, place);
  if (world.source) station.time = timeAt(station, world.source);
  else followAnswer();
}

function render({ animate = false, typing = null } = {}) {
  const scene = currentScene(), view = VIEWS[scene.step.view], { note, rows } = view.report(scene);
  const [tone, text] = state.refused ? ["fail", state.refused] : note ?? ["", ""];
  const explanation = explanationOf(scene);
  for (const id of ["instruction", "reason"]) setText(byId(id), explanation[id].replace(/ (?=km\b)/g, "\u00a0"));
  setText(byId("credit"), creditOf(scene));
  setText(byId("note"), text);
  byId("note").className = tone;
  byId("results").replaceChildren(...rows.map(([name, value, className = ""]) =>
    element("div", { className }, element("dt", {}, name), element("dd", {}, value))));
  state.inputs.forEach((update) => update(typing));
  state.animate = animate;
  byId("plan").onclick = null;
  const draw = (id, drawView) => {
    const pen = new Pen(byId(id));
    if (pen.width > 60 && pen.height > 60) drawView(pen, scene);
    pen.finish();
    return pen;
  };
  placeHandles(draw("plan", view.draw), render);
  if (view.wide) return;
  draw("solid", drawHemispheres);
  for (const [name, tilt] of Object.entries(TILTS)) byId(`tilt-${name}`).ariaPressed = state.tilt === tilt;
}

function go(index) {
  const moved = index !== state.index, focused = document.activeElement?.id;
  Object.assign(state, { index: clamp(index, 0, STEPS.length - 1), inputs: [], refused: "" });
  followAnswer();
  const scene = currentScene(), { step } = scene, view = VIEWS[step.view], { page, chapters, steps } = words();
  state.frame = frameOf(scene);
  if (step.probe) state.probe = firstProbe(scene.loci[0]);
  if (moved) Object.assign(state, { turn: step.chords && !step.network ? clearestTurn(scene) : 0, tilt: step.network ? TILTS.side : TILTS.tilted });
  document.documentElement.lang = state.lang;
  document.title = page.title;
  document.querySelectorAll("[data-word]").forEach((node) => (node.textContent = page[node.dataset.word]));
  document.querySelector("main").className = view.wide ? "wide" : "";
  const number = (chapter) => (chapter < chapters.length - 1 ? String(chapter + 1) : "★");
  byId("chapters").replaceChildren(...chapters.map((name, chapter) => element("button", {
    id: `chapter-${chapter}`, type: "button", ariaLabel: name, ariaCurrent: chapter === step.chapter,
    onclick: () => go(STEPS.findIndex((other) => other.chapter === chapter)),
  }, element("b", {}, number(chapter)), element("span", {}, name))));
  byId("progress").replaceChildren(...STEPS.map((other, i) => element("i", {
    className: `${i <= state.index ? "done" : ""} ${other.chapter !== STEPS[i - 1]?.chapter ? "opens" : ""}`,
  })));
  const texts = {
    chapter: `${number(step.chapter)} · ${chapters[step.chapter]}`, heading: steps[step.id].title,
    hint: steps[step.id].try, language: page.other_language,
  };
  for (const [id, text] of Object.entries(texts)) byId(id).textContent = text;
  byId("beneath").hidden = Boolean(view.wide);
  byId("solid").ariaLabel = page.beneath;
  byId("tilts").replaceChildren(...Object.entries(TILTS).map(([name, tilt]) =>
    button(`tilt-${name}`, page[name], () => (state.tilt = tilt))));
  byId("controls").replaceChildren(...view.controls(scene));
  byId("handles").replaceChildren();
  byId("back").disabled = state.index === 0;
  byId("next").disabled = state.index === STEPS.length - 1;
  if (focused) byId(focused)?.focus({ preventScroll: true });
  if (moved) {
    history.replaceState(null, "", `#${step.id}`);
    scrollTo(0, 0);
  }
  render({ animate: moved });
}

const linkedStep = () => Math.max(0, STEPS.findIndex((step) => `#${step.id}` === location.hash));

byId("back").onclick = () => go(state.index - 1);
byId("next").onclick = () => go(state.index + 1);
byId("language").onclick = () => {
  state.lang = Object.keys(DATA.words).find((lang) => lang !== state.lang);
  go(state.index);
};
addEventListener("keydown", (event) => {
  const keyStep = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }[event.key];
  const busy = event.key.startsWith("Arrow") && event.target.matches("input, .handle, #solid");
  if (!keyStep || busy || event.altKey || event.metaKey) return;
  event.preventDefault();
  go(state.index + keyStep);
});
addEventListener("resize", () => render());
addEventListener("hashchange", () => go(linkedStep()));
makeTurnable(byId("solid"));
startRound(0);
go(linkedStep());
