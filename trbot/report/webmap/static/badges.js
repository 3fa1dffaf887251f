// Stop numbers, one badge for each truck at each stop, and tags. Each is moved aside where it would hide something.
(() => {
  const { boxAround, marks } = trbot;
  const RINGS = [1, 1.7, 2.5]; // how far a badge may move, in its own heights
  const CROWD = 60; // badges in sight beyond which they are smaller, and stay close to their stops
  const CRUSH = 150; // and beyond which they would hide the routes, and are left out
  const LEAST_AREA = 1700; // square pixels for each badge, below which they are left out too
  const TAG_GAPS = [15, 42, 75]; // pixels between a tag and its place
  const TURNS = [-1, -3, 1, 3, 0, 4, -2, 2].map((eighth) => (eighth * Math.PI) / 4);

  // A truck's calls, gathered by place.
  trbot.badgesOf = (truck, calls) => {
    const places = new Map();
    for (const call of calls) places.set(String(call.at), [...(places.get(String(call.at)) ?? []), call]);
    return [...places.values()].map((here) => {
      const numbers = here.map((call) => call.number);
      const text = numbers.length > 3 ? `${numbers.slice(0, 2)},…` : String(numbers);
      return { truck, text, numbers, stop: here[0].stop, at: here[0].at, tips: here.map((call) => call.tip) };
    });
  };

  // Gives each tag in sight its `spot`, clear of its own point, and takes that room. One with no room is left out.
  trbot.placeTags = (ctx, tags, frame, room, panels) =>
    tags.flatMap((tag) => {
      const point = frame.point(tag.at);
      const [width, height] = marks.badgeBox(ctx, tag.text, 11).map((side) => side + 7);
      const beside = (gap, turn) => {
        const [across, down] = [Math.cos(turn), Math.sin(turn)];
        return [point[0] + (Math.round(across) * width) / 2 + gap * across, point[1] + (Math.round(down) * height) / 2 + gap * down];
      };
      const spots = TAG_GAPS.flatMap((gap) => TURNS.map((turn) => beside(gap, turn)));
      const free = spots.filter((each) => room.isFree(boxAround(each, width, height)));
      const isInSight = (box) => frame.holds(box) && !panels.some((panel) => trbot.overlap(box, panel));
      const spot = free.find((each) => isInSight(boxAround(each, width, height))) ?? free[0];
      if (!spot || !frame.shows(point)) return [];
      room.take(boxAround(spot, width, height));
      return [{ ...tag, point, spot }];
    });

  const isCrushed = (points) => {
    const [left, top, right, bottom] = trbot.boxOf(points.flat());
    return points.length > CRUSH || (right - left + 120) * (bottom - top + 120) < LEAST_AREA * points.length;
  };

  // Gives each badge its `size` and its `spot`, or no spot if there is no room until the map is zoomed in.
  // No badge covers what is taken in `room`.
  trbot.placeBadges = (ctx, badges, frame, room) => {
    const shown = badges.map((badge) => ({ ...badge, point: frame.point(badge.at) })).filter(({ point }) => frame.shows(point));
    if (isCrushed(shown.map(({ point }) => point))) return shown.map((badge) => ({ ...badge, moved: true }));
    const [size, rings] = shown.length > CROWD ? [9, RINGS.slice(0, 2)] : [11, RINGS];
    const shifts = [[0, 0], ...rings.flatMap((far) => TURNS.map((turn) => [far * Math.cos(turn), far * Math.sin(turn)]))];
    return shown.map((badge) => {
      const [width, height] = marks.badgeBox(ctx, badge.text, size).map((side) => side + 3);
      const spots = shifts.map(([across, down]) => [badge.point[0] + (across * (width + height)) / 2, badge.point[1] + down * height]);
      const spot = spots.find((each) => room.isFree(boxAround(each, width, height)));
      if (spot) room.take(boxAround(spot, width, height));
      return { ...badge, size, spot, moved: spot !== spots[0] };
    });
  };
})();
