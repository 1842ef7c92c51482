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

const ruler = document.createElement("canvas").getContext("2d");

/** Draws in an SVG whose units grow with the page's type. `project` takes km to those units. */
class Pen {
  constructor(svg) {
    const box = svg.getBoundingClientRect(), root = getComputedStyle(document.documentElement);
    const zoom = parseFloat(root.fontSize) / 15;
    Object.assign(this, { svg, width: box.width / zoom, height: box.height / zoom, zoom });
    Object.assign(this, { ink: [], taken: [], labels: [], handles: [], project: (p) => p });
    ruler.font = `600 14px ${root.fontFamily}`;
    svg.setAttribute("viewBox", `0 0 ${this.width} ${this.height}`);
    svg.replaceChildren();
  }

  add(tag, look, attributes, parent = this.svg) {
    const node = document.createElementNS(this.svg.namespaceURI, tag);
    for (const [name, value] of Object.entries({ class: look, ...attributes })) node.setAttribute(name, value);
    return parent.appendChild(node);
  }

  /** A path through points of the page. */
  stroke(spots, look) {
    const d = `M${spots.map((p) => `${p.x.toFixed(2)} ${p.y.toFixed(2)}`).join("L")}`;
    if (/locus|line|bold|thin/.test(look)) {
      spots.slice(1).forEach((spot, index) => {
        const count = Math.min(Math.ceil(apart(spot, spots[index]) / (look.includes("bold") ? 1.5 : 6)), 300);
        this.ink.push(...range(count).map((i) => between(spot, spots[index], i / count)));
      });
    }
    return this.add("path", look, look.includes("fresh") ? { d, pathLength: 1 } : { d });
  }

  path(points, look) {
    return this.stroke(points.map(this.project), look);
  }

  dots(points, look) {
    this.ink.push(...points.map(this.project));
    this.add("path", look, { d: points.map(this.project).map((p) => `M${p.x} ${p.y}h.01`).join("") });
  }

  /** A dot, a triangle (3 corners) or a star (10). */
  mark(point, look, size, corners = 0) {
    const spot = this.project(point);
    this.taken.push({ ...spot, across: size, down: size });
    if (!corners) return this.add("circle", look, { cx: spot.x, cy: spot.y, r: size });
    const corner = (i) =>
      along(spot, heading((2 * Math.PI * i) / corners - Math.PI / 2), corners > 3 && i % 2 ? 0.45 * size : size);
    return this.stroke(range(corners + 1).map(corner), look);
  }

  text(spot, text, look = "") {
    this.add("text", look, { x: spot.x, y: spot.y }).textContent = text;
  }

  /** Text beside a point, placed by `finish` once all the ink is known. */
  label(point, text, look = "", gap = 11) {
    this.labels.push({ spot: this.project(point), text, look, gap });
  }

  holds(spot) {
    return spot.x >= 0 && spot.x <= this.width && spot.y >= 0 && spot.y <= this.height;
  }

  finish() {
    for (const { spot, text, look, gap } of this.labels.filter((label) => this.holds(label.spot))) {
      const small = look.includes("small"), down = small ? 7 : 9;
      const across = (ruler.measureText(text).width * (small ? 0.8 : 1)) / 2 + 2;
      const places = range(48).map((index) => {
        const way = heading((index * Math.PI) / 8 - Math.PI / 2), reach = gap + 12 * (index >> 4);
        const x = clamp(spot.x + way.x * reach + across * clamp(1.6 * way.x, -1, 1), across + 3, this.width - across - 3);
        const y = clamp(spot.y + way.y * reach + down * clamp(1.6 * way.y, -1, 1), down + 3, this.height - down - 3);
        const hits = (p) => Math.abs(p.x - x) < across + (p.across ?? 1) && Math.abs(p.y - y) < down + (p.down ?? 1);
        const cost = this.ink.filter(hits).length + 60 * this.taken.filter(hits).length + 5 * (index >> 4);
        return { x, y, across, down, cost: cost + 0.4 * Math.abs(Math.sin(index * Math.PI / 4)) };
      });
      const best = places.reduce((a, b) => (b.cost < a.cost ? b : a));
      this.taken.push(best);
      this.text(best, text, look);
    }
  }

  /** Something to drag, or to move with the arrow keys. `move` is given a point of the page. */
  handle(key, name, point, move, stride = 3) {
    this.handles.push({ key, name, spot: this.project(point), move, stride });
  }

  spotOf(event) {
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
  for (const { key, name, spot, move, stride } of pen.handles) {
    const node = old.get(key) ?? layer.appendChild(element("button", { type: "button", className: "handle" }));
    const moveTo = ({ x, y }) => {
      move({ x: clamp(x, 8, pen.width - 8), y: clamp(y, 8, pen.height - 8) });
      render();
    };
    old.delete(key);
    Object.assign(node, { ariaLabel: name, title: name, hidden: !pen.holds(spot) }).dataset.key = key;
    Object.assign(node.style, { left: `${spot.x * pen.zoom}px`, top: `${spot.y * pen.zoom}px` });
    node.onpointerdown = (event) => {
      node.grip = minus(pen.spotOf(event), spot);
      node.setPointerCapture(event.pointerId);
    };
    node.onpointermove = (event) => {
      if (node.hasPointerCapture(event.pointerId)) moveTo(minus(pen.spotOf(event), node.grip));
    };
    node.onkeydown = (event) => {
      if (!ARROWS[event.key]) return;
      event.preventDefault();
      moveTo(along(spot, ARROWS[event.key], stride * (event.shiftKey ? 10 : 1)));
    };
  }
  old.forEach((node) => node.remove());
}
