// What stands beside the figure: sliders, results, the legend and the instructions.

/** A slider and a box for a free number. The box may go beyond the slider's ends. */
function sliderOf(mark) {
  const index = mark.item, [low, high] = MODEL.items[index].between;
  const bar = element("input", { type: "range", min: low, max: high, step: "any" });
  const box = element("input", { id: `number-${index}`, type: "number", step: "any" });
  const label = element("label", { htmlFor: box.id }), tick = roundBelow((high - low) / 500);
  const write = (value, typing) => {
    box.ariaInvalid = !isFinite(value);
    if (isFinite(value)) state.inputs[index] = [value];
    render({ typing });
  };
  const onTick = (value) => (value === low || value === high ? value : Number((Math.round(value / tick) * tick).toPrecision(14)));
  bar.oninput = () => write(clamp(onTick(bar.valueAsNumber), low, high), bar);
  box.oninput = () => write(box.valueAsNumber, box);
  box.onblur = () => box.ariaInvalid === "true" && render();
  const update = (typing) => {
    const [value] = state.inputs[index], name = filled(mark.label) || nameOf(index);
    setText(label, (label.title = bar.ariaLabel = name));
    if (typing !== bar) bar.value = value;
    if (typing !== box) Object.assign(box, { value: Number(value.toPrecision(7)), ariaInvalid: false });
  };
  return { node: element("div", { className: "row c0" }, label, bar, box, element("small", {}, mark.unit)), update };
}

function instructionOf(step, index) {
  const what = element("span"), why = element("small");
  const choice = element("button", { type: "button", onclick: () => go(index) }, element("b", {}, index + 1), element("span", {}, what, why));
  const update = () => {
    const [instruction, reason] = wordingOf(step);
    setText(what, instruction);
    setText(why, reason);
    choice.ariaCurrent = state.stepping && index === state.step ? "step" : null;
    choice.className = index > state.step ? "ahead" : "";
    choice.tabIndex = index === state.step ? 0 : -1;
  };
  return { node: element("li", {}, choice), update };
}

const onePerItem = (marks) => [...new Map(marks.map((mark) => [mark.item, mark])).values()];

/** Build what depends only on the language. Gives the functions that bring it up to date. */
function buildPanel() {
  const sliders = onePerItem(marksUpTo(Infinity).filter((mark) => MODEL.items[mark.item].between)).map(sliderOf);
  const instructions = words().steps.map(instructionOf);
  byId("sliders").replaceChildren(...sliders.map(({ node }) => node));
  byId("steps").replaceChildren(...instructions.map(({ node }) => node));
  return [...sliders, ...instructions].map(({ update }) => update);
}

function showResults(marks) {
  const isResult = ({ item }) => MODEL.items[item].kind === "number" && !MODEL.items[item].between && (exists(item) || isExpected(item));
  byId("results").replaceChildren(...onePerItem(marks.filter(isResult)).map(({ item, role, label, unit }) => {
    const value = exists(item) && !isStale(item) ? `${shown(state.now.value(item), null)}${unit === "°" ? "" : " "}${unit}`.trim() : "—";
    const parts = [element("dt", {}, filled(label) || nameOf(item)), element("dd", {}, value)];
    return element("div", { className: role === "result" ? "accent" : "" }, ...parts);
  }));
  const isFinished = state.step === words().steps.length - 1;
  setText(byId("conclusion"), isFinished ? filled(words().conclusions.find(canFill) ?? []) : "");
}

/** An entry that is not wanted now still takes room, so that the figure keeps its size as it is dragged. */
function showLegend(visible) {
  const entries = new Map();
  [...visible, ...marksUpTo(Infinity)].forEach((mark, place) => {
    const text = filled(mark.legend), { kind } = MODEL.items[mark.item];
    if (!text || kind === "number" || entries.has(text)) return;
    const key = element("i", { className: `${tintOf(mark)} ${kind === "point" ? `round ${mark.role}-key` : ""}` });
    entries.set(text, element("li", { className: place < visible.length ? "" : "spare" }, key, text));
  });
  byId("legend").replaceChildren(...entries.values());
}

function showStep() {
  const { steps, page } = words(), count = steps.length;
  const canDrag = Object.values(MODEL.items).some((item) => "mover" in item);
  const [instruction] = state.stepping ? wordingOf(steps[state.step]) : [page[canDrag ? "hint" : "hint_still"]];
  setText(byId("count"), state.stepping ? fill(page.step, { number: state.step + 1, count }) : "");
  setText(byId("instruction"), instruction);
  setText(byId("next"), page[state.stepping ? (state.step < count - 1 ? "next" : "finish") : "start"]);
  byId("back").disabled = state.step === 0;
  byId("stepper").hidden = !count;
}
