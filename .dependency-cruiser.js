const TESTS = '\\.(test|spec)\\.ts$';

const forbid = (name, from, to) => ({
  name,
  severity: 'error',
  from: { path: from, pathNot: TESTS },
  to: { path: to },
});

/**
 * Rules for the folders (or files) of `root`, listed from the top layer down. Each may import only those
 * in the layers below it: not those above, nor those that share its layer.
 * @param {string} root
 * @param {string[][]} layers
 */
function layered(root, layers) {
  const pathOf = (names) => `^${root}/(${names.join('|')})[/.]`;
  const downward = layers.flatMap((layer, depth) =>
    layer.flatMap((name) => {
      const barred = layers
        .slice(0, depth + 1)
        .flat()
        .filter((other) => other !== name);
      return barred.length > 0
        ? forbid(`${root}/${name} imports only downward`, pathOf([name]), pathOf(barred))
        : [];
    }),
  );
  // Otherwise a new folder would be free of all the rules.
  const unlisted = { path: `^${root}/`, pathNot: pathOf(layers.flat()) };
  return [...downward, { name: `all of ${root} is in a layer`, severity: 'error', from: {}, to: unlisted }];
}

const packages = (...names) => `(^|/)node_modules/(@types/)?(${names.join('|')})/`;
const ELECTRON = [packages('electron'), '^electron$'];
// Any entry of zustand but the vanilla one brings React with it.
const REACT = [packages('[^/]*react[^/]*', 'radix-ui', 'cmdk'), 'node_modules/zustand/(?!(esm/)?vanilla)'];

export default {
  forbidden: [
    ...layered('renderer', [
      ['main'],
      ['app'],
      [
        'bookmarks',
        'detail',
        'dialogs',
        'files',
        'filter',
        'find',
        'pane',
        'split',
        'status',
        'summary',
        'tabs',
        'templates',
        'timeline',
        'toolbar',
        'welcome',
      ],
      ['rows'],
      ['commands'],
      ['hooks'],
      ['actions'],
      ['state', 'ui', 'styles'],
    ]),
    forbid('no React below the components', '^(shared|renderer/(state|actions))/', REACT),
    forbid('ui knows nothing of Trawl', '^renderer/ui/', '^shared/'),

    ...layered('electron/engine', [
      ['testing'],
      ['index', 'system'],
      ['session'],
      ['sinks'],
      ['view'],
      ['files'],
      ['threads'],
      ['worker'],
      ['base'],
    ]),
    ...layered('electron/engine/worker', [
      ['tasks'],
      ['output', 'summary', 'sort', 'remember', 'sample', 'unpack'],
      ['block', 'disk'],
      ['match'],
      ['values', 'templates'],
      ['time'],
      ['fields'],
      ['text'],
      ['kernel'],
    ]),
    {
      name: 'the fronts use the engine through its entry files',
      severity: 'error',
      from: { path: '^electron/(?!engine/)', pathNot: TESTS },
      to: { path: '^electron/engine/(?!(index|system)\\.ts$)' },
    },
    forbid('only the catalog changes a file', '^electron/engine/(?!files/)', '/files/file-state\\.ts$'),

    // renderer → shared ← electron, and main, cli → arguments → engine.
    forbid('shared stands alone', '^shared/', '^(electron|renderer)/'),
    forbid('the page is apart from electron/', '^renderer/', '^electron/'),
    forbid('electron/ is apart from the page', '^electron/', '^renderer/'),
    forbid('the window is apart from the terminal', '^electron/(main|preload)/', '^electron/cli/'),
    forbid('the terminal is apart from the window', '^electron/cli/', '^electron/main/'),
    forbid(
      'arguments and their hand-over are below both fronts',
      '^electron/(arguments|handover)/',
      '^electron/(main|cli)/',
    ),
    forbid(
      'the engine is below both fronts',
      '^electron/engine/',
      '^electron/(main|cli|arguments|handover)/',
    ),
    forbid(
      'no Electron outside the window',
      '^(shared|renderer|electron/(cli|arguments|handover|engine))/',
      ELECTRON,
    ),
    {
      name: 'no Node in the page',
      severity: 'error',
      from: { path: '^(shared|renderer)/', pathNot: TESTS },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'no-circular',
      severity: 'error',
      from: { pathNot: '^electron/tooling/' },
      to: { circular: true },
    },
  ],
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^(renderer/vite\\.config|electron/packaging/node_modules)' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
