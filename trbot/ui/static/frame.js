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
