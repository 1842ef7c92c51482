// Zooming and panning. The view is a rectangle {centre, extent} of the map.

const ZOOM_STEP = 1.4;
const MOST_ZOOM = 1e6; // In or out, from the first view. Floats still place every pixel there.

function firstView() {
  const [left, bottom, right, top] = DATA.view;
  return { centre: { x: (left + right) / 2, y: (bottom + top) / 2 }, extent: { x: right - left, y: top - bottom } };
}

/** A view of the points as they now stand, and of the circles that are not far larger. */
function fittedView(marks) {
  const values = marks.map(({ item }) => state.now.value(item)), first = firstView();
  const points = values.flatMap((v) => ("x" in Object(v) ? [v] : v.vertices ?? (v.end ? [v.start, v.end] : [])));
  const core = boxOf(points.map((centre) => ({ centre, radius: 0 }))), size = points.length > 1 && core.size || first.extent.x;
  const circles = values.filter((v) => v.radius < 2 * size);
  if (!points.length && !circles.length) return first;
  const { centre, extent } = boxOf([...core.discs, ...circles]), border = 0.2 * size;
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
