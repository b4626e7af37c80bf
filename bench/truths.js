// Generated tables whose every value is known. A tenth of the column `y` is lost, for a fill to find again.
import { randomIntegers } from "./rows.js";

const hour = (count) => new Date(Date.UTC(2025, 0, 1, count)).toISOString().slice(0, 19);

function draws() {
  const random = randomIntegers(7);
  const uniform = () => (random(1e9) + 0.5) / 1e9;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return { random, uniform, normal };
}

/** Hourly readings that follow the day and drift. A station fails for one to eight hours at a time. */
function* weather(rows, stations, { random, normal }) {
  const states = Array.from({ length: stations }, () => ({ level: 10 + 6 * normal(), drift: 0, outage: 0 }));
  for (let index = 0; index < rows; index++) {
    const [state, turn] = [states[index % stations], Math.floor(index / stations)];
    state.drift = 0.97 * state.drift + 0.6 * normal();
    state.outage = state.outage > 0 ? state.outage - 1 : random(40) === 0 ? 1 + random(8) : 0;
    const y = state.level + state.drift + 4 * Math.sin((turn * Math.PI) / 12) + 0.2 * normal();
    const humidity = Math.round(70 - y + 10 * normal());
    yield {
      cells: [`S${index % stations}`, hour(turn), humidity],
      y: y.toFixed(1),
      isLost: state.outage > 0,
    };
  }
}

/** A table whose records are independent. `make` gives a record's cells, with `y` last. */
const independent = (make) =>
  function* (rows, random) {
    for (let index = 0; index < rows; index++) {
      const cells = make(random);
      yield { y: cells.pop().toFixed(1), cells, isLost: random.random(10) === 0 };
    }
  };

/** `byHand` is the best recipe that we could write, knowing how the table is made. */
export const TRUTHS = {
  series: {
    title: "eight interleaved series",
    header: "station,at,humidity",
    records: (rows, random) => weather(rows, 8, random),
    byHand: "fill y linear by station along at; fill y nearest by station",
  },
  "many-series": {
    title: "2,000 interleaved series",
    header: "station,at,humidity",
    rows: 5_000_000,
    records: (rows, random) => weather(rows, 2000, random),
    byHand: "fill y linear by station along at; fill y nearest by station",
  },
  "shuffled-series": {
    title: "eight series in no order",
    header: "station,at,humidity",
    records: (rows, random) =>
      Array.from(weather(rows, 8, random), (record) => [random.uniform(), record])
        .sort(([a], [b]) => a - b)
        .map(([, record]) => record),
    byHand: "fill y linear by station along at unsorted; fill y nearest by station along at unsorted",
  },
  levels: {
    title: "a level for each pair of keys",
    header: "job,region,desk",
    records: independent(({ random, normal }) => {
      const [job, region] = [random(8), random(5)];
      return [
        `J${job}`,
        `R${region}`,
        `D${random(30)}`,
        (30 + 9 * job) * (1 + region / 6) * Math.exp(0.15 * normal()),
      ];
    }),
    byHand: "fill y median by job, region",
  },
  line: {
    title: "a line through one column",
    header: "distance,stops",
    records: independent(({ random, uniform, normal }) => {
      const distance = 900 * uniform();
      return [distance.toFixed(1), random(4), 20 + distance / 8 + 4 * normal()];
    }),
    byHand: "fill y with 20 + distance / 8",
  },
  sum: {
    title: "a sum of four columns",
    header: "a,b,c,d",
    records: independent(({ normal }) => {
      const terms = [0, 0, 0, 0].map(() => Math.round(100 * normal()) / 10);
      return [...terms, terms.reduce((sum, term) => sum + term) + 3 * normal()];
    }),
    byHand: "fill y with a + b + c + d",
  },
  surface: {
    title: "a smooth surface over two columns",
    header: "east,north",
    records: independent(({ uniform, normal }) => {
      const [east, north] = [10 * uniform(), 10 * uniform()];
      return [east.toFixed(3), north.toFixed(3), 100 + 30 * Math.sin(east) * Math.cos(north) + normal()];
    }),
    byHand: "e = round(east * 2); n = round(north * 2); fill y mean by e, n; fill y median; drop e, n",
  },
  noise: {
    title: "noise",
    header: "kind,size",
    records: independent(({ random, normal }) => [`K${random(6)}`, random(100), 50 + 10 * normal()]),
    byHand: "fill y median",
  },
};

/** The table as CSV, in pieces. `lost` is given the true value of each lost cell, by its record. */
export function* truthText({ header, records }, rows, lost) {
  let [text, index] = [`${header},y\n`, 0];
  for (const { cells, y, isLost } of records(rows, draws())) {
    if (isLost) lost.set(index, Number(y));
    text += `${cells},${isLost ? "" : y}\n`;
    if (++index % 4096 > 0) continue;
    yield text;
    text = "";
  }
  yield text;
}
