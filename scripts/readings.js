// Prints the table that the tutorial repairs: invented hourly weather at four stations, from a fixed seed.
//
//   node scripts/readings.js > fixtures/readings.csv

const HOURS = 14 * 24;
const START = Date.UTC(2024, 3, 1);
const STATIONS = [
  { name: "harbour", region: "coast", mean: 10, swing: 2.5, humidity: 80 },
  { name: "airport", region: "plain", mean: 12, swing: 5, humidity: 64 },
  { name: "orchard", region: "plain", mean: 11, swing: 6, humidity: 70 },
  { name: "summit", region: "hills", mean: 1, swing: 3.5, humidity: 76 },
];

let seed = 20240401;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;

/** Gives a number near zero, with a standard deviation of `size`. */
const noise = (size) => (random() + random() + random() - 1.5) * 2 * size;

/** Says for each hour whether it lies in a run. Runs start by `chance` and last up to `longest` hours. */
function runs(chance, longest) {
  let left = 0;
  return Array.from({ length: HOURS }, () => {
    if (left <= 0 && random() < chance) left = Math.ceil(random() * longest);
    return left-- > 0;
  });
}

/** Gives the readings of one station, an hour apart. */
function readingsOf({ name, region, mean, swing, humidity }, showers) {
  const noTemp = runs(0.02, 5);
  const noHumidity = runs(0.015, 10);
  let drift = 0;
  return showers.map((shower, hour) => {
    drift = drift * 0.95 + noise(0.3);
    const daily = Math.sin(((hour - 9) / 24) * 2 * Math.PI);
    const front = 3 * Math.sin(hour / 30);
    const temp = mean + swing * daily + front + drift + noise(0.2);
    const damp = humidity - 2.5 * swing * daily - 2 * drift + (shower ? 8 : 0) + noise(1.5);
    const precip = shower && random() < 0.8 ? 0.1 + 3 * random() ** 2 : 0;
    return [
      new Date(START + hour * 3_600_000).toISOString().slice(0, 16).replace("T", " "),
      name,
      random() < 0.04 ? "" : region,
      noTemp[hour] ? "-999" : (Math.round(temp * 10) / 10).toFixed(1),
      noHumidity[hour] ? "NA" : Math.min(100, Math.round(damp)),
      precip.toFixed(1),
      precip === 0 ? "" : temp < 1 ? "snow" : "rain",
    ].join(",");
  });
}

const showers = runs(0.04, 9);
const series = STATIONS.map((station) => readingsOf(station, showers));
console.log("time,station,region,temp,humidity,precip,precip_type");
for (let hour = 0; hour < HOURS; hour++) for (const readings of series) console.log(readings[hour]);
