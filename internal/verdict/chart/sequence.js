// The message sequence chart.

const partyOrder = [/^UE$/, /^(AMF|MME)/, /^SMF/, /^UDM/, /^UPF/, /^P-CSCF/, /^PSAP/, /^/];
const shortestFold = 3;
const shortestPause = second;

// opened remembers, for each element that a page draws in, which events and folds the reader has opened.
const opened = new WeakMap();

function openedIn(element) {
  if (!opened.has(element)) opened.set(element, new Set());
  return opened.get(element);
}

// parties are the columns: by kind of node, and within a kind in order of appearance.
function parties(events) {
  const names = new Set(["UE", ...events.flatMap((event) => [event.from, event.to]).filter(Boolean)]);
  const rank = (name) => partyOrder.findIndex((pattern) => pattern.test(name));
  return [...names].sort((a, b) => rank(a) - rank(b));
}

// marksOf says, for each event, what the findings that did not pass make of it.
function marksOf(events, findings) {
  const marks = new Map();
  for (const finding of findings.filter(({ verdict }) => verdict !== "pass")) {
    (finding.evidence ?? []).forEach((index, position, evidence) => {
      const last = position === evidence.length - 1;
      const offends = finding.verdict === "fail" && last && !finding.silence && events[index]?.from === "UE";
      marks.set(index, [...(marks.get(index) ?? []), { finding, offends }]);
    });
  }
  return marks;
}

function ruleText(finding) {
  return finding.set === "proposal" ? `${finding.rule} (proposal)` : finding.rule;
}

// tags carry in words what the row's colour says.
function tags(event, marks) {
  const offended = new Set(marks.filter((mark) => mark.offends).map((mark) => ruleText(mark.finding)));
  return [
    event.fault && make("span", "cs-tag cs-tag-fault", event.kind === "fault" ? `fault: ${event.fault.name}` : "injected"),
    event.kind === "fault" && event.fault?.violation && make("span", "cs-tag", `network breaks ${event.fault.violation}`),
    event.breach && make("span", "cs-tag", `network breaks ${event.breach}`),
    event.action?.violation && make("span", "cs-tag", `network breaks ${event.action.violation}`),
    ...[...offended].map((rule) => make("span", "cs-tag cs-tag-offence", `✕ breaks ${rule}`)),
    offended.size === 0 && marks.length > 0 && make("span", "cs-tag", "evidence"),
  ];
}

// figure is an arrow between two lifelines, or a note on one. An event of no party concerns the UE.
function figure(chart, event, label) {
  const from = chart.columns.indexOf(event.from || event.to || "UE");
  const to = event.to ? chart.columns.indexOf(event.to) : from;
  const shape = make("span", from === to ? "cs-note" : "cs-message", make("span", "cs-label", label));
  if (from !== to) shape.append(make("span", to > from ? "cs-arrow cs-rightward" : "cs-arrow cs-leftward"));
  else if (from > chart.columns.length / 2) shape.classList.add("cs-ending");
  shape.style.setProperty("--cs-from", Math.min(from, to));
  shape.style.setProperty("--cs-span", Math.abs(to - from));
  return make("span", "cs-lanes", shape);
}

// disclosure is a row whose content is built when it is first opened.
function disclosure(chart, key, event, label, content) {
  const row = make("div", "cs-event");
  let body;
  const show = (open) => {
    if (open) body ??= row.appendChild(content());
    if (body) body.hidden = !open;
    head.setAttribute("aria-expanded", open);
    chart.opened[open ? "add" : "delete"](key);
  };
  const head = button("cs-row", () => show(!chart.opened.has(key)), make("span", "cs-time", seconds(event.at)), figure(chart, event, label));
  head.title = [event.from, event.to].filter(Boolean).join(" → ");
  row.append(head);
  show(chart.opened.has(key));
  return row;
}

function eventRow(chart, index) {
  const event = chart.events[index];
  const marks = chart.marks.get(index) ?? [];
  const name = [subject(event), causeText(event, "mm-cause"), causeText(event, "sm-cause")].filter(Boolean).join(" ");
  const label = [make("b", "", name), " ", make("span", "cs-particulars", particulars(event)), ...tags(event, marks)];
  const row = disclosure(chart, index, event, label, () => definitions("cs-fields", fields(event)));
  row.dataset.index = index;
  row.classList.toggle("cs-faulty", Boolean(event.fault || event.action));
  row.classList.toggle("cs-offending", marks.some((mark) => mark.offends));
  row.classList.toggle("cs-minor", event.kind === "nas" && marks.length === 0);
  return row;
}

// foldEnd is where the run of unmarked retransmissions that begins at start ends.
function foldEnd(chart, start) {
  const first = chart.events[start].sip;
  const folds = (index) => {
    const sip = chart.events[index]?.sip;
    return sip?.repeat && sip["call-id"] === first["call-id"] && sip.pcscf === first.pcscf && !chart.marks.has(index);
  };
  let end = start;
  while (folds(end)) end++;
  return end;
}

function foldRow(chart, start, end) {
  const run = chart.events.slice(start, end);
  const label = [
    make("b", "", `${run.length} retransmissions`), " ",
    make("span", "cs-particulars", `${[...new Set(run.map(subject))].join(", ")} · until ${seconds(run.at(-1).at)}`),
  ];
  const row = disclosure(chart, `fold ${start}`, run[0], label, () => make("div", "", run.map((_, i) => eventRow(chart, start + i))));
  row.classList.add("cs-fold");
  Object.assign(row.dataset, { start, end });
  return row;
}

function silenceRow(finding) {
  const { from, to } = finding.silence;
  const text = [make("b", "", `What the rule demands did not come from ${seconds(from)} to ${seconds(to)}`)];
  text.push(finding.verdict === "fail" ? make("span", "cs-tag cs-tag-offence", `✕ breaks ${ruleText(finding)}`) : make("span", "cs-tag", ruleText(finding)));
  const row = make("div", "cs-silence", make("span", "cs-time", seconds(from)), make("span", "cs-band", text));
  row.dataset.verdict = finding.verdict;
  return row;
}

function rows(chart, findings) {
  const silences = findings.filter((finding) => finding.silence && finding.verdict !== "pass").sort((a, b) => a.silence.from - b.silence.from);
  const all = [];
  for (let index = 0; index < chart.events.length; ) {
    const at = chart.events[index].at;
    while (silences.length > 0 && silences[0].silence.from < at) all.push(silenceRow(silences.shift()));
    const pause = at - (chart.events[index - 1]?.at ?? at);
    if (pause >= shortestPause) all.push(make("div", "cs-pause", make("span", "cs-time", `+${(pause / second).toFixed(1)} s`)));
    const end = foldEnd(chart, index);
    const folded = end - index >= shortestFold;
    all.push(folded ? foldRow(chart, index, end) : eventRow(chart, index));
    index = folded ? end : index + 1;
  }
  return [...all, ...silences.map(silenceRow)];
}

function drawChart(element, events, findings, openedKeys) {
  const chart = { events, columns: parties(events), marks: marksOf(events, findings), opened: openedKeys };
  const heads = make("div", "cs-parties", chart.columns.map((name) => make("span", "", make("b", "", name))));
  const lifelines = make("div", "cs-lifelines", chart.columns.map(() => make("span")));
  const sheet = make("div", "cs-sheet", heads, make("div", "cs-rows", lifelines, rows(chart, findings)));
  sheet.style.setProperty("--cs-columns", chart.columns.length);
  element.classList.add("cs-chart");
  element.replaceChildren(events.length > 0 ? sheet : make("p", "cs-empty", "No events."));
}

function corestubChart(element, events, findings) {
  drawChart(element, events ?? [], findings ?? [], openedIn(element));
}

// reveal brings an event into view with its fields, unfolding it if need be.
function reveal(element, index) {
  const open = (row) => row.firstChild.getAttribute("aria-expanded") === "true" || row.firstChild.click();
  for (const fold of element.querySelectorAll(".cs-fold")) {
    if (fold.dataset.start <= index && index < fold.dataset.end) open(fold);
  }
  const row = element.querySelector(`[data-index="${Number(index)}"]`);
  open(row);
  row.firstChild.focus({ preventScroll: true });
  row.scrollIntoView({ block: "center" });
}
