// The replay player. An address that ends in #12 opens it at move 12.

const { lurd } = data;
const STEPS = { u: [0, -1, 0], r: [1, 0, 90], d: [0, 1, 180], l: [-1, 0, -90] };
const [slider, speed, play] = ["slider", "speed", "play"].map((id) => document.getElementById(id));
const board = drawBoard(data.rows);
const route = shape(board.underlay, "polyline", { class: "route" });
document.getElementById("stage").append(board.svg);

const boxes = new Map(board.squares("$*").map((at, index) => [`${at}`, board.boxes[index]]));
let [x, y] = board.squares("@+")[0];
let [moves, pushes, degrees, timer] = [0, 0, 0, null];

const stepOf = (move) => STEPS[lurd[move].toLowerCase()];
const isPush = (move) => lurd[move] < "a";

function carry(from, to) {
  boxes.set(`${to}`, board.place(boxes.get(`${from}`), ...to));
  boxes.delete(`${from}`);
}

function doMove() {
  const [dx, dy] = stepOf(moves);
  [x, y] = [x + dx, y + dy];
  if (isPush(moves++)) {
    carry([x, y], [x + dx, y + dy]);
    pushes++;
  }
}

function undoMove() {
  const [dx, dy] = stepOf(--moves);
  if (isPush(moves)) {
    carry([x + dx, y + dy], [x, y]);
    pushes--;
  }
  [x, y] = [x - dx, y - dy];
}

/** The squares that the next box to be pushed passes, until another box is pushed. */
function nextRoute() {
  const squares = [];
  for (let move = moves, at = [x, y]; move < lurd.length; move++) {
    const [dx, dy] = stepOf(move);
    at = [at[0] + dx, at[1] + dy];
    if (!isPush(move)) continue;
    if (squares.length === 0) squares.push(`${at}`);
    if (squares.at(-1) !== `${at}`) break;
    squares.push(`${[at[0] + dx, at[1] + dy]}`);
  }
  return squares;
}

function seek(target) {
  while (moves < Math.min(target, lurd.length)) doMove();
  while (moves > Math.max(target, 0)) undoMove();
  // Turn the short way round.
  const turn = (moves ? stepOf(moves - 1)[2] : 0) - degrees;
  degrees += turn - 360 * Math.round(turn / 360);
  board.place(board.player, x, y, degrees);
  route.setAttribute("points", nextRoute().join(" "));
  slider.value = moves;
  const count = (done, all) => `${`${done}`.padStart(`${all}`.length, "\u2007")}/${all}`;
  document.getElementById("progress").value = `move ${count(moves, lurd.length)}   push ${count(pushes, data.pushes)}`;
  const [past, next, future] = document.getElementById("tape").children;
  past.textContent = lurd.slice(Math.max(moves - 60, 0), moves);
  next.textContent = lurd[moves] ?? "✓";
  future.textContent = lurd.slice(moves + 1, moves + 61);
}

function setPlaying(playing) {
  clearInterval(timer);
  const pace = 1000 / speed.value;
  const tick = () => {
    seek(moves + 1);
    if (moves === lurd.length) setPlaying(false);
  };
  timer = playing ? setInterval(tick, pace) : null;
  play.textContent = playing ? "Pause" : "Play";
  board.svg.style.setProperty("--pace", `${Math.min(pace, 130)}ms`);
}

function jump(target) {
  setPlaying(false);
  seek(target);
}

function toggle() {
  if (moves === lurd.length) seek(0);
  setPlaying(timer === null);
}

function shiftSpeed(by) {
  speed.selectedIndex = Math.min(Math.max(speed.selectedIndex + by, 0), speed.length - 1);
  setPlaying(timer !== null);
}

const KEYS = {
  " ": toggle,
  ArrowLeft: () => jump(moves - 1),
  ArrowRight: () => jump(moves + 1),
  Home: () => jump(0),
  End: () => jump(lurd.length),
  "+": () => shiftSpeed(1),
  "=": () => shiftSpeed(1),
  "-": () => shiftSpeed(-1),
};
addEventListener("keydown", (event) => {
  const taken = event.altKey || event.ctrlKey || event.metaKey || event.target.matches("select, summary");
  if (taken || !Object.hasOwn(KEYS, event.key)) return;
  event.preventDefault();
  KEYS[event.key]();
});
play.onclick = toggle;
document.getElementById("back").onclick = KEYS.ArrowLeft;
document.getElementById("forward").onclick = KEYS.ArrowRight;
slider.oninput = () => jump(slider.valueAsNumber);
speed.onchange = () => shiftSpeed(0);

for (const rate of [...new Set([1, 2, 4, 8, 16, 32, 64, 128, data.speed])].sort((a, b) => a - b)) {
  speed.add(new Option(`${rate} moves/s`, rate, false, rate === data.speed));
}
jump(parseInt(location.hash.slice(1), 10) || 0);
