import { createRoot, extend, type ReconcilerRoot } from "@react-three/fiber";
import { Component, type ReactNode, useEffect, useRef, useState } from "react";
import {
  DirectionalLight,
  Group,
  HemisphereLight,
  Mesh,
  LineBasicMaterial,
  LineSegments,
  MeshLambertMaterial,
  PlaneGeometry,
  Points,
} from "three";
import type { Size } from "../../../../figures/surface/projection.ts";
import { useSize } from "../../../ui/ViewLayout.tsx";

// Fiber's own Canvas registers all of three.js, which would add a tenth to the first load.
extend({
  DirectionalLight,
  Group,
  HemisphereLight,
  Mesh,
  LineBasicMaterial,
  LineSegments,
  MeshLambertMaterial,
  PlaneGeometry,
  Points,
});

/**
 * A canvas with a React Three Fiber root. It draws a frame only when something has changed, and none while it
 * is hidden.
 */
export function Canvas({ hidden, children }: { hidden: boolean; children: ReactNode }): ReactNode {
  const [frame, size] = useSize();
  const canvas = useRef<HTMLCanvasElement>(null);
  const root = useRef<ReconcilerRoot<HTMLCanvasElement>>(null);
  const lastSize = useRef<Size>(null);
  const [failure, setFailure] = useState<unknown>();
  if (failure) throw failure;

  useEffect(() => {
    // A hidden view has no size, and keeps the one it had.
    if (size?.width && size.height) lastSize.current = size;
    if (!canvas.current || !lastSize.current) return;
    root.current ??= createRoot(canvas.current);
    const fiberRoot = root.current;

    void fiberRoot
      .configure({
        frameloop: hidden ? "never" : "demand",
        flat: true,
        dpr: [1, 2],
        size: { ...lastSize.current, top: 0, left: 0 },
      })
      .then(() => fiberRoot.render(<ErrorRelay onError={setFailure}>{children}</ErrorRelay>), setFailure);
  }, [size, hidden, children]);
  useEffect(() => () => root.current?.unmount(), []);

  return (
    <div ref={frame} className="canvas" role="img" aria-label="The model in 3D">
      <canvas ref={canvas} />
    </div>
  );
}

/** The scene is a React tree of its own, so its errors must be handed to the page's. */
class ErrorRelay extends Component<
  { onError: (error: unknown) => void; children: ReactNode },
  { hasFailed: boolean }
> {
  override state = { hasFailed: false };

  static getDerivedStateFromError = (): object => ({ hasFailed: true });

  override componentDidCatch(error: unknown): void {
    this.props.onError(error);
  }

  override render(): ReactNode {
    return this.state.hasFailed ? null : this.props.children;
  }
}
