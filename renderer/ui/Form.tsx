import { useContext, type ComponentProps, type ReactElement, type ReactNode } from 'react';
import { CloseDialog } from './close-dialog';

interface FormProps {
  action: string;
  /** Why the form cannot be submitted as it stands. */
  problem?: string;
  onSubmit: () => void;
  children: ReactNode;
}

/** The body of a dialog that ends in one action, which also closes it. */
export function Form({ action, problem, onSubmit, children }: FormProps): ReactElement {
  const close = useContext(CloseDialog);
  return (
    <form
      className="form"
      onSubmit={(event) => {
        event.preventDefault();
        close();
        onSubmit();
      }}
    >
      {children}
      <footer className="inline">
        <p className="hint spacer" role={problem && 'alert'}>
          {problem}
        </p>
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
