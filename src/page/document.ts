import { markup, type Markup } from "./markup.js";
import { BASE_STYLE } from "./style.js";

export interface PageParts {
  /** The word after "nullfix". It ends the title, by which a later run knows the file for a page of this kind. */
  readonly kind: "profile" | "report";
  readonly title: string;
  /** What stands beside the title: a name, a value and a class for each. */
  readonly figures: readonly (readonly [name: string, value: string, kind?: string])[];
  readonly body: Markup;
  /** The page's own rules. Neither they nor the script hold any data. */
  readonly style: string;
  readonly script?: string;
}

const hashOf = (script: string): string =>
  process.getBuiltinModule("node:crypto").createHash("sha256").update(script).digest("base64");

/** One page that needs nothing else, may ask for nothing else, and is complete without its script. */
export function htmlPage({ kind, title, figures, body, style, script }: PageParts): string {
  const head = markup`<meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" 
      content="default-src 'none'; style-src 'unsafe-inline'${script !== undefined && markup`; script-src 'sha256-${hashOf(script)}'`}">
    <title>${title}: nullfix ${kind}</title>`;
  const main = markup`<main>
    <header><div><p>nullfix ${kind}</p><h1>${title}</h1></div>
      <dl>${figures.map(([name, value, kind = ""]) => markup`<div><dt>${name}</dt><dd class="${kind}">${value}</dd></div>`)}</dl>
    </header>${body}</main>`;
  return `<!doctype html>
<html lang="en">
<head>${head.text}<style>${BASE_STYLE}${style}</style></head>
<body>${main.text}${script === undefined ? "" : `<script>${script}</script>`}</body>
</html>
`;
}
