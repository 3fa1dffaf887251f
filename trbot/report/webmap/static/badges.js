// Stop numbers: one badge for each truck at each stop, moved aside where it would hide something.
(() => {
  const HEIGHT = 20;
  const CELL = 64;
  const RINGS = [20, 34];
  const TURNS = [-1, -3, 1, 3, 0, 4, -2, 2].map((eighth) => (eighth * Math.PI) / 4);
  const SHIFTS = [[0, 0], ...RINGS.flatMap((far) => TURNS.map((turn) => [far * Math.cos(turn), far * Math.sin(turn)]))];

  // The boxes that are taken, in a grid so that thousands stay quick.
  class Room {
    cells = new Map();

    *cellsOf(box) {
      for (let x = Math.floor(box[0] / CELL); x * CELL < box[2]; x++) {
        for (let y = Math.floor(box[1] / CELL); y * CELL < box[3]; y++) {
          const key = `${x},${y}`;
          if (!this.cells.has(key)) this.cells.set(key, []);
          yield this.cells.get(key);
        }
      }
    }

    take(box) {
      for (const cell of this.cellsOf(box)) cell.push(box);
    }

    isFree(box) {
      return [...this.cellsOf(box)].every((cell) => !cell.some((other) => trbot.overlap(box, other)));
    }
  }

  const boxAround = ([x, y], width, height) => [x - width / 2, y - height / 2, x + width / 2, y + height / 2];

  // A truck's calls, gathered by place.
  trbot.badgesOf = (truck, calls) => {
    const places = new Map();
    for (const call of calls) places.set(String(call.at), [...(places.get(String(call.at)) ?? []), call]);
    return [...places.values()].map((here) => {
      const numbers = here.map((call) => call.number);
      const text = numbers.length > 3 ? `${numbers.slice(0, 2)},…` : String(numbers);
      return { truck, text, numbers, at: here[0].at, tips: here.map((call) => call.tip) };
    });
  };

  // Gives each badge its `spot`, or none if there is no room until the map is zoomed in.
  // No badge covers `vital` points; `wanted` ones are covered only as a last resort.
  trbot.placeBadges = (badges, frame, vital, wanted) => {
    const [room, orders] = [new Room(), new Room()];
    for (const point of vital) room.take(boxAround(point, 20, 20));
    for (const point of wanted) orders.take(boxAround(point, 5, 5));
    const shown = badges.map((badge) => ({ ...badge, point: frame.point(badge.at) }));
    return shown.filter((badge) => frame.shows(badge.point)).map((badge) => {
      const width = trbot.marks.badgeWidth(badge.text) + 3;
      const spots = SHIFTS.map(([across, down]) => [badge.point[0] + (across * (width + HEIGHT)) / 40, badge.point[1] + down]);
      const free = spots.filter((spot) => room.isFree(boxAround(spot, width, HEIGHT)));
      const spot = free.find((spot) => orders.isFree(boxAround(spot, width, HEIGHT))) ?? free[0];
      if (spot) room.take(boxAround(spot, width, HEIGHT));
      return { ...badge, spot, moved: spot !== spots[0] };
    });
  };
})();
