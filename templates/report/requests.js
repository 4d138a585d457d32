"use strict";

// The lines that this writes are read by xlplanner/workbook/inputs/messages.py.

const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const MONTHS = ["January", "February", "March", "April", "May", "June", "July", "August",
  "September", "October", "November", "December"];

const byId = (id) => document.getElementById(id);
const plan = JSON.parse(byId("form").dataset.plan);
const kinds = Object.fromEntries([...document.getElementsByName("kind")].map((k) => [k.value, k]));
const buttons = new Map(); // by day, counted from the start of the roster that is already out
let marks = []; // each is {day, kind, part}, where part is "", a shift's name or two times

// Dates are kept in UTC, so that no time zone or clock change can move a day.
const dateOf = (day) => new Date(Date.parse(plan.start) + day * 864e5);
const weekdayOf = (day) => (dateOf(day).getUTCDay() + 6) % 7;
const written = (date) =>
  `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()].slice(0, 3)} ${date.getUTCFullYear()}`;
const dayName = (day) => `${WEEKDAYS[weekdayOf(day)]} ${written(dateOf(day))}`;

// Some browsers refuse storage to a file opened from mail; the page works without it.
function memory(key, value) {
  try {
    if (value !== undefined) localStorage.setItem(key, value);
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}
const marksKey = () =>
  JSON.stringify(["xlplanner requests", plan.title, plan.start, plan.days, byId("name").value]);

function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

function drawDays(parent, first, end) {
  let month;
  for (let day = first; day < end; day++) {
    const date = dateOf(day);
    if (day === first || date.getUTCDate() === 1) {
      add(parent, "h3", `${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`);
      month = add(parent, "div");
      month.className = "month";
      for (let n = 0; n < 7; n++) add(month, "span", WEEKDAYS[(plan.weekStarts + n) % 7]);
    }
    const button = add(month, "button");
    button.type = "button";
    button.style.gridColumn = ((weekdayOf(day) - plan.weekStarts + 7) % 7) + 1;
    button.classList.toggle("weekend", plan.weekend.includes(weekdayOf(day)));
    button.addEventListener("click", () => toggle(day));
    buttons.set(day, button);
  }
}

function drawMarks(day) {
  const button = buttons.get(day);
  const said = [dayName(day)];
  button.replaceChildren();
  add(button, "b", dateOf(day).getUTCDate());
  for (const { kind, part } of marks.filter((mark) => mark.day === day)) {
    const short = part.replace(/^(\d\d:\d\d)-(\d\d:\d\d)$/, "$1\n$2");
    add(button, "i", `${kinds[kind].dataset.sign}\n${short}`.trim()).dataset.kind = kind;
    said.push(`${kinds[kind].dataset.said} ${part}`.trim());
  }
  button.setAttribute("aria-label", said.join(", "));
}

function toggle(day) {
  const kind = document.querySelector("[name=kind]:checked").value;
  const times = [byId("from"), byId("to")];
  const blank = byId("between").selected && times.find((time) => !time.value);
  if (blank) return blank.focus();
  const part = byId("between").selected ? times.map((t) => t.value).join("-") : byId("part").value;
  const isThis = (mark) => mark.day === day && mark.kind === kind && mark.part === part;
  if (marks.some(isThis)) {
    marks = marks.filter((mark) => !isThis(mark));
  } else {
    // Marks for different parts of a day stand side by side. One for all day stands alone.
    const stays = (mark) => mark.day !== day || (part && mark.part && mark.part !== part);
    marks = [...marks.filter(stays), { day, kind, part }];
  }
  memory(marksKey(), JSON.stringify(marks));
  drawMarks(day);
  drawLines();
}

// The marks, with those that are alike on days in a row joined.
function runs() {
  const found = [];
  for (const { day, kind, part } of [...marks].sort((a, b) => a.day - b.day)) {
    const run = found.find((r) => r.kind === kind && r.part === part && r.last === day - 1);
    if (run) run.last = day;
    else found.push({ kind, part, first: day, last: day });
  }
  return found;
}

function drawLines() {
  const name = byId("name").value;
  const lines = runs().map(({ kind, part, first, last }) => {
    const days = first === last ? `on ${dayName(first)}` : `from ${dayName(first)} to ${dayName(last)}`;
    return `Request from ${name}: ${kind}${part && ` (${part})`} ${days}.`;
  });
  const now = new Date(Date.now() - new Date().getTimezoneOffset() * 6e4); // the phone's own clock
  const period = `${written(dateOf(plan.days))} to ${written(dateOf(2 * plan.days - 1))}`;
  const heading = `Roster requests: ${lines.length} from ${name} for ${period}, ` +
    `written ${written(now)} ${now.toISOString().slice(11, 16)}.`;
  byId("lines").textContent = [heading, ...lines].join("\n");
  byId("status").textContent = "";
}

function showPerson() {
  marks = JSON.parse(memory(marksKey()) ?? "[]");
  byId("marking").hidden = !byId("name").value;
  for (const day of buttons.keys()) drawMarks(day);
  for (const fold of document.querySelectorAll("details")) fold.open = Boolean(fold.querySelector("i"));
  drawLines();
}

async function copy() {
  drawLines();
  let isCopied = true;
  try {
    await navigator.clipboard.writeText(byId("lines").textContent);
  } catch {
    // A file opened from a phone's storage is often denied the clipboard, but not the older way.
    getSelection().selectAllChildren(byId("lines"));
    isCopied = document.execCommand("copy");
  }
  byId("status").textContent = isCopied
    ? "Copied. Now paste it into a message to your manager."
    : "Press and hold the lines to copy them.";
}

drawDays(byId("current"), 0, plan.days);
drawDays(byId("next"), plan.days, 2 * plan.days);
drawDays(byId("later"), 2 * plan.days, 2 * plan.days + plan.later);

const known = [...byId("name").options].find((option) => option.text === memory("xlplanner name"));
if (known) known.selected = true;
byId("name").addEventListener("change", () => {
  memory("xlplanner name", byId("name").selectedOptions[0].text);
  showPerson();
});
const showTimes = () => (byId("times").hidden = !byId("between").selected);
byId("part").addEventListener("change", showTimes);
addEventListener("pageshow", showTimes); // a browser may restore the choice
byId("copy").addEventListener("click", copy);
byId("send").hidden = !navigator.share;
byId("send").addEventListener("click", () => {
  drawLines();
  navigator.share({ text: byId("lines").textContent }).catch((error) => error.name === "AbortError" || copy());
});
showPerson();
byId("by-hand").hidden = true;
byId("form").hidden = false;
