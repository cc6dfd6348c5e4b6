import { useEffect, useMemo, type ReactNode } from "react";
import {
  BufferAttribute,
  BufferGeometry,
  Color,
  GreaterDepth,
  ShaderMaterial,
  type WebGLRenderer,
} from "three";
import fragmentShader from "../../../../../shaders/dots.frag.glsl?raw";
import vertexShader from "../../../../../shaders/dots.vert.glsl?raw";
import type { Vec3 } from "../../../../geometry/vector.ts";
import { useResource, useToScene, useSync } from "./hooks.ts";

interface Props {
  /** In model coordinates. */
  readonly points: readonly Vec3[];
  readonly fill: string;
  readonly rim: string;
  /** In CSS pixels. */
  readonly size: number;
  /** The opacity where the surface is in the way. */
  readonly hiddenOpacity: number;
  /** Dots with a higher order are drawn over those with a lower one. */
  readonly order?: number;
}

/**
 * Draws points as discs with a rim: once where they can be seen, and once more where the surface hides them.
 */
export function Dots(props: Props): ReactNode {
  const { points, hiddenOpacity } = props;
  const toScene = useToScene();
  const geometry = useMemo(
    () => new BufferGeometry().setAttribute("position", new BufferAttribute(toScene(points), 3)),
    [points, toScene],
  );
  useEffect(() => () => geometry.dispose(), [geometry]);
  return (
    <>
      <Pass {...props} geometry={geometry} opacity={1} />
      {hiddenOpacity > 0 && <Pass {...props} geometry={geometry} opacity={hiddenOpacity} isHidden />}
    </>
  );
}

function Pass({
  geometry,
  fill,
  rim,
  size,
  opacity,
  isHidden,
  order = 2,
}: Props & { geometry: BufferGeometry; opacity: number; isHidden?: boolean }): ReactNode {
  const material = useResource(() => new DotMaterial(isHidden));
  useSync(() => material.setLook(fill, rim, size, opacity));
  return <points geometry={geometry} material={material} renderOrder={order} dispose={null} />;
}

class DotMaterial extends ShaderMaterial {
  private cssSize = 1;

  constructor(isHidden?: boolean) {
    const uniforms = {
      fill: { value: new Color() },
      rim: { value: new Color() },
      size: { value: 1 },
      opacity: { value: 1 },
    };
    super({
      vertexShader,
      fragmentShader,
      uniforms,
      transparent: true,
      depthWrite: false,
      ...(isHidden && { depthFunc: GreaterDepth }),
    });
  }

  setLook(fill: string, rim: string, size: number, opacity: number): void {
    (this.uniforms.fill.value as Color).set(fill);
    (this.uniforms.rim.value as Color).set(rim);
    this.uniforms.opacity.value = opacity;
    this.cssSize = size;
  }

  override onBeforeRender(renderer: WebGLRenderer): void {
    this.uniforms.size.value = this.cssSize * renderer.getPixelRatio();
  }
}
