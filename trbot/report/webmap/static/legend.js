// The legend. Its trucks and robots choose what is in focus, and its symbols switch layers on and off.
(() => {
  const { element, button, marks } = trbot;
  const [WIDTH, HEIGHT] = [36, 22];
  const MIDDLE = [WIDTH / 2, HEIGHT / 2];
  const RUN = [[1, HEIGHT / 2], [WIDTH - 1, HEIGHT / 2]];

  const sample = (paint) => {
    const canvas = element("canvas", "trbot-sample");
    const density = Math.max(2, window.devicePixelRatio);
    Object.assign(canvas, { width: WIDTH * density, height: HEIGHT * density });
    const ctx = canvas.getContext("2d");
    ctx.scale(density, density);
    ctx.lineCap = ctx.lineJoin = "round";
    paint?.(ctx);
    return canvas;
  };

  const pressed = (node, on) => {
    node.setAttribute("aria-pressed", on);
    return node;
  };

  const truckRow = (view, truck) => {
    const chosen = view.focus.truck === truck.number;
    const row = button("trbot-row trbot-truck", undefined, () => view.chooseTruck(chosen ? null : truck.number));
    row.dataset.truck = truck.number;
    row.title = `${truck.hours}. ${chosen ? "Show every truck" : "Show this truck alone"}`;
    row.addEventListener("pointerenter", () => view.preview(view.focus.truck ? null : truck));
    row.addEventListener("pointerleave", () => view.preview(null));
    row.classList.toggle("trbot-off", Boolean(view.focus.truck) && !chosen);
    row.append(
      sample((ctx) => marks.route(ctx, [RUN], truck.colour, view.theme, 3.6)),
      element("b", "", truck.label),
      element("span", "trbot-aside", truck.summary),
    );
    return chosen ? [pressed(row, true), ...robotRow(view, truck)] : [pressed(row, false)];
  };

  const robotRow = (view, truck) => {
    const robots = [...new Set(truck.drops.map((drop) => drop.robot).filter(Boolean))].sort((a, b) => a - b);
    const chips = robots.map((robot) => {
      const chosen = view.focus.robot === robot;
      const chip = button("trbot-chip trbot-robot", robot, () => view.setFocus(truck.number, chosen ? null : robot));
      chip.title = `${chosen ? "Show all its robots" : `Show robot ${robot} alone`}. It travels ${truck.robotDistances[robot]}`;
      return pressed(chip, chosen);
    });
    const row = element("div", "trbot-robots");
    row.append(element("span", "", "Robot"), ...chips);
    return chips.length ? [row] : [];
  };

  // Each entry is [label, its painter, the layer that it switches]. Only what the plan holds is listed.
  const symbols = ({ plan, theme, tiles }) => {
    const drops = plan.trucks.flatMap((truck) => truck.drops);
    const [robots, drivers] = [drops.some((drop) => drop.robot), drops.some((drop) => !drop.robot)];
    const orders = [...drops, ...plan.unserved, ...plan.byCourier];
    const [late, atRisk, approximate] = ["late", "atRisk", "approximate"].map((flag) => orders.filter((order) => order[flag]).length);
    const outside = plan.trucks.some((truck) => truck.drives.some((leg) => leg.kind === "approach"));
    const grey = theme.muted;
    const paintAtRisk = (ctx) => {
      marks.atRisk(ctx, MIDDLE, theme, 4);
      marks.order(ctx, MIDDLE, grey, theme, 4, true);
    };
    return [
      drops.length && ["Truck route", (ctx) => marks.route(ctx, [RUN], grey, theme, 3.6), "routes"],
      outside && ["Road outside the map", (ctx) => marks.approach(ctx, [RUN], grey, theme, 3.6)],
      robots && ["Dispatch: robot to customer", (ctx) => marks.dispatch(ctx, [RUN], grey, theme, 1.8), "dispatch"],
      robots && ["Rendezvous: back to truck", (ctx) => marks.rendezvous(ctx, [RUN], grey, theme, 1.8), "rendezvous"],
      drivers && ["Driver on foot", (ctx) => marks.walk(ctx, [RUN], grey, theme, 1.8), "walks"],
      drops.length && ["Stop, in visiting order", (ctx) => marks.badge(ctx, MIDDLE, "1", grey, theme.panel, theme), "stops"],
      robots && ["Delivered by robot", (ctx) => marks.order(ctx, MIDDLE, grey, theme, 4.6, true), "orders"],
      drivers && ["Delivered by driver", (ctx) => marks.order(ctx, MIDDLE, grey, theme, 4.6, false), !robots && "orders"],
      plan.byCourier.length && [`Sent by courier (${plan.byCourier.length})`, (ctx) => marks.courier(ctx, MIDDLE, theme)],
      atRisk && [`At risk of being late (${atRisk})`, paintAtRisk, "risk"],
      late && [`Late (${late})`, (ctx) => marks.late(ctx, MIDDLE, theme)],
      plan.unserved.length && [`Unserved (${plan.unserved.length})`, (ctx) => marks.unserved(ctx, MIDDLE, theme)],
      approximate && [`Approximate address (${approximate})`, (ctx) => marks.approximate(ctx, MIDDLE, theme)],
      plan.closures.length && ["Closed street", (ctx) => marks.closure(ctx, RUN, MIDDLE, theme)],
      ["Depot", (ctx) => marks.depot(ctx, MIDDLE, theme)],
      plan.idleStops.length && ["Stop not used", (ctx) => marks.idleStop(ctx, MIDDLE, theme)],
      ["Street names", (ctx) => marks.name(ctx, MIDDLE, theme), "names"],
      tiles && ["Map backdrop", null, "tiles"],
    ].filter(Boolean);
  };

  const symbolRow = (view, [label, paint, layer]) => {
    const row = element(layer ? "label" : "div", "trbot-row");
    row.append(sample(paint), element("span", "", label));
    if (layer) {
      const box = Object.assign(element("input"), { type: "checkbox", name: layer, checked: view.shown[layer] });
      box.addEventListener("change", () => view.setShown(layer, box.checked));
      row.append(box);
    }
    return row;
  };

  trbot.Legend = class {
    constructor(view) {
      this.view = view;
      this.node = trbot.panel("trbot-legend");
      this.control = trbot.control(this.node, "topright");
      this.trucks = element("div", "trbot-trucks");
      this.symbols = element("div", "trbot-symbols");
      const body = element("div", "trbot-legend-body");
      const afar = element("div", "trbot-hint trbot-afar", "Zoom in for stops, robots and orders at risk");
      body.append(this.trucks, afar, this.symbols);
      this.toggle = button("trbot-legend-title", "Legend", () => this.setOpen(!this.open));
      this.notices = element("div", "trbot-notices"); // outside the body, so that they show while it is folded
      this.node.append(this.toggle, body, this.notices);
      this.setOpen(view.map.getSize().x >= 640);
    }

    setOpen(open) {
      this.open = open;
      this.toggle.setAttribute("aria-expanded", open);
    }

    // The pixels at the map's right that the legend hides.
    get cover() {
      return this.open && this.node.isConnected ? this.node.offsetWidth + 10 : 0;
    }

    update() {
      const { view } = this;
      const focused = [...this.trucks.querySelectorAll("button")].indexOf(document.activeElement);
      const hint = view.focus.truck
        ? button("trbot-hint trbot-all", "Show every truck", () => view.chooseTruck(null))
        : element("div", "trbot-hint", view.plan.trucks.length ? "Click a truck to see it alone" : "No truck leaves");
      const scrolled = this.trucks.scrollTop;
      this.trucks.replaceChildren(...view.plan.trucks.flatMap((truck) => truckRow(view, truck)), hint);
      this.trucks.scrollTop = scrolled;
      this.symbols.replaceChildren(...symbols(view).map((symbol) => symbolRow(view, symbol)));
      this.notices.replaceChildren(...(view.options.notices ? view.plan.notices : []).map((notice) => element("div", "", notice)));
      this.trucks.querySelectorAll("button")[focused]?.focus();
    }
  };
})();
