import { isMerged } from '../view/order/order-of';
import type { View } from '../view/view';
import { emitMerged } from './emit-merged';
import { emitSorted } from './emit-sorted';
import { Emitter, passOver, type EmitOptions } from './emitter';
import { settledSpans } from './spans';

/** A view's rows as bytes, counting whatever has not been counted yet on the way. A piece stays valid until the one after the next is asked for. */
export async function* emit(view: View, options: EmitOptions): AsyncGenerator<Uint8Array, void> {
  if (view.filter.sort) return yield* emitSorted(view, options);
  if (isMerged(view)) return yield* emitMerged(view, options);
  const emitter = new Emitter(view, options);
  for await (const span of settledSpans(view, options)) {
    try {
      yield* emitter.emit(span);
    } catch (error) {
      passOver(error, view, span.file, options);
      span.stoppedAt = emitter.stopIn(span);
    }
  }
}
