// The time slider and play button, and where every truck, robot and walking driver is at a given time.
(() => {
  const { element, button, marks } = trbot;
  const SPEEDS = [30, 60, 120, 300, 600, 1200]; // seconds of the plan in a second of playback
  const SHOW_SECONDS = 75; // about how long a day takes to play
  const LONGEST_FRAME = 0.25; // seconds; a hidden tab must not skip ahead

  // As Python's format_clock.
  trbot.clock = (seconds) => {
    const all = Math.floor(seconds / 60 + 0.5);
    const [days, minutes] = [Math.floor(all / 1440), all % 1440];
    const two = (value) => String(value).padStart(2, "0");
    return `${two(Math.floor(minutes / 60))}:${two(minutes % 60)}${days ? ` +${days}` : ""}`;
  };

  // The part of a leg's line that is behind the traveller, ending where they are.
  const covered = ({ line, times }, time) => {
    const next = times.findIndex((each) => each > time);
    if (next <= 0) return next ? line : line.slice(0, 2);
    const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
    const between = (axis) => line[2 * next - 2 + axis] * (1 - share) + line[2 * next + axis] * share;
    return [...line.slice(0, 2 * next), between(0), between(1)];
  };

  // Everyone who is out at this time: {kind: "truck" | "robot" | "driver", truck, robot, leg, trail, at}.
  trbot.moversAt = (scene, time) => {
    const mover = (kind, truck, robot, legs) => {
      const leg = legs.findLast((each) => each.start <= time);
      const trail = leg ? covered(leg, time) : (legs[0]?.line.slice(0, 2) ?? truck.depot);
      return { kind, truck, robot, leg: leg?.kind ?? "route", trail, at: trail.slice(-2) };
    };
    const isOut = ({ start, end }) => start <= time && time <= end;
    const trucks = scene.trucks.filter(isOut).map((truck) => mover("truck", truck, null, truck.drives));
    const away = scene.subtours.filter((subtour) => isOut(subtour) && time < subtour.end);
    return [...trucks, ...away.map(({ truck, robot, legs }) => mover(robot ? "robot" : "driver", truck, robot, legs))];
  };

  trbot.paintPlayback = (ctx, frame, scene, view) => {
    const { theme, time } = view;
    const movers = trbot.moversAt(scene, time);
    for (const { kind, truck, leg, trail } of movers) {
      const run = frame.corners(trail);
      marks[leg](ctx, [leg === "approach" ? frame.clipped(run) : run], truck.colour, theme, kind === "truck" ? 4.5 : 2.2);
    }
    for (const drop of view.shown.orders ? scene.drops : []) {
      if (time >= drop.start) trbot.paintOrder(ctx, frame.point(drop.at), drop, view);
      if (time >= drop.start && time < drop.finish) marks.halo(ctx, frame.point(drop.at), theme);
    }
    for (const { kind, truck, robot, at } of movers) {
      const [x, y] = frame.point(at);
      marks[kind](ctx, [x, y], robot ?? truck.mark, truck.colour, truck.ink, theme);
      const pause = kind === "truck" && truck.tags.find((tag) => tag.start <= time && time < tag.end);
      if (pause) marks.tag(ctx, [x, y - 22], pause.text, theme, truck.colour);
    }
  };

  trbot.Playback = class {
    constructor(view) {
      this.view = view;
      this.node = trbot.panel("trbot-player");
      this.play = button("trbot-play", undefined, () => this.setPlaying(!this.playing));
      this.slider = Object.assign(element("input", "trbot-time"), { type: "range", step: 1, ariaLabel: "Time of day" });
      this.slider.addEventListener("input", () => view.setTime(Number(this.slider.value)));
      this.clock = element("b", "trbot-clock");
      this.status = element("span", "trbot-status");
      this.speed = Object.assign(element("select", "trbot-speed"), { ariaLabel: "Playback speed", title: "Playback speed" });
      this.speed.append(...SPEEDS.map((speed) => new Option(`${speed}×`, speed)));
      this.reset = Object.assign(button("trbot-reset", "×", () => this.stop()), { title: "Back to the whole day" });
      this.node.append(this.play, this.clock, this.slider, this.status, this.speed, this.reset);
      this.setPlaying(false);
    }

    // Fits the slider to the trucks in focus.
    setScene({ trucks }) {
      this.start = Math.floor(Math.min(...trucks.map((truck) => truck.start)));
      this.end = Math.ceil(Math.max(...trucks.map((truck) => truck.end)));
      Object.assign(this.slider, { min: this.start, max: this.end });
      if (this.view.time === null) {
        this.speed.value = SPEEDS.find((speed) => (this.end - this.start) / speed <= SHOW_SECONDS) ?? SPEEDS.at(-1);
      } else {
        this.view.time = Math.min(Math.max(this.view.time, this.start), this.end);
      }
      this.update();
    }

    update() {
      const { time, scene } = this.view;
      const clock = (seconds) => trbot.clock(scene.shiftStart + seconds);
      const delivered = scene.drops.filter((drop) => drop.start <= time).length;
      this.slider.value = time ?? this.start;
      this.clock.textContent = this.slider.ariaValueText = clock(time ?? this.start);
      this.status.textContent = time === null ? `to ${clock(this.end)}` : `${delivered} of ${scene.drops.length} delivered`;
      this.reset.disabled = time === null;
    }

    setPlaying(playing) {
      cancelAnimationFrame(this.request);
      this.playing = playing;
      this.play.ariaLabel = this.play.title = playing ? "Pause" : "Play the day";
      this.play.classList.toggle("trbot-playing", playing);
      if (!playing) return;
      if (this.view.time === null || this.view.time >= this.end) this.view.setTime(this.start);
      this.advanceFrom(performance.now());
    }

    advanceFrom(before) {
      this.request = requestAnimationFrame((now) => {
        const passed = Math.min(Math.max(now - before, 0) / 1000, LONGEST_FRAME);
        this.view.setTime(Math.min(this.view.time + passed * this.speed.value, this.end));
        if (this.view.time < this.end) this.advanceFrom(now);
        else this.setPlaying(false);
      });
    }

    stop() {
      this.setPlaying(false);
      this.view.setTime(null);
    }
  };
})();
