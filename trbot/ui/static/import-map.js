// The small map of an import: the file's first orders by name, the others as dots, and a click that places an address.
(() => {
  const ORDER = "#0072b2";
  const TO_CHECK = "#e69f00";
  const placing = new WeakMap(); // the key of the answer that a click on each map gives

  const send = (value) =>
    window.parent.postMessage({ isStreamlitMessage: true, type: "streamlit:setComponentValue", dataType: "json", value }, "*");

  const place = (map, { lat, lng }) => {
    const key = placing.get(map);
    if (key) send({ key, point: `${lat.toFixed(7)}, ${lng.toFixed(7)}`, sent: Date.now() });
  };

  const dot = (at, colour, radius) => L.circleMarker(at, { radius, color: "#fff", weight: 1.5, fillColor: colour, fillOpacity: 1 });

  // A tooltip would be placed before the frame has its styles, and stay in the wrong place.
  const labelled = ([at, label], colour) => {
    const html = trbot.element("span", "", label);
    html.style.cssText = `position: absolute; left: 9px; top: -9px; padding: 0 4px; border-radius: 4px; white-space: nowrap;
      font: 600 12px/18px var(--trbot-font); background: var(--trbot-panel); color: var(--trbot-ink);`;
    const icon = L.divIcon({ html, className: "", iconSize: [0, 0] });
    return L.layerGroup([dot(at, colour, 6), L.marker(at, { icon, interactive: false, keyboard: false })]);
  };

  trbot.showImport = (map, data) => {
    if (!placing.has(map)) map.on("click", (event) => place(map, event.latlng));
    placing.set(map, data.placing);
    map.importMarks?.remove();
    map.importMarks = L.layerGroup([
      ...data.others.map((at) => dot(at, ORDER, 3.5)),
      ...data.first.map((mark) => labelled(mark, ORDER)),
      ...data.candidates.map((mark) => labelled(mark, TO_CHECK)),
    ]).addTo(map);
    const view = trbot.viewOf(map);
    view.bounds = L.latLngBounds(data.bounds).pad(0.15);
    if (map.importBounds !== String(data.bounds)) view.frame(view.bounds);
    map.importBounds = String(data.bounds);
    map.getContainer().style.cursor = data.placing ? "crosshair" : "";
    map.getContainer().dataset.imported = data.first.length + data.others.length;
  };
})();
