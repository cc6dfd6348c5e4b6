import { useCallback, useState, type ReactNode, type RefCallback } from "react";
import type { Size } from "../../figures/surface/projection.ts";
import { Notices } from "./Notices.tsx";

/**
 * A view's picture with its panel beside it, or below it on a narrow screen. The panel never covers the
 * picture.
 */
export function ViewLayout({
  panel,
  hidden,
  isPaper,
  children,
}: {
  /** White in either theme. */
  isPaper?: boolean;
  panel: ReactNode;
  /** The picture stays mounted while it is hidden, but the panel and the notices do not. */
  hidden?: boolean;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="view" hidden={hidden}>
      <div className={isPaper ? "stage paper" : "stage"}>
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

/** The size of the element that is given the ref, once it is known. */
export function useSize(): [RefCallback<HTMLElement>, Size | undefined] {
  const [size, setSize] = useState<Size>();
  const ref = useCallback((element: HTMLElement) => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: contentRect.width, height: contentRect.height }),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}
