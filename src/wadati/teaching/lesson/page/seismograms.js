// Synthetic seismograms with the data's S-P times, on which the student picks P and S.

const RECORDED = DATA.worlds.data.stations.slice(0, 3);
const SPAN = 1.6 * Math.max(...RECORDED.map((s) => s.time));
const ONSETS = RECORDED.map(({ time }, index) => {
  const P = SPAN * [0.14, 0.19, 0.11][index];
  return { P, S: P + time };
});

const unpicked = () => RECORDED.map(() => ({ P: 0.03 * SPAN, S: 0.93 * SPAN }));
const isClose = (index, phase) => Math.abs(state.picks[index][phase] - ONSETS[index][phase]) < 0.015 * SPAN;

/** Ground motion between -1 and 1: noise, then a small quick wave train, then a large slow one. */
function motion(index, time) {
  const train = (onset, cycles, decay) => {
    const age = (time - onset) / SPAN, phase = 2 * Math.PI * cycles * age;
    const wave = Math.sin(phase) + 0.4 * Math.sin((1.37 + 0.1 * index) * phase) + 0.3 * Math.sin(0.61 * phase);
    return age > 0 ? (wave / 1.6) * Math.exp(-age / decay) : 0;
  };
  return 0.025 * train(-SPAN, 131, 99) + 0.24 * train(ONSETS[index].P, 74, 0.9) + 0.9 * train(ONSETS[index].S, 41, 0.2);
}

function drawSeismograms(pen) {
  const page = words().page, left = 20, width = pen.width - 2 * left, top = 26, row = (pen.height - top - 40) / 3;
  const place = (time) => left + (width * time) / SPAN, floor = top + 3 * row, tick = roundBelow((SPAN * 70) / width);
  const pick = (index, phase, x) => {
    const picks = state.picks[index], time = ((x - left) / width) * SPAN, least = SPAN / 200;
    picks[phase] = phase === "P" ? clamp(time, 0, picks.S - least) : clamp(time, picks.P + least, SPAN);
  };
  for (const time of range(Math.floor(SPAN / tick) + 1).map((i) => i * tick)) {
    pen.stroke([{ x: place(time), y: top }, { x: place(time), y: floor }], "grid");
    pen.text({ x: place(time), y: floor + 10 }, trimmed(time), "small soft");
  }
  pen.text({ x: pen.width / 2, y: floor + 27 }, page.time_axis, "small soft");
  pen.text({ x: pen.width - left, y: 15 }, page.synthetic, "small accent end");
  RECORDED.forEach((station, index) => {
    const head = top + index * row + 10, foot = head + row - 26, middle = (head + 10 + foot) / 2, picks = state.picks[index];
    const [from, to] = [place(picks.P), place(picks.S)], good = isClose(index, "P") && isClose(index, "S");
    pen.add("rect", `${good ? "shade" : "tinted"} c${index}`, { x: from, y: head + 12, width: to - from, height: foot - head - 12 });
    const sample = (i) => ({ x: left + (width * i) / 1400, y: middle - motion(index, (SPAN * i) / 1400) * (foot - middle) });
    pen.stroke(range(1401).map(sample), "trace");
    const reading = `${shortName(station)}   ${page.sp} ${seconds(Number((picks.S - picks.P).toPrecision(SPAN > 5 ? 3 : 2)))} ${page.second}`;
    pen.text({ x: left, y: head }, reading + (good ? "  ✓" : ""), `start c${index}`);
    for (const phase of ["P", "S"]) {
      const marker = { x: place(picks[phase]), y: foot - 6 }, colourClass = isClose(index, phase) ? `c${index}` : "soft";
      pen.stroke([{ x: marker.x, y: head + 12 }, marker], `line ${colourClass}`);
      pen.mark(marker, `solid ${colourClass}`, 12);
      pen.text(marker, phase, "reverse");
      pen.handle(`${phase}-${index}`, `${nameOf(station)} ${phase}`, marker, (pixel) => pick(index, phase, pixel.x), width / 400);
    }
  });
  pen.svg.onclick = (event) => {
    const { x, y } = pen.pixelOf(event), index = clamp(Math.floor((y - top) / row), 0, 2), { P, S } = ONSETS[index];
    pick(index, x < place((P + S) / 2) ? "P" : "S", x);
    render();
  };
}

function reportPicks() {
  const { notes, page } = words(), rows = range(3).map((index) => {
    const { P, S } = state.picks[index], good = isClose(index, "P") && isClose(index, "S");
    return [nameOf(RECORDED[index]), good ? `${seconds(Number((S - P).toPrecision(3)))} ${page.second}` : "?", `c${index}`];
  });
  for (const index of range(3)) {
    const phase = ["P", "S"].find((name) => !isClose(index, name));
    if (phase) return { rows, note: ["", fill(notes[`find_${phase}`], { a: nameOf(RECORDED[index]) })] };
  }
  return { rows, note: ["good", notes.picked] };
}

function usePicks() {
  const world = resetWorld("data");
  state.picks.forEach(({ P, S }, index) => (world.stations[index].time = Number((S - P).toPrecision(3))));
  go(state.index + 1);
}
