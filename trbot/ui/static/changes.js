// Rings round the orders that differ between two plans, and their key.
(() => {
  const { element, stroke } = trbot;
  const LOOKS = {
    truck: ["Changed truck", "#d0218b", []],
    time: ["Only the time moved", "#7a4fe0", [3, 3.5]],
    added: ["New, or now served", "#009e73", []],
  };

  const MOST_RINGS = 700; // in sight; more would hide the plan

  const hidden = new Set(); // the kinds that the reader has switched off
  let [listed, sheet, key] = [[], null, null];

  trbot.ring = (ctx, [x, y], radius, colour, edge, dash) => {
    const path = new Path2D();
    path.arc(x, y, radius, 0, 2 * Math.PI);
    stroke(ctx, path, edge, 3.6);
    stroke(ctx, path, colour, 2, dash);
  };

  // Those of the orders with these ids that are in focus.
  trbot.ordersIn = ({ scene }, ids) => {
    const wanted = new Set(ids);
    return scene ? [...scene.drops, ...scene.unserved, ...scene.byCourier].filter((thing) => wanted.has(thing.order)) : [];
  };

  const keyEntry = ([kind, ids]) => {
    const [label, colour, dash] = LOOKS[kind];
    const [entry, sample] = [element("label"), element("span", "trbot-key-ring")];
    const box = Object.assign(element("input"), { type: "checkbox", checked: !hidden.has(kind) });
    box.addEventListener("change", () => {
      hidden[box.checked ? "delete" : "add"](kind);
      sheet.repaint();
    });
    sample.style.border = `2px ${dash.length ? "dotted" : "solid"} ${colour}`;
    entry.append(sample, `${label} (${ids.length.toLocaleString("en")})`, box);
    return entry;
  };

  // `changes` has the orders' ids for each of LOOKS. The key goes into `tools`, or else into a corner of its own.
  trbot.showChanges = (map, changes, tools) => {
    const view = trbot.viewOf(map);
    listed = Object.entries(changes).filter(([, ids]) => ids.length);
    sheet ??= new trbot.Sheet(map, "trbot-changes", 355, (ctx, frame) => {
      const rings = listed
        .filter(([kind]) => !hidden.has(kind))
        .flatMap(([kind, ids]) => trbot.ordersIn(view, ids).map(({ at }) => [frame.point(at), ...LOOKS[kind]]))
        .filter(([point]) => frame.shows(point));
      key?.classList.toggle("trbot-too-many", rings.length > MOST_RINGS);
      if (rings.length > MOST_RINGS) return;
      for (const [point, , colour, dash] of rings) trbot.ring(ctx, point, 6.5, colour, view.theme.panel, dash);
    });
    if (!key) {
      key = (tools ?? map.getContainer().appendChild(element("div", "trbot-tools"))).appendChild(trbot.panel("trbot-key"));
      map.on("scenechange", () => sheet.repaint());
    }
    key.replaceChildren(...listed.map(keyEntry));
    sheet.repaint();
  };
})();
