// The map's symbols. The legend paints its samples with the same functions.
(() => {
  const { stroke, pathThrough, along, boxAround } = trbot;

  const fill = (ctx, path, colour, edge, width = 1.5) => {
    if (edge) stroke(ctx, path, edge, 2 * width);
    ctx.fillStyle = colour;
    ctx.fill(path);
  };

  const disc = ([x, y], radius) => {
    const path = new Path2D();
    path.arc(x, y, radius, 0, 2 * Math.PI);
    return path;
  };

  const box = ([x, y], width, height, radius) => {
    const path = new Path2D();
    path.roundRect(x - width / 2, y - height / 2, width, height, radius);
    return path;
  };

  const outline = ([x, y], offsets, size = 1) => {
    const path = pathThrough(offsets.map(([across, down]) => [x + across * size, y + down * size]));
    path.closePath();
    return path;
  };

  const write = (ctx, text, [x, y], colour, size) => {
    Object.assign(ctx, { font: `700 ${size}px ${trbot.FONT}`, textAlign: "center", textBaseline: "alphabetic" });
    ctx.fillStyle = colour;
    ctx.fillText(text, x, y + size * 0.35);
  };

  // A street that is driven twice gets its arrows once.
  const arrows = (ctx, runs, gap, size, colour, edge) => {
    const head = outline([0, 0], [[1.1, 0], [-0.8, 0.9], [-0.35, 0], [-0.8, -0.9]], size);
    const room = new trbot.Room();
    for (const run of runs) {
      along(run, gap, (x, y, angle) => {
        const around = boxAround([x, y], gap / 5, gap / 5);
        if (!room.isFree(around)) return;
        room.take(around);
        ctx.save();
        ctx.translate(x, y);
        ctx.rotate(angle);
        fill(ctx, head, colour, edge, 1);
        ctx.restore();
      });
    }
  };

  trbot.marks = {
    // Each of `routes` is {runs, colour}. All the edges come first, so that no route's edge hides its neighbour.
    routes(ctx, routes, theme, width) {
      const paths = routes.map(({ runs }) => pathThrough(...runs));
      for (const path of paths) stroke(ctx, path, theme.panel, width * 1.6);
      for (const [i, path] of paths.entries()) stroke(ctx, path, routes[i].colour, width);
      for (const { runs, colour } of routes) arrows(ctx, runs, 130, width + 2.8, colour, theme.panel);
    },

    route(ctx, runs, colour, theme, width) {
      trbot.marks.routes(ctx, [{ runs, colour }], theme, width);
    },

    dispatch(ctx, runs, colour, theme, width, pointed) {
      stroke(ctx, pathThrough(...runs), colour, width);
      if (pointed) arrows(ctx, runs, 130, width + 2.4, colour, theme.panel);
    },

    rendezvous(ctx, runs, colour, theme, width, pointed) {
      stroke(ctx, pathThrough(...runs), colour, width * 1.5, [0.1, width * 3.2]);
      if (pointed) arrows(ctx, runs, 130, width + 2.4, theme.panel, colour);
    },

    // A robot's leg from one door to the next looks like its dispatch.
    onward(...given) {
      trbot.marks.dispatch(...given);
    },

    // Short dashes, dark in every truck's colour, so that a walk is never taken for a robot's leg.
    walk(ctx, runs, _colour, theme, width, pointed) {
      ctx.lineCap = "butt";
      stroke(ctx, pathThrough(...runs), theme.ink, width * 0.9, [3.5, 2]);
      ctx.lineCap = "round";
      if (pointed) arrows(ctx, runs, 130, width + 1.8, theme.ink, theme.panel);
    },

    // The straight line that stands for the road between the town and a depot outside the map.
    approach(ctx, runs, colour, _theme, width) {
      stroke(ctx, pathThrough(...runs), colour, width * 0.75, [width * 2.4, width * 2.2]);
    },

    closure(ctx, run, middle, theme) {
      const [x, y] = middle;
      stroke(ctx, pathThrough(run), theme.bad, 5);
      stroke(ctx, pathThrough(run), theme.panel, 1.8, [3, 6]);
      fill(ctx, disc(middle, 6.5), theme.bad, theme.panel);
      stroke(ctx, pathThrough([[x - 3, y], [x + 3, y]]), "#fff", 2.2);
    },

    // Round if a robot brings it and square if the driver does; hollow until it is delivered.
    order(ctx, at, colour, theme, size, byRobot, pending) {
      const shape = (radius) => (byRobot ? disc(at, radius) : box(at, radius * 1.9, radius * 1.9, 1));
      fill(ctx, shape(size), colour, theme.panel, 1.3);
      if (pending) fill(ctx, shape(size - 1.6), theme.panel);
    },

    // A ring round an order that is on time in the plan, but may well be late on the day.
    atRisk(ctx, at, theme, size) {
      fill(ctx, disc(at, size + 4.2), theme.warn, theme.bad, 1.2);
    },

    approximate(ctx, at, theme) {
      stroke(ctx, disc(at, 10), theme.ink, 1.2, [2, 3.2]);
    },

    courier(ctx, at, theme) {
      fill(ctx, outline(at, [[0, -6], [6, 0], [0, 6], [-6, 0]]), theme.muted, theme.panel, 1.3);
    },

    // A few words beside a place, such as a depot's name or a break.
    tag(ctx, at, text, theme, colour = theme.ink) {
      const [width, height] = trbot.marks.badgeBox(ctx, text, 11);
      fill(ctx, box(at, width + 4, height, height / 2), theme.panel, colour, 1.3);
      write(ctx, text, at, theme.ink, 11);
    },

    late(ctx, at, theme) {
      fill(ctx, outline(at, [[0, -8.5], [8, 5.5], [-8, 5.5]]), theme.warn, theme.bad, 1.4);
      write(ctx, "!", at, "#1b2533", 10);
    },

    unserved(ctx, [x, y], theme) {
      const cross = pathThrough([[x - 4.5, y - 4.5], [x + 4.5, y + 4.5]], [[x - 4.5, y + 4.5], [x + 4.5, y - 4.5]]);
      stroke(ctx, cross, theme.panel, 7);
      stroke(ctx, cross, theme.bad, 3.4);
    },

    idleStop(ctx, at, theme) {
      fill(ctx, outline(at, [[0, -3], [3, 0], [0, 3], [-3, 0]]), theme.panel, theme.label, 1.1);
    },

    depot(ctx, at, theme, unconfirmed) {
      fill(ctx, box(at, 22, 22, 6), theme.ink, theme.panel);
      const house = [[0, -7], [7.5, 0], [5, 0], [5, 6], [1.7, 6], [1.7, 2], [-1.7, 2], [-1.7, 6], [-5, 6], [-5, 0], [-7.5, 0]];
      fill(ctx, outline(at, house), theme.panel);
      if (!unconfirmed) return;
      const corner = [at[0] + 11, at[1] - 11];
      fill(ctx, disc(corner, 6), theme.warn, theme.ink, 0.8);
      write(ctx, "?", corner, "#1b2533", 10);
    },

    badgeBox(ctx, text, size) {
      ctx.font = `700 ${size}px ${trbot.FONT}`;
      return [Math.max(ctx.measureText(text).width + 0.55 * size, 1.5 * size), 1.5 * size];
    },

    badge(ctx, at, text, colour, ink, theme, size = 11) {
      fill(ctx, box(at, ...trbot.marks.badgeBox(ctx, text, size), 0.4 * size), colour, theme.panel, size / 8);
      write(ctx, text, at, ink, size);
    },

    pin(ctx, at, to, theme) {
      if (to) stroke(ctx, pathThrough([at, to]), theme.ink, 1);
      fill(ctx, disc(at, 2), theme.panel, theme.ink, 1.2);
    },

    truck(ctx, [x, y], text, colour, ink, theme) {
      const body = [[-15, -10], [6, -10], [6, -5], [12, -5], [16, 1], [16, 8], [-15, 8]];
      fill(ctx, outline([x, y], body), colour, theme.ink, 1.5);
      for (const across of [-8, 9]) fill(ctx, disc([x + across, y + 8.5], 3), theme.ink, theme.panel, 1);
      write(ctx, text, [x - 4, y - 1.5], ink, 12);
    },

    robot(ctx, at, text, colour, ink, theme) {
      fill(ctx, disc(at, 7.5), colour, theme.ink, 1.5);
      write(ctx, text, at, ink, 10);
    },

    driver(ctx, [x, y], _text, colour, ink, theme) {
      fill(ctx, box([x, y], 15, 15, 3), colour, theme.ink, 1.5);
      fill(ctx, disc([x, y - 4], 1.9), ink);
      const [body, legs] = [[[x, y - 2], [x, y + 2]], [[x - 2.6, y + 5.6], [x, y + 2], [x + 2.6, y + 5.6]]];
      stroke(ctx, pathThrough(body, legs, [[x - 3, y + 0.6], [x, y - 1], [x + 3, y + 0.6]]), ink, 1.5);
    },

    name(ctx, at, theme) {
      write(ctx, "Aa", at, theme.label, 11);
    },

    halo(ctx, at, theme) {
      stroke(ctx, disc(at, 11), theme.ink, 2);
    },
  };
})();
