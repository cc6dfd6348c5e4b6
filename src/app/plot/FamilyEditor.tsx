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

/** Text with a mistake in it, by the good version that it was begun from, so that a look at another tab does not lose it. */
const drafts = new Map<string, { text: string; error: LupasError }>();

export function FamilyEditor({ text, takesOperators, fault: computed, onChange }: Props): ReactNode {
  const [id, typing] = [useId(), useTyping()];
  const [, setRevision] = useState(0);
  const draft = drafts.get(text);
  const [shown, fault] = [draft?.text ?? text, (draft?.error as Props["fault"]) ?? computed];
  const markup = useMemo(() => outcomeOf(() => programMarkup(programOf(text))).value, [text]);
  const edit = (next: string): void => {
    const { error } = outcomeOf(() => onChange(next));
    drafts.delete(text);
    if (error) drafts.set(text, { text: next, error });
    setRevision((count) => count + 1);
  };
  const itemsOf = (heading: string, entries: Readonly<Record<string, string>>): MenuItem[] =>
    Object.values(entries).map((entry, k) => ({
      label: programOf(entry).name ?? "",
      heading: k === 0 ? heading : undefined,
      run: () => edit(entry),
    }));
  const save = (): void =>
    notify(
      `Saved ${download(new Blob([shown], { type: "text/plain" }), outcomeOf(() => programOf(text).name).value ?? "Family", "family")}.`,
    );
  return (
    <section className="family-editor" aria-label="Typed family">
      <div className="flat-bar">
        <Menu
          label="Catalogue"
          icon={<Library />}
          items={() => [
            ...(takesOperators ? itemsOf("Operators", CATALOGUE_OPERATORS) : []),
            ...itemsOf("Bases", CATALOGUE_BASES),
          ]}
        />
        <button onClick={save}>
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

function MarkedLine({ text, place: { span } }: { text: string; place: Place }): ReactNode {
  return (
    <code aria-hidden>
      {text.slice(0, span[0]).split("\n").at(-1)}
      <mark>{text.slice(...span)}</mark>
      {text.slice(span[1]).split("\n")[0]}
    </code>
  );
}
