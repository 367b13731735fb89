// Events in words. Everything that reaches the page goes through make.

// make builds an element. A child that is not a node becomes text; an absent one is left out.
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  for (const child of children.flat()) {
    if (child instanceof Node) element.append(child);
    else if (child) element.append(visible(String(child)));
  }
  return element;
}

// visible spells out characters that would hide or reorder the text around them.
function visible(text) {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, (character) => "\\u" + character.codePointAt(0).toString(16).padStart(4, "0"));
}

function button(className, onClick, ...children) {
  const element = make("button", className, ...children);
  element.type = "button";
  element.addEventListener("click", onClick);
  return element;
}

const second = 1e9;

function seconds(nanoseconds) {
  return ((nanoseconds ?? 0) / second).toFixed(3) + " s";
}

function causeText(event, field) {
  const name = causeNames[event.rat === "e-utra" ? "eps" : "5gs"][field][event[field]];
  return event[field] ? `#${event[field]} ${name ?? ""}`.trim() : "";
}

function frameText(event) {
  return event.frame ? `frame ${event.frame}` : "";
}

function cellText(cell) {
  const words = [cell.rat, ...(cell.plmns ?? []), cell.barred && `barred: ${cell.barred}`];
  return `${cell.name} (${words.filter(Boolean).join(" ")})`;
}

// subject is the message's name, or else the kind of event.
function subject(event) {
  const kind = event.kind.replace(/-(?!back)/g, " ").replace(/^(smf|ims)/, (name) => name.toUpperCase());
  if (event.kind === "spoiled") return "evidence ends";
  if (event.kind === "fault" && event.fault) return event.fault.summary;
  if (event.action) return [event.action.name, event.action.variant].filter(Boolean).join(": ");
  if (event.message && event.to && !/^(transport|media|ping)-/.test(event.kind)) return event.message;
  return event.message ? `${kind} (${event.message})` : kind;
}

// particulars is what is worth reading without a click.
function particulars(event) {
  const labelled = (label, value) => value && `${label} ${value}`;
  const types = [event.registration, event.service, event.registration ? labelled("request", event.request) : event.request];
  const sip = event.sip ?? {};
  const response = sip.status && labelled("to", sip.method);
  return [
    response,
    ...types,
    event.emergency && !types.join().includes("emergency") && "emergency",
    event.rat === "n3iwf" && "non-3GPP",
    labelled("session", event.session),
    labelled("DNN", event.dnn),
    !event.sip && event.address,
    labelled("T3346", event.t3346),
    labelled(event.rat === "e-utra" ? "T3402" : "T3502", event.t3502),
    labelled("T3447", event.t3447),
    labelled("back-off", event["back-off"]),
    event["re-attempt"] && "re-attempt indicator",
    labelled("by", event.side),
    event.number,
    event.duration && seconds(event.duration),
    event.kind === "cells" && ((event.cells ?? []).map(cellText).join(", ") || "none"),
    !response && sip.method === "INVITE" && sip.uri,
    sip.repeat && "retransmitted",
    event.detail,
    frameText(event),
  ].filter(Boolean).join(" · ");
}

// fields lists every field of an event as [name, text], whether or not this script knows it.
function fields(event) {
  const rows = [];
  const add = (name, value) => {
    if (name === "at" || name === "duration") rows.push([name, seconds(value)]);
    else if (name === "mm-cause" || name === "sm-cause") rows.push([name, causeText(event, name)]);
    else if (name === "cells") value.forEach((cell) => rows.push(["cell", `${cellText(cell)} TAC ${cell.tac}`]));
    else if (name === "sip headers") value.forEach((header) => rows.push(["sip header", header]));
    else if (Array.isArray(value)) rows.push([name, value.join(", ")]);
    else if (value && typeof value === "object") Object.entries(value).forEach(([key, inner]) => add(`${name} ${key}`, inner));
    else if (value !== "") rows.push([name, value === true ? "yes" : value === false ? "no" : String(value)]);
  };
  Object.entries(event).forEach(([name, value]) => add(name, value));
  return rows;
}

function definitions(className, rows) {
  return make("dl", className, rows.map(([name, value]) => make("div", "", make("dt", "", name), make("dd", "", value))));
}
