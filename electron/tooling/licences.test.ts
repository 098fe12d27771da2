import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(path, 'utf8');
const GRANT =
  /Permission (is hereby granted|to use)|Redistribution and use|Apache License|Blue Oak|SIL OPEN FONT/i;
const lists = [
  'dist/page/licenses.md',
  ...readdirSync('dist/licenses').map((name) => `dist/licenses/${name}`),
];
const entries = lists.flatMap((path) =>
  path.endsWith('.md')
    ? read(path)
        .split(/^## (?=\S+ - \d)/m)
        .slice(1)
    : [`${/[^/]+(?=\.txt)/.exec(path)} - ${read(path)}`],
);
const nameOf = (entry) => entry.split(' ')[0];

test('every bundled package has its terms in the build', () => {
  expect(entries.filter((entry) => !GRANT.test(entry)).map(nameOf)).toEqual([]);
});

test('every package that the product imports is listed, or installed with its own terms', () => {
  const { dependencies, devDependencies } = JSON.parse(read('package.json'));
  const source = ['electron', 'renderer', 'shared']
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`.replaceAll('\\', '/')),
    )
    .filter((path) => /\.(tsx?|css)$/.test(path) && !/\.test\.|\/(testing|packaging)\//.test(path))
    .map(read)
    .join('\n');
  const imported = Object.keys(devDependencies).filter((name) =>
    new RegExp(`(from |import ?\\(?)'${name}['/]`).test(source),
  );
  expect(imported).toEqual(expect.arrayContaining(['react', 'undici', 'yauzl']));
  // radix-ui only gathers packages of its own, which are listed.
  const listed = [...entries.map(nameOf), ...Object.keys(dependencies), 'radix-ui'];
  expect(imported.filter((name) => !listed.includes(name.replace('@fontsource-variable/', '')))).toEqual([]);
  expect(listed).toContain('assemblyscript');
});
