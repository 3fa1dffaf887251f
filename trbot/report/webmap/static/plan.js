// Paints a plan, and tells what lies under the pointer.
(() => {
  const { marks, unpack } = trbot;
  const REACH = 11; // pixels within which the pointer is on a mark
  const CROWD = 90; // orders in sight beyond which marks and robot legs are drawn lighter
  const PLAYING = 0.35; // how strongly routes are drawn behind the playback
  const PLAYING_BADGES = 0.65; // and stop numbers, which must stay legible

  const legOf = (leg) => {
    const times = [leg.start];
    for (const step of leg.steps) times.push(times.at(-1) + step / 10);
    const line = unpack(leg.line);
    return { line, box: trbot.boxOf(line), lanes: leg.lanes, times, start: leg.start, end: times.at(-1) };
  };

  const placed = (thing) => ({ ...thing, at: unpack(thing.at) });

  const truckOf = (data, dark) => {
    const truck = { ...data, colour: data.colours[+dark], ink: data.inks[+dark] };
    truck.drives = data.drives.map(legOf);
    truck.calls = data.calls.map(placed);
    truck.drops = data.drops.map((drop) => {
      const legs = drop.robot ? { out: legOf(drop.out), back: legOf(drop.back) } : { walk: unpack(drop.walk) };
      return { ...placed(drop), ...legs, truck };
    });
    return truck;
  };

  trbot.readPlan = (data, dark) => ({
    ...data,
    depot: placed(data.depot),
    idleStops: data.idleStops.map(placed),
    unserved: data.unserved.map(placed),
    closures: data.closures.map((closure) => ({ ...closure, line: unpack(closure.line) })),
    trucks: data.trucks.map((truck) => truckOf(truck, dark)),
  });

  // The part of the plan that is in focus: everything, one truck, or one robot with its truck.
  trbot.sceneOf = (plan, { truck, robot }) => {
    const trucks = plan.trucks.filter((each) => !truck || each.number === truck);
    const drops = trucks.flatMap((each) => each.drops).filter((drop) => !robot || drop.robot === robot);
    const used = (call) => !robot || drops.some((drop) => drop.calls.includes(call.number));
    const badges = trucks.flatMap((each) => trbot.badgesOf(each, each.calls.filter(used)));
    const whole = !truck;
    return { ...plan, trucks, drops, badges, robot, idleStops: whole ? plan.idleStops : [], unserved: whole ? plan.unserved : [] };
  };

  trbot.paintTrips = (ctx, frame, drops, view, { width, pointed, always }) => {
    const aside = (view.keepLeft ? -1 : 1) * width * 1.05;
    for (const truck of new Set(drops.map((drop) => drop.truck))) {
      const own = drops.filter((drop) => drop.truck === truck);
      const runs = (leg) =>
        own.filter((drop) => drop.robot && trbot.overlap(drop[leg].box, frame.box)).map((drop) => frame.corners(drop[leg].line, aside));
      if (always || view.shown.dispatch) marks.dispatch(ctx, runs("out"), truck.colour, view.theme, width, pointed);
      if (always || view.shown.rendezvous) marks.rendezvous(ctx, runs("back"), truck.colour, view.theme, width, pointed);
      const walks = own.filter((drop) => drop.walk).map((drop) => frame.corners(drop.walk));
      if (view.shown.orders) marks.walk(ctx, walks, view.theme);
    }
  };

  // Trucks keep to lanes on the driving side, so shared streets and both directions stay apart.
  const paintRoutes = (ctx, frame, scene, view, crowded) => {
    const alone = scene.trucks.length === 1;
    const width = crowded ? (scene.trucks.length > 4 ? 2.2 : 2.8) : alone ? 4 : 3.5;
    const aside = (lane) => (view.keepLeft ? -1 : 1) * width * (0.6 + (alone ? 0 : lane));
    const run = ({ line, lanes }) => frame.cornersAside(line, lanes.map(([first, lane]) => [first, aside(lane)]));
    const runs = (truck) => truck.drives.filter((drive) => trbot.overlap(drive.box, frame.box)).map(run);
    marks.routes(ctx, scene.trucks.map((truck) => ({ runs: runs(truck), colour: truck.colour })), view.theme, width);
  };

  const paintLines = (ctx, frame, scene, view, crowded) => {
    const strength = view.options.faded ? 0.35 : view.time === null ? 1 : PLAYING;
    ctx.globalAlpha = strength * (crowded ? 0.7 : 0.9);
    const few = scene.drops.length <= 15 || frame.metresPerPixel < 0.7;
    trbot.paintTrips(ctx, frame, scene.drops, view, { width: crowded ? 1.1 : few ? 2 : 1.4, pointed: few });
    ctx.globalAlpha = strength * (scene.robot ? 0.45 : 1);
    if (view.shown.routes) paintRoutes(ctx, frame, scene, view, crowded);
    ctx.globalAlpha = 1;
  };

  trbot.paintOrder = (ctx, point, drop, view, pending = false) => {
    if (drop.late && !pending) marks.late(ctx, point, view.theme);
    else marks.order(ctx, point, drop.truck.colour, view.theme, view.orderSize, drop.robot, pending);
  };

  // Returns what was drawn, as {point, tips, drops}, bottom first.
  const paintPlaces = (ctx, frame, scene, view) => {
    const { theme, shown } = view;
    const targets = [];
    const put = (things, paint) => {
      for (const thing of things) {
        const point = frame.point(thing.at);
        if (!frame.shows(point)) continue;
        paint(point, thing);
        targets.push({ point, tips: [thing.tip], drops: thing.truck ? [thing] : [] });
      }
    };
    for (const closure of scene.closures) {
      const run = frame.corners(closure.line);
      const [before, after] = [run[(run.length - 1) >> 1], run[run.length >> 1]];
      const point = [(before[0] + after[0]) / 2, (before[1] + after[1]) / 2];
      marks.closure(ctx, run, point, theme);
      targets.push({ point, tips: [closure.tip], drops: [] });
    }
    if (shown.stops) put(scene.idleStops, (point) => marks.idleStop(ctx, point, theme));
    const [drops, unserved] = shown.orders ? [scene.drops, scene.unserved] : [[], []];
    const [late, punctual] = [drops.filter((drop) => drop.late), drops.filter((drop) => !drop.late)];
    const paintOrder = (point, drop) => trbot.paintOrder(ctx, point, drop, view, view.time !== null);
    put(punctual, paintOrder);
    const points = (things) => things.map((thing) => frame.point(thing.at));
    const vital = points([scene.depot, ...late, ...unserved]);
    const badges = shown.stops ? trbot.placeBadges(ctx, scene.badges, frame, vital, points(punctual)) : [];
    ctx.globalAlpha = view.time === null ? 1 : PLAYING_BADGES;
    targets.push(...paintBadges(ctx, badges, scene, theme));
    ctx.globalAlpha = 1;
    put(late, paintOrder);
    put(unserved, (point) => marks.unserved(ctx, point, theme));
    put([scene.depot], (point) => marks.depot(ctx, point, theme));
    return targets;
  };

  const paintBadges = (ctx, badges, scene, theme) => {
    for (const { point, spot, moved } of badges) if (moved) marks.pin(ctx, point, spot, theme);
    return badges.map(({ point, spot, size, text, truck, numbers, tips }) => {
      if (spot) marks.badge(ctx, spot, text, truck.colour, truck.ink, theme, size);
      const calledHere = (drop) => drop.truck === truck && drop.calls.some((number) => numbers.includes(number));
      return { point: spot ?? point, tips, drops: scene.drops.filter(calledHere) };
    });
  };

  trbot.paintPlan = (ctx, frame, scene, view) => {
    const crowded = scene.drops.filter((drop) => frame.shows(frame.point(drop.at))).length > CROWD;
    view.orderSize = crowded ? 3.4 : 4.6;
    paintLines(ctx, frame, scene, view, crowded);
    return view.options.places ? paintPlaces(ctx, frame, scene, view) : [];
  };

  // The room that routes, stops and orders take, for street names to keep clear of.
  trbot.planRoom = (frame, scene) => {
    const room = new trbot.Room();
    for (const drive of scene?.trucks.flatMap((truck) => truck.drives) ?? []) {
      if (!trbot.overlap(drive.box, frame.box)) continue;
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
    return { ...stack[0], tips: stack.flatMap((each) => each.tips), drops: stack.flatMap((each) => each.drops) };
  };
})();
