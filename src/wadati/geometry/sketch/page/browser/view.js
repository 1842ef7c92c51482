// Zooming and panning. The view is a rectangle {centre, extent} of the map.

const ZOOM_STEP = 1.4;
const LARGEST_FITTED = 5; // Times the spread of the points. A larger shape would leave them too small.
const MOST_ZOOM = 1e6; // In or out, from the first view. Floats still place every pixel there.

function firstView() {
  const [left, bottom, right, top] = DATA.view;
  return { centre: { x: (left + right) / 2, y: (bottom + top) / 2 }, extent: { x: right - left, y: top - bottom } };
}

/** A view of the points as they now stand, and of the shapes that are not far larger. */
function fittedView(marks) {
  const boxAbout = (points) => boxOf(points.map((centre) => ({ centre, radius: 0 }))), first = firstView();
  const ofKind = (...kinds) => marks.map(({ item }) => [state.now.value(item), MODEL.items[item]]).filter(([, { kind }]) => kinds.includes(kind));
  const points = ofKind("point").map(([point]) => point), size = (points.length > 1 && boxAbout(points).size) || first.extent.x;
  const outlines = ofKind("cycle", "segment", "arc", "polygon", "conic", "trace", "sampled")
    .filter(([value, { kind }]) => kind !== "cycle" || isRound(state.pen, value))
    .map(([value, item]) => OUTLINES[item.kind](state.pen, value, item).flat());
  const held = [...points, ...outlines.filter((outline) => boxAbout(outline).size < LARGEST_FITTED * size).flat()];
  if (!held.length) return first;
  const { centre, extent } = boxAbout(held), border = 0.15 * Math.max(size, extent.x, extent.y);
  return { centre, extent: { x: extent.x + border, y: extent.y + border } };
}

/** Enlarge the figure about one pixel, and bring what is there to another. */
function moveView(factor, from = { x: state.pen.width / 2, y: state.pen.height / 2 }, to = from) {
  const { centre, extent } = state.view, first = firstView().extent.x;
  const shrink = clamp(extent.x / factor, first / MOST_ZOOM, first * MOST_ZOOM) / extent.x;
  state.view = {
    centre: along(state.pen.toMap(from), minus(centre, state.pen.toMap(to)), shrink),
    extent: { x: extent.x * shrink, y: extent.y * shrink },
  };
  render();
}

function makeMovable(svg) {
  const pointers = new Map(), spread = (pixels) => (pixels.length > 1 ? Math.max(apart(pixels[0], pixels[1]), 1) : 1);
  svg.onpointerdown = (event) => {
    if (event.button) return;
    pointers.set(event.pointerId, state.pen.pixelOf(event));
    svg.setPointerCapture(event.pointerId);
  };
  svg.onpointermove = (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = [...pointers.values()], after = [...pointers.set(event.pointerId, state.pen.pixelOf(event)).values()];
    moveView(spread(after) / spread(before), mean(before), mean(after));
  };
  svg.onpointerup = svg.onpointercancel = (event) => pointers.delete(event.pointerId);
  svg.parentNode.addEventListener("wheel", (event) => {
    // Where the wheel could scroll this page or one around it, zooming needs the control key.
    if (!event.ctrlKey && (self !== top || document.documentElement.scrollHeight > innerHeight)) return;
    event.preventDefault();
    moveView(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 16 : 1), -40, 40) / 200), state.pen.pixelOf(event));
  }, { passive: false });
  svg.onkeydown = (event) => {
    const factor = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP }[event.key], corner = { x: 0, y: 0 };
    if (event.ctrlKey || event.metaKey || event.altKey || !(factor || ARROWS[event.key])) return;
    event.preventDefault();
    if (factor) moveView(factor);
    else moveView(1, corner, along(corner, ARROWS[event.key], -30));
  };
}
