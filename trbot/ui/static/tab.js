// What only the browser can do for a page: keep the desk's cookie, notice a new theme or a return to this tab,
// and hear Ctrl+Z.
const KEPT_SECONDS = 400 * 24 * 3600; // the longest that browsers allow; every visit renews it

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

export default function ({ data, parentElement, setTriggerValue }) {
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `${data.cookie}=${data.token}; Path=/; Max-Age=${KEPT_SECONDS}; SameSite=Lax${secure}`;

  const redraw = () => setTriggerValue("changed", Date.now());
  const dark = isDark(parentElement.host ?? parentElement);
  if (dark !== data.dark && dark !== window.trbotAskedFor) redraw();
  window.trbotAskedFor = dark;

  document.onvisibilitychange = () => document.hidden || redraw();
  document.onkeydown = undoKeys;
}
