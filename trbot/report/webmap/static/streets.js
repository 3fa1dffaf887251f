// The town itself: water, parks, buildings, streets and their names.
(() => {
  const FINEST = { building: 7, footway: 9 }; // metres per pixel beyond which these are only clutter
  const CASED = ["minor", "major"];
  const NAME_GAP = 320; // pixels between two labels of one street
  const BATCH = 200; // a canvas is slow on one huge path

  const shapeOf = (packed) => {
    const lines = packed.map(trbot.unpack);
    return { lines, box: trbot.boxOf(lines[0]) };
  };

  trbot.loadStreets = async (url) => {
    const reply = await fetch(url);
    if (!reply.ok) throw new Error(`${reply.status} ${reply.statusText}`);
    const town = await new Response(reply.body.pipeThrough(new DecompressionStream("gzip"))).json();
    return {
      areas: ["park", "water", "building"].map((kind) => ({ kind, shapes: town.areas[kind].map(shapeOf) })),
      lines: town.lines.map((group) => ({ ...group, shapes: group.shapes.map(shapeOf) })),
      names: town.names.map(([name, ends]) => ({ name, ends: trbot.unpack(ends) })),
    };
  };

  const visiblePaths = (frame, { kind, shapes }) => {
    const paths = [];
    if (frame.metresPerPixel > (FINEST[kind] ?? Infinity)) return paths;
    let count = 0;
    for (const shape of shapes) {
      if (!trbot.overlap(shape.box, frame.box)) continue;
      if (count++ % BATCH === 0) paths.push(new Path2D());
      for (const line of shape.lines) frame.trace(paths.at(-1), line);
    }
    return paths;
  };

  trbot.paintStreets = (ctx, frame, town, theme) => {
    for (const group of town.areas) {
      ctx.fillStyle = theme[group.kind];
      for (const path of visiblePaths(frame, group)) ctx.fill(path, "evenodd");
    }
    const groups = town.lines.map((group) => {
      const [colour, metres, least] = group.look;
      const width = Math.max(least, metres / frame.metresPerPixel);
      return { cased: CASED.includes(group.kind), colour: theme[colour], width, paths: visiblePaths(frame, group) };
    });
    const strokeAll = (group, colour, extra) => {
      for (const path of group.paths) trbot.stroke(ctx, path, colour, group.width + extra);
    };
    const roads = groups.filter((group) => group.cased);
    for (const group of groups) if (!group.cased) strokeAll(group, group.colour, 0);
    for (const group of roads) strokeAll(group, theme.kerb, 1.2);
    for (const group of roads) strokeAll(group, group.colour, 0);
  };

  trbot.paintStreetNames = (ctx, frame, town, theme) => {
    Object.assign(ctx, { font: `11px ${trbot.FONT}`, textAlign: "center", textBaseline: "middle", lineWidth: 3 });
    Object.assign(ctx, { strokeStyle: theme.land, fillStyle: theme.label });
    const written = [];
    for (const spot of town.names) {
      const [[x0, y0], [x1, y1]] = [frame.point(spot.ends), frame.point(spot.ends, 2)];
      const length = Math.hypot(x1 - x0, y1 - y0);
      if (length < 50) break; // the longest come first
      spot.width ??= ctx.measureText(spot.name).width;
      if (length < spot.width + 24) continue;
      const angle = Math.atan((y1 - y0) / (x1 - x0));
      const across = (Math.abs(Math.cos(angle)) * spot.width) / 2 + 14;
      const down = (Math.abs(Math.sin(angle)) * spot.width) / 2 + 14;
      const repeats = Math.ceil(length / (2 * NAME_GAP));
      for (let i = 0.5; i < repeats; i++) {
        const [x, y] = [x0 + ((x1 - x0) * i) / repeats, y0 + ((y1 - y0) * i) / repeats];
        const box = [x - across, y - down, x + across, y + down];
        const clashes = (other) =>
          trbot.overlap(box, other.box) || (other.name === spot.name && Math.hypot(x - other.x, y - other.y) < NAME_GAP);
        if (!frame.shows([x, y]) || written.some(clashes)) continue;
        written.push({ name: spot.name, x, y, box });
        ctx.save();
        ctx.translate(x, y);
        ctx.rotate(angle);
        ctx.strokeText(spot.name, 0, 0);
        ctx.fillText(spot.name, 0, 0);
        ctx.restore();
      }
    }
  };
})();
