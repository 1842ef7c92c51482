// The page's state, and what redraws it.

const MODEL = new Model(DATA.model);
const START = MODEL.evaluate(MODEL.inputs);

/** `step` is the last that is drawn. Unless the reader is `stepping`, that is the last of all. */
const state = {
  lang: DATA.lang, inputs: structuredClone(MODEL.inputs), now: START, view: firstView(),
  step: DATA.languages[DATA.lang].steps.length - 1, stepping: false,
};

/** The marks that stand after a step. An item that is marked again loses the marks of earlier steps. */
function marksUpTo(last) {
  const marks = words().steps.slice(0, last + 1).flatMap(({ marks }, step) => marks.map((mark) => ({ ...mark, step })));
  const latest = new Map(marks.map(({ item, step }) => [item, step]));
  return marks.filter(({ item, step }) => latest.get(item) === step);
}

const isWanted = ({ unless }) => unless === null || !exists(unless);
const visibleMarks = () => marksUpTo(state.step).filter((mark) => isWanted(mark) && exists(mark.item));

function render({ animate = false, typing = null } = {}) {
  Object.assign(state, { now: MODEL.evaluate(state.inputs), animate });
  const marks = marksUpTo(state.step).filter(isWanted), visible = visibleMarks();
  state.updates.forEach((update) => update(typing));
  showResults(marks);
  showStep();
  showLegend(visible);
  setText(byId("note"), notesOn(marks).join("\n"));
  const pen = (state.pen = new Pen(byId("figure")));
  if (pen.width < 1 || pen.height < 1) return; // It is in a frame that is not shown yet.
  pen.lookAt(state.view);
  drawFigure(pen, visible);
  placeHandles(pen, render);
}

/** Show the figure up to a step. Beyond the last is the whole figure, with no step singled out. */
function go(index) {
  const count = words().steps.length, list = byId("steps");
  Object.assign(state, { step: clamp(index, 0, count - 1), stepping: index < count });
  render({ animate: true });
  const row = list.children[state.step];
  if (list.contains(document.activeElement)) row.firstChild.focus();
  else if (state.stepping) list.scrollTop = row.offsetTop - (list.clientHeight - row.offsetHeight) / 2;
}

const goOn = () => go(state.stepping ? state.step + 1 : 0);
const goBack = () => go(state.step - 1);

function setLanguage(lang) {
  state.lang = document.documentElement.lang = lang;
  const { title, page } = words();
  document.title = title;
  setText(byId("title"), title);
  document.querySelectorAll("[data-word]").forEach((node) => setText(node, page[node.dataset.word]));
  document.querySelectorAll("[data-name]").forEach((node) => node.setAttribute("aria-label", (node.title = page[node.dataset.name])));
  Object.assign(state, { updates: buildPanel(), tints: locusTints(words().steps.flatMap(({ marks }) => marks)) });
  render();
}

const ACTIONS = {
  back: goBack,
  next: goOn,
  language: () => setLanguage(Object.keys(DATA.languages).find((lang) => lang !== state.lang)),
  "zoom-in": () => moveView(ZOOM_STEP),
  "zoom-out": () => moveView(1 / ZOOM_STEP),
  fit: () => {
    state.view = fittedView(visibleMarks());
    render();
  },
  reset: () => {
    Object.assign(state, { inputs: structuredClone(MODEL.inputs), view: firstView() });
    render();
  },
};
for (const [id, act] of Object.entries(ACTIONS)) byId(id).onclick = act;
addEventListener("keydown", (event) => {
  const inList = byId("steps").contains(event.target) ? { ArrowDown: goOn, ArrowUp: goBack } : {};
  const act = { ArrowRight: goOn, ArrowLeft: goBack, ...inList }[event.key];
  if (!act || event.defaultPrevented || event.target.matches("input") || event.altKey || event.metaKey || !words().steps.length) return;
  event.preventDefault();
  act();
});
makeMovable(byId("figure"));
setLanguage(DATA.lang);
new ResizeObserver(() => render({ typing: document.activeElement })).observe(byId("figure").parentNode);
