// The recorded run: unpacks it, and says who and what is where at any time.

const FASTEST_WALK = 3; // m/s; anything quicker is a ride, and is not smoothed
const SPEED_WINDOW = 1; // s on each side of the moment

async function inflate(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Returns each person's cell in each frame, person by person. */
function unpackCells(bytes, frames) {
  const size = bytes.length / 4;
  const cells = new Int32Array(size);
  for (let start = 0; start < size; start += frames) {
    let cell = -1;
    for (let at = start; at < start + frames; at++) {
      const high = bytes[at + 2 * size] << 16 | bytes[at + 3 * size] << 24;
      const change = bytes[at] | bytes[at + size] << 8 | high;
      cell += (change >>> 1) ^ -(change & 1);
      cells[at] = cell;
    }
  }
  return cells;
}

function unpackAir(bytes, pictures, zones) {
  const latest = new Map();
  let start = 0;
  return pictures.map((picture) => {
    const shades = new Map();
    for (const number of picture.zones) {
      const [columns, rows] = zones[number].size;
      const own = bytes.subarray(start, start += columns * rows);
      latest.get(number)?.forEach((before, cell) => own[cell] += before);
      latest.set(number, own);
      shades.set(zones[number], own);
    }
    return { time: picture.time, shades };
  });
}

export async function loadRun(data) {
  const [cells, shades, routes] = await Promise.all(
    [data.frames.cells, data.air.shades, data.people.routes].map(inflate),
  );
  return new Run(
    data,
    unpackCells(cells, data.frames.count),
    unpackAir(shades, data.air.pictures, data.zones),
    JSON.parse(new TextDecoder().decode(routes)),
  );
}

export function clock(seconds) {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

function onBentFlight({ sides, size }, column, row) {
  const mix = (from, to, share) => from.map((value, axis) => value + share * (to[axis] - value));
  const at = Math.min(Math.floor(column), size[0] - 1);
  const [x, y] = mix(
    ...sides.map((side) => mix(side[at], side[at + 1], column - at)),
    row / size[1],
  );
  return { x, y };
}

class Run {
  constructor(data, cells, air, routes) {
    Object.assign(this, data, { cells, air, routes });
    this.headCount = data.people.outcome.length;
  }

  frameAt(time) {
    const last = this.frames.count - 1;
    return time >= this.endTime ? last : Math.min(Math.floor(time / this.frames.interval), last);
  }

  cellOf(person, frame) {
    const within = Math.max(0, Math.min(frame, this.frames.count - 1));
    return this.cells[person * this.frames.count + within];
  }

  zoneNumberOf(cell) {
    let [low, high] = [0, this.zones.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.zones[middle].first <= cell) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Returns the point this many columns and rows into a zone. */
  pointIn(zone, column, row) {
    const [u, v] = [column * zone.cell[0], row * zone.cell[1]];
    const [cos, sin] = zone.axis;
    const z = zone.z[0] + (zone.z[1] - zone.z[0]) * column / zone.size[0];
    if (zone.sides) return { ...onBentFlight(zone, column, row), z, zone };
    return {
      x: zone.origin[0] + u * cos - v * sin,
      y: zone.origin[1] + u * sin + v * cos,
      z,
      zone,
    };
  }

  centreOf(cell) {
    if (cell < 0) return null;
    const zone = this.zones[this.zoneNumberOf(cell)];
    const within = cell - zone.first;
    return this.pointIn(zone, within % zone.size[0] + 0.5, Math.floor(within / zone.size[0]) + 0.5);
  }

  placeOf(person, time) {
    const frame = this.frameAt(Math.max(time, 0));
    const [from, to] = [frame, frame + 1].map((each) => this.centreOf(this.cellOf(person, each)));
    if (!from || !to) return from;
    const apart = Math.hypot(to.x - from.x, to.y - from.y, to.z - from.z);
    if (apart > FASTEST_WALK * this.frames.interval) return from;
    const share = Math.max(0, Math.min(time / this.frames.interval - frame, 1));
    for (const axis of "xyz") from[axis] += share * (to[axis] - from[axis]);
    return from;
  }

  /** Returns everyone whose zone is wanted, with their heading and their speed in m/s. */
  walkers(time, isWanted) {
    const [frame, found] = [this.frameAt(time), []];
    const window = Math.max(SPEED_WINDOW, this.frames.interval / 2);
    for (let person = 0; person < this.headCount; person++) {
      const cell = this.cellOf(person, frame);
      if (cell < 0 || !isWanted(this.zones[this.zoneNumberOf(cell)])) continue;
      const here = this.placeOf(person, time);
      const [before, after] = [-window, window].map((shift) => this.placeOf(person, time + shift));
      const [from, to] = [before ?? here, after ?? here];
      const metres = Math.hypot(from.x - here.x, from.y - here.y, from.z - here.z) +
        Math.hypot(to.x - here.x, to.y - here.y, to.z - here.z);
      const seconds = (before ? Math.min(window, time) : 0) + (after ? window : 0);
      const heading = Math.hypot(to.x - from.x, to.y - from.y) > 0.05
        ? Math.atan2(to.y - from.y, to.x - from.x)
        : this.restingHeading(person, frame, here);
      found.push({ ...here, person, heading, speed: seconds ? metres / seconds : 0 });
    }
    return found;
  }

  /** Someone who is standing faces the way that they will next go, if that is soon. */
  restingHeading(person, frame, here) {
    const cell = this.cellOf(person, frame);
    for (let later = frame + 1; later < frame + 40; later++) {
      if (this.cellOf(person, later) === cell) continue;
      const next = this.centreOf(this.cellOf(person, later));
      return next && Math.atan2(next.y - here.y, next.x - here.x);
    }
    return null;
  }

  fallen(time) {
    return this.people.incapacitated_time.flatMap((at, person) =>
      at === null || at > time ? [] : { ...this.centreOf(this.people.last_cell[person]), person }
    );
  }

  headCounts(frame) {
    const counts = new Int32Array(this.zones.length);
    for (let person = 0; person < this.headCount; person++) {
      const cell = this.cellOf(person, frame);
      if (cell >= 0) counts[this.zoneNumberOf(cell)]++;
    }
    return counts;
  }

  airAt(time) {
    return this.air.findLast((picture) => picture.time <= time)?.shades ?? new Map();
  }

  closedAt(time) {
    return new Set(this.closed.findLast(([from]) => from <= time)[1]);
  }

  outBy(time) {
    return this.people.exit_time.reduce((sum, at) => sum + (at !== null && at <= time), 0);
  }
}
