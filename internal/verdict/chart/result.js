// A result: verdicts, measures and findings above its chart.

function badge(kind, value) {
  const element = make("span", "cs-badge", value);
  element.dataset[kind] = value;
  return element;
}

// facts lists the verdicts, the outcome and the measures that were taken.
function facts(result) {
  const measures = result.measures ?? {};
  const timed = (name) => [name.replace(/^(time|media).*/, (words) => words.replaceAll("-", " ")), name in measures && seconds(measures[name])];
  const callBack = (measures["call-back"] ? "possible" : "impossible") + (measures["call-back-tried"] ? " (tried)" : " (by the signalling)");
  return [
    ...["standard", "proposal"].map((set) => [set, result.verdicts?.[set] && badge("verdict", result.verdicts[set])]),
    ["outcome", result.outcome && badge("outcome", result.outcome)],
    ["outcome shown by", measures.basis],
    ...["time-to-session", "interruption", "media-gap", "emerg-reg", "emerg-request"].map(timed),
    ["attempts", measures.attempts?.map(({ count, plmn, rat }) => `${count} on ${plmn} ${rat}`).join(", ")],
    ["call-back", "call-back" in measures && callBack],
    ["address", measures.address],
    ...Object.entries({ identity: "caller", imei: "IMEI", access: "access network", location: "location" })
      .map(([key, label]) => [label, measures.caller && (measures.caller[key] ?? "not sent")]),
    ["covers", result.covers?.join(", ")],
  ].filter(([, value]) => value);
}

function findingItem(finding, events, chart) {
  const source = [finding.set === "proposal" ? "proposal (beyond the standard)" : finding.set, finding.clause].filter(Boolean).join(", ");
  const evidence = (finding.evidence ?? []).filter((index) => events[index]);
  const mark = finding.observed === false ? make("span", "cs-tag", "not observed") : badge("verdict", finding.verdict);
  const name = finding.rule === "bench" ? "No verdict" : finding.rule;
  const item = make("div", "cs-finding",
    make("p", "", mark, " ", make("b", "", name), " ", make("span", "cs-particulars", source)),
    make("p", "cs-reason", finding.reason),
    evidence.length > 0 && make("p", "cs-evidence", evidence.map((index) =>
      button("cs-link", () => reveal(chart, index), [seconds(events[index].at), subject(events[index]), frameText(events[index])].join(" ").trim()))));
  item.dataset.verdict = finding.verdict;
  return item;
}

// foldedFindings is nothing if there are no items. It stays open when the live page draws it again.
function foldedFindings(key, heading, items, openedKeys) {
  if (items.length === 0) return null;
  const group = make("details", "cs-passed", make("summary", "", heading(items.length, items.length === 1 ? "check" : "checks")), items);
  group.open = openedKeys.has(key);
  group.addEventListener("toggle", () => openedKeys[group.open ? "add" : "delete"](key));
  return group;
}

// fileLinks point only at files beside the page, whatever the names hold.
function fileLinks(result) {
  return [result.capture, result["trace-file"]].filter(Boolean).map((name) => {
    const link = make("a", "cs-link", name);
    link.href = "./" + encodeURIComponent(name);
    return link;
  });
}

function corestubResult(element, result) {
  const events = result.trace?.events ?? [];
  const findings = result.findings ?? [];
  const chart = make("div");
  const items = (wanted) => findings.filter(wanted).map((finding) => findingItem(finding, events, chart));
  const remark = (label, text) => make("p", "cs-remark", make("b", "", label), " ", text);
  const intent = result.trace?.driver === "capture" ? "" : " on purpose";
  const passed = items(({ verdict, observed }) => verdict === "pass" && observed !== false);
  const unobserved = items(({ verdict, observed }) => verdict === "pass" && observed === false);
  const parts = [
    definitions("cs-facts", facts(result)),
    result.reason && remark(result.verdict === "skipped" ? "Skipped:" : "Reason:", result.reason),
    ...(result["network-violations"] ?? []).map((clause) => remark(`The network broke the specification${intent}:`, clause)),
    ...(result.notes ?? []).map((note) => remark("Note:", note)),
    ...items(({ verdict }) => verdict !== "pass"),
    foldedFindings("passed", (count, checks) => `${count} passed ${checks}`, passed, openedIn(element)),
    foldedFindings("unobserved", (count, checks) => `${count} ${checks} that the network could not observe`, unobserved, openedIn(element)),
  ];
  if (result.trace) {
    drawChart(chart, events, findings, openedIn(element));
    parts.push(chart, make("p", "cs-footer", `Watched for ${seconds(result.trace.end)}. Click an event for its fields.`, fileLinks(result)));
  }
  element.classList.add("cs-result");
  element.replaceChildren(...parts.filter(Boolean));
}
