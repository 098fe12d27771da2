import { execFileSync } from 'node:child_process';
import { hasCommand, installPackages, isRoot } from '../electron/cli/runtime/system-packages';
import { expect, test } from './support/test';

/** A press as another layout gives it. `modifiers` has 1 for Alt, 2 for Ctrl, 4 for Cmd and 8 for Shift. */
async function pressAs({ page }, key, code, modifiers = 0, text = key) {
  const devTools = await page.context().newCDPSession(page);
  for (const type of ['keyDown', 'keyUp'])
    await devTools.send('Input.dispatchKeyEvent', {
      type,
      key,
      code,
      modifiers,
      text: type === 'keyDown' ? text : '',
    });
  await devTools.detach();
}

const current = (trawl) => trawl.lines.locator('.is-current');

test('on a Russian layout, keys are commands in the rows and letters in the filter', async ({
  launch,
  files,
}) => {
  const trawl = await launch(files.lines('a.log', 30));
  await trawl.row(3).click();
  await pressAs(trawl, 'о', 'KeyJ');
  await expect(current(trawl)).toHaveAttribute('data-line', '4');
  await pressAs(trawl, 'ь', 'KeyM');
  await pressAs(trawl, 'П', 'KeyG', 8);
  await expect(current(trawl)).toHaveAttribute('data-line', '30');
  await pressAs(trawl, 'х', 'BracketLeft');
  await expect(current(trawl)).toHaveAttribute('data-line', '4');
  await pressAs(trawl, '.', 'Slash');
  await pressAs(trawl, 'о', 'KeyJ');
  await pressAs(trawl, 'ь', 'KeyM');
  await expect(trawl.filter).toHaveValue('оь');
});

test("told that it is on macOS, the page leaves Option's characters to the filter", async ({
  launch,
  files,
}) => {
  const trawl = await launch(files.lines('a.log', 30));
  await trawl.page.addInitScript(() => Object.defineProperty(navigator, 'userAgent', { value: 'Macintosh' }));
  await trawl.page.reload();
  await trawl.filter.focus();
  await trawl.page.evaluate(() => {
    window.taken = [];
    addEventListener('keydown', (event) => event.defaultPrevented && window.taken.push(event.key));
  });
  await pressAs(trawl, 'ł', 'KeyL', 1);
  await pressAs(trawl, 'ś', 'KeyS', 1);
  await pressAs(trawl, 'Dead', 'KeyU', 1, '');
  await pressAs(trawl, 'ç', 'KeyC', 5, '');
  expect(await trawl.page.evaluate(() => window.taken)).toEqual(['ç']);
  await expect(trawl.page.getByRole('button', { name: /^Match case/i })).toHaveAttribute(
    'aria-pressed',
    'true',
  );
});

test('Copy and Select All act on what has the focus', async ({ launch, files }) => {
  const trawl = await launch(files.write('a.log', 'alphabetic order\nsecond line\n'));
  const copies = async (text) => {
    await trawl.chooseFromMenu('copy');
    await expect.poll(() => trawl.clipboard()).toBe(text);
  };
  await trawl.row(1).click();
  await trawl.press('d');
  await trawl.page.locator('pre.detail span').dblclick({ position: { x: 9, y: 5 } });
  await copies('alphabetic');
  await trawl.app.evaluate(({ clipboard }) => clipboard.writeText(''));
  await trawl.press('ControlOrMeta+Shift+P');
  await trawl.page.getByRole('option', { name: /^Copy\s*(Ctrl|⌘)/ }).click();
  await expect.poll(() => trawl.clipboard()).toBe('alphabetic');
  await trawl.press('F1', 'ControlOrMeta+a', 'ControlOrMeta+c');
  await expect.poll(() => trawl.clipboard()).toMatch(/^Keywords keep/);
  await trawl.press('Escape');
  await expect(trawl.page.locator('pre.detail')).toBeFocused();
  await trawl.chooseFromMenu('selectAll');
  await copies('alphabetic order');
  await trawl.row(2).click();
  await copies('second line');

  await trawl.filter.focus();
  await trawl.chooseFromMenu('selectAll');
  await trawl.press('ControlOrMeta+a');
  await trawl.app.evaluate(({ clipboard }) => clipboard.writeText(''));
  await copies('second line');
  await trawl.filter.fill('ord');
  await trawl.chooseFromMenu('selectAll');
  await copies('ord');

  await trawl.press('ControlOrMeta+g');
  await trawl.page.keyboard.type('12');
  await trawl.chooseFromMenu('selectAll');
  await copies('12');
});

test('after Alt+↑ with Alt let go first, typing goes on in the filter', async ({ launch, files }) => {
  // Keys sent through Chromium's own protocol never reach the menu bar.
  if (isRoot && process.platform === 'linux' && !hasCommand('xdotool'))
    installPackages(['xdotool'], 'A test needs xdotool');
  test.skip(!hasCommand('xdotool') || !process.env.DISPLAY, 'needs xdotool');
  const trawl = await launch(files.lines('a.log', 30));
  await trawl.filter.fill('line');
  await trawl.press('Enter');
  await trawl.filter.fill('');
  const window = await trawl.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].getNativeWindowHandle().readUInt32LE(),
  );
  const xdotool = (words) => execFileSync('xdotool', words.split(' '));
  xdotool(`windowfocus --sync ${window} sleep 0.2 keydown alt sleep 0.1 keydown Up`);
  await expect(trawl.filter).toHaveValue('line');
  xdotool('keyup alt keyup Up sleep 0.3 key s');
  await expect(trawl.filter).toHaveValue('lines');
});
