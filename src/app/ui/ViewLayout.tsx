import type { ReactNode } from "react";
import { Notices } from "./Notices.tsx";

/** A view's picture with its panel beside it, or below it on a narrow screen. The panel never covers the picture. */
export function ViewLayout({
  panel,
  hidden,
  children,
}: {
  panel: ReactNode;
  hidden?: boolean;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="view" hidden={hidden}>
      <div className="stage">
        {children}
        {!hidden && <Notices />}
      </div>
      {!hidden && (
        <section className="panel" aria-label="Controls">
          {panel}
        </section>
      )}
    </div>
  );
}
