// The forms and buttons.

const faultForm = byId("fault-form");
const runForm = byId("run-form");
const field = (name) => faultForm.elements[name];

field("on").append(...choices.on.map((value) => option(value)));
field("do").append(...choices.do.map((value) => option(value)));
field("with").append(...choices.with.map((value) => option(value)));
field("match").append(...choices["request-type"].map((value) => option(value, `request type ${value}`)));
field("on").value = "pdu-session-establishment";

// offerFields shows only the fields that the chosen action can use. The daemon checks the rest.
function offerFields() {
  const [on, action] = [field("on").value, field("do").value];
  const session = on.startsWith("pd");
  const refuses = action === "reject" || action === "not-forwarded";
  const wanted = {
    cause: refuses,
    with: action === "accept",
    "back-off": refuses && session,
    t3346: action === "reject" && !session && !on.startsWith("sip"),
    delay: action === "delay" || action === "wrong-smf",
  };
  for (const [name, shown] of Object.entries(wanted)) field(name).parentElement.hidden = !shown;
}

// usualCause is a start, since the numbers mean different things in each protocol.
function usualCause() {
  const on = field("on").value;
  if (field("do").value === "not-forwarded") return "90";
  return on.startsWith("sip") ? "503" : on.startsWith("pd") ? "26" : "111";
}

function describedFault() {
  const fault = { match: {} };
  for (const name of ["on", "do", "times", "cause", "back-off", "t3346", "delay", "with"]) {
    if (field(name).value && !field(name).parentElement.hidden) fault[name] = field(name).value;
  }
  const [match, imsi] = [field("match").value, field("imsi").value.trim()];
  if (match === "emergency") fault.match.emergency = true;
  else if (match) fault.match["request-type"] = match;
  if (imsi) fault.match.imsi = imsi;
  return fault;
}

function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    act(action, form.querySelector(".problem") ?? undefined);
  });
}

offerFields();
for (const name of ["on", "do"]) {
  field(name).addEventListener("change", () => {
    field("cause").value = usualCause();
    offerFields();
  });
}

onSubmit(faultForm, () => send("POST", "faults", describedFault()));
onSubmit(runForm, async () => {
  await send("POST", "runs?" + new URLSearchParams(new FormData(runForm)));
  byId("follow").checked = true;
});
onSubmit(byId("sign-in"), () => sessionStorage.setItem(tokenKey, byId("sign-in").elements.token.value.trim()));

const clicks = {
  "reset-faults": () => send("POST", "faults/reset"),
  "save-report": () => save("report", "report.html"),
  "save-capture": () => save("capture", "corestub.pcapng"),
  cancel: () => send("DELETE", `runs/${chosen}`),
};
for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", () => act(action));
