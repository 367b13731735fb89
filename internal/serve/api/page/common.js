// Talking to the daemon, and building elements. Data reaches the page only through make, as text.

const byId = (id) => document.getElementById(id);

function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  const visible = (text) => String(text).replace(/[\p{Cc}\p{Cf}]/gu, (c) => "\\u" + c.codePointAt(0).toString(16).padStart(4, "0"));
  element.append(...children.flat().filter((child) => child || child === 0).map((child) => (child instanceof Node ? child : visible(child))));
  return element;
}

function option(value, text = value) {
  return Object.assign(make("option", "", text), { value });
}

// The token may come after # in the address, which a browser sends to nobody.
const tokenKey = "corestub-token";
if (location.hash.startsWith("#token=")) {
  sessionStorage.setItem(tokenKey, decodeURIComponent(location.hash.slice("#token=".length)));
  history.replaceState(null, "", location.pathname);
}

async function send(method, path, body) {
  const token = sessionStorage.getItem(tokenKey);
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch("api/v1/" + path, { method, headers, body: body && JSON.stringify(body), signal: AbortSignal.timeout(60_000) });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({}));
  throw Object.assign(new Error(refusal.error ?? `status ${response.status}`), { status: response.status });
}

const get = async (path) => (await send("GET", path)).json();

function say(element, text) {
  element.replaceChildren(make("span", "", text));
  element.hidden = !text;
}

// act does what the user asked for, and shows its effect or why it failed.
async function act(action, problem = byId("trouble")) {
  try {
    await action();
    say(problem, "");
  } catch (error) {
    say(problem, error.message);
    return;
  }
  await refresh();
}

function actionButton(text, method, path) {
  const element = make("button", "small", text);
  element.addEventListener("click", () => act(() => send(method, path)));
  return element;
}

async function save(path, name) {
  const link = Object.assign(make("a"), { download: name, href: URL.createObjectURL(await (await send("GET", path)).blob()) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// draw leaves an element alone while its data stays the same, so that focus and selection survive.
const drawn = new WeakMap();
function draw(element, data, build) {
  const text = JSON.stringify(data);
  if (drawn.get(element) !== text) element.replaceChildren(...build(data));
  drawn.set(element, text);
}
