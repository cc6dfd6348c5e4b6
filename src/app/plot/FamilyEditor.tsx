import { Library, Save } from "lucide-react";
import { type ReactNode, useId, useMemo, useState } from "react";
import { type LupasError, outcomeOf } from "../../basis/errors.ts";
import { CATALOGUE_BASES, CATALOGUE_OPERATORS } from "../../basis/language/catalogue.ts";
import { programOf } from "../../basis/language/family.ts";
import type { Place } from "../../basis/language/syntax.ts";
import { programMarkup } from "../../figures/typeset.ts";
import { download } from "../commands/exporting.ts";
import { notify } from "../state/notices.ts";
import { Menu, type MenuItem } from "../ui/Menu.tsx";
import { useTyping } from "./FormulaField.tsx";
import { MarkupView } from "./MarkupView.tsx";

interface Props {
  /** The last good version. */
  readonly text: string;
  /** Whether it is for an operator, which needs no basis. */
  readonly takesOperators?: boolean;
  /** What went wrong in computing with it. */
  readonly fault?: { readonly message: string; readonly place?: Place };
  /** Throws to refuse the text. */
  onChange(text: string): void;
}

/**
 * Text with a mistake in it, by the good version that it was begun from, so that a look at another tab does
 * not lose it.
 */
const drafts = new Map<string, { text: string; error: LupasError }>();

/**
 * The editor for a family of bases that the user types as formulas. Good text takes effect at once and is
 * shown typeset below. Text with a mistake stays in the editor as a draft.
 */
export function FamilyEditor({ text, takesOperators, fault: computingFault, onChange }: Props): ReactNode {
  const id = useId();
  const typing = useTyping();
  // The drafts are kept outside React, so a change to them has to ask for a render.
  const [, setRevision] = useState(0);
  const draft = drafts.get(text);
  const shown = draft?.text ?? text;
  const fault: Props["fault"] = draft?.error ?? computingFault;
  const markup = useMemo(() => outcomeOf(() => programMarkup(programOf(text))).value, [text]);
  const edit = (next: string): void => {
    const { error } = outcomeOf(() => onChange(next));
    drafts.delete(text);
    if (error) drafts.set(text, { text: next, error });
    setRevision((count) => count + 1);
  };
  return (
    <section className="family-editor" aria-label="Typed family">
      <div className="flat-bar">
        <Menu
          label="Catalogue"
          icon={<Library />}
          items={() => [
            ...(takesOperators ? catalogueItems("Operators", CATALOGUE_OPERATORS, edit) : []),
            ...catalogueItems("Bases", CATALOGUE_BASES, edit),
          ]}
        />
        <button onClick={() => saveFamily(shown, text)}>
          <Save />
          <span>Save as .family</span>
        </button>
      </div>
      <textarea
        aria-label="The family's formulas"
        aria-invalid={!!fault}
        aria-describedby={id}
        autoCapitalize="off"
        spellCheck={false}
        value={shown}
        onChange={({ target }) => typing.type(() => edit(target.value))}
        onBlur={typing.end}
      />
      {fault ? (
        <p id={id} role="alert" className="family-fault">
          {fault.place && <MarkedLine text={shown} place={fault.place} />}
          {fault.message}
        </p>
      ) : (
        <p id={id} className="note">
          Define b(n,k,t), and perhaps an operator L(n,x) of f. You can use sum, prod, int, jackson, binom,
          bern, qnum and qbinom.
        </p>
      )}
      <div className="typeset" tabIndex={0} role="group" aria-label="The formulas as they were read">
        {markup && <MarkupView className="formulas" markup={markup} />}
      </div>
    </section>
  );
}

/** Saves the text as it stands, mistakes included, under the name in its last good version. */
function saveFamily(text: string, lastGood: string): void {
  const name = outcomeOf(() => programOf(lastGood).name).value ?? "Family";
  notify(`Saved ${download(new Blob([text], { type: "text/plain" }), name, "family")}.`);
}

function catalogueItems(
  heading: string,
  entries: Readonly<Record<string, string>>,
  load: (text: string) => void,
): MenuItem[] {
  return Object.values(entries).map((entry, k) => ({
    label: programOf(entry).name ?? "",
    heading: k === 0 ? heading : undefined,
    run: () => load(entry),
  }));
}

/** The line that holds a mistake, with the mistake marked. */
function MarkedLine({ text, place: { span } }: { text: string; place: Place }): ReactNode {
  return (
    <code aria-hidden>
      {text.slice(0, span[0]).split("\n").at(-1)}
      <mark>{text.slice(...span)}</mark>
      {text.slice(span[1]).split("\n")[0]}
    </code>
  );
}
