import { memo, useEffect, useEffectEvent, useState, type KeyboardEvent, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { VARYING, type Template, type TemplateList } from '../../shared/templates';
import { chooseTemplate, hideTemplate, leaveTemplate, TEMPLATE_LIST_ID } from '../actions/templates';
import { shortcutOf } from '../commands/shortcuts';
import { showToast } from '../state/messages';
import type { Tab } from '../state/tab';
import { TemplateRow, type RowActions } from './TemplateRow';

const PAGE = 8;
const idOf = (place: number): string => `${TEMPLATE_LIST_ID}-${place}`;

function earliestOf(templates: Template[]): Template | undefined {
  const news = templates.filter(({ change }) => change === 'new');
  return news.length > 1 ? news.reduce((a, b) => (b.first < a.first ? b : a)) : undefined;
}

export const TemplateOptions = memo(function TemplateOptions({
  tab,
  list,
  chosen,
}: {
  tab: Tab;
  list?: TemplateList;
  chosen?: string;
}): ReactElement {
  const templates = list?.templates ?? [];
  const part = useStore(tab.store, ({ templatePart }) => templatePart);
  // By its text, which holds while other rows come and go; and once it has gone itself, by its place.
  const [wanted, setWanted] = useState<{ text?: string; place: number }>({ place: 0 });
  const found = templates.findIndex(({ text }) => text === wanted.text);
  const current = found >= 0 ? found : Math.min(wanted.place, templates.length - 1);
  const hasOthers = templates.length > 1;
  const showCurrent = useEffectEvent(() =>
    document.getElementById(idOf(current))?.scrollIntoView({ block: 'nearest' }),
  );
  useEffect(() => showCurrent(), [hasOthers]);
  const point = (template: Template): void =>
    setWanted({ text: template.text, place: hasOthers ? templates.indexOf(template) : wanted.place });
  const actions: RowActions = {
    choose(template, templatePart) {
      point(template);
      if (template.text === chosen) return tab.store.setState({ templatePart });
      if (template.change === 'gone')
        showToast(
          `Its entries are all outside the range. Zoom out (${shortcutOf('zoomOutOfRange')}) to see them.`,
        );
      chooseTemplate(tab, template.text, templatePart);
    },
    hide(template) {
      point(template);
      hideTemplate(tab, template.text);
    },
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const template = templates[current];
    if (!template || event.ctrlKey || event.altKey || event.metaKey) return;
    const moveTo = (place: number): void => {
      const within = Math.max(0, Math.min(templates.length - 1, place));
      point(templates[within]!);
      document.getElementById(idOf(within))?.scrollIntoView({ block: 'nearest' });
    };
    const stepToPart = (step: number): void => {
      const next = (template.text === chosen ? (part ?? 0) : 0) + step;
      if (next >= 0 && next < template.text.split(VARYING).length)
        actions.choose(template, next || undefined);
    };
    const act = {
      ArrowUp: () => moveTo(current - 1),
      ArrowDown: () => moveTo(current + 1),
      PageUp: () => moveTo(current - PAGE),
      PageDown: () => moveTo(current + PAGE),
      Home: () => moveTo(0),
      End: () => moveTo(Infinity),
      ArrowLeft: () => stepToPart(-1),
      ArrowRight: () => stepToPart(1),
      Enter: () => actions.choose(template),
      Backspace: () => leaveTemplate(tab),
      Delete: () => actions.hide(template),
      '-': () => actions.hide(template),
    }[event.key];
    if (act) event.preventDefault();
    act?.();
  };
  const earliest = earliestOf(templates);
  return (
    <div
      id={TEMPLATE_LIST_ID}
      className="template-list"
      role="listbox"
      aria-label="List of templates"
      aria-activedescendant={current >= 0 ? idOf(current) : undefined}
      tabIndex={0}
      data-first
      onKeyDown={onKeyDown}
    >
      {templates.map((template, place) => (
        <TemplateRow
          key={template.text}
          id={idOf(place)}
          template={template}
          list={list!}
          isChosen={template.text === chosen}
          isCurrent={place === current}
          isEarliest={template === earliest}
          shownPart={template.text === chosen ? part : undefined}
          actions={actions}
        />
      ))}
    </div>
  );
});
