// The small map of an import: the file's first orders by name, the others as dots, and a click that places an address.
(() => {
  const ORDER = "#2a6fdb";
  const TO_CHECK = "#e69f00";
  const placing = new WeakMap(); // the key of the answer that a click on each map gives

  const send = (value) =>
    window.parent.postMessage({ isStreamlitMessage: true, type: "streamlit:setComponentValue", dataType: "json", value }, "*");

  const place = (map, { lat, lng }) => {
    const key = placing.get(map);
    if (key) send({ key, point: `${lat.toFixed(7)}, ${lng.toFixed(7)}`, sent: Date.now() });
  };

  const dot = (at, colour, radius) => L.circleMarker(at, { radius, color: "#fff", weight: 1.5, fillColor: colour, fillOpacity: 1 });

  const labelled = ([at, label], colour) =>
    dot(at, colour, 6).bindTooltip(trbot.element("span", "", label), { permanent: true, direction: "top", offset: [0, -5] });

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
