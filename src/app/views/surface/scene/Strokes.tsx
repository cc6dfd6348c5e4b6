import { useEffect, useMemo, type ReactNode } from "react";
import { BufferAttribute, BufferGeometry, GreaterDepth, LineBasicMaterial, LineSegments } from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import type { Vec3 } from "../../../../geometry/vector.ts";
import { useResource, useToScene, useSync } from "./hooks.ts";

interface Props {
  /** Polylines in model coordinates. */
  readonly lines: readonly (readonly Vec3[])[];
  readonly color: string;
  /** In CSS pixels. */
  readonly width: number;
  readonly opacity?: number;
  /** The opacity where the surface is in the way. */
  readonly hiddenOpacity?: number;
}

/** Wide lines are six triangles a segment; beyond this many, hairlines take over. */
const MOST_WIDE_SEGMENTS = 4000;

/** Draws polylines: once where they can be seen, and once more, faintly, where the surface hides them. */
export function Strokes(props: Props): ReactNode {
  const { lines, opacity = 1, hiddenOpacity = 0 } = props;
  const toScene = useToScene();
  const geometry = useMemo(() => {
    const pairs: Vec3[] = [];
    for (const line of lines) for (let k = 1; k < line.length; k++) pairs.push(line[k - 1], line[k]);
    const ends = toScene(pairs);
    // A segment is two ends of three numbers each.
    return ends.length > 0 && ends.length <= 6 * MOST_WIDE_SEGMENTS
      ? new LineSegmentsGeometry().setPositions(ends)
      : new BufferGeometry().setAttribute("position", new BufferAttribute(ends, 3));
  }, [lines, toScene]);
  useEffect(() => () => geometry.dispose(), [geometry]);
  // Wide lines and hairlines need different materials, so a change of kind mounts the passes anew.
  const kind = geometry.type;
  return (
    <>
      <Pass key={kind} {...props} geometry={geometry} opacity={opacity} />
      {hiddenOpacity > 0 && (
        <Pass key={`${kind} hidden`} {...props} geometry={geometry} opacity={hiddenOpacity} isHidden />
      )}
    </>
  );
}

function Pass({
  geometry,
  color,
  width,
  opacity,
  isHidden,
}: Props & { geometry: BufferGeometry; isHidden?: boolean }): ReactNode {
  const material = useResource(() => {
    const settings = { transparent: true, depthWrite: false, ...(isHidden && { depthFunc: GreaterDepth }) };
    return geometry instanceof LineSegmentsGeometry
      ? new LineMaterial(settings)
      : new LineBasicMaterial(settings);
  });
  const object = useMemo(
    () =>
      material instanceof LineMaterial
        ? new LineSegments2(geometry as LineSegmentsGeometry, material)
        : new LineSegments(geometry, material),
    [geometry, material],
  );
  useSync(() => material.setValues({ color, opacity, linewidth: width }));
  return <primitive object={object} renderOrder={1} />;
}
