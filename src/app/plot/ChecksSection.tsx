import { Check as Tick, Minus, X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { create } from "zustand";
import type { Basis } from "../../basis/basis.ts";
import { type Check, CHECK_LABELS, describeCheck, listedChecks, type Witness } from "../../basis/checks.ts";
import { messageOf } from "../../basis/errors.ts";
import { Section } from "../ui/Section.tsx";
import { newPlotClient } from "./client.ts";
import { Subscripted } from "./legend-parts.tsx";

/** The failures that the plot marks, each under its label. A witness says where a check fails. */
export const useWitnesses = create<{ witnesses: readonly (readonly [string, Witness])[] }>(() => ({
  witnesses: [],
}));

/** Many sound bases lack the other properties, so those are marked only on request. */
const ALWAYS_MARKED: readonly string[] = [
  CHECK_LABELS.partitionOfUnity,
  CHECK_LABELS.nonNegative,
  CHECK_LABELS.endPoints,
];

/** A client of its own, so that a request for checks does not displace the request for a figure. */
const client = newPlotClient();

/** The panel section that says which properties the basis has at this degree, such as partition of unity. */
export function ChecksSection({ basis, degree }: { basis: Basis; degree: number }): ReactNode {
  const isTyped = basis.family === "formula";
  return (
    <Section title={isTyped ? "Checks of the typed family" : "Checks"} open={isTyped} key={String(isTyped)}>
      <CheckList request={JSON.stringify({ basis, degree })} degree={degree} />
    </Section>
  );
}

/** `request` is JSON, so that an equal basis in a new object does not start the checks again. */
function CheckList({ request, degree }: { request: string; degree: number }): ReactNode {
  const [answer, setAnswer] = useState<{ request?: string; checks?: [string, Check][]; problem?: string }>(
    {},
  );
  const [chosen, choose] = useState<string>();
  const isCurrent = answer.request === request;
  useEffect(() => {
    client.run("checks", JSON.parse(request) as { basis: Basis; degree: number }).then(
      (checks) => checks && setAnswer({ request, checks: listedChecks(checks) }),
      (error: unknown) => setAnswer({ request, problem: messageOf(error) }),
    );
  }, [request]);
  useEffect(() => () => client.cancel(), []);
  useEffect(() => {
    const marked = (isCurrent ? (answer.checks ?? []) : []).filter(([label]) =>
      chosen ? label === chosen : ALWAYS_MARKED.includes(label),
    );
    useWitnesses.setState({
      witnesses: marked.flatMap(([label, { witness }]) =>
        witness ? [[`Fails: ${label}`, witness] as const] : [],
      ),
    });
    return () => useWitnesses.setState({ witnesses: [] });
  }, [answer, isCurrent, chosen]);
  return (
    <div className="checks" aria-busy={!isCurrent}>
      {answer.problem && <p className="note warning">Not checked: {answer.problem}.</p>}
      <ul>
        {answer.checks?.map(([label, check], k) => (
          <li key={k} data-holds={String(check.holds)}>
            <Verdict holds={check.holds} />
            <b>{label}</b>
            {!!check.witness?.places.length && (
              <button
                className="link"
                aria-label={`Show where it fails: ${label}`}
                aria-pressed={chosen === label}
                onClick={() => choose(chosen === label ? undefined : label)}
              >
                {chosen === label ? "Hide" : "Show"}
              </button>
            )}
            <small>
              <Subscripted text={describeCheck(check)} />
            </small>
          </li>
        ))}
      </ul>
      <p className="note">
        These are samples at degree {degree} and the present parameters, so a pass is no proof.
      </p>
    </div>
  );
}

function Verdict({ holds }: Pick<Check, "holds">): ReactNode {
  if (holds === null) return <Minus aria-label="Not checked" />;
  return holds ? <Tick aria-label="Passes" /> : <X aria-label="Fails" />;
}
