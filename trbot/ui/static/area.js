// Drawing the area to download: press the button, then drag a rectangle or click its two corners.
(() => {
  const LEAST_PIXELS = 8; // a shorter drag is a click
  const KM_PER_DEGREE = 111.195;
  const pickers = new WeakMap();

  const squareKm = (bounds) => {
    const degrees = (bounds.getNorth() - bounds.getSouth()) * (bounds.getEast() - bounds.getWest());
    return degrees * Math.cos((bounds.getCenter().lat * Math.PI) / 180) * KM_PER_DEGREE ** 2;
  };

  class AreaPicker {
    constructor(map) {
      Object.assign(this, { map, node: map.getContainer(), corner: null, area: null, isDrawing: false });
      this.shape = L.rectangle([[0, 0], [0, 0]], { className: "trbot-area", interactive: false });
      this.shape.bindTooltip("", { permanent: true, direction: "center", opacity: 1, className: "trbot-tip" });
      this.button = trbot.button("trbot-tool", "Draw an area", () => this.setDrawing(!this.isDrawing));
      this.advice = trbot.element("div", "trbot-advice");
      const bar = trbot.panel("trbot-toolbar");
      bar.append(this.button);
      const holder = trbot.element("div", "trbot-tools");
      holder.append(bar, this.advice);
      this.node.append(holder);
      this.node.addEventListener("pointerdown", (event) => this.press(event));
      this.node.addEventListener("pointermove", (event) => this.corner && this.paint(this.boundsTo(event)));
      this.node.addEventListener("pointerup", (event) => this.release(event));
      document.addEventListener("keydown", (event) => event.key === "Escape" && this.setDrawing(false));
      this.setDrawing(false);
    }

    // `corners` is the area that the server holds, or null.
    show({ corners, mostKm2 }) {
      this.mostKm2 = mostKm2;
      const area = corners && L.latLngBounds(corners);
      const isNew = area && !(this.area && area.equals(this.area, 1e-4));
      this.area = area;
      if (isNew && !this.map.getBounds().contains(area)) trbot.viewOf(this.map).frame(corners);
      if (!this.corner) this.paint(area);
    }

    setDrawing(isDrawing) {
      Object.assign(this, { isDrawing, corner: null });
      this.button.ariaPressed = String(isDrawing);
      this.node.classList.toggle("trbot-drawing", isDrawing);
      this.map.dragging[isDrawing ? "disable" : "enable"]();
      const blind = trbot.viewOf(this.map).tiles ? "" : " To see beyond this town, show map tiles under Backdrop.";
      this.advice.textContent = `Drag over the area to download, or click two corners.${blind}`;
      this.advice.hidden = !isDrawing;
      this.paint(this.area);
    }

    press(event) {
      if (!this.isDrawing || event.button !== 0 || event.target.closest(".trbot-panel, .leaflet-control")) return;
      this.corner ??= this.map.mouseEventToLatLng(event);
      this.node.setPointerCapture(event.pointerId);
    }

    release(event) {
      if (!this.corner) return;
      const size = this.map.mouseEventToContainerPoint(event).subtract(this.map.latLngToContainerPoint(this.corner));
      if (Math.min(Math.abs(size.x), Math.abs(size.y)) < LEAST_PIXELS) return;
      this.area = this.boundsTo(event);
      this.setDrawing(false);
      // The time tells this from an earlier drawing of the same area.
      const value = { area: [this.area.getSouthWest(), this.area.getNorthEast()].map((c) => [c.lat, c.wrap().lng]), at: Date.now() };
      window.parent.postMessage({ isStreamlitMessage: true, type: "streamlit:setComponentValue", dataType: "json", value }, "*");
    }

    boundsTo(event) {
      return L.latLngBounds(this.corner, this.map.mouseEventToLatLng(event));
    }

    paint(bounds) {
      if (!bounds) {
        this.shape.remove();
        return;
      }
      const size = squareKm(bounds);
      const isTooLarge = size > this.mostKm2;
      const text = `${size.toLocaleString("en", { maximumFractionDigits: size < 100 ? 1 : 0 })} km²`;
      this.shape.setBounds(bounds).addTo(this.map).getElement().classList.toggle("trbot-too-large", isTooLarge);
      const label = trbot.element("span", "", isTooLarge ? `${text}: over the limit of ${this.mostKm2} km²` : text);
      this.shape.getTooltip().setContent(label).setLatLng(bounds.getCenter());
    }
  }

  trbot.pickArea = (map, options) => {
    if (!pickers.has(map)) pickers.set(map, new AreaPicker(map));
    pickers.get(map).show(options);
  };
})();
