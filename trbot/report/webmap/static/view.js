// One map's state: its streets, its plan, what is in focus and the time. It outlives any one plan layer,
// so a dashboard can replace the layer on every rerun and the reader loses nothing.
(() => {
  const { element } = trbot;
  const LAYERS = ["routes", "dispatch", "rendezvous", "walks", "stops", "orders", "risk", "names", "tiles"];
  const MOST_TIPS = 3;
  const views = new WeakMap();

  class View {
    constructor(map, settings) {
      Object.assign(this, settings, { map, node: map.getContainer() });
      Object.assign(this, { town: null, plan: null, scene: null, time: null, hovered: null, targets: [], focus: {} });
      this.shown = Object.fromEntries(LAYERS.map((layer) => [layer, true]));
      this.dress();
      this.frame(settings.bounds);
      this.streetSheet = new trbot.Sheet(map, "trbot-streets", 150, (ctx, frame) => this.paintStreets(ctx, frame));
      this.planSheet = new trbot.Sheet(map, "trbot-plan", 350, (ctx, frame) => this.paintPlan(ctx, frame));
      this.topSheet = new trbot.Sheet(map, "trbot-playback", 360, (ctx, frame) => this.paintTop(ctx, frame));
      this.legend = new trbot.Legend(this);
      this.playback = new trbot.Playback(this);
      this.tooltip = L.tooltip({ direction: "auto", offset: [12, 0], opacity: 1, className: "trbot-tip" });
      if (this.tiles) this.addBackdrop();
      this.listen();
      this.loadStreets();
    }

    dress() {
      const { map, node } = this;
      node.classList.add("trbot-map");
      node.style.colorScheme = this.dark ? "dark" : "light";
      node.style.setProperty("--trbot-font", trbot.FONT);
      for (const [name, colour] of Object.entries(this.theme)) node.style.setProperty(`--trbot-${name}`, colour);
      map.setMinZoom(3).setMaxZoom(20);
      L.control.zoom().addTo(map);
      const whole = trbot.button("trbot-fit", "", () => this.frame(this.scene ? this.focusBounds() : this.bounds));
      whole.ariaLabel = whole.title = "Show everything";
      const panel = trbot.panel("");
      panel.append(whole);
      trbot.control(panel, "topleft").addTo(map);
      L.control.scale({ imperial: false }).addTo(map);
      L.control.attribution({ prefix: false }).addAttribution(this.credit).addTo(map);
    }

    listen() {
      const { map, node } = this;
      map.on("mousemove click", (event) => this.hover(trbot.targetAt(this.targets, event.layerPoint)));
      map.on("mouseout movestart", () => this.hover(null));
      // A frame in a dashboard may get its size, and its styles, after the map is made.
      const touched = () => {
        this.autoFrame = null;
      };
      for (const kind of ["pointerdown", "wheel", "keydown"]) node.addEventListener(kind, touched, { capture: true, passive: true });
      const resized = new ResizeObserver(() => {
        map.invalidateSize();
        if (this.autoFrame) this.frame(this.autoFrame);
      });
      resized.observe(node);
      resized.observe(this.legend.node);
    }

    async loadStreets() {
      try {
        this.town = await trbot.loadStreets(this.streets);
      } catch (error) {
        this.addHeading("The streets could not be drawn", `${error.message}. Reload the page, or use a newer browser.`);
        return;
      }
      this.streetSheet.repaint();
      this.node.dataset.streets = this.town.lines.reduce((count, group) => count + group.shapes.length, 0);
    }

    // Tiles lie over our own streets, so those still show wherever a tile fails to come.
    addBackdrop() {
      const options = { attribution: this.tilesCredit, maxZoom: 20, maxNativeZoom: 19, referrerPolicy: "origin" };
      this.backdrop = L.tileLayer(this.tiles, { ...options, className: this.dark ? "trbot-dark-tiles" : "trbot-tiles" });
      this.backdrop.addTo(this.map);
    }

    addHeading(title, ...lines) {
      const panel = trbot.panel("trbot-heading");
      panel.append(element("b", "", title), ...lines.map((line) => element("span", "", line)));
      const { parentNode } = trbot.control(panel, "topleft").addTo(this.map).getContainer();
      parentNode.prepend(panel);
      this.planSheet.repaint();
      return panel;
    }

    // The boxes of the heading and the legend, in the layers' pixels, for tags to keep clear of.
    get panelBoxes() {
      const { left, top } = this.node.getBoundingClientRect();
      const { x, y } = this.map.containerPointToLayerPoint([-left, -top]);
      const boxes = [...this.node.querySelectorAll(".trbot-heading, .trbot-legend")].map((each) => each.getBoundingClientRect());
      return boxes.map((box) => [box.left + x, box.top + y, box.right + x, box.bottom + y]);
    }

    frame(bounds) {
      this.autoFrame = bounds;
      if (!this.map.getSize().x) return;
      const below = this.playback?.node.offsetHeight ? 76 : 16;
      const margins = { paddingTopLeft: [16, 16], paddingBottomRight: [16 + (this.legend?.cover ?? 0), below] };
      this.map.fitBounds(bounds, { ...margins, maxZoom: 18, animate: false });
    }

    focusBounds() {
      return this.focus.truck ? this.scene.trucks[0].bounds : this.plan.bounds;
    }

    show(data, options) {
      const fresh = data.key !== this.plan?.key;
      const asked = options.truck !== this.options?.truck || options.robot !== this.options?.robot;
      if (!fresh && JSON.stringify(options) === JSON.stringify(this.options)) return;
      if (fresh) this.plan = trbot.readPlan(data, this.dark);
      if (fresh || asked) this.focus = { truck: options.truck, robot: options.robot };
      if (fresh || !options.controls) {
        this.playback.setPlaying(false);
        this.time = null;
      }
      this.options = options;
      this.setControls(options.controls);
      this.refresh();
      if (!this.framed) this.frame(this.focusBounds());
      this.framed = true;
    }

    hide() {
      this.playback.setPlaying(false);
      this.setControls(false);
      Object.assign(this, { plan: null, time: null });
      this.refresh();
    }

    setControls(wanted) {
      if (!wanted) this.legend.control.remove();
      else if (!this.legend.node.isConnected) this.legend.control.addTo(this.map);
      const playable = wanted && this.plan.trucks.length > 0;
      if (!playable) this.playback.node.remove();
      else if (!this.playback.node.isConnected) this.node.append(this.playback.node);
    }

    refresh() {
      this.hover(null);
      this.scene = this.plan && trbot.sceneOf(this.plan, this.focus);
      if (this.plan) this.legend.update();
      if (this.scene?.trucks.length) this.playback.setScene(this.scene);
      const drawn = `${this.plan?.key} ${this.focus.truck} ${this.focus.robot}`;
      if (drawn !== this.namedAround) this.streetSheet.repaint();
      this.namedAround = drawn;
      this.planSheet.repaint();
      this.preview(null);
      this.map.fire("scenechange");
      const legs = this.scene?.subtours.filter((subtour) => subtour.robot).flatMap((trip) => trip.legs).length ?? 0;
      Object.assign(this.node.dataset, { plan: this.plan?.key ?? "", routes: this.scene?.trucks.length ?? 0, legs });
    }

    setFocus(truck, robot = null) {
      this.focus = { truck, robot };
      this.refresh();
    }

    // The reader's own choice, which a dashboard may listen for.
    chooseTruck(truck) {
      this.setFocus(truck);
      this.map.fire("truckchosen", { truck });
    }

    setShown(layer, shown) {
      this.shown[layer] = shown;
      if (layer === "tiles") this.map[shown ? "addLayer" : "removeLayer"](this.backdrop);
      for (const sheet of [this.streetSheet, this.planSheet, this.topSheet]) sheet.repaint();
    }

    setTime(time) {
      const switched = (time === null) !== (this.time === null);
      this.time = time;
      this.playback.update();
      if (switched) this.planSheet.repaint();
      this.topSheet.repaint();
    }

    // Lifts one truck out of the rest while the pointer is on its row in the legend.
    preview(truck) {
      this.previewed = truck && this.time === null ? trbot.sceneOf(this.plan, { truck: truck.number }) : null;
      this.node.classList.toggle("trbot-previewing", Boolean(this.previewed));
      this.topSheet.repaint();
    }

    hover(target) {
      if (String(target?.point) === String(this.hovered?.point)) return;
      this.hovered = target;
      this.topSheet.repaint();
      this.node.classList.toggle("trbot-pointing", Boolean(target));
      this.node.classList.toggle("trbot-singling", Boolean(target?.subtours.length));
      if (!target) return void this.tooltip.close();
      const card = element("div");
      for (const [heading, ...lines] of target.tips.slice(0, MOST_TIPS)) {
        card.append(element("b", "", heading), ...lines.map((line) => element("div", "", line)));
      }
      if (target.tips.length > MOST_TIPS) card.append(element("b", "", `and ${target.tips.length - MOST_TIPS} more here`));
      this.tooltip.setLatLng(this.map.layerPointToLatLng(target.point)).setContent(card).openOn(this.map);
      this.keepInside(this.tooltip.getElement());
    }

    // Leaflet flips a tooltip left or right to fit, but never moves it up or down.
    keepInside(node) {
      node.style.marginTop = 0;
      const [box, room] = [node, this.node].map((each) => each.getBoundingClientRect());
      const foot = this.playback.node.offsetHeight ? this.playback.node.getBoundingClientRect().top : room.bottom;
      node.style.marginTop = `${Math.max(room.top + 6 - box.top, Math.min(foot - 6 - box.bottom, 0))}px`;
    }

    paintStreets(ctx, frame) {
      if (this.town) trbot.paintStreets(ctx, frame, this.town, this.theme);
      if (this.scene && trbot.isOverview(frame, this.scene)) return;
      if (this.town && this.shown.names) trbot.paintStreetNames(ctx, frame, this.town, this.theme, trbot.planRoom(frame, this.scene));
    }

    paintPlan(ctx, frame) {
      this.targets = this.scene ? trbot.paintPlan(ctx, frame, this.scene, this) : [];
      this.node.classList.toggle("trbot-overview", Boolean(this.scene) && trbot.isOverview(frame, this.scene));
    }

    paintTop(ctx, frame) {
      if (this.scene && this.time !== null) trbot.paintPlayback(ctx, frame, this.scene, this);
      if (this.previewed) trbot.paintPlan(ctx, frame, this.previewed, { ...this, panelBoxes: this.panelBoxes });
      if (!this.hovered) return;
      const { subtours } = this.hovered;
      trbot.paintSubtours(ctx, frame, subtours, this, { width: 2.8, pointed: true, always: true });
      for (const drop of subtours.flatMap((subtour) => subtour.drops)) trbot.paintOrder(ctx, frame.point(drop.at), drop, this);
      trbot.marks.halo(ctx, this.hovered.point, this.theme);
    }
  }

  // One without data leaves the plan that the map has.
  const PlanLayer = L.Layer.extend({
    initialize(data, options) {
      this.show = (view) => data && view.show(data, options);
    },

    onAdd(map) {
      const view = views.get(map);
      view.layer = this;
      this.show(view);
    },

    // A dashboard removes the old layer and adds the next in one go, so wait and see whether another comes.
    onRemove(map) {
      const view = views.get(map);
      if (view.layer === this) view.layer = null;
      queueMicrotask(() => view.layer || view.hide());
    },
  });

  trbot.open = (map, settings) => views.set(map, new View(map, settings));
  trbot.viewOf = (map) => views.get(map);
  trbot.planLayer = (data, options) => new PlanLayer(data, options);
})();
