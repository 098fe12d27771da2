import { parseQuery } from '../../../../shared/query/parse';
import { NO_FILTER } from '../../../../shared/view-spec';
import { heap, kernel, Scratch } from '../kernel/kernel';
import { Sample } from '../match/anchors';
import { LineText } from '../match/line-text';
import { Matcher } from '../match/matcher';
import { LF } from '../text/plain-text';

const scratch = new Scratch();
const LINE = 'a line to warm the kernel with\n';
const ROUNDS = 20;

/** Runs the hot loops until V8 has optimised them, so that the first key press is as quick as the next. */
export function warmUp(_: undefined): void {
  const sample = LINE.repeat(2000);
  const start = scratch.reserve(sample.length);
  const text = { start, end: start + heap.bytes.write(sample, start), terminator: LF, flags: 0 };
  const matcher = new Matcher(
    parseQuery({ ...NO_FILTER, query: 'warm -cold' }),
    new Sample(Buffer.from(sample)),
  );
  for (let round = 0; round < ROUNDS; round++) {
    kernel.survey(text.start, text.end, LF);
    matcher.select(text);
    matcher.marks(new LineText(LINE)).next();
  }
  matcher.dispose();
}
