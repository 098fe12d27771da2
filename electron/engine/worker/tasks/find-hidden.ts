import type { FieldOptions } from '../../../../shared/fields';
import { unicodeForms, type Query } from '../../../../shared/query/query';
import { escapeRegex } from '../../../../shared/query/regex-syntax';
import type { Snapshot } from '../../base/snapshot';
import { withAccess } from '../block/access';
import { BlockReader } from '../block/block-reader';
import { matcherFor } from '../block/matcher-cache';
import { loadedMatches } from '../block/select';
import { splitterFor, type Splitter } from '../fields/split';
import { heap } from '../kernel/kernel';
import { shape } from './shape';

export interface HiddenInput {
  snapshot: Snapshot;
  path: string;
  options: FieldOptions;
  literals: string[];
  caseSensitive: boolean;
  /** How many blocks to read, from the start. */
  blocks: number;
}

/** A literal that a field has, though its line spells it otherwise. */
export interface Hidden {
  literal: string;
  field: string;
  /** As the line has it. */
  spelling: string;
}

const BACKSLASH = 0x5c;
const SHORT_ESCAPES: Record<string, string> = {
  '\t': 't',
  '\n': 'n',
  '\r': 'r',
  '"': '"',
  "'": "'",
  '/': '/',
  '\\': '\\',
};
/** Writers seldom escape these. Looking for that spoils the literal that speeds a search, so only the first block is. */
const PLAIN = /^[\w .,:-]*$/;
/** Past this many lines that look right but are not, the file is unlikely to have one. */
const MAX_CANDIDATES = 200;

function patternOfCharacter(character: string): string {
  const cases = [...new Set([character, character.toLowerCase(), character.toUpperCase()])];
  const numbered = cases.map((each) =>
    each.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  );
  const short = SHORT_ESCAPES[character];
  // Were a backslash also allowed bare, a run of them could match in very many ways.
  const bare = character === '\\' ? [] : [character];
  return `(?:${[...(short ? [`\\${short}`] : []), ...numbered, ...bare].map(escapeRegex).join('|')})`;
}

/** For the literal with any of its characters escaped. It is to ignore case, as hexadecimal digits do. */
function patternOf(literal: string, isThorough: boolean): string {
  const spell = (character: string): string =>
    isThorough || !PLAIN.test(character) ? patternOfCharacter(character) : escapeRegex(character);
  return unicodeForms(literal)
    .map((form) => Array.from(form, spell).join(''))
    .join('|');
}

function queryFor(literal: string, isThorough: boolean): string {
  const query: Query = {
    clauses: [
      [{ kind: 'literal', text: '\\', negated: false }],
      [{ kind: 'literal', text: literal, negated: true }],
      [{ kind: 'regex', pattern: patternOf(literal, isThorough), negated: false }],
    ],
    caseSensitive: false,
    wholeWord: false,
    invert: false,
  };
  return JSON.stringify(query);
}

function hiddenIn(
  line: string,
  literal: string,
  split: Splitter,
  caseSensitive: boolean,
): Hidden | undefined {
  const plain = new RegExp(unicodeForms(literal).map(escapeRegex).join('|'), caseSensitive ? 'u' : 'iu');
  const field = split(line)?.find((each) => each && plain.test(each.value));
  const spelling =
    field && new RegExp(patternOf(literal, true), 'iu').exec(line.slice(field.start, field.end))?.[0];
  return spelling ? { literal, field: field.name, spelling } : undefined;
}

/** The first of the literals to be found behind the escapes of JSON or logfmt. */
export function findHidden(input: HiddenInput, checkCancelled: () => void): Hidden | undefined {
  const { snapshot, literals, caseSensitive } = input;
  const likely = literals.filter((literal) => !PLAIN.test(literal));
  const blocks = likely.length > 0 ? input.blocks : 1;
  const candidates: [line: string, literal: string][] = [];
  withAccess({ snapshot }, checkCancelled, (access) => {
    const reader = new BlockReader(access);
    const queries = likely.map((literal) => queryFor(literal, false));
    for (let at = 0; at < blocks && candidates.length < MAX_CANDIDATES; at++) {
      const block = reader.read({ block: at, readThrough: blocks - 1 });
      if (!heap.bytes.subarray(block.start, block.end).includes(BACKSLASH)) continue;
      for (const [index, literal] of (at === 0 ? literals : likely).entries()) {
        const found = loadedMatches(
          block,
          matcherFor(at === 0 ? queryFor(literal, true) : queries[index]!, access),
        );
        for (const ordinal of found.size > 0 ? block.entries.ordinalsOf(found) : [])
          candidates.push([block.lineText(ordinal), literal]);
      }
    }
  });
  if (candidates.length === 0) return undefined;
  const { scheme } = shape(input, checkCancelled);
  if (scheme.kind !== 'jsonl' && scheme.kind !== 'logfmt') return undefined;
  const split = splitterFor(scheme);
  for (const [line, literal] of candidates) {
    const hidden = hiddenIn(line, literal, split, caseSensitive);
    if (hidden) return hidden;
  }
  return undefined;
}
