// Words with live numbers. A template is a list of texts and of blanks, each [item, digits].

const words = () => DATA.languages[state.lang];
const nameOf = (index) => words().names[index] ?? "…";
const exists = (index) => state.now.status(index) === "ok";

/** An item that was absent from the start, such as a second answer, is left to the conclusion if there is one. */
const isExpected = (index) => START.status(index) === "ok" || (MODEL.items[index].isNamed && !words().conclusions.length);

/** Whether an item that cannot follow the sketch has been left behind. */
function isStale(index) {
  const hasMoved = (free) => state.inputs[free].some((number, axis) => number !== MODEL.inputs[free][axis]);
  return MODEL.items[index].fixedFor?.some(hasMoved) ?? false;
}

/** As Python's format "g", which rounds an exact half to the even digit. */
function significant(number, digits) {
  const value = /[02468]\.?50{30}e/.test(number.toExponential(digits + 30)) ? number * (1 - Number.EPSILON) : number;
  const [mantissa, power] = value.toExponential(digits - 1).split("e"), exponent = Number(power);
  if (exponent >= -4 && exponent < digits) return String(Number(value.toPrecision(digits)));
  return `${Number(mantissa)}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}

/** From one decimal up to so many. A smaller number has that many significant digits. */
function withDecimals(number, decimals) {
  if (Math.abs(number) < 10 ** (1 - decimals)) return significant(number, decimals);
  const options = { minimumFractionDigits: 1, maximumFractionDigits: decimals, useGrouping: false };
  return Number(number.toFixed(decimals)).toLocaleString("en", options);
}

/** A number or point to some digits (below 0, decimals), or with null to about the precision of a drawing. */
function shown(value, digits) {
  if (typeof value !== "number") return `(${shown(value.x, digits)}, ${shown(value.y, digits)})`;
  if (Math.abs(value) < 1e-12) return "0"; // All that is left is rounding.
  if (digits < 0) return withDecimals(value, -digits);
  if (digits !== null || Math.abs(value) < 100) return significant(value, digits ?? 3);
  return value.toLocaleString("en", { maximumFractionDigits: 0, roundingMode: "halfEven" });
}

const canFill = (template) => template.every((part) => typeof part === "string" || exists(part[0]));

function filled(template) {
  return template.map((part) => {
    if (typeof part === "string") return part;
    const [index, digits] = part;
    if (digits === 0) return "";
    if (!exists(index) || isStale(index)) return "?";
    return ["number", "point"].includes(MODEL.items[index].kind) ? shown(state.now.value(index), digits) : nameOf(index);
  }).join("");
}

/** A step's instruction and reason: the first pair whose blanks can be filled. */
const wordingOf = ({ wordings }) => (wordings.find((pair) => pair.every(canFill)) ?? wordings.at(-1)).map(filled);

function listed(indices) {
  const { comma, more } = words().page, all = [...new Set(indices.map(nameOf))], most = 4;
  const names = all.slice(0, most).join(comma);
  return all.length > most ? fill(more, { names, count: all.length - most }) : names;
}

/** Sentences on the marks that do not exist, one for each cause, and on those that are left behind. */
function notesOn(marks) {
  const { page } = words(), byStatus = new Map(), indices = (some) => [...new Set(some.map((mark) => mark.item))];
  const isMissed = ({ item, role, unless }) => !exists(item) && isExpected(item) && role !== "gap" && unless === null;
  for (const index of indices(marks.filter(isMissed))) {
    byStatus.set(state.now.status(index), [...(byStatus.get(state.now.status(index)) ?? []), index]);
  }
  const notes = [...byStatus].map(([status, [first, ...rest]]) => {
    const name = nameOf(first), names = listed(rest.filter((index) => nameOf(index) !== name));
    return fill(page.absent, { name, why: page.why[status] }) + (names && fill(page.likewise, { names }));
  });
  const stale = indices(marks).filter(isStale);
  return stale.length ? [...notes, fill(page.stale, { names: listed(stale) })] : notes;
}
