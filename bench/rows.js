// Generates the rows of the benchmark's tables from a fixed seed.
const WIDE_COLUMNS = 200;
const STATIONS = 2000;

const GIVEN = ["Ana", "Li", "Omar", "Ruth", "Kai", "Priya", "Tom", "Sven", "Zoe", "Ida"];
const FAMILY = ["Novak", "Okafor", "Silva", "Weber", "Kim", "Moreau", "Berg", "Tanaka"];
const CITIES = ["Turin", "Accra", "Perth", "Busan", "Cusco", "Bergen", "Valencia", "Denver"];
const NOTES = ["new number", "prefers email", "parcel returned", "vip", "waiting for a reply"];
const AWKWARD_NOTES = ["yes, twice", 'a 12" frame "A"', "top floor\nno lift", "Malmö señor 大阪", "x,y\n3,4"];
const STATES = ["up", "up", "up", "calibrating", "no link"];

/** A linear congruential generator. Its high bits, which are the good ones, choose below `limit`. */
export function randomIntegers(seed) {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    return Math.floor(((seed >>> 0) / 2 ** 32) * limit);
  };
}

const padded = (number, width) => String(number).padStart(width, "0");

// A column is its name, the percentage of its cells that are null, and a function from a row's index to a cell.

function customerColumns(shape, random) {
  const oneOf = (words) => () => words[random(words.length)];
  const code = (width) => padded(random(10 ** width), width);
  const phone = () => `${code(3)}-${code(3)}-${code(4)}`;
  const price = () => `${random(9000)}.${code(2)}`;
  const columns = [
    ["id", 0, (index) => String(index + 1)],
    ["first", 0, oneOf(GIVEN)],
    ["middle", 60, oneOf(GIVEN)],
    ["last", 0, oneOf(FAMILY)],
    ["mobile", 40, phone],
    ["home", 50, phone],
    ["zip", 0, () => code(5)],
    ["city", 10, oneOf(CITIES)],
    ["amount", 25, price],
    ["fee", 50, price],
    ["closed_at", 35, () => `${2010 + random(16)}-${padded(1 + random(12), 2)}-${padded(1 + random(28), 2)}`],
    ["note", 20, oneOf(shape === "quoted" ? [...NOTES, ...AWKWARD_NOTES] : NOTES)],
  ];
  while (shape === "wide" && columns.length < WIDE_COLUMNS) {
    columns.push([`extra${columns.length}`, 15, () => code(1 + random(6))]);
  }
  return columns;
}

/**
 * The stations take turns, each once in ten minutes and up to `delays` seconds late. A gap in `temp` is one to eight
 * of a station's rows.
 */
function sensorColumns(random, delays = 300) {
  const turnOf = (index) => Math.floor(index / STATIONS);
  const tenths = (low, high) => ((low + random(high - low)) / 10).toFixed(1);
  const gapEnds = new Array(STATIONS).fill(-1);
  const temperature = (index) => {
    const station = index % STATIONS;
    const turn = turnOf(index);
    if (turn > gapEnds[station] && random(25) === 0) gapEnds[station] = turn + 1 + random(8);
    return turn < gapEnds[station] ? null : tenths(-150, 450);
  };
  const time = (index) => {
    const seconds = turnOf(index) * 600 + random(delays);
    return new Date(Date.UTC(2025, 2, 1, 0, 0, seconds)).toISOString().replace(".000Z", "");
  };
  return [
    ["station", 0, (index) => `WS${padded(index % STATIONS, 4)}`],
    ["at", 0, time],
    ["temp", 0, temperature],
    ["humidity", 10, () => String(random(101))],
    ["wind", 20, () => tenths(0, 300)],
    ["status", 30, () => STATES[random(STATES.length)]],
  ];
}

/** An order has a buyer and one to eight items. These cells are JSON. */
function orderColumns(random) {
  const oneOf = (words) => words[random(words.length)];
  const unless = (nulls, value) => (random(100) < nulls ? null : value);
  const buyer = () => ({
    name: `${oneOf(GIVEN)} ${oneOf(FAMILY)}`,
    city: unless(10, oneOf(CITIES)),
    fax: unless(70, padded(random(1e7), 7)),
  });
  const item = () => ({
    sku: `SKU-${padded(random(1e5), 5)}`,
    qty: unless(25, 1 + random(12)),
    price: (1 + 2 * random(5000)) / 100,
    note: unless(60, oneOf(NOTES)),
  });
  return [
    ["id", 0, (index) => String(index + 1)],
    ["buyer", 5, () => JSON.stringify(buyer())],
    ["items", 2, () => JSON.stringify(Array.from({ length: 1 + random(8) }, item))],
  ];
}

/** The sensors, at times that are in no order. A station has no two rows at one time, up to 50 million rows. */
function shuffledColumns(random) {
  const time = (index) => {
    const seconds = ((Math.floor(index / STATIONS) * 7919) % 25_013) * 600 + random(300);
    return new Date(Date.UTC(2025, 2, 1, 0, 0, seconds)).toISOString().replace(".000Z", "");
  };
  return sensorColumns(random).map((column) => (column[0] === "at" ? ["at", 0, time] : column));
}

/** A lookup table with a row for each zip code, of which there are 100,000. */
const zipColumns = (random) => [
  ["zip", 0, (index) => padded(index, 5)],
  ["city", 0, () => `${CITIES[random(CITIES.length)]} ${random(100)}`],
  ["home", 5, () => `${padded(random(1000), 3)}-555-${padded(random(10_000), 4)}`],
];

const SHAPES = {
  orders: orderColumns,
  sensors: sensorColumns,
  gappy: (random) => sensorColumns(random, 1),
  shuffled: shuffledColumns,
  zips: zipColumns,
};

const columnsOf = (shape, random) => SHAPES[shape]?.(random) ?? customerColumns(shape, random);

export const columnNames = (shape) => columnsOf(shape).map(([name]) => name);

const UNQUOTED = new Set(["buyer", "items", "id", "amount", "fee", "temp", "humidity", "wind"]);
const asMember = (name, text) => `"${name}":${text === null || UNQUOTED.has(name) ? text : `"${text}"`}`;
const MAY_NEED_QUOTES = new Set(["note", "buyer", "items"]);
const asCell = (name, text) =>
  MAY_NEED_QUOTES.has(name) && text !== null && /["\n,]/.test(text)
    ? `"${text.replaceAll('"', '""')}"`
    : text;

/** A table as "csv", "tsv", "jsonl" or "json", in pieces of text. */
export function* tableText(shape, format, rows) {
  const random = randomIntegers(2024);
  const columns = columnsOf(shape, random);
  const json = format.startsWith("json");
  const delimiter = format === "tsv" ? "\t" : ",";
  const write = json ? asMember : asCell;
  let text = format === "json" ? "[\n" : json ? "" : `${columnNames(shape).join(delimiter)}\n`;
  for (let index = 0, left = rows; left > 0; index++) {
    // The gappy table's readings are on time, but a tenth of them never come.
    if (shape === "gappy" && random(10) === 0) continue;
    left--;
    const cells = columns.map(([name, nulls, make]) => write(name, random(100) < nulls ? null : make(index)));
    text += json ? `{${cells.join(",")}}` : cells.join(delimiter);
    text += format !== "json" ? "\n" : left > 0 ? ",\n" : "\n]\n";
    if (text.length < 1 << 18) continue;
    yield text;
    text = "";
  }
  yield text;
}

/** The same table as arrays of texts and nulls, after one of its headings. */
export function* rowsOfCells(shape, rows) {
  const random = randomIntegers(2024);
  const columns = columnsOf(shape, random);
  yield columns.map(([name]) => name);
  for (let index = 0; index < rows; index++)
    yield columns.map(([, nulls, make]) => (random(100) < nulls ? null : make(index)));
}
