import { X } from "lucide-react";
import { useEffect, type ReactNode } from "react";
import { perform } from "../state/notices.ts";
import { setState, useStore, type Notice } from "../state/store.ts";

const READING_MS_PER_CHARACTER = 70;

export function Notices(): ReactNode {
  const notice = useStore((state) => state.notice);
  const progress = useStore((state) => state.progress);
  const caution = useStore((state) => state.caution);
  const hasDialog = useStore((state) => state.dialog !== null);
  useEffect(() => {
    if (!notice) return undefined;
    const timer = setTimeout(
      () => setState({ notice: null }),
      4000 + READING_MS_PER_CHARACTER * notice.text.length,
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
