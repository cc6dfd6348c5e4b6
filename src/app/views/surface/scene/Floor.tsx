import type { ReactNode } from "react";
import { Color, ShaderMaterial, Vector2 } from "three";
import fragmentShader from "../../../../../shaders/floor.frag.glsl?raw";
import vertexShader from "../../../../../shaders/floor.vert.glsl?raw";
import { modelBounds } from "../../../../geometry/model.ts";
import { useModel } from "../../../state/store.ts";
import { usePalette, useResource, useStager, useSync } from "./hooks.ts";

/** It lies under the control points, so it stays put while parameters change. */
export function Floor(): ReactNode {
  const { min, max } = modelBounds(useModel());
  const toStage = useStager();
  const [low, high] = [toStage([min]), toStage([max])];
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
      [0, 2].map((axis) => Math.abs(high[axis] - low[axis]) / 2 + 0.02),
    );
  });
  return (
    <mesh
      position={[(low[0] + high[0]) / 2, low[1] - 0.004, (low[2] + high[2]) / 2]}
      rotation-x={-Math.PI / 2}
      material={material}
      renderOrder={-1}
    >
      <planeGeometry args={[2, 2]} />
    </mesh>
  );
}
