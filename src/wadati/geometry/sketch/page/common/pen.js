// A pen, which draws in an SVG and keeps labels clear of the ink and of one another.

const MARGIN = 20; // Ink is cut off this far outside the picture, where the cut cannot be seen.
const LINE_HEIGHT = 15;
const textContext = document.createElement("canvas").getContext("2d");

/** Its units, called pixels, grow with the page's type. `project` takes a point of the map to them. */
class Pen {
  constructor(svg) {
    const box = svg.getBoundingClientRect(), root = getComputedStyle(document.documentElement);
    const zoom = parseFloat(root.fontSize) / 15;
    Object.assign(this, { svg, layer: svg, width: box.width / zoom, height: box.height / zoom, zoom });
    Object.assign(this, { ink: [], boxes: [], labels: [], handles: [], project: (p) => p });
    textContext.font = `600 14px ${root.fontFamily}`;
    svg.setAttribute("viewBox", `0 0 ${this.width} ${this.height}`);
    svg.replaceChildren();
  }

  /** Show a rectangle of the map from above, as large as it fits. */
  lookAt({ centre, extent }, border = 0) {
    const { width, height } = this, scale = Math.min((width - 2 * border) / extent.x, (height - 2 * border) / extent.y);
    this.project = (p) => ({ x: width / 2 + (p.x - centre.x) * scale, y: height / 2 - (p.y - centre.y) * scale });
    this.toMap = (p) => ({ x: centre.x + (p.x - width / 2) / scale, y: centre.y - (p.y - height / 2) / scale });
    Object.assign(this, { centre, scale, reach: (Math.hypot(width, height) / 2 + 2 * MARGIN) / scale });
  }

  add(tag, classes, attributes = {}, parent = this.layer) {
    const node = document.createElementNS(this.svg.namespaceURI, tag);
    for (const [name, value] of Object.entries({ class: classes, ...attributes })) node.setAttribute(name, value);
    return parent.appendChild(node);
  }

  /** A path with all that is far outside laid along the margin (Sutherland and Hodgman's clipping). */
  clipped(pixels) {
    const isClosed = pixels.length > 2 && apart(pixels[0], pixels.at(-1)) < 1e-6;
    const edges = [["x", -1, -MARGIN], ["x", 1, this.width + MARGIN], ["y", -1, -MARGIN], ["y", 1, this.height + MARGIN]];
    return edges.reduce((path, [axis, side, edge]) => {
      const isIn = (p) => side * (p[axis] - edge) <= 0, kept = [];
      path.forEach((pixel, index) => {
        const last = path[index - 1];
        if (last && isIn(last) !== isIn(pixel)) {
          const [inner, outer] = isIn(last) ? [last, pixel] : [pixel, last];
          kept.push({ ...between(inner, outer, (edge - inner[axis]) / (outer[axis] - inner[axis])), [axis]: edge });
        }
        if (isIn(pixel)) kept.push(pixel);
      });
      return isClosed && kept.length && !isIn(path[0]) ? [...kept, kept[0]] : kept;
    }, pixels.filter((p) => isFinite(p.x + p.y)));
  }

  /** A path through pixels. Gives its node, and its ink: points along what can be seen of a line. */
  stroke(whole, classes) {
    const pixels = this.clipped(whole), spacing = classes.includes("bold") ? 1 : 4;
    const d = pixels.map((p, index) => `${index ? "L" : "M"}${p.x.toFixed(2)} ${p.y.toFixed(2)}`).join("");
    const node = this.add("path", classes, classes.includes("animated") ? { d, pathLength: 1 } : { d });
    const ink = !/locus|line|bold|thin/.test(classes) ? [] : pixels.slice(1).flatMap((pixel, index) => {
      const count = Math.ceil(apart(pixel, pixels[index]) / spacing);
      return range(count).map((i) => between(pixels[index], pixel, i / count)).filter((p) => this.holds(p));
    });
    ink.forEach((pixel) => this.ink.push(pixel));
    return { node, ink };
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
    if (!this.holds(pixel, MARGIN)) return;
    this.boxes.push({ ...pixel, across: size, down: size });
    const corner = (i) =>
      along(pixel, unitVector((2 * Math.PI * i) / corners - Math.PI / 2), corners > 3 && i % 2 ? 0.45 * size : size);
    if (corners) this.stroke(range(corners + 1).map(corner), classes);
    else this.add("circle", classes, { cx: pixel.x, cy: pixel.y, r: size });
  }

  /** The small square of a right angle, between two directions. */
  square(corner, one, other, classes, longest = Infinity) {
    const side = Math.min(13 / this.scale, longest), start = along(corner, one, side);
    this.path([start, along(start, other, side), along(corner, other, side)], classes);
  }

  /** Grid lines and a scale bar; for a map, an arrow to the north too. */
  grid(unit, north) {
    const step = roundBelow(90 / this.scale), low = this.toMap({ x: 0, y: this.height }), high = this.toMap({ x: this.width, y: 0 });
    const lines = (from, to) => range(Math.ceil((to - from) / step)).map((i) => (Math.ceil(from / step) + i) * step);
    for (const x of lines(low.x, high.x)) this.path([{ x, y: low.y }, { x, y: high.y }], "grid");
    for (const y of lines(low.y, high.y)) this.path([{ x: low.x, y }, { x: high.x, y }], "grid");
    const y = this.height - 14, end = 16 + step * this.scale, x = this.width - 22;
    this.stroke([{ x: 16, y: y - 4 }, { x: 16, y }, { x: end, y }, { x: end, y: y - 4 }], "thin soft");
    this.text({ x: (16 + end) / 2, y: y - 11 }, `${step} ${unit}`.trim(), "small soft");
    this.boxes.push({ x: end / 2, y: y - 8, across: end / 2, down: 12 });
    if (!north) return;
    this.stroke([{ x, y: 52 }, { x, y: 28 }, { x: x - 4, y: 36 }], "thin soft");
    this.text({ x, y: 17 }, north, "small soft");
    this.boxes.push({ x, y: 30, across: 8, down: 24 });
  }

  text(pixel, text, classes = "") {
    text.split("\n").forEach((line, index, { length }) => {
      this.add("text", classes, { x: pixel.x, y: pixel.y + LINE_HEIGHT * (index - (length - 1) / 2) }).textContent = line;
    });
  }

  /** Text beside a point, placed by `finish` once all the ink is known. */
  label(point, text, classes = "", gap = 11) {
    this.labelAmong([this.project(point)], text, classes, gap);
  }

  /** Text beside whichever of some pixels has most room. Of equals, the first is taken. */
  labelAmong(pixels, text, classes, gap) {
    this.labels.push({ pixels: pixels.filter((pixel) => this.holds(pixel)), text, classes, gap });
  }

  holds({ x, y }, margin = 0) {
    return x >= -margin && x <= this.width + margin && y >= -margin && y <= this.height + margin;
  }

  finish() {
    for (const { pixels, text, classes, gap } of this.labels.filter((label) => label.pixels.length)) {
      const small = classes.includes("small"), widths = text.split("\n").map((line) => textContext.measureText(line).width);
      const across = (Math.max(...widths) * (small ? 0.8 : 1)) / 2 + 2, down = (small ? 7 : 9) + (LINE_HEIGHT * (widths.length - 1)) / 2;
      // Text beside a line would seem to name any point that is near.
      const clear = pixels.filter((pixel) => this.boxes.every((box) => apart(box, pixel) > 30));
      const places = (clear.length ? clear : pixels).flatMap((pixel) => this.placesBeside(pixel, across, down, gap));
      const best = places.reduce((a, b) => (b.cost < a.cost - 1e-9 ? b : a));
      this.boxes.push(best);
      this.text(best, text, classes);
    }
  }

  /** Three rings of places for a label. A place costs more for what it covers, and for being far. */
  placesBeside(pixel, across, down, gap) {
    const covers = (x, y, wide, high) => (p) => Math.abs(p.x - x) < wide + (p.across ?? 1) && Math.abs(p.y - y) < high + (p.down ?? 1);
    const isNear = covers(pixel.x, pixel.y, 2 * across + gap + 30, 2 * down + gap + 30);
    const ink = this.ink.filter(isNear), boxes = this.boxes.filter(isNear);
    return range(48).map((index) => {
      const direction = unitVector((index * Math.PI) / 8 - Math.PI / 2), ring = index >> 4, reach = gap + 12 * ring;
      const x = clamp(pixel.x + direction.x * reach + across * clamp(1.6 * direction.x, -1, 1), across + 3, this.width - across - 3);
      const y = clamp(pixel.y + direction.y * reach + down * clamp(1.6 * direction.y, -1, 1), down + 3, this.height - down - 3);
      const hits = covers(x, y, across, down), cost = ink.filter(hits).length + 60 * boxes.filter(hits).length + 5 * ring;
      return { x, y, across, down, cost: cost + 0.4 * Math.abs(Math.sin(index * Math.PI / 4)) };
    });
  }

  /** Something to drag, or to move with the arrow keys. `move` is given a pixel. */
  handle(key, name, point, move, keyStep = 3) {
    this.handles.push({ key, name, pixel: this.project(point), move, keyStep });
  }

  pixelOf(event) {
    const box = this.svg.getBoundingClientRect();
    return { x: (event.clientX - box.left) / this.zoom, y: (event.clientY - box.top) / this.zoom };
  }
}
