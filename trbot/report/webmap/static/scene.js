// Reads the plan that payload.py wrote, and picks the part of it that is in focus.
(() => {
  const { unpack } = trbot;

  const legOf = (leg) => {
    const times = [leg.start];
    for (const step of leg.steps) times.push(times.at(-1) + step / 10);
    const line = unpack(leg.line);
    return { ...leg, line, box: trbot.boxOf(line), times, end: times.at(-1) };
  };

  const placed = (thing) => ({ ...thing, at: unpack(thing.at) });

  const truckOf = (data, dark) => {
    const truck = { ...data, colour: data.colours[+dark], ink: data.inks[+dark], depot: unpack(data.depot) };
    truck.drives = data.drives.map(legOf);
    truck.calls = data.calls.map(placed);
    truck.tags = data.tags.map((tag) => ({ ...placed(tag), colour: truck.colour }));
    truck.subtours = data.subtours.map((each) => {
      const subtour = { ...each, truck, legs: each.legs.map(legOf) };
      subtour.drops = each.drops.map((drop) => ({ ...placed(drop), truck, subtour, robot: each.robot }));
      return subtour;
    });
    truck.drops = truck.subtours.flatMap((subtour) => subtour.drops);
    return truck;
  };

  trbot.readPlan = (data, dark) => ({
    ...data,
    depots: data.depots.map(placed),
    depotTags: data.depotTags.map(placed),
    idleStops: data.idleStops.map(placed),
    unserved: data.unserved.map(placed),
    byCourier: data.byCourier.map(placed),
    closures: data.closures.map((closure) => ({ ...closure, line: unpack(closure.line) })),
    trucks: data.trucks.map((truck) => truckOf(truck, dark)),
  });

  // Everything, one truck, or one robot with its truck.
  trbot.sceneOf = (plan, { truck, robot }) => {
    const trucks = plan.trucks.filter((each) => !truck || each.number === truck);
    const subtours = trucks.flatMap((each) => each.subtours).filter((subtour) => !robot || subtour.robot === robot);
    const drops = subtours.flatMap((subtour) => subtour.drops);
    const used = (call) => !robot || subtours.some((subtour) => subtour.calls.includes(call.number));
    const badges = trucks.flatMap((each) => trbot.badgesOf(each, each.calls.filter(used)));
    const tags = [...plan.depotTags, ...trucks.flatMap((each) => each.tags)];
    const truckless = truck ? { idleStops: [], unserved: [], byCourier: [] } : {};
    return { ...plan, trucks, subtours, drops, badges, tags, robot, ...truckless };
  };
})();
