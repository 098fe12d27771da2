import { useState, type DragEvent, type ReactElement, type ReactNode } from 'react';
import { showProblem } from '../state/messages';

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer.types.includes('Files');

/** The whole window, which opens the files that are dropped on it. */
export function DropZone({ children }: { children: ReactNode }): ReactElement {
  const [isOver, setOver] = useState(false);
  const onDragOver = (event: DragEvent): void => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    setOver(true);
  };
  const onDrop = (event: DragEvent): void => {
    setOver(false);
    if (!carriesFiles(event)) return;
    event.preventDefault();
    showProblem(undefined);
    window.trawl.openDropped([...event.dataTransfer.files]);
  };
  return (
    <div
      className="app"
      onDragOver={onDragOver}
      onDragLeave={(event) => setOver(isOver && event.relatedTarget !== null)}
      onDrop={onDrop}
    >
      {children}
      {isOver && <div className="drop-hint">Drop to open</div>}
    </div>
  );
}
