// Elements, and handles to drag. Text only ever becomes text nodes, never markup.

const DATA = JSON.parse(document.getElementById("data").textContent);

const byId = (id) => document.getElementById(id);
const fill = (text, values) => text.replace(/\{(\w+)\}/g, (_, key) => values[key]);

/** Text that is the same is left alone, so that a screen reader does not repeat it. */
function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const ARROWS = {
  ArrowLeft: { x: -1, y: 0 }, ArrowRight: { x: 1, y: 0 }, ArrowUp: { x: 0, y: -1 }, ArrowDown: { x: 0, y: 1 },
};

/** Handles are buttons that outlive each drawing, so that they keep the focus and the pointer. */
function placeHandles(pen, redraw) {
  const layer = byId("handles"), old = new Map([...layer.children].map((node) => [node.dataset.key, node]));
  const placed = pen.handles.map(({ key, name, pixel, move, keyStep }) => {
    const node = old.get(key) ?? layer.appendChild(element("button", { type: "button", className: "handle" }));
    const moveTo = ({ x, y }) => {
      move({ x: clamp(x, 8, pen.width - 8), y: clamp(y, 8, pen.height - 8) });
      redraw();
    };
    old.delete(key);
    const hidden = !pen.holds(pixel) && node !== document.activeElement;
    Object.assign(node, { ariaLabel: name, title: name, hidden }).dataset.key = key;
    Object.assign(node.style, { left: `${pixel.x * pen.zoom}px`, top: `${pixel.y * pen.zoom}px` });
    node.onpointerdown = (event) => grabNearest(placed, pen.pixelOf(event), event.pointerId);
    node.onmousedown = (event) => event.preventDefault(); // The focus stays with the nearest.
    node.onpointermove = (event) => {
      if (node.hasPointerCapture(event.pointerId)) moveTo(minus(pen.pixelOf(event), node.grabOffset));
    };
    node.onkeydown = (event) => {
      if (!ARROWS[event.key] || event.altKey || event.metaKey) return;
      event.preventDefault();
      moveTo(along(pixel, ARROWS[event.key], keyStep * (event.shiftKey ? 10 : 1)));
    };
    return { node, pixel };
  });
  old.forEach((node) => node.remove());
}

/** Handles are as wide as a finger and may overlap, so the one on top need not be the one meant. */
function grabNearest(handles, pointer, pointerId) {
  const { node, pixel } = handles.filter((handle) => !handle.node.hidden)
    .reduce((a, b) => (apart(b.pixel, pointer) <= apart(a.pixel, pointer) ? b : a));
  node.grabOffset = minus(pointer, pixel);
  node.setPointerCapture(pointerId);
  node.focus({ preventScroll: true, focusVisible: false });
}
