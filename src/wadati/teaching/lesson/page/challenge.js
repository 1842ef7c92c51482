// A hidden earthquake. The student's answer is scored against the construction from the times shown.

const SCORE = { perKm: 4, forChords: 20 };

function startRound(round) {
  const rounds = DATA.challenges[state.size], world = structuredClone(rounds[round % rounds.length]);
  const k = state.size === 3 ? world.k : null, { centre, radius } = figureOf(world.stations, k).smallest;
  const start = along(centre, unitVector(2 + round), radius / 2);
  state.worlds.challenge = world;
  Object.assign(state, { round, checked: false, helped: false, guess: { ...start, z: 10 } });
}

function drawGuess(pen, { smallest, guessChord: chord, answer }) {
  const { guess } = state, page = words().page;
  if (state.checked) pen.path([guess, answer], "line dashed");
  else if (chord?.half) drawDepthChord(pen, smallest, chord, `${page.chord} ${km(2 * chord.half)}`, "whole");
  pen.mark(guess, "hollow", 9);
  pen.mark(guess, "solid", 3.5);
  pen.label(guess, page.guess, "", 12);
  if (!state.checked) pen.handle("guess", page.guess, guess, (pixel) => Object.assign(guess, pen.toMap(pixel)), 2);
}

function reportChallenge({ answer }) {
  const { notes, page } = words(), { guess } = state;
  if (!state.checked) return { note: ["", fill(notes.scoring, SCORE)], rows: [] };
  const miss = apart(guess, answer);
  const score = Math.max(0, Math.round(100 - SCORE.perKm * miss - SCORE.forChords * state.helped));
  return {
    note: miss < 4 ? ["good", notes.close] : ["warn", notes.far],
    rows: [
      [page.epicentre_miss, km(Math.hypot(guess.x - answer.x, guess.y - answer.y))],
      [page.true_depth, km(answer.z)],
      [page.score, `${score} / 100`, "accent"],
    ],
  };
}

function challengeControls({ stations, world }) {
  const page = words().page, restart = (round) => {
    startRound(round);
    go(state.index);
  };
  const level = (size, text) => button(`level-${size}`, text, () => {
    state.size = size;
    restart(0);
  }, { ariaPressed: state.size === size });
  const given = stations.length === 3 ? ` · k = ${trimmed(world.k)} km/s` : "";
  return [
    element("div", { className: "caption" }, fill(page.round, { n: state.round + 1 }) + given),
    element("div", { className: "actions" }, level(3, page.k_known), level(4, page.k_unknown)),
    slider("guess-depth", page.guess_depth, "km", [0, 60, 0.1], () => state.guess.z, (z) => (state.guess.z = z), "accent", () => state.checked),
    element("div", { className: "actions" },
      button("check", page.check, () => (state.checked = true), { className: "primary" }),
      button("help", page.help, () => (state.helped ||= !state.checked)),
      button("another", page.another, () => restart(state.round + 1))),
  ];
}
