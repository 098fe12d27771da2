// Works out where a file's levels stand, by a vote over its entries.
import * as code from '../kernel/stamp-codes';
import { levelNamed, LEVELS } from '../../../../shared/time/levels';
import { tryRule } from './records';
import type { LevelKey, LevelScale, StampRule } from './rule';
import type { Named } from './values';

const LEVEL_NAMES =
  /^(level|lvl|severity|sev|loglevel|level(name|displayname|str|text|no)|severitytext|priority|entrytype|recordlevelname|errorseverity|syslogseverity)$/;
const MESSAGE_NAMES = /^(log|msg|message|line|textpayload)$/i;
const REDIS_PREFIX = /^\d+:[MSCX] /;
const [INFO, FATAL] = [LEVELS.indexOf('info'), LEVELS.indexOf('fatal')];

const shareOf = <T>(items: T[], test: (item: T) => unknown): number =>
  items.filter(test).length / Math.max(1, items.length);

/** A number is a level only in the logs that are known to write one so. */
function scaleOf({ name, values }: Named, names: string[]): LevelScale | undefined {
  if (values.every((value) => /^[1-6][05]$/.test(value)))
    return /levelno/.test(name) ? 'python' : /^(level|lvl)$/.test(name) ? 'bunyan' : undefined;
  const isSyslog =
    name === 'PRIORITY' ||
    /syslog/i.test(name) ||
    names.includes('short_message') ||
    (name === 'severity' && names.includes('facility'));
  return isSyslog && values.every((value) => /^[0-7]$/.test(value)) ? 'syslog' : undefined;
}

function keysAmong(all: Named[], isPaired: boolean): Pick<StampRule, 'keys' | 'usualLevel'> {
  const names = all.map(({ name }) => name);
  const isMongo = names.includes('t.$date');
  const isClef = names.includes('@t');
  const keys = all.flatMap((named): LevelKey[] => {
    const { name, place, values } = named;
    const isKnown = LEVEL_NAMES.test(name.toLowerCase().replace(/[^a-z]/g, '')) || (isMongo && name === 's');
    const words = shareOf(values, (value) => levelNamed(value) ?? (isKnown && /^[VDIWEF]\d?$/.test(value)));
    // A table's column need not have a known name, if it holds nothing but levels, and more than one.
    const isColumn =
      place.kind === 'cell' &&
      words >= 0.9 &&
      new Set(values.map(levelNamed)).size > 1 &&
      !/status|result/i.test(name);
    const scale = isKnown ? scaleOf(named, names) : undefined;
    return (isKnown && words >= 0.3) || isColumn || scale ? [{ place, scale }] : [];
  });
  const kind = all.find(({ place }) => place.kind !== 'pair')?.place.kind;
  // A key that only errors have may be missing from the sample.
  const unseen = (isClef ? ['@l'] : keys.length > 0 ? ['level'] : ['level', 'severity']).filter(
    (name) => isClef || !names.includes(name),
  );
  if (kind === 'json') keys.push(...unseen.map((name): LevelKey => ({ place: { kind, path: [name] } })));
  if (isPaired && keys.length === 0 && unseen.includes('level'))
    keys.push({ place: { kind: 'pair', key: 'level' } });
  const message = all.find(({ name }) => MESSAGE_NAMES.test(name));
  if (message && !isClef) keys.push({ place: message.place, isMessage: true });
  return { keys: keys.slice(0, 4), usualLevel: isClef ? INFO : 0 };
}

interface Hit {
  line: number;
  level: number;
  flags: number;
  isLetter: boolean;
}

function hitsOf(rule: StampRule, lines: string[], slot: number, how: number): Hit[] {
  const records = tryRule(
    { ...rule, keys: [], usualLevel: 0, slot, otherSlots: 0, how: rule.how | how | code.LEVEL_SLOTS_ONLY },
    lines,
  );
  return lines.flatMap((_, line) => {
    const { start, end } = records.spanOf(line, 'level');
    const [level, flags] = [records.levelOf(line), records.flagsOf(line)];
    return level ? { line, level, flags, isLetter: end - start === 1 } : [];
  });
}

/** Many messages may have the same word at the same place, and that is no level. */
function isLevelSlot(hits: Hit[], lines: number, slot: number, how: number): boolean {
  const levels = new Set(hits.map(({ level }) => level));
  // A container runtime writes F for a full line.
  if (how & code.LEVEL_LETTERS)
    return (
      hits.filter(({ isLetter }) => isLetter).length >= 0.9 * lines &&
      shareOf(hits, ({ level }) => level === FATAL) < 0.5
    );
  // As in "SERVICE ALERT".
  if (slot > 0 && levels.size === 1 && levels.has(FATAL)) return false;
  const isPlain = shareOf(hits, ({ flags }) => flags & code.IS_PLAIN_WORD) > 0.5;
  const isLate = shareOf(hits, ({ flags }) => flags & code.FOLLOWS_WORDS) > 0.5;
  if (!isPlain && !isLate) return hits.length >= 0.5 * lines;
  const hasQuiet = hits.some(({ level }) => level <= INFO);
  return hits.length >= 0.85 * lines && hasQuiet && (levels.size > 1 || !(isPlain && isLate));
}

function slotsAmong(rule: StampRule, entries: string[]): Partial<StampRule> {
  const hasPrefix = rule.layouts.some(({ place }) => place.kind === 'text' && place.anchor !== '');
  const ways = [...(hasPrefix ? [code.LEVEL_BEFORE_STAMP] : []), 0];
  for (const how of [...ways, ...ways.map((way) => way | code.LEVEL_LETTERS)]) {
    const bySlot: Hit[][] = [];
    for (let slot = 0; slot < code.MAX_SLOTS; slot++) {
      const hits = (bySlot[slot] = hitsOf(rule, entries, slot, how));
      if (!isLevelSlot(hits, entries.length, slot, how)) continue;
      const known = new Set(hits.map(({ line }) => line));
      const rest = entries.filter((_, line) => !known.has(line));
      // A name with a space in it moves the level along.
      let otherSlots = 0;
      for (let other = 0; other < code.MAX_SLOTS && rest.length > 0; other++) {
        const sure = hitsOf(rule, rest, other, how).filter(({ flags }) => !(flags & code.IS_PLAIN_WORD));
        if (other !== slot && sure.length >= Math.max(2, 0.15 * rest.length)) otherSlots |= 1 << other;
      }
      return { slot, otherSlots, how: rule.how | how };
    }
  }
  return {};
}

/** The rule with its levels. `entries` are lines that start one, and `named` has their values. */
export function withLevels(rule: StampRule, entries: string[], named: Named[]): StampRule {
  const place = rule.layouts[0]?.place ?? named.find(({ place }) => place.kind === 'cell')?.place;
  const isText = !place || place.kind === 'text';
  // In text, pairs that few lines have are part of their messages.
  const usual = named.filter(
    (each) => !isText || each.place.kind !== 'pair' || each.values.length >= entries.length / 2,
  );
  const keyed = keysAmong(usual, place?.kind === 'pair');
  if (!isText) return { ...rule, ...keyed };
  if (place && shareOf(entries, (line) => REDIS_PREFIX.test(line)) > 0.5)
    return { ...rule, how: rule.how | code.LEVEL_SIGNS };
  const slots = slotsAmong(rule, entries);
  // In text, pairs after the header are often the message's own.
  const keys = keyed.keys.filter(
    (key) => slots.slot === undefined && (key.place.kind === 'json' || !key.isMessage),
  );
  return { ...rule, ...slots, keys };
}
