// Paints a plan, and tells what lies under the pointer.
(() => {
  const { marks } = trbot;
  const REACH = 11; // pixels within which the pointer is on a mark
  const CROWD = 90; // orders in sight beyond which marks and robot legs are drawn lighter
  const MOST_WITH_TAGS = 12; // trucks beyond which breaks and reloads are tagged only for a truck on its own
  const PLAYING = 0.35; // how strongly routes are drawn behind the playback
  const PLAYING_BADGES = 0.65; // and stop numbers, which must stay legible
  const SWITCHES = { dispatch: "dispatch", onward: "dispatch", rendezvous: "rendezvous", walk: "walks" }; // by kind of leg

  // The legs of rounds on foot and of robots' trips.
  trbot.paintSubtours = (ctx, frame, subtours, view, { width, pointed, always, kinds = Object.keys(SWITCHES) }) => {
    const aside = (view.keepLeft ? -1 : 1) * width * 1.05;
    for (const truck of new Set(subtours.map((subtour) => subtour.truck))) {
      const own = subtours.filter((subtour) => subtour.truck === truck);
      const legs = own.flatMap((subtour) => subtour.legs).filter((leg) => trbot.overlap(leg.box, frame.box));
      for (const kind of kinds) {
        const runs = legs.filter((leg) => leg.kind === kind).map((leg) => frame.corners(leg.line, aside));
        if (always || view.shown[SWITCHES[kind]]) marks[kind](ctx, runs, truck.colour, view.theme, width, pointed);
      }
    }
  };

  // Trucks keep to lanes on the driving side, so shared streets and both directions stay apart.
  const paintRoutes = (ctx, frame, scene, view, crowded) => {
    const alone = scene.trucks.length === 1;
    const width = crowded ? (scene.trucks.length > 4 ? 2.6 : 3.2) : alone ? 4 : 3.5;
    const aside = (lane) => (view.keepLeft ? -1 : 1) * width * (0.6 + (alone ? 0 : lane));
    const run = ({ line, lanes }) => frame.cornersAside(line, lanes.map(([first, lane]) => [first, aside(lane)]));
    const inSight = (truck, kind) => truck.drives.filter((leg) => leg.kind === kind && trbot.overlap(leg.box, frame.box));
    for (const [lane, truck] of scene.trucks.entries()) {
      const runs = inSight(truck, "approach").slice(0, 2).map((leg) => frame.clipped(frame.corners(leg.line, aside(lane % 4))));
      marks.approach(ctx, runs, truck.colour, view.theme, width);
    }
    const routes = scene.trucks.map((truck) => ({ runs: inSight(truck, "route").map(run), colour: truck.colour }));
    marks.routes(ctx, routes, view.theme, width);
  };

  const paintLines = (ctx, frame, scene, view, crowded) => {
    const strength = view.options.faded ? 0.35 : view.time === null ? 1 : PLAYING;
    ctx.globalAlpha = strength * (crowded ? 0.95 : 1);
    const few = scene.drops.length <= 15 || frame.metresPerPixel < 0.7;
    const look = { width: crowded ? 1.5 : few ? 2.1 : 1.7, pointed: few };
    trbot.paintSubtours(ctx, frame, scene.subtours, view, { ...look, kinds: ["dispatch", "onward", "rendezvous"] });
    ctx.globalAlpha = strength * (scene.robot ? 0.45 : 1);
    if (view.shown.routes) paintRoutes(ctx, frame, scene, view, crowded);
    ctx.globalAlpha = strength * 0.85; // walks follow the truck's own street, and would lie hidden under its route
    trbot.paintSubtours(ctx, frame, scene.subtours, view, { ...look, kinds: ["walk"] });
    ctx.globalAlpha = 1;
  };

  trbot.paintOrder = (ctx, point, drop, view, pending = false) => {
    if (drop.late && !pending) marks.late(ctx, point, view.theme);
    else marks.order(ctx, point, drop.truck.colour, view.theme, view.orderSize, drop.robot, pending);
  };

  // Calls `paint(point, thing)` for those in sight, and returns them as targets for the pointer.
  trbot.paintThings = (frame, things, paint) =>
    things.flatMap((thing) => {
      const point = frame.point(thing.at);
      if (!frame.shows(point)) return [];
      paint(point, thing);
      return [{ point, tips: [thing.tip], subtours: thing.subtour ? [thing.subtour] : [], things: [thing] }];
    });

  // Returns what was drawn, as {point, tips, subtours, things}, bottom first. No label or stop covers an order.
  const paintPlaces = (ctx, frame, scene, view) => {
    const { theme, shown } = view;
    const targets = scene.closures.map((closure) => trbot.paintClosure(ctx, frame, closure, theme));
    const points = (things) => things.map((thing) => frame.point(thing.at));
    const put = (things, paint) => targets.push(...trbot.paintThings(frame, things, paint));
    if (shown.stops) put(scene.idleStops, (point) => marks.idleStop(ctx, point, theme));
    const [drops, unserved, byCourier] = shown.orders ? [scene.drops, scene.unserved, scene.byCourier] : [[], [], []];
    const [late, punctual] = [drops.filter((drop) => drop.late), drops.filter((drop) => !drop.late)];
    const atRisk = shown.risk ? punctual.filter((drop) => drop.atRisk) : [];
    const approximate = [...drops, ...unserved, ...byCourier].filter((order) => order.approximate);
    const room = new trbot.Room();
    for (const point of points([...scene.depots, ...late, ...unserved])) room.take(trbot.boxAround(point, 20, 20));
    for (const point of points([...punctual, ...byCourier])) room.take(trbot.boxAround(point, 2 * view.orderSize, 2 * view.orderSize));
    for (const point of points(atRisk)) room.take(trbot.boxAround(point, 2 * view.orderSize + 7, 2 * view.orderSize + 7));
    const tags = trbot.placeTags(ctx, view.time === null && scene.trucks.length <= MOST_WITH_TAGS ? scene.tags : scene.depotTags, frame, room, view.panelBoxes);
    const badges = shown.stops ? trbot.placeBadges(ctx, scene.badges, frame, room) : [];
    ctx.globalAlpha = view.time === null ? 1 : PLAYING_BADGES;
    // Pins go under the orders, since a stop is often at an order's door.
    for (const { point, spot } of [...tags, ...badges.filter((badge) => badge.moved)]) marks.pin(ctx, point, spot, theme);
    targets.push(...paintTags(ctx, tags, theme), ...paintBadges(ctx, badges, scene, theme));
    ctx.globalAlpha = 1;

    for (const point of points(atRisk)) marks.atRisk(ctx, point, theme, view.orderSize);
    for (const point of points(approximate)) marks.approximate(ctx, point, theme);
    const paintOrder = (point, drop) => trbot.paintOrder(ctx, point, drop, view, view.time !== null);
    put(punctual, paintOrder);
    put(byCourier, (point) => marks.courier(ctx, point, theme));
    put(late, paintOrder);
    put(unserved, (point) => marks.unserved(ctx, point, theme));
    put(scene.depots, (point, depot) => marks.depot(ctx, point, theme, depot.unconfirmed));
    return targets;
  };

  trbot.paintClosure = (ctx, frame, closure, theme) => {
    const run = frame.corners(closure.line);
    const [before, after] = [run[(run.length - 1) >> 1], run[run.length >> 1]];
    const point = [(before[0] + after[0]) / 2, (before[1] + after[1]) / 2];
    marks.closure(ctx, run, point, theme);
    return { point, tips: [closure.tip], subtours: [] };
  };

  const paintTags = (ctx, tags, theme) => {
    for (const { spot, text, colour } of tags) marks.tag(ctx, spot, text, theme, colour);
    return tags.map(({ spot, tip }) => ({ point: spot, tips: [tip], subtours: [] }));
  };

  const paintBadges = (ctx, badges, scene, theme) =>
    badges.map(({ point, spot, size, text, truck, numbers, tips, stop }) => {
      if (spot) marks.badge(ctx, spot, text, truck.colour, truck.ink, theme, size);
      const calledHere = (subtour) => subtour.truck === truck && subtour.calls.some((number) => numbers.includes(number));
      return { point: spot ?? point, tips, subtours: scene.subtours.filter(calledHere), things: [{ stop, truck, numbers }] };
    });

  trbot.paintPlan = (ctx, frame, scene, view) => {
    if (trbot.isOverview(frame, scene)) return trbot.paintOverview(ctx, frame, scene, view);
    const crowded = trbot.ordersInSight(frame, scene) > CROWD;
    view.orderSize = crowded ? 3.4 : 4.6;
    paintLines(ctx, frame, scene, view, crowded);
    return view.options.places ? paintPlaces(ctx, frame, scene, view) : [];
  };

  // The room that routes, stops and orders take, for street names to keep clear of.
  trbot.planRoom = (frame, scene) => {
    const room = new trbot.Room();
    for (const drive of scene?.trucks.flatMap((truck) => truck.drives) ?? []) {
      if (drive.kind === "approach" || !trbot.overlap(drive.box, frame.box)) continue;
      trbot.along(frame.corners(drive.line), 9, (x, y) => frame.shows([x, y]) && room.take(trbot.boxAround([x, y], 9, 9)));
    }
    for (const [things, size] of scene ? [[scene.drops, 12], [scene.unserved, 12], [scene.badges, 44]] : []) {
      for (const { at } of things) if (frame.shows(frame.point(at))) room.take(trbot.boxAround(frame.point(at), size, size));
    }
    return room;
  };

  // The nearest mark, together with any that lie right under it, as orders at one door do.
  trbot.targetAt = (targets, { x, y }) => {
    const far = (target) => Math.hypot(target.point[0] - x, target.point[1] - y);
    const near = targets.filter((target) => far(target) < REACH).sort((a, b) => far(a) - far(b));
    const stack = near.filter((target) => far(target) - far(near[0]) < 0.5);
    if (!stack.length) return null;
    const all = (part) => [...new Set(stack.flatMap((each) => each[part] ?? []))];
    return { ...stack[0], tips: all("tips"), subtours: all("subtours"), things: all("things") };
  };
})();
