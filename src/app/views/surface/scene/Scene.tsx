// Everything inside the 3D canvas, which draws only on demand (Canvas.tsx).
//
// Surface.tsx draws the model, with studio-mesh.ts and studio-material.ts. The two groups around it take the
// model's coordinates to the scene's, where y is up and the camera's origin and unit are 0 and 1. Lines and
// points (Strokes.tsx, Dots.tsx) stand outside those groups and convert their own (scene-space.ts). The other
// components are overlays, one to a file, and hooks.ts holds what they share.

import { lazy, memo, Suspense, useEffect, useMemo, type ReactNode } from "react";
import { useThree } from "@react-three/fiber";
import { remembered } from "../../../../geometry/collections.ts";
import { type Curve, hasSurface, isClassical } from "../../../../geometry/model.ts";
import { boundsOf, diagonalOf, scale } from "../../../../geometry/vector.ts";
import { traceCurve } from "../../../../mesh/lines.ts";
import { useComparison } from "../../../state/comparison.ts";
import { notify } from "../../../state/notices.ts";
import { useDisplay, useModel, useStore } from "../../../state/store.ts";
import { Canvas } from "./Canvas.tsx";
import { CameraRig } from "./CameraRig.tsx";
import { ControlNet } from "./ControlNet.tsx";
import { Dots } from "./Dots.tsx";
import { Floor } from "./Floor.tsx";
import { Ghost } from "./Ghost.tsx";
import { Seams } from "./Seams.tsx";
import { Strokes } from "./Strokes.tsx";
import { MainSurface } from "./Surface.tsx";
import { sceneHandles, usePalette, useSync } from "./hooks.ts";
import { snapshot } from "./snapshot.ts";
import { PLAIN_AXES } from "../../../../geometry/axes.ts";
import { classicalOf, hasLocalTension, curvesWithSpans } from "../../../../geometry/spans.ts";

const Hull = lazy(() => import("./Hull.tsx"));
const Panels = lazy(() => import("../comparison/Panels.tsx"));
const Probe = lazy(() => import("./Probe.tsx"));

/** More data points than this are drawn as smaller dots. */
const MOST_LARGE_DOTS = 500;
/** How far a drawn curve may be from the true one, as a share of its control polygon's size. */
const CURVE_TOLERANCE = 2e-4;

/** The canvas and all that it shows. The lights are inside the rig, so that they turn with the camera. */
export const Scene = memo(function Scene({ hidden }: { hidden: boolean }): ReactNode {
  return (
    <Canvas hidden={hidden}>
      <CameraRig>
        <hemisphereLight args={["#c4d4ff", "#7f8cc9", 0.95]} />
        <directionalLight position={[-3, 2.1, 1.7]} intensity={2.75} color="#fff3d6" />
        <directionalLight position={[3, -1, 1.5]} intensity={0.6} color="#b9c6ff" />
      </CameraRig>
      <Contents />
    </Canvas>
  );
});

function Contents(): ReactNode {
  const { net, floor, ghost, hull, probe, data, axes, paper } = useDisplay();
  const comparison = useComparison();
  const points = useStore((state) => state.work.fitting?.data.shown);
  const pinned = useStore((state) => state.pinned);
  const hasPatches = useStore((state) => hasSurface(state.work.model));
  const up = useStore((state) => state.work.model.up);
  const origin = useStore((state) => state.camera.origin);
  const unit = useStore((state) => state.camera.unit);
  const stretch = useStore((state) => state.camera.stretch ?? PLAIN_AXES.stretch);
  const palette = usePalette();
  useRenderer();
  // Taking an overlay away needs a frame as much as adding one.
  useSync(() => undefined);
  return (
    <>
      <group rotation-x={up === "z" ? -Math.PI / 2 : 0} scale={1 / unit}>
        <group position={[...scale(origin, -1)]} scale={[...stretch]}>
          {comparison ? (
            <Suspense>
              <Panels comparison={comparison} />
            </Suspense>
          ) : (
            <MainSurface />
          )}
          {ghost && <BezierGhost color={palette.ghost} />}
          {pinned && !comparison && <Ghost model={pinned} color={palette.pinned} />}
        </group>
      </group>
      <Curves />
      {!comparison && <Seams />}
      {floor && !axes && !paper && !comparison && <Floor />}
      {net && <ControlNet />}
      {data && points && (
        <Dots
          points={points}
          fill={palette.net}
          rim={palette.net}
          size={points.length > MOST_LARGE_DOTS ? 2 : 6}
          hiddenOpacity={0.25}
        />
      )}
      <Suspense>{hull && hasPatches && <Hull />}</Suspense>
      <Suspense>{probe && !comparison && <Probe />}</Suspense>
    </>
  );
}

/** The classical Bézier surface of the same control net, to compare with. */
function BezierGhost({ color }: { color: string }): ReactNode {
  const model = useStore((state) => state.work.model);
  const classical = useMemo(() => classicalOf(model), [model]);
  // On a classical surface the ghost would only flicker through it.
  const differs = !isClassical(model) || hasLocalTension(model);
  return (
    <group visible={differs}>
      <Ghost model={classical} color={color} />
    </group>
  );
}

/** Sets up the WebGL context, does so again after it was lost, and offers snapshots to the page. */
function useRenderer(): void {
  const get = useThree((state) => state.get);
  useEffect(() => {
    const canvas = get().gl.domElement;
    const listening = new AbortController();
    // Apple's GPUs are very slow at the flat varyings of the studio shader, unless the first vertex is the
    // one that counts.
    const context = get().gl.getContext();
    const preferFirstVertex = (): void => {
      const extension = context.getExtension("WEBGL_provoking_vertex") as {
        FIRST_VERTEX_CONVENTION_WEBGL: number;
        provokingVertexWEBGL(mode: number): void;
      } | null;
      extension?.provokingVertexWEBGL(extension.FIRST_VERTEX_CONVENTION_WEBGL);
    };
    preferFirstVertex();
    canvas.addEventListener("webglcontextrestored", preferFirstVertex, listening);
    canvas.addEventListener(
      "webglcontextlost",
      () => notify("The graphics card was reset. The picture will come back; your model is safe."),
      listening,
    );
    // three.js uploads everything again by itself, but a canvas that draws on demand has to be told to draw.
    canvas.addEventListener("webglcontextrestored", () => get().invalidate(), listening);
    sceneHandles.snapshot = (width, height) => snapshot(get(), width, height);
    return () => {
      listening.abort();
      sceneHandles.snapshot = undefined;
    };
  }, [get]);
}

const polylineOf = remembered((curve: Curve) =>
  traceCurve(curve, CURVE_TOLERANCE * diagonalOf(boundsOf(curve.points)) || 1).map(({ point }) => point),
);

function Curves(): ReactNode {
  const model = useModel();
  const curves = useMemo(() => curvesWithSpans(model), [model]);
  const lines = useMemo(() => curves.map(polylineOf), [curves]);
  const { curve } = usePalette();
  return lines.length > 0 && <Strokes lines={lines} color={curve} width={3} />;
}
