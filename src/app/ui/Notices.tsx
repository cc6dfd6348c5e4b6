import { X } from "lucide-react";
import { useEffect, type ReactNode } from "react";
import { perform } from "../state/notices.ts";
import { setState, useStore, type Notice } from "../state/store.ts";

/** A notice stays for this long, and for a further reading time that grows with its text. */
const LEAST_NOTICE_MS = 4000;
const READING_MS_PER_CHARACTER = 70;

/**
 * The messages over a view: a problem, a notice that goes by itself, a caution that stays until it is
 * dismissed, and the progress of a long task.
 */
export function Notices(): ReactNode {
  const notice = useStore((state) => state.notice);
  const progress = useStore((state) => state.progress);
  const caution = useStore((state) => state.caution);
  const hasDialog = useStore((state) => state.dialog !== null);
  useEffect(() => {
    if (!notice) return undefined;
    const timer = setTimeout(
      () => setState({ notice: null }),
      LEAST_NOTICE_MS + READING_MS_PER_CHARACTER * notice.text.length,
    );
    return () => clearTimeout(timer);
  }, [notice]);

  return (
    <div className="notices">
      {!hasDialog && <Problem />}
      <div role="status">
        {notice && <Toast notice={notice} dismiss={() => setState({ notice: null })} />}
      </div>
      {caution && (
        <div role="status" className="cautionary">
          <Toast notice={{ text: caution }} dismiss={() => setState({ caution: null })} />
        </div>
      )}
      {progress && (
        <div className="toast progress">
          <p>{progress.label}…</p>
          <progress aria-label={progress.label} value={progress.fraction || undefined} />
          <button onClick={progress.cancel}>Cancel</button>
        </div>
      )}
    </div>
  );
}

/** The last error, if there is one. An open dialog shows it in place of the view, which it makes inert. */
export function Problem(): ReactNode {
  const problem = useStore((state) => state.problem);
  return (
    problem && (
      <div role="alert" className="problem">
        <Toast notice={problem} dismiss={() => setState({ problem: null })} />
      </div>
    )
  );
}

function Toast({ notice: { text, action }, dismiss }: { notice: Notice; dismiss: () => void }): ReactNode {
  return (
    <div className="toast">
      <p>{text}</p>
      {action && (
        <button type="button" onClick={() => perform(action.run)}>
          {action.label}
        </button>
      )}
      <button type="button" className="quiet icon" aria-label="Dismiss" onClick={dismiss}>
        <X />
      </button>
    </div>
  );
}
