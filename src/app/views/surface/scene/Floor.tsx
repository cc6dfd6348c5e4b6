import type { ReactNode } from "react";
import { Color, ShaderMaterial, Vector2 } from "three";
import fragmentShader from "../../../../../shaders/floor.frag.glsl?raw";
import vertexShader from "../../../../../shaders/floor.vert.glsl?raw";
import { modelBounds } from "../../../../geometry/model.ts";
import { useModel } from "../../../state/store.ts";
import { usePalette, useResource, useToScene, useSync } from "./hooks.ts";

/**
 * The shadow's footprint reaches this far beyond the model, in scene units, so that it always has some width.
 */
const SHADOW_MARGIN = 0.02;
/** The floor lies this far below the model, so that a flat base does not flicker through it. */
const FLOOR_GAP = 0.004;

/** A grid with a soft shadow. It lies under the control points, so it stays put while parameters change. */
export function Floor(): ReactNode {
  const { min, max } = modelBounds(useModel());
  const toScene = useToScene();
  const [low, high] = [toScene([min]), toScene([max])];
  const { floor } = usePalette();
  const material = useResource(
    () =>
      new ShaderMaterial({
        vertexShader,
        fragmentShader,
        transparent: true,
        depthWrite: false,
        uniforms: { ink: { value: new Color() }, footprint: { value: new Vector2() } },
      }),
  );
  useSync(() => {
    (material.uniforms.ink.value as Color).set(floor);
    (material.uniforms.footprint.value as Vector2).fromArray(
      [0, 2].map((axis) => Math.abs(high[axis] - low[axis]) / 2 + SHADOW_MARGIN),
    );
  });
  return (
    <mesh
      position={[(low[0] + high[0]) / 2, low[1] - FLOOR_GAP, (low[2] + high[2]) / 2]}
      rotation-x={-Math.PI / 2}
      material={material}
      renderOrder={-1}
    >
      <planeGeometry args={[2, 2]} />
    </mesh>
  );
}
