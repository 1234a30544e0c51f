// A large estate: three sites of floors and rooms, with ten sensors to three rooms. Every third sensor is on a wet wall.
import { setTimeout as sleep } from "node:timers/promises";

const sites = ["Abbey", "Castle", "Depot"];
const uses = ["Gallery", "Store", "Library", "Chapel", "Workshop"];
const roomsOnFloor = 25;
const now = () => Math.floor(Date.now() / 1000);

export const roomName = (room) => `${uses[room % uses.length]} ${room}`;

export function readingOf(sensor, time = now()) {
  const wave = Math.sin(time / 14_000 + sensor);
  const climate = sensor % 3 ? { rh_pct: 45 + 3 * wave } : { rh_pct: 72 + wave, surface_temperature_c: 12 };
  return { sensor: `s${sensor}`, time, temperature_c: 18 + wave / 2, ...climate };
}

/** Returns once each wet wall has its alert. */
export async function seedEstate({ call }, sensors, days) {
  const rooms = Math.ceil(sensors * 0.3);
  const made = new Set();
  const add = async (space) => made.has(space.id) || (made.add(space.id) && (await call("POST", "/v1/spaces", space)));
  for (let room = 0; room < rooms; room++) {
    const site = sites[room % sites.length];
    const floor = Math.floor(room / sites.length / roomsOnFloor);
    const siteId = site.toLowerCase();
    await add({ id: siteId, name: site, kind: "site" });
    await add({ id: `${siteId}-${floor}`, name: `Floor ${floor}`, kind: "site", parent: siteId });
    await add({ id: `room-${room}`, name: roomName(room), parent: `${siteId}-${floor}` });
  }
  const end = now() - 60;
  for (let sensor = 0; sensor < sensors; sensor++) {
    await call("POST", "/v1/sensors", { id: `s${sensor}`, name: `Sensor ${sensor}` });
    const room = Math.floor(sensor * 0.3);
    await call("POST", `/v1/spaces/room-${room}/placements`, { sensor: `s${sensor}`, from: end - days * 86_400 });
    const readings = Array.from({ length: days * 24 }, (_, hours) => readingOf(sensor, end - hours * 3600));
    await call("POST", "/v1/readings", readings);
  }
  const wetRooms = async () => {
    const { alerts } = await call("GET", "/v1/alerts?kind=condensation&state=open&limit=10000");
    return new Set(alerts.map(({ space }) => space)).size;
  };
  for (let tries = 0; (await wetRooms()) < rooms; tries++) {
    if (tries > 120) throw new Error("The wet walls raised no alerts");
    await sleep(500);
  }
}
