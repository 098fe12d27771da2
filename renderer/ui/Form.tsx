import { useContext, useState, type ComponentProps, type ReactElement, type ReactNode } from 'react';
import { CloseDialog } from './close-dialog';

interface FormProps {
  action: string;
  /** Why the form cannot be submitted as it stands. */
  problem?: string;
  /** An action that may be refused. It gives the reason, and the dialog then stays open. */
  attempt?: () => Promise<string | undefined>;
  onSubmit?: () => void;
  /** A second button, before that of the action. */
  other?: ReactNode;
  children: ReactNode;
}

/** The body of a dialog that ends in one action, which also closes it. */
export function Form({ action, problem, attempt, onSubmit, other, children }: FormProps): ReactElement {
  const close = useContext(CloseDialog);
  const [refusal, setRefusal] = useState<string>();
  const finish = (): void => {
    close();
    onSubmit?.();
  };
  return (
    <form
      className="form"
      onChange={() => setRefusal(undefined)}
      onSubmit={(event) => {
        event.preventDefault();
        if (attempt) void attempt().then((found) => (found ? setRefusal(found) : finish()));
        else finish();
      }}
    >
      {children}
      <footer className="inline">
        <p className="hint spacer" role={(problem ?? refusal) && 'alert'}>
          {problem ?? refusal}
        </p>
        {other}
        <button className="button primary" data-first disabled={problem !== undefined}>
          {action}
        </button>
      </footer>
    </form>
  );
}

export function Labelled({
  label,
  hint,
  children,
}: {
  label: string;
  hint?: string;
  children: ReactNode;
}): ReactElement {
  return (
    <div className="labelled">
      <label>
        <span>{label}</span>
        {children}
      </label>
      {hint && <p className="hint">{hint}</p>}
    </div>
  );
}

export function Choice({ children, type = 'checkbox', ...rest }: ComponentProps<'input'>): ReactElement {
  return (
    <label className="choice">
      <input type={type} {...rest} />
      {children}
    </label>
  );
}
