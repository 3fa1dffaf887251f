// Keeps the ticks and the choice of app, and leads to the next stop. The page reads whole without it.
(() => {
  const one = (selector) => document.querySelector(selector);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const [boxes, stops, app] = [all("input"), all(".stop"), one("select")];
  const sheet = `trbot-ticks-${document.body.dataset.sheet}`;
  const APPS = {
    google: (to, mode) => `https://www.google.com/maps/dir/?api=1&destination=${to}&travelmode=${mode}`,
    apple: (to, mode) => `https://maps.apple.com/?daddr=${to}&dirflg=${mode[0]}`,
    waze: (to, mode) => (mode === "walking" ? APPS.google(to, mode) : `https://waze.com/ul?ll=${to}&navigate=yes`),
    geo: (to) => `geo:${to}?q=${to}`,
  };
  const links = all("a.go, a.walk").map((link) => ({ link, asked: new URL(link.href).searchParams }));

  const attempt = (action) => {
    try {
      return action();
    } catch {
      return null;
    }
  };

  // A file that is opened from a message may have no storage. Its address then holds the ticks.
  const inAddress = () => new URLSearchParams(location.hash.slice(1));
  const recall = (key) => inAddress().get(key) ?? attempt(() => localStorage.getItem(key));
  const keep = (key, value) => {
    const kept = inAddress();
    kept.set(key, value);
    const stored = !inAddress().has(key) && attempt(() => localStorage.setItem(key, value)) !== null;
    one("#unkept").hidden = stored || attempt(() => history.replaceState(null, "", `#${kept}`)) !== null;
  };

  const isDone = (stop) => stop.querySelector("input").checked;
  const showNext = () => one(".next")?.scrollIntoView();

  const update = () => {
    keep(sheet, boxes.map((box) => Number(box.checked)).join(""));
    keep("trbot-app", app.value);
    // A driver who leaves the depot unticked is past it once a later stop is done.
    const begun = stops.some(isDone);
    const next = stops.slice(begun ? 1 : 0).find((stop) => !isDone(stop));
    for (const stop of stops) stop.classList.toggle("next", stop === next);
    const numbered = all(".stop:not(.depot)");
    one("output").textContent = numbered.length ? `${numbered.filter(isDone).length} of ${numbered.length} done` : "";
    one("#next").hidden = !next;
    for (const { link, asked } of links) link.href = APPS[app.value](asked.get("destination"), asked.get("travelmode"));
  };

  const restore = () => {
    const [ticks, chosen] = [recall(sheet) ?? "", recall("trbot-app")];
    for (const [i, box] of boxes.entries()) box.checked = ticks[i] === "1";
    app.value = chosen in APPS ? chosen : /iPhone|iPad/.test(navigator.userAgent) ? "apple" : "google";
    update();
  };

  restore();
  one("#choices").hidden = false;
  if (stops.some(isDone)) showNext();
  window.addEventListener("storage", restore); // the same sheet, open in another tab
  document.addEventListener("change", update);
  one("#next").addEventListener("click", showNext);
  one("#clear").addEventListener("click", () => {
    if (!confirm("Clear all ticks?")) return;
    for (const box of boxes) box.checked = false;
    update();
  });
})();
