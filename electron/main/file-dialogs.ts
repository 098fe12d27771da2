import { dirname } from 'node:path';
import { app, dialog, type BrowserWindow, type OpenDialogOptions } from 'electron';
import type { Workspace } from './workspace';

/** The system's file dialogs. They start beside the file in view. */
export class FileDialogs {
  constructor(
    private readonly window: BrowserWindow,
    private readonly workspace: Workspace,
  ) {}

  async choose(
    title: string,
    ...properties: NonNullable<OpenDialogOptions['properties']>
  ): Promise<string[]> {
    const { active } = this.workspace;
    // The dialog would look into that folder, on this thread.
    const defaultPath =
      active?.canReopen && !active.browser.isWaiting ? dirname(active.spec.paths[0]!) : app.getPath('home');
    return (await dialog.showOpenDialog(this.window, { title, defaultPath, properties })).filePaths;
  }

  async chooseFile(title: string): Promise<string | undefined> {
    return (await this.choose(title, 'openFile'))[0];
  }

  /** Throws for a file that is being viewed. */
  async chooseTarget(defaultPath: string): Promise<string | undefined> {
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath,
      properties: ['showOverwriteConfirmation'],
    });
    if (canceled || !filePath) return undefined;
    await this.workspace.engine.refuseViewed(filePath);
    return filePath;
  }
}
