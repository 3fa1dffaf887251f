// Picking on the plan's map: clicks, a box round several orders, and drags that propose a move.
// The server owns what is picked. This reports each gesture, and draws the pick and the pins.
(() => {
  const { element, button, stroke, marks, ring } = trbot;
  const DRAG_PIXELS = 6; // less than this is a click
  const NOTHING = { kind: "orders", ids: [] };

  const pushpin = (ctx, [x, y], theme) => {
    stroke(ctx, trbot.pathThrough([[x, y], [x + 5, y - 9]]), theme.ink, 1.4);
    ring(ctx, [x + 5, y - 9], 1.2, theme.ink, theme.ink);
  };

  class Picker {
    constructor(map) {
      Object.assign(this, { map, view: trbot.viewOf(map), node: map.getContainer(), pick: NOTHING, sent: null });
      this.sheet = new trbot.Sheet(map, "trbot-picks", 370, (ctx, frame) => this.paint(ctx, frame));
      this.addPanels();
      map.boxZoom.disable();
      map.on("click", (event) => this.click(event));
      map.on("truckchosen", ({ truck }) => this.send(truck ? { kind: "truck", ids: [this.data.trucks[truck - 1]] } : NOTHING));
      map.on("scenechange", () => this.sheet.repaint());
      map.on("resize", () => this.follow());
      this.node.addEventListener("pointerdown", (event) => this.startDrag(event), true);
      // While Leaflet does not pan, the browser would select the map and then drag the selection.
      for (const kind of ["selectstart", "dragstart"]) this.node.addEventListener(kind, (event) => this.drag && event.preventDefault());
      document.addEventListener("pointermove", (event) => this.continueDrag(event));
      document.addEventListener("pointerup", (event) => this.endDrag(event));
      document.addEventListener("keydown", (event) => this.press(event));
    }

    addPanels() {
      const [holder, bar] = [element("div", "trbot-tools"), trbot.panel("trbot-toolbar")];
      this.boxButton = button("trbot-tool", "Pick several", () => this.setBoxing(!this.boxing));
      this.boxButton.title = "Drag a box round the orders, or hold Shift and click or drag";
      bar.append(this.boxButton);
      [this.tools, this.advice] = [holder, element("div", "trbot-advice")];
      holder.append(bar, this.advice);
      this.node.append(holder);
    }

    setBoxing(on) {
      this.boxing = on;
      this.boxButton.setAttribute("aria-pressed", on);
      this.node.dataset.tool = on ? "box" : "select";
      this.advice.textContent = on ? "Drag a box round the orders." : this.data.advice;
    }

    update(data) {
      const mark = String([data.pick.kind, data.pick.ids]);
      const isNews = mark !== String([this.pick.kind, this.pick.ids]);
      this.data = data;
      if (data.answered === this.sent) this.sent = null;
      if (!this.sent) this.pick = data.pick;
      const truck = this.pick.kind === "truck" ? data.trucks.indexOf(this.pick.ids[0]) + 1 : 0;
      if (truck && truck !== this.view.focus.truck) this.view.setFocus(truck);
      else if (!truck && isNews && this.view.focus.truck) this.view.setFocus(null);
      if (isNews && !this.sent) this.follow();
      trbot.showChanges(this.map, data.changes, this.tools);
      this.setBoxing(Boolean(this.boxing));
      this.redraw();
    }

    redraw() {
      this.sheet.repaint();
      Object.assign(this.node.dataset, { picked: this.pick.ids.join(" "), unconfirmed: this.sent ? 1 : 0 });
    }

    get pickedThings() {
      const [{ scene }, ids] = [this.view, new Set(this.pick.ids)];
      if (!scene || this.pick.kind === "truck") return [];
      if (this.pick.kind === "orders") return trbot.ordersIn(this.view, ids);
      return [...scene.badges, ...scene.idleStops].filter((thing) => ids.has(thing.stop));
    }

    // What is chosen in a table or found by the search comes into sight.
    follow() {
      const [thing, size] = [this.pickedThings[0], this.map.getSize()];
      if (this.pick.kind === "truck" && this.view.focus.truck && !this.view.autoFrame) this.showTruck();
      if (!thing || !size.x) return;
      const margins = { paddingTopLeft: [50, 60], paddingBottomRight: [50 + this.view.legend.cover, Math.min(100, size.y / 5)] };
      this.map.panInside(this.map.unproject([...thing.at], 0), { ...margins, animate: false });
    }

    showTruck() {
      const bounds = this.view.focusBounds();
      if (this.map.getSize().x && !this.map.getBounds().intersects(bounds)) this.view.frame(bounds);
    }

    // Each message holds the whole pick, so it does no harm that Streamlit keeps only the last.
    send(pick, drop = null) {
      [this.pick, this.sent] = [pick, crypto.getRandomValues(new Uint32Array(2)).join("-")];
      trbot.tellPage({ number: this.sent, pick, drop, loadId: this.data.loadId });
      this.redraw();
    }

    thingsAt(point) {
      return trbot.targetAt(this.view.targets, point)?.things ?? [];
    }

    withOrders(ids, adding) {
      const before = adding && this.pick.kind === "orders" ? this.pick.ids : [];
      const areAllIn = ids.every((id) => before.includes(id));
      return { kind: "orders", ids: areAllIn ? before.filter((id) => !ids.includes(id)) : [...new Set([...before, ...ids])] };
    }

    click({ layerPoint, originalEvent: { target, detail, shiftKey, ctrlKey, metaKey } }) {
      // A button of the legend is redrawn by its own click, and Leaflet then takes that for a click on the map.
      if (detail > 1 || this.dragged || !target.isConnected) return;
      const things = this.thingsAt(layerPoint);
      const [orders, stop] = [things.map((thing) => thing.order).filter(Boolean), things.find((thing) => thing.stop)?.stop];
      const adding = shiftKey || ctrlKey || metaKey || this.boxing;
      const truck = things.length ? null : this.truckAt(layerPoint);
      if (orders.length) this.send(this.withOrders(orders, adding));
      else if (adding) return;
      else if (stop) this.send({ kind: "stop", ids: [stop] });
      else if (truck) this.view.chooseTruck(truck.number);
      else if (this.pick.kind === "truck") this.view.chooseTruck(null);
      else if (this.pick.ids.length) this.send(NOTHING);
    }

    // The truck whose route runs nearest, if any is within reach.
    truckAt(point) {
      const corner = (line, i) => L.point(line[i], line[i + 1]).multiplyBy(2 ** this.map.getZoom()).subtract(this.map.getPixelOrigin());
      let [nearest, least] = [null, 7];
      for (const truck of this.view.scene?.trucks ?? []) {
        for (const { line } of truck.drives) {
          for (let i = 2; i < line.length; i += 2) {
            const far = L.LineUtil.pointToSegmentDistance(point, corner(line, i - 2), corner(line, i));
            if (far < least) [nearest, least] = [truck, far];
          }
        }
      }
      return nearest;
    }

    // A drag pans the map, unless it draws a box or starts on what is picked.
    startDrag(event) {
      this.dragged = false;
      if (event.button || event.target.closest(".trbot-panel, .leaflet-control")) return;
      const from = this.map.mouseEventToLayerPoint(event);
      const held = this.thingsAt(from).find((thing) => this.pick.ids.includes(thing[this.pick.kind === "stop" ? "stop" : "order"]));
      const isBox = this.boxing || event.shiftKey;
      if (!isBox && (!held || this.data.isPreview)) return;
      this.drag = { from, to: from, held: isBox ? null : held };
      this.map.dragging.disable();
    }

    continueDrag(event) {
      if (!this.drag) return;
      this.drag.to = this.map.mouseEventToLayerPoint(event);
      this.dragged ||= this.drag.to.distanceTo(this.drag.from) > DRAG_PIXELS;
      this.sheet.repaint();
    }

    endDrag(event) {
      const { drag } = this;
      if (!drag) return;
      this.drag = null;
      this.map.dragging.enable();
      if (this.dragged && drag.held) this.drop(drag, event.target.closest?.("[data-truck]")?.dataset.truck);
      else if (this.dragged) this.pickInside(L.bounds(drag.from, drag.to), event.shiftKey);
      this.sheet.repaint();
    }

    pickInside(box, adding) {
      const inside = this.view.targets.filter(({ point }) => box.contains(point)).flatMap(({ things }) => things ?? []);
      const before = adding && this.pick.kind === "orders" ? this.pick.ids : [];
      this.setBoxing(false);
      this.send({ kind: "orders", ids: [...new Set([...before, ...inside.map((thing) => thing.order).filter(Boolean)])] });
    }

    // Orders go to the truck that they are dropped on; a stop takes the place of another stop of its truck.
    drop({ held, to }, legendRow) {
      const name = (number) => this.data.trucks[number - 1];
      if (held.stop) {
        const other = this.thingsAt(to).find((thing) => thing.numbers && thing.truck === held.truck && thing.stop !== held.stop);
        if (other) this.send(this.pick, { truck: name(held.truck.number), stops: [held.numbers[0], other.numbers[0]] });
        return;
      }
      const truck = legendRow ?? (this.thingsAt(to).find((thing) => thing.truck)?.truck ?? this.truckAt(to))?.number;
      if (truck) this.send(this.pick, { truck: name(truck) });
    }

    press(event) {
      const key = event.key.toLowerCase();
      const name = (event.ctrlKey || event.metaKey) && { z: event.shiftKey ? "redo" : "undo", y: "redo" }[key];
      if (name) window.parent.document.querySelector(`.st-key-${name} button`)?.click();
      else if (key === "escape" && this.boxing) this.setBoxing(false);
      else if (key === "escape") this.view.chooseTruck(null);
    }

    paint(ctx, frame) {
      const { view, data } = this;
      if (!data || !view.scene) return;
      const { theme } = view;
      for (const { at } of trbot.ordersIn(view, data.pinned)) pushpin(ctx, frame.point(at), theme);
      const picked = this.pickedThings;
      if (picked.length === 1 && picked[0].subtour) {
        trbot.paintSubtours(ctx, frame, [picked[0].subtour], view, { width: 3, pointed: true, always: true });
      }
      for (const { at } of picked) ring(ctx, frame.point(at), picked.length > 3 ? 7 : 12, theme.ink, theme.panel);
      if (this.drag && this.dragged) this.paintDrag(ctx, this.drag, theme);
    }

    paintDrag(ctx, { from: a, to: b, held }, theme) {
      const corners = held ? [a, b] : [a, { x: b.x, y: a.y }, b, { x: a.x, y: b.y }, a];
      stroke(ctx, trbot.pathThrough(corners.map(({ x, y }) => [x, y])), theme.ink, 2, [6, 5]);
      if (held) marks.halo(ctx, [b.x, b.y], theme);
    }
  }

  let picker;
  trbot.pick = (map, data) => {
    picker ??= new Picker(map);
    queueMicrotask(() => picker.update(data)); // once the plan of the same layer is on the map
  };
})();
