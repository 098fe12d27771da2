import './rows.css';
import { memo, type CSSProperties, type ReactElement, type ReactNode } from 'react';
import { plural } from '../../shared/format';
import { CONTROL_CHARACTERS, showControls } from '../../shared/placeholders';
import type { Row, Span } from '../../shared/rows';
import { useSettings } from '../hooks/stores';
import type { LaidRow } from '../state/layout';
import { cssOf } from './ansi-style';
import { colourOfMark, highlightsIn, tonesOf, tonesOfEntry } from './colours';
import { cutByLayers, spansOf } from './segments';

interface Props {
  laid: LaidRow;
  /** The selected text, in columns of the line. */
  selectedFrom: number;
  selectedTo: number;
}

export const RowView = memo(function RowView({
  laid,

  selectedFrom,
  selectedTo,
}: Props): ReactElement {
  const { row, text, from, breaks, leftOut, isLong } = laid;
  const coloursLevels = useSettings((settings) => settings.coloursLevels);
  const highlights = useSettings((settings) => settings.highlights);
  const original = row.text.slice(from - row.from, from - row.from + text.length);
  const layers = {
    ansi: row.styles,
    // A line that brings its own colours keeps them.
    tone:
      coloursLevels && from === 0 && row.styles.length === 0
        ? row.entry
          ? tonesOfEntry(row.entry)
          : tonesOf(text)
        : [],
    highlight: highlightsIn(original, from, highlights),
    control: spansOf(original, from, CONTROL_CHARACTERS),
    selected: selectedTo > selectedFrom ? [{ start: selectedFrom, end: selectedTo }] : [],
  };
  const drawStretch = (stretch: Span): ReactNode[] =>
    cutByLayers(stretch, layers).map(
      ({ start, end, within: { ansi, tone, highlight, control, selected } }) => {
        const piece = text.slice(start - from, end - from);
        const className = [
          tone && `tone-${tone.tone}`,
          highlight && 'highlight',
          control && 'control',
          selected && 'selected',
        ]
          .filter(Boolean)
          .join(' ');
        if (!className && !ansi) return piece;
        return (
          <span
            key={start}
            className={className || undefined}
            style={
              highlight
                ? ({ '--highlight': `var(--highlight-${highlight.colour})` } as CSSProperties)
                : ansi && !selected
                  ? cssOf(ansi.style)
                  : undefined
            }
          >
            {piece}
          </span>
        );
      },
    );
  // Marks are outermost, so that each is one element around exactly the matched letters.
  const drawLine = (line: Span): ReactNode[] =>
    cutByLayers(line, { mark: row.marks }).flatMap((piece): ReactNode[] => {
      if (!piece.within.mark) return drawStretch(piece);
      return [
        <mark key={piece.start} data-term={colourOfMark(piece.within.mark)}>
          {drawStretch(piece)}
        </mark>,
      ];
    });

  return (
    <div className={isLong ? 'row-text' : 'row-text slides'}>
      {breaks.map((start, index) => (
        <div key={index} data-from={from + start}>
          {drawLine({ start: from + start, end: from + (breaks[index + 1] ?? text.length) })}
        </div>
      ))}
      {leftOut > 0 && (
        <div
          className="left-out"
          data-note={`About ${plural(leftOut, 'more character')}. Scroll sideways to read on.`}
        />
      )}
    </div>
  );
});

/** The number is drawn by CSS, so that a row's text is its line. `root` is what all the paths of a set start with. */
export function Gutter({ row: { ref, path }, root = '' }: { row: Row; root?: string }): ReactElement {
  return (
    <div className="row-gutter" data-number={ref.line + 1}>
      {path && (
        <span className="row-file name" title={path}>
          <bdi>{showControls(path.slice(root.length))}</bdi>
        </span>
      )}
    </div>
  );
}
