// What the other scripts share: geometry, DOM building and a canvas that follows the map.
// A "line" is a flat array x0, y0, x1, y1... in Leaflet's pixels at zoom 0; a Frame turns it into screen pixels.
window.trbot = {};

(() => {
  const PER_DEGREE = 1e6;
  const WORLD_PIXELS = 256;
  const EQUATOR_METRES = 40075017;
  const CELL = 64;
  const SHALLOW = 0.6; // the sine of an angle at which two lines would meet too far away

  trbot.FONT = '"Source Sans", "Source Sans Pro", "Segoe UI", -apple-system, Roboto, "Helvetica Neue", Arial, sans-serif';

  // Text only ever goes in as textContent, so nothing that a user typed can become markup.
  trbot.element = (tag, className, text) => {
    const node = document.createElement(tag);
    if (className) node.className = className;
    if (text !== undefined) node.textContent = text;
    return node;
  };

  trbot.button = (className, text, onClick) => {
    const button = trbot.element("button", className, text);
    button.type = "button";
    button.addEventListener("click", onClick);
    return button;
  };

  // A panel whose clicks, drags and scrolls do not reach the map.
  trbot.panel = (className) => {
    const node = trbot.element("div", `trbot-panel ${className}`);
    L.DomEvent.disableClickPropagation(node).disableScrollPropagation(node);
    return node;
  };

  trbot.control = (node, position) => Object.assign(L.control({ position }), { onAdd: () => node });

  trbot.fetchGzipped = async (url) => {
    const reply = await fetch(url);
    if (!reply.ok) throw new Error(`${reply.status} ${reply.statusText}`);
    return new Response(reply.body.pipeThrough(new DecompressionStream("gzip")));
  };

  trbot.unpack = (steps) => {
    const line = new Float64Array(steps.length);
    for (let i = 0, lat = 0, lon = 0; i < steps.length; i += 2) {
      lat += steps[i];
      lon += steps[i + 1];
      const sine = Math.sin((lat / PER_DEGREE) * (Math.PI / 180));
      line[i] = WORLD_PIXELS * (0.5 + lon / PER_DEGREE / 360);
      line[i + 1] = WORLD_PIXELS * (0.5 - Math.atanh(sine) / (2 * Math.PI));
    }
    return line;
  };

  trbot.boxOf = (line) => {
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (let i = 0; i < line.length; i++) {
      box[i % 2] = Math.min(box[i % 2], line[i]);
      box[2 + (i % 2)] = Math.max(box[2 + (i % 2)], line[i]);
    }
    return box;
  };

  trbot.overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

  trbot.boxAround = ([x, y], width, height) => [x - width / 2, y - height / 2, x + width / 2, y + height / 2];

  // The boxes on the screen that are taken, in a grid so that thousands stay quick.
  trbot.Room = class {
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
  };

  // Calls `mark(x, y, angle)` about every `gap` pixels along the corners, and once on a shorter run.
  trbot.along = (corners, gap, mark) => {
    const lengths = corners.slice(1).map(([x, y], i) => Math.hypot(x - corners[i][0], y - corners[i][1]));
    const total = lengths.reduce((sum, length) => sum + length, 0);
    if (total < gap / 4) return;
    const step = total / Math.ceil(total / gap);
    let ahead = step / 2;
    lengths.forEach((length, i) => {
      const [[x0, y0], [x1, y1]] = [corners[i], corners[i + 1]];
      for (; ahead < length; ahead += step) {
        mark(x0 + ((x1 - x0) * ahead) / length, y0 + ((y1 - y0) * ahead) / length, Math.atan2(y1 - y0, x1 - x0));
      }
      ahead -= length;
    });
  };

  const sideOf = (from, to, aside) => {
    const length = from.distanceTo(to);
    if (!length) return null;
    const normal = L.point(from.y - to.y, to.x - from.x).divideBy(length);
    return { normal, aside, start: from.add(normal.multiplyBy(aside)), end: to.add(normal.multiplyBy(aside)) };
  };

  // Where two sides meet. On a straight that is halfway between their ends, and a hairpin needs both.
  const joint = (before, after) => {
    const [a, b] = [before.normal, after.normal];
    const [cosine, sine] = [a.x * b.x + a.y * b.y, a.x * b.y - a.y * b.x];
    if (Math.abs(sine) < SHALLOW) return cosine > 0 ? [before.end.add(after.start).divideBy(2)] : [before.end, after.start];
    return [before.end.add(L.point(-a.y, a.x).multiplyBy((after.aside - cosine * before.aside) / sine))];
  };

  // The map as it stands, in the pixels of its layers.
  trbot.Frame = class {
    constructor(map, pixels) {
      this.scale = 2 ** map.getZoom();
      this.origin = map.getPixelOrigin();
      this.pixels = [pixels.min.x, pixels.min.y, pixels.max.x, pixels.max.y];
      this.box = this.pixels.map((value, i) => (value + (i % 2 ? this.origin.y : this.origin.x)) / this.scale);
      const corner = map.containerPointToLayerPoint([0, 0]);
      this.window = [corner.x, corner.y, corner.x + map.getSize().x, corner.y + map.getSize().y];
      const parallel = EQUATOR_METRES * Math.cos((map.getCenter().lat * Math.PI) / 180);
      this.metresPerPixel = parallel / (WORLD_PIXELS * this.scale);
    }

    point(line, i = 0) {
      return [line[i] * this.scale - this.origin.x, line[i + 1] * this.scale - this.origin.y];
    }

    shows([x, y]) {
      return trbot.overlap([x, y, x, y], this.pixels);
    }

    // Is this box of pixels wholly inside the map's window? The canvas itself reaches further.
    holds([left, top, right, bottom]) {
      return left >= this.window[0] && top >= this.window[1] && right <= this.window[2] && bottom <= this.window[3];
    }

    // The part of a straight run that lies on the canvas. Dashes along many kilometres would take seconds to draw.
    clipped(run) {
      const bounds = L.bounds(this.pixels.slice(0, 2), this.pixels.slice(2));
      return (L.LineUtil.clipSegment(L.point(run[0]), L.point(run.at(-1)), bounds) || []).map(({ x, y }) => [x, y]);
    }

    trace(path, line) {
      const { scale, origin } = this;
      path.moveTo(line[0] * scale - origin.x, line[1] * scale - origin.y);
      for (let i = 2; i < line.length; i += 2) path.lineTo(line[i] * scale - origin.x, line[i + 1] * scale - origin.y);
    }

    // The line's corners on the screen, moved `aside` pixels to the right of its direction.
    corners(line, aside = 0) {
      return this.cornersAside(line, [[0, aside]]);
    }

    // The same, where each of `changes` is a point's index and how far aside the line runs from there on.
    cornersAside(line, changes) {
      const all = Array.from({ length: line.length / 2 }, (_, i) => L.point(this.point(line, 2 * i)));
      const sides = changes.flatMap(([first, aside], i) => {
        const run = L.LineUtil.simplify(all.slice(first, (changes[i + 1]?.[0] ?? all.length) + 1), 0.6 + Math.abs(aside) / 3);
        return run.slice(1).map((to, j) => sideOf(run[j], to, aside)).filter(Boolean);
      });
      if (!sides.length) return [[all[0].x, all[0].y]];
      const joints = sides.slice(1).flatMap((side, i) => joint(sides[i], side));
      return [sides[0].start, ...joints, sides.at(-1).end].map(({ x, y }) => [x, y]);
    }
  };

  // Leaflet's canvas renderer keeps a canvas in step with pans, zooms and dense screens; we only paint on it.
  trbot.Sheet = L.Canvas.extend({
    initialize(map, name, zIndex, paint) {
      Object.assign(map.createPane(name).style, { zIndex, pointerEvents: "none" });
      L.Canvas.prototype.initialize.call(this, { pane: name, padding: 0.25 });
      this.paint = paint;
      this.addTo(map);
      this._container.classList.add(name);
    },

    repaint() {
      this._redraw();
    },

    _draw() {
      this._ctx.save();
      this._ctx.lineCap = this._ctx.lineJoin = "round";
      this.paint(this._ctx, new trbot.Frame(this._map, this._bounds));
      this._ctx.restore();
    },
  });

  trbot.stroke = (ctx, path, colour, width, dash = []) => {
    ctx.strokeStyle = colour;
    ctx.lineWidth = width;
    ctx.setLineDash(dash);
    ctx.stroke(path);
    ctx.setLineDash([]);
  };

  trbot.pathThrough = (...runs) => {
    const path = new Path2D();
    for (const run of runs) for (const [i, [x, y]] of run.entries()) path[i ? "lineTo" : "moveTo"](x, y);
    return path;
  };
})();
