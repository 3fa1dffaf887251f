// A map's frame borrows the typeface of the page around it, which the browser has already fetched.
for (const sheet of window.parent.document.styleSheets) {
  for (const rule of sheet.href ? sheet.cssRules : []) {
    const { fontFamily, fontStyle, fontWeight, src } = rule.style ?? {};
    if (!src || fontFamily !== '"Source Sans"' || fontStyle === "italic") continue;
    const url = new URL(src.match(/url\("(.*?)"\)/)[1], sheet.href);
    const face = new FontFace("Source Sans", `url("${url}")`, { weight: fontWeight || "normal" });
    document.fonts.add(face);
    face.load();
  }
}

// streamlit-folium reports a click a quarter of a second late, and no drag at all, so we speak to Streamlit ourselves.
trbot.tellPage = (value) =>
  window.parent.postMessage({ isStreamlitMessage: true, type: "streamlit:setComponentValue", dataType: "json", value }, "*");

// Runs a layer's scripts in order. Each is a function, or the address of a gzipped one: see large_scripts.py.
trbot.runWhenFetched = (() => {
  const NEXT_LAYER_MS = 3000; // the server drops a layer's files once it has sent the next, so theirs may be gone
  let files = new Map();

  const fetched = (url) => {
    const file = {};
    file.arrival = trbot.fetchGzipped(url).then(async (reply) => {
      file.run = new Function("parent", await reply.text());
    });
    return file;
  };

  const runAll = (layer, scripts) => {
    for (const script of scripts) (files.get(script)?.run ?? script)(layer);
  };

  return async (layer, scripts) => {
    const urls = scripts.filter((script) => typeof script === "string");
    files = new Map(urls.map((url) => [url, files.get(url) ?? fetched(url)]));
    if (urls.every((url) => files.get(url).run)) return runAll(layer, scripts);
    const unchanged = trbot.planLayer(null).addTo(layer); // or the map would be bare meanwhile
    const failure = await Promise.all(urls.map((url) => files.get(url).arrival)).then(() => null, (error) => error);
    if (failure) {
      for (const url of urls) if (!files.get(url)?.run) files.delete(url);
      await new Promise((resolve) => setTimeout(resolve, NEXT_LAYER_MS));
    }
    if (!window.map.hasLayer(layer)) return; // a later one has come
    if (failure) {
      const notice = trbot.viewOf(window.map).addHeading("The map could not be drawn", `${failure.message}. Reload the page.`);
      layer.once("remove", () => notice.remove());
    } else runAll(layer, scripts);
    layer.removeLayer(unchanged);
  };
})();
