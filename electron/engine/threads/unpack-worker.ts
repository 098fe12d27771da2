import { parentPort, workerData } from 'node:worker_threads';
import { toFault } from '../base/attempt';
import { takeOff } from '../worker/unpack/layer';
import { prepareThread } from './prepare-thread';
import { ThreadOutlet } from './unpack-outlet';
import type { UnpackMessage, UnpackSetup } from './unpack-protocol';

const setup = workerData as UnpackSetup;
prepareThread(setup.calls, setup.isForWindow);

parentPort!.on('message', ({ layer, ring }: UnpackMessage) => {
  const outlet = new ThreadOutlet(setup, ring);
  takeOff(layer, outlet).then(
    () => outlet.send({ isLast: true }),
    (error: unknown) => outlet.send({ isLast: true, fault: toFault(error) }),
  );
});
