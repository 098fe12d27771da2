export interface Piece {
  text: string;
  /** Where it stands in the line. White space that was added has no place. */
  start?: number;
  kind?: 'key' | 'string' | 'literal';
}

const TOKEN = /"(?:[^"\\]|\\.)*"|[{[]\s*[}\]]|[{}[\],:]|[^\s{}[\],:"]+/gs;
/** Each try parses the rest of the line, so there is a limit on them. */
const MAX_TRIES = 8;
const MAX_INDENT = 20;

function findJson(line: string): [start: number, end: number] | undefined {
  for (const { 0: opening, index } of [...line.matchAll(/\{(?=\s*")|\[(?=\s*["{[])|^\[/g)].slice(
    0,
    MAX_TRIES,
  )) {
    const end = line.lastIndexOf(opening === '{' ? '}' : ']') + 1;
    try {
      JSON.parse(line.slice(index, end));
      return [index, end];
    } catch {
      continue;
    }
  }
  return undefined;
}

/** A line with the JSON in it indented. Tokens are kept as written, since parsing would round long numbers. */
export function layOutJson(line: string): Piece[] {
  const [start, end] = findJson(line) ?? [];
  if (start === undefined) return [{ text: line, start: 0 }];
  const tokens = [...line.slice(start, end).matchAll(TOKEN)];
  let depth = 0;
  const newLine = (): Piece => ({ text: `\n${'  '.repeat(Math.min(depth, MAX_INDENT))}` });
  const pieces = tokens.flatMap(({ 0: text, index }, at): Piece[] => {
    const token = { text, start: start + index };
    if (text === '{' || text === '[') depth++;
    if (text === '}' || text === ']') depth--;
    if (/^[{[,]$/.test(text)) return [token, newLine()];
    if (/^[}\]]$/.test(text)) return [newLine(), token];
    if (text === ':') return [token, { text: ' ' }];
    return [
      { ...token, kind: !text.startsWith('"') ? 'literal' : tokens[at + 1]?.[0] === ':' ? 'key' : 'string' },
    ];
  });
  const lead = start > 0 ? [{ text: line.slice(0, start), start: 0 }, { text: '\n' }] : [];
  return [...lead, ...pieces, { text: line.slice(end), start: end }];
}
