// What the daemon holds, asked for again every second.

const listed = 50;
let chosen = null; // the ID of the result in the chart
let charted = null; // and which revision of it that is
let unreachable = false;

function items(id, entries, whenNone, describe) {
  draw(byId(id), entries, () => (entries.length > 0 ? entries.map((entry) => make("li", "", describe(entry))) : [make("li", "none", whenNone)]));
}

const small = (...parts) => make("small", "", parts.filter(Boolean).join(" · "));
const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

function showStatus(status) {
  byId("version").textContent = status.version;
  const figures = [
    ["Emergency sessions", status["emergency-sessions"]], ["All sessions", status.sessions], ["UEs", status.ues],
    ["Base stations", status["base-stations"]], ["SCTP", status.transport], ["N2", status.n2], ["S1", status.s1],
  ];
  draw(byId("status"), figures, () => figures.map(([name, value]) => make("div", "", make("dt", "", name), make("dd", "", value))));
}

function showFaults(faults) {
  items("faults", faults, "None. The network behaves.", ({ fault, origin, fired, description }) => [
    make("b", "", fault.name), description.slice(fault.name.length),
    small(...Object.entries(fault.match ?? {}).map(([key, value]) => `${key}: ${value}`), origin, `fired ${count(fired, "time")}`),
    origin !== "scenario" && make("div", "actions", actionButton("Remove", "DELETE", `faults/${encodeURIComponent(fault.name)}`)),
  ]);
}

function showStations(stations) {
  items("stations", stations, "None is connected.", (station) => [
    make("b", "", station.name || `node ${station.id}`),
    small(station.rat, station.plmn, `TAC ${station.tacs.join(", ")}`, station.address, count(station.connections, "connection")),
  ]);
}

function showUEs(ues) {
  items("ues", ues, "None is registered.", (ue) => [
    make("b", "", ue.ue),
    small(ue.rat, ue.plmn, ue["emergency-only"] && "emergency only", ue.connected ? "connected" : "idle", count(ue.sessions, "session")),
    make("div", "actions", Object.entries({ page: "Page", release: "Release", deregister: "De-register" })
      .map(([verb, text]) => actionButton(text, "POST", `ues/${encodeURIComponent(ue.ue)}/${verb}`))),
  ]);
}

function showAgents(agents) {
  const select = runForm.elements.agent;
  const before = select.value;
  draw(select, agents, () => [option("", "own driver"), ...agents.map(({ id }) => option(id))]);
  select.value = agents.some(({ id }) => id === before) ? before : "";
}

function badge(kind, value) {
  const element = make("span", "cs-badge", value);
  element.dataset[kind] = value;
  return value && element;
}

function resultRow(result) {
  const verdicts = ["standard", "proposal"].map((set) => badge("verdict", result.verdicts[set]));
  const row = make("tr", "", [
    new Date(result.started).toLocaleTimeString([], { hour12: false }),
    make("button", "cs-link", result.source === "live" ? result.ue : result.scenario),
    result.fault ?? "none",
    result.verdict ? badge("outcome", result.outcome) : make("i", "", result.state + "…"),
    ...verdicts,
  ].map((cell) => make("td", "", cell)));
  row.setAttribute("aria-current", result.id === chosen);
  row.addEventListener("click", () => {
    chosen = result.id;
    byId("follow").checked = false;
    refresh();
  });
  return row;
}

const stateWords = {
  queued: "Waiting for its turn.",
  running: "Still being watched: there is no verdict yet.",
  judged: "Judged so far. What the UE does next can change this.",
  final: "Final.",
};

async function showResults(results) {
  if (byId("follow").checked) chosen = (results.find(({ state }) => state !== "queued") ?? results[0])?.id ?? null;
  byId("no-results").hidden = results.length > 0;
  draw(byId("results"), [chosen, results.map(({ id, state, fault, outcome, verdicts }) => [id, state, fault, outcome, verdicts])], () => results.map(resultRow));
  const brief = results.find(({ id }) => id === chosen);
  const edition = brief && `${brief.id} ${brief.started} ${brief.revision}`;
  if (!brief || edition === charted) return;
  const result = await get(`results/${brief.id}`);
  if (result.id !== chosen) return;
  // The chart remembers what the reader opened in an element, which must not pass to another result.
  if (!charted?.startsWith(`${result.id} `)) byId("chart").replaceChildren(make("div"));
  charted = edition;
  byId("detail").hidden = false;
  byId("cancel").hidden = result.source === "live" || result.state === "final";
  say(byId("detail-title"), result.title || result.scenario);
  say(byId("detail-state"), [result.scenario, result.driver, stateWords[result.state]].filter(Boolean).join(" · "));
  corestubResult(byId("chart").firstChild, result);
}

async function refresh() {
  const views = {
    status: showStatus, faults: showFaults, "base-stations": showStations, agents: showAgents,
    [`ues?limit=${listed}`]: showUEs, [`results?limit=${listed}`]: showResults,
  };
  if (byId("catalogue").children.length === 0) {
    views.scenarios = (scenarios) => byId("catalogue").replaceChildren(...scenarios.map(({ name, title }) => option(name, title)));
  }
  const outcomes = await Promise.allSettled(Object.entries(views).map(async ([path, show]) => show(await get(path))));
  // A result that has just been dropped is no trouble.
  const error = outcomes.find(({ reason }) => reason && reason.status !== 404)?.reason;
  byId("sign-in").hidden = error?.status !== 401;
  const lost = Boolean(error) && error.status !== 401;
  if (lost || unreachable) say(byId("trouble"), lost && `The daemon does not answer, and this page is out of date: ${error.message}`);
  unreachable = lost;
}

(async function watch() {
  if (!document.hidden) await refresh();
  setTimeout(watch, 1000);
})();
