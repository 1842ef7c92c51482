// Elements, words and a pen. Text only ever becomes text nodes, never markup.

const byId = (id) => document.getElementById(id);
const words = () => DATA.words[state.lang];
const fill = (text, values) => text.replace(/\{(\w+)\}/g, (_, key) => values[key]);
const brief = (v) => (Math.abs(v) >= 100 ? v.toFixed(0) : Math.abs(v) >= 1 || !v ? v.toFixed(1) : v.toPrecision(2));
const trimmed = (value) => String(Number(value.toFixed(value < 0.1 ? 4 : 2)));
const seconds = (value) => (trimmed(value).includes(".") ? trimmed(value) : value.toFixed(1));
const km = (value) => `${brief(value)} km`;
const nameOf = (station) => station.names?.[state.lang] ?? station.name;
const shortName = (station) => {
  const letters = [...nameOf(station)];
  return letters.length > 18 ? `${letters.slice(0, 17).join("")}…` : nameOf(station);
};

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** The largest of 1, 2 and 5 times a power of ten that is not above a value. */
function roundBelow(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return Number((decade * ([5, 2].find((step) => step * decade <= value) ?? 1)).toPrecision(1));
}

const textContext = document.createElement("canvas").getContext("2d");

/** Draws in an SVG whose units grow with the page's type. `project` takes km to those units. */
class Pen {
  constructor(svg) {
    const box = svg.getBoundingClientRect(), root = getComputedStyle(document.documentElement);
    const zoom = parseFloat(root.fontSize) / 15;
    Object.assign(this, { svg, width: box.width / zoom, height: box.height / zoom, zoom });
    Object.assign(this, { ink: [], boxes: [], labels: [], handles: [], project: (p) => p });
    textContext.font = `600 14px ${root.fontFamily}`;
    svg.setAttribute("viewBox", `0 0 ${this.width} ${this.height}`);
    svg.replaceChildren();
  }

  add(tag, classes, attributes, parent = this.svg) {
    const node = document.createElementNS(this.svg.namespaceURI, tag);
    for (const [name, value] of Object.entries({ class: classes, ...attributes })) node.setAttribute(name, value);
    return parent.appendChild(node);
  }

  /** A path through points of the page. */
  stroke(pixels, classes) {
    const d = `M${pixels.map((p) => `${p.x.toFixed(2)} ${p.y.toFixed(2)}`).join("L")}`;
    if (/locus|line|bold|thin/.test(classes)) {
      pixels.slice(1).forEach((pixel, index) => {
        const count = Math.min(Math.ceil(apart(pixel, pixels[index]) / (classes.includes("bold") ? 1.5 : 6)), 300);
        this.ink.push(...range(count).map((i) => between(pixel, pixels[index], i / count)));
      });
    }
    return this.add("path", classes, classes.includes("animated") ? { d, pathLength: 1 } : { d });
  }

  path(points, classes) {
    return this.stroke(points.map(this.project), classes);
  }

  dots(points, classes) {
    this.ink.push(...points.map(this.project));
    this.add("path", classes, { d: points.map(this.project).map((p) => `M${p.x} ${p.y}h.01`).join("") });
  }

  /** A dot, a triangle (3 corners) or a star (10). */
  mark(point, classes, size, corners = 0) {
    const pixel = this.project(point);
    this.boxes.push({ ...pixel, across: size, down: size });
    if (!corners) return this.add("circle", classes, { cx: pixel.x, cy: pixel.y, r: size });
    const corner = (i) =>
      along(pixel, unitVector((2 * Math.PI * i) / corners - Math.PI / 2), corners > 3 && i % 2 ? 0.45 * size : size);
    return this.stroke(range(corners + 1).map(corner), classes);
  }

  text(pixel, text, classes = "") {
    this.add("text", classes, { x: pixel.x, y: pixel.y }).textContent = text;
  }

  /** Text beside a point, placed by `finish` once all the ink is known. */
  label(point, text, classes = "", gap = 11) {
    this.labels.push({ pixel: this.project(point), text, classes, gap });
  }

  holds(pixel) {
    return pixel.x >= 0 && pixel.x <= this.width && pixel.y >= 0 && pixel.y <= this.height;
  }

  finish() {
    for (const { pixel, text, classes, gap } of this.labels.filter((label) => this.holds(label.pixel))) {
      const small = classes.includes("small"), down = small ? 7 : 9;
      const across = (textContext.measureText(text).width * (small ? 0.8 : 1)) / 2 + 2;
      const places = range(48).map((index) => {
        const direction = unitVector((index * Math.PI) / 8 - Math.PI / 2), reach = gap + 12 * (index >> 4);
        const x = clamp(pixel.x + direction.x * reach + across * clamp(1.6 * direction.x, -1, 1), across + 3, this.width - across - 3);
        const y = clamp(pixel.y + direction.y * reach + down * clamp(1.6 * direction.y, -1, 1), down + 3, this.height - down - 3);
        const hits = (p) => Math.abs(p.x - x) < across + (p.across ?? 1) && Math.abs(p.y - y) < down + (p.down ?? 1);
        const cost = this.ink.filter(hits).length + 60 * this.boxes.filter(hits).length + 5 * (index >> 4);
        return { x, y, across, down, cost: cost + 0.4 * Math.abs(Math.sin(index * Math.PI / 4)) };
      });
      const best = places.reduce((a, b) => (b.cost < a.cost ? b : a));
      this.boxes.push(best);
      this.text(best, text, classes);
    }
  }

  /** Something to drag, or to move with the arrow keys. `move` is given a point of the page. */
  handle(key, name, point, move, keyStep = 3) {
    this.handles.push({ key, name, pixel: this.project(point), move, keyStep });
  }

  pixelOf(event) {
    const box = this.svg.getBoundingClientRect();
    return { x: (event.clientX - box.left) / this.zoom, y: (event.clientY - box.top) / this.zoom };
  }
}

const ARROWS = {
  ArrowLeft: { x: -1, y: 0 }, ArrowRight: { x: 1, y: 0 }, ArrowUp: { x: 0, y: -1 }, ArrowDown: { x: 0, y: 1 },
};

/** Handles are buttons that outlive each drawing, so that they keep the focus and the pointer. */
function placeHandles(pen) {
  const layer = byId("handles"), old = new Map([...layer.children].map((node) => [node.dataset.key, node]));
  for (const { key, name, pixel, move, keyStep } of pen.handles) {
    const node = old.get(key) ?? layer.appendChild(element("button", { type: "button", className: "handle" }));
    const moveTo = ({ x, y }) => {
      move({ x: clamp(x, 8, pen.width - 8), y: clamp(y, 8, pen.height - 8) });
      render();
    };
    old.delete(key);
    Object.assign(node, { ariaLabel: name, title: name, hidden: !pen.holds(pixel) }).dataset.key = key;
    Object.assign(node.style, { left: `${pixel.x * pen.zoom}px`, top: `${pixel.y * pen.zoom}px` });
    node.onpointerdown = (event) => {
      node.grabOffset = minus(pen.pixelOf(event), pixel);
      node.setPointerCapture(event.pointerId);
    };
    node.onpointermove = (event) => {
      if (node.hasPointerCapture(event.pointerId)) moveTo(minus(pen.pixelOf(event), node.grabOffset));
    };
    node.onkeydown = (event) => {
      if (!ARROWS[event.key]) return;
      event.preventDefault();
      moveTo(along(pixel, ARROWS[event.key], keyStep * (event.shiftKey ? 10 : 1)));
    };
  }
  old.forEach((node) => node.remove());
}
