// The cactus plot and the scatter plot of a report.

const COLOURS = ["#3b7bea", "#e58a1f", "#2fa366", "#d6455d", "#9463d9", "#1fa8b5", "#a5793f", "#d662b8"];
const SHORTEST_TIME = 1e-6;
const isSolved = (level) => level.status === "solved";
const colourOf = (run) => (run === data.baseline ? "var(--muted)" : COLOURS[data.runs.indexOf(run) % COLOURS.length]);

/** A number with three significant digits, in the largest of `units` ([size, name], rising) that fits. */
function measure(value, units) {
  const [size, name] = units.findLast(([size]) => value >= size) ?? units[0];
  return `${Number((value / size).toPrecision(3))} ${name}`;
}
const duration = (seconds) => measure(seconds, [[1e-6, "µs"], [1e-3, "ms"], [1, "s"]]);

// An axis has a title, `ticks` as [value, text], and `share(value)`, from 0 to 1 along it.

/** A logarithmic axis over whole decades. With `unsolved`, it ends in a tick for Infinity. */
function timeAxis(title, times, unsolved = false) {
  const log = (seconds) => Math.log10(Math.max(seconds, SHORTEST_TIME));
  const logs = (times.length ? times : [1]).map(log).sort((a, b) => a - b);
  const low = Math.floor(logs[0]);
  const high = Math.max(Math.ceil(logs.at(-1)), low + 1);
  const end = high + (unsolved ? (high - low) / 6 : 0);
  const decades = Array.from({ length: high - low + 1 }, (_, index) => Number(`1e${low + index}`));
  const ticks = decades.map((time) => [time, duration(time)]).concat(unsolved ? [[Infinity, "unsolved"]] : []);
  return { title, ticks, share: (time) => (Math.min(log(time), end) - low) / (end - low) };
}

function countAxis(title, most) {
  const decade = 10 ** Math.max(Math.floor(Math.log10(most / 6)), 0);
  const step = decade * [1, 2, 5, 10].find((factor) => most / (decade * factor) <= 6);
  const ticks = Array.from({ length: Math.ceil(most / step) + 1 }, (_, index) => [index * step, index * step]);
  return { title, ticks, share: (count) => count / ticks.at(-1)[0] };
}

/** Draws axes and a legend into `section`. Returns the picture and the scales from values to it. */
function drawFrame(section, across, up, runs) {
  const [width, height] = [Math.max(section.clientWidth - 32, 420), 320];
  const [left, right, top, bottom] = [76, width - 30, 12, height - 44];
  const x = (value) => left + across.share(value) * (right - left);
  const y = (value) => bottom - up.share(value) * (bottom - top);
  const label = section.firstElementChild.textContent;
  const svg = shape(section, "svg", { class: "plot", viewBox: `0 0 ${width} ${height}`, "aria-label": label });
  const write = (text, attributes) => shape(svg, "text", { "text-anchor": "middle", ...attributes }).append(text);
  for (const [value, text] of across.ticks) {
    shape(svg, "path", { class: "grid", d: `M${x(value)} ${top}V${bottom}` });
    write(text, { x: x(value), y: bottom + 17 });
  }
  for (const [value, text] of up.ticks) {
    shape(svg, "path", { class: "grid", d: `M${left} ${y(value)}H${right}` });
    write(text, { x: left - 7, y: y(value) + 4, "text-anchor": "end" });
  }
  write(across.title, { x: (left + right) / 2, y: height - 8 });
  write(up.title, { transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)` });

  const legend = section.appendChild(document.createElement("div"));
  legend.className = "legend";
  for (const run of runs) {
    const entry = legend.appendChild(document.createElement("span"));
    entry.textContent = run.label;
    entry.style.color = colourOf(run);
  }
  return { svg, x, y };
}

function drawCactus(section) {
  const runs = data.runs.concat(data.baseline ?? []);
  const across = timeAxis("time per level", runs.flatMap((run) => run.levels.map((level) => level.seconds)));
  const up = countAxis("levels solved", Math.max(...runs.map((run) => run.levels.length)));
  const { svg, x, y } = drawFrame(section, across, up, runs);
  for (const run of runs.toReversed()) {
    const times = run.levels.filter(isSolved).map((level) => level.seconds).sort((a, b) => a - b);
    const stairs = times.map((time, index) => `H${x(time).toFixed(1)}V${y(index + 1).toFixed(1)}`);
    const d = `M${x(across.ticks[0][0])} ${y(0)}${stairs.join("")}H${x(Infinity)}`;
    const curve = shape(svg, "path", { class: "curve", d, style: `color: ${colourOf(run)}` });
    shape(curve, "title").append(`${run.label}: ${times.length} solved`);
  }
}

function drawScatter(section) {
  const compared = (run) => run.levels.filter((level) => level.baseline && [level, level.baseline].some(isSolved));
  const solved = data.runs.flatMap(compared).flatMap((level) => [level, level.baseline]).filter(isSolved);
  const axis = (title) => timeAxis(title, solved.map((level) => level.seconds), true);
  const across = axis("baseline");
  const { svg, x, y } = drawFrame(section, across, axis("this run (below the line is faster)"), data.runs);
  const start = across.ticks[0][0];
  shape(svg, "path", { class: "diagonal", d: `M${x(start)} ${y(start)}L${x(Infinity)} ${y(Infinity)}` });
  const time = (level) => (isSolved(level) ? level.seconds : Infinity);
  const words = (level) => (isSolved(level) ? duration(level.seconds) : level.status);
  for (const run of data.runs) {
    const dots = shape(svg, "g", { style: `color: ${colourOf(run)}` });
    for (const level of compared(run)) {
      const dot = shape(dots, "circle", { cx: x(time(level.baseline)), cy: y(time(level)), r: 4 });
      shape(dot, "title").append(`${level.suite} ${level.level}: ${words(level.baseline)} → ${words(level)}`);
    }
  }
}
