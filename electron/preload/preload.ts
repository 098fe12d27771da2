import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNELS } from '../../shared/channels';
import type { Bridge, MainEvent } from '../../shared/ipc';

const bridge: Bridge<File> = {
  request: (name, request) => ipcRenderer.invoke(CHANNELS.request, name, request),
  onEvent(listener) {
    ipcRenderer.on(CHANNELS.event, (_, event: MainEvent) => listener(event));
  },
  openDropped(files) {
    // A `File` that the page made up has no path.
    ipcRenderer.send(CHANNELS.drop, files.map((file) => webUtils.getPathForFile(file)).filter(Boolean));
  },
};

contextBridge.exposeInMainWorld('trawl', bridge);
