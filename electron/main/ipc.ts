import { ipcMain, type IpcMainEvent, type IpcMainInvokeEvent, type WebContents } from 'electron';
import * as v from 'valibot';
import { CHANNELS } from '../../shared/channels';
import { messageOf } from '../../shared/errors';
import { REQUESTS, type AnswerTo, type Reply, type RequestName, type RequestOf } from '../../shared/ipc';
import { isCancellation } from '../engine/system';
import { PAGE_URL } from './page';

export type Handlers = {
  [Name in RequestName]: (request: RequestOf<Name>) => AnswerTo<Name> | Promise<AnswerTo<Name>>;
};

const requestName = v.picklist(Object.keys(REQUESTS) as RequestName[]);
const droppedPaths = v.array(v.pipe(v.string(), v.nonEmpty()));

/** The one way in from the page. Every message is checked for its sender and its shape. */
export function listenTo(page: WebContents, handlers: Handlers, onDrop: (paths: string[]) => void): void {
  const isFromPage = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    sender === page && senderFrame?.parent === null && senderFrame.url.startsWith(PAGE_URL);

  ipcMain.handle(
    CHANNELS.request,
    async (event, name: unknown, payload: unknown): Promise<Reply<RequestName>> => {
      const request =
        isFromPage(event) && v.is(requestName, name) ? v.safeParse(REQUESTS[name], payload) : undefined;
      if (!request?.success) return { problem: 'The request was refused' };
      try {
        const handle = handlers[name as RequestName] as (request: unknown) => Promise<AnswerTo<RequestName>>;
        return { answer: await handle(request.output) };
      } catch (error) {
        return isCancellation(error) ? {} : { problem: messageOf(error) };
      }
    },
  );

  ipcMain.on(CHANNELS.drop, (event, paths: unknown) => {
    if (isFromPage(event) && v.is(droppedPaths, paths)) onDrop(paths);
  });
}
