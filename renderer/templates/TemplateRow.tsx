import { EyeOff } from 'lucide-react';
import { Fragment, type MouseEvent, type ReactElement } from 'react';
import { formatCount } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import { VARYING, type Template, type TemplateList } from '../../shared/templates';
import { LEVELS } from '../../shared/time/levels';
import { formatWall, SECOND, UTC } from '../../shared/time/zone';
import { Sparkline } from './Sparkline';

export interface RowActions {
  /** With a part, its values are shown too. */
  choose: (template: Template, part?: number) => void;
  hide: (template: Template) => void;
}

interface Props {
  id: string;
  template: Template;
  list: TemplateList;
  isChosen: boolean;
  isCurrent: boolean;
  /** Of the new templates, this one came first. */
  isEarliest: boolean;
  shownPart?: number;
  actions: RowActions;
}

function Figures({
  template,
  list,
  isEarliest,
}: Pick<Props, 'template' | 'list' | 'isEarliest'>): ReactElement {
  const { count, change, inside, outside, first } = template;
  if (!change) return <strong className="figures">{formatCount(count)}</strong>;
  const since = formatWall(Math.floor(first / SECOND) * SECOND, list.clock ?? UTC).slice(-8);
  return (
    <>
      <span className="change" data-change={change}>
        {change}
      </span>{' '}
      <strong className="figures">{formatCount(inside)}</strong>{' '}
      <span className={isEarliest ? 'figures clipped earliest' : 'figures clipped soft'}>
        {change === 'new'
          ? `from ${since}${isEarliest ? ', the first' : ''}`
          : `${formatCount(outside)} outside`}
      </span>
    </>
  );
}

/** An option may contain no other control. The keyboard has Delete, and the arrows to either side. */
export function TemplateRow({ id, isChosen, isCurrent, shownPart, actions, ...props }: Props): ReactElement {
  const { template, list } = props;
  const { text, level, bars, example } = template;
  const only =
    (act: () => void) =>
    (event: MouseEvent): void => {
      event.stopPropagation();
      act();
    };
  return (
    <div
      id={id}
      role="option"
      className={isCurrent ? 'template is-current' : 'template'}
      data-level={LEVELS[level]}
      aria-selected={isChosen}
      onClick={() => actions.choose(template)}
    >
      <code className="template-text" title={showControls(example.slice(0, 500))}>
        {text === '' && <span className="soft">(no text)</span>}
        {text.split(VARYING).map((piece, part) => (
          <Fragment key={part}>
            {part > 0 && (
              <span
                className={part === shownPart ? 'part is-shown' : 'part'}
                title="Show the commonest values here"
                onClick={only(() => actions.choose(template, part))}
              >
                {VARYING}
              </span>
            )}
            {showControls(piece)}
          </Fragment>
        ))}
      </code>
      <div className="template-facts">
        <Figures {...props} />
        <span className="spacer"> </span>
        {level > 0 && (
          <span className="template-level" title="The worst level among its entries">
            {LEVELS[level]}
          </span>
        )}
        {bars && list.plot && <Sparkline bars={bars} plot={list.plot} range={list.range} />}
        <span
          className="template-hide"
          title="Hide lines like this"
          aria-hidden
          onClick={only(() => actions.hide(template))}
        >
          <EyeOff size={14} strokeWidth={1.75} />
        </span>
      </div>
    </div>
  );
}
