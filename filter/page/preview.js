// What `castex serve` adds to a page: it reloads after a build, and shows the build's problems.

const STATE = new URL("state.json", import.meta.url);
const VERSION = new URL(import.meta.url).search.slice(1);
const SCROLL = `castex-preview:${location.pathname}`;
/** In milliseconds. */
const INTERVAL = 200;
/** A quicker build is not worth a message. */
const PATIENCE = 1500;

const STYLES = `
  section { position: fixed; inset: 0 0 auto; z-index: 2147483647; border-bottom: 3px solid #e0a526;
    background: #1f2328; color: #f4f4f4; font: 15px/1.4 system-ui, sans-serif; text-align: left; }
  section.failed { border-color: #f2665e; }
  header { display: flex; gap: 1em; align-items: center; justify-content: space-between; padding: 0.4em 1em; }
  button { min-height: 2em; padding: 0 0.8em; border: 1px solid #9aa0a6; border-radius: 4px;
    background: none; color: inherit; font: inherit; cursor: pointer; }
  pre { max-height: 40vh; margin: 0; padding: 0.3em 1.1em 1em; overflow: auto; font: 13px/1.4 ui-monospace, monospace; }
  @media print { section { display: none; } }`;

/** Apart from the page, so that neither's styles touch the other. */
const root = document.createElement("castex-preview").attachShadow({ mode: "open" });
root.adoptedStyleSheets = [new CSSStyleSheet()];
root.adoptedStyleSheets[0].replaceSync(STYLES);
root.innerHTML = `<section aria-label="castex" lang="en" hidden><header><strong role="alert"></strong>
  <button type="button"></button></header><pre tabindex="0"></pre></section>`;
document.body.append(root.host);
const [panel, title, button, details] = ["section", "strong", "button", "pre"].map((name) =>
  root.querySelector(name),
);

/** Storage may be denied, and then the browser's own memory of the position must do. */
function remember(key, value) {
  try {
    const earlier = sessionStorage.getItem(key);
    if (value === undefined) sessionStorage.removeItem(key);
    else sessionStorage.setItem(key, value);
    return earlier;
  } catch {
    return null;
  }
}

let shown = "";
/** The text that the author has put away. It stays away until it changes. */
let dismissed = remember(`${SCROLL}:dismissed`);

function fold() {
  details.hidden = details.textContent === "" || details.textContent === dismissed;
  button.hidden = details.textContent === "";
  button.textContent = details.hidden ? "Show" : "Hide";
}

button.addEventListener("click", () => {
  dismissed = details.hidden ? null : details.textContent;
  fold();
});

function show(heading, problems = []) {
  const text = problems.map((problem) => problem.text).join("\n\n");
  if (heading + text === shown) return;
  shown = heading + text;
  panel.hidden = heading === "";
  panel.classList.toggle("failed", problems[0]?.isError === true);
  title.textContent = heading;
  details.textContent = text;
  fold();
}

function headingOf(problems) {
  if (problems.length === 0) return "";
  if (problems[0].isError) return "Not built. The page is as it was before this mistake.";
  return `Built, with ${problems.length} ${problems.length === 1 ? "remark" : "remarks"}.`;
}

async function restoreScroll() {
  const [left, top] = JSON.parse(remember(SCROLL) ?? "[]");
  if (top === undefined) return;
  const restore = () => scrollTo({ left, top, behavior: "instant" });
  restore();
  // The maths font changes the height of what is above.
  await document.fonts.ready;
  restore();
}

async function watch() {
  for (let idle = Date.now(); ; await new Promise((done) => setTimeout(done, INTERVAL))) {
    const state = await fetch(STATE)
      .then((response) => response.json())
      .catch(() => undefined);
    if (!state) {
      show("castex serve has stopped. This page follows again when it is back.");
    } else if (state.version !== VERSION) {
      remember(SCROLL, JSON.stringify([scrollX, scrollY]));
      remember(`${SCROLL}:dismissed`, dismissed ?? undefined);
      return location.reload();
    } else if (!state.isBuilding) {
      idle = Date.now();
      show(headingOf(state.problems), state.problems);
    } else if (Date.now() - idle > PATIENCE) {
      show("Building…");
    }
  }
}

void restoreScroll();
void watch();
