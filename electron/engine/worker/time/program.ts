// Lays a rule out in kernel memory, as the classes of kernel/assembly/stamps.ts and place.ts describe it.
import * as code from '../kernel/stamp-codes';
import { LEVEL_WORDS, LEVELS } from '../../../../shared/time/levels';
import { allocate, heap, kernel } from '../kernel/kernel';
import { stepsOf } from './format';
import type { LevelScale, Place, StampRule } from './rule';

const KINDS = { text: code.PLACE_TEXT, json: code.PLACE_JSON, pair: code.PLACE_PAIR, cell: code.PLACE_CELL };
const KEPT_PROGRAMS = 64;

/** The level of each number, with the levels' places in `LEVELS`. */
const SCALES: Record<LevelScale, (number: number) => number> = {
  bunyan: (number) => Math.floor(number / 10),
  python: (number) => Math.min(6, Math.floor(number / 10) + Math.sign(number)),
  syslog: (number) => [6, 6, 6, 5, 4, 3, 3, 2][number] ?? 0,
};

/** Words that begin too many ordinary messages to be labels, and those that are labels by their capitals alone. */
const ONLY_IN_SLOT = /^(config|default|fault|fine.*|log|note|silly|fail|verbose|inf|debu|erro|fata)$/;
const PLAIN_LABELS = /^(trace|debug|info|warn|warning|error|severe|critical|fatal)$/;

let knowsWords = false;

function teachWords(): void {
  const at = allocate(code.WORD_BYTES);
  for (const [level, name] of LEVELS.entries()) {
    for (const word of LEVEL_WORDS[name]) {
      const kind = ONLY_IN_SLOT.test(word)
        ? code.WORD_IN_SLOT
        : PLAIN_LABELS.test(word)
          ? code.WORD_IN_CAPITALS
          : code.WORD_AS_LABEL;
      kernel.addLevelWord(at, heap.bytes.write(word, at), level, kind);
    }
  }
  kernel.release(at);
  knowsWords = true;
}

class Program {
  readonly address: number;
  private readonly allocations: number[] = [];

  constructor({ layouts, keys, slot, otherSlots, how, usualLevel }: StampRule) {
    const firstLayout = layouts.reduceRight(
      (next, { format, place, secondPlace, hasCommas }) =>
        this.words([
          next,
          this.place(place),
          secondPlace ? this.place(secondPlace) : 0,
          this.words(stepsOf(format)),
          Number(!hasCommas),
        ]),
      0,
    );
    const firstKey = keys.reduceRight((next, { place, scale, isMessage = false }) => {
      const levels =
        scale && Uint8Array.from({ length: code.SCALE_LENGTH }, (_, number) => SCALES[scale](number));
      return this.words([next, this.place(place), levels ? this.bytes(levels) : 0, Number(isMessage)]);
    }, 0);
    this.address = this.words([firstLayout, firstKey, slot, otherSlots, how, usualLevel]);
  }

  dispose(): void {
    for (const address of this.allocations) kernel.release(address);
  }

  private place(place: Place): number {
    const byteOf = (character = ''): number => character.charCodeAt(0) || 0;
    const kind = KINDS[place.kind];
    if (place.kind === 'cell') return this.words([kind, 0, byteOf(place.delimiter), place.index]);
    if (place.kind === 'text')
      return this.words([
        kind,
        0,
        byteOf(place.divider),
        place.least,
        place.most,
        byteOf(place.anchor),
        byteOf(place.opener),
      ]);
    const key = Buffer.from(
      `${place.kind === 'json' ? JSON.stringify(place.path.join('.')).slice(1, -1) : place.key}\0`,
    );
    const name = this.bytes(key);
    return this.words([kind, place.kind === 'json' ? this.words([name, key.length - 1]) : name]);
  }

  private words(values: number[]): number {
    return this.bytes(new Uint8Array(Int32Array.from(values).buffer));
  }

  private bytes(bytes: Uint8Array): number {
    const address = allocate(bytes.length);
    heap.bytes.set(bytes, address);
    this.allocations.push(address);
    return address;
  }
}

const programs = new Map<string, Program>();
let last: { rule: StampRule; program: Program } | undefined;

/** Valid until the next is asked for. */
export function programOf(rule: StampRule): number {
  if (last?.rule === rule) return last.program.address;
  if (!knowsWords) teachWords();
  const key = JSON.stringify(rule);
  if (!programs.has(key) && programs.size >= KEPT_PROGRAMS) {
    for (const old of programs.values()) old.dispose();
    programs.clear();
    last = undefined;
  }
  if (!programs.has(key)) programs.set(key, new Program(rule));
  last = { rule, program: programs.get(key)! };
  return last.program.address;
}
