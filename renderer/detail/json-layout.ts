export interface Piece {
  text: string;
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
  if (start === undefined) return [{ text: line }];
  const tokens: string[] = line.slice(start, end).match(TOKEN) ?? [];
  let depth = 0;
  const newLine = (): string => `\n${'  '.repeat(Math.min(depth, MAX_INDENT))}`;
  const pieces = tokens.map((token, index): Piece => {
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') depth--;
    if (/^[{[,]$/.test(token)) return { text: token + newLine() };
    if (/^[}\]]$/.test(token)) return { text: newLine() + token };
    if (token === ':') return { text: ': ' };
    return {
      text: token,
      kind: !token.startsWith('"') ? 'literal' : tokens[index + 1] === ':' ? 'key' : 'string',
    };
  });
  return [{ text: start > 0 ? `${line.slice(0, start)}\n` : '' }, ...pieces, { text: line.slice(end) }];
}
