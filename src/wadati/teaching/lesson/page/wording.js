// Words, numbers and names as the lesson shows them.

const words = () => DATA.words[state.lang];
const brief = (v) => (Math.abs(v) >= 100 ? v.toFixed(0) : Math.abs(v) >= 1 || !v ? v.toFixed(1) : v.toPrecision(2));
const trimmed = (value) => String(Number(value.toFixed(value < 0.1 ? 4 : 2)));
const seconds = (value) => (trimmed(value).includes(".") ? trimmed(value) : value.toFixed(1));
const km = (value) => `${brief(value)} km`;
const nameOf = (station) => station.names?.[state.lang] ?? station.name;
const shortName = (station) => {
  const letters = [...nameOf(station)];
  return letters.length > 18 ? `${letters.slice(0, 17).join("")}…` : nameOf(station);
};
