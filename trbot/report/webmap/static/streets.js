// The town itself: water, parks, buildings, streets and their names.
(() => {
  const FINEST = { building: 7, footway: 9 }; // metres per pixel beyond which these are only clutter
  const CASED = ["minor", "major"];
  const NAME_GAP = 320; // pixels between two labels of one street
  const ASIDE = [0, -15, 15]; // pixels from its street at which a name may stand
  const THINNEST_CASED = 1.1; // a thinner road is a plain line
  const BATCH = 200; // a canvas is slow on one huge path

  const shapeOf = (packed) => {
    const lines = packed.map(trbot.unpack);
    return { lines, box: trbot.boxOf(lines[0]) };
  };

  trbot.loadStreets = async (url) => {
    const town = await (await trbot.fetchGzipped(url)).json();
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
      const road = CASED.includes(group.kind);
      const cased = road && width >= THINNEST_CASED;
      return { cased, colour: theme[road && !cased ? "lane" : colour], width, paths: visiblePaths(frame, group) };
    });
    const strokeAll = (group, colour, extra) => {
      for (const path of group.paths) trbot.stroke(ctx, path, colour, group.width + extra);
    };
    const roads = groups.filter((group) => group.cased);
    for (const group of groups) if (!group.cased) strokeAll(group, group.colour, 0);
    for (const group of roads) strokeAll(group, theme.kerb, 1.2);
    for (const group of roads) strokeAll(group, group.colour, 0);
  };

  const isClear = (room, [x, y], angle, width) => {
    for (let far = -width / 2; far < width / 2 + 4; far += 8) {
      if (!room.isFree(trbot.boxAround([x + far * Math.cos(angle), y + far * Math.sin(angle)], 8, 8))) return false;
    }
    return true;
  };

  // A name stands on its street, or beside it where the plan is in the way.
  trbot.paintStreetNames = (ctx, frame, town, theme, planRoom) => {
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
      const places = Math.ceil((length - spot.width) / 60);
      for (let i = 0.5; i < places; i++) {
        const share = (spot.width / 2 + ((length - spot.width) * i) / places) / length;
        const middle = [x0 + (x1 - x0) * share, y0 + (y1 - y0) * share];
        if (!frame.shows(middle)) continue;
        const box = trbot.boxAround(middle, 2 * across, 2 * down);
        const clashes = (other) =>
          trbot.overlap(box, other.box) || (other.name === spot.name && L.point(middle).distanceTo(other.middle) < NAME_GAP);
        if (written.some(clashes)) continue;
        const shifted = ASIDE.map((aside) => [middle[0] - aside * Math.sin(angle), middle[1] + aside * Math.cos(angle)]);
        const at = shifted.find((each) => isClear(planRoom, each, angle, spot.width));
        if (!at) continue;
        written.push({ name: spot.name, middle, box });
        ctx.save();
        ctx.translate(...at);
        ctx.rotate(angle);
        ctx.strokeText(spot.name, 0, 0);
        ctx.fillText(spot.name, 0, 0);
        ctx.restore();
      }
    }
  };
})();
