import { useEffect, useMemo, type ReactNode } from "react";
import { DoubleSide, EdgesGeometry, Vector3 } from "three";
import { ConvexGeometry } from "three/addons/geometries/ConvexGeometry.js";
import { seededRandom } from "../../../../basis/numbers.ts";
import { useStore } from "../../../state/store.ts";
import { usePalette, useStager } from "./hooks.ts";
import { netsOf } from "../../../../geometry/model.ts";

/** The convex hull of the selected patch's control points, or of them all. */
export default function Hull(): ReactNode {
  const patches = useStore((state) => netsOf(state.work.model));
  const selected = useStore((state) => state.selection.patch);
  const toStage = useStager();
  const { net } = usePalette();
  const [faces, edges] = useMemo(() => {
    // A flat net has no hull to speak of; moving its points by far less than a pixel gives it one.
    const random = seededRandom(1);
    const staged = toStage(
      (selected === null ? patches : [patches[selected]]).flatMap((patch) => patch.points.flat()),
    );
    const points = Array.from({ length: staged.length / 3 }, (_, k) =>
      new Vector3(random(), random(), random())
        .multiplyScalar(1e-6)
        .add(new Vector3().fromArray(staged, 3 * k)),
    );
    const hull = new ConvexGeometry(points);
    return [hull, new EdgesGeometry(hull, 0.5)];
  }, [patches, selected, toStage]);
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
