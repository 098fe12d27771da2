import type { ReactElement } from 'react';
import { COMMANDS, MENUS } from '../../shared/commands';
import { SYNTAX } from '../../shared/query/syntax';
import { shortcutOf, shortcutsOf, titleOf } from '../commands/shortcuts';
import { Modal } from '../ui/Modal';

export function HelpSheet(): ReactElement {
  return (
    <Modal title={titleOf('help')} width={880}>
      <div className="help" tabIndex={0} data-first data-selectable>
        <h3>Keywords keep the lines that</h3>
        <dl className="syntax">
          {SYNTAX.map(([typed, meaning]) => (
            <div key={typed}>
              <dt>
                <code className="term">{typed}</code>
              </dt>
              <dd>{meaning}</dd>
            </div>
          ))}
        </dl>
        <p className="hint">
          Everything else is literal. Single-letter keys work in the rows: Esc leaves the filter box, and /
          goes back to it. In the rows, Esc cancels long work.
        </p>
        <div className="keys">
          {MENUS.map((menu) => (
            <section key={menu}>
              <h3>{menu}</h3>
              <dl>
                {COMMANDS.filter((command) => command.menu === menu && shortcutOf(command.id)).map(
                  ({ id, label }) => (
                    <div key={id}>
                      <dt>{label.replace('…', '')}</dt>
                      <dd>
                        {shortcutsOf(id).map((key) => (
                          <kbd key={key}>{key}</kbd>
                        ))}
                      </dd>
                    </div>
                  ),
                )}
              </dl>
            </section>
          ))}
        </div>
      </div>
    </Modal>
  );
}
