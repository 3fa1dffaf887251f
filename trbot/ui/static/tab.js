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

// A field reports what was typed a moment after it is left, and that would undo a quick click on another page's link.
const REPORT_MS = 150;
window.trbotHoldsLinks ??= (() => {
  let typed = false;
  document.addEventListener("pointerdown", () => {
    typed = document.activeElement.matches("input");
  }, true);
  const hold = (event) => {
    const link = typed && event.target.closest?.('[data-testid="stPageLink-NavLink"]');
    typed = false;
    if (!link || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    setTimeout(() => link.click(), REPORT_MS);
  };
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
