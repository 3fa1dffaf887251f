// Editing on the map. The server owns the places: this draws them, and reports each click and drag.
(() => {
  const { element, button } = trbot;
  const MOST_MARKERS = 700; // orders in sight at once; more are dots until the planner zooms in
  const STREET_PIXELS = 14; // how near a street a click must be
  const LAYERING = { stop: 0, order: 2000, closure: 4000, depot: 6000, selected: 8000 };
  const FAR_ZOOM = 16; // below which orders are drawn smaller, so that the stops under them can still be reached
  const TOOLS = {
    select: ["Select", null, "Drag a mark to move it. Click it to edit or delete it."],
    order: ["Add order", "order", "Click where the customer's door is."],
    stop: ["Add stop", "stop", "Click on the side of the street where a truck may stand."],
    depot: ["Place depot", "depot", "Click where the trucks start and end their day. It may be outside the streets."],
    another: ["Add depot", null, "Click where another depot is."],
    street: ["Close street", "closure", "Click a street to close it, and again to reopen it."],
  };

  const symbol = (kind, ...looks) =>
    element("span", ["mark", kind, ...looks.filter(Boolean)].map((name) => `trbot-${name}`).join(" "));

  const iconOf = (mark, className = "") => {
    const facing = mark.heading !== undefined;
    const html = symbol(mark.ref[0], mark.look, mark.flagged && "flagged", mark.doubted && "doubted", facing && "facing");
    if (facing) html.style.setProperty("--heading", `${mark.heading}deg`);
    return L.divIcon({ html, className: `trbot-marker ${className}`, iconSize: [20, 20] });
  };

  const keyOf = (ref) => ref?.join(":");

  // A gesture is sent again with each later one until it is confirmed, since Streamlit keeps only the last message.
  class Outbox {
    name = crypto.getRandomValues(new Uint32Array(2)).join("-");
    gestures = [];
    count = 0;

    send(gesture) {
      this.gestures.push({ ...gesture, number: ++this.count });
      trbot.tellPage({ map: this.name, gestures: this.gestures });
      return this.count;
    }

    confirm([name, number]) {
      if (name === this.name) this.gestures = this.gestures.filter((gesture) => gesture.number > number);
    }

    awaits(number) {
      return this.gestures.some((gesture) => gesture.number === number);
    }
  }

  class Editor {
    constructor(map) {
      Object.assign(this, { map, view: trbot.viewOf(map), node: map.getContainer(), outbox: new Outbox() });
      Object.assign(this, { marks: [], dots: [], markers: new Map(), pending: new Map(), selected: null });
      this.sheet = new trbot.Sheet(map, "trbot-snaps", 370, (ctx, frame) => this.paint(ctx, frame));
      this.tooltip = L.tooltip({ direction: "auto", offset: [12, 0], opacity: 1, className: "trbot-tip" });
      this.addTools();
      this.addKey();
      this.setTool("select");
      map.on("click", (event) => this.clickMap(event));
      map.on("moveend", () => this.draw());
      document.addEventListener("keydown", (event) => this.press(event));
    }

    addTools() {
      const [holder, bar] = [element("div", "trbot-tools"), trbot.panel("trbot-toolbar")];
      this.buttons = Object.entries(TOOLS).map(([name, [label, kind]]) => {
        const tool = button("trbot-tool", label, () => this.setTool(this.tool === name ? "select" : name));
        if (kind) tool.prepend(symbol(kind));
        tool.name = name;
        return tool;
      });
      bar.append(...this.buttons);
      this.advice = element("div", "trbot-advice");
      holder.append(bar, this.advice);
      this.node.append(holder);
    }

    addKey() {
      const key = trbot.panel("trbot-key");
      const entries = [
        [element("span", "trbot-key-heading"), "Truck's heading"],
        [element("span", "trbot-key-snap"), "Where it meets the street"],
        [symbol("order", "flagged"), "Problem"],
        [symbol("order", "doubted"), "To check"],
      ];
      for (const entry of entries) key.appendChild(element("span")).append(...entry);
      trbot.control(key, "bottomright").addTo(this.map);
    }

    setTool(name) {
      this.tool = this.node.dataset.tool = name;
      for (const tool of this.buttons) tool.setAttribute("aria-pressed", tool.name === name);
      this.map.doubleClickZoom[name === "select" ? "enable" : "disable"]();
      this.advise();
    }

    advise() {
      this.advice.textContent = this.dots.length && this.tool === "select" ? "Zoom in to edit orders." : TOOLS[this.tool][2];
    }

    update(data) {
      this.outbox.confirm(data.confirmed);
      this.marks = data.marks.map((mark) => ({ ...mark, key: keyOf(mark.ref), line: mark.line && trbot.unpack(mark.line) }));
      this.view.bounds = L.latLngBounds(data.bounds).pad(0.1); // clear of the tools and the key
      if (data.framing !== this.framing) this.view.frame(this.view.bounds);
      this.view.framed = true;
      Object.assign(this, { framing: data.framing, loadId: data.loadId });
      if (!this.outbox.gestures.length) this.follow(keyOf(data.selected));
      for (const [number, ghost] of this.pending) {
        if (!this.outbox.awaits(number) && this.pending.delete(number)) ghost.remove();
      }
      this.draw();
      const count = (kind) => this.marks.filter((mark) => mark.ref[0] === kind).length;
      Object.assign(this.node.dataset, { orders: count("order"), stops: count("stop"), closures: count("closure") });
      this.node.dataset.depots = count("depot");
      this.node.dataset.unconfirmed = this.outbox.gestures.length;
    }

    // What is chosen in the table, or is moved by typing, comes into sight.
    follow(key) {
      const [mark, marker] = [this.marks.find((each) => each.key === key), this.markers.get(key)];
      const typedAway = mark && marker && !marker.held && marker.getLatLng().distanceTo(mark.at) > 1;
      const isNews = key !== this.selected || typedAway;
      this.selected = key;
      if (!mark || !isNews) return;
      const options = { padding: [60, 90] };
      if (mark.look === "outside") this.map.fitBounds(L.latLngBounds([mark.at]).extend(this.view.bounds), options);
      else this.map.panInside(mark.at, options);
    }

    draw() {
      this.node.classList.toggle("trbot-far", this.map.getZoom() < FAR_ZOOM);
      const sight = this.map.getBounds().pad(0.1);
      const orders = this.marks.filter((mark) => mark.ref[0] === "order" && !mark.flagged && !mark.doubted && mark.key !== this.selected);
      const seen = orders.length > MOST_MARKERS ? orders.filter((mark) => sight.contains(mark.at)) : orders;
      this.dots = seen.length > MOST_MARKERS ? seen : [];
      this.node.classList.toggle("trbot-crowded", this.dots.length > 0);
      const left = new Set(orders);
      if (!this.dots.length) for (const mark of seen) left.delete(mark);
      const wanted = new Map(this.marks.filter((mark) => !left.has(mark)).map((mark) => [mark.key, mark]));
      for (const [key, marker] of this.markers) {
        if (!wanted.has(key) && this.markers.delete(key)) marker.remove();
      }
      for (const mark of wanted.values()) this.place(mark);
      if (!wanted.has(this.hovered)) this.tooltip.close();
      this.sheet.repaint();
      this.advise();
    }

    place(mark) {
      const marker = this.markers.get(mark.key) ?? this.newMarker(mark);
      const look = [mark.look, mark.flagged, mark.doubted, mark.heading].join();
      marker.mark = mark;
      if (marker.held || this.outbox.awaits(marker.moved)) return;
      if (marker.look !== look) marker.setIcon(iconOf(mark));
      marker.look = look;
      if (!marker.getLatLng().equals(mark.at)) marker.setLatLng(mark.at);
      const layer = LAYERING[mark.key === this.selected ? "selected" : mark.ref[0]];
      if (marker.options.zIndexOffset !== layer) marker.setZIndexOffset(layer);
      const node = marker.getElement();
      Object.assign(node.dataset, { kind: mark.ref[0], id: mark.ref[1] });
      node.ariaLabel = mark.tip[0];
      node.classList.toggle("trbot-selected", mark.key === this.selected);
    }

    newMarker(mark) {
      const { ref } = mark;
      const options = { icon: iconOf(mark), draggable: ref[0] !== "closure", zIndexOffset: LAYERING[ref[0]] };
      const marker = L.marker(mark.at, { ...options, keyboard: false }).addTo(this.map);
      marker.on("mouseover", () => marker.held || this.describe(marker.mark));
      marker.on("mouseout dragstart", () => this.tooltip.close());
      marker.on("dragstart", () => {
        marker.held = true;
      });
      marker.on("dragend", () => {
        marker.held = false;
        marker.moved = this.send({ action: "move", ref, at: this.pointOf(marker.getLatLng()) });
      });
      marker.on("click", (event) => {
        if (event.originalEvent.detail > 1) return;
        this.send({ action: this.tool === "street" ? "delete" : "select", ref });
      });
      this.markers.set(mark.key, marker);
      return marker;
    }

    describe(mark) {
      const [card, [heading, ...lines]] = [element("div"), mark.tip];
      card.append(element("b", "", heading), ...lines.map((line) => element("div", "", line)));
      this.hovered = mark.key;
      this.tooltip.setLatLng(mark.at).setContent(card).openOn(this.map);
    }

    pointOf(latlng) {
      const { lat, lng } = latlng.wrap();
      return [lat, lng];
    }

    send(gesture) {
      this.selected = keyOf(gesture.ref);
      const number = this.outbox.send({ ...gesture, loadId: this.loadId });
      this.node.dataset.unconfirmed = this.outbox.gestures.length;
      this.draw();
      return number;
    }

    clickMap({ latlng, containerPoint, originalEvent }) {
      if (originalEvent.detail > 1) return; // the second half of a double click
      const [at, { tool }] = [this.pointOf(latlng), this];
      if (tool === "select") return void (this.selected && this.send({ action: "select" }));
      const reach = latlng.distanceTo(this.map.containerPointToLatLng(containerPoint.add([STREET_PIXELS, 0])));
      const kind = TOOLS[tool][1] ?? "depot";
      const gestures = { street: { action: "street", reach }, depot: { action: "move", ref: this.depotToPlace() } };
      const number = this.send({ ...(gestures[tool] ?? { action: "add", kind }), at });
      const icon = iconOf({ ref: [kind] }, "trbot-pending");
      this.pending.set(number, L.marker(latlng, { icon, interactive: false, keyboard: false }).addTo(this.map));
      if (kind === "depot") this.setTool("select");
    }

    // The selected depot, or else the main one.
    depotToPlace() {
      const depots = this.marks.filter((mark) => mark.ref[0] === "depot");
      return (depots.find((mark) => mark.key === this.selected) ?? depots[0]).ref;
    }

    press(event) {
      const key = event.key.toLowerCase();
      const mark = this.marks.find((each) => each.key === this.selected);
      if (key === "escape") this.setTool("select");
      else if (mark && (key === "delete" || key === "backspace")) this.send({ action: "delete", ref: mark.ref });
      else if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y")) {
        event.preventDefault();
        this.send({ action: key === "z" && !event.shiftKey ? "undo" : "redo" });
      }
    }

    paint(ctx, frame) {
      const { theme } = this.view;
      for (const { ref, line, look } of this.marks) {
        if (!line || (this.dots.length && ref[0] === "order") || !trbot.overlap(trbot.boxOf(line), frame.box)) continue;
        const run = frame.corners(line);
        if (ref[0] === "closure") {
          trbot.stroke(ctx, trbot.pathThrough(run), theme.bad, 5);
          trbot.stroke(ctx, trbot.pathThrough(run), theme.panel, 1.8, [3, 6]);
        } else if (look === "outside") {
          trbot.stroke(ctx, trbot.pathThrough(run), theme.ink, 2.5, [9, 7]);
          trbot.marks.pin(ctx, run.at(-1), null, theme);
        } else {
          trbot.stroke(ctx, trbot.pathThrough(run), theme.ink, 1.6, [0.1, 3.5]);
          trbot.marks.pin(ctx, run.at(-1), null, theme);
        }
      }
      for (const mark of this.dots) {
        const { x, y } = this.map.latLngToLayerPoint(mark.at);
        trbot.marks.order(ctx, [x, y], theme.accent, theme, 2.6, true);
      }
    }
  }

  let editor;
  trbot.edit = (map, data) => {
    editor ??= new Editor(map);
    editor.update(data);
  };
})();
