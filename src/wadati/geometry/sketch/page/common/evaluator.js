// Runs a sketch's program. Every formula is in that program, and none is here.

/** The library's FLOAT_OPERATORS. A condition is 1 if it holds and 0 if not. */
const OPERATORS = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  power: Math.pow,
  abs: Math.abs,
  sqrt: Math.sqrt,
  sign: (a) => (a < 0 ? -1 : 1),
  floor: Math.floor,
  maximum: (a, b) => Math.max(a, b),
  sin_deg: (a) => Math.sin(a * (Math.PI / 180)),
  atan2_deg: (y, x) => Math.atan2(y + 0, x + 0) * (180 / Math.PI),
  exp: Math.exp,
  log: Math.log,
  sinh: Math.sinh,
  less: (a, b) => Number(a < b),
  at_most: (a, b) => Number(a <= b),
  where: (condition, then, otherwise) => (condition !== 0 ? then : otherwise),
};

/** Every place in some parts, which are places, or lists and objects of parts. */
const placesIn = (parts) => (typeof parts === "number" ? [parts] : Object.values(parts).flatMap(placesIn));

/** A compiled sketch. Its items, and its inputs as [x, y] or [number], go by their records' indices. */
class Model {
  constructor({ program, items, inputs, statuses }) {
    Object.assign(this, { items, inputs, statuses });
    this.program = program.map(([name, a, b = a, c = a], place) => ({ name, operate: OPERATORS[name], a, b, c, place }));
  }

  /** The whole sketch for some inputs. */
  evaluate(inputs) {
    return this.run(this.program, inputs, new Float64Array(this.program.length));
  }

  /** A quicker `evaluate` for a few items. Each result holds only until the next call. */
  evaluatorOf(indices) {
    const needed = new Set(indices.flatMap((index) => placesIn([this.items[index].status, this.items[index].parts])));
    for (const { operate, a, b, c, place } of [...this.program].reverse()) {
      if (operate && needed.has(place)) needed.add(a).add(b).add(c);
    }
    const instructions = this.program.filter(({ place }) => needed.has(place));
    const numbers = new Float64Array(this.program.length);
    return (inputs) => this.run(instructions, inputs, numbers);
  }

  run(instructions, inputs, numbers) {
    for (const { name, operate, a, b, c, place } of instructions) {
      numbers[place] = operate ? operate(numbers[a], numbers[b], numbers[c]) : name === "input" ? inputs[a][b] : Number(a);
    }
    return new Evaluation(this, numbers);
  }
}

class Evaluation {
  constructor(model, numbers) {
    Object.assign(this, { model, numbers });
  }

  /** Some parts with a number for each place. */
  read(parts) {
    if (typeof parts === "number") return this.numbers[parts];
    if (Array.isArray(parts)) return parts.map((part) => this.read(part));
    const filled = {};
    for (const name in parts) filled[name] = this.read(parts[name]);
    return filled;
  }

  /** "ok", or the case that leaves an item no value. */
  status(index) {
    return this.model.statuses[this.numbers[this.model.items[index].status]];
  }

  /** A number, a point {x, y} or the parts of a shape; null if the item does not exist. */
  value(index) {
    return this.status(index) === "ok" ? this.read(this.model.items[index].parts) : null;
  }
}
