// What only the browser can do for a page: notice a new theme, a return to this tab or a mended connection, and hear Ctrl+Z.
const isDark = (node) => {
  const probe = document.createElement("canvas").getContext("2d");
  probe.fillStyle = getComputedStyle(node).getPropertyValue("--st-background-color");
  return parseInt(probe.fillStyle.slice(3, 5), 16) < 128;
};

const undoKeys = (event) => {
  const typing = event.target.closest?.("input:not([type=range], [type=checkbox], [type=radio]), textarea");
  const name = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key?.toLowerCase()];
  if (typing || !name || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  document.querySelector(`.st-key-${name} button`)?.click();
};

// A field or a table reports what was typed a moment later, and a table again once it is redrawn. Either report would
// undo a quick click that leads to another page, so that click waits until they have been heard.
const REPORT_MS = 150;
const TABLE_MS = { quiet: 2 * REPORT_MS, longest: 10_000 };
const IN_A_TABLE = '.gdg-input, [id^="gdg-overlay"], [class*="st-key-grid-"]';
const WAYS_OUT = '[data-testid="stPageLink-NavLink"], .st-key-to-plan button';

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const untilQuiet = () =>
  new Promise((resolve) => {
    const app = document.querySelector('[data-testid="stApp"]');
    let timer;
    const end = () => resolve(watcher.disconnect());
    const restart = () => {
      clearTimeout(timer);
      if (app.dataset.testScriptState === "notRunning") timer = setTimeout(end, TABLE_MS.quiet);
    };
    const watcher = new MutationObserver(restart);
    watcher.observe(app, { attributeFilter: ["data-test-script-state"] });
    setTimeout(end, TABLE_MS.longest);
    restart();
  });

window.trbotHoldsLinks ??= (() => {
  let reported = null;
  const waitFor = (report) => {
    reported = report;
    report.then(() => {
      if (reported === report) reported = null;
    });
  };
  const notice = ({ type }) => {
    const field = document.activeElement;
    if (field.closest(IN_A_TABLE)) waitFor(untilQuiet());
    else if (type === "pointerdown" && field.matches("input")) waitFor(Promise.all([reported, pause(REPORT_MS + 100)]));
  };
  const hold = async (event) => {
    const wayOut = reported && event.isTrusted && event.target.closest?.(WAYS_OUT);
    if (!wayOut || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    await reported;
    const redrawn = [...document.querySelectorAll(WAYS_OUT)].find((other) => other.href === wayOut.href);
    (wayOut.isConnected ? wayOut : redrawn)?.click();
  };
  for (const kind of ["pointerdown", "keydown", "paste"]) document.addEventListener(kind, notice, true);
  document.addEventListener("click", hold, true);
  return true;
})();

export default function ({ data, parentElement, setTriggerValue }) {
  // `trbot app` has set the cookie already, and this changes nothing; `streamlit run` has not.
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is missing on pages served without TLS
  document.cookie = `${data.cookie}; Path=/; SameSite=Lax`;

  const redraw = () => setTriggerValue("changed", Date.now());
  const dark = isDark(parentElement.host ?? parentElement);
  if (dark !== data.dark && dark !== window.trbotAskedFor) redraw();
  window.trbotAskedFor = dark;

  document.onvisibilitychange = () => document.hidden || redraw();
  document.onkeydown = undoKeys;

  // After a restart or a long sleep the server has a new session, which would ignore the first click on the old page.
  const app = document.querySelector('[data-testid="stApp"]');
  window.trbotConnection?.disconnect();
  window.trbotConnection = new MutationObserver(() => app.dataset.testConnectionState === "CONNECTED" && redraw());
  window.trbotConnection.observe(app, { attributeFilter: ["data-test-connection-state"] });
}
