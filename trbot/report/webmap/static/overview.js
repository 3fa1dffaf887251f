// A city's plan from afar: thin routes, a dot for each order, and what is late or unserved. More would be one blot.
(() => {
  const { marks } = trbot;
  const MOST_IN_DETAIL = 700; // orders in sight
  const DOT = 2.3; // its radius in pixels
  const WARNING_SCALE = 0.7;

  trbot.ordersInSight = (frame, scene) => scene.drops.filter((drop) => frame.shows(frame.point(drop.at))).length;

  trbot.isOverview = (frame, scene) => scene.trucks.length > 1 && trbot.ordersInSight(frame, scene) > MOST_IN_DETAIL;

  // A canvas draws lines of one pixel many times faster than wider ones.
  const paintRoutes = (ctx, frame, scene) => {
    for (const truck of scene.trucks) {
      const path = new Path2D();
      for (const leg of truck.drives) if (leg.kind === "route" && trbot.overlap(leg.box, frame.box)) frame.trace(path, leg.line);
      trbot.stroke(ctx, path, truck.colour, 1 / window.devicePixelRatio);
    }
  };

  const paintDot = (ctx, [x, y], colour) => {
    ctx.fillStyle = colour;
    ctx.beginPath();
    ctx.arc(x, y, DOT, 0, 2 * Math.PI);
    ctx.fill();
  };

  const paintSmall = (ctx, point, mark, theme) => {
    ctx.save();
    ctx.translate(...point);
    ctx.scale(WARNING_SCALE, WARNING_SCALE);
    mark(ctx, [0, 0], theme);
    ctx.restore();
  };

  // Returns what was drawn, as `paintPlan` does.
  trbot.paintOverview = (ctx, frame, scene, view) => {
    const [{ theme, shown, options }, targets] = [view, []];
    view.orderSize = DOT;
    ctx.globalAlpha = options.faded || view.time !== null ? 0.25 : 0.7;
    if (shown.routes) paintRoutes(ctx, frame, scene);
    const put = (things, paint) => targets.push(...trbot.paintThings(frame, things, paint));
    ctx.globalAlpha = view.time === null ? 1 : 0.25;
    if (options.places && shown.orders) {
      put(scene.drops.filter((drop) => !drop.late), (point, drop) => paintDot(ctx, point, drop.truck.colour));
      put(scene.byCourier, (point) => paintDot(ctx, point, theme.muted));
      put(scene.drops.filter((drop) => drop.late), (point) => paintSmall(ctx, point, marks.late, theme));
      put(scene.unserved, (point) => paintSmall(ctx, point, marks.unserved, theme));
    }
    ctx.globalAlpha = 1;
    if (!options.places) return [];
    targets.push(...scene.closures.map((closure) => trbot.paintClosure(ctx, frame, closure, theme)));
    put(scene.depots, (point, depot) => marks.depot(ctx, point, theme, depot.unconfirmed));
    return targets;
  };
})();
