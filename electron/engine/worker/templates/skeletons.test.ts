import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../testing/arbitraries';
import { naiveSkeleton } from '../../testing/naive-templates';
import { heap, Scratch } from '../kernel/kernel';
import { OF_LINE } from '../kernel/skeleton-codes';
import { unmasked } from './parts';
import { Skeletons } from './skeletons';

const scratch = new Scratch();

function numbered(skeletons, texts) {
  const cells = scratch.reserve(texts.reduce((sum, text) => sum + 9 + 3 * text.length, 0));
  const leads = cells + 8 * texts.length;
  let end = leads + texts.length;
  heap.bytes.fill(OF_LINE, leads, end);
  for (const [at, text] of texts.entries())
    heap.words.set([end, (end += heap.bytes.write(text, end))], cells / 4 + 2 * at);
  const numbers = skeletons.number({ count: texts.length, cells, leads, mayHaveLines: true }) / 4;
  return [...heap.words.subarray(numbers, numbers + texts.length)];
}

const pieces = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.constantFrom(' ', ' ', '  ', '\t', 'a', 'word', '7', '/', '\\', '=', '-', 'ж', '日本'),
  },
  {
    weight: 2,
    arbitrary: fc
      .integer({ min: 0, max: 127 })
      .map((code) => (code === 10 ? '.' : String.fromCharCode(code))),
  },
  {
    weight: 1,
    arbitrary: fc
      .tuple(fc.constantFrom('x', ' ', 'é', ','), fc.integer({ min: 28, max: 70 }))
      .map(([sign, times]) => sign.repeat(times)),
  },
);
const texts = fc
  .tuple(fc.array(pieces, { maxLength: 150, size: 'max' }), fc.constantFrom('', '', '\nmore 1'))
  .map(([some, rest]) => some.join('') + rest);

test('the kernel masks and numbers texts as their definition says', () => {
  const property = fc.property(fc.array(texts, { maxLength: 12 }), (some) => {
    const skeletons = new Skeletons();
    const all = [...some, ...some.map((text) => text.replaceAll('7', '123'))];
    const numbers = [...numbered(skeletons, all.slice(0, 3)), ...numbered(skeletons, all.slice(3))];
    expect(numbers.map((number) => skeletons.textOf(number).slice(1))).toEqual(all.map(naiveSkeleton));
    expect(skeletons.size).toBe(new Set(all.map(naiveSkeleton)).size);
    skeletons.release();
  });
  fc.assert(property, runs(500));
});

test('a skeleton leads back to the text that it was made from', () => {
  const property = fc.property(
    texts.map((text) => text.split('\n')[0].slice(0, 150)),
    fc.nat(),
    (text, place) => {
      const skeleton = naiveSkeleton(text);
      const cut = place % (skeleton.length + 1);
      expect(unmasked(text, skeleton, 0, cut) + unmasked(text, skeleton, cut, skeleton.length)).toBe(
        text.replace(/^[\0- ]+/, ''),
      );
    },
  );
  fc.assert(property, runs(300));
});
