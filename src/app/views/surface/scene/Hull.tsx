import { useEffect, useMemo, type ReactNode } from "react";
import { DoubleSide, EdgesGeometry, Vector3 } from "three";
import { ConvexGeometry } from "three/addons/geometries/ConvexGeometry.js";
import { seededRandom } from "../../../../basis/numbers.ts";
import { useStore } from "../../../state/store.ts";
import { usePalette, useToScene } from "./hooks.ts";
import { netsOf } from "../../../../geometry/model.ts";

/**
 * A flat net has no hull to speak of. Moving its points by this much, far less than a pixel, gives it one.
 */
const JITTER = 1e-6;
/** An edge is drawn only where its faces meet at more than this many degrees. */
const LEAST_EDGE_ANGLE = 0.5;

/** The convex hull of the selected patch's control points, or of them all. */
export default function Hull(): ReactNode {
  const patches = useStore((state) => netsOf(state.work.model));
  const selected = useStore((state) => state.selection.patch);
  const toScene = useToScene();
  const { net } = usePalette();
  const [faces, edges] = useMemo(() => {
    const random = seededRandom(1);
    const coordinates = toScene(
      (selected === null ? patches : [patches[selected]]).flatMap((patch) => patch.points.flat()),
    );
    const points = Array.from({ length: coordinates.length / 3 }, (_, k) =>
      new Vector3(random(), random(), random())
        .multiplyScalar(JITTER)
        .add(new Vector3().fromArray(coordinates, 3 * k)),
    );
    const hull = new ConvexGeometry(points);
    return [hull, new EdgesGeometry(hull, LEAST_EDGE_ANGLE)];
  }, [patches, selected, toScene]);
  useEffect(() => () => [faces, edges].forEach((geometry) => geometry.dispose()), [faces, edges]);
  return (
    <>
      <mesh geometry={faces}>
        <meshLambertMaterial
          color="#adb5bd"
          transparent
          opacity={0.16}
          depthWrite={false}
          side={DoubleSide}
        />
      </mesh>
      <lineSegments geometry={edges}>
        <lineBasicMaterial color={net} transparent opacity={0.5} />
      </lineSegments>
    </>
  );
}
