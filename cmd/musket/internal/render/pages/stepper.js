const stepsAround = 150;
const maxLanes = 16;
const maxArrays = 200;
const maxCells = 256;

// Strings given to append become text nodes, so a program's text is never markup.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

// Scrolls a box, and not the page, until part is in its middle.
function reveal(box, part) {
  const above = part ? part.getBoundingClientRect().top - box.getBoundingClientRect().top + box.scrollTop : 0;
  box.scrollTop = above - Math.max(0, box.clientHeight - (part?.offsetHeight ?? 0)) / 2;
}

function showSource(box, span, markClass) {
  const lines = data.sources[span ? span.source : 0].text.trimEnd().split("\n");
  const rows = lines.map((text, i) => {
    const code = element("td", "", text);
    if (span && span.line === i + 1) {
      const end = span.start + span.length;
      code.replaceChildren(text.slice(0, span.start), element("mark", markClass, text.slice(span.start, end)), text.slice(end));
    }
    return element("tr", "", element("td", "number faint", String(i + 1)), code);
  });
  const table = element("table", "");
  rows.forEach((row) => table.append(row));
  box.replaceChildren(table);
  reveal(box, box.querySelector("mark"));
}

// Where a lane for each task would not fit, each row names its task. It stays so until the
// window's width changes, since a layout that came and went would be hard to follow.
function showLanes(box, schedule, taken, go) {
  const named = () => box.classList.contains("named");
  if (schedule.lanes.length > maxLanes) box.classList.add("named");
  box.replaceChildren(stepTable(schedule, taken, named(), go));
  if (!named() && box.scrollWidth > box.clientWidth) {
    box.classList.add("named");
    box.replaceChildren(stepTable(schedule, taken, true, go));
  }
  reveal(box, box.querySelector(".now"));
}

function stepTable(schedule, taken, named, go) {
  // A folded step has no row, so the next row stands for it.
  let now = taken;
  while (schedule.steps[now - 1]?.folded) now++;
  const heading = ["step", ...(named ? ["task", "effect"] : schedule.lanes), "line"];
  const body = element("tbody", "");
  const first = Math.max(0, taken - stepsAround);
  schedule.steps.slice(first, now + stepsAround).forEach((step, offset) => {
    if (step.folded) return;
    const number = first + offset + 1;
    const texts = named ? [step.task, step.effect] : schedule.lanes.map((lane) => (lane === step.task ? step.effect : ""));
    const row = element("tr", "", element("td", "number", String(number)),
      ...texts.map((text) => element("td", "", text)), element("td", "number", String(step.span.line)));
    const loops = schedule.hang && number > schedule.hang.loopStart;
    const classes = { now: number === now, later: number > now, preempts: step.preempts && !loops, races: step.races, loops };
    row.classList.add(...Object.keys(classes).filter((name) => classes[name]));
    row.onclick = () => go(number);
    body.append(row);
  });
  const head = element("thead", "", element("tr", "", ...heading.map((text) => element("th", "", text))));
  return element("table", "", head, body);
}

function showHeap(box, schedule, taken) {
  const contents = new Map(schedule.arrays.map((array) => [array.name, []]));
  for (const step of schedule.steps.slice(0, taken)) {
    if (contents.has(step.array)) contents.get(step.array)[step.index] = step.after;
  }
  const last = schedule.steps[taken - 1];
  const rows = schedule.arrays.filter((array) => array.since <= taken).slice(-maxArrays).map((array) => {
    const touched = last && last.array === array.name ? last.index : -1;
    const start = Math.max(0, Math.min(touched - maxCells / 2, array.length - maxCells));
    const end = Math.min(array.length, start + maxCells);
    const cells = element("td", "", start > 0 ? `… ${start} more ` : "");
    for (let i = start; i < end; i++) {
      const cell = element("span", i === touched ? "cell now" : "cell", contents.get(array.name)[i] ?? "()");
      cell.title = `${array.name}[${i}]`;
      cells.append(cell);
    }
    cells.append(end < array.length ? ` … ${array.length - end} more` : "");
    return element("tr", "", element("th", "", array.name), cells);
  });
  box.replaceChildren(element("table", "", ...rows));
  if (box.querySelector(".now")) reveal(box, box.querySelector(".now"));
}

function showLooping(table, hang, showSpan) {
  for (const task of hang.tasks) {
    const place = element("button", "", task.place);
    place.onclick = () => showSpan(task.span, "stuck");
    table.append(element("tr", "", element("th", "", task.task), element("td", "", task.does), element("td", "", place)));
  }
}

function addSchedule(schedule) {
  const panel = document.querySelector("#schedule").content.firstElementChild.cloneNode(true);
  document.querySelector(".schedules").append(panel);
  const part = (selector) => panel.querySelector(selector);
  const count = schedule.steps.length;
  const loopStart = schedule.hang ? schedule.hang.loopStart : count;
  let taken = count;
  let round = 1;
  function showSpan(span, markClass) {
    part(".file").textContent = data.sources[span ? span.source : 0].name;
    showSource(part(".source"), span, markClass);
  }
  // One step past the end of a loop is its first step, in the next round.
  function move(by) {
    const direction = by;
    while (schedule.steps[taken + by - 1]?.folded && taken + by < count && (direction > 0 || round === 1 || taken + by > loopStart)) by += direction;
    if (taken + by > count && loopStart < count) go(loopStart + 1, round + 1);
    else if (taken + by === loopStart && round > 1) go(count, round - 1);
    else go(taken + by, round);
  }
  function go(to, inRound = 1) {
    taken = Math.max(0, Math.min(count, to));
    round = inRound;
    draw();
    part(".stage").scrollIntoView({ block: "nearest" });
  }
  function draw() {
    const stuck = taken === count && (schedule.stuck || (loopStart === count && schedule.hang?.tasks[0]?.span));
    part("input").value = taken;
    part("output").textContent = `${taken} of ${count}` + (taken > loopStart ? `, round ${round}` : "");
    part(".ending").textContent = taken >= loopStart ? schedule.ending : "";
    showLanes(part(".lanes"), schedule, taken, go);
    showHeap(part(".heap"), schedule, taken);
    showSpan(stuck || schedule.steps[taken - 1]?.span, stuck ? "stuck" : "");
  }
  panel.classList.add(schedule.kind);
  part("h2").textContent = schedule.title ?? schedule.hang?.title ?? (schedule.kind === "bad" ? "Bad schedule" : "Good schedule");
  if (schedule.hang) showLooping(part(".looping"), schedule.hang, showSpan);
  part(".caption").textContent = schedule.caption;
  part(".command").textContent = schedule.command;
  part("input").max = count;
  part("input").oninput = () => go(Number(part("input").value));
  part(".first").onclick = () => go(0);
  part(".back").onclick = () => move(-1);
  part(".forward").onclick = () => move(1);
  part(".last").onclick = () => go(count);
  panel.onkeydown = (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (by) {
      event.preventDefault();
      move(by);
    }
  };
  return () => {
    part(".lanes").classList.remove("named");
    draw();
  };
}

// A panel is drawn only once all are there, since each narrows the others.
const redraws = data.schedules.map(addSchedule);
let drawnWidth = 0;
function fitWindow() {
  if (window.innerWidth === drawnWidth) return;
  drawnWidth = window.innerWidth;
  redraws.forEach((redraw) => redraw());
}
fitWindow();
window.addEventListener("resize", fitWindow);
if (data.schedules.length === 0) {
  const box = element("div", "source code");
  document.querySelector(".schedules").append(box);
  showSource(box);
}
