import type { AST } from '@eslint-community/regexpp';
import { alternativesOf } from './regex-tree';

/** Every match contains at least one of these. */
type Choices = string[];

/** Past this many, looking for them costs about as much as running the pattern. */
const MAX_CHOICES = 64;

function shortest(choices: Choices): number {
  return Math.min(...choices.map((choice) => choice.length));
}

class Extractor {
  constructor(private readonly unicodeMode: boolean) {}

  ofAlternatives(alternatives: AST.Alternative[]): Choices | undefined {
    const each = alternatives.map((alternative) => this.ofSequence(alternative.elements));
    const all = each.flatMap((choices) => choices ?? []);
    return each.includes(undefined) || all.length > MAX_CHOICES ? undefined : all;
  }

  private ofSequence(elements: AST.Element[]): Choices | undefined {
    const candidates: Choices[] = [];
    let run = '';
    const endRun = (next: string): void => {
      if (run) candidates.push([run]);
      run = next;
    };
    for (const element of elements) {
      const repeated = element.type === 'Quantifier' && element.min > 0 ? element.element : undefined;
      const character = this.characterOf(repeated ?? element);
      run += character;
      // The last of a repeated character is followed by whatever comes next.
      if (repeated || !character) endRun(character);
      const inner = this.ofGroup(repeated ?? element);
      if (inner) candidates.push(inner);
    }
    endRun('');
    return candidates.sort((a, b) => shortest(b) / b.length ** 0.5 - shortest(a) / a.length ** 0.5)[0];
  }

  private ofGroup(element: AST.Element): Choices | undefined {
    // A modifier can switch case folding on for its group alone.
    const isPlain = element.type === 'CapturingGroup' || (element.type === 'Group' && !element.modifiers);
    return isPlain ? this.ofAlternatives(element.alternatives) : undefined;
  }

  /** Outside Unicode mode, only ASCII is sure to fold as the kernel folds it. */
  private characterOf(element: AST.Element): string {
    if (element.type !== 'Character') return '';
    const { value } = element;
    return value < 0x80 || (this.unicodeMode && value >> 11 !== 0x1b) ? String.fromCodePoint(value) : '';
  }
}

/** Literals of which every match of the pattern contains one, if it has any. */
export function requiredLiterals(pattern: string, unicodeMode: boolean): Choices | undefined {
  const alternatives = alternativesOf(pattern, unicodeMode);
  return alternatives && new Extractor(unicodeMode).ofAlternatives(alternatives);
}
