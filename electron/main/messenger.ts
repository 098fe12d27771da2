import type { WebContents } from 'electron';
import { CHANNELS } from '../../shared/channels';
import { messageOf } from '../../shared/errors';
import type { MainEvent } from '../../shared/ipc';
import { PREFERENCES, type PageSettings } from '../../shared/settings';
import { isCancellation } from '../engine/system';

/** Sends events to the page. Those that come before it is listening wait for it. */
export class Messenger {
  private waiting?: MainEvent[] = [];
  private outgoing: MainEvent[] = [];

  constructor(private readonly page: WebContents) {
    page.on('render-process-gone', () => (this.waiting ??= []));
  }

  get isListening(): boolean {
    return !this.waiting;
  }

  pageIsListening(): void {
    const waiting = this.waiting ?? [];
    this.waiting = undefined;
    for (const event of waiting) this.send(event);
  }

  send(event: MainEvent): void {
    if (this.waiting) return void this.waiting.push(event);
    // Electron may run other promises from within `send`, and their events must not overtake this one.
    if (this.outgoing.push(event) > 1) return;
    for (const next of this.outgoing) if (!this.page.isDestroyed()) this.page.send(CHANNELS.event, next);
    this.outgoing = [];
  }

  /** The page is given its own share of them, and not the rest. */
  sendSettings(settings: PageSettings): void {
    const names = [...Object.keys(PREFERENCES), 'recent'] as (keyof PageSettings)[];
    this.send({
      type: 'settings',
      settings: Object.fromEntries(names.map((name) => [name, settings[name]])) as unknown as PageSettings,
    });
  }

  /** Shows the user an error. Cancelling is not one. */
  readonly report = (error: unknown): void => {
    if (!isCancellation(error)) this.send({ type: 'problem', message: messageOf(error) });
  };
}
