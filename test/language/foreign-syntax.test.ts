import { expect, test } from "vitest";
import "../../src/exec/transform.js"; // Loaded here, so that the first test does not wait for it.
import { repairText } from "../support/command.js";

const TABLE = "g,n,m\na,1,\nb,8,2\na,,3\nb,,\na,5,4\n";

const hintFor = (program) =>
  repairText(program, TABLE).then(
    () => expect.unreachable("it ran"),
    (error) => error.hint,
  );
const spellingOf = async (program) => /^In nullfix, write: (.*)$/.exec(await hintFor(program))?.[1];

test.each([
  ["fillna(0)", "fill * with 0"],
  ["df = df.fillna(0)", "fill * with 0"],
  ["df.fillna({'n': 0, 'g': \"it's\"}, inplace=True)", 'fill n with 0; fill g with "it\\u0027s"'],
  ["df['n'] = df['n'].fillna(-1)", "fill n with -1"],
  ["df['n'] = df['m'].fillna(df['n'])", "n = coalesce(m, n)"],
  ["k = n.ffill()", "k = n; fill k forward"],
  ["df[['n', 'm']].fillna(method='bfill', limit=1)", "fill n, m backward limit 1"],
  ["df.n.fillna(df.n.mean())", "fill n mean"],
  ["df.n.fillna(df.groupby('g').n.transform('median'))", "fill n median by g"],
  ["df.groupby('g')['n'].ffill().bfill()", "fill n forward by g; fill n backward by g"],
  ["n = fillna(n, 0)", "fill n with 0"],
  ["ffill", "fill * forward"],
  ["ffill()", "fill * forward"],
  ["bfill n, m by g", "fill n, m backward by g"],
  ["df.n.interpolate()", "fill n linear"],
  ["dropna(subset=['n', 'm'], how='all')", "dropna n, m all"],
  ["df.dropna(thresh=2)", "dropna thresh 2"],
  ["dropna()", "dropna"],
  ["fill_null(0)", "fill * with 0"],
  ['df.with_columns(pl.col("n").fill_null(strategy="forward").over("g"))', "fill n forward by g"],
  ['df.drop_nulls("n")', "dropna n"],
  ['df.na.fill(0, ["n"])', "fill n with 0"],
  ["na.fill(0)", "fill * with 0"],
  ['df.na.drop("all")', "dropna all"],
  ["replace_na(list(n = 0))", "fill n with 0"],
  ["df$n <- replace_na(df$n, 0)", "fill n with 0"],
  ["df %>% mutate(n = replace_na(n, 0))", "fill n with 0"],
  ['df |> group_by(g) |> fill(n, .direction = "downup")', "fill n forward by g; fill n backward by g"],
  ["drop_na(n, m)", "dropna n, m"],
  ["UPDATE t SET n = 0 WHERE n IS NULL", "fill n with 0"],
  ["UPDATE t SET n = 0 WHERE g = 'a'", 'n = if(g = "a", 0, n)'],
  ["n = 0 where n is null", "fill n with 0"],
  ["fill n with 0 where g = 'a'", 'fill n with if(g = "a", 0, null)'],
  ["DELETE FROM t WHERE n IS NULL", "dropna n"],
  ["ALTER TABLE t DROP COLUMN m", "drop m"],
  ["n = mean(n)", "fill n mean"],
  ["n = coalesce(n, avg(n) over (partition by g))", "fill n mean by g"],
  ["fill n with mean", "fill n mean"],
  ["fill n with median(n)", "fill n median"],
  ["fill n with median by g", "fill n median by g"],
  ["fill n with previous", "fill n forward"],
  ["fill n forward group by g", "fill n forward by g"],
  ["fill n ffill", "fill n forward"],
  ["fill n 0", "fill n with 0"],
  ["fill with 0", "fill * with 0"],
  ["drop m; -- then\n fillna 0; drop g", "fill * with 0"],
  ["fill-down -f n,m", "fill n, m forward"],
  ["fill-empty -v X", 'fill * with "X"'],
  ["$n = $n ??? $m", "n = coalesce(n, m)"],
  ["filter n > 1", "where n > 1"],
])("%s is answered with %s, which runs", async (theirs, ours) => {
  expect(await spellingOf(theirs)).toBe(ours);
  expect(await repairText(ours, TABLE)).toMatch(/^g,n/);
});

test.each([
  ["DELETE FROM t WHERE n > 4", "g,n,m\na,1,\na,,3\nb,,\n"],
  ["UPDATE t SET n = 0, m = 9 WHERE n IS NULL", "g,n,m\na,1,\nb,8,2\na,0,9\nb,0,9\na,5,4\n"],
  ["UPDATE t SET n = 0, m = n", "g,n,m\na,0,1\nb,0,8\na,0,\nb,0,\na,0,5\n"],
  ["fill n with 0 where g = 'a'", "g,n,m\na,1,\nb,8,2\na,0,3\nb,,\na,5,4\n"],
])("the answer to %s does what SQL would", async (theirs, result) => {
  expect(await repairText(await spellingOf(theirs), TABLE)).toBe(result);
});

test.each([
  "df.ffill(axis=1)",
  "df.dropna(axis=1)",
  "df.fillna(0, limit=1)",
  "df.interpolate(method='cubic')",
  "df.n.fillna(df.m.mean())",
  "df.n.fillna(df.n.max())",
  "UPDATE t SET n = m, m = n",
  "fill n forward order by m nulls first",
  "n = mean(m)",
])("%s has no exact counterpart, and is given none", async (theirs) => {
  expect(await hintFor(theirs)).toMatch(/^(?!In nullfix)\S/);
});

test("other tools' words are still names", async () => {
  const program = "fill n with mean; ffill = fillna; update = set";
  expect(await repairText(program, "n,mean,fillna,set\n,1,2,3\n")).toBe(
    "n,mean,fillna,set,ffill,update\n1,1,2,3,2,3\n",
  );
});

test.each([
  ["fill g with unknown", 'For text, write "unknown"'],
  ["n = None", "written null"],
  ["n = isnull(n, 0)", "coalesce"],
  ["n = ifelse(n > 1, 1, 0)", "Did you mean if?"],
])("%s is told %s", async (program, remedy) => {
  expect(await hintFor(program)).toContain(remedy);
});
