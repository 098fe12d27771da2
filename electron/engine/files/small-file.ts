import { createReadStream } from 'node:fs';
import { UserError } from '../../../shared/errors';
import { formatBytes } from '../../../shared/format';
import { MAX_KEYWORD_CHARACTERS } from '../../../shared/limits';
import { splitKeywordList } from '../../../shared/query/parse';
import { naming } from '../base/errors';
import { iconv } from '../worker/text/codec';
import { detectEightBit } from '../worker/text/detect-legacy';
import { detectWideEncoding, findByteOrderMark } from '../worker/text/detect-unicode';

const DETECTION_BYTES = 1024 * 1024;

async function readWhole(path: string, limit: number): Promise<string> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of (path === '-'
    ? process.stdin
    : createReadStream(path)) as AsyncIterable<Buffer>) {
    size += piece.length;
    if (size > limit)
      throw new UserError(`is larger than ${formatBytes(limit)}, the most that is read for this`);
    pieces.push(piece);
  }
  const bytes = Buffer.concat(pieces);
  const from = Math.max(0, bytes.findIndex((byte) => byte >= 0x80) - 64);
  const encoding =
    findByteOrderMark(bytes)?.encoding ??
    detectWideEncoding(bytes.subarray(0, DETECTION_BYTES)) ??
    detectEightBit(bytes.subarray(from, from + DETECTION_BYTES)).encoding;
  return encoding === 'utf-8' ? bytes.toString().replace(/^\ufeff/, '') : iconv().decode(bytes, encoding);
}

/** The text of a file that is used whole, in whichever encoding it was saved. */
export function readSmallFile(path: string, limit: number): Promise<string> {
  return naming(path, readWhole(path, limit));
}

export async function readKeywordList(path: string): Promise<string[]> {
  return splitKeywordList(await readSmallFile(path, 5 * MAX_KEYWORD_CHARACTERS));
}
