"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
for (const list of ["units", "positions", "frames", "receptions"]) data[list] ??= [];
const canvas = byId("map"), pen = canvas.getContext("2d"), slider = byId("time");
const blue = "#0072b2", sky = "#56b4e9", orange = "#e69f00", red = "#b2182b", grey = "#999";

// Each vehicle has its positions, and the times at which it heard or sent a message, in order.
const vehicles = data.ids.map((id) => ({ id, positions: [], heard: [] }));
for (const p of data.positions) vehicles[p[1]].positions.push(p);
for (const [n, x, y] of data.units) vehicles[n].unit = [x, y];
for (const e of data.receptions.concat(data.frames).sort((a, b) => a[0] - b[0])) vehicles[e[1]].heard.push(e);
const start = data.positions[0]?.[0] ?? 0, end = data.positions.at(-1)?.[0] ?? 0;
let now = Math.min(end, Math.max(start, Number(location.hash.slice(1)) || 0)), playing = false, pointed = null;

// upTo returns how many events lie at or before a time.
function upTo(events, time) {
  let low = 0, high = events.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (events[middle][0] <= time) low = middle + 1; else high = middle;
  }
  return low;
}

// stateOf returns x, y and the known share, or null while the vehicle is not on the road.
function stateOf(v) {
  if (v.unit) return v.unit;
  const i = upTo(v.positions, now), a = v.positions[i - 1], b = v.positions[i];
  if (!a || (!b && a[0] < now)) return null;
  const share = b ? (now - a[0]) / (b[0] - a[0]) : 0, to = b ?? a;
  return [a[2] + share * (to[2] - a[2]), a[3] + share * (to[3] - a[3]), a[4]];
}

const kinds = data.beacons
  ? [[blue, "knows 90% or more of the vehicles near it"], [sky, "70% or more"], [orange, "40% or more"], [red, "fewer"], [grey, "has none near"]]
  : [[orange, "has just had a message"], [blue, "has had one"], [red, "has had none"]];

function kindOf(v, known) {
  if (data.beacons) return known < 0 ? 4 : known >= 0.9 ? 0 : known >= 0.7 ? 1 : known >= 0.4 ? 2 : 3;
  const last = v.heard[upTo(v.heard, now) - 1];
  return !last ? 2 : now - last[0] < 0.5 ? 0 : 1;
}

// The view is the metres at its middle, and the pixels for one metre.
const view = { x: 0, y: 0, scale: 1 };
const onScreen = (x, y) => [canvas.clientWidth / 2 + (x - view.x) * view.scale, canvas.clientHeight / 2 - (y - view.y) * view.scale];

function fit() {
  const range = (k) => data.positions.reduce(([low, high], p) => [Math.min(low, p[k]), Math.max(high, p[k])], [Infinity, -Infinity]);
  const [x0, x1] = range(2), [y0, y1] = range(3);
  Object.assign(view, { x: (x0 + x1) / 2, y: (y0 + y1) / 2, scale: 0.94 * Math.min(canvas.clientWidth / (x1 - x0 + 20), canvas.clientHeight / (y1 - y0 + 20)) });
}

function trace(lines) {
  pen.beginPath();
  for (const line of lines) line.forEach((p, i) => pen[i ? "lineTo" : "moveTo"](...onScreen(p[0], p[1])));
}

function circle(at, radius) {
  pen.beginPath();
  pen.arc(...onScreen(at[0], at[1]), radius, 0, 2 * Math.PI);
}

// A frame shows for a third of a second of the viewer's time, and a beacon for less.
function drawFrames() {
  const life = Number(byId("speed").value) * (data.beacons ? 0.1 : 0.33);
  const recent = (events) => events.slice(upTo(events, now - life), upTo(events, now));
  pen.strokeStyle = data.beacons ? grey : orange;
  for (const [time, , x, y] of recent(data.frames)) {
    pen.globalAlpha = 1 - (now - time) / life;
    circle([x, y], 5 + (14 * (now - time)) / life);
    pen.stroke();
  }
  for (const [time, receiver, sender] of recent(data.receptions)) {
    const ends = [stateOf(vehicles[receiver]), stateOf(vehicles[sender])];
    pen.globalAlpha = 0.5 * (1 - (now - time) / life);
    trace(ends.includes(null) ? [] : [ends]);
    pen.stroke();
  }
  pen.globalAlpha = 1;
}

function drawVehicles() {
  const counts = kinds.map(() => 0);
  let named = "";
  for (const v of vehicles) {
    const state = stateOf(v);
    if (!state) continue;
    const [x, y] = onScreen(state[0], state[1]);
    if (pointed && Math.hypot(x - pointed[0], y - pointed[1]) < 8) named = ` Under the pointer: ${v.id}`;
    if (v.unit) {
      pen.fillStyle = "#000";
      pen.fill(new Path2D(`M${x} ${y - 9}l8 14h-16z`));
    } else if (state[2] === -2) {
      pen.strokeStyle = grey;
      circle(state, 2.5);
      pen.stroke();
    } else {
      const kind = kindOf(v, state[2]);
      counts[kind]++;
      pen.fillStyle = kinds[kind][0];
      circle(state, 4);
      pen.fill();
    }
  }
  const all = counts.reduce((a, b) => a + b);
  byId("status").textContent = (data.beacons ? `${counts[0]} of ${all} equipped vehicles know 90% or more of those near them.`
    : `${counts[0] + counts[1]} of ${all} equipped vehicles have had a message.`) + named;
}

function draw() {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.fillStyle = "#e0e0e0";
  for (const ring of data.buildings) {
    trace([ring]);
    pen.fill();
  }
  pen.strokeStyle = "#bbb";
  trace(data.roads);
  pen.stroke();
  drawFrames();
  drawVehicles();
  slider.value = now;
  byId("clock").textContent = `${now.toFixed(3)} s`;
  byId("play").textContent = playing ? "Pause" : "Play";
}

let lastTick = 0;
function tick(time) {
  if (!playing) return;
  now = Math.min(end, now + (Math.max(0, time - lastTick) / 1000) * Number(byId("speed").value));
  [lastTick, playing] = [time, now < end];
  draw();
  requestAnimationFrame(tick);
}

byId("play").onclick = () => {
  if (now >= end) now = start;
  [playing, lastTick] = [!playing, performance.now()];
  draw();
  requestAnimationFrame(tick);
};
byId("next").hidden = data.beacons;
byId("next").onclick = () => { now = Math.min(end, data.frames[upTo(data.frames, now)]?.[0] ?? now); draw(); };
slider.oninput = () => { now = Number(slider.value); draw(); };
canvas.onpointermove = (e) => {
  if (e.buttons) Object.assign(view, { x: view.x - e.movementX / view.scale, y: view.y + e.movementY / view.scale });
  pointed = [e.offsetX, e.offsetY];
  draw();
};
canvas.onwheel = (e) => { e.preventDefault(); view.scale *= Math.exp(-e.deltaY / 500); draw(); };
window.onresize = draw;

for (const [colour, text] of kinds) {
  const dot = document.createElement("i");
  dot.style.background = colour;
  byId("legend").append(dot, text);
}
byId("legend").append(". A hollow vehicle has no radio, a triangle is a roadside unit, and a ring is a frame. Drag to move, and scroll to zoom.");
Object.assign(slider, { min: start, max: end });
byId("status").textContent = " ";
fit();
draw();
